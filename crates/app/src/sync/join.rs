//! Joining a server with a one-time code.

use casebook_ledger::batch::Statement;
use casebook_ledger::join::{IDENTITY_ROUTE, JOIN_ROUTE, JoinCode, JoinRequest, ServerIdentity};
use casebook_ledger::{Action, FORMAT, FormatError, Part, PartName, PublicKey, to_json};
use casebook_study::{Role, Value};

use super::link::{self, Link};
use super::push::refused;
use super::{Standing, TRAINING_ADDRESS, as_caller, server, status};
use crate::api::*;
use crate::session::Session;
use crate::{App, ErrorCode, Result};

pub fn join(app: &App, caller: PublicKey, JoinServer { address, code }: JoinServer) -> Result<SyncStatus> {
    let code = JoinCode::read(&code.0).ok_or_else(|| {
        ErrorCode::JoinCodeInvalid
            .because("The join code is mistyped. It has eleven groups of four letters and digits.")
    })?;
    let mut courier = app.courier();
    let (request, training_vault) = as_caller(app, caller, |session| {
        session.vault.intact()?;
        Ok((request(session, &code), session.site.training.then(|| session.vault.folder.path().to_owned())))
    })?;
    let (kept, reached) = match training_vault.filter(|_| address == TRAINING_ADDRESS) {
        Some(vault) => (address, courier.training_address(app, &vault)?),
        None => link::address(&address).map(|address| (address.clone(), address))?,
    };
    let identity = identity(&Link::new(&reached, None)?, &code)?;
    let link = Link::new(&reached, Some(identity.certificate))?;
    link.post(&identity, JOIN_ROUTE, &request)?.map_err(|refusal| refused(&link, &refusal))?;
    as_caller(app, caller, |session| {
        if server(session).is_some_and(|(_, earlier)| earlier.key != identity.key) {
            // Another server's receipts say nothing of what this one holds.
            let streams: Vec<_> = session.vault.heads().map(|head| (head.stream.clone(), 0)).collect();
            session.vault.rewind(&streams)?;
        }
        let entry = (session.replacing(Action::ServerJoined { server: identity }, |action| {
            matches!(action, Action::ServerJoined { .. })
        }))
        .with(PartName::Address, Part::site_only(&Value::Text { text: kept }));
        session.record(Role::Administrator, [entry])?;
        session.sync = Standing::default();
        status(session, NoArguments {})
    })
}

fn request(session: &Session, code: &JoinCode) -> String {
    let folder = &session.vault.folder;
    let (label, key) = (folder.label(), folder.device_key());
    let request = JoinRequest {
        format: FORMAT,
        secret: code.secret,
        study: label.study.clone(),
        site: label.site.clone(),
        training: session.site.training,
        root: session.vault.root(),
        device: folder.device(),
        key: key.public(),
    };
    to_json(&request.sign(&key))
}

/// Asks the server who it is, and believes it only if the code names its key.
fn identity(link: &Link, code: &JoinCode) -> Result<ServerIdentity> {
    let signed = link.get(IDENTITY_ROUTE)?.map_err(|refusal| refused(link, &refusal))?;
    match signed.open(|identity: &ServerIdentity| identity.key) {
        Ok(Some(identity)) if code.names(&identity.key) => Ok(identity),
        Err(newer @ FormatError::Newer(_)) => {
            Err(ErrorCode::NewerFormat
                .because(format!("The server's answer cannot be read: {newer}. Update Casebook.")))
        }
        _ => Err(link.not_trusted("it is not the server that made this join code")),
    }
}
