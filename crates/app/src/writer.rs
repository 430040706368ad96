//! Turning an act on a subject into entries: both forms of each value, what it supersedes, and the released results
//! and deviations that follow from it, all in one commit.

use casebook_ledger::state::{self, Current};
use casebook_ledger::{
    ACCESS_CLASS, AccountId, Action, Blob, Bytes, CentralValue, Hash, Identifiers, Mark, NewEntry, Origin, Part,
    PartName, QueryMove, Stream, SubjectKey,
};
use casebook_study::dictionary::Dictionary;
use casebook_study::{
    Block, Case, Fact, Field, FieldKey, FindingKey, LockLevel, Presence, Privacy, QueryStep, RecordKey, Role, RowKey,
    Study, Time, Value,
};
use casebook_vault::{Transaction, Vault};

use crate::delegation::Undelegated;
use crate::gate::{Subject, field_at};
use crate::review::{Marking, locks, queries};
use crate::session::{Session, learn};
use crate::{ApiError, ErrorCode, Result, remarks};

pub(crate) const LACKS_FORMS: &str = "This computer does not hold this subject's names and dates, so it shows study days \
    and cannot make changes. Bring a hand-over file from the computer that enrolled them. If that cannot be had, a \
    coordinator can open the subject and choose Put right, Give the calendar back.";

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
    guard: &'a Guard,
    study: &'a Study,
    subject: &'a mut Subject,
    identifiers: &'a mut Identifiers,
}

/// What can keep a person from changing data that their role may write.
struct Guard {
    /// With no anchor, a time of care cannot be coded. The centre gives no care.
    may_lack_anchor: bool,
    undelegated: Undelegated,
}

impl Guard {
    fn hindrance(&self, Subject { reading, case }: &Subject, record: Option<&RecordKey>) -> Option<ApiError> {
        if let Some(level) = reading.marks.level(record) {
            return Some(locks::refusal(level, reading.marks.level(None).is_some()));
        }
        let lacks_forms = reading.anchor.is_none() && !self.may_lack_anchor;
        let duty = case.study().duty_for(record.map(|record| &*record.form));
        lacks_forms.then(|| ErrorCode::Forbidden.because(LACKS_FORMS)).or_else(|| self.undelegated.refusal(duty))
    }
}

impl Session {
    fn guard(&self) -> Guard {
        Guard { may_lack_anchor: self.has_no_calendar(), undelegated: Undelegated::of(self) }
    }

    /// Why this person cannot change a form, or with none a series, just now, though their role may.
    pub fn hindrance<'a>(&self, subject: &Subject, record: impl Into<Option<&'a RecordKey>>) -> Option<ApiError> {
        self.guard().hindrance(subject, record.into())
    }

    /// Stores marks, each in its class and with its parts, in the first of this person's roles that may make them all.
    pub fn mark(&mut self, number: &str, marks: Vec<Marking>) -> Result<()> {
        let study = self.study_for(number);
        let may = |role: &Role| {
            let has_text = |it: &Marking| it.parts.iter().any(|(part, _)| *part == PartName::Reason);
            marks.iter().all(|it| it.action.is_open_to(*role, &study, &it.class, has_text(it)))
        };
        let role = self.account.roles.iter().copied().find(may);
        let role = role.ok_or_else(|| ErrorCode::Forbidden.because("Your role cannot do that here."))?;
        self.commit(number, role, |writer| {
            marks.into_iter().try_for_each(|Marking { member, class, action, parts, replaces }| {
                let entry = if replaces {
                    writer.replacing(&class, action)?
                } else {
                    writer.entry_about(member, &class, action)
                };
                writer.append(NewEntry { parts, ..entry })
            })
        })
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
        self.commit(number, role, |writer| work(writer).and_then(|()| writer.follow_through()))
    }

    fn commit(&mut self, number: &str, role: Role, work: impl FnOnce(&mut Writer) -> Result<()>) -> Result<()> {
        let (account, guard) = (self.account.id, &self.guard());
        let mut signer = self.site.signer(&self.host, &self.key, Some((account, role)));
        let subject = self.subjects.get(&self.vault, number)?;
        let study = &subject.case.study().clone();
        (signer.version, signer.tells_time) =
            (Bytes(study.hash), signer.tells_time || subject.reading.anchor.is_none());
        // A central assessor's own zone need not be the subject's.
        signer.at =
            subject.case.dating().zone().map_or(signer.at, |zone| signer.at.with_timezone(&zone).fixed_offset());
        let (stream, identifiers) = (own_stream(&self.vault, ""), &mut self.identifiers);
        let written = self.vault.transact(&signer, |to| {
            work(&mut Writer { to, stream, account, role, guard, study, subject, identifiers })
        });
        if written.is_err() {
            self.subjects.forget(number);
        }
        written
    }

    /// Stores all that `work` writes about each of these subjects of this site's, or none of it.
    pub fn write_each<T>(
        &mut self,
        role: Role,
        subjects: Vec<(Subject, T)>,
        mut work: impl FnMut(&mut Writer, T) -> Result<()>,
    ) -> Result<()> {
        let (account, guard, study) = (self.account.id, self.guard(), &*self.site.study);
        let signer = self.site.signer(&self.host, &self.key, Some((account, role)));
        let (stream, identifiers) = (own_stream(&self.vault, ""), &mut self.identifiers);
        self.vault.transact(&signer, |to| {
            subjects.into_iter().try_for_each(|(mut subject, own)| {
                let (stream, guard, subject) = (stream.clone(), &guard, &mut subject);
                let mut writer = Writer { to, stream, account, role, guard, study, subject, identifiers };
                work(&mut writer, own).and_then(|()| writer.follow_through())
            })
        })?;
        self.subjects.list_again(&self.vault, &[])
    }

    /// Stores the released results that are out of date, if this device and person can. Says whether there were any.
    pub fn release(&mut self, key: &SubjectKey) -> Result<bool> {
        let subject =
            self.subjects.with_key(&self.vault, key)?.filter(|it| it.reading.is_whole && !it.case.is_struck_out());
        let stale = subject.and_then(|subject| {
            let (key, _) = subject
                .case
                .released()
                .into_iter()
                .find(|(key, _)| subject.reading.marks.level(Some(&key.record)).is_none())?;
            let class = field_at(subject.case.study(), &key)?.class.clone();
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

    /// Both forms of a value that is no field's, and that identifies no one.
    pub fn plain(&self, value: &Value) -> Part {
        Part::new(value, CentralValue::of(value, Privacy::Plain, self.subject.reading.placing(0), self.identifiers))
    }

    /// Does nothing to a form that is completed, or that lacks an answer or has a finding that stands in the way.
    pub fn complete_if_whole(&mut self, record: RecordKey, now: Time) -> Result<()> {
        self.follow_through()?;
        let state = self.case().form_state(&record, Dictionary::starter(), now);
        let is_whole = state.is_some_and(|state| state.blockers.is_empty() && state.completed.is_none());
        let Some(form) = self.study.form(&record.form).filter(|_| is_whole) else { return Ok(()) };
        let covers =
            form.classes().into_iter().flat_map(|class| self.subject.heads_among(self.to.tips(), class)).collect();
        self.append(self.entry(&form.class, Action::FormCompleted { record, covers }))
    }

    /// The cache never holds a block, so the case is given it here.
    pub fn add_block(&mut self, class: &str, block: Block, (index, count): (u32, u32)) -> Result<()> {
        let Block { series, import, unit, .. } = block.clone();
        let entry = (self.entry(class, Action::ReadingsAdded { series, import, index, unit, count }))
            .with(PartName::From, self.plain(&Value::Time { at: block.start }))
            .with(PartName::Document, Part::new(&(), CentralValue::Readings { packed: Blob(block.packed.to_vec()) }));
        self.append(entry).map(|()| self.subject.case.apply(Fact::Block(block)))
    }

    /// Stores the released results, the deviations and the queries that now follow, where the role may write them.
    fn follow_through(&mut self) -> Result<()> {
        let (study, role) = (self.study, self.role);
        let writable = |writer: &Self, key: &FieldKey| {
            let is_open = writer.subject.reading.marks.level(Some(&key.record)).is_none();
            field_at(study, key).filter(|it| is_open && study.lets_write(role, &it.class))
        };
        for (key, value) in self.case().released() {
            // A result can be unknown here only because what it needs is on another device.
            if let Some(field) =
                writable(self, &key).filter(|_| self.subject.reading.is_whole || value != Value::Unanswered)
            {
                self.set_value(field, key, &value, Origin::Released, None)?;
            }
        }
        for (FindingKey { key, check }, stands) in self.case().deviations_to_log() {
            if let Some(field) = writable(self, &key) {
                self.replace(&field.class, Action::DeviationLogged { key, check, stands }, None)?;
            }
        }
        for (class, mark) in queries::by_rule(self.subject, role) {
            self.append(self.entry(class.as_str(), Action::Marked { mark }))?;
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
        self.set_value_over((0, field), key, value, (origin, reason), |_| true)
    }

    /// For one of the subject's members. It supersedes only the entries that were `seen`, and any other value stays, in
    /// conflict with this one.
    pub fn set_value_over(
        &mut self,
        (member, field): (usize, &Field),
        key: FieldKey,
        value: &Value,
        (origin, reason): (Origin, Option<&str>),
        seen: impl Fn(&Hash) -> bool,
    ) -> Result<()> {
        if let (Privacy::Verbatim, Value::Text { text }) = (field.privacy, value)
            && origin != Origin::Redacted
        {
            remarks::fit_to_leave(text, self.identifiers, &|class| self.study.lets_read(self.role, class))?;
        }
        if *value != Value::Unanswered {
            self.begin_hour(&field.class, &key)?;
        }
        if let Privacy::Identifying(kind) = field.privacy {
            learn(value, kind, &field.class, self.identifiers);
        }
        self.to.discard_draft(self.account, self.subject.key().id, &key)?;
        let central = CentralValue::of(value, field.privacy, self.subject.reading.placing(member), self.identifiers);
        let standing = self.standing(&field.class, &state::field_slot(&key))?;
        if matches!(origin, Origin::Typed | Origin::Pasted | Origin::Imported { .. })
            && standing.iter().any(|current| current.assigned)
        {
            let why = format!("{}: randomisation gave this, so it cannot be changed.", field.label);
            return Err(ErrorCode::Invalid.because(why));
        }
        let entry = (self.entry_about(member, &field.class, Action::ValueSet { key, origin }))
            .superseding(standing.iter().map(|current| current.hash).filter(seen))
            .with(PartName::Value, Part::new(value, central))
            .with(PartName::Reason, reason.map(|reason| self.remark(reason, field.privacy)));
        self.append(entry)
    }

    pub fn remark(&self, text: &str, about: Privacy) -> Part {
        remarks::part(text, about, self.identifiers)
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

    pub fn hindrance(&self, record: Option<&RecordKey>) -> Option<ApiError> {
        self.guard.hindrance(self.subject, record)
    }

    pub fn undelegated(&self, record: Option<&RecordKey>) -> Option<ApiError> {
        self.guard.undelegated.refusal(self.study.duty_for(record.map(|record| &*record.form)))
    }

    /// What follows by itself from a person's act needs no duty of its own.
    pub fn refusal(&self, action: &Action) -> Option<ApiError> {
        let marks = &self.subject.reading.marks;
        match action {
            Action::DeviationLogged { .. } | Action::ValueSet { origin: Origin::Released, .. } => None,
            Action::SubjectStruck { .. } | Action::SubjectMerged { .. }
                if let Some((.., level)) = marks.locks().next() =>
            {
                Some(locks::refusal(level, marks.level(None).is_some()))
            }
            Action::Marked {
                mark: Mark::Locked { .. } | Mark::Unlocked { .. } | Mark::Decided { .. } | Mark::Reviewed { .. },
            } => None,
            Action::Marked { mark } => {
                let is_removal = matches!(mark, Mark::Attached { removed: true, .. });
                let level = marks.level(mark.record()).filter(|level| *level == LockLevel::Locked && !is_removal);
                level.map(|level| locks::refusal(level, marks.level(None).is_some())).or_else(|| match mark {
                    Mark::Attached { record, .. } => self.undelegated(None).and(self.undelegated(Some(record))),
                    Mark::Query(QueryMove { step: QueryStep::Answered, check: None, settles: None, place, .. }) => {
                        self.undelegated(Some(&place.record))
                    }
                    _ => None,
                })
            }
            _ if action.is_data() || matches!(action, Action::SubjectMerged { .. }) => self.hindrance(action.record()),
            _ => None,
        }
    }

    pub fn append(&mut self, entry: NewEntry) -> Result<()> {
        let (class, slot) = (entry.stream.class.clone(), state::slot(&entry.action).unwrap_or_default());
        let has_reason = entry.parts.iter().any(|(part, _)| *part == PartName::Reason);
        if !entry.action.is_open_to(self.role, self.study, &class, has_reason) {
            return Err(ErrorCode::Forbidden.because("At this subject's site, your role cannot change that."));
        }
        self.refusal(&entry.action).map_or(Ok(()), Err)?;
        self.subject.reading.supersede(&entry.supersedes);
        self.to.append(entry)?;
        let standing = self.standing(&class, &slot)?;
        state::fact(&standing).into_iter().for_each(|fact| self.subject.case.apply(fact));
        self.subject.reading.marks.note(&class, &slot, standing);
        for (class, mark) in self.subject.reading.seen_with(&slot, &self.stream.study) {
            if self.study.lets_read(self.role, &class) {
                self.append(self.replacing(&class, Action::Marked { mark })?)?;
            }
        }
        Ok(())
    }
}
