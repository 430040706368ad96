//! The centre's view of the sites, and the join codes that it gives them.

use casebook_ledger::file::Kind;
use casebook_ledger::join::{INVITATION_ROUTE, InvitationRequest, JoinCode, secret_hash};
use casebook_ledger::{Action, CENTRE, FORMAT, PartName, PublicKey, Site, Statement, to_json};
use casebook_study::{Role, format_day};
use chrono::TimeDelta;

use crate::api::*;
use crate::session::Session;
use crate::sync::join::InvitationFile;
use crate::sync::{self, as_caller};
use crate::{App, ErrorCode, Result, devices, setup};

const DAYS_A_CODE_LASTS: u16 = 14;

pub fn sites(session: &mut Session, _: NoArguments) -> Result<SiteList> {
    let trust = session.vault.trust();
    let info = |site: &Site| {
        let study = trust.study_in_force(site.code());
        Ok(SiteInfo {
            code: site.code().to_owned(),
            name: site.founding().and_then(|entry| entry.text(PartName::Name)).unwrap_or_default(),
            is_behind: study.as_ref().is_some_and(|study| study.hash != session.site.study.hash),
            version: study.map(|study| study.version.clone()).unwrap_or_default(),
            subjects: session.subjects.count_at(site.code()),
            devices: devices::of_site(session, site)?,
        })
    };
    let mut invited = std::collections::BTreeMap::new();
    for entry in session.vault.site().ever(|_| true) {
        if let (Action::SiteInvited { site, days }, Some(made)) = (&entry.body().action, entry.instant()) {
            let expires = made + TimeDelta::days((*days).into());
            invited
                .entry(site)
                .and_modify(|latest: &mut chrono::DateTime<_>| *latest = expires.max(*latest))
                .or_insert(expires);
        }
    }
    let waiting = invited.into_iter().filter(|(site, _)| trust.site(site).is_none()).map(|(site, expires)| Invited {
        site: site.clone(),
        until: format_day(session.site.local(expires).date_naive()),
        expired: expires < session.host.clock.now(),
    });
    Ok(SiteList {
        sites: trust.sites().filter(|site| site.code() != CENTRE).map(info).collect::<Result<_>>()?,
        invited: waiting.collect(),
    })
}

/// The role in which this person manages the centre, or approves for a site.
pub fn managing_role(session: &Session) -> Role {
    let roles = [Role::Administrator, Role::DataManager, Role::Investigator];
    roles.into_iter().find(|role| session.account.roles.contains(role)).unwrap_or(Role::Administrator)
}

/// The server must know this person's key, so it syncs first.
pub fn invite(app: &App, caller: PublicKey, InviteSite { site, folder }: InviteSite) -> Result<Invitation> {
    let (site, days, mut courier) = (setup::site_code(&site)?, DAYS_A_CODE_LASTS, app.courier());
    if site == CENTRE {
        return Err(ErrorCode::Invalid
            .because("That code is the centre's own. Pair another of its computers under Administration."));
    }
    let link = courier.link(app, caller)?;
    sync::attempt(app, &mut courier, caller)?;
    let code = JoinCode::generate(&link.server.key, &*app.host.random);
    let request = as_caller(app, caller, |session| {
        let (study, device, account) = (session.site.study.id.clone(), session.vault.device(), session.account.id);
        let (site, secret_hash) = (site.clone(), secret_hash(&code.secret));
        Ok(InvitationRequest { format: FORMAT, study, device, account, key: caller, site, secret_hash, days }
            .sign(&session.key))
    })?;
    let server = serde_json::from_slice(&link.post(&app.host, INVITATION_ROUTE, &request)?);
    let server = server.map_err(|_| link.connection.unreachable("it is not a Casebook server"))?;
    as_caller(app, caller, |session| {
        session.record(managing_role(session), [session.entry(Action::SiteInvited { site: site.clone(), days })])?;
        let file = folder.map(|folder| {
            let mut out = session.new_file(&folder, &format!("invites-{site}"), Kind::Invitation)?;
            out.add(
                to_json(&InvitationFile { study: session.site.study.id.clone(), site, code: code.text(), server })
                    .as_bytes(),
            )?;
            Result::Ok(FileMade::at(out.finish()?).path)
        });
        Ok(Invitation {
            address: link.connection.address,
            code: code.text(),
            days: days.into(),
            file: file.transpose()?,
        })
    })
}
