//! What would become of each cell of a block pasted into an hourly grid.

use serde::Serialize;
use ts_rs::TS;

use crate::FieldKey;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct PastePreview {
    /// The grid's column for each pasted one or, where it has none, the pasted heading.
    pub columns: Vec<String>,
    pub lines: Vec<PastedLine>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct PastedLine {
    /// The grid's hour or, where it has none, the time as pasted.
    pub hour: String,
    pub cells: Vec<PastedCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct PastedCell {
    /// As it will be read, with the unit of its column's heading.
    pub text: String,
    pub key: Option<FieldKey>,
    pub outcome: PasteOutcome,
    /// What it replaces, why it is refused, or why it has no place.
    pub message: Option<String>,
    /// It can be stored, and is outside its range.
    pub unusual: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum PasteOutcome {
    /// It is empty, and never clears a value.
    Blank,
    New,
    Same,
    Replaces,
    /// It is not a value. It is kept in its cell as a draft.
    Unreadable,
    /// It falls on no cell that can be typed in, and is left out.
    NoPlace,
}
