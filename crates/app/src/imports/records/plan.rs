//! Which subject each record is, and what of it is new.

use std::collections::HashMap;

use casebook_exchange::migrate::records::{Arrived, Person, Records};
use casebook_ledger::series::Told;
use casebook_ledger::state::Says;
use casebook_study::{Answer, Dating, FieldKey, Value};

use crate::api::RecordProblem;
use crate::gate::{Subject, field_at};
use crate::imports::past::is_withdrawn;
use crate::imports::values::{Weighed, weigh};
use crate::remarks::reason;
use crate::session::Session;
use crate::{ErrorCode, Result, subjects};

#[derive(Default)]
pub(super) struct Plan {
    pub lots: Vec<Lot>,
    pub subjects: u32,
    pub values: u32,
    pub repeated: u32,
    pub differences: Vec<RecordProblem>,
    pub reason: Option<String>,
}

/// All that is new for one subject.
pub(super) struct Lot {
    pub number: String,
    pub is_new: bool,
    pub person: Person,
    /// The values that need the reason.
    pub replacing: Vec<FieldKey>,
}

/// The subjects that have each record id. Ids are compared as they are: `1-11` is not `11-1`.
fn known_records(session: &mut Session, sha256: &str) -> Result<HashMap<String, Vec<String>>> {
    let key = session.site.study.record_number().cloned();
    let (mut known, mut lacks_names, mut has_file) = (HashMap::<_, Vec<_>>::new(), false, false);
    session.subjects.each(&session.vault, |number, subject| {
        lacks_names |= !subject.reading.is_whole;
        has_file |= subject.reading.imports.iter().any(|it| {
            matches!(&it.says, Says::Series(Told::Imported(own)) if own.sha256.as_deref() == Some(sha256) && !is_withdrawn(subject, own.import))
        });
        let held = match key.as_ref().and_then(|key| subject.case.held(key)) {
            Some(Answer::One(value)) => std::slice::from_ref(value),
            Some(Answer::Conflict(values)) => values.as_slice(),
            _ => &[],
        };
        for value in held {
            if let Value::Text { text } = value {
                known.entry(text.clone()).or_default().push(number.to_owned());
            }
        }
    })?;
    match (key, lacks_names, has_file) {
        (Some(_), true, _) => Err(ErrorCode::Invalid.because(crate::imports::matching::LACKS_NUMBERS)),
        (None, _, true) => Err(ErrorCode::Invalid.because(
            "This file has been imported, and the study has no record number to know its subjects by. Withdraw that import first.",
        )),
        _ => Ok(known),
    }
}

impl Plan {
    /// Takes the people out of the records, and adds to what those refuse.
    pub fn of(
        session: &mut Session,
        records: &mut Records,
        sha256: &str,
        replace_because: &Option<String>,
    ) -> Result<Plan> {
        let (study, known) = (session.site.study.clone(), known_records(session, sha256)?);
        let mut plan = Plan { reason: reason(replace_because, None)?.map(str::to_owned), ..Plan::default() };
        let (mut numbers, mut ids) = (subjects::next_numbers(session)?, std::collections::HashSet::new());
        for mut person in std::mem::take(&mut records.people) {
            let own = Arrived { line: person.line, value: Value::Text { text: person.key.clone() } };
            let id = study.record_number().and_then(|key| {
                let held = person.values.remove(key).filter(|it| matches!(it.value, Value::Text { .. })).unwrap_or(own);
                let id = if let Value::Text { text } = &held.value { Some(text.clone()) } else { None };
                person.values.insert(key.clone(), held);
                id
            });
            let number = match id.as_ref().and_then(|id| known.get(id)).map(Vec::as_slice) {
                None if id.clone().is_none_or(|id| ids.insert(id)) => None,
                Some([only]) => Some(only.clone()),
                _ => {
                    records.refused.push(person.problem(
                        person.line,
                        "",
                        "",
                        "Two subjects have this record id, so it is left out.",
                    ));
                    continue;
                }
            };
            let subject = number.as_ref().map(|number| session.subjects.opened(number)).transpose()?;
            let replacing = plan.keep_new((&*session, subject), &mut person, records)?;
            if number.is_none() || !person.values.is_empty() {
                plan.subjects += u32::from(number.is_none());
                plan.values += person.values.len() as u32;
                let is_new = number.is_none();
                plan.lots.push(Lot {
                    number: number.or_else(|| numbers.next()).unwrap_or_default(),
                    is_new,
                    person,
                    replacing,
                });
            }
        }
        Ok(plan)
    }

    /// Leaves the person with the values to store, and gives those of them that need the reason.
    fn keep_new(
        &mut self,
        (session, subject): (&Session, Option<&Subject>),
        person: &mut Person,
        records: &mut Records,
    ) -> Result<Vec<FieldKey>> {
        let (study, viewer, dating) = (&session.site.study, session.subjects.viewer(), Dating::Site(session.site.zone));
        let writes = |form: &str| study.form(form).is_some_and(|form| viewer.writes(&form.class));
        let mut replacing = Vec::new();
        for (key, arrived) in std::mem::take(&mut person.values) {
            let Some(field) = field_at(study, &key) else { continue };
            let held = subject.and_then(|subject| subject.case.held(&key));
            let problem =
                |why: String| person.problem(arrived.line, &key.field, &field.text(&arrived.value, dating), why);
            // Casebook's export numbers rows and repeats, and does not say which is which.
            let is_doubtful = |subject: &Subject| {
                let place = (key.record.clone(), key.row.clone());
                let next = subject.case.next_position(&key.record, key.row.as_ref().map(|row| row.group.as_str()));
                let is_taken = person.positions.get(&place).is_some_and(|position| *position < next);
                records.is_own && is_taken && subject.case.presence(&key.record, key.row.as_ref()).is_none()
            };
            let refusal = match subject {
                _ if !writes(&key.record.form) || !viewer.writes(&field.class) => Some("your role cannot write this"),
                Some(subject) if is_doubtful(subject) => Some("the subject has a row or repeat in this place already"),
                _ => None,
            };
            let refused = |why: &str| problem(format!("{}: {}.", field.label, why.trim_end_matches('.')));
            match (weigh(session, subject, field, &key, &arrived.value)?, refusal) {
                (Weighed::Repeated, _) => {
                    self.repeated += 1;
                    continue;
                }
                (_, Some(why)) => {
                    records.refused.push(refused(why));
                    continue;
                }
                (Weighed::Refused(why), None) => {
                    records.refused.push(refused(&why));
                    continue;
                }
                (Weighed::NeedsReason, None) => {
                    self.differences.push(problem(match held {
                        Some(Answer::One(value)) => format!("The form has “{}”.", field.text(value, dating)),
                        _ => "The form was left without it.".to_owned(),
                    }));
                    if self.reason.is_none() {
                        continue;
                    }
                    replacing.push(key.clone());
                }
                (Weighed::New, None) => {}
            }
            person.values.insert(key, arrived);
        }
        // Nothing is added to a subject who is there already but what holds a new value.
        let is_wanted = |record: &casebook_study::RecordKey, row: Option<&casebook_study::RowKey>| {
            let is_within = |key: &FieldKey| {
                let is_same_visit =
                    record.repeat.is_some() && (&key.record.visit, key.record.repeat) == (&record.visit, record.repeat);
                let goes_with = is_same_visit && study.form(&record.form).is_some_and(|form| !form.repeats());
                if row.is_some() {
                    key.record == *record && key.row.as_ref() == row
                } else {
                    key.record == *record || goes_with
                }
            };
            writes(&record.form) && (subject.is_none() || person.values.keys().any(is_within))
        };
        person.positions.retain(|(record, row), _| is_wanted(record, row.as_ref()));
        person.completed.retain(|record| is_wanted(record, None));
        Ok(replacing)
    }
}
