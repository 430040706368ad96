//! Reading a form, and the history of its fields.

use casebook_ledger::{Action, Author, Entry, Origin, PartName, state};
use casebook_study::{Field, RecordKey, Value};

use crate::api::*;
use crate::gate::{no_such_form, readable_field, readable_form};
use crate::session::Session;
use crate::{Result, subjects};

pub fn open(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormPage> {
    let form = update(session, &subject, &record)?;
    let id = session.subjects.get(&session.vault, &subject)?.id;
    let (study, viewer) = (&session.site.study, session.subjects.viewer());
    let drafts = session.vault.drafts(session.account.id, id)?.into_iter().filter(|(key, _)| key.record == record);
    Ok(FormPage {
        layout: study.layout(&record.form, viewer).ok_or_else(|| no_such_form(&record.form))?,
        writable: viewer.writes(&readable_form(study, viewer, &record.form)?.class),
        drafts: drafts.map(|(key, text)| Draft { key, text }).collect(),
        form,
    })
}

pub fn state(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    update(session, &subject, &record)
}

pub fn update(session: &mut Session, number: &str, record: &RecordKey) -> Result<FormUpdate> {
    let now = session.now();
    let subject = session.subjects.get(&session.vault, number)?;
    Ok(FormUpdate {
        state: subject.case.form_state(record, &session.dictionary, now).ok_or_else(|| no_such_form(&record.form))?,
        subject: subjects::summary(number, subject, now),
        warnings: Vec::new(),
    })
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
