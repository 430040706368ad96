//! What the ledger knows about a subject, in the pieces that the engine takes in. They may arrive in any order, and
//! each replaces the earlier fact about the same place.

use std::collections::BTreeMap;

use crate::{FieldKey, RecordKey, RowKey, Time, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Fact {
    Cell(FieldKey, Cell),
    /// A repeat of a form exists. A form that does not repeat has no such fact.
    Repeat(RecordKey, Presence),
    Row(RecordKey, RowKey, Presence),
    Completed(RecordKey, Time),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub answer: Answer,
    /// The audit time of the answer.
    pub entered: Time,
    /// The comment with which each soft finding on this answer was confirmed, by the check's id.
    pub confirmed: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    One(Value),
    /// Concurrent edits that differ. They feed no rule until a person decides.
    Conflict(Vec<Value>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Presence {
    /// Orders it among its siblings; equal positions are ordered by id.
    pub position: u32,
    /// Struck out: it stays in the trail and feeds no rule.
    pub struck: bool,
}
