//! One sync over the network: batches until nothing waits, and answers until the heads agree.

use std::collections::BTreeSet;

use casebook_ledger::PublicKey;
use casebook_ledger::join::BATCH_ROUTE;
use casebook_ledger::pull::Clock;

use super::answer::{self, Round};
use super::{Courier, arrival, as_caller, join, keys, request, spool};
use crate::{App, ErrorCode, Result};

/// Few enough that taking them in does not hold up typing.
const ENTRIES_AN_ANSWER: u32 = 1_000;
const MOST_STALE: u32 = 3;
const MOST_ROUNDS: usize = 100_000;

/// Does all that can be done, and leaves what went wrong with the session.
pub fn attempt(app: &App, courier: &mut Courier, caller: PublicKey) -> Result<()> {
    let mut round = Round::default();
    match exchange(app, courier, caller, &mut round) {
        Err(error) if matches!(error.code, ErrorCode::Locked | ErrorCode::NotJoined) => return Err(error),
        exchanged => round.problems.extend(exchanged.err().map(|error| (None, error))),
    }
    as_caller(app, caller, |session| {
        session.sync.pace.note(!round.problems.is_empty());
        session.sync.problems = round.problems;
        Ok(())
    })
}

fn exchange(app: &App, courier: &mut Courier, caller: PublicKey, round: &mut Round) -> Result<()> {
    let link = courier.link(app, caller)?;
    if let Some(request) =
        as_caller(app, caller, |session| spool::collect(session).and_then(|()| join::pending(session)))?
    {
        link.post(&app.host, casebook_ledger::join::JOIN_ROUTE, &request)?;
    }
    let mut differing = BTreeSet::new();
    for _ in 0..MOST_ROUNDS {
        let (batch, digest, is_last) = as_caller(app, caller, |session| {
            keys::upkeep(session)?;
            round.packed.restart();
            let (entries, is_last) = round.packed.next(session)?;
            // With no room for entries, a pull still brings the site's own, and with them any revocation.
            let room = if is_last { Some(ENTRIES_AN_ANSWER) } else { (round.stale > 0).then_some(0) };
            let pull = room.map(|room| request::pull(session, |it| differing.contains(it), &round.skip, room));
            let (batch, digest) =
                request::batch(session, entries, pull.transpose()?.map(|it| it.0), Clock::Sent(app.host.clock.now()))?;
            Ok((batch, digest, is_last))
        })?;
        let sealed = link.post(&app.host, BATCH_ROUTE, &batch)?;
        let is_done = as_caller(app, caller, |session| {
            let opened = answer::open(session, &sealed)?.filter(|opened| opened.receipt.batch == digest);
            let opened =
                opened.ok_or_else(|| link.connection.not_trusted("its answer is not signed for what was sent"))?;
            let next = answer::apply(session, opened, round)?;
            // A shelf that was listed in full and is now level need not be listed again.
            if !next.more {
                differing.clear();
            }
            differing.extend(next.differing);
            let is_level = is_last && !next.more && differing.is_empty();
            let wrote = is_level && (arrival::release(session, &mut round.touched)? | keys::upkeep(session)?);
            Ok(is_level && !next.again && !wrote)
        })?;
        if is_done {
            break;
        } else if round.stale > MOST_STALE {
            return Err(ErrorCode::BatchRefused.because(
                "The server knows of a revoked computer that this one cannot read about, so names and dates wait here. \
                 Tell the coordinating centre.",
            ));
        }
    }
    Ok(())
}
