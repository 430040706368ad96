//! The screening verdict, and for each open criterion the answers that would settle it.

use crate::Case;
use crate::case::evaluate::{Scope, settle};
use crate::case::sheet::Spot;
use crate::expr::Expr;
use crate::model::{self, Field, RuleId};
use crate::view::{Criterion, FieldName, ScreeningPanel, Verdict};

/// A walk through the unknown parts of one criterion.
struct Search<'a> {
    case: &'a Case,
    record: usize,
    seen: Vec<(RuleId, Spot)>,
    lacking: Vec<FieldName>,
}

impl Case {
    pub(super) fn screening_panel(&self, record: usize) -> ScreeningPanel {
        if let Some((case, record)) = self.completed_in(record) {
            return case.screening_panel(record);
        }
        let criteria = self.criteria(record).map(|(field, passes)| {
            let mut search = Search { case: self, record, seen: Vec::new(), lacking: Vec::new() };
            if passes.is_none() {
                search.field(field, Spot::record(record));
            }
            Criterion {
                id: field.id.clone(),
                label: field.label.clone(),
                exclusion: field.criterion == Some(model::Criterion::Exclusion),
                verdict: verdict(passes),
                lacking: search.lacking,
                protocol: field.protocol.clone(),
            }
        });
        ScreeningPanel {
            verdict: verdict(settle(false, self.criteria(record).map(|(_, passes)| passes))),
            criteria: criteria.collect(),
            deadline: self.form_deadline(record),
        }
    }
}

fn verdict(passes: Option<bool>) -> Verdict {
    match passes {
        Some(true) => Verdict::Eligible,
        Some(false) => Verdict::NotEligible,
        None => Verdict::Unknown,
    }
}

impl Search<'_> {
    /// A hidden field cannot be answered yet, so what is lacking is whatever decides if it is asked.
    fn field(&mut self, field: &Field, spot: Spot) {
        let case = self.case;
        match case.branching(field, spot).find(|rule| !case.holds(*rule, spot)).or(field.compute) {
            Some(rule) => self.rule(rule, spot),
            None => self.name(field, spot),
        }
    }

    fn name(&mut self, field: &Field, spot: Spot) {
        let id = match spot.record == self.record {
            true => field.id.clone(),
            false => format!("{}.{}", self.case.form_of(spot.record).id, field.id),
        };
        if self.lacking.iter().all(|known| known.field != id) {
            self.lacking.push(FieldName { field: id, label: field.label.clone() });
        }
    }

    fn rule(&mut self, rule: RuleId, spot: Spot) {
        if !self.seen.contains(&(rule, spot)) {
            self.seen.push((rule, spot));
            self.expr(&self.case.study.rules[rule.0].expr, &Scope::of(spot));
        }
    }

    fn expr(&mut self, expr: &Expr, scope: &Scope<'_>) {
        if self.case.evaluate(expr, scope).is_some() {
            return;
        }
        match expr {
            Expr::Field(reference) => {
                if let Some((field, spot)) = self.case.follow(*reference, scope) {
                    self.field(field, spot);
                }
            }
            Expr::Definition(rule) => self.rule(*rule, Spot::SUBJECT),
            Expr::If(parts) => self.branches(parts, scope),
            _ => expr.operands().into_iter().for_each(|operand| self.expr(operand, scope)),
        }
    }

    fn branches(&mut self, parts: &[Expr], scope: &Scope<'_>) {
        let mut open = false;
        for step in parts.chunks(2) {
            let taken = if let [condition, _] = step { self.case.truth(condition, scope) } else { Some(true) };
            if taken != Some(false) {
                step.iter().for_each(|part| self.expr(part, scope));
                open = true;
            }
            if taken == Some(true) {
                return;
            }
        }
        // No branch applies, so one of the answers in the conditions would have to change.
        if !open {
            parts.iter().step_by(2).for_each(|condition| self.answers_in(condition, scope));
        }
    }

    fn answers_in(&mut self, expr: &Expr, scope: &Scope<'_>) {
        if let Expr::Field(reference) = expr
            && let Some((field, spot)) = self.case.follow(*reference, scope).filter(|(field, _)| field.is_typed())
        {
            self.name(field, spot);
        }
        expr.operands().into_iter().for_each(|operand| self.answers_in(operand, scope));
    }
}
