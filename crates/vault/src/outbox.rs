//! What is waiting to be sent. An entry waits until a receipt covers it.

use std::ops::ControlFlow;

use casebook_ledger::batch::{Receipt, Signed};
use casebook_ledger::{Entry, SITE_CLASS, Stream, to_json};
use chrono::{DateTime, Utc};
use rusqlite::{OptionalExtension, params};

use crate::heads::StreamRow;
use crate::write::set_local;
use crate::{Result, Vault, stored};

/// A stream with entries that have no receipt.
pub struct Waiting {
    pub stream: Stream,
    pub count: u32,
    id: i64,
    sent: u32,
}

impl Vault {
    /// The site's own stream comes first, because the server checks every other entry against its keys.
    pub fn waiting(&self) -> Vec<Waiting> {
        let mut waiting: Vec<Waiting> = (self.heads.rows())
            .filter(|row| row.head.seq > row.sent && row.head.stream.writer == self.folder.device())
            .map(|row| Waiting {
                stream: row.head.stream.clone(),
                count: row.head.seq - row.sent,
                id: row.id,
                sent: row.sent,
            })
            .collect();
        waiting.sort_by_key(|waiting| (waiting.stream.class != SITE_CLASS, waiting.id));
        waiting
    }

    /// Visits a stream's waiting entries in order, until `visit` breaks.
    pub fn each_waiting(&self, waiting: &Waiting, visit: impl FnMut(Entry) -> ControlFlow<()>) -> Result<()> {
        let sql = "SELECT body, signature, openings FROM entries WHERE stream = ?1 AND seq > ?2 ORDER BY seq";
        self.each_entry(sql, params![waiting.id, waiting.sent], visit)
    }

    /// The newest waiting entries of these streams, the newest first.
    pub fn newest_waiting(&self, streams: &[Waiting], limit: u32) -> Result<Vec<Entry>> {
        let sql = "SELECT body, signature, openings FROM entries WHERE id IN (
                       SELECT entries.id FROM json_each(?1) JOIN streams ON streams.id = value
                       JOIN entries ON stream = streams.id AND seq > sent ORDER BY entries.id DESC LIMIT ?2)
                   ORDER BY id DESC";
        let ids: Vec<i64> = streams.iter().map(|waiting| waiting.id).collect();
        self.entries(sql, params![to_json(&ids), limit])
    }

    /// Keeps a checked receipt. `sent` says how far it covers each stream.
    pub fn acknowledge(
        &mut self,
        signed: &Signed,
        receipt: &Receipt,
        sent: &[(Stream, u32)],
        now: DateTime<Utc>,
    ) -> Result<()> {
        self.mark_sent(sent, |db| {
            if !receipt.heads.is_empty() {
                db.execute("INSERT INTO receipts (receipt) VALUES (?1)", [to_json(signed)])?;
            }
            set_local(db, "last_receipt", &to_json(&now))
        })
    }

    /// Makes entries wait again, for a server that turns out to hold only so many of each stream.
    pub fn rewind(&mut self, held: &[(Stream, u32)]) -> Result<()> {
        self.mark_sent(held, |_| Ok(()))
    }

    fn mark_sent(
        &mut self,
        marks: &[(Stream, u32)],
        also: impl FnOnce(&rusqlite::Connection) -> Result<()>,
    ) -> Result<()> {
        let row = |(stream, sent): &(Stream, u32)| Some(StreamRow { sent: *sent, ..self.heads.get(stream)?.clone() });
        let rows: Vec<StreamRow> = marks.iter().filter_map(row).collect();
        let transaction = self.db.transaction()?;
        for row in &rows {
            transaction.execute("UPDATE streams SET sent = ?2 WHERE id = ?1", params![row.id, row.sent])?;
        }
        also(&transaction)?;
        transaction.commit()?;
        rows.into_iter().for_each(|row| self.heads.set(row));
        Ok(())
    }

    pub fn last_receipt(&self) -> Result<Option<DateTime<Utc>>> {
        let json: Option<String> = self
            .db
            .query_row("SELECT value FROM local WHERE name = 'last_receipt'", [], |row| row.get(0))
            .optional()?;
        json.map(|json| stored(&json, "the time of the last receipt")).transpose()
    }
}
