//! Scores a table: the same table comes back as CSV, with the result columns added.

mod cooling;
mod scales;

use crate::table::{self, DecimalMarks, Grid, Row, Table, TableError, as_number, heading_key, inert, is_missing};
use scales::SCALES;

pub const NAMES: &[&str] = &{
    let mut names = [cooling::NAME; SCALES.len() + 1];
    let mut index = 0;
    while index < SCALES.len() {
        names[index] = SCALES[index].name;
        index += 1;
    }
    names
};

#[derive(Debug, thiserror::Error)]
pub enum ScoreError {
    #[error("there is no score named {}. Use one of: {}.", table::quoted(.0), NAMES.join(", "))]
    UnknownScore(String),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error("{origin}: {score} needs columns that are not there: {}. Add them, or check the headings.", .lacking.join(", "))]
    MissingColumns { origin: String, score: &'static str, lacking: Vec<&'static str> },
    #[error("{first} and {second} can both be scored. Save the one that you want as a file of its own.")]
    SeveralSheets { first: String, second: String },
    #[error("the result could not be written: {0}")]
    Write(#[from] csv::Error),
}

/// Scores each row of a file. Nothing comes back if any row is refused.
pub fn run(name: &str, file_name: &str, bytes: &[u8]) -> Result<String, ScoreError> {
    if name == cooling::NAME {
        return cooling::run(file_name, bytes);
    }
    let scale =
        SCALES.iter().find(|scale| scale.name == name).ok_or_else(|| ScoreError::UnknownScore(name.to_owned()))?;
    let table = table::read(file_name, bytes)?;
    let (grid, columns) = locate(scale.name, scale.inputs, &table, file_name)?;
    let marks = grid.decimal_marks(&columns);

    // A table that was scored before keeps one column for each result, at the end.
    let earlier = scale.results.iter().map(|result| grid.column(result)).collect::<Result<Vec<_>, _>>()?;
    let mut kept = grid.used_columns();
    kept.retain(|column| !earlier.contains(&Some(*column)));

    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    let mut write = |row: &Row, results: &[&str]| {
        let cells: Vec<_> = kept.iter().map(|column| inert(row.cell(*column))).collect();
        writer.write_record(cells.iter().map(AsRef::as_ref).chain(results.iter().copied()))
    };
    write(grid.header(), scale.results)?;
    for row in grid.rows()? {
        let results = (scale.score)(&Inputs { grid, row, columns: &columns, marks })?;
        let results: Vec<&str> = results.iter().map(|result| result.as_deref().unwrap_or_default()).collect();
        for (column, result) in earlier.iter().zip(&results) {
            if let Some(column) = column.filter(|column| !agrees(row.cell(*column), result)) {
                let reason = format!("the score is \"{result}\". Rename that column to keep both, or remove it");
                return Err(grid.bad_cell(row, column, reason).into());
            }
        }
        write(row, &results)?;
    }
    writer.flush().map_err(csv::Error::from)?;
    drop(writer);
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The one sheet that has all of the scale's inputs, and their columns.
fn locate<'a>(
    score: &'static str,
    inputs: &[&'static str],
    table: &'a Table,
    file_name: &str,
) -> Result<(Grid<'a>, Vec<usize>), ScoreError> {
    let keys: Vec<_> = inputs.iter().map(|input| heading_key(input)).collect();
    let mut found: Option<(Grid, _)> = None;
    let mut nearest = (file_name, inputs.to_vec());
    for grid in table.grids(|heading| keys.contains(&heading_key(heading))) {
        let present: Vec<_> = grid.headings().map(|(_, heading)| heading_key(heading)).collect();
        let lacking: Vec<_> = inputs.iter().copied().filter(|input| !present.contains(&heading_key(input))).collect();
        if lacking.is_empty() {
            if let Some((first, _)) = found {
                return Err(ScoreError::SeveralSheets { first: first.origin().into(), second: grid.origin().into() });
            }
            let columns = inputs.iter().filter_map(|input| grid.column(input).transpose());
            found = Some((grid, columns.collect::<Result<_, _>>()?));
        } else if lacking.len() < nearest.1.len() {
            nearest = (grid.origin(), lacking);
        }
    }
    found.ok_or_else(|| ScoreError::MissingColumns { origin: nearest.0.into(), score, lacking: nearest.1 })
}

/// Whether a result can replace a cell with nothing lost. A spreadsheet drops the zeros of `270.00`.
fn agrees(cell: &str, result: &str) -> bool {
    is_missing(cell) || cell == result || as_number(cell).is_some_and(|number| Some(number) == as_number(result))
}

/// One row's inputs, by their place in the scale's list.
struct Inputs<'a> {
    grid: Grid<'a>,
    row: &'a Row,
    columns: &'a [usize],
    marks: DecimalMarks,
}

impl Inputs<'_> {
    fn code(&self, input: usize) -> Option<String> {
        table::code(self.row.cell(self.columns[input]))
    }

    /// A point of a scale, which a program may have written as `4.0`. A negative one is no point, and is kept as it is.
    fn point(&self, input: usize) -> Option<String> {
        match self.marks.number(self.row.cell(self.columns[input]), &[]) {
            Ok(number) => number.map(|number| number.to_string()),
            Err(_) => self.code(input),
        }
    }

    fn number(&self, input: usize, units: &[&str]) -> Result<Option<f64>, TableError> {
        self.marks.number(self.row.cell(self.columns[input]), units).map_err(|reason| self.refuse(input, reason))
    }

    fn refuse(&self, input: usize, reason: impl ToString) -> TableError {
        self.grid.bad_cell(self.row, self.columns[input], reason)
    }
}
