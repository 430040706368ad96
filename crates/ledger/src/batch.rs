//! What a device sends and what the server answers. Signatures and receipts cover entry hashes only, so withholding a
//! value changes neither.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::crypto::{self, SigningKey};
use crate::{
    CentralOpening, CentralValue, DeviceId, Entry, FORMAT, FormatError, Hash, Head, Identifiers, Openings, PartName,
    PublicKey, Signature, Stream, read_versioned, to_json,
};

/// The most that a server takes in one request.
pub const MAX_BATCH_BYTES: usize = 8 * 1024 * 1024;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Batch {
    pub format: u32,
    pub study: String,
    pub site: String,
    pub device: DeviceId,
    /// Each stream's in order.
    pub entries: Vec<SentEntry>,
    /// By the device's key, over the digest.
    pub signature: Signature,
}

/// An entry with its central forms alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SentEntry {
    pub body: String,
    pub signature: Signature,
    pub central: BTreeMap<PartName, CentralOpening>,
}

impl SentEntry {
    /// Text is checked again as it leaves, and withheld if it holds an identifier that was entered after it.
    pub fn leaving(entry: &Entry, identifiers: &Identifiers) -> Self {
        let body = entry.body();
        let has_free_text =
            body.stream.subject.is_some() || matches!(body.action, crate::Action::DictionaryLoaded { .. });
        let mut central = entry.openings.central.clone();
        central.retain(|_, opening| match opening.value() {
            Some(CentralValue::Text { text }) if has_free_text => !identifiers.holds_known(&text),
            value => value.is_some(),
        });
        SentEntry { body: entry.signed().to_owned(), signature: entry.signature, central }
    }

    pub fn read(self) -> Result<Entry, FormatError> {
        Entry::read(self.body, self.signature, Openings { site: BTreeMap::new(), central: self.central })
    }
}

/// The device that sends a batch.
#[derive(Clone, Copy)]
pub struct Sender<'a> {
    pub study: &'a str,
    pub site: &'a str,
    pub device: DeviceId,
}

impl Sender<'_> {
    pub fn digest(&self, entries: &[Entry]) -> Hash {
        let hashes: Vec<u8> = entries.iter().flat_map(|entry| entry.hash().0).collect();
        crypto::hash(
            "casebook/batch/1",
            &[self.study.as_bytes(), self.site.as_bytes(), self.device.0.as_bytes(), &hashes],
        )
    }

    pub fn batch(&self, entries: &[Entry], identifiers: &Identifiers, key: &SigningKey) -> Batch {
        Batch {
            format: FORMAT,
            study: self.study.to_owned(),
            site: self.site.to_owned(),
            device: self.device,
            entries: entries.iter().map(|entry| SentEntry::leaving(entry, identifiers)).collect(),
            signature: key.sign(&self.digest(entries)),
        }
    }
}

/// The server's word that it has stored a batch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    pub format: u32,
    /// The batch's digest.
    pub batch: Hash,
    pub received: DateTime<Utc>,
    /// Where the server's copy of each of the batch's streams now ends.
    pub heads: Vec<Head>,
}

/// A structure in the bytes that were signed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signed {
    pub body: String,
    pub signature: Signature,
}

/// A structure that travels or rests signed.
pub trait Statement: Serialize + serde::de::DeserializeOwned {
    const PURPOSE: &'static str;

    fn sign(&self, key: &SigningKey) -> Signed {
        let body = to_json(self);
        Signed { signature: key.sign(&crypto::hash(Self::PURPOSE, &[body.as_bytes()])), body }
    }
}

impl Statement for Receipt {
    const PURPOSE: &'static str = "casebook/receipt/1";
}

impl Signed {
    /// The statement, if it is signed by the key that `signer` names for it.
    pub fn open<T: Statement>(&self, signer: impl FnOnce(&T) -> PublicKey) -> Result<Option<T>, FormatError> {
        let statement = read_versioned(self.body.as_bytes())?;
        let hash = crypto::hash(T::PURPOSE, &[self.body.as_bytes()]);
        Ok(crypto::verify(&signer(&statement), &hash, &self.signature).then_some(statement))
    }
}

/// The server's answer when it has stored nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub code: RefusalCode,
    pub message: String,
    /// The one stream at fault, where the rest of the batch could be sent without it.
    pub stream: Option<Box<Stream>>,
    /// For a gap: how many entries of that stream the server holds.
    pub held: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RefusalCode {
    Malformed,
    NewerFormat,
    TooLarge,
    UnknownDevice,
    WrongSignature,
    OutOfScope,
    BadEntry,
    Gap,
    Fork,
    CodeInvalid,
    CodeUsed,
    WrongSite,
    /// The only one that may pass by itself: the server could not reach its store.
    Unavailable,
    /// A code from a newer server.
    #[serde(other)]
    Other,
}

impl RefusalCode {
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into(), stream: None, held: None }
    }
}
