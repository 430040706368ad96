//! A site's app among others: joining, pairing, syncing, and files that are carried.

use casebook_server::{Invitation, Server};
use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};

use crate::{Kit, Pdf, Site, list, password, text};

impl Site {
    pub fn join(&self, server: &Server, address: &str) {
        let session = self.ok("status", json!({}))["session"].take();
        let (study, site) = (text(&session["study"]["id"]), text(&session["site_code"]));
        let code =
            server.invite(&Invitation { study, site, training: false, valid_for: TimeDelta::days(1) }, Utc::now());
        self.ok("join_server", json!({ "address": address, "code": code.unwrap() }));
    }

    #[track_caller]
    pub fn sync(&self) -> Value {
        self.ok("sync", json!({}))
    }

    /// Syncs these in turn, and then again, so that each has what the others had.
    #[track_caller]
    pub fn level(devices: &[&Site]) {
        devices.iter().chain(devices).for_each(|device| drop(device.sync()));
    }

    /// Another laptop, paired through the server and synced, with `user` signed in. A blinded role's is for that role alone.
    pub fn pair(&self, name: &str, user: &str) -> Site {
        let only = ["assessor", "central_reader"].into_iter().find(|role| *role == user);
        self.pair_with(self.kit.clone(), name, (user, only))
    }

    pub fn pair_with(&self, kit: Kit, name: &str, (user, only): (&str, Option<&str>)) -> Site {
        let (new, mut request) = (Site::blank(kit), self.ok("begin_pairing", json!({})));
        (request["device_name"], request["user"], request["password"]) =
            (name.into(), user.into(), password(user).into());
        let shown = new.ok("request_pairing", request)["short_code"].take();
        assert_eq!(self.ok("pairing_request", json!({}))["short_code"], shown);
        self.ok("admit_device", json!({ "short_code": shown, "only": only }));
        assert_eq!(new.ok("finish_pairing", json!({}))["session"]["user"], user);
        Site::level(&[&new, self]);
        new
    }

    /// The listing of the site's device with this name.
    #[track_caller]
    pub fn device(&self, name: &str) -> Value {
        list(&self.ok("list_devices", json!({}))["devices"]).find(|it| it["name"] == name).unwrap().clone()
    }

    pub fn revoke(&self, name: &str) {
        self.ok("revoke_device", json!({ "device": self.device(name)["id"], "reason": "Left on a train" }));
    }

    /// Makes a file in this laptop's own folder, and gives the arguments with which another takes it.
    #[track_caller]
    pub fn file(&self, command: &str, mut arguments: Value) -> Value {
        arguments["folder"] = json!(self.folder.path().join("files"));
        let mut made = self.ok(command, arguments);
        json!({ "path": if command == "back_up" { made["backups"][0]["path"].take() } else { made["path"].take() } })
    }

    /// Makes a PDF, and reads it.
    #[track_caller]
    pub fn print(&self, arguments: Value) -> Pdf {
        Pdf::read(&self.file("print", arguments)["path"])
    }

    /// Has the server answer a sync file, and gives the arguments with which the answer is taken.
    pub fn answered(file: &Value, server: &Server) -> Value {
        let ask = |route: &str, sealed: &[u8]| Ok(server.answer(route, sealed, Utc::now()));
        json!({ "path": casebook_app::carry(text(&file["path"]).as_ref(), ask).unwrap() })
    }

    /// A new laptop on which a backup has been restored, with the coordinator signed in.
    pub fn restored(kit: Kit, backup: &Value, name: &str) -> Site {
        let (new, user) = (Site::blank(kit), "coordinator");
        new.ok(
            "restore_backup",
            json!({ "path": backup["path"], "device_name": name, "user": user, "password": password(user) }),
        );
        new
    }
}
