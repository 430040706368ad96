//! A subject's state as a function of the set of its entries. Each entry speaks about one slot, and a slot's current
//! entries are those that no other supersedes. Two that differ are a conflict, and both are kept.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::{Answer, Cell, Fact, FieldKey, FindingKey, Presence, RecordKey, RowKey, Time, Value};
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

/// Holds whether a deviation stands. With `:answer` after it, it holds a person's answer to the finding.
fn finding_slot(key: &FieldKey, check: &str) -> String {
    format!("{}!{check}", field_slot(key))
}

/// Nothing for an action that is not about a subject.
pub fn slot(action: &Action) -> Option<String> {
    Some(match action {
        Action::SubjectCreated { .. } => SUBJECT_SLOT.to_owned(),
        Action::ValueSet { key, .. } | Action::FindingConfirmed { key, .. } => field_slot(key),
        Action::PresenceSet { record, row, .. } => presence_slot(record, row.as_ref()),
        Action::FormCompleted { record, .. } | Action::FormReopened { record } => completion_slot(record),
        Action::FormStruck { record, .. } => format!("{}:struck", presence_slot(record, None)),
        Action::SubjectStruck { .. } => format!("{SUBJECT_SLOT}:struck"),
        Action::VisitMissed { visit, .. } => format!("{visit}:missed"),
        Action::DeviationLogged { key, check, .. } => finding_slot(key, check),
        Action::FindingAnswered { key, check, .. } => format!("{}:answer", finding_slot(key, check)),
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
    Reopened { record: RecordKey },
    FormStruck { record: RecordKey, struck: bool },
    SubjectStruck { struck: bool },
    Missed { visit: String, class: String, reason: Option<String> },
    Deviation { key: FieldKey, check: String, stands: bool },
    Answered { key: FieldKey, check: String, comment: Option<String>, record: Option<RecordKey> },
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
        let reason = || if let Value::Text { text } = value(PartName::Reason)? { Some(text) } else { None };
        let says = match entry.body().action.clone() {
            Action::SubjectCreated { number } => Says::Subject { number, anchor: entry.site(PartName::Anchor)? },
            Action::ValueSet { key, .. } => Says::Value { key, value: value(PartName::Value)? },
            Action::FindingConfirmed { check, of, .. } => Says::Confirmed { check, of, comment: reason()? },
            Action::PresenceSet { record, row, position, struck } => Says::Presence { record, row, position, struck },
            Action::FormCompleted { record, .. } => Says::Completed { record },
            Action::FormReopened { record } => Says::Reopened { record },
            Action::FormStruck { record, struck } => Says::FormStruck { record, struck },
            Action::SubjectStruck { struck } => Says::SubjectStruck { struck },
            Action::VisitMissed { visit, missed } => {
                Says::Missed { visit, class: entry.body().stream.class.clone(), reason: reason().filter(|_| missed) }
            }
            Action::DeviationLogged { key, check, stands } => Says::Deviation { key, check, stands },
            Action::FindingAnswered { key, check, record } => {
                Says::Answered { key, check, comment: reason().filter(|_| record.is_none()), record }
            }
            _ => return None,
        };
        match value(PartName::At)? {
            Value::Time { at } => Some(Current { hash: entry.hash(), at, says }),
            _ => None,
        }
    }
}

/// What the current entries of one slot tell the study engine. Something is struck out, missed or withdrawn only if
/// every device that spoke agrees, so that no one's data vanishes unseen.
pub fn fact(slot: &[Current]) -> Option<Fact> {
    let earliest = slot.iter().map(|current| current.at).min()?;
    let agreed = slot.iter().all(|current| current.says.sets_aside());
    let finding = |key: &FieldKey, check: &String| FindingKey { key: key.clone(), check: check.clone() };
    slot.iter().filter(|current| agreed || !current.says.sets_aside()).find_map(|current| {
        Some(match &current.says {
            Says::Value { key, .. } => Fact::Cell(key.clone(), cell(slot)?),
            Says::Presence { record, row, position, struck } => {
                let presence = Presence { position: *position, struck: *struck };
                match row {
                    Some(row) => Fact::Row(record.clone(), row.clone(), presence),
                    None => Fact::Repeat(record.clone(), presence),
                }
            }
            Says::Completed { record } => Fact::Completed(record.clone(), earliest),
            Says::Reopened { record } => Fact::Reopened(record.clone()),
            Says::FormStruck { record, struck } => Fact::FormStruck(record.clone(), *struck),
            Says::SubjectStruck { struck } => Fact::SubjectStruck(*struck),
            Says::Missed { visit, class, reason } => {
                Fact::VisitMissed { visit: visit.clone(), class: class.clone(), reason: reason.clone() }
            }
            Says::Deviation { key, check, stands } => {
                Fact::Deviation { finding: finding(key, check), stands: *stands, at: current.at }
            }
            Says::Answered { key, check, .. } => answers(finding(key, check), slot),
            Says::Subject { .. } | Says::Confirmed { .. } => return None,
        })
    })
}

impl Says {
    fn sets_aside(&self) -> bool {
        match self {
            Says::Presence { struck, .. } | Says::FormStruck { struck, .. } | Says::SubjectStruck { struck } => *struck,
            Says::Missed { reason, .. } => reason.is_some(),
            Says::Deviation { stands, .. } => !stands,
            Says::Reopened { .. } => true,
            _ => false,
        }
    }
}

/// Comments that were made on two devices at once are both kept.
fn answers(finding: FindingKey, slot: &[Current]) -> Fact {
    let (mut comments, mut linked) = (Vec::new(), None);
    for current in slot {
        if let Says::Answered { comment, record, .. } = &current.says {
            comments.extend(comment.clone());
            linked = linked.or(record.clone());
        }
    }
    Fact::Answered { finding, comment: (!comments.is_empty()).then(|| comments.join("\n")), record: linked }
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
