//! One question of a form: what it holds, when it is asked, and how it is checked.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Phrase, RuleId};
use crate::expr::Type;
use crate::translation::Tongue;
use crate::typed::Conversion;
use crate::view::Level;
use crate::{Dating, MissingReason, Value, words};

#[derive(Debug)]
pub struct Field {
    pub id: String,
    pub label: String,
    /// Its own label in every language, English first. A pasted heading is read by these, whichever is shown.
    pub(crate) names: Vec<String>,
    pub(crate) tongue: &'static Tongue,
    pub class: String,
    pub privacy: Privacy,
    pub(crate) class_index: usize,
    pub(crate) section: usize,
    /// Its section again, when that is a repeating group.
    pub(crate) group: Option<usize>,
    /// Its place among the answers of a record, or of a row.
    pub(crate) column: usize,
    pub(crate) help: Option<String>,
    pub(crate) protocol: Option<String>,
    pub(crate) kind: Kind,
    pub(crate) required: bool,
    /// No longer asked. It is shown only where it holds an answer.
    pub(crate) retired: bool,
    pub(crate) optional_when: Option<RuleId>,
    pub(crate) missing: Vec<MissingReason>,
    pub(crate) show: Option<RuleId>,
    pub(crate) asked: Option<String>,
    pub(crate) compute: Option<RuleId>,
    /// That rule as it was written.
    pub(crate) formula: Option<String>,
    /// How its result was reached, for a reader.
    pub(crate) working: Vec<Phrase>,
    /// Computed at the site and stored, and from then on read like a typed answer.
    pub(crate) released: bool,
    pub(crate) internal: bool,
    pub(crate) criterion: Option<Criterion>,
    /// What files call it.
    pub(crate) imported_as: Vec<String>,
    /// The other form whose fact this repeats.
    pub(crate) source: Option<usize>,
    pub(crate) checks: Vec<Check>,
}

/// What becomes of a value on its way to the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Privacy {
    Plain,
    /// It stays at the site.
    Identifying(Identifier),
    /// Only its year goes.
    Historical,
    /// It is capped at 90.
    Age,
    /// A code that goes unmasked, so that rules can compare it. One that seems to identify is refused.
    Verbatim,
}

/// How an identifying value is hunted in free text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identifier {
    /// Word by word.
    Name,
    /// By its digits and letters, whatever stands between them.
    Number,
    /// As whole lines.
    Phrase,
    /// Not hunted: a remark that may hold identifiers, and whose ordinary words must not be masked elsewhere.
    Remark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Criterion {
    Inclusion,
    Exclusion,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    YesNo,
    Choice(Arc<CodeList>),
    Choices(Arc<CodeList>),
    Number(Quantity),
    Text(Option<TextFormat>),
    LongText,
    Date(Timing),
    Time(Timing),
    Duration,
    Term,
    Grade { term: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextFormat {
    Name,
    Phone,
    Email,
    /// A time of day, with no date.
    Clock,
    Code,
    /// A code that is marked `verbatim`.
    Verbatim,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Quantity {
    pub unit: Option<String>,
    pub other_units: Vec<Conversion>,
    pub whole: bool,
    /// To show a computed or converted value with.
    pub decimals: Option<u32>,
    pub hard: Bounds,
    pub soft: Bounds,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    pub partial: bool,
    pub future: bool,
    /// `now` keeps its seconds.
    pub seconds: bool,
    pub near: Option<RuleId>,
}

#[derive(Debug, Default)]
pub(crate) struct CodeList(pub Vec<Code>);

#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub code: Arc<str>,
    pub label: String,
    /// Its label in every language, English first. What is typed is read by these, whichever is shown.
    pub names: Vec<String>,
    pub help: Option<String>,
    pub number: Option<Decimal>,
    /// No longer offered. Old answers keep its label.
    pub retired: bool,
}

#[derive(Debug)]
pub(crate) struct Check {
    pub id: String,
    pub level: Level,
    pub when: RuleId,
    pub message: String,
    pub details: Vec<Phrase>,
    pub protocol: Option<String>,
    /// A prompt has one.
    pub offer: Option<Offer>,
}

/// The form that a prompt offers, and the text to enter in some of its fields.
#[derive(Debug)]
pub(crate) struct Offer {
    pub form: usize,
    pub values: Vec<(usize, Phrase)>,
}

impl Field {
    /// The value in words, with its unit. It describes any value, even one that the field would not now accept.
    pub fn text(&self, value: &Value, dating: Dating) -> String {
        words::value(self, value, dating, words::Unit::Always)
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        self.kind.quantity()?.unit.as_deref()
    }

    /// The one of its reasons for no answer that the text names, in any language.
    pub(crate) fn missing_named(&self, text: &str) -> Option<Value> {
        let named = self.missing.iter().find(|reason| Tongue::any_says(text, |tongue| tongue.missing(**reason)));
        named.map(|reason| Value::Missing { reason: *reason })
    }

    pub(crate) fn is_typed(&self) -> bool {
        self.compute.is_none()
    }

    /// Criteria are drawn by the screening panel.
    pub(crate) fn is_laid_out(&self) -> bool {
        !self.internal && self.criterion.is_none()
    }
}

impl Kind {
    pub fn quantity(&self) -> Option<&Quantity> {
        if let Kind::Number(quantity) = self { Some(quantity) } else { None }
    }

    pub fn result(&self) -> Type {
        match self {
            Kind::YesNo => Type::YesNo,
            Kind::Choice(list) => Type::Code(list.clone()),
            Kind::Choices(list) => Type::Codes(list.clone()),
            Kind::Number(_) | Kind::Grade { .. } => Type::Number,
            Kind::Text(Some(TextFormat::Verbatim | TextFormat::Clock)) => Type::Verbatim,
            Kind::Text(_) | Kind::LongText => Type::Text,
            Kind::Date(_) => Type::Date,
            Kind::Time(_) => Type::Time,
            Kind::Duration => Type::Duration,
            Kind::Term => Type::Term,
        }
    }
}

impl Quantity {
    /// Its own, and then those that it can also be typed in.
    pub fn units(&self) -> Vec<&str> {
        self.unit.as_deref().into_iter().chain(self.other_units.iter().map(|other| other.unit.as_str())).collect()
    }
}

impl Bounds {
    pub fn holds(self, number: Decimal) -> bool {
        self.min.is_none_or(|min| number >= min) && self.max.is_none_or(|max| number <= max)
    }
}

impl CodeList {
    /// Codes that are their own labels: those that an expression or a score names.
    pub fn bare<'a>(codes: impl IntoIterator<Item = &'a str>) -> Arc<CodeList> {
        Arc::new(CodeList(codes.into_iter().map(|code| Code::new(code, code.to_owned())).collect()))
    }

    pub fn get(&self, code: &str) -> Option<&Code> {
        self.0.iter().find(|known| *known.code == *code)
    }

    pub fn label<'a>(&'a self, code: &'a str) -> &'a str {
        self.get(code).map_or(code, |known| &known.label)
    }

    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|known| &*known.code)
    }

    pub fn offered(&self) -> impl Iterator<Item = &Code> {
        self.0.iter().filter(|known| !known.retired)
    }

    /// The first code that `other` lacks.
    pub fn beyond(&self, other: &CodeList) -> Option<&str> {
        self.codes().find(|code| other.get(code).is_none())
    }
}

impl Code {
    pub fn new(code: &str, label: String) -> Self {
        Code {
            code: code.into(),
            names: vec![label.clone()],
            label,
            help: None,
            number: Decimal::from_str_exact(code).ok(),
            retired: false,
        }
    }
}
