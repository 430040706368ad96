//! One subject's marks as a reader has them, beside the entries that stand for its data, which the marks are bound to.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::{FieldKey, LockLevel, Place, RecordKey, Time, Value};

use crate::mark::{LOCKS_SLOT, verified_slot};
use crate::state::{self, By, Current, Held, Says};
use crate::{Hash, Mark, crypto, locks, strikes};

/// An entry that stands for some of the data.
#[derive(Clone)]
pub struct Trace {
    pub hash: Hash,
    pub at: Option<Time>,
    pub by: By,
    pub(crate) member: usize,
    is_value: bool,
    /// It is an answer that a person gave.
    pub(crate) is_answer: bool,
}

/// By slot, and then by class.
type BySlot<T> = BTreeMap<(String, String), Vec<T>>;

#[derive(Default)]
pub struct Marks {
    marks: BySlot<Current>,
    pub(crate) data: BySlot<Trace>,
    /// The slots whose values are in conflict.
    disputed: BTreeSet<String>,
    /// What is struck out, by the slot that says so: a form, a row or, with no place, the subject.
    pub(crate) strikes: BTreeMap<String, Option<Place>>,
    /// The site is locked, and this subject was not known then.
    pub unlisted: Option<LockLevel>,
}

pub enum Verification<'a> {
    Verified(&'a Current),
    /// It was verified, and then changed.
    Dropped,
}

fn in_slot<'a, T>(all: &'a BySlot<T>, slot: &str) -> impl Iterator<Item = (&'a str, &'a [T])> + use<'a, T> {
    let slot = slot.to_owned();
    let from = all.range((slot.clone(), String::new())..).take_while(move |((own, _), _)| *own == slot);
    from.map(|((_, class), held)| (class.as_str(), held.as_slice()))
}

/// The slots whose names begin so.
pub(crate) fn starting<T>(all: &BySlot<T>, start: String) -> impl Iterator<Item = (&(String, String), &Vec<T>)> {
    all.range((start.clone(), String::new())..).take_while(move |((slot, _), _)| slot.starts_with(&start))
}

impl Marks {
    /// Takes what now stands in a slot.
    pub fn note(&mut self, class: &str, slot: &str, standing: Vec<Current>) {
        let place = (slot.to_owned(), class.to_owned());
        if standing.iter().any(|current| current.mark().is_some()) {
            self.marks.insert(place, standing);
        } else {
            let is_data = |it: &&Current| !matches!(it.says, Says::Deviation { .. } | Says::Merged { .. });
            let trace = |it: &Current| Trace {
                hash: it.hash,
                at: it.at,
                by: it.by,
                member: it.member,
                is_value: matches!(it.says, Says::Value { .. }),
                is_answer: !it.derived
                    && matches!(&it.says, Says::Value { value, .. } if *value != Held::Site(Value::Unanswered)),
            };
            if standing.len() > 1 && state::is_conflict(&standing) {
                self.disputed.insert(slot.to_owned());
            } else {
                self.disputed.remove(slot);
            }
            let struck: Option<Vec<_>> = standing.iter().map(|it| strikes::place(&it.says)).collect();
            match struck.and_then(|mut places| places.pop()) {
                Some(struck) => drop(self.strikes.insert(slot.to_owned(), struck)),
                None => drop(self.strikes.remove(slot)),
            }
            self.data.insert(place, standing.iter().filter(is_data).map(trace).collect());
        }
    }

    /// Each with its class.
    pub fn all(&self) -> impl Iterator<Item = (&str, &Current, &Mark)> {
        self.under("")
    }

    /// The same for the slots whose names begin so.
    pub fn under<'a>(&'a self, start: &str) -> impl Iterator<Item = (&'a str, &'a Current, &'a Mark)> + use<'a> {
        let slots = starting(&self.marks, start.to_owned());
        let all = slots.flat_map(|((_, class), marks)| marks.iter().map(move |it| (class.as_str(), it)));
        all.filter_map(|(class, current)| Some((class, current, current.mark()?)))
    }

    /// When the subject was created.
    pub fn created(&self) -> Option<Time> {
        in_slot(&self.data, state::SUBJECT_SLOT).flat_map(|(_, held)| held).find_map(|trace| trace.at)
    }

    /// When the latest entry that stands was made.
    pub fn newest(&self) -> Option<Time> {
        self.data.values().flatten().map(|it| it.at).chain(self.marks.values().flatten().map(|it| it.at)).max()?
    }

    pub fn value(&self, key: &FieldKey) -> Vec<&Trace> {
        in_slot(&self.data, &state::field_slot(key)).flat_map(|(_, held)| held).filter(|it| it.is_value).collect()
    }

    pub fn value_hashes(&self, key: &FieldKey) -> Vec<Hash> {
        self.value(key).iter().map(|trace| trace.hash).collect()
    }

    pub fn verification(&self, key: &FieldKey) -> Option<Verification<'_>> {
        let (value, mut found) = (self.value_hashes(key), None);
        let is_one = !self.disputed.contains(&state::field_slot(key));
        for current in in_slot(&self.marks, &verified_slot(key)).flat_map(|(_, held)| held) {
            match current.mark() {
                Some(Mark::Verified { of, .. }) if is_one && of.iter().any(|it| value.contains(it)) => {
                    return Some(Verification::Verified(current));
                }
                Some(Mark::Verified { of, .. }) if !of.is_empty() => found = Some(Verification::Dropped),
                _ => {}
            }
        }
        found
    }

    /// The digest of the entries that stand in these classes, for one form or for all.
    pub fn content(&self, record: Option<&RecordKey>, classes: &[String]) -> Hash {
        let slots = starting(&self.data, record.map(RecordKey::to_string).unwrap_or_default());
        let own = slots
            .filter(|((slot, class), _)| classes.contains(class) && record.is_none_or(|it| state::is_within(slot, it)));
        let hashes: BTreeSet<Hash> = own.flat_map(|(_, held)| held).map(|trace| trace.hash).collect();
        crypto::hash("casebook/content/1", &[&hashes.into_iter().flat_map(|hash| hash.0).collect::<Vec<u8>>()])
    }

    /// The locks that stand, each with its class, form and level.
    pub fn locks(&self) -> impl Iterator<Item = (&str, &Current, Option<&RecordKey>, LockLevel)> {
        in_slot(&self.marks, LOCKS_SLOT).flat_map(|(class, marks)| {
            locks::standing(marks).map(move |(lock, record, level)| (class, lock, record, level))
        })
    }

    /// What holds for a form, by its own lock or the subject's, or with none, for the subject as a whole.
    pub fn level(&self, record: Option<&RecordKey>) -> Option<LockLevel> {
        let own = self.locks().filter(|(_, _, locked, _)| locked.is_none() || *locked == record);
        own.map(|(.., level)| level).max().max(self.unlisted)
    }
}
