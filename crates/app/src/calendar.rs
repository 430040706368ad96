//! Giving a subject's calendar back from one date in the chart, on a device that has none of their site forms.

use casebook_ledger::{Anchor, Mark, PartName};
use casebook_study::{Privacy, format_day};
use chrono::{TimeDelta, TimeZone};

use crate::api::*;
use crate::error::bounded;
use crate::remarks::{self, LONGEST_REMARK, discreet_at_large};
use crate::review::Marking;
use crate::session::Session;
use crate::{ErrorCode, Result, subjects};

pub fn give_back(
    session: &mut Session,
    GiveCalendar { subject: number, day_one, reason }: GiveCalendar,
) -> Result<SubjectPage> {
    let (zone, now, reason) = (session.site.zone, session.now(), bounded(&reason, "The reason", LONGEST_REMARK)?);
    let day_one = session.read_day("Day 1", &day_one)?;
    discreet_at_large(session, reason)?;
    let subject = session.subjects.get(&session.vault, &number)?;
    let reading = &mut subject.reading;
    let held = || ErrorCode::Invalid.because(format!("This computer holds the calendar of {number} already."));
    let created =
        reading.marks.created().filter(|_| reading.anchor.is_none() || reading.is_dated_by_hand).ok_or_else(held)?;
    let by = day_one - subject.case.first_day().unwrap_or(created.date_naive());
    // What was entered under a wrong calendar is out of place already.
    let last = if reading.is_dated_by_hand { Some(created) } else { reading.marks.newest() };
    if last.is_some_and(|last| last.naive_local() + by > now.naive_local() + TimeDelta::days(1)) {
        let day = format_day(day_one);
        return Err(ErrorCode::Invalid
            .because(format!("If Day 1 was {day}, the latest entry would be in the future. Check the date.")));
    }
    let truly = zone.from_local_datetime(&(created.naive_local() + by)).earliest();
    let anchor =
        truly.and_then(|truly| Anchor::behind(truly.fixed_offset(), &reading.placing(0).central_time(created)));
    let skipped = || {
        ErrorCode::Invalid
            .because("The subject would have been created in an hour that the clocks skipped. Check the date.")
    };
    reading.anchor = Some(anchor.ok_or_else(skipped)?);
    let why = remarks::part(reason, Privacy::Plain, &session.identifiers);
    let mark = Marking::of(session.site.study.subject_class(), Mark::Dated {}).with(PartName::Reason, why).replacing();
    let stored = session.mark(&number, vec![mark]);
    session.subjects.forget(&number);
    stored.and_then(|()| subjects::open(session, OfSubject { subject: number }))
}
