//! Clinical scores as pure functions. A blank answer leaves a score missing, unless no answer could change it.

pub mod beta;
pub mod cam;
mod code;
pub mod cooling;
pub mod gose;
pub mod impact;
pub mod iss;
pub mod marshall;
pub mod outlier;
pub mod oxygen;
pub mod predictive;
pub mod relatedness;
pub mod safety;
pub mod summed;
pub mod til;

pub use code::BadCode;

/// A score, and the steps by which it was reached or what it still lacks.
#[derive(Clone, Debug, PartialEq)]
pub struct Worked<T> {
    pub score: Option<T>,
    pub steps: Vec<String>,
}

impl<T> Worked<T> {
    fn lacking(inputs: &[impl std::borrow::Borrow<str>]) -> Self {
        Worked { score: None, steps: vec![format!("Still needs: {}", inputs.join(", "))] }
    }
}
