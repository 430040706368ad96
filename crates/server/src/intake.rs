//! Taking in a batch: every check, and then all of it stored in one transaction, or none.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;

use casebook_ledger::batch::{Batch, Receipt, Refusal, RefusalCode, Sender, Signed, Statement};
use casebook_ledger::{
    Bytes, Chain, Entry, FORMAT, FormatError, Hash, Head, PublicKey, SITE_CLASS, Site, Stream, crypto, read_versioned,
    to_json,
};
use chrono::{DateTime, Utc};
use rusqlite::{Connection, OptionalExtension, TransactionBehavior, params};

use crate::store::{entries, stored};
use crate::{Result, Scope, Server, refuse};

pub(crate) fn unreadable(what: &str, error: &FormatError) -> Refusal {
    let code = if matches!(error, FormatError::Newer(_)) { RefusalCode::NewerFormat } else { RefusalCode::Malformed };
    code.because(format!("{what} cannot be read, because {error}"))
}

/// A refusal that is about one entry's stream, without which the rest could be sent.
fn about(entry: &Entry, code: RefusalCode, cause: impl std::fmt::Display) -> Refusal {
    let body = entry.body();
    let message =
        format!("entry {} of the {} stream of device {}: {cause}", body.seq, body.stream.class, body.stream.writer);
    Refusal { stream: Some(Box::new(body.stream.clone())), ..code.because(message) }
}

struct Device {
    key: PublicKey,
    scope: Scope,
    root: PublicKey,
}

/// Where the server's copy of a stream ends.
struct Tip {
    id: i64,
    chain: Chain,
}

impl Server {
    /// Takes a sealed batch, and gives its receipt. A resend changes nothing.
    pub fn receive(&self, sealed: &[u8], now: DateTime<Utc>) -> Result<Signed> {
        let batch: Batch =
            read_versioned(&self.identity.unseal(sealed)?).map_err(|error| unreadable("the batch", &error))?;
        let sender = Sender { study: &batch.study, site: &batch.site, device: batch.device };
        let device = device(&self.db(), sender)?;
        let mut sent = Vec::new();
        for (index, entry) in batch.entries.into_iter().enumerate() {
            sent.push(entry.read().map_err(|error| unreadable(&format!("entry {} of the batch", index + 1), &error))?);
        }
        let digest = sender.digest(&sent);
        if !crypto::verify(&device.key, &digest, &batch.signature) {
            return refuse(
                RefusalCode::WrongSignature,
                "the batch is not signed by the key that this device joined with",
            );
        }
        for entry in &sent {
            let stream = &entry.body().stream;
            let is_own = (&*stream.study, &*stream.site, stream.writer) == (sender.study, sender.site, sender.device);
            if !stream.is_well_formed() {
                return refuse(RefusalCode::Malformed, "an entry names a stream that cannot exist");
            } else if !is_own || !device.scope.allows(stream) {
                return Err(about(entry, RefusalCode::OutOfScope, "it is outside what this device may write").into());
            }
        }
        // Outside the transaction, so that other devices do not wait for these signatures.
        let site = known_site(&self.db(), sender, device.root)?;
        check_trust(site, &device, sender, &sent)?;

        let mut db = self.db();
        let db = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let mut tips = BTreeMap::new();
        let mut added = 0;
        for entry in &sent {
            added += usize::from(append(&db, &mut tips, entry, digest)?);
        }
        let head = |(stream, tip): (Stream, Tip)| Some(Head { stream, seq: tip.chain.seq, hash: tip.chain.hash? });
        let heads = tips.into_iter().filter_map(head).collect();
        let receipt = Receipt { format: FORMAT, batch: digest, received: now, heads }.sign(&self.identity.key);
        let id = sender.device.to_string();
        if added > 0 {
            let hashes: Vec<u8> = sent.iter().flat_map(|entry| entry.hash().0).collect();
            db.execute(
                "INSERT INTO batches (digest, device, hashes, signature, received, receipt) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
                params![digest.0, id, hashes, batch.signature.0, now, to_json(&receipt)],
            )?;
        }
        db.execute("UPDATE devices SET last_contact = ?2 WHERE id = ?1", params![id, now])?;
        db.commit()?;
        tracing::info!(
            study = sender.study,
            site = sender.site,
            device = id,
            sent = sent.len(),
            added,
            "a batch was received"
        );
        Ok(receipt)
    }
}

fn device(db: &Connection, sender: Sender) -> Result<Device> {
    let sql = "SELECT key, scope, root FROM devices JOIN sites USING (study, site) WHERE id = ?1 AND study = ?2 AND site = ?3";
    let row = db.query_row(sql, params![sender.device.to_string(), sender.study, sender.site], |row| {
        <([u8; 32], String, [u8; 32])>::try_from(row)
    });
    let Some((key, scope, root)) = row.optional()? else {
        return refuse(
            RefusalCode::UnknownDevice,
            format!("device {} has not joined this server for that site", sender.device),
        );
    };
    Ok(Device { key: Bytes(key), scope: stored(&scope)?, root: Bytes(root) })
}

/// The site's keys and roles, from entries that were checked when they arrived.
fn known_site(db: &Connection, sender: Sender, root: PublicKey) -> Result<Site> {
    let sql = "SELECT body, signature, '{}' FROM entries JOIN streams ON streams.id = stream
               WHERE study = ?1 AND site = ?2 AND subject IS NULL AND class = ?3";
    let mut site = Site::new(root);
    entries(db, sql, [sender.study, sender.site, SITE_CLASS])?.into_iter().for_each(|entry| site.take(entry));
    Ok(site)
}

fn check_trust(mut site: Site, device: &Device, sender: Sender, sent: &[Entry]) -> Result<()> {
    let (own, others): (Vec<&Entry>, Vec<&Entry>) =
        sent.iter().partition(|entry| entry.body().stream.class == SITE_CLASS);
    if let Some((entry, fault)) = site.admit(own.into_iter().cloned().collect()).first() {
        return Err(about(entry, RefusalCode::BadEntry, fault).into());
    }
    if !sent.is_empty() && site.device(sender.device).is_none_or(|admitted| admitted.key != device.key) {
        return refuse(
            RefusalCode::UnknownDevice,
            format!("the site's own entries do not admit device {}", sender.device),
        );
    }
    for entry in others {
        site.check(entry).map_err(|fault| about(entry, RefusalCode::BadEntry, fault))?;
    }
    Ok(())
}

/// Stores an entry unless it is held already, and says whether it did.
fn append(db: &Connection, tips: &mut BTreeMap<Stream, Tip>, entry: &Entry, batch: Hash) -> Result<bool> {
    let body = entry.body();
    let tip = match tips.entry(body.stream.clone()) {
        Slot::Occupied(tip) => tip.into_mut(),
        Slot::Vacant(place) => place.insert(tip(db, &body.stream)?),
    };
    let fork = || about(entry, RefusalCode::Fork, "the server holds other content at that position").into();
    if (1..=tip.chain.seq).contains(&body.seq) {
        let mut select = db.prepare_cached("SELECT hash FROM entries WHERE stream = ?1 AND seq = ?2")?;
        let held: [u8; 32] = select.query_row(params![tip.id, body.seq], |row| row.get(0))?;
        return if held == entry.hash().0 { Ok(false) } else { Err(fork()) };
    }
    let held = tip.chain.seq;
    if body.seq > held + 1 {
        let gap = about(entry, RefusalCode::Gap, format!("the server holds only {held} of the entries before it"));
        return Err(Refusal { held: Some(held), ..gap }.into());
    }
    match tip.chain.follow(entry) {
        Err(_) if held > 0 && body.seq > 0 => return Err(fork()),
        Err(fault) => return Err(about(entry, RefusalCode::BadEntry, fault).into()),
        Ok(()) => {}
    }
    db.prepare_cached(
        "INSERT INTO entries (stream, seq, hash, batch, body, signature, central) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
    )?
    .execute(params![
        tip.id,
        body.seq,
        entry.hash().0,
        batch.0,
        entry.signed(),
        entry.signature.0,
        to_json(&entry.openings.central)
    ])?;
    Ok(true)
}

fn tip(db: &Connection, stream: &Stream) -> Result<Tip> {
    let sql = "SELECT streams.id, seq, hash FROM streams JOIN entries ON streams.id = stream WHERE path = ?1 ORDER BY seq DESC LIMIT 1";
    let known = db.prepare_cached(sql)?.query_row([stream.to_string()], |row| {
        Ok(Tip { id: row.get(0)?, chain: Chain { seq: row.get(1)?, hash: Some(Bytes(row.get(2)?)) } })
    });
    if let Some(tip) = known.optional()? {
        return Ok(tip);
    }
    let subject = stream.subject.map(|subject| subject.to_string());
    let id = db
        .prepare_cached("INSERT INTO streams (path, study, site, subject, class) VALUES (?1, ?2, ?3, ?4, ?5)")?
        .insert(params![stream.to_string(), stream.study, stream.site, subject, stream.class])?;
    Ok(Tip { id, chain: Chain::default() })
}
