//! Words with values in them, such as `Began {interval} after the last one`.

use super::RuleId;

#[derive(Debug, Default)]
pub(crate) struct Phrase {
    /// It is said only when this holds.
    pub when: Option<RuleId>,
    pub pieces: Vec<Piece>,
}

#[derive(Debug)]
pub(crate) enum Piece {
    Words(String),
    Value(RuleId),
}
