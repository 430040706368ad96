//! The server's keys and its own TLS certificate, made at the first start.

use casebook_ledger::FORMAT;
use casebook_ledger::batch::RefusalCode;
use casebook_ledger::crypto::{self, OpeningKey, Random, SigningKey, SystemRandom};
use casebook_ledger::join::ServerIdentity;
use rusqlite::{Connection, OptionalExtension, TransactionBehavior, params};
use rustls::pki_types::PrivatePkcs8KeyDer;
use zeroize::Zeroizing;

use crate::{Result, Server, ServerError, refuse};

pub(crate) struct Identity {
    pub key: SigningKey,
    opening: OpeningKey,
    certificate: Vec<u8>,
    tls_key: Zeroizing<Vec<u8>>,
}

impl Identity {
    pub fn load_or_make(db: &mut Connection) -> Result<Self> {
        let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        if let Some(identity) = Self::load(&transaction).optional()? {
            return Ok(identity);
        }
        // Devices pin the certificate itself, so its name means nothing.
        let made = rcgen::generate_simple_self_signed(["casebook-server".to_owned()]);
        let made = made.map_err(|error| ServerError::Tls(error.to_string()))?;
        let random: &dyn Random = &SystemRandom;
        transaction.execute(
            "INSERT INTO identity (id, signing_seed, sealing_seed, certificate, tls_key) VALUES (1, ?1, ?2, ?3, ?4)",
            params![*random.secret(), *random.secret(), made.cert.der().as_ref(), made.signing_key.serialize_der()],
        )?;
        let identity = Self::load(&transaction)?;
        transaction.commit()?;
        Ok(identity)
    }

    fn load(db: &Connection) -> rusqlite::Result<Self> {
        db.query_row("SELECT signing_seed, sealing_seed, certificate, tls_key FROM identity", [], |row| {
            Ok(Identity {
                key: SigningKey::from_seed(Zeroizing::new(row.get(0)?)),
                opening: OpeningKey::from_seed(&Zeroizing::new(row.get(1)?)),
                certificate: row.get(2)?,
                tls_key: Zeroizing::new(row.get(3)?),
            })
        })
    }

    pub fn tls(&self) -> Result<rustls::ServerConfig> {
        let key = PrivatePkcs8KeyDer::from(self.tls_key.to_vec());
        rustls::ServerConfig::builder_with_provider(casebook_app::tls_provider())
            .with_safe_default_protocol_versions()
            .and_then(|config| {
                config.with_no_client_auth().with_single_cert(vec![self.certificate.clone().into()], key.into())
            })
            .map_err(|error| ServerError::Tls(error.to_string()))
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
