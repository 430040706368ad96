//! A site's accounts, devices, keys and settings, folded from its `site` streams. An entry counts only if its key
//! chains to the root key.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::Role;

use crate::{AccountId, Action, Author, DeviceId, Entry, EntryFault, Hash, PartName, PublicKey, SITE_CLASS, crypto};

pub struct Site {
    root: PublicKey,
    /// The trusted entries, each after those that its trust rests on.
    entries: Vec<Entry>,
    superseded: BTreeSet<Hash>,
    keys: BTreeSet<(PublicKey, AccountId, DeviceId)>,
    roles_ever: BTreeSet<(AccountId, Role)>,
}

#[derive(Clone, Debug)]
pub struct Account {
    pub id: AccountId,
    pub user: String,
    pub name: String,
    pub roles: Vec<Role>,
    pub roles_ever: Vec<Role>,
    pub active: bool,
}

#[derive(Clone, Debug)]
pub struct Device {
    pub name: String,
    pub key: PublicKey,
    pub prefix: String,
}

impl Site {
    pub fn new(root: PublicKey) -> Self {
        Site {
            root,
            entries: Vec::new(),
            superseded: BTreeSet::new(),
            keys: BTreeSet::new(),
            roles_ever: BTreeSet::new(),
        }
    }

    /// Takes entries in any order. Gives back those that cannot be trusted, each with the cause.
    pub fn admit(&mut self, mut waiting: Vec<Entry>) -> Vec<(Entry, EntryFault)> {
        waiting.sort_by_key(|entry| (entry.body().seq, entry.hash()));
        loop {
            let before = waiting.len();
            let mut refused = Vec::new();
            for entry in waiting {
                match self.check(&entry) {
                    Ok(()) => self.take(entry),
                    Err(fault) => refused.push((entry, fault)),
                }
            }
            if refused.is_empty() || refused.len() == before {
                return refused;
            }
            waiting = refused.into_iter().map(|(entry, _)| entry).collect();
        }
    }

    /// Takes in an entry that has passed `check`, or that this device has just written.
    pub fn take(&mut self, entry: Entry) {
        match &entry.body().action {
            Action::KeyAdmitted { account, device, key } => {
                self.keys.insert((*key, *account, *device));
            }
            Action::RolesSet { account, roles } => self.roles_ever.extend(roles.iter().map(|role| (*account, *role))),
            _ => {}
        }
        self.superseded.extend(&entry.body().supersedes);
        self.entries.push(entry);
    }

    /// Checks all of an entry but its place in the chain.
    pub fn check(&self, entry: &Entry) -> Result<(), EntryFault> {
        let body = entry.body();
        if !crypto::verify(body.author.key(), &entry.hash(), &entry.signature) {
            return Err(EntryFault::WrongSignature);
        }
        let class = body.action.ledger_class();
        if !body.stream.is_well_formed() || class != body.stream.subject.is_none().then_some(&*body.stream.class) {
            return Err(EntryFault::WrongStream);
        }
        match body.author {
            Author::Root { key } if key != self.root => return Err(EntryFault::UnknownKey),
            Author::Root { .. } if class != Some(SITE_CLASS) => return Err(EntryFault::WrongRole),
            Author::Root { .. } => {}
            Author::Account { account, role, key } => {
                if !self.keys.contains(&(key, account, body.stream.writer)) {
                    return Err(EntryFault::UnknownKey);
                }
                let permitted = match body.action {
                    Action::SiteFounded { .. } => false,
                    Action::DictionaryLoaded { .. } => true,
                    _ => class != Some(SITE_CLASS) || role == Role::Administrator,
                };
                if !permitted || !self.roles_ever.contains(&(account, role)) {
                    return Err(EntryFault::WrongRole);
                }
            }
        }
        entry.openings.mismatch(&body.parts).map_or(Ok(()), |part| Err(EntryFault::ChangedPart(part)))
    }

    /// Whether the key is the root's or was ever an account's.
    pub fn trusts(&self, key: &PublicKey) -> bool {
        *key == self.root || self.keys.iter().any(|(admitted, ..)| admitted == key)
    }

    /// The entries with such an action that nothing has superseded.
    pub fn current(&self, such: impl Fn(&Action) -> bool) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| such(&entry.body().action) && !self.superseded.contains(&entry.hash()))
    }

    pub fn accounts(&self) -> Vec<Account> {
        let mut accounts = BTreeMap::new();
        for entry in self.current(|_| true) {
            if let Action::AccountCreated { account: id } = entry.body().action {
                let text = |part| entry.text(part).unwrap_or_default();
                let (user, name) = (text(PartName::User), text(PartName::Name));
                let roles_ever: Vec<Role> =
                    self.roles_ever.iter().filter(|(holder, _)| *holder == id).map(|(_, role)| *role).collect();
                accounts.insert(id, Account { id, user, name, roles: roles_ever.clone(), roles_ever, active: true });
            }
        }
        // Where two devices disagree, the account has only what both allow.
        for entry in self.current(|_| true) {
            match &entry.body().action {
                Action::RolesSet { account, roles } if let Some(account) = accounts.get_mut(account) => {
                    account.roles.retain(|role| roles.contains(role));
                }
                Action::AccountActiveSet { account, active } if let Some(account) = accounts.get_mut(account) => {
                    account.active &= active;
                }
                _ => {}
            }
        }
        let mut accounts: Vec<Account> = accounts.into_values().collect();
        accounts.sort_by(|one, other| one.user.cmp(&other.user));
        accounts
    }

    pub fn account(&self, id: AccountId) -> Option<Account> {
        self.accounts().into_iter().find(|account| account.id == id)
    }

    pub fn device(&self, id: DeviceId) -> Option<Device> {
        self.current(|_| true).find_map(|entry| match &entry.body().action {
            Action::DeviceAdmitted { device, key, prefix, .. } if *device == id => {
                Some(Device { name: entry.text(PartName::Name).unwrap_or_default(), key: *key, prefix: prefix.clone() })
            }
            _ => None,
        })
    }
}
