//! The site's subjects, as one person sees them.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::sync::Arc;

use casebook_ledger::reading::{Holder, Listed, Reader, Reading};
use casebook_ledger::state::{self, Current};
use casebook_ledger::{ACCESS_CLASS, Action, Entry, SITE_CLASS, Stream, SubjectId, SubjectKey, Tip};
use casebook_study::{Case, Field, FieldKey, Role, Study, Time, Viewer};
use casebook_vault::Vault;
use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::session::SiteFacts;
use crate::{ApiError, ErrorCode, Result};

pub(crate) struct Subjects {
    study: Arc<Study>,
    languages: Vec<String>,
    zone: Tz,
    roles: Vec<Role>,
    viewer: Viewer,
    listed: BTreeMap<String, Listed>,
    /// How many times they have been listed.
    listings: u64,
    /// The number of each subject that was merged into another, with the survivor's.
    aliases: BTreeMap<String, String>,
    open: BTreeMap<String, Subject>,
}

pub(crate) struct Subject {
    pub reading: Reading,
    pub case: Case,
}

impl Subject {
    pub fn key(&self) -> &SubjectKey {
        self.reading.listed.key()
    }

    pub fn number(&self) -> &str {
        self.reading.listed.number()
    }

    /// The present, on this subject's calendar.
    pub fn now(&self, now: Time) -> Time {
        self.case.dating().own(now)
    }

    /// The heads of its streams in one class.
    pub fn heads(&self, vault: &Vault, class: &str) -> Vec<casebook_ledger::Head> {
        self.heads_among(vault.tips(), class)
    }

    pub fn heads_among<'a>(&self, tips: impl Iterator<Item = &'a Tip>, class: &str) -> Vec<casebook_ledger::Head> {
        let is_own =
            |stream: &Stream| self.reading.listed.members.iter().any(|member| stream.is_of(&member.key, class));
        tips.filter(|tip| is_own(&tip.branch.stream)).map(|tip| tip.head()).collect()
    }

    /// What stands in one slot, over all that was merged into this subject. `slot` reads one member's.
    pub fn standing(
        &self,
        name: &str,
        slot: impl Fn(&SubjectKey) -> casebook_vault::Result<state::Slot>,
    ) -> Result<Vec<Current>> {
        let members = self.reading.listed.members.iter().enumerate();
        let slots = members.map(|(index, member)| Ok((index, slot(&member.key)?))).collect::<Result<_>>()?;
        Ok(self.reading.place(name, slots))
    }

    /// What stands in one field, as the vault has it.
    pub fn standing_in(&self, vault: &Vault, field: &Field, key: &FieldKey) -> Result<Vec<Current>> {
        let slot = state::field_slot(key);
        self.standing(&slot, |member| vault.slot(member, &field.class, &slot))
    }
}

impl Subjects {
    pub fn for_roles(vault: &Vault, site: &SiteFacts, roles: &[Role]) -> Result<Self> {
        let mut subjects = Subjects {
            study: site.study.clone(),
            languages: site.languages.clone(),
            zone: site.zone,
            roles: roles.to_vec(),
            viewer: site.study.viewer(roles),
            listed: BTreeMap::new(),
            listings: 0,
            aliases: BTreeMap::new(),
            open: BTreeMap::new(),
        };
        subjects.list_again(vault, &[]).map(|()| subjects)
    }

    /// Reads who there is, and forgets what is held of these subjects and of any whose number or members have changed.
    pub fn list_again(&mut self, vault: &Vault, touched: &[SubjectKey]) -> Result<()> {
        self.listings += 1;
        self.listed = vault.subjects()?.into_iter().map(|listed| (listed.number().to_owned(), listed)).collect();
        if let Some(referred) = vault.referred() {
            self.listed.retain(|_, listed| listed.members.iter().any(|member| referred.stands(&member.key)));
        }
        let merged = self
            .listed
            .iter()
            .flat_map(|(number, it)| it.members[1..].iter().map(move |it| (it.number.clone(), number.clone())));
        self.aliases = merged.collect();
        self.open.retain(|number, Subject { reading: Reading { listed, .. }, .. }| {
            self.listed.get(number) == Some(listed) && listed.members.iter().all(|it| !touched.contains(&it.key))
        });
        Ok(())
    }

    pub fn listings(&self) -> u64 {
        self.listings
    }

    /// By number, whether or not this person may see them.
    pub fn in_order(&self) -> impl Iterator<Item = &Listed> {
        let mut all: Vec<&Listed> = self.listed.values().collect();
        all.sort_by_key(|listed| (listed.number().rsplit_once('-').map(|(start, _)| start), listed.number().len()));
        all.into_iter()
    }

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    /// Fails alike for a subject that is not there and one that this person may not see.
    pub fn get(&mut self, vault: &Vault, number: &str) -> Result<&mut Subject> {
        self.visible(vault, number)?.ok_or_else(|| no_such_subject(number))
    }

    /// One that `get` has just given, without holding on to the rest of the session.
    pub fn opened(&self, number: &str) -> Result<&Subject> {
        let subject = self.open.get(self.aliases.get(number).map_or(number, String::as_str));
        subject.filter(|it| self.viewer.reads_any() && it.case.visible()).ok_or_else(|| no_such_subject(number))
    }

    pub fn with_key(&mut self, vault: &Vault, key: &SubjectKey) -> Result<Option<&mut Subject>> {
        let listed = self.listed.values().find(|listed| listed.members.iter().any(|member| member.key == *key));
        listed.map(|listed| listed.number().to_owned()).map_or(Ok(None), |number| self.visible(vault, &number))
    }

    fn visible(&mut self, vault: &Vault, number: &str) -> Result<Option<&mut Subject>> {
        let Some(listed) = self.listed.get(self.aliases.get(number).map_or(number, String::as_str)) else {
            return Ok(None);
        };
        let subject = match self.open.entry(listed.number().to_owned()) {
            Slot::Occupied(open) => open.into_mut(),
            Slot::Vacant(place) => {
                let Some(study) = vault.trust().study_in_force(&listed.key().site) else { return Ok(None) };
                let received = || last_received(vault, &self.viewer, listed);
                let zone = zone_of(vault, listed).unwrap_or(self.zone);
                let reader = Reader { trust: vault.trust(), roles: &self.roles, zone, received: &received };
                let (reading, case) = reader.read(study.in_language(&self.languages), listed.clone(), vault)?;
                place.insert(Subject { reading, case })
            }
        };
        Ok((self.viewer.reads_any() && subject.case.visible()).then_some(subject))
    }

    pub fn number_of(&self, id: SubjectId) -> Option<String> {
        let listed = self.listed.values().find(|listed| listed.members.iter().any(|member| member.key.id == id));
        listed.map(|listed| listed.number().to_owned())
    }

    /// How many there are at a site, struck out or not.
    pub fn count_at(&self, site: &str) -> u32 {
        self.listed.values().filter(|listed| listed.key().site == site).count() as u32
    }

    /// It decides only the order of sending, and so looks at what this person may not read.
    pub fn has_serious_event(&self, vault: &Vault, key: &SubjectKey) -> bool {
        let Some(listed) = self.listed.values().find(|listed| listed.key() == key) else { return false };
        let roles: Vec<Role> = self.study.roles().into_iter().filter(|role| !self.study.is_blinded(*role)).collect();
        let reader = Reader { trust: vault.trust(), roles: &roles, zone: self.zone, received: &Default::default };
        let urgent = self.study.classes().filter(|(class, _)| self.study.is_urgent(class));
        let events: Vec<Entry> = urgent.flat_map(|(class, _)| vault.entries(key, class).unwrap_or_default()).collect();
        reader
            .read(self.study.clone(), listed.clone(), events.as_slice())
            .is_ok_and(|(_, case)| case.has_serious_event())
    }

    /// The same subject, from only these entries and only the forms that they hold. `latest` is the true time of the last.
    pub fn read_again(
        &self,
        vault: &Vault,
        subject: &Subject,
        entries: &[Entry],
        latest: Option<DateTime<Utc>>,
    ) -> Subject {
        let listed = &subject.reading.listed;
        let received = || latest.unwrap_or_else(|| last_received(vault, &self.viewer, listed));
        let zone = zone_of(vault, listed).unwrap_or(self.zone);
        let reader = Reader { trust: vault.trust(), roles: &self.roles, zone, received: &received };
        let Ok((reading, case)) = reader.read(subject.case.study().clone(), listed.clone(), entries);
        Subject { reading, case }
    }

    /// What `look` makes of each subject that this person may see and that is not struck out, in order of number.
    pub fn each<T>(&mut self, vault: &Vault, mut look: impl FnMut(&str, &Subject) -> T) -> Result<Vec<T>> {
        let seen =
            self.each_even_if_struck(vault, |number, it| (!it.case.is_struck_out()).then(|| look(number, it)))?;
        Ok(seen.into_iter().flatten().collect())
    }

    pub fn each_even_if_struck<T>(
        &mut self,
        vault: &Vault,
        mut look: impl FnMut(&str, &Subject) -> T,
    ) -> Result<Vec<T>> {
        let numbers: Vec<String> = self.in_order().map(|listed| listed.number().to_owned()).collect();
        let mut seen = Vec::new();
        for number in &numbers {
            if let Some(subject) = self.visible(vault, number)? {
                seen.push(look(number, subject));
                subject.case.pack_away();
            }
        }
        Ok(seen)
    }

    /// What `look` makes of a subject that this person may see. One that was not open is not left so.
    pub fn in_passing<T>(
        &mut self,
        vault: &Vault,
        number: &str,
        look: impl FnOnce(&Subject) -> T,
    ) -> Result<Option<T>> {
        let was_open = self.open.contains_key(number);
        let seen = self.visible(vault, number)?.map(|subject| {
            let seen = look(subject);
            subject.case.pack_away();
            seen
        });
        if !was_open {
            self.forget(number);
        }
        Ok(seen)
    }

    /// The first counter that no number with this prefix has.
    pub fn next_counter(&self, prefix: &str) -> u32 {
        let numbers = self.listed.keys().chain(self.aliases.keys());
        let counters = numbers.filter_map(|number| number.strip_prefix(prefix)?.split('-').next()?.parse::<u32>().ok());
        counters.max().map_or(1, |last| last.saturating_add(1))
    }

    /// Hands a subject over, for work on several at once. It is read again when it is next wanted.
    pub fn take(&mut self, vault: &Vault, number: &str) -> Result<Subject> {
        let own = self.get(vault, number)?.number().to_owned();
        self.open.remove(&own).ok_or_else(|| no_such_subject(number))
    }

    /// One that is about to be made, as an entry like this will make it.
    pub fn foreseen(&self, vault: &Vault, created: Entry) -> Option<Subject> {
        let (key, entries) = (created.body().stream.subject_key()?, [created]);
        let listed = Listed::all(state::fold(&entries).into_values().map(|slot| (key.clone(), slot))).pop()?;
        let reader = Reader { trust: vault.trust(), roles: &self.roles, zone: self.zone, received: &Default::default };
        let Ok((reading, case)) = reader.read(self.study.clone(), listed, entries.as_slice());
        Some(Subject { reading, case })
    }

    /// Drops what is held in memory of a subject, to be read again from the vault.
    pub fn forget(&mut self, number: &str) {
        self.open.remove(self.aliases.get(number).map_or(number, String::as_str));
    }

    /// Whether this person may know of a stream's entries. How often colleagues sign in can tell of the arm, so a
    /// blinded person may not.
    pub fn may_know_of(&self, stream: &Stream) -> bool {
        match stream.class.as_str() {
            SITE_CLASS => true,
            ACCESS_CLASS => !self.viewer.blinded,
            class => self.viewer.reads(class),
        }
    }

    /// The role in which this person may write all these classes.
    pub fn role_writing(&self, classes: &[&str]) -> Result<Role> {
        let writes = |role: &Role| {
            let viewer = self.study.viewer(&[*role]);
            classes.iter().all(|class| viewer.writes(class))
        };
        let refusal = || ErrorCode::Forbidden.because("Your role can read this form, and cannot change it.");
        self.roles.iter().copied().find(writes).ok_or_else(refusal)
    }
}

/// That of another site's subject, whose true dates a central assessor holds.
fn zone_of(vault: &Vault, listed: &Listed) -> Option<Tz> {
    let site = vault.trust().site(&listed.key().site).filter(|_| vault.is_central_assessors())?;
    let Action::SiteFounded { time_zone, .. } = &site.founding()?.body().action else { return None };
    time_zone.parse().ok()
}

/// When the last of what the site wrote about a subject, and this viewer reads, came in.
fn last_received(vault: &Vault, viewer: &Viewer, listed: &Listed) -> DateTime<Utc> {
    let is_read = |stream: &Stream| {
        listed.members.iter().any(|member| stream.subject == Some(member.key.id))
            && viewer.reads(&stream.class)
            && vault.trust().writer_of(stream).is_some_and(|site| site.code() == stream.site)
    };
    vault.last_received(is_read).unwrap_or_default()
}

fn no_such_subject(number: &str) -> ApiError {
    ErrorCode::NotFound.because(format!("There is no subject {number}."))
}
