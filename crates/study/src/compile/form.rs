//! Reads one form's file: its sections, repeats and clocks.

use super::Compiler;
use super::rules::{Owner, Want};
use super::table::{Item, Table};
use crate::model::{Repeat, RuleId, Section};

impl<'a> Compiler<'a> {
    pub(super) fn read_form(&mut self, index: usize, file: &Table<'a>) {
        let owner = Owner::form(index, self.study.forms[index].class_index);
        let repeat = file.get("repeat").and_then(Item::table).map(|table| Repeat {
            noun: table.needed_label("noun"),
            caption: table.get("caption").map(|item| self.rule(item, owner, Want::Anything)),
        });
        let form = &mut self.study.forms[index];
        form.title = file.needed_label("title");
        form.number = file.text("number");
        form.help = file.label("help");
        form.repeat = repeat;
        self.read_sections(index, file);
        self.study.forms[index].deadlines = self.read_deadlines(file, owner);
        self.study.forms[index].screen =
            file.get("screen").and_then(Item::table).and_then(|it| self.screen(index, &it));
    }

    /// Adds the file's sections to the form.
    pub(super) fn read_sections(&mut self, index: usize, file: &Table<'a>) {
        let owner = Owner::form(index, self.study.forms[index].class_index);
        let sections = file.tables("section");
        if sections.is_empty() {
            file.place.fault("a form needs at least one [[section]]");
        }
        for table in sections {
            self.read_section(index, &table, owner);
        }
    }

    /// The index of the form's field that the item names.
    pub(super) fn own_field(&self, form: usize, item: Item<'a>) -> Option<usize> {
        item.one_of("field", self.study.forms[form].fields.iter().map(|field| field.id.as_str()))
    }

    /// `show` asks only when its condition is true, and `hide` asks unless its condition is true.
    pub(super) fn read_branching(&mut self, table: &Table<'a>, owner: Owner) -> Option<RuleId> {
        match (table.get("show"), table.get("hide")) {
            (Some(_), Some(hide)) => hide.place.refuse("give `show` or `hide`, not both"),
            (Some(show), None) => Some(self.rule(show, owner, Want::YesNo)),
            (None, hide) => hide.map(|hide| self.rule(hide, owner, Want::Unless)),
        }
    }

    fn read_section(&mut self, form: usize, table: &Table<'a>, owner: Owner) {
        let sections = &self.study.forms[form].sections;
        // The fields of a section with a faulty id are still read, so that no rule is blamed for naming them.
        let id = table.new_id("section", |id| sections.iter().any(|section| section.id == id)).unwrap_or_default();
        let first = self.study.forms[form].fields.len();
        let section = Section {
            id,
            title: table.needed_label("title"),
            help: table.label("help"),
            rows: table.label("rows"),
            show: self.read_branching(table, owner),
            asked: branching_text(table),
            optional_when: table.get("optional_when").map(|item| self.rule(item, owner, Want::YesNo)),
            fields: first..first,
        };
        self.study.forms[form].sections.push(section);
        let fields = table.tables("field");
        if fields.is_empty() {
            table.place.fault("a section needs at least one [[section.field]]");
        }
        for table in fields {
            self.read_field(form, &table);
        }
    }
}

/// The branching as it was written, for a form on paper.
pub(super) fn branching_text(table: &Table<'_>) -> Option<String> {
    let written = |key, word| Some(format!("{word} {}", table.get(key)?.text()?));
    written("show", "if").or_else(|| written("hide", "unless"))
}
