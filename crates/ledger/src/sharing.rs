//! Site forms on their way between a site's devices: sealed under keys that the server never holds, or in a parcel
//! that is sealed whole to one device.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::batch::Placed;
use crate::crypto::{self, OpeningKey, Random, Recipient, SecretKey};
use crate::{
    Action, Blob, DeviceId, Entry, FormatError, Opening, Openings, PublicKey, Signature, Statement, Stream, to_json,
};

/// Site forms are padded to a multiple of this, so that a name's length does not show.
const PADDING: usize = 128;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sealed {
    generation: Uuid,
    content: Blob,
}

/// A generation's key for one class or, with none, the key from which those of all its classes derive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyName {
    pub generation: Uuid,
    pub class: Option<String>,
}

#[derive(Default)]
pub struct Keyring(pub BTreeMap<KeyName, SecretKey>);

impl Keyring {
    pub fn get(&self, name: &KeyName) -> Option<SecretKey> {
        let derived = || {
            let whole = self.0.get(&KeyName { generation: name.generation, class: None })?;
            Some(crypto::derive(
                whole.as_ref(),
                &crypto::hash("casebook/class-key/1", &[name.class.as_ref()?.as_bytes()]),
            ))
        };
        self.0.get(name).cloned().or_else(derived)
    }

    fn subject_key(&self, generation: Uuid, stream: &Stream) -> Option<SecretKey> {
        let class = self.get(&KeyName { generation, class: Some(stream.class.clone()) })?;
        let subject = stream.subject.map(|subject| subject.0).unwrap_or_default();
        Some(crypto::derive(class.as_ref(), &crypto::hash("casebook/subject-key/1", &[subject.as_bytes()])))
    }

    /// Adds a sealed copy of each site form. A document travels whole in its central form.
    pub fn seal(&self, entry: &mut Entry, generation: Uuid, random: &dyn Random) {
        let Some(key) = self.subject_key(generation, &entry.body().stream) else { return };
        let (hash, random) = (entry.hash(), random.about(&format!("sealing {}", entry.body().stream)));
        for (part, opening) in entry.openings.site.iter().filter(|(part, _)| **part != crate::PartName::Document) {
            let mut content = to_json(opening).into_bytes();
            content.resize(content.len().next_multiple_of(PADDING), b' ');
            let content = crypto::encrypt(&key, &hash, content, &*random);
            entry.openings.sealed.insert(*part, Sealed { generation, content });
        }
    }

    /// Opens the sealed forms that it has keys for and that are what was signed. Says whether there were any.
    pub fn open(&self, entry: &mut Entry) -> bool {
        let open = |(part, sealed): (&_, &Sealed)| {
            let key = self.subject_key(sealed.generation, &entry.body().stream)?;
            let opening: Opening =
                serde_json::from_slice(&crypto::decrypt(&key, &entry.hash(), &sealed.content)?).ok()?;
            (entry.body().parts.get(part)?.site == opening.commitment()).then_some((*part, opening))
        };
        let site: BTreeMap<_, _> = entry.openings.sealed.iter().filter_map(open).collect();
        !site.is_empty() && entry.openings.absorb(&Openings { site, ..Openings::default() })
    }

    pub fn grant(&self, mut keys: Vec<KeyName>, to: Option<DeviceId>, recipient: &Recipient) -> Action {
        keys.retain(|name| self.get(name).is_some());
        let secrets =
            Zeroizing::new(keys.iter().filter_map(|name| self.get(name)).flat_map(|key| *key).collect::<Vec<u8>>());
        Action::KeysGranted { to, keys, sealed: Blob(recipient.seal(&secrets)) }
    }

    /// The keys of a grant that it lacks, if the grant was sealed to `opener`.
    pub fn new_in(&self, grant: &Action, opener: &OpeningKey) -> Vec<(KeyName, SecretKey)> {
        let Action::KeysGranted { keys, sealed, .. } = grant else { return Vec::new() };
        let is_new = |name: &KeyName| self.get(name).is_none();
        let Some(secrets) = keys.iter().any(is_new).then(|| opener.open(&sealed.0)).flatten() else {
            return Vec::new();
        };
        let secrets = secrets.as_chunks().0.iter().map(|key| Zeroizing::new(*key));
        keys.iter().cloned().zip(secrets).filter(|(name, _)| is_new(name)).collect()
    }
}

/// Entries with all their forms. It is signed by the account that made it or by the server, and sealed to one device.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parcel {
    pub format: u32,
    /// Nothing for the server.
    pub from: Option<DeviceId>,
    pub key: PublicKey,
    pub entries: Vec<Handed>,
}

impl Statement for Parcel {
    const PURPOSE: &'static str = "casebook/parcel/1";
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Handed {
    body: String,
    signature: Signature,
    openings: Openings,
    adopter: Option<DeviceId>,
}

impl Handed {
    pub fn of(Placed { entry, adopter }: Placed) -> Self {
        Handed { body: entry.signed().to_owned(), signature: entry.signature, openings: entry.openings, adopter }
    }

    pub fn read(self) -> Result<Placed, FormatError> {
        Ok(Placed { entry: Entry::read(self.body, self.signature, self.openings)?, adopter: self.adopter })
    }
}
