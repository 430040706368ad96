//! The one way in which the ledger changes: entries, cached values, heads and digest, in one durable commit.

use std::collections::BTreeMap;

use casebook_ledger::batch::Statement;
use casebook_ledger::state::{self, Current};
use casebook_ledger::{Entry, NewEntry, SITE_CLASS, Signer, Stream, SubjectId, to_json};
use rusqlite::{Connection, params};

use crate::heads::{Heads, SignedHead, StreamRow};
use crate::read::slot_entries;
use crate::{FORMAT, Result, Vault, VaultError};

pub struct Transaction<'a> {
    pub(crate) db: &'a Connection,
    heads: &'a mut Heads,
    signer: &'a Signer<'a>,
    /// The streams written to, as they were before.
    moved: BTreeMap<Stream, Option<StreamRow>>,
    site_entries: Vec<Entry>,
}

impl Vault {
    /// Stores all that `work` does, or none of it. When this returns, it is on the disk.
    pub fn transact<T, E: From<VaultError>>(
        &mut self,
        signer: &Signer,
        work: impl FnOnce(&mut Transaction) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        self.intact()?;
        let sql = self.db.transaction().map_err(VaultError::from)?;
        let mut transaction =
            Transaction { db: &sql, heads: &mut self.heads, signer, moved: BTreeMap::new(), site_entries: Vec::new() };
        let worked = work(&mut transaction).and_then(|made| Ok(transaction.sign_heads().map(|()| made)?));
        let Transaction { moved, site_entries, .. } = transaction;
        let committed = worked.and_then(|made| Ok(sql.commit().map(|()| made).map_err(VaultError::from)?));
        if committed.is_ok() {
            site_entries.into_iter().for_each(|entry| self.site.take(entry));
        } else {
            for (stream, before) in moved {
                match before {
                    Some(row) => self.heads.set(row),
                    None => self.heads.remove(&stream),
                }
            }
        }
        committed
    }
}

impl Transaction<'_> {
    /// Appends an entry. For one about a subject, gives the entries that now stand in its slot.
    pub fn append(&mut self, new: NewEntry) -> Result<Vec<Current>> {
        let before = self.heads.get(&new.stream).cloned();
        let entry = new.sign(before.as_ref().map(|row| &row.head), self.signer);
        let body = entry.body();
        let (id, sent) = match &before {
            Some(row) => (row.id, row.sent),
            None => {
                let mut insert = self.db.prepare_cached("INSERT INTO streams (path, head) VALUES (?1, '')")?;
                (insert.insert([body.stream.to_string()])?, 0)
            }
        };
        let slot = state::slot(&body.action);
        self.db
            .prepare_cached(
                "INSERT INTO entries (stream, seq, slot, identifying, body, signature, openings)
                 VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
            )?
            .execute(params![
                id,
                body.seq,
                slot,
                entry.is_identifying(),
                entry.signed(),
                entry.signature.0,
                to_json(&entry.openings)
            ])?;
        self.moved.entry(body.stream.clone()).or_insert(before);
        self.heads.set(StreamRow { id, head: entry.head(), sent });
        match (body.stream.subject, slot) {
            (Some(subject), Some(slot)) => return self.cache(&entry, subject, &slot),
            _ if body.stream.class == SITE_CLASS => self.site_entries.push(entry),
            _ => {}
        }
        Ok(Vec::new())
    }

    /// The entries that stand in a slot, this transaction's included.
    pub fn slot(&self, subject: SubjectId, class: &str, slot: &str) -> Result<Vec<Current>> {
        slot_entries(self.db, subject, class, slot)
    }

    fn cache(&self, entry: &Entry, subject: SubjectId, slot: &str) -> Result<Vec<Current>> {
        let body = entry.body();
        let mut standing = self.slot(subject, &body.stream.class, slot)?;
        standing.retain(|current| !body.supersedes.contains(&current.hash));
        standing.extend(Current::of(entry));
        standing.sort_by_key(|current| current.hash);
        self.db
            .prepare_cached(
                "INSERT INTO current (subject, class, slot, entries) VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT DO UPDATE SET entries = excluded.entries",
            )?
            .execute(params![subject.to_string(), body.stream.class, slot, to_json(&standing)])?;
        Ok(standing)
    }

    fn sign_heads(&self) -> Result<()> {
        if self.moved.is_empty() {
            return Ok(());
        }
        let key = self.signer.key;
        for row in self.moved.keys().filter_map(|stream| self.heads.get(stream)) {
            let head = SignedHead { format: FORMAT, head: row.head.clone(), key: key.public() }.sign(key);
            self.db
                .prepare_cached("UPDATE streams SET head = ?2 WHERE id = ?1")?
                .execute(params![row.id, to_json(&head)])?;
        }
        set_local(self.db, "digest", &to_json(&self.heads.digest(key.public()).sign(key)))
    }
}

pub(crate) fn set_local(db: &Connection, name: &str, value: &str) -> Result<()> {
    db.prepare_cached("INSERT INTO local (name, value) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2")?
        .execute([name, value])?;
    Ok(())
}
