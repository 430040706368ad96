//! Taking an import back. Its readings cease to count, and each of its values gives way to what was there before.

use std::collections::{BTreeMap, BTreeSet};

use casebook_ledger::state::Held;
use casebook_ledger::{Action, CentralValue, Entry, Hash, Origin, PartName};
use casebook_study::{FieldKey, ImportId, Presence, Privacy, Value};

use super::past::{self, brought, is_withdrawn};
use crate::api::*;
use crate::gate::Subject;
use crate::history::{self, Traced};
use crate::remarks::{discreet, reason};
use crate::session::Session;
use crate::writer::Writer;
use crate::{ErrorCode, Result};

/// What is to be undone in one subject.
struct Undoing {
    classes: BTreeSet<String>,
    /// Each value to put back, its origin, and the entry that it replaces.
    values: Vec<(FieldKey, Value, Origin, Hash)>,
    /// The import made the subject, and nothing else has been entered.
    strikes: bool,
}

pub fn withdraw(
    session: &mut Session,
    WithdrawImport { import, reason: given }: WithdrawImport,
) -> Result<Vec<PastImport>> {
    let has_it = |number: &str, subject: &Subject| {
        (brought(subject, import).next().is_some() && !is_withdrawn(subject, import)).then(|| number.to_owned())
    };
    let numbers: Vec<String> =
        session.subjects.each_even_if_struck(&session.vault, has_it)?.into_iter().flatten().collect();
    if numbers.is_empty() {
        return Err(ErrorCode::NotFound.because("There is no such import, or it has been withdrawn already."));
    }
    let reason = reason(&given, Some("Withdrawing an import needs a reason."))?.unwrap_or_default();
    let mut subjects = Vec::new();
    for number in &numbers {
        let subject = session.subjects.take(&session.vault, number)?;
        let undoing = undoing(session, &subject, import, &history::whole_trail(&session.vault, &subject)?)?;
        subjects.push((subject, undoing));
    }
    let classes: BTreeSet<String> = subjects.iter().flat_map(|(_, it)| it.classes.clone()).collect();
    classes.iter().try_for_each(|class| discreet(session, class, Some(reason)))?;
    let role = session.subjects.role_writing(&classes.iter().map(String::as_str).collect::<Vec<_>>())?;
    super::remembered::forget(session, import)?;
    session.write_each(role, subjects, |writer, undoing| undo(writer, import, undoing, reason))?;
    past::list(session, NoArguments {})
}

fn origin(entry: &Entry) -> Option<Origin> {
    if let Action::ValueSet { origin, .. } = entry.body().action { Some(origin) } else { None }
}

/// Whether a computer that is still in use holds more of this value than the central form that is here.
fn is_held_elsewhere(session: &Session, (_, entry): &Traced, trail: &[Traced]) -> bool {
    let (stream, Held::Central(central)) = (&entry.body().stream, Held::of(entry, PartName::Value)) else {
        return false;
    };
    let redacts =
        |(_, it): &Traced| matches!(&it.body().action, Action::Redacted { of, .. } if of.hash == entry.hash());
    matches!(central, CentralValue::AtSite {} | CentralValue::Text { .. } | CentralValue::Year { .. })
        && !trail.iter().any(redacts)
        && session.vault.trust().writer_of(stream).is_some_and(|site| !site.is_revoked(stream.writer))
}

fn undoing(session: &Session, subject: &Subject, import: ImportId, trail: &[Traced]) -> Result<Undoing> {
    let by_hash: BTreeMap<Hash, &Traced> = trail.iter().map(|traced| (traced.1.hash(), traced)).collect();
    let import_of =
        |entry: &Entry| if let Some(Origin::Imported { import, .. }) = origin(entry) { Some(import) } else { None };
    let is_void = |entry: &Entry| import_of(entry).is_some_and(|own| own == import || is_withdrawn(subject, own));
    let earlier = |(_, entry): &&Traced| {
        entry.body().supersedes.iter().filter_map(|hash| by_hash.get(hash).copied()).find(|it| origin(&it.1).is_some())
    };
    let is_others = |entry: &Entry| match entry.body().action {
        Action::Imported { import: other, .. } => other != import && !is_withdrawn(subject, other),
        _ => matches!(origin(entry), Some(Origin::Typed | Origin::Pasted | Origin::Chosen)),
    };
    let created = brought(subject, import).any(|it| it.created) && subject.reading.listed.members.len() == 1;
    let strikes = created && !trail.iter().any(|(_, entry)| is_others(entry));
    let mut values = Vec::new();
    for traced @ (_, entry) in trail.iter().filter(|(_, entry)| import_of(entry) == Some(import)) {
        let Some(key) = entry.body().action.key() else { continue };
        // A subject that stays must still be found.
        let is_kept =
            !strikes && subject.case.study().record_number() == Some(key) && entry.body().supersedes.is_empty();
        if !is_kept && subject.reading.marks.value(key).iter().any(|it| it.hash == entry.hash()) {
            let before = std::iter::successors(Some(traced), earlier).find(|it| !is_void(&it.1));
            if before.is_some_and(|it| is_held_elsewhere(session, it, trail)) {
                return Err(ErrorCode::Invalid.because(format!(
                    "This computer does not hold a value that the import replaced for {}. Withdraw it on the one that imported it.",
                    subject.reading.listed.number()
                )));
            }
            let value = before.and_then(|it| history::value(subject, it)).unwrap_or(Value::Unanswered);
            // One from another import can so be withdrawn in its turn.
            let origin = before.and_then(|it| import_of(&it.1).and(origin(&it.1))).unwrap_or(Origin::Filled);
            values.push((key.clone(), value, origin, entry.hash()));
        }
    }
    Ok(Undoing { classes: brought(subject, import).map(|it| it.class.clone()).collect(), values, strikes })
}

fn undo(
    writer: &mut Writer,
    import: ImportId,
    Undoing { classes, values, strikes }: Undoing,
    reason: &str,
) -> Result<()> {
    let study = writer.case().study().clone();
    for class in &classes {
        let entry = writer.entry(class, Action::ImportWithdrawn { import });
        writer.append(entry.with(PartName::Reason, writer.remark(reason, Privacy::Plain)))?;
    }
    for (key, value, origin, over) in values {
        let Some((form, field)) = study.form(&key.record.form).and_then(|it| Some((it, it.field(&key.field)?))) else {
            continue;
        };
        writer.set_value_over((0, field), key.clone(), &value, (origin, Some(reason)), |hash| *hash == over)?;
        if writer.case().is_completed(&key.record) {
            writer.replace(&form.class, Action::FormReopened { record: key.record.clone() }, None)?;
        }
        let row = key
            .row
            .as_ref()
            .filter(|row| !form.is_hourly(&row.group) && !writer.case().holds_answers(&key.record, Some(row)));
        if let Some(presence) = row.and_then(|row| writer.case().presence(&key.record, Some(row))) {
            writer.set_presence(
                &form.class,
                (&key.record, row),
                Presence { struck: true, ..presence },
                Some(reason),
            )?;
        }
    }
    if strikes && !writer.case().is_struck_out() {
        writer.replace(study.subject_class(), Action::SubjectStruck { struck: true }, Some(reason))?;
    }
    Ok(())
}
