//! Turning an act on a subject into entries: both forms of each value, what it supersedes, and the released results
//! and deviations that follow from it, all in one commit.

use casebook_ledger::state::{self, Current};
use casebook_ledger::{
    ACCESS_CLASS, AccountId, Action, Bytes, CentralValue, Hash, Identifiers, NewEntry, Origin, Part, PartName, Stream,
    SubjectKey,
};
use casebook_study::{Case, Field, FieldKey, FindingKey, Presence, Privacy, RecordKey, Role, RowKey, Study, Value};
use casebook_vault::{Transaction, Vault};

use crate::gate::Subject;
use crate::session::{Session, learn};
use crate::{ErrorCode, Result};

pub(crate) const LACKS_FORMS: &str = "This computer does not hold this subject's names and dates, so it shows study days \
    and cannot make changes. Bring a hand-over file from the computer that enrolled them.";

/// An entry for this device's `site` or `access` stream.
pub(crate) fn ledger_entry(vault: &Vault, action: Action) -> NewEntry {
    NewEntry::of(own_stream(vault, action.ledger_class().unwrap_or(ACCESS_CLASS)), action)
}

/// This device's stream of a class, about no subject.
pub(crate) fn own_stream(vault: &Vault, class: &str) -> Stream {
    let (label, writer) = (vault.folder.label(), vault.device());
    Stream { study: label.study.clone(), site: label.site.clone(), writer, subject: None, class: class.to_owned() }
}

pub(crate) struct Writer<'a, 'b> {
    to: &'a mut Transaction<'b>,
    stream: Stream,
    account: AccountId,
    role: Role,
    study: &'a Study,
    subject: &'a mut Subject,
    identifiers: &'a mut Identifiers,
}

impl Session {
    /// With no anchor, the time of an entry cannot be coded. The centre's need not be, since it gives no care.
    pub fn may_change(&self, subject: &Subject) -> bool {
        subject.reading.anchor.is_some() || self.is_centre()
    }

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
        self.subjects.get(&self.vault, number)?;
        if !self.may_change(self.subjects.opened(number)?) {
            return Err(ErrorCode::Forbidden.because(LACKS_FORMS));
        }
        let (account, is_centre) = (self.account.id, self.is_centre());
        let mut signer = self.site.signer(&self.host, &self.key, Some((account, role)));
        let subject = self.subjects.get(&self.vault, number)?;
        let study = &subject.case.study().clone();
        (signer.version, signer.tells_time) = (Bytes(study.hash), signer.tells_time || is_centre);
        let (stream, identifiers) = (own_stream(&self.vault, ""), &mut self.identifiers);
        let written = self.vault.transact(&signer, |to| {
            let mut writer = Writer { to, stream, account, role, study, subject, identifiers };
            work(&mut writer)?;
            writer.follow_through()
        });
        if written.is_err() {
            self.subjects.forget(number);
        }
        written
    }

    /// Stores the released results that are out of date, if this device and person can. Says whether there were any.
    pub fn release(&mut self, key: &SubjectKey) -> Result<bool> {
        let subject =
            self.subjects.with_key(&self.vault, key)?.filter(|it| it.reading.is_whole && !it.case.is_struck_out());
        let stale = subject.and_then(|subject| {
            let (key, _) = subject.case.released().pop()?;
            let class = subject.case.study().form(&key.record.form)?.field(&key.field)?.class.clone();
            Some((subject.reading.listed.number().to_owned(), class))
        });
        let Some((number, class)) = stale else { return Ok(false) };
        self.write(&number, self.subjects.role_writing(&[&class])?, |_| Ok(())).map(|()| true)
    }
}

impl Writer<'_, '_> {
    pub fn case(&self) -> &Case {
        &self.subject.case
    }

    /// Stores the released results and the deviations that now follow, where the role may write them.
    fn follow_through(&mut self) -> Result<()> {
        let (study, role) = (self.study, self.role);
        let writable = |key: &FieldKey| {
            study.form(&key.record.form)?.field(&key.field).filter(|it| study.lets_write(role, &it.class))
        };
        for (key, value) in self.case().released() {
            // A result can be unknown here only because what it needs is on another device.
            if let Some(field) = writable(&key).filter(|_| self.subject.reading.is_whole || value != Value::Unanswered)
            {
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
        self.set_value_over(field, key, value, (origin, reason), |_| true)
    }

    /// Supersedes only the entries that were `seen`. Any other value stays, in conflict with this one.
    pub fn set_value_over(
        &mut self,
        field: &Field,
        key: FieldKey,
        value: &Value,
        (origin, reason): (Origin, Option<&str>),
        seen: impl Fn(&Hash) -> bool,
    ) -> Result<()> {
        if *value != Value::Unanswered {
            self.begin_hour(&field.class, &key)?;
        }
        if let Privacy::Identifying(kind) = field.privacy {
            learn(value, kind, &field.class, self.identifiers);
        }
        self.to.discard_draft(self.account, self.subject.key().id, &key)?;
        let central =
            CentralValue::of(value, field.privacy, self.subject.reading.anchor.unwrap_or_default(), self.identifiers);
        let mut entry = (self.replacing(&field.class, Action::ValueSet { key, origin })?)
            .with(PartName::Value, Part::new(value, central))
            .with(PartName::Reason, reason.map(|reason| self.remark(reason, field.privacy)));
        entry.supersedes.retain(seen);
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
        self.entry_about(0, class, action)
    }

    /// One about a member of the subject, which after a merge has several.
    pub fn entry_about(&self, member: usize, class: &str, action: Action) -> NewEntry {
        let SubjectKey { site, id } = self.subject.reading.listed.members[member].key.clone();
        let stream = Stream { site, subject: Some(id), class: class.to_owned(), ..self.stream.clone() };
        NewEntry { anchor: self.subject.reading.anchor_of(member), ..NewEntry::of(stream, action) }
    }

    /// An entry that supersedes all that stands in its slot.
    pub fn replacing(&self, class: &str, action: Action) -> Result<NewEntry> {
        let standing = self.standing(class, &state::slot(&action).unwrap_or_default())?;
        Ok(self.entry(class, action).superseding(standing.iter().map(|current| current.hash)))
    }

    pub fn standing(&self, class: &str, slot: &str) -> Result<Vec<Current>> {
        self.subject.standing(slot, |member| self.to.slot(member, class, slot))
    }

    pub fn append(&mut self, entry: NewEntry) -> Result<()> {
        let (class, slot) = (entry.stream.class.clone(), state::slot(&entry.action).unwrap_or_default());
        if !self.study.lets_write(self.role, &class) {
            return Err(ErrorCode::Forbidden.because("At this subject's site, your role cannot change that."));
        }
        self.to.append(entry)?;
        if let Some(fact) = state::fact(&self.standing(&class, &slot)?) {
            self.subject.case.apply(fact);
        }
        Ok(())
    }
}
