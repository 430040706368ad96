//! The real server, over TLS on the loopback interface.

use std::net::{Ipv4Addr, SocketAddr};

use casebook_server::{DATABASE_FILE, Invitation, Running, Scope, Server};
use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::Site;

pub struct Centre {
    running: Option<Running>,
    pub address: SocketAddr,
    pub folder: TempDir,
}

impl Centre {
    pub fn start() -> Self {
        Self::start_at((Ipv4Addr::LOCALHOST, 0).into())
    }

    pub fn start_at(address: SocketAddr) -> Self {
        let mut centre = Centre { running: None, address, folder: TempDir::new().unwrap() };
        centre.resume();
        centre
    }

    pub fn stop(&mut self) {
        self.running = None;
    }

    pub fn resume(&mut self) {
        let running = Running::start(Server::create_or_open(self.folder.path()).unwrap(), self.address).unwrap();
        self.address = running.address;
        self.running = Some(running);
    }

    pub fn server(&self) -> &Server {
        &self.running.as_ref().unwrap().server
    }

    /// An invitation for site 101 of the small study.
    pub fn invitation() -> Invitation<'static> {
        Invitation {
            study: "small",
            site: "101",
            training: false,
            scope: Scope::default(),
            valid_for: TimeDelta::days(1),
        }
    }

    /// The arguments of `join_server`.
    pub fn invite(&self, invitation: &Invitation) -> Value {
        json!({ "address": self.address.to_string(), "code": self.server().invite(invitation, Utc::now()).unwrap() })
    }

    pub fn admit(&self, site: &Site) {
        site.ok("join_server", self.invite(&Self::invitation()));
    }

    /// The export's `form.field` and text for each value.
    pub fn values(&self) -> Vec<(String, String)> {
        let mut values = Vec::new();
        let mut keep = |row: casebook_server::export::Row| {
            values.push((format!("{}.{}", row.key.record.form, row.key.field), row.text));
            Ok(())
        };
        self.server().each_value(&self.server().sites().unwrap(), &mut keep).unwrap();
        values
    }

    pub fn value(&self, path: &str) -> Option<String> {
        self.values().into_iter().find(|(known, _)| known == path).map(|(_, text)| text)
    }

    pub fn count(&self, table: &str) -> u32 {
        let db = rusqlite::Connection::open(self.folder.path().join(DATABASE_FILE)).unwrap();
        db.query_row(&format!("SELECT count(*) FROM {table}"), [], |row| row.get(0)).unwrap()
    }
}
