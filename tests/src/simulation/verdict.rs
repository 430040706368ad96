//! What must hold at the end of a history, judged by a model that knows only what each person saved and had seen.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::History;
use super::work::FIELDS;
use crate::{Site, each, key, list, text};

const MOST_ROUNDS: usize = 10;

#[derive(Default)]
pub struct Saved {
    /// By its id in the field's history: the value, and the ids that were in that history when it was typed.
    values: BTreeMap<String, (String, Vec<String>)>,
    /// The server has given a receipt for these.
    safe: BTreeSet<String>,
}

impl Saved {
    pub fn add(&mut self, id: String, value: &str, seen: Vec<String>) {
        self.values.insert(id, (value.to_owned(), seen));
    }

    pub fn value(&self, id: &str) -> String {
        self.values[id].0.clone()
    }

    pub fn are_safe(&mut self, ids: impl Iterator<Item = String>) {
        self.safe.extend(ids);
    }

    /// Those that no one typed over.
    fn standing<'a>(&self, trail: &'a BTreeSet<String>) -> BTreeSet<&'a str> {
        let is_typed_over = |id: &&String| trail.iter().any(|later| self.values[later].1.contains(id));
        trail.iter().filter(|id| !is_typed_over(id)).map(String::as_str).collect()
    }
}

/// One field, as one laptop shows it.
#[derive(Debug, PartialEq)]
struct Shown {
    trail: BTreeSet<String>,
    sides: BTreeSet<String>,
    text: String,
}

pub fn sessions(site: &Site, subject: &str) -> Vec<Value> {
    site.records(subject).into_iter().filter(|record| record["form"] == "session").collect()
}

/// Every field that has a history, by its subject and key.
fn shown(site: &Site) -> BTreeMap<String, Shown> {
    let mut shown = BTreeMap::new();
    for subject in site.subjects() {
        let state = |record: &Value| {
            site.call("form_state", json!({ "subject": subject, "record": record }))["ok"]["state"].take()
        };
        let field = |key: Value| (state(&key["record"])["fields"][text(&key["field"])].take(), key);
        let mut fields: Vec<(Value, Value)> = FIELDS.map(key).map(field).into();
        for record in sessions(site, &subject) {
            let place = |row: &Value| json!({ "record": record, "row": { "group": "readings", "id": row["id"] }, "field": "icp" });
            fields.extend(
                list(&state(&record)["rows"]["readings"]).map(|row| (row["fields"]["icp"].clone(), place(row))),
            );
        }
        for (field, key) in fields.into_iter().filter(|(field, _)| !field.is_null()) {
            let of_field = json!({ "subject": subject, "key": key });
            let ids = |command, member| {
                each(&site.ok(command, of_field.clone())[member], "id").into_iter().map(str::to_owned).collect()
            };
            let (trail, sides) = (ids("field_history", "changes"), ids("field_conflict", "sides"));
            shown.insert(of_field.to_string(), Shown { trail, sides, text: text(&field["text"]).to_owned() });
        }
    }
    shown.retain(|_, field| !field.trail.is_empty());
    shown
}

impl History<'_> {
    pub fn settle(&mut self) {
        self.weather.clear_up();
        let entries = || self.database.count("entries");
        let is_quiet = |_| {
            let before = entries();
            self.laptops.iter().for_each(|laptop| drop(laptop.site.sync()));
            entries() == before
        };
        assert!((0..MOST_ROUNDS).any(is_quiet), "the laptops never stop writing");
    }

    pub fn judge(&self) {
        let all: Vec<_> = self.laptops.iter().map(|laptop| (laptop, shown(&laptop.site))).collect();
        let (_, bedside) = all.iter().find(|(laptop, _)| laptop.user == "coordinator").unwrap();
        let present: BTreeSet<&String> = bedside.values().flat_map(|field| &field.trail).collect();
        let owed = self.saved.safe.iter().chain(self.laptops.iter().flat_map(|laptop| &laptop.unsent));
        owed.for_each(|id| assert!(present.contains(id), "a saved value is gone: {:?}", self.saved.values[id]));
        (present.len()..self.saved.values.len()).for_each(|_| self.note("values that only a lost laptop had"));
        for (place, field) in bedside {
            let standing = self.saved.standing(&field.trail);
            let values: BTreeSet<String> = standing.iter().map(|id| self.saved.value(id)).collect();
            if values.len() == 1 {
                assert!(field.sides.is_empty() && values.contains(&field.text), "{place}: {field:?} is not {values:?}");
            } else {
                assert!(field.sides.iter().eq(standing.iter()), "{place}: {field:?} is no conflict of {standing:?}");
                self.note("conflicts standing at the end");
            }
        }
        for (laptop, own) in &all {
            assert_eq!(laptop.site.waiting(), 0);
            let may_read = |place: &&String| {
                laptop.user != "assessor" || ["contact", "interview"].iter().any(|form| place.contains(form))
            };
            assert!(own.keys().eq(bedside.keys().filter(may_read)), "{} has {own:?}, beside {bedside:?}", laptop.user);
            for (place, field) in own {
                match laptop.user == "data_manager" && place.contains("phone") {
                    true => assert!(field.trail == bedside[place].trail && !field.text.contains("555")),
                    false => assert_eq!(field, &bedside[place], "{} at {place}", laptop.user),
                }
            }
            assert!(laptop.user == "assessor" || laptop.site.faults().is_empty(), "{:?}", laptop.site.faults());
        }
        let devices =
            all.iter().find(|(laptop, _)| laptop.user == "coordinator").unwrap().0.site.ok("list_devices", json!({}));
        each(&devices["devices"], "name")
            .iter()
            .filter(|it| it.ends_with("(copy)"))
            .for_each(|_| self.note("forks repaired"));
    }
}
