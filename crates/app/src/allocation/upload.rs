//! Reading an allocation list that was made elsewhere.

use casebook_allocation::wire::{Uploaded, Wish};
use casebook_exchange::table::{self, Problem, TableError, heading_key, limits};
use casebook_ledger::crypto;
use casebook_study::Scheme;

use super::keeper::{Strata, level, named};
use crate::files::read_at_most;
use crate::{ErrorCode, Result};

const ARM: &str = "arm";
const NUMBER: &str = "number";

/// The number may be left out.
pub(super) fn headings(strata: &Strata) -> Vec<String> {
    strata.factors.iter().map(|(heading, _)| heading.clone()).chain([NUMBER, ARM].map(str::to_owned)).collect()
}

pub(super) fn read(scheme: &Scheme, path: &str) -> Result<Wish> {
    let strata = Strata::uploaded(scheme).ok_or_else(|| ErrorCode::Invalid.because("This study takes no list."))?;
    let bytes = read_at_most(path.as_ref(), limits::FILE.most as u64 + 1)?;
    let lists = rows(scheme, &strata, path, &bytes).map_err(|error| ErrorCode::BadFile.because(error.to_string()))?;
    Ok(Wish::Upload { lists, file: crypto::fingerprint(&bytes) })
}

fn rows(scheme: &Scheme, strata: &Strata, name: &str, bytes: &[u8]) -> std::result::Result<Uploaded, TableError> {
    let (table, known) = (table::read(name, bytes)?, headings(strata));
    let fault = |problem| TableError { origin: name.to_owned(), problem };
    let grids = table.grids(|found| known.iter().any(|it| heading_key(it) == heading_key(found)));
    let grid = grids.iter().find(|grid| grid.column(ARM) != Ok(None));
    let grid = grid.ok_or_else(|| fault(Problem::NoSuchColumn(ARM.to_owned())))?;
    let needed = |heading: &str| grid.column(heading)?.ok_or_else(|| fault(Problem::NoSuchColumn(heading.to_owned())));
    let (arms, numbers, mut lists) = (needed(ARM)?, grid.column(NUMBER)?, Uploaded::new());
    for row in grid.rows()? {
        let mut codes = Vec::new();
        for (heading, factor) in &strata.factors {
            let column = needed(heading)?;
            codes.push(
                level(factor, row.cell(column)).ok_or_else(|| grid.bad_cell(row, column, "the study has none such"))?,
            );
        }
        let number =
            |column| row.cell(column).parse().map_err(|_| grid.bad_cell(row, column, "it is not a whole number"));
        let arm = named(&scheme.arms, row.cell(arms)).ok_or_else(|| {
            let codes: Vec<&str> = scheme.arms.iter().map(|arm| arm.code.as_str()).collect();
            grid.bad_cell(row, arms, format!("the arms are {}", codes.join(", ")))
        })?;
        lists.entry(strata.name(&codes)).or_default().push((numbers.map(number).transpose()?, arm));
    }
    if lists.is_empty() { Err(fault(Problem::Empty)) } else { Ok(lists) }
}
