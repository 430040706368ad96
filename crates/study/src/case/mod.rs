//! One subject as one viewer sees it: the facts that they may read, and all that follows from those.

mod agenda;
mod aggregate;
mod allocation;
mod charts;
mod conflicts;
mod domains;
mod earlier;
mod evaluate;
mod facts;
mod findings;
mod grid;
mod horizon;
mod input;
mod inventory;
mod kept;
mod likeness;
mod panel;
mod paste;
mod phrase;
mod profile;
mod series;
mod sheet;
mod state;
mod summary;
mod sweep;
mod tabulate;
mod timeliness;
mod visits;
mod watch;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use self::allocation::{Candidate, Prerequisite};
pub use self::conflicts::Disputed;
pub(crate) use self::findings::BUILT_IN_CHECKS;
use self::kept::Kept;
pub use self::likeness::{Likeness, bare};
pub use self::profile::{Attendance, Event, Observed, Profile};
use self::series::Recorded;
pub use self::series::{Point, Standing};
use self::sheet::{Record, Row, Sheet, Spot, Stored};
use self::watch::Noted;
pub use self::watch::Taking;
use crate::model::{Field, Form, RuleId};
use crate::{Answer, Dating, FieldKey, FindingKey, Presence, RecordKey, RepeatId, RowKey, Study, Time, Value, Viewer};

pub struct Case {
    study: Arc<Study>,
    viewer: Viewer,
    dating: Dating,
    /// The same subject under each other version of the study that some of its answers were given under.
    earlier: Vec<Case>,
    /// First one for each cell of the schedule, at that cell's index, and then the repeats.
    records: Vec<Record>,
    repeats: HashMap<(usize, RepeatId), usize>,
    /// The records of each form, in order, struck ones included.
    members: Vec<Vec<usize>>,
    /// Holds the results of the rules that belong to no form.
    subject: Sheet,
    /// For each rule, a count that goes up to make all its results stale at once.
    generations: Vec<u64>,
    evaluations: Cell<u64>,
    /// The earliest time still to come that has been compared with the present.
    horizon: Cell<Option<Time>>,
    kept: RefCell<Option<Kept>>,
    struck: bool,
    /// The reason for each visit and class that is marked as missed.
    missed: BTreeMap<(usize, usize), String>,
    noted: BTreeMap<FindingKey, Noted>,
    series: Vec<Recorded>,
    /// The code of the subject's site.
    site: Option<Arc<str>>,
}

impl Case {
    pub fn new(study: Arc<Study>, viewer: Viewer, dating: impl Into<Dating>) -> Case {
        let members =
            study.forms.iter().map(|form| form.all_slots().filter(|slot| !study.slot_repeats(*slot)).collect());
        Case {
            records: (0..study.slots.len()).map(|slot| Record::new(slot, None)).collect(),
            repeats: HashMap::new(),
            members: members.collect(),
            subject: Sheet::default(),
            generations: vec![0; study.rules.len()],
            evaluations: Cell::new(0),
            horizon: Cell::new(None),
            kept: RefCell::default(),
            struck: false,
            missed: BTreeMap::new(),
            noted: BTreeMap::new(),
            series: study.series.iter().map(|_| Recorded::default()).collect(),
            site: None,
            study,
            viewer,
            dating: dating.into(),
            earlier: Vec::new(),
        }
    }

    pub fn at_site(self, code: &str) -> Case {
        Case { site: Some(code.into()), ..self }
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    pub fn dating(&self) -> Dating {
        self.dating
    }

    /// Once the facts are in: counts coded days from the study's day 1, if the subject has reached it.
    pub fn find_day_one(&mut self) {
        if let (Some(first), Dating::Coded { day_one, .. }) = (self.first_day(), &mut self.dating) {
            *day_one = first;
            self.kept.take();
        }
        self.earlier.iter_mut().for_each(|case| case.dating = self.dating);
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

    /// The subject was struck out, as made in error.
    pub fn is_struck_out(&self) -> bool {
        self.struck
    }

    pub fn is_form_struck(&self, key: &RecordKey) -> bool {
        self.find_record(key).is_some_and(|record| self.is_struck(Spot::record(record)))
    }

    /// Every field of the record that holds an answer, even one that branching hides, and then the rows that stand.
    pub fn contents(&self, key: &RecordKey) -> (Vec<FieldKey>, Vec<RowKey>) {
        let Some(record) = self.find_record(key) else { return Default::default() };
        let own = &self.records[record];
        let rows = own.rows.iter().enumerate().filter(|(_, row)| row.presence.is_some_and(|it| !it.struck));
        let rows: Vec<Spot> = rows.map(|(row, _)| Spot { record, row: Some(row) }).collect();
        let mut answers = Vec::new();
        for spot in [Spot::record(record)].iter().chain(&rows) {
            let group = self.group_of(*spot);
            let fields = self.form_of(record).fields.iter().filter(|it| it.is_typed() && it.group == group);
            let held =
                fields.filter(|it| self.stored(it, *spot).is_some_and(|it| it.value() != Some(&Value::Unanswered)));
            answers.extend(held.map(|field| self.field_key(field, *spot)));
        }
        (answers, rows.into_iter().filter_map(|spot| self.row_key(spot)).collect())
    }

    /// The rows of one of the record's groups, each with whether it is struck out.
    pub fn rows(&self, key: &RecordKey, group: &str) -> Vec<(RowKey, bool)> {
        let found = self.find_record(key).and_then(|record| Some((record, self.form_of(record).group(group)?)));
        let rows = found.into_iter().flat_map(|(record, group)| {
            self.records[record].rows_of(group).map(move |(row, presence)| (Spot { record, row: Some(row) }, presence))
        });
        rows.filter_map(|(spot, presence)| Some((self.row_key(spot)?, presence.struck))).collect()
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
                        Some(Answer::Conflict(_) | Answer::Elsewhere) => false,
                        None => value == Value::Unanswered,
                    };
                    if !same {
                        changed.push((self.field_key(field, spot), value));
                    }
                }
            }
        }
        changed
    }

    fn find_record(&self, key: &RecordKey) -> Option<usize> {
        let slot = self.study.slot(&key.form, &key.visit).filter(|slot| self.reads_slot(*slot))?;
        match key.repeat {
            Some(repeat) => {
                self.repeats.get(&(slot, repeat)).copied().filter(|it| self.records[*it].presence.is_some())
            }
            None => Some(slot).filter(|_| !self.study.slot_repeats(slot)),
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
        (field.group == self.group_of(spot)).then_some((field, spot))
    }

    fn readable_forms(&self) -> impl Iterator<Item = (usize, &Form)> {
        self.study.forms.iter().enumerate().filter(|(form, _)| self.reads_form(*form))
    }

    fn reads_form(&self, form: usize) -> bool {
        self.viewer.read.has(self.study.forms[form].class_index)
    }

    fn reads_slot(&self, slot: usize) -> bool {
        self.reads_form(self.study.slots[slot].form)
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

    fn group_of(&self, spot: Spot) -> Option<usize> {
        spot.row.map(|row| self.records[spot.record].rows[row].group)
    }

    fn key(&self, record: usize) -> RecordKey {
        self.study.record_key(self.records[record].slot, self.records[record].repeat)
    }

    fn row_key(&self, spot: Spot) -> Option<RowKey> {
        let row = &self.records[spot.record].rows[spot.row?];
        Some(RowKey { group: self.form_of(spot.record).sections[row.group].id.clone(), id: row.id })
    }

    fn field_key(&self, field: &Field, spot: Spot) -> FieldKey {
        FieldKey { record: self.key(spot.record), row: self.row_key(spot.within(field.group)), field: field.id.clone() }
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
        record.struck || [record.presence, row].into_iter().flatten().any(|presence| presence.struck)
    }
}
