//! Writing the records' entries, each marked with the import and its place in the file.

use std::collections::BTreeMap;

use casebook_ledger::Origin;
use casebook_study::{ImportId, Presence, Privacy, Study, Time};

use super::plan::Lot;
use crate::Result;
use crate::gate::field_at;
use crate::imports::store::{Incoming, commit};
use crate::session::Session;
use crate::writer::Writer;

/// Nothing where there is nothing new. `file` is its name and its hash.
pub(super) fn store(
    session: &mut Session,
    lots: Vec<Lot>,
    file: (&str, &str),
    reason: Option<&str>,
) -> Result<Option<ImportId>> {
    let (study, now) = (session.site.study.clone(), session.now());
    let incoming = |lot: Lot| {
        let mut classes = BTreeMap::<&str, (u32, u32)>::new();
        for field in lot.person.values.keys().filter_map(|key| field_at(&study, key)) {
            classes.entry(&field.class).or_default().1 += 1;
        }
        classes.entry(study.subject_class()).or_default();
        Incoming { number: lot.number.clone(), is_new: lot.is_new, classes, lot }
    };
    let lots = lots.into_iter().map(incoming).collect();
    commit(session, lots, file, reason, |writer, import, lot| write(writer, (&study, import, now), lot, reason))
}

fn write(
    writer: &mut Writer,
    (study, import, now): (&Study, ImportId, Time),
    lot: Lot,
    reason: Option<&str>,
) -> Result<()> {
    let Lot { person, replacing, .. } = lot;
    for ((record, row), position) in &person.positions {
        if let Some(form) = study.form(&record.form).filter(|_| writer.case().presence(record, row.as_ref()).is_none())
        {
            let reason = reason.filter(|_| writer.case().is_completed(record));
            writer.set_presence(
                &form.class,
                (record, row.as_ref()),
                Presence { position: *position, struck: false },
                reason,
            )?;
        }
    }
    let mut values: Vec<_> =
        person.values.into_iter().filter_map(|(key, it)| Some((field_at(study, &key)?, key, it))).collect();
    // Names go first, so that they are masked in the text that follows.
    values.sort_by_key(|(field, _, it)| (!matches!(field.privacy, Privacy::Identifying(_)), it.line));
    for (field, key, arrived) in values {
        let reason = reason.filter(|_| replacing.contains(&key));
        writer.set_value(field, key, &arrived.value, Origin::Imported { import, row: arrived.line }, reason)?;
    }
    person.completed.into_iter().try_for_each(|record| writer.complete_if_whole(record, now))
}
