//! What is still unfinished in a form or a casebook, for someone who is about to sign or lock it.

use casebook_study::view::Target;
use casebook_study::{Place, RecordKey};

use super::{counted, signatures, threads, verification};
use crate::api::*;
use crate::gate::Subject;
use crate::onlooker::Onlooker;

const PLACES_NAMED: usize = 4;

fn obstacle(
    subject: &Subject,
    record: Option<&RecordKey>,
    (one, many): (&str, &str),
    places: impl IntoIterator<Item = Place>,
) -> Option<Obstacle> {
    let places: Vec<Place> =
        places.into_iter().filter(|place| record.is_none_or(|record| place.record == *record)).collect();
    let name = |place: &Place| {
        let (study, RecordKey { form, visit, .. }) = (subject.case.study(), &place.record);
        let named =
            subject.case.name_place(place).map(|(form, part)| part.filter(|_| record.is_some()).unwrap_or(form));
        named.or_else(|| Some(format!("{}, {}", study.form(form)?.title, study.visit_title(visit)?)))
    };
    let mut named: Vec<String> = places.iter().filter_map(name).collect();
    named.dedup();
    let more = (named.len() > PLACES_NAMED).then(|| format!("and {} more", named.len() - PLACES_NAMED));
    Some(Obstacle {
        subject: subject.number().to_owned(),
        target: Some(places.first()?).filter(|it| subject.case.record_exists(&it.record)).cloned().map(Target::to),
        text: counted(places.len(), one, many),
        places: named.into_iter().take(PLACES_NAMED).chain(more).collect(),
    })
}

pub fn to_signing(onlooker: &Onlooker, subject: &Subject, record: Option<&RecordKey>) -> Vec<Obstacle> {
    let case = &subject.case;
    let unfinished = case.incomplete(subject.now(onlooker.now)).into_iter().map(Place::from);
    let open = threads::of(subject).filter(|it| it.status() != QueryStatus::Closed).map(|it| it.place().clone());
    let unexplained = case.deviations().into_iter().filter(|it| it.stands && it.explanation.is_none());
    let unexplained =
        unexplained.map(|it| Place { record: it.target.record, row: it.target.row, field: it.target.field });
    let found = [
        obstacle(subject, record, ("form is not complete", "forms are not complete"), unfinished),
        obstacle(
            subject,
            record,
            ("value is in conflict", "values are in conflict"),
            case.conflicts().into_iter().map(|it| it.key.into()),
        ),
        obstacle(subject, record, ("query is not closed", "queries are not closed"), open),
        obstacle(subject, record, ("deviation is not explained", "deviations are not explained"), unexplained),
    ];
    found.into_iter().flatten().collect()
}

pub fn to_locking(onlooker: &Onlooker, subject: &Subject, record: Option<&RecordKey>) -> Vec<Obstacle> {
    let unverified =
        verification::planned(subject).into_iter().filter(|it| it.verified != Some(true)).map(|it| it.key.into());
    let is_unsigned = |own: &RecordKey| {
        signatures::lacks_report(subject, own) || signatures::holds(subject, Some(own)) == Some(false)
    };
    let unsigned = subject.case.begun().into_iter().filter(is_unsigned).map(Place::from);
    let late = subject.reading.late.iter().filter(|it| it.applied.is_none());
    let late = late.filter_map(|it| Some(it.entry.body().action.record()?.clone().into()));
    let casebook = (record.is_none() && signatures::holds(subject, None) != Some(true)).then(|| Obstacle {
        subject: subject.number().to_owned(),
        text: "The investigator has not signed the casebook as it stands".to_owned(),
        places: Vec::new(),
        target: None,
    });
    let found = [
        obstacle(subject, record, ("value is not verified", "values are not verified"), unverified),
        obstacle(subject, record, ("form lacks a signature that holds", "forms lack a signature that holds"), unsigned),
        obstacle(subject, record, ("late edit is not decided", "late edits are not decided"), late),
        casebook,
    ];
    to_signing(onlooker, subject, record).into_iter().chain(found.into_iter().flatten()).collect()
}
