//! Reads TOML values while keeping their places, and goes on after a fault so that one run finds them all.

use std::cell::RefCell;

use rust_decimal::Decimal;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::wording::Wording;
use crate::StudySource;
use crate::expr::RESERVED_WORDS;
use crate::faults::{Fault, suggest};

const LONGEST_ID: usize = 64;
/// Finding the line of each takes a pass over its file.
const MOST_FAULTS: usize = 1000;

pub(super) struct Report<'a> {
    pub source: &'a StudySource,
    pub faults: &'a RefCell<Vec<Fault>>,
    pub wording: Wording<'a>,
}

/// A point in one of the study's files.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub report: &'a Report<'a>,
    pub file: &'a str,
    pub offset: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub key: &'a str,
    pub place: Place<'a>,
    value: &'a Spanned<DeValue<'a>>,
}

/// When it is dropped, each key that was never asked for is reported as unknown.
pub(super) struct Table<'a> {
    pub place: Place<'a>,
    entries: &'a DeTable<'a>,
    asked: RefCell<Option<Vec<&'static str>>>,
}

impl<'a> Place<'a> {
    pub fn fault(self, message: impl Into<String>) {
        let mut faults = self.report.faults.borrow_mut();
        match faults.len() {
            ..MOST_FAULTS => faults.push(Fault::at(self.file, self.file_text(), self.offset, message.into())),
            MOST_FAULTS => faults.push(Fault::in_file(self.file, format!("only {MOST_FAULTS} faults are listed"))),
            _ => {}
        }
    }

    /// Reports the fault, and gives nothing.
    pub fn refuse<T>(self, message: impl Into<String>) -> Option<T> {
        self.fault(message);
        None
    }

    fn file_text(self) -> &'a str {
        self.report.source.files.get(self.file).map_or("", String::as_str)
    }
}

impl<'a> Table<'a> {
    pub fn new(place: Place<'a>, entries: &'a DeTable<'a>) -> Self {
        Table { place, entries, asked: RefCell::new(Some(Vec::with_capacity(32))) }
    }

    pub fn get(&self, key: &'static str) -> Option<Item<'a>> {
        if let Some(asked) = self.asked.borrow_mut().as_mut() {
            asked.push(key);
        }
        self.entries.get(key).map(|value| Item::new(key, self.place, value))
    }

    pub fn need(&self, key: &'static str) -> Option<Item<'a>> {
        self.get(key).or_else(|| self.place.refuse(format!("`{key}` is missing here")))
    }

    /// Every entry, for a table whose keys are the author's own.
    pub fn all(&self) -> Vec<Item<'a>> {
        self.ignore_rest();
        self.entries.iter().map(|(key, value)| Item::new(key.get_ref(), self.place, value)).collect()
    }

    /// For when another fault leaves it unclear which keys belong.
    pub fn ignore_rest(&self) {
        self.asked.take();
    }

    pub fn flag(&self, key: &'static str) -> bool {
        self.get(key).and_then(Item::yes).unwrap_or(false)
    }

    pub fn text(&self, key: &'static str) -> Option<String> {
        self.get(key).and_then(Item::text).map(str::to_owned)
    }

    pub fn label(&self, key: &'static str) -> Option<String> {
        self.get(key).and_then(Item::label)
    }

    pub fn needed_label(&self, key: &'static str) -> String {
        self.need(key).and_then(Item::label).unwrap_or_default()
    }

    pub fn list(&self, key: &'static str) -> Vec<Item<'a>> {
        self.get(key).map(Item::list).unwrap_or_default()
    }

    pub fn tables(&self, key: &'static str) -> Vec<Table<'a>> {
        self.list(key).into_iter().filter_map(Item::table).collect()
    }

    /// The `id`, unless `taken` says that another `what` has it.
    pub fn new_id(&self, what: &str, taken: impl Fn(&str) -> bool) -> Option<String> {
        let item = self.need("id");
        let id = item.and_then(|item| match item.id()? {
            id if taken(id) => item.place.refuse(format!("there is already a {what} `{id}`")),
            id => Some(id.to_owned()),
        });
        if id.is_none() {
            self.ignore_rest();
        }
        id
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        let Some(asked) = self.asked.take() else { return };
        for key in self.entries.keys().filter(|key| !asked.contains(&&**key.get_ref())) {
            let message = format!("`{}` does not belong here{}", key.get_ref(), suggest(key.get_ref(), asked.clone()));
            Place { offset: key.span().start, ..self.place }.fault(message);
        }
    }
}

impl<'a> Item<'a> {
    fn new(key: &'a str, within: Place<'a>, value: &'a Spanned<DeValue<'a>>) -> Self {
        Item { key, place: Place { offset: value.span().start, ..within }, value }
    }

    pub fn must_be<T>(self, what: &str) -> Option<T> {
        self.place.refuse(format!("`{}` must be {what}", self.key))
    }

    pub fn is_list(self) -> bool {
        self.value.get_ref().is_array()
    }

    pub fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn yes(self) -> Option<bool> {
        self.value.get_ref().as_bool().or_else(|| self.must_be("true or false"))
    }

    pub fn text(self) -> Option<&'a str> {
        let text = self.value.get_ref().as_str().filter(|text| !text.trim().is_empty());
        text.or_else(|| self.must_be("some text in quotes"))
    }

    /// The same with no fault, for text that is also read as a rule.
    pub fn written(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    /// The place of a byte of the text, or of the text as a whole where escapes make that unclear.
    pub fn within(self, offset: usize) -> Place<'a> {
        let written = self.place.file_text().get(self.value.span());
        let start = written.zip(self.value.get_ref().as_str()).and_then(|(written, text)| written.find(text));
        Place { offset: self.place.offset + start.map_or(0, |start| start + offset), ..self.place }
    }

    pub fn id(self) -> Option<&'a str> {
        let id = self.text()?;
        let plain = id.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
        if !plain || !id.starts_with(|c: char| c.is_ascii_lowercase()) || id.len() > LONGEST_ID {
            return self.must_be(&format!("at most {LONGEST_ID} of a-z, 0-9 and _, starting with a letter"));
        }
        if RESERVED_WORDS.contains(&id) {
            return self.place.refuse(format!("`{id}` is a word of the expression language; choose another"));
        }
        Some(id)
    }

    /// Text, or a table of translations, in the language that is being compiled.
    pub fn label(self) -> Option<String> {
        self.worded(false)?.text().map(|text| text.trim().to_owned())
    }

    pub fn in_english(self) -> Option<Item<'a>> {
        let DeValue::Table(entries) = self.value.get_ref() else { return Some(self) };
        let translations = Table::new(self.place, entries);
        for translation in translations.all() {
            translation.text();
        }
        translations.need("en")
    }

    /// The meaning of one of a fixed set of words.
    pub fn word<T: Copy>(self, words: &[(&str, T)]) -> Option<T> {
        self.one_of(self.key, words.iter().map(|(word, _)| *word)).map(|index| words[index].1)
    }

    /// The index of the `what` that it names.
    pub fn one_of<'k>(self, what: &str, known: impl Iterator<Item = &'k str> + Clone) -> Option<usize> {
        let word = self.text()?;
        let found = known.clone().position(|known| known == word);
        found.or_else(|| self.place.refuse(format!("unknown {what} `{word}`{}", suggest(word, known))))
    }

    /// Exactly as written: it never passes through a float.
    pub fn decimal(self) -> Option<Decimal> {
        let digits = match self.value.get_ref() {
            DeValue::Integer(integer) if integer.radix() == 10 => integer.as_str(),
            DeValue::Float(float) => float.as_str(),
            _ => "",
        };
        Decimal::from_str_exact(digits).ok().or_else(|| self.must_be("a number in plain decimals"))
    }

    pub fn integer(self, least: i64, most: i64) -> Option<i64> {
        let written = self.value.get_ref().as_integer();
        let number = written.and_then(|integer| i64::from_str_radix(integer.as_str(), integer.radix()).ok());
        let within = number.filter(|number| (least..=most).contains(number));
        within.or_else(|| self.must_be(&format!("a whole number from {least} to {most}")))
    }

    pub fn list(self) -> Vec<Item<'a>> {
        let items = self.value.get_ref().as_array().or_else(|| self.must_be("a list"));
        items.into_iter().flatten().map(|value| Item::new(self.key, self.place, value)).collect()
    }

    pub fn table(self) -> Option<Table<'a>> {
        let entries = self.value.get_ref().as_table().or_else(|| self.must_be("a table"))?;
        Some(Table::new(self.place, entries))
    }
}
