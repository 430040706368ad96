//! Today: what is due across the site for one person, and the follow-up worklist.

use casebook_study::format_day;

use crate::api::*;
use crate::gate::{self, Access};
use crate::session::Session;
use crate::{Result, backups, certifications, conflicts, sync, versions};

pub fn today(session: &mut Session, _: NoArguments) -> Result<Today> {
    let now = session.now();
    let by_subject = session.subjects.each(&session.vault, |number, subject| {
        let item = |task| TodayItem { subject: number.to_owned(), name: subject.case.name(), task };
        subject.case.agenda(subject.now(now)).into_iter().map(item).collect::<Vec<_>>()
    })?;
    let subjects = by_subject.len() as u32;
    let mut items: Vec<TodayItem> = by_subject.into_iter().flatten().collect();
    items.sort_by_cached_key(|item| item.task.rank());
    let date = format!("{}, {}", now.format("%A"), format_day(now.date_naive()));
    Ok(Today { date, subjects, items, conflicts: conflicts::list(session)?, chores: chores(session)? })
}

fn chores(session: &mut Session) -> Result<Vec<Chore>> {
    let chore = |text: &str, screen| Chore { text: text.to_owned(), screen: Some(screen) };
    let mut chores = certifications::chores(session);
    let status = sync::status::status(session, NoArguments {})?;
    if Access::Administrator.admits(session) {
        if status.server.is_none() {
            let from = if session.is_centre() {
                "the server, with the code that it printed"
            } else {
                "the coordinating centre’s server, with the code that it sent you"
            };
            chores.push(chore(&format!("Join {from}."), Screen::Sync));
        }
        if session.vault.site().accounts().len() == 1 {
            chores.push(chore("Add an account for each colleague.", Screen::Administration));
        }
        if session.dictionary.starter && !session.is_centre() {
            chores.push(chore(
                "Load NCI’s CTCAE file. Events are graded from a starter list until then.",
                Screen::Settings,
            ));
        }
    }
    chores.extend(versions::chores(session).into_iter().chain(backups::chores(session)?));
    chores.extend(status.clock.as_ref().map(|clock| chore(clock, Screen::Sync)));
    chores.extend(about_subjects(session)?);
    let stuck = status.problems.iter().filter(|problem| !problem.retrying);
    chores.extend(stuck.map(|problem| chore(&problem.message, Screen::Sync)));
    Ok(chores)
}

fn about_subjects(session: &mut Session) -> Result<Vec<Chore>> {
    let (is_centre, mut chores) = (session.is_centre(), Vec::new());
    let seen = session.subjects.each(&session.vault, |number, gate::Subject { reading, .. }| {
        (number.to_owned(), reading.listed.members[0].shares_number, !reading.is_whole && !is_centre)
    })?;
    let listed = |such: fn(&(String, bool, bool)) -> bool| {
        let numbers: Vec<&str> = seen.iter().filter(|it| such(it)).map(|it| it.0.as_str()).collect();
        match numbers.len() {
            0 => None,
            1..=4 => Some(numbers.join(", ")),
            many => Some(format!("{many} subjects")),
        }
    };
    chores.extend(listed(|it| it.1).map(|numbers| Chore {
        text: format!("Two copies of one computer gave out the same number, so these have a suffix: {numbers}. Correct their paper records."),
        screen: None,
    }));
    chores.extend(listed(|it| it.2).filter(|_| !session.vault.site().shares_through_server()).map(|numbers| Chore {
        text: format!("Some names or dates of {numbers} are on another computer. Bring a hand-over file from it."),
        screen: Some(Screen::Sync),
    }));
    Ok(chores)
}

pub fn worklist(session: &mut Session, _: NoArguments) -> Result<Worklist> {
    let now = session.now();
    let lines = session.subjects.each(&session.vault, |number, subject| {
        let line = subject.case.worklist_line(subject.now(now))?;
        Some(WorklistEntry { subject: number.to_owned(), name: subject.case.name(), line })
    })?;
    let mut entries: Vec<WorklistEntry> = lines.into_iter().flatten().collect();
    entries.sort_by_cached_key(|entry| (entry.line.next_due.is_none(), entry.line.next_due.clone()));
    Ok(Worklist { entries })
}
