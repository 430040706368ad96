//! Helping a device that no site has admitted yet: the box through which it pairs, and a site's own entries for
//! whoever holds its recovery key.

use casebook_ledger::batch::RefusalCode;
use casebook_ledger::join::{PairingBox, PairingCall, PairingHost, RecoveryRequest};
use casebook_ledger::sharing::{Handed, Parcel};
use casebook_ledger::{FORMAT, Statement, read_versioned, to_json};
use chrono::{DateTime, TimeDelta, Utc};

use crate::store::given;
use crate::{Result, Server, opened, refuse, statement, streams, unreadable};

const BOX_LASTS: TimeDelta = TimeDelta::hours(1);
const LARGEST_REQUEST: usize = 16 * 1024;

impl Server {
    /// The first request and the first welcome stay.
    pub(crate) fn pair(&self, request: &[u8], now: DateTime<Utc>) -> Result<Vec<u8>> {
        let call: PairingCall = read_versioned(request).map_err(|error| unreadable("the request", &error))?;
        if let Some(host) = &call.host {
            let host = opened(host, |host: &PairingHost| host.key)?;
            let trust = self.store.read(|db| self.trust(db, &host.study, Some(&host.site)))?;
            let site = trust.site(&host.site).filter(|site| !site.is_revoked(host.device));
            let is_known = site.and_then(|site| site.device(host.device)).is_some_and(|it| it.key == host.key);
            if !is_known || host.secret_hash != call.secret_hash {
                return refuse(RefusalCode::UnknownDevice, "only a device that its site has admitted can pair another");
            }
        }
        let request = call.leave.request.as_ref().map(to_json).filter(|json| json.len() <= LARGEST_REQUEST);
        let welcome = call.host.as_ref().and(call.leave.welcome.as_ref()).map(to_json);
        self.store.write(|db| {
            db.run("DELETE FROM pairings WHERE expires < ?1", given![now])?;
            if call.host.is_some() {
                let sql = "INSERT INTO pairings (secret_hash, expires) VALUES (?1, ?2) ON CONFLICT DO NOTHING";
                db.run(sql, given![call.secret_hash, now + BOX_LASTS])?;
            }
            let sql = "UPDATE pairings SET request = coalesce(request, ?2), welcome = coalesce(welcome, ?3)
                       WHERE secret_hash = ?1 RETURNING request, welcome";
            match db.row(sql, given![call.secret_hash, request, welcome])? {
                Some(row) => Ok(to_json(&PairingBox { request: row.json(0)?, welcome: row.json(1)? }).into_bytes()),
                None => refuse(RefusalCode::CodeInvalid, "that pairing code is unknown, or over an hour old"),
            }
        })
    }

    pub(crate) fn recover(&self, request: &[u8]) -> Result<Vec<u8>> {
        let request = statement(request, |request: &RecoveryRequest| request.root)?;
        let entries = self.store.read(|db| {
            let Some(row) = db.row("SELECT study, site FROM sites WHERE root = ?1", given![request.root])? else {
                return refuse(RefusalCode::UnknownDevice, "no site with that recovery key has joined this server");
            };
            tracing::warn!(study = row.text(0)?, site = row.text(1)?, "a site's recovery key was used");
            streams::of_the_site(db, row.text(0)?, row.text(1)?)
        })?;
        let (key, entries) = (&self.identity.key, entries.into_iter().map(Handed::of).collect());
        Ok(Parcel { format: FORMAT, from: None, key: key.public(), entries }.sign_and_seal(key, &request.sealing))
    }
}
