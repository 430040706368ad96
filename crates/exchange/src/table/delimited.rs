//! Splits delimited text into rows, having found its separator.
//!
//! The `csv` crate's reader is not used: it takes an unclosed quotation mark to the end of the file without a word,
//! and does not see one that follows a space.

use std::collections::BTreeMap;

use super::{Problem, Row, Sheet, Source, limits, trim};

/// The last wins a tie, so the comma, which is also found in numbers and titles, comes first.
const SEPARATORS: [u8; 4] = *b",|;\t";
const SAMPLE_ROWS: usize = 200;

pub(super) fn sheet(file_name: &str, text: &str) -> Result<Sheet, Problem> {
    let (separator, text) = declared_separator(text).unwrap_or_else(|| (likeliest_separator(text), text));
    let mut rows = Vec::new();
    let mut width = 0;
    let mut splitter = Splitter { rest: text, separator, rows: 0 };
    while let Some(row) = splitter.row()? {
        width = width.max(row.cells.len());
        rows.push(row);
        limits::CELLS.check(rows.len().saturating_mul(width))?;
    }
    Ok(Sheet { origin: file_name.to_owned(), source: Source::Text { separator }, rows })
}

/// Excel's first line, `sep=;`, which it does not count as a row.
fn declared_separator(text: &str) -> Option<(u8, &str)> {
    let (line, rest) = split_line_end(text, text.find(['\r', '\n'])?);
    match line.trim_matches('"').to_ascii_lowercase().strip_prefix("sep=")?.as_bytes() {
        [separator] => Some((*separator, rest)),
        _ => None,
    }
}

/// The separator under which the most rows have the same number of cells.
fn likeliest_separator(text: &str) -> u8 {
    let agreement = |separator: &u8| {
        let mut splitter = Splitter { rest: text, separator: *separator, rows: 0 };
        let mut rows_by_width = BTreeMap::new();
        for row in std::iter::from_fn(|| splitter.row().ok().flatten()).take(SAMPLE_ROWS) {
            *rows_by_width.entry(row.cells.len()).or_insert(0) += 1;
        }
        rows_by_width.into_iter().filter(|(width, _)| *width > 1).map(|(width, rows)| (rows, width)).max()
    };
    let scored = SEPARATORS.iter().filter_map(|separator| Some((agreement(separator)?, *separator)));
    scored.max_by_key(|(agreement, _)| *agreement).map_or(b',', |(_, separator)| separator)
}

/// The text before and after the line end at `at`.
fn split_line_end(text: &str, at: usize) -> (&str, &str) {
    let (line, end) = text.split_at(at);
    (line, end.strip_prefix("\r\n").or_else(|| end.get(1..)).unwrap_or_default())
}

struct Splitter<'a> {
    rest: &'a str,
    separator: u8,
    rows: usize,
}

impl Splitter<'_> {
    /// The next row that holds anything.
    fn row(&mut self) -> Result<Option<Row>, Problem> {
        while !self.rest.is_empty() {
            self.rows += 1;
            let mut cells = vec![self.cell(1)?];
            while let Some(rest) = self.rest.strip_prefix(char::from(self.separator)) {
                self.rest = rest;
                limits::COLUMNS.check(cells.len() + 1)?;
                cells.push(self.cell(cells.len() + 1)?);
            }
            self.rest = split_line_end(self.rest, 0).1;
            let row = Row { number: self.rows, cells };
            if row.filled_width() > 0 {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// Takes one cell, and stops at the separator or line end after it.
    fn cell(&mut self, column: usize) -> Result<String, Problem> {
        let separator = self.separator;
        let ends_cell = |byte: u8| byte == separator || byte == b'\r' || byte == b'\n';
        let is_padding = |c: char| c == ' ' && separator != b' ';
        if let Some(quoted) = self.rest.trim_start_matches(is_padding).strip_prefix('"') {
            let open = Problem::OpenQuote { row: self.rows, column };
            let Some((inside, after)) = split_at_closing_quote(quoted) else { return Err(open) };
            let after = after.trim_start_matches(is_padding);
            if after.bytes().next().is_none_or(ends_cell) {
                self.rest = after;
                return Ok(trim(inside).replace("\"\"", "\"").replace("\r\n", "\n").replace('\r', "\n"));
            }
            // With more text after them, the marks were part of the value, unless they would swallow other cells.
            if inside.bytes().any(ends_cell) {
                return Err(open);
            }
        }
        let (cell, rest) = self.rest.split_at(self.rest.bytes().position(ends_cell).unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(trim(cell).to_owned())
    }
}

fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut rest = text;
    loop {
        let (_, after) = rest.split_once('"')?;
        match after.strip_prefix('"') {
            Some(after_doubled) => rest = after_doubled,
            None => return Some((&text[..text.len() - after.len() - 1], after)),
        }
    }
}
