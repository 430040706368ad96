//! The words that search compares, and the everyday phrases that lead to terms.

use std::sync::LazyLock;

use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SynonymFile {
    spellings: Vec<(String, String)>,
    synonym: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    terms: Vec<String>,
    words: Vec<String>,
}

pub(super) struct Synonyms {
    /// The names that editions have for one event, as words, with the preferred one first.
    pub terms: Vec<Vec<String>>,
    pub phrases: Vec<Phrase>,
}

pub(super) struct Phrase {
    pub text: &'static str,
    pub words: Vec<String>,
}

static FILE: LazyLock<SynonymFile> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../../forms/common/ctcae-synonyms.toml"))
        .expect("the built-in synonyms are well formed")
});

pub(super) static SYNONYMS: LazyLock<Vec<Synonyms>> = LazyLock::new(|| {
    let synonyms = |entry: &'static Entry| Synonyms {
        terms: entry.terms.iter().map(|name| words(name)).collect(),
        phrases: entry.words.iter().map(|text| Phrase { text, words: words(text) }).collect(),
    };
    FILE.synonym.iter().map(synonyms).collect()
});

/// The words of a text, with no trace of case, accents, character width, punctuation or national spelling.
pub(super) fn words(text: &str) -> Vec<String> {
    let plain = text.nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect::<String>();
    let respelt = FILE.spellings.iter().fold(plain, |text, (from, to)| text.replace(from, to));
    respelt.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
