//! The commands that change a form: values, drafts, rows and repeats, confirmations, completion.

use casebook_ledger::state::{self, Says};
use casebook_ledger::{Action, Origin, PartName, to_json};
use casebook_study::view::{FieldKind, Level, RecordStatus};
use casebook_study::{Field, Form, Input, InputError, Presence, Privacy, RecordKey, RepeatId, RowKey, Value};

use crate::api::*;
use crate::error::bounded;
use crate::gate::{no_such_field, no_such_form, readable_field, readable_form};
use crate::session::Session;
use crate::{ApiError, ErrorCode, ErrorOption, Result, forms};

const LONGEST_REMARK: usize = 2_000;
const LONGEST_DRAFT: usize = 200_000;

pub fn set_value(session: &mut Session, request: SetValue) -> Result<FormUpdate> {
    let study = session.site.study.clone();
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
    session.write(&request.subject, role, |writer| writer.set_value(field, key, &value, Origin::Typed, reason))?;
    let text = match &value {
        Value::Text { text } => Some(text.as_str()),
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

/// The value to store and its reason. Nothing if the field has that value already.
fn accept<'a>(session: &mut Session, request: &'a SetValue, field: &Field) -> Result<Option<(Value, Option<&'a str>)>> {
    let now = session.now();
    let subject = session.subjects.get(&session.vault, &request.subject)?;
    let key = &request.key;
    let value =
        subject.case.read_input(key, &request.value, &session.dictionary, now).map_err(|error| match error {
            InputError::NoSuchField => no_such_field(key),
            InputError::NotWritable(why) => ErrorCode::Invalid.because(why),
            InputError::Unreadable(message) => ErrorCode::UnreadableValue.because(message),
            InputError::Ambiguous { message, options } => ApiError {
                options: options.into_iter().map(|(label, text)| ErrorOption { label, text }).collect(),
                ..ErrorCode::AmbiguousValue.because(message)
            },
        })?;
    let standing = session.vault.slot(subject.id, &field.class, &state::field_slot(key))?;
    // Compared as stored, because 37.0 equals 37.00 and differs from it in precision.
    let unchanged = state::values(&standing).all(|(_, stored)| to_json(stored) == to_json(&value));
    if unchanged && (!standing.is_empty() || value == Value::Unanswered) {
        return Ok(None);
    }
    Ok(Some((value, reason(&request.reason, subject.case.is_completed(&key.record).then_some(COMPLETED))?)))
}

/// Keeps refused text as a draft, so that it is still in its field after a lock or a crash.
fn keep_typing(session: &mut Session, request: SetValue, error: ApiError) -> ApiError {
    use FieldKind::{Date, LongText, Number, Text, Time};
    let layout = session.site.study.layout(&request.key.record.form, session.subjects.viewer());
    let mut fields = layout.into_iter().flat_map(|layout| layout.sections).flat_map(|section| section.fields);
    let is_typed = fields
        .any(|field| field.id == request.key.field && matches!(field.kind, Number | Text | LongText | Date | Time));
    let may_be_mended =
        matches!(error.code, ErrorCode::UnreadableValue | ErrorCode::AmbiguousValue | ErrorCode::ReasonRequired);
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
    let (form, field) = readable_field(&session.site.study, session.subjects.viewer(), &key)?;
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
    session.vault.set_draft(session.account.id, subject.id, &key, text.as_deref())?;
    Ok(Done {})
}

pub fn add_repeat(session: &mut Session, AddRepeat { subject, form, visit }: AddRepeat) -> Result<RecordKey> {
    let study = session.site.study.clone();
    let definition = readable_form(&study, session.subjects.viewer(), &form)?;
    if !study.has_cell(&form, &visit) {
        return Err(no_such_form(&form));
    }
    if !definition.repeats() {
        return Err(
            ErrorCode::Invalid.because(format!("{} is filled in once a visit. Open it instead.", definition.title))
        );
    }
    let record = RecordKey { form, visit, repeat: Some(RepeatId(session.host.random.uuid())) };
    let position = session.subjects.get(&session.vault, &subject)?.case.next_position(&record, None);
    set_presence(session, &subject, definition, (&record, None), Presence { position, struck: false }, None)?;
    Ok(record)
}

pub fn add_row(session: &mut Session, request: AddRow) -> Result<RowAdded> {
    let AddRow { subject, record, group, .. } = &request;
    let study = session.site.study.clone();
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    session.subjects.role_writing(&[&form.class])?;
    let state = forms::update(session, subject, record)?.state;
    if !state.rows.contains_key(group) {
        return Err(ErrorCode::NotFound.because(format!("{} shows no rows called `{group}`.", form.title)));
    }
    not_struck(state.status)?;
    let reason = reason(&request.reason, state.completed.map(|_| COMPLETED))?;
    let row = RowKey { group: group.clone(), id: RepeatId(session.host.random.uuid()) };
    let position = session.subjects.get(&session.vault, subject)?.case.next_position(record, Some(group));
    set_presence(session, subject, form, (record, Some(&row)), Presence { position, struck: false }, reason)?;
    Ok(RowAdded { row, form: updated(session, subject, record, (&form.class, Privacy::Plain), reason)? })
}

pub fn set_struck(session: &mut Session, request: SetStruck) -> Result<FormUpdate> {
    let (SetStruck { subject, record, struck, .. }, row) = (&request, request.row.as_ref());
    let study = session.site.study.clone();
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    session.subjects.role_writing(&[&form.class])?;
    let case = &session.subjects.get(&session.vault, subject)?.case;
    let Some(presence) = case.presence(record, row) else {
        return Err(ErrorCode::NotFound.because(format!("{} has no such row or repeat.", form.title)));
    };
    if presence.struck == *struck {
        return forms::update(session, subject, record);
    }
    let why = match (case.is_completed(record), case.holds_answers(record, row)) {
        (true, _) => Some(COMPLETED),
        (_, true) => Some("It holds answers, so this needs a reason."),
        _ => None,
    };
    let reason = reason(&request.reason, why)?;
    set_presence(session, subject, form, (record, row), Presence { struck: *struck, ..presence }, reason)?;
    updated(session, subject, record, (&form.class, Privacy::Plain), reason)
}

fn set_presence(
    session: &mut Session,
    subject: &str,
    form: &Form,
    (record, row): (&RecordKey, Option<&RowKey>),
    Presence { position, struck }: Presence,
    reason: Option<&str>,
) -> Result<()> {
    let role = session.subjects.role_writing(&[&form.class])?;
    discreet(session, &form.class, reason)?;
    let action = Action::PresenceSet { record: record.clone(), row: row.cloned(), position, struck };
    session.write(subject, role, |writer| {
        let reason = reason.map(|reason| writer.remark(reason, Privacy::Plain));
        writer.append(writer.replacing(&form.class, action)?.with(PartName::Reason, reason))
    })
}

pub fn confirm_finding(session: &mut Session, request: ConfirmFinding) -> Result<FormUpdate> {
    let ConfirmFinding { subject, key, check, comment } = request;
    let study = session.site.study.clone();
    let (form, field) = readable_field(&study, session.subjects.viewer(), &key)?;
    let role = session.subjects.role_writing(&[&form.class, &field.class])?;
    let findings = session.subjects.get(&session.vault, &subject)?.case.findings(&key);
    match findings.iter().find(|finding| finding.check == check).map(|finding| finding.level) {
        Some(Level::Soft) => {}
        Some(_) => {
            return Err(
                ErrorCode::Invalid.because("Only an unlikely value can be confirmed. Correct an impossible one.")
            );
        }
        None => return Err(ErrorCode::NotFound.because(format!("{} has no finding `{check}`.", field.label))),
    }
    let comment = bounded(&comment, "The comment", LONGEST_REMARK)?;
    discreet(session, &field.class, Some(comment))?;
    session.write(&subject, role, |writer| {
        let slot = state::field_slot(&key);
        if writer.standing(&field.class, &slot)?.is_empty() {
            // A confirmation is of a value, so that a later answer withdraws it. Here that value is the blank.
            writer.set_value(field, key.clone(), &Value::Unanswered, Origin::Typed, None)?;
        }
        let standing = writer.standing(&field.class, &slot)?;
        let of = state::values(&standing).map(|(current, _)| current.hash).collect();
        let earlier = standing
            .iter()
            .filter(|current| matches!(&current.says, Says::Confirmed { check: same, .. } if *same == check));
        let entry = (writer
            .entry(&field.class, Action::FindingConfirmed { key: key.clone(), check: check.clone(), of }))
        .superseding(earlier.map(|current| current.hash))
        .with(PartName::Reason, writer.remark(comment, field.privacy));
        writer.append(entry)
    })?;
    updated(session, &subject, &key.record, (&field.class, field.privacy), [comment])
}

pub fn complete_form(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    let study = session.site.study.clone();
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
    let id = session.subjects.get(&session.vault, &subject)?.id;
    // A field's class is one that all of its form's readers can read, so naming its head tells them nothing new.
    let classes: Vec<&str> =
        before.state.fields.keys().filter_map(|id| form.field(id)).map(|field| &*field.class).collect();
    let covered = |class: &str| class == form.class || classes.contains(&class);
    let heads = session.vault.heads().filter(|head| head.stream.subject == Some(id) && covered(&head.stream.class));
    let action = Action::FormCompleted { record: record.clone(), covers: heads.cloned().collect() };
    session.write(&subject, role, |writer| writer.append(writer.entry(&form.class, action)))?;
    forms::update(session, &subject, &record)
}

const COMPLETED: &str = "This form has been completed, so a change needs a reason.";

/// The reason given. `needed` says why there must be one.
fn reason<'a>(given: &'a Option<String>, needed: Option<&str>) -> Result<Option<&'a str>> {
    match (given.as_deref().filter(|given| !given.trim().is_empty()), needed) {
        (Some(given), _) => bounded(given, "The reason", LONGEST_REMARK).map(Some),
        (None, Some(why)) => Err(ErrorCode::ReasonRequired.because(why)),
        (None, None) => Ok(None),
    }
}

fn not_struck(status: RecordStatus) -> Result<()> {
    match status {
        RecordStatus::Struck => Err(ErrorCode::Invalid.because("This form has been struck out. Restore it first.")),
        _ => Ok(()),
    }
}

/// The form after a change, with warnings about the texts that were stored in a class.
fn updated<'a>(
    session: &mut Session,
    subject: &str,
    record: &RecordKey,
    (class, privacy): (&str, Privacy),
    texts: impl IntoIterator<Item = &'a str>,
) -> Result<FormUpdate> {
    let mut update = forms::update(session, subject, record)?;
    let viewer = session.subjects.viewer();
    for text in texts {
        let kinds = session.identifiers.kinds_in(text, &|class| viewer.reads(class));
        if !kinds.is_empty() && !matches!(privacy, Privacy::Identifying(_)) {
            update.warnings.push(format!(
                "This text seems to hold {}. That part is blocked out before it leaves the site, but it is safer left out.",
                kinds.join(" and ")
            ));
        }
        update.warnings.extend(telling(session, class, text));
    }
    Ok(update)
}

/// Says so when an unblinded person's text could tell the arm to a blinded one who reads its class.
fn telling(session: &Session, class: &str, text: &str) -> Option<String> {
    let study = &session.site.study;
    let words = study.telling_words(text);
    let blinded_read =
        || study.roles().into_iter().any(|role| study.is_blinded(role) && study.viewer(&[role]).reads(class));
    (!words.is_empty() && !session.subjects.viewer().blinded && blinded_read()).then(|| {
        format!(
            "The blinded assessor can read this, and “{}” could tell them the treatment. Please reword it.",
            words.join("”, “")
        )
    })
}

/// A reason or comment cannot be reworded once it is stored, so one that could unblind is refused.
fn discreet(session: &Session, class: &str, remark: Option<&str>) -> Result<()> {
    remark.and_then(|remark| telling(session, class, remark)).map_or(Ok(()), |why| Err(ErrorCode::Invalid.because(why)))
}
