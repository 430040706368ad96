//! Tells the differences between two TOML tables in the words of the study language.

use toml::{Table, Value};

use super::Change;
use crate::model::Form;
use crate::words::capitalised;

/// What a reader would call each key that does not speak for itself.
const NAMES: &[(&str, &str)] = &[
    ("label", "wording"),
    ("help", "guidance"),
    ("hard", "possible range"),
    ("soft", "usual range"),
    ("show", "condition for asking"),
    ("hide", "condition for not asking"),
    ("optional_when", "condition for being optional"),
    ("compute", "formula"),
    ("when", "condition"),
    ("missing", "reasons for no answer"),
    ("protocol", "protocol section"),
    ("read", "classes read"),
    ("write", "classes written"),
];

/// Where in the study a difference lies.
#[derive(Clone, Default)]
pub(super) struct Trail {
    steps: Vec<String>,
    form: Option<String>,
    field: Option<String>,
}

impl Trail {
    pub fn of_form(form: &Form) -> Self {
        Trail { steps: vec![form.title.clone()], form: Some(form.id.clone()), field: None }
    }

    pub fn into_field(self, id: &str, label: &str) -> Self {
        Trail { field: Some(id.to_owned()), ..self.then(label.to_owned()) }
    }

    fn then(mut self, step: String) -> Self {
        self.steps.push(step);
        self
    }

    /// A check that the schedule adds to a form names its field.
    fn into_item(self, kind: &str, item: &Table) -> Self {
        let text = |keys: &[&str]| keys.iter().find_map(|key| item.get(*key)).map(plain).unwrap_or_default();
        let name = text(&["label", "title", "message", "id"]);
        match kind {
            "field" if self.form.is_some() => self.into_field(&text(&["id"]), &name),
            "check" if self.field.is_none() => self.into_field(&text(&["field"]), &format!("Check “{name}”")),
            kind => self.then(format!("{} “{name}”", capitalised(kind))),
        }
    }

    pub fn change(&self, what: String) -> Change {
        let place = if self.steps.is_empty() { "The study".to_owned() } else { self.steps.join(" › ") };
        Change { place, what, field: self.form.clone().zip(self.field.clone()), code: None }
    }
}

pub(super) fn compare(trail: &Trail, old: &Table, new: &Table, changes: &mut Vec<Change>) {
    for key in old.keys().chain(new.keys().filter(|key| !old.contains_key(*key))) {
        let (before, after) = (old.get(key), new.get(key));
        if before == after || key == "choices" {
            continue;
        }
        let name = NAMES.iter().find(|(known, _)| known == key).map_or(key.replace('_', " "), |it| it.1.to_owned());
        let what = match (before, after) {
            _ if let Some((old, new)) = items(before).zip(items(after)) => {
                compare_items(trail, key, &old, &new, changes);
                continue;
            }
            (Some(Value::Table(old)), Some(Value::Table(new))) if ["subject", "screen"].contains(&key.as_str()) => {
                compare(&trail.clone().then(capitalised(key)), old, new, changes);
                continue;
            }
            _ if key == "retired" && after == Some(&true.into()) => "No longer asked".to_owned(),
            _ if key == "required" && after == Some(&false.into()) => "Now optional".to_owned(),
            _ if key == "required" => "Now required".to_owned(),
            (Some(before), Some(after)) => format!("{}: was {}, now {}", capitalised(&name), told(before), told(after)),
            (None, Some(after)) => format!("New {name}: {}", told(after)),
            _ => format!("No {name} any more"),
        };
        changes.push(trail.change(what));
    }
}

fn compare_items(trail: &Trail, kind: &str, old: &[Item<'_>], new: &[Item<'_>], changes: &mut Vec<Change>) {
    let among = |items: &[Item<'_>], id: &Id| items.iter().position(|(other, _)| other == id);
    for (id, item) in new {
        let within = trail.clone().into_item(kind, item);
        let Some(before) = among(old, id).map(|place| old[place].1) else {
            let rule = item.get("when").map(|when| format!(", when {}", told(when))).unwrap_or_default();
            let fields = items(item.get("field")).unwrap_or_default();
            changes.push(within.change(format!("New {kind}{rule}")));
            compare_items(trail, "field", &[], &fields, changes);
            continue;
        };
        // A field is named by its form alone.
        let (mut before, mut item) = (before.clone(), (*item).clone());
        let fields = (kind == "section").then(|| (before.remove("field"), item.remove("field")));
        compare(&within, &before, &item, changes);
        if let Some((old, new)) = fields.as_ref().and_then(|(old, new)| items(old.as_ref()).zip(items(new.as_ref()))) {
            compare_items(trail, "field", &old, &new, changes);
        }
    }
    let gone = old.iter().filter(|(id, _)| among(new, id).is_none());
    changes.extend(gone.map(|(_, item)| trail.clone().into_item(kind, item).change("Removed".to_owned())));
    if !new.iter().filter_map(|(id, _)| among(old, id)).is_sorted() {
        changes.push(trail.change(format!("The {kind}s are in another order")));
    }
}

/// What tells an item from its neighbours, and which it is of those that are named alike.
type Id = (String, usize);
type Item<'a> = (Id, &'a Table);

/// Nothing unless it is a list of named tables, or is absent.
fn items(value: Option<&Value>) -> Option<Vec<Item<'_>>> {
    let mut named: Vec<Item<'_>> = Vec::new();
    for item in value.map_or(Some(&[][..]), |value| value.as_array().map(Vec::as_slice))? {
        let item = item.as_table()?;
        let name = plain(item.get("id").or(item.get("label"))?);
        let nth = named.iter().filter(|((other, _), _)| *other == name).count();
        named.push(((name, nth), item));
    }
    Some(named)
}

fn plain(value: &Value) -> String {
    value.get("en").unwrap_or(value).as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn told(value: &Value) -> String {
    match (value, value.get("min"), value.get("max")) {
        (Value::String(text), ..) => format!("“{}”", text.trim()),
        (_, Some(min), Some(max)) => format!("{min} to {max}"),
        (_, Some(min), None) => format!("at least {min}"),
        (_, None, Some(max)) => format!("at most {max}"),
        _ => value.to_string(),
    }
}
