//! Deviations, prompts and queries: findings that block nothing, and wait for a person's answer.

use super::Case;
use super::sheet::Spot;
use crate::model::{Check, Field, FieldRef, Offer};
use crate::view::{Deviation, Level, Offered, Prompting, Target, Task, TaskKind, Urgency};
use crate::{FindingKey, RecordKey, Time};

/// What the trail holds about one finding.
#[derive(Default)]
pub(super) struct Noted {
    /// Whether it was last logged as found or as withdrawn, and when.
    pub logged: Option<(bool, Time)>,
    pub comment: Option<String>,
    pub record: Option<RecordKey>,
}

/// How to take up a prompt's offer.
pub struct Taking {
    /// With no repeat yet, if the form repeats.
    pub record: RecordKey,
    /// Fields of that form, each with the text to enter.
    pub values: Vec<(String, String)>,
}

/// A check on one value, under the version of the study that judges it.
struct Hit<'a> {
    case: &'a Case,
    field: &'a Field,
    check: &'a Check,
    spot: Spot,
}

impl Case {
    /// Those that stand, in the study's order, then missed visits, then those that were withdrawn.
    pub fn deviations(&self) -> Vec<Deviation> {
        let hits = self.hits(Level::Deviation);
        let mut found: Vec<_> = hits.iter().map(|hit| hit.deviation(true)).collect();
        found.extend(self.study.scheduled_visits().filter_map(|visit| self.missed_visit(visit)));
        found.extend(self.logged_and_gone(&hits).iter().map(|hit| hit.deviation(false)));
        found
    }

    /// The deviations, in classes that the viewer writes, whose standing the trail does not yet show.
    pub fn deviations_to_log(&self) -> Vec<(FindingKey, bool)> {
        let hits = self.hits(Level::Deviation);
        let gone = self.logged_and_gone(&hits);
        let all = hits.iter().map(|hit| (hit, true)).chain(gone.iter().map(|hit| (hit, false)));
        let own = all.filter(|(hit, _)| self.viewer.writes(&hit.field.class));
        let logged = |finding: &FindingKey| self.noted.get(finding).and_then(|it| it.logged).map(|(stands, _)| stands);
        let keyed = own.map(|(hit, stands)| (hit.key(), stands));
        keyed.filter(|(finding, stands)| logged(finding) != Some(*stands)).collect()
    }

    /// The checks that ask for a query just now.
    pub fn queried_by_rule(&self) -> Vec<FindingKey> {
        self.hits(Level::Query).iter().map(Hit::key).collect()
    }

    /// A check's message, and whether it fires.
    pub fn check_says(&self, finding: &FindingKey) -> Option<(&str, bool)> {
        self.find_hit(finding).map(|hit| (hit.check.message.as_str(), hit.stands()))
    }

    /// Nothing unless the prompt stands.
    pub fn taking(&self, finding: &FindingKey, now: Time) -> Option<Taking> {
        let hit = self.find_hit(finding).filter(|hit| hit.stands())?;
        if !std::ptr::eq(hit.case, self) {
            return hit.case.taking(finding, now);
        }
        let offer = self.readable_offer(hit.check)?;
        let form = &self.study.forms[offer.form];
        let here = self.visit_of(hit.spot.record);
        let slot =
            form.slots[here].filter(|_| here != self.study.log_visit()).or_else(|| self.slot_at(offer.form, now))?;
        let value = |(field, phrase): &(usize, _)| Some((form.fields[*field].id.clone(), self.say(phrase, hit.spot)?));
        Some(Taking {
            record: self.study.record_key(slot, None),
            values: offer.values.iter().filter_map(value).collect(),
        })
    }

    pub(super) fn finding_key(&self, field: &Field, check: &Check, spot: Spot) -> FindingKey {
        FindingKey { key: self.field_key(field, spot), check: check.id.clone() }
    }

    /// A prompt is for those who may read the form that it offers, and no one else learns of it.
    pub(super) fn readable_offer<'a>(&self, check: &'a Check) -> Option<&'a Offer> {
        check.offer.as_ref().filter(|offer| self.reads_form(offer.form))
    }

    pub(super) fn offered(&self, offer: &Offer, noted: Option<&Noted>) -> Offered {
        let form = &self.study.forms[offer.form];
        let repeats = self.live_records(offer.form).filter(|_| form.repeats());
        Offered {
            title: form.title.clone(),
            writable: self.viewer.write.has(form.class_index),
            linked: self.linked(noted).map(|record| self.link(record)),
            existing: repeats.map(|spot| self.link(spot.record)).collect(),
        }
    }

    pub(super) fn prompted_by(&self, record: &RecordKey) -> Vec<Prompting> {
        let leading = self.noted.iter().filter(|(_, noted)| noted.record.as_ref() == Some(record));
        let prompting = |hit: Hit<'_>| {
            let details = hit.case.say_all(&hit.check.details, hit.spot);
            let said = match hit.stands() {
                true => {
                    Some(details.join(" ")).filter(|it| !it.is_empty()).unwrap_or_else(|| hit.check.message.clone())
                }
                false => "The value has since been changed.".to_owned(),
            };
            Prompting { text: format!("{}: {said}", hit.case.place(hit.spot.record)), target: hit.target() }
        };
        leading.filter_map(|(finding, _)| self.find_hit(finding)).map(prompting).collect()
    }

    pub(super) fn prompt_tasks(&self) -> Vec<Task> {
        let task = |hit: Hit<'_>| {
            let offer = hit.case.readable_offer(hit.check)?;
            let noted = hit.case.noted.get(&hit.key());
            let answered = noted.is_some_and(|noted| noted.comment.is_some()) || hit.case.linked(noted).is_some();
            (!answered).then(|| Task {
                details: hit
                    .case
                    .say_all(&hit.check.details, hit.spot)
                    .into_iter()
                    .chain([hit.case.place(hit.spot.record)])
                    .collect(),
                protocol: hit.check.protocol.clone(),
                own: hit.case.viewer.write.has(hit.case.study.forms[offer.form].class_index),
                ..Task::new(TaskKind::Prompt, Urgency::Today, hit.check.message.clone(), hit.target())
            })
        };
        self.hits(Level::Prompt).into_iter().filter_map(task).collect()
    }

    pub(super) fn deviation_tasks(&self) -> Vec<Task> {
        let deviations = self.hits(Level::Deviation).into_iter().map(|hit| hit.deviation(true));
        let task = |found: Deviation| Task {
            details: found.details.into_iter().chain([found.place]).collect(),
            protocol: found.protocol,
            own: found.writable,
            ..Task::new(TaskKind::Deviation, Urgency::Open, found.message, found.target)
        };
        deviations.filter(|found| found.explanation.is_none()).map(task).collect()
    }

    /// A link to a form that was later struck out answers nothing.
    fn linked(&self, noted: Option<&Noted>) -> Option<usize> {
        self.find_record(noted?.record.as_ref()?).filter(|record| !self.is_struck(Spot::record(*record)))
    }

    fn hits(&self, level: Level) -> Vec<Hit<'_>> {
        let mut hits = self.own_hits(level);
        hits.retain(|hit| self.judged_under(hit.field, hit.spot).is_none());
        for (under, case) in self.earlier.iter().enumerate() {
            hits.extend(case.own_hits(level).into_iter().filter(|hit| {
                let here = self.find_field(&hit.key().key).filter(|(field, spot)| self.is_shown(field, *spot));
                here.is_some_and(|(field, spot)| self.judged_under(field, spot) == Some(under))
            }));
        }
        hits
    }

    fn own_hits(&self, level: Level) -> Vec<Hit<'_>> {
        let mut hits = Vec::new();
        for (at, check) in &self.study.watched {
            let field = self.study.field(*at);
            let check = &field.checks[*check];
            if check.level == level && self.reads_form(at.form) {
                hits.extend(
                    self.spots(*at)
                        .into_iter()
                        .map(|spot| Hit { case: self, field, check, spot })
                        .filter(|it| it.stands()),
                );
            }
        }
        hits
    }

    fn spots(&self, at: FieldRef) -> Vec<Spot> {
        let records = self.live_records(at.form).filter(|spot| self.records[spot.record].is_touched());
        match self.study.field(at).group {
            Some(group) => records.flat_map(|spot| self.live_rows(spot.record, group)).collect(),
            None => records.collect(),
        }
    }

    fn find_hit(&self, finding: &FindingKey) -> Option<Hit<'_>> {
        let (field, spot) = self.find_field(&finding.key)?;
        let (case, field, spot) = match self.judged_under(field, spot) {
            Some(under) => self.counterpart(under, field, spot)?,
            None => (self, field, spot),
        };
        Some(Hit { case, field, check: field.checks.iter().find(|check| check.id == finding.check)?, spot })
    }

    fn logged_and_gone(&self, standing: &[Hit<'_>]) -> Vec<Hit<'_>> {
        let logged = self.noted.iter().filter(|(_, noted)| noted.logged.is_some());
        let is_among =
            |hit: &Hit<'_>| standing.iter().any(|it| it.spot == hit.spot && std::ptr::eq(it.check, hit.check));
        logged.filter_map(|(finding, _)| self.find_hit(finding)).filter(|hit| !is_among(hit)).collect()
    }

    fn missed_visit(&self, visit: usize) -> Option<Deviation> {
        let own = &self.study.visits[visit];
        let mut slots = 0..self.study.slots.len();
        let slot = slots.find(|slot| {
            self.study.slots[*slot].visit == visit && self.is_missed(*slot) && self.study.slots[*slot].required
        })?;
        Some(Deviation {
            message: "The visit was missed.".to_owned(),
            details: Vec::new(),
            protocol: Some(own.protocol.clone()?),
            place: own.title.clone(),
            target: Target::of(self.study.record_key(slot, None)),
            check: None,
            explanation: self.why_missed(visit).cloned(),
            stands: true,
            since: None,
            writable: false,
        })
    }
}

impl Hit<'_> {
    fn key(&self) -> FindingKey {
        self.case.finding_key(self.field, self.check, self.spot)
    }

    fn stands(&self) -> bool {
        let &Hit { case, field, check, spot } = self;
        case.is_judged(field, spot)
            && !case.is_struck(spot)
            && case.is_shown(field, spot)
            && case.holds(check.when, spot)
    }

    fn target(&self) -> Target {
        Target::at(self.case.field_key(self.field, self.spot))
    }

    fn deviation(&self, stands: bool) -> Deviation {
        let &Hit { case, check, spot, .. } = self;
        let noted = case.noted.get(&self.key());
        let since = noted.and_then(|noted| noted.logged).filter(|(logged, _)| *logged == stands);
        Deviation {
            message: check.message.clone(),
            details: if stands { case.say_all(&check.details, spot) } else { Vec::new() },
            protocol: check.protocol.clone(),
            place: case.place(spot.record),
            target: self.target(),
            check: Some(check.id.clone()),
            explanation: noted.and_then(|noted| noted.comment.clone()),
            stands,
            since: since.map(|(_, at)| case.dating.time(case.dating.local(at))),
            writable: stands && case.viewer.write.has(case.form_of(spot.record).class_index),
        }
    }
}
