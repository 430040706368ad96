//! How a device and a server first come to trust each other. The one-time code carries both a secret for the server
//! and a fingerprint of the server's key for the device, so nothing is trusted on first sight.

use serde::{Deserialize, Serialize};

use crate::batch::Statement;
use crate::crypto::{self, Random, Recipient};
use crate::{Bytes, DeviceId, Hash, PublicKey, typed_code};

const PURPOSE: &str = "casebook/join-code/1";

pub const DEFAULT_PORT: u16 = 7443;
pub const IDENTITY_ROUTE: &str = "/v1/identity";
pub const JOIN_ROUTE: &str = "/v1/join";
pub const BATCH_ROUTE: &str = "/v1/batches";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ServerIdentity {
    pub format: u32,
    /// Signs this statement and receipts.
    pub key: PublicKey,
    /// Requests are sealed to it, inside TLS.
    pub sealing: Recipient,
    /// The SHA-256 of its TLS certificate.
    pub certificate: Hash,
}

impl Statement for ServerIdentity {
    const PURPOSE: &'static str = "casebook/server-identity/1";
}

/// Signed by the device's key.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JoinRequest {
    pub format: u32,
    pub secret: Bytes<10>,
    pub study: String,
    pub site: String,
    pub training: bool,
    /// The site's root key, which the server pins when the site's first device joins.
    pub root: PublicKey,
    pub device: DeviceId,
    pub key: PublicKey,
}

impl Statement for JoinRequest {
    const PURPOSE: &'static str = "casebook/join/1";
}

pub struct JoinCode {
    pub secret: Bytes<10>,
    server: [u8; 15],
}

impl JoinCode {
    pub fn generate(server: &PublicKey, random: &dyn Random) -> Self {
        JoinCode { secret: random.bytes(), server: key_fingerprint(server) }
    }

    pub fn read(text: &str) -> Option<Self> {
        let bytes = typed_code::read::<25>(PURPOSE, text)?;
        Some(JoinCode { secret: Bytes::from_slice(&bytes[..10])?, server: bytes[10..].try_into().ok()? })
    }

    pub fn text(&self) -> String {
        typed_code::write(PURPOSE, &[&self.secret.0[..], &self.server].concat())
    }

    pub fn names(&self, server: &PublicKey) -> bool {
        self.server == key_fingerprint(server)
    }
}

/// What the server keeps in place of a code's secret.
pub fn secret_hash(secret: &Bytes<10>) -> Hash {
    crypto::hash("casebook/join-secret/1", &[&secret.0])
}

fn key_fingerprint(key: &PublicKey) -> [u8; 15] {
    let hash = crypto::hash("casebook/server-key/1", &[&key.0]);
    std::array::from_fn(|index| hash.0[index])
}
