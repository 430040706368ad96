//! Tells which edition of CTCAE a table is. Its content counts before its name, which anyone can change.

use std::fmt;

use crate::table::Grid;

/// The editions whose number of terms has been counted in NCI's file.
const TERMS: [(u8, usize); 2] = [(4, 790), (5, 837)];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edition {
    major: u8,
    /// The two digits after the point: 3 in 4.03, and 10 in 5.1.
    hundredths: u8,
}

impl Edition {
    pub fn of(grid: &Grid, file_name: &str, terms: usize, has_errata: bool) -> Option<Edition> {
        let by_count =
            TERMS.iter().find(|(_, count)| *count == terms).map(|&(major, _)| Edition { major, hundredths: 0 });
        let by_file = file_name.rsplit(['/', '\\']).next().and_then(Edition::named_in);
        let edition = Edition::stated_in(grid).or(by_count).or(by_file)?;
        if edition != (Edition { major: 4, hundredths: 0 }) {
            return Some(edition);
        }
        // The headings of 4.03 still say "v4.0". It shows itself by its errata of 2010, or else by a name.
        let revised = has_errata.then_some(Edition { major: 4, hundredths: 3 });
        let named = labels(grid).chain(by_file).filter(|named| named.major == 4).max();
        revised.or(named).or(Some(edition))
    }

    /// The latest edition that the headings name, or else the one in the sheet's name or a title row.
    pub fn stated_in(grid: &Grid) -> Option<Edition> {
        grid.headings().filter_map(|(_, heading)| Edition::named_in(heading)).max().or_else(|| labels(grid).next())
    }

    /// The edition in text such as `CTCAE v5.0 Change`, `CTCAE_4.03_2010-06-14` or `ctcae_v4_0_term`.
    pub fn named_in(text: &str) -> Option<Edition> {
        let text = text.to_ascii_lowercase();
        text.split("ctcae").skip(1).find_map(|after| {
            let gap = [' ', '\u{A0}', '_', '-', '.', '(', ')', ','];
            let after = after.trim_start_matches(gap);
            let after = after.strip_prefix("version").or_else(|| after.strip_prefix('v')).unwrap_or(after);
            let (major, rest) = split_digits(after.trim_start_matches(gap));
            let major = major.parse().ok().filter(|major| (4..20).contains(major))?;
            let minor = rest.strip_prefix(['.', '_', ' ']).map_or("", |rest| split_digits(rest).0);
            let is_minor = minor.len() <= 2 && (rest.starts_with('.') || minor.starts_with('0'));
            let hundredths = if is_minor { format!("{minor:0<2}").parse().ok()? } else { 0 };
            Some(Edition { major, hundredths })
        })
    }

    /// How many terms it has, if that is known.
    pub fn terms(self) -> Option<usize> {
        TERMS.iter().find(|(major, _)| *major == self.major && self.hundredths < 10).map(|(_, count)| *count)
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.hundredths % 10 {
            0 => write!(formatter, "{}.{}", self.major, self.hundredths / 10),
            _ => write!(formatter, "{}.{:02}", self.major, self.hundredths),
        }
    }
}

fn labels<'a>(grid: &Grid<'a>) -> impl Iterator<Item = Edition> + use<'a> {
    grid.sheet_name().into_iter().chain(grid.titles()).filter_map(Edition::named_in)
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}
