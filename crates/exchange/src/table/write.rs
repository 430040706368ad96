//! Writes tables that a spreadsheet opens as data.

use std::borrow::Cow;
use std::io::Write;

pub fn write_csv(rows: &[Vec<String>], out: &mut dyn Write) -> std::io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in rows {
        writer.write_record(row.iter().map(|cell| inert(cell).into_owned()))?;
    }
    writer.flush()
}

/// Keeps a spreadsheet from running a cell as a formula.
pub(crate) fn inert(cell: &str) -> Cow<'_, str> {
    let runs = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && as_number(cell).is_none();
    if runs { format!("'{cell}").into() } else { cell.into() }
}

pub(crate) fn as_number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok()
}
