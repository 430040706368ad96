//! A subject's state as a function of the set of its entries. Each entry speaks about one slot, and a slot's current
//! entries are those that no other supersedes. Two that differ are a conflict, and both are kept.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::{Answer, Cell, Fact, FieldKey, Presence, RecordKey, RowKey, Time, Value};
use serde::{Deserialize, Serialize};

use crate::{Action, Anchor, CentralValue, Entry, Hash, PartName};

/// The slot that says that the subject exists.
pub const SUBJECT_SLOT: &str = "subject";

pub fn presence_slot(record: &RecordKey, row: Option<&RowKey>) -> String {
    let mut path = format!("{}/{}", record.visit, record.form);
    if let Some(repeat) = record.repeat {
        path = format!("{path}[{}]", repeat.0);
    }
    if let Some(row) = row {
        path = format!("{path}/{}[{}]", row.group, row.id.0);
    }
    path
}

/// Holds a field's value, and the confirmations of findings on it.
pub fn field_slot(key: &FieldKey) -> String {
    format!("{}.{}", presence_slot(&key.record, key.row.as_ref()), key.field)
}

pub fn completion_slot(record: &RecordKey) -> String {
    format!("{}:completed", presence_slot(record, None))
}

/// Nothing for an action that is not about a subject.
pub fn slot(action: &Action) -> Option<String> {
    Some(match action {
        Action::SubjectCreated { .. } => SUBJECT_SLOT.to_owned(),
        Action::ValueSet { key, .. } | Action::FindingConfirmed { key, .. } => field_slot(key),
        Action::PresenceSet { record, row, .. } => presence_slot(record, row.as_ref()),
        Action::FormCompleted { record, .. } => completion_slot(record),
        _ => return None,
    })
}

/// The entries of one subject that stand, by class and slot.
pub fn standing<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> BTreeMap<(String, String), Vec<&'a Entry>> {
    let mut slots: BTreeMap<_, Vec<&Entry>> = BTreeMap::new();
    for entry in entries {
        if let Some(slot) = slot(&entry.body().action) {
            slots.entry((entry.body().stream.class.clone(), slot)).or_default().push(entry);
        }
    }
    for entries in slots.values_mut() {
        let superseded: BTreeSet<&Hash> = entries.iter().flat_map(|entry| &entry.body().supersedes).collect();
        entries.retain(|entry| !superseded.contains(&entry.hash()));
        entries.sort_by_key(|entry| entry.hash());
    }
    slots
}

/// What a vault caches of an entry that stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Current {
    pub hash: Hash,
    pub at: Time,
    pub says: Says,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Says {
    Subject { number: String, anchor: Anchor },
    Value { key: FieldKey, value: Value },
    Confirmed { check: String, of: Vec<Hash>, comment: String },
    Presence { record: RecordKey, row: Option<RowKey>, position: u32, struck: bool },
    Completed { record: RecordKey },
}

impl Current {
    /// Nothing for an entry that is not about a subject, or whose site forms are not held.
    pub fn of(entry: &Entry) -> Option<Current> {
        Self::read(entry, |part| entry.site(part))
    }

    /// From the central forms. A text that was withheld stands as an answer that stays at the site.
    pub fn at_centre(entry: &Entry) -> Option<Current> {
        Self::read(entry, |part| entry.central(part).unwrap_or(CentralValue::AtSite {}).stand_in())
    }

    fn read(entry: &Entry, value: impl Fn(PartName) -> Option<Value>) -> Option<Current> {
        let says = match entry.body().action.clone() {
            Action::SubjectCreated { number } => Says::Subject { number, anchor: entry.site(PartName::Anchor)? },
            Action::ValueSet { key, .. } => Says::Value { key, value: value(PartName::Value)? },
            Action::FindingConfirmed { check, of, .. } => match value(PartName::Reason)? {
                Value::Text { text } => Says::Confirmed { check, of, comment: text },
                _ => return None,
            },
            Action::PresenceSet { record, row, position, struck } => Says::Presence { record, row, position, struck },
            Action::FormCompleted { record, .. } => Says::Completed { record },
            _ => return None,
        };
        match value(PartName::At)? {
            Value::Time { at } => Some(Current { hash: entry.hash(), at, says }),
            _ => None,
        }
    }
}

/// What the current entries of one slot tell the study engine.
pub fn fact(slot: &[Current]) -> Option<Fact> {
    let earliest = slot.iter().map(|current| current.at).min()?;
    slot.iter().find_map(|current| match &current.says {
        Says::Value { key, .. } => Some(Fact::Cell(key.clone(), cell(slot)?)),
        Says::Presence { record, row, position, .. } => {
            // It is struck out only if every device that spoke agrees, so that no one's data vanishes unseen.
            let struck = slot.iter().all(|other| matches!(other.says, Says::Presence { struck: true, .. }));
            let presence = Presence { position: *position, struck };
            Some(match row {
                Some(row) => Fact::Row(record.clone(), row.clone(), presence),
                None => Fact::Repeat(record.clone(), presence),
            })
        }
        Says::Completed { record } => Some(Fact::Completed(record.clone(), earliest)),
        Says::Subject { .. } | Says::Confirmed { .. } => None,
    })
}

/// The entries of a field's slot that hold its value, with that value.
pub fn values(slot: &[Current]) -> impl Iterator<Item = (&Current, &Value)> {
    slot.iter().filter_map(|current| match &current.says {
        Says::Value { value, .. } => Some((current, value)),
        _ => None,
    })
}

fn cell(slot: &[Current]) -> Option<Cell> {
    let mut distinct: Vec<Value> = Vec::new();
    for (_, value) in values(slot) {
        if !distinct.contains(value) {
            distinct.push(value.clone());
        }
    }
    let stands = |hash: &Hash| values(slot).any(|(current, _)| current.hash == *hash);
    let confirmed = slot.iter().filter_map(|current| match &current.says {
        Says::Confirmed { check, of, comment } if of.iter().all(stands) => Some((check.clone(), comment.clone())),
        _ => None,
    });
    Some(Cell {
        entered: values(slot).map(|(current, _)| current.at).min()?,
        confirmed: confirmed.collect(),
        answer: if distinct.len() == 1 { Answer::One(distinct.remove(0)) } else { Answer::Conflict(distinct) },
    })
}
