//! A block of cells, as a spreadsheet puts it on the clipboard.

use super::{InputError, unreadable};

const MOST_LINES: usize = 200;
const MOST_COLUMNS: usize = 60;
const LONGEST: usize = 200_000;

/// Tabs part the cells and line ends the rows. A cell that holds either is in quotation marks.
pub(crate) fn block(text: &str) -> Result<Vec<Vec<String>>, InputError> {
    let too_large = || unreadable(format!("Paste at most {MOST_LINES} rows and {MOST_COLUMNS} columns at a time."));
    if text.len() > LONGEST {
        return too_large();
    }
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let mut lines = vec![Vec::new()];
    let mut rest = text.trim_end_matches('\n');
    loop {
        let (cell, after) = quoted(rest).unwrap_or_else(|| {
            let (cell, after) = rest.split_at(rest.find(['\t', '\n']).unwrap_or(rest.len()));
            (cell.to_owned(), after)
        });
        lines.last_mut().into_iter().for_each(|line| line.push(cell.trim().to_owned()));
        if after.starts_with('\n') {
            lines.push(Vec::new());
        }
        match after.get(1..) {
            Some(after) => rest = after,
            None => break,
        }
    }
    if lines.len() > MOST_LINES || lines.iter().any(|line| line.len() > MOST_COLUMNS) { too_large() } else { Ok(lines) }
}

/// The cell and what follows it, if it is wholly in quotation marks.
fn quoted(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix('"')?;
    let mut end = inner.find('"')?;
    while inner[end..].starts_with("\"\"") {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let after = &inner[end + 1..];
    (after.is_empty() || after.starts_with(['\t', '\n'])).then(|| (inner[..end].replace("\"\"", "\""), after))
}
