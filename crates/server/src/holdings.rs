//! What the server holds: sites, whom each trusts, their devices' last contact, and each subject's entries.

use std::sync::{Arc, PoisonError};

use casebook_ledger::pull::{Contact, ShelfSum};
use casebook_ledger::reading::Listed;
use casebook_ledger::{Action, CENTRE, DeviceId, Entry, SITE_CLASS, Site, SubjectKey, Trust, state};

use crate::store::{Db, Row, given};
use crate::{Result, Server, streams};

pub struct SiteListing {
    pub study: String,
    pub site: String,
    pub training: bool,
}

pub(crate) fn contacts(db: &mut dyn Db, study: &str) -> Result<Vec<Contact>> {
    let contact = |row: &Row| {
        let clock_error = (!row.is_null(3)).then(|| row.number(3)).transpose()?;
        Ok(Contact { site: row.text(0)?.to_owned(), device: DeviceId(row.parsed(1)?), last: row.time(2)?, clock_error })
    };
    let sql = "SELECT site, device, last, clock_error FROM contacts WHERE study = ?1 ORDER BY site, device";
    db.rows(sql, given![study])?.iter().map(contact).collect()
}

impl Server {
    pub fn sites(&self) -> Result<Vec<SiteListing>> {
        let listing = |row: &Row| {
            let training = row.number::<u8>(2)? == 1;
            Ok(SiteListing { study: row.text(0)?.to_owned(), site: row.text(1)?.to_owned(), training })
        };
        let rows =
            self.store.read(|db| db.rows("SELECT study, site, training FROM sites ORDER BY study, site", &[]))?;
        rows.iter().map(listing).collect()
    }

    /// Each device that has been in touch, with its name.
    pub fn devices(&self, site: &SiteListing) -> Result<Vec<(String, Contact)>> {
        let trust = self.trust_of(site)?;
        let named = |contact: Contact| Some((trust.site(&site.site)?.device(contact.device)?.name.clone(), contact));
        let contacts = self.store.read(|db| contacts(db, &site.study))?;
        Ok(contacts.into_iter().filter(|contact| contact.site == site.site).filter_map(named).collect())
    }

    /// In order of number.
    pub fn subjects(&self, site: &SiteListing) -> Result<Vec<Listed>> {
        let Some(study) = self.trust_of(site)?.study_in_force(&site.site) else { return Ok(Vec::new()) };
        let given = given![&site.study, study.subject_class(), &site.site];
        let first = "study = ?1 AND class = ?2 AND site = ?3 AND entries.seq = 1";
        let mut entries = self.store.read(|db| streams::readable(db, first, given))?;
        entries.retain(|entry| matches!(entry.body().action, Action::SubjectCreated { .. }));
        entries.extend(self.store.read(|db| streams::merges(db, &study, &site.site))?);
        let mut by_subject = std::collections::BTreeMap::<SubjectKey, Vec<&Entry>>::new();
        for (key, entry) in entries.iter().filter_map(|it| Some((it.body().stream.subject_key()?, it))) {
            by_subject.entry(key).or_default().push(entry);
        }
        let slots = by_subject
            .into_iter()
            .flat_map(|(key, entries)| state::fold(entries).into_values().map(move |it| (key.clone(), it)));
        let mut listed = Listed::all(slots);
        listed.sort_by(|one, other| (one.number().len(), one.number()).cmp(&(other.number().len(), other.number())));
        Ok(listed)
    }

    pub(crate) fn entries_about(&self, study: &str, subject: &SubjectKey) -> Result<Vec<Entry>> {
        let given = given![study, &subject.site, subject.id.to_string()];
        self.store.read(|db| streams::readable(db, "study = ?1 AND site = ?2 AND subject = ?3", given))
    }

    pub(crate) fn trust_of(&self, site: &SiteListing) -> Result<Trust> {
        self.store.read(|db| self.trust(db, &site.study, Some(&site.site)))
    }

    /// Of one site and the centre or, with none, of all. A site is folded again only when its own entries have changed.
    pub(crate) fn trust(&self, db: &mut dyn Db, study: &str, site: Option<&str>) -> Result<Trust> {
        let sql = "SELECT sites.site, root, tips FROM sites
                   LEFT JOIN shelves ON shelves.study = sites.study AND shelves.site = sites.site AND class = ?2
                   WHERE sites.study = ?1 AND sites.site IN (coalesce(?3, sites.site), ?4)";
        let folded = || self.folded.lock().unwrap_or_else(PoisonError::into_inner);
        let mut trust = Trust::default();
        for row in db.rows(sql, given![study, SITE_CLASS, site, CENTRE])? {
            let key = (study.to_owned(), row.text(0)?.to_owned());
            let sum = if row.is_null(2) { ShelfSum::EMPTY } else { ShelfSum(row.bytes(2)?) };
            let known = folded().get(&key).filter(|(known, _)| *known == sum).map(|(_, site)| site.clone());
            trust.add(match known {
                Some(site) => site,
                None => {
                    let mut site = Site::new(&key.1, row.bytes(1)?);
                    site.admit(streams::of_the_site(db, study, &key.1)?.into_iter().map(|it| it.entry).collect());
                    let site = Arc::new(site);
                    folded().insert(key, (sum, site.clone()));
                    site
                }
            });
        }
        Ok(trust)
    }
}
