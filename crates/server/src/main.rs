//! `casebook-server`: serve, make join codes, and list or export what has arrived.

use std::io::{BufWriter, ErrorKind, Write};
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::process::ExitCode;

use casebook_ledger::join::DEFAULT_PORT;
use casebook_server::{Invitation, Result, Running, Scope, Server, ServerError};
use chrono::{TimeDelta, Utc};
use clap::{Parser, Subcommand, ValueEnum};

/// Casebook's central server. It receives de-identified batches from sites, over TLS with its own certificate.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The folder of the server's database [default: casebook-server in the platform's data folder]
    #[arg(long, global = true, env = "CASEBOOK_SERVER_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

const EVERYWHERE: SocketAddr = SocketAddr::new(std::net::IpAddr::V4(Ipv4Addr::UNSPECIFIED), DEFAULT_PORT);

#[derive(Subcommand)]
enum Command {
    /// Receive batches. This is what runs when no command is given
    Serve {
        #[arg(long, default_value_t = EVERYWHERE, value_name = "ADDRESS:PORT")]
        listen: SocketAddr,
    },
    /// Print a one-time code with which a site's device can join
    Invite {
        /// The study's id
        #[arg(long)]
        study: String,
        /// The code that the site typed at set-up
        #[arg(long)]
        site: String,
        /// Let the device write only these classes of subjects' data
        #[arg(long, value_delimiter = ',')]
        classes: Option<Vec<String>>,
        /// How long the code lasts
        #[arg(long, default_value_t = 14, value_parser = clap::value_parser!(u16).range(1..=365))]
        days: u16,
        /// Admit a demo vault, and no real one
        #[arg(long)]
        training: bool,
    },
    /// List the sites, devices and subjects
    List,
    /// Print the values that stand, or the whole trail
    Export {
        #[arg(long, value_enum, default_value_t = Format::Csv)]
        format: Format,
        /// Only this study
        #[arg(long)]
        study: Option<String>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A row a value
    Csv,
    /// An object a value
    Json,
    /// A line an entry, as signed
    Entries,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(ServerError::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(Arguments { data, command }: Arguments) -> Result<()> {
    let data = data.unwrap_or_else(|| dirs::data_local_dir().unwrap_or_default().join("casebook-server"));
    let mut out = BufWriter::new(std::io::stdout());
    match command.unwrap_or(Command::Serve { listen: EVERYWHERE }) {
        Command::Serve { listen } => {
            tracing_subscriber::fmt().with_writer(std::io::stderr).with_target(false).init();
            let running = Running::start(Server::create_or_open(&data)?, listen)?;
            let certificate = running.server.identity().certificate.hex();
            tracing::info!(address = %running.address, data = %data.display(), certificate, "listening");
            running.until_interrupted()?;
        }
        Command::Invite { study, site, classes, days, training } => {
            let (scope, valid_for) = (Scope { classes }, TimeDelta::days(days.into()));
            let invitation = Invitation { study: &study, site: &site, training, scope, valid_for };
            writeln!(out, "{}", Server::create_or_open(&data)?.invite(&invitation, Utc::now())?)?;
            eprintln!("Give this code and the server's address to site {site}. It works once, within {days} days.");
        }
        Command::List => list(&Server::open(&data)?, &mut out)?,
        Command::Export { format, study } => {
            let server = Server::open(&data)?;
            let mut sites = server.sites()?;
            sites.retain(|site| study.as_ref().is_none_or(|study| *study == site.study));
            if let (Some(study), true) = (&study, sites.is_empty()) {
                return Err(ServerError::Invalid(format!("No site of the study “{study}” has joined this server.")));
            }
            match format {
                Format::Csv => server.export_csv(&sites, &mut out)?,
                Format::Json => server.export_json(&sites, &mut out)?,
                Format::Entries => server.export_entries(&sites, &mut out)?,
            }
        }
    }
    Ok(out.flush()?)
}

fn list(server: &Server, out: &mut dyn Write) -> Result<()> {
    let sites = server.sites()?;
    if sites.is_empty() {
        eprintln!("No site has joined. Make a join code with: casebook-server invite --study ID --site CODE");
    }
    for site in sites {
        writeln!(out, "{}, site {}{}", site.study, site.site, if site.training { " (training data)" } else { "" })?;
        for device in &site.devices {
            writeln!(out, "  device {}: {} batches, last contact {}", device.id, device.batches, device.last_contact)?;
        }
        for (number, entries) in server.subjects(&site)? {
            writeln!(out, "  subject {}: {entries} entries", number.escape_debug())?;
        }
    }
    Ok(())
}
