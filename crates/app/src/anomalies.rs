//! What Today says of subjects when two computers' work has met badly, short of a conflict in one field.

use crate::Result;
use crate::api::*;
use crate::gate::Subject;
use crate::session::Session;

pub fn chores(session: &mut Session) -> Result<Vec<Chore>> {
    let mut chores = Vec::new();
    let mut tell = |such: fn(&Subject) -> bool, screen, words: fn(String) -> String| {
        let found = session.subjects.each(&session.vault, |number, it| such(it).then(|| number.to_owned()))?;
        let numbers: Vec<String> = found.into_iter().flatten().collect();
        let listed = if numbers.len() > 4 { format!("{} subjects", numbers.len()) } else { numbers.join(", ") };
        chores.extend((!numbers.is_empty()).then(|| Chore { text: words(listed), screen }));
        Result::Ok(())
    };
    tell(
        |it| it.reading.listed.members[0].shares_number,
        None,
        |numbers| {
            format!(
                "Two copies of one computer gave out the same number, so these have a suffix: {numbers}. Correct their paper records."
            )
        },
    )?;
    tell(
        |it| it.reading.listed.members[0].is_disputed,
        None,
        |numbers| {
            format!("Two computers merged {numbers} in different ways, so neither merge counts. Merge them again.")
        },
    )?;
    let site = session.vault.site();
    if !site.shares_through_server()
        && site.code() != casebook_ledger::CENTRE
        && !crate::visiting::has_ended(&session.vault)?
    {
        tell(
            |it| !it.reading.is_whole && !it.reading.is_dated_by_hand,
            Some(Screen::Sync),
            |numbers| {
                format!("Some names or dates of {numbers} are on another computer. Bring a hand-over file from it.")
            },
        )?;
    }
    chores.extend(session.subjects.each_even_if_struck(&session.vault, struck_unseen)?.concat());
    Ok(chores)
}

fn struck_unseen(number: &str, Subject { reading, case }: &Subject) -> Vec<Chore> {
    let named = reading.struck_unseen().into_iter().filter_map(|place| match place {
        None => Some(number.to_owned()),
        Some(place) => case
            .name_place(place)
            .map(|(form, row)| [number.to_owned(), form].into_iter().chain(row).collect::<Vec<_>>().join(", ")),
    });
    let chore = |what| Chore {
        text: format!(
            "{what} was struck out on one computer while answers were added to it on another, and they count for nothing. \
             Restore it. If it should still go, strike it out again."
        ),
        screen: None,
    };
    named.map(chore).collect()
}
