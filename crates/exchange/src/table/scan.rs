//! A table read from its header down, a row at a time, so that text of any length costs little memory.

use std::io::Read;
use std::ops::RangeInclusive;

use super::delimited::Lines;
use super::grid::{TOP_ROWS, widths};
use super::{Problem, Row, Sheet, Source, Text, limits};

pub(crate) struct Scan<'a> {
    pub header: Row,
    /// The rows above the header.
    pub titles: Vec<Row>,
    /// A workbook's sheets, and the one that is read. Nothing where several would do, and none was named.
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    pub expects_point: bool,
    /// The rows that have been read ahead, and then any others.
    ahead: std::vec::IntoIter<Row>,
    lines: Option<Lines<'a>>,
    widths: RangeInclusive<usize>,
}

/// Text, or the bytes of a workbook.
pub(crate) enum Opened<'a> {
    Text(Text<'a>),
    Workbook(Vec<u8>),
}

impl<'a> Opened<'a> {
    pub fn new(mut source: Box<dyn Read + 'a>) -> Result<Self, Problem> {
        let mut head = Vec::new();
        let is_whole = source.by_ref().take(limits::FILE.most as u64 + 1).read_to_end(&mut head)? <= limits::FILE.most;
        match super::is_workbook(&head)? {
            true => Ok(Opened::Workbook(head)),
            false => Text::new(&head, (!is_whole).then_some(source)).map(Opened::Text),
        }
    }
}

impl<'a> Scan<'a> {
    /// The header is the first of the top rows that `rank` puts highest.
    pub fn new<R: Ord>(opened: Opened<'a>, named: Option<&str>, rank: impl Fn(&Row) -> R) -> Result<Self, Problem> {
        let best = |rows: &[Row]| {
            rows.iter().take(TOP_ROWS).enumerate().rev().map(|(at, row)| (rank(row), at)).max_by(|a, b| a.0.cmp(&b.0))
        };
        match opened {
            Opened::Text(text) => {
                let (mut lines, mut top, mut row) = (Lines::new(text), Vec::new(), Row::default());
                while top.len() < 2 * TOP_ROWS && lines.next(&mut row)? {
                    top.push(std::mem::take(&mut row));
                }
                let (_, at) = best(&top).ok_or(Problem::Empty)?;
                let scan = Scan::of_rows(top.split_off(at));
                let expects_point = Source::Text { separator: lines.separator }.expects_point();
                Ok(Scan {
                    widths: widths(&scan.header, scan.ahead()),
                    titles: top,
                    expects_point,
                    lines: Some(lines),
                    ..scan
                })
            }
            Opened::Workbook(bytes) => {
                let name = |sheet: &Sheet| {
                    if let Source::Worksheet { name } = &sheet.source { name.clone() } else { String::new() }
                };
                let mut all = super::sheets("", &bytes)?;
                let sheets: Vec<String> = all.iter().map(name).collect();
                all.retain(|sheet| named.is_none_or(|named| named == name(sheet)));
                let mut ranked: Vec<_> =
                    all.into_iter().rev().filter_map(|sheet| Some((best(&sheet.rows)?, sheet))).collect();
                ranked.sort_by(|a, b| a.0.0.cmp(&b.0.0));
                let ((rank, at), mut sheet) =
                    ranked.pop().ok_or_else(|| Problem::NoSuchSheet(named.unwrap_or_default().to_owned()))?;
                let is_clear = ranked.last().is_none_or(|((next, _), _)| *next < rank);
                let scan = Scan::of_rows(sheet.rows.split_off(at));
                Ok(Scan { sheets, sheet: is_clear.then(|| name(&sheet)), titles: sheet.rows, ..scan })
            }
        }
    }

    /// The first is the header.
    pub fn of_rows(rows: Vec<Row>) -> Self {
        let mut ahead = rows.into_iter();
        let header = ahead.next().unwrap_or_default();
        Scan {
            header,
            titles: Vec::new(),
            sheets: Vec::new(),
            sheet: None,
            expects_point: true,
            ahead,
            lines: None,
            widths: 0..=usize::MAX,
        }
    }

    /// At least the next few rows, if there are so many.
    pub fn ahead(&self) -> &[Row] {
        self.ahead.as_slice()
    }

    /// Says whether there was another.
    pub fn next(&mut self, row: &mut Row) -> Result<bool, Problem> {
        match (self.ahead.next(), &mut self.lines) {
            (Some(next), _) => *row = next,
            (None, Some(lines)) => return lines.next(row),
            (None, None) => return Ok(false),
        }
        Ok(true)
    }

    /// Once every row has been read.
    pub fn cut_short(&self) -> Option<&'static str> {
        self.lines.as_ref()?.cut_short()
    }

    /// With too few cells or too many, its values may be in the wrong columns.
    pub fn is_ragged(&self, row: &Row) -> bool {
        !self.widths.contains(&row.cells.len())
    }
}
