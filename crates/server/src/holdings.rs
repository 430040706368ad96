//! What the server holds: sites, their devices, and each subject's entries.

use casebook_ledger::{Action, Entry};
use chrono::{DateTime, Utc};
use rusqlite::params;

use crate::store::entries;
use crate::{Result, Server};

pub struct SiteListing {
    pub study: String,
    pub site: String,
    pub training: bool,
    pub devices: Vec<DeviceListing>,
    /// The subjects' ids, in order of arrival.
    pub(crate) subjects: Vec<String>,
}

pub struct DeviceListing {
    pub id: String,
    pub last_contact: DateTime<Utc>,
    pub batches: u32,
}

/// A subject's number, or its id until the entry that created it has arrived.
pub(crate) fn number(id: &str, entries: &[Entry]) -> String {
    let created = entries.iter().find_map(|entry| match &entry.body().action {
        Action::SubjectCreated { number } => Some(number.as_str()),
        _ => None,
    });
    created.unwrap_or(id).to_owned()
}

impl Server {
    pub fn sites(&self) -> Result<Vec<SiteListing>> {
        let db = self.db();
        let mut sites = db.prepare("SELECT study, site, training FROM sites ORDER BY study, site")?;
        let mut devices = db.prepare(
            "SELECT id, last_contact, (SELECT count(*) FROM batches WHERE device = id) FROM devices
             WHERE study = ?1 AND site = ?2 ORDER BY joined",
        )?;
        let mut subjects = db.prepare(
            "SELECT subject FROM streams WHERE study = ?1 AND site = ?2 AND subject IS NOT NULL GROUP BY subject ORDER BY min(id)",
        )?;
        let device = |row: &rusqlite::Row| {
            Ok(DeviceListing { id: row.get(0)?, last_contact: row.get(1)?, batches: row.get(2)? })
        };
        let listings = sites.query_map([], |row| {
            let (study, site): (String, String) = (row.get(0)?, row.get(1)?);
            let devices = devices.query_map([&study, &site], device)?.collect::<rusqlite::Result<_>>()?;
            let subjects = subjects.query_map([&study, &site], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?;
            Ok(SiteListing { study, site, training: row.get(2)?, devices, subjects })
        })?;
        Ok(listings.collect::<rusqlite::Result<_>>()?)
    }

    /// Each subject's number, and how many entries are held about it.
    pub fn subjects(&self, site: &SiteListing) -> Result<Vec<(String, usize)>> {
        let listed =
            |id: &String| self.entries_about(site, Some(id)).map(|entries| (number(id, &entries), entries.len()));
        site.subjects.iter().map(listed).collect()
    }

    /// With no subject, the site's own entries and its sign-ins.
    pub(crate) fn entries_about(&self, site: &SiteListing, subject: Option<&str>) -> Result<Vec<Entry>> {
        let sql = "SELECT body, signature, central FROM entries JOIN streams ON streams.id = stream
                   WHERE study = ?1 AND site = ?2 AND subject IS ?3 ORDER BY stream, seq";
        entries(&self.db(), sql, params![site.study, site.site, subject])
    }
}
