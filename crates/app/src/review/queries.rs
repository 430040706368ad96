//! Raising, answering, closing and reopening queries, and keeping unblinded words from blinded readers meanwhile.

use casebook_ledger::{Mark, PartName, QueryMove, crypto, state};
use casebook_study::{FindingKey, LockLevel, Place, Privacy, QueryStep, QueryTemplate, Role};
use uuid::Uuid;

use super::{Marking, class_for, form_class, stale, threads, verification};
use crate::api::*;
use crate::gate::Subject;
use crate::remarks::{self, discreet};
use crate::session::Session;
use crate::{ApiError, ErrorCode, Result, visiting};

pub fn templates(_: &mut Session, _: NoArguments) -> Result<Vec<Template>> {
    Ok(QueryTemplate::ALL.iter().map(|id| Template { id: *id, text: id.words().to_owned() }).collect())
}

fn plain_move(subject: &Subject, id: Uuid, place: Place, step: QueryStep, turn: u32) -> QueryMove {
    let of = place.key().map(|key| subject.reading.marks.value_hashes(&key)).unwrap_or_default();
    QueryMove { id, place, step, turn, of, template: None, check: None, held: false, settles: None }
}

pub fn raise(
    session: &mut Session,
    RaiseQuery { subject: number, place, value, template, text }: RaiseQuery,
) -> Result<Query> {
    let subject = &*session.subjects.get(&session.vault, &number)?;
    let class = form_class(subject, &place.record)?;
    if subject.case.name_place(&place).is_none() {
        return Err(ErrorCode::NotFound.because("The form has no such row or field."));
    }
    if place.key().zip(value).is_some_and(|(key, shown)| !verification::is_as_shown(subject, &key, &shown)) {
        return Err(stale("This value"));
    }
    let id = session.host.random.about(&format!("queries {class}")).uuid();
    let first = QueryMove { template, ..plain_move(subject, id, place, QueryStep::Raised, 1) };
    store(session, &number, first, &text)
}

pub fn advance(
    session: &mut Session,
    MoveQuery { subject: number, query, turn, step, template, text }: MoveQuery,
) -> Result<Query> {
    let onlooker = session.onlooker();
    let subject = &*session.subjects.get(&session.vault, &number)?;
    let thread = threads::of(subject).find(|it| it.first().id.to_string() == query).ok_or_else(no_such_query)?;
    if thread.turn() != turn {
        return Err(stale("This query"));
    }
    if !thread.steps(&onlooker).contains(&step) {
        let refusal = format!("As it stands, this query cannot be {} by you.", step.words().to_lowercase());
        return Err(ErrorCode::Forbidden.because(refusal));
    }
    let next = plain_move(subject, thread.first().id, thread.place().clone(), step, turn.saturating_add(1));
    store(session, &number, QueryMove { template: template.filter(|_| step == QueryStep::Reopened), ..next }, &text)
}

/// Free text for a blinded reader is held where they cannot read it.
fn store(session: &mut Session, number: &str, mut own: QueryMove, text: &Option<String>) -> Result<Query> {
    let (subject, text) = (session.subjects.opened(number)?, remarks::reason(text, None)?);
    if text.is_none() && own.template.is_none() && own.step != QueryStep::Closed {
        return Err(ErrorCode::Invalid.because("Say what the question or the answer is."));
    }
    let (study, class, id) = (subject.case.study(), form_class(subject, &own.place.record)?, own.id);
    let crosses = study.is_written_blind(&class) && !subject.case.viewer().blinded;
    if crosses {
        discreet(session, &class, text)?;
    }
    own.held = crosses && text.is_some() && own.settles.is_none();
    let class = if crosses && !own.held { class } else { class_for(subject, &class) };
    let field = own.place.field.as_ref().and_then(|field| study.form(&own.place.record.form)?.field(field));
    let is_identifying = field.is_some_and(|it| matches!(it.privacy, Privacy::Identifying(_)));
    if is_identifying && text.is_some() && (session.is_centre() || visiting::last_day(&session.vault).is_some()) {
        return Err(ErrorCode::Invalid.because(
            "Words about a name or a birth date are kept only on the site's own computers, and this is not one. Use the \
             fixed words, or query the whole form.",
        ));
    }
    let words =
        text.map(|text| remarks::part(text, field.map_or(Privacy::Plain, |it| it.privacy), &session.identifiers));
    session.mark(number, vec![Marking::of(&class, Mark::Query(own)).with(PartName::Reason, words)])?;
    shown(session, number, id)
}

fn shown(session: &Session, number: &str, id: Uuid) -> Result<Query> {
    let thread = threads::of(session.subjects.opened(number)?).find(|thread| thread.first().id == id);
    thread.map(|thread| thread.shown(&session.onlooker())).ok_or_else(no_such_query)
}

pub fn release(
    session: &mut Session,
    ReleaseQuery { subject: number, message, release }: ReleaseQuery,
) -> Result<Query> {
    let subject = &*session.subjects.get(&session.vault, &number)?;
    let waiting = threads::of(subject).find_map(|thread| {
        thread.moves.iter().copied().find(|it| it.0.hash.to_string() == message && thread.is_waiting(it))
    });
    let (current, held) =
        waiting.ok_or_else(|| ErrorCode::NotFound.because("No such text is waiting to be released."))?;
    if release && current.by.account == session.account.id {
        return Err(ErrorCode::Forbidden.because("Someone other than its author must release it."));
    }
    let (settled, text) =
        (QueryMove { settles: Some(current.hash), ..held.clone() }, current.text().map(str::to_owned));
    if release {
        return store(session, &number, settled, &text);
    }
    let (class, id) = (class_for(subject, &form_class(subject, &held.place.record)?), held.id);
    session.mark(&number, vec![Marking::of(&class, Mark::Query(QueryMove { template: None, ..settled }))])?;
    shown(session, &number, id)
}

/// The moves that rules now ask for, each with its class. Two devices that find the same thing raise the same query.
pub(crate) fn by_rule(subject: &Subject, role: Role) -> Vec<(String, Mark)> {
    let asked = |FindingKey { key, check }: FindingKey| {
        let class =
            form_class(subject, &key.record).ok().filter(|class| subject.case.study().lets_write(role, class))?;
        let parts =
            [subject.key().id.0.as_bytes(), state::field_slot(&key).as_bytes(), check.as_bytes()].map(<[u8]>::to_vec);
        let hash = crypto::hash("casebook/rule-query/1", &parts.each_ref().map(Vec::as_slice));
        let id = uuid::Builder::from_random_bytes(*hash.0.first_chunk()?).into_uuid();
        let is_locked = subject.reading.marks.level(Some(&key.record)) == Some(LockLevel::Locked);
        let (step, turn) = match threads::of(subject).find(|thread| thread.first().id == id) {
            _ if is_locked => return None,
            None => (QueryStep::Raised, 1),
            // A person has accepted one value, and this is another.
            Some(thread)
                if thread.last()?.step == QueryStep::Closed
                    && thread.last()?.of != subject.reading.marks.value_hashes(&key) =>
            {
                (QueryStep::Reopened, thread.turn().saturating_add(1))
            }
            Some(_) => return None,
        };
        let own = QueryMove { check: Some(check), ..plain_move(subject, id, key.into(), step, turn) };
        Some((class_for(subject, &class), Mark::Query(own)))
    };
    subject.case.queried_by_rule().into_iter().filter_map(asked).collect()
}

fn no_such_query() -> ApiError {
    ErrorCode::NotFound.because("This subject has no such query.")
}
