//! Visits with their windows, and the cells of the schedule.

use chrono::{NaiveDate, TimeDelta};

use super::RuleId;
use crate::Time;
use crate::expr::Datum;
use crate::view::Timing;

/// Holds the forms that belong to no visit.
pub(crate) const LOG_VISIT: &str = "log";

#[derive(Debug)]
pub(crate) struct Visit {
    pub id: String,
    pub title: String,
    pub anchor: Option<RuleId>,
    pub step: Step,
    pub offset: i64,
    /// How many steps before and after it is due the visit may take place.
    pub window: Option<(i64, i64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    CalendarDay,
    Hour,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Due {
    Day(NaiveDate),
    Time(Time),
}

/// One form at one visit.
#[derive(Debug)]
pub(crate) struct Slot {
    pub form: usize,
    pub visit: usize,
    pub required: bool,
    pub when: Option<RuleId>,
    /// The form gives its visit a date, so it cannot wait for one before it is due.
    pub sets_date: bool,
}

impl Visit {
    pub fn due(&self, anchor: &Datum) -> Option<Due> {
        let from = match self.step {
            Step::CalendarDay => Due::Day(anchor.day()?),
            Step::Hour => Due::Time(anchor.time()?),
        };
        Some(from.moved(self.offset))
    }

    /// Where a date or time stands against the window. A visit without one opens when it is due and never closes.
    pub fn timing(&self, due: Due, moment: &Datum) -> Option<Timing> {
        let against = |steps| match due.moved(steps) {
            Due::Day(day) => moment.day().map(|own| own.cmp(&day)),
            Due::Time(time) => moment.order(&Datum::Time(time)),
        };
        Some(match self.window {
            _ if against(self.window.map_or(0, |(before, _)| -before))?.is_lt() => Timing::Upcoming,
            Some((_, after)) if against(after)?.is_gt() => Timing::Past,
            _ => Timing::Open,
        })
    }
}

impl Due {
    /// Cannot overflow: the compiler bounds the steps, and a `Datum` its year.
    pub fn moved(self, steps: i64) -> Due {
        match self {
            Due::Day(day) => Due::Day(day + TimeDelta::days(steps)),
            Due::Time(time) => Due::Time(time + TimeDelta::hours(steps)),
        }
    }

    pub fn day(self) -> NaiveDate {
        match self {
            Due::Day(day) => day,
            Due::Time(time) => time.date_naive(),
        }
    }
}
