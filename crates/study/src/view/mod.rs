//! What the engine hands to a screen: everything is already judged and worded, so a screen only draws it.

mod layout;
mod panel;
mod state;
mod subject;

pub use layout::*;
pub use panel::*;
pub use state::*;
pub use subject::*;
