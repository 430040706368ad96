//! A subject's state as a function of the set of its entries. Each entry speaks about one slot, and a slot's current
//! entries are those that no other supersedes. Two that differ are a conflict, and both are kept.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::{Answer, Cell, Fact, FieldKey, FindingKey, Presence, RecordKey, Role, RowKey, Time, Value};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::series::{self, Told};
use crate::{AccountId, Action, Author, CentralValue, DeviceId, Entry, Hash, Mark, Merge, Origin, PartName};

const NOT_HELD: &str = "(not held here)";

/// The slot that says that the subject exists.
pub const SUBJECT_SLOT: &str = "subject";

/// The slot that says whether it has been merged into another.
pub const MERGE_SLOT: &str = "subject:merged";

pub fn presence_slot(record: &RecordKey, row: Option<&RowKey>) -> String {
    row.map_or(record.to_string(), |row| format!("{record}/{}[{}]", row.group, row.id.0))
}

/// Whether a slot is about this form, or a part of it.
pub fn is_within(slot: &str, record: &RecordKey) -> bool {
    slot.strip_prefix(&record.to_string()).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '/', ':']))
}

/// Holds a field's value, and the confirmations of findings on it.
pub fn field_slot(key: &FieldKey) -> String {
    format!("{}.{}", presence_slot(&key.record, key.row.as_ref()), key.field)
}

fn completion_slot(record: &RecordKey) -> String {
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
        Action::SubjectMerged { .. } => MERGE_SLOT.to_owned(),
        Action::Redacted { slot, .. } => slot.clone(),
        Action::Marked { mark } => mark.slot(),
        _ => return series::slot(action),
    })
}

/// One subject's entries, folded by class and slot.
pub fn fold<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> BTreeMap<(String, String), Slot> {
    let (mut slots, mut seen) = (BTreeMap::<_, Slot>::new(), BTreeSet::new());
    for entry in entries.into_iter().filter(|entry| seen.insert(entry.hash())) {
        if let Some(slot) = slot(&entry.body().action) {
            slots.entry((entry.body().stream.class.clone(), slot)).or_default().take(entry);
        }
    }
    slots
}

/// What a vault caches of one slot. Whatever order its entries are taken in, the same ones stand.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slot {
    /// In order of hash.
    pub standing: Vec<Current>,
    /// Superseded before they came, if they ever do: they may belong to a subject that was merged into this one.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub outrun: BTreeSet<Hash>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub redacted: BTreeSet<(Hash, PartName)>,
}

impl Slot {
    /// Each entry is taken once.
    pub fn take(&mut self, entry: &Entry) {
        for hash in &entry.body().supersedes {
            match self.standing.iter().position(|current| current.hash == *hash) {
                Some(place) => drop(self.standing.remove(place)),
                None => drop(self.outrun.insert(*hash)),
            }
        }
        if let Action::Redacted { of, parts, .. } = &entry.body().action {
            self.redacted.extend(parts.iter().map(|part| (of.hash, *part)));
        } else if !self.outrun.remove(&entry.hash()) {
            self.standing.extend(Current::of(entry));
            self.standing.sort_by_key(|current| current.hash);
        }
    }

    /// For an entry that was taken before, and now has more of its forms or fewer.
    pub fn refresh(&mut self, entry: &Entry) {
        let held = self.standing.iter_mut().find(|current| current.hash == entry.hash());
        held.into_iter().zip(Current::of(entry)).for_each(|(held, fresh)| *held = fresh);
    }

    pub fn redacted_of(&self, entry: Hash) -> Vec<PartName> {
        self.redacted.iter().filter(|(hash, _)| *hash == entry).map(|(_, part)| *part).collect()
    }
}

/// An entry that stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Current {
    pub hash: Hash,
    pub version: Hash,
    /// Its audit time, in each form that is held.
    pub at: Option<Time>,
    pub coded: Option<CentralValue>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instant: Option<DateTime<Utc>>,
    pub by: By,
    /// No one entered it: it was worked out, or is what a redaction left.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub derived: bool,
    /// Randomisation gave it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub assigned: bool,
    /// The index of the member that it is about, once a `Reading` has placed it.
    #[serde(skip)]
    pub member: usize,
    pub says: Says,
}

/// Who made an entry, and its place in their device's stream.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct By {
    pub account: AccountId,
    pub role: Role,
    pub device: DeviceId,
    pub seq: u32,
}

/// The fullest form of a value that a holder has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Held {
    Site(Value),
    Central(CentralValue),
}

impl Held {
    /// What was withheld is held as an answer that stays at the site.
    pub fn of(entry: &Entry, part: PartName) -> Held {
        let central = || Held::Central(entry.central(part).unwrap_or(CentralValue::AtSite {}));
        entry.site(part).map_or_else(central, Held::Site)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Says {
    Subject { number: String },
    Merged { into: Option<Merge> },
    Value { key: FieldKey, value: Held },
    Confirmed { check: String, of: Vec<Hash>, comment: String },
    Presence { record: RecordKey, row: Option<RowKey>, position: u32, struck: bool },
    Completed { record: RecordKey },
    Reopened { record: RecordKey },
    FormStruck { record: RecordKey, struck: bool },
    SubjectStruck { struck: bool },
    Missed { visit: String, class: String, reason: Option<String> },
    Deviation { key: FieldKey, check: String, stands: bool },
    Answered { key: FieldKey, check: String, comment: Option<String>, record: Option<RecordKey> },
    Marked { mark: Mark, text: Option<String> },
    Series(Told),
}

impl Current {
    /// Nothing for an entry that says nothing of a subject's state.
    pub fn of(entry: &Entry) -> Option<Current> {
        let reason = || entry.text(PartName::Reason).unwrap_or_else(|| CentralValue::AtSite {}.text());
        let says = match entry.body().action.clone() {
            Action::SubjectCreated { number } => Says::Subject { number },
            Action::SubjectMerged { into } => Says::Merged { into },
            Action::ValueSet { key, .. } => Says::Value { key, value: Held::of(entry, PartName::Value) },
            Action::FindingConfirmed { check, of, .. } => Says::Confirmed { check, of, comment: reason() },
            Action::PresenceSet { record, row, position, struck } => Says::Presence { record, row, position, struck },
            Action::FormCompleted { record, .. } => Says::Completed { record },
            Action::FormReopened { record } => Says::Reopened { record },
            Action::FormStruck { record, struck } => Says::FormStruck { record, struck },
            Action::SubjectStruck { struck } => Says::SubjectStruck { struck },
            Action::VisitMissed { visit, missed } => {
                Says::Missed { visit, class: entry.body().stream.class.clone(), reason: missed.then(reason) }
            }
            Action::DeviationLogged { key, check, stands } => Says::Deviation { key, check, stands },
            Action::FindingAnswered { key, check, record } => {
                Says::Answered { key, check, comment: record.is_none().then(reason), record }
            }
            Action::Marked { mark } => {
                let part =
                    [PartName::Reason, PartName::Name].into_iter().find(|it| entry.body().parts.contains_key(it));
                Says::Marked { mark, text: part.map(|part| entry.text(part).unwrap_or_else(|| NOT_HELD.to_owned())) }
            }
            _ => Says::Series(Told::of(entry, reason)?),
        };
        let Author::Account { account, role, .. } = entry.body().author else { return None };
        let by = By { account, role, device: entry.body().stream.writer, seq: entry.body().seq };
        let (at, coded) = (entry.time(PartName::At), entry.central(PartName::At));
        let instant = coded.is_none().then(|| entry.instant()).flatten();
        let derived =
            matches!(entry.body().action, Action::ValueSet { origin: Origin::Released | Origin::Redacted, .. });
        Some(Current {
            hash: entry.hash(),
            version: entry.body().version,
            at,
            coded,
            instant,
            by,
            derived,
            assigned: matches!(entry.body().action, Action::ValueSet { origin: Origin::Assigned, .. }),
            member: 0,
            says,
        })
    }

    pub fn mark(&self) -> Option<&Mark> {
        if let Says::Marked { mark, .. } = &self.says { Some(mark) } else { None }
    }

    /// A mark's reason, words or name.
    pub fn text(&self) -> Option<&str> {
        if let Says::Marked { text, .. } = &self.says { text.as_deref() } else { None }
    }
}

/// What the entries of one slot, once a `Reading` has placed them, tell the study engine. Something is struck out, missed
/// or withdrawn only if every device that spoke agrees, so that no one's data vanishes unseen.
pub fn fact(slot: &[Current]) -> Option<Fact> {
    // A withdrawal stands beside its import, which so keeps its file's name.
    if let Some(withdrawn) = slot
        .iter()
        .find_map(|it| if let Says::Series(own @ Told::Withdrawn { .. }) = &it.says { own.fact() } else { None })
    {
        return Some(withdrawn);
    }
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
            Says::Completed { record } => {
                let first = slot.iter().filter(|it| it.says == current.says).min_by_key(|it| it.at)?;
                Fact::Completed(record.clone(), first.at?, first.version.0)
            }
            Says::Reopened { record } => Fact::Reopened(record.clone()),
            Says::FormStruck { record, struck } => Fact::FormStruck(record.clone(), *struck),
            Says::SubjectStruck { struck } => Fact::SubjectStruck(*struck),
            Says::Missed { visit, class, reason } => {
                Fact::VisitMissed { visit: visit.clone(), class: class.clone(), reason: reason.clone() }
            }
            Says::Deviation { key, check, stands } => {
                Fact::Deviation { finding: finding(key, check), stands: *stands, at: current.at? }
            }
            Says::Answered { key, check, .. } => answers(finding(key, check), slot),
            Says::Series(told) => told.fact()?,
            Says::Subject { .. } | Says::Merged { .. } | Says::Confirmed { .. } | Says::Marked { .. } => return None,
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

/// The entries of a field's slot that give it a value, each with that value if it is held here.
pub fn values(slot: &[Current]) -> impl Iterator<Item = (&Current, Option<&Value>)> {
    slot.iter().filter_map(|current| match &current.says {
        Says::Value { value: Held::Site(value), .. } => Some((current, Some(value))),
        Says::Value { .. } => Some((current, None)),
        _ => None,
    })
}

pub(crate) fn is_conflict(slot: &[Current]) -> bool {
    cell(slot).is_some_and(|cell| matches!(cell.answer, Answer::Conflict(_)))
}

fn cell(slot: &[Current]) -> Option<Cell> {
    let mut distinct: Vec<Option<&Value>> = Vec::new();
    for (_, value) in values(slot) {
        if !distinct.iter().any(|known| known.zip(value).map_or(*known == value, |(known, new)| known.agrees_with(new)))
        {
            distinct.push(value);
        }
    }
    let elsewhere = || Value::Text { text: "(held on another computer)".to_owned() };
    let answer = match distinct[..] {
        [Some(value)] => Answer::One(value.clone()),
        [None] => Answer::Elsewhere,
        _ => Answer::Conflict(distinct.iter().map(|value| value.cloned().unwrap_or_else(elsewhere)).collect()),
    };
    let stands = |hash: &Hash| values(slot).any(|(current, _)| current.hash == *hash);
    let confirmed = slot.iter().filter_map(|current| match &current.says {
        Says::Confirmed { check, of, comment } if of.iter().all(stands) => Some((check.clone(), comment.clone())),
        _ => None,
    });
    let (first, _) = values(slot).min_by_key(|(current, _)| current.at)?;
    Some(Cell { entered: first.at?, version: first.version.0, confirmed: confirmed.collect(), answer })
}
