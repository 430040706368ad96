//! The commands that make PDFs, the trail's export and the archive.

use std::io::Write;

use casebook_app::App;
use casebook_app::api::*;
use clap::Args;

use crate::{Failure, Outcome, progress};

#[derive(Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("what").required(true).args(["subject", "blank", "annotated", "visit_report"]))]
pub struct Pdf {
    /// The subject's casebook, with its audit trail, queries and signatures
    #[arg(long, value_name = "NUMBER")]
    subject: Option<String>,
    /// Blank forms, for paper backup
    #[arg(long)]
    blank: bool,
    /// The forms with their variable names and codes
    #[arg(long)]
    annotated: bool,
    /// Your monitoring on that day
    #[arg(long, value_name = "DAY", num_args = 0..=1, default_missing_value = "today")]
    visit_report: Option<String>,
    /// Only this form, by its id. A serious event is printed as its report, and a treatment as its log
    #[arg(long, value_name = "ID", conflicts_with = "visit_report")]
    form: Option<String>,
    /// Which of the subject's records of that form, counting from 1 through the schedule
    #[arg(long, value_name = "N", requires_all = ["subject", "form"])]
    nth: Option<usize>,
    /// Your own findings, for the visit report
    #[arg(long, value_name = "TEXT", requires = "visit_report")]
    note: Option<String>,
    /// Include names, contacts and calendar dates
    #[arg(long, requires = "subject")]
    identifiers: bool,
    /// The PDF to write
    #[arg(long, value_name = "FILE")]
    out: String,
}

impl Pdf {
    pub fn run(self, app: &App) -> Outcome {
        let Pdf { subject, blank, annotated, visit_report: day, form, nth, note, identifiers, out } = self;
        let record =
            subject.as_ref().zip(form.as_ref()).map(|(subject, form)| record(app, subject, form, nth)).transpose()?;
        let what = match () {
            _ if blank => Printable::Blank,
            _ if annotated => Printable::Annotated,
            _ if day.is_some() => Printable::VisitReport,
            _ if record.is_some() => Printable::Form,
            _ => Printable::Casebook,
        };
        let asked = Print {
            what,
            subject,
            record,
            form,
            day,
            note,
            identifiers: Some(identifiers),
            folder: None,
            path: Some(out),
        };
        progress::of(app, "Making the PDF", || app.print(asked))?;
        Ok(())
    }
}

fn record(app: &App, subject: &str, form: &str, nth: Option<usize>) -> Result<casebook_study::RecordKey, Failure> {
    let grid = app.open_subject(OfSubject { subject: subject.to_owned() })?.grid;
    let cells =
        grid.rows.into_iter().flat_map(|row| row.cells).flatten().chain(grid.logs.into_iter().map(|log| log.cell));
    let links: Vec<_> = cells.filter(|cell| cell.form == form).flat_map(|cell| cell.records).collect();
    match links.get(nth.unwrap_or(1).wrapping_sub(1)).filter(|_| nth.is_some() || links.len() == 1) {
        Some(link) => Ok(link.record.clone()),
        None if links.is_empty() => Err(Failure::because(format!("{subject} has no form `{form}`."))),
        None => {
            let listed: Vec<String> =
                links.iter().zip(1..).map(|(link, nth)| format!("{nth}: {}, {}", link.title, link.visit)).collect();
            Err(Failure::because(format!("Say which, with --nth.\n{}", listed.join("\n"))))
        }
    }
}

#[derive(Args)]
pub struct Audit {
    /// Only this subject's
    #[arg(long, value_name = "NUMBER")]
    subject: Option<String>,
    /// Include names, contacts and calendar dates
    #[arg(long)]
    identifiers: bool,
    /// The CSV file to write
    #[arg(long, value_name = "FILE")]
    out: String,
}

impl Audit {
    pub fn run(self, app: &App) -> Outcome {
        let filter = AuditFilter {
            subject: self.subject,
            kind: None,
            place: None,
            person: None,
            device: None,
            from: None,
            until: None,
        };
        let asked = ExportTrail { filter, identifiers: Some(self.identifiers), folder: None, path: Some(self.out) };
        progress::of(app, "Exporting the trail", || app.export_trail(asked))?;
        Ok(())
    }
}

#[derive(Args)]
pub struct Archive {
    /// Include names, contacts, calendar dates and source documents
    #[arg(long)]
    identifiers: bool,
    /// The folder to make it in
    #[arg(long, value_name = "DIR")]
    out: String,
}

impl Archive {
    pub fn run(self, app: &App, out: &mut dyn Write) -> Outcome {
        let asked = MakeArchive { folder: self.out, identifiers: Some(self.identifiers) };
        let made = progress::of(app, "Writing the archive", || app.make_archive(asked))?;
        made.lacking.iter().for_each(|warning| say!("{warning}"));
        say!("Keep this fingerprint apart from the archive: {}", made.fingerprint);
        Ok(writeln!(out, "{}", made.path)?)
    }
}

pub fn check_archive(path: String, out: &mut dyn Write) -> Outcome {
    let app = crate::app_without_vault();
    let ArchiveChecked { title, fingerprint, files, entries, faults } =
        progress::of(&app, "Checking the archive", || app.check_archive(OfFile { path }))?;
    faults.iter().try_for_each(|fault| writeln!(out, "{fault}"))?;
    if !faults.is_empty() {
        return Err(Failure::because(format!("Faults found: {}.", faults.len())));
    }
    Ok(writeln!(out, "The archive is whole. {title}: {files} files, {entries} entries. Fingerprint: {fingerprint}")?)
}
