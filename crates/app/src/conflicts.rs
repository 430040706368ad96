//! Values that were entered differently on two devices: listing them side by side, and a person's decision.

use casebook_ledger::{Action, Origin, state};
use casebook_study::Disputed;

use crate::api::*;
use crate::gate::{Subject, readable_field};
use crate::remarks::{COMPLETED, discreet, reason};
use crate::session::Session;
use crate::{ErrorCode, Result, forms, history};

pub fn list(session: &mut Session) -> Result<Vec<Conflict>> {
    let described = |session: &Session, subject: &Subject| -> Result<Vec<Conflict>> {
        subject.case.conflicts().into_iter().map(|disputed| describe(session, subject.number(), disputed)).collect()
    };
    Ok(session.each_such(|glance| glance.has_conflicts, described)?.concat())
}

pub fn of_field(session: &mut Session, OfField { subject, key }: OfField) -> Result<Option<Conflict>> {
    let disputed =
        session.subjects.get(&session.vault, &subject)?.case.conflicts().into_iter().find(|it| it.key == key);
    disputed.map(|disputed| describe(session, &subject, disputed)).transpose()
}

fn describe(session: &Session, number: &str, Disputed { key, place, label }: Disputed) -> Result<Conflict> {
    let (subject, viewer) = (session.subjects.opened(number)?, session.subjects.viewer());
    let (form, field) = readable_field(subject.case.study(), viewer, &key)?;
    let standing = subject.standing_in(&session.vault, field, &key)?;
    let mut trail = history::trail(&session.vault, subject, &field.class, Some(&state::field_slot(&key)))?;
    let mut values: Vec<_> = state::values(&standing).map(|(current, _)| (current.at, current.hash)).collect();
    values.sort();
    let place_of = |(_, entry): &history::Traced| values.iter().position(|(_, hash)| *hash == entry.hash());
    trail.retain(|traced| place_of(traced).is_some());
    trail.sort_by_key(place_of);
    let onlooker = session.onlooker();
    Ok(Conflict {
        subject: subject.reading.listed.number().to_owned(),
        name: subject.case.name(),
        writable: viewer.writes(&form.class)
            && viewer.writes(&field.class)
            && session.hindrance(subject, &key.record).is_none(),
        needs_reason: subject.case.is_completed(&key.record),
        redacted: trail
            .iter()
            .any(|(_, it)| matches!(it.body().action, Action::ValueSet { origin: Origin::Redacted, .. })),
        sides: trail.iter().map(|traced| history::change(&onlooker, subject, Some(field), traced, &[])).collect(),
        key,
        place,
        label,
    })
}

/// Only the values that the person saw are superseded. One that has come since stays in conflict with their choice.
pub fn resolve(session: &mut Session, request: ResolveConflict) -> Result<FormUpdate> {
    let (ResolveConflict { subject: number, key, keep, seen, .. }, study) =
        (&request, session.study_for(&request.subject));
    let (form, field) = readable_field(&study, session.subjects.viewer(), key)?;
    let role = session.subjects.role_writing(&[&form.class, &field.class])?;
    let subject = &*session.subjects.get(&session.vault, number)?;
    let standing = subject.standing_in(&session.vault, field, key)?;
    let value = match state::values(&standing).find(|(current, _)| current.hash.to_string() == *keep) {
        None => return Err(ErrorCode::NotFound.because("That value no longer stands. Someone has decided already.")),
        Some((_, None)) => {
            return Err(ErrorCode::Invalid
                .because("This computer does not hold that value. Decide on the one that entered it."));
        }
        Some((_, Some(value))) => value.clone(),
    };
    let reason = reason(&request.reason, subject.case.is_completed(&key.record).then_some(COMPLETED))?;
    discreet(session, &field.class, reason)?;
    let was_seen = |hash: &casebook_ledger::Hash| seen.iter().chain([keep]).any(|seen| *seen == hash.to_string());
    session.write(number, role, |writer| {
        writer.set_value_over((0, field), key.clone(), &value, (Origin::Chosen, reason), was_seen)
    })?;
    forms::update(session, number, &key.record)
}
