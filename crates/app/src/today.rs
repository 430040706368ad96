//! Today: what is due across the site for one person, and the follow-up worklist.

use casebook_study::format_day;

use crate::api::*;
use crate::gate::Access;
use crate::session::Session;
use crate::{Result, certifications, sync};

pub fn today(session: &mut Session, _: NoArguments) -> Result<Today> {
    let now = session.now();
    let by_subject = session.subjects.each(&session.vault, |number, subject| {
        let item = |task| TodayItem { subject: number.to_owned(), name: subject.case.name(), task };
        subject.case.agenda(now).into_iter().map(item).collect::<Vec<_>>()
    })?;
    let subjects = by_subject.len() as u32;
    let mut items: Vec<TodayItem> = by_subject.into_iter().flatten().collect();
    items.sort_by_cached_key(|item| item.task.rank());
    let date = format!("{}, {}", now.format("%A"), format_day(now.date_naive()));
    Ok(Today { date, subjects, items, chores: chores(session)? })
}

fn chores(session: &mut Session) -> Result<Vec<Chore>> {
    let chore = |text: &str, screen| Chore { text: text.to_owned(), screen: Some(screen) };
    let mut chores = certifications::chores(session);
    let status = sync::status(session, NoArguments {})?;
    if Access::Administrator.admits(session) {
        if status.server.is_none() {
            chores.push(chore("Join the coordinating centre’s server, with the code that it sent you.", Screen::Sync));
        }
        if session.vault.site().accounts().len() == 1 {
            chores.push(chore("Add an account for each colleague.", Screen::Administration));
        }
        if session.dictionary.starter {
            chores.push(chore(
                "Load NCI’s CTCAE file. Events are graded from a starter list until then.",
                Screen::Administration,
            ));
        }
    }
    let stuck = status.problems.iter().filter(|problem| !problem.retrying);
    chores.extend(stuck.map(|problem| chore(&problem.message, Screen::Sync)));
    Ok(chores)
}

pub fn worklist(session: &mut Session, _: NoArguments) -> Result<Worklist> {
    let now = session.now();
    let lines = session.subjects.each(&session.vault, |number, subject| {
        let line = subject.case.worklist_line(now)?;
        Some(WorklistEntry { subject: number.to_owned(), name: subject.case.name(), line })
    })?;
    let mut entries: Vec<WorklistEntry> = lines.into_iter().flatten().collect();
    entries.sort_by_cached_key(|entry| (entry.line.next_due.is_none(), entry.line.next_due.clone()));
    Ok(Worklist { entries })
}
