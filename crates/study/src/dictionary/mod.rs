//! Adverse-event dictionaries: terms, the grades that exist for each, and search. `Dictionary` is a stored format.

mod search;
mod starter;
mod words;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::view::GradeScale;
use crate::{Study, Term};

/// Stored as the `dictionary` of a term that the study itself defines.
const OWN: &str = "the study’s own terms";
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
        find(&self.terms, name)
    }

    /// The value that is stored when this term is chosen.
    pub fn term(&self, definition: &TermDefinition) -> Term {
        definition.chosen(self.title())
    }
}

pub(crate) fn find<'a>(terms: &'a [TermDefinition], name: &str) -> Option<&'a TermDefinition> {
    let name = name.trim().to_lowercase();
    terms.iter().find(|term| term.name.to_lowercase() == name)
}

impl Study {
    /// The value that is stored when a term of this name is chosen.
    pub(crate) fn term(&self, name: &str, dictionary: &Dictionary) -> Option<Term> {
        let own = find(&self.terms, name).map(|own| own.chosen(OWN.to_owned()));
        own.or_else(|| dictionary.find(name).map(|definition| dictionary.term(definition)))
    }

    /// A term keeps to the list that it was chosen from, though the other has since gained one of its name.
    pub(crate) fn grade_scale(&self, term: &Term, dictionary: &Dictionary) -> GradeScale {
        let is_own = term.dictionary == OWN;
        let definition = find(if is_own { &self.terms } else { &dictionary.terms }, &term.name);
        // The grades are those that it had when it was chosen, whichever edition is loaded now.
        let criteria = std::array::from_fn(|index| {
            let known = definition.and_then(|definition| definition.grades[index].clone());
            let exists = term.grades.iter().any(|grade| usize::from(*grade) == index + 1);
            exists.then(|| known.unwrap_or_else(|| format!("As defined in {}", term.dictionary)))
        });
        let title = if is_own { OWN.to_owned() } else { dictionary.title() };
        GradeScale { dictionary: title, summary: dictionary.starter && !is_own, criteria }
    }
}

impl TermDefinition {
    fn chosen(&self, dictionary: String) -> Term {
        Term {
            dictionary,
            name: self.name.clone(),
            organ_class: self.organ_class.clone(),
            code: self.code.clone(),
            grades: (1..=5).zip(&self.grades).filter(|(_, text)| text.is_some()).map(|(grade, _)| grade).collect(),
        }
    }

    /// Whether this is an organ class's "Other, specify", which leaves the event to be named in words.
    pub fn is_other(&self) -> bool {
        names_other(&self.name)
    }
}

pub(crate) fn names_other(name: &str) -> bool {
    name.to_lowercase().ends_with(&OTHER.to_lowercase())
}
