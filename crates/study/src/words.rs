//! Values in words. What is written here for a typed value can be typed back.

use chrono::{Datelike, NaiveDate, Timelike};
use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use crate::expr::{Datum, Type, YEARS};
use crate::model::{CodeList, Field, Kind, Quantity};
use crate::translation::Tongue;
use crate::{Dating, PartialDate, Time, Value};

pub(crate) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub(crate) const NONE_TICKED: &str = "None";
/// Follows a date in a time field, where a bare `2026` could be read as 20:26.
pub(crate) const NO_CLOCK: &str = "time unknown";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    Always,
    /// A form prints the field's own unit beside it.
    UnlessOwn,
}

/// `03 Mar 2026 14:30`, with seconds when they are not zero.
pub fn format_time(at: Time) -> String {
    if !YEARS.contains(&at.naive_utc().year()) {
        return at.to_rfc3339();
    }
    format!("{} {}", format_day(at.date_naive()), clock(at))
}

pub(crate) fn clock(at: Time) -> String {
    at.format(if at.second() == 0 { "%H:%M" } else { "%H:%M:%S" }).to_string()
}

/// `03 Mar 2026`.
pub fn format_day(date: NaiveDate) -> String {
    format!("{:02} {} {:04}", date.day(), &MONTHS[date.month0() as usize][..3], date.year())
}

pub(crate) fn date(date: PartialDate) -> String {
    match date {
        PartialDate::Day(date) => format_day(date),
        PartialDate::Month(year, month @ 1..=12) => format!("{} {year:04}", &MONTHS[month as usize - 1][..3]),
        _ => date.to_string(),
    }
}

fn date_without_clock(partial: PartialDate, dating: Dating) -> String {
    format!("{}, {NO_CLOCK}", dating.date(partial))
}

/// Minutes up to two hours and hours up to two days, as people speak of them.
pub(crate) fn duration(seconds: Decimal) -> String {
    let total = seconds.round().to_i64().unwrap_or(i64::MAX);
    let mut rest = total.unsigned_abs();
    let mut parts = Vec::new();
    for (name, length, used_from) in [("d", 86_400, 172_800), ("h", 3600, 7200), ("min", 60, 0), ("s", 1, 0)] {
        if total.unsigned_abs() >= used_from && rest >= length {
            parts.push(format!("{} {name}", rest / length));
            rest %= length;
        }
    }
    match total {
        0 => "0 min".to_owned(),
        ..0 => format!("−{}", parts.join(" ")),
        _ => parts.join(" "),
    }
}

pub(crate) fn rounded(number: Decimal, decimals: Option<u32>) -> String {
    let places = decimals.unwrap_or(4);
    let number = number.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero).normalize();
    let digits = number.to_string();
    match decimals.map(|places| (places - number.scale()) as usize) {
        None | Some(0) => digits,
        Some(zeros) => format!("{digits}{}{:0<zeros$}", if number.scale() == 0 { "." } else { "" }, ""),
    }
}

pub(crate) fn with_unit(number: String, unit: Option<&str>) -> String {
    match unit {
        Some(unit) => format!("{number} {unit}"),
        None => number,
    }
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map_or_else(String::new, |first| first.to_uppercase().chain(letters).collect())
}

/// `a, b or c`.
pub(crate) fn alternatives(words: &[impl AsRef<str>]) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

fn ticked<'a>(list: Option<&'a CodeList>, codes: impl Iterator<Item = &'a str>) -> String {
    let labels: Vec<&str> = codes.map(|code| list.map_or(code, |list| list.label(code))).collect();
    if labels.is_empty() { NONE_TICKED.to_owned() } else { labels.join("; ") }
}

/// A stored value.
pub(crate) fn value(Field { kind, tongue, .. }: &Field, value: &Value, dating: Dating, units: Unit) -> String {
    let list = if let Kind::Choice(list) | Kind::Choices(list) = kind { Some(&**list) } else { None };
    match value {
        Value::Unanswered => String::new(),
        Value::Missing { reason } => tongue.missing(*reason).to_owned(),
        Value::YesNo { yes } => tongue.yes_no(*yes).to_owned(),
        Value::Choice { code } if matches!(kind, Kind::Grade { .. }) => format!("Grade {code}"),
        Value::Choice { code } => list.map_or(code.as_str(), |list| list.label(code)).to_owned(),
        Value::Choices { codes } => ticked(list, codes.iter().map(String::as_str)),
        Value::Number { amount, unit, .. } => {
            let own = kind.quantity().and_then(|quantity| quantity.unit.as_deref());
            let unit = unit.as_deref().or(own).filter(|unit| units == Unit::Always || Some(*unit) != own);
            with_unit(amount.to_string(), unit)
        }
        Value::Text { text } => text.clone(),
        Value::Date { date: partial } if matches!(kind, Kind::Time(_)) => date_without_clock(*partial, dating),
        Value::Date { date: partial } => dating.date(*partial),
        Value::Time { at } => dating.time(*at),
        Value::Term { term } => term.name.clone(),
    }
}

/// The result of a rule, which is shown as `quantity` says when it is a number.
pub(crate) fn result(
    datum: &Datum,
    of: &Type,
    quantity: Option<&Quantity>,
    dating: Dating,
    units: Unit,
    tongue: &Tongue,
) -> String {
    let list = if let Type::Code(list) | Type::Codes(list) = of { Some(&**list) } else { None };
    match datum {
        Datum::YesNo(yes) => tongue.yes_no(*yes).to_owned(),
        Datum::Number(number) => {
            let unit = quantity.and_then(|quantity| quantity.unit.as_deref()).filter(|_| units == Unit::Always);
            with_unit(rounded(*number, quantity.and_then(|quantity| quantity.decimals)), unit)
        }
        Datum::Duration(seconds) => duration(*seconds),
        Datum::Code(code) => list.map_or(&**code, |list| list.label(code)).to_owned(),
        Datum::Codes(codes) => ticked(list, codes.iter().map(|code| &**code)),
        Datum::Text(text) => text.to_string(),
        Datum::Date(partial) => dating.date(*partial),
        Datum::Sometime(partial) => date_without_clock(*partial, dating),
        Datum::Time(at) => dating.time(dating.local(*at)),
        Datum::Term(name) => name.to_string(),
    }
}
