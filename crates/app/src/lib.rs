//! The one command API. The window, the command line and `casebook api` all call an [`App`], whose gate authorises
//! each command and decides what it may read. `docs/api.md` is the reference.

mod accounts;
pub mod api;
mod app;
mod backups;
mod centre;
mod certifications;
mod conflicts;
pub mod demo;
mod devices;
mod entry;
mod error;
mod find;
mod findings;
mod forms;
mod gate;
mod history;
mod host;
mod merging;
mod pairing;
mod paste;
mod redaction;
mod remarks;
mod restoring;
mod session;
mod setup;
mod sign_in;
mod striking;
mod subjects;
mod succession;
mod sync;
mod terms;
mod timers;
mod today;
mod treatment;
mod versions;
mod visits;
mod work;
mod writer;

pub use app::App;
pub use error::{ApiError, ErrorCode, ErrorOption, Result};
pub use gate::Access;
pub use host::{Clock, Host, SetClock, StartTrainingServer, TrainingServer, Vaults};
pub use sync::files::carry;
pub use sync::link::{Connection, Network, Reply};
pub use sync::{Https, system_tls, tls_provider};
