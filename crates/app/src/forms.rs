//! Reading a form, and the history of its fields.

use casebook_ledger::{Action, Author, Entry, Origin, PartName, state};
use casebook_study::{Field, RecordKey, Value};

use crate::api::*;
use crate::gate::{no_such_form, readable_field, readable_form};
use crate::session::Session;
use crate::{Result, certifications, subjects};

pub fn open(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormPage> {
    let form = update(session, &subject, &record)?;
    let id = session.subjects.get(&session.vault, &subject)?.id;
    let (study, viewer) = (&session.site.study, session.subjects.viewer());
    let drafts = session.vault.drafts(session.account.id, id)?.into_iter().filter(|(key, _)| key.record == record);
    let writable = viewer.writes(&readable_form(study, viewer, &record.form)?.class) && !form.subject.summary.struck;
    Ok(FormPage {
        layout: study.layout(&record.form, viewer).ok_or_else(|| no_such_form(&record.form))?,
        writable,
        notices: if writable { certifications::notices(session, &record.form) } else { Vec::new() },
        drafts: drafts.map(|(key, text)| Draft { key, text }).collect(),
        form,
    })
}

pub fn state(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    update(session, &subject, &record)
}

pub fn update(session: &mut Session, number: &str, record: &RecordKey) -> Result<FormUpdate> {
    let now = session.now();
    let alike = lookalikes(session, number, &record.form)?;
    let subject = session.subjects.get(&session.vault, number)?;
    Ok(FormUpdate {
        alike,
        state: subject.case.form_state(record, &session.dictionary, now).ok_or_else(|| no_such_form(&record.form))?,
        subject: subjects::summary(number, subject, now),
        warnings: Vec::new(),
    })
}

/// The other subjects who, by what this form asks, may be the same patient.
fn lookalikes(session: &mut Session, number: &str, form: &str) -> Result<Vec<Lookalike>> {
    let now = session.now();
    let Some(likeness) = session.subjects.get(&session.vault, number)?.case.likeness(form) else {
        return Ok(Vec::new());
    };
    let found = session.subjects.each(&session.vault, |other, subject| {
        let why = subject.case.resembles(&likeness).filter(|_| other != number)?.to_owned();
        Some(Lookalike { subject: subjects::summary(other, subject, now), why })
    })?;
    Ok(found.into_iter().flatten().collect())
}

pub fn history(session: &mut Session, OfField { subject, key }: OfField) -> Result<History> {
    let id = session.subjects.get(&session.vault, &subject)?.id;
    let (_, field) = readable_field(&session.site.study, session.subjects.viewer(), &key)?;
    let entries = session.vault.history(id, &field.class, &state::field_slot(&key))?;
    Ok(History { changes: entries.iter().rev().map(|entry| change(session, field, entry)).collect() })
}

fn change(session: &Session, field: &Field, entry: &Entry) -> Change {
    let (body, site) = (entry.body(), session.vault.site());
    let value: Option<Value> = entry.site(PartName::Value);
    let what = match (&body.action, &value) {
        (Action::FindingConfirmed { .. }, _) => "Confirmed",
        (Action::ValueSet { origin: Origin::Released, .. }, _) => "Computed",
        (_, Some(Value::Unanswered)) => "Cleared",
        (Action::ValueSet { origin: Origin::Pasted, .. }, _) => "Pasted",
        (Action::ValueSet { origin: Origin::Filled, .. }, _) => "Filled in",
        _ if body.supersedes.is_empty() => "Entered",
        _ => "Changed",
    };
    let (who, role) = match body.author {
        Author::Account { account, role, .. } => (site.account(account).map(|account| account.name), role.label()),
        Author::Root { .. } => (None, "Recovery key"),
    };
    Change {
        what: what.to_owned(),
        text: value.map(|value| field.text(&value, session.site.zone)).unwrap_or_default(),
        reason: entry.text(PartName::Reason),
        when: entry
            .time(PartName::At)
            .map(|at| at.format("%d %b %Y %H:%M:%S (UTC%:z)").to_string())
            .unwrap_or_default(),
        who: who.unwrap_or_default(),
        role: role.to_owned(),
        device: site.device(body.stream.writer).map(|device| device.name).unwrap_or_default(),
    }
}
