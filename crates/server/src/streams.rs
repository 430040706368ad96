//! The rows of streams and entries: reading them, extending a branch, and the two changes that leave an entry as signed.

use std::collections::BTreeMap;

use casebook_ledger::batch::{Placed, Refusal, RefusalCode, SentEntry};
use casebook_ledger::pull::ShelfSum;
use casebook_ledger::{Action, Branch, Chain, Entry, Hash, PartName, SITE_CLASS, Tip, crypto, state, to_json};
use casebook_study::Study;
use chrono::{DateTime, Utc};

use crate::store::{Cell, Db, Row, given, row};
use crate::{Result, ServerError};

/// From its path, so that it is the same in any database.
pub(crate) fn id(branch: &Branch) -> i64 {
    let hash = crypto::hash("casebook/stream-id/1", &[branch.to_string().as_bytes()]);
    i64::from_be_bytes(std::array::from_fn(|index| hash.0[index]))
}

/// A refusal that is about one branch, and holds up no other.
pub(crate) fn about(at: Tip, code: RefusalCode, cause: impl std::fmt::Display) -> Refusal {
    let stream = &at.branch.stream;
    let message = format!("entry {} of the {} stream of device {}: {cause}", at.seq, stream.class, stream.writer);
    Refusal { at: Some(Box::new(at)), ..code.because(message) }
}

pub(crate) fn fork(at: Tip) -> Refusal {
    about(at, RefusalCode::Fork, "the server holds other content at that position")
}

/// The branches that meet a condition, in order of path, each with when it last grew.
pub(crate) fn tips(db: &mut dyn Db, condition: &str, given: &[Cell]) -> Result<Vec<(Tip, DateTime<Utc>)>> {
    let tip = |row: &Row| Ok((Tip { branch: row.json(0)?, seq: row.number(1)?, hash: row.bytes(2)? }, row.time(3)?));
    let rows = db.rows(&format!("SELECT branch, seq, hash, received FROM streams WHERE {condition}"), given)?;
    let mut tips = rows.iter().map(tip).collect::<Result<Vec<_>>>()?;
    tips.sort_by(|one, other| one.0.branch.cmp(&other.0.branch));
    Ok(tips)
}

/// The entries from one position to another, both included.
pub(crate) fn between(db: &mut dyn Db, branch: &Branch, from: u32, to: u32) -> Result<Vec<SentEntry>> {
    let sql =
        "SELECT body, signature, central, sealed FROM entries WHERE stream = ?1 AND seq BETWEEN ?2 AND ?3 ORDER BY seq";
    let entry = |row: &Row| {
        let (body, signature) = (row.text(0)?.to_owned(), row.bytes(1)?);
        Ok(SentEntry { body, signature, central: row.json(2)?, sealed: row.json(3)?, adopter: branch.adopter })
    };
    db.rows(sql, given![id(branch), from, to])?.iter().map(entry).collect()
}

pub(crate) fn hashes(db: &mut dyn Db, branch: &Branch, from: u32, to: u32) -> Result<BTreeMap<u32, Hash>> {
    let sql = "SELECT seq, hash FROM entries WHERE stream = ?1 AND seq BETWEEN ?2 AND ?3";
    db.rows(sql, given![id(branch), from, to])?.iter().map(|row| Ok((row.number(0)?, row.bytes(1)?))).collect()
}

fn read(sent: SentEntry) -> Result<Placed> {
    sent.read().map_err(|error| ServerError::Store(format!("a stored entry cannot be read: {error}")))
}

/// The entries that meet a condition on them or their branches, without the sealed forms that the server cannot open.
pub(crate) fn readable(db: &mut dyn Db, condition: &str, given: &[Cell]) -> Result<Vec<Entry>> {
    let sql = format!(
        "SELECT body, signature, central FROM streams JOIN entries ON stream = id WHERE {condition} ORDER BY id, entries.seq"
    );
    let entry = |row: &Row| {
        let (body, signature, central) = (row.text(0)?.to_owned(), row.bytes(1)?, row.json(2)?);
        Ok(read(SentEntry { body, signature, central, sealed: BTreeMap::new(), adopter: None })?.entry)
    };
    db.rows(&sql, given)?.iter().map(entry).collect()
}

/// Each entry that merges one of a site's subjects, or undoes that.
pub(crate) fn merges(db: &mut dyn Db, study: &Study, site: &str) -> Result<Vec<Entry>> {
    // The index `merges` has these very words.
    let condition = "study = ?1 AND class = ?2 AND site = ?3 AND body LIKE '%subject_merged%'";
    readable(db, condition, given![&study.id, study.subject_class(), site])
}

pub(crate) fn of_the_site(db: &mut dyn Db, study: &str, site: &str) -> Result<Vec<Placed>> {
    let mut entries = Vec::new();
    for (tip, _) in tips(db, "study = ?1 AND class = ?2 AND site = ?3", given![study, SITE_CLASS, site])? {
        entries.extend(between(db, &tip.branch, 1, tip.seq)?);
    }
    entries.into_iter().map(read).collect()
}

/// Where the server's copy of the branch ends, if the run goes on from that or repeats it.
pub(crate) fn fit(db: &mut dyn Db, branch: &Branch, run: &[Entry]) -> Result<std::result::Result<Chain, Refusal>> {
    let tip = tips(db, "id = ?1", given![id(branch)])?.pop().map(|(tip, _)| tip);
    if let Some(first) = run.first().filter(|_| tip.as_ref().is_some_and(|tip| tip.branch != *branch)) {
        return Ok(Err(fork(branch.at(first))));
    }
    let start = tip.map_or(Chain::default(), |tip| Chain { seq: tip.seq, hash: Some(tip.hash) });
    let repeated = || run.iter().map(|entry| entry.body().seq).filter(|seq| *seq <= start.seq);
    let held = repeated().min().zip(repeated().max()).map(|(from, to)| hashes(db, branch, from, to)).transpose()?;
    let mut chain = start;
    for entry in run {
        let (seq, before) = (entry.body().seq, chain.seq);
        if seq > before + 1 {
            let gap =
                about(branch.at(entry), RefusalCode::Gap, format!("the server holds only {} before it", start.seq));
            return Ok(Err(Refusal { held: Some(start.seq), ..gap }));
        }
        let fits = match held.as_ref().and_then(|held| held.get(&seq)) {
            Some(hash) => *hash == entry.hash(),
            None => chain.follow(entry).is_ok(),
        };
        if !fits && before == start.seq && start.seq > 0 && seq > 0 {
            return Ok(Err(fork(branch.at(entry))));
        } else if !fits {
            return Ok(Err(about(
                branch.at(entry),
                RefusalCode::BadEntry,
                "it does not follow from the entry before it",
            )));
        }
    }
    Ok(Ok(start))
}

/// Stores a run that fits after `start`, and gives how many of its entries were new. Those that are held already gain
/// the forms that they lack.
pub(crate) fn extend(
    db: &mut dyn Db,
    (branch, mut run): (&Branch, Vec<Entry>),
    start: Chain,
    (batch, now): (Hash, DateTime<Utc>),
) -> Result<usize> {
    let stream = &branch.stream;
    for row in db.rows("SELECT hash, slot, parts FROM redactions WHERE stream = ?1", given![stream.to_string()])? {
        let (hash, parts): (Hash, Vec<PartName>) = (row.bytes(0)?, row.json(2)?);
        for entry in run.iter_mut().filter(|entry| entry.hash() == hash) {
            redact_if_in(entry, row.text(1)?, &parts);
        }
    }
    let (repeated, new): (Vec<Entry>, Vec<Entry>) = run.into_iter().partition(|entry| entry.body().seq <= start.seq);
    for entry in repeated.iter().filter(|entry| !entry.openings.sealed.is_empty()) {
        change(db, branch, entry.body().seq, |held| held.openings.absorb(&entry.openings))?;
    }
    let Some(last) = new.last() else { return Ok(0) };
    let subject = stream.subject.map(|subject| subject.to_string()).unwrap_or_default();
    db.run(
        "INSERT INTO streams (id, study, site, class, subject, branch, seq, hash, received)
         VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) ON CONFLICT (id) DO UPDATE SET seq = ?7, hash = ?8, received = ?9",
        given![
            id(branch),
            &stream.study,
            &stream.site,
            &stream.class,
            subject,
            to_json(branch),
            last.body().seq,
            last.hash(),
            now
        ],
    )?;
    let shelf = given![&stream.study, &stream.site, &stream.class];
    let held = db.row("SELECT tips FROM shelves WHERE study = ?1 AND site = ?2 AND class = ?3", shelf)?;
    let mut sum = held.map_or(Ok(ShelfSum::EMPTY), |row| row.bytes(0).map(ShelfSum))?;
    start.hash.iter().chain([&last.hash()]).for_each(|hash| sum.toggle(branch, hash));
    db.run(
        "INSERT INTO shelves (study, site, class, tips) VALUES (?1, ?2, ?3, ?4)
         ON CONFLICT (study, site, class) DO UPDATE SET tips = ?4",
        &[&shelf[..], given![sum.0]].concat(),
    )?;
    let id = id(branch);
    let stored = |entry: &Entry| {
        let (central, sealed) = (to_json(&entry.openings.central), to_json(&entry.openings.sealed));
        row![id, entry.body().seq, entry.hash(), batch, entry.signed(), entry.signature, central, sealed]
    };
    let rows: Vec<Row> = new.iter().map(stored).collect();
    db.insert("entries (stream, seq, hash, batch, body, signature, central, sealed)", &rows)?;
    Ok(new.len())
}

/// Carries out a redaction in every branch that has its entry, and remembers it for any that comes later.
pub(crate) fn redact(db: &mut dyn Db, action: &Action) -> Result<()> {
    let Action::Redacted { of, slot, parts } = action else { return Ok(()) };
    let stream = &of.stream;
    db.run(
        "INSERT INTO redactions (stream, hash, slot, parts) VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO NOTHING",
        given![stream.to_string(), of.hash, slot, to_json(parts)],
    )?;
    let subject = stream.subject.map(|subject| subject.to_string());
    for (tip, _) in tips(db, "study = ?1 AND site = ?2 AND subject = ?3", given![&stream.study, &stream.site, subject])?
    {
        if tip.branch.stream == *stream {
            change(db, &tip.branch, of.seq, |held| held.hash() == of.hash && redact_if_in(held, slot, parts))?;
        }
    }
    Ok(())
}

fn redact_if_in(entry: &mut Entry, slot: &str, parts: &[PartName]) -> bool {
    state::slot(&entry.body().action).as_deref() == Some(slot) && entry.openings.redact(parts.iter().copied())
}

fn change(db: &mut dyn Db, branch: &Branch, seq: u32, changes: impl FnOnce(&mut Entry) -> bool) -> Result<()> {
    let Some(mut held) = between(db, branch, seq, seq)?.pop().map(read).transpose()? else { return Ok(()) };
    if changes(&mut held.entry) {
        let (central, sealed) = (to_json(&held.entry.openings.central), to_json(&held.entry.openings.sealed));
        let sql = "UPDATE entries SET central = ?3, sealed = ?4 WHERE stream = ?1 AND seq = ?2";
        db.run(sql, given![id(branch), seq, central, sealed])?;
    }
    Ok(())
}
