//! The part of a form that is the same for every subject.

use serde::Serialize;
use ts_rs::TS;

use crate::MissingReason;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct FormLayout {
    pub id: String,
    pub title: String,
    /// The protocol's number for the form, such as `F275`.
    pub number: Option<String>,
    pub help: Option<String>,
    /// All of it is worked out, so there is nothing to enter or complete.
    pub derived: bool,
    pub sections: Vec<SectionLayout>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct SectionLayout {
    pub id: String,
    pub title: String,
    /// Guidance, or an interviewer's prompt.
    pub help: Option<String>,
    /// Its branching, as it was written.
    #[serde(skip)]
    pub asked: Option<String>,
    pub fields: Vec<FieldLayout>,
    /// Present when the section is a repeating group: its fields are the columns, and its id is the group.
    pub rows: Option<RowsLayout>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct RowsLayout {
    /// What one row is, in lower case: "reading", "contact".
    pub noun: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct FieldLayout {
    pub id: String,
    pub label: String,
    pub help: Option<String>,
    pub kind: FieldKind,
    pub unit: Option<String>,
    /// An example of what can be typed, such as "now, 1430 or 3 mar 14:30". Never a plausible measured value.
    pub hint: Option<String>,
    /// For `yes_no` (codes `yes` and `no`), `choice` and `choices`.
    pub choices: Vec<Choice>,
    pub required: bool,
    pub missing_reasons: Vec<MissingReason>,
    /// Worked out by the engine, and never typed.
    pub computed: bool,
    /// The title of the form that a repeated fact comes from.
    pub source: Option<String>,
    /// Stays at the site.
    pub identifying: bool,
    /// Free text that a blinded role will read, when the viewer is not blinded.
    pub seen_by_blinded: bool,
    /// The protocol section behind it.
    pub protocol: Option<String>,
    #[serde(skip)]
    pub asked: Option<String>,
    #[serde(skip)]
    pub retired: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum FieldKind {
    YesNo,
    Choice,
    Choices,
    Number,
    Text,
    LongText,
    Date,
    Time,
    /// Only ever computed.
    Duration,
    /// A term from the adverse-event dictionary.
    Term,
    /// The severity of the form's term.
    Grade,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Choice {
    pub code: String,
    pub label: String,
    pub help: Option<String>,
}
