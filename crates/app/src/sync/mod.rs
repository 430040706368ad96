//! The sync client: joining a server, pushing what is waiting, and saying in plain words how that stands.

mod join;
mod link;
mod preview;
mod push;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use casebook_ledger::join::ServerIdentity;
use casebook_ledger::{ACCESS_CLASS, Action, PartName, PublicKey, SITE_CLASS, Stream};
use casebook_study::format_time;
use casebook_vault::Waiting;

pub use join::join;
pub use link::tls_provider;
pub use preview::preview;

use crate::api::*;
use crate::gate::locked;
use crate::session::Session;
use crate::{ApiError, App, ErrorCode, Result, TrainingServer, demo};

/// What a training vault has in place of an address, because its server takes a new port each time.
pub const TRAINING_ADDRESS: &str = "training";

/// Long enough to gather a burst of typing into one batch.
const PAUSE: Duration = Duration::from_secs(2);
const LONGEST_RETRY: Duration = Duration::from_secs(30);

/// What outlives a session.
#[derive(Default)]
pub(crate) struct Courier {
    training: Option<(PathBuf, Box<dyn TrainingServer>)>,
}

impl Courier {
    /// The address of a demo's own server, which is started if need be.
    fn training_address(&mut self, app: &App, vault: &std::path::Path) -> Result<String> {
        Ok(self.training_server(app, vault)?.address())
    }

    pub fn training_server(&mut self, app: &App, vault: &std::path::Path) -> Result<&dyn TrainingServer> {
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
}

/// How sync stands in this session.
#[derive(Default)]
pub(crate) struct Standing {
    /// From the last attempt, each with the stream that it is about, if it is about one.
    problems: Vec<(Option<Stream>, ApiError)>,
    failures: u32,
    /// A receipt has come since this person signed in. An earlier one would tell a blinded person when others worked.
    has_receipt: bool,
    last_attempt: Option<Instant>,
    /// The demo's server is switched off, to practise working offline.
    offline: bool,
}

/// The server that this device has joined, and its address.
fn server(session: &Session) -> Option<(String, &ServerIdentity)> {
    let device = session.vault.folder.device();
    session.vault.site().current(|_| true).find_map(|entry| match &entry.body().action {
        Action::ServerJoined { server } if entry.body().stream.writer == device => {
            Some((entry.text(PartName::Address)?, server))
        }
        _ => None,
    })
}

/// Runs `work` if the person who holds `caller` is still the one signed in.
fn as_caller<T>(app: &App, caller: PublicKey, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
    work(app.session().as_mut().filter(|session| session.key.public() == caller).ok_or_else(locked)?)
}

/// The waiting streams that this person may know of.
fn visible_waiting(session: &mut Session) -> Result<Vec<Waiting>> {
    let mut waiting = session.vault.waiting();
    waiting.retain(|waiting| session.subjects.may_know_of(&waiting.stream));
    if session.subjects.viewer().blinded && waiting.iter().any(|waiting| waiting.stream.subject.is_some()) {
        let visible = session.subjects.each(&session.vault, |_, subject| subject.id)?;
        waiting.retain(|waiting| waiting.stream.subject.is_none_or(|subject| visible.contains(&subject)));
    }
    Ok(waiting)
}

/// The waiting streams that this person may count. An administrator reads no subject's data, and still needs to know
/// that some is waiting.
fn counted_waiting(session: &mut Session) -> Result<Vec<Waiting>> {
    if session.subjects.viewer().blinded { visible_waiting(session) } else { Ok(session.vault.waiting()) }
}

pub fn status(session: &mut Session, _: NoArguments) -> Result<SyncStatus> {
    let mut counts: BTreeMap<String, u32> = BTreeMap::new();
    for waiting in counted_waiting(session)? {
        *counts.entry(waiting.stream.class).or_default() += waiting.count;
    }
    let classes =
        session.site.study.classes().chain([(SITE_CLASS, "Accounts and settings"), (ACCESS_CLASS, "Sign-ins")]);
    let problems = session.sync.problems.iter().filter(|(stream, _)| {
        !session.subjects.viewer().blinded || stream.as_ref().is_none_or(|stream| session.subjects.may_know_of(stream))
    });
    Ok(SyncStatus {
        server: server(session).map(|(address, identity)| ServerInfo {
            training: address == TRAINING_ADDRESS,
            offline: session.sync.offline,
            fingerprint: identity.certificate.hex(),
            address,
        }),
        waiting: counts.values().sum(),
        waiting_by_kind: classes
            .filter_map(|(id, label)| Some(Count { label: label.to_owned(), count: *counts.get(id)? }))
            .collect(),
        last_receipt: (session.vault.last_receipt()?)
            .filter(|_| session.sync.has_receipt || !session.subjects.viewer().blinded)
            .map(|at| format_time(session.site.local(at))),
        problems: problems
            .map(|(_, error)| SyncProblem {
                code: error.code,
                message: error.message.clone(),
                retrying: error.code == ErrorCode::ServerUnreachable,
            })
            .collect(),
    })
}

pub fn now(app: &App, caller: PublicKey, _: NoArguments) -> Result<SyncReport> {
    let mut courier = app.courier();
    let before = as_caller(app, caller, |session| status(session, NoArguments {}))?.waiting;
    push::attempt(app, &mut courier, caller)?;
    let status = as_caller(app, caller, |session| status(session, NoArguments {}))?;
    match status.problems.first() {
        Some(problem) => Err(problem.code.because(&problem.message)),
        None => Ok(SyncReport { sent: before.saturating_sub(status.waiting), status }),
    }
}

/// The background's turn. Failures are tried again ever less often, and the Sync screen tells of them.
pub fn when_due(app: &App) {
    let is_due = |session: &&Session| {
        let pause = PAUSE.saturating_mul(1 << session.sync.failures.min(8)).min(LONGEST_RETRY);
        session.sync.last_attempt.is_none_or(|last| last.elapsed() >= pause)
            && server(session).is_some()
            && !session.vault.waiting().is_empty()
    };
    let due = app.session().as_ref().filter(is_due).map(|session| session.key.public());
    if let Some(caller) = due {
        // This fails only if the app was locked meanwhile.
        let _ = push::attempt(app, &mut app.courier(), caller);
    }
}

pub fn set_demo_offline(session: &mut Session, SetDemoOffline { offline }: SetDemoOffline) -> Result<SyncStatus> {
    if server(session).is_none_or(|(address, _)| address != TRAINING_ADDRESS) {
        return Err(ErrorCode::Invalid.because("Only the demo's own server can be switched off."));
    }
    session.sync = Standing { offline, ..Standing::default() };
    status(session, NoArguments {})
}
