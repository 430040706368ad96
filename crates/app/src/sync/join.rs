//! Joining a server with a one-time code or an invitation file, and the settings of the way to it.

use casebook_ledger::file::Reader;
use casebook_ledger::join::{JOIN_ROUTE, JoinCode, JoinRequest, ServerIdentity};
use casebook_ledger::{Action, Bytes, FORMAT, PublicKey, Signed, Statement};
use casebook_study::Role;
use casebook_vault::Local;
use serde::{Deserialize, Serialize};

use super::link::{self, Connection, Link, TRAINING_ADDRESS};
use super::{as_caller, keys, status};
use crate::api::*;
use crate::session::Session;
use crate::{App, ErrorCode, Result};

/// What the centre sends to a site that has no connection.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InvitationFile {
    pub study: String,
    pub site: String,
    pub code: String,
    pub server: Signed,
}

/// The secret of an invitation that the server has not yet been shown.
#[derive(Serialize, Deserialize)]
struct Unshown(Option<Bytes<10>>);

impl Local for Unshown {
    const NAME: &'static str = "invitation";
}

pub(crate) fn read_code(code: &str) -> Result<JoinCode> {
    let mistyped = "The code is mistyped. It has eleven groups of four letters and digits.";
    JoinCode::read(code).ok_or_else(|| ErrorCode::JoinCodeInvalid.because(mistyped))
}

pub fn join(app: &App, caller: PublicKey, request: JoinServer) -> Result<SyncStatus> {
    let JoinServer { address, code, network, through_server } = request;
    let (code, mut courier) = (read_code(&code.0)?, app.courier());
    let (request, connection, vault) = as_caller(app, caller, |session| {
        session.vault.intact()?;
        let held: Connection = session.vault.local()?.unwrap_or_default();
        let connection = match session.site.training && address == TRAINING_ADDRESS {
            true => Connection { address, ..held },
            false => {
                held.changed(Some(crate::error::bounded(&address, "The server's address", 500)?), network.as_ref())?
            }
        };
        Ok((signed_request(session, code.secret), connection, session.vault.folder.path().to_owned()))
    })?;
    let link = Link::meet(&app.host, courier.dial(app, &vault, connection.clone())?, Some(&code))?;
    link.post(&app.host, JOIN_ROUTE, &request)?;
    as_caller(app, caller, |session| {
        session.vault.set_local(&connection)?;
        record(session, link.server)?;
        through_server.map(|through_server| keys::set_sharing(session, SetSharing { through_server })).transpose()?;
        status::status(session, NoArguments {})
    })
}

/// The request goes with the first sync file.
pub(super) fn by_file(session: &mut Session, mut file: Reader) -> Result<()> {
    let (InvitationFile { study, site, code, server }, label) = (file.json()?, session.vault.folder.label());
    if (&study, &site) != (&label.study, &label.site) {
        return Err(ErrorCode::JoinCodeInvalid.because(format!("That invitation is for site {site} of {study}.")));
    }
    let code = read_code(&code)?;
    let server = link::identity(&server, Some(&code))?;
    let server = server.ok_or_else(|| ErrorCode::ServerNotTrusted.because("That invitation has been changed."))?;
    session.vault.set_local(&Unshown(Some(code.secret)))?;
    record(session, server)
}

fn record(session: &mut Session, server: ServerIdentity) -> Result<()> {
    if session.vault.site().server() != Some(&server) {
        // Another server's receipts say nothing of what this one holds.
        let all: Vec<_> = session.vault.tips().map(|tip| (tip.branch.clone(), 0)).collect();
        session.vault.rewind(&all)?;
        let entry = session.replacing(Action::ServerJoined { server }, |it| matches!(it, Action::ServerJoined { .. }));
        session.record(Role::Administrator, [entry])?;
    }
    session.sync.start_afresh();
    Ok(())
}

pub(super) fn pending(session: &Session) -> Result<Option<Signed>> {
    Ok(session.vault.local()?.and_then(|Unshown(secret)| secret).map(|secret| signed_request(session, secret)))
}

/// Once the server has answered a batch.
pub(super) fn settle(session: &Session) -> Result<()> {
    if let Some(Unshown(Some(_))) = session.vault.local()? {
        session.vault.set_local(&Unshown(None))?;
    }
    Ok(())
}

fn signed_request(session: &Session, secret: Bytes<10>) -> Signed {
    let (vault, label, key) = (&session.vault, session.vault.folder.label(), session.vault.identity().key());
    let request = JoinRequest {
        format: FORMAT,
        secret,
        study: label.study.clone(),
        site: label.site.clone(),
        training: session.site.training,
        root: vault.site().root(),
        device: vault.device(),
        key: key.public(),
    };
    request.sign(&key)
}

pub fn set_network(session: &mut Session, SetNetwork { address, network }: SetNetwork) -> Result<SyncStatus> {
    let held: Connection = session.vault.local()?.unwrap_or_default();
    let address = address.filter(|_| held.address != TRAINING_ADDRESS);
    session.vault.set_local(&held.changed(address.as_deref(), Some(&network))?)?;
    session.sync.start_afresh();
    status::status(session, NoArguments {})
}
