//! How a device and a server first come to trust each other. The one-time code carries both a secret for the server
//! and a fingerprint of the server's key for the device, so nothing is trusted on first sight.

use serde::{Deserialize, Serialize};

use crate::crypto::{self, Random, Recipient};
use crate::{AccountId, Blob, Bytes, DeviceId, Hash, PublicKey, Signed, Statement, typed_code};

const PURPOSE: &str = "casebook/join-code/1";

pub const DEFAULT_PORT: u16 = 7443;
pub const IDENTITY_ROUTE: &str = "/v1/identity";
pub const JOIN_ROUTE: &str = "/v1/join";
pub const BATCH_ROUTE: &str = "/v1/batches";
pub const INVITATION_ROUTE: &str = "/v1/invitations";
pub const PAIRING_ROUTE: &str = "/v1/pairings";
pub const RECOVERY_ROUTE: &str = "/v1/recovery";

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

/// The centre makes a join code. Signed by the key of an account there.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InvitationRequest {
    pub format: u32,
    pub study: String,
    pub device: DeviceId,
    pub account: AccountId,
    pub key: PublicKey,
    pub site: String,
    pub secret_hash: Hash,
    pub days: u16,
}

impl Statement for InvitationRequest {
    const PURPOSE: &'static str = "casebook/invitation/1";
}

/// A call at the box on the server through which two devices pair. The answer is what the box then holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PairingCall {
    pub format: u32,
    /// The hash of the code's secret, which the server never learns.
    pub secret_hash: Hash,
    /// A [`PairingHost`], which opens the box and may leave the welcome.
    pub host: Option<Signed>,
    pub leave: PairingBox,
}

/// Signed by the key of a device that the site has admitted.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PairingHost {
    pub format: u32,
    pub study: String,
    pub site: String,
    pub device: DeviceId,
    pub key: PublicKey,
    pub secret_hash: Hash,
}

impl Statement for PairingHost {
    const PURPOSE: &'static str = "casebook/pairing-host/1";
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PairingBox {
    /// A [`PairingRequest`].
    pub request: Option<Signed>,
    /// A parcel of the site's own entries, and proof that its sender knows the secret.
    pub welcome: Option<(Blob, Hash)>,
}

/// What a new device asks to be admitted with. Signed by its key.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PairingRequest {
    pub format: u32,
    pub device: DeviceId,
    pub name: String,
    pub key: PublicKey,
    pub sealing: Recipient,
    /// Its first account, and that account's new key.
    pub user: String,
    pub account_key: PublicKey,
}

impl Statement for PairingRequest {
    const PURPOSE: &'static str = "casebook/pairing/1";
}

/// What people compare on the two screens. Without the secret no one can search for another request that matches.
pub fn short_code(secret: &[u8], request: &Signed) -> String {
    let keyed = crypto::derive(secret, &crypto::hash("casebook/short-code/1", &[request.body.as_bytes()]));
    typed_code::write("casebook/short-code/1", &keyed[..5])[..9].to_owned()
}

pub fn welcome_proof(secret: &[u8], welcome: &[u8]) -> Hash {
    Bytes(*crypto::derive(secret, &crypto::hash("casebook/welcome/1", &[welcome])))
}

/// A site that has no device left asks for its own entries. Signed by its root key.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecoveryRequest {
    pub format: u32,
    pub root: PublicKey,
    pub sealing: Recipient,
}

impl Statement for RecoveryRequest {
    const PURPOSE: &'static str = "casebook/recovery/1";
}

#[derive(Clone)]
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
