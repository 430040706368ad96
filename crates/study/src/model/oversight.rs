//! What a study asks of those who oversee it: which values a monitor verifies, and which work must be delegated.

use std::collections::BTreeSet;

use ring::digest::{SHA256, digest};

use super::Study;
use crate::FieldKey;
use crate::view::Scrutiny;

/// A study with no plan has every value verified.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Each a form, and one of its fields or all.
    pub critical: BTreeSet<(String, Option<String>)>,
    pub percent: u64,
    pub seed: String,
}

#[derive(Debug)]
pub struct Duty {
    pub id: String,
    pub label: String,
    pub forms: Vec<String>,
    pub protocol: Option<String>,
}

impl Duty {
    /// All entry that no other duty covers.
    pub const ENTRY: &str = "entry";
    pub const SIGNING: &str = "signing";
}

impl Study {
    /// Why a value is to be verified, if it is. The sample is of whole forms, so that one page of the chart serves.
    pub fn scrutiny(&self, number: &str, FieldKey { record, field, .. }: &FieldKey) -> Option<Scrutiny> {
        let Some(Plan { critical, percent, seed }) = &self.plan else { return Some(Scrutiny::Sampled) };
        if [None, Some(field.clone())].into_iter().any(|field| critical.contains(&(record.form.clone(), field))) {
            return Some(Scrutiny::Critical);
        }
        let hash = digest(&SHA256, format!("{seed}/{number}/{record}").as_bytes());
        let drawn = hash.as_ref()[..8].iter().fold(0, |number, byte| number << 8 | u64::from(*byte));
        (drawn % 100 < *percent).then_some(Scrutiny::Sampled)
    }

    /// In words, for a report.
    pub fn monitoring_plan(&self) -> String {
        self.plan.as_ref().map_or("Every value.".to_owned(), |plan| {
            format!(
                "Critical fields always, and {}% of the other forms, drawn with the seed “{}”.",
                plan.percent, plan.seed
            )
        })
    }

    /// The duty that covers a form or, with none, a subject as a whole.
    pub fn duty_for(&self, form: Option<&str>) -> &str {
        let covers = |duty: &&Duty| duty.forms.iter().any(|id| Some(id.as_str()) == form);
        self.duties.iter().find(covers).map_or(Duty::ENTRY, |duty| &duty.id)
    }

    /// Where unblinded people keep what they say about a class: its twin, if a blinded role reads it.
    pub fn unblinded_class<'a>(&'a self, class: &'a str) -> &'a str {
        self.classes.iter().find(|it| it.twin_of.as_deref() == Some(class)).map_or(class, |twin| &twin.id)
    }

    /// The classes that the study itself declares.
    pub fn data_classes(&self) -> impl Iterator<Item = &str> {
        self.classes.iter().filter(|class| class.twin_of.is_none()).map(|class| class.id.as_str())
    }

    pub fn is_read_blind(&self, class: &str) -> bool {
        self.grants.iter().any(|grant| grant.blinded && self.lets_read(grant.role, class))
    }

    /// Whether only blinded roles fill it in, so that a query about it must reach one of them.
    pub fn is_written_blind(&self, class: &str) -> bool {
        let mut writers = self.grants.iter().filter(|grant| self.lets_write(grant.role, class)).peekable();
        writers.peek().is_some() && writers.all(|grant| grant.blinded)
    }

    /// Each form's id, in the order in which they are first met, with the titles of the visits that have it.
    pub fn forms(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        let mut forms: Vec<_> = self.forms.iter().collect();
        forms.sort_by_key(|form| form.all_slots().map(|slot| self.slots[slot].visit).min());
        forms.into_iter().map(|form| {
            let visits = form.all_slots().map(|slot| self.slots[slot].visit).filter(|visit| *visit != self.log_visit());
            (form.id.as_str(), visits.map(|visit| self.visits[visit].title.as_str()).collect())
        })
    }
}
