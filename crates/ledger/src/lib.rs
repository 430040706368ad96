//! The audit trail that is the data: signed entries in hash-chained streams, the batches that carry them to a server
//! without identity, and the state that they fold into. `docs/formats.md` describes every stored and sent structure.

mod action;
pub mod batch;
pub mod bulletin;
mod bytes;
mod central;
mod chain;
pub mod crypto;
mod device;
pub mod disk;
mod entry;
pub mod file;
pub mod join;
mod listed;
mod locks;
pub mod mark;
pub mod marks;
mod mask;
mod part;
pub mod pull;
pub mod reading;
mod recovery;
mod referral;
pub mod series;
pub mod sharing;
mod site;
pub mod state;
mod statement;
mod stream;
mod strikes;
mod trust;
mod typed_code;

pub use action::{Action, Export, Merge, Origin};
pub use bytes::{Blob, Bytes, Hash, PublicKey, Signature};
pub use central::{Anchor, CentralValue, Gap};
pub use chain::{Chain, EntryFault};
pub use device::{Device, Scope};
pub use entry::{Author, Body, Entry, NewEntry, Signer};
pub use mark::{Mark, QueryMove};
pub use mask::Identifiers;
pub use part::{CentralOpening, Opening, Openings, Part, PartName};
pub use recovery::RecoveryKey;
pub use referral::{Fingerprint, Referred};
pub use site::{Account, Site};
pub use statement::{Signed, Statement};
pub use stream::{
    ACCESS_CLASS, AccountId, Branch, CENTRE, DeviceId, Head, SITE_CLASS, Stream, SubjectId, SubjectKey, Tip, is_code,
};
pub use trust::Trust;

/// The version of the entry, batch, receipt and join formats.
pub const FORMAT: u32 = 1;

/// Why a stored or sent structure could not be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FormatError {
    #[error("it is in format {0}, and this version of Casebook reads up to format {FORMAT}")]
    Newer(u32),
    #[error("it is malformed ({0})")]
    Malformed(String),
}

/// Reads a structure that has a `format` member, and tells a newer format from a broken one.
pub fn read_versioned<T: serde::de::DeserializeOwned>(json: &[u8]) -> Result<T, FormatError> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format: u32,
    }
    // The parser's own message can quote the content, and these messages reach logs.
    let malformed = |error: serde_json::Error| {
        let cause = if error.is_data() { "an unexpected or missing member" } else { "not JSON, or cut short" };
        FormatError::Malformed(format!("{cause}, at line {} column {}", error.line(), error.column()))
    };
    // What Casebook writes begins with its format, and then need not be parsed twice.
    let format = match json.starts_with(br#"{"format":1,"#) {
        true => 1,
        false => serde_json::from_slice::<Versioned>(json).map_err(malformed)?.format,
    };
    match format {
        FORMAT => serde_json::from_slice(json).map_err(malformed),
        0 => Err(FormatError::Malformed("there is no format 0".to_owned())),
        newer => Err(FormatError::Newer(newer)),
    }
}

/// The JSON of one of the project's own structures.
pub fn to_json<T: serde::Serialize + ?Sized>(value: &T) -> String {
    serde_json::to_string(value).expect("the project's structures have only string keys")
}
