//! The person who is looking, with what it takes to tell them who did something, where and when.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use casebook_ledger::state::{By, Current};
use casebook_ledger::{AccountId, Author, DeviceId, Entry, Trust};
use casebook_study::{Dating, Role, Time};
use chrono_tz::Tz;

use crate::api::Stamp;
use crate::gate::Subject;
use crate::session::Session;

/// It holds nothing of the session, so that it can go along while that reads subjects.
pub(crate) struct Onlooker {
    pub account: AccountId,
    pub roles: Vec<Role>,
    pub now: Time,
    pub zone: Tz,
    pub is_at_site: bool,
    trust: Trust,
    names: OnceCell<BTreeMap<AccountId, String>>,
}

impl Session {
    pub fn onlooker(&self) -> Onlooker {
        let (account, roles, trust) = (self.account.id, self.account.roles.clone(), self.vault.trust().clone());
        Onlooker {
            account,
            roles,
            trust,
            now: self.now(),
            zone: self.site.zone,
            is_at_site: !self.is_centre(),
            names: OnceCell::new(),
        }
    }
}

/// An audit time is told to the second and with its offset, where it is told by the calendar.
pub(crate) fn audit_time(dating: Dating, at: Time) -> String {
    dating.zone().map_or_else(
        || dating.time(at),
        |zone| at.with_timezone(&zone).format("%d %b %Y %H:%M:%S (UTC%:z)").to_string(),
    )
}

impl Onlooker {
    pub fn name(&self, account: AccountId) -> String {
        let all = || self.trust.sites().flat_map(|site| site.accounts()).map(|it| (it.id, it.name)).collect();
        self.names.get_or_init(all).get(&account).cloned().unwrap_or_default()
    }

    pub fn device(&self, device: DeviceId) -> String {
        self.trust.sites().find_map(|site| site.device(device)).map(|device| device.name.clone()).unwrap_or_default()
    }

    pub fn stamp_by(&self, subject: &Subject, By { account, role, device, .. }: By, at: Option<Time>) -> Stamp {
        let when = at.map(|at| audit_time(subject.case.dating(), at)).unwrap_or_default();
        Stamp { who: self.name(account), role: role.label().to_owned(), device: self.device(device), when }
    }

    pub fn stamp(&self, subject: &Subject, current: &Current) -> Stamp {
        self.stamp_by(subject, current.by, current.at)
    }

    /// With its true time, if that is held.
    pub fn stamp_entry(&self, entry: &Entry) -> Stamp {
        let (who, role) = match entry.body().author {
            Author::Account { account, role, .. } => (self.name(account), role.label()),
            Author::Root { .. } => (String::new(), "Recovery key"),
        };
        let when = entry.instant().map(|at| audit_time(self.zone.into(), at.fixed_offset())).unwrap_or_default();
        Stamp { who, role: role.to_owned(), device: self.device(entry.body().stream.writer), when }
    }
}
