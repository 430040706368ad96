//! What is due for a subject: deadlines, visits, prompts, deviations to explain, and forms left unfinished.

use chrono::TimeDelta;

use super::Case;
use super::sheet::Spot;
use crate::Time;
use crate::expr::Datum;
use crate::model::{DeadlineRule, Due, Goal, Slot};
use crate::view::{Deadline, RecordStatus, Target, Task, TaskKind, Urgency};

const SOON: TimeDelta = TimeDelta::hours(24);

/// The times between which a piece of work should be done. A day stands for the whole of it.
#[derive(Clone, Copy)]
struct Between {
    from: Option<Due>,
    by: Option<Due>,
}

impl Case {
    /// The viewer's own work, and whatever of other people's is urgent, overdue or unexplained.
    pub fn agenda(&self, now: Time) -> Vec<Task> {
        let mut tasks = self.running_tasks(now);
        for rule in &self.study.deadlines {
            tasks.extend(self.deadline_task(rule, Spot::SUBJECT, now));
        }
        for (index, form) in self.readable_forms() {
            for (rule, spot) in form.deadlines.iter().flat_map(|it| self.live_records(index).map(move |at| (it, at))) {
                tasks.extend(self.deadline_task(rule, spot, now));
            }
        }
        // A form is listed once, under the most exact reason.
        let mut listed: Vec<_> = tasks.iter().filter(|it| it.own).map(|task| task.target.record.clone()).collect();
        for visit in self.study.scheduled_visits() {
            for own in [true, false] {
                let wanted = self.wanted_at(visit, own, now).into_iter();
                let wanted: Vec<_> = wanted.filter(|(_, target)| !listed.contains(&target.record)).collect();
                listed.extend(wanted.iter().map(|(_, target)| target.record.clone()));
                tasks.extend(self.visit_task(visit, wanted, own, now));
            }
        }
        tasks.extend(self.unfinished().filter(|task| !listed.contains(&task.target.record)));
        tasks.extend(self.prompt_tasks().into_iter().chain(self.deviation_tasks()));
        tasks.retain(|task| task.own || task.urgency <= Urgency::Overdue || task.kind == TaskKind::Deviation);
        tasks.sort_by_cached_key(Task::rank);
        tasks
    }

    fn running_tasks(&self, now: Time) -> Vec<Task> {
        let task = |running: crate::view::Running| Task {
            details: running.attendant.map(|name| format!("Attended by {name}")).into_iter().collect(),
            due: running.phase.into_iter().chain(running.reading).min_by_key(Deadline::instant),
            own: self.study.form(&running.record.form).is_some_and(|form| self.viewer.write.has(form.class_index)),
            ..Task::new(
                TaskKind::Running,
                Urgency::Now,
                format!("{} is under way", running.title),
                Target::of(running.record),
            )
        };
        self.running(now).into_iter().map(task).collect()
    }

    fn deadline_task(&self, rule: &DeadlineRule, spot: Spot, now: Time) -> Option<Task> {
        let holds = |rule: Option<_>| rule.map(|rule| self.holds(rule, spot));
        let readable = rule.rules().all(|rule| self.reads_rule(rule));
        if !readable || holds(rule.when) == Some(false) || holds(rule.met) == Some(true) {
            return None;
        }
        let moment = |rule: Option<_>| as_due(&self.result(rule?, spot)?);
        let between = Between { from: moment(rule.from), by: moment(rule.at) };
        let first = between.from.or(between.by).and_then(|due| self.start_of(due));
        if rule.notice.is_some_and(|days| first.is_none_or(|first| self.is_ahead(first - TimeDelta::days(days), now))) {
            return None;
        }
        let soonest = between.from.and_then(|from| self.start_of(from)).filter(|from| self.is_ahead(*from, now));
        let target = self.goal(rule.goal, spot, soonest.unwrap_or(now), now)?;
        let class = self.study.form(&target.record.form)?.class_index;
        let own = match rule.roles.is_empty() {
            true => self.viewer.write.has(class),
            false => rule.roles.iter().any(|role| self.viewer.roles.contains(role)),
        };
        let task = self.timed(TaskKind::Deadline, self.say_anyway(&rule.label, spot), target, between, now);
        let urgent = holds(rule.urgent) == Some(true) && task.opens.is_none();
        self.viewer.read.has(class).then(|| Task {
            urgency: if urgent { Urgency::Now } else { task.urgency },
            details: self.say_all(&rule.details, spot),
            protocol: rule.protocol.clone(),
            own,
            ..task
        })
    }

    /// `at` is when the work is expected to be done, which decides the visit.
    fn goal(&self, goal: Goal, spot: Spot, at: Time, now: Time) -> Option<Target> {
        let here = || Target::of(self.key(spot.record));
        Some(match goal {
            Goal::Here(field) => {
                Target { field: field.map(|it| self.form_of(spot.record).fields[it].id.clone()), ..here() }
            }
            Goal::Next => Target::of(self.key(self.next_record(now).unwrap_or(self.study.subject.first_slot))),
            Goal::Import { form } => Target { import: true, ..self.slot_target(self.slot_at(form, at)?) },
            Goal::Form { form, resume } => {
                let slot = self.slot_at(form, at)?;
                let resumable = |spot: &Spot| {
                    let record = &self.records[spot.record];
                    let fits = resume.is_some_and(|rule| self.holds(rule, *spot)) || !record.holds_answers();
                    record.repeat.is_some() && record.completed.is_none() && fits
                };
                match self.live_records(form).find(resumable).filter(|_| self.study.slot_repeats(slot)) {
                    Some(spot) => Target::of(self.key(spot.record)),
                    None => self.slot_target(slot),
                }
            }
        })
    }

    fn slot_target(&self, slot: usize) -> Target {
        Target { add: self.study.slot_repeats(slot), ..Target::of(self.study.record_key(slot, None)) }
    }

    /// The titles and places of the forms still to do at a visit that is in sight: the viewer's own, or other people's.
    fn wanted_at(&self, visit: usize, own: bool, now: Time) -> Vec<(&str, Target)> {
        let rules = &self.study.visits[visit];
        let first = self.due(visit).map(|due| due.moved(-rules.target().map_or(0, |it| it.0) - rules.notice));
        let in_sight = first
            .and_then(|first| self.start_of(first))
            .map_or(rules.anchor.is_none(), |first| !self.is_ahead(first, now));
        let forms = self.study.forms.iter().filter(|form| self.viewer.write.has(form.class_index) == own);
        let cells = forms.filter_map(|form| Some((form, form.slots[visit].filter(|slot| self.reads_slot(*slot))?)));
        let timed = |slot: &Slot| !slot.untimed && (in_sight || slot.sets_date);
        let wanted = cells.filter(|(_, slot)| timed(&self.study.slots[*slot]) && self.is_wanted(*slot));
        wanted.map(|(form, slot)| (form.title.as_str(), self.slot_target(slot))).collect()
    }

    fn visit_task(&self, visit: usize, wanted: Vec<(&str, Target)>, own: bool, now: Time) -> Option<Task> {
        let rules = &self.study.visits[visit];
        let edge = |steps: Option<i64>| Some(self.due(visit)?.moved(steps?));
        let aimed = edge(rules.aim.map(|aim| aim.1));
        let past_aim = aimed.and_then(|aimed| self.end_of(aimed)).is_some_and(|last| self.is_past(last, now));
        let between = Between {
            from: edge(Some(-rules.target().map_or(0, |it| it.0))),
            by: aimed.filter(|_| !past_aim).or(edge(rules.window.map(|window| window.1 + rules.grace))),
        };
        let titles: Vec<&str> = wanted.iter().map(|(title, _)| *title).collect();
        let (title, listed) = match titles[..] {
            [only] => (format!("{}: {only}", rules.title), None),
            _ => (format!("{}: {} forms", rules.title, titles.len()), Some(titles.join(", "))),
        };
        let window = self.window_text(visit, rules.target()).map(|window| match past_aim {
            true => format!("Past the window to aim for, {window}"),
            false => format!("Window {window}"),
        });
        let task = self.timed(TaskKind::Visit, title, wanted.into_iter().next()?.1, between, now);
        Some(Task {
            urgency: if past_aim { task.urgency.min(Urgency::Today) } else { task.urgency },
            details: listed.into_iter().chain(window).chain(self.say_all(&rules.details, Spot::SUBJECT)).collect(),
            protocol: rules.protocol.clone(),
            own,
            ..task
        })
    }

    /// A log that does not repeat runs to the end of the study, so it is never unfinished.
    fn unfinished(&self) -> impl Iterator<Item = Task> {
        let forms = self.study.forms.iter().enumerate().filter(|(_, form)| self.viewer.write.has(form.class_index));
        forms.flat_map(|(form, _)| self.live_records(form)).filter_map(|Spot { record, .. }| {
            let (link, repeats, slot) = (self.link(record), self.form_of(record).repeats(), self.records[record].slot);
            let title = match link.status {
                RecordStatus::NeedsAttention => "Look again at",
                RecordStatus::InProgress if repeats || self.visit_of(record) != self.study.log_visit() => "Finish",
                RecordStatus::Empty if repeats => "Fill in or strike out",
                RecordStatus::Empty if self.study.slots[slot].untimed && self.is_wanted(slot) => "Fill in",
                _ => return None,
            };
            let title = format!("{title} {}", self.place(record));
            Some(Task::new(TaskKind::Unfinished, Urgency::Open, title, Target::of(link.record)))
        })
    }

    fn timed(&self, kind: TaskKind, title: String, target: Target, between: Between, now: Time) -> Task {
        let stamp =
            |label: &str, due, at: Time| Deadline { text: self.due_text(due), ..self.deadline(label, at, &None) };
        let opens =
            between.from.and_then(|from| Some((from, self.start_of(from).filter(|first| self.is_ahead(*first, now))?)));
        let by = between.by.and_then(|by| Some((by, self.end_of(by)?)));
        let urgency = match (opens, by) {
            (Some((Due::Time(_), first)), _) if !self.is_ahead(first - SOON, now) => Urgency::Today,
            (Some(_), _) => Urgency::Coming,
            (_, Some((_, last))) if self.is_past(last, now) => Urgency::Overdue,
            (_, Some((_, last))) if !self.is_ahead(last - SOON, now) => Urgency::Today,
            _ => Urgency::Open,
        };
        Task {
            opens: opens.map(|(from, first)| stamp("Opens", from, first)),
            due: by.map(|(by, last)| stamp("Due", by, last)),
            ..Task::new(kind, urgency, title, target)
        }
    }
}

pub(super) fn as_due(moment: &Datum) -> Option<Due> {
    moment.time().map(Due::Time).or_else(|| moment.day().map(Due::Day))
}

impl Task {
    pub fn new(kind: TaskKind, urgency: Urgency, title: String, target: Target) -> Self {
        Task { kind, urgency, title, details: Vec::new(), opens: None, due: None, protocol: None, target, own: true }
    }

    /// Sorts the most pressing first: by urgency, then the viewer's own, then by time.
    pub fn rank(&self) -> impl Ord + use<> {
        let time = self.opens.as_ref().or(self.due.as_ref()).and_then(Deadline::instant);
        (self.urgency, !self.own, self.kind != TaskKind::Running, time.is_none(), time, self.kind)
    }
}

impl Deadline {
    pub fn instant(&self) -> Option<Time> {
        Time::parse_from_rfc3339(&self.at).ok()
    }
}
