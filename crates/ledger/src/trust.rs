//! What one holder knows of a study's sites and its centre: whose entries count, and which device may hold what.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use casebook_study::{LockLevel, Role, Study};

use crate::pull::Shelf;
use crate::{ACCESS_CLASS, Action, Author, CENTRE, CentralValue, DeviceId, Entry, EntryFault, Hash, PartName};
use crate::{Branch, SITE_CLASS, Site, Stream, SubjectId, Tip};

/// A definition is named by its hash, so one that has been compiled serves every vault and request.
static COMPILED: Mutex<BTreeMap<Hash, Arc<Study>>> = Mutex::new(BTreeMap::new());

#[derive(Clone, Default)]
pub struct Trust(BTreeMap<String, Arc<Site>>);

impl Trust {
    pub fn add(&mut self, site: Arc<Site>) {
        self.0.insert(site.code().to_owned(), site);
    }

    pub fn site(&self, code: &str) -> Option<&Site> {
        self.0.get(code).map(|site| &**site)
    }

    pub fn shared(&self, code: &str) -> Option<Arc<Site>> {
        self.0.get(code).cloned()
    }

    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        self.0.values().map(|site| &**site)
    }

    /// Takes entries of `site` streams in any order, and gives back those that cannot be trusted. A site that is not
    /// yet known is taken on the word of whoever brought its first entry.
    pub fn admit(&mut self, entries: Vec<Entry>) -> Vec<(Entry, EntryFault)> {
        let mut by_site: BTreeMap<String, Vec<Entry>> = BTreeMap::new();
        for entry in entries {
            let code = entry.body().stream.site.clone();
            if let Action::SiteFounded { root, .. } = entry.body().action {
                self.0.entry(code.clone()).or_insert_with(|| Arc::new(Site::new(&code, root)));
            }
            by_site.entry(code).or_default().push(entry);
        }
        let admit = |(code, entries): (String, Vec<Entry>)| match self.0.get_mut(&code) {
            Some(site) => Arc::make_mut(site).admit(entries),
            None => entries.into_iter().map(|entry| (entry, EntryFault::UnknownKey)).collect(),
        };
        by_site.into_iter().flat_map(admit).collect()
    }

    /// Admits runs of `site` streams, each whole or not at all, so that one that is refused vouches for nothing. Those
    /// that are refused are taken out, and given back by their first entry at fault.
    pub fn admit_runs(&mut self, runs: &mut Vec<(Branch, Vec<Entry>)>) -> Vec<(Tip, EntryFault)> {
        let mut refused = Vec::new();
        loop {
            let mut trust = self.clone();
            let faults = trust.admit(runs.iter().flat_map(|(_, run)| run.clone()).collect());
            let Some((entry, fault)) = faults.first() else {
                *self = trust;
                return refused;
            };
            let at_fault = runs.extract_if(.., |(_, run)| run.iter().any(|it| it.hash() == entry.hash()));
            refused.extend(at_fault.map(|(branch, _)| (branch.at(entry), fault.clone())));
        }
    }

    /// The site whose device writes this stream.
    pub fn writer_of(&self, stream: &Stream) -> Option<&Site> {
        let codes = [Some(&*stream.site), stream.subject.and(Some(CENTRE))].into_iter().flatten();
        codes.filter_map(|code| self.site(code)).find(|site| site.device(stream.writer).is_some())
    }

    /// Checks all of an entry but its place in the chain.
    pub fn check(&self, entry: &Entry) -> Result<(), EntryFault> {
        let body = entry.body();
        let writer = self.writer_of(&body.stream).ok_or(EntryFault::UnknownKey)?;
        writer.check(entry)?;
        let (Some(_), Author::Account { role, .. }) = (body.stream.subject, body.author) else { return Ok(()) };
        let (site, class) = (&body.stream.site, &body.stream.class);
        let study = self.study(site, body.version).ok_or(EntryFault::UnknownVersion)?;
        let fits = match &body.action {
            Action::SubjectCreated { number } => {
                body.seq == 1 && writer.code() == site && number.starts_with(&format!("{site}-"))
            }
            Action::Redacted { of, parts, .. } => {
                Stream { writer: body.stream.writer, ..of.stream.clone() } == body.stream
                    && parts.iter().all(|part| {
                        matches!(part, PartName::Value | PartName::Reason | PartName::Name | PartName::Document)
                    })
            }
            _ => true,
        };
        // An interview that was done offline counts, though its referral has been withdrawn since.
        let was_referred = || {
            let referred = self.site(site).map(|site| self.referred_by(site, body.stream.writer));
            referred.zip(body.stream.subject_key()).is_some_and(|(referred, subject)| referred.0.contains_key(&subject))
        };
        match () {
            _ if !fits || site == CENTRE => Err(EntryFault::WrongStream),
            _ if writer.is_central_assessors(body.stream.writer) && !was_referred() => Err(EntryFault::OutOfScope),
            _ if !body.action.is_open_to(role, &study, class, body.parts.contains_key(&PartName::Reason)) => {
                Err(EntryFault::OutOfScope)
            }
            _ => Ok(()),
        }
    }

    /// The centre's lock of a site, and the subjects that it then knew. Of two that stand, the stricter counts.
    pub fn site_lock(&self, code: &str) -> Option<(LockLevel, &[SubjectId])> {
        let set = self.site(CENTRE)?.current(|_| true).filter_map(|entry| match &entry.body().action {
            Action::SiteLockSet { site, level, subjects } if site == code => Some(((*level)?, subjects.as_slice())),
            _ => None,
        });
        set.max_by_key(|(level, _)| *level)
    }

    /// A version that the site has activated.
    pub fn study(&self, site: &str, version: Hash) -> Option<Arc<Study>> {
        let is_it = |action: &Action| matches!(action, Action::StudyActivated { version: own, .. } if *own == version);
        self.site(site)?.ever(is_it).find_map(Self::study_in)
    }

    pub fn study_in_force(&self, site: &str) -> Option<Arc<Study>> {
        Self::study_in(self.site(site)?.activations().last()?.1)
    }

    /// The definition that an entry activates or publishes, if it is whole.
    pub fn study_in(entry: &Entry) -> Option<Arc<Study>> {
        let (Action::StudyActivated { version, .. } | Action::StudyPublished { version, .. }) = entry.body().action
        else {
            return None;
        };
        let compiled = || COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(study) = compiled().get(&version) {
            return Some(study.clone());
        }
        let CentralValue::Study { source } = entry.central(PartName::Document)? else { return None };
        let study = Arc::new(Study::compile_stored(&source).ok().filter(|study| study.hash == version.0)?);
        Some(compiled().entry(version).or_insert(study).clone())
    }

    /// Whether a device of the site `of` may hold what is on a shelf. How often colleagues sign in can tell of an arm,
    /// so sign-ins are only for devices that every role may use.
    pub fn may_read(&self, of: &str, device: DeviceId, shelf: &Shelf) -> bool {
        let Some(device) = self.site(of).and_then(|site| site.device(device)) else { return false };
        let is_within = of == CENTRE || of == shelf.site;
        match shelf.class.as_str() {
            SITE_CLASS => is_within || shelf.site == CENTRE,
            ACCESS_CLASS => is_within && device.scope.only.is_none(),
            class => {
                let reads = |study: Arc<Study>| device.scope.roles(of).any(|role: Role| study.lets_read(role, class));
                is_within && self.study_in_force(&shelf.site).is_some_and(reads)
            }
        }
    }
}
