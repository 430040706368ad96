//! Edits that were made on a computer that had not heard of a lock. They count only if the data manager applies them.

use std::collections::BTreeMap;

use casebook_ledger::reading::Late;
use casebook_ledger::{Mark, PartName};
use casebook_study::Privacy;

use super::Marking;
use crate::api::*;
use crate::error::bounded;
use crate::gate::Subject;
use crate::onlooker::Onlooker;
use crate::remarks::{self, LONGEST_REMARK, discreet};
use crate::session::Session;
use crate::{ErrorCode, Result, audit};

pub(super) fn undecided(subject: &Subject) -> usize {
    subject.reading.late.iter().filter(|late| late.applied.is_none()).count()
}

fn of(onlooker: &Onlooker, subject: &Subject) -> Vec<LateEdits> {
    let mut by_form = BTreeMap::<_, Vec<LateEdit>>::new();
    for Late { member, entry, applied } in &subject.reading.late {
        let action = &entry.body().action;
        let now = action.key().and_then(|key| subject.case.answer(key)).map(|(_, text)| text);
        let row = audit::rows::about_subject(onlooker, subject, &(*member, entry.clone()), &[]);
        by_form.entry((*applied, action.record())).or_default().extend(row.map(|row| LateEdit { row, now }));
    }
    by_form
        .into_iter()
        .map(|((applied, _), entries)| LateEdits { subject: subject.number().to_owned(), entries, applied })
        .collect()
}

/// Those that are still to be decided come first.
pub fn list(session: &mut Session, _: NoArguments) -> Result<Vec<LateEdits>> {
    let onlooker = session.onlooker();
    let mut all = session.subjects.each_even_if_struck(&session.vault, |_, subject| of(&onlooker, subject))?.concat();
    all.sort_by_key(|edits| edits.applied.is_some());
    Ok(all)
}

pub fn decide(
    session: &mut Session,
    DecideLateEdits { subject: number, entries, apply, reason }: DecideLateEdits,
) -> Result<Vec<LateEdits>> {
    let (reason, mut by_class) = (bounded(&reason, "The reason", LONGEST_REMARK)?, BTreeMap::<String, Vec<_>>::new());
    let late = &session.subjects.get(&session.vault, &number)?.reading.late;
    for id in &entries {
        let found = late.iter().find(|it| it.entry.hash().to_string() == *id && it.applied != Some(true));
        let Late { entry, .. } =
            found.ok_or_else(|| ErrorCode::NotFound.because("That edit is no longer kept aside."))?;
        by_class.entry(entry.body().stream.class.clone()).or_default().push(entry.hash());
    }
    by_class.keys().try_for_each(|class| discreet(session, class, Some(reason)))?;
    let marking = |(class, of): (String, _)| {
        Marking::of(&class, Mark::Decided { of, applied: apply })
            .with(PartName::Reason, remarks::part(reason, Privacy::Plain, &session.identifiers))
    };
    let marks = by_class.into_iter().map(marking).collect();
    session.mark(&number, marks)?;
    session.subjects.forget(&number);
    list(session, NoArguments {})
}
