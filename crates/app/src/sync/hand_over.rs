//! A hand-over file: all that another of the site's devices may hold, with names and dates, sealed to that device.

use std::ops::ControlFlow;
use std::path::PathBuf;

use casebook_ledger::batch::Placed;
use casebook_ledger::crypto::OpeningKey;
use casebook_ledger::file::{Kind, Reader};
use casebook_ledger::pull::Shelf;
use casebook_ledger::sharing::{Handed, Parcel};
use casebook_ledger::{
    Action, Branch, Device, DeviceId, Export, FORMAT, PublicKey, SITE_CLASS, Signed, Site, Statement,
};

use super::answer::Round;
use super::arrival::{self, Arrival, Origin};
use super::link::unreadable;
use crate::api::*;
use crate::session::Session;
use crate::{ErrorCode, Result, devices};

const ENTRIES_A_PARCEL: usize = 2_000;

pub fn make(session: &mut Session, MakeHandOver { device, folder }: MakeHandOver) -> Result<FileMade> {
    let to = devices::another(session, &device)?;
    write(session, &to, &folder).map(FileMade::at)
}

pub(crate) fn write(session: &mut Session, to: &Device, folder: &str) -> Result<PathBuf> {
    if to.scope.is_over(session.now().date_naive()) {
        return Err(
            ErrorCode::Invalid.because(format!("The visit of “{}” is over. Pair it anew for another.", to.name))
        );
    }
    let mut out = session.new_file(folder, &format!("for-computer-{}", to.prefix), Kind::HandOver)?;
    session.record(session.main_role(), [session.entry(Action::exported(Export::HandOver))])?;
    out.add(&welcome(session, to)?)?;
    let (mut entries, mut written) = (Vec::new(), Ok(()));
    for branch in branches(session, to).filter(|branch| branch.stream.class != SITE_CLASS) {
        session.vault.each_after(branch, 0, |entry| {
            entries.push(Placed { entry, adopter: branch.adopter });
            if entries.len() >= ENTRIES_A_PARCEL && written.is_ok() {
                written = out.add(&parcel(session, to, std::mem::take(&mut entries)));
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
    }
    written.and_then(|()| out.add(&parcel(session, to, entries)))?;
    Ok(out.finish()?)
}

/// The sites' own entries, which all else rests on.
pub(crate) fn welcome(session: &Session, to: &Device) -> Result<Vec<u8>> {
    let mut entries = Vec::new();
    for branch in branches(session, to).filter(|branch| branch.stream.class == SITE_CLASS) {
        session.vault.each_after(branch, 0, |entry| {
            entries.push(Placed { entry, adopter: branch.adopter });
            ControlFlow::Continue(())
        })?;
    }
    Ok(parcel(session, to, entries))
}

/// The centre's devices hold no site forms, and so hand over only their own site's entries.
fn branches<'a>(session: &'a Session, to: &'a Device) -> impl Iterator<Item = &'a Branch> {
    let (vault, site) = (&session.vault, session.vault.site().code());
    let held = vault.tips().map(|tip| &tip.branch).filter(move |it| !session.is_centre() || it.stream.site == site);
    held.filter(move |branch| vault.trust().may_read(site, to.id, &Shelf::of(&branch.stream)))
}

/// Text is withheld from the centre when it is sent, by whichever device sends it.
fn parcel(session: &Session, to: &Device, entries: Vec<Placed>) -> Vec<u8> {
    let entries = entries.into_iter().map(Handed::of).collect();
    let parcel = Parcel { format: FORMAT, from: Some(session.vault.device()), key: session.key.public(), entries };
    parcel.sign_and_seal(&session.key, &to.sealing)
}

pub(crate) struct Unpacked {
    pub from: Option<DeviceId>,
    pub key: PublicKey,
    pub entries: Vec<Placed>,
}

impl Unpacked {
    pub fn open(sealed: &[u8], opening: &OpeningKey) -> Result<Self> {
        let other = || ErrorCode::BadFile.because("That file is for another computer. Nothing was taken from it.");
        let unreadable = |error| unreadable("That file", &error);
        let parcel = Signed::unseal(sealed, opening).ok_or_else(other)?.open(|parcel: &Parcel| parcel.key);
        let Parcel { from, key, entries, .. } = parcel.map_err(unreadable)?.ok_or_else(other)?;
        let entries = entries.into_iter().map(Handed::read).collect::<std::result::Result<_, _>>();
        Ok(Unpacked { from, key, entries: entries.map_err(unreadable)? })
    }

    /// It must come from someone at one of the site's devices that has not been revoked, unless the recovery key vouches for it.
    fn check(&self, site: &Site, is_vouched_for: bool) -> Result<()> {
        let site = site.supposing(self.entries.iter().map(|placed| &placed.entry));
        let sender = self.from.and_then(|from| site.device(from));
        let is_staff = |device: &&Device| {
            site.accounts().iter().any(|it| site.roles_of_key(&self.key, it.id, device.id).is_some())
        };
        match sender.filter(is_staff) {
            None => {
                Err(ErrorCode::EntriesRefused.because("That file does not come from one of this site's computers."))
            }
            Some(device) if site.is_revoked(device.id) && !is_vouched_for => Err(ErrorCode::DeviceRevoked.because(format!(
                "That file comes from “{}”, which has been revoked, so nothing was taken. If you know that it was made \
                 before that computer was lost, open it again with the recovery key.",
                device.name
            ))),
            Some(_) => Ok(()),
        }
    }
}

pub(super) fn take(
    session: &mut Session,
    mut file: Reader,
    round: &mut Round,
    is_vouched_for: bool,
) -> Result<&'static str> {
    let opening = session.vault.identity().opening();
    while let Some(sealed) = file.piece()? {
        let parcel = Unpacked::open(&sealed, &opening)?;
        parcel.check(session.vault.site(), is_vouched_for)?;
        let arrival = take_entries(session, parcel.entries)?;
        round.touched.extend(arrival.news.keys().filter_map(|branch| branch.stream.subject_key()));
        round.problems.extend(arrival.refused.into_iter().map(|(branch, error)| (Some(branch.stream), error)));
    }
    Ok("The hand-over file is in.")
}

/// Those that come from another of the site's vaults, and not by way of the server.
pub(crate) fn take_entries(session: &mut Session, entries: Vec<Placed>) -> Result<Arrival> {
    let arrival = arrival::take_in(session, entries, &Origin::Device)?;
    if session.vault.site().shares_through_server() {
        // The server may have these without their site forms, from a device that can no longer send them.
        session.vault.rewind(&arrival.news.keys().map(|branch| (branch.clone(), 0)).collect::<Vec<_>>())?;
    }
    Ok(arrival)
}

/// For a device that has just been made from the file's first parcel.
pub(crate) fn take_the_rest(session: &mut Session, file: Reader) -> Result<()> {
    let mut round = Round::default();
    take(session, file, &mut round, false)?;
    session.sync.problems = round.problems;
    Ok(())
}
