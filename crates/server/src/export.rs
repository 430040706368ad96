//! Writing out what the server holds: the trail itself, or the values that stand, as the study's own rules read them.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use casebook_exchange::spreadsheet::Csv;
use casebook_ledger::reading::{Listed, Reader, Reading};
use casebook_ledger::state::{self, Says, Slot};
use casebook_ledger::{Anchor, CentralValue, Entry, Identifiers, Trust, to_json};
use casebook_study::tabulation::Held;
use casebook_study::view::FieldKind;
use casebook_study::{Case, FieldKey, Privacy, Role, Study};
use serde::Serialize;

use crate::store::given;
use crate::{Result, Server, SiteListing, streams};

type Stored = BTreeMap<FieldKey, Vec<CentralValue>>;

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
        for SiteListing { study, site, .. } in sites {
            for (tip, _) in self.store.read(|db| streams::tips(db, "study = ?1 AND site = ?2", given![study, site]))? {
                for mut entry in self.store.read(|db| streams::between(db, &tip.branch, 1, tip.seq))? {
                    entry.sealed.clear();
                    writeln!(out, "{}", to_json(&entry))?;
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
        let headings = ["study", "site", "subject", "visit", "form", "repeat", "group", "row", "field", "value"];
        let mut table = Csv::headed(out, &headings)?;
        self.each_value(sites, &mut |Row { study, site, subject, key, text, .. }| {
            let [visit, form, repeat, group, row, field] = key.columns();
            Ok(table.row(&[study, site, subject, &visit, &form, &repeat, &group, &row, &field, &text])?)
        })?;
        Ok(table.finish().map(drop)?)
    }

    /// Leaves out what is struck out or hidden by branching, and adds computed results other than times.
    pub fn each_value(&self, sites: &[SiteListing], emit: &mut dyn FnMut(Row) -> Result<()>) -> Result<()> {
        for site in sites {
            let trust = self.trust_of(site)?;
            let Some(study) = trust.study_in_force(&site.site) else { continue };
            for listed in self.subjects(site)? {
                let subject = listed.number().to_owned();
                let (case, stored) = self.read(&trust, study.clone(), listed)?;
                for (key, text, value) in values(&case, &stored) {
                    emit(Row { study: &site.study, site: &site.site, subject: &subject, key: &key, text, value })?;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn case_of(&self, trust: &Trust, study: Arc<Study>, listed: Listed) -> Result<Case> {
        let mut entries = Vec::new();
        for member in &listed.members {
            entries.extend(self.entries_about(&study.id, &member.key)?);
        }
        Ok(read_unblinded(trust, study, listed, &entries).1)
    }

    /// A merged subject's days and times are counted from the survivor's anchor.
    fn read(&self, trust: &Trust, study: Arc<Study>, listed: Listed) -> Result<(Case, Stored)> {
        let (mut slots, mut entries) = (BTreeMap::<(String, String), Vec<(usize, Slot)>>::new(), Vec::new());
        for (index, member) in listed.members.iter().enumerate() {
            let own = self.entries_about(&study.id, &member.key)?;
            state::fold(&own).into_iter().for_each(|(place, slot)| slots.entry(place).or_default().push((index, slot)));
            entries.extend(own);
        }
        let (reading, case) = read_unblinded(trust, study, listed, &entries);
        let mut stored = Stored::new();
        for ((_, name), slots) in slots {
            let placed = reading.place(&name, slots);
            for (current, value) in state::values(&placed) {
                let Says::Value { key, .. } = &current.says else { continue };
                // Text was masked at the site, and masking it again would spoil a verbatim code.
                let central =
                    value.map(|it| CentralValue::of(it, Privacy::Verbatim, Anchor::default(), &Identifiers::default()));
                let (known, central) =
                    (stored.entry(key.clone()).or_default(), central.unwrap_or(CentralValue::AtSite {}));
                if !known.contains(&central) {
                    known.push(central);
                }
            }
        }
        Ok((case, stored))
    }
}

/// As all the unblinded roles together see the subject.
pub(crate) fn read_unblinded(trust: &Trust, study: Arc<Study>, listed: Listed, entries: &[Entry]) -> (Reading, Case) {
    let roles: Vec<Role> = study.roles().into_iter().filter(|role| !study.is_blinded(*role)).collect();
    let reader = Reader { trust, roles: &roles, zone: chrono_tz::UTC, received: &Default::default };
    let Ok(read) = reader.read(study, listed, entries);
    read
}

fn values(case: &Case, stored: &Stored) -> Vec<(FieldKey, String, Option<CentralValue>)> {
    let (outline, mut values) = (case.study().laid_flat(case.viewer()), Vec::new());
    for filled in case.tabulate().iter().filter(|filled| filled.counts && !case.is_struck_out()) {
        let form = outline.forms.iter().filter(|form| form.id == filled.key.form && !form.derived);
        for section in form.flat_map(|form| &form.sections) {
            let rows = filled.rows_of(section.id).filter(|row| row.counts).map(|row| (Some(&row.key), &row.values));
            for (row, held) in section.rows.is_none().then_some((None, &filled.values)).into_iter().chain(rows) {
                for field in section.fields.iter().filter(|it| !it.internal && held.get(it.id) != Some(&Held::NotAsked))
                {
                    let key = FieldKey { record: filled.key.clone(), row: row.cloned(), field: field.id.to_owned() };
                    let is_result = field.formula.is_some()
                        && !field.is_identifying()
                        && !matches!(field.kind, FieldKind::Time | FieldKind::Date);
                    match stored.get(&key) {
                        Some(own) => values.extend(own.iter().map(|it| (key.clone(), it.text(), Some(it.clone())))),
                        None if is_result => values.extend(case.shown_result(&key).map(|text| (key, text, None))),
                        None => {}
                    }
                }
            }
        }
    }
    values.retain(|(_, text, _)| !text.is_empty());
    values
}
