//! The commands that change a form: values, drafts, rows and repeats, completion.

use casebook_ledger::state;
use casebook_ledger::{Action, Hash, Origin, to_json};
use casebook_study::view::{FieldKind, RecordStatus};
use casebook_study::{Field, Form, Input, Presence, Privacy, RecordKey, RowKey, Value};

use crate::api::*;
use crate::error::refused_input;
use crate::gate::{no_such_form, readable_field, readable_form};
use crate::remarks::{COMPLETED, discreet, reason, updated};
use crate::session::Session;
use crate::{ApiError, ErrorCode, Result, forms, history};

const LONGEST_DRAFT: usize = 200_000;

pub fn set_value(session: &mut Session, request: SetValue) -> Result<FormUpdate> {
    let study = session.study_for(&request.subject);
    let (form, field) = readable_field(&study, session.subjects.viewer(), &request.key)?;
    let role = session.subjects.role_writing(&[&form.class, &field.class])?;
    let (value, reason) = match accept(session, &request, field) {
        Ok(Some(accepted)) => accepted,
        Ok(None) => {
            save_draft(session, SaveDraft { subject: request.subject.clone(), key: request.key.clone(), text: None })?;
            return forms::update(session, &request.subject, &request.key.record);
        }
        Err(error) => return Err(keep_typing(session, request, error)),
    };
    discreet(session, &field.class, reason)?;
    let key = request.key.clone();
    let unseen = unseen(session, &request, field)?;
    let written = session.write(&request.subject, role, |writer| {
        writer.set_value_over((0, field), key, &value, (Origin::Typed, reason), |hash| !unseen.contains(hash))
    });
    if let Err(error) = written {
        return Err(keep_typing(session, request, error));
    }
    crate::allocation::order::keep_after_typing(session, &request.subject, &request.key)?;
    let text = match &value {
        Value::Text { text } if field.privacy != Privacy::Verbatim => Some(text.as_str()),
        _ => None,
    };
    updated(
        session,
        &request.subject,
        &request.key.record,
        (&field.class, field.privacy),
        text.into_iter().chain(reason),
    )
}

/// Values from other devices that came in while this one was being typed over another.
fn unseen(session: &Session, SetValue { subject, key, over, .. }: &SetValue, field: &Field) -> Result<Vec<Hash>> {
    let Some(over) = over else { return Ok(Vec::new()) };
    let subject = session.subjects.opened(subject)?;
    let standing = subject.standing_in(&session.vault, field, key)?;
    let others = state::values(&standing).filter(|(_, value)| value.is_some_and(|value| !value.agrees_with(over)));
    let mut unseen: Vec<Hash> = others.map(|(current, _)| current.hash).collect();
    if !unseen.is_empty() {
        // The window may send a second answer before it has shown its own first one.
        let trail = history::trail(&session.vault, subject, &field.class, Some(&state::field_slot(key)))?;
        unseen.retain(|hash| {
            trail.iter().any(|(_, it)| it.hash() == *hash && it.body().stream.writer != session.vault.device())
        });
    }
    Ok(unseen)
}

/// The value to store and its reason. Nothing if the field has that value already.
fn accept<'a>(session: &mut Session, request: &'a SetValue, field: &Field) -> Result<Option<(Value, Option<&'a str>)>> {
    let now = session.now();
    let subject = session.subjects.get(&session.vault, &request.subject)?;
    let key = &request.key;
    let value = subject.case.read_input(key, &request.value, &session.dictionary, subject.now(now));
    let value = value.map_err(|error| refused_input(error, Some(key)))?;
    let standing = subject.standing_in(&session.vault, field, key)?;
    // Compared as stored, because 37.0 equals 37.00 and differs from it in precision.
    let unchanged = state::values(&standing).all(|(_, stored)| to_json(&stored) == to_json(&value));
    if unchanged && (!standing.is_empty() || value == Value::Unanswered) {
        return Ok(None);
    }
    let completed = subject.case.is_completed(&key.record).then_some(COMPLETED);
    let objection = crate::allocation::bedside::objection(session, &request.subject, key)?;
    if let (Some(objection), None) = (objection, reason(&request.reason, None)?) {
        return Err(ErrorCode::Objection.because(objection));
    }
    Ok(Some((value, reason(&request.reason, completed)?)))
}

/// Keeps refused text as a draft, so that it is still in its field after a lock or a crash.
fn keep_typing(session: &mut Session, request: SetValue, error: ApiError) -> ApiError {
    use FieldKind::{Date, LongText, Number, Text, Time};
    let case = session.subjects.get(&session.vault, &request.subject).ok().map(|subject| &subject.case);
    let layout = case.and_then(|case| case.study().layout(&request.key.record.form, case.viewer()));
    let mut fields = layout.into_iter().flat_map(|layout| layout.sections).flat_map(|section| section.fields);
    let is_typed = fields
        .any(|field| field.id == request.key.field && matches!(field.kind, Number | Text | LongText | Date | Time));
    let may_be_mended = matches!(
        error.code,
        ErrorCode::UnreadableValue | ErrorCode::AmbiguousValue | ErrorCode::ReasonRequired | ErrorCode::Objection
    );
    match request.value {
        Input::Typed(text) if is_typed && may_be_mended && text.len() <= LONGEST_DRAFT => {
            save_draft(session, SaveDraft { subject: request.subject, key: request.key, text: Some(text) })
                .err()
                .unwrap_or(error)
        }
        _ => error,
    }
}

pub fn save_draft(session: &mut Session, SaveDraft { subject, key, text }: SaveDraft) -> Result<Done> {
    let study = session.study_for(&subject);
    let (form, field) = readable_field(&study, session.subjects.viewer(), &key)?;
    session.subjects.role_writing(&[&form.class, &field.class])?;
    if text.as_ref().is_some_and(|text| text.len() > LONGEST_DRAFT) {
        return Err(
            ErrorCode::Invalid.because(format!("A draft can have at most {LONGEST_DRAFT} bytes. Shorten the text."))
        );
    }
    let subject = session.subjects.get(&session.vault, &subject)?;
    if !subject.case.record_exists(&key.record) {
        return Err(no_such_form(&key.record.form));
    }
    session.vault.set_draft(session.account.id, subject.key().id, &key, text.as_deref())?;
    Ok(Done {})
}

pub fn add_repeat(session: &mut Session, AddRepeat { subject, form, visit }: AddRepeat) -> Result<RecordKey> {
    let study = session.study_for(&subject);
    let definition = readable_form(&study, session.subjects.viewer(), &form)?;
    if !study.has_cell(&form, &visit) {
        return Err(no_such_form(&form));
    }
    if !definition.repeats() {
        return Err(
            ErrorCode::Invalid.because(format!("{} is filled in once a visit. Open it instead.", definition.title))
        );
    }
    let record = RecordKey { form, visit, repeat: Some(session.new_id(&definition.class)) };
    let position = session.subjects.get(&session.vault, &subject)?.case.next_position(&record, None);
    set_presence(session, &subject, definition, (&record, None), Presence { position, struck: false }, None)?;
    Ok(record)
}

pub fn add_row(session: &mut Session, request: AddRow) -> Result<RowAdded> {
    let AddRow { subject, record, group, .. } = &request;
    let study = session.study_for(subject);
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    session.subjects.role_writing(&[&form.class])?;
    let state = forms::update(session, subject, record)?.state;
    if !state.rows.contains_key(group) {
        return Err(ErrorCode::NotFound.because(format!("{} shows no rows called `{group}`.", form.title)));
    }
    if form.is_hourly(group) {
        return Err(ErrorCode::Invalid.because("This grid has a row for each hour already. Enter the value there."));
    }
    not_struck(state.status)?;
    let reason = reason(&request.reason, state.completed.map(|_| COMPLETED))?;
    let row = RowKey { group: group.clone(), id: session.new_id(&form.class) };
    let position = session.subjects.get(&session.vault, subject)?.case.next_position(record, Some(group));
    set_presence(session, subject, form, (record, Some(&row)), Presence { position, struck: false }, reason)?;
    Ok(RowAdded { row, form: updated(session, subject, record, (&form.class, Privacy::Plain), reason)? })
}

pub fn set_presence(
    session: &mut Session,
    subject: &str,
    form: &Form,
    (record, row): (&RecordKey, Option<&RowKey>),
    presence: Presence,
    reason: Option<&str>,
) -> Result<()> {
    let role = session.subjects.role_writing(&[&form.class])?;
    discreet(session, &form.class, reason)?;
    session.write(subject, role, |writer| writer.set_presence(&form.class, (record, row), presence, reason))
}

pub fn complete_form(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    let study = session.study_for(&subject);
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    let role = session.subjects.role_writing(&[&form.class])?;
    let before = forms::update(session, &subject, &record)?;
    not_struck(before.state.status)?;
    if !before.state.blockers.is_empty() {
        let blockers: Vec<&str> = before.state.blockers.iter().map(|blocker| blocker.message.as_str()).collect();
        return Err(ErrorCode::FormBlocked.because(format!(
            "{} cannot be completed yet.\n{}",
            form.title,
            blockers.join("\n")
        )));
    }
    if before.state.completed.is_some() {
        return Ok(before);
    }
    let own = session.subjects.get(&session.vault, &subject)?;
    // A field's class is one that all of its form's readers can read, so naming its head tells them nothing new.
    let covers = form.classes().into_iter().flat_map(|class| own.heads(&session.vault, class)).collect();
    let action = Action::FormCompleted { record: record.clone(), covers };
    session.write(&subject, role, |writer| writer.append(writer.entry(&form.class, action)))?;
    forms::update(session, &subject, &record)
}

fn not_struck(status: RecordStatus) -> Result<()> {
    match status {
        RecordStatus::Struck => Err(ErrorCode::Invalid.because("This form has been struck out. Restore it first.")),
        _ => Ok(()),
    }
}
