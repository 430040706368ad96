//! A study in its other languages. Each is the same files compiled again with other words, under the same hash.

mod keys;
mod table;
mod tongue;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

pub(crate) use self::keys::{Address, addresses};
pub use self::table::LabelRow;
pub(crate) use self::tongue::Tongue;
use crate::Study;

pub const ENGLISH: &str = "en";

#[derive(Debug, Default)]
pub(crate) struct Languages {
    /// The one that this study's labels are in.
    pub shown: String,
    pub others: Vec<Translation>,
    pub labels: OnceLock<Vec<Label>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Translation {
    pub tag: String,
    /// Nothing for a language that is only written inline.
    pub file: Option<String>,
    pub name: Option<String>,
    pub note: Option<String>,
    pub telling_words: Vec<String>,
    /// By key: the English that was translated, and its translation.
    pub entries: BTreeMap<String, (String, String)>,
    pub compiled: OnceLock<Option<Arc<Study>>>,
}

#[derive(Debug)]
pub(crate) struct Label {
    pub address: Address,
    pub english: String,
    /// Its braces hold expressions.
    pub is_phrase: bool,
    /// By language.
    pub translated: BTreeMap<String, String>,
}

/// A language's tag in lower case, if it has the shape of one.
pub fn language_tag(typed: &str) -> Option<String> {
    let tag = typed.trim().to_ascii_lowercase().replace('_', "-");
    let is_part = |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let starts_well = matches!(primary(&tag).len(), 2 | 3) && primary(&tag).bytes().all(|it| it.is_ascii_lowercase());
    (starts_well && tag.len() <= 35 && tag.split('-').all(is_part)).then_some(tag)
}

/// `es`, of `es-mx`.
fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

/// Whether two texts differ in nothing but their spaces and line breaks.
pub(crate) fn same_words(a: &str, b: &str) -> bool {
    a.split_whitespace().eq(b.split_whitespace())
}

impl Study {
    /// Each language's tag and name, English first.
    pub fn languages(&self) -> Vec<(&str, &str)> {
        let others = self.languages.others.iter().map(|it| (it.tag.as_str(), it.name.as_deref().unwrap_or(&it.tag)));
        [(ENGLISH, "English")].into_iter().chain(others).collect()
    }

    pub fn language(&self) -> &str {
        &self.languages.shown
    }

    /// What the translation that is shown says of itself, such as who made it.
    pub fn translation_note(&self) -> Option<&str> {
        self.translation(self.language())?.note.as_deref()
    }

    /// The English study in the first of these languages that it has. `es` finds `es-mx`, where there is no `es`.
    pub fn in_language(self: &Arc<Self>, wanted: &[String]) -> Arc<Study> {
        let within = |tag: &str| self.languages.others.iter().find(|it| primary(&it.tag) == tag);
        let mut before_english = wanted.iter().take_while(|tag| *tag != ENGLISH);
        let found = before_english.find_map(|tag| self.translation(tag).or_else(|| within(tag)));
        let compiled = found.and_then(|it| {
            it.compiled.get_or_init(|| Study::compile_in(&self.source, &it.tag).ok().map(Arc::new)).as_ref()
        });
        compiled.unwrap_or(self).clone()
    }

    /// A line for each language, and one for each translation that is no longer shown.
    pub fn describe_translations(&self) -> Vec<String> {
        let (labels, mut lines) = (self.labels(), Vec::new());
        for Translation { tag, entries, .. } in &self.languages.others {
            let done = self.translated_into(tag);
            lines.push(format!("Labels in {tag}: {done} of {}", labels.len()));
            for (key, (english, _)) in entries {
                let cause = match labels.iter().find(|label| label.address.key == *key) {
                    None => "the study has no such label",
                    Some(label) if !same_words(&label.english, english) => "its English has changed",
                    Some(_) => continue,
                };
                lines.push(format!("  `{key}` is not used, because {cause}"));
            }
        }
        lines
    }

    pub(crate) fn translated_into(&self, tag: &str) -> usize {
        self.labels().iter().filter(|label| label.translated.contains_key(tag)).count()
    }

    fn translation(&self, tag: &str) -> Option<&Translation> {
        self.languages.others.iter().find(|it| it.tag == tag)
    }
}
