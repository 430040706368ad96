//! Judges an answer: by its field's ranges, by the checks that every study gets, and by the study's own.

use rust_decimal::Decimal;

use super::Case;
use super::sheet::{Spot, Stored};
use crate::expr::Datum;
use crate::model::{Bounds, Field, Kind, Quantity};
use crate::typed::GRACE;
use crate::view::{Finding, Level};
use crate::{FieldKey, Term, Value, words};

const HARD_RANGE: &str = "hard_range";
const SOFT_RANGE: &str = "soft_range";
const FUTURE: &str = "future";
const NO_SUCH_GRADE: &str = "no_such_grade";
pub(crate) const BUILT_IN_CHECKS: [&str; 4] = [HARD_RANGE, SOFT_RANGE, FUTURE, NO_SUCH_GRADE];

impl Case {
    /// The findings on one field. A time is judged against the moment it was entered.
    pub fn findings(&self, key: &FieldKey) -> Vec<Finding> {
        let found = self.find_field(key).filter(|(field, spot)| self.is_shown(field, *spot) && !self.is_struck(*spot));
        found.map(|(field, spot)| self.judge(field, spot)).unwrap_or_default()
    }

    /// A typed field is judged once it is answered.
    pub(super) fn is_judged(&self, field: &Field, spot: Spot) -> bool {
        !field.is_typed() || self.stored(field, spot).is_some_and(Stored::is_answered)
    }

    /// For a field that is shown and not struck out.
    pub(super) fn judge(&self, field: &Field, spot: Spot) -> Vec<Finding> {
        if let Some(under) = self.judged_under(field, spot) {
            return self.counterpart(under, field, spot).map_or(Vec::new(), |(case, field, at)| case.judge(field, at));
        }
        if !self.is_judged(field, spot) {
            return Vec::new();
        }
        let stored = self.stored(field, spot).filter(|_| field.is_typed());
        let finding = |check: &str, level, message| Finding {
            check: check.to_owned(),
            level,
            message,
            protocol: None,
            details: Vec::new(),
            confirmed: stored.filter(|_| level == Level::Soft).and_then(|it| it.cell.confirmed.get(check).cloned()),
            offer: None,
        };
        let built_in = stored.and_then(|stored| self.built_in(field, stored, spot));
        let failed = field.checks.iter().filter(|check| self.holds(check.when, spot));
        let own =
            failed.filter(|check| check.level != Level::Prompt || self.readable_offer(check).is_some()).map(|check| {
                let plain = finding(&check.id, check.level, check.message.clone());
                let is_watched = matches!(check.level, Level::Deviation | Level::Prompt);
                let noted = is_watched.then(|| self.noted.get(&self.finding_key(field, check, spot))).flatten();
                Finding {
                    protocol: check.protocol.clone(),
                    details: self.say_all(&check.details, spot),
                    confirmed: noted.and_then(|noted| noted.comment.clone()).or(plain.confirmed),
                    offer: check.offer.as_ref().map(|offer| self.offered(offer, noted)),
                    ..plain
                }
            });
        built_in.map(|(check, level, message)| finding(check, level, message)).into_iter().chain(own).collect()
    }

    /// The term that a grade belongs to, once it is chosen.
    pub(super) fn graded_term(&self, grade: &Field, spot: Spot) -> Option<&Term> {
        let Kind::Grade { term } = grade.kind else { return None };
        let field = Some(&self.form_of(spot.record).fields[term]).filter(|field| self.is_shown(field, spot))?;
        self.stored(field, spot)?.term()
    }

    fn built_in(&self, field: &Field, stored: &Stored, spot: Spot) -> Option<(&'static str, Level, String)> {
        Some(match (&field.kind, stored.datum.as_ref()?) {
            (Kind::Number(quantity), Datum::Number(number)) => beyond_range(quantity, *number)?,
            (Kind::Date(timing) | Kind::Time(timing), moment) if !timing.future => {
                let latest = Datum::at(stored.cell.entered.checked_add_signed(GRACE)?)?;
                let ahead = match moment.time() {
                    Some(at) => at > latest.time()?,
                    // A year alone has no place on a coded calendar.
                    None if self.dating.zone().is_none() => moment.day()? > latest.day()?,
                    None => moment.days()?.0 > latest.day()?,
                };
                ahead.then(|| (FUTURE, Level::Soft, "This was still in the future when it was entered.".to_owned()))?
            }
            (Kind::Grade { .. }, Datum::Number(grade)) => {
                let term = self.graded_term(field, spot)?;
                let exists = term.grades.iter().any(|known| *grade == (*known).into());
                (!exists).then(|| (NO_SUCH_GRADE, Level::Hard, format!("{} has no grade {grade}.", term.name)))?
            }
            _ => return None,
        })
    }
}

impl Field {
    /// What its ranges would say of a value that is not yet stored.
    pub(super) fn out_of_range(&self, value: &Value) -> Option<String> {
        let (Kind::Number(quantity), Value::Number { standard, .. }) = (&self.kind, value) else { return None };
        beyond_range(quantity, *standard).map(|(.., message)| message)
    }
}

fn beyond_range(quantity: &Quantity, number: Decimal) -> Option<(&'static str, Level, String)> {
    if !quantity.hard.holds(number) {
        return Some((HARD_RANGE, Level::Hard, format!("It must be {}.", range(quantity.hard, quantity))));
    }
    let unusual = || format!("This is unusual: it is expected to be {}.", range(quantity.soft, quantity));
    (!quantity.soft.holds(number)).then(|| (SOFT_RANGE, Level::Soft, unusual()))
}

fn range(bounds: Bounds, quantity: &Quantity) -> String {
    let limits = match (bounds.min, bounds.max) {
        (Some(min), Some(max)) => format!("from {min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, max) => format!("at most {}", max.unwrap_or_default()),
    };
    words::with_unit(limits, quantity.unit.as_deref())
}
