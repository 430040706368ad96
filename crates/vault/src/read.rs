//! Reading entries and cached values.

use std::ops::ControlFlow;

use casebook_ledger::state::{Current, Says};
use casebook_ledger::{Anchor, Bytes, Entry, FormatError, Head, Stream, SubjectId};
use rusqlite::{Connection, OptionalExtension, Params, Row, params};

use crate::{Result, Vault, VaultError, stored};

/// Reads a row that starts with `body, signature, openings`.
pub(crate) fn entry_of(row: &Row) -> Result<std::result::Result<Entry, FormatError>> {
    let (body, signature, openings): (String, [u8; 64], String) = (row.get(0)?, row.get(1)?, row.get(2)?);
    Ok(serde_json::from_str(&openings)
        .map_err(|_| FormatError::Malformed("its values cannot be read".to_owned()))
        .and_then(|openings| Entry::read(body, Bytes(signature), openings)))
}

pub(crate) fn slot_entries(db: &Connection, subject: SubjectId, class: &str, slot: &str) -> Result<Vec<Current>> {
    let json: Option<String> = db
        .prepare_cached("SELECT entries FROM current WHERE subject = ?1 AND class = ?2 AND slot = ?3")?
        .query_row(params![subject.to_string(), class, slot], |row| row.get(0))
        .optional()?;
    json.map_or(Ok(Vec::new()), |json| stored(&json, &format!("the cached value of {slot}")))
}

impl Vault {
    pub(crate) fn each_entry(
        &self,
        sql: &str,
        params: impl Params,
        mut visit: impl FnMut(Entry) -> ControlFlow<()>,
    ) -> Result<()> {
        let mut select = self.db.prepare_cached(sql)?;
        let mut rows = select.query(params)?;
        while let Some(row) = rows.next()? {
            let entry =
                entry_of(row)?.map_err(|error| VaultError::Damaged(format!("an entry cannot be read: {error}")))?;
            if visit(entry).is_break() {
                break;
            }
        }
        Ok(())
    }

    pub(crate) fn entries(&self, sql: &str, params: impl Params) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        self.each_entry(sql, params, |entry| {
            entries.push(entry);
            ControlFlow::Continue(())
        })?;
        Ok(entries)
    }

    /// Each subject's id, number and anchor.
    pub fn subjects(&self) -> Result<Vec<(SubjectId, String, Anchor)>> {
        let mut select = self.db.prepare("SELECT subject, entries FROM current WHERE slot = 'subject'")?;
        let mut rows = select.query([])?;
        let mut subjects = Vec::new();
        while let Some(row) = rows.next()? {
            let id = row.get::<_, String>(0)?.parse();
            let id = id.map_err(|_| VaultError::Damaged("a subject's id cannot be read".to_owned()))?;
            for current in stored::<Vec<Current>>(&row.get::<_, String>(1)?, "a subject's number")? {
                if let Says::Subject { number, anchor } = current.says {
                    subjects.push((SubjectId(id), number, anchor));
                }
            }
        }
        Ok(subjects)
    }

    /// The entries that stand in each of a subject's slots of one class.
    pub fn slots(&self, subject: SubjectId, class: &str) -> Result<Vec<Vec<Current>>> {
        let mut select =
            self.db.prepare_cached("SELECT slot, entries FROM current WHERE subject = ?1 AND class = ?2")?;
        let mut rows = select.query(params![subject.to_string(), class])?;
        let mut slots = Vec::new();
        while let Some(row) = rows.next()? {
            let slot: String = row.get(0)?;
            slots.push(stored(&row.get::<_, String>(1)?, &format!("the cached value of {slot}"))?);
        }
        Ok(slots)
    }

    pub fn slot(&self, subject: SubjectId, class: &str, slot: &str) -> Result<Vec<Current>> {
        slot_entries(&self.db, subject, class, slot)
    }

    pub fn heads(&self) -> impl Iterator<Item = &Head> {
        self.heads.rows().map(|row| &row.head)
    }

    /// Every entry ever made in a slot, each stream's in order.
    pub fn history(&self, subject: SubjectId, class: &str, slot: &str) -> Result<Vec<Entry>> {
        let of_it = |stream: &Stream| stream.subject == Some(subject) && stream.class == class;
        let mut history = Vec::new();
        for row in self.heads.rows().filter(|row| of_it(&row.head.stream)) {
            let sql = "SELECT body, signature, openings FROM entries WHERE stream = ?1 AND slot = ?2 ORDER BY seq";
            history.extend(self.entries(sql, params![row.id, slot])?);
        }
        Ok(history)
    }

    /// Every answer that an identifying field has ever had.
    pub fn identifying_entries(&self) -> Result<Vec<Entry>> {
        self.entries("SELECT body, signature, openings FROM entries WHERE identifying = 1", [])
    }

    /// Visits a stream's entries from the newest back, until `visit` breaks.
    pub fn look_back(&self, stream: &Stream, visit: impl FnMut(Entry) -> ControlFlow<()>) -> Result<()> {
        let sql = "SELECT body, signature, openings FROM entries WHERE stream = ?1 ORDER BY seq DESC";
        self.heads.get(stream).map_or(Ok(()), |row| self.each_entry(sql, [row.id], visit))
    }
}
