//! Entering anew, from a damaged vault's cache, what stood after an entry that is lost.

use std::collections::BTreeSet;

use casebook_ledger::state::{self, Current, Held, Says, Slot};
use casebook_ledger::{Action, Anchor, Entry, Hash, NewEntry, Origin, PartName, Stream, SubjectKey};
use casebook_study::Privacy;
use casebook_vault::Salvage;

use crate::gate::{field_at, no_such_field};
use crate::session::Session;
use crate::writer::own_stream;
use crate::{ErrorCode, Result};

const REASON: &str = "Copied from a damaged vault, where its own entry could not be read";

#[derive(Default)]
pub(super) struct Uncopied {
    /// Those that this person could not enter, with the rows, subjects and redactions that they could not.
    pub values: u32,
    /// Those of a kind that is never copied.
    pub acts: u32,
}

impl Uncopied {
    fn count(&mut self, copied: Result<bool>) -> Result<()> {
        match copied {
            Ok(copied) => self.acts += u32::from(!copied),
            Err(error) if error.code == ErrorCode::Storage => return Err(error),
            Err(_) => self.values += 1,
        }
        Ok(())
    }
}

pub(super) fn copy_all(
    session: &mut Session,
    salvage: &Salvage,
    (key, classes): (&SubjectKey, &BTreeSet<&str>),
    uncopied: &mut Uncopied,
) -> Result<()> {
    let (mut missing, mut replaced, mut to_redact) = (Vec::new(), BTreeSet::new(), Vec::new());
    for &class in classes {
        let (trail, slots) = (session.vault.trail(key, class, None)?, salvage.slots(key, class));
        let ends: Vec<_> = salvage.tips().filter(|tip| tip.branch.stream.is_of(key, class)).collect();
        let was_known =
            |it: &&Entry| ends.iter().any(|end| end.branch.stream == it.body().stream && end.seq >= it.body().seq);
        replaced.extend(trail.iter().filter(was_known).map(Entry::hash));
        let held: BTreeSet<Hash> = trail.iter().map(Entry::hash).collect();
        for Slot { standing, redacted, .. } in slots {
            for (hash, part) in &redacted {
                let entry = trail.iter().find(|it| it.hash() == *hash);
                let has_it =
                    |it: &&Entry| it.openings.site.contains_key(part) || it.openings.central.contains_key(part);
                to_redact.extend(entry.filter(has_it).map(|entry| (entry.clone(), *part)));
            }
            // What still stood there, beside a lost value, was in conflict with it.
            standing.iter().for_each(|current| _ = replaced.remove(&current.hash));
            // A result is worked out again. What a redaction left is not.
            let is_wanted = |it: &Current| !held.contains(&it.hash) && (!it.derived || !redacted.is_empty());
            missing.extend(standing.into_iter().filter(is_wanted).map(|current| (class, current)));
        }
    }
    // A subject comes before its rows, and those before their values.
    missing.sort_by_key(|(_, it)| (!matches!(it.says, Says::Subject { .. }), it.by.seq));
    for (class, current) in missing {
        uncopied.count(copy(session, (key, class), current, &replaced))?;
    }
    to_redact.into_iter().try_for_each(|(entry, part)| uncopied.count(redact(session, key, &entry, part)))
}

/// The subject's number, and which of its members this is.
fn place(session: &mut Session, key: &SubjectKey) -> Result<Option<(String, usize)>> {
    Ok(session.subjects.with_key(&session.vault, key)?.map(|own| {
        (own.number().to_owned(), own.reading.listed.members.iter().position(|it| it.key == *key).unwrap_or_default())
    }))
}

/// Says whether it is of a kind that can be copied. It supersedes only what had been `replaced` in the damaged vault.
fn copy(
    session: &mut Session,
    (subject, class): (&SubjectKey, &str),
    current: Current,
    replaced: &BTreeSet<Hash>,
) -> Result<bool> {
    if !matches!(current.says, Says::Subject { .. } | Says::Presence { .. } | Says::Value { .. }) {
        return Ok(false);
    }
    let role = session.subjects.role_writing(&[class])?;
    if let Says::Subject { number } = current.says {
        let anchor = current.at.zip(current.coded).and_then(|(at, coded)| Anchor::behind(at, &coded));
        let Some(anchor) = anchor else { return Ok(false) };
        let stream = Stream { subject: Some(subject.id), ..own_stream(&session.vault, class) };
        let entry = NewEntry { anchor: Some(anchor), ..NewEntry::of(stream, Action::SubjectCreated { number }) };
        session.record(role, [entry])?;
        return session.subjects.list_again(&session.vault, &[]).map(|()| true);
    }
    let Some((number, member)) = place(session, subject)? else { return Ok(false) };
    let study = session.study_for(&number);
    match current.says {
        Says::Presence { record, row, position, struck } => session.write(&number, role, |writer| {
            let standing = writer.standing(class, &state::presence_slot(&record, row.as_ref()))?;
            let entry = (writer.entry_about(member, class, Action::PresenceSet { record, row, position, struck }))
                .superseding(standing.iter().map(|it| it.hash).filter(|it| replaced.contains(it)));
            writer.append(entry.with(PartName::Reason, writer.remark(REASON, Privacy::Plain)))
        })?,
        Says::Value { key, value: Held::Site(value) } => {
            let field = field_at(&study, &key).ok_or_else(|| no_such_field(&key))?;
            let origin = match (current.assigned, current.derived) {
                (true, _) => Origin::Assigned,
                (_, true) => Origin::Redacted,
                _ => Origin::Typed,
            };
            session.write(&number, role, |writer| {
                writer.set_value_over((member, field), key, &value, (origin, Some(REASON)), |it| replaced.contains(it))
            })?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn redact(session: &mut Session, subject: &SubjectKey, entry: &Entry, part: PartName) -> Result<bool> {
    let (Some((number, member)), stream) = (place(session, subject)?, &entry.body().stream) else { return Ok(false) };
    let slot = state::slot(&entry.body().action).unwrap_or_default();
    session.write_even_if_struck(&number, session.subjects.role_writing(&[&stream.class])?, |writer| {
        let action = Action::Redacted { of: entry.head(), slot, parts: vec![part] };
        let redaction = writer.entry_about(member, &stream.class, action);
        writer.append(redaction.with(PartName::Reason, writer.remark(REASON, Privacy::Plain)))
    })?;
    session.notice_arrivals([stream].into_iter()).map(|()| true)
}
