//! Noting in the journal what sites write on their allocation forms, so that an envelope that was opened with no network
//! counts in later draws, and can be reconciled.

use std::collections::{BTreeMap, BTreeSet};

use casebook_allocation::{Event, Record, Who};
use casebook_ledger::reading::Listed;
use casebook_ledger::{Action, Body, Entry, Mark, SubjectId, Trust};
use casebook_study::{Candidate, Study};
use chrono::{DateTime, Utc};

use super::Errand;
use super::journal::Journal;
use crate::{Result, Server, SiteListing};

/// The subjects whose record these entries may change, by their site.
pub(crate) fn touched<'a>(
    trust: &Trust,
    entries: impl Iterator<Item = &'a Entry>,
) -> BTreeMap<String, BTreeSet<SubjectId>> {
    let (mut touched, mut studies) = (BTreeMap::<String, BTreeSet<SubjectId>>::new(), BTreeMap::new());
    for Body { stream, action, .. } in entries.map(Entry::body) {
        let study = studies.entry(&stream.site).or_insert_with(|| trust.study_in_force(&stream.site));
        let Some(scheme) = study.as_ref().and_then(|study| study.scheme.as_ref()) else { continue };
        let bears = match action.record() {
            Some(record) => {
                scheme.is_on(record) || scheme.unblinding.as_ref().is_some_and(|it| it.record.form == record.form)
            }
            None => matches!(
                action,
                Action::SubjectMerged { .. }
                    | Action::SubjectStruck { .. }
                    | Action::Marked { mark: Mark::Decided { .. } }
            ),
        };
        if let Some(subject) = stream.subject.filter(|_| bears) {
            touched.entry(stream.site.clone()).or_default().insert(subject);
        }
    }
    touched
}

/// A subject as the server has them.
pub(super) struct Known {
    pub record: Record,
    pub candidate: Candidate,
    pub is_struck_out: bool,
}

impl Server {
    /// A site's subjects: all, or only those who were entered under one of these ids.
    pub(super) fn known(
        &self,
        (trust, study): (&Trust, &std::sync::Arc<Study>),
        site: &str,
        only: Option<&BTreeSet<SubjectId>>,
    ) -> Result<Vec<Known>> {
        let listing = SiteListing { study: study.id.clone(), site: site.to_owned(), training: false };
        let is_wanted = |it: &Listed| only.is_none_or(|ids| it.members.iter().any(|it| ids.contains(&it.key.id)));
        let mut known = Vec::new();
        for listed in self.subjects(&listing)?.into_iter().filter(is_wanted) {
            let who = Who { site: site.to_owned(), id: listed.key().id, number: listed.number().to_owned() };
            let merged = listed.members[1..].iter().map(|member| member.key.id).collect();
            let case = self.case_of(trust, study.clone(), listed)?;
            let Some(candidate) = case.candidate() else { continue };
            let (covariates, list, arm) = (candidate.covariates.clone(), candidate.list.clone(), candidate.arm.clone());
            let Candidate { number, next, unblindings, .. } = candidate;
            let record = Record { who, merged, covariates, list, arm, number, next, unblindings };
            known.push(Known { record, candidate, is_struck_out: case.is_struck_out() });
        }
        Ok(known)
    }

    pub(crate) fn note_forms(
        &self,
        trust: &Trust,
        site: &str,
        only: Option<&BTreeSet<SubjectId>>,
        now: DateTime<Utc>,
    ) -> Result<()> {
        let study = trust.study_in_force(site).filter(|it| it.scheme.as_ref().is_some_and(|it| it.fields.is_some()));
        let Some(study) = study else { return Ok(()) };
        let (known, errand) =
            (self.known((trust, &study), site, only)?, Errand { trust, study: &study, by: None, now });
        self.store.write(|db| {
            let mut journal = Journal::hold(db, &errand)?;
            known.into_iter().try_for_each(|it| journal.note(it.record))
        })
    }
}

impl Journal<'_> {
    /// Adds a line if the record says anything new.
    pub(super) fn note(&mut self, record: Record) -> Result<()> {
        let mut held = self.book.records.values().filter(|it| it.who.site == record.who.site);
        let is_news = match held.find(|it| it.who.id == record.who.id || it.merged.contains(&record.who.id)) {
            Some(held) => *held != record,
            None => record.is_allocated() || !record.merged.is_empty(),
        };
        if is_news { self.add(Event::Recorded { record }) } else { Ok(()) }
    }
}
