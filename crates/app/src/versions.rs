//! Amendments: the centre publishes a version of the study, and each site activates it when its own approval comes.

use std::sync::Arc;

use casebook_ledger::{Action, Bytes, CENTRE, CentralValue, Entry, Part, PartName, Trust};
use casebook_study::{Change, Study};

use crate::api::*;
use crate::error::bounded;
use crate::gate::Access;
use crate::remarks::LONGEST_REMARK;
use crate::session::Session;
use crate::{ErrorCode, Result, centre, setup};

/// How many versions a site can activate from folders between two that are published, and keep their order.
const ROOM: u32 = 1_000;

fn number_of(activation: &Entry) -> u32 {
    if let Action::StudyActivated { number, .. } = activation.body().action { number } else { 0 }
}

/// Versions that were activated from folders at the same time as the one in force, and could follow it.
fn rivals(session: &Session) -> Vec<Arc<Study>> {
    let mut activated = session.vault.site().activations();
    let last = activated.pop().map(|(_, entry)| number_of(entry));
    let tied = activated.into_iter().filter(|(_, entry)| Some(number_of(entry)) == last);
    let own = &session.site.study;
    let is_settled =
        |other: &Study| other.amended_by(own).faults.is_empty() && !own.amended_by(other).faults.is_empty();
    tied.filter_map(|(_, entry)| Trust::study_in(entry)).filter(|other| !is_settled(other)).collect()
}

fn published(session: &Session) -> Vec<(u32, &Entry)> {
    let all = session.vault.trust().site(CENTRE).into_iter().flat_map(|centre| centre.ever(|_| true));
    let mut published: Vec<_> = (all.filter_map(|entry| match entry.body().action {
        Action::StudyPublished { number, .. } => Some((number, entry)),
        _ => None,
    }))
    .collect();
    published.sort_by_key(|(number, _)| *number);
    published
}

/// Those that were published after the last one that this site activated.
fn offered(session: &Session) -> Vec<(Arc<Study>, &Entry)> {
    let activated = session.vault.site().activations();
    let is_new = |entry: &Entry| {
        activated
            .iter()
            .all(|(own, _)| !matches!(entry.body().action, Action::StudyPublished { version, .. } if version == *own))
    };
    let newest_first = published(session).into_iter().rev().map(|(_, entry)| entry).take_while(|entry| is_new(entry));
    newest_first.filter_map(|entry| Some((Trust::study_in(entry)?, entry))).collect()
}

pub fn list(session: &mut Session, _: NoArguments) -> Result<VersionList> {
    let info = |(study, entry): (Arc<Study>, &Entry)| {
        let who = session.onlooker().stamp_entry(entry).who;
        VersionInfo {
            id: Bytes(study.hash).to_string(),
            version: study.version.clone(),
            note: entry.text(PartName::Reason),
            when: entry.instant().map(|at| casebook_study::format_time(session.site.local(at))),
            who,
        }
    };
    let activated = session.vault.site().activations().into_iter().rev();
    Ok(VersionList {
        activated: activated.filter_map(|(_, entry)| Some((Trust::study_in(entry)?, entry))).map(info).collect(),
        offered: offered(session).into_iter().map(info).collect(),
    })
}

fn chosen(session: &Session, id: Option<&str>, folder: Option<&str>) -> Result<Arc<Study>> {
    let has_id = |study: &Arc<Study>| id.is_none_or(|id| Bytes(study.hash).to_string() == id);
    match folder {
        Some(folder) => Some(Arc::new(setup::compile(folder.trim())?)).filter(has_id).ok_or_else(|| {
            ErrorCode::Invalid.because("The folder has changed since it was reviewed. Review it again.")
        }),
        None => (offered(session).into_iter().map(|(study, _)| study).find(has_id))
            .ok_or_else(|| ErrorCode::NotFound.because("The centre has published no such version.")),
    }
}

pub fn review(session: &mut Session, ReviewVersion { id, folder }: ReviewVersion) -> Result<VersionReview> {
    let next = chosen(session, id.as_deref(), folder.as_deref())?;
    let amendment = session.site.study.amended_by(&next);
    let changes = amendment.changes.into_iter().map(|change| touching(session, change)).collect::<Result<_>>()?;
    let (from, version) = (session.site.study.version.clone(), next.version.clone());
    Ok(VersionReview { id: Bytes(next.hash).to_string(), from, version, changes, faults: faults(session, &next) })
}

fn faults(session: &Session, next: &Study) -> Vec<String> {
    let is_again = session.vault.site().activations().iter().any(|(version, _)| version.0 == next.hash)
        && rivals(session).iter().all(|rival| rival.hash != next.hash);
    let again = is_again.then(|| format!("Version {} has been in force here already.", next.version));
    again.into_iter().chain(session.site.study.amended_by(next).faults).collect()
}

/// Answers are counted only for someone who may read them.
fn touching(session: &mut Session, Change { place, what, field, code }: Change) -> Result<VersionChange> {
    let study = session.site.study.clone();
    let known = field.as_ref().and_then(|(form, field)| Some((study.form(form)?, study.form(form)?.field(field)?)));
    let touches = known.filter(|(form, _)| session.subjects.viewer().reads(&form.class)).map(|(form, field)| {
        let counts = session.subjects.each(&session.vault, |number, subject| {
            let answers = subject.case.answers_to(&form.id, &field.id).into_iter();
            (number.to_owned(), answers.filter(|it| code.as_ref().is_none_or(|code| it.codes().contains(code))).count())
        })?;
        let touched = counts.into_iter().filter(|(_, count)| *count > 0);
        let (subjects, counts): (Vec<String>, Vec<usize>) = touched.unzip();
        Result::Ok(Touched { answers: counts.iter().sum::<usize>() as u32, subjects })
    });
    Ok(VersionChange { place, what, touches: touches.transpose()? })
}

pub fn activate(
    session: &mut Session,
    ActivateVersion { id, folder, approval }: ActivateVersion,
) -> Result<VersionList> {
    let next = chosen(session, Some(&id), folder.as_deref())?;
    take_up(session, &next, bounded(&approval, "The approval", LONGEST_REMARK)?, false)
}

/// It is in force at the centre from then on. Each site's subjects stay under that site's version.
pub fn publish(session: &mut Session, PublishVersion { id, folder, note }: PublishVersion) -> Result<VersionList> {
    let next = chosen(session, id.as_deref(), Some(&folder))?;
    take_up(session, &next, bounded(&note, "The note", LONGEST_REMARK)?, true)
}

fn take_up(session: &mut Session, next: &Study, note: &str, publishes: bool) -> Result<VersionList> {
    let faults = faults(session, next);
    if !faults.is_empty() {
        return Err(ErrorCode::AmendmentUnfit.because(format!(
            "Version {} cannot be used.\n{}",
            next.version,
            faults.join("\n")
        )));
    }
    let version = Bytes(next.hash);
    // Of two that are activated at once on two devices, the one that was published later must be in force.
    let is_it =
        |entry: &Entry| matches!(entry.body().action, Action::StudyPublished { version: own, .. } if own == version);
    let place = published(session).into_iter().find(|(_, entry)| is_it(entry)).map(|(number, _)| number);
    let last = session.vault.site().activations().last().map(|(_, entry)| number_of(entry));
    let number = last.unwrap_or(0).max(place.unwrap_or(0).saturating_mul(ROOM)).saturating_add(1);
    let mut actions = vec![Action::StudyActivated { version, number }];
    actions.extend(publishes.then(|| Action::StudyPublished { version, number: published(session).len() as u32 + 1 }));
    let entry = |action| {
        let document = setup::document(CentralValue::Study { source: next.source().clone() })?;
        Ok(session.entry(action).with(PartName::Document, document).with(PartName::Reason, Part::public_name(note)))
    };
    let entries = actions.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    session.record(centre::managing_role(session), entries)?;
    session.refresh()?;
    list(session, NoArguments {})
}

pub fn chores(session: &Session) -> Vec<Chore> {
    let newest = Access::Approver.admits(session).then(|| offered(session).into_iter().next()).flatten();
    let chore = |(study, _): (Arc<Study>, _)| Chore {
        text: format!("The centre has published version {}. Activate it once this site has approval.", study.version),
        screen: Some(Screen::Versions),
    };
    let rival = |other: Arc<Study>| Chore {
        text: format!(
            "Two computers activated versions {0} and {1} at once, and {1} is in force. If {0} is the later, activate it again.",
            other.version, session.site.study.version
        ),
        screen: Access::Approver.admits(session).then_some(Screen::Versions),
    };
    newest.map(chore).into_iter().chain(rivals(session).into_iter().map(rival)).collect()
}
