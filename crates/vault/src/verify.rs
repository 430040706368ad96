//! Checking a vault against its own signatures: pages, chains, heads and cached values. Each fault says where.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use casebook_ledger::state::{self, Current};
use casebook_ledger::{Action, Chain, Entry, Head, PublicKey, SITE_CLASS, Site};
use rusqlite::Connection;

use crate::heads::Heads;
use crate::read::entry_of;
use crate::{Result, Vault};

#[derive(Debug, Default)]
pub struct Findings {
    pub entries: u32,
    pub streams: u32,
    pub values: u32,
    pub faults: Vec<String>,
}

/// A row of `streams`, which is not taken on trust.
struct Listed {
    id: i64,
    path: String,
}

impl Listed {
    fn all(db: &Connection) -> Result<Vec<Listed>> {
        let mut select = db.prepare("SELECT id, path FROM streams ORDER BY id")?;
        Ok(select
            .query_map([], |row| Ok(Listed { id: row.get(0)?, path: row.get(1)? }))?
            .collect::<rusqlite::Result<_>>()?)
    }
}

/// A path's subject, or `-`, and its class.
fn subject_and_class(path: &str) -> (&str, &str) {
    let mut parts = path.rsplit('/');
    let class = parts.next().unwrap_or_default();
    (parts.next().unwrap_or_default(), class)
}

/// Subjects' numbers by id, from the entries that created them or, failing those, from the cache.
struct Names(BTreeMap<String, String>);

impl Names {
    fn load(db: &Connection) -> Result<Self> {
        let mut select = db.prepare(
            "SELECT subject, entries ->> '$[0].says.subject.number' FROM current
             WHERE slot = 'subject' AND json_valid(entries)",
        )?;
        let cached = select.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?;
        Ok(Names(cached.flatten().collect()))
    }

    fn learn(&mut self, entry: &Entry) {
        if let (Action::SubjectCreated { number }, Some(id)) = (&entry.body().action, entry.body().stream.subject) {
            self.0.insert(id.to_string(), number.clone());
        }
    }

    fn subject(&self, id: &str) -> String {
        format!("subject {}", self.0.get(id).map_or(id, String::as_str))
    }

    fn stream(&self, path: &str) -> String {
        match subject_and_class(path) {
            ("-", class) => format!("the {class} stream"),
            (subject, class) => format!("{}, {class} stream", self.subject(subject)),
        }
    }
}

/// Names an entry by its place and what it is about.
fn place(stream: &str, seq: u32, entry: &Entry) -> String {
    let action = &entry.body().action;
    format!("{stream}, entry {seq} ({})", state::slot(action).unwrap_or_else(|| action.label().to_lowercase()))
}

/// Reads a stream, and checks its chain and that it ends at its signed head. Signatures are left to the caller.
fn follow(
    db: &Connection,
    listed: &Listed,
    head: Option<&Head>,
    name: &str,
    faults: &mut Vec<String>,
) -> Result<Vec<Entry>> {
    let mut select = db.prepare_cached(
        "SELECT body, signature, openings, seq, slot, identifying FROM entries WHERE stream = ?1 ORDER BY seq",
    )?;
    let mut rows = select.query([listed.id])?;
    let (mut entries, mut chain, mut last) = (Vec::new(), Chain::default(), 0);
    let missing = |from: u32, to: u32| match from == to {
        true => format!("{name}: entry {from} is missing"),
        false => format!("{name}: entries {from} to {to} are missing"),
    };
    while let Some(row) = rows.next()? {
        let seq: u32 = row.get(3)?;
        let before = std::mem::replace(&mut last, seq);
        if seq > before + 1 {
            faults.push(missing(before + 1, seq - 1));
        }
        let entry = match entry_of(row)? {
            Ok(entry) => entry,
            Err(error) => {
                faults.push(format!("{name}, entry {seq}: {error}"));
                continue;
            }
        };
        let mut fault = |what: String| faults.push(format!("{}: {what}", place(name, seq, &entry)));
        // A link to an entry that is itself missing or misplaced would report the same fault twice.
        let follows_on = chain.seq + 1 == seq;
        let linked = chain.follow(&entry);
        if entry.body().stream.to_string() != listed.path {
            fault("it was signed for another stream".to_owned());
        } else if entry.body().seq != seq {
            fault(format!("it was signed as entry {}, so it has been moved", entry.body().seq));
        } else if let (true, Err(broken)) = (follows_on, linked) {
            fault(broken.to_string());
        }
        if let Some(part) = entry.lacking_part() {
            fault(format!("its part {part} has been removed"));
        }
        if (row.get(4)?, row.get(5)?) != (state::slot(&entry.body().action), entry.is_identifying()) {
            fault("its look-up columns differ from what was signed".to_owned());
        }
        entries.push(entry);
    }
    match head {
        Some(head) if head.seq > last => faults.push(missing(last + 1, head.seq)),
        Some(head) if (head.seq, Some(head.hash)) != (last, chain.hash) => {
            faults.push(format!("{name}, entry {last}: the stream does not end as its signed head says"));
        }
        _ => {}
    }
    Ok(entries)
}

/// What a vault must establish before anything in it is believed: who the site's keys are, and where each stream ends.
pub(crate) struct Trust {
    pub heads: Heads,
    pub site: Site,
    pub faults: Vec<String>,
}

impl Trust {
    pub fn load(db: &Connection, root: PublicKey) -> Result<Trust> {
        let (loaded, names) = (Heads::load(db)?, Names::load(db)?);
        let (mut entries, mut faults) = (Vec::new(), Vec::new());
        for listed in Listed::all(db)?.iter().filter(|listed| subject_and_class(&listed.path) == ("-", SITE_CLASS)) {
            let head = loaded.heads.rows().find(|row| row.id == listed.id).map(|row| &row.head);
            entries.extend(follow(db, listed, head, &names.stream(&listed.path), &mut faults)?);
        }
        let mut site = Site::new(root);
        for (entry, fault) in site.admit(entries) {
            let body = entry.body();
            faults.push(format!("{}: {fault}", place(&names.stream(&body.stream.to_string()), body.seq, &entry)));
        }
        faults.extend(loaded.faults(&site, |path| names.stream(path)));
        Ok(Trust { heads: loaded.heads, site, faults })
    }
}

impl Vault {
    /// Reads everything afresh. `progress` is told of each subject done, out of how many; nothing comes back if it breaks.
    pub fn verify(&self, mut progress: impl FnMut(usize, usize) -> ControlFlow<()>) -> Result<Option<Findings>> {
        let mut findings = Findings { faults: self.page_faults()?, ..Findings::default() };
        if !findings.faults.is_empty() {
            return Ok(Some(findings));
        }
        let Trust { heads, site, faults } = Trust::load(&self.db, self.root)?;
        let heads: BTreeMap<i64, &Head> = heads.rows().map(|row| (row.id, &row.head)).collect();
        let mut names = Names::load(&self.db)?;
        let mut subjects: BTreeMap<String, Vec<Listed>> = BTreeMap::new();
        for id in self.strings("SELECT DISTINCT subject FROM current")? {
            subjects.insert(id, Vec::new());
        }
        for listed in Listed::all(&self.db)? {
            subjects.entry(subject_and_class(&listed.path).0.to_owned()).or_default().push(listed);
        }
        for (done, (subject, streams)) in subjects.iter().enumerate() {
            if progress(done, subjects.len()).is_break() {
                return Ok(None);
            }
            let mut all = Vec::new();
            for listed in streams {
                let name = names.stream(&listed.path);
                let entries = follow(&self.db, listed, heads.get(&listed.id).copied(), &name, &mut findings.faults)?;
                for entry in &entries {
                    match site.check(entry) {
                        Ok(()) => names.learn(entry),
                        Err(fault) => {
                            findings.faults.push(format!("{}: {fault}", place(&name, entry.body().seq, entry)))
                        }
                    }
                }
                findings.streams += 1;
                findings.entries += entries.len() as u32;
                all.extend(entries);
            }
            self.compare_cache(subject, &names.subject(subject), &all, &mut findings)?;
        }
        let strays =
            "SELECT DISTINCT 'entries remain of stream ' || stream || ', which is no longer listed' FROM entries
                      WHERE stream NOT IN (SELECT id FROM streams)";
        findings.faults.extend(faults.into_iter().chain(self.strings(strays)?));
        let mut seen = BTreeSet::new();
        findings.faults.retain(|fault| seen.insert(fault.clone()));
        Ok(Some(findings))
    }

    fn page_faults(&self) -> Result<Vec<String>> {
        // The page check reads the main file alone.
        self.db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
        let mut faults = self.strings("PRAGMA cipher_integrity_check")?;
        if faults.is_empty() {
            faults = self.strings("PRAGMA integrity_check")?;
            faults.retain(|line| line != "ok");
        }
        Ok(faults.into_iter().map(|fault| format!("the database file is damaged: {fault}")).collect())
    }

    fn strings(&self, sql: &str) -> Result<Vec<String>> {
        Ok(self.db.prepare(sql)?.query_map([], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?)
    }

    fn compare_cache(&self, subject: &str, name: &str, entries: &[Entry], findings: &mut Findings) -> Result<()> {
        let mut expected = state::standing(entries);
        let mut select = self.db.prepare_cached("SELECT class, slot, entries FROM current WHERE subject = ?1")?;
        let mut rows = select.query([subject])?;
        while let Some(row) = rows.next()? {
            let (class, slot): (String, String) = (row.get(0)?, row.get(1)?);
            let cached: Option<Vec<Current>> = serde_json::from_str(&row.get::<_, String>(2)?).ok();
            findings.values += 1;
            match expected.remove(&(class.clone(), slot.clone())) {
                None => {
                    findings.faults.push(format!("{name}, {slot}: a value is cached that no {class} entry supports"))
                }
                Some(standing) if !same(cached.as_deref(), &standing) => {
                    findings.faults.push(format!("{name}, {slot}: the cached value differs from the signed entries"));
                }
                Some(_) => {}
            }
        }
        findings.faults.extend(expected.keys().map(|(_, slot)| format!("{name}, {slot}: the cached value is missing")));
        Ok(())
    }
}

/// Compared as JSON, because `37.0` equals `37.00`, and a time equals itself in any zone.
fn same(cached: Option<&[Current]>, standing: &[&Entry]) -> bool {
    let rebuilt: Vec<Current> = standing.iter().filter_map(|entry| Current::of(entry)).collect();
    cached.map(casebook_ledger::to_json) == Some(casebook_ledger::to_json(&rebuilt))
}
