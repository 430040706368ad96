//! The live results that the special screens show beside their forms. A study picks a screen for a form by its kind.

use serde::Serialize;
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Panel {
    Screening(ScreeningPanel),
    Dive(Box<DivePanel>),
    AdverseEvent(AdverseEventPanel),
    Gose(GosePanel),
}

/// A time to count down to.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Deadline {
    pub label: String,
    /// RFC 3339.
    pub at: String,
    pub text: String,
    pub protocol: Option<String>,
    /// What had to be done by then is done, so the clock has stopped.
    pub met: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct ScreeningPanel {
    pub verdict: Verdict,
    /// Drawn here, and left out of the layout's sections.
    pub criteria: Vec<Criterion>,
    pub deadline: Option<Deadline>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Eligible,
    NotEligible,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Criterion {
    pub id: String,
    pub label: String,
    pub exclusion: bool,
    /// `eligible` when an inclusion is met or an exclusion is absent.
    pub verdict: Verdict,
    /// While it is unknown, the fields that would settle it.
    pub lacking: Vec<FieldName>,
    pub protocol: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct FieldName {
    pub field: String,
    pub label: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct DivePanel {
    /// The time fields that mark the phases, in order, less those that branching hides.
    pub phases: Vec<Phase>,
    /// Begun and not yet ended: the profile and the dose grow with the clock, so ask again.
    pub running: bool,
    /// The phase under way, such as "At pressure", and when it is planned to end.
    pub current: Option<Deadline>,
    pub planned: Vec<ProfilePoint>,
    pub actual: Vec<ProfilePoint>,
    /// The minute of each timed reading.
    pub readings: Vec<f64>,
    /// The repeating group that holds the readings, and its time field.
    pub reading_group: String,
    pub reading_time: String,
    pub next_reading: Option<Deadline>,
    /// In OTU, unrounded: the form's dose, or while running, the dose so far.
    pub dose: Option<f64>,
    pub planned_dose: Option<f64>,
    /// Over all the subject's treatments that have a dose.
    pub total_dose: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Phase {
    pub field: String,
    pub label: String,
    /// The first phase with no time, whose button comes next.
    pub next: bool,
}

/// Minutes are counted from the first phase.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
pub struct ProfilePoint {
    pub minute: f64,
    pub ata: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct AdverseEventPanel {
    pub serious: Option<bool>,
    /// Computed fields that sum the event up: relatedness, special interest. Those with no result yet have no text.
    pub summary: Vec<LabelledText>,
    /// The reporting clock.
    pub deadline: Option<Deadline>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct LabelledText {
    pub label: String,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct GosePanel {
    /// The scores still possible. They are equal once the score stands.
    pub lowest: u8,
    pub highest: u8,
    /// The names of categories 1 to 8.
    pub categories: Vec<String>,
    /// The answers that set `highest`.
    pub set_by: Vec<FieldName>,
    /// The unanswered questions that could still change the score.
    pub lacking: Vec<FieldName>,
    /// For the assessor's review: discounted limitations, and answers that sit badly together.
    pub flags: Vec<String>,
    /// The assessor's own final rating, when it differs.
    pub overridden: Option<u8>,
    /// The form to keep beside the interview.
    pub contact_log: Option<crate::RecordKey>,
    pub contact_sheet: Option<crate::RecordKey>,
}
