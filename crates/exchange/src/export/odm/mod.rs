//! CDISC ODM 1.3.2, with no extension to its schema. `docs/exporting.md` gives the conventions.

mod clinical;
mod metadata;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use casebook_study::tabulation::{Filled, Outline, Variable};
use casebook_study::view::FieldKind;
use casebook_study::{Meaning, Study, Version};

use self::clinical::Clinical;
use super::calendar::{Calendar, ISO_TIME, STAND_IN};
use super::guard::Guard;
use super::xml::Xml;
use super::{Choices, DataFormat, Source, Subject, write_file};

const MISSING_LIST: &str = "CL.MISSING";
const STATUS_LIST: &str = "CL.STATUS";

/// The head of the file lists who and what the data refer to, so the data are written first.
pub struct Odm {
    spool: File,
    choices: Choices,
    guard: Guard,
    xml: Xml,
    /// That of the `ClinicalData` that is open.
    version: Option<Version>,
    mentioned: Mentioned,
    has_readings: bool,
}

#[derive(Default)]
struct Mentioned {
    /// Each account's name and site.
    users: BTreeMap<String, (String, String)>,
    sites: BTreeSet<String>,
    units: BTreeSet<String>,
    true_times: bool,
}

fn study_oid(study: &Study) -> String {
    format!("S.{}", study.id)
}

fn version_oid(study: &Study) -> String {
    study.hash[..8].iter().fold("MDV.".to_owned(), |oid, byte| format!("{oid}{byte:02x}"))
}

fn meaning_oid(meaning: Meaning) -> String {
    format!("SIG.{meaning:?}")
}

fn unit_ref(xml: &mut Xml, unit: &str) {
    xml.empty("MeasurementUnitRef", &[("MeasurementUnitOID", &format!("MU.{unit}"))]);
}

/// A group of ticks is an item for each code. Any other field is one item.
fn items<'a>(form: &str, field: &'a Variable) -> Vec<(String, Option<&'a str>)> {
    match field.kind {
        FieldKind::Choices => {
            field.codes.iter().map(|it| (format!("I.{form}.{}.{}", field.id, it.code), Some(it.code))).collect()
        }
        _ => vec![(format!("I.{form}.{}", field.id), None)],
    }
}

/// Without identifiers, not even the definitions of identifying fields are written.
fn exported<'a>(study: &'a Study, viewer: &casebook_study::Viewer, guard: &Guard, choices: Choices) -> Outline<'a> {
    let mut outline = guard.outline(study, viewer);
    for form in &mut outline.forms {
        form.sections
            .iter_mut()
            .for_each(|it| it.fields.retain(|field| choices.identifiers || !field.is_identifying()));
        form.sections.retain(|section| !section.fields.is_empty());
    }
    outline
}

impl Odm {
    pub fn new(spool: File, source: &Source, choices: Choices) -> Self {
        let (guard, xml, mentioned) = (Guard::of(source), Xml::default(), Mentioned::default());
        Odm { spool, choices, guard, xml, version: None, mentioned, has_readings: false }
    }

    pub fn add(&mut self, subject: &Subject, calendar: &Calendar, filled: &[Filled]) -> io::Result<()> {
        let (case, study) = (subject.case, subject.case.study());
        if self.version.replace(study.hash) != Some(study.hash) {
            self.xml.close();
            self.xml
                .open("ClinicalData", &[("StudyOID", &study_oid(study)), ("MetaDataVersionOID", &version_oid(study))]);
        }
        self.has_readings = self.has_readings || study.all_series().iter().any(|it| !case.points(&it.id).is_empty());
        let (xml, mentioned, history) = (&mut self.xml, &mut self.mentioned, self.choices.history);
        Clinical { xml, mentioned, subject, calendar, history }
            .write(&exported(study, case.viewer(), &self.guard, self.choices), filled);
        self.spool.write_all(std::mem::take(&mut self.xml.text).as_bytes())
    }

    pub fn finish(mut self, folder: &Path, source: &Source, notes: &mut Vec<String>) -> io::Result<()> {
        if self.has_readings {
            notes.push("Dense series are not in an ODM file. The tables have them.".to_owned());
        }
        if self.mentioned.true_times && !self.choices.identifiers {
            let note =
                "Entries that were made away from the bedside keep their true audit times, which can date the care.";
            notes.push(note.to_owned());
        }
        let calendar = match self.choices.identifiers {
            true => String::new(),
            false => format!("Dates and times of care are stand-ins: each subject's Day 1 is {STAND_IN}."),
        };
        let mut head = Xml::default();
        head.text.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        head.open(
            "ODM",
            &[
                ("xmlns", "http://www.cdisc.org/ns/odm/v1.3"),
                ("ODMVersion", "1.3.2"),
                ("FileType", if self.choices.history { "Transactional" } else { "Snapshot" }),
                ("FileOID", &format!("casebook.{}", source.id)),
                ("CreationDateTime", &source.made.format(ISO_TIME).to_string()),
                ("SourceSystem", "Casebook"),
                ("Description", &calendar),
            ],
        );
        metadata::write(&mut head, source, &self.guard, self.choices, &self.mentioned.units);
        head.within("AdminData", &[], |xml| self.administration(xml, source));
        self.xml.close();
        self.spool.rewind()?;
        write_file(folder, DataFormat::Odm.file().unwrap_or_default(), |out| {
            out.write_all(head.text.as_bytes())?;
            io::copy(&mut self.spool, out)?;
            writeln!(out, "{}</ODM>", self.xml.text)
        })
    }

    fn administration(&self, xml: &mut Xml, source: &Source) {
        for (account, (name, site)) in &self.mentioned.users {
            xml.within("User", &[("OID", &format!("U.{account}"))], |xml| {
                xml.words("FullName", &[], name);
                xml.empty("LocationRef", &[("LocationOID", &format!("LOC.{site}"))]);
            });
        }
        for site in source.sites.iter().filter(|site| self.mentioned.sites.contains(&site.code)) {
            xml.open("Location", &[("OID", &format!("LOC.{}", site.code)), ("Name", &site.name)]);
            for (study, since) in &site.versions {
                let since = since.map_or(STAND_IN, |at| at.date_naive()).to_string();
                let (study, version) = (study_oid(study), version_oid(study));
                xml.empty(
                    "MetaDataVersionRef",
                    &[("StudyOID", &study), ("MetaDataVersionOID", &version), ("EffectiveDate", &since)],
                );
            }
            xml.close();
        }
        for meaning in Meaning::ALL {
            xml.within("SignatureDef", &[("OID", &meaning_oid(*meaning)), ("Methodology", "Digital")], |xml| {
                xml.words("Meaning", &[], meaning.words());
                xml.words(
                    "LegalReason",
                    &[],
                    "The signer gave their user name and password, to sign with this meaning.",
                );
            });
        }
    }
}
