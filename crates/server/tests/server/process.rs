//! A server process on a port of its own, with its log in a file.

use std::process::{Child, Command};

use casebook_tests::{Database, Site, eventually, text};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

pub struct Process {
    pub child: Child,
    pub address: String,
    data: String,
    log: NamedTempFile,
}

impl Process {
    pub fn start(database: &Database, options: &[&str]) -> Self {
        let (log, data) = (NamedTempFile::new().unwrap(), database.argument());
        let mut command = Command::new(env!("CARGO_BIN_EXE_casebook-server"));
        command.args(["--data", &data, "serve", "--listen", "127.0.0.1:0"]).args(options).stderr(log.reopen().unwrap());
        let mut process = Process { child: command.spawn().unwrap(), address: String::new(), data, log };
        eventually(|| !process.log().is_empty());
        process.address = text(&process.log()[0]["address"]).to_owned();
        process
    }

    /// Fails unless every whole line is JSON.
    pub fn log(&self) -> Vec<Value> {
        let log = std::fs::read_to_string(self.log.path()).unwrap();
        let lines = log.split_inclusive('\n').filter(|line| line.ends_with('\n'));
        lines.map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    pub fn admit(&self, site: &Site) {
        let session = site.ok("status", json!({}))["session"].take();
        let mut invite =
            vec!["invite", "--study", text(&session["study"]["id"]), "--site", text(&session["site_code"])];
        invite.extend((session["training"] == true).then_some("--training"));
        site.ok("join_server", json!({ "address": self.address, "code": crate::run(&self.data, &invite).1 }));
    }

    pub fn get(&self, route: &str) -> (u16, Value) {
        let _ = (*casebook_app::tls_provider()).clone().install_default();
        let client =
            reqwest::blocking::Client::builder().no_proxy().tls_danger_accept_invalid_certs(true).build().unwrap();
        let response = client.get(format!("https://{}{route}", self.address)).send().unwrap();
        (response.status().as_u16(), serde_json::from_slice(&response.bytes().unwrap()).unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}
