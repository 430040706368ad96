//! Reads the visits, and includes each form in the schedule.

use super::Compiler;
use super::rules::{Owner, Want};
use super::table::{Item, Table};
use crate::model::{Closing, FieldRef, Form, LOG_VISIT, Slot, Step, Visit};

const FURTHEST: i64 = 100_000;
/// Each with whether it is required, and whether at no set time.
const NEEDS: [(&str, (bool, bool)); 3] =
    [("required", (true, false)), ("optional", (false, false)), ("later", (true, true))];

impl<'a> Compiler<'a> {
    pub(super) fn read_visits(&mut self, main: &Table<'a>) {
        for table in main.tables("visit") {
            let taken = |id: &str| id == LOG_VISIT || self.study.visit(id).is_some();
            let Some(id) = table.new_id("visit", taken) else { continue };
            let (days, hours, window) = (table.get("days"), table.get("hours"), table.get("window"));
            let (step, want) =
                if hours.is_some() { (Step::Hour, Want::Time) } else { (Step::CalendarDay, Want::Moment) };
            let anchor = table.get("anchor");
            if let Some(item) = days.or(hours).or(window).filter(|_| anchor.is_none()) {
                item.place.fault(format!("`{}` needs an `anchor` to count from", item.key));
            }
            if let Some(item) = days.and(hours) {
                item.place.fault("a visit is counted in `days` or in `hours`, not both");
            }
            let steps = |key| table.get(key).and_then(|item| item.integer(0, FURTHEST)).unwrap_or(0);
            let visit = Visit {
                id,
                title: table.needed_label("title"),
                anchor: anchor.map(|item| self.rule(item, Owner::SUBJECT, want)),
                step,
                offset: days.or(hours).and_then(|item| item.integer(-FURTHEST, FURTHEST)).unwrap_or(0),
                window: window.and_then(read_window),
                aim: table.get("aim").and_then(read_window),
                grace: steps("grace"),
                notice: steps("notice"),
                imported_as: super::series::names(table.get("imported_as")),
                unscheduled: table.flag("unscheduled"),
                details: self.phrases(table.get("detail"), Owner::SHOWN),
                protocol: table.text("protocol"),
            };
            if visit.aim.is_some_and(|aim| visit.window.is_none_or(|window| aim.0 > window.0 || aim.1 > window.1)) {
                table.place.fault("`aim` must lie within a `window`");
            }
            if let Some(item) = anchor.filter(|_| visit.unscheduled) {
                item.place.fault("an unscheduled visit is never due, so it has no `anchor`");
            }
            self.study.visits.push(visit);
        }
        self.study.visits.push(Visit { id: LOG_VISIT.to_owned(), title: "Log".to_owned(), ..Visit::default() });
    }

    pub(super) fn read_closings(&mut self, main: &Table<'a>) {
        for table in main.tables("closing") {
            let when = table.need("when").map(|item| self.rule(item, Owner::SUBJECT, Want::YesNo));
            let at = table.need("at").map(|item| self.rule(item, Owner::SUBJECT, Want::Moment));
            let visits = table.need("visits").map(Item::list).unwrap_or_default();
            let visits = visits.into_iter().filter_map(|item| self.named_visit(item)).collect();
            let label = table.needed_label("label");
            self.study.closings.extend(when.zip(at).map(|(when, at)| Closing { label, when, at, visits }));
        }
    }

    fn named_visit(&self, item: Item<'a>) -> Option<usize> {
        item.one_of("visit", self.study.visits.iter().map(|visit| visit.id.as_str()))
    }

    pub(super) fn read_forms(&mut self, main: &Table<'a>) {
        let mut beside = Vec::new();
        for table in main.tables("form") {
            let Some(id) = table.new_id("form", |id| self.study.form(id).is_some()) else { continue };
            let index = self.study.forms.len();
            let class = table.need("class").and_then(|item| self.class(item));
            let class_index = class.unwrap_or(0);
            self.study.form_ids.insert(id.clone(), index);
            let slots = self.read_cells(&table, index);
            let file = table.need("file").and_then(|item| self.open(item));
            self.study.forms.push(Form {
                id,
                class: self.study.classes[class_index].id.clone(),
                class_index,
                file: file.as_ref().map(|file| file.place.file.to_owned()).unwrap_or_default(),
                imported_as: super::series::names(table.get("imported_as")),
                slots,
                ..Form::default()
            });
            match (file, class) {
                (Some(file), Some(_)) => self.read_form(index, &file),
                (file, _) => {
                    self.faulty_forms.insert(index);
                    file.iter().chain([&table]).for_each(Table::ignore_rest);
                    continue;
                }
            }
            if let Some(title) = table.label("title") {
                self.study.forms[index].title = title;
            }
            let own = &mut self.study.forms[index];
            (own.help, own.number) =
                (table.label("help").or(own.help.take()), table.text("number").or(own.number.take()));
            if let Some(more) = table.get("more").and_then(|item| self.open(item)) {
                self.read_sections(index, &more);
            }
            let own = &self.study.forms[index];
            if own.repeats() && own.all_slots().any(|slot| self.study.visits[self.study.slots[slot].visit].unscheduled)
            {
                table.place.fault("a form that repeats cannot be part of an unscheduled visit");
            }
            for check in table.tables("check") {
                match check.need("field").and_then(|item| self.own_field(index, item)) {
                    Some(field) => self.read_check(FieldRef { form: index, field }, &check),
                    None => check.ignore_rest(),
                }
            }
            beside.extend(table.get("beside").map(|item| (index, item)));
        }
        for (form, item) in beside {
            self.study.forms[form].beside = self.single_record(item);
        }
    }

    /// The cell of a form that each subject has just one of.
    pub(super) fn single_record(&self, item: Item<'a>) -> Option<usize> {
        let form = &self.study.forms[item.one_of("form", self.study.forms.iter().map(|form| form.id.as_str()))?];
        self.study.single_slot(form).or_else(|| item.must_be("a form of one visit that does not repeat"))
    }

    fn read_cells(&mut self, table: &Table<'a>, form: usize) -> Vec<Option<usize>> {
        let mut slots = vec![None; self.study.visits.len()];
        let mut named = false;
        for cells in table.tables("schedule") {
            let need = cells.get("need").and_then(|item| item.word(&NEEDS));
            let when = cells.get("when").map(|item| self.rule(item, Owner::SUBJECT, Want::YesNo));
            let sets_date = cells.flag("sets_date");
            let note = cells.label("note");
            cells.text("protocol");
            for item in cells.need("visits").map(Item::list).unwrap_or_default() {
                named = true;
                let Some(visit) = self.named_visit(item) else { continue };
                if slots[visit].replace(self.study.slots.len()).is_some() {
                    item.place.fault("the form is already collected at this visit");
                }
                let (required, untimed) = need.unwrap_or((self.study.visits[visit].id != LOG_VISIT, false));
                self.study.slots.push(Slot { form, visit, required, untimed, when, sets_date, note: note.clone() });
            }
        }
        if !named {
            table.place.fault(format!("the form needs a `schedule` that names a visit, or \"{LOG_VISIT}\""));
        }
        slots
    }
}

/// One number for both sides, or `[before, after]`.
fn read_window(item: Item<'_>) -> Option<(i64, i64)> {
    let side = |item: Item<'_>| item.integer(0, FURTHEST);
    if !item.is_list() {
        return side(item).map(|both| (both, both));
    }
    match item.list()[..] {
        [before, after] => side(before).zip(side(after)),
        _ => item.must_be("one number, or two as [before, after]"),
    }
}
