//! Finds the visits, forms and fields that another system's records name, and reads their values.

use chrono_tz::Tz;
use rust_decimal::Decimal;

use super::{CodeList, Field, Form, Kind, Study};
use crate::dictionary::Dictionary;
use crate::typed::{self, Calendar, unreadable};
use crate::{InputError, PartialDate, RecordKey, Time, Value};

/// What a value needs of the site.
#[derive(Clone, Copy)]
pub struct Receiving<'a> {
    pub zone: Tz,
    pub now: Time,
    pub dictionary: &'a Dictionary,
}

/// The code that stands for another system's, which may hold any character.
pub fn portable_code(theirs: &str) -> String {
    let portable = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || "_.-".contains(c) => c.to_string(),
        ' ' => "_".to_owned(),
        _ => format!("-{:x}-", u32::from(c)),
    };
    theirs.trim().chars().map(portable).collect()
}

impl Study {
    /// Each cell of the schedule, form by form, with whether its records are added one by one.
    pub fn cells(&self) -> impl Iterator<Item = (RecordKey, bool)> {
        (0..self.slots.len()).map(|slot| (self.record_key(slot, None), self.slot_repeats(slot)))
    }

    /// Each visit's id, and what files call it.
    pub fn visit_names(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.visits.iter().map(|visit| (visit.id.as_str(), visit.imported_as.as_slice()))
    }

    /// Each form, and what files call it.
    pub fn form_names(&self) -> impl Iterator<Item = (&Form, &[String])> {
        self.forms.iter().map(|form| (form, form.imported_as.as_slice()))
    }

    /// Whatever branching says, and retired choices too: the answer was given elsewhere, under that system's rules.
    pub fn read_arrived(&self, field: &Field, text: &str, site: Receiving) -> Result<Value, InputError> {
        let read = match &field.kind {
            Kind::Text(_) | Kind::LongText => typed::text(&field.kind, text),
            _ if text.len() > typed::LONGEST_INPUT => unreadable("this is far too long to be an answer here."),
            Kind::YesNo => match text.to_ascii_lowercase().as_str() {
                "1" | "1.0" | "true" => Ok(Value::YesNo { yes: true }),
                "0" | "0.0" | "false" => Ok(Value::YesNo { yes: false }),
                _ => typed::yes_no(text),
            },
            Kind::Choice(list) => match code_of(list, text) {
                Some(code) => Ok(Value::Choice { code }),
                None => typed::one_choice(list, text),
            },
            Kind::Choices(list) => match text
                .split([',', ';', ' '])
                .filter(|it| !it.is_empty())
                .map(|it| code_of(list, it))
                .collect::<Option<Vec<_>>>()
            {
                Some(codes) => Ok(field.ticked_in_order(&codes)),
                None => typed::typed_choices(list, text),
            },
            // R writes 100000 as `1e+05`.
            Kind::Number(quantity) => match Decimal::from_scientific(text).ok().filter(|_| text.contains(['e', 'E'])) {
                Some(number) => quantity.read(&number.to_string()),
                None => quantity.read(text),
            },
            Kind::Date(timing) | Kind::Time(timing) => {
                let calendar = Calendar { zone: site.zone, now: site.now, timing: *timing, near: None, any_year: true };
                match (PartialDate::try_from(text.to_owned()), &field.kind) {
                    (Ok(date), _) if timing.partial => Ok(Value::Date { date }),
                    // Words such as `now`, and a bare clock, would be read from today.
                    _ if !text.contains(['-', '/', '.']) && text.split(' ').count() < 3 => {
                        unreadable("write it with its year, as in 2026-03-03.")
                    }
                    (_, Kind::Date(_)) => {
                        calendar.date(text.trim_end_matches(" 00:00:00").trim_end_matches("T00:00:00"))
                    }
                    _ => calendar.time(text),
                }
            }
            Kind::Term => match self.term(text, site.dictionary) {
                Some(term) => Ok(Value::Term { term }),
                None => unreadable("the loaded dictionary has no such term."),
            },
            Kind::Grade { .. } if matches!(text, "1" | "2" | "3" | "4" | "5") => {
                Ok(Value::Choice { code: text.to_owned() })
            }
            Kind::Grade { .. } | Kind::Duration => unreadable("a grade is from 1 to 5."),
        };
        read.map_err(|error| error.about(&field.label))
    }
}

/// A spreadsheet may have made `01` into `1`, or `1` into `1.0` or `TRUE`.
fn code_of(list: &CodeList, theirs: &str) -> Option<String> {
    let by_number = || {
        let number = match theirs {
            "TRUE" => Decimal::ONE,
            "FALSE" => Decimal::ZERO,
            _ => Decimal::from_str_exact(theirs).ok()?,
        };
        let mut same = list.0.iter().filter(|it| Decimal::from_str_exact(&it.code) == Ok(number));
        same.next().filter(|_| same.next().is_none())
    };
    list.get(&portable_code(theirs)).or_else(by_number).map(|found| found.code.to_string())
}

impl Form {
    /// Each field, what files call it, and the rows that it is in.
    pub fn field_names(&self) -> impl Iterator<Item = (&Field, &[String], Option<&str>)> {
        let rows = |field: &Field| field.group.map(|group| self.sections[group].id.as_str());
        self.fields.iter().map(move |field| (field, field.imported_as.as_slice(), rows(field)))
    }
}

impl Field {
    /// It is worked out here, so a file's value can only be compared with it.
    pub fn is_worked_out(&self) -> bool {
        !self.is_typed()
    }

    pub fn takes_unit(&self) -> bool {
        self.unit().is_some()
    }

    pub fn takes_decimals(&self) -> bool {
        matches!(&self.kind, Kind::Number(quantity) if !quantity.whole)
    }

    /// How many decimals a number is said to have.
    pub fn decimals(&self) -> Option<u32> {
        self.kind.quantity()?.decimals
    }

    /// The codes that can be ticked. None unless it is a set of choices.
    pub fn boxes(&self) -> Vec<&str> {
        if let Kind::Choices(list) = &self.kind { list.codes().collect() } else { Vec::new() }
    }

    pub fn ticked_in_order(&self, codes: &[String]) -> Value {
        let ticked = self.boxes().into_iter().filter(|known| codes.iter().any(|code| code == known));
        Value::Choices { codes: ticked.map(str::to_owned).collect() }
    }
}
