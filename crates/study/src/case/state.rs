//! A form as it stands: each value in words, its findings, and what keeps the form from being completed.

use std::collections::BTreeMap;

use super::Case;
use super::kept::Kept;
use super::sheet::{Spot, Stored};
use crate::dictionary::Dictionary;
use crate::expr::Expr;
use crate::model::{Field, Kind, RuleId, Section};
use crate::view::{Blocker, FieldState, Finding, FormState, Level, RecordLink, RecordStatus, RowState};
use crate::words::{self, Unit};
use crate::{Answer, RecordKey, Time, Value};

const NO_LONGER_ASKED: &str = "This is no longer asked.";

#[derive(Default)]
struct Tally {
    blockers: Vec<Blocker>,
    required: u32,
    answered: u32,
}

impl Case {
    /// Nothing if there is no such cell or repeat, or the viewer may not read it.
    pub fn form_state(&self, key: &RecordKey, dictionary: &Dictionary, now: Time) -> Option<FormState> {
        let record = self.find_record(key)?;
        let (mut kept, mut rows, mut tally) = (self.take_kept(record), BTreeMap::new(), Tally::default());
        for (index, section) in self.form_of(record).sections.iter().enumerate() {
            let is_shown = self.is_section_shown(record, index);
            if section.rows.is_none() {
                self.bring_up_to_date(&mut kept, (section, is_shown), dictionary, &mut tally);
            }
            if section.rows.is_none() || !is_shown {
                continue;
            }
            let numbered = self.records[record].rows_of(index).zip(1..).map(|((row, presence), number)| {
                let (spot, mut fields) = (Spot { record, row: Some(row) }, BTreeMap::new());
                self.review(section, spot, &mut tally, |field, findings| {
                    fields.insert(field.id.clone(), self.field_state(field, spot, findings, dictionary));
                });
                RowState { id: self.records[record].rows[row].id, number, struck: presence.struck, fields }
            });
            let mut numbered: Vec<RowState> = numbered.collect();
            if self.hourly_screen(record).is_some_and(|screen| screen.group == index) {
                self.add_blank_hours(record, section, &mut numbered);
            }
            rows.insert(section.id.clone(), numbered);
        }
        let fields = kept.fields();
        self.kept.replace(Some(kept));
        Some(FormState {
            record: key.clone(),
            title: self.title(record),
            visit: self.study.visits[self.visit_of(record)].title.clone(),
            status: self.status(record, || !tally.blockers.is_empty()),
            expected: self.is_expected(self.records[record].slot),
            completed: self.records[record].completed.map(|at| self.dating.time(self.dating.local(at))),
            earlier_version: self.completed_in(record).map(|(case, _)| case.study.version.clone()),
            fields,
            rows,
            blockers: tally.blockers,
            required: tally.required,
            required_answered: tally.answered,
            panel: self.panel(record, self.dating.local(now)),
            prompted_by: self.prompted_by(key),
        })
    }

    /// For a section outside rows.
    fn bring_up_to_date(
        &self,
        kept: &mut Kept,
        (section, is_shown): (&Section, bool),
        dictionary: &Dictionary,
        tally: &mut Tally,
    ) {
        let spot = Spot::record(kept.record);
        let struck = self.is_struck(spot);
        for field in self.form_of(spot.record).fields_of(section) {
            if !(is_shown && field.is_laid_out() && self.is_shown(field, spot)) {
                kept.hide(field);
                continue;
            }
            let holds = kept.holds(field);
            let findings = if struck || holds { Vec::new() } else { self.judge(field, spot) };
            if !struck {
                self.count(field, section, spot, &findings, tally);
            }
            if !holds {
                let lasts = findings.is_empty() && self.stands_alone(field);
                kept.put(field, self.field_state(field, spot, findings, dictionary), lasts);
            }
        }
    }

    /// Every hour of the day is a row, numbered by its place, whether or not anything is stored in it.
    fn add_blank_hours(&self, record: usize, section: &Section, rows: &mut Vec<RowState>) {
        let columns = || self.form_of(record).fields_of(section).iter().filter(|field| field.is_laid_out());
        for hour in self.hours(record) {
            match rows.iter_mut().find(|row| row.id == hour.id) {
                Some(row) => row.number = hour.position,
                None => rows.push(RowState {
                    id: hour.id,
                    number: hour.position,
                    struck: false,
                    fields: columns().map(|field| (field.id.clone(), blank())).collect(),
                }),
            }
        }
        rows.sort_by_key(|row| row.number);
    }

    pub(super) fn link(&self, record: usize) -> RecordLink {
        RecordLink {
            record: self.key(record),
            title: self.title(record),
            visit: self.study.visits[self.visit_of(record)].title.clone(),
            status: self.status(record, || self.is_blocked(record)),
        }
    }

    /// "Treatment 2, Day 1".
    pub(super) fn place(&self, record: usize) -> String {
        match self.visit_of(record) {
            visit if visit == self.study.log_visit() => self.title(record),
            visit => format!("{}, {}", self.title(record), self.study.visits[visit].title),
        }
    }

    /// A field's value as rules see it, in words, or no text.
    pub(super) fn field_text(&self, field: &Field, spot: Spot, unit: Unit) -> String {
        let quantity = field.kind.quantity();
        let text = self
            .value(field, spot)
            .map(|it| words::result(&it, &field.kind.result(), quantity, self.dating, unit, field.tongue));
        text.unwrap_or_default()
    }

    /// A rule's result in words, or no text. A rule that only names a field is shown with that field's unit.
    pub(super) fn rule_text(&self, id: RuleId, spot: Spot) -> String {
        let rule = &self.study.rules[id.0];
        let quantity =
            if let Expr::Field(named) = rule.expr { self.study.field(named.field).kind.quantity() } else { None };
        let tongue = crate::translation::Tongue::of(self.study.language());
        let text = self
            .result(id, spot)
            .map(|it| words::result(&it, &rule.result, quantity, self.dating, Unit::Always, tongue));
        text.unwrap_or_default()
    }

    pub(super) fn title(&self, record: usize) -> String {
        let form = self.form_of(record);
        let Some(repeat) = &form.repeat else { return form.title.clone() };
        let noun = words::capitalised(&repeat.noun);
        let name = match self.position(Spot::record(record)) {
            Some(number) => format!("{noun} {number}"),
            None => format!("{noun} (struck out)"),
        };
        match repeat.caption.map(|rule| self.rule_text(rule, Spot::record(record))) {
            Some(caption) if !caption.is_empty() => format!("{name}: {caption}"),
            _ => name,
        }
    }

    fn status(&self, record: usize, is_blocked: impl FnOnce() -> bool) -> RecordStatus {
        match self.records[record].completed {
            _ if self.is_struck(Spot::record(record)) => RecordStatus::Struck,
            Some(_) if is_blocked() => RecordStatus::NeedsAttention,
            Some(_) => RecordStatus::Complete,
            None if self.records[record].holds_answers() => RecordStatus::InProgress,
            None => RecordStatus::Empty,
        }
    }

    fn is_blocked(&self, record: usize) -> bool {
        let mut tally = Tally::default();
        for (index, section) in self.shown_sections(record) {
            let whole = section.rows.is_none().then_some(Spot::record(record));
            for spot in whole.into_iter().chain(self.live_rows(record, index)) {
                self.review(section, spot, &mut tally, |_, _| {});
            }
        }
        !tally.blockers.is_empty()
    }

    fn shown_sections(&self, record: usize) -> impl Iterator<Item = (usize, &Section)> {
        let sections = self.form_of(record).sections.iter().enumerate();
        sections.filter(move |(index, _)| self.is_section_shown(record, *index))
    }

    /// Judges each field of the section that is on the form, and hands it on with its findings.
    fn review(&self, section: &Section, spot: Spot, tally: &mut Tally, mut each: impl FnMut(&Field, Vec<Finding>)) {
        let struck = self.is_struck(spot);
        for field in self.form_of(spot.record).fields_of(section) {
            if !field.is_laid_out() || !self.is_shown(field, spot) {
                continue;
            }
            let findings = if struck { Vec::new() } else { self.judge(field, spot) };
            if !struck {
                self.count(field, section, spot, &findings, tally);
            }
            each(field, findings);
        }
    }

    pub(super) fn is_required(&self, field: &Field, spot: Spot) -> bool {
        if self.records[spot.record].completed_under.is_some() {
            return field.required
                && self.as_completed(field, spot).is_some_and(|(case, own, at)| case.is_required(own, at));
        }
        let section = &self.form_of(spot.record).sections[field.section];
        let mut waivers = section.optional_when.into_iter().chain(field.optional_when);
        field.required && !waivers.any(|rule| self.holds(rule, spot))
    }

    fn count(&self, field: &Field, section: &Section, spot: Spot, findings: &[Finding], tally: &mut Tally) {
        let stored = self.stored(field, spot).filter(|_| field.is_typed());
        let answered = stored.is_some_and(Stored::is_answered);
        let required = self.is_required(field, spot);
        tally.required += u32::from(required);
        tally.answered += u32::from(required && answered);
        let mut block = |cause: &str| {
            let label = field.label.trim_end_matches('?');
            let message = match self.row_name(section, spot) {
                Some(row) => format!("{row}, {label}: {cause}"),
                None => [label, ": ", cause].concat(),
            };
            tally.blockers.push(Blocker { row: self.row_key(spot), field: field.id.clone(), message });
        };
        if stored.is_some_and(Stored::is_conflict) {
            block("Different values were entered. Enter the right one.");
        } else if required && !answered {
            block("Not answered.");
        }
        for finding in findings {
            match finding.level {
                Level::Hard => block(&finding.message),
                Level::Soft if finding.confirmed.is_none() => {
                    block(&format!("{} Correct or confirm it.", finding.message))
                }
                Level::Soft | Level::Note | Level::Deviation | Level::Prompt | Level::Query => {}
            }
        }
    }

    /// A field outside rows in words, even if it is not drawn.
    pub fn result_text(&self, record: &RecordKey, field: &str) -> Option<String> {
        self.shown_result(&crate::FieldKey { record: record.clone(), row: None, field: field.to_owned() })
    }

    pub(super) fn row_name(&self, section: &Section, spot: Spot) -> Option<String> {
        let (record, row) = (&self.records[spot.record], spot.row?);
        if let Some(hour) = self.hours(spot.record).into_iter().find(|hour| hour.id == record.rows[row].id) {
            return Some(self.hour_label(hour));
        }
        let number = record.rows_of(record.rows[row].group).position(|(other, _)| other == row)? + 1;
        Some(format!("{} {number}", words::capitalised(section.rows.as_ref()?)))
    }

    fn field_state(&self, field: &Field, spot: Spot, findings: Vec<Finding>, dictionary: &Dictionary) -> FieldState {
        let grades = self.graded_term(field, spot).map(|term| self.study.grade_scale(term, dictionary));
        let mut state = FieldState { findings, grades, ..blank() };
        match self.stored(field, spot).map(|stored| (stored, &stored.cell.answer)) {
            _ if !field.is_typed() => {
                state.text = self.field_text(field, spot, Unit::UnlessOwn);
                let (case, field, spot) = self.as_completed(field, spot).unwrap_or((self, field, spot));
                state.working = case.working(field, spot);
            }
            None | Some((_, Answer::One(Value::Unanswered))) => {}
            Some((_, Answer::Elsewhere)) => {
                state.note = Some("Answered. This computer does not hold the answer.".to_owned());
            }
            Some((_, Answer::Conflict(values))) => {
                state.conflict = true;
                let texts: Vec<String> =
                    values.iter().map(|value| format!("“{}”", field.text(value, self.dating))).collect();
                state.note = Some(format!("In conflict: {}", words::alternatives(&texts)));
            }
            Some((stored, Answer::One(value))) => {
                state.text = words::value(field, value, self.dating, Unit::UnlessOwn);
                state.note = match stored.is_answered() {
                    true => converted(&field.kind, value).or_else(|| retired(field, value)),
                    false => Some("This answer no longer fits the question, and counts as blank.".to_owned()),
                };
                state.value = value.clone();
            }
        }
        state
    }
}

fn blank() -> FieldState {
    let (findings, working) = (Vec::new(), Vec::new());
    FieldState {
        value: Value::Unanswered,
        text: String::new(),
        note: None,
        conflict: false,
        findings,
        working,
        grades: None,
    }
}

/// An answer that could no longer be given is not among the choices, so it is named beside them.
fn retired(field: &Field, value: &Value) -> Option<String> {
    let (Kind::Choice(list) | Kind::Choices(list)) = &field.kind else {
        return field.retired.then(|| NO_LONGER_ASKED.to_owned());
    };
    let gone = value.codes().iter().filter_map(|code| list.get(code)).filter(|code| code.retired);
    match gone.map(|code| format!("“{}”", code.label)).collect::<Vec<_>>().join(" and ") {
        labels if labels.is_empty() => field.retired.then(|| NO_LONGER_ASKED.to_owned()),
        labels => Some(format!("Answered {labels}, which is no longer offered.")),
    }
}

/// `= 37.0 °C`, for a number that was typed in another unit.
fn converted(kind: &Kind, value: &Value) -> Option<String> {
    let (Kind::Number(quantity), Value::Number { unit: Some(unit), standard, .. }) = (kind, value) else { return None };
    let own = quantity.unit.as_ref().filter(|own| *own != unit)?;
    Some(format!("= {} {own}", words::rounded(*standard, quantity.decimals.or(Some(1)))))
}
