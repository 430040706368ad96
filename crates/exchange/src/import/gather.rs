//! Takes a file's rows in turn, and sorts their cells into each patient's readings and values.

use std::collections::HashMap;

use casebook_study::block::{Amount, Reading};
use casebook_study::view::FieldKind;
use casebook_study::{FieldTarget, ImportTarget, PartialDate, Series, Time, Value};

use super::cells::{Cells, Refused, bad};
use super::layout::Layout;
use super::measures::{Found, Measures};
use super::patient::{BadRows, Given, Mentions, Patient, Track};
use super::{ImportError, Setting, guess, limits};
use crate::table::{self, Row, is_missing};

pub(super) const REPEATED_HOUR: &str =
    "the clocks went back that night, so this time came twice. Add its offset, as in 01:30 -05:00";

pub(super) struct Gatherer<'a> {
    setting: &'a Setting<'a>,
    layout: &'a Layout,
    pub measures: Measures<'a>,
    pub cells: Cells,
    pub patients: Vec<Patient>,
    pub bad: BadRows,
    /// There was a reading, and no column of times.
    pub lacks_times: bool,
    pub mentions: Mentions,
    places: HashMap<String, usize>,
    last_patient: usize,
    /// The last time that was read, and its text. A long file repeats it.
    time: (String, Result<[i64; 2], Refused>),
    readings: usize,
    values: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(setting: &'a Setting<'a>, layout: &'a Layout, measures: Measures<'a>, cells: Cells) -> Self {
        Gatherer {
            setting,
            layout,
            measures,
            cells,
            patients: Vec::new(),
            bad: BadRows::default(),
            lacks_times: false,
            mentions: Mentions::default(),
            places: HashMap::new(),
            last_patient: 0,
            time: (String::new(), bad("the row has no time")),
            readings: 0,
            values: 0,
        }
    }

    pub fn take(&mut self, row: &Row) -> Result<(), ImportError> {
        let (number, name) = (row.number as u32, self.layout.patient.map_or("", |column| row.cell(column)));
        let patient = self.patient(name, number)?;
        let taken_before = self.readings + self.values;
        for source in &self.layout.sources {
            let (label, unit, cell) = source.of(row);
            if cell.is_empty() {
                continue;
            }
            let place = self.measures.place(label, unit)?;
            let found = &mut self.measures.found[place];
            if found.cells == 0 {
                found.example = cell.chars().take(60).collect();
            }
            found.cells += 1;
            let Some(target) = found.target else {
                self.layout.patient.is_none().then(|| self.mentions.note(cell));
                continue;
            };
            let Some(patient) = patient else {
                let reason = match is_rounded(name) {
                    true => "A spreadsheet has rounded the record number. Export it again as text",
                    false => "The row does not say whose it is",
                };
                self.bad.add(number, None, reason.to_owned(), "");
                break;
            };
            let own = &self.setting.targets[target];
            let taken = match (own.series, &own.field) {
                _ if let Some(why) = self.layout.doubt.and_then(|column| row.cells.get(column)) => bad(why),
                (Some(series), _) => self.reading(row, patient, (place, target, series), cell),
                (_, Some(field)) => {
                    field_value(&mut self.cells, found, (own, field), self.setting, cell).map(|value| {
                        self.values += usize::from(value.is_some());
                        self.patients[patient].values.extend(value.map(|value| Given { row: number, target, value }));
                    })
                }
                _ => Ok(()),
            };
            if let Err(Refused::Bad(why)) = taken {
                let is_time = self.time.1.as_ref().is_err_and(|it| matches!(it, Refused::Bad(own) if *own == why))
                    && own.series.is_some();
                let (label, cell) = if is_time { ("Time", self.time.0.as_str()) } else { (label, cell) };
                self.bad.add(number, Some(patient), format!("{label}: {}", why.trim_end_matches('.')), cell);
            }
        }
        if self.layout.patient.is_none() && self.readings + self.values == taken_before {
            row.cells.iter().for_each(|cell| self.mentions.note(cell));
        }
        limits::READINGS.check(self.readings + self.bad.len())?;
        Ok(limits::VALUES.check(self.values)?)
    }

    /// Nothing for a row whose cell for the patient names no one.
    fn patient(&mut self, name: &str, row: u32) -> Result<Option<usize>, ImportError> {
        if self.patients.get(self.last_patient).is_none_or(|last| last.name != name) {
            self.last_patient = match self.places.get(name) {
                Some(place) => *place,
                None if self.layout.patient.is_some() && (is_missing(name) || is_rounded(name)) => return Ok(None),
                None => {
                    limits::PATIENTS.check(self.patients.len() + 1)?;
                    self.places.insert(name.to_owned(), self.patients.len());
                    self.patients.push(Patient { name: name.to_owned(), first_row: row, ..Patient::default() });
                    self.patients.len() - 1
                }
            };
        }
        self.patients[self.last_patient].rows += 1;
        Ok(Some(self.last_patient))
    }

    fn reading(
        &mut self,
        row: &Row,
        patient: usize,
        (place, target, series): (usize, usize, &Series),
        cell: &str,
    ) -> Result<(), Refused> {
        let (amount, suffix) = match self.cells.plain_amount(cell) {
            Some(amount) => (amount, String::new()),
            None => match self.cells.number(cell)? {
                Some((number, _, suffix)) => (Amount((number * Amount::ONE as f64).round() as i64), suffix),
                None => return Ok(()),
            },
        };
        // Both are looked at, so that the questions about both are asked at once.
        let own = &self.setting.targets[target];
        let found = &mut self.measures.found[place];
        let scale = if suffix.is_empty() { found.scale(own, amount.float()) } else { 1 };
        let (amount, unit, times) = (Amount(amount.0.saturating_mul(scale)), unit(found, own, &suffix), self.time(row));
        let (unit, [at, later]) = (unit?, times?);
        if !series.standard(amount, unit.map(|it| own.units[it])).is_some_and(|it| series.is_possible(it)) {
            return bad(format!("this is outside what is possible, {}", series.possible_range()));
        }
        let tracks = &mut self.patients[patient].tracks;
        let track = tracks.iter().position(|it| it.target == target && it.unit == unit).unwrap_or_else(|| {
            tracks.push(Track { target, unit, readings: Vec::new(), repeated: Vec::new() });
            tracks.len() - 1
        });
        let reading = Reading { at, amount, row: row.number as u32 };
        if at == later {
            tracks[track].readings.push(reading)
        } else {
            tracks[track].repeated.push((reading, later))
        }
        self.readings += 1;
        Ok(())
    }

    fn time(&mut self, row: &Row) -> Result<[i64; 2], Refused> {
        let Some(text) = self.layout.time(row) else {
            self.lacks_times = true;
            return Err(Refused::Asked);
        };
        if self.time.0 != text {
            let instants = self.cells.written(&text).and_then(|written| self.cells.instants(written, &text));
            (*text).clone_into(&mut self.time.0);
            self.time.1 = instants.map(|both| both.map(|at| at.timestamp()));
        }
        self.time.1.clone()
    }
}

/// `1.23457E+11`, which many patients may share.
fn is_rounded(name: &str) -> bool {
    name.to_ascii_lowercase().contains("e+") && name.replace(',', ".").parse::<f64>().is_ok()
}

/// Which of the target's units a value is in. Nothing for a target that has none.
fn unit(found: &mut Found, target: &ImportTarget, suffix: &str) -> Result<Option<usize>, Refused> {
    match (suffix.is_empty(), found.unit) {
        (true, None) if !target.units.is_empty() => {
            found.lacks_unit = true;
            Err(Refused::Asked)
        }
        (true, unit) => Ok(unit),
        _ => match guess::unit(target, suffix) {
            None if target.units.is_empty() => bad("this is not a number"),
            None => bad(format!("this is not a number in {}", target.units.join(" or "))),
            unit => Ok(unit),
        },
    }
}

fn field_value(
    cells: &mut Cells,
    found: &mut Found,
    (target, field): (&ImportTarget, &FieldTarget),
    setting: &Setting,
    cell: &str,
) -> Result<Option<Value>, Refused> {
    let read = |text: &str| field.read(text).map(Some).map_err(|error| Refused::Bad(error.to_string()));
    match field.kind {
        // A surname can be spelt like a program's word for nothing.
        FieldKind::Text | FieldKind::LongText if field.is_private() && cell.contains(char::is_alphabetic) => read(cell),
        FieldKind::Choice | FieldKind::Choices | FieldKind::YesNo => match found.measure.words.get(cell) {
            Some(code) if code.is_empty() => Ok(None),
            Some(code) => read(code),
            None => read(cell).or_else(|refused| match (table::code(cell).as_deref(), field.kind) {
                (None, _) => Ok(None),
                (Some("1"), FieldKind::YesNo) => read("yes"),
                (Some("0"), FieldKind::YesNo) => read("no"),
                (Some(code), _) => read(code).map_err(|_| {
                    found.note_word(cell);
                    refused
                }),
            }),
        },
        _ if is_missing(cell) => Ok(None),
        FieldKind::Text | FieldKind::LongText => read(cell),
        _ if let Ok(Some(missing @ Value::Missing { .. })) = read(cell) => Ok(Some(missing)),
        FieldKind::Number => {
            let Some((number, figure, suffix)) = cells.number(cell)? else { return Ok(None) };
            let unit = unit(found, target, &suffix)?.map_or("", |unit| target.units[unit]);
            // A program's float has more digits than were ever measured.
            let scale = if suffix.is_empty() { found.scale(target, number) } else { 1 };
            let (number, is_float) = (number * scale as f64, scale > 1 || figure.len() > 12 || figure.contains('e'));
            read(&if is_float { format!("{}{unit}", (number * 1e6).round() / 1e6) } else { format!("{figure}{unit}") })
        }
        _ => moment(cells, field, setting, cell).map(Some),
    }
}

fn moment(cells: &mut Cells, field: &FieldTarget, setting: &Setting, cell: &str) -> Result<Value, Refused> {
    let written = cells.written(cell)?;
    let at_site = |at: Time| at.with_timezone(&setting.zone).fixed_offset();
    match (field.kind, written.date, written.clock) {
        _ if written.lacks_century && field.is_private() => bad("write the year in four digits"),
        (FieldKind::Time, _, Some(_)) => match cells.instants(written, cell)? {
            [at, later] if at == later => Ok(Value::Time { at: at_site(at) }),
            _ => bad(REPEATED_HOUR),
        },
        // An instant may fall on another day at the site. A birth date is the day that is written.
        (FieldKind::Date, _, Some(_)) if written.offset.is_some() && !field.is_private() => {
            Ok(Value::Date { date: PartialDate::Day(at_site(cells.instants(written, cell)?[0]).date_naive()) })
        }
        (FieldKind::Date, date @ PartialDate::Day(_), _) => Ok(Value::Date { date }),
        (_, date, _) if field.takes_partial() => Ok(Value::Date { date }),
        (FieldKind::Time, ..) => bad("this has no time of day"),
        _ => bad("this is not a whole date"),
    }
}
