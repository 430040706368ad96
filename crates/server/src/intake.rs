//! Taking in a batch. Each branch in it is stored whole or refused by name, and all that passes is one transaction.

use std::collections::BTreeSet;
use std::sync::Arc;

use casebook_ledger::batch::{self, Batch, Placed, Receipt, Refusal, RefusalCode, Sender};
use casebook_ledger::pull::{Answer, Ask, Shelf};
use casebook_ledger::{
    ACCESS_CLASS, Action, Branch, CENTRE, Device, Entry, FORMAT, SITE_CLASS, Signed, Site, Statement, Tip, Trust,
    crypto, read_versioned, to_json,
};
use chrono::{DateTime, Utc};

use crate::store::{Db, given};
use crate::streams::{self, about};
use crate::{Result, Server, arrivals, opened, pull, refuse, unreadable};

type Run = (Branch, Vec<Entry>);

/// A batch on its way through the checks.
struct Intake<'a> {
    sender: Sender<'a>,
    /// The sender's site as the server knew it before this batch.
    before: Arc<Site>,
    trust: Trust,
    runs: Vec<Run>,
    refused: Vec<Refusal>,
}

impl Server {
    /// Gives the answer, sealed to the device. A resend changes nothing.
    pub(crate) fn receive(&self, request: &[u8], now: DateTime<Utc>) -> Result<Vec<u8>> {
        let batch: Batch = read_versioned(request).map_err(|error| unreadable("the batch", &error))?;
        let sender = Sender { study: &batch.study, site: &batch.site, device: batch.device };
        let mut sent = Vec::new();
        for (index, entry) in batch.entries.into_iter().enumerate() {
            sent.push(entry.read().map_err(|error| unreadable(&format!("entry {} of the batch", index + 1), &error))?);
        }
        let scope = Some(sender.site).filter(|site| *site != CENTRE);
        let trust = self.store.read(|db| self.trust(db, sender.study, scope))?;
        let (before, device) = identify(&trust, sender, &sent)?;
        let (digest, listed) = (sender.digest(&sent), batch::listed(&sent));
        let ask = opened(&batch.ask, |_: &Ask| device.key)?;
        if !crypto::verify(&device.key, &digest, &batch.signature) || ask.batch != digest {
            return refuse(
                RefusalCode::WrongSignature,
                "the batch is not signed by the key that its device was admitted with",
            );
        }
        let mut intake = Intake { sender, before, trust, runs: batch::runs(sent), refused: Vec::new() };
        // Outside the transaction, so that other devices do not wait for these signatures.
        self.store.read(|db| intake.admit_site_streams(db))?;
        intake.check_the_rest();
        let revocations = intake.trust.revocations_for(sender.site, sender.device);
        let with_site_forms = ask.sealed_after.is_some_and(|known| known >= revocations);
        if !with_site_forms {
            intake.runs.iter_mut().flat_map(|(_, run)| run).for_each(|entry| entry.openings.sealed.clear());
        }
        let clock_error = ask.clock.error(now);
        let entries = intake.runs.iter().flat_map(|(_, run)| run);
        let allocated = crate::allocation::touched(&intake.trust, entries);
        let redacts = intake.runs.iter().flat_map(|(_, run)| run).any(is_redaction);
        let (receipt, added) = self.store.write(|db| {
            let (tips, added) = intake.store(db, digest, now)?;
            let receipt: Signed = Receipt { format: FORMAT, batch: digest, received: now, tips }.sign(&self.identity.key);
            let id = sender.device.to_string();
            if added > 0 {
                db.run(
                    "INSERT INTO batches (digest, device, listed, signature, received, receipt)
                     VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT DO NOTHING",
                    given![digest, &id, listed, batch.signature, now, to_json(&receipt)],
                )?;
            }
            db.run(
                "INSERT INTO contacts (study, site, device, last, clock_error) VALUES (?1, ?2, ?3, ?4, ?5)
                 ON CONFLICT (study, site, device) DO UPDATE SET last = ?4, clock_error = coalesce(?5, contacts.clock_error)",
                given![sender.study, sender.site, id, now, clock_error],
            )?;
            Ok((receipt, added))
        })?;
        if redacts {
            self.store.read(|db| db.scrub())?;
        }
        self.read_arrivals(scope, now);
        // If this fails the batch comes again, and so is noted then.
        allocated.iter().try_for_each(|(site, ids)| self.note_forms(&intake.trust, site, Some(ids), now))?;
        let Intake { trust, mut refused, .. } = intake;
        let pulled =
            ask.pull.map(|wanted| self.store.read(|db| pull::pull(db, &trust, (sender, now), &wanted, &mut refused)));
        let pulled = pulled.transpose()?;
        let (device_id, given) = (sender.device.to_string(), pulled.as_ref().map_or(0, |pulled| pulled.entries.len()));
        if added + given > 0 {
            tracing::info!(
                study = sender.study,
                site = sender.site,
                device = device_id,
                added,
                given,
                "a device synced"
            );
        }
        for Refusal { code, message, .. } in &refused {
            tracing::warn!(site = sender.site, device = device_id, ?code, cause = message, "a stream was refused");
        }
        let answer = Answer { format: FORMAT, receipt, with_site_forms, refused, clock_error, pulled };
        Ok(answer.sign_and_seal(&self.identity.key, &device.sealing))
    }
}

/// A device may bring its own admission with it.
fn identify(trust: &Trust, sender: Sender, sent: &[Placed]) -> Result<(Arc<Site>, Device)> {
    let Some(before) = trust.shared(sender.site) else {
        return refuse(RefusalCode::UnknownDevice, "its site has not joined this server");
    };
    let own = || sent.iter().map(|placed| &placed.entry).filter(|entry| entry.body().stream.class == SITE_CLASS);
    let supposed = own().next().map(|_| before.supposing(own()));
    let site = supposed.as_ref().unwrap_or(&before);
    match site.device(sender.device).cloned() {
        _ if site.is_revoked(sender.device) => {
            refuse(RefusalCode::Revoked, format!("device {} has been revoked by its site", sender.device))
        }
        Some(device) => Ok((before, device)),
        None => refuse(
            RefusalCode::UnknownDevice,
            format!(
                "its site has not admitted device {}, or has deactivated the account that restored it",
                sender.device
            ),
        ),
    }
}

fn is_redaction(entry: &Entry) -> bool {
    matches!(entry.body().action, Action::Redacted { .. })
}

impl Intake<'_> {
    /// Keys and roles come from these, so one that cannot be stored must vouch for nothing.
    fn admit_site_streams(&mut self, db: &mut dyn Db) -> Result<()> {
        let (own, rest): (Vec<Run>, Vec<Run>) =
            std::mem::take(&mut self.runs).into_iter().partition(|(it, _)| it.stream.class == SITE_CLASS);
        let mut passed: Vec<Run> = Vec::new();
        for (branch, run) in own {
            let is_own = branch.stream.is_well_formed()
                && branch.stream.study == self.sender.study
                && branch.stream.site == self.sender.site;
            let fit = if is_own { self.fit(db, &branch, &run)?.err() } else { Some(out_of_scope(&branch, &run)) };
            match fit {
                Some(refusal) => self.refused.push(refusal),
                None => passed.push((branch, run)),
            }
        }
        let untrusted = self.trust.admit_runs(&mut passed).into_iter();
        self.refused.extend(untrusted.map(|(at, fault)| about(at, RefusalCode::BadEntry, fault)));
        self.runs = passed.into_iter().chain(rest).collect();
        Ok(())
    }

    fn check_the_rest(&mut self) {
        for (branch, run) in std::mem::take(&mut self.runs) {
            match (branch.stream.class != SITE_CLASS).then(|| self.fault(&branch, &run)).flatten() {
                Some(refusal) => self.refused.push(refusal),
                None => self.runs.push((branch, run)),
            }
        }
    }

    /// A device may pass on what another of its site's wrote, if it may hold that.
    fn fault(&self, branch: &Branch, run: &[Entry]) -> Option<Refusal> {
        let (stream, Sender { study, site, device }) = (&branch.stream, self.sender);
        let writers = self.trust.writer_of(stream).filter(|writers| writers.code() == site && stream.study == study);
        let may_hold = stream.class == ACCESS_CLASS || self.trust.may_read(site, device, &Shelf::of(stream));
        if !may_hold || writers.is_none_or(|site| branch.adopter.is_some_and(|it| site.device(it).is_none())) {
            return Some(out_of_scope(branch, run));
        }
        let fault =
            |entry: &Entry| Some(about(branch.at(entry), RefusalCode::BadEntry, self.trust.check(entry).err()?));
        run.iter().find_map(fault)
    }

    /// Nothing new is taken from a revoked device, unless another has adopted it.
    fn fit(
        &self,
        db: &mut dyn Db,
        branch: &Branch,
        run: &[Entry],
    ) -> Result<std::result::Result<casebook_ledger::Chain, Refusal>> {
        let is_revoked = self.before.is_revoked(branch.keeper());
        Ok(streams::fit(db, branch, run)?.and_then(|start| match run.iter().find(|it| it.body().seq > start.seq) {
            Some(new) if is_revoked => Err(about(branch.at(new), RefusalCode::Revoked, "that device has been revoked")),
            _ => Ok(start),
        }))
    }

    /// Gives the last entry taken of each branch, and how many entries were new.
    fn store(
        &mut self,
        db: &mut dyn Db,
        digest: casebook_ledger::Hash,
        now: DateTime<Utc>,
    ) -> Result<(Vec<Tip>, usize)> {
        // One writer at a time for each site, in any process, and always in the same order.
        for site in self.runs.iter().map(|(branch, _)| &branch.stream.site).collect::<BTreeSet<_>>() {
            db.run("UPDATE sites SET site = site WHERE study = ?1 AND site = ?2", given![self.sender.study, site])?;
        }
        let (mut tips, mut added, mut redactions) = (Vec::new(), 0, Vec::new());
        for (branch, run) in std::mem::take(&mut self.runs) {
            match self.fit(db, &branch, &run)? {
                Ok(start) => {
                    let last = run.iter().max_by_key(|entry| entry.body().seq);
                    tips.extend(last.map(|last| branch.at(last)));
                    redactions.extend(run.iter().filter(|it| is_redaction(it)).map(|it| it.body().action.clone()));
                    let is_amended = run.iter().any(|it| matches!(it.body().action, Action::StudyActivated { .. }));
                    let new = streams::extend(db, (&branch, run), start, (digest, now))?;
                    if let Some(study) = self.trust.study_in_force(&branch.stream.site).filter(|_| new > 0) {
                        arrivals::note(db, &study, &branch, is_amended, (digest, now))?;
                    }
                    added += new;
                }
                Err(_) if branch.stream.class == SITE_CLASS => {
                    return refuse(RefusalCode::Unavailable, "the site's own entries changed meanwhile");
                }
                Err(refusal) => self.refused.push(refusal),
            }
        }
        redactions.iter().try_for_each(|action| streams::redact(db, action))?;
        Ok((tips, added))
    }
}

fn out_of_scope(branch: &Branch, run: &[Entry]) -> Refusal {
    match run.first().filter(|_| branch.stream.is_well_formed()) {
        Some(first) => about(branch.at(first), RefusalCode::OutOfScope, "it is outside what this device may write"),
        None => RefusalCode::Malformed.because("an entry names a stream that cannot exist"),
    }
}
