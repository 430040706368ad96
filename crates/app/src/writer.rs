//! Turning an act on a subject into entries: both forms of each value, what it supersedes, and the released results
//! and deviations that follow from it, all in one commit.

use casebook_ledger::state::{self, Current};
use casebook_ledger::{
    ACCESS_CLASS, AccountId, Action, CentralValue, Identifiers, NewEntry, Origin, Part, PartName, Signer, Stream,
};
use casebook_study::{Case, Field, FieldKey, FindingKey, Presence, Privacy, RecordKey, Role, RowKey, Study, Value};
use casebook_vault::{Transaction, Vault};

use crate::gate::Subject;
use crate::session::{Session, learn};
use crate::{ErrorCode, Result};

/// An entry for this device's `site` or `access` stream.
pub(crate) fn ledger_entry(vault: &Vault, action: Action) -> NewEntry {
    let stream = own_stream(vault, action.ledger_class().unwrap_or(ACCESS_CLASS));
    NewEntry { stream, anchor: None, action, supersedes: Vec::new(), parts: Vec::new() }
}

/// This device's stream of a class, about no subject.
pub(crate) fn own_stream(vault: &Vault, class: &str) -> Stream {
    let (label, writer) = (vault.folder.label(), vault.folder.device());
    Stream { study: label.study.clone(), site: label.site.clone(), writer, subject: None, class: class.to_owned() }
}

pub(crate) struct Writer<'a, 'b> {
    to: &'a mut Transaction<'b>,
    stream: Stream,
    account: AccountId,
    study: &'a Study,
    subject: &'a mut Subject,
    identifiers: &'a mut Identifiers,
}

impl Session {
    /// Stores all that `work` writes about a subject, or none of it.
    pub fn write(&mut self, number: &str, role: Role, work: impl FnOnce(&mut Writer) -> Result<()>) -> Result<()> {
        if self.subjects.get(&self.vault, number)?.case.is_struck_out() {
            return Err(ErrorCode::Invalid.because(format!("{number} has been struck out. Restore the subject first.")));
        }
        self.write_even_if_struck(number, role, work)
    }

    pub fn write_even_if_struck(
        &mut self,
        number: &str,
        role: Role,
        work: impl FnOnce(&mut Writer) -> Result<()>,
    ) -> Result<()> {
        let (account, study) = (self.account.id, &self.site.study);
        let signer = Signer {
            key: &self.key,
            account: Some((account, role)),
            version: self.site.version,
            at: self.now(),
            random: &*self.host.random,
        };
        let subject = self.subjects.get(&self.vault, number)?;
        let stream = Stream { subject: Some(subject.id), ..own_stream(&self.vault, "") };
        let identifiers = &mut self.identifiers;
        let written = self.vault.transact(&signer, |to| {
            let mut writer = Writer { to, stream, account, study, subject, identifiers };
            work(&mut writer)?;
            writer.follow_through(role)
        });
        if written.is_err() {
            self.subjects.forget(number);
        }
        written
    }
}

impl Writer<'_, '_> {
    pub fn case(&self) -> &Case {
        &self.subject.case
    }

    /// Stores the released results and the deviations that now follow, where the role may write them.
    fn follow_through(&mut self, role: Role) -> Result<()> {
        let (study, viewer) = (self.study, self.study.viewer(&[role]));
        let writable =
            |key: &FieldKey| study.form(&key.record.form)?.field(&key.field).filter(|it| viewer.writes(&it.class));
        for (key, value) in self.case().released() {
            if let Some(field) = writable(&key) {
                self.set_value(field, key, &value, Origin::Released, None)?;
            }
        }
        for (FindingKey { key, check }, stands) in self.case().deviations_to_log() {
            if let Some(field) = writable(&key) {
                self.replace(&field.class, Action::DeviationLogged { key, check, stands }, None)?;
            }
        }
        Ok(())
    }

    pub fn set_presence(
        &mut self,
        class: &str,
        (record, row): (&RecordKey, Option<&RowKey>),
        Presence { position, struck }: Presence,
        reason: Option<&str>,
    ) -> Result<()> {
        self.replace(class, Action::PresenceSet { record: record.clone(), row: row.cloned(), position, struck }, reason)
    }

    /// Appends an entry that supersedes all that stands in its slot.
    pub fn replace(&mut self, class: &str, action: Action, reason: Option<&str>) -> Result<()> {
        let reason = reason.map(|reason| self.remark(reason, Privacy::Plain));
        self.append(self.replacing(class, action)?.with(PartName::Reason, reason))
    }

    /// The first value of an hour in a grid brings its row and its time with it.
    fn begin_hour(&mut self, class: &str, key: &FieldKey) -> Result<()> {
        let Some((presence, time_key, time)) = self.case().hour_to_begin(key).filter(|(_, time, _)| time != key) else {
            return Ok(());
        };
        if let Some(presence) = presence {
            self.set_presence(class, (&key.record, key.row.as_ref()), presence, None)?;
        }
        match self.study.form(&key.record.form).and_then(|form| form.field(&time_key.field)) {
            Some(field) => self.set_value(field, time_key, &time, Origin::Filled, None),
            None => Ok(()),
        }
    }

    pub fn set_value(
        &mut self,
        field: &Field,
        key: FieldKey,
        value: &Value,
        origin: Origin,
        reason: Option<&str>,
    ) -> Result<()> {
        if *value != Value::Unanswered {
            self.begin_hour(&field.class, &key)?;
        }
        if let Privacy::Identifying(kind) = field.privacy {
            learn(value, kind, &field.class, self.identifiers);
        }
        self.to.discard_draft(self.account, self.subject.id, &key)?;
        let central = CentralValue::of(value, field.privacy, self.subject.anchor, self.identifiers);
        let entry = (self.replacing(&field.class, Action::ValueSet { key, origin })?)
            .with(PartName::Value, Part::new(value, central))
            .with(PartName::Reason, reason.map(|reason| self.remark(reason, field.privacy)));
        self.append(entry)
    }

    /// A reason or comment. One about an identifying field may well quote it, so it stays at the site whole.
    pub fn remark(&self, text: &str, about: Privacy) -> Part {
        match about {
            Privacy::Identifying(_) => Part::new(&Value::Text { text: text.to_owned() }, CentralValue::AtSite {}),
            _ => Part::free_text(text, self.identifiers),
        }
    }

    /// An entry that supersedes nothing.
    pub fn entry(&self, class: &str, action: Action) -> NewEntry {
        let stream = Stream { class: class.to_owned(), ..self.stream.clone() };
        NewEntry { stream, anchor: Some(self.subject.anchor), action, supersedes: Vec::new(), parts: Vec::new() }
    }

    /// An entry that supersedes all that stands in its slot.
    pub fn replacing(&self, class: &str, action: Action) -> Result<NewEntry> {
        let standing = self.standing(class, &state::slot(&action).unwrap_or_default())?;
        Ok(self.entry(class, action).superseding(standing.iter().map(|current| current.hash)))
    }

    pub fn standing(&self, class: &str, slot: &str) -> Result<Vec<Current>> {
        Ok(self.to.slot(self.subject.id, class, slot)?)
    }

    pub fn append(&mut self, entry: NewEntry) -> Result<()> {
        if let Some(fact) = state::fact(&self.to.append(entry)?) {
            self.subject.case.apply(fact);
        }
        Ok(())
    }
}
