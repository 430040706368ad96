//! A subject at a glance. Whatever needs a class that the viewer cannot read is left out.

use chrono::NaiveDate;

use super::Case;
use super::sheet::Spot;
use crate::Time;
use crate::model::{RuleId, Shown};
use crate::view::{LabelledText, ScreenFailure, Stage, SubjectSummary, Timing, Tone};

impl Case {
    /// Whether the viewer may know that this subject exists.
    pub fn visible(&self) -> bool {
        let shown = || self.study.subject.visible_to_blinded.is_none_or(|rule| self.is_seen_to_hold(rule));
        !self.viewer.blinded || !self.struck && shown()
    }

    pub fn name(&self) -> Option<String> {
        Some(self.texts(&self.study.subject.name).join(" ")).filter(|name| !name.is_empty())
    }

    /// What else the subject can be found by, such as a record number.
    pub fn found_by(&self) -> Vec<String> {
        let number = self.study.record_number().and_then(|key| self.find_field(key));
        let number = number.and_then(|(field, spot)| Some(field.text(self.stored(field, spot)?.value()?, self.dating)));
        let mut texts = self.texts(&self.study.subject.searched);
        texts.extend(number.filter(|number| !number.is_empty() && !texts.contains(number)));
        texts
    }

    fn texts(&self, rules: &[RuleId]) -> Vec<String> {
        let readable = rules.iter().filter(|rule| self.reads_rule(**rule));
        readable.map(|rule| self.rule_text(*rule, Spot::SUBJECT)).filter(|text| !text.is_empty()).collect()
    }

    pub fn summary(&self, now: Time) -> SubjectSummary {
        let subject = &self.study.subject;
        SubjectSummary {
            name: self.name(),
            struck: self.struck,
            stage: if self.struck { Some(struck_out()) } else { self.stage().cloned() },
            day: self.first_day().map(|first| self.dating.study_day(first, now)),
            facts: self.shown(&subject.facts),
            next: self.next_record(now).filter(|_| !self.struck).map(|record| self.link(record)),
        }
    }

    /// The subject's line of the screening log, if they belong in it and the viewer may read it.
    pub fn screen_failure(&self) -> Option<ScreenFailure> {
        let log = self.study.subject.screening_log.as_ref();
        let log = log.filter(|log| self.reads_slot(log.slot) && self.is_seen_to_hold(log.when))?;
        Some(ScreenFailure { cells: self.shown(&log.columns), record: self.link(log.slot) })
    }

    pub fn first_day(&self) -> Option<NaiveDate> {
        self.seen(self.study.subject.day_one?)?.day()
    }

    pub(super) fn shown(&self, list: &[Shown]) -> Vec<LabelledText> {
        let readable = list.iter().filter(|shown| self.reads_rule(shown.value));
        readable
            .map(|it| LabelledText { label: it.label.clone(), text: self.rule_text(it.value, Spot::SUBJECT) })
            .collect()
    }

    /// A repeat that has been begun counts even where none is required, since it cannot be left unfinished.
    pub(super) fn next_record(&self, now: Time) -> Option<usize> {
        self.study.visits.iter().enumerate().find_map(|(index, visit)| {
            let due = visit.anchor.is_none() || self.timing(index, now).is_some_and(|it| it != Timing::Upcoming);
            let forms = self.study.forms.iter().enumerate().filter(|(_, form)| self.viewer.write.has(form.class_index));
            forms.into_iter().find_map(|(form, own)| {
                let slot = own.slots[index]?;
                let due = due || self.study.slots[slot].sets_date;
                let wanted = own.repeats() || due && self.study.slots[slot].required && self.is_expected(slot);
                let mut records = wanted.then(|| self.live_records(form))?.map(|spot| spot.record);
                records.find(|record| self.records[*record].slot == slot && self.records[*record].completed.is_none())
            })
        })
    }
}

fn struck_out() -> Stage {
    Stage { id: "struck_out".to_owned(), label: "Struck out".to_owned(), tone: Tone::Neutral }
}
