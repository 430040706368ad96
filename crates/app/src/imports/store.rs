//! Writing an import's entries, for all its subjects in one commit.

use std::collections::{BTreeMap, BTreeSet};

use casebook_ledger::{Action, Origin, Part, PartName};
use casebook_study::block::{self, MOST_IN_BLOCK};
use casebook_study::{Block, Field, FieldKey, ImportId, Presence, RecordKey, Study, Time, Value};

use super::Prepared;
use super::plan::Lot;
use super::values::Change;
use crate::gate::{field_at, no_such_field};
use crate::remarks::discreet;
use crate::session::{Session, lacking};
use crate::writer::Writer;
use crate::{Result, subjects, work};

/// What a file brings to one subject.
pub(super) struct Incoming<'a, T> {
    pub number: String,
    pub is_new: bool,
    /// How many readings and values it has for each class.
    pub classes: BTreeMap<&'a str, (u32, u32)>,
    pub lot: T,
}

/// Nothing where there is nothing new.
pub(super) fn store(session: &mut Session, prepared: &Prepared, lots: Vec<Lot>) -> Result<Option<ImportId>> {
    let (study, now) = (session.site.study.clone(), session.now());
    let incoming = |lot: Lot| {
        Ok(Incoming {
            number: lot.number.clone(),
            is_new: lot.record_number.is_some(),
            classes: brought(&study, prepared, &lot)?,
            lot,
        })
    };
    let (lots, sha256) = (lots.into_iter().map(incoming).collect::<Result<_>>()?, prepared.source.sha256());
    commit(session, lots, (&prepared.source.name, &sha256), prepared.plan.reason.as_deref(), |writer, import, lot| {
        write(writer, (&study, prepared, import, now), lot)
    })
}

/// Makes the new subjects, tells each subject of the file, and has `write` add its own.
pub(super) fn commit<T>(
    session: &mut Session,
    lots: Vec<Incoming<T>>,
    (name, sha256): (&str, &str),
    reason: Option<&str>,
    write: impl Fn(&mut Writer, ImportId, T) -> Result<()>,
) -> Result<Option<ImportId>> {
    if lots.is_empty() {
        return Ok(None);
    }
    let (study, work) = (session.site.study.clone(), session.work.clone());
    let classes: BTreeSet<&str> = lots.iter().flat_map(|lot| lot.classes.keys().copied()).collect();
    classes.iter().try_for_each(|class| discreet(session, class, reason))?;
    let role = session.subjects.role_writing(&classes.into_iter().collect::<Vec<_>>())?;
    let (import, total) = (ImportId(session.host.random.about(&"imports").uuid()), lots.len());
    let mut subjects = Vec::new();
    for lot in lots {
        subjects.push(match lot.is_new {
            false => (session.subjects.take(&session.vault, &lot.number)?, (None, lot)),
            true => {
                let first = subjects::beginning(session, lot.number.clone());
                let signer = session.site.signer(&session.host, &session.key, Some((session.account.id, role)));
                let subject = session.subjects.foreseen(&session.vault, first().sign(None, &signer));
                (subject.ok_or_else(|| lacking(&session.vault, "a new subject"))?, (Some(first()), lot))
            }
        });
    }
    let at_site = |text: &str| Part::site_only(&Value::Text { text: text.to_owned() });
    work.run("Storing the import", |report| {
        let mut done = 0;
        session.write_each(role, subjects, |writer, (first, Incoming { is_new, classes, lot, .. })| {
            done += 1;
            if report(done, total).is_break() {
                return Err(work::cancelled());
            }
            first.into_iter().try_for_each(|entry| writer.append(entry))?;
            for (class, (readings, values)) in classes {
                // A file's name could tell the arm.
                let name = (!study.is_read_blind(class)).then(|| at_site(name));
                let entry = writer.entry(class, Action::Imported { import, created: is_new, readings, values });
                writer.append(entry.with(PartName::Source, at_site(sha256)).with(PartName::Name, name))?;
            }
            write(writer, import, lot)
        })
    })?;
    Ok(Some(import))
}

fn field<'a>(study: &'a Study, key: &FieldKey) -> Result<&'a Field> {
    field_at(study, key).ok_or_else(|| no_such_field(key))
}

/// How many readings and values the lot has for each class.
fn brought<'a>(study: &'a Study, prepared: &'a Prepared, lot: &Lot) -> Result<BTreeMap<&'a str, (u32, u32)>> {
    let mut classes = BTreeMap::<&str, (u32, u32)>::new();
    for track in &lot.tracks {
        let class = prepared.targets[track.target].series.map_or("", |series| &series.class);
        classes.entry(class).or_default().0 += track.readings.len() as u32;
    }
    for key in lot.changes.iter().map(|change| &change.key) {
        classes.entry(&field(study, key)?.class).or_default().1 += 1;
    }
    if let Some(key) = study.record_number().filter(|_| lot.record_number.is_some()) {
        classes.entry(&field(study, key)?.class).or_default();
        classes.entry(study.subject_class()).or_default();
    }
    Ok(classes)
}

fn write(
    writer: &mut Writer,
    (study, prepared, import, now): (&Study, &Prepared, ImportId, Time),
    lot: Lot,
) -> Result<()> {
    let is_given = |key: &&FieldKey| lot.changes.iter().any(|change| change.key == **key);
    if let Some((key, number)) = study.record_number().filter(|key| !is_given(key)).zip(lot.record_number) {
        let origin = Origin::Imported { import, row: lot.first_row };
        writer.set_value(field(study, key)?, key.clone(), &Value::Text { text: number }, origin, None)?;
    }
    let touched: BTreeSet<RecordKey> = lot.changes.iter().map(|change| change.key.record.clone()).collect();
    for Change { given, key, needs_reason } in lot.changes {
        let (field, reason) = (field(study, &key)?, prepared.plan.reason.as_deref().filter(|_| needs_reason));
        if let Some(row) = key.row.as_ref().filter(|row| writer.case().presence(&key.record, Some(row)).is_none()) {
            let position = writer.case().next_position(&key.record, Some(&row.group));
            writer.set_presence(
                &field.class,
                (&key.record, Some(row)),
                Presence { position, struck: false },
                reason,
            )?;
        }
        writer.set_value(field, key, &given.value, Origin::Imported { import, row: given.row }, reason)?;
    }
    let runs = lot.tracks.iter().flat_map(|track| track.readings.chunks(MOST_IN_BLOCK).map(move |run| (track, run)));
    for (index, (track, run)) in (0..).zip(runs) {
        let target = &prepared.targets[track.target];
        let block = Block {
            series: target.id.clone(),
            import,
            start: writer.case().time_of(run[0].at),
            unit: track.unit.map(|unit| target.units[unit].to_owned()),
            packed: block::pack(run).into(),
        };
        writer.add_block(target.series.map_or("", |series| &series.class), block, (index, run.len() as u32))?;
    }
    touched.into_iter().filter(|_| prepared.plan.completes).try_for_each(|record| writer.complete_if_whole(record, now))
}
