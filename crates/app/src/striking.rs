//! Striking out and restoring a row, a form or a subject. Nothing is ever deleted.

use casebook_ledger::{Action, Origin};
use casebook_study::{Form, Presence, Privacy, RecordKey, Value};

use crate::api::*;
use crate::entry::set_presence;
use crate::gate::{no_such_form, readable_form};
use crate::remarks::{COMPLETED, discreet, reason, updated};
use crate::session::Session;
use crate::writer::Writer;
use crate::{ErrorCode, Result, forms, subjects};

const HOLDS_ANSWERS: &str = "It holds answers, so this needs a reason.";

pub fn set_struck(session: &mut Session, request: SetStruck) -> Result<FormUpdate> {
    let (SetStruck { subject, record, struck, .. }, row) = (&request, request.row.as_ref());
    let study = session.study_for(subject);
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    let role = session.subjects.role_writing(&form.classes())?;
    let case = &session.subjects.get(&session.vault, subject)?.case;
    let presence = case.presence(record, row);
    if presence.is_none() && (row.is_some() || !case.record_exists(record)) {
        return Err(ErrorCode::NotFound.because(format!("{} has no such row or repeat.", form.title)));
    }
    if presence.map_or_else(|| case.is_form_struck(record), |presence| presence.struck) == *struck {
        return forms::update(session, subject, record);
    }
    let why = match (case.is_completed(record), case.holds_answers(record, row)) {
        (true, _) => Some(COMPLETED),
        (_, true) => Some(HOLDS_ANSWERS),
        _ => None,
    };
    let reason = reason(&request.reason, why)?;
    match presence {
        Some(presence) => {
            set_presence(session, subject, form, (record, row), Presence { struck: *struck, ..presence }, reason)?;
        }
        None => {
            discreet(session, &form.class, reason)?;
            session.write(subject, role, |writer| strike_form(writer, form, record, *struck, reason))?;
        }
    }
    updated(session, subject, record, (&form.class, Privacy::Plain), reason)
}

/// Whoever reads only some of the form's fields must learn that they no longer count, and need not learn why.
fn strike_form(writer: &mut Writer, form: &Form, record: &RecordKey, struck: bool, reason: Option<&str>) -> Result<()> {
    form.classes().into_iter().try_for_each(|class| {
        writer.replace(
            class,
            Action::FormStruck { record: record.clone(), struck },
            reason.filter(|_| class == form.class),
        )
    })
}

pub fn start_afresh(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    const WHY: Option<&str> = Some("The form was struck out, and begun afresh.");
    let study = session.study_for(&subject);
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    let role = session.subjects.role_writing(&form.classes())?;
    let case = &session.subjects.get(&session.vault, &subject)?.case;
    if !case.record_exists(&record) {
        return Err(no_such_form(&record.form));
    }
    if !case.is_form_struck(&record) || record.repeat.is_some() {
        return Err(
            ErrorCode::Invalid.because("Only a form that does not repeat, and is struck out, can be begun afresh.")
        );
    }
    let ((answers, rows), completed) = (case.contents(&record), case.is_completed(&record));
    // The rows of an hourly grid are needed again, so they are emptied. Any other row is struck out as it is.
    let is_kept = |group: &str| form.is_hourly(group);
    session.write(&subject, role, |writer| {
        for key in answers.into_iter().filter(|key| key.row.as_ref().is_none_or(|row| is_kept(&row.group))) {
            if let Some(field) = form.field(&key.field) {
                writer.set_value(field, key, &Value::Unanswered, Origin::Filled, WHY)?;
            }
        }
        for row in rows.iter().filter(|row| !is_kept(&row.group)) {
            if let Some(presence) = writer.case().presence(&record, Some(row)) {
                writer.set_presence(&form.class, (&record, Some(row)), Presence { struck: true, ..presence }, WHY)?;
            }
        }
        if completed {
            writer.replace(&form.class, Action::FormReopened { record: record.clone() }, None)?;
        }
        strike_form(writer, form, &record, false, WHY)
    })?;
    forms::update(session, &subject, &record)
}

pub fn set_subject_struck(session: &mut Session, request: SetSubjectStruck) -> Result<SubjectPage> {
    let (SetSubjectStruck { subject, struck, .. }, study) = (&request, session.site.study.clone());
    let role = session.subjects.role_writing(&[study.subject_class()])?;
    if session.subjects.get(&session.vault, subject)?.case.is_struck_out() != *struck {
        let reason = reason(&request.reason, Some("Striking out or restoring a subject needs a reason."))?;
        discreet(session, study.subject_class(), reason)?;
        let action = Action::SubjectStruck { struck: *struck };
        session.write_even_if_struck(subject, role, |writer| writer.replace(study.subject_class(), action, reason))?;
    }
    subjects::open(session, OfSubject { subject: request.subject })
}
