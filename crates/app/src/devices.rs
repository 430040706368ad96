//! A site's devices as its administrator sees them: listing, admitting a new one, and revoking one that is lost.

use std::ops::ControlFlow;

use casebook_ledger::file::{Kind, Reader};
use casebook_ledger::join::*;
use casebook_ledger::pull::Contact;
use casebook_ledger::{
    ACCESS_CLASS, Action, Blob, Device, DeviceId, FORMAT, Part, PartName, PublicKey, Scope, Signed, Site, Statement,
};
use casebook_study::{Role, format_day, format_time};

use crate::api::*;
use crate::error::bounded;
use crate::remarks::{LONGEST_REMARK, discreet_at_large};
use crate::session::Session;
use crate::sync::link::{Link, unreadable};
use crate::sync::{self, as_caller, hand_over, keys, status};
use crate::{App, ErrorCode, Result, accounts};

/// A pairing that this person has begun.
#[derive(Default)]
pub(crate) struct Hosting {
    /// Nothing when it goes by file.
    code: Option<JoinCode>,
    request: Option<Signed>,
}

impl Hosting {
    fn secret(&self) -> &[u8] {
        self.code.as_ref().map_or(&[], |code| &code.secret.0)
    }
}

pub fn list(session: &mut Session, _: NoArguments) -> Result<DeviceList> {
    let mut devices = of_site(session, session.vault.site())?;
    // An assessor's own computer has no other way to name where a hand-over file should go.
    if session.subjects.viewer().blinded {
        devices.iter_mut().for_each(|it| (it.last_contact, it.silent_days, it.clock, it.late) = (None, None, None, 0));
    }
    Ok(DeviceList { devices })
}

pub fn of_site(session: &Session, site: &Site) -> Result<Vec<DeviceInfo>> {
    let contacts = status::contacts(session)?;
    let info = |device: &Device| {
        let contact: Option<&Contact> = contacts.iter().find(|it| it.device == device.id && it.site == site.code());
        let revoked = site.is_revoked(device.id);
        Ok(DeviceInfo {
            id: device.id.to_string(),
            name: device.name.clone(),
            prefix: device.prefix.clone(),
            only: device.scope.only.map(|role| role.label().to_owned()),
            until: device.scope.until.map(format_day),
            this: device.id == session.vault.device(),
            copy_of: device.from.and_then(|from| site.device(from)).map(|original| original.name.clone()),
            revoked,
            late: if revoked { late_entries(session, site, device.id)? } else { 0 },
            last_contact: contact.map(|contact| format_time(session.site.local(contact.last))),
            silent_days: contact.map(|contact| (session.host.clock.now() - contact.last).num_days().max(0) as u32),
            clock: contact.and_then(|contact| status::clock_error(contact.clock_error?)),
        })
    };
    let mut devices = site.devices().map(info).collect::<Result<Vec<_>>>()?;
    devices.sort_by_key(|device| (device.revoked, device.prefix.clone()));
    Ok(devices)
}

/// How many of a revoked device's entries lie outside the heads that were held when it was revoked.
fn late_entries(session: &Session, site: &Site, revoked: DeviceId) -> Result<u32> {
    let (vault, mut known) = (&session.vault, None);
    for tip in vault.tips().filter(|it| it.branch.stream.class == ACCESS_CLASS && it.branch.stream.site == site.code())
    {
        vault.look_back(&tip.branch, |entry| match &entry.body().action {
            Action::HeadsAtRevocation { device, heads } if *device == revoked => {
                known = Some(heads.clone());
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        })?;
    }
    let Some(known) = known else { return Ok(0) };
    let mut late = std::collections::BTreeMap::new();
    for tip in vault.tips().filter(|tip| tip.branch.stream.writer == revoked && tip.branch.stream.subject.is_some()) {
        let covered = known.iter().filter(|head| head.stream == tip.branch.stream).map(|head| head.seq).max();
        let count: &mut u32 = late.entry(&tip.branch.stream).or_default();
        *count = tip.seq.saturating_sub(covered.unwrap_or(0)).max(*count);
    }
    Ok(late.values().sum())
}

/// One of the site's other devices that has not been revoked, by its id or its prefix.
pub fn another(session: &Session, id: &str) -> Result<Device> {
    let site = session.vault.site();
    let device = site.devices().find(|device| device.id.to_string() == id || device.prefix == id);
    match device.ok_or_else(|| ErrorCode::NotFound.because(format!("This site has no computer {id}.")))? {
        device if device.id == session.vault.device() => Err(ErrorCode::Invalid.because("That is this computer.")),
        device if site.is_revoked(device.id) => {
            Err(ErrorCode::Invalid.because(format!("“{}” has been revoked.", device.name)))
        }
        device => Ok(device.clone()),
    }
}

pub fn revoke(session: &mut Session, RevokeDevice { device, reason }: RevokeDevice) -> Result<DeviceList> {
    let (device, reason) = (another(session, &device)?.id, bounded(&reason, "The reason", LONGEST_REMARK)?);
    discreet_at_large(session, reason)?;
    let spared = session.vault.site().devices().filter(|copy| copy.from == Some(device)).map(|copy| copy.id).collect();
    let heads = session.vault.tips().filter(|tip| tip.branch.stream.writer == device).map(|tip| tip.head()).collect();
    let revoked = session.entry(Action::DeviceRevoked { device, spared });
    let revoked = revoked.with(PartName::Reason, Part::free_text(reason, &session.identifiers));
    session.record(Role::Administrator, [revoked, session.entry(Action::HeadsAtRevocation { device, heads })])?;
    keys::upkeep(session)?;
    list(session, NoArguments {})
}

/// The server must know this device before it will keep a box for it.
pub fn begin_pairing(app: &App, caller: PublicKey, _: NoArguments) -> Result<PairingCode> {
    let mut courier = app.courier();
    let link = courier.link(app, caller)?;
    sync::attempt(app, &mut courier, caller)?;
    let code = JoinCode::generate(&link.server.key, &*app.host.random);
    call_box(app, caller, &link, &code, PairingBox::default())?;
    as_caller(app, caller, |session| {
        session.pairing = Some(Hosting { code: Some(code.clone()), request: None });
        Ok(PairingCode { address: link.connection.address, code: code.text() })
    })
}

fn call_box(app: &App, caller: PublicKey, link: &Link, code: &JoinCode, leave: PairingBox) -> Result<PairingBox> {
    let secret_hash = secret_hash(&code.secret);
    let host = as_caller(app, caller, |Session { vault, .. }| {
        let (label, key) = (vault.folder.label(), vault.identity().key());
        let (study, site) = (label.study.clone(), label.site.clone());
        Ok(PairingHost { format: FORMAT, study, site, device: vault.device(), key: key.public(), secret_hash }
            .sign(&key))
    })?;
    crate::pairing::call(app, link, &PairingCall { format: FORMAT, secret_hash, host: Some(host), leave })
}

/// The request that a new device has left at the server, if one has, or that is in a file.
pub fn request(app: &App, caller: PublicKey, PairingFrom { path }: PairingFrom) -> Result<Option<PairingOffer>> {
    let hosting = match path {
        Some(path) => {
            Hosting { code: None, request: Reader::of_kind(path.trim().as_ref(), Kind::PairingRequest)?.json()? }
        }
        None => {
            let code = as_caller(app, caller, |session| {
                session.pairing.as_ref().and_then(|it| it.code.clone()).ok_or_else(not_begun)
            })?;
            let link = app.courier().link(app, caller)?;
            Hosting { request: call_box(app, caller, &link, &code, PairingBox::default())?.request, code: Some(code) }
        }
    };
    as_caller(app, caller, |session| {
        let offer = hosting.request.as_ref().map(|signed| {
            let request = opened(signed)?;
            let account = accounts::find(&session.vault, &request.user)?;
            let role = |role: &Role| accounts::role_info(&session.site.study, *role);
            let (short_code, roles) = (short_code(hosting.secret(), signed), account.roles.iter().map(role).collect());
            Result::Ok(PairingOffer { short_code, device_name: request.name, person: account.name, roles })
        });
        session.pairing = Some(hosting);
        offer.transpose()
    })
}

fn opened(signed: &Signed) -> Result<PairingRequest> {
    let request =
        signed.open(|request: &PairingRequest| request.key).map_err(|error| unreadable("The request", &error))?;
    request.ok_or_else(|| ErrorCode::BadFile.because("The request has been changed since it was made."))
}

fn not_begun() -> crate::ApiError {
    ErrorCode::Invalid.because("No computer is waiting to pair. Begin again.")
}

/// If the welcome cannot be delivered, calling this again sends it and admits nothing twice.
pub fn admit(app: &App, caller: PublicKey, request: AdmitDevice) -> Result<Admitted> {
    let mut courier = app.courier();
    let (device, code) = as_caller(app, caller, |session| record_admission(session, &request))?;
    let file = match code {
        Some(code) => {
            let link = courier.link(app, caller)?;
            sync::attempt(app, &mut courier, caller)?;
            let welcome = as_caller(app, caller, |session| hand_over::welcome(session, &device))?;
            let proof = welcome_proof(&code.secret.0, &welcome);
            call_box(app, caller, &link, &code, PairingBox { request: None, welcome: Some((Blob(welcome), proof)) })?;
            None
        }
        None => {
            let folder = request.folder.as_deref().unwrap_or_default();
            Some(FileMade::at(as_caller(app, caller, |session| hand_over::write(session, &device, folder))?).path)
        }
    };
    as_caller(app, caller, |session| {
        session.pairing = None;
        Ok(Admitted { file, devices: list(session, NoArguments {})?.devices })
    })
}

fn record_admission(
    session: &mut Session,
    AdmitDevice { short_code: shown, only, until, .. }: &AdmitDevice,
) -> Result<(Device, Option<JoinCode>)> {
    let hosting = session.pairing.as_ref().ok_or_else(not_begun)?;
    let (signed, code) = (hosting.request.as_ref().ok_or_else(not_begun)?, hosting.code.clone());
    if !short_code(hosting.secret(), signed).eq_ignore_ascii_case(shown.trim()) {
        return Err(
            ErrorCode::Invalid.because("The two codes differ, so the request is not that computer's. Begin again.")
        );
    }
    let PairingRequest { device, name, key, sealing, user, account_key, .. } = opened(signed)?;
    let account = accounts::find(&session.vault, &user)?;
    accounts::active(&account)?;
    if only.is_some_and(|only| !account.roles.contains(&only) || only == Role::Administrator) {
        return Err(ErrorCode::Invalid
            .because(format!("A computer for {} alone must be for one of their roles.", account.name)));
    }
    if session.is_centre() && account.roles.contains(&Role::Assessor) && *only != Some(Role::Assessor) {
        return Err(ErrorCode::Invalid.because("A central assessor's computer must be for that role only."));
    }
    let until = (*only == Some(Role::Monitor) && !session.is_centre())
        .then(|| last_day(session, until.as_deref()))
        .transpose()?;
    if session.vault.site().device(device).is_none() {
        let is_free = |letter: &String| session.vault.site().devices().all(|other| other.prefix != *letter);
        // Two devices could give out one letter at once, so only the site's first gives a bare one.
        let is_first =
            session.vault.site().founding().is_some_and(|it| it.body().stream.writer == session.vault.device());
        let prefix = match ('A'..='Z').map(String::from).find(is_free) {
            Some(letter) if is_first => letter,
            letter => crate::succession::prefix_after(letter.as_deref().unwrap_or("Z"), device),
        };
        let admitted =
            session.entry(Action::DeviceAdmitted { device, key, sealing, prefix, scope: Scope { only: *only, until } });
        let admitted = admitted.with(PartName::Name, Part::public_name(bounded(&name, "The computer's name", 60)?));
        let first_key = session.entry(Action::KeyAdmitted { account: account.id, device, key: account_key });
        session.record(Role::Administrator, [admitted, first_key])?;
        keys::upkeep(session)?;
    }
    match another(session, &device.to_string())? {
        admitted if admitted.key == key => Ok((admitted, code)),
        _ => Err(ErrorCode::Invalid.because("The request names one of the site's other computers. Begin again.")),
    }
}

fn last_day(session: &Session, typed: Option<&str>) -> Result<chrono::NaiveDate> {
    let (now, typed) = (session.now(), typed.filter(|typed| !typed.trim().is_empty()).unwrap_or("today"));
    match session.read_day("The last day", typed)? {
        day if day < now.date_naive() => {
            Err(ErrorCode::Invalid.because("The last day of the visit has passed already."))
        }
        day => Ok(day),
    }
}
