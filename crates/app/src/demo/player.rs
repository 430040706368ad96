//! Playing a recipe's stories into a vault, as people would have entered them. What would lie in the future is left
//! undone, which is how subjects come to be at every stage.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use casebook_study::view::{FieldKind, FieldLayout, FieldState, FormState, Level, Timing};
use casebook_study::{FieldKey, Input, RecordKey, Role, RowKey, Value};
use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

use super::Plan;
use super::recipe::{Recipe, Step, Values, fault};
use super::template::Templates;
use crate::api::*;
use crate::{App, ErrorCode, Result, SetClock, work};

/// A subject as `demo.json` lists it.
#[derive(Default, Serialize, Deserialize)]
pub struct Synthetic {
    number: String,
    /// What must never be readable outside the site.
    identifiers: Vec<String>,
}

struct Life<'a> {
    templates: Templates,
    acts: Vec<(DateTime<Utc>, &'a str, &'a Step)>,
    listed: Synthetic,
}

pub struct Player<'a> {
    lives: Vec<Life<'a>>,
    now: DateTime<Utc>,
}

impl<'a> Player<'a> {
    pub fn new(recipe: &'a Recipe, plan: &Plan, now: DateTime<Utc>) -> Result<Self> {
        let mut lives = Vec::new();
        for (index, story) in (0..plan.subjects).zip(recipe.stories.iter().cycle()) {
            let telling = index as usize / recipe.stories.len() + 1;
            let retelling = ("retelling".to_owned(), if telling > 1 { telling.to_string() } else { String::new() });
            let variables = recipe.variables.clone().into_iter().chain(story.variables.clone());
            let variables = variables.chain([retelling]).collect();
            let mut templates = Templates::new(recipe.time_zone, plan.seed, index, variables, now);
            templates.began =
                now.duration_trunc(TimeDelta::minutes(1)).unwrap_or(now) - templates.duration(Some(&story.ago))?;
            let mut acts = Vec::new();
            for name in &story.steps {
                let step = recipe.steps.get(name).ok_or_else(|| fault(format!("there is no step “{name}”")))?;
                let first = templates.began + templates.duration(Some(&step.at))?;
                let series = templates.series(first, step.times.as_deref(), step.every.as_deref())?;
                acts.extend(series.into_iter().filter(|at| *at <= now).map(|at| (at, name.as_str(), step)));
            }
            acts.sort_by_key(|(at, ..)| *at);
            lives.push(Life { templates, acts, listed: Synthetic::default() });
        }
        lives.sort_by_key(|life| life.templates.began);
        Ok(Player { lives, now })
    }

    pub fn beginning(&self) -> DateTime<Utc> {
        self.lives.first().map_or(self.now, |life| life.templates.began)
    }

    /// Each role signs in once and does all its work, because stretching a password is slow by design.
    pub fn play(
        &mut self,
        app: &App,
        clock: &SetClock,
        sign_in: &dyn Fn(Role) -> Result<()>,
        report: &mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Vec<Synthetic>> {
        let roles: Vec<Role> = self.lives.iter().flat_map(|life| &life.acts).map(|(.., step)| step.by).collect();
        let mut done = 0;
        for role in BTreeSet::from_iter(&roles) {
            sign_in(*role)?;
            for Life { templates, acts, listed } in &mut self.lives {
                for (at, name, step) in acts.iter().filter(|(.., step)| step.by == *role) {
                    if report(done, roles.len()).is_break() {
                        return Err(work::cancelled());
                    }
                    let mut typist = Typist { app, templates, listed, now: self.now };
                    typist.act(clock, step, *at).map_err(|error| match error.code {
                        ErrorCode::Storage => error,
                        _ => fault(format!("step “{name}”: {error}")),
                    })?;
                    done += 1;
                }
            }
        }
        Ok(self.lives.drain(..).map(|life| life.listed).collect())
    }
}

struct Typist<'a> {
    app: &'a App,
    templates: &'a mut Templates,
    listed: &'a mut Synthetic,
    now: DateTime<Utc>,
}

impl Typist<'_> {
    fn subject(&self) -> String {
        self.listed.number.clone()
    }

    fn act(&mut self, clock: &SetClock, step: &Step, at: DateTime<Utc>) -> Result<()> {
        clock.set(at);
        if self.listed.number.is_empty() {
            self.listed.number = self.app.create_subject(NoArguments {})?.subject;
        }
        let record = self.record(step)?;
        let end = at + self.templates.duration(step.takes.as_deref())?;
        clock.set(end.min(self.now));
        let page = self.app.open_form(OfRecord { subject: self.subject(), record: record.clone() })?;
        let fields: Vec<&FieldLayout> = page.layout.sections.iter().flat_map(|section| &section.fields).collect();
        let cut_short = end > self.now;
        self.templates.at = at;
        let mut state = self.type_in(page.form.state, None, &fields, &step.values, cut_short)?;
        for rows in step.rows.iter().filter(|rows| state.rows.contains_key(&rows.group)).collect::<Vec<_>>() {
            let first = at + self.templates.duration(rows.at.as_deref())?;
            for at in self.templates.series(first, rows.times.as_deref(), rows.every.as_deref())? {
                if at <= self.now {
                    let request = AddRow {
                        subject: self.subject(),
                        record: record.clone(),
                        group: rows.group.clone(),
                        reason: reason(&state),
                    };
                    let RowAdded { row, form } = self.app.add_row(request)?;
                    self.templates.at = at;
                    state = self.type_in(form.state, Some(row), &fields, &rows.values, cut_short)?;
                }
            }
        }
        if !cut_short && !step.unfinished {
            self.complete(&state)?;
        }
        Ok(())
    }

    fn record(&self, step: &Step) -> Result<RecordKey> {
        let grid = self.app.open_subject(OfSubject { subject: self.subject() })?.grid;
        let timing = |id: &&String| grid.visits.iter().find(|visit| visit.id == **id).and_then(|visit| visit.timing);
        let visit = step.visits.iter().find(|id| timing(id) != Some(Timing::Past)).or(step.visits.last());
        let (form, visit) = (step.form.clone(), visit.ok_or_else(|| fault("it has no visit"))?.clone());
        let mut cells = grid.rows.iter().flat_map(|row| row.cells.iter().flatten());
        if cells.any(|cell| cell.form == form && cell.repeats.is_some()) {
            self.app.add_repeat(AddRepeat { subject: self.subject(), form, visit })
        } else {
            Ok(RecordKey { form, visit, repeat: None })
        }
    }

    /// Answers, in the form's order, the fields that are shown and that the step has a value for.
    fn type_in(
        &mut self,
        mut state: FormState,
        row: Option<RowKey>,
        fields: &[&FieldLayout],
        values: &Values,
        cut_short: bool,
    ) -> Result<FormState> {
        if let Some(unknown) = values.keys().find(|id| !fields.iter().any(|field| field.id == **id)) {
            return Err(fault(format!("the form has no field “{unknown}”")));
        }
        let mut name = Vec::new();
        for (field, template) in fields.iter().filter_map(|field| Some((field, values.get(&field.id)?))) {
            let text = self.templates.text(template)?;
            let is_to_come = cut_short && self.templates.latest.is_some_and(|time| time > self.now);
            if text.is_empty() || is_to_come || shown(&state, row.as_ref(), &field.id).is_none() {
                continue;
            }
            let value = match field.kind {
                FieldKind::Choices => {
                    Input::Ticked(text.split_whitespace().filter(|code| *code != "-").map(str::to_owned).collect())
                }
                _ => Input::Typed(text),
            };
            let key = FieldKey { record: state.record.clone(), row: row.clone(), field: field.id.clone() };
            state = self.app.set_value(SetValue { subject: self.subject(), key, value, reason: reason(&state) })?.state;
            match shown(&state, row.as_ref(), &field.id).filter(|_| field.identifying).map(|field| &field.value) {
                Some(Value::Text { text }) => name.push(text.clone()),
                Some(Value::Date { date }) => self.listed.identifiers.push(date.to_string()),
                _ => {}
            }
        }
        if !name.is_empty() {
            let full_name = self.app.open_subject(OfSubject { subject: self.subject() })?.subject.summary.name;
            let identifiers = &mut self.listed.identifiers;
            name.retain(|text| !full_name.as_ref().is_some_and(|full| full.contains(text.as_str())));
            identifiers.extend(full_name.filter(|full| !identifiers.contains(full)).into_iter().chain(name));
        }
        Ok(state)
    }

    fn complete(&self, state: &FormState) -> Result<()> {
        for blocker in &state.blockers {
            let findings =
                shown(state, blocker.row.as_ref(), &blocker.field).into_iter().flat_map(|field| &field.findings);
            for finding in findings.filter(|finding| finding.level == Level::Soft && finding.confirmed.is_none()) {
                self.app.confirm_finding(ConfirmFinding {
                    subject: self.subject(),
                    key: FieldKey {
                        record: state.record.clone(),
                        row: blocker.row.clone(),
                        field: blocker.field.clone(),
                    },
                    check: finding.check.clone(),
                    comment: "Checked against the chart.".to_owned(),
                })?;
            }
        }
        self.app.complete_form(OfRecord { subject: self.subject(), record: state.record.clone() }).map(drop)
    }
}

fn reason(state: &FormState) -> Option<String> {
    state.completed.as_ref().map(|_| "New information.".to_owned())
}

fn shown<'a>(state: &'a FormState, row: Option<&RowKey>, field: &str) -> Option<&'a FieldState> {
    match row {
        Some(row) => state.rows.get(&row.group)?.iter().find(|shown| shown.id == row.id)?.fields.get(field),
        None => state.fields.get(field),
    }
}
