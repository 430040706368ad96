//! The server's keys and its own TLS certificate, made at the first start.

use casebook_ledger::batch::RefusalCode;
use casebook_ledger::crypto::{self, OpeningKey, Random, SigningKey, SystemRandom};
use casebook_ledger::join::ServerIdentity;
use casebook_ledger::{FORMAT, Signed, Statement};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer};
use zeroize::Zeroizing;

use crate::store::{Db, given};
use crate::{Result, Server, ServerError, refuse};

pub(crate) struct Identity {
    pub key: SigningKey,
    opening: OpeningKey,
    certificate: Vec<u8>,
    tls_key: Zeroizing<Vec<u8>>,
}

impl Identity {
    pub fn load_or_make(db: &mut dyn Db) -> Result<Self> {
        if let Some(row) = db.row("SELECT signing_seed, sealing_seed, certificate, tls_key FROM identity", &[])? {
            return Ok(Identity {
                key: SigningKey::from_seed(Zeroizing::new(row.bytes(0)?.0)),
                opening: OpeningKey::from_seed(&Zeroizing::new(row.bytes(1)?.0)),
                certificate: row.blob(2)?.to_vec(),
                tls_key: Zeroizing::new(row.blob(3)?.to_vec()),
            });
        }
        // Devices pin the certificate itself, so its name means nothing.
        let made = rcgen::generate_simple_self_signed(["casebook-server".to_owned()]);
        let made = made.map_err(|error| ServerError::Tls(error.to_string()))?;
        let random: &dyn Random = &SystemRandom;
        db.run(
            "INSERT INTO identity (id, signing_seed, sealing_seed, certificate, tls_key) VALUES (1, ?1, ?2, ?3, ?4)
             ON CONFLICT DO NOTHING",
            given![
                random.bytes::<32>(),
                random.bytes::<32>(),
                made.cert.der().to_vec(),
                made.signing_key.serialize_der()
            ],
        )?;
        Self::load_or_make(db)
    }

    pub fn own_certificate(&self) -> (Vec<CertificateDer<'static>>, PrivateKeyDer<'static>) {
        (vec![self.certificate.clone().into()], PrivatePkcs8KeyDer::from(self.tls_key.to_vec()).into())
    }

    pub fn unseal(&self, request: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        match self.opening.open(request) {
            Some(content) => Ok(content),
            None => {
                refuse(RefusalCode::Malformed, "the request is not sealed to this server, or was cut short or changed")
            }
        }
    }
}

impl Server {
    pub fn signed_identity(&self) -> Signed {
        self.identity().sign(&self.identity.key)
    }

    pub fn identity(&self) -> ServerIdentity {
        let Identity { key, opening, certificate, .. } = &self.identity;
        ServerIdentity {
            format: FORMAT,
            key: key.public(),
            sealing: opening.recipient(),
            certificate: crypto::fingerprint(certificate),
        }
    }
}
