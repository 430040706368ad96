//! The schedule as a grid of forms by visits, for one subject, and the other views of its cells.

use super::Case;
use crate::model::Form;
use crate::view::{
    Destination, Grid, GridCell, GridRow, Log, Need, RecordStatus, Target, Unscheduled, VisitColumn, WorklistLine,
    WorklistVisit,
};
use crate::{RepeatId, Time};

/// A visit, and for an unscheduled one which of them.
type Occasion = (usize, Option<RepeatId>);

impl Case {
    pub fn grid(&self, now: Time) -> Grid {
        let forms = || self.study.forms.iter().filter(|form| self.viewer.read.has(form.class_index));
        let held = self.study.scheduled_visits().filter(|visit| forms().any(|form| form.slots[*visit].is_some()));
        let mut occasions: Vec<Occasion> = held.map(|visit| (visit, None)).collect();
        let mut visits: Vec<VisitColumn> = occasions.iter().map(|(visit, _)| self.column(*visit, now)).collect();
        for (number, (visit, repeat)) in (1..).zip(self.unscheduled_visits()) {
            let column = self.column(visit, now);
            visits.push(VisitColumn { repeat, title: format!("{} {number}", column.title), ..column });
            occasions.push((visit, repeat));
        }
        let row = |forms: Vec<&Form>| GridRow {
            title: forms[0].title.clone(),
            number: forms[0].number.clone(),
            cells: (occasions.iter())
                .map(|(visit, repeat)| forms.iter().find_map(|form| self.cell(form.slots[*visit]?, *repeat, now)))
                .collect(),
        };
        let log = |form: &Form| {
            let cell = self.cell(form.slots[self.study.log_visit()]?, None, now)?;
            Some(Log { title: form.title.clone(), derived: form.is_derived(), cell })
        };
        let addable =
            self.study.visits.iter().filter(|it| !self.study.unscheduled_forms(&it.id, &self.viewer).is_empty());
        Grid {
            visits,
            rows: (self.study.rows(forms()).into_iter().map(row))
                .filter(|row| row.cells.iter().any(Option::is_some))
                .collect(),
            logs: forms().filter_map(log).collect(),
            unscheduled: addable
                .map(|visit| Unscheduled { id: visit.id.clone(), title: visit.title.clone() })
                .collect(),
        }
    }

    /// The subject's line of the follow-up worklist, if they belong in it and the viewer may read it.
    pub fn worklist_line(&self, now: Time) -> Option<WorklistLine> {
        let list = self.study.subject.worklist.as_ref()?;
        let form = &self.study.forms[list.form];
        if !self.viewer.read.has(form.class_index) || !self.is_seen_to_hold(list.when) {
            return None;
        }
        let slots = || self.study.scheduled_visits().filter_map(|visit| Some((visit, form.slots[visit]?)));
        let visit =
            |(visit, slot)| Some(WorklistVisit { visit: self.column(visit, now), cell: self.cell(slot, None, now)? });
        let next = slots().find(|(_, slot)| self.is_wanted(*slot));
        Some(WorklistLine {
            cells: self.shown(&list.columns),
            visits: slots().filter_map(visit).collect(),
            next_due: next.and_then(|(visit, _)| self.last_moment(visit)).map(|at| at.to_utc().to_rfc3339()),
        })
    }

    /// Every form that the viewer can open or add, those of the visit at hand first.
    pub fn destinations(&self, now: Time) -> Vec<Destination> {
        let mut found = Vec::new();
        for (index, form) in self.readable_forms() {
            let names = format!("{} {} {}", form.id, form.number.as_deref().unwrap_or_default(), form.title);
            let at_hand = self.slot_at(index, now);
            let mut add = |slot: usize, title, target| {
                let own = &self.study.slots[slot];
                let rank = (at_hand != Some(slot), !self.is_expected(slot), own.visit);
                let visit = self.study.visits[own.visit].title.clone();
                found.push((rank, Destination { title, visit, names: names.clone(), target }));
            };
            for record in self.live_records(index).map(|spot| spot.record) {
                add(self.records[record].slot, self.title(record), Target::of(self.key(record)));
            }
            if let Some(repeat) = form.repeat.as_ref().filter(|_| self.viewer.write.has(form.class_index)) {
                for slot in form.all_slots() {
                    let target = Target { add: true, ..Target::of(self.study.record_key(slot, None)) };
                    add(slot, format!("Add {}", repeat.noun), target);
                }
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, destination)| destination).collect()
    }

    /// The position for a new unscheduled visit, after all that the viewer knows of.
    pub fn next_visit_position(&self) -> u32 {
        let added = self.records.iter().filter(|it| self.study.visits[self.study.slots[it.slot].visit].unscheduled);
        added.filter_map(|record| record.presence).map(|it| it.position.saturating_add(1)).max().unwrap_or(1)
    }

    /// Required, expected, and not yet done. A form that repeats is done once one of its repeats has been begun.
    pub(super) fn is_wanted(&self, slot: usize) -> bool {
        let mut records = self.live_records(self.study.slots[slot].form).map(|spot| &self.records[spot.record]);
        let done = records.any(|it| it.slot == slot && (it.completed.is_some() || it.repeat.is_some()));
        self.study.slots[slot].required && !done && self.is_expected(slot)
    }

    pub(super) fn unscheduled_visits(&self) -> Vec<Occasion> {
        let added = self.records.iter().filter_map(|record| {
            let visit = self.study.slots[record.slot].visit;
            Some((record.presence.filter(|_| self.study.visits[visit].unscheduled)?.position, visit, record.repeat))
        });
        let in_order: std::collections::BTreeSet<_> = added.collect();
        in_order.into_iter().map(|(_, visit, repeat)| (visit, repeat)).collect()
    }

    /// Nothing for a form that is no part of this unscheduled visit.
    fn cell(&self, slot: usize, occasion: Option<RepeatId>, now: Time) -> Option<GridCell> {
        let (form, own) = (self.study.form_at(slot), &self.study.slots[slot]);
        let need = match own.required {
            _ if self.is_missed(slot) => Need::Missed,
            _ if !self.is_expected(slot) => Need::NotExpected,
            true => Need::Required,
            false => Need::Optional,
        };
        let here = |record: &&usize| {
            self.records[**record].slot == slot && occasion.is_none_or(|id| self.records[**record].repeat == Some(id))
        };
        let records: Vec<_> = self.members[own.form].iter().filter(here).map(|record| self.link(*record)).collect();
        let mut live = records.iter().filter(|record| record.status != RecordStatus::Struck).peekable();
        let complete = live.peek().is_some() && live.all(|record| record.status == RecordStatus::Complete);
        (occasion.is_none() || !records.is_empty()).then(|| GridCell {
            form: form.id.clone(),
            need,
            repeats: form.repeat.as_ref().map(|repeat| repeat.noun.clone()),
            writable: self.viewer.write.has(form.class_index),
            overdue: need == Need::Required
                && !complete
                && !own.untimed
                && self.last_moment(own.visit).is_some_and(|last| last < now),
            records,
        })
    }
}
