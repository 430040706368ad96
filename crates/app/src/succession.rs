//! A vault that goes on as a new device: after a fork, a restore, or a revocation.

use std::collections::BTreeMap;

use casebook_ledger::{
    ACCESS_CLASS, AccountId, Action, Branch, DeviceId, NewEntry, Part, PartName, PublicKey, Signer, Stream,
};
use casebook_vault::{Identity, Transaction, Vault};

use crate::api::*;
use crate::session::{Session, lacking};
use crate::writer::{ledger_entry, own_stream};
use crate::{Result, sign_in, sync};

/// Keeps branches that the server refused as this device's own. If it was their writer, it cannot go on as that.
pub fn adopt(session: &mut Session, refused: Vec<Branch>) -> Result<()> {
    let (vault, me) = (&session.vault, session.vault.device());
    let is_taken = |branch: &Branch| vault.tip(&Branch { stream: branch.stream.clone(), adopter: Some(me) }).is_some();
    if refused.iter().any(|branch| branch.keeper() == me || is_taken(branch)) {
        return renew(session, refused);
    }
    let access = own_stream(vault, ACCESS_CLASS);
    session.signing(session.main_role(), |vault, signer| vault.transact(signer, |to| adopt_all(to, refused, access)))
}

/// Takes a new identity, and with it all that the old one has not had a receipt for, so that its twin is left in peace.
pub fn renew(session: &mut Session, mut refused: Vec<Branch>) -> Result<()> {
    let old = session.vault.device();
    refused.extend(session.vault.waiting().into_iter().map(|it| it.branch).filter(|branch| branch.keeper() == old));
    let name = format!(
        "{} (copy)",
        session.vault.site().device(old).map_or("Computer", |it| it.name.trim_end_matches(" (copy)"))
    );
    let identity = Identity::generate(&*session.host.random);
    session.signing(session.main_role(), |vault, signer| succeed(vault, signer, identity, &name, refused))?;
    if !session.subjects.viewer().blinded {
        session.notices.push(format!(
            "This vault was copied, or put back from a copy, so it now goes on as a computer of its own, “{name}”. Nothing \
             was lost. Any values that differ are on Today. If the other copy should not exist, revoke it under \
             Administration."
        ));
    }
    Ok(())
}

/// Signed by an account of the device that it was.
pub fn succeed(vault: &mut Vault, signer: &Signer, identity: Identity, name: &str, adopted: Vec<Branch>) -> Result<()> {
    let (from, key, sealing) = (vault.device(), identity.key().public(), identity.opening().recipient());
    let original = vault.site().device(from).ok_or_else(|| lacking(vault, "this device's admission"))?;
    let action =
        Action::DeviceSucceeded { from, key, sealing, prefix: prefix_after(&original.prefix, identity.device) };
    let first = written_by(identity.device, ledger_entry(vault, action)).with(PartName::Name, Part::public_name(name));
    let access = Stream { writer: identity.device, ..own_stream(vault, ACCESS_CLASS) };
    vault.transact(signer, |to| {
        to.append(first)?;
        to.become_device(identity)?;
        adopt_all(to, adopted, access)
    })
}

/// Signed by the root key, so that it owes nothing to the device that it was. It keeps that one's scope.
pub fn readmit(
    vault: &mut Vault,
    signer: &Signer,
    identity: Identity,
    name: &str,
    (account, key): (AccountId, PublicKey),
) -> Result<()> {
    let before = vault.site().device(vault.device());
    let (prefix, scope) = before.map(|it| (it.prefix.clone(), it.scope.clone())).unwrap_or_default();
    let (device, sealing) = (identity.device, identity.opening().recipient());
    let prefix = prefix_after(&prefix, device);
    let admitted = Action::DeviceAdmitted { device, key: identity.key().public(), sealing, prefix, scope };
    let entries = [
        ledger_entry(vault, admitted).with(PartName::Name, Part::public_name(name)),
        ledger_entry(vault, Action::KeyAdmitted { account, device, key }),
    ];
    vault.transact(signer, |to| {
        entries.into_iter().try_for_each(|entry| to.append(written_by(device, entry)))?;
        to.become_device(identity)
    })?;
    let others: Vec<PublicKey> = vault.folder.slot_keys().into_iter().filter(|other| *other != key).collect();
    Ok(vault.folder.remove_slots(&others)?)
}

pub fn readmit_this(session: &mut Session, ReadmitDevice { recovery_key }: ReadmitDevice) -> Result<SyncStatus> {
    let root = sign_in::own_root(session, &recovery_key)?;
    let name = session.vault.site().device(session.vault.device()).map(|it| it.name.clone()).unwrap_or_default();
    let (identity, caller) = (Identity::generate(&*session.host.random), (session.account.id, session.key.public()));
    readmit(&mut session.vault, &session.site.signer(&session.host, &root, None), identity, &name, caller)?;
    session.refresh()?;
    session.sync = sync::Standing::default();
    sync::status::status(session, NoArguments {})
}

/// Two copies cannot agree on a letter, so each takes part of its own random id. Subject numbers hold it.
pub fn prefix_after(original: &str, device: DeviceId) -> String {
    format!("{}{}", original.chars().next().unwrap_or('R'), &device.0.simple().to_string()[..3].to_uppercase())
}

fn written_by(writer: DeviceId, entry: NewEntry) -> NewEntry {
    NewEntry { stream: Stream { writer, ..entry.stream.clone() }, ..entry }
}

/// `access` is the adopter's stream. A stream can have only one branch under each adopter.
fn adopt_all(to: &mut Transaction, branches: Vec<Branch>, access: Stream) -> Result<()> {
    let one_each: BTreeMap<Stream, Branch> =
        branches.into_iter().map(|branch| (branch.stream.clone(), branch)).collect();
    let mut heads = Vec::new();
    for branch in one_each.values() {
        heads.extend(to.adopt(branch, access.writer)?);
    }
    if !heads.is_empty() {
        to.append(NewEntry::of(access, Action::BranchesAdopted { heads }))?;
    }
    Ok(())
}
