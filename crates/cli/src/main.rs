//! `casebook`: the command line. It runs the same code as the window.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

/// A line on standard error, which no one may be reading.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), $($text)*);
    }};
}

mod export;
mod files;
mod import;
mod labels;
mod migrate;
mod paper;
mod progress;
mod vault;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use casebook_app::{ApiError, App, Host, Vaults};
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser, Subcommand};

/// Casebook's command line: check a study, score a table, make a demo, and work on a vault.
#[derive(Parser)]
#[command(name = "casebook", version)]
#[command(after_help = "Examples:
  casebook demo --dir demo
  CASEBOOK_PASSWORD=demo-coordinator-password casebook --vault demo/vault --user coordinator verify
  casebook study check ID
  casebook score gose interviews.csv > scored.csv")]
struct Arguments {
    /// The vault's folder
    #[arg(long, global = true, value_name = "PATH", help_heading = "For a command on a vault")]
    vault: Option<PathBuf>,
    /// The account to sign in as. The password comes from a prompt, or from CASEBOOK_PASSWORD
    #[arg(long, global = true, value_name = "NAME", help_heading = "For a command on a vault")]
    user: Option<String>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Work with a study's definition
    #[command(subcommand)]
    #[command(after_help = "Examples:
  casebook study new my-study
  casebook study check my-study")]
    Study(StudyCommand),
    /// Work with NCI's CTCAE files
    #[command(subcommand)]
    #[command(after_help = "Example:\n  casebook dictionary check ctcae.xlsx")]
    Dictionary(DictionaryCommand),
    /// Print a table as CSV, with a score's result columns added
    #[command(after_help = "Examples:
  casebook score gose interviews.csv > scored.csv
  casebook score otu dives.xlsx")]
    Score {
        #[arg(value_parser = PossibleValuesParser::new(casebook_exchange::score::NAMES))]
        name: String,
        /// CSV, TSV or xlsx
        file: PathBuf,
    },
    /// Make a synthetic site with subjects at every stage, and write DIR/demo.json
    #[command(after_help = "Examples:
  casebook demo --dir demo
  casebook demo --dir larger --study ID --subjects 40 --seed 7")]
    Demo {
        /// A folder that is new or empty
        #[arg(long)]
        dir: PathBuf,
        /// A built-in study's id, or a study folder [default: the first built-in study]
        #[arg(long, value_name = "ID")]
        study: Option<String>,
        /// How many
        #[arg(long, value_name = "N", default_value_t = casebook_app::demo::DEFAULT_SUBJECTS)]
        subjects: u32,
        /// The same seed gives the same subjects
        #[arg(long, value_name = "S", default_value_t = 1)]
        seed: u64,
    },
    /// Check a site's archive. It needs no vault
    #[command(after_help = "Example:\n  casebook check-archive archives/site-101")]
    CheckArchive { folder: String },
    #[command(flatten)]
    OnVault(vault::Command),
    /// Print the script with which a shell completes these commands
    #[command(after_help = "Examples:
  casebook completions bash > ~/.local/share/bash-completion/completions/casebook
  casebook completions fish > ~/.config/fish/completions/casebook.fish")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
enum StudyCommand {
    /// Check a built-in study, by id, or a study folder
    #[command(after_help = "Examples:
  casebook study check ID
  casebook study check ./my-study")]
    Check { study: String },
    /// Print the schedule: a row a form, a column a visit. X is required, O optional and R repeatable
    #[command(after_help = "Examples:
  casebook study schedule ID
  casebook study schedule ./my-study --format csv > schedule.csv")]
    Schedule {
        study: String,
        #[arg(long, value_enum, default_value_t)]
        format: files::TableFormat,
    },
    /// The table of labels, for a translator
    #[command(subcommand)]
    #[command(after_help = "Examples:
  casebook study labels export my-study es > labels.csv
  casebook study labels import my-study labels.csv")]
    Labels(labels::Command),
    #[command(flatten)]
    Make(migrate::Command),
}

#[derive(Subcommand)]
enum DictionaryCommand {
    /// Read a CTCAE file, and print its version and number of terms
    #[command(after_help = "Example:\n  casebook dictionary check ctcae.xlsx")]
    Check { file: PathBuf },
}

/// Why a command ends with status 1.
enum Failure {
    Refused(String),
    Output(std::io::Error),
}

impl Failure {
    fn because(cause: impl std::fmt::Display) -> Self {
        Failure::Refused(cause.to_string())
    }
}

impl From<ApiError> for Failure {
    fn from(error: ApiError) -> Self {
        Failure::because(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Failure::Output(error)
    }
}

type Outcome = Result<(), Failure>;

/// Standard output. When its reader leaves early, as `head` does, the command still ends with its own status.
struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        unless_closed(std::io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        unless_closed(std::io::stdout().flush(), ())
    }
}

fn unless_closed<T>(written: std::io::Result<T>, instead: T) -> std::io::Result<T> {
    written.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(instead) } else { Err(error) })
}

fn host(vault: PathBuf) -> Host {
    Host::new(Vaults::One(vault), casebook_server::training::start)
}

fn app_without_vault() -> Arc<App> {
    App::new(host(PathBuf::new()))
}

/// Ends the program with status 2.
fn wrong_call(message: &str) -> ! {
    Arguments::command().error(clap::error::ErrorKind::MissingRequiredArgument, message).exit()
}

fn main() -> ExitCode {
    let Arguments { vault, user, command } = Arguments::parse();
    let out: &mut dyn Write = &mut Output;
    let outcome = match command {
        Command::Study(StudyCommand::Check { study }) => files::check_study(&study, out),
        Command::Study(StudyCommand::Schedule { study, format }) => files::schedule(&study, format, out),
        Command::Study(StudyCommand::Labels(command)) => labels::run(command, out),
        Command::Study(StudyCommand::Make(command)) => migrate::run(command, out),
        Command::Dictionary(DictionaryCommand::Check { file }) => files::check_dictionary(&file, out),
        Command::Score { name, file } => files::score(&name, &file, out),
        Command::Demo { dir, study, subjects, seed } => files::demo(&dir, study, subjects, seed),
        Command::CheckArchive { folder } => paper::check_archive(folder, out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "casebook", &mut script);
            out.write_all(&script).map_err(Failure::from)
        }
        Command::OnVault(command) => vault::run(vault, user, command, out),
    };
    match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => say!("The input or output failed: {error}."),
        Err(Failure::Refused(message)) => say!("{message}"),
    }
    ExitCode::FAILURE
}

#[test]
fn every_command_has_examples_that_parse() {
    casebook_tests::check_examples(&Arguments::command());
}
