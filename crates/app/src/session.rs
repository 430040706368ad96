//! A person signed in to a vault. Dropping it closes the vault and wipes its keys.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use casebook_ledger::crypto::SigningKey;
use casebook_ledger::file::{Kind, Writer};
use casebook_ledger::{
    Account, AccountId, Action, Bytes, CENTRE, CentralValue, Entry, Identifiers, NewEntry, PartName, PublicKey,
    SITE_CLASS, Signer, Stream, SubjectKey,
};
use casebook_study::dictionary::Dictionary;
use casebook_study::{Identifier, Privacy, RepeatId, Role, Study, Time, Value};
use casebook_vault::{Vault, VaultError};
use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use chrono_tz::Tz;

use crate::error::{bounded, refused_input};
use crate::gate::{Subjects, field_at};
use crate::glance::Glances;
use crate::preferences::Preferences;
use crate::work::Work;
use crate::writer::ledger_entry;
use crate::{App, Host, Result, accounts, devices, sync, timers};

const DEFAULT_IDLE_MINUTES: u32 = 10;

pub(crate) struct Session {
    pub host: Arc<Host>,
    pub work: Arc<Work>,
    pub timers: Arc<timers::Kept>,
    pub vault_id: String,
    pub vault: Vault,
    pub site: SiteFacts,
    /// With only the roles that it can work in on this device.
    pub account: Account,
    pub key: SigningKey,
    pub subjects: Subjects,
    pub glances: Glances,
    pub identifiers: Identifiers,
    pub dictionary: Cow<'static, Dictionary>,
    pub last_active: DateTime<Utc>,
    pub notices: Vec<String>,
    pub sync: sync::Standing,
    pub pairing: Option<devices::Hosting>,
    /// Another device has deactivated the account, or left it no role here.
    pub has_ended: bool,
}

/// What the site's own entries say.
pub(crate) struct SiteFacts {
    pub name: String,
    pub zone: Tz,
    pub training: bool,
    pub study: Arc<Study>,
    /// Those that studies are shown in, the most wanted first.
    pub languages: Vec<String>,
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
        let study = vault.trust().study_in_force(vault.site().code()).ok_or_else(|| lost("the study's definition"))?;
        Ok(SiteFacts { name, zone, training, study, languages: Vec::new() })
    }

    pub fn in_language(self, languages: Vec<String>) -> Self {
        SiteFacts { study: self.study.in_language(&languages), languages, ..self }
    }

    /// For the root key or, with an account and a role, for that account's.
    pub fn signer<'a>(&self, host: &'a Host, key: &'a SigningKey, account: Option<(AccountId, Role)>) -> Signer<'a> {
        let at = self.local(host.clock.now());
        Signer {
            key,
            account,
            version: Bytes(self.study.hash),
            at,
            tells_time: self.study.true_audit_times,
            random: &*host.random,
        }
    }

    pub fn local(&self, time: DateTime<Utc>) -> Time {
        time.with_timezone(&self.zone).fixed_offset()
    }
}

/// The error for something that every vault has, when this one does not.
pub(crate) fn lacking(vault: &Vault, what: &str) -> VaultError {
    vault.intact().err().unwrap_or_else(|| VaultError::Damaged(format!("{what} is missing")))
}

fn dictionary(vault: &Vault) -> Cow<'static, Dictionary> {
    let loaded = vault.site().current(|action| matches!(action, Action::DictionaryLoaded { .. })).next_back();
    match loaded.and_then(|entry| entry.central(PartName::Document)) {
        Some(CentralValue::Dictionary { dictionary }) => Cow::Owned(dictionary),
        _ => Cow::Borrowed(Dictionary::starter()),
    }
}

pub(crate) fn identifiers(vault: &Vault, study: &Study) -> Result<Identifiers> {
    let mut identifiers = Identifiers::default();
    let referred = vault.referred();
    if vault.site().code() != CENTRE || referred.is_some() {
        // A name that was dropped with its referral is not one that this device lacks.
        let counts = |entry: &&Entry| {
            !entry.openings.site.is_empty() || referred.as_ref().is_none_or(|it| it.covers(&entry.body().stream))
        };
        vault.identifying_entries()?.iter().filter(counts).for_each(|it| learn_from(it, study, &mut identifiers));
    }
    Ok(identifiers)
}

/// The account with only the roles in which this key can work on this device.
pub(crate) fn account_here(vault: &Vault, id: AccountId, key: &PublicKey) -> Option<Account> {
    let (mut account, allowed) = (vault.site().account(id)?, vault.site().roles_of_key(key, id, vault.device())?);
    account.roles.retain(|role| allowed.contains(role));
    Some(account)
}

impl Session {
    pub fn new(app: &App, vault_id: String, vault: Vault, account: Account, key: SigningKey) -> Result<Self> {
        let site = SiteFacts::of(&vault)?.in_language(Preferences::of(&app.host).for_forms());
        Ok(Session {
            host: app.host.clone(),
            work: app.work.clone(),
            timers: app.timers.clone(),
            subjects: Subjects::for_roles(&vault, &site, &account.roles)?,
            glances: Glances::default(),
            identifiers: identifiers(&vault, &site.study)?,
            dictionary: dictionary(&vault),
            last_active: app.host.clock.now(),
            notices: Vec::new(),
            sync: sync::Standing::default(),
            pairing: None,
            has_ended: false,
            vault_id,
            vault,
            site,
            account,
            key,
        })
    }

    /// Reads again what the sites' own entries say.
    pub fn refresh(&mut self) -> Result<()> {
        self.site = SiteFacts::of(&self.vault)?.in_language(self.site.languages.clone());
        self.dictionary = dictionary(&self.vault);
        match account_here(&self.vault, self.account.id, &self.key.public())
            .filter(|it| it.active && !it.roles.is_empty())
        {
            Some(account) => self.account = account,
            None => self.has_ended = true,
        }
        self.forget_subjects()?;
        accounts::shut_out_the_inactive(&mut self.vault)
    }

    /// For when the roles, the study or the language in which they were read may have changed.
    pub fn forget_subjects(&mut self) -> Result<()> {
        self.glances = Glances::default();
        self.subjects = Subjects::for_roles(&self.vault, &self.site, &self.account.roles)?;
        Ok(())
    }

    /// The number of each subject that this person may see, those merged into them included.
    pub fn numbers(&mut self) -> Result<BTreeMap<SubjectKey, String>> {
        let members = self.glances()?.even_if_struck().flat_map(|(listed, _)| &listed.members);
        Ok(members.map(|member| (member.key.clone(), member.number.clone())).collect())
    }

    /// Drops whatever is held in memory that new entries in these streams make stale.
    pub fn notice_arrivals<'a>(&mut self, streams: impl Iterator<Item = &'a Stream> + Clone) -> Result<()> {
        if streams.clone().any(|stream| stream.class == SITE_CLASS) {
            self.refresh()?;
        }
        let touched: Vec<_> = streams.filter_map(Stream::subject_key).collect();
        if !touched.is_empty() {
            self.subjects.list_again(&self.vault, &touched)?;
            self.identifiers = identifiers(&self.vault, &self.site.study)?;
        }
        Ok(())
    }

    pub fn is_centre(&self) -> bool {
        self.vault.site().code() == CENTRE
    }

    /// The centre's staff know subjects by study day. Its assessors hold true dates, and must code them as a site does.
    pub fn has_no_calendar(&self) -> bool {
        self.is_centre() && !self.vault.is_central_assessors()
    }

    /// The version in force at the subject's site. For a subject that this person may not see, it is this site's.
    pub fn study_for(&mut self, subject: &str) -> Arc<Study> {
        self.subjects.get(&self.vault, subject).map_or(&self.site.study, |subject| subject.case.study()).clone()
    }

    /// For a row or a repeat in this class.
    pub fn new_id(&self, class: &str) -> RepeatId {
        RepeatId(self.host.random.about(&class).uuid())
    }

    /// A file named after the study, the site, what it is and the time.
    pub fn new_file(&self, folder: &str, what: &str, kind: Kind) -> Result<Writer> {
        let folder = bounded(folder, "The folder", 4096)?.as_ref();
        crate::leftovers::expect_in(&self.vault, folder);
        Ok(Writer::create(folder, &self.file_stem(what), kind)?)
    }

    pub fn file_stem(&self, what: &str) -> String {
        let label = self.vault.folder.label();
        format!("{}-{}-{what}-{}", label.study, label.site, self.now().format("%Y%m%d-%H%M"))
    }

    /// In the site's zone, whatever the laptop's.
    pub fn now(&self) -> Time {
        self.site.local(self.host.clock.now())
    }

    /// A date that was typed as an argument. An error calls it `label`.
    pub fn read_day(&self, label: &str, typed: &str) -> Result<NaiveDate> {
        casebook_study::read_day(label, typed, self.site.zone, self.now()).map_err(|error| refused_input(error, None))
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
        let append = |to: &mut casebook_vault::Transaction| entries.into_iter().try_for_each(|entry| to.append(entry));
        self.signing(role, |vault, signer| Ok(vault.transact(signer, append)?))
    }

    pub fn signing<T>(&mut self, role: Role, work: impl FnOnce(&mut Vault, &Signer) -> Result<T>) -> Result<T> {
        let mut signer = self.site.signer(&self.host, &self.key, Some((self.account.id, role)));
        signer.tells_time |= self.has_no_calendar();
        work(&mut self.vault, &signer)
    }

    /// The role for an act that any of them allows.
    pub fn main_role(&self) -> Role {
        self.account.roles.iter().copied().min().unwrap_or(Role::Administrator)
    }
}

fn learn_from(entry: &Entry, study: &Study, identifiers: &mut Identifiers) {
    if let Action::ValueSet { key, .. } = &entry.body().action {
        let kind = match field_at(study, key).map(|field| field.privacy) {
            Some(Privacy::Identifying(kind)) => kind,
            _ => Identifier::Name,
        };
        match (entry.site(PartName::Value), &entry.body().stream.class) {
            (Some(value), class) => learn(&value, kind, class, identifiers),
            (None, class) if kind == Identifier::Name => identifiers.lacks_a_name(class),
            (None, _) => {}
        }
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
