//! A language as rows that go out to a translator, and the study's files once they have come back.

use std::collections::BTreeMap;

use toml::Value;
use toml::de::DeTable;

use super::{ENGLISH, Label, same_words};
use crate::source::MAIN_FILE;
use crate::{Study, StudySource};

// What a translation says of itself goes out in rows too, so that the table alone can change it.
const NAME: &str = "translation.name";
const NOTE: &str = "translation.note";
const TELLING_WORDS: &str = "translation.telling_words";

pub struct LabelRow {
    pub key: String,
    pub place: String,
    pub english: String,
    /// Empty where there is none.
    pub translation: String,
    /// Advice for the translator.
    pub advice: String,
    is_phrase: bool,
}

impl LabelRow {
    /// Why a translation of that English cannot be this label's.
    pub fn refusal(&self, english: &str, translation: &str) -> Option<String> {
        if !same_words(english, &self.english) {
            Some(format!("the English is not the study's, which now reads “{}”", self.english))
        } else if self.is_phrase && !translation.is_empty() && braces(translation) != braces(english) {
            Some(match braces(english).join(" ") {
                none if none.is_empty() => "the translation has braces, and the English has none".to_owned(),
                all => format!("the parts in braces were altered. The translation must hold exactly {all}"),
            })
        } else if translation.chars().any(|c| c.is_control() && c != '\n' && c != '\t') {
            Some("the translation holds an invisible control character".to_owned())
        } else {
            None
        }
    }
}

/// Each `{…}` of a phrase, closed or not, in no order of the text's.
fn braces(text: &str) -> Vec<&str> {
    let from = |(open, _)| text[open..].split_inclusive('}').next().unwrap_or_default();
    let mut found: Vec<&str> = text.match_indices('{').map(from).collect();
    found.sort_unstable();
    found
}

impl Study {
    /// Every label, whether or not the study has this language yet.
    pub fn label_rows(&self, tag: &str) -> Vec<LabelRow> {
        let own = self.translation(tag);
        let about = |key: &str, english: &str, translation: Option<String>, advice: &str| LabelRow {
            key: key.to_owned(),
            place: "The translation".to_owned(),
            english: english.to_owned(),
            translation: translation.unwrap_or_default(),
            advice: advice.to_owned(),
            is_phrase: false,
        };
        let mut rows = vec![
            about(NAME, "Name", own.and_then(|it| it.name.clone()), "Give the language's own name for itself."),
            about(
                NOTE,
                "Note",
                own.and_then(|it| it.note.clone()),
                "What you put here is shown on every form: for instance, that the translation is not yet confirmed.",
            ),
            about(
                TELLING_WORDS,
                "Telling words",
                own.map(|it| it.telling_words.join("; ")),
                &format!(
                    "Give words that could tell a blinded person the treatment, with semicolons between. The study has: {}",
                    self.telling_words.join("; ")
                ),
            ),
        ];
        rows.extend(self.labels().iter().map(|Label { address, english, is_phrase, translated }| {
            let earlier = own.and_then(|it| it.entries.get(&address.key)).filter(|it| !same_words(&it.0, english));
            let advice = [
                earlier.map(|(was, text)| format!("The English has changed. It was “{was}”, translated as “{text}”.")),
                (*is_phrase && english.contains('{')).then(|| "Keep each part in braces as it is.".to_owned()),
            ];
            LabelRow {
                key: address.key.clone(),
                place: address.place.clone(),
                english: english.clone(),
                translation: translated.get(tag).cloned().unwrap_or_default(),
                advice: advice.into_iter().flatten().collect::<Vec<_>>().join(" "),
                is_phrase: *is_phrase,
            }
        }));
        rows
    }

    /// The study's files with these translations, by key, in place of those it had. An empty one is withdrawn.
    pub fn with_translations(&self, tag: &str, given: &BTreeMap<String, String>, version: Option<&str>) -> StudySource {
        let own = self.translation(tag);
        let (mut head, mut labels) = (format!("language = {}\n", quoted(tag)), String::new());
        for row in self.label_rows(tag) {
            let text = given.get(&row.key).unwrap_or(&row.translation);
            let mut add = |english: &str, text: &str| {
                labels += &format!(
                    "{} = {{ {ENGLISH} = {}, {tag} = {} }}\n",
                    quoted(&row.key),
                    quoted(english),
                    quoted(text)
                );
            };
            match row.key.as_str() {
                // One of an earlier English is kept for the next translator, until it is replaced.
                key if text.is_empty() => {
                    let earlier = own.and_then(|it| it.entries.get(key)).filter(|it| !same_words(&it.0, &row.english));
                    earlier.into_iter().for_each(|(english, text)| add(english, text));
                }
                NAME => head += &format!("name = {}\n", quoted(text)),
                NOTE => head += &format!("note = {}\n", quoted(text)),
                TELLING_WORDS => {
                    let words = text.split([';', ',', '\n', '；', '、']).map(str::trim).filter(|word| !word.is_empty());
                    head += &format!("telling_words = [{}]\n", words.map(quoted).collect::<Vec<_>>().join(", "));
                }
                _ => add(&row.english, text),
            }
        }
        let mut files = self.source.files.clone();
        let mut names = (1..).map(|nth| format!("languages/{tag}{}.toml", "_".repeat(nth - 1)));
        let file = own.and_then(|it| it.file.clone()).or_else(|| names.find(|name| !files.contains_key(name)));
        let (file, mut main) = (file.unwrap_or_default(), files.remove(MAIN_FILE).unwrap_or_default());
        if files.insert(file.clone(), format!("{head}\n[labels]\n{labels}")).is_none() {
            let all = self.languages.others.iter().filter_map(|it| it.file.as_deref()).chain([file.as_str()]);
            set(&mut main, "translations", &format!("[{}]", all.map(quoted).collect::<Vec<_>>().join(", ")));
        }
        version.into_iter().for_each(|version| set(&mut main, "version", &quoted(version)));
        files.insert(MAIN_FILE.to_owned(), main);
        StudySource { files }
    }
}

fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// Sets a key of `study.toml`, and leaves the author's comments and layout alone. A new one follows `version`.
fn set(main: &mut String, key: &str, value: &str) {
    let span = |key: &str| Some(DeTable::parse(main).ok()?.get_ref().get(key)?.span());
    match (span(key), span("version")) {
        (Some(span), _) => main.replace_range(span, value),
        (None, version) => {
            let next_line = version.and_then(|span| Some(span.end + main[span.end..].find('\n')? + 1));
            main.insert_str(next_line.unwrap_or(0), &format!("{key} = {value}\n"));
        }
    }
}
