//! The functions whose result follows from their arguments alone.

use std::cmp::Ordering;
use std::sync::Arc;

use casebook_scores::{gose, oxygen, relatedness};
use chrono::{Datelike, TimeDelta};
use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::general::General;
use super::{Datum, Scale, YEARS};
use crate::PartialDate;
use crate::dictionary::names_other;
use crate::model::CodeList;

#[derive(Debug)]
pub(crate) enum Function {
    Answered,
    FirstKnown,
    Negate,
    Abs,
    Floor,
    Round,
    Extreme(Ordering),
    Number(Arc<CodeList>),
    Ticked,
    Contains,
    IsOther,
    Days,
    Years,
    AddDays,
    Gose,
    OxygenDose,
    SteadyOxygenDose,
    Relatedness,
    Scale(Scale),
    General(General),
}

impl Function {
    /// Takes only as many arguments as it needs.
    pub fn apply(&self, arguments: &mut dyn Iterator<Item = Option<Datum>>) -> Option<Datum> {
        let mut next = || arguments.next().flatten();
        Some(match self {
            Function::Answered => Datum::YesNo(next().is_some()),
            Function::FirstKnown => arguments.flatten().next()?,
            Function::Negate => with_amount(next()?, |amount| -amount)?,
            Function::Abs => with_amount(next()?, |amount| amount.abs())?,
            Function::Floor => with_amount(next()?, |amount| amount.floor())?,
            Function::Round => {
                let (number, places) = (next()?.amount()?, next()?.amount()?.to_u32()?);
                Datum::Number(number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero))
            }
            Function::Extreme(wanted) => arguments.reduce(|best, other| best?.extreme(other?, *wanted))??,
            Function::Number(list) => Datum::Number(list.get(next()?.code()?)?.number?),
            Function::Ticked => Datum::Number(codes(next()?)?.len().into()),
            Function::Contains => {
                let (set, code) = (codes(next()?)?, next()?);
                Datum::YesNo(set.iter().any(|ticked| Some(&**ticked) == code.code()))
            }
            Function::IsOther => Datum::YesNo(is_other(next()?)?),
            Function::Days => {
                let (from, to) = (next()?.day()?, next()?.day()?);
                Datum::Number((to - from).num_days().into())
            }
            Function::Years => {
                // A partial date will do, as long as every day that it could be gives the same answer.
                let (from, to) = (next()?.days()?, next()?.days()?);
                let fewest = to.0.years_since(from.1)?;
                (to.1.years_since(from.0)? == fewest).then(|| Datum::Number(fewest.into()))?
            }
            Function::AddDays => {
                let (from, days) = (next()?.day()?, TimeDelta::try_days(next()?.amount()?.to_i64()?)?);
                Datum::Date(PartialDate::Day(from.checked_add_signed(days).filter(|day| YEARS.contains(&day.year()))?))
            }
            Function::Gose => Datum::Number(gose_rating(arguments)?.score()?.into()),
            Function::OxygenDose => {
                let mut next = || next()?.float();
                let treatment = oxygen::Treatment {
                    ata: next()?,
                    compression_min: next()?,
                    at_pressure_min: next()?,
                    decompression_min: next()?,
                    normobaric_min: next()?,
                };
                Datum::of_float(treatment.dose().ok()?)?
            }
            Function::SteadyOxygenDose => {
                let (ata, minutes) = (next()?.float()?, next()?.float().filter(|minutes| *minutes >= 0.0)?);
                Datum::of_float(oxygen::segment_dose(ata, ata, minutes))?
            }
            Function::Scale(scale) => scale.work(&arguments.collect::<Vec<_>>())?.score?,
            Function::General(general) => general.apply(&arguments.collect::<Vec<_>>())?,
            Function::Relatedness => {
                let answers = [next(), next(), next()];
                let [timing, other_cause, known_pattern] = answers.each_ref().map(|answer| answer.as_ref()?.code());
                Datum::Code(relatedness::judge(timing, other_cause, known_pattern).ok()??.into())
            }
        })
    }
}

/// A code that the scale lacks, as an answer from another version of the study might be, counts as a blank.
pub(crate) fn gose_rating(arguments: &mut dyn Iterator<Item = Option<Datum>>) -> Option<gose::Rating> {
    let answers = std::array::from_fn(|question| {
        let answer = arguments.next().flatten()?;
        gose::codes(question).iter().copied().find(|code| Some(*code) == answer.code())
    });
    gose::score(&answers).ok()
}

fn with_amount(datum: Datum, change: impl Fn(Decimal) -> Decimal) -> Option<Datum> {
    match datum {
        Datum::Number(number) => Some(Datum::Number(change(number))),
        Datum::Duration(seconds) => Some(Datum::Duration(change(seconds))),
        _ => None,
    }
}

fn codes(datum: Datum) -> Option<Arc<[Arc<str>]>> {
    if let Datum::Codes(codes) = datum { Some(codes) } else { None }
}

fn is_other(datum: Datum) -> Option<bool> {
    let Datum::Term(name) = datum else { return None };
    Some(names_other(&name))
}
