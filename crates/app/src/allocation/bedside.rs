//! Allocating one subject: by the server or, when that cannot be reached, by a reserve envelope.

use std::collections::BTreeSet;

use casebook_allocation::wire::{Reply, Wish};
use casebook_ledger::{Origin, PublicKey, SubjectId};
use casebook_study::view::RecordStatus;
use casebook_study::{
    AllocationFields, Candidate, Coded, Delivery, FieldKey, Input, Prerequisite, RecordKey, Role, Study, Time, Value,
};
use casebook_vault::Local;
use chrono::{TimeDelta, Timelike};
use serde::{Deserialize, Serialize};

use super::{ask, beside_the_point, choice, fill, order, scheme};
use crate::api::*;
use crate::error::refused_input;
use crate::gate::{field_at, no_such_form};
use crate::session::Session;
use crate::sync::{self, as_caller};
use crate::{App, ErrorCode, Result, forms, hold};

/// The subjects for whom a request has left this device, and no answer has come.
#[derive(Default, Serialize, Deserialize)]
struct Unanswered(BTreeSet<SubjectId>);

impl Local for Unanswered {
    const NAME: &'static str = "unanswered_allocations";
}

fn await_answer(session: &Session, subject: SubjectId, is_awaited: bool) -> Result<()> {
    let Unanswered(mut subjects) = session.vault.local()?.unwrap_or_default();
    subjects.retain(|other| *other != subject);
    subjects.extend(is_awaited.then_some(subject));
    Ok(session.vault.set_local(&Unanswered(subjects))?)
}

fn fields(study: &Study) -> Result<&AllocationFields> {
    scheme(study)?.fields.as_ref().ok_or_else(|| no_such_form("randomisation"))
}

fn candidate(session: &mut Session, number: &str) -> Result<Candidate> {
    judged(session, number)?.ok_or_else(|| no_such_form("randomisation"))
}

/// A hold and a used-up list stand in the way as the study's own requirements do.
fn judged(session: &mut Session, number: &str) -> Result<Option<Candidate>> {
    let Some(mut candidate) = session.subjects.get(&session.vault, number)?.case.candidate() else { return Ok(None) };
    if session.subjects.viewer().blinded {
        return Ok(Some(candidate));
    }
    let unmet = |label: &str, why: &str| Prerequisite {
        label: label.to_owned(),
        met: Some(false),
        details: vec![why.to_owned()],
    };
    if hold::is_on_hold(session)? {
        candidate.prerequisites.insert(0, unmet("Enrolment is open", "It is on hold"));
    }
    let is_to_take = !scheme(&session.study_for(number))?.has_reserve() && candidate.number.is_none();
    if is_to_take && order::is_used_up(session, number, candidate.list.as_ref())? {
        candidate
            .prerequisites
            .push(unmet("An envelope or kit is left", "The list is used up. Ask the unblinded statistician for more"));
    }
    Ok(Some(candidate))
}

/// Where no server judges a subject, the first answer of their allocation is refused if a requirement has failed. It is
/// taken with a reason, since an envelope that has been opened must be recorded.
pub fn objection(session: &mut Session, number: &str, key: &FieldKey) -> Result<Option<String>> {
    let study = session.study_for(number);
    let own = study.scheme.as_ref().filter(|it| it.design.by != Delivery::Server).and_then(|it| it.fields.as_ref());
    let Some(own) = own else { return Ok(None) };
    let keys = || [&own.time].into_iter().chain(&own.arm).chain(own.number.iter().map(|(key, _)| key));
    if keys().all(|it| it != key) {
        return Ok(None);
    }
    let Some(candidate) = judged(session, number)? else { return Ok(None) };
    let is_begun = candidate.is_allocated() || session.subjects.opened(number)?.case.allocated_at().is_some();
    let has_failed = candidate.prerequisites.iter().any(|it| it.met == Some(false));
    let way_on = "If an envelope or kit has been opened already, give the reason, and it will be recorded.";
    Ok((has_failed && !is_begun)
        .then(|| cannot(number, &format!("{}\n{way_on}", candidate.obstacles().join("\n"))).message))
}

fn is_assigned(session: &Session, number: &str, key: &FieldKey) -> Result<bool> {
    let subject = session.subjects.opened(number)?;
    let Some(field) = field_at(subject.case.study(), key) else { return Ok(false) };
    Ok(subject.standing_in(&session.vault, field, key)?.iter().any(|it| it.assigned))
}

/// Nothing for any form but the allocation's.
pub fn panel(session: &mut Session, number: &str, record: &RecordKey) -> Result<Option<AllocationPanel>> {
    let study = session.study_for(number);
    let Some(scheme) = study.scheme.as_ref().filter(|scheme| scheme.is_on(record)) else { return Ok(None) };
    let Some(candidate) = judged(session, number)? else { return Ok(None) };
    let (fields, mut fixed) = (fields(&study)?, Vec::new());
    for key in [&fields.time].into_iter().chain(&fields.arm).chain(fields.source.iter().map(|(key, _)| key)) {
        fixed.extend(is_assigned(session, number, key)?.then(|| key.field.clone()));
    }
    let assigned = candidate.arm.as_ref().filter(|_| fields.arm.as_ref().is_some_and(|it| fixed.contains(&it.field)));
    fixed.extend(fields.number.as_ref().map(|(_, next)| next.field.clone()));
    let is_to_take =
        fields.number.is_some() && candidate.number.is_none() && !(scheme.has_reserve() && candidate.is_allocated());
    let next = match is_to_take {
        true if order::is_used_up(session, number, candidate.list.as_ref())? => None,
        true => order::next_for(session, number)?,
        false => candidate.next,
    };
    let Unanswered(unanswered) = session.vault.local()?.unwrap_or_default();
    Ok(Some(AllocationPanel {
        by: scheme.design.by,
        ready: candidate.obstacles().is_empty(),
        allocated: candidate.is_allocated(),
        assigned: assigned.map(|arm| Coded::label_in(&scheme.arms, arm).to_owned()),
        number: candidate.number,
        next,
        unanswered: unanswered.contains(&session.subjects.get(&session.vault, number)?.key().id),
        arms: scheme.arms.clone(),
        fixed,
        prerequisites: candidate.prerequisites,
        factors: candidate.factors,
    }))
}

/// The role in which the allocation can be written down. It is made sure of first, so that none is spent for nothing.
fn writing_role(session: &mut Session, number: &str, study: &Study) -> Result<Role> {
    let record = &fields(study)?.time.record;
    let classes = study.allocation_form().map(|form| form.classes()).unwrap_or_default();
    let role = session.subjects.role_writing(&classes)?;
    let update = forms::update(session, number, record)?;
    if update.subject.summary.struck || update.state.status == RecordStatus::Struck {
        return Err(ErrorCode::Invalid.because("This form has been struck out. Restore it first."));
    }
    session.hindrance(session.subjects.opened(number)?, record).map_or(Ok(role), Err)
}

fn demand_unallocated(number: &str, candidate: &Candidate) -> Result<()> {
    let why = "Their form holds an allocation already, and the first governs.";
    (!candidate.is_allocated()).then_some(()).ok_or_else(|| cannot(number, why))
}

fn cannot(number: &str, why: &str) -> crate::ApiError {
    ErrorCode::NotAllocated.because(format!("{number} cannot be randomised.\n{why}"))
}

fn to_the_minute(at: Time) -> Value {
    Value::Time { at: at.with_second(0).unwrap_or(at) }
}

/// The server alone judges the subject, from their entries, so those go first.
pub fn randomise(app: &App, caller: PublicKey, OfSubject { subject: number }: OfSubject) -> Result<FormUpdate> {
    let (mut courier, number) = (app.courier(), number.as_str());
    let study = as_caller(app, caller, |session| {
        let study = session.study_for(number);
        writing_role(session, number, &study).map(|_| study)
    })?;
    let fields = fields(&study)?;
    let arm_key = fields.arm.as_ref().ok_or_else(beside_the_point)?;
    sync::attempt(app, &mut courier, caller)?;
    let wanted = as_caller(app, caller, |session| {
        let candidate = candidate(session, number)?;
        if is_assigned(session, number, arm_key)? {
            return Ok(None);
        }
        demand_unallocated(number, &candidate)?;
        let key = session.subjects.opened(number)?.key().clone();
        sync::demand_sent(session, &key)?;
        await_answer(session, key.id, true).map(|()| Some(key.id))
    })?;
    let reply = wanted.map(|subject| (subject, ask(app, &mut courier, caller, Wish::Randomise { subject })));
    as_caller(app, caller, |session| {
        match reply {
            Some((id, Ok(Reply::Allocated { arm, seconds_ago }))) => {
                let at = session.site.local(session.host.clock.now() - TimeDelta::seconds(seconds_ago.into()));
                let role = writing_role(session, number, &study)?;
                session.write(number, role, |writer| {
                    fill(writer, &fields.time, &to_the_minute(at), Origin::Assigned)?;
                    fill(writer, arm_key, &choice(&arm), Origin::Assigned)?;
                    let mut source = fields.source.iter();
                    source.try_for_each(|(key, [server, _])| fill(writer, key, &choice(server), Origin::Assigned))
                })?;
                await_answer(session, id, false)?;
            }
            Some((_, Ok(_))) => return Err(beside_the_point()),
            Some((id, Err(error))) if error.code == ErrorCode::NotAllocated => {
                return await_answer(session, id, false).and(Err(error));
            }
            Some((_, Err(error))) if error.code == ErrorCode::ServerUnreachable => {
                return Err(error.code.because(
                    "No answer came from the server, which may have given an arm. Try again: you will get the same one.",
                ));
            }
            Some((_, Err(error))) => return Err(error),
            None => {}
        }
        forms::update(session, number, &fields.time.record)
    })
}

/// What the envelope held is typed, so it can be corrected like any other answer.
pub fn open_reserve(session: &mut Session, OpenReserve { subject, envelope, arm }: OpenReserve) -> Result<FormUpdate> {
    let study = session.study_for(&subject);
    let (role, fields, now) = (writing_role(session, &subject, &study)?, fields(&study)?, session.now());
    let Some((arm_key, (number_key, _))) = fields.arm.as_ref().zip(fields.number.as_ref()) else {
        return Err(ErrorCode::Invalid.because("This study has no reserve envelopes."));
    };
    let (candidate, dictionary) = (candidate(session, &subject)?, session.dictionary.clone());
    demand_unallocated(&subject, &candidate)?;
    if !candidate.obstacles().is_empty() {
        return Err(cannot(&subject, &candidate.obstacles().join("\n")));
    }
    session.write(&subject, role, |writer| {
        fill(writer, &fields.time, &to_the_minute(now), Origin::Filled)?;
        fields.source.iter().try_for_each(|(key, [_, reserve])| fill(writer, key, &choice(reserve), Origin::Filled))?;
        [(number_key, envelope), (arm_key, arm)].into_iter().try_for_each(|(key, text)| {
            let value = writer.case().read_input(key, &Input::Typed(text), &dictionary, now);
            match value.map_err(|error| refused_input(error, Some(key)))? {
                Value::Unanswered => Err(ErrorCode::Invalid.because("Give the envelope's number, and the arm in it.")),
                value => fill(writer, key, &value, Origin::Typed),
            }
        })
    })?;
    order::keep(session)?;
    forms::update(session, &subject, &fields.time.record)
}
