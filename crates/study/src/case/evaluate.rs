//! Evaluates rules in three-valued logic, where `None` is unknown.

use super::Case;
use super::sheet::Spot;
use super::sweep::Moment;
use crate::expr::{Datum, Expr, Reference, Whose};
use crate::model::{Criterion, Field, Home, RuleId};
use crate::view::Timing;
use crate::{PartialDate, Value};

/// The record or row at hand, and those of the aggregates around it.
pub(super) struct Scope<'a> {
    pub spot: Spot,
    pub outer: Option<&'a Scope<'a>>,
    /// Inside a function that runs over time.
    pub moment: Option<&'a Moment>,
}

impl Scope<'_> {
    pub fn of(spot: Spot) -> Self {
        Scope { spot, outer: None, moment: None }
    }

    pub fn outwards(&self, steps: usize) -> Option<Spot> {
        if steps == 0 { Some(self.spot) } else { self.outer?.outwards(steps - 1) }
    }
}

/// `settled_by` if any of them is that, else unknown if any is unknown, else the opposite.
pub(super) fn settle(settled_by: bool, terms: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut outcome = Some(!settled_by);
    for term in terms {
        match term {
            Some(term) if term == settled_by => return Some(term),
            Some(_) => {}
            None => outcome = None,
        }
    }
    outcome
}

impl Case {
    pub(super) fn result(&self, id: RuleId, spot: Spot) -> Option<Datum> {
        let rule = &self.study.rules[id.0];
        let (sheet, spot) = match rule.home {
            Home::Subject => (&self.subject, spot),
            Home::Form { group, .. } => (self.sheet(spot.within(group)), spot.within(group)),
        };
        sheet.recall(rule.memo, self.generations[id.0], || {
            self.evaluations.set(self.evaluations.get() + 1);
            self.evaluate(&rule.expr, &Scope::of(spot))
        })
    }

    pub(super) fn holds(&self, rule: RuleId, spot: Spot) -> bool {
        self.result(rule, spot) == Some(Datum::YesNo(true))
    }

    /// The result of a rule of the subject. Nothing if it needs a class that the viewer cannot read.
    pub(super) fn seen(&self, rule: RuleId) -> Option<Datum> {
        if self.reads_rule(rule) { self.result(rule, Spot::SUBJECT) } else { None }
    }

    pub(super) fn is_seen_to_hold(&self, rule: RuleId) -> bool {
        self.seen(rule) == Some(Datum::YesNo(true))
    }

    /// The rules that must all hold for a field to be asked.
    pub(super) fn branching(&self, field: &Field, spot: Spot) -> impl Iterator<Item = RuleId> + use<> {
        self.form_of(spot.record).sections[field.section].show.into_iter().chain(field.show)
    }

    pub(super) fn is_shown(&self, field: &Field, spot: Spot) -> bool {
        if field.retired && !self.stored(field, spot).is_some_and(|it| it.is_answered() || it.is_conflict()) {
            return false;
        }
        match self.as_completed(field, spot) {
            Some((case, field, spot)) => case.is_shown(field, spot),
            None => self.branching(field, spot).all(|rule| self.holds(rule, spot)),
        }
    }

    /// The field's value as rules see it.
    pub(super) fn value(&self, field: &Field, spot: Spot) -> Option<Datum> {
        if !self.is_shown(field, spot) {
            return None;
        }
        match field.compute.filter(|_| !field.released) {
            Some(_) if let Some((case, field, spot)) = self.as_completed(field, spot) => case.value(field, spot),
            Some(rule) => self.result(rule, spot),
            None => self.stored(field, spot)?.datum.clone(),
        }
    }

    /// Each criterion of the record's form, and whether the subject passes it.
    pub(super) fn criteria(&self, record: usize) -> impl Iterator<Item = (&Field, Option<bool>)> {
        self.form_of(record).fields.iter().filter_map(move |field| {
            let wanted = field.criterion? == Criterion::Inclusion;
            Some((field, self.value(field, Spot::record(record)).and_then(|it| it.yes()).map(|yes| yes == wanted)))
        })
    }

    pub(super) fn follow(&self, reference: Reference, scope: &Scope<'_>) -> Option<(&Field, Spot)> {
        Some((self.study.field(reference.field), self.whose(reference.whose, scope)?))
    }

    pub(super) fn truth(&self, expr: &Expr, scope: &Scope<'_>) -> Option<bool> {
        self.evaluate(expr, scope)?.yes()
    }

    pub(super) fn evaluate(&self, expr: &Expr, scope: &Scope<'_>) -> Option<Datum> {
        match expr {
            Expr::Literal(datum) => Some(datum.clone()),
            Expr::Field(reference) => self.follow(*reference, scope).and_then(|(field, spot)| self.value(field, spot)),
            Expr::Definition(rule) => self.result(*rule, Spot::SUBJECT),
            Expr::Arithmetic(first, steps) => steps.iter().try_fold(self.evaluate(first, scope)?, |so_far, step| {
                so_far.combine(step.0, &self.evaluate(&step.1, scope)?)
            }),
            Expr::If(parts) => self.branch(parts, scope),
            Expr::Call(function, arguments) => function.apply(&mut arguments.iter().map(|it| self.evaluate(it, scope))),
            Expr::Aggregate(aggregate, items, each) => self.aggregate(*aggregate, *items, each, scope),
            Expr::AreaBelow(items, readings, bounds) => self.area_below(*items, readings, bounds, scope),
            Expr::Sweep(sweep, parts) => self.sweep(*sweep, parts, scope),
            Expr::Momentary(what) => self.at_the_moment(what, scope),
            Expr::Site => self.site.clone().map(Datum::Code),
            Expr::Previous(each) => self.previous(each, scope),
            Expr::Not(_) | Expr::Logic { .. } | Expr::Compare(..) | Expr::OneOf(..) => {
                self.condition(expr, scope).map(Datum::YesNo)
            }
            _ => self.about_the_record(expr, scope),
        }
    }

    fn condition(&self, expr: &Expr, scope: &Scope<'_>) -> Option<bool> {
        match expr {
            Expr::Not(inner) => self.truth(inner, scope).map(|yes| !yes),
            Expr::Logic { settled_by, terms } => settle(*settled_by, terms.iter().map(|term| self.truth(term, scope))),
            Expr::Compare(comparison, sides) => {
                self.evaluate(&sides[0], scope)?.compare(*comparison, &self.evaluate(&sides[1], scope)?)
            }
            Expr::OneOf(item, list) => {
                let item = self.evaluate(item, scope)?;
                settle(true, list.iter().map(|other| item.equals(&self.evaluate(other, scope)?)))
            }
            _ => None,
        }
    }

    /// With a condition unknown, the result stands only if every branch that is still possible gives it.
    fn branch(&self, parts: &[Expr], scope: &Scope<'_>) -> Option<Datum> {
        let mut agreed = None;
        for step in parts.chunks(2) {
            let taken = if let [condition, _] = step { self.truth(condition, scope) } else { Some(true) };
            if taken == Some(false) {
                continue;
            }
            let result = self.evaluate(step.last()?, scope)?;
            if *agreed.get_or_insert_with(|| result.clone()) != result {
                return None;
            }
            if taken.is_some() {
                return agreed;
            }
        }
        None
    }

    fn about_the_record(&self, expr: &Expr, scope: &Scope<'_>) -> Option<Datum> {
        let record = scope.spot.record;
        let asked = |reference| {
            let (field, spot) = self.follow(reference, scope)?;
            self.stored(field, spot).filter(|stored| stored.is_answered() && self.is_shown(field, spot))
        };
        Some(match expr {
            Expr::Missing(reference, wanted) => Datum::YesNo(match asked(*reference).and_then(|it| it.value()) {
                Some(Value::Missing { reason }) => wanted.is_none_or(|wanted| wanted == *reason),
                _ => false,
            }),
            Expr::Entered(reference) => Datum::at(asked(*reference)?.cell.entered)?,
            Expr::CompletedAt(whose) => Datum::at(self.records[self.whose(*whose, scope)?.record].completed?)?,
            Expr::Position => Datum::Number(self.position(scope.spot)?.into()),
            Expr::Visit => Datum::Code(self.study.visits[self.visit_of(record)].id.as_str().into()),
            Expr::Due => Datum::Date(PartialDate::Day(self.due(self.visit_of(record))?.day())),
            Expr::InWindow(moment) => {
                let visit = self.visit_of(record);
                let timing = self.study.visits[visit].timing(self.due(visit)?, &self.evaluate(moment, scope)?)?;
                Datum::YesNo(timing == Timing::Open)
            }
            Expr::DaysFromDue(moment) => {
                let due = self.due(self.visit_of(record))?.day();
                Datum::Number((self.evaluate(moment, scope)?.day()? - due).num_days().into())
            }
            Expr::Eligible => Datum::YesNo(settle(false, self.criteria(record).map(|(_, passes)| passes))?),
            Expr::FailedCriteria => {
                let failed = self.criteria(record).filter(|(_, passes)| *passes == Some(false));
                Datum::Codes(failed.map(|(field, _)| field.id.as_str().into()).collect())
            }
            _ => return None,
        })
    }

    /// Nothing for another form that has been struck out.
    fn whose(&self, whose: Whose, scope: &Scope<'_>) -> Option<Spot> {
        let record = match whose {
            Whose::Scope(steps) => return scope.outwards(steps),
            Whose::Slot(slot) => slot,
            Whose::SameVisit { scope: steps, form } => {
                let own = scope.outwards(steps)?.record;
                let slot = self.study.forms[form].slots[self.visit_of(own)]?;
                match self.records[own].repeat.filter(|_| self.study.slot_repeats(slot)) {
                    Some(repeat) => *self.repeats.get(&(slot, repeat))?,
                    None => slot,
                }
            }
        };
        Some(Spot::record(record)).filter(|spot| !self.is_struck(*spot))
    }
}
