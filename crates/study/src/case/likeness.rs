//! Whether two subjects may be one patient.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::Case;
use crate::Time;
use crate::expr::Datum;

/// One subject's values for some of the study's rules of likeness.
#[derive(Serialize, Deserialize)]
pub struct Likeness(Vec<Traits>);

#[derive(Serialize, Deserialize)]
struct Traits {
    /// The rule's place in the study.
    rule: usize,
    label: String,
    hours: i64,
    values: Vec<Trait>,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Trait {
    Exactly(String),
    Around(Time),
}

impl Case {
    /// By the rules of one form, or of all, whose values are all known and the viewer's to read.
    pub fn likeness(&self, form: Option<&str>) -> Likeness {
        let rules = self.study.subject.likenesses.iter().enumerate();
        let wanted = rules.filter(|(_, rule)| form.is_none_or(|form| self.study.forms[rule.form].id == form));
        let known = wanted.filter_map(|(index, rule)| {
            let values = rule.same.iter().map(|same| self.seen(*same).map(Trait::of)).collect::<Option<_>>()?;
            Some(Traits { rule: index, label: rule.label.clone(), hours: rule.hours, values })
        });
        Likeness(known.collect())
    }
}

impl Likeness {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The label of the first rule by which the two subjects are alike.
    pub fn shared_with(&self, other: &Likeness) -> Option<&str> {
        let shared = self.0.iter().find(|own| other.0.iter().any(|theirs| own.agree_with(theirs)));
        shared.map(|traits| traits.label.as_str())
    }
}

impl Traits {
    fn agree_with(&self, other: &Traits) -> bool {
        self.rule == other.rule
            && self.values.iter().zip(&other.values).all(|pair| match pair {
                (Trait::Around(own), Trait::Around(other)) => (*own - *other).abs() <= TimeDelta::hours(self.hours),
                (own, other) => own == other,
            })
    }
}

impl Trait {
    fn of(datum: Datum) -> Trait {
        match datum {
            Datum::Time(at) => Trait::Around(at),
            Datum::Text(text) => Trait::Exactly(bare(&text)),
            Datum::Number(amount) | Datum::Duration(amount) => Trait::Exactly(amount.normalize().to_string()),
            other => Trait::Exactly(format!("{other:?}")),
        }
    }
}

/// Letters and digits alone, whatever their case, accents and leading zeros.
pub fn bare(text: &str) -> String {
    text.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).skip_while(|c| *c == '0').collect()
}
