//! The sync client: exchanging entries with the server, by network or by file, and with the site's other devices.

mod answer;
mod arrival;
mod exchange;
pub mod files;
pub mod hand_over;
mod https;
pub mod join;
pub mod keys;
pub mod link;
mod preview;
mod referred;
mod request;
pub mod spool;
pub mod status;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use arrival::{Origin, store};
use casebook_ledger::{PublicKey, Stream, SubjectKey};
use casebook_vault::Local;
pub use exchange::attempt;
pub use https::{Https, system_tls, tls_provider};
pub use preview::preview;
use serde::{Deserialize, Serialize};

use self::link::{Connection, Link, TRAINING_ADDRESS};
use crate::api::*;
use crate::gate::locked;
use crate::session::Session;
use crate::{ApiError, App, ErrorCode, Result, TrainingServer, demo};

/// Long enough to gather a burst of typing into one batch.
const PAUSE: Duration = Duration::from_secs(2);
/// With nothing to send, how often it asks what colleagues have entered.
const POLL: Duration = Duration::from_secs(6);
const LONGEST_RETRY: Duration = Duration::from_secs(30);

/// What outlives a session.
#[derive(Default)]
pub(crate) struct Courier {
    training: Option<(PathBuf, Box<dyn TrainingServer>)>,
    locked: Pace,
}

impl Courier {
    pub fn training_server(&mut self, app: &App, vault: &Path) -> Result<&dyn TrainingServer> {
        let folder = vault.with_file_name(demo::SERVER_FOLDER);
        let server = match self.training.take().filter(|(running, _)| *running == folder) {
            Some((_, server)) => server,
            None => (app.host.training_server)(&folder).map_err(|cause| {
                ErrorCode::ServerUnreachable.because(format!("The demo's own server could not be started: {cause}"))
            })?,
        };
        Ok(&*self.training.insert((folder, server)).1)
    }

    pub fn stop_training_server(&mut self) {
        self.training = None;
    }

    /// Gives a demo's connection the address of its own server, which is started if need be.
    fn dial(&mut self, app: &App, vault: &Path, mut connection: Connection) -> Result<Connection> {
        if connection.address == TRAINING_ADDRESS {
            connection.address = self.training_server(app, vault)?.address();
        }
        Ok(connection)
    }

    /// The signed-in vault's way to its server.
    pub fn link(&mut self, app: &App, caller: PublicKey) -> Result<Link> {
        let (Link { connection, server }, vault) = as_caller(app, caller, |session| {
            let link = link(session)?;
            match link.connection.address.as_str() {
                "" => {
                    Err(ErrorCode::NotJoined.because("This device has no address for the server, so it syncs by file."))
                }
                _ if is_switched_off(session) => Err(ErrorCode::ServerUnreachable
                    .because("The demo's server is switched off. Everything waits safely here.")),
                _ => Ok((link, session.vault.folder.path().to_owned())),
            }
        })?;
        Ok(Link { connection: self.dial(app, &vault, connection)?, server })
    }
}

/// Failures are tried again ever less often.
#[derive(Default)]
struct Pace {
    failures: u32,
    last: Option<Instant>,
}

impl Pace {
    fn is_due(&self, usual: Duration) -> bool {
        let pause = usual.max(PAUSE.saturating_mul(1 << self.failures.min(8)).min(LONGEST_RETRY));
        self.last.is_none_or(|last| last.elapsed() >= pause)
    }

    fn note(&mut self, failed: bool) {
        *self = Pace { failures: if failed { self.failures.saturating_add(1) } else { 0 }, last: Some(Instant::now()) };
    }
}

/// What went wrong, each with the stream that it is about, if it is about one.
type Problems = Vec<(Option<Stream>, ApiError)>;

/// How sync stands in this session.
#[derive(Default)]
pub(crate) struct Standing {
    /// From the last attempt.
    problems: Problems,
    pace: Pace,
    /// A receipt has come since this person signed in. An earlier one would tell a blinded person when others worked.
    has_receipt: bool,
    /// How many entries that this person may know of have come in since then.
    arrivals: u32,
}

impl Standing {
    /// For when the way to the server has changed. The count of arrivals goes on, since the window watches it.
    fn start_afresh(&mut self) {
        *self = Standing { arrivals: self.arrivals, ..Standing::default() };
    }
}

/// The demo's server is switched off, to practise working offline.
#[derive(Serialize, Deserialize)]
struct SwitchedOff(bool);

impl Local for SwitchedOff {
    const NAME: &'static str = "demo_offline";
}

fn is_switched_off(session: &Session) -> bool {
    matches!(session.vault.local(), Ok(Some(SwitchedOff(true))))
}

/// What waits here will not go by itself just now.
pub(crate) fn is_cut_off(session: &Session) -> bool {
    let has_address = link(session).is_ok_and(|link| !link.connection.address.is_empty());
    !has_address || is_switched_off(session) || !session.sync.problems.is_empty()
}

pub(crate) fn link(session: &Session) -> Result<Link> {
    let not_joined =
        "This device has not joined a server. A site administrator can do that under Sync, with a join code.";
    let server = session.vault.site().server().ok_or_else(|| ErrorCode::NotJoined.because(not_joined))?;
    Ok(Link { connection: session.vault.local()?.unwrap_or_default(), server: server.clone() })
}

/// Fails, with what the last attempt met, unless the server was reached and has all of this subject's entries.
pub(crate) fn demand_sent(session: &Session, subject: &SubjectKey) -> Result<()> {
    let bears = |stream: &Stream| stream.subject == Some(subject.id);
    let problem = session.sync.problems.iter().find(|(stream, _)| stream.as_ref().is_none_or(bears));
    problem.map_or(Ok(()), |(_, error)| Err(error.clone()))
}

/// Runs `work` if the person who holds `caller` is still the one signed in.
pub(crate) fn as_caller<T>(app: &App, caller: PublicKey, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
    work(app.session().as_mut().filter(|session| session.key.public() == caller).ok_or_else(locked)?)
}

pub fn now(app: &App, caller: PublicKey, _: NoArguments) -> Result<SyncReport> {
    let mut courier = app.courier();
    let status = || as_caller(app, caller, |session| status::status(session, NoArguments {}));
    let before = status()?;
    attempt(app, &mut courier, caller)?;
    let status = status()?;
    match status.problems.first() {
        Some(problem) => Err(problem.code.because(&problem.message)),
        None => Ok(SyncReport {
            sent: before.waiting.saturating_sub(status.waiting),
            received: status.arrivals.saturating_sub(before.arrivals),
            status,
        }),
    }
}

/// The background's turn. The Sync screen tells of failures.
pub fn when_due(app: &App) {
    let is_due = |session: &&Session| {
        let pace = &session.sync.pace;
        pace.is_due(PAUSE)
            && (pace.is_due(POLL) || !session.vault.waiting().is_empty())
            && link(session).is_ok_and(|link| !link.connection.address.is_empty())
    };
    let due = app.session().as_ref().filter(is_due).map(|session| session.key.public());
    let mut courier = app.courier();
    if let Some(caller) = due {
        // This fails only if the app was locked meanwhile.
        let _ = attempt(app, &mut courier, caller);
    }
    if courier.locked.is_due(PAUSE) {
        let sent = spool::send_all(app, &mut courier);
        courier.locked.note(sent.is_err());
    }
}

pub fn set_demo_offline(session: &mut Session, SetDemoOffline { offline }: SetDemoOffline) -> Result<SyncStatus> {
    if !link(session).is_ok_and(|link| link.connection.address == TRAINING_ADDRESS) {
        return Err(ErrorCode::Invalid.because("Only the demo's own server can be switched off."));
    }
    session.vault.set_local(&SwitchedOff(offline))?;
    session.sync.start_afresh();
    status::status(session, NoArguments {})
}
