//! Turns what a person offers for a field into the value to store, or says why not.

use super::Case;
use super::sheet::Spot;
use crate::dictionary::Dictionary;
use crate::model::{Field, Kind, Privacy, Timing};
use crate::typed::{self, Calendar, GRACE, InputError, LONGEST_INPUT, narrow, unreadable};
use crate::{Answer, FieldKey, Input, MissingReason, Time, Value, words};

impl Case {
    /// A value outside its range is read all the same: it is stored, and carries a finding.
    pub fn read_input(
        &self,
        key: &FieldKey,
        input: &Input,
        dictionary: &Dictionary,
        now: Time,
    ) -> Result<Value, InputError> {
        let hour = self.hour_of(key);
        // An hour with no row yet is read as its record. Its columns depend on nothing in the row.
        let unbegun =
            || hour.and_then(|(record, ..)| Some((self.form_of(record).field(&key.field)?, Spot::record(record))));
        let (field, spot) = self.find_field(key).or_else(unbegun).ok_or(InputError::NoSuchField)?;
        let fixed =
            hour.and_then(|(record, screen, hour)| match self.form_of(record).fields[screen.time].id == key.field {
                true => Some("this is set by the row's place in the day."),
                false => (hour.at > now + GRACE && *input != Input::Clear).then_some("this hour has not come yet."),
            });
        let read = match (self.why_closed(field, spot).or(fixed), input, &field.kind) {
            (Some(why), ..) => Err(InputError::NotWritable(why.to_owned())),
            (_, Input::Clear, _) => Ok(Value::Unanswered),
            (_, Input::Missing { missing }, _) => missing_for(field, *missing),
            (_, Input::Ticked(codes), Kind::Choices(list)) => typed::ticked(list, codes),
            (_, Input::Ticked(_), _) => unreadable("give one answer, not a list."),
            (_, Input::Typed(text), _) if text.trim().is_empty() => Ok(Value::Unanswered),
            (_, Input::Typed(text), _) => self
                .read_typed(field, spot, text, dictionary, now)
                .or_else(|error| field.missing_named(text).ok_or(error)),
        };
        read.map_err(|error| error.about(&field.label))
    }

    /// What a field holds, whether or not branching hides it.
    pub fn held(&self, key: &FieldKey) -> Option<&Answer> {
        let (field, spot) = self.find_field(key)?;
        Some(&self.stored(field, spot)?.cell.answer).filter(|it| **it != Answer::One(Value::Unanswered))
    }

    fn why_closed(&self, field: &Field, spot: Spot) -> Option<&'static str> {
        let classes = [field.class_index, self.form_of(spot.record).class_index];
        if !classes.into_iter().all(|class| self.viewer.write.has(class)) {
            Some("your role can read this, but not change it.")
        } else if !field.is_typed() {
            Some("this is worked out from other answers, so change those instead.")
        } else if self.is_struck(spot) {
            Some("this has been struck out. Restore it to change it.")
        } else if !self.is_shown(field, spot) {
            Some("this is not asked, given the other answers.")
        } else {
            None
        }
    }

    fn read_typed(
        &self,
        field: &Field,
        spot: Spot,
        text: &str,
        dictionary: &Dictionary,
        now: Time,
    ) -> Result<Value, InputError> {
        let no_calendar =
            || InputError::NotWritable("a date can be entered only where the site's are held.".to_owned());
        let zone = || self.dating.zone().ok_or_else(no_calendar);
        let calendar = |zone, timing: &Timing| Calendar {
            zone,
            now: self.dating.local(now),
            timing: *timing,
            near: timing.near.and_then(|rule| self.result(rule, spot)),
            any_year: field.privacy != Privacy::Plain,
        };
        match &field.kind {
            Kind::Text(_) | Kind::LongText => typed::text(&field.kind, text),
            _ if text.len() > LONGEST_INPUT => unreadable("this is far too long to be an answer here."),
            Kind::YesNo => typed::yes_no(text),
            Kind::Choice(list) => typed::one_choice(list, text),
            Kind::Choices(list) => typed::typed_choices(list, text),
            Kind::Number(quantity) => quantity.read(text),
            Kind::Date(timing) => calendar(zone()?, timing).date(text),
            Kind::Time(timing) => calendar(zone()?, timing).time(text),
            Kind::Term => match self.study.term(text, dictionary) {
                Some(term) => Ok(Value::Term { term }),
                None => unreadable("choose a term from the list. If none fits, choose an \"Other, specify\"."),
            },
            Kind::Grade { .. } => self.read_grade(field, spot, text),
            Kind::Duration => Err(InputError::NoSuchField),
        }
    }

    fn read_grade(&self, field: &Field, spot: Spot, text: &str) -> Result<Value, InputError> {
        let Some(term) = self.graded_term(field, spot) else {
            return unreadable("choose the term first, since it decides which grades exist.");
        };
        let text = narrow(text).to_lowercase();
        let code = text.trim_start_matches("grade").trim();
        let grades: Vec<String> = term.grades.iter().map(u8::to_string).collect();
        if grades.iter().any(|grade| grade == code) {
            Ok(Value::Choice { code: code.to_owned() })
        } else {
            unreadable(format!("this term can only be grade {}.", words::alternatives(&grades)))
        }
    }
}

fn missing_for(field: &Field, reason: MissingReason) -> Result<Value, InputError> {
    let allowed: Vec<String> = field.missing.iter().map(|reason| reason.label().to_lowercase()).collect();
    match field.missing.contains(&reason) {
        true => Ok(Value::Missing { reason }),
        false if allowed.is_empty() => unreadable("this cannot be marked as missing."),
        false => unreadable(format!("this can be marked only as {}.", words::alternatives(&allowed))),
    }
}
