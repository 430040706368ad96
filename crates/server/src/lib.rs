//! The central server. It checks each batch's signatures, chains and scope, stores it whole or not at all, and answers
//! with a signed receipt. It never edits a site's data, and keeps no state outside its database.

mod enrol;
pub mod export;
mod holdings;
mod http;
mod identity;
mod intake;
mod store;
pub mod training;

pub use enrol::{Invitation, Scope};
pub use holdings::{DeviceListing, SiteListing};
pub use http::Running;
pub use store::{DATABASE_FILE, Server};

use casebook_ledger::batch::{Refusal, RefusalCode};

#[derive(Debug, thiserror::Error)]
pub enum ServerError {
    #[error("There is no server database in {0}. Start the server there first, or give its folder with --data.")]
    Missing(String),
    #[error(
        "The database was made by a newer version of Casebook (version {0}). It was left untouched. Update the server."
    )]
    Newer(u32),
    #[error("The database cannot be used: {0}.")]
    Store(String),
    #[error("Cannot listen on {address}: {cause}. Choose another address with --listen.")]
    Listen { address: String, cause: std::io::Error },
    #[error("TLS cannot be set up: {0}.")]
    Tls(String),
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("{0}")]
    Refused(#[from] Refusal),
}

pub type Result<T> = std::result::Result<T, ServerError>;

impl From<rusqlite::Error> for ServerError {
    fn from(error: rusqlite::Error) -> Self {
        ServerError::Store(error.to_string())
    }
}

impl ServerError {
    /// What a device is told. The server's own troubles are for its log.
    fn into_refusal(self) -> Refusal {
        match self {
            ServerError::Refused(refusal) => refusal,
            error => {
                tracing::error!(%error, "a request failed");
                RefusalCode::Unavailable.because("it cannot use its database just now")
            }
        }
    }
}

fn refuse<T>(code: RefusalCode, message: impl Into<String>) -> Result<T> {
    Err(code.because(message).into())
}
