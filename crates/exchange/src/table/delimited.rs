//! Splits delimited text into rows, having found its separator.
//!
//! The `csv` crate's reader is not used: it takes an unclosed quotation mark to the end of the file without a word,
//! and does not see one that follows a space.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::decode::Text;
use super::{Problem, Row, Sheet, Source, limits, trim};

/// The last wins a tie, so the comma, which is also found in numbers and titles, comes first.
const SEPARATORS: [u8; 4] = *b",|;\t";
const SAMPLE_ROWS: usize = 200;

/// A warning for delimited text whose last line has no end. Some programs write it so, but it is also all that shows
/// of a cut that has made 97 into 9.
pub fn cut_short(file: &[u8]) -> Option<&'static str> {
    // A closing quotation mark shows that the last value is whole.
    let last = file.iter().rfind(|byte| !b"\0\x1A".contains(byte)).filter(|_| super::is_workbook(file) == Ok(false));
    last.is_some_and(|last| !b"\r\n\"".contains(last)).then_some(
        "The file's last line has no line end, so the file may be cut short. Check its last value against the source.",
    )
}

pub(super) fn sheet(file_name: &str, text: Text) -> Result<Sheet, Problem> {
    let (mut lines, mut row) = (Lines::new(text), Row::default());
    let (mut rows, mut width) = (Vec::new(), 0);
    while lines.next(&mut row)? {
        width = width.max(row.cells.len());
        rows.push(std::mem::take(&mut row));
        limits::CELLS.check(rows.len().saturating_mul(width))?;
    }
    Ok(Sheet { origin: file_name.to_owned(), source: Source::Text { separator: lines.separator }, rows })
}

/// The rows of a text, one at a time.
pub(super) struct Lines<'a> {
    text: Text<'a>,
    /// How much of the text that is held has been split.
    used: usize,
    pub separator: u8,
    rows: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let (separator, rest) =
            declared_separator(&text.held).unwrap_or_else(|| (likeliest_separator(&text.held), &text.held));
        Lines { used: text.held.len() - rest.len(), separator, rows: 0, text }
    }

    /// Once every row has been read.
    pub fn cut_short(&self) -> Option<&'static str> {
        cut_short(self.text.held.as_bytes())
    }

    /// Puts the next row that holds anything in `row`, whose room it uses again. Says whether there was one.
    pub fn next(&mut self, row: &mut Row) -> Result<bool, Problem> {
        loop {
            while !self.text.has_ended() && self.text.held.len() - self.used <= limits::ROW.most {
                self.text.advance(std::mem::take(&mut self.used))?;
            }
            let mut splitter =
                Splitter { rest: &self.text.held[self.used..], separator: self.separator, rows: self.rows };
            if !splitter.row(row)? {
                return Ok(false);
            }
            let used = self.text.held.len() - splitter.rest.len();
            if !self.text.has_ended() {
                limits::ROW.check(used - self.used)?;
            }
            (self.used, self.rows) = (used, splitter.rows);
            if !row.is_rule() {
                return Ok(true);
            }
        }
    }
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
        let mut row = Row::default();
        let rows = std::iter::from_fn(|| splitter.row(&mut row).ok()?.then(|| (row.filled_width(), row.cells.len())));
        for (_, width) in rows.filter(|(filled, _)| *filled > 0).take(SAMPLE_ROWS) {
            *rows_by_width.entry(width).or_insert(0) += 1;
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

impl<'a> Splitter<'a> {
    /// Says whether there was one.
    fn row(&mut self, row: &mut Row) -> Result<bool, Problem> {
        if self.rest.is_empty() {
            return Ok(false);
        }
        self.rows += 1;
        row.number = self.rows;
        for column in 1.. {
            limits::COLUMNS.check(column)?;
            let text = self.cell(column)?;
            match row.cells.get_mut(column - 1) {
                Some(cell) => (*text).clone_into(cell),
                None => row.cells.push(text.into_owned()),
            }
            if self.rest.as_bytes().first() != Some(&self.separator) {
                row.cells.truncate(column);
                break;
            }
            self.rest = &self.rest[1..];
        }
        self.rest = split_line_end(self.rest, 0).1;
        Ok(true)
    }

    /// Takes one cell, and stops at the separator or line end after it.
    fn cell(&mut self, column: usize) -> Result<Cow<'a, str>, Problem> {
        let separator = self.separator;
        let ends_cell = |byte: u8| byte == separator || byte == b'\r' || byte == b'\n';
        let is_padding = |c: char| c == ' ' && separator != b' ';
        if let Some(quoted) = self.rest.trim_start_matches(is_padding).strip_prefix('"') {
            let open = Problem::OpenQuote { row: self.rows, column };
            let Some((inside, after)) = split_at_closing_quote(quoted) else { return Err(open) };
            let after = after.trim_start_matches(is_padding);
            if after.bytes().next().is_none_or(ends_cell) {
                self.rest = after;
                return Ok(match trim(inside) {
                    plain if !plain.contains(['"', '\r']) => plain.into(),
                    marked => marked.replace("\"\"", "\"").replace("\r\n", "\n").replace('\r', "\n").into(),
                });
            }
            // With more text after them, the marks were part of the value, unless they would swallow other cells.
            if inside.bytes().any(ends_cell) {
                return Err(open);
            }
        }
        let (cell, rest) = self.rest.split_at(self.rest.bytes().position(ends_cell).unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(trim(cell).into())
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
