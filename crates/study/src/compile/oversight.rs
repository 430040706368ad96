//! Reads the monitoring plan and the duties, and gives each class that a blinded role reads its unblinded twin.

use std::sync::Arc;

use super::Compiler;
use super::table::{Item, Table};
use crate::model::{Class, ClassSet, Duty, Plan};

impl<'a> Compiler<'a> {
    pub(super) fn read_plan(&mut self, main: &Table<'a>) {
        let Some(table) = main.get("monitoring").and_then(Item::table) else { return };
        self.study.plan = Some(Plan {
            critical: table.list("critical").into_iter().filter_map(|item| self.critical(item)).collect(),
            percent: table.need("sample_percent").and_then(|item| item.integer(0, 100)).unwrap_or_default() as u64,
            seed: table.need("seed").and_then(Item::text).unwrap_or_default().to_owned(),
        });
    }

    /// `form`, or `form.field`.
    fn critical(&self, item: Item<'a>) -> Option<(String, Option<String>)> {
        let text = item.text()?;
        let (form, field) = text.split_once('.').map_or((text, None), |(form, field)| (form, Some(field)));
        match self.study.form(form) {
            None => item.place.refuse(format!("there is no form `{form}`")),
            Some(own) if field.is_some_and(|field| !own.field(field).is_some_and(|it| it.is_typed())) => {
                item.place.refuse(format!("`{text}` is no field that is typed"))
            }
            Some(_) => Some((form.to_owned(), field.map(str::to_owned))),
        }
    }

    pub(super) fn read_duties(&mut self, main: &Table<'a>) {
        let always = [(Duty::ENTRY, "Enter and correct other data"), (Duty::SIGNING, "Sign forms and casebooks")];
        for table in main.tables("duty") {
            let taken = |id: &str| self.study.duties.iter().any(|it| it.id == id) || always.iter().any(|it| it.0 == id);
            let Some(id) = table.new_id("duty", taken) else { continue };
            let form = |item: Item<'a>| match self.study.forms[self.named_form(item)?].id.clone() {
                form if self.study.duty_for(Some(&form)) == Duty::ENTRY => Some(form),
                form => item.place.refuse(format!("`{form}` belongs to another duty already")),
            };
            let forms = table.need("forms").map(Item::list).unwrap_or_default().into_iter().filter_map(form).collect();
            let (label, protocol) = (table.needed_label("label"), table.text("protocol"));
            self.study.duties.push(Duty { id, label, forms, protocol });
        }
        let duty = |(id, label): (&str, &str)| Duty {
            id: id.to_owned(),
            label: label.to_owned(),
            forms: Vec::new(),
            protocol: None,
        };
        self.study.duties.extend(always.map(duty));
    }

    /// It comes last, so that nothing in the study's files can name a twin.
    pub(super) fn add_twins(&mut self) {
        let (mut classes, grants) = (self.study.classes.to_vec(), &mut self.study.grants);
        for (index, Class { id, label, .. }) in self.study.classes.iter().enumerate() {
            if !grants.iter().any(|grant| grant.blinded && grant.read.has(index)) {
                continue;
            }
            let twin = ClassSet::of(classes.len());
            for grant in grants.iter_mut().filter(|grant| !grant.blinded && grant.read.has(index)) {
                grant.read = grant.read.with(twin);
                grant.write = if grant.write == ClassSet::default() { grant.write } else { grant.write.with(twin) };
            }
            let label = format!("{label}: monitoring");
            classes.push(Class { id: format!("{id}-unblinded"), label, unblinding: true, twin_of: Some(id.clone()) });
        }
        self.study.classes = Arc::new(classes);
    }
}
