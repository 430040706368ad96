//! Acting on what has arrived about subjects: notices of serious events and randomisations, and the safety rule. A batch's
//! own transaction notes whom it touched, so that nothing is missed if the process ends before they are read.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use casebook_ledger::reading::Listed;
use casebook_ledger::{Action, Branch, Entry, Hash, SubjectId, SubjectKey, Trust, state};
use casebook_study::{Case, NoticeKind, Study};
use chrono::{DateTime, TimeDelta, Utc};

use crate::export::read_unblinded;
use crate::mail::{self, Notice};
use crate::store::{Db, given};
use crate::{Result, Server, hold, streams};

/// Until then, another site's arrivals are left to the request that brought them.
const LEFT_BEHIND: TimeDelta = TimeDelta::seconds(10);

/// For each subject, the last batch that touched it, and when the first that is still unread came.
type Arrivals = BTreeMap<SubjectId, (Hash, DateTime<Utc>)>;

/// For a run that brought new entries. A new version of the study may hear of other things, so all is then read again.
pub(crate) fn note(
    db: &mut dyn Db,
    study: &Study,
    branch: &Branch,
    is_amended: bool,
    at: (Hash, DateTime<Utc>),
) -> Result<()> {
    let mut touched = vec![branch.stream.clone()];
    if is_amended {
        let all = streams::tips(db, "study = ?1 AND site = ?2", given![&study.id, &branch.stream.site])?;
        touched.extend(all.into_iter().map(|(tip, _)| tip.branch.stream));
    }
    let heard = touched.iter().filter(|stream| study.heard_classes().any(|class| class == stream.class));
    for SubjectKey { site, id } in heard.filter_map(|stream| stream.subject_key()) {
        db.run(
            "INSERT INTO arrivals (study, site, subject, batch, received) VALUES (?1, ?2, ?3, ?4, ?5)
             ON CONFLICT (study, site, subject) DO UPDATE SET batch = ?4",
            given![&study.id, site, id.to_string(), at.0, at.1],
        )?;
    }
    Ok(())
}

impl Server {
    /// Those of one site, or of all. A failure is logged and holds up no sync. What it left is tried again at the next call.
    pub(crate) fn read_arrivals(&self, site: Option<&str>, now: DateTime<Utc>) {
        let sql = "SELECT study, site, subject, batch, received FROM arrivals
                   WHERE site = coalesce(?1, site) OR received < ?2";
        let read = || {
            let mut by_site = BTreeMap::<(String, String), Arrivals>::new();
            for row in self.store.read(|db| db.rows(sql, given![site, now - LEFT_BEHIND]))? {
                let of_site = by_site.entry((row.text(0)?.to_owned(), row.text(1)?.to_owned())).or_default();
                of_site.insert(SubjectId(row.parsed(2)?), (row.bytes(3)?, row.time(4)?));
            }
            let each = by_site.iter().map(|((study, site), arrivals)| self.read_site(study, site, arrivals, now));
            each.collect::<Vec<_>>().into_iter().collect::<Result<()>>()
        };
        if let Err(error) = read() {
            tracing::error!(%error, "arrivals could not be read");
        }
    }

    fn read_site(&self, study: &str, site: &str, arrivals: &Arrivals, now: DateTime<Utc>) -> Result<()> {
        let trust = self.store.read(|db| self.trust(db, study, Some(site)))?;
        let Some(study) = trust.study_in_force(site) else { return Ok(()) };
        let subjects = self.store.read(|db| read_subjects(db, &trust, &study, site, arrivals))?;
        self.store.write(|db| {
            // One at a time for each study, so that every look is made on all that is known.
            db.run("UPDATE identity SET id = id", &[])?;
            for (listed, case) in &subjects {
                let own: Vec<_> = listed.members.iter().filter_map(|it| arrivals.get_key_value(&it.key.id)).collect();
                let mut is_current = true;
                for (id, (batch, _)) in &own {
                    let sql = "DELETE FROM arrivals WHERE study = ?1 AND site = ?2 AND subject = ?3 AND batch = ?4";
                    is_current &= db.run(sql, given![&study.id, site, id.to_string(), *batch])? == 1;
                }
                // Otherwise more has come since, and another call reads that or has done so.
                if is_current {
                    act_on(db, listed, case, own.iter().map(|(_, (_, received))| *received).min().unwrap_or(now))?;
                }
            }
            hold::look(db, &study, now)
        })
    }
}

/// Those who have arrived and, if any of them has ever been merged, all at the site who have.
fn read_subjects(
    db: &mut dyn Db,
    trust: &Trust,
    study: &Arc<Study>,
    site: &str,
    arrivals: &Arrivals,
) -> Result<Vec<(Listed, Case)>> {
    let mut wanted: BTreeSet<SubjectId> = arrivals.keys().copied().collect();
    let mut merged = BTreeSet::new();
    for entry in streams::merges(db, study, site)? {
        if let Action::SubjectMerged { into: Some(merge) } = &entry.body().action {
            merged.extend(entry.body().stream.subject.into_iter().chain([merge.survivor]));
        }
    }
    if !wanted.is_disjoint(&merged) {
        wanted.extend(merged);
    }
    let classes: BTreeSet<&str> = study.heard_classes().chain([study.subject_class()]).collect();
    let (mut entries, mut slots) = (BTreeMap::<SubjectId, Vec<Entry>>::new(), Vec::new());
    for id in wanted {
        let (own, key) = (entries.entry(id).or_default(), SubjectKey { site: site.to_owned(), id });
        for class in &classes {
            let condition = "study = ?1 AND site = ?2 AND subject = ?3 AND class = ?4";
            own.extend(streams::readable(db, condition, given![&study.id, site, id.to_string(), *class])?);
        }
        let naming = own.iter().filter(|entry| entry.body().stream.class == study.subject_class());
        slots.extend(state::fold(naming).into_values().map(|slot| (key.clone(), slot)));
    }
    let read = |listed: Listed| {
        let own: Vec<Entry> = listed.members.iter().filter_map(|it| entries.remove(&it.key.id)).flatten().collect();
        let (reading, case) = read_unblinded(trust, study.clone(), listed, &own);
        (reading.listed, case)
    };
    Ok(Listed::all(slots).into_iter().map(read).collect())
}

fn act_on(db: &mut dyn Db, listed: &Listed, case: &Case, received: DateTime<Utc>) -> Result<()> {
    let (study, key) = (case.study(), listed.key());
    let serious = case.events().into_iter().filter(|event| event.is_serious);
    let is_told = case.enrolled_at().is_some() && !study.notified(NoticeKind::Randomisation).is_empty();
    // One that turns out fatal or life-threatening has another deadline, so is told of again.
    let notices = serious.filter_map(|event| {
        let grave = if event.is_grave { " grave" } else { "" };
        Some((NoticeKind::SeriousEvent, format!("{}{grave}", event.record.repeat?.0)))
    });
    for (kind, about) in notices.chain(is_told.then(|| (NoticeKind::Randomisation, key.id.to_string()))) {
        mail::queue(db, &Notice { kind, study: &study.id, site: &key.site, about: &about }, received)?;
    }
    hold::count(db, listed, case, received)
}
