//! Subjects: the list, one subject's schedule, the screening log, and starting a new one.

use casebook_ledger::{Action, Anchor, NewEntry, Part, PartName, Stream, SubjectId};
use casebook_study::Time;

use crate::api::*;
use crate::session::{Session, lacking};
use crate::writer::own_stream;
use crate::{Result, gate};

pub fn summary(number: &str, subject: &gate::Subject, now: Time) -> Subject {
    Subject { number: number.to_owned(), summary: subject.case.summary(now) }
}

pub fn list(session: &mut Session, _: NoArguments) -> Result<SubjectList> {
    let now = session.now();
    Ok(SubjectList {
        subjects: session
            .subjects
            .each_even_if_struck(&session.vault, |number, subject| summary(number, subject, now))?,
    })
}

pub fn open(session: &mut Session, OfSubject { subject: number }: OfSubject) -> Result<SubjectPage> {
    let now = session.now();
    let subject = session.subjects.get(&session.vault, &number)?;
    let case = &subject.case;
    Ok(SubjectPage {
        subject: summary(&number, subject, now),
        grid: case.grid(now),
        tasks: if case.is_struck_out() { Vec::new() } else { case.agenda(now) },
        deviations: case.deviations(),
    })
}

pub fn screening_log(session: &mut Session, _: NoArguments) -> Result<ScreeningLog> {
    let screened = session.subjects.each(&session.vault, |number, subject| {
        subject.case.screen_failure().map(|failure| LoggedFailure { subject: number.to_owned(), failure })
    })?;
    Ok(ScreeningLog { screened: screened.len() as u32, failures: screened.into_iter().flatten().collect() })
}

/// The number is the site's code, the device's prefix and a counter, so it is unique with no network.
pub fn create(session: &mut Session, _: NoArguments) -> Result<SubjectCreated> {
    let (study, vault) = (session.site.study.clone(), &session.vault);
    let device = vault.site().device(vault.folder.device()).ok_or_else(|| lacking(vault, "this device's admission"))?;
    let prefix = format!("{}-{}-", vault.folder.label().site, device.prefix);
    let number = format!("{prefix}{:03}", session.subjects.next_counter(&prefix));
    let (id, anchor) = (SubjectId(session.host.random.uuid()), Anchor::draw(&*session.host.random));
    let entry = NewEntry {
        stream: Stream { subject: Some(id), ..own_stream(vault, study.subject_class()) },
        anchor: Some(anchor),
        action: Action::SubjectCreated { number: number.clone() },
        supersedes: Vec::new(),
        parts: vec![(PartName::Anchor, Part::site_only(&anchor))],
    };
    session.record(session.subjects.role_writing(&[study.subject_class()])?, [entry])?;
    session.subjects.add(number.clone(), id, anchor);
    Ok(SubjectCreated { subject: number, record: study.first_record() })
}
