//! One subject as the study's oversight counts them. Whatever needs a class that the viewer cannot read is left out.

use casebook_scores::predictive::Results;

use super::Case;
use super::sheet::Spot;
use crate::expr::{Datum, Type};
use crate::model::{Governance, Kind, RuleId, Screen, Shown};
use crate::view::LabelledText;
use crate::words::Unit;
use crate::{RecordKey, Term, Time};

pub struct Profile {
    /// The true time, as nearly as it can be told. Nothing for someone who is not enrolled.
    pub enrolled_at: Option<Time>,
    pub arm: Option<String>,
    /// For someone in the screening log: why they were not enrolled.
    pub reasons: Option<Vec<String>>,
    /// The lines of the boxes of allocation, follow-up and analysis.
    pub flow: [Vec<(String, bool)>; 3],
    pub baseline: Vec<(String, Observed)>,
    pub adherence: Vec<(String, Observed)>,
    /// By visit.
    pub follow_up: Vec<(String, Attendance)>,
    pub events: Vec<Event>,
}

pub enum Observed {
    Number(Option<f64>),
    YesNo(Option<bool>),
    /// The labels of all that could be chosen, and of what was.
    Choices(Vec<String>, Option<Vec<String>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attendance {
    Done,
    /// Marked as missed, or past its window.
    Missed,
    /// Closed, as by a death.
    NotExpected,
    ToCome,
}

pub struct Event {
    pub record: RecordKey,
    /// "Event 2: Seizure, Day 3".
    pub place: String,
    pub term: Option<Term>,
    pub grade: Option<u8>,
    /// Or two people's answers disagree on that.
    pub is_serious: bool,
    /// Fatal or life-threatening.
    pub is_grave: bool,
}

impl Case {
    fn governance(&self) -> Option<&Governance> {
        self.study.governance.as_ref()
    }

    pub fn enrolled_at(&self) -> Option<Time> {
        self.seen(self.governance()?.enrolled_at)?.time().filter(|_| !self.struck).map(|at| self.dating.true_time(at))
    }

    /// The code of an enrolled subject's arm.
    pub fn arm(&self) -> Option<String> {
        self.enrolled_at().and(self.seen(self.governance()?.arm?)?.code().map(str::to_owned))
    }

    /// Whether the subject has had each of the safety rule's events, so far as is known.
    pub fn safety_tests(&self) -> Vec<bool> {
        self.study.safety_rule().iter().flat_map(|rule| &rule.tests).map(|it| self.is_seen_to_hold(it.value)).collect()
    }

    /// Nothing where the study predicts nothing, or the viewer may not read outcomes.
    pub fn results(&self) -> Option<Results> {
        let rules = self.governance()?.prediction.as_ref()?;
        let is_read = rules.early.iter().chain([&rules.outcome]).all(|rule| self.reads_rule(*rule));
        let result = |rule| self.seen(rule)?.yes();
        is_read.then(|| Results { early: rules.early.and_then(result), last: result(rules.outcome) })
    }

    pub fn events(&self) -> Vec<Event> {
        let rules = self.study.serious_events().filter(|_| !self.struck);
        let Some(rules) = rules.filter(|it| self.reads_form(it.form)) else {
            return Vec::new();
        };
        let fields = &self.study.forms[rules.form].fields;
        let field = |such: fn(&Kind) -> bool| fields.iter().find(|it| it.group.is_none() && such(&it.kind));
        let (term, grade) = (field(|it| matches!(it, Kind::Term)), field(|it| matches!(it, Kind::Grade { .. })));
        let event = |spot: Spot| Event {
            record: self.key(spot.record),
            place: self.place(spot.record),
            term: term.and_then(|field| self.stored(field, spot)?.term()).cloned(),
            grade: grade.and_then(|field| Some(self.value(field, spot)?.float()? as u8)),
            is_serious: self.is_serious_event(&self.key(spot.record)) || self.is_seriousness_disputed(spot),
            is_grave: self.holds(rules.grave, spot),
        };
        self.live_records(rules.form).filter(|spot| self.records[spot.record].holds_answers()).map(event).collect()
    }

    /// All that an event's form says outside its rows, for a reviewer.
    pub fn account_of(&self, event: &RecordKey) -> Vec<LabelledText> {
        let Some(record) = self.find_record(event) else { return Vec::new() };
        let form = self.form_of(record);
        let summary = if let Some(Screen::AdverseEvent { summary, .. }) = &form.screen { &summary[..] } else { &[] };
        let fields = form.fields.iter().enumerate();
        let told = fields.filter(|(index, it)| it.group.is_none() && (it.is_typed() || summary.contains(index)));
        let lines = told.map(|(_, field)| LabelledText {
            label: field.label.clone(),
            text: self.field_text(field, Spot::record(record), Unit::Always),
        });
        lines.filter(|line| !line.text.is_empty()).collect()
    }

    pub fn profile(&self, now: Time) -> Option<Profile> {
        let own = self.governance()?;
        let readable = |it: &&Shown| self.reads_rule(it.value);
        let observed = |list: &[Shown]| {
            list.iter().filter(readable).map(|it| (it.label.clone(), self.observe(it.value))).collect()
        };
        let reasons = own.reasons.iter().filter_map(|rule| match self.observe(*rule) {
            Observed::Choices(_, chosen) => chosen,
            _ => None,
        });
        let is_logged = self.study.subject.screening_log.as_ref().is_some_and(|log| self.is_seen_to_hold(log.when));
        let line = |it: &Shown| (it.label.clone(), self.holds(it.value, Spot::SUBJECT));
        Some(Profile {
            enrolled_at: self.enrolled_at(),
            arm: self.arm(),
            reasons: is_logged.then(|| reasons.flatten().collect()),
            flow: own.flow.each_ref().map(|lines| lines.iter().filter(readable).map(line).collect()),
            baseline: observed(&own.baseline),
            adherence: observed(&own.adherence),
            follow_up: own.follow_up.map(|form| self.follow_up(form, now)).unwrap_or_default(),
            events: self.events(),
        })
    }

    fn observe(&self, rule: RuleId) -> Observed {
        let datum = self.seen(rule);
        match &self.study.rules[rule.0].result {
            Type::YesNo => Observed::YesNo(datum.and_then(|it| it.yes())),
            Type::Code(list) | Type::Codes(list) => {
                let label = |code: &str| list.label(code).to_owned();
                let chosen = datum.map(|datum| match datum {
                    Datum::Codes(codes) => codes.iter().map(|code| label(code)).collect(),
                    one => one.code().map(label).into_iter().collect(),
                });
                Observed::Choices(list.codes().map(label).collect(), chosen)
            }
            _ => Observed::Number(datum.and_then(|it| it.float())),
        }
    }

    fn follow_up(&self, form: usize, now: Time) -> Vec<(String, Attendance)> {
        let at_visit = |visit: usize| {
            let slot = self.study.forms[form].slots[visit].filter(|slot| self.reads_slot(*slot))?;
            let mut records = self.live_records(form).map(|spot| &self.records[spot.record]);
            let attendance = match () {
                _ if records.any(|it| it.slot == slot && it.completed.is_some()) => Attendance::Done,
                _ if self.is_missed(slot) => Attendance::Missed,
                _ if !self.is_expected(slot) => Attendance::NotExpected,
                _ if self.last_moment(visit).is_some_and(|last| last < now) => Attendance::Missed,
                _ => Attendance::ToCome,
            };
            Some((self.study.visits[visit].title.clone(), attendance))
        };
        self.study.scheduled_visits().filter_map(at_visit).collect()
    }
}
