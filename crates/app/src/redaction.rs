//! Removing an identifier that was typed in the wrong place, from the whole of a subject's trail. The words around it
//! are kept.

use casebook_ledger::{Action, CentralValue, Origin, PartName, state};
use casebook_study::{Field, Privacy, Study, Value};
use regex::{NoExpand, Regex, RegexBuilder};

use crate::api::*;
use crate::error::bounded;
use crate::gate::{Subject, field_at, readable_form};
use crate::history::{self, Traced};
use crate::remarks::{LONGEST_REMARK, discreet};
use crate::session::Session;
use crate::writer::Writer;
use crate::{ErrorCode, Result};

const SHORTEST: usize = 2;
const LONGEST: usize = 500;
const BLOCK: &str = "███";

/// An entry that holds the text.
struct Found {
    traced: Traced,
    /// Each part that holds it, with its words.
    parts: Vec<(PartName, String)>,
}

fn pattern(text: &str) -> Result<Regex> {
    let text = bounded(text, "The text", LONGEST)?;
    let pattern = RegexBuilder::new(&regex::escape(text)).case_insensitive(true).build().ok();
    let short = || ErrorCode::Invalid.because(format!("Give at least {SHORTEST} characters of the text."));
    pattern.filter(|_| text.chars().count() >= SHORTEST || !text.is_ascii()).ok_or_else(short)
}

fn field<'a>(study: &'a Study, action: &Action) -> Option<&'a Field> {
    field_at(study, action.key()?)
}

/// A number or a date counts only if the text is the whole of it.
fn search(session: &Session, subject: &Subject, pattern: &Regex) -> Result<Vec<Found>> {
    let (study, viewer, mut found) = (subject.case.study(), session.subjects.viewer(), Vec::new());
    for (class, _) in study.classes().filter(|(class, _)| viewer.reads(class)) {
        for traced in history::trail(&session.vault, subject, class, None)? {
            let (entry, action) = (&traced.1, &traced.1.body().action);
            let texts =
                [PartName::Value, PartName::Reason].into_iter().filter_map(|part| Some((part, entry.text(part)?)));
            let mut parts: Vec<_> = texts.filter(|(_, text)| pattern.is_match(text)).collect();
            let whole = match (history::value(subject, &traced), field(study, action)) {
                (Some(Value::Number { amount, .. }), _) => Some(amount.to_string()),
                (Some(value @ (Value::Date { .. } | Value::Time { .. })), Some(field)) => {
                    Some(field.text(&value, subject.case.dating()))
                }
                _ => None,
            };
            parts.extend(
                whole
                    .filter(|it| pattern.find(it).is_some_and(|hit| hit.len() == it.len()))
                    .map(|it| (PartName::Value, it)),
            );
            if !parts.is_empty() && action.record().is_none_or(|it| readable_form(study, viewer, &it.form).is_ok()) {
                found.push(Found { traced, parts });
            }
        }
    }
    Ok(found)
}

pub fn find(session: &mut Session, FindText { subject, text }: FindText) -> Result<Vec<TextFound>> {
    session.subjects.get(&session.vault, &subject)?;
    let subject = session.subjects.opened(&subject)?;
    let onlooker = session.onlooker();
    let shown = |Found { traced, parts }: Found| {
        let (body, Stamp { when, who, .. }) = (traced.1.body(), history::stamp(&onlooker, subject, &traced));
        let named = body.action.key().and_then(|key| subject.case.name_field(key));
        let form = body.action.record().and_then(|record| subject.case.study().form(&record.form));
        TextFound {
            id: traced.1.hash().to_string(),
            place: match (named, form) {
                (Some((place, label)), _) => format!("{place} › {label}"),
                (None, Some(form)) => format!("{} › {}", form.title, body.action.label()),
                (None, None) => body.action.label().to_owned(),
            },
            text: parts.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" · "),
            when,
            who,
            identifying: traced
                .1
                .body()
                .parts
                .keys()
                .any(|part| traced.1.central(*part) == Some(CentralValue::AtSite {})),
            writable: session.subjects.viewer().writes(&body.stream.class),
        }
    };
    Ok(search(session, subject, &pattern(&text)?)?.into_iter().map(shown).collect())
}

pub fn redact(
    session: &mut Session,
    Redact { subject: number, text, entries, reason }: Redact,
) -> Result<Vec<TextFound>> {
    let (pattern, reason) = (pattern(&text)?, bounded(&reason, "The reason", LONGEST_REMARK)?);
    if pattern.is_match(reason) {
        return Err(ErrorCode::Invalid.because("The reason holds the text that is to be removed. Reword it."));
    }
    session.subjects.get(&session.vault, &number)?;
    let mut found = search(session, session.subjects.opened(&number)?, &pattern)?;
    found.retain(|found| entries.contains(&found.traced.1.hash().to_string()));
    if found.is_empty() || found.len() < entries.len() {
        return Err(ErrorCode::NotFound.because("Not all of those entries hold that text. Search again."));
    }
    if let Some(Found { traced: (_, entry), .. }) = found.iter().find(|it| is_only_masked(session, it)) {
        return Err(ErrorCode::Invalid.because(format!(
            "This computer holds that text only with parts blocked out, and they would be lost. Remove it on “{}”, or \
             bring a hand-over file from there first.",
            session.onlooker().device(entry.body().stream.writer)
        )));
    }
    let classes: Vec<&str> = found.iter().map(|found| found.traced.1.body().stream.class.as_str()).collect();
    classes.iter().try_for_each(|class| discreet(session, class, Some(reason)))?;
    let (role, study) = (session.subjects.role_writing(&classes)?, session.study_for(&number));
    session.write_even_if_struck(&number, role, |writer| {
        found.iter().try_for_each(|it| remove(writer, &study, it, &pattern, reason))
    })?;
    session.notice_arrivals(found.iter().map(|found| &found.traced.1.body().stream))?;
    find(session, FindText { subject: number, text })
}

/// Whether the words that it would leave are fewer than a computer that is still in use holds.
fn is_only_masked(session: &Session, Found { traced: (_, entry), parts }: &Found) -> bool {
    let stream = &entry.body().stream;
    session.vault.trust().writer_of(stream).is_some_and(|site| !site.is_revoked(stream.writer))
        && parts.iter().any(|(part, text)| text.contains(BLOCK) && !entry.openings.site.contains_key(part))
}

fn remove(
    writer: &mut Writer,
    study: &Study,
    Found { traced, parts }: &Found,
    pattern: &Regex,
    reason: &str,
) -> Result<()> {
    let ((member, entry), body) = (traced, traced.1.body());
    let (class, slot, field) =
        (&body.stream.class, state::slot(&body.action).unwrap_or_default(), field(study, &body.action));
    let is_private = parts.iter().any(|(part, _)| entry.central(*part) == Some(CentralValue::AtSite {}));
    let privacy = if is_private { Privacy::Identifying(casebook_study::Identifier::Remark) } else { Privacy::Plain };
    let cleaned =
        |part| Some(pattern.replace_all(&parts.iter().find(|it| it.0 == part)?.1, NoExpand(BLOCK)).into_owned());
    let is_data = cleaned(PartName::Value).is_some() && entry.text(PartName::Value).is_none();
    // A number or a date goes whole, and so is changed like any other.
    let refusal =
        if is_data { writer.hindrance(body.action.record()) } else { writer.undelegated(body.action.record()) };
    refusal.map_or(Ok(()), Err)?;
    let stands = writer.standing(class, &slot)?.iter().any(|current| current.hash == entry.hash());
    match (&body.action, field, cleaned(PartName::Value), cleaned(PartName::Reason)) {
        (Action::ValueSet { key, .. }, Some(field), Some(text), _) if stands => {
            let value = if entry.text(PartName::Value).is_some() { Value::Text { text } } else { Value::Unanswered };
            writer.set_value_over((*member, field), key.clone(), &value, (Origin::Redacted, Some(reason)), |hash| {
                *hash == entry.hash()
            })?;
        }
        // These show their reason for as long as they stand.
        (
            Action::FindingConfirmed { .. } | Action::FindingAnswered { .. } | Action::VisitMissed { .. },
            _,
            _,
            Some(text),
        ) if stands && writer.refusal(&body.action).is_none() => {
            let again = writer.entry_about(*member, class, body.action.clone()).superseding([entry.hash()]);
            writer.append(again.with(PartName::Reason, writer.remark(&text, privacy)))?;
        }
        _ => {}
    }
    let remains: Vec<String> = parts.iter().filter_map(|(part, _)| cleaned(*part)).collect();
    let action = Action::Redacted { of: entry.head(), slot, parts: parts.iter().map(|(part, _)| *part).collect() };
    let redaction =
        writer.entry_about(*member, class, action).with(PartName::Value, writer.remark(&remains.join(" · "), privacy));
    writer.append(redaction.with(PartName::Reason, writer.remark(reason, Privacy::Plain)))
}
