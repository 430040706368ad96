//! Reads what the study says of a subject as a whole: definitions, name, facts, stages and the screening log.

use super::Compiler;
use super::rules::{Owner, Want};
use super::table::{Item, Table};
use crate::FieldKey;
use crate::expr::Definition;
use crate::model::{Kind, LikenessRule, Privacy, ScreeningLog, Shown, StageRule, SubjectRules, Worklist};
use crate::view::{Stage, Tone};

pub(super) const TONES: [(&str, Tone); 4] =
    [("neutral", Tone::Neutral), ("active", Tone::Active), ("good", Tone::Good), ("attention", Tone::Attention)];

impl<'a> Compiler<'a> {
    pub(super) fn read_definitions(&mut self, main: &Table<'a>) {
        for table in main.tables("definition") {
            let taken = |id: &str| self.definitions.iter().any(|definition| definition.id == id);
            let Some(id) = table.new_id("definition", taken) else { continue };
            table.text("protocol");
            if let Some(value) = table.need("value") {
                let rule = self.rule(value, Owner::SHOWN, Want::Anything);
                self.definitions.push(Definition { id, rule });
            }
        }
    }

    pub(super) fn read_subject(&mut self, main: &Table<'a>) {
        let Some(table) = main.need("subject").and_then(Item::table) else { return };
        let class = table.need("class").and_then(|item| {
            let class = self.class(item)?;
            match self.role_without(|_| true, |grant| grant.read.has(class)) {
                Some(role) => {
                    item.place.refuse(format!("every role must read the subject's class, and `{role}` does not"))
                }
                None => Some(class),
            }
        });
        let mut stages: Vec<StageRule> = Vec::new();
        for stage in table.tables("stage") {
            let Some(id) = stage.new_id("stage", |id| stages.iter().any(|rule| rule.stage.id == id)) else { continue };
            let tone = stage.get("tone").and_then(|item| item.word(&TONES)).unwrap_or_default();
            let when = stage.get("when").map(|item| self.rule(item, Owner::SUBJECT, Want::YesNo));
            stages.push(StageRule { stage: Stage { id, label: stage.needed_label("label"), tone }, when });
        }
        self.study.subject = SubjectRules {
            class: class.unwrap_or(0),
            first_slot: table.need("first_form").and_then(|item| self.single_record(item)).unwrap_or(0),
            contact_sheet: table.get("contact_sheet").and_then(|item| self.single_record(item)),
            name: table.list("name").into_iter().map(|item| self.rule(item, Owner::SHOWN, Want::Text)).collect(),
            visible_to_blinded: (table.get("visible_to_blinded"))
                .map(|item| self.rule(item, Owner { class, ..Owner::SUBJECT }, Want::YesNo)),
            facts: self.read_shown(table.tables("fact"), Owner::SHOWN),
            stages,
            screening_log: table
                .get("screening_log")
                .and_then(Item::table)
                .and_then(|log| self.read_screening_log(&log)),
            worklist: table.get("worklist").and_then(Item::table).and_then(|list| self.read_worklist(&list)),
            likenesses: table.tables("likeness").iter().filter_map(|table| self.read_likeness(table)).collect(),
            day_one: table.get("day_one").map(|item| self.rule(item, Owner::SUBJECT, Want::Moment)),
            allocation: table.get("allocation").and_then(Item::table).and_then(|allocation| {
                let at = allocation.need("at").map(|item| self.rule(item, Owner::SUBJECT, Want::Time));
                self.single_record(allocation.need("form")?).zip(at)
            }),
            record_number: table.get("record_number").and_then(|item| self.record_number(item)),
            searched: (table.list("found_by").into_iter()).map(|it| self.rule(it, Owner::SHOWN, Want::Text)).collect(),
        };
    }

    /// An import finds the subjects that it made by this field, so nothing may hide it.
    fn record_number(&self, item: Item<'a>) -> Option<FieldKey> {
        let found = item.text()?.split_once('.').and_then(|(form, field)| {
            let form = self.study.form(form)?;
            let (field, slot) = (form.field(field)?, self.study.single_slot(form)?);
            let is_asked = field.show.is_none() && form.sections[field.section].show.is_none() && field.group.is_none();
            let fits =
                field.is_typed() && matches!((&field.kind, field.privacy), (Kind::Text(_), Privacy::Identifying(_)));
            (is_asked && fits).then(|| FieldKey {
                record: self.study.record_key(slot, None),
                row: None,
                field: field.id.clone(),
            })
        });
        found.or_else(|| {
            item.must_be("`form.field`: identifying text that is always asked, in a form that is filled in once")
        })
    }

    fn read_worklist(&mut self, table: &Table<'a>) -> Option<Worklist> {
        let form = table.need("form").and_then(|item| match self.named_form(item)? {
            form if self.study.forms[form].repeats() => item.must_be("a form that does not repeat"),
            form => Some(form),
        });
        let class = form.map(|form| self.study.forms[form].class_index);
        let when = table.need("when").map(|item| self.rule(item, Owner { class, ..Owner::SUBJECT }, Want::YesNo));
        let columns = self.read_shown(table.tables("column"), Owner::SHOWN);
        Some(Worklist { form: form?, when: when?, columns })
    }

    fn read_likeness(&mut self, table: &Table<'a>) -> Option<LikenessRule> {
        let same = table.need("same").map(Item::list).unwrap_or_default();
        if same.is_empty() {
            table.place.fault("`same` must name at least one value");
        }
        Some(LikenessRule {
            label: table.needed_label("label"),
            same: same.into_iter().map(|item| self.rule(item, Owner::SHOWN, Want::Anything)).collect(),
            hours: table.get("hours").and_then(|item| item.integer(0, 10_000)).unwrap_or(0),
            form: self.named_form(table.need("form")?)?,
        })
    }

    fn read_screening_log(&mut self, table: &Table<'a>) -> Option<ScreeningLog> {
        let slot = table.need("form").and_then(|item| self.single_record(item));
        let class = slot.map(|slot| self.study.form_at(slot).class_index);
        let when = table.need("when").map(|item| self.rule(item, Owner { class, ..Owner::SUBJECT }, Want::YesNo));
        let columns = self.read_shown(table.tables("column"), Owner { class, ..Owner::SHOWN });
        Some(ScreeningLog { slot: slot?, when: when?, columns })
    }

    pub(super) fn read_shown(&mut self, tables: Vec<Table<'a>>, owner: Owner) -> Vec<Shown> {
        let shown = tables.iter().filter_map(|table| {
            let label = table.needed_label("label");
            Some(Shown { label, value: self.rule(table.need("value")?, owner, Want::Anything) })
        });
        shown.collect()
    }
}
