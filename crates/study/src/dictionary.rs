//! Adverse-event dictionaries: terms, the grades that exist for each, and search. `Dictionary` is a stored format.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dictionary {
    /// The edition alone, such as `4.03` or `5.0`.
    pub version: String,
    /// True for the built-in list, whose criteria are summaries and not NCI's wording.
    pub starter: bool,
    pub terms: Vec<TermDefinition>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct TermDefinition {
    pub name: String,
    pub organ_class: String,
    /// The MedDRA code. The starter list has none.
    pub code: Option<String>,
    pub definition: Option<String>,
    /// The criteria of grades 1 to 5, with nothing where the term has no such grade.
    pub grades: [Option<String>; 5],
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
pub struct TermMatch {
    pub term: TermDefinition,
    /// The everyday word that led to it, when the name itself did not match.
    pub synonym: Option<String>,
}
