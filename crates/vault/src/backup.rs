//! A backup: the key file and the encrypted database in one file, which any password of that day or the recovery key
//! opens.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use casebook_ledger::crypto::SecretKey;
use casebook_ledger::file::{Cause, Kind, Reader, Writer};
use casebook_ledger::{FormatError, PublicKey};

use crate::keys::Keys;
use crate::{DATABASE_FILE, Findings, Folder, Label, Result, Vault, VaultError};

const PIECE_BYTES: u64 = 4 << 20;

impl Vault {
    pub fn back_up(&self, folder: &Path, stem: &str) -> Result<PathBuf> {
        self.checkpoint()?;
        let mut out = Writer::create(folder, stem, Kind::Backup)?;
        out.add(self.folder.keys.write().as_bytes())?;
        let mut database = File::open(self.folder.path.join(DATABASE_FILE))?;
        loop {
            let mut piece = Vec::new();
            if Read::by_ref(&mut database).take(PIECE_BYTES).read_to_end(&mut piece)? == 0 {
                return Ok(out.finish()?);
            }
            out.add(&piece)?;
        }
    }
}

pub struct Backup {
    file: Reader,
    keys: Keys,
}

impl Backup {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = Reader::of_kind(path, Kind::Backup)?;
        match Keys::read(&file.piece()?.unwrap_or_default()) {
            Ok(keys) => Ok(Backup { file, keys }),
            Err(FormatError::Newer(format)) => Err(file.fault(Cause::Newer(format)).into()),
            Err(FormatError::Malformed(_)) => Err(file.fault(Cause::Damaged).into()),
        }
    }

    pub fn label(&self) -> &Label {
        &self.keys.label
    }

    /// Makes a vault's folder of it, which must not be there yet.
    pub fn unpack(mut self, path: &Path) -> Result<Folder> {
        let folder = Folder::create(path, self.keys)?;
        let mut database = File::create_new(path.join(DATABASE_FILE))?;
        while let Some(piece) = self.file.piece()? {
            database.write_all(&piece)?;
        }
        database.sync_all()?;
        Ok(folder)
    }

    /// Opens and verifies it as a restore would, in a folder that is then removed.
    pub fn check(self, scratch: &Path, key: SecretKey, root: PublicKey) -> Result<Findings> {
        let verified = self.unpack(scratch).and_then(|folder| {
            Vault::open(folder, key, root)?.verify(|_, _| ControlFlow::Continue(())).map(Option::unwrap_or_default)
        });
        let removed = fs::remove_dir_all(scratch).map_err(VaultError::from);
        verified.and_then(|findings| removed.map(|()| findings))
    }
}
