//! What is wrong with a study's files, and where.

use std::fmt;

/// Every fault found in a study, in the order of its files.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Faults {
    found: Vec<Fault>,
    newer_format: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    file: String,
    line: Option<Line>,
    message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    number: usize,
    column: usize,
    /// The line, cut down to the neighbourhood of the fault, and where the fault is in that.
    excerpt: String,
    caret: usize,
}

const EXCERPT_REACH: usize = 100;

impl Fault {
    pub(crate) fn in_file(file: &str, message: impl Into<String>) -> Self {
        Fault { file: file.to_owned(), line: None, message: message.into() }
    }

    pub(crate) fn at(file: &str, text: &str, offset: usize, message: String) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let column = before[start..].chars().count();
        let skipped = column.saturating_sub(EXCERPT_REACH);
        let shown = text[start..].chars().take_while(|c| *c != '\n').skip(skipped).take(2 * EXCERPT_REACH);
        let line = Line {
            number: before.matches('\n').count() + 1,
            column: column + 1,
            excerpt: shown.map(|c| if c.is_control() { ' ' } else { c }).collect(),
            caret: column - skipped,
        };
        Fault { file: file.to_owned(), line: Some(line), message }
    }
}

impl Faults {
    pub(crate) fn new(mut found: Vec<Fault>) -> Self {
        // A file that is included twice is read twice.
        found.sort();
        found.dedup();
        Faults { found, newer_format: false }
    }

    pub(crate) fn newer_format(fault: Fault) -> Self {
        Faults { found: vec![fault], newer_format: true }
    }

    /// Each fault's file, line and message.
    pub fn each(&self) -> impl Iterator<Item = (&str, Option<usize>, &str)> {
        self.found.iter().map(|it| (it.file.as_str(), it.line.as_ref().map(|line| line.number), it.message.as_str()))
    }

    /// The study may well be sound, but it takes a later Casebook to read it.
    pub fn is_newer_format(&self) -> bool {
        self.newer_format
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Faults::new(vec![fault])
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Fault { file, line, message }) in self.found.iter().enumerate() {
            if index > 0 {
                writeln!(f)?;
            }
            match line {
                Some(Line { number, column, excerpt, caret }) => {
                    write!(f, "{file}:{number}:{column}: {message}\n    {excerpt}\n    {:caret$}^", "")?
                }
                None => write!(f, "{file}: {message}")?,
            }
        }
        Ok(())
    }
}

/// The end of a message about an unknown word: the nearest known one, or all of them when they are few.
pub(crate) fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let mut seen = std::collections::HashSet::new();
    let known: Vec<&str> = known.into_iter().filter(|name| seen.insert(*name)).collect();
    let word: String = word.chars().take(64).collect();
    let distances = known.iter().map(|name| (strsim::osa_distance(&word.to_lowercase(), name), name));
    match distances.min() {
        Some((distance, name)) if distance <= word.len().div_ceil(3) => format!("; did you mean `{name}`?"),
        Some(_) if known.len() <= 12 => format!("; use one of: {}", known.join(", ")),
        _ => String::new(),
    }
}
