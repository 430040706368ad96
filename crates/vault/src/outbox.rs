//! What is waiting to be sent, and what the vault holds and lacks. An entry waits until a receipt covers it.

use std::collections::BTreeMap;

use casebook_ledger::pull::{Shelf, ShelfSum, Span};
use casebook_ledger::{Branch, Entry, Signed, Tip, to_json};
use rusqlite::params;

use crate::heads::StreamRow;
use crate::read::{entries, entry_at};
use crate::{Result, Vault};

/// A branch with entries that have no receipt.
pub struct Waiting {
    pub branch: Branch,
    pub sent: u32,
    pub count: u32,
    id: i64,
}

impl Vault {
    /// In the order in which they were begun. What another of the site's devices handed over waits here too.
    pub fn waiting(&self) -> Vec<Waiting> {
        let rows = self.heads.unsent().filter(|row| self.is_own_sites(&row.tip.branch));
        let waiting = |StreamRow { id, tip, sent, .. }: &StreamRow| Waiting {
            branch: tip.branch.clone(),
            sent: *sent,
            count: tip.seq - sent,
            id: *id,
        };
        let mut waiting: Vec<Waiting> = rows.map(waiting).collect();
        waiting.sort_by_key(|waiting| waiting.id);
        waiting
    }

    /// Whether one of this site's devices wrote it.
    fn is_own_sites(&self, branch: &Branch) -> bool {
        self.trust.writer_of(&branch.stream).is_some_and(|site| site.code() == self.site().code())
    }

    /// The newest waiting entries of these branches, the newest first.
    pub fn newest_waiting(&self, branches: &[Waiting], limit: u32) -> Result<Vec<Entry>> {
        let sql = "SELECT body, signature, openings FROM entries WHERE id IN (
                       SELECT entries.id FROM json_each(?1) JOIN streams ON streams.id = value
                       JOIN entries ON stream = streams.id AND seq > sent ORDER BY entries.id DESC LIMIT ?2)
                   ORDER BY id DESC";
        let ids: Vec<i64> = branches.iter().map(|waiting| waiting.id).collect();
        entries(&self.db, sql, params![to_json(&ids), limit])
    }

    /// Keeps a checked receipt. It counts for each of its tips that is one of this vault's entries.
    pub fn acknowledge(&mut self, receipt: &Signed, tips: &[Tip]) -> Result<()> {
        let mut marks = Vec::new();
        for (tip, row) in tips.iter().filter_map(|tip| Some((tip, self.heads.get(&tip.branch)?))) {
            if tip.seq > row.sent && self.holds(tip)? {
                marks.push(StreamRow { sent: tip.seq, ..row.clone() });
            }
        }
        self.mark_sent(marks, Some(receipt))
    }

    pub fn holds(&self, tip: &Tip) -> Result<bool> {
        let own = self.heads.get(&tip.branch).map(|row| entry_at(&self.db, row.id, tip.seq)).transpose()?;
        Ok(own.flatten().is_some_and(|own| own.hash() == tip.hash))
    }

    /// Makes entries wait again, for a server that turns out to hold only so many of each branch.
    pub fn rewind(&mut self, held: &[(Branch, u32)]) -> Result<()> {
        let row = |(branch, held): &(Branch, u32)| {
            Some(StreamRow { sent: *held, ..self.heads.get(branch).filter(|row| row.sent > *held)?.clone() })
        };
        self.mark_sent(held.iter().filter_map(row).collect(), None)
    }

    fn mark_sent(&mut self, rows: Vec<StreamRow>, receipt: Option<&Signed>) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let transaction = self.db.transaction()?;
        for row in &rows {
            transaction.execute("UPDATE streams SET sent = ?2 WHERE id = ?1", params![row.id, row.sent])?;
        }
        if let Some(receipt) = receipt {
            transaction.execute("INSERT INTO receipts (receipt) VALUES (?1)", [to_json(receipt)])?;
        }
        transaction.commit()?;
        rows.into_iter().for_each(|row| self.heads.set(row));
        Ok(())
    }

    pub fn shelves(&self) -> &BTreeMap<Shelf, ShelfSum> {
        self.heads.sums()
    }

    /// Where entries whose site forms this device may have are held with none, sealed or open.
    pub fn without_site_forms(&self) -> Result<Vec<Span>> {
        // The first condition lets SQLite use the partial index.
        let mut select = self.db.prepare_cached(
            "SELECT min(seq), max(seq) FROM entries WHERE site_forms > 0 AND site_forms = 2 AND stream = ?1",
        )?;
        let (mut spans, referred) = (Vec::new(), self.referred());
        let may_have = |branch @ Branch { stream, .. }: &Branch| match &referred {
            Some(referred) => referred.covers(stream),
            None => {
                let is_assessors =
                    self.trust.writer_of(stream).is_some_and(|it| it.is_central_assessors(stream.writer));
                self.is_own_sites(branch) || is_assessors && stream.site == self.site().code()
            }
        };
        for row in self.heads.rows().filter(|row| row.lacking > 0 && may_have(&row.tip.branch)) {
            if let (Some(from), Some(to)) = select.query_row([row.id], |row| Ok((row.get(0)?, row.get(1)?)))? {
                spans.push(Span { branch: row.tip.branch.clone(), from, to });
            }
        }
        Ok(spans)
    }
}
