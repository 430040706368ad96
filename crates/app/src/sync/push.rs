//! Sending what is waiting, a batch at a time. Nothing stops waiting until a signed receipt covers it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::time::Instant;

use casebook_ledger::batch::{Receipt, Refusal, RefusalCode, Sender};
use casebook_ledger::join::BATCH_ROUTE;
use casebook_ledger::{Hash, PublicKey, SITE_CLASS, Stream, to_json};

use super::link::Link;
use super::{Courier, TRAINING_ADDRESS, as_caller, server};
use crate::session::Session;
use crate::{ApiError, App, ErrorCode, Result};

/// Small enough that a poor connection gets a batch through, and that building one does not hold up typing.
const ENTRIES_A_BATCH: usize = 200;
const BYTES_A_BATCH: usize = 512 * 1024;

type Problems = Vec<(Option<Stream>, ApiError)>;

/// Sends all that can be sent, and leaves what went wrong with the session.
pub(super) fn attempt(app: &App, courier: &mut Courier, caller: PublicKey) -> Result<()> {
    let mut problems = Problems::new();
    match push(app, courier, caller, &mut problems) {
        Err(error) if matches!(error.code, ErrorCode::Locked | ErrorCode::NotJoined) => return Err(error),
        pushed => problems.extend(pushed.err().map(|error| (None, error))),
    }
    as_caller(app, caller, |session| {
        session.sync.failures = if problems.is_empty() { 0 } else { session.sync.failures.saturating_add(1) };
        session.sync.problems = problems;
        session.sync.last_attempt = Some(Instant::now());
        Ok(())
    })
}

fn push(app: &App, courier: &mut Courier, caller: PublicKey, problems: &mut Problems) -> Result<()> {
    let (mut address, identity, vault) = as_caller(app, caller, |session| {
        let not_joined =
            "This device has not joined a server. A site administrator can do that under Sync, with a join code.";
        let (address, identity) = server(session).ok_or_else(|| ErrorCode::NotJoined.because(not_joined))?;
        Ok((address, identity.clone(), session.vault.folder.path().to_owned()))
    })?;
    if address == TRAINING_ADDRESS {
        address = courier.training_address(app, &vault)?;
    }
    let link = Link::new(&address, Some(identity.certificate))?;
    let (mut set_aside, mut rewound) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let batch = as_caller(app, caller, |session| Prepared::next(session, &set_aside))?;
        match link.post(&identity, BATCH_ROUTE, &batch.json)? {
            Ok(signed) => {
                let receipt = signed
                    .open(|_: &Receipt| identity.key)
                    .ok()
                    .flatten()
                    .filter(|receipt| receipt.batch == batch.digest);
                let receipt = receipt.ok_or_else(|| link.not_trusted("its receipt is not signed for what was sent"))?;
                let now = app.host.clock.now();
                as_caller(app, caller, |session| {
                    session.sync.has_receipt = true;
                    Ok(session.vault.acknowledge(&signed, &receipt, &batch.ends, now)?)
                })?;
                if batch.is_last {
                    return Ok(());
                }
            }
            Err(refusal) => {
                let sent = |stream: &&Stream| batch.ends.iter().any(|(sent, _)| sent == *stream);
                let Some(stream) = refusal.stream.as_deref().filter(sent) else { return Err(refused(&link, &refusal)) };
                match refusal.held {
                    // The server has lost entries that it once took, perhaps to an old backup.
                    Some(held) if rewound.insert(stream.clone()) => {
                        as_caller(app, caller, |session| Ok(session.vault.rewind(&[(stream.clone(), held)])?))?;
                    }
                    // Every other stream is checked against this one's keys.
                    _ if stream.class == SITE_CLASS => return Err(refused(&link, &refusal)),
                    _ => {
                        problems.push((Some(stream.clone()), refused(&link, &refusal)));
                        set_aside.insert(stream.clone());
                    }
                }
            }
        }
    }
}

struct Prepared {
    json: String,
    digest: Hash,
    /// The last entry that it holds of each stream.
    ends: Vec<(Stream, u32)>,
    is_last: bool,
}

impl Prepared {
    /// With nothing waiting the batch is empty, and its receipt shows that the server is there.
    fn next(session: &Session, set_aside: &BTreeSet<Stream>) -> Result<Self> {
        if session.sync.offline {
            return Err(ErrorCode::ServerUnreachable
                .because("The demo's server is switched off. Everything waits safely here."));
        }
        let vault = &session.vault;
        let (mut entries, mut bytes, mut is_last) = (Vec::new(), 0, true);
        for waiting in vault.waiting().iter().filter(|waiting| !set_aside.contains(&waiting.stream)) {
            vault.each_waiting(waiting, |entry| {
                is_last = entries.len() < ENTRIES_A_BATCH && bytes < BYTES_A_BATCH;
                if !is_last {
                    return ControlFlow::Break(());
                }
                bytes += entry.signed().len() + to_json(&entry.openings.central).len();
                entries.push(entry);
                ControlFlow::Continue(())
            })?;
            if !is_last {
                break;
            }
        }
        let label = vault.folder.label();
        let sender = Sender { study: &label.study, site: &label.site, device: vault.folder.device() };
        let ends: BTreeMap<Stream, u32> =
            entries.iter().map(|entry| (entry.body().stream.clone(), entry.body().seq)).collect();
        Ok(Prepared {
            json: to_json(&sender.batch(&entries, &session.identifiers, &vault.folder.device_key())),
            digest: sender.digest(&entries),
            ends: ends.into_iter().collect(),
            is_last,
        })
    }
}

/// A refusal, with what to do about it.
pub(super) fn refused(link: &Link, refusal: &Refusal) -> ApiError {
    const NEW_CODE: &str = "Ask the coordinating centre for a new join code.";
    let (code, advice) = match refusal.code {
        RefusalCode::Unavailable => return link.unreachable(&refusal.message),
        RefusalCode::CodeUsed => (ErrorCode::JoinCodeUsed, NEW_CODE),
        RefusalCode::CodeInvalid | RefusalCode::WrongSite => (ErrorCode::JoinCodeInvalid, NEW_CODE),
        RefusalCode::UnknownDevice => (ErrorCode::BatchRefused, NEW_CODE),
        RefusalCode::NewerFormat => {
            (ErrorCode::NewerFormat, "Everything stays on this device until the server is updated.")
        }
        RefusalCode::Fork => (
            ErrorCode::Fork,
            "This vault seems to have been copied, or put back from a copy. Both versions are kept. Stop using the other \
             copy, and tell the coordinating centre.",
        ),
        _ => (ErrorCode::BatchRefused, "Everything stays on this device. Tell the coordinating centre."),
    };
    code.because(format!("The server refused: {}. {advice}", refusal.message))
}
