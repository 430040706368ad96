//! A site's printed recovery key. The site's root key derives from it, so the root's secret half rests on paper alone.

use zeroize::Zeroizing;

use crate::crypto::{self, OpeningKey, Random, SecretKey, SigningKey};
use crate::typed_code;

const PURPOSE: &str = "casebook/recovery-key/1";

pub struct RecoveryKey(Zeroizing<[u8; 20]>);

impl RecoveryKey {
    pub fn generate(random: &dyn Random) -> Self {
        RecoveryKey(Zeroizing::new(random.bytes().0))
    }

    pub fn read(text: &str) -> Option<Self> {
        typed_code::read(PURPOSE, text).map(RecoveryKey)
    }

    pub fn text(&self) -> String {
        typed_code::write(PURPOSE, self.0.as_ref())
    }

    pub fn root(&self) -> SigningKey {
        SigningKey::from_seed(self.derive("casebook/root-key/1"))
    }

    /// Opens the vault keys that were sealed to the site.
    pub fn opening(&self) -> OpeningKey {
        OpeningKey::from_seed(&self.derive("casebook/recovery-opening-key/1"))
    }

    fn derive(&self, purpose: &str) -> SecretKey {
        Zeroizing::new(crypto::hash(purpose, &[self.0.as_ref()]).0)
    }
}
