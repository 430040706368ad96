//! All that a subject's casebook holds, for those who check it, sign it and print it.

use super::Case;
use super::sheet::Spot;
use crate::expr::Datum;
use crate::model::Screen;
use crate::view::{GridCell, Need, RecordLink, RecordStatus};
use crate::{FieldKey, Place, RecordKey, Time, Value};

impl Case {
    /// Every form that has been begun, struck ones too, visit by visit. Last come those that are all worked out.
    pub fn begun(&self) -> Vec<RecordKey> {
        let members =
            self.members.iter().flatten().copied().filter(|record| self.reads_slot(self.records[*record].slot));
        let mut records: Vec<usize> =
            members.filter(|record| self.records[*record].is_touched() || self.form_of(*record).is_derived()).collect();
        records.sort_by_key(|record| (self.form_of(*record).is_derived(), self.visit_of(*record)));
        records.into_iter().map(|record| self.key(record)).collect()
    }

    /// The answers of a form that count, in its order: typed, asked, and neither struck out nor in conflict.
    pub fn answers(&self, key: &RecordKey) -> Vec<FieldKey> {
        let Some(record) = self.find_record(key).filter(|it| !self.is_struck(Spot::record(*it))) else {
            return Vec::new();
        };
        let (form, mut answers) = (self.form_of(record), Vec::new());
        for (index, section) in form.sections.iter().enumerate() {
            let spots = if section.rows.is_some() {
                self.live_rows(record, index).collect()
            } else {
                vec![Spot::record(record)]
            };
            for spot in spots {
                let held = form.fields_of(section).iter().filter(|field| {
                    let stored = self.stored(field, spot).filter(|it| it.is_answered());
                    field.is_typed() && stored.is_some() && self.is_shown(field, spot)
                });
                answers.extend(held.map(|field| self.field_key(field, spot)));
            }
        }
        answers
    }

    /// The forms that are required or begun, and not complete. A repeating form that has none is there with no repeat.
    pub fn incomplete(&self, now: Time) -> Vec<RecordKey> {
        let grid = self.grid(now);
        let at_visits = grid.rows.iter().flat_map(|row| row.cells.iter().zip(&grid.visits));
        let at_visits = at_visits.filter_map(|(cell, visit)| Some((cell.as_ref()?, Some(&visit.id))));
        let (logs, mut found) = (grid.logs.iter().filter(|log| !log.derived).map(|log| (&log.cell, None)), Vec::new());
        for (GridCell { form, need, records, .. }, visit) in at_visits.chain(logs) {
            let is_open = |link: &&RecordLink| match link.status {
                RecordStatus::Empty => *need == Need::Required,
                RecordStatus::InProgress | RecordStatus::NeedsAttention => true,
                RecordStatus::Complete | RecordStatus::Struck => false,
            };
            found.extend(records.iter().filter(is_open).map(|link| link.record.clone()));
            let unbegun = visit.filter(|_| records.is_empty() && *need == Need::Required);
            found.extend(unbegun.map(|visit| RecordKey { form: form.clone(), visit: visit.clone(), repeat: None }));
        }
        found
    }

    /// "Treatment 2, Day 1", and the row or field within that, if it names one. Nothing if there is no such place.
    pub fn name_place(&self, place: &Place) -> Option<(String, Option<String>)> {
        if let Some(key) = place.key() {
            return self.name_field(&key).map(|(form, field)| (form, Some(field)));
        }
        let spot = self.find_spot(&place.record, place.row.as_ref())?;
        let section = self.group_of(spot).map(|group| &self.form_of(spot.record).sections[group]);
        Some((self.place(spot.record), section.and_then(|section| self.row_name(section, spot))))
    }

    /// A field's one answer, if it is held here, and that in words with its unit.
    pub fn answer(&self, key: &FieldKey) -> Option<(&Value, String)> {
        let (field, spot) = self.find_field(key)?;
        self.stored(field, spot)?.value().map(|value| (value, field.text(value, self.dating)))
    }

    pub fn is_serious_event(&self, key: &RecordKey) -> bool {
        self.find_record(key).is_some_and(|record| match self.form_of(record).screen {
            Some(Screen::AdverseEvent { serious, .. }) => {
                self.value(&self.form_of(record).fields[serious], Spot::record(record)) == Some(Datum::YesNo(true))
            }
            _ => false,
        })
    }
}
