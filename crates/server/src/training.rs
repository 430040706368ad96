//! The demo's own server: the real one, on the loopback interface, for as long as the app runs.

use std::net::Ipv4Addr;
use std::path::Path;

use casebook_app::TrainingServer;
use chrono::{TimeDelta, Utc};

use crate::{Invitation, Listening, Location, Running, Server};

pub fn start(folder: &Path) -> Result<Box<dyn TrainingServer>, String> {
    let running = Server::create_or_open(&Location::Folder(folder.to_owned()))
        .and_then(|server| Running::start(server, Listening::on((Ipv4Addr::LOCALHOST, 0).into())));
    Ok(Box::new(running.map_err(|error| error.to_string())?))
}

impl TrainingServer for Running {
    fn address(&self) -> String {
        self.address.to_string()
    }

    fn invite(&self, study: &str, site: &str) -> Result<String, String> {
        let invitation = Invitation { study, site, training: true, valid_for: TimeDelta::hours(1) };
        self.server.invite(&invitation, Utc::now()).map_err(|error| error.to_string())
    }
}
