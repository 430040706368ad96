//! The schedule as a grid of forms by visits, for one subject.

use super::Case;
use crate::expr::Datum;
use crate::model::{Due, Form, Step, Visit};
use crate::view::{Grid, GridCell, GridRow, Need, RecordLink, RecordStatus, Timing, VisitColumn};
use crate::{Time, words};

impl Case {
    pub fn grid(&self, now: Time) -> Grid {
        let forms: Vec<&Form> = self.study.forms.iter().filter(|form| self.viewer.read.has(form.class_index)).collect();
        let log = self.study.visits.len() - 1;
        let visits: Vec<usize> =
            (0..log).filter(|visit| forms.iter().any(|form| form.slots[*visit].is_some())).collect();
        let columns: Vec<VisitColumn> = visits.iter().map(|visit| self.column(*visit, now)).collect();
        let mut rows: Vec<(&Form, GridRow)> = Vec::new();
        for form in &forms {
            let cell = |(visit, column): (&usize, &VisitColumn)| Some(self.cell(form.slots[*visit]?, column.timing));
            let cells: Vec<Option<GridCell>> = visits.iter().zip(&columns).map(cell).collect();
            // One file that is included under several classes is still one form of the protocol.
            let same = rows.iter_mut().find(|(other, row)| {
                let apart = row.cells.iter().zip(&cells).all(|(a, b)| a.is_none() || b.is_none());
                other.file == form.file && other.title == form.title && apart
            });
            match same {
                Some((_, row)) => row.cells.iter_mut().zip(cells).for_each(|(own, new)| *own = own.take().or(new)),
                None if cells.iter().all(Option::is_none) => {}
                None => rows.push((form, GridRow { title: form.title.clone(), number: form.number.clone(), cells })),
            }
        }
        Grid {
            visits: columns,
            rows: rows.into_iter().map(|(_, row)| row).collect(),
            logs: forms.iter().filter_map(|form| form.slots[log]).flat_map(|slot| self.links(slot)).collect(),
        }
    }

    pub(super) fn timing(&self, visit: usize, now: Time) -> Option<Timing> {
        self.study.visits[visit].timing(self.due(visit)?, &Datum::Time(words::in_zone(now, self.zone)))
    }

    fn column(&self, index: usize, now: Time) -> VisitColumn {
        let visit = &self.study.visits[index];
        let due = self.due(index);
        let window = visit.window.filter(|window| *window != (0, 0)).map(|(before, after)| {
            match due.map(|due| (due.moved(-before), due.moved(after))) {
                Some((Due::Day(first), Due::Day(last))) => words::days(first, last),
                Some((first, last)) => format!("{} – {}", self.due_text(first), self.due_text(last)),
                None => tolerance(visit, before, after),
            }
        });
        VisitColumn {
            id: visit.id.clone(),
            title: visit.title.clone(),
            due: due.map(|due| self.due_text(due)),
            window,
            timing: self.timing(index, now).filter(|timing| visit.window.is_some() || *timing == Timing::Upcoming),
        }
    }

    fn due_text(&self, due: Due) -> String {
        match due {
            Due::Day(day) => words::day(day),
            Due::Time(at) => words::time(words::in_zone(at, self.zone), self.zone),
        }
    }

    fn cell(&self, slot: usize, timing: Option<Timing>) -> GridCell {
        let form = self.study.form_at(slot);
        let need = match self.study.slots[slot].required {
            _ if !self.is_expected(slot) => Need::NotExpected,
            true => Need::Required,
            false => Need::Optional,
        };
        let records = self.links(slot);
        let mut live = records.iter().filter(|record| record.status != RecordStatus::Struck).peekable();
        let complete = live.peek().is_some() && live.all(|record| record.status == RecordStatus::Complete);
        GridCell {
            form: form.id.clone(),
            need,
            repeats: form.repeat.as_ref().map(|repeat| repeat.noun.clone()),
            writable: self.viewer.write.has(form.class_index),
            overdue: need == Need::Required && timing == Some(Timing::Past) && !complete,
            records,
        }
    }

    fn links(&self, slot: usize) -> Vec<RecordLink> {
        let records = self.members[self.study.slots[slot].form].iter();
        records.filter(|record| self.records[**record].slot == slot).map(|record| self.link(*record)).collect()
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
