//! Showing exactly what will leave the site. Each entry goes through the same step as in a real batch, and is then
//! read back as the server would read it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use casebook_ledger::batch::{Placed, SentEntry};
use casebook_ledger::{Action, CentralValue, Entry, PartName};
use casebook_study::{RecordKey, Study};
use serde_json::json;

use super::status::visible_waiting;
use crate::api::*;
use crate::session::Session;
use crate::{Result, gate};

pub fn preview(session: &mut Session, PreviewBatch { limit }: PreviewBatch) -> Result<BatchPreview> {
    let waiting = visible_waiting(session)?;
    let numbers = session.numbers()?;
    let mut entries = Vec::new();
    let mut show = |entry: Entry| {
        // A field can be in a wider class than its form. Its reasons and comments are still that form's.
        if let Some(record) = entry.body().action.record()
            && gate::readable_form(&session.site.study, session.subjects.viewer(), &record.form).is_err()
        {
            return ControlFlow::Continue(());
        }
        let subject = entry.body().stream.subject_key().and_then(|key| numbers.get(&key)).cloned();
        entries.push(shown(
            &session.site.study,
            subject,
            &entry.body().action.clone(),
            SentEntry::leaving(Placed { entry, adopter: None }, &session.identifiers),
        ));
        ControlFlow::Continue(())
    };
    match limit {
        Some(limit) => session.vault.newest_waiting(&waiting, limit)?.into_iter().for_each(|entry| _ = show(entry)),
        None => {
            waiting.iter().try_for_each(|waiting| session.vault.each_after(&waiting.branch, waiting.sent, &mut show))?
        }
    }
    Ok(BatchPreview { waiting: waiting.iter().map(|waiting| waiting.count).sum(), entries })
}

fn shown(study: &Study, subject: Option<String>, action: &Action, sent: SentEntry) -> PreviewEntry {
    let central: BTreeMap<PartName, CentralValue> =
        sent.central.iter().filter_map(|(part, opening)| Some((*part, opening.value()?))).collect();
    let texts: Vec<String> = central
        .iter()
        .filter(|(part, _)| !matches!(part, PartName::At | PartName::Instant))
        .map(|(_, value)| as_typed(value))
        .collect();
    let is_withheld = matches!(action, Action::ValueSet { .. }) && !central.contains_key(&PartName::Value);
    PreviewEntry {
        subject,
        what: describe(study, action),
        text: if is_withheld { "(withheld: it holds an identifier)".to_owned() } else { texts.join(" · ") },
        body: serde_json::from_str(&sent.body).unwrap_or_default(),
        signature: sent.signature.to_string(),
        central: json!(central),
    }
}

fn describe(study: &Study, action: &Action) -> String {
    let title = |record: &RecordKey| study.form(&record.form).map_or(record.form.clone(), |form| form.title.clone());
    match (action, action.key(), action.record()) {
        (_, Some(key), _) => {
            let field = gate::field_at(study, key);
            let remark = match action {
                Action::ValueSet { .. } => String::new(),
                _ => format!(" ({})", action.label().to_lowercase()),
            };
            format!("{} › {}{remark}", title(&key.record), field.map_or(&key.field, |field| &field.label))
        }
        (Action::PresenceSet { record, row: Some(_), .. }, ..) => {
            format!("{} › Row {}", title(record), action.label().to_lowercase())
        }
        (Action::VisitMissed { visit, .. }, ..) => {
            format!("{} › {}", study.visit_title(visit).unwrap_or(visit), action.label())
        }
        (.., Some(record)) => format!("{} › {}", title(record), action.label()),
        _ => action.label().to_owned(),
    }
}

fn as_typed(value: &CentralValue) -> String {
    match value {
        CentralValue::Number { amount, unit: Some(unit), .. } => format!("{amount} {unit}"),
        value => value.text(),
    }
}
