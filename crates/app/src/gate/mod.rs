//! The gate. It authorises each command, and it is the only way to a subject's data: a person's `Case` is built from
//! the classes that they may read and nothing else, so no reply or error can depend on the rest.

mod access;
mod subjects;

use casebook_study::{Field, FieldKey, Form, Study, Viewer};

pub use self::access::Access;
pub(crate) use self::subjects::{Subject, Subjects};
use crate::session::Session;
use crate::{ApiError, App, ErrorCode, Result};

/// Asked by the window on a timer, so they say nothing of whether anyone is there.
const PASSIVE: &[&str] = &["alerts", "form_state", "list_serious_events", "pairing_request", "sync_status", "today"];

/// These put a study's labels into what is stored or exported, or compare them, so no language may reach them.
const IN_ENGLISH: &[&str] = &[
    "activate_version",
    "export_data",
    "export_trail",
    "make_archive",
    "print",
    "publish_version",
    "review_version",
    "take_prompt",
];

impl App {
    pub(crate) fn through_gate<T>(
        &self,
        access: Access,
        command: &str,
        run: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let mut session = self.session();
        let session = session.as_mut().ok_or_else(locked)?;
        access.demand(session)?;
        let reply = if IN_ENGLISH.contains(&command) { session.in_english(run) } else { run(session) };
        if !PASSIVE.contains(&command) {
            session.last_active = self.host.clock.now();
        }
        reply
    }
}

pub(crate) fn locked() -> ApiError {
    ErrorCode::Locked.because("Casebook is locked. Sign in to go on.")
}

/// Fails alike for a form that is not there and one that this person may not read.
pub(crate) fn readable_form<'a>(study: &'a Study, viewer: &Viewer, id: &str) -> Result<&'a Form> {
    study.form(id).filter(|form| viewer.reads(&form.class)).ok_or_else(|| no_such_form(id))
}

pub(crate) fn readable_field<'a>(study: &'a Study, viewer: &Viewer, key: &FieldKey) -> Result<(&'a Form, &'a Field)> {
    let form = readable_form(study, viewer, &key.record.form)?;
    let field = form.field(&key.field).filter(|field| viewer.reads(&field.class));
    Ok((form, field.ok_or_else(|| no_such_field(key))?))
}

/// Whether or not this person may read it.
pub(crate) fn field_at<'a>(study: &'a Study, key: &FieldKey) -> Option<&'a Field> {
    study.form(&key.record.form)?.field(&key.field)
}

pub(crate) fn no_such_form(id: &str) -> ApiError {
    ErrorCode::NotFound.because(format!("This subject has no form `{id}` at that visit, or no such repeat of it."))
}

pub(crate) fn no_such_field(key: &FieldKey) -> ApiError {
    ErrorCode::NotFound.because(format!("The form `{}` has no field `{}` at that place.", key.record.form, key.field))
}
