//! An open vault, and what is checked each time that one is opened.

use std::fs;
use std::path::Path;

use casebook_ledger::crypto::{OpeningKey, Random, Recipient, SecretKey};
use casebook_ledger::{Bytes, PublicKey, RecoveryKey, Site, to_json};
use rusqlite::Connection;

use crate::folder::sync_folder;
use crate::heads::Heads;
use crate::keys::Keys;
use crate::verify::Trust;
use crate::{DATABASE_FILE, Folder, Label, Result, VaultError, database};

pub struct Vault {
    // Declared first, so that it is closed before the folder's lock is let go.
    pub(crate) db: Connection,
    pub folder: Folder,
    pub(crate) key: SecretKey,
    pub(crate) root: PublicKey,
    pub(crate) heads: Heads,
    pub(crate) site: Site,
    /// What was found wrong on opening. A commit would sign a new digest over it, so none is allowed.
    pub(crate) tampering: Option<String>,
}

impl Vault {
    /// Makes a vault beside `path`, lets `fill` write its first entries, and only then moves it into place. `fill` is
    /// also given the public half of the device's sealing key.
    pub fn create<E: From<VaultError>>(
        path: &Path,
        label: Label,
        recovery: &RecoveryKey,
        random: &dyn Random,
        fill: impl FnOnce(&mut Vault, Recipient) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let (Some(parent), false) = (path.parent(), path.exists()) else {
            return Err(VaultError::Exists(path.to_owned()).into());
        };
        let parent = Path::new(".").join(parent);
        fs::create_dir_all(&parent).map_err(VaultError::from)?;
        let unfinished = parent.join(format!(".unfinished-{}", random.bytes::<6>().hex()));
        let made = Vault::empty(&unfinished, label, recovery, random)
            .map_err(E::from)
            .and_then(|(mut vault, sealing)| fill(&mut vault, sealing))
            .and_then(|()| {
                let moved = fs::rename(&unfinished, path).and_then(|()| sync_folder(&parent));
                Ok(moved.map_err(VaultError::from)?)
            });
        if made.is_err() {
            // The first error is the one to report, and what is left here is never taken for a vault.
            let _ = fs::remove_dir_all(&unfinished);
        }
        made
    }

    fn empty(path: &Path, label: Label, recovery: &RecoveryKey, random: &dyn Random) -> Result<(Vault, Recipient)> {
        let (key, sealing, root) = (random.secret(), random.secret(), recovery.root().public());
        let folder = Folder::create(path, Keys::new(label, &key, recovery, random))?;
        let db = database::create(&path.join(DATABASE_FILE), &key)?;
        db.execute("INSERT INTO local (name, value) VALUES ('sealing_seed', ?1)", [to_json(&Bytes(*sealing))])?;
        let (heads, site) = (Heads::load(&db)?.heads, Site::new(root));
        let vault = Vault { db, folder, key, root, heads, site, tampering: None };
        Ok((vault, OpeningKey::from_seed(&sealing).recipient()))
    }

    /// Checks the site's own streams and the signed heads. The rest is for `verify`.
    pub fn open(folder: Folder, key: SecretKey, root: PublicKey) -> Result<Vault> {
        let db = database::open(&folder.path.join(DATABASE_FILE), &key)?;
        let Trust { heads, site, faults } = Trust::load(&db, root)?;
        Ok(Vault { db, folder, key, root, heads, site, tampering: faults.into_iter().next() })
    }

    pub fn key(&self) -> &SecretKey {
        &self.key
    }

    pub fn root(&self) -> PublicKey {
        self.root
    }

    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Fails if the vault was found tampered with when it was opened.
    pub fn intact(&self) -> Result<()> {
        self.tampering.clone().map_or(Ok(()), |fault| Err(VaultError::Tampered(fault)))
    }
}
