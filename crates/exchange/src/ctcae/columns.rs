//! Finds the columns of a CTCAE table, whose headings change with each edition.

use std::cmp::Reverse;

use super::edition::Edition;
use crate::table::{Grid, heading_key};

pub(super) const NEEDED: [&str; 7] =
    ["the term", "the organ class (SOC)", "Grade 1", "Grade 2", "Grade 3", "Grade 4", "Grade 5"];

pub(super) struct Columns {
    pub term: usize,
    pub class: usize,
    pub grades: [usize; 5],
    pub code: Option<usize>,
    pub definition: Option<usize>,
    pub errata: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Term,
    Class,
    Grade(u8),
    Code,
    Definition,
    Errata,
}

pub(super) fn is_known(heading: &str) -> bool {
    content(heading).is_some()
}

/// Headings start with the edition and end with the content: "CTCAE v6.0 MedDRA 28.0 Term".
fn content(heading: &str) -> Option<Content> {
    // NCI pads headings with no-break spaces, which a change of encoding can turn into any letter.
    let key: String = heading_key(heading).chars().filter(char::is_ascii).collect();
    let ends = |endings: &[&str]| endings.iter().any(|ending| key.ends_with(ending));
    if let Some(grade) = (1..=5).find(|grade| key.ends_with(&format!("grade{grade}"))) {
        Some(Content::Grade(grade))
    } else if ends(&["term", "terms", "termname", "adverseevent"]) {
        Some(Content::Term)
    } else if ends(&["soc", "organclass"]) {
        Some(Content::Class)
    } else if key == "code" || ends(&["lltcode"]) || (key.contains("meddra") && ends(&["code"]) && !ends(&["soccode"]))
    {
        Some(Content::Code)
    } else if ends(&["definition"]) {
        Some(Content::Definition)
    } else {
        (key == "errata").then_some(Content::Errata)
    }
}

impl Columns {
    /// The columns, or the names of those that are needed and not there.
    pub fn find(grid: &Grid) -> Result<Columns, Vec<&'static str>> {
        // Beside a column kept from an earlier edition, the one that names no edition or the latest is meant.
        let column = |wanted| {
            let fitting = grid.headings().filter(|(_, heading)| content(heading) == Some(wanted));
            let latest = Edition::stated_in(grid);
            fitting.min_by_key(|(_, heading)| Reverse(Edition::named_in(heading).or(latest))).map(|(column, _)| column)
        };
        let needed: Vec<_> =
            [Content::Term, Content::Class].into_iter().chain((1..=5).map(Content::Grade)).map(column).collect();
        match needed[..] {
            [Some(term), Some(class), Some(one), Some(two), Some(three), Some(four), Some(five)] => Ok(Columns {
                term,
                class,
                grades: [one, two, three, four, five],
                code: column(Content::Code),
                definition: column(Content::Definition),
                errata: column(Content::Errata),
            }),
            _ => Err(NEEDED
                .into_iter()
                .zip(needed)
                .filter(|(_, column)| column.is_none())
                .map(|(name, _)| name)
                .collect()),
        }
    }
}
