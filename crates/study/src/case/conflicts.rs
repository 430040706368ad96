//! What work across devices asks of a subject: answers in conflict, those that an amendment touches, and what must go first.

use super::Case;
use super::sheet::Spot;
use crate::expr::Datum;
use crate::model::Screen;
use crate::{FieldKey, Time, Value};

pub struct Disputed {
    pub key: FieldKey,
    /// "Treatment 2, Day 1".
    pub place: String,
    pub label: String,
}

impl Case {
    /// One that branching hides is left out until its question is asked again.
    pub fn conflicts(&self) -> Vec<Disputed> {
        let mut found = Vec::new();
        for (index, form) in self.readable_forms() {
            for spot in self.live_records(index).flat_map(|spot| self.sheets_of(spot.record)) {
                if self.is_struck(spot) || !self.sheet(spot).cells().any(|stored| stored.is_conflict()) {
                    continue;
                }
                let group = self.group_of(spot);
                let fields = form.fields.iter().filter(|field| field.is_typed() && field.group == group);
                let disputed = fields.filter(|field| self.stored(field, spot).is_some_and(|it| it.is_conflict()));
                found.extend(disputed.filter(|field| self.is_shown(field, spot)).filter_map(|field| {
                    let key = self.field_key(field, spot);
                    self.name_field(&key).map(|(place, label)| Disputed { key, place, label })
                }));
            }
        }
        found
    }

    /// Where a field is, and what it is called.
    pub fn name_field(&self, key: &FieldKey) -> Option<(String, String)> {
        let (field, spot) = self.find_field(key)?;
        let row = self.row_name(&self.form_of(spot.record).sections[field.section], spot);
        Some((self.place(spot.record), row.map_or(field.label.clone(), |row| format!("{row}, {}", field.label))))
    }

    /// Every answer to one question, at any visit and in any row.
    pub fn answers_to(&self, form: &str, field: &str) -> Vec<&Value> {
        let Some(&form) = self.study.form_ids.get(form) else { return Vec::new() };
        let Some(field) = self.study.forms[form].field(field) else { return Vec::new() };
        let spots = self.live_records(form).flat_map(|spot| self.sheets_of(spot.record));
        let own = |spot: &Spot| self.group_of(*spot) == field.group;
        let values = spots.filter(own).filter_map(|spot| self.stored(field, spot)?.value());
        values.filter(|value| **value != Value::Unanswered).collect()
    }

    pub fn allocated_at(&self) -> Option<Time> {
        let (_, rule) = self.study.subject.allocation?;
        self.seen(rule)?.time()
    }

    /// An event whose seriousness is not yet known counts as one.
    pub fn has_serious_event(&self) -> bool {
        self.study.forms.iter().enumerate().any(|(index, form)| match form.screen {
            Some(Screen::AdverseEvent { serious, .. }) => self
                .live_records(index)
                .any(|spot| self.value(&form.fields[serious], spot) != Some(Datum::YesNo(false))),
            _ => false,
        })
    }

    /// An event's answers are in conflict, and so it cannot be told whether it is serious.
    pub(super) fn is_seriousness_disputed(&self, spot: Spot) -> bool {
        let form = self.form_of(spot.record);
        let Some(Screen::AdverseEvent { serious, .. }) = form.screen else { return false };
        self.sheet(spot).cells().any(|stored| stored.is_conflict()) && self.value(&form.fields[serious], spot).is_none()
    }

    fn sheets_of(&self, record: usize) -> impl Iterator<Item = Spot> + use<> {
        let rows = (0..self.records[record].rows.len()).map(Some);
        [None].into_iter().chain(rows).map(move |row| Spot { record, row })
    }
}
