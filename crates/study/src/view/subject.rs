//! A subject at a glance, and the protocol's schedule as a grid of forms by visits.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{LabelledText, RecordStatus};
use crate::RecordKey;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct SubjectSummary {
    pub name: Option<String>,
    pub stage: Option<Stage>,
    /// The study's chosen facts, less those that the viewer may not read. One with no value yet has no text.
    pub facts: Vec<LabelledText>,
    /// The first required form that is due, unfinished and the viewer's to write.
    pub next: Option<RecordLink>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Stage {
    pub id: String,
    pub label: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    #[default]
    Neutral,
    Active,
    Good,
    Attention,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct RecordLink {
    pub record: RecordKey,
    pub title: String,
    pub visit: String,
    pub status: RecordStatus,
}

/// Holds only the forms that the viewer may read, and the visits that have one.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Grid {
    pub visits: Vec<VisitColumn>,
    pub rows: Vec<GridRow>,
    /// Forms that belong to no visit, such as a contact log.
    pub logs: Vec<RecordLink>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct VisitColumn {
    pub id: String,
    pub title: String,
    /// The day that it is due, once its anchor is known: "03 Mar 2026".
    pub due: Option<String>,
    /// "24 Feb – 10 Mar 2026", or "± 7 days" while the anchor is unknown.
    pub window: Option<String>,
    pub timing: Option<Timing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Timing {
    Upcoming,
    Open,
    Past,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct GridRow {
    pub title: String,
    pub number: Option<String>,
    /// One for each visit, with nothing where the form is not collected.
    pub cells: Vec<Option<GridCell>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct GridCell {
    pub form: String,
    pub need: Need,
    /// What one repeat is called, in lower case, when the form repeats: "dive".
    pub repeats: Option<String>,
    pub writable: bool,
    /// Required, and not complete though its visit's window has passed.
    pub overdue: bool,
    /// Exactly one, unless the form repeats.
    pub records: Vec<RecordLink>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Need {
    Required,
    Optional,
    /// The schedule has it, but not for this subject. What really happened can be recorded all the same.
    NotExpected,
}

/// The columns that the study chose for its screening log, for one subject.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct ScreenFailure {
    pub cells: Vec<LabelledText>,
    pub record: RecordLink,
}
