//! Where a subject stands with each visit: when it is due, and whether it is open, closed or missed.

use chrono::TimeDelta;

use super::Case;
use super::sheet::Spot;
use crate::Time;
use crate::expr::Datum;
use crate::model::{Due, Step, Visit};
use crate::view::{Timing, VisitColumn};

impl Case {
    pub(super) fn due(&self, visit: usize) -> Option<Due> {
        let visit = &self.study.visits[visit];
        visit.due(&self.seen(visit.anchor?)?)
    }

    /// A visit opens with the window to aim for, and closes with the wider one.
    pub(super) fn timing(&self, visit: usize, now: Time) -> Option<Timing> {
        let own = &self.study.visits[visit];
        let window = own.target().zip(own.window).map(|(aim, window)| (aim.0, window.1));
        let due = self.due(visit)?;
        let opens = self.start_of(due.moved(-window.map_or(0, |(before, _)| before)));
        let closes = window.and_then(|(_, after)| self.end_of(due.moved(after)));
        opens.into_iter().chain(closes).for_each(|edge| self.watch(edge, now));
        due.timing(window, &Datum::Time(self.dating.local(now)))
    }

    /// The last moment at which the visit's forms are not overdue.
    pub(super) fn last_moment(&self, visit: usize) -> Option<Time> {
        let own = &self.study.visits[visit];
        self.end_of(self.due(visit)?.moved(own.window?.1 + own.grace))
    }

    /// What closed the visit. One that lasts a single day is still held on the day of, say, a death.
    pub(super) fn closed(&self, visit: usize) -> Option<&str> {
        let own = &self.study.visits[visit];
        let applies = self.study.closings.iter().filter(|closing| closing.visits.contains(&visit));
        let mut holding = applies.filter(|it| self.reads_rule(it.at) && self.is_seen_to_hold(it.when));
        let closing = holding.find(|closing| {
            let at = self.result(closing.at, Spot::SUBJECT);
            match self.due(visit).zip(at).and_then(|(due, at)| own.timing(due, &at)) {
                None | Some(Timing::Upcoming) => true,
                Some(Timing::Open) => own.window.is_some_and(|window| window != (0, 0)),
                Some(Timing::Past) => false,
            }
        });
        closing.map(|closing| closing.label.as_str())
    }

    pub(super) fn is_missed(&self, slot: usize) -> bool {
        self.missed.contains_key(&(self.study.slots[slot].visit, self.study.form_at(slot).class_index))
    }

    /// The reason, if the visit is marked as missed in any class that the viewer reads.
    pub(super) fn why_missed(&self, visit: usize) -> Option<&String> {
        self.missed.range((visit, 0)..(visit + 1, 0)).map(|(_, reason)| reason).next()
    }

    /// A viewer who cannot read the cell's condition must see the same for every subject.
    pub(super) fn is_expected(&self, slot: usize) -> bool {
        let own = &self.study.slots[slot];
        own.when.is_none_or(|rule| !self.reads_rule(rule) || self.holds(rule, Spot::SUBJECT))
            && self.closed(own.visit).is_none()
            && !self.is_missed(slot)
    }

    /// The form's cell at the visit that had most lately begun at that time, or else its first.
    pub(super) fn slot_at(&self, form: usize, at: Time) -> Option<usize> {
        let slots = self.study.forms[form].all_slots().map(|slot| (slot, self.study.slots[slot].visit));
        let slots: Vec<_> = slots.filter(|(_, visit)| !self.study.visits[*visit].unscheduled).collect();
        let begun = slots.iter().filter(|(_, visit)| self.timing(*visit, at).is_some_and(|it| it != Timing::Upcoming));
        begun.max_by_key(|(_, visit)| self.due(*visit).map(Due::day)).or(slots.first()).map(|(slot, _)| *slot)
    }

    pub(super) fn start_of(&self, due: Due) -> Option<Time> {
        match due {
            Due::Time(at) => Some(at),
            Due::Day(day) => self.dating.midnight(day),
        }
    }

    /// The last second of a day.
    pub(super) fn end_of(&self, due: Due) -> Option<Time> {
        match due {
            Due::Time(at) => Some(at),
            Due::Day(day) => Some(self.dating.midnight(day.succ_opt()?)? - TimeDelta::seconds(1)),
        }
    }

    pub(super) fn column(&self, index: usize, now: Time) -> VisitColumn {
        let visit = &self.study.visits[index];
        let closed = self.closed(index).map(str::to_owned);
        let missed = self.why_missed(index).cloned();
        let timing = self.timing(index, now).filter(|timing| visit.window.is_some() || *timing == Timing::Upcoming);
        let mut slots = self.study.forms.iter().filter_map(|form| form.slots[index]).filter(|it| self.reads_slot(*it));
        // A window of some days is over once its work is done. A single day is "open" all day, to say which day it is.
        let is_done = visit.window.is_some_and(|it| it != (0, 0)) && !slots.any(|slot| self.is_wanted(slot));
        let timing = timing.filter(|timing| *timing != Timing::Open || !is_done);
        let may_miss = !self.study.classes_to_miss(&visit.id, &self.viewer).is_empty();
        VisitColumn {
            id: visit.id.clone(),
            repeat: None,
            title: visit.title.clone(),
            due: self.due(index).map(|due| self.due_text(due)),
            window: self.window_text(index, visit.target()),
            limit: visit.aim.and(self.window_text(index, visit.window)),
            missable: may_miss
                && (missed.is_some() || closed.is_none() && timing.is_some_and(|it| it != Timing::Upcoming)),
            timing: timing.filter(|_| closed.is_none() && missed.is_none()),
            closed,
            missed,
        }
    }

    pub(super) fn window_text(&self, visit: usize, window: Option<(i64, i64)>) -> Option<String> {
        let (before, after) = window.filter(|window| *window != (0, 0))?;
        Some(match self.due(visit).map(|due| (due.moved(-before), due.moved(after))) {
            Some((Due::Day(first), Due::Day(last))) => self.dating.days(first, last),
            Some((first, last)) => format!("{} – {}", self.due_text(first), self.due_text(last)),
            None => tolerance(&self.study.visits[visit], before, after),
        })
    }

    pub(super) fn due_text(&self, due: Due) -> String {
        match due {
            Due::Day(day) => self.dating.day(day),
            Due::Time(at) => self.dating.time(self.dating.local(at)),
        }
    }
}

fn tolerance(visit: &Visit, before: i64, after: i64) -> String {
    let unit = if visit.step == Step::Hour { "hour" } else { "day" };
    let plural = if after == 1 { "" } else { "s" };
    if before == after {
        format!("± {after} {unit}{plural}")
    } else {
        format!("−{before} to +{after} {unit}{plural}")
    }
}
