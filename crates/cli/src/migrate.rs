//! The commands that make a study's folder, and the one that imports another system's records.

use std::io::Write;

use casebook_app::App;
use casebook_app::api::*;
use casebook_study::MissingReason;
use clap::{Args, Subcommand};

use crate::{Failure, Outcome, app_without_vault, progress};

#[derive(Subcommand)]
pub enum Command {
    /// Start a study, in a folder that is new or empty
    #[command(after_help = "Example:\n  casebook study new my-study --title \"Early mobilisation\"")]
    New {
        dir: String,
        /// The study's title
        #[arg(long)]
        title: Option<String>,
    },
    /// Turn a REDCap data dictionary or an ODM file into a study folder
    #[command(after_help = "Examples:
  casebook study import project.xml --out my-study
  casebook study import dictionary.csv --with events.csv --with mapping.csv --blinded arm --out my-study")]
    Import(Study),
    /// Print the JSON Schema of a study's files, for an editor
    #[command(after_help = "Example:\n  casebook study schema > study.schema.json")]
    Schema,
}

#[derive(Args)]
pub struct Study {
    file: String,
    /// A folder that is new or empty
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<String>,
    /// One of REDCap's tables of arms, events, form mapping or repeating forms, or its records, which show those too
    #[arg(long, value_name = "FILE", aliases = ["arms", "events", "mapping", "repeating", "records"])]
    with: Vec<String>,
    /// The study's title
    #[arg(long)]
    title: Option<String>,
    /// Further fields that stay at the site, each as field, form.field or form
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    identifying: Vec<String>,
    /// Fields that go to the centre, though they are marked or look as if they should not
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    not_identifying: Vec<String>,
    /// Fields that tell the treatment, and are kept from blinded assessors
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    blinded: Vec<String>,
    /// Print the report, and write nothing
    #[arg(long)]
    dry_run: bool,
}

#[derive(Args)]
pub struct Records {
    /// REDCap's CSV export of raw data, or ODM
    file: String,
    /// Only the records of this data access group, or of this ODM site
    #[arg(long)]
    group: Option<String>,
    /// A code for a missing value, and its reason: not_done, unknown, not_applicable, refused or untestable
    #[arg(long, value_name = "CODE=REASON", value_parser = missing, allow_hyphen_values = true)]
    missing: Vec<(String, MissingReason)>,
    /// Let the file's values replace those that differ, and go into completed forms, for this reason
    #[arg(long, value_name = "REASON")]
    replace: Option<String>,
    /// Say what it would do, and store nothing
    #[arg(long)]
    dry_run: bool,
}

fn missing(text: &str) -> Result<(String, MissingReason), String> {
    let (code, reason) = text.rsplit_once('=').ok_or("it needs an =")?;
    Ok((code.to_owned(), serde_json::from_value(reason.into()).map_err(|error| error.to_string())?))
}

pub fn run(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Schema => out.write_all(casebook_app::SCHEMA.as_bytes())?,
        Command::New { dir, title } => {
            app_without_vault().new_study(NewStudy { folder: dir.clone(), title })?;
            say!("The study is in {dir}. Check it with: casebook study check {dir}");
        }
        Command::Import(Study { file, out: folder, with, title, identifying, not_identifying, blinded, dry_run }) => {
            let folder = folder.filter(|_| !dry_run);
            let report = app_without_vault().import_study(ImportStudy {
                path: file,
                others: Some(with),
                title,
                identifying: Some(identifying),
                not_identifying: Some(not_identifying),
                blinded: Some(blinded),
                folder: folder.clone(),
            })?;
            write!(out, "{report}")?;
            folder.iter().for_each(|folder| {
                say!("The study is in {folder}, with this report as {}.", casebook_app::REPORT_FILE)
            });
            say!(
                "Confirm which fields are identifying or blinded before a site is set up. To change them, import again with"
            );
            say!("--identifying, --not-identifying and --blinded.");
        }
    }
    Ok(())
}

impl Records {
    /// The good values are imported even when there are bad ones, which are then a finding.
    pub fn run(self, app: &App, out: &mut dyn Write) -> Outcome {
        let Records { file: path, group, missing, replace, dry_run } = self;
        let replaces = replace.is_some();
        let request = ImportRecords {
            path,
            group,
            missing: Some(missing.into_iter().collect()),
            replace_because: replace,
            sha256: None,
        };
        let work = if dry_run { App::preview_records } else { App::import_records };
        let report = progress::of(app, "Importing", || work(app, request))?;
        let RecordsReport { records, subjects, values, repeated, calculated, .. } = report;
        writeln!(
            out,
            "Records: {records}. New subjects: {subjects}. New values: {values}. Already there: {repeated}."
        )?;
        writeln!(
            out,
            "Calculated values that equal the file's: {} of {calculated}.",
            calculated - report.miscalculated.count
        )?;
        let lists = [
            ("Not imported", &report.refused),
            (
                if replaces { "Replaced" } else { "Left as they were, which --replace would change" },
                &report.differences,
            ),
            ("Imported, and hidden by branching", &report.hidden),
            ("Calculated differently", &report.miscalculated),
        ];
        for (heading, problems) in lists.into_iter().filter(|(_, problems)| problems.count > 0) {
            writeln!(out, "{heading}: {}", problems.count)?;
            for RecordProblem { line, record, field, found, why } in &problems.listed {
                writeln!(out, "  {line}: record {record:?}, {} {found:?}. {why}", field.escape_debug())?;
            }
        }
        for (heading, names) in [("Not in the study", &report.unknown), ("Groups or sites in the file", &report.groups)]
        {
            if !names.is_empty() {
                writeln!(out, "{heading}: {}", names.join(", ").escape_debug())?;
            }
        }
        report.notes.iter().try_for_each(|note| writeln!(out, "{note}"))?;
        match report.import {
            Some(import) => say!("The import's id is {}.", import.0),
            None => say!("Nothing was stored."),
        }
        match report.refused.count + if replaces { 0 } else { report.differences.count } {
            0 => Ok(()),
            count => Err(Failure::because(format!("Values that were not taken: {count}."))),
        }
    }
}
