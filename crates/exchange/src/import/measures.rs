//! Each column of a wide file or label of a long one: where it goes, and in what unit.

use std::collections::{BTreeSet, HashMap};

use casebook_study::ImportTarget;

use super::guess::{self, Names};
use super::layout::Layout;
use super::{ImportError, Measure, limits};
use crate::table::{self, Row, Scan};

const MOST_WORDS: usize = 40;
/// So many labels are compared in less time than one is hashed.
const FEW: usize = 8;

/// A measure, and what the file has of it.
pub struct Found {
    /// With nothing left to guess.
    pub measure: Measure,
    /// By its place among the targets.
    pub target: Option<usize>,
    pub(super) unit: Option<usize>,
    /// The unit as the file states it, beside the value or in the label.
    pub(super) stated: String,
    /// A value had no unit that could be read.
    pub(super) lacks_unit: bool,
    /// The largest of its percentages that had no sign of their own.
    most_percent: f64,
    pub cells: u32,
    pub example: String,
    /// The file's words that are none of the field's choices.
    pub unknown_words: BTreeSet<String>,
}

impl Found {
    /// What a number with no unit of its own is to be multiplied by.
    pub(super) fn scale(&mut self, target: &ImportTarget, number: f64) -> i64 {
        if self.unit.is_none_or(|unit| target.units[unit] != "%") {
            return 1;
        }
        self.most_percent = self.most_percent.max(number);
        if self.measure.fractions == Some(true) { 100 } else { 1 }
    }

    pub(super) fn could_be_fractions(&self) -> bool {
        self.measure.fractions.is_none() && self.most_percent > 0.0 && self.most_percent <= 1.0
    }

    pub(super) fn note_word(&mut self, word: &str) {
        if self.unknown_words.len() < MOST_WORDS {
            self.unknown_words.insert(word.to_owned());
        }
    }
}

pub(super) struct Measures<'a> {
    pub found: Vec<Found>,
    places: HashMap<String, usize>,
    wanted: String,
    given: HashMap<String, Vec<&'a Measure>>,
    targets: &'a [ImportTarget<'a>],
    names: &'a Names<'a>,
    is_timed: bool,
}

impl<'a> Measures<'a> {
    pub fn new(given: &'a [Measure], targets: &'a [ImportTarget<'a>], names: &'a Names<'a>, is_timed: bool) -> Self {
        let mut by_label = HashMap::<_, Vec<_>>::new();
        given.iter().for_each(|measure| by_label.entry(measure.label.to_lowercase()).or_default().push(measure));
        Measures {
            found: Vec::new(),
            places: HashMap::new(),
            wanted: String::new(),
            given: by_label,
            targets,
            names,
            is_timed,
        }
    }

    pub fn place(&mut self, label: &str, unit: &str) -> Result<usize, ImportError> {
        table::limits::NAME.check(label.len().max(unit.len()))?;
        let is_it = |Found { measure, .. }: &Found| {
            measure.label == label && measure.unit.iter().flat_map(|own| own.bytes()).eq(unit.bytes())
        };
        if let Some(place) = self.found.iter().take(FEW).position(is_it) {
            return Ok(place);
        }
        self.wanted.clear();
        self.wanted.extend([label, "\0", unit]);
        if let Some(place) = self.places.get(&self.wanted) {
            return Ok(*place);
        }
        limits::MEASURES.check(self.found.len() + 1)?;
        self.places.insert(self.wanted.clone(), self.found.len());
        self.found.push(self.resolve(label, unit)?);
        Ok(self.found.len() - 1)
    }

    /// A monitor often has two columns for one series, such as HR and Pulse, whose readings would dispute each other.
    /// The later is left out, unless a person has said where it goes.
    pub fn leave_out_doubles(&mut self, layout: &Layout, scan: &Scan) -> Result<(), ImportError> {
        let is_plain = |row: &&Row| layout.is_data(row, &scan.header) && !scan.is_ragged(row);
        for row in scan.ahead().iter().filter(|_| layout.is_wide()).filter(is_plain) {
            let mut fed = BTreeSet::new();
            for (label, unit, _) in layout.sources.iter().map(|it| it.of(row)).filter(|it| !it.2.is_empty()) {
                let place = self.place(label, unit)?;
                let is_said = self.given.get(&label.to_lowercase()).into_iter().flatten().any(|it| it.target.is_some());
                let found = &mut self.found[place];
                if found.target.is_some_and(|it| self.targets[it].series.is_some() && !fed.insert(it)) && !is_said {
                    (found.target, found.measure.target, found.measure.read_as) = (None, Some(String::new()), None);
                }
            }
        }
        Ok(())
    }

    fn resolve(&self, label: &str, unit: &str) -> Result<Found, ImportError> {
        let same_label = self.given.get(&label.to_lowercase()).map(Vec::as_slice).unwrap_or_default();
        let given = || same_label.iter().filter(|it| it.unit.as_ref().is_none_or(|own| own == unit));
        let target = match given().chain(same_label).find_map(|it| it.target.as_deref()) {
            Some("") => None,
            Some(id) => Some(
                self.targets
                    .iter()
                    .position(|it| it.id == id)
                    .ok_or_else(|| ImportError::NoSuchTarget(id.to_owned()))?,
            ),
            // Beside a unit of its own, what a label has in brackets is no unit, unless it says the same.
            None => self.names.target(label, self.is_timed).filter(|it| {
                let own = &self.targets[*it];
                let said = self.names.unit_in(label, own).filter(|_| !unit.is_empty() && !self.names.is_known(label));
                said.is_none_or(|said| guess::unit(own, said).is_some())
            }),
        };
        let own = target.map(|it| &self.targets[it]).filter(|it| !it.units.is_empty());
        let stated = own.filter(|_| unit.is_empty()).and_then(|own| self.names.unit_in(label, own)).unwrap_or(unit);
        let read_as = own.and_then(|own| {
            let (chosen, known) = (given().find(|it| it.read_as.is_some()), guess::unit(own, stated));
            let said = chosen.and_then(|it| guess::unit(own, it.read_as.as_ref()?));
            // What is said of a label in any unit does not overrule a unit that the file states.
            let unit = if chosen.is_some_and(|it| it.unit.is_some()) { said.or(known) } else { known.or(said) };
            unit.or((stated.is_empty() && own.units.len() == 1).then_some(0))
        });
        let measure = Measure {
            label: label.to_owned(),
            unit: Some(unit.to_owned()),
            target: Some(target.map(|it| self.targets[it].id.clone()).unwrap_or_default()),
            read_as: own.zip(read_as).map(|(own, unit)| own.units[unit].to_owned()),
            fractions: given().find_map(|it| it.fractions),
            words: given().rev().flat_map(|it| it.words.clone()).collect(),
        };
        let (stated, example, unknown_words) = (stated.to_owned(), String::new(), BTreeSet::new());
        Ok(Found {
            measure,
            target,
            unit: read_as,
            stated,
            lacks_unit: false,
            most_percent: 0.0,
            cells: 0,
            example,
            unknown_words,
        })
    }
}
