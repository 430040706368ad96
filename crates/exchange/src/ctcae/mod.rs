//! Reads NCI's CTCAE table, of any edition from 4.0 on, into a dictionary.

mod columns;
mod edition;

use std::cmp::Reverse;
use std::collections::HashMap;

use casebook_study::dictionary::{Dictionary, TermDefinition};

use crate::table::{self, Grid, Row, Table, TableError, is_missing};
use columns::Columns;
use edition::Edition;

#[derive(Debug, thiserror::Error)]
pub enum CtcaeError {
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(
        "{origin}: this is not a CTCAE table: it has no column for {}. \
         Use the National Cancer Institute's spreadsheet of terms and grades, as xlsx or CSV.",
        .lacking.join(", ")
    )]
    NotCtcae { origin: String, lacking: Vec<&'static str> },
    #[error("{origin}: there are no terms under the headings. Download the file again.")]
    NoTerms { origin: String },
    #[error(
        "{origin}: nothing says which edition of CTCAE this is. Put that in the file's name, as in \"CTCAE v6.0\"."
    )]
    UnknownEdition { origin: String },
    #[error(
        "{origin}: CTCAE {version} has {expected} terms, but this has {found}. \
         The file was cut short, or rows were removed. Download it again."
    )]
    TooFewTerms { origin: String, version: String, found: usize, expected: usize },
    #[error("{origin}: the terms stop before \"{next_class}\", so the file was cut short. Download it again.")]
    StopsEarly { origin: String, next_class: String },
}

pub fn read(file_name: &str, bytes: &[u8]) -> Result<Dictionary, CtcaeError> {
    let table = table::read(file_name, bytes)?;
    let (grid, columns) = locate(&table, file_name)?;
    let rows = grid.rows()?;
    let terms = terms(&grid, rows, &columns)?;
    let origin = grid.origin().to_owned();
    if terms.is_empty() {
        return Err(CtcaeError::NoTerms { origin });
    }
    let has_errata = columns.errata.is_some_and(|column| rows.iter().any(|row| text(row, column).is_some()));
    let Some(edition) = Edition::of(&grid, file_name, terms.len(), has_errata) else {
        return Err(CtcaeError::UnknownEdition { origin });
    };
    let version = edition.to_string();
    if let Some(expected) = edition.terms().filter(|expected| terms.len() < *expected) {
        return Err(CtcaeError::TooFewTerms { origin, version, found: terms.len(), expected });
    }
    if let Some(next_class) = class_after_the_end(&terms) {
        return Err(CtcaeError::StopsEarly { origin, next_class: next_class.to_owned() });
    }
    Ok(Dictionary { version, starter: false, terms })
}

/// The sheet of terms. NCI's workbooks also hold a copy with tracked changes, in which deleted text is still present.
fn locate<'a>(table: &'a Table, file_name: &str) -> Result<(Grid<'a>, Columns), CtcaeError> {
    let mut complete = Vec::new();
    let mut nearest = (file_name, columns::NEEDED.to_vec());
    for grid in table.grids(columns::is_known) {
        match Columns::find(&grid) {
            Ok(columns) => complete.push((grid, columns)),
            Err(lacking) if lacking.len() < nearest.1.len() => nearest = (grid.origin(), lacking),
            Err(_) => {}
        }
    }
    let best = complete.into_iter().min_by_key(|(grid, _)| {
        let name = grid.sheet_name().unwrap_or_default().to_lowercase();
        (name.contains("track"), Reverse(Edition::stated_in(grid)), !name.contains("clean"))
    });
    best.ok_or_else(|| CtcaeError::NotCtcae { origin: nearest.0.to_owned(), lacking: nearest.1 })
}

fn terms(grid: &Grid, rows: &[Row], columns: &Columns) -> Result<Vec<TermDefinition>, TableError> {
    let mut terms = Vec::new();
    let mut first_rows = HashMap::new();
    for row in rows {
        let refuse =
            |column, reason: &str| grid.bad_cell(row, column, format!("{reason}. Mend it, or download the file again"));
        let one_line = |column| text(row, column).map(|text| text.replace('\n', " "));
        let grades = columns.grades.map(|column| text(row, column));
        let name = match (one_line(columns.term), grades.iter().any(Option::is_some)) {
            (Some(name), true) => name,
            // A banner over an organ class, or a footnote.
            (None, false) => continue,
            (None, true) => return Err(refuse(columns.term, "the row has grades but no term")),
            (Some(_), false) => return Err(refuse(columns.term, "the term has no grade at all")),
        };
        if let Some(first) = first_rows.insert(name.to_lowercase(), row.number) {
            return Err(refuse(columns.term, &format!("row {first} has the same term")));
        }
        terms.push(TermDefinition {
            name,
            organ_class: one_line(columns.class)
                .ok_or_else(|| refuse(columns.class, "a term needs its organ class"))?,
            code: columns.code.and_then(one_line).map(whole_number),
            definition: columns.definition.and_then(|column| text(row, column)),
            grades,
        });
    }
    Ok(terms)
}

/// A cell with its spacing tidied, or nothing if it is blank or a dash of any kind.
fn text(row: &Row, column: usize) -> Option<String> {
    let cell = row.cell(column);
    let lines = cell.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    (!is_missing(cell) && cell.chars().any(char::is_alphanumeric))
        .then(|| lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
}

/// A code that has been through a program which took it for a measurement, and wrote `10002272.0`.
fn whole_number(code: String) -> String {
    match code.replace(',', ".").parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && code.contains(['.', ',']) => number.to_string(),
        _ => code,
    }
}

/// NCI lists the organ classes in order. A file with the first few and no others has lost its end.
fn class_after_the_end(terms: &[TermDefinition]) -> Option<&'static str> {
    let mut classes: Vec<&str> = Dictionary::starter().terms.iter().map(|term| term.organ_class.as_str()).collect();
    classes.dedup();
    let is_present = |class: &&str| terms.iter().any(|term| term.organ_class.eq_ignore_ascii_case(class));
    let (before, after) = classes.split_at(classes.iter().position(|class| !is_present(class))?);
    after.first().copied().filter(|_| !before.is_empty() && !after.iter().any(is_present))
}
