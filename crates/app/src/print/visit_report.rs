//! The monitoring visit report, filled from one monitor's marks of one day. It names no patient and gives no value.

use std::collections::BTreeMap;

use casebook_exchange::pdf::{Block, Cell, Style, Table};
use casebook_ledger::{Identifiers, Mark};
use casebook_study::{Place, Privacy, format_day};
use chrono::NaiveDate;

use super::listed;
use crate::Result;
use crate::api::*;
use crate::gate::Subject;
use crate::onlooker::Onlooker;
use crate::review::{progress, threads};
use crate::session::Session;

type Rows = Vec<Vec<Cell>>;

#[derive(Default)]
struct Work {
    verified: Rows,
    values: usize,
    queries: Rows,
    locks: Rows,
    still_open: Rows,
    deviations: Rows,
}

impl Work {
    fn add(&mut self, onlooker: &Onlooker, subject: &Subject, day: NaiveDate, identifiers: &Identifiers) {
        let (case, number) = (&subject.case, || Cell::from(subject.number()));
        let name = |place: &Place| {
            let (form, part) = case.name_place(place).unwrap_or_default();
            identifiers.mask(&part.map_or(form.clone(), |part| format!("{form} › {part}")))
        };
        let is_the_days = |current: &casebook_ledger::state::Current| {
            let at = current.at.map(|at| case.dating().true_time(at).with_timezone(&onlooker.zone));
            current.by.account == onlooker.account && at.is_some_and(|at| at.date_naive() == day)
        };
        let (mut verified, mut locks) = (BTreeMap::<_, usize>::new(), BTreeMap::new());
        for (_, current, mark) in subject.reading.marks.all().filter(|(_, current, _)| is_the_days(current)) {
            match mark {
                Mark::Verified { key, of } if !of.is_empty() => *verified.entry(&key.record).or_default() += 1,
                Mark::Locked { record, .. } | Mark::Unlocked { record, .. } => {
                    _ = locks.insert((current.at, mark.label(), record), current.text())
                }
                _ => {}
            }
        }
        for (record, count) in case.begun().iter().filter_map(|record| Some((record, *verified.get(record)?))) {
            self.verified.push(vec![number(), name(&record.clone().into()).into(), count.to_string().into()]);
            self.values += count;
        }
        for ((_, what, record), reason) in locks {
            let place = record.clone().map_or("The subject".to_owned(), |record| name(&record.into()));
            self.locks.push(vec![
                number(),
                place.into(),
                Cell::from(what).and(Style::Soft, identifiers.mask(reason.unwrap_or_default())),
            ]);
        }
        for thread in threads::of(subject) {
            let (query, place) = (thread.shown(onlooker), thread.place());
            let field = place.field.as_ref().and_then(|field| case.study().form(&place.record.form)?.field(field));
            let words = |text: &str| match field.map(|field| field.privacy) {
                Some(Privacy::Identifying(_)) => "(about an identifying field)".to_owned(),
                _ => identifiers.mask(text),
            };
            for (message, _) in
                query.messages.iter().zip(&thread.moves).filter(|(_, (current, _))| is_the_days(current))
            {
                self.queries.push(vec![
                    number(),
                    name(place).into(),
                    Cell::styled(Style::Soft, &message.what).and(Style::Plain, words(&message.text)),
                ]);
            }
            if query.status != QueryStatus::Closed {
                self.still_open.push(vec![
                    number(),
                    name(place).into(),
                    format!("{:?}, {} days old", query.status, query.days_old).into(),
                ]);
            }
        }
        for deviation in case.deviations().into_iter().filter(|it| it.stands) {
            let state = if deviation.explanation.is_some() {
                (Style::Soft, "Explained")
            } else {
                (Style::Warning, "Not explained")
            };
            self.deviations.push(vec![
                number(),
                identifiers.mask(&deviation.place).into(),
                Cell::from(deviation.message).and(state.0, state.1),
            ]);
        }
    }
}

pub fn blocks(session: &mut Session, day: Option<&str>, note: Option<&str>) -> Result<Vec<Block>> {
    let (onlooker, mut work) = (session.onlooker(), Work::default());
    let day = session.read_day("The day", day.filter(|it| !it.trim().is_empty()).unwrap_or("today"))?;
    session.subjects.each(&session.vault, |_, subject| work.add(&onlooker, subject, day, &session.identifiers))?;
    let MonitoringProgress { sites, subjects } = progress::list(session, NoArguments {})?;
    let progress = |SubjectProgress { subject, tally, signed, lock, .. }| {
        let signed = signed.map_or("No", |holds| if holds { "Yes" } else { "Void" });
        let cells = [
            subject,
            format!("{} of {}", tally.verified, tally.planned),
            (tally.open_queries + tally.answered_queries).to_string(),
            signed.to_owned(),
        ];
        cells.into_iter().map(Cell::from).chain([lock.map_or("", |level| level.words()).into()]).collect()
    };
    let summary = Table::pairs([
        ("Study", session.site.study.title.clone()),
        (
            "Site",
            if session.is_centre() {
                "Remote".to_owned()
            } else {
                format!("{}, {}", session.vault.site().code(), session.site.name)
            },
        ),
        ("Day", format_day(day)),
        ("Monitor", session.account.name.clone()),
        ("Plan", session.site.study.monitoring_plan()),
        ("Values verified on the day", work.values.to_string()),
        ("Still to verify", sites.iter().map(|it| it.tally.planned - it.tally.verified).sum::<u32>().to_string()),
        ("Queries not closed", work.still_open.len().to_string()),
    ]);
    let note =
        note.filter(|note| !note.trim().is_empty()).map_or("None.".to_owned(), |note| session.identifiers.mask(note));
    let mut blocks = vec![Block::Part("Monitoring visit report".to_owned()), Block::Table(summary)];
    blocks.extend([Block::Heading("The monitor's findings".to_owned()), Block::Text(Style::Plain, note)]);
    for (title, last, rows) in [
        ("Source data verified", "Values", work.verified),
        ("Queries worked on", "What", work.queries),
        ("Frozen, locked or unlocked", "What", work.locks),
        ("Queries still to follow up", "State", work.still_open),
        ("Deviations", "What", work.deviations),
    ] {
        blocks
            .extend([Block::Heading(title.to_owned()), listed(&[("Subject", 2.0), ("Where", 5.0), (last, 5.0)], rows)]);
    }
    let columns =
        ["Subject", "Verified", "Queries not closed", "Casebook signed", "Lock"].map(|heading| (heading, 1.0));
    blocks.extend([
        Block::Heading("Progress".to_owned()),
        listed(&columns, subjects.into_iter().map(progress).collect()),
    ]);
    let lines =
        ["Monitor, and date", "Reviewer, and date"].map(|label| Cell::styled(Style::Soft, format!("{label}\n\n\n")));
    blocks.extend([
        Block::Subheading("Signed".to_owned()),
        Block::Table(Table { is_blank: true, ..Table::of(&[("", 1.0); 2], [lines.into()]) }),
    ]);
    Ok(blocks)
}
