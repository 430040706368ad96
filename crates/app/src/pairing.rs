//! A new device's side of pairing: it asks, shows a short code, and makes its vault from the welcome that it is sent.

use std::path::PathBuf;
use std::sync::{MutexGuard, PoisonError};

use casebook_ledger::batch::Placed;
use casebook_ledger::crypto::SigningKey;
use casebook_ledger::file::{Kind, Reader, Writer};
use casebook_ledger::join::*;
use casebook_ledger::{Action, Bytes, FORMAT, Signed, Signer, Site, Statement, Trust, to_json};
use casebook_vault::{Credentials, Founding, Identity, Label, Vault};

use crate::api::*;
use crate::error::bounded;
use crate::sync::hand_over::{self, Unpacked};
use crate::sync::keys::Sealing;
use crate::sync::link::{Connection, Link};
use crate::sync::{self, Origin, join};
use crate::{App, ErrorCode, Host, Result, accounts, sign_in};

/// It is held in memory only. A device that is closed meanwhile asks again.
pub(crate) struct Joining {
    identity: Identity,
    key: SigningKey,
    user: String,
    password: Secret,
    request: Signed,
    /// Nothing when it goes by file.
    server: Option<(Link, JoinCode)>,
}

fn joining(app: &App) -> MutexGuard<'_, Option<Joining>> {
    app.joining.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn call(app: &App, link: &Link, call: &PairingCall) -> Result<PairingBox> {
    let answer = link.post(&app.host, PAIRING_ROUTE, call)?;
    serde_json::from_slice(&answer).map_err(|_| link.connection.unreachable("it is not a Casebook server"))
}

pub fn request(app: &App, request: RequestPairing) -> Result<PairingRequested> {
    let RequestPairing { device_name, user, password, address, code, network, folder } = request;
    let user = accounts::user_name(bounded(&user, "The user name", 64)?);
    accounts::check_password(&user, &password)?;
    let (identity, key) = (Identity::generate(&*app.host.random), SigningKey::from_seed(app.host.random.secret()));
    let request = PairingRequest {
        format: FORMAT,
        device: identity.device,
        name: bounded(&device_name, "The computer's name", 60)?.to_owned(),
        key: identity.key().public(),
        sealing: identity.opening().recipient(),
        user: user.clone(),
        account_key: key.public(),
    };
    let mut waiting = Joining { request: request.sign(&identity.key()), identity, key, user, password, server: None };
    let mut file = None;
    if let Some(code) = code {
        let (code, address) =
            (join::read_code(&code.0)?, bounded(address.as_deref().unwrap_or_default(), "The server's address", 500)?);
        let link = Link::meet(&app.host, Connection::default().changed(Some(address), network.as_ref())?, Some(&code))?;
        waiting.server = Some((link, code));
        waiting.ask(app)?;
    } else {
        let folder = bounded(folder.as_deref().unwrap_or_default(), "The folder", 4096)?;
        let mut out = Writer::create(folder.as_ref(), "request-to-pair", Kind::PairingRequest)?;
        out.add(to_json(&waiting.request).as_bytes())?;
        file = Some(FileMade::at(out.finish()?).path);
    }
    let short_code = short_code(waiting.server.as_ref().map_or(&[], |(_, code)| &code.secret.0), &waiting.request);
    *joining(app) = Some(waiting);
    Ok(PairingRequested { short_code, file })
}

impl Joining {
    /// Gives the welcome, once it is there.
    fn ask(&self, app: &App) -> Result<Option<Vec<u8>>> {
        let Some((link, code)) = &self.server else { return Ok(None) };
        let leave = PairingBox { request: Some(self.request.clone()), welcome: None };
        let held = call(
            app,
            link,
            &PairingCall { format: FORMAT, secret_hash: secret_hash(&code.secret), host: None, leave },
        )?;
        match held.welcome {
            _ if held.request.as_ref() != Some(&self.request) => {
                Err(ErrorCode::JoinCodeUsed
                    .because("That code has been used already. Make another on the first computer."))
            }
            Some((welcome, proof)) if proof != welcome_proof(&code.secret.0, &welcome.0) => {
                Err(link.connection.not_trusted("what it passed on is not from the computer that made the code"))
            }
            welcome => Ok(welcome.map(|(welcome, _)| welcome.0)),
        }
    }
}

/// No one is signed in by the reply until the other device has admitted this one.
pub fn finish(app: &App, PairingFrom { path }: PairingFrom) -> Result<Status> {
    let mut held = joining(app);
    let waiting =
        held.as_ref().ok_or_else(|| ErrorCode::Invalid.because("This computer has not asked to pair. Begin again."))?;
    let mut file = path.map(|path| Reader::of_kind(path.trim().as_ref(), Kind::HandOver)).transpose()?;
    let welcome = match &mut file {
        Some(file) => file.piece()?,
        None => waiting.ask(app)?,
    };
    let Some(welcome) = welcome else { return sign_in::status(app, NoArguments {}) };
    let entries = Unpacked::open(&welcome, &waiting.identity.opening())?.entries;
    let mut trust = Trust::default();
    trust.admit(entries.iter().map(|placed| placed.entry.clone()).collect());
    let (device, public) = (waiting.identity.device, waiting.key.public());
    let admitted = trust.sites().find_map(|site| {
        Some((site, site.accounts().into_iter().find(|it| site.roles_of_key(&public, it.id, device).is_some())?.id))
    });
    let (site, account) =
        admitted.ok_or_else(|| ErrorCode::BadFile.because("That file does not admit this computer."))?;
    let connection = waiting.server.as_ref().map(|(link, _)| link.connection.clone()).unwrap_or_default();
    let path = make_vault(&app.host, (&trust, site), waiting.identity.clone(), entries, &waiting.key, |vault, _| {
        let key = SigningKey::from_seed(waiting.key.seed().clone());
        let credentials = Credentials { vault_key: vault.key().clone(), key, root: site.root(), account };
        accounts::set_password(&app.host, vault, (&waiting.user, &waiting.password), &credentials)?;
        Ok(vault.set_local(&connection)?)
    })?;
    let status = sign_in::at(app, &path, waiting.user.clone(), waiting.password.clone())?;
    *held = None;
    if let (Some(file), Some(session)) = (file, app.session().as_mut()) {
        hand_over::take_the_rest(session, file)?;
    }
    Ok(status)
}

/// Makes a vault that holds a site's own entries, with its heads signed by `key`. `finish` lets someone in.
pub fn make_vault(
    host: &Host,
    (trust, site): (&Trust, &Site),
    identity: Identity,
    entries: Vec<Placed>,
    key: &SigningKey,
    finish: impl FnOnce(&mut Vault, &Signer) -> Result<()>,
) -> Result<PathBuf> {
    let incomplete = || ErrorCode::BadFile.because("The site's own entries are incomplete, so no vault was made.");
    let study = trust.study_in_force(site.code()).ok_or_else(incomplete)?;
    let Some(Action::SiteFounded { recovery, training, time_zone, .. }) = site.founding().map(|it| &it.body().action)
    else {
        return Err(incomplete());
    };
    let label = Label {
        study: study.id.clone(),
        title: study.short_title.clone(),
        site: site.code().to_owned(),
        training: *training,
    };
    let path = host.vaults.free_place_for(&label.study, &label.site);
    let at = host.clock.now().with_timezone(&time_zone.parse().unwrap_or(chrono_tz::UTC)).fixed_offset();
    let signer =
        Signer { key, account: None, version: Bytes(study.hash), at, tells_time: false, random: &*host.random };
    let founding = Founding { label, root: site.root(), recovery: recovery.clone(), identity };
    Vault::create(&path, founding, &*host.random, |vault| {
        sync::store(vault, &signer, entries, &Origin::Device)?;
        vault.set_local(&Sealing(site.shares_through_server()))?;
        finish(vault, &signer)
    })?;
    Ok(path)
}
