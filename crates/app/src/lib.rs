//! The one command API. The window, the command line and `casebook api` all call an [`App`], whose gate authorises
//! each command and decides what it may read. `docs/api.md` is the reference.

mod accounts;
pub mod api;
mod app;
mod certifications;
pub mod demo;
mod entry;
mod error;
mod find;
mod findings;
mod forms;
mod gate;
mod host;
mod paste;
mod remarks;
mod session;
mod setup;
mod sign_in;
mod striking;
mod subjects;
mod sync;
mod terms;
mod timers;
mod today;
mod treatment;
mod visits;
mod work;
mod writer;

pub use app::App;
pub use error::{ApiError, ErrorCode, ErrorOption, Result};
pub use gate::Access;
pub use host::{Clock, Host, SetClock, StartTrainingServer, TrainingServer, Vaults};
pub use sync::tls_provider;
