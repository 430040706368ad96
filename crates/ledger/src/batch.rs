//! What a device sends and what the server answers. Signatures and receipts cover entry hashes only, so withholding a
//! value changes neither.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::crypto;
use crate::sharing::Sealed;
use crate::{
    Action, Branch, CentralOpening, CentralValue, DeviceId, Entry, FormatError, Hash, Identifiers, Openings, PartName,
    Signature, Signed, Statement, Tip,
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
    /// An [`Ask`](crate::pull::Ask), by the device's key.
    pub ask: Signed,
}

/// An entry with the branch that holds it.
#[derive(Clone, Debug)]
pub struct Placed {
    pub entry: Entry,
    pub adopter: Option<DeviceId>,
}

impl Placed {
    pub fn branch(&self) -> Branch {
        Branch { stream: self.entry.body().stream.clone(), adopter: self.adopter }
    }
}

/// Entries by their branch, each branch's in the order given, with the site's own streams first.
pub fn runs(entries: Vec<Placed>) -> Vec<(Branch, Vec<Entry>)> {
    let (mut runs, mut places) = (Vec::<(Branch, Vec<Entry>)>::new(), BTreeMap::new());
    for placed in entries {
        let place = *places.entry(placed.branch()).or_insert_with_key(|branch| {
            runs.push((branch.clone(), Vec::new()));
            runs.len() - 1
        });
        runs[place].1.push(placed.entry);
    }
    runs.sort_by_key(|(branch, _)| branch.stream.class != crate::SITE_CLASS);
    runs
}

/// An entry with no site form in the clear.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SentEntry {
    pub body: String,
    pub signature: Signature,
    pub central: BTreeMap<PartName, CentralOpening>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub sealed: BTreeMap<PartName, Sealed>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub adopter: Option<DeviceId>,
}

impl SentEntry {
    pub fn of(Placed { entry, adopter }: Placed) -> Self {
        let (body, signature) = (entry.signed().to_owned(), entry.signature);
        SentEntry { body, signature, central: entry.openings.central, sealed: entry.openings.sealed, adopter }
    }

    pub fn leaving(mut placed: Placed, identifiers: &Identifiers) -> Self {
        withhold(&mut placed.entry, identifiers);
        Self::of(placed)
    }

    pub fn read(self) -> Result<Placed, FormatError> {
        let openings = Openings { site: BTreeMap::new(), central: self.central, sealed: self.sealed };
        Ok(Placed { entry: Entry::read(self.body, self.signature, openings)?, adopter: self.adopter })
    }
}

/// Text is checked again as it leaves, and withheld if it holds an identifier that was entered after it.
pub fn withhold(entry: &mut Entry, identifiers: &Identifiers) {
    let body = entry.body();
    let has_free_text = body.stream.subject.is_some()
        || matches!(
            body.action,
            Action::DictionaryLoaded { .. }
                | Action::DeviceRevoked { .. }
                | Action::SiteLockSet { .. }
                | Action::StudyActivated { .. }
        );
    let may_be_text =
        |part: &PartName| has_free_text && !matches!(part, PartName::At | PartName::Instant | PartName::Document);
    entry.openings.central.retain(|part, opening| {
        !may_be_text(part)
            || !matches!(opening.value(), Some(CentralValue::Text { text }) if identifiers.holds_known(&text))
    });
}

/// The device that sends a batch.
#[derive(Clone, Copy)]
pub struct Sender<'a> {
    pub study: &'a str,
    pub site: &'a str,
    pub device: DeviceId,
}

impl Sender<'_> {
    pub fn digest(&self, entries: &[Placed]) -> Hash {
        let parts = [self.study.as_bytes(), self.site.as_bytes(), self.device.0.as_bytes(), &listed(entries)];
        crypto::hash("casebook/batch/1", &parts)
    }
}

/// Each entry's hash, and its adopter or sixteen zeros.
pub fn listed(entries: &[Placed]) -> Vec<u8> {
    let adopter = |placed: &Placed| placed.adopter.map(|device| device.0).unwrap_or_default().into_bytes();
    entries.iter().flat_map(|placed| placed.entry.hash().0.into_iter().chain(adopter(placed))).collect()
}

/// The server's word that it has stored a batch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    pub format: u32,
    /// The batch's digest.
    pub batch: Hash,
    pub received: DateTime<Utc>,
    /// The batch's last entry in each branch that was taken.
    pub tips: Vec<Tip>,
}

impl Statement for Receipt {
    const PURPOSE: &'static str = "casebook/receipt/1";
}

/// Why the server stored nothing of a request, or of one branch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub code: RefusalCode,
    pub message: String,
    /// The entry at fault, where the rest of the batch was taken.
    pub at: Option<Box<Tip>>,
    /// For a gap: how many entries of that branch the server holds.
    pub held: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RefusalCode {
    Malformed,
    NewerFormat,
    TooLarge,
    UnknownDevice,
    Revoked,
    WrongSignature,
    OutOfScope,
    BadEntry,
    Gap,
    Fork,
    CodeInvalid,
    CodeUsed,
    WrongSite,
    /// This and the next pass by themselves.
    TooManyRequests,
    Unavailable,
    /// A code from a newer server.
    #[serde(other)]
    Other,
}

impl RefusalCode {
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into(), at: None, held: None }
    }
}
