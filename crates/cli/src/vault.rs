//! The commands that sign in to a vault.

use std::io::{BufRead, BufWriter, Read, Write};
use std::path::PathBuf;

use casebook_app::App;
use casebook_app::api::{BackUp, JoinServer, LONGEST_REQUEST, NoArguments, PreviewBatch, Progress, Secret, SignIn};
use clap::Subcommand;

use crate::{Failure, Outcome, import, paper, progress, unless_closed, wrong_call};

#[derive(Subcommand)]
pub enum Command {
    /// Check the vault's pages, chains, signatures and cached values
    #[command(after_help = "Example:\n  casebook --vault site --user me verify")]
    Verify,
    /// Work with what is waiting to be sent
    #[command(subcommand)]
    #[command(after_help = "Example:\n  casebook --vault site --user me batch preview")]
    Batch(BatchCommand),
    /// Join a server with the one-time code that it made
    #[command(after_help = "Example:\n  casebook --vault site --user me join casebook.example.org:7443 \"THE CODE\"")]
    Join {
        /// host, or host:port
        address: String,
        code: String,
    },
    /// Send what is waiting to the server, and take what others have entered
    #[command(after_help = "Example:\n  casebook --vault site --user me sync")]
    Sync,
    /// Send what the vault sealed when it was last locked. It needs no --user
    #[command(after_help = "Example:\n  casebook --vault site send")]
    Send,
    /// Make an encrypted backup, and check that it opens
    #[command(after_help = "Examples:
  casebook --vault site --user me backup
  casebook --vault site --user me backup --to /media/backups")]
    Backup {
        /// The folder [default: the one that is set in the window]
        #[arg(long, value_name = "DIR")]
        to: Option<String>,
    },
    /// Import readings and values from a monitor or a record system
    #[command(after_help = "Examples:
  casebook --vault site --user me import monitor.csv --subject 101-A-001 --zone America/Chicago
  casebook --vault site --user me import registry.xlsx --create-subjects --date-order dmy --dry-run")]
    Import(Box<import::Import>),
    /// Import records from REDCap's CSV export, or from ODM
    #[command(after_help = "Examples:
  casebook --vault site --user me import-records data.csv --dry-run
  casebook --vault site --user me import-records data.csv --group north --missing=-999=unknown")]
    ImportRecords(crate::migrate::Records),
    /// List the imports, as JSON
    #[command(after_help = "Example:\n  casebook --vault site --user me imports")]
    Imports,
    /// Take back all that an import brought
    #[command(after_help = "Example:\n  casebook --vault site --user me withdraw-import ID --reason \"Wrong patient\"")]
    WithdrawImport {
        /// As `imports` lists it
        id: String,
        /// Why, for the audit trail
        #[arg(long)]
        reason: String,
    },
    /// Export the study's data: analysis tables, SDTM domains, a public-use set or ODM
    #[command(after_help = "Examples:
  casebook --vault site --user me export --format csv --out tables
  casebook --vault site --user me export --set sdtm --format xpt --as-of lock --out sdtm
  casebook --vault site --user me export --format odm --history --out trial.xml")]
    Export(crate::export::Export),
    /// List, as JSON, the locks and earlier exports that an export can be as of
    #[command(after_help = "Example:\n  casebook --vault site --user me exports")]
    Exports,
    /// Make a PDF: a subject's casebook, or one of the others
    #[command(after_help = "Examples:
  casebook --vault site --user me pdf --subject 101-A-001 --out casebook.pdf
  casebook --vault site --user me pdf --subject 101-A-001 --form adverse_event --nth 2 --out event.pdf
  casebook --vault site --user me pdf --blank --out forms.pdf")]
    Pdf(paper::Pdf),
    /// Export the audit trail as CSV
    #[command(after_help = "Example:\n  casebook --vault site --user me audit --subject 101-A-001 --out trail.csv")]
    Audit(paper::Audit),
    /// Write the site's archive, in a new folder within DIR
    #[command(after_help = "Example:\n  casebook --vault site --user me archive --identifiers --out archives")]
    Archive(paper::Archive),
    /// Answer one JSON command a line: the window's own API. With no --user it starts locked
    #[command(after_help = "Example:\n  casebook --vault site --user me api < commands.jsonl")]
    Api,
}

#[derive(Subcommand)]
pub enum BatchCommand {
    /// Print, as JSON, all that the server would be able to read of what is waiting
    #[command(after_help = "Example:\n  casebook --vault site --user me batch preview > waiting.json")]
    Preview,
}

pub fn run(vault: Option<PathBuf>, user: Option<String>, command: Command, out: &mut dyn Write) -> Outcome {
    let Some(vault) = vault else { wrong_call("this command needs --vault PATH") };
    let app = App::new(crate::host(vault));
    match (user, &command) {
        (Some(user), _) => sign_in(&app, user)?,
        (None, Command::Api | Command::Send) => {}
        (None, _) => wrong_call("this command needs --user NAME"),
    }
    let outcome = match command {
        Command::Verify => verify(&app, out),
        Command::Batch(BatchCommand::Preview) => preview(&app, out),
        Command::Join { address, code } => join(&app, address, &code),
        Command::Sync => sync(&app),
        Command::Send => app.send_outbox(NoArguments {}).map(drop).map_err(Failure::from),
        Command::Backup { to } => back_up(&app, to, out),
        Command::Import(import) => import.run(&app, out),
        Command::ImportRecords(records) => records.run(&app, out),
        Command::Imports => import::list(&app, out),
        Command::WithdrawImport { id, reason } => import::withdraw(&app, &id, reason),
        Command::Export(export) => export.run(&app),
        Command::Exports => crate::export::list(&app, out),
        Command::Pdf(pdf) => pdf.run(&app),
        Command::Audit(audit) => audit.run(&app),
        Command::Archive(archive) => archive.run(&app, out),
        Command::Api => unless_closed(api(&app), ()).map_err(Failure::from),
    };
    // No lock is logged: it would be waiting to be sent the moment that a sync had ended.
    drop(app);
    outcome
}

fn sign_in(app: &App, user: String) -> Outcome {
    let password = match std::env::var("CASEBOOK_PASSWORD") {
        Ok(password) => password,
        Err(_) => rpassword::prompt_password(format!("Password for {user}: "))
            .unwrap_or_else(|_| wrong_call("there is no terminal to ask for the password on: set CASEBOOK_PASSWORD")),
    };
    let status = app.sign_in(SignIn { vault: None, user, password: Secret(password.into()) })?;
    status.session.iter().flat_map(|session| &session.notices).for_each(|notice| say!("{notice}"));
    Ok(())
}

fn verify(app: &App, out: &mut dyn Write) -> Outcome {
    let found = progress::of(app, "Checking the vault", || app.verify(NoArguments {}))?;
    for fault in &found.faults {
        writeln!(out, "{fault}")?;
    }
    match found.faults.len() {
        0 => Ok(writeln!(
            out,
            "The vault is whole: {} entries in {} streams, {} cached values.",
            found.entries, found.streams, found.values
        )?),
        count => Err(Failure::because(format!(
            "Faults found: {count}. Keep the vault's folder as it is, and tell the coordinating centre."
        ))),
    }
}

fn preview(app: &App, out: &mut dyn Write) -> Outcome {
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, &app.batch_preview(PreviewBatch { limit: None })?)
        .map_err(std::io::Error::from)?;
    writeln!(out)?;
    Ok(out.flush()?)
}

fn join(app: &App, address: String, code: &str) -> Outcome {
    let status = app.join_server(JoinServer { address, code: code.into(), network: None, through_server: None })?;
    say!("Joined. {} entries are waiting to be sent.", status.waiting);
    Ok(())
}

fn sync(app: &App) -> Outcome {
    let before = app.sync_status(NoArguments {})?;
    let so_far = || {
        let now = app.sync_status(NoArguments {}).ok()?;
        let (label, total) = match now.waiting {
            0 => (format!("Entries received: {}", now.arrivals.saturating_sub(before.arrivals)), 0),
            _ => ("Sending".to_owned(), before.waiting),
        };
        Some(Progress { label, done: before.waiting.saturating_sub(now.waiting), total })
    };
    let report = progress::asking("Syncing", so_far, || app.sync(NoArguments {}))?;
    let (sent, received, waiting) = (report.sent, report.received, report.status.waiting);
    say!("The server gave its receipt. Entries sent: {sent}. Received: {received}. Still waiting: {waiting}.");
    report.status.clock.iter().for_each(|warning| say!("{warning}"));
    Ok(())
}

fn back_up(app: &App, folder: Option<String>, out: &mut dyn Write) -> Outcome {
    let list = progress::of(app, "Making the backup, and checking it", || app.back_up(BackUp { folder }))?;
    let made = list.backups.into_iter().next().and_then(|backup| backup.path);
    Ok(writeln!(out, "{}", made.unwrap_or_default())?)
}

/// A refused command is a reply like any other, so only broken input or output fails this one. It stops when
/// no one reads its replies.
fn api(app: &App) -> std::io::Result<()> {
    let (mut input, mut out) = (std::io::stdin().lock(), std::io::stdout());
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_REQUEST as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        if line.len() > LONGEST_REQUEST && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
        if !line.trim_ascii().is_empty() {
            writeln!(out, "{}", app.call_json(line))?;
            out.flush()?;
        }
    }
}
