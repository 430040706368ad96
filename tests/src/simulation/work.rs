//! What people do in a history.

use serde_json::{Value, json};

use super::History;
use crate::{Site, each, key, list, text};

pub const FIELDS: [&str; 6] =
    ["contact.remark", "contact.phone", "interview.note", "entry.temperature", "entry.note", "entry.weight"];

impl History<'_> {
    /// Few values, so that two laptops often enter the same one.
    pub fn edit(&mut self, on: usize) {
        let (laptop, number) = (&self.laptops[on], self.dice.below(4));
        let subject = self.dice.pick(&laptop.site.subjects()).unwrap().clone();
        let place = match laptop.user {
            "assessor" => self.dice.below(3),
            _ => *self.dice.pick(&[0, 1, 3, 3, 4, 5, 6]).unwrap(),
        };
        let value = match FIELDS.get(place) {
            Some(&"contact.phone") => format!("555-010{number}"),
            Some(&"entry.temperature" | &"entry.weight") | None => format!("3{}", 5 + number),
            Some(_) => format!("Remark {number}"),
        };
        let key = FIELDS.get(place).map_or_else(|| self.new_row(on, &subject), |path| Some(key(path)));
        if let Some(key) = key {
            self.save(on, "set_value", json!({ "subject": subject, "key": key, "value": value }), &value);
        }
    }

    fn new_row(&self, on: usize, subject: &str) -> Option<Value> {
        let site = &self.laptops[on].site;
        let record = match super::verdict::sessions(site, subject).pop() {
            Some(record) => record,
            None => site
                .call("add_repeat", json!({ "subject": subject, "form": "session", "visit": "start" }))
                .get("ok")?
                .clone(),
        };
        let added = site.call("add_row", json!({ "subject": subject, "record": record, "group": "readings" }));
        self.note("rows added");
        Some(json!({ "record": record, "row": added.get("ok")?["row"], "field": "icp" }))
    }

    /// A laptop may lack the new version's field, or still be waiting for the keys to a subject's dates.
    fn save(&mut self, on: usize, command: &str, request: Value, value: &str) {
        let laptop = &mut self.laptops[on];
        let of_field = json!({ "subject": request["subject"], "key": request["key"] });
        let trail = || {
            let history = laptop.site.call("field_history", of_field.clone());
            each(&history["ok"]["changes"], "id").into_iter().map(str::to_owned).collect::<Vec<_>>()
        };
        let (before, reply) = (trail(), laptop.site.call(command, request));
        if let Some(error) = reply.get("error") {
            return assert!(["not_found", "forbidden"].contains(&text(&error["code"])), "{command}: {error}");
        }
        if let Some(id) = trail().into_iter().find(|id| !before.contains(id)) {
            laptop.unsent.push(id.clone());
            self.saved.add(id, value, before);
            self.note("values saved");
        }
    }

    pub fn enrol(&mut self, on: usize) {
        if self.laptops[on].user == "coordinator" {
            self.laptops[on].site.enrol("active");
            self.note("subjects enrolled");
        }
    }

    pub fn resolve(&mut self, on: usize) {
        let today = self.laptops[on].site.ok("today", json!({}));
        let conflicts: Vec<&Value> = list(&today["conflicts"]).filter(|it| it["writable"] == true).collect();
        let Some(conflict) = self.dice.pick(&conflicts) else { return };
        let seen = each(&conflict["sides"], "id");
        let keep = *self.dice.pick(&seen).unwrap();
        if conflict["sides"].to_string().contains("not held") {
            return;
        }
        let request = json!({ "subject": conflict["subject"], "key": conflict["key"], "keep": keep, "seen": seen });
        self.save(on, "resolve_conflict", request, &self.saved.value(keep));
        self.note("conflicts resolved");
    }

    pub fn activate(&mut self, on: usize) {
        let site = &self.laptops[on].site;
        if let Some(id) = site.call("list_versions", json!({}))["ok"]["offered"][0].get("id") {
            site.ok("activate_version", json!({ "id": id, "approval": "By the ethics board" }));
            self.note("amendments activated");
        }
    }

    pub fn work_at_the_centre(&mut self, on: usize) {
        let site = &self.laptops[on].site;
        if self.dice.below(2) == 0 && site.ok("status", json!({}))["session"]["study"]["version"] == "1" {
            site.ok("publish_version", json!({ "folder": self.start.second_version.path(), "note": "Adds weight" }));
            self.sync(on);
        } else if self.dice.below(3) == 0 {
            self.sync(on);
        }
    }

    /// Only the network may make it fail.
    pub fn sync(&mut self, on: usize) {
        let reply = self.laptops[on].site.call("sync", json!({}));
        match reply.get("error") {
            None => self.saved.are_safe(self.laptops[on].unsent.drain(..)),
            Some(error) => {
                assert!(["server_unreachable", "server_not_trusted"].contains(&text(&error["code"])), "{error}")
            }
        }
        self.note("syncs");
    }

    pub fn lock(&mut self, on: usize) {
        let laptop = &self.laptops[on];
        laptop.site.lock();
        laptop.site.call("send_outbox", json!({}));
        laptop.site.sign_in(laptop.user);
        self.note("outboxes sent while locked");
    }

    /// Files are taken late, twice or never.
    pub fn use_files(&mut self, on: usize) {
        let (to, site) = (self.dice.below(self.laptops.len()), &self.laptops[on].site);
        let devices = self.laptops[to].site.ok("list_devices", json!({}));
        let device = &list(&devices["devices"]).find(|it| it["this"] == true).unwrap()["id"];
        let handed = site.call("make_hand_over", json!({ "device": device, "folder": site.folder.path() }));
        let (to, file) = match handed.get("ok") {
            Some(file) => (to, file.clone()),
            None => (on, Site::answered(&site.file("make_sync_file", json!({})), &self.weather.server)),
        };
        let laptop = &mut self.laptops[to];
        laptop.post.push(file);
        // One that was made for this laptop before it took a new identity is refused.
        let taken = laptop.site.call("take_file", self.dice.pick(&laptop.post).unwrap().clone());
        assert!(taken.get("ok").is_some() || taken["error"]["code"] == "bad_file", "{taken}");
        self.note("files carried");
    }
}
