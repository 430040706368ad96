//! Glances rest in the vault between sessions, signed by the account that they are for. One is believed only if all that it
//! was made from is still the same.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use casebook_ledger::{FORMAT, Hash, Statement, SubjectKey, crypto};
use casebook_vault::Vault;
use serde::{Deserialize, Serialize};

use super::shelf::{Row, Sight, State};
use crate::Result;
use crate::session::Session;

#[derive(Serialize, Deserialize)]
struct Kept {
    format: u32,
    basis: Hash,
    sight: Sight,
}

impl Statement for Kept {
    const PURPOSE: &'static str = "casebook/glance/1";
}

/// Another build of the program may judge a subject differently.
static PROGRAM: LazyLock<String> = LazyLock::new(|| {
    let file = std::env::current_exe().and_then(|path| path.metadata()).ok();
    format!("{} {:?}", env!("CARGO_PKG_VERSION"), file.map(|file| (file.len(), file.modified().ok())))
});

/// All that glances are made from, but for the time.
struct Ground {
    reader: String,
    sites: BTreeMap<String, String>,
    heads: BTreeMap<SubjectKey, Vec<u8>>,
}

impl Ground {
    fn of(Session { vault, account, site, .. }: &Session) -> Ground {
        let sites = vault.trust().sites().map(|site| (site.code().to_owned(), rules_at(vault, site)));
        let mut heads = BTreeMap::<_, Vec<u8>>::new();
        for (subject, tip) in vault.tips().filter_map(|tip| Some((tip.branch.stream.subject_key()?, tip))) {
            heads.entry(subject).or_default().extend(tip.hash.0);
        }
        Ground {
            reader: format!("{} {:?} {:?}", *PROGRAM, account.roles, site.languages),
            sites: sites.collect(),
            heads,
        }
    }

    /// Nothing for a subject that another was merged into: a change to that other would not drop the glance.
    fn basis(&self, Row { listed, .. }: &Row) -> Option<Hash> {
        let (site, heads) = (self.sites.get(&listed.key().site)?, self.heads.get(listed.key())?);
        let parts = [self.reader.as_bytes(), site.as_bytes(), listed.number().as_bytes(), heads];
        (listed.members.len() == 1).then(|| crypto::hash("casebook/glance-basis/1", &parts))
    }
}

/// What a site's own entries, and the centre's, say of how its subjects are read.
fn rules_at(vault: &Vault, site: &casebook_ledger::Site) -> String {
    let versions: Vec<Hash> = site.activations().into_iter().map(|(version, _)| version).collect();
    format!("{versions:?} {:?}", vault.trust().site_lock(site.code()))
}

impl Session {
    pub(super) fn recall_glances(&mut self) -> Result<()> {
        self.vault.intact()?;
        let (ground, mut kept) = (Ground::of(self), self.vault.glances(self.account.id)?);
        for row in &mut self.glances.rows {
            let signed = kept.remove(&row.listed.key().to_string());
            let opened = signed.and_then(|signed| signed.open(|_: &Kept| self.key.public()).ok()?);
            if let Some(Kept { sight, .. }) = opened.filter(|kept| Some(kept.basis) == ground.basis(row)) {
                (row.sight, row.state) = (sight, State::Kept);
            }
        }
        Ok(())
    }

    /// A failure loses nothing but time.
    pub fn keep_glances(&mut self) {
        self.glances.notice(self.vault.changes());
        if self.glances.rows.iter().all(|row| row.state != State::Fresh) {
            return;
        }
        let (ground, mut signed) = (Ground::of(self), Vec::new());
        for row in self.glances.rows.iter_mut().filter(|row| row.state == State::Fresh) {
            let Some(basis) = ground.basis(row) else { continue };
            let kept = Kept { format: FORMAT, basis, sight: std::mem::take(&mut row.sight) };
            signed.push((row.listed.key(), kept.sign(&self.key)));
            (row.sight, row.state) = (kept.sight, State::Kept);
        }
        if !signed.is_empty() {
            let _ = self.vault.keep_glances(self.account.id, &signed);
        }
    }
}
