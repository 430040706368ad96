//! Clinical scores as pure functions. A blank answer leaves a score missing, unless no answer could change it.

mod code;
pub mod gose;
pub mod oxygen;
pub mod relatedness;

pub use code::BadCode;
