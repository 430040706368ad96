//! A form as it stood at an earlier moment, folded again from the entries up to then.

use casebook_ledger::Entry;
use casebook_study::read_moment;
use casebook_study::view::{FormState, RecordStatus};

use crate::api::*;
use crate::error::refused_input;
use crate::gate::no_such_form;
use crate::onlooker::audit_time;
use crate::session::Session;
use crate::{ErrorCode, Result, history};

pub fn status(state: &FormState) -> String {
    match (state.status, &state.completed) {
        (RecordStatus::Struck, _) => "Struck out".to_owned(),
        (RecordStatus::NeedsAttention, Some(when)) => format!("Completed {when}, and needs attention since"),
        (_, Some(when)) => format!("Completed {when}"),
        (RecordStatus::Empty, None) => "Not started".to_owned(),
        (_, None) => "Not completed".to_owned(),
    }
}

pub fn form(session: &mut Session, FormAsOf { subject: number, record, entry, time }: FormAsOf) -> Result<PastForm> {
    session.subjects.get(&session.vault, &number)?;
    let subject = session.subjects.opened(&number)?;
    let (title, _) = subject.case.name_place(&record.clone().into()).ok_or_else(|| no_such_form(&record.form))?;
    let mut trail = history::whole_trail(&session.vault, subject)?;
    let at = match entry {
        Some(id) => {
            let place = trail.iter().position(|(_, entry)| entry.hash().to_string() == id);
            trail.truncate(place.ok_or_else(|| ErrorCode::NotFound.because("This subject has no such entry."))? + 1);
            trail.last().and_then(|last| history::time(subject, last)).unwrap_or_default()
        }
        None => {
            let typed = read_moment("The moment", &time.unwrap_or_default(), session.site.zone, session.now());
            let at = subject.now(typed.map_err(|error| refused_input(error, None))?);
            trail.retain(|traced| history::time(subject, traced).is_some_and(|own| own <= at));
            at
        }
    };
    // What a lock keeps aside never stood, even if the lock's own entry bears a later time.
    let entries: Vec<Entry> =
        trail.into_iter().map(|(_, entry)| entry).filter(|it| !subject.reading.is_aside(&it.hash())).collect();
    let then = session.subjects.read_again(&session.vault, subject, &entries, None);
    let (state, layout) = (
        then.case.form_state(&record, &session.dictionary, at),
        then.case.study().layout(&record.form, then.case.viewer()),
    );
    Ok(PastForm {
        title,
        when: audit_time(subject.case.dating(), at),
        status: state.as_ref().map_or("Not yet added".to_owned(), status),
        sections: state.zip(layout).map(|(state, layout)| state.sheet(&layout)).unwrap_or_default(),
    })
}
