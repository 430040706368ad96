//! Writing out what the server holds: the trail itself, or the values that stand, as the study's own rules read them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::sync::Arc;

use casebook_ledger::batch::SentEntry;
use casebook_ledger::state::{self, Current};
use casebook_ledger::{Action, CentralValue, Entry, PartName, to_json};
use casebook_study::dictionary::Dictionary;
use casebook_study::view::{FieldKind, FieldState, RecordStatus};
use casebook_study::{Case, FieldKey, RecordKey, Role, RowKey, Study, Viewer};
use serde::Serialize;

use crate::holdings::number;
use crate::{Result, Server, ServerError, SiteListing};

/// One value that stands. A field in conflict has one for each of its values.
#[derive(Serialize)]
pub struct Row<'a> {
    pub study: &'a str,
    pub site: &'a str,
    pub subject: &'a str,
    #[serde(flatten)]
    pub key: &'a FieldKey,
    pub text: String,
    /// Nothing for a result that was computed here.
    pub value: Option<CentralValue>,
}

impl Server {
    /// Every entry as it arrived, one JSON object a line.
    pub fn export_entries(&self, sites: &[SiteListing], out: &mut dyn Write) -> Result<()> {
        for site in sites {
            for subject in std::iter::once(None).chain(site.subjects.iter().map(|id| Some(id.as_str()))) {
                for entry in self.entries_about(site, subject)? {
                    let body = entry.signed().to_owned();
                    writeln!(
                        out,
                        "{}",
                        to_json(&SentEntry { body, signature: entry.signature, central: entry.openings.central })
                    )?;
                }
            }
        }
        Ok(())
    }

    pub fn export_json(&self, sites: &[SiteListing], out: &mut dyn Write) -> Result<()> {
        let mut separator = "";
        write!(out, "[")?;
        self.each_value(sites, &mut |row| {
            Ok(write!(out, "{}\n{}", std::mem::replace(&mut separator, ","), to_json(&row))?)
        })?;
        Ok(writeln!(out, "\n]")?)
    }

    pub fn export_csv(&self, sites: &[SiteListing], out: &mut dyn Write) -> Result<()> {
        let mut table = csv::Writer::from_writer(out);
        let mut write = |cells: [&str; 10]| Ok(table.write_record(cells.map(inert)).map_err(std::io::Error::from)?);
        write(["study", "site", "subject", "visit", "form", "repeat", "group", "row", "field", "value"])?;
        self.each_value(sites, &mut |Row {
                                         study, site, subject, key: FieldKey { record, row, field }, text, ..
                                     }| {
            let repeat = record.repeat.map(|repeat| repeat.0.to_string()).unwrap_or_default();
            let (group, row) = row.as_ref().map(|row| (row.group.as_str(), row.id.0.to_string())).unwrap_or_default();
            write([study, site, subject, &record.visit, &record.form, &repeat, group, &row, field, &text])
        })?;
        Ok(table.flush()?)
    }

    /// Leaves out what is struck out or hidden by branching, and adds computed results other than times.
    pub fn each_value(&self, sites: &[SiteListing], emit: &mut dyn FnMut(Row) -> Result<()>) -> Result<()> {
        for site in sites.iter().filter(|site| !site.subjects.is_empty()) {
            let study = study_of(site, &self.entries_about(site, None)?)?;
            let unblinded: Vec<Role> = study.roles().into_iter().filter(|role| !study.is_blinded(*role)).collect();
            for id in &site.subjects {
                let entries = self.entries_about(site, Some(id))?;
                let subject = &number(id, &entries);
                for (key, text, value) in values(&study, &study.viewer(&unblinded), &entries) {
                    emit(Row { study: &site.study, site: &site.site, subject, key: &key, text, value })?;
                }
            }
        }
        Ok(())
    }
}

/// A spreadsheet would run a cell that starts like a formula.
fn inert(cell: &str) -> String {
    let is_formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if is_formula { format!("'{cell}") } else { cell.to_owned() }
}

fn study_of(site: &SiteListing, own: &[Entry]) -> Result<Arc<Study>> {
    let unusable =
        |cause: String| ServerError::Invalid(format!("The study of site {} cannot be read: {cause}", site.site));
    let source = own.iter().rev().find_map(|entry| match entry.central(PartName::Document)? {
        CentralValue::Study { source } => Some(source),
        _ => None,
    });
    let study = Study::compile(source.ok_or_else(|| unusable("it has not arrived.".to_owned()))?);
    study.map(Arc::new).map_err(|faults| unusable(faults.to_string()))
}

fn values(study: &Arc<Study>, viewer: &Viewer, entries: &[Entry]) -> Vec<(FieldKey, String, Option<CentralValue>)> {
    let mut case = Case::new(study.clone(), viewer.clone(), chrono_tz::UTC);
    let mut stored: BTreeMap<&FieldKey, Vec<CentralValue>> = BTreeMap::new();
    let mut latest = None;
    for standing in state::standing(entries).into_values() {
        let slot: Vec<Current> = standing.iter().filter_map(|entry| Current::at_centre(entry)).collect();
        latest = latest.max(slot.iter().map(|current| current.at).max());
        state::fact(&slot).into_iter().for_each(|fact| case.apply(fact));
        for entry in standing {
            if let Action::ValueSet { key, .. } = &entry.body().action {
                stored.entry(key).or_default().push(entry.central(PartName::Value).unwrap_or(CentralValue::AtSite {}));
            }
        }
    }
    let records: BTreeSet<&RecordKey> =
        stored.keys().filter(|_| !case.is_struck_out()).map(|key| &key.record).collect();
    let mut values = Vec::new();
    for record in records {
        let state = case.form_state(record, Dictionary::starter(), latest.unwrap_or_default());
        let (Some(state), Some(layout)) = (state, study.layout(&record.form, viewer)) else { continue };
        if state.status == RecordStatus::Struck {
            continue;
        }
        for section in &layout.sections {
            let rows = state.rows.get(&section.id).into_iter().flatten().filter(|row| !row.struck);
            let places: Vec<(Option<RowKey>, &BTreeMap<String, FieldState>)> = match section.rows {
                Some(_) => {
                    rows.map(|row| (Some(RowKey { group: section.id.clone(), id: row.id }), &row.fields)).collect()
                }
                None => vec![(None, &state.fields)],
            };
            for (row, shown) in places {
                for (field, shown) in section.fields.iter().filter_map(|field| Some((field, shown.get(&field.id)?))) {
                    let key = FieldKey { record: record.clone(), row: row.clone(), field: field.id.clone() };
                    let is_result = field.computed
                        && !field.identifying
                        && !matches!(field.kind, FieldKind::Time | FieldKind::Date);
                    match stored.get(&key) {
                        Some(held) => {
                            values.extend(held.iter().map(|value| (key.clone(), value.text(), Some(value.clone()))))
                        }
                        None if is_result => values.push((key, shown.text.clone(), None)),
                        None => {}
                    }
                }
            }
        }
    }
    values.retain(|(_, text, _)| !text.is_empty());
    values
}
