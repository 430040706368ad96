//! One-time join codes, and pinning the root key of the site that brings one. A site admits its own devices.

use casebook_ledger::batch::RefusalCode;
use casebook_ledger::crypto::SystemRandom;
use casebook_ledger::join::{InvitationRequest, JoinCode, JoinRequest, secret_hash};
use casebook_ledger::{CENTRE, Hash, is_code};
use casebook_study::Role;
use chrono::{DateTime, TimeDelta, Utc};

use crate::store::given;
use crate::{Result, Server, ServerError, refuse, statement};

pub struct Invitation<'a> {
    pub study: &'a str,
    pub site: &'a str,
    /// For a demo vault. A code admits training data or real data, never both.
    pub training: bool,
    pub valid_for: TimeDelta,
}

impl Server {
    /// Gives the join code, which is not kept.
    pub fn invite(&self, invitation: &Invitation, now: DateTime<Utc>) -> Result<String> {
        if let Some(wrong) = [invitation.study, invitation.site].into_iter().find(|text| !is_code(text)) {
            return Err(ServerError::Invalid(format!(
                "“{wrong}” cannot be a study's id or a site's code: use letters and digits."
            )));
        }
        let code = JoinCode::generate(&self.identity.key.public(), &SystemRandom);
        self.keep_invitation(secret_hash(&code.secret), invitation, now).map(|()| code.text())
    }

    /// A code that the centre made in its window.
    pub(crate) fn take_invitation(&self, request: &[u8], now: DateTime<Utc>) -> Result<()> {
        let request = statement(request, |request: &InvitationRequest| request.key)?;
        let InvitationRequest { study, device, account, key, site, .. } = &request;
        let trust = self.store.read(|db| self.trust(db, study, Some(CENTRE)))?;
        let may = trust.site(CENTRE).filter(|centre| !centre.is_revoked(*device)).is_some_and(|centre| {
            let held = centre.account(*account).filter(|it| it.active).map(|it| it.roles).unwrap_or_default();
            let mut roles = centre.roles_of_key(key, *account, *device).into_iter().flatten();
            roles.any(|role| matches!(role, Role::Administrator | Role::DataManager) && held.contains(&role))
        });
        if !may || !is_code(site) {
            return refuse(RefusalCode::OutOfScope, "only the centre's administrators and data managers invite sites");
        }
        let training = self.sites()?.iter().any(|it| it.study == *study && it.site == CENTRE && it.training);
        let valid_for = TimeDelta::days(request.days.into());
        self.keep_invitation(request.secret_hash, &Invitation { study, site, training, valid_for }, now)
    }

    fn keep_invitation(&self, secret: Hash, invitation: &Invitation, now: DateTime<Utc>) -> Result<()> {
        let Invitation { study, site, training, valid_for } = *invitation;
        let sql = "INSERT INTO invitations (secret_hash, study, site, training, expires) VALUES (?1, ?2, ?3, ?4, ?5)
                   ON CONFLICT DO NOTHING";
        self.store
            .write(|db| db.run(sql, given![secret, study, site.to_uppercase(), training, now + valid_for]))
            .map(drop)
    }

    /// The same device may repeat its request, in case the answer was lost.
    pub(crate) fn join(&self, request: &[u8], now: DateTime<Utc>) -> Result<()> {
        let request = statement(request, |request: &JoinRequest| request.key)?;
        let (secret, device) = (secret_hash(&request.secret), request.device.to_string());
        self.store.write(|db| {
            let sql = "UPDATE invitations SET expires = expires WHERE secret_hash = ?1
                       RETURNING study, site, training, expires, used_by";
            let Some(row) = db.row(sql, given![secret])? else {
                return refuse(RefusalCode::CodeInvalid, "this server did not make that join code");
            };
            let (study, site, training) = (row.text(0)?, row.text(1)?, row.number::<u8>(2)? == 1);
            if !row.is_null(4) && row.text(4)? != device {
                return refuse(RefusalCode::CodeUsed, "that join code has been used by another device");
            } else if row.is_null(4) && now > row.time(3)? {
                return refuse(RefusalCode::CodeInvalid, "that join code has expired");
            }
            if (study, site, training) != (&*request.study, &*request.site, request.training) {
                let kind = if training { "a demo of " } else { "" };
                let own = if request.training { "a demo" } else { "set up for another" };
                return refuse(
                    RefusalCode::WrongSite,
                    format!("that join code is for {kind}site {site} of {study}, and this vault is {own}"),
                );
            }
            let others = "SELECT site FROM sites WHERE study = ?1 AND training <> ?2";
            if db.row(others, given![study, training])?.is_some() {
                return refuse(RefusalCode::WrongSite, "one server cannot hold both real and training data of a study");
            }
            let pinned = db.run(
                "INSERT INTO sites (study, site, root, training) VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT (study, site) DO UPDATE SET root = sites.root WHERE sites.root = ?3",
                given![study, site, request.root, training],
            )?;
            if pinned == 0 {
                return refuse(
                    RefusalCode::WrongSite,
                    format!(
                        "site {site} has joined already, from a vault that was set up apart from this one. A second \
                         computer is paired with the first, under Administration"
                    ),
                );
            }
            db.run("UPDATE invitations SET used_by = ?2 WHERE secret_hash = ?1", given![secret, &device])?;
            tracing::info!(study, site, device, "a site joined");
            Ok(())
        })
    }
}
