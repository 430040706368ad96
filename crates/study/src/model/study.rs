//! The study as a whole, and what can be asked of it without a subject.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Class, Field, FieldRef, Form, Grant, Reach, Rule, RuleId, Slot, Source, Viewer, Visit};
use crate::view::Stage;
use crate::{RecordKey, RepeatId, Role, StudySource};

#[derive(Debug)]
pub struct Study {
    pub id: String,
    pub short_title: String,
    pub title: String,
    pub version: String,
    /// How the edition of the adverse-event dictionary that the protocol names begins, such as `4`.
    pub dictionary_version: Option<String>,
    pub(crate) source: StudySource,
    pub(crate) classes: Arc<Vec<Class>>,
    pub(crate) grants: Vec<Grant>,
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

    pub fn roles(&self) -> Vec<Role> {
        self.grants.iter().map(|grant| grant.role).collect()
    }

    pub fn is_blinded(&self, role: Role) -> bool {
        self.grants.iter().any(|grant| grant.role == role && grant.blinded)
    }

    pub fn viewer(&self, roles: &[Role]) -> Viewer {
        Viewer::new(self.classes.clone(), &self.grants, roles)
    }

    /// The study's telling words that the text holds as whole words, in any case, with or without a plural `s`.
    pub fn telling_words(&self, text: &str) -> Vec<String> {
        let text = spaced(text);
        let held = |word: &&String| {
            let word = spaced(word);
            text.contains(&word) || text.contains(&format!("{}s ", word.trim_end()))
        };
        self.telling_words.iter().filter(held).cloned().collect()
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
            (self.visits.len() - 1, "visit"),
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

/// Lower-case words with one space before and after each. A number is split from its unit, as in `2ATA`.
fn spaced(text: &str) -> String {
    let mut words = String::from(" ");
    for c in text.chars().flat_map(char::to_lowercase).chain([' ']) {
        let after_digit = words.ends_with(|last: char| last.is_ascii_digit());
        if !words.ends_with(' ') && (!c.is_alphanumeric() || after_digit && c.is_alphabetic()) {
            words.push(' ');
        }
        if c.is_alphanumeric() {
            words.push(c);
        }
    }
    words
}
