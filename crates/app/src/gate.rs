//! The gate. It authorises each command, and it is the only way to a subject's data: a person's `Case` is built from
//! the classes that they may read and nothing else, so no reply or error can depend on the rest.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;
use std::sync::Arc;

use casebook_ledger::{ACCESS_CLASS, Anchor, SITE_CLASS, Stream, SubjectId, state};
use casebook_study::{Case, Field, FieldKey, Form, Role, Study, Viewer};
use casebook_vault::Vault;
use chrono_tz::Tz;

use crate::session::{Session, SiteFacts};
use crate::{ApiError, App, ErrorCode, Result};

/// Who may call a command. Within it, the study's classes say what they may read and write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Everyone,
    Unblinded,
    Reader,
    Writer,
    Screener,
    ScreeningReader,
    WorklistReader,
    Staff,
    Administrator,
}

/// Asked by the window on a timer, so they say nothing of whether anyone is there.
const PASSIVE: &[&str] = &["form_state", "sync_status", "today"];

impl Access {
    pub fn description(self) -> &'static str {
        match self {
            Access::Everyone => "anyone signed in",
            Access::Unblinded => "unblinded roles",
            Access::Reader => "roles that read subjects' data",
            Access::Writer => "roles that write subjects' data",
            Access::Screener => "roles that write the first form",
            Access::ScreeningReader => "roles that read the screening forms",
            Access::WorklistReader => "roles that read the follow-up forms",
            Access::Staff => "a site administrator, or an unblinded role that writes subjects' data",
            Access::Administrator => "a site administrator",
        }
    }

    pub(crate) fn admits(self, session: &Session) -> bool {
        let (viewer, study) = (&session.subjects.viewer, &session.site.study);
        let administers = session.account.roles.contains(&Role::Administrator);
        match self {
            Access::Everyone => true,
            Access::Unblinded => !viewer.blinded,
            Access::Reader => viewer.reads_any(),
            Access::Writer => viewer.writes_any(),
            Access::Screener => {
                viewer.writes(study.subject_class())
                    && study.form(&study.first_record().form).is_some_and(|form| viewer.writes(&form.class))
            }
            Access::ScreeningReader => study.screening_class().is_some_and(|class| viewer.reads(class)),
            Access::WorklistReader => study.worklist_class().is_some_and(|class| viewer.reads(class)),
            Access::Staff => administers || (viewer.writes_any() && !viewer.blinded),
            Access::Administrator => administers,
        }
    }
}

impl App {
    pub(crate) fn through_gate<T>(
        &self,
        access: Access,
        command: &str,
        run: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let mut session = self.session();
        let session = session.as_mut().ok_or_else(locked)?;
        if !access.admits(session) {
            return Err(ErrorCode::Forbidden.because(format!("That is only for {}.", access.description())));
        }
        let reply = run(session);
        if !PASSIVE.contains(&command) {
            session.last_active = self.host.clock.now();
        }
        reply
    }
}

pub(crate) fn locked() -> ApiError {
    ErrorCode::Locked.because("Casebook is locked. Sign in to go on.")
}

/// The site's subjects as one person sees them.
pub(crate) struct Subjects {
    study: Arc<Study>,
    zone: Tz,
    roles: Vec<Role>,
    viewer: Viewer,
    by_number: BTreeMap<String, (SubjectId, Anchor)>,
    open: BTreeMap<String, Subject>,
}

pub(crate) struct Subject {
    pub id: SubjectId,
    pub anchor: Anchor,
    pub case: Case,
}

impl Subjects {
    pub fn for_roles(vault: &Vault, site: &SiteFacts, roles: &[Role]) -> Result<Self> {
        Ok(Subjects {
            study: site.study.clone(),
            zone: site.zone,
            roles: roles.to_vec(),
            viewer: site.study.viewer(roles),
            by_number: vault.subjects()?.into_iter().map(|(id, number, anchor)| (number, (id, anchor))).collect(),
            open: BTreeMap::new(),
        })
    }

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    /// Fails alike for a subject that is not there and one that this person may not see.
    pub fn get(&mut self, vault: &Vault, number: &str) -> Result<&mut Subject> {
        self.visible(vault, number)?
            .ok_or_else(|| ErrorCode::NotFound.because(format!("There is no subject {number}.")))
    }

    fn visible(&mut self, vault: &Vault, number: &str) -> Result<Option<&mut Subject>> {
        let Some(&(id, anchor)) = self.by_number.get(number) else { return Ok(None) };
        let subject = match self.open.entry(number.to_owned()) {
            Slot::Occupied(open) => open.into_mut(),
            Slot::Vacant(place) => {
                let mut case = Case::new(self.study.clone(), self.viewer.clone(), self.zone);
                for (class, _) in self.study.classes().filter(|(class, _)| self.viewer.reads(class)) {
                    vault
                        .slots(id, class)?
                        .iter()
                        .filter_map(|slot| state::fact(slot))
                        .for_each(|fact| case.apply(fact));
                }
                place.insert(Subject { id, anchor, case })
            }
        };
        Ok((self.viewer.reads_any() && subject.case.visible()).then_some(subject))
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
        let mut numbers: Vec<String> = self.by_number.keys().cloned().collect();
        numbers.sort_by_key(String::len);
        let mut seen = Vec::new();
        for number in &numbers {
            seen.extend(self.visible(vault, number)?.map(|subject| look(number, subject)));
        }
        Ok(seen)
    }

    /// The first counter that no number with this prefix has.
    pub fn next_counter(&self, prefix: &str) -> u32 {
        let counters = self.by_number.keys().filter_map(|number| number.strip_prefix(prefix)?.parse::<u32>().ok());
        counters.max().map_or(1, |last| last.saturating_add(1))
    }

    pub fn add(&mut self, number: String, id: SubjectId, anchor: Anchor) {
        self.by_number.insert(number, (id, anchor));
    }

    /// Drops what is held in memory of a subject, to be read again from the vault.
    pub fn forget(&mut self, number: &str) {
        self.open.remove(number);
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

/// Fails alike for a form that is not there and one that this person may not read.
pub(crate) fn readable_form<'a>(study: &'a Study, viewer: &Viewer, id: &str) -> Result<&'a Form> {
    study.form(id).filter(|form| viewer.reads(&form.class)).ok_or_else(|| no_such_form(id))
}

pub(crate) fn readable_field<'a>(study: &'a Study, viewer: &Viewer, key: &FieldKey) -> Result<(&'a Form, &'a Field)> {
    let form = readable_form(study, viewer, &key.record.form)?;
    let field = form.field(&key.field).filter(|field| viewer.reads(&field.class));
    Ok((form, field.ok_or_else(|| no_such_field(key))?))
}

pub(crate) fn no_such_form(id: &str) -> ApiError {
    ErrorCode::NotFound.because(format!("This subject has no form `{id}` at that visit, or no such repeat of it."))
}

pub(crate) fn no_such_field(key: &FieldKey) -> ApiError {
    ErrorCode::NotFound.because(format!("The form `{}` has no field `{}` at that place.", key.record.form, key.field))
}
