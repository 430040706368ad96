//! A site's app, driven through its JSON API with a clock that the test sets.

use std::path::PathBuf;
use std::sync::Arc;

use casebook_app::{App, Host, SetClock, Vaults};
use casebook_vault::{DATABASE_FILE, Folder};
use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Site {
    pub app: Arc<App>,
    pub clock: Arc<SetClock>,
    pub recovery_key: String,
    pub folder: TempDir,
}

pub fn password(user: &str) -> String {
    format!("the password of {user}")
}

/// A form of the small study, at its only visit.
pub fn record(form: &str) -> Value {
    json!({ "form": form, "visit": if form == "interview" { "end" } else { "start" } })
}

/// `form.field` in the small study.
pub fn key(path: &str) -> Value {
    let (form, field) = path.split_once('.').unwrap();
    json!({ "record": record(form), "field": field })
}

impl Site {
    /// Site 101 of the small study, with its coordinator, who also administers it, signed in.
    pub fn new() -> Self {
        Self::of(concat!(env!("CARGO_MANIFEST_DIR"), "/small-study"), "101")
    }

    pub fn of(study: &str, code: &str) -> Self {
        Self::set_up(Self::locked(true), study, code)
    }

    /// A site that never locks itself, for a test whose clock leaps.
    pub fn unhurried(study: &str) -> Self {
        Self::set_up(Self::locked(false), study, "101")
    }

    fn set_up(mut site: Self, study: &str, code: &str) -> Self {
        let account = json!({ "user": "coordinator", "name": "Test coordinator", "password": password("coordinator"), "roles": ["coordinator"] });
        let made = site.ok(
            "set_up_site",
            json!({ "study": study, "site_code": code, "site_name": "Test site", "time_zone": "America/Chicago", "device_name": "Test laptop", "account": account }),
        );
        site.recovery_key = made["recovery_key"].as_str().unwrap().to_owned();
        site
    }

    fn locked(locks_when_idle: bool) -> Self {
        let folder = TempDir::new().unwrap();
        let clock = SetClock::at("2014-11-20T18:00:00Z".parse().unwrap());
        let host = Host::new(Vaults::One(folder.path().join("vault")), casebook_server::training::start);
        Site {
            app: App::new(Host { clock: clock.clone(), locks_when_idle, ..host }),
            clock,
            recovery_key: String::new(),
            folder,
        }
    }

    /// A locked app on a copy of the vault's files as they are this moment, which is what a kill would leave.
    pub fn copy(&self) -> Self {
        let copy = Self::locked(true);
        crate::copy_folder(&self.vault(), &copy.vault());
        copy
    }

    pub fn vault(&self) -> PathBuf {
        self.folder.path().join("vault")
    }

    pub fn call(&self, command: &str, mut arguments: Value) -> Value {
        arguments["command"] = command.into();
        serde_json::from_str(&self.app.call_json(arguments.to_string())).unwrap()
    }

    #[track_caller]
    pub fn ok(&self, command: &str, arguments: Value) -> Value {
        let mut reply = self.call(command, arguments);
        assert!(reply.get("ok").is_some(), "{command}: {reply}");
        reply["ok"].take()
    }

    /// Asserts the error's code, and gives its message.
    #[track_caller]
    pub fn refused(&self, command: &str, arguments: Value, code: &str) -> String {
        let reply = self.call(command, arguments);
        assert_eq!(reply["error"]["code"], code, "{command}: {reply}");
        reply["error"]["message"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn sign_in(&self, user: &str) -> Value {
        self.ok("sign_in", json!({ "user": user, "password": password(user) }))["session"].take()
    }

    pub fn lock(&self) {
        self.ok("lock", json!({}));
    }

    /// An account named after its role.
    pub fn add(&self, role: &str) {
        self.ok(
            "create_account",
            json!({ "user": role, "name": format!("Test {role}"), "password": password(role), "roles": [role] }),
        );
    }

    pub fn subject(&self) -> String {
        self.ok("create_subject", json!({}))["subject"].as_str().unwrap().to_owned()
    }

    pub fn enrol(&self, arm: &str) -> String {
        let subject = self.subject();
        self.set(&subject, "entry.enrolled", "2014-11-01 14:30");
        self.set(&subject, "entry.arm", arm);
        subject
    }

    #[track_caller]
    pub fn set(&self, subject: &str, path: &str, value: &str) -> Value {
        self.ok("set_value", json!({ "subject": subject, "key": key(path), "value": value }))
    }

    /// A session of treatment with these readings. Gives its record and its rows.
    pub fn treat(&self, subject: &str, began: &str, ended: &str, readings: &[&str]) -> (Value, Vec<Value>) {
        let record = self.ok("add_repeat", json!({ "subject": subject, "form": "session", "visit": "start" }));
        let set = |row: &Value, field: &str, value: &str| {
            self.ok(
                "set_value",
                json!({ "subject": subject, "key": { "record": record, "row": row, "field": field }, "value": value }),
            );
        };
        set(&Value::Null, "began", began);
        set(&Value::Null, "ended", ended);
        let add = |icp: &&str| {
            let row =
                self.ok("add_row", json!({ "subject": subject, "record": record, "group": "readings" }))["row"].take();
            set(&row, "icp", icp);
            row
        };
        let rows = readings.iter().map(add).collect();
        (record, rows)
    }

    #[track_caller]
    pub fn text(&self, subject: &str, path: &str) -> Value {
        let key = key(path);
        let mut page = self.ok("open_form", json!({ "subject": subject, "record": key["record"] }));
        page["form"]["state"]["fields"][key["field"].as_str().unwrap()]["text"].take()
    }

    pub fn faults(&self) -> Vec<String> {
        serde_json::from_value(self.ok("verify", json!({}))["faults"].take()).unwrap()
    }

    pub fn waiting(&self) -> u64 {
        self.ok("sync_status", json!({}))["waiting"].as_u64().unwrap()
    }

    /// The database of a locked vault, as someone would have it who has its key and no signing key.
    pub fn database(&self) -> rusqlite::Connection {
        let credentials =
            Folder::open(&self.vault()).unwrap().unlock("coordinator", &password("coordinator")).remove(0);
        casebook_vault::connect(&self.vault().join(DATABASE_FILE), &credentials.vault_key).unwrap()
    }
}

impl Default for Site {
    fn default() -> Self {
        Self::new()
    }
}
