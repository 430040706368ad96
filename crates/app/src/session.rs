//! A person signed in to a vault. Dropping it closes the vault and wipes its keys.

use std::borrow::Cow;
use std::sync::Arc;

use casebook_ledger::crypto::SigningKey;
use casebook_ledger::{Account, Action, CentralValue, Entry, Identifiers, NewEntry, PartName, Signer};
use casebook_study::dictionary::Dictionary;
use casebook_study::{Identifier, Privacy, Role, Study, Time, Value};
use casebook_vault::{Vault, VaultError};
use chrono::{DateTime, TimeDelta, Utc};
use chrono_tz::Tz;

use crate::gate::Subjects;
use crate::work::Work;
use crate::writer::ledger_entry;
use crate::{App, Host, Result, sync, timers};

const DEFAULT_IDLE_MINUTES: u32 = 10;

pub(crate) struct Session {
    pub host: Arc<Host>,
    pub work: Arc<Work>,
    pub timers: Arc<timers::Kept>,
    pub vault_id: String,
    pub vault: Vault,
    pub site: SiteFacts,
    pub account: Account,
    pub key: SigningKey,
    pub subjects: Subjects,
    pub identifiers: Identifiers,
    pub dictionary: Cow<'static, Dictionary>,
    pub last_active: DateTime<Utc>,
    pub notices: Vec<String>,
    pub sync: sync::Standing,
}

/// What the site's own entries say, read once.
pub(crate) struct SiteFacts {
    pub name: String,
    pub zone: Tz,
    pub training: bool,
    pub study: Arc<Study>,
    pub version: casebook_ledger::Hash,
}

impl SiteFacts {
    pub fn of(vault: &Vault) -> Result<Self> {
        let lost = |what: &str| lacking(vault, what);
        let (name, zone, training) = (vault.site().current(|_| true))
            .find_map(|entry| match &entry.body().action {
                Action::SiteFounded { time_zone, training, .. } => {
                    Some((entry.text(PartName::Name)?, time_zone.parse().ok()?, *training))
                }
                _ => None,
            })
            .ok_or_else(|| lost("the site's first entry"))?;
        let Some(CentralValue::Study { source }) =
            document(vault, |action| matches!(action, Action::StudyActivated { .. }))
        else {
            return Err(lost("the study's definition").into());
        };
        let version = casebook_ledger::Bytes(source.hash());
        Ok(SiteFacts { name, zone, training, version, study: Arc::new(Study::compile(source)?) })
    }

    pub fn local(&self, time: DateTime<Utc>) -> Time {
        time.with_timezone(&self.zone).fixed_offset()
    }
}

/// The error for something that every vault has, when this one does not.
pub(crate) fn lacking(vault: &Vault, what: &str) -> VaultError {
    vault.intact().err().unwrap_or_else(|| VaultError::Damaged(format!("{what} is missing")))
}

fn document(vault: &Vault, such: impl Fn(&Action) -> bool) -> Option<CentralValue> {
    vault.site().current(such).last()?.central(PartName::Document)
}

impl Session {
    pub fn new(app: &App, vault_id: String, vault: Vault, account: Account, key: SigningKey) -> Result<Self> {
        let site = SiteFacts::of(&vault)?;
        let mut identifiers = Identifiers::default();
        vault.identifying_entries()?.iter().for_each(|entry| learn_from(entry, &site.study, &mut identifiers));
        let dictionary = match document(&vault, |action| matches!(action, Action::DictionaryLoaded { .. })) {
            Some(CentralValue::Dictionary { dictionary }) => Cow::Owned(dictionary),
            _ => Cow::Borrowed(Dictionary::starter()),
        };
        Ok(Session {
            host: app.host.clone(),
            work: app.work.clone(),
            timers: app.timers.clone(),
            subjects: Subjects::for_roles(&vault, &site, &account.roles)?,
            last_active: app.host.clock.now(),
            notices: Vec::new(),
            sync: sync::Standing::default(),
            vault_id,
            vault,
            site,
            account,
            key,
            identifiers,
            dictionary,
        })
    }

    /// In the site's zone, whatever the laptop's.
    pub fn now(&self) -> Time {
        self.site.local(self.host.clock.now())
    }

    pub fn idle_minutes(&self) -> u32 {
        let set = self.vault.site().current(|_| true).filter_map(|entry| match entry.body().action {
            Action::IdleLockSet { minutes } => Some(minutes),
            _ => None,
        });
        set.min().unwrap_or(DEFAULT_IDLE_MINUTES)
    }

    /// By the wall clock, which goes on while a laptop sleeps. Setting it back locks the app too.
    pub fn is_idle(&self) -> bool {
        let quiet = (self.host.clock.now() - self.last_active).abs();
        self.host.locks_when_idle
            && quiet >= TimeDelta::minutes(1)
            && quiet >= TimeDelta::minutes(self.idle_minutes().into())
    }

    /// An entry for this device's `site` or `access` stream.
    pub fn entry(&self, action: Action) -> NewEntry {
        ledger_entry(&self.vault, action)
    }

    /// An entry that takes the place of the site's current entries with such an action.
    pub fn replacing(&self, action: Action, such: impl Fn(&Action) -> bool) -> NewEntry {
        self.entry(action).superseding(self.vault.site().current(such).map(Entry::hash))
    }

    /// Stores entries that are about no subject.
    pub fn record(&mut self, role: Role, entries: impl IntoIterator<Item = NewEntry>) -> Result<()> {
        let signer = Signer {
            key: &self.key,
            account: Some((self.account.id, role)),
            version: self.site.version,
            at: self.now(),
            random: &*self.host.random,
        };
        Ok(self.vault.transact(&signer, |to| entries.into_iter().try_for_each(|entry| to.append(entry).map(drop)))?)
    }

    /// The role for an act that any of them allows.
    pub fn main_role(&self) -> Role {
        self.account.roles.iter().copied().min().unwrap_or(Role::Administrator)
    }
}

fn learn_from(entry: &Entry, study: &Study, identifiers: &mut Identifiers) {
    if let (Action::ValueSet { key, .. }, Some(value)) = (&entry.body().action, entry.site(PartName::Value)) {
        let kind = match study.form(&key.record.form).and_then(|form| form.field(&key.field)).map(|field| field.privacy)
        {
            Some(Privacy::Identifying(kind)) => kind,
            _ => Identifier::Name,
        };
        learn(&value, kind, &entry.body().stream.class, identifiers);
    }
}

/// Dates need no learning: every date in free text is masked.
pub(crate) fn learn(value: &Value, kind: Identifier, class: &str, identifiers: &mut Identifiers) {
    match value {
        Value::Text { text } => identifiers.learn(text, kind, class),
        Value::Number { amount, .. } => identifiers.learn(&amount.to_string(), Identifier::Number, class),
        _ => {}
    }
}
