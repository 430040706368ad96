//! The key file: the vault's key, wrapped for each account and sealed to the recovery key. It names no one.

use casebook_ledger::crypto::{self, Cost, Random, Recipient, SecretKey, SigningKey, Wrapped};
use casebook_ledger::{AccountId, Blob, Bytes, FormatError, Hash, PublicKey, RecoveryKey, read_versioned, to_json};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::FORMAT;

/// All that a locked vault says of itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Label {
    pub study: String,
    /// The study's short title.
    pub title: String,
    pub site: String,
    pub training: bool,
}

/// What a password unlocks.
pub struct Credentials {
    pub vault_key: SecretKey,
    pub key: SigningKey,
    /// Wrapped with the rest, so that whoever can rewrite the database cannot put another root in its place.
    pub root: PublicKey,
    pub account: AccountId,
}

impl Credentials {
    fn wrap(&self, password: &str, cost: Cost, random: &dyn Random) -> Wrapped {
        let parts: [&[u8]; 4] = [&*self.vault_key, &**self.key.seed(), &self.root.0, self.account.0.as_bytes()];
        Wrapped::new(password, &Zeroizing::new(parts.concat()), cost, random)
    }

    fn unwrap(wrapped: &Wrapped, password: &str) -> Option<Self> {
        let bytes = wrapped.open(password)?;
        Some(Credentials {
            vault_key: secret(bytes.get(..32)?)?,
            key: SigningKey::from_seed(secret(bytes.get(32..64)?)?),
            root: Bytes::from_slice(bytes.get(64..96)?)?,
            account: AccountId(uuid::Uuid::from_slice(bytes.get(96..)?).ok()?),
        })
    }
}

fn secret(bytes: &[u8]) -> Option<SecretKey> {
    bytes.try_into().ok().map(Zeroizing::new)
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Keys {
    pub label: Label,
    /// The seed of the key that signs failed sign-ins, and can do nothing else.
    spool_seed: Bytes<32>,
    tag_salt: Bytes<16>,
    recovery: Blob,
    slots: Vec<Slot>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Slot {
    /// A salted hash of the user name.
    tag: Hash,
    key: PublicKey,
    wrapped: Wrapped,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct KeyFile {
    format: u32,
    keys: Keys,
    /// Tells a damaged file from a wrong password.
    checksum: Hash,
}

impl Keys {
    pub fn new(label: Label, vault_key: &SecretKey, recovery: &Recipient, random: &dyn Random) -> Self {
        Keys {
            label,
            spool_seed: random.bytes(),
            tag_salt: random.bytes(),
            recovery: Blob(recovery.seal(vault_key.as_ref())),
            slots: Vec::new(),
        }
    }

    pub fn read(bytes: &[u8]) -> Result<Self, FormatError> {
        let file: KeyFile = read_versioned(bytes)?;
        if file.checksum != file.keys.checksum() {
            return Err(FormatError::Malformed("its checksum is wrong".to_owned()));
        }
        Ok(file.keys)
    }

    pub fn write(&self) -> String {
        to_json(&KeyFile { format: FORMAT, checksum: self.checksum(), keys: self.clone() })
    }

    fn checksum(&self) -> Hash {
        crypto::hash("casebook/key-file/1", &[to_json(self).as_bytes()])
    }

    pub fn spool_key(&self) -> SigningKey {
        SigningKey::from_seed(Zeroizing::new(self.spool_seed.0))
    }

    pub fn tag(&self, user: &str) -> Hash {
        crypto::hash("casebook/user-tag/1", &[&self.tag_salt.0, user.as_bytes()])
    }

    pub fn known_tag(&self, user: &str) -> Option<Hash> {
        Some(self.tag(user)).filter(|tag| self.slots.iter().any(|slot| slot.tag == *tag))
    }

    /// There is more than one only if a reset was cut short. The ledger then says which stands.
    pub fn unlock(&self, user: &str, password: &str) -> Vec<Credentials> {
        let tag = self.tag(user);
        let slots: Vec<&Slot> = self.slots.iter().filter(|slot| slot.tag == tag).collect();
        if slots.is_empty() {
            // An unknown name takes as long as a wrong password.
            self.slots.first().map(|slot| slot.wrapped.open(""));
        }
        slots.into_iter().filter_map(|slot| Credentials::unwrap(&slot.wrapped, password)).collect()
    }

    pub fn recover(&self, recovery: &RecoveryKey) -> Option<SecretKey> {
        secret(&recovery.opening().open(&self.recovery.0)?)
    }

    /// Takes the place of a slot for the same signing key, and leaves the account's others.
    pub fn put(&mut self, user: &str, password: &str, credentials: &Credentials, cost: Cost, random: &dyn Random) {
        let key = credentials.key.public();
        self.slots.retain(|slot| slot.key != key);
        self.slots.push(Slot { tag: self.tag(user), key, wrapped: credentials.wrap(password, cost, random) });
    }

    pub fn slot_keys(&self) -> impl Iterator<Item = PublicKey> {
        self.slots.iter().map(|slot| slot.key)
    }

    pub fn remove(&mut self, keys: &[PublicKey]) {
        self.slots.retain(|slot| !keys.contains(&slot.key));
    }
}
