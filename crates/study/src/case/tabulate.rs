//! A subject laid flat: each form with what its fields come to. Every export is made from this.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::Case;
use super::sheet::Spot;
use crate::expr::Datum;
use crate::model::{Field, Kind, Privacy, Trait};
use crate::tabulation::{Filled, FilledRow, Held};
use crate::view::Stage;
use crate::words::Unit;
use crate::{Answer, FieldKey, Term, Value};

/// A result keeps more places than a form shows, but not all 28 of a third.
const RESULT_DECIMALS: u32 = 10;

impl Case {
    /// Every form that the viewer reads and that holds anything, or once did, in the order of the schedule.
    pub fn tabulate(&self) -> Vec<Filled<'_>> {
        let (occasions, mut all) = (self.unscheduled_visits(), Vec::new());
        for (form, members) in self.study.forms.iter().zip(&self.members) {
            if !self.viewer.read.has(form.class_index) {
                continue;
            }
            let mut members = members.clone();
            members.sort_by_key(|record| self.is_struck(Spot::record(*record)));
            for (record, number) in members.into_iter().zip(1..) {
                let (own, visit) = (&self.records[record], self.visit_of(record));
                let counts = self.counts(record);
                if !counts && !own.is_touched() {
                    continue;
                }
                let occasion = occasions.iter().position(|it| *it == (visit, own.repeat)).map(|index| index + 1);
                let filled = Filled {
                    key: self.key(record),
                    occasion,
                    repeat: form.repeats().then_some(number),
                    counts,
                    complete: own.completed.is_some(),
                    version: &self.completed_in(record).map_or(self, |(case, _)| case).study.version,
                    values: self.all_held(Spot::record(record), None, counts),
                    rows: self.filled_rows(record, counts),
                };
                all.push(((visit, occasion), filled));
            }
        }
        all.sort_by_key(|(order, _)| *order);
        all.into_iter().map(|(_, filled)| filled).collect()
    }

    pub(super) fn counts(&self, record: usize) -> bool {
        let own = &self.records[record];
        !self.is_struck(Spot::record(record))
            && (own.holds_answers() || own.completed.is_some() || self.form_of(record).is_derived())
    }

    fn filled_rows(&self, record: usize, counts: bool) -> Vec<FilledRow<'_>> {
        let (form, mut rows) = (self.form_of(record), Vec::new());
        for (group, section) in form.sections.iter().enumerate().filter(|(_, it)| it.rows.is_some()) {
            let (is_shown, is_hourly) = (counts && self.is_section_shown(record, group), form.is_hourly(&section.id));
            for ((row, presence), place) in self.records[record].rows_of(group).zip(1..) {
                let (spot, counts) = (Spot { record, row: Some(row) }, is_shown && !presence.struck);
                let number = if is_hourly { presence.position as usize } else { place };
                let values = self.all_held(spot, Some(group), counts);
                rows.extend(self.row_key(spot).map(|key| FilledRow { key, number, counts, values }));
            }
        }
        rows
    }

    fn all_held(&self, spot: Spot, group: Option<usize>, counts: bool) -> BTreeMap<&str, Held> {
        let fields = self.form_of(spot.record).fields.iter().filter(|field| counts && field.group == group);
        fields.map(|field| (field.id.as_str(), self.comes_to(field, spot))).collect()
    }

    pub(super) fn comes_to(&self, field: &Field, spot: Spot) -> Held {
        if !self.is_shown(field, spot) {
            return Held::NotAsked;
        }
        if !field.is_typed() && !field.released {
            return self.value(field, spot).map_or(Held::Blank, |datum| Held::Is(flat(datum, field.unit())));
        }
        match self.stored(field, spot).map(|stored| (stored.is_answered(), &stored.cell.answer)) {
            Some((_, Answer::Conflict(values))) => Held::Conflict(values.clone()),
            Some((_, Answer::Elsewhere)) => Held::Withheld,
            Some((true, Answer::One(value))) => Held::Is(value.clone()),
            _ => Held::Blank,
        }
    }

    /// A field as its form shows it. One that branching hides has no text.
    pub fn shown_result(&self, key: &FieldKey) -> Option<String> {
        self.find_field(key).map(|(field, spot)| self.field_text(field, spot, Unit::UnlessOwn))
    }

    /// The date or time that study days are counted from, once there is one.
    pub fn day_one(&self) -> Option<Value> {
        let datum = self.seen(self.study.subject.day_one?)?;
        datum.day().map(|_| flat(datum, None))
    }

    pub fn stage(&self) -> Option<&Stage> {
        let mut stages = self.study.subject.stages.iter();
        stages.find(|stage| stage.when.is_none_or(|rule| self.is_seen_to_hold(rule))).map(|rule| &rule.stage)
    }

    /// Whether the subject belongs in the public-use set. With no Day 1, their days would count from an audit time.
    pub fn is_public(&self) -> bool {
        (self.study.subject.day_one.is_none() || self.day_one().is_some())
            && self.study.exports.public_when.is_none_or(|rule| self.is_seen_to_hold(rule))
    }

    /// Each of the study's traits by name, with no text for one that is unknown. A field that is `withheld` is no trait,
    /// unless the study names it as one.
    pub fn traits(&self, withheld: &dyn Fn(&str, &str) -> bool) -> BTreeMap<String, String> {
        let is_told = |own: &Trait| match own {
            Trait::Rule(_) => true,
            Trait::Field(at) => !withheld(&self.study.forms[at.form].id, &self.study.field(*at).id),
        };
        let text = |own: &Trait| match own {
            Trait::Rule(rule) => Some(self.rule_text(*rule, Spot::SUBJECT)),
            Trait::Field(at) => {
                let (field, spot) = (self.study.field(*at), Spot::record(self.study.forms[at.form].only_slot()?));
                Some(match (field.privacy, &field.kind) {
                    (Privacy::Age, Kind::Number(_)) => {
                        let decades = (self.value(field, spot)?.amount()? / Decimal::TEN).floor();
                        (decades * Decimal::TEN).normalize().to_string()
                    }
                    _ => self.field_text(field, spot, Unit::UnlessOwn),
                })
            }
        };
        let told = self.study.exports.traits.iter().filter(|(_, own)| is_told(own));
        told.map(|(name, own)| (name.clone(), text(own).unwrap_or_default())).collect()
    }
}

/// A result, as if it had been typed.
pub(super) fn flat(datum: Datum, unit: Option<&str>) -> Value {
    let number = |amount: Decimal, unit: Option<&str>| {
        let amount = amount.round_dp(RESULT_DECIMALS).normalize();
        Value::Number { amount, unit: unit.map(str::to_owned), standard: amount }
    };
    match datum {
        Datum::YesNo(yes) => Value::YesNo { yes },
        Datum::Number(amount) => number(amount, unit),
        Datum::Duration(seconds) => number(seconds / Decimal::from(60), Some("min")),
        Datum::Code(code) => Value::Choice { code: code.to_string() },
        Datum::Codes(codes) => Value::Choices { codes: codes.iter().map(|code| code.to_string()).collect() },
        Datum::Text(text) => Value::Text { text: text.to_string() },
        Datum::Date(date) | Datum::Sometime(date) => Value::Date { date },
        Datum::Time(at) => Value::Time { at },
        Datum::Term(name) => {
            let (dictionary, organ_class) = Default::default();
            Value::Term {
                term: Term { dictionary, name: name.to_string(), organ_class, code: None, grades: Vec::new() },
            }
        }
    }
}
