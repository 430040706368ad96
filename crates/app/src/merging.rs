//! One patient who was enrolled twice: joining the two records, and parting them again.

use casebook_ledger::{Action, Merge, PartName, state};
use casebook_study::Privacy;

use crate::api::*;
use crate::error::bounded;
use crate::gate::Subject;
use crate::remarks::{LONGEST_REMARK, discreet};
use crate::session::Session;
use crate::writer::LACKS_FORMS;
use crate::{ApiError, ErrorCode, Result, subjects};

pub fn merge(
    session: &mut Session,
    MergeSubjects { subject, into, reason, confirmed }: MergeSubjects,
) -> Result<SubjectPage> {
    bounded(&reason, "The reason", LONGEST_REMARK)?;
    let mut look = |number: &str| {
        let subject = session.subjects.get(&session.vault, number)?;
        if subject.case.is_struck_out() {
            return Err(ErrorCode::Invalid.because(format!("{number} has been struck out. Restore the subject first.")));
        }
        let anchor = subject.reading.anchor.ok_or_else(|| ErrorCode::Forbidden.because(LACKS_FORMS))?;
        Ok((subject.key().id, anchor, subject.case.allocated_at()))
    };
    let ((absorbed, own, allocated), (survivor, anchor, first)) = (look(&subject)?, look(&into)?);
    if absorbed == survivor {
        return Err(ErrorCode::Invalid.because("Those are one subject already."));
    }
    if allocated.zip(first).is_some_and(|(allocated, first)| allocated < first) {
        return Err(ErrorCode::Invalid.because(format!(
            "{subject} was allocated first, and the first allocation governs. Merge {into} into {subject} instead."
        )));
    }
    let without = allocated.and(first).and(session.site.study.allocation_form()).map(|form| form.id.clone());
    if let Some(form) = without.as_ref().filter(|_| confirmed != Some(true)) {
        return Err(second_allocation(session.subjects.opened(&subject)?, session.subjects.opened(&into)?, form));
    }
    let is_disputed = session.subjects.opened(&into)?.reading.listed.members[0].is_disputed;
    record(session, &subject, 0, Some(Merge { survivor, gap: anchor.gap_to(own), without }), &reason)?;
    if is_disputed {
        record(session, &into, 0, None, &reason)?;
    }
    subjects::open(session, OfSubject { subject: into })
}

fn second_allocation(second: &Subject, first: &Subject, form: &str) -> ApiError {
    let keys =
        second.case.begun().into_iter().filter(|record| record.form == form).flat_map(|it| second.case.answers(&it));
    let differing = keys.filter_map(|key| {
        let [own, kept] = [second, first].map(|it| it.case.answer(&key).map(|(_, text)| text));
        let (label, own) = (second.case.name_field(&key)?.1, own.filter(|own| Some(own) != kept.as_ref())?);
        Some(format!(" {label}: {own}, where {} has {}.", first.number(), kept.as_deref().unwrap_or("nothing")))
    });
    let (number, differing) = (second.number(), differing.collect::<String>());
    ErrorCode::Unconfirmed.because(format!(
        "Both were allocated, and the first allocation governs. That of {number} will stay only in the audit trail.{differing}"
    ))
}

/// What was entered since the merge stays with the survivor.
pub fn undo(session: &mut Session, UndoMerge { subject, reason }: UndoMerge) -> Result<SubjectPage> {
    let members = &session.subjects.get(&session.vault, &subject)?.reading.listed.members;
    let member = members.iter().position(|member| member.number == subject).filter(|member| *member > 0);
    let member = member
        .ok_or_else(|| ErrorCode::Invalid.because(format!("{subject} has not been merged into another subject.")))?;
    record(session, &subject, member, None, &reason)?;
    subjects::open(session, OfSubject { subject })
}

fn record(session: &mut Session, number: &str, member: usize, into: Option<Merge>, reason: &str) -> Result<()> {
    let (class, reason) =
        (session.site.study.subject_class().to_owned(), bounded(reason, "The reason", LONGEST_REMARK)?);
    discreet(session, &class, Some(reason))?;
    let key = &session.subjects.get(&session.vault, number)?.reading.listed.members[member].key;
    let earlier = session.vault.slot(key, &class, state::MERGE_SLOT)?.standing;
    session.write_even_if_struck(number, session.subjects.role_writing(&[&class])?, |writer| {
        let entry = writer.entry_about(member, &class, Action::SubjectMerged { into });
        writer.append(
            entry
                .superseding(earlier.iter().map(|it| it.hash))
                .with(PartName::Reason, writer.remark(reason, Privacy::Plain)),
        )
    })?;
    session.subjects.list_again(&session.vault, &[])
}
