//! The study as a whole, and what can be asked of it without a subject.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::{
    Class, Closing, DeadlineRule, Field, FieldRef, Form, Grant, Reach, Rule, RuleId, Screen, Slot, Source, Viewer,
    Visit,
};
use crate::view::Stage;
use crate::{RecordKey, RepeatId, Role, StudySource, Version};

#[derive(Debug)]
pub struct Study {
    pub id: String,
    pub short_title: String,
    pub title: String,
    pub version: String,
    /// How the edition of the adverse-event dictionary that the protocol names begins, such as `4`.
    pub dictionary_version: Option<String>,
    /// The sponsor needs each entry's true time, and so learns the dates of care.
    pub true_audit_times: bool,
    /// The centre has blinded assessors, to whom sites refer subjects one by one.
    pub central_assessors: bool,
    pub hash: Version,
    pub scheme: Option<super::Scheme>,
    pub(crate) source: StudySource,
    pub(crate) languages: crate::translation::Languages,
    pub(crate) classes: Arc<Vec<Class>>,
    pub(crate) grants: Vec<Grant>,
    /// Its own adverse-event terms, which win over the dictionary's.
    pub(crate) terms: Vec<crate::dictionary::TermDefinition>,
    pub(crate) telling_words: Vec<String>,
    /// The last is the log, which is no visit at all.
    pub(crate) visits: Vec<Visit>,
    pub(crate) forms: Vec<Form>,
    pub(crate) form_ids: HashMap<String, usize>,
    pub(crate) slots: Vec<Slot>,
    pub(crate) subject: SubjectRules,
    pub(crate) rules: Vec<Rule>,
    /// Every rule that a change can reach, directly or through others.
    pub(crate) dependents: HashMap<Source, Vec<(RuleId, Reach)>>,
    pub(crate) released: Vec<FieldRef>,
    /// Each check that is a deviation, a prompt or a query, by its field and its place among that field's.
    pub(crate) watched: Vec<(FieldRef, usize)>,
    pub(crate) closings: Vec<Closing>,
    /// Those of the subject as a whole. A form holds its own.
    pub(crate) deadlines: Vec<DeadlineRule>,
    pub certifications: Vec<Certification>,
    pub(crate) plan: Option<super::Plan>,
    pub governance: Option<super::Governance>,
    /// The study's own, and then the two that every study has.
    pub duties: Vec<super::Duty>,
    pub(crate) series: Vec<super::Series>,
    pub(crate) exports: super::Exports,
}

/// Training that a person needs, and must keep current, to fill in a form.
#[derive(Debug)]
pub struct Certification {
    pub id: String,
    pub label: String,
    pub forms: Vec<String>,
    pub protocol: Option<String>,
}

#[derive(Debug, Default)]
pub(crate) struct SubjectRules {
    pub class: usize,
    pub first_slot: usize,
    pub contact_sheet: Option<usize>,
    pub name: Vec<RuleId>,
    pub visible_to_blinded: Option<RuleId>,
    pub facts: Vec<Shown>,
    pub stages: Vec<StageRule>,
    pub screening_log: Option<ScreeningLog>,
    pub worklist: Option<Worklist>,
    pub likenesses: Vec<LikenessRule>,
    /// What else a subject can be found by.
    pub searched: Vec<RuleId>,
    /// Where an import puts the record number of a subject that it makes.
    pub record_number: Option<crate::FieldKey>,
    /// What study days are counted from.
    pub day_one: Option<RuleId>,
    /// The cell of the form that holds the allocation, and the time at which that was made.
    pub allocation: Option<(usize, RuleId)>,
}

/// The subjects in follow-up, each with one form at each of its visits.
#[derive(Debug)]
pub(crate) struct Worklist {
    pub form: usize,
    pub when: RuleId,
    pub columns: Vec<Shown>,
}

/// Two subjects who agree in all of these values may be one patient.
#[derive(Debug)]
pub(crate) struct LikenessRule {
    pub label: String,
    /// The form on which the warning is given.
    pub form: usize,
    pub same: Vec<RuleId>,
    /// Two times agree when they are at most this far apart.
    pub hours: i64,
}

#[derive(Debug)]
pub(crate) struct Shown {
    pub label: String,
    pub value: RuleId,
}

#[derive(Debug)]
pub(crate) struct StageRule {
    pub stage: Stage,
    pub when: Option<RuleId>,
}

#[derive(Debug)]
pub(crate) struct ScreeningLog {
    pub slot: usize,
    pub when: RuleId,
    pub columns: Vec<Shown>,
}

impl Study {
    pub fn source(&self) -> &StudySource {
        &self.source
    }

    /// The id and label of each class.
    pub fn classes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.classes.iter().map(|class| (class.id.as_str(), class.label.as_str()))
    }

    /// The class of a subject's existence, which every role reads.
    pub fn subject_class(&self) -> &str {
        &self.classes[self.subject.class].id
    }

    pub fn screening_class(&self) -> Option<&str> {
        self.subject.screening_log.as_ref().map(|log| self.form_at(log.slot).class.as_str())
    }

    pub fn worklist_class(&self) -> Option<&str> {
        self.subject.worklist.as_ref().map(|list| self.forms[list.form].class.as_str())
    }

    /// Whether the viewer would know of a treatment that is under way.
    pub fn shows_treatments_to(&self, viewer: &Viewer) -> bool {
        self.forms.iter().any(|form| matches!(form.screen, Some(Screen::Dive(_))) && viewer.read.has(form.class_index))
    }

    /// Whether the class holds adverse events, which are sent before all else.
    pub fn is_urgent(&self, class: &str) -> bool {
        self.forms.iter().any(|form| matches!(form.screen, Some(Screen::AdverseEvent { .. })) && form.class == class)
    }

    pub fn releases_any(&self) -> bool {
        !self.released.is_empty()
    }

    pub fn allocation_form(&self) -> Option<&Form> {
        self.subject.allocation.map(|(slot, _)| self.form_at(slot))
    }

    pub fn visit_title(&self, id: &str) -> Option<&str> {
        self.visit(id).map(|visit| self.visits[visit].title.as_str())
    }

    /// The forms that the viewer fills in at an unscheduled visit. None for any other visit.
    pub fn unscheduled_forms(&self, visit: &str, viewer: &Viewer) -> Vec<&Form> {
        let visit = self.visit(visit).filter(|visit| self.visits[*visit].unscheduled);
        let there = self.forms.iter().filter(|form| visit.is_some_and(|visit| form.slots[visit].is_some()));
        there.filter(|form| viewer.write.has(form.class_index)).collect()
    }

    /// The classes in which the viewer can mark a visit as missed: those of the forms that it requires of them.
    pub fn classes_to_miss(&self, visit: &str, viewer: &Viewer) -> Vec<&str> {
        let visit = self.visit(visit).filter(|visit| self.visits[*visit].window.is_some());
        let required = self.slots.iter().filter(|slot| Some(slot.visit) == visit && slot.required && !slot.untimed);
        let forms = required.map(|slot| &self.forms[slot.form]).filter(|form| viewer.write.has(form.class_index));
        forms.map(|form| form.class.as_str()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn roles(&self) -> Vec<Role> {
        self.grants.iter().map(|grant| grant.role).collect()
    }

    pub fn is_blinded(&self, role: Role) -> bool {
        self.grants.iter().any(|grant| grant.role == role && grant.blinded)
    }

    pub fn lets_read(&self, role: Role, class: &str) -> bool {
        self.grant(role, class).is_some_and(|(grant, class)| grant.read.has(class))
    }

    pub fn lets_write(&self, role: Role, class: &str) -> bool {
        self.grant(role, class).is_some_and(|(grant, class)| grant.write.has(class))
    }

    fn grant(&self, role: Role, class: &str) -> Option<(&Grant, usize)> {
        self.grants.iter().find(|grant| grant.role == role).zip(self.classes.iter().position(|it| it.id == class))
    }

    pub fn viewer(&self, roles: &[Role]) -> Viewer {
        Viewer::new(self.classes.clone(), &self.grants, roles)
    }

    /// The telling words, of all the study's languages, that the text holds as whole words. Case, accents and a plural
    /// ending do not matter.
    pub fn telling_words(&self, text: &str) -> Vec<String> {
        let text = spaced(text);
        let held = |word: &&String| {
            let word = spaced(word);
            ["", "s", "es"].iter().any(|plural| text.contains(&format!("{}{plural} ", word.trim_end())))
        };
        let translated = self.languages.others.iter().flat_map(|it| &it.telling_words);
        let mut seen = BTreeSet::new();
        self.telling_words.iter().chain(translated).filter(held).filter(|it| seen.insert(*it)).cloned().collect()
    }

    /// The form that a new subject starts on.
    pub fn first_record(&self) -> RecordKey {
        self.record_key(self.subject.first_slot, None)
    }

    pub fn form(&self, id: &str) -> Option<&Form> {
        self.form_ids.get(id).map(|index| &self.forms[*index])
    }

    pub fn has_cell(&self, form: &str, visit: &str) -> bool {
        self.slot(form, visit).is_some()
    }

    pub fn describe(&self) -> String {
        let fields = || self.forms.iter().flat_map(|form| &form.fields);
        let counts = [
            (self.scheduled_visits().count(), "visit"),
            (self.forms.len(), "form"),
            (fields().count(), "field"),
            (fields().map(|field| field.checks.len()).sum(), "check"),
            (self.grants.len(), "role"),
        ];
        let counts = counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        format!("{} version {}: {}", self.short_title, self.version, counts.join(", "))
    }

    pub(crate) fn slot(&self, form: &str, visit: &str) -> Option<usize> {
        self.form(form)?.slots[self.visit(visit)?]
    }

    pub(crate) fn visit(&self, id: &str) -> Option<usize> {
        self.visits.iter().position(|visit| visit.id == id)
    }

    pub(crate) fn log_visit(&self) -> usize {
        self.visits.len() - 1
    }

    /// Whether its records are added one by one, because its form repeats or its visit is unscheduled.
    pub(crate) fn slot_repeats(&self, slot: usize) -> bool {
        self.form_at(slot).repeats() || self.visits[self.slots[slot].visit].unscheduled
    }

    /// The form's cell, if a subject has the form just once.
    pub(crate) fn single_slot(&self, form: &Form) -> Option<usize> {
        form.only_slot().filter(|slot| !self.slot_repeats(*slot))
    }

    pub(crate) fn is_single(&self, form: &Form) -> bool {
        self.single_slot(form).is_some()
    }

    pub(crate) fn form_at(&self, slot: usize) -> &Form {
        &self.forms[self.slots[slot].form]
    }

    pub(crate) fn field(&self, at: FieldRef) -> &Field {
        &self.forms[at.form].fields[at.field]
    }

    pub(crate) fn record_key(&self, slot: usize, repeat: Option<RepeatId>) -> RecordKey {
        let visit = self.visits[self.slots[slot].visit].id.clone();
        RecordKey { form: self.form_at(slot).id.clone(), visit, repeat }
    }
}

/// Lower-case words with one space before and after each. A number is split from its unit, as in `2ATA`. In a script that
/// has no spaces, each character counts as a word.
fn spaced(text: &str) -> String {
    let mut words = String::from(" ");
    let is_unspaced = |c: char| matches!(c, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{9fff}');
    for c in crate::typed::plain(text).chars().chain([' ']) {
        let stands_apart = is_unspaced(c) || words.ends_with(is_unspaced);
        let after_digit = words.ends_with(|last: char| last.is_ascii_digit());
        if !words.ends_with(' ') && (!c.is_alphanumeric() || stands_apart || after_digit && c.is_alphabetic()) {
            words.push(' ');
        }
        if c.is_alphanumeric() {
            words.push(c);
        }
    }
    words
}
