//! Takes a file's values one by one, and puts each in its place or says why not.

use std::collections::{BTreeMap, HashMap};

use casebook_study::{Field, FieldKey, Form, MissingReason, RecordKey, Value};

use super::places::{Places, Spot, Target};
use super::{Arrived, Person, Reading, Records};
use crate::migrate::arrange::ARM;
use crate::migrate::words::is_among;
use crate::table::{MarksShown, could_be_thousands};

/// REDCap's standard codes and Casebook's own, and words of a project's labels for others.
const MISSING: [(MissingReason, &str, &[&str]); 5] = [
    (MissingReason::NotDone, "NASK ND not_done", &["not done", "not asked", "not collected", "not performed"]),
    (MissingReason::NotApplicable, "NA not_applicable", &["applicable"]),
    (MissingReason::Refused, "refused", &["refus", "declin"]),
    (MissingReason::Untestable, "untestable", &["untestable"]),
    (MissingReason::Unknown, "UNK ASKU NI NAVU INV MSK NP OTH DER UNC QS TRC NINF PINF unknown", &[""]),
];

pub(super) fn reason_by_code(code: &str) -> Option<MissingReason> {
    MISSING.iter().find(|known| is_among(code, known.1)).map(|known| known.0)
}

pub(super) fn reason_by_label(label: &str) -> Option<MissingReason> {
    MISSING.iter().find(|known| known.2.iter().any(|words| label.to_lowercase().contains(words))).map(|known| known.0)
}

pub(super) enum Content<'a> {
    /// With any unit.
    Text(&'a str, &'a str),
    Missing(MissingReason),
    Removed,
}

pub(super) struct Gatherer<'a> {
    pub reading: Reading<'a>,
    pub places: Places<'a>,
    pub records: Records,
    pub missing: BTreeMap<String, MissingReason>,
    /// A later value takes the place of an earlier one.
    pub is_history: bool,
    /// The marks that each column or item has used for its decimals.
    marks: HashMap<String, MarksShown>,
    people: HashMap<String, usize>,
    current: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(reading: Reading<'a>) -> Self {
        let (places, records, missing) = (Places::of(reading.study), Records::default(), reading.missing.clone());
        Gatherer {
            reading,
            places,
            records,
            missing,
            is_history: false,
            marks: HashMap::new(),
            people: HashMap::new(),
            current: 0,
        }
    }

    /// For each of the file's values, before any is taken.
    pub fn note_mark(&mut self, name: &str, text: &str) {
        if text.contains([',', '.']) {
            self.marks.entry(name.to_owned()).or_default().note(text);
        }
    }

    /// With a point for its decimals. No system writes a mark for thousands, but a spreadsheet may have added one.
    fn pointed(&self, name: &str, field: &Field, text: &str) -> Result<String, String> {
        if !field.takes_decimals() || !could_be_thousands(text) {
            return Ok(text.to_owned());
        }
        let marks = self.marks.get(name).copied().unwrap_or_default().marks(true);
        let is_decimal = if text.contains(',') { marks.comma } else { marks.point };
        match is_decimal || field.decimals() == Some(3) {
            true => Ok(text.replace(',', ".")),
            false => Err(format!(
                "The mark may be for thousands or for decimals. Write {} or {text}0.",
                text.replace([',', '.'], "")
            )),
        }
    }

    /// What follows is this record's. Says whether it is wanted.
    pub fn turn_to(&mut self, key: &str, group: &str, line: u32) -> bool {
        self.records.groups.extend((!group.is_empty()).then(|| group.to_owned()));
        let is_wanted = self.reading.group.is_none_or(|wanted| wanted == group);
        if is_wanted && key.is_empty() {
            self.records.refused.push(Person::default().problem(line, "", "", "It has no record id."));
        } else if is_wanted {
            self.current = *self.people.entry(key.to_owned()).or_insert_with(|| {
                self.records.people.push(Person { key: key.to_owned(), line, ..Person::default() });
                self.records.people.len() - 1
            });
        }
        is_wanted && !key.is_empty()
    }

    fn person(&mut self) -> &mut Person {
        &mut self.records.people[self.current]
    }

    pub fn refuse(&mut self, line: u32, name: &str, found: &str, why: impl Into<String>) {
        let problem = self.person().problem(line, name, found, why);
        self.records.refused.push(problem);
    }

    /// A REDCap event belongs to an arm, and so does a record that has it.
    pub fn enter_event(&mut self, Spot { event, line, .. }: &Spot) {
        let (study, record) = (self.reading.study, self.reading.study.first_record());
        let arm = event.rsplit_once("_arm_").map(|(_, arm)| arm.trim_end_matches(char::is_alphabetic));
        let field = study.form(&record.form).and_then(|form| form.field(ARM));
        if let Some(value) =
            field.zip(arm).and_then(|(field, arm)| study.read_arrived(field, arm, self.reading.site).ok())
        {
            let key = FieldKey { record, row: None, field: ARM.to_owned() };
            self.person().values.entry(key).or_insert(Arrived { line: *line, value });
        }
    }

    /// Notes that the record is there, if it is a repeat.
    pub fn record(&mut self, spot: &Spot, form: &Form) -> Result<RecordKey, String> {
        let (record, position) = self.places.record(spot, form, self.records.is_own)?;
        if let Some(position) = position.filter(|_| !self.person().positions.contains_key(&(record.clone(), None))) {
            let together = if form.repeats() { vec![record.clone()] } else { self.places.companions(&record) };
            self.person().positions.extend(together.into_iter().map(|record| ((record, None), position)));
        }
        Ok(record)
    }

    pub fn complete(&mut self, spot: &Spot, form: &Form) {
        let record = self.record(spot, form);
        self.person().completed.extend(record);
    }

    /// Takes back all that has been said of a subject, or within one of its events, forms or rows.
    pub fn remove(&mut self, spot: &Spot) {
        let forms: Vec<&Form> = match self.places.form(spot.form) {
            Some(form) => vec![form],
            None => self.reading.study.form_names().map(|(form, _)| form).filter(|_| spot.form.is_empty()).collect(),
        };
        let in_order = self.records.is_own;
        let records: Vec<RecordKey> =
            forms.iter().filter_map(|it| Some(self.places.record(spot, it, in_order).ok()?.0)).collect();
        let row = self.places.row(spot, Some("")).ok().flatten().map(|(row, _)| row.id);
        let fields: Vec<&str> =
            forms.iter().flat_map(|form| form.field_names()).filter_map(|(_, _, rows)| rows).collect();
        let group = fields.iter().find(|it| spot.group.to_lowercase().ends_with(**it)).or(fields.first()).copied();
        let is_gone = |record: &RecordKey, own: Option<&casebook_study::RowKey>| {
            let is_the_row = own.is_some_and(|own| Some(own.id) == row && Some(own.group.as_str()) == group);
            spot.event.is_empty() && spot.form.is_empty()
                || records.contains(record) && (spot.group.is_empty() || is_the_row)
        };
        let person = self.person();
        person.values.retain(|key, _| !is_gone(&key.record, key.row.as_ref()));
        person.calculated.retain(|key, _| !is_gone(&key.record, key.row.as_ref()));
        person.positions.retain(|(record, row), _| !is_gone(record, row.as_ref()));
        person.completed.retain(|record| !is_gone(record, None));
    }

    pub fn take(&mut self, spot: &Spot, name: &str, content: Content) {
        let found = if let Content::Text(text, _) = content { text } else { "" };
        let status = name.strip_suffix("_complete").and_then(|form| self.places.form(form));
        match (self.places.target(spot, name), status) {
            (Some(target), _) => {
                self.put((spot, name), target, content).unwrap_or_else(|why| self.refuse(spot.line, name, found, why))
            }
            (None, Some(form)) if is_among(found, "2 2.0 Complete") => self.complete(spot, form),
            (None, Some(_)) => {}
            (None, None) if name.ends_with("_complete") => {
                self.records.notes.insert(format!("{name} is not imported: the study has no such form or field."));
            }
            (None, None) => _ = self.records.unknown.insert(name.to_owned()),
        }
    }

    fn put(&mut self, (spot, name): (&Spot, &str), target: Target, content: Content) -> Result<(), String> {
        let Target { form, field, rows, code, rival } = target;
        let is_own = self.records.is_own;
        // REDCap has 0 for a box of a form that no one has opened, so that tells nothing.
        let is_unticked =
            code.is_some() && matches!(content, Content::Text(text, _) if is_among(text, "0 0.0 false Unchecked"));
        if is_unticked && !is_own && !self.is_history || is_own && field.is_worked_out() {
            return Ok(());
        }
        if let Some((code, rival)) = code.zip(rival) {
            return Err(format!(
                "The boxes {code} and {rival} have this one name, so it could be either. Tick it in the form."
            ));
        }
        let key = match self
            .reading
            .study
            .record_number()
            .filter(|key| key.record.form == form.id && key.field == field.id)
        {
            Some(key) => key.clone(),
            None => {
                let (row, record) = (self.places.row(spot, rows)?, self.record(spot, form)?);
                self.person()
                    .positions
                    .extend(row.clone().map(|(row, position)| ((record.clone(), Some(row)), position)));
                FieldKey { record, row: row.map(|(row, _)| row), field: field.id.clone() }
            }
        };
        let earlier = self.person().values.get(&key).map(|it| it.value.clone());
        let others: Vec<String> =
            earlier.iter().flat_map(Value::codes).filter(|other| Some(other.as_str()) != code).cloned().collect();
        let value = match (content, code) {
            (Content::Removed, Some(_)) if !others.is_empty() => field.ticked_in_order(&others),
            _ if is_unticked && !is_own && !matches!(earlier, Some(Value::Choices { .. })) => return Ok(()),
            (Content::Removed, _) => {
                self.person().values.remove(&key);
                return Ok(());
            }
            (Content::Missing(reason), _) => Value::Missing { reason },
            (Content::Text(text, _), _) if field.is_worked_out() => {
                self.person().calculated.insert(key, (spot.line, text.to_owned()));
                return Ok(());
            }
            (Content::Text(text, _), _) if let Some(reason) = self.missing.get(text) => {
                Value::Missing { reason: *reason }
            }
            (Content::Text(text, _), Some(code)) if is_unticked || is_among(text, "1 1.0 true Checked") => {
                field.ticked_in_order(&[others, Vec::from_iter((!is_unticked).then(|| code.to_owned()))].concat())
            }
            (Content::Text(..), Some(_)) => return Err("A box is ticked with 1, and left with 0.".to_owned()),
            (Content::Text(text, unit), None) => {
                let figure = self.pointed(name, field, text)?;
                let typed = if field.takes_unit() { format!("{figure} {unit}") } else { figure };
                let read = self.reading.study.read_arrived(field, typed.trim_end(), self.reading.site);
                read.or_else(|error| {
                    reason_by_code(text).map(|reason| Value::Missing { reason }).ok_or(error.to_string())
                })?
            }
        };
        if code.is_none() && !self.is_history && earlier.is_some_and(|earlier| !earlier.agrees_with(&value)) {
            return Err("The file has given another value for this already.".to_owned());
        }
        self.person().values.insert(key, Arrived { line: spot.line, value });
        Ok(())
    }
}
