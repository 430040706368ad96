//! What one version of a study changes from another, in words, and whether it may take that one's place.

mod fit;
mod words;

use std::collections::HashMap;

use toml::{Table, Value};

use self::words::{Trail, compare};
use crate::Study;
use crate::model::{Field, Form, Kind};
use crate::source::MAIN_FILE;

#[derive(Debug, Default)]
pub struct Amendment {
    pub changes: Vec<Change>,
    /// Why stored answers would not stay whole under it. With any, it cannot be used.
    pub faults: Vec<String>,
}

#[derive(Debug)]
pub struct Change {
    /// "Screening › Age".
    pub place: String,
    pub what: String,
    /// The form and the field whose answers it touches.
    pub field: Option<(String, String)>,
    /// It touches only the answers with this choice.
    pub code: Option<String>,
}

impl Study {
    /// The files are compared, so that no change can go unlisted.
    pub fn amended_by(&self, next: &Study) -> Amendment {
        let mut changes = Vec::new();
        compare(&Trail::default(), &self.outline(), &next.outline(), &mut changes);
        for form in &next.forms {
            let Some(old) = self.form(&form.id) else {
                changes.push(Trail::of_form(form).change("New form".to_owned()));
                continue;
            };
            compare(&Trail::of_form(form), &self.described(old), &next.described(form), &mut changes);
            for (before, after) in form.fields.iter().filter_map(|field| Some((old.field(&field.id)?, field))) {
                compare_choices(&Trail::of_form(form).into_field(&after.id, &after.label), before, after, &mut changes);
            }
        }
        compare_translations(self, next, &mut changes);
        Amendment { changes, faults: fit::faults(self, next) }
    }

    fn file(&self, name: Option<&Value>) -> Table {
        let text = name.and_then(Value::as_str).and_then(|name| self.source.files.get(name));
        text.and_then(|text| text.parse().ok()).unwrap_or_default()
    }

    /// All that is about no one form. Code lists are compared where fields use them.
    fn outline(&self) -> Table {
        let mut main = self.file(Some(&MAIN_FILE.into()));
        let oversight = self.file(main.get("oversight"));
        main.insert("oversight".to_owned(), Value::Table(oversight));
        let [deadlines, exports] = ["deadlines", "exports"].map(|key| self.file(main.get(key)));
        main.retain(|key, _| !["form", "lists", "deadlines", "exports", "translations", "version"].contains(&key));
        main.into_iter().chain(deadlines).chain(exports).collect()
    }

    /// A form's own file, its further sections, and what the schedule says of it.
    fn described(&self, form: &Form) -> Table {
        let main = self.file(Some(&MAIN_FILE.into()));
        let mut listed = main.get("form").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_table);
        let mut own =
            listed.find(|it| it.get("id").and_then(Value::as_str) == Some(&form.id)).cloned().unwrap_or_default();
        let (mut whole, mut more) = (self.file(own.remove("file").as_ref()), self.file(own.remove("more").as_ref()));
        if let (Some(Value::Array(sections)), Some(Value::Array(more))) =
            (whole.get_mut("section"), more.remove("section"))
        {
            sections.extend(more);
        }
        whole.into_iter().chain(own).collect()
    }
}

/// A new language is one change, since its table is the place to read it.
fn compare_translations(old: &Study, new: &Study, changes: &mut Vec<Change>) {
    let mut change = |place: String, what: String| changes.push(Change { place, what, field: None, code: None });
    let has = |study: &Study, tag: &str| study.languages().iter().any(|(known, _)| *known == tag);
    for (_, name) in old.languages().into_iter().filter(|(tag, _)| !has(new, tag)) {
        change(name.to_owned(), "The language is removed".to_owned());
    }
    for (tag, name) in new.languages().into_iter().skip(1) {
        if !has(old, tag) {
            let (all, done) = (new.labels().len(), new.translated_into(tag));
            change(name.to_owned(), format!("New language, with {done} of {all} labels"));
            continue;
        }
        let before: HashMap<_, _> = old.label_rows(tag).into_iter().map(|row| (row.key, row.translation)).collect();
        for row in new.label_rows(tag) {
            let what = match (before.get(&row.key).map_or("", String::as_str), row.translation.as_str()) {
                (was, now) if was == now => continue,
                ("", now) => format!("“{}” is translated as “{now}”", row.english),
                (was, "") => format!("“{}” is no longer translated. It was “{was}”", row.english),
                (was, now) => format!("“{}”: was “{was}”, now “{now}”", row.english),
            };
            change(format!("{name} › {}", row.place), what);
        }
    }
}

fn compare_choices(trail: &Trail, before: &Field, after: &Field, changes: &mut Vec<Change>) {
    let (Kind::Choice(old) | Kind::Choices(old), Kind::Choice(new) | Kind::Choices(new)) = (&before.kind, &after.kind)
    else {
        return;
    };
    for code in &new.0 {
        let label = &code.label;
        let what = match old.get(&code.code) {
            None => format!("New choice “{label}”"),
            Some(old) if old.retired != code.retired => {
                format!("The choice “{label}” is {}", if code.retired { "no longer offered" } else { "offered again" })
            }
            Some(old) if old.label != *label => format!("The choice “{}” now reads “{label}”", old.label),
            Some(old) if old.number != code.number => format!("The choice “{label}” has another score"),
            Some(old) if old.help != code.help => format!("The choice “{label}” has other guidance"),
            Some(_) => continue,
        };
        changes.push(Change { code: Some(code.code.to_string()), ..trail.change(what) });
    }
}
