//! Marking a visit as missed, and adding one that the schedule does not have.

use casebook_ledger::Action;
use casebook_study::{Presence, RecordKey};

use crate::api::*;
use crate::remarks::{discreet, reason};
use crate::session::Session;
use crate::{ErrorCode, Result, subjects};

pub fn set_missed(session: &mut Session, request: SetVisitMissed) -> Result<SubjectPage> {
    let (SetVisitMissed { subject, visit, missed, .. }, study) = (&request, session.study_for(&request.subject));
    let now = session.now();
    let own = session.subjects.get(&session.vault, subject)?;
    let columns = own.case.grid(own.now(now)).visits;
    let Some(column) = columns.into_iter().find(|column| column.id == *visit) else {
        return Err(ErrorCode::NotFound.because(format!("There is no visit `{visit}`.")));
    };
    if !column.missable {
        return Err(ErrorCode::Invalid.because(format!(
            "{} cannot be marked as missed. That is for a visit whose window has opened, and whose forms are yours.",
            column.title
        )));
    }
    if column.missed.is_some() != *missed {
        let classes = study.classes_to_miss(visit, session.subjects.opened(subject)?.case.viewer());
        let role = session.subjects.role_writing(&classes)?;
        let reason =
            reason(&request.reason, Some(if *missed { "Say why it was missed." } else { "Say what changed." }))?;
        classes.iter().try_for_each(|class| discreet(session, class, reason))?;
        let action = || Action::VisitMissed { visit: visit.clone(), missed: *missed };
        session.write(subject, role, |writer| {
            classes.iter().try_for_each(|class| writer.replace(class, action(), reason))
        })?;
    }
    subjects::open(session, OfSubject { subject: request.subject })
}

/// The forms of one unscheduled visit share one repeat id. Gives the first of them.
pub fn add(session: &mut Session, AddVisit { subject, visit }: AddVisit) -> Result<RecordKey> {
    let study = session.study_for(&subject);
    let forms = study.unscheduled_forms(&visit, &study.viewer(&session.account.roles));
    let Some(first) = forms.first() else {
        return Err(
            ErrorCode::NotFound.because(format!("There is no unscheduled visit `{visit}` for your role to add."))
        );
    };
    let role = session.subjects.role_writing(&forms.iter().map(|form| form.class.as_str()).collect::<Vec<_>>())?;
    let position = session.subjects.get(&session.vault, &subject)?.case.next_visit_position();
    let repeat = Some(session.new_id(&first.class));
    let record = |form: &str| RecordKey { form: form.to_owned(), visit: visit.clone(), repeat };
    session.write(&subject, role, |writer| {
        let presence = Presence { position, struck: false };
        forms.iter().try_for_each(|form| writer.set_presence(&form.class, (&record(&form.id), None), presence, None))
    })?;
    Ok(record(&first.id))
}
