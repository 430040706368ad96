//! One subject as one viewer sees it: the facts that they may read, and all that follows from those.

mod aggregate;
mod evaluate;
mod findings;
mod grid;
mod input;
mod panel;
mod sheet;
mod state;
mod summary;

use std::cell::Cell as Counter;
use std::collections::HashMap;
use std::sync::Arc;

use chrono_tz::Tz;

pub(crate) use self::findings::BUILT_IN_CHECKS;
use self::sheet::{Record, Row, Sheet, Spot, Stored};
use crate::expr::Datum;
use crate::model::{Field, FieldRef, Form, Home, Reach, RuleId, Source};
use crate::{Answer, Fact, FieldKey, Presence, RecordKey, RepeatId, RowKey, Study, Value, Viewer};

pub struct Case {
    study: Arc<Study>,
    viewer: Viewer,
    zone: Tz,
    /// First one for each cell of the schedule, at that cell's index, and then the repeats.
    records: Vec<Record>,
    repeats: HashMap<(usize, RepeatId), usize>,
    /// The records of each form, in order, struck ones included.
    members: Vec<Vec<usize>>,
    /// Holds the results of the rules that belong to no form.
    subject: Sheet,
    /// For each rule, a count that goes up to make all its results stale at once.
    generations: Vec<u64>,
    evaluations: Counter<u64>,
}

impl Case {
    pub fn new(study: Arc<Study>, viewer: Viewer, zone: Tz) -> Case {
        let members = study.forms.iter().map(|form| form.all_slots().filter(|_| !form.repeats()).collect());
        Case {
            records: (0..study.slots.len()).map(|slot| Record::new(slot, None)).collect(),
            repeats: HashMap::new(),
            members: members.collect(),
            subject: Sheet::default(),
            generations: vec![0; study.rules.len()],
            evaluations: Counter::new(0),
            study,
            viewer,
            zone,
        }
    }

    /// Facts may come in any order. One that the study has no place for, or the viewer may not read, is ignored.
    pub fn apply(&mut self, fact: Fact) {
        let study = self.study.clone();
        if let Some((source, spot)) = self.store(&study, fact) {
            for &(rule, reach) in study.dependents.get(&source).into_iter().flatten() {
                self.forget(rule, reach, spot);
            }
        }
    }

    /// How many times a rule has been evaluated rather than remembered, for tests and benchmarks to watch.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.get()
    }

    /// Whether the schedule has this form, the repeat exists, and the viewer may read it.
    pub fn record_exists(&self, key: &RecordKey) -> bool {
        self.find_record(key).is_some()
    }

    pub fn is_completed(&self, key: &RecordKey) -> bool {
        self.find_record(key).is_some_and(|record| self.records[record].completed.is_some())
    }

    /// Of the row, or with no row, of the repeat.
    pub fn presence(&self, key: &RecordKey, row: Option<&RowKey>) -> Option<Presence> {
        let spot = self.find_spot(key, row)?;
        let record = &self.records[spot.record];
        spot.row.map_or(record.presence, |row| record.rows[row].presence)
    }

    /// The position for a new row of the group, or with no group, for a new repeat of the form at any visit.
    pub fn next_position(&self, key: &RecordKey, group: Option<&str>) -> u32 {
        let last = match group {
            Some(group) => self.find_record(key).and_then(|record| {
                let group = self.form_of(record).group(group)?;
                self.records[record].rows_of(group).last().map(|(_, presence)| presence)
            }),
            None => {
                self.study.form_ids.get(&key.form).and_then(|form| self.records[*self.members[*form].last()?].presence)
            }
        };
        last.map_or(1, |last| last.position.saturating_add(1))
    }

    /// Whether the row, or with no row the whole record, holds any answer, even one that branching hides.
    pub fn holds_answers(&self, key: &RecordKey, row: Option<&RowKey>) -> bool {
        self.find_spot(key, row).is_some_and(|spot| match spot.row {
            Some(_) => self.sheet(spot).holds_answers(),
            None => self.records[spot.record].holds_answers(),
        })
    }

    /// The `released` fields that the viewer writes, whose result is no longer the one stored.
    pub fn released(&self) -> Vec<(FieldKey, Value)> {
        let mut changed = Vec::new();
        for at in &self.study.released {
            let field = self.study.field(*at);
            let Some(rule) = field.compute.filter(|_| self.viewer.write.has(field.class_index)) else { continue };
            for &record in &self.members[at.form] {
                let rows = field.group.map(|group| self.records[record].rows_of(group).map(|(row, _)| Some(row)));
                for row in rows.map_or(vec![None], Iterator::collect) {
                    let spot = Spot { record, row };
                    let value = self.result(rule, spot).map_or(Value::Unanswered, |datum| datum.stored(&field.kind));
                    let same = match self.stored(field, spot).map(|stored| &stored.cell.answer) {
                        Some(Answer::One(stored)) => *stored == value,
                        Some(Answer::Conflict(_)) => false,
                        None => value == Value::Unanswered,
                    };
                    if !same {
                        let key =
                            FieldKey { record: self.key(record), row: self.row_key(spot), field: field.id.clone() };
                        changed.push((key, value));
                    }
                }
            }
        }
        changed
    }

    /// Keeps the fact, and says what it changed and where.
    fn store(&mut self, study: &Study, fact: Fact) -> Option<(Source, Spot)> {
        let (Fact::Cell(FieldKey { record: key, .. }, _)
        | Fact::Repeat(key, _)
        | Fact::Row(key, ..)
        | Fact::Completed(key, _)) = &fact;
        let slot = study.slot(&key.form, &key.visit)?;
        let (form, owner) = (study.slots[slot].form, study.form_at(slot));
        let class = match &fact {
            Fact::Cell(key, _) => owner.field(&key.field)?.class_index,
            _ => owner.class_index,
        };
        if !self.viewer.read.has(class) || owner.repeats() != key.repeat.is_some() {
            return None;
        }
        let record = key.repeat.map_or(slot, |repeat| {
            *self.repeats.entry((slot, repeat)).or_insert_with(|| {
                self.records.push(Record::new(slot, Some(repeat)));
                self.records.len() - 1
            })
        });
        let mut spot = Spot::record(record);
        let source = match fact {
            Fact::Cell(key, cell) => {
                let at = FieldRef { form, field: *owner.field_ids.get(&key.field)? };
                let field = study.field(at);
                let sheet = match (field.group, &key.row) {
                    (None, None) => &mut self.records[record].sheet,
                    (Some(group), Some(row)) if owner.group(&row.group) == Some(group) => {
                        let row = self.records[record].row_or_new(group, row.id);
                        spot.row = Some(row);
                        &mut self.records[record].rows[row].sheet
                    }
                    _ => return None,
                };
                let datum = if let Answer::One(value) = &cell.answer { Datum::of(value, &field.kind) } else { None };
                sheet.put(field.column, Stored { cell, datum });
                Source::Field(at)
            }
            Fact::Row(_, row, presence) => {
                let group = owner.group(&row.group)?;
                self.records[record].place_row(group, row.id, presence);
                Source::Rows { form, group }
            }
            Fact::Repeat(key, presence) => {
                key.repeat?;
                if self.records[record].presence.replace(presence).is_none() {
                    self.members[form].push(record);
                }
                let order = |record: &Record| (record.presence.map(|own| own.position), record.repeat, record.slot);
                self.members[form].sort_by_key(|record| order(&self.records[*record]));
                Source::Repeats { form }
            }
            Fact::Completed(_, at) => {
                self.records[record].completed = Some(at);
                Source::Completion { form }
            }
        };
        Some((source, spot))
    }

    fn forget(&mut self, id: RuleId, reach: Reach, changed: Spot) {
        let rule = &self.study.rules[id.0];
        let record = &mut self.records[changed.record];
        match (rule.home, reach, changed.row) {
            (Home::Subject, ..) | (_, Reach::Everywhere, _) => self.generations[id.0] += 1,
            (Home::Form { group: None, .. }, ..) => record.sheet.forget(rule.memo),
            (_, Reach::Row, Some(row)) => record.rows[row].sheet.forget(rule.memo),
            (Home::Form { group: Some(group), .. }, ..) => {
                record.rows.iter_mut().filter(|row| row.group == group).for_each(|row| row.sheet.forget(rule.memo));
            }
        }
    }

    fn find_record(&self, key: &RecordKey) -> Option<usize> {
        let slot = self.study.slot(&key.form, &key.visit).filter(|slot| self.reads_slot(*slot))?;
        match key.repeat {
            Some(repeat) => {
                self.repeats.get(&(slot, repeat)).copied().filter(|it| self.records[*it].presence.is_some())
            }
            None => Some(slot).filter(|_| !self.study.form_at(slot).repeats()),
        }
    }

    fn find_spot(&self, key: &RecordKey, row: Option<&RowKey>) -> Option<Spot> {
        let record = self.find_record(key)?;
        let Some(row) = row else { return Some(Spot::record(record)) };
        let group = self.form_of(record).group(&row.group)?;
        let is_it = |own: &Row| own.group == group && own.id == row.id && own.presence.is_some();
        Some(Spot { record, row: Some(self.records[record].rows.iter().position(is_it)?) })
    }

    fn find_field(&self, key: &FieldKey) -> Option<(&Field, Spot)> {
        let spot = self.find_spot(&key.record, key.row.as_ref())?;
        let field = self.form_of(spot.record).field(&key.field)?;
        (field.group == spot.row.map(|row| self.records[spot.record].rows[row].group)).then_some((field, spot))
    }

    fn reads_slot(&self, slot: usize) -> bool {
        self.viewer.read.has(self.study.form_at(slot).class_index)
    }

    fn reads_rule(&self, rule: RuleId) -> bool {
        self.viewer.read.covers(self.study.rules[rule.0].classes)
    }

    fn form_of(&self, record: usize) -> &Form {
        self.study.form_at(self.records[record].slot)
    }

    fn visit_of(&self, record: usize) -> usize {
        self.study.slots[self.records[record].slot].visit
    }

    fn key(&self, record: usize) -> RecordKey {
        self.study.record_key(self.records[record].slot, self.records[record].repeat)
    }

    fn row_key(&self, spot: Spot) -> Option<RowKey> {
        let row = &self.records[spot.record].rows[spot.row?];
        Some(RowKey { group: self.form_of(spot.record).sections[row.group].id.clone(), id: row.id })
    }

    fn sheet(&self, spot: Spot) -> &Sheet {
        let record = &self.records[spot.record];
        spot.row.map_or(&record.sheet, |row| &record.rows[row].sheet)
    }

    /// The cell as it is, whether or not branching hides it.
    fn stored(&self, field: &Field, spot: Spot) -> Option<&Stored> {
        self.sheet(spot.within(field.group)).get(field.column)
    }

    fn is_struck(&self, spot: Spot) -> bool {
        let record = &self.records[spot.record];
        let row = spot.row.and_then(|row| record.rows[row].presence);
        [record.presence, row].into_iter().flatten().any(|presence| presence.struck)
    }
}
