//! The demo's delegation log, and the monitor's last visit with what has followed from it.

use casebook_study::{FieldKey, Input, Place, QueryStep, RecordKey, Role, Study};
use chrono::{DateTime, TimeDelta, Utc};

use super::Accounts;
use super::recipe::{Monitoring, fault};
use crate::api::*;
use crate::{App, Result, SetClock};

/// Everyone gets the duties whose forms their role writes. The investigator must be signed in.
pub fn delegate(app: &App, study: &Study, accounts: &Accounts) -> Result<()> {
    for (role, account) in accounts {
        let writes = |form: &String| study.form(form).is_some_and(|form| study.lets_write(*role, &form.class));
        let own = study.duties.iter().filter(|duty| duty.forms.is_empty() || duty.forms.iter().any(writes));
        let (user, duties) = (account.user.clone(), own.map(|duty| duty.id.clone()).collect());
        if study.viewer(&[*role]).writes_any() {
            app.delegate(Delegate {
                user,
                duties,
                trained: "today".to_owned(),
                from: "today".to_owned(),
                until: None,
            })?;
        }
    }
    app.enforce_delegation(NoArguments {}).map(drop)
}

/// `subjects` are in order of enrolment.
pub fn visit(
    app: &App,
    clock: &SetClock,
    sign_in: &dyn Fn(Role) -> Result<()>,
    (plan, now): (&Monitoring, DateTime<Utc>),
    subjects: &[String],
) -> Result<()> {
    let (then, nth) =
        (now - TimeDelta::days(plan.days_ago.into()), |nth: usize| subjects.get(nth.wrapping_sub(1)).cloned());
    let key = |path: &str| match path.split('.').collect::<Vec<_>>()[..] {
        [visit, form, field] => Ok(FieldKey {
            record: RecordKey { form: form.to_owned(), visit: visit.to_owned(), repeat: None },
            row: None,
            field: field.to_owned(),
        }),
        _ => Err(fault(format!("“{path}” is not visit.form.field"))),
    };
    clock.set(then);
    sign_in(Role::Monitor)?;
    for subject in plan.verified.iter().filter_map(|own| nth(*own)) {
        for QueueItem { key, value, .. } in app
            .verification_queue(VerificationQueue { subject: Some(subject.clone()) })?
            .items
            .into_iter()
            .take(plan.values_each)
        {
            app.set_verified(SetVerified { subject: subject.clone(), key, value, verified: true })?;
        }
    }
    let mut raised = Vec::new();
    for (query, subject) in plan.queries.iter().filter_map(|query| Some((query, nth(query.subject)?))) {
        let (place, text) = (Place::from(key(&query.about)?), Some(query.text.clone()));
        raised.push((query, app.raise_query(RaiseQuery { subject, place, value: None, template: None, text })?));
    }
    clock.set(then + (now - then) / 2);
    sign_in(Role::Coordinator)?;
    for (query, Query { id, subject, turn, .. }) in raised.into_iter().filter(|(query, _)| query.answer.is_some()) {
        if let Some(value) = query.correction.clone().map(Input::Typed) {
            app.set_value(SetValue {
                subject: subject.clone(),
                key: key(&query.about)?,
                value,
                reason: query.answer.clone(),
                over: None,
            })?;
        }
        app.move_query(MoveQuery {
            subject,
            query: id,
            turn,
            step: QueryStep::Answered,
            template: None,
            text: query.answer.clone(),
        })?;
    }
    Ok(())
}
