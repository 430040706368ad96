//! Reads which special screen draws a form, and which of its fields plays each part there.

use super::Compiler;
use super::table::{Item, Table};
use crate::expr::{Checked, Expr, Function, Type};
use crate::model::{DiveScreen, FieldRef, Screen};

const PHASES: [&str; 6] =
    ["compression_start", "pressure_reached", "decompression_start", "surfaced", "normobaric_start", "normobaric_end"];

impl<'a> Compiler<'a> {
    pub(super) fn screen(&mut self, form: usize, table: &Table<'a>) -> Option<Screen> {
        let kinds = ["screening", "dive", "hourly", "adverse_event", "gose"];
        let Some(kind) = table.need("kind").and_then(|item| item.one_of("screen", kinds.into_iter())) else {
            table.ignore_rest();
            return None;
        };
        if kinds[kind] == "hourly" {
            return self.hourly_screen(form, table).map(Screen::Hourly);
        }
        let part = |key, wanted: Type| self.part(form, table.need(key)?, Some(&wanted));
        match kinds[kind] {
            "screening" if self.study.forms[form].fields.iter().all(|field| field.criterion.is_none()) => {
                table.place.refuse("a screening form needs a field marked as a `criterion`")
            }
            "screening" => Some(Screen::Screening),
            "dive" => self.dive_screen(form, table).map(Screen::Dive),
            "adverse_event" => {
                let summary =
                    table.list("summary").into_iter().filter_map(|item| self.part(form, item, None)).collect();
                Some(Screen::AdverseEvent { serious: part("serious", Type::YesNo)?, summary })
            }
            _ => {
                let final_rating = table.get("final_rating").and_then(|item| self.final_rating(form, item));
                let score = part("score", Type::Number)?;
                self.gose_scores.push((FieldRef { form, field: score }, table.get("score")?.place));
                Some(Screen::Gose { score, final_rating })
            }
        }
    }

    /// The panel finds the interview's questions in the score's own expression, so that the two cannot differ.
    pub(super) fn check_gose_scores(&self, checked: &[Option<Checked>]) {
        for (score, place) in &self.gose_scores {
            let own = |answer: &Expr| matches!(answer, Expr::Field(named) if named.field.form == score.form);
            match self.study.field(*score).compute.map(|rule| checked[rule.0].as_ref().map(|rule| &rule.expr)) {
                Some(Some(Expr::Call(Function::Gose, answers))) if answers.iter().all(own) => {}
                Some(None) => {}
                _ => place.fault("`score` must be a field computed as `gose(…)` of this form's own fields"),
            }
        }
    }

    fn dive_screen(&self, form: usize, table: &Table<'a>) -> Option<DiveScreen> {
        let part = |key, wanted: Type| self.part(form, table.need(key)?, Some(&wanted));
        let phases: Vec<usize> = PHASES.into_iter().filter_map(|key| part(key, Type::Time)).collect();
        let [pressure, dose, planned_pressure] =
            ["pressure", "dose", "planned_pressure"].map(|key| part(key, Type::Number));
        let [planned_ramp, planned_at_pressure, planned_normobaric] =
            ["planned_ramp", "planned_at_pressure", "planned_normobaric"].map(|key| part(key, Type::Duration));
        let reading_minutes = table.need("reading_minutes").and_then(|item| item.integer(1, 1440));
        let reading_time = table.need("reading_time").and_then(|item| self.row_part(form, item, &Type::Time));
        let optional = |key, wanted: Type| self.part(form, table.get(key)?, Some(&wanted));
        let (normobaric_readings, other_dose) =
            (optional("normobaric_readings", Type::YesNo), optional("other_dose", Type::Number));
        let attendance = table.get("attended_from").and_then(|time| {
            let name = table.need("attended_by").and_then(|item| self.row_part(form, item, &Type::Text));
            self.row_part(form, time, &Type::Time).zip(name)
        });
        let stop = table.get("status").and_then(|status| {
            let code = table.need("stopped");
            let field = self.part(form, status, Some(&Type::Code(Default::default())))?;
            let Type::Code(list) = self.study.forms[form].fields[field].kind.result() else { return None };
            let codes: Vec<&str> = list.codes().collect();
            Some((field, codes[code?.one_of("choice", codes.iter().copied())?].to_owned()))
        });
        Some(DiveScreen {
            stop,
            pressure: pressure?,
            phases: phases.try_into().ok()?,
            dose: dose?,
            reading_time: reading_time?,
            reading_minutes: reading_minutes?,
            planned_pressure: planned_pressure?,
            planned_ramp: planned_ramp?,
            planned_at_pressure: planned_at_pressure?,
            planned_normobaric: planned_normobaric?,
            normobaric_readings,
            other_dose,
            attendance,
        })
    }

    fn final_rating(&self, form: usize, item: Item<'a>) -> Option<usize> {
        let index = self.part(form, item, None)?;
        match self.study.forms[form].fields[index].kind.result() {
            Type::Code(list) if list.codes().all(|code| matches!(code.as_bytes(), [b'1'..=b'8'])) => Some(index),
            _ => item.must_be("a choice whose codes are the scores 1 to 8"),
        }
    }

    pub(super) fn row_part(&self, form: usize, item: Item<'a>, wanted: &Type) -> Option<usize> {
        let index = self.own_field(form, item)?;
        let field = &self.study.forms[form].fields[index];
        let fits = field.group.is_some() && field.kind.result().is(wanted);
        if fits { Some(index) } else { item.must_be(&format!("{} in a group of rows", wanted.name())) }
    }

    pub(super) fn part(&self, form: usize, item: Item<'a>, wanted: Option<&Type>) -> Option<usize> {
        let index = self.own_field(form, item)?;
        let field = &self.study.forms[form].fields[index];
        match wanted {
            _ if self.faulty_fields.contains(&FieldRef { form, field: index }) => None,
            _ if field.group.is_some() => item.must_be("a field outside rows"),
            Some(wanted) if !field.kind.result().is(wanted) => {
                item.must_be(&format!("a field that holds {}", wanted.name()))
            }
            _ => Some(index),
        }
    }
}
