//! Structures that travel or rest signed, in the bytes that were signed.

use serde::{Deserialize, Serialize};

use crate::crypto::{self, OpeningKey, Recipient, SigningKey};
use crate::{Bytes, FormatError, PublicKey, Signature, read_versioned, to_json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signed {
    pub body: String,
    pub signature: Signature,
}

pub trait Statement: Serialize + serde::de::DeserializeOwned {
    const PURPOSE: &'static str;

    fn sign(&self, key: &SigningKey) -> Signed {
        let body = to_json(self);
        Signed { signature: key.sign(&crypto::hash(Self::PURPOSE, &[body.as_bytes()])), body }
    }

    /// Its signature and then its body, sealed.
    fn sign_and_seal(&self, key: &SigningKey, to: &Recipient) -> Vec<u8> {
        let Signed { body, signature } = self.sign(key);
        to.seal(&[&signature.0, body.as_bytes()].concat())
    }
}

impl Signed {
    /// Nothing when it was sealed to another key, changed, or cut short.
    pub fn unseal(sealed: &[u8], key: &OpeningKey) -> Option<Self> {
        let content = key.open(sealed)?;
        let (signature, body) = content.split_first_chunk()?;
        Some(Signed { body: str::from_utf8(body).ok()?.to_owned(), signature: Bytes(*signature) })
    }

    /// The statement, if it is signed by the key that `signer` names for it.
    pub fn open<T: Statement>(&self, signer: impl FnOnce(&T) -> PublicKey) -> Result<Option<T>, FormatError> {
        let statement = read_versioned(self.body.as_bytes())?;
        let hash = crypto::hash(T::PURPOSE, &[self.body.as_bytes()]);
        Ok(crypto::verify(&signer(&statement), &hash, &self.signature).then_some(statement))
    }
}
