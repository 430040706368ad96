//! Half-typed text: an account's own, in the vault and outside the ledger.

use casebook_ledger::state::field_slot;
use casebook_ledger::{AccountId, SubjectId, to_json};
use casebook_study::FieldKey;
use rusqlite::{Connection, params};

use crate::{Result, Transaction, Vault, stored};

impl Vault {
    /// No text discards the draft.
    pub fn set_draft(&self, account: AccountId, subject: SubjectId, key: &FieldKey, text: Option<&str>) -> Result<()> {
        let Some(text) = text else { return discard(&self.db, account, subject, key) };
        self.db
            .prepare_cached(
                "INSERT INTO drafts (account, subject, slot, field, text) VALUES (?1, ?2, ?3, ?4, ?5)
                 ON CONFLICT DO UPDATE SET text = ?5",
            )?
            .execute(params![account.to_string(), subject.to_string(), field_slot(key), to_json(key), text])?;
        Ok(())
    }

    pub fn drafts(&self, account: AccountId, subject: SubjectId) -> Result<Vec<(FieldKey, String)>> {
        let mut select =
            self.db.prepare_cached("SELECT field, text FROM drafts WHERE account = ?1 AND subject = ?2")?;
        let mut rows = select.query([account.to_string(), subject.to_string()])?;
        let mut drafts = Vec::new();
        while let Some(row) = rows.next()? {
            drafts.push((stored(&row.get::<_, String>(0)?, "a draft")?, row.get(1)?));
        }
        Ok(drafts)
    }
}

impl Transaction<'_> {
    pub fn discard_draft(&self, account: AccountId, subject: SubjectId, key: &FieldKey) -> Result<()> {
        discard(self.db, account, subject, key)
    }
}

fn discard(db: &Connection, account: AccountId, subject: SubjectId, key: &FieldKey) -> Result<()> {
    db.prepare_cached("DELETE FROM drafts WHERE account = ?1 AND subject = ?2 AND slot = ?3")?.execute([
        account.to_string(),
        subject.to_string(),
        field_slot(key),
    ])?;
    Ok(())
}
