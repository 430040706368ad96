//! What an import would add to each subject.

use std::collections::BTreeMap;

use casebook_exchange::import::{BadRows, Extract, Given, Track};
use casebook_study::{ImportTarget, format_time};
use chrono::{DateTime, NaiveTime, TimeDelta};

use super::values::{self, Change};
use super::{matching, readings};
use crate::Result;
use crate::api::*;
use crate::gate::Subject;
use crate::remarks::reason;
use crate::session::Session;

/// How far a monitor's clock may be ahead of the laptop's.
const GRACE: TimeDelta = TimeDelta::minutes(10);

/// How long before their first day a subject may have been in hospital.
const LEAD: TimeDelta = TimeDelta::days(8);

#[derive(Default)]
pub(super) struct Plan {
    pub lots: Vec<Lot>,
    pub patients: Vec<ImportPatient>,
    /// Whether each of the file's patients has a subject.
    pub wanted: Vec<bool>,
    pub counts: ImportCounts,
    pub period: Option<String>,
    pub differences: Vec<ImportDifference>,
    pub reason: Option<String>,
    pub completes: bool,
}

/// All that is new for one subject.
pub(super) struct Lot {
    pub number: String,
    /// For one that is to be made.
    pub record_number: Option<String>,
    pub first_row: u32,
    /// Each in order of time.
    pub tracks: Vec<Track>,
    pub changes: Vec<Change>,
}

/// One subject, as a file is compared with it.
pub(super) struct Comparing<'a> {
    pub session: &'a Session,
    pub number: &'a str,
    /// Nothing for one that is to be made.
    pub subject: Option<&'a Subject>,
    pub targets: &'a [ImportTarget<'a>],
    pub plan: &'a mut Plan,
    bad: &'a mut BadRows,
}

impl Comparing<'_> {
    pub fn refuse(&mut self, row: u32, reason: &str) {
        self.bad.add(row, None, reason.trim_end_matches('.').to_owned(), "");
    }
}

/// The new readings that are in the future, or those that are long before their subject's first day.
#[derive(Default)]
struct Outliers {
    count: u32,
    /// The times of the first and the last.
    span: Option<(i64, i64)>,
}

impl Outliers {
    fn add(&mut self, at: i64) {
        let (first, last) = self.span.unwrap_or((at, at));
        *self = Outliers { count: self.count + 1, span: Some((first.min(at), last.max(at))) };
    }
}

impl Plan {
    /// Takes the readings and values out of the extract, and adds its own questions and bad rows to that.
    pub fn of(
        session: &mut Session,
        request: &ImportFile,
        targets: &[ImportTarget],
        extract: &mut Extract,
    ) -> Result<Self> {
        let patients = matching::matched(session, request, extract)?;
        let mut plan = Plan {
            wanted: patients.iter().map(|patient| patient.subject.is_some()).collect(),
            reason: reason(&request.replace_because, None)?.map(str::to_owned),
            completes: request.complete_forms == Some(true),
            ..Plan::default()
        };
        let mut lots = BTreeMap::<&str, (Option<String>, Vec<Track>, Vec<Given>, u32)>::new();
        for (matched, patient) in patients.iter().zip(std::mem::take(&mut extract.patients)) {
            let Some(number) = &matched.subject else { continue };
            let lot = lots
                .entry(number)
                .or_insert_with(|| (matched.is_new.then_some(patient.name), Vec::new(), Vec::new(), patient.first_row));
            lot.1.extend(patient.tracks);
            lot.2.extend(patient.values);
        }
        let latest = (session.now() + GRACE).timestamp();
        let (mut future, mut early) = (Outliers::default(), Outliers::default());
        let mapped: Vec<usize> = extract.measures.iter().filter_map(|it| it.target).collect();
        for (number, (record_number, mut tracks, given, first_row)) in lots {
            let subject = record_number.is_none().then(|| session.subjects.opened(number)).transpose()?;
            let first_day = subject.and_then(|subject| subject.case.first_day());
            let earliest = first_day
                .map_or(i64::MIN, |day| day.and_time(NaiveTime::MIN).and_utc().timestamp() - LEAD.num_seconds());
            let mut own = Comparing { session, number, subject, targets, plan: &mut plan, bad: &mut extract.bad };
            for track in &mut tracks {
                track.readings.retain(|reading| {
                    let why = match reading.at {
                        at if at > latest && request.take_future == Some(false) => "Time: this is in the future",
                        at if at < earliest && request.take_early == Some(false) => {
                            "Time: this is long before the subject's first day"
                        }
                        _ => return true,
                    };
                    own.refuse(reading.row, why);
                    false
                });
            }
            readings::keep_new(&mut own, &mut tracks);
            let times = || tracks.iter().flat_map(|track| &track.readings).map(|it| it.at);
            times().filter(|at| *at > latest).for_each(|at| future.add(at));
            times().filter(|at| *at < earliest).for_each(|at| early.add(at));
            let changes = values::changes(&mut own, given, &mapped)?;
            if record_number.is_none() {
                session.subjects.get(&session.vault, number)?.case.pack_away();
            }
            plan.counts.subjects += u32::from(record_number.is_some());
            if record_number.is_some() || !tracks.is_empty() || !changes.is_empty() {
                plan.lots.push(Lot { number: number.to_owned(), record_number, first_row, tracks, changes });
            }
        }
        let told = |at: i64| format_time(session.site.local(DateTime::from_timestamp(at, 0).unwrap_or_default()));
        if patients.iter().any(|it| it.name.is_empty() && it.subject.is_none()) {
            extract.questions.push(ImportQuestion::Subject);
        }
        if let (Some((_, last)), None) = (future.span, request.take_future) {
            extract.questions.push(ImportQuestion::Future { readings: future.count, last: told(last) });
        }
        if let (Some((first, _)), None) = (early.span, request.take_early) {
            extract.questions.push(ImportQuestion::Early { readings: early.count, first: told(first) });
        }
        let ends = || {
            let tracks = plan.lots.iter().flat_map(|lot| &lot.tracks);
            tracks.flat_map(|it| [it.readings.first(), it.readings.last()]).flatten().map(|it| it.at)
        };
        let period = ends().min().zip(ends().max()).map(|(first, last)| format!("{} – {}", told(first), told(last)));
        Ok(Plan { patients, period, ..plan })
    }
}
