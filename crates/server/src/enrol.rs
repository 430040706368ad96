//! One-time join codes, and admitting the devices that bring them.

use casebook_ledger::batch::{RefusalCode, Signed, Statement};
use casebook_ledger::crypto::SystemRandom;
use casebook_ledger::join::{JoinCode, JoinRequest, secret_hash};
use casebook_ledger::{Stream, is_code, to_json};
use chrono::{DateTime, TimeDelta, Utc};
use rusqlite::{OptionalExtension, TransactionBehavior, params};
use serde::{Deserialize, Serialize};

use crate::intake::unreadable;
use crate::{Result, Server, ServerError, refuse};

/// What a device may write, within its own study and site.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scope {
    /// The classes of subjects' data. All of them, when there is no list.
    pub classes: Option<Vec<String>>,
}

impl Scope {
    pub(crate) fn allows(&self, stream: &Stream) -> bool {
        stream.subject.is_none() || self.classes.as_ref().is_none_or(|classes| classes.contains(&stream.class))
    }
}

pub struct Invitation<'a> {
    pub study: &'a str,
    pub site: &'a str,
    /// For a demo vault. A code admits training data or real data, never both.
    pub training: bool,
    pub scope: Scope,
    pub valid_for: TimeDelta,
}

impl Server {
    /// Gives the join code, which is not kept.
    pub fn invite(&self, invitation: &Invitation, now: DateTime<Utc>) -> Result<String> {
        let Invitation { study, site, training, scope, valid_for } = invitation;
        if let Some(wrong) = [study, site].into_iter().find(|text| !is_code(text)) {
            return Err(ServerError::Invalid(format!(
                "“{wrong}” cannot be a study's id or a site's code: use letters and digits."
            )));
        }
        let code = JoinCode::generate(&self.identity.key.public(), &SystemRandom);
        self.db().execute(
            "INSERT INTO invitations (secret_hash, study, site, training, scope, expires) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![secret_hash(&code.secret).0, study, site.to_uppercase(), training, to_json(scope), now + *valid_for],
        )?;
        Ok(code.text())
    }

    /// Takes a sealed join request. The same device may repeat it, in case the answer was lost.
    pub fn join(&self, sealed: &[u8], now: DateTime<Utc>) -> Result<Signed> {
        let Ok(signed) = serde_json::from_slice::<Signed>(&self.identity.unseal(sealed)?) else {
            return refuse(RefusalCode::Malformed, "the request is not a signed join request");
        };
        let opened =
            signed.open(|request: &JoinRequest| request.key).map_err(|error| unreadable("the join request", &error))?;
        let Some(request) = opened else {
            return refuse(RefusalCode::WrongSignature, "the join request is not signed by the device's key");
        };
        let (secret, device) = (secret_hash(&request.secret).0, request.device.to_string());
        let mut db = self.db();
        let db = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let sql = "SELECT study, site, training, scope, expires, used_by FROM invitations WHERE secret_hash = ?1";
        type Row = (String, String, bool, String, DateTime<Utc>, Option<String>);
        let Some((study, site, training, scope, expires, used_by)) =
            db.query_row(sql, [secret], |row| Row::try_from(row)).optional()?
        else {
            return refuse(RefusalCode::CodeInvalid, "this server did not make that join code");
        };
        match &used_by {
            Some(other) if *other != device => {
                return refuse(RefusalCode::CodeUsed, "that join code has been used by another device");
            }
            None if now > expires => return refuse(RefusalCode::CodeInvalid, "that join code has expired"),
            _ => {}
        }
        if (&study, &site, training) != (&request.study, &request.site, request.training) {
            let kind = if training { "a demo of " } else { "" };
            let own = if request.training { "a demo" } else { "set up for another" };
            return refuse(
                RefusalCode::WrongSite,
                format!("that join code is for {kind}site {site} of {study}, and this vault is {own}"),
            );
        }
        let pinned = db.execute(
            "INSERT INTO sites (study, site, root, training) VALUES (?1, ?2, ?3, ?4)
             ON CONFLICT DO UPDATE SET root = root WHERE root = ?3",
            params![study, site, request.root.0, training],
        )?;
        if pinned == 0 {
            return refuse(
                RefusalCode::WrongSite,
                format!("site {site} has joined already, from a vault that was set up apart from this one"),
            );
        }
        let admitted = db.execute(
            "INSERT INTO devices (id, study, site, key, scope, joined, last_contact) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6)
             ON CONFLICT DO UPDATE SET scope = iif(?7, ?5, scope), last_contact = ?6 WHERE study = ?2 AND site = ?3 AND key = ?4",
            params![device, study, site, request.key.0, scope, now, used_by.is_none()],
        )?;
        if admitted == 0 {
            return refuse(RefusalCode::WrongSignature, "a device with this id has joined already, with another key");
        }
        db.execute("UPDATE invitations SET used_by = ?2 WHERE secret_hash = ?1", params![secret, device])?;
        db.commit()?;
        tracing::info!(study, site, device, "a device joined");
        Ok(self.identity().sign(&self.identity.key))
    }
}
