//! Adverse-event dictionaries: terms, the grades that exist for each, and search. `Dictionary` is a stored format.

mod search;
mod starter;
mod words;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Term;

const OTHER: &str = "Other, specify";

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

impl Dictionary {
    pub fn title(&self) -> String {
        if self.starter {
            format!("Starter list (CTCAE {} terms)", self.version)
        } else {
            format!("CTCAE {}", self.version)
        }
    }

    /// The term of this name, in any case.
    pub fn find(&self, name: &str) -> Option<&TermDefinition> {
        let name = name.trim().to_lowercase();
        self.terms.iter().find(|term| term.name.to_lowercase() == name)
    }

    /// The value that is stored when this term is chosen.
    pub fn term(&self, definition: &TermDefinition) -> Term {
        Term {
            dictionary: self.title(),
            name: definition.name.clone(),
            organ_class: definition.organ_class.clone(),
            code: definition.code.clone(),
            grades: (1..=5)
                .zip(&definition.grades)
                .filter(|(_, text)| text.is_some())
                .map(|(grade, _)| grade)
                .collect(),
        }
    }
}

impl TermDefinition {
    /// Whether this is an organ class's "Other, specify", which leaves the event to be named in words.
    pub fn is_other(&self) -> bool {
        self.name.to_lowercase().ends_with(&OTHER.to_lowercase())
    }
}
