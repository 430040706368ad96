//! How far monitoring has come, by subject and by site.

use casebook_ledger::CENTRE;

use super::{signatures, threads, verification};
use crate::Result;
use crate::api::*;
use crate::gate::Subject;
use crate::session::Session;

fn tally(subject: &Subject) -> Tally {
    let (planned, statuses): (_, Vec<_>) =
        (verification::planned(subject), threads::of(subject).map(|it| it.status()).collect());
    let values = |verified| planned.iter().filter(|it| it.verified == Some(verified)).count() as u32;
    let queries = |such: &[QueryStatus]| statuses.iter().filter(|status| such.contains(status)).count() as u32;
    Tally {
        planned: planned.len() as u32,
        verified: values(true),
        changed: values(false),
        open_queries: queries(&[QueryStatus::Open, QueryStatus::Held]),
        answered_queries: queries(&[QueryStatus::Answered]),
    }
}

pub fn list(session: &mut Session, _: NoArguments) -> Result<MonitoringProgress> {
    let subjects = session.subjects.each(&session.vault, |number, subject| SubjectProgress {
        subject: number.to_owned(),
        site: subject.key().site.clone(),
        tally: tally(subject),
        signed: signatures::holds(subject, None),
        lock: subject.reading.marks.level(None),
    })?;
    let trust = session.vault.trust();
    let site = |code: &str| {
        let sum =
            |part: fn(&Tally) -> u32| subjects.iter().filter(|it| it.site == code).map(|it| part(&it.tally)).sum();
        let tally = Tally {
            planned: sum(|it| it.planned),
            verified: sum(|it| it.verified),
            changed: sum(|it| it.changed),
            open_queries: sum(|it| it.open_queries),
            answered_queries: sum(|it| it.answered_queries),
        };
        SiteProgress { site: code.to_owned(), tally, lock: trust.site_lock(code).map(|(level, _)| level) }
    };
    let sites = trust.sites().map(|site| site.code()).filter(|code| *code != CENTRE).map(site).collect();
    Ok(MonitoringProgress { sites, subjects })
}
