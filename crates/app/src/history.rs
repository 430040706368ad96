//! A field's history, and who made an entry, when and where.

use std::collections::BTreeMap;

use casebook_ledger::state::{self, Current, Held, Says};
use casebook_ledger::{Action, Author, Entry, Hash, Origin, PartName};
use casebook_study::{Field, Value};
use casebook_vault::Vault;

use crate::Result;
use crate::api::*;
use crate::gate::{Subject, readable_field};
use crate::session::Session;

/// An entry about a subject, with the index of the member that it is about.
pub(crate) type Traced = (usize, Entry);

/// Every entry in one class or one slot, over all that was merged into the subject.
pub fn trail(vault: &Vault, subject: &Subject, class: &str, slot: Option<&str>) -> Result<Vec<Traced>> {
    let mut trail = Vec::new();
    for (index, member) in subject.reading.listed.members.iter().enumerate() {
        trail.extend(vault.trail(&member.key, class, slot)?.into_iter().map(|entry| (index, entry)));
    }
    Ok(trail)
}

/// The person, their role, and the device.
pub fn author(session: &Session, entry: &Entry) -> (String, String, String) {
    let (body, site) = (entry.body(), session.vault.trust().writer_of(&entry.body().stream));
    let (who, role) = match body.author {
        Author::Account { account, role, .. } => {
            (site.and_then(|site| site.account(account)).map(|it| it.name), role.label())
        }
        Author::Root { .. } => (None, "Recovery key"),
    };
    let device = site.and_then(|site| site.device(body.stream.writer)).map(|device| device.name.clone());
    (who.unwrap_or_default(), role.to_owned(), device.unwrap_or_default())
}

/// The value that an entry gives, as far as it is held here.
pub fn value(subject: &Subject, (member, entry): &Traced) -> Option<Value> {
    match subject.reading.restore(*member, Current::of(entry)?).says {
        Says::Value { value: Held::Site(value), .. } => Some(value),
        _ => None,
    }
}

pub fn when(session: &Session, subject: &Subject, (member, entry): &Traced) -> String {
    let dating = subject.case.dating();
    let coded = || {
        let anchor = subject.reading.placing(*member);
        if let Value::Time { at } = entry.central(PartName::At)?.restore(anchor)? { Some(at) } else { None }
    };
    match entry
        .time(PartName::At)
        .or_else(|| entry.instant().map(|at| session.site.local(at)))
        .or_else(|| dating.zone().and(coded()))
    {
        Some(at) => at.format("%d %b %Y %H:%M:%S (UTC%:z)").to_string(),
        None => coded().map(|at| dating.time(at)).unwrap_or_default(),
    }
}

pub fn of_field(session: &mut Session, OfField { subject, key }: OfField) -> Result<History> {
    let study = session.study_for(&subject);
    session.subjects.get(&session.vault, &subject)?;
    let (_, field) = readable_field(&study, session.subjects.viewer(), &key)?;
    let subject = session.subjects.opened(&subject)?;
    let mut trail = trail(&session.vault, subject, &field.class, Some(&state::field_slot(&key)))?;
    in_order(subject, &mut trail);
    let redactions = trail.iter().filter_map(|(_, entry)| match &entry.body().action {
        Action::Redacted { of, parts, .. } => Some(parts.iter().map(|part| (of.hash, *part))),
        _ => None,
    });
    let removed: Vec<(Hash, PartName)> = redactions.flatten().collect();
    Ok(History {
        changes: trail.iter().rev().map(|traced| change(session, subject, field, traced, &removed)).collect(),
    })
}

/// Each after those that it supersedes or is about, whatever the devices' clocks said, and otherwise by time.
fn in_order(subject: &Subject, trail: &mut Vec<Traced>) {
    let time = |(member, entry): &Traced| match entry
        .central(PartName::At)
        .and_then(|it| it.restore(subject.reading.placing(*member)))
    {
        Some(Value::Time { at }) => Some(at.to_utc()),
        _ => entry.instant(),
    };
    trail.sort_by_cached_key(|traced| (time(traced), traced.1.body().seq, traced.1.hash()));
    let places: BTreeMap<Hash, usize> =
        trail.iter().enumerate().map(|(place, (_, entry))| (entry.hash(), place)).collect();
    let (mut left, mut pending): (Vec<Option<Traced>>, Vec<usize>) =
        (trail.drain(..).map(Some).collect(), (0..places.len()).rev().collect());
    while let Some(&place) = pending.last() {
        let earlier =
            left[place].iter().flat_map(|(_, entry)| follows(entry)).filter_map(|hash| places.get(&hash).copied());
        match earlier.into_iter().find(|earlier| left[*earlier].is_some()) {
            Some(earlier) => pending.push(earlier),
            None => trail.extend(pending.pop().and_then(|place| left[place].take())),
        }
    }
}

fn follows(entry: &Entry) -> Vec<Hash> {
    let about = match &entry.body().action {
        Action::FindingConfirmed { of, .. } => of.clone(),
        Action::Redacted { of, .. } => vec![of.hash],
        _ => Vec::new(),
    };
    entry.body().supersedes.iter().copied().chain(about).collect()
}

pub fn change(
    session: &Session,
    subject: &Subject,
    field: &Field,
    traced: &Traced,
    removed: &[(Hash, PartName)],
) -> Change {
    const REMOVED: &str = "(removed)";
    let (entry, value) = (&traced.1, value(subject, traced));
    let (body, is_removed) = (entry.body(), |part| removed.contains(&(entry.hash(), part)));
    let what = match (&body.action, &value) {
        (Action::FindingConfirmed { .. }, _) => "Confirmed",
        (Action::Redacted { .. }, _) => "Identifier removed",
        (Action::ValueSet { origin: Origin::Released, .. }, _) => "Computed",
        (Action::ValueSet { origin: Origin::Chosen, .. }, _) => "Chosen",
        (_, Some(Value::Unanswered)) => "Cleared",
        (Action::ValueSet { origin: Origin::Pasted, .. }, _) => "Pasted",
        (Action::ValueSet { origin: Origin::Filled, .. }, _) => "Filled in",
        _ if body.supersedes.is_empty() => "Entered",
        _ => "Changed",
    };
    let text = match (value, &body.action) {
        _ if is_removed(PartName::Value) => REMOVED.to_owned(),
        (Some(value), _) => field.text(&value, subject.case.dating()),
        (None, Action::ValueSet { .. }) => "(not held on this computer)".to_owned(),
        (None, _) => entry.text(PartName::Value).unwrap_or_default(),
    };
    let (who, role, device) = author(session, entry);
    let reason = if is_removed(PartName::Reason) { Some(REMOVED.to_owned()) } else { entry.text(PartName::Reason) };
    Change {
        id: entry.hash().to_string(),
        what: what.to_owned(),
        text,
        reason,
        when: when(session, subject, traced),
        who,
        role,
        device,
    }
}
