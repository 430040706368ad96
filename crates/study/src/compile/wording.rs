//! Reads a study's translations, and gives each label in the language that is being compiled.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};

use toml::de::DeTable;

use super::table::{Item, Place, Table};
use super::{Documents, open};
use crate::translation::{Address, ENGLISH, Label, Languages, Translation, addresses, language_tag, same_words};

/// One file's, by offset.
type Addresses = HashMap<usize, Address>;
type Labels = BTreeMap<usize, Label>;

#[derive(Default)]
pub(super) struct Wording<'a> {
    pub language: &'a str,
    /// Each file that is not a translation, with its texts' addresses. Those are found when first wanted.
    documents: HashMap<&'a str, (&'a DeTable<'a>, OnceCell<Addresses>)>,
    /// Each language that has a file, with the translated text of each key.
    filed: Vec<(Translation, HashMap<&'a str, Item<'a>>)>,
    /// Each language that a label has inline.
    inline: RefCell<Vec<String>>,
    /// If the labels are to be listed: each file in the order in which it was first read, with its labels.
    met: Option<RefCell<Vec<(String, Labels)>>>,
}

impl<'a> Wording<'a> {
    pub fn read(main: &Table<'a>, documents: &'a Documents<'a>, language: &'a str, lists: bool) -> Self {
        let mut filed: Vec<(Translation, _)> = Vec::new();
        for file in main.list("translations").into_iter().filter_map(|item| open(documents, item)) {
            let tag = file.need("language").and_then(|item| match language_tag(item.text()?) {
                Some(tag) if tag == ENGLISH || filed.iter().any(|(other, _)| other.tag == tag) => {
                    item.place.refuse(format!("the study is already in `{tag}`"))
                }
                tag => tag.or_else(|| item.must_be("a language's tag, such as \"es\" or \"pt-br\"")),
            });
            match tag {
                Some(tag) => filed.push(read_file(&file, tag)),
                None => file.ignore_rest(),
            }
        }
        let own = documents.iter().filter(|(file, _)| filed.iter().all(|(it, _)| it.file.as_deref() != Some(**file)));
        let documents =
            own.filter_map(|(file, document)| Some((*file, (document.as_ref()?, OnceCell::new())))).collect();
        Wording { language, documents, filed, inline: RefCell::default(), met: lists.then(RefCell::default) }
    }

    pub fn finish(&self) -> Languages {
        let inline = self.inline.take().into_iter().map(|tag| Translation { tag, ..Translation::default() });
        let others = self.filed.iter().map(|(translation, _)| translation.clone()).chain(inline).collect();
        let labels = self.met.as_ref().map(|met| met.take().into_iter().flat_map(|(_, own)| own.into_values()));
        let labels = labels.map(|all| Vec::from_iter(all).into()).unwrap_or_default();
        Languages { shown: self.language.to_owned(), others, labels }
    }

    fn address(&self, place: Place<'_>) -> Option<&Address> {
        let (document, found) = self.documents.get(place.file)?;
        found.get_or_init(|| addresses(place.file, document)).get(&place.offset)
    }

    fn meet(&self, place: Place<'_>, english: &str, is_phrase: bool, translations: &BTreeMap<String, Item<'_>>) {
        let texts = || translations.iter().filter_map(|(tag, it)| Some((tag, it.text()?.trim())));
        for (tag, _) in texts() {
            if !self.inline.borrow().contains(tag) && self.filed.iter().all(|(it, _)| it.tag != *tag) {
                self.inline.borrow_mut().push(tag.clone());
            }
        }
        let Some(mut met) = self.met.as_ref().map(RefCell::borrow_mut) else { return };
        let Some(address) = self.address(place).cloned() else { return };
        let translated = texts().map(|(tag, text)| (tag.clone(), text.to_owned())).collect();
        let label = Label { address, english: english.trim().to_owned(), is_phrase, translated };
        match met.iter_mut().find(|(file, _)| file == place.file) {
            Some((_, labels)) => drop(labels.insert(place.offset, label)),
            None => met.push((place.file.to_owned(), [(place.offset, label)].into())),
        }
    }
}

fn read_file<'a>(file: &Table<'a>, tag: String) -> (Translation, HashMap<&'a str, Item<'a>>) {
    let (mut entries, mut items) = (BTreeMap::new(), HashMap::new());
    for entry in file.get("labels").and_then(Item::table).map(|labels| labels.all()).unwrap_or_default() {
        let Some(both) = entry.table().map(|table| table.all()) else { continue };
        let within = |tag: &str| both.iter().find(|item| item.key.eq_ignore_ascii_case(tag)).copied();
        let Some((english, translated)) = within(ENGLISH).zip(within(&tag)).filter(|_| both.len() == 2) else {
            entry.place.fault(format!("`{}` must be {{ en = \"…\", {tag} = \"…\" }}", entry.key));
            continue;
        };
        if let Some((english, text)) = english.text().zip(translated.text()) {
            entries.insert(entry.key.to_owned(), (english.to_owned(), text.to_owned()));
            items.insert(entry.key, translated);
        }
    }
    let translation = Translation {
        tag,
        file: Some(file.place.file.to_owned()),
        name: file.text("name"),
        note: file.text("note"),
        telling_words: file.list("telling_words").into_iter().filter_map(Item::text).map(str::to_owned).collect(),
        entries,
        ..Translation::default()
    };
    (translation, items)
}

impl<'a> Item<'a> {
    /// The text to show. Every label and phrase passes through here, and so comes to be in the table of labels.
    pub fn worded(self, is_phrase: bool) -> Option<Item<'a>> {
        let (wording, item) = (&self.place.report.wording, self.in_english()?);
        let english = item.text()?;
        let translations = self.translations(english);
        wording.meet(self.place, english, is_phrase, &translations);
        Some(translations.get(wording.language).copied().unwrap_or(item))
    }

    /// The label in English, and then in each other language, whichever is being compiled.
    pub fn names(self) -> Vec<String> {
        let Some(english) = self.in_english().and_then(Item::text) else { return Vec::new() };
        let translated = self.translations(english).into_values().filter_map(Item::text);
        [english].into_iter().chain(translated).map(|name| name.trim().to_owned()).collect()
    }

    /// A file's outranks one that is inline, unless it was made from other English: a limit may have changed.
    fn translations(self, english: &str) -> BTreeMap<String, Item<'a>> {
        let wording = &self.place.report.wording;
        let inline = self.is_table().then(|| self.table()).flatten().map(|table| table.all()).unwrap_or_default();
        let inline = inline.into_iter().filter_map(|item| Some((language_tag(item.key)?, item)));
        let filed = wording.filed.iter().filter_map(|(translation, items)| {
            let key = wording.address(self.place)?.key.as_str();
            translation.entries.get(key).filter(|(source, _)| same_words(source, english))?;
            Some((translation.tag.clone(), *items.get(key)?))
        });
        inline.filter(|(tag, _)| tag != ENGLISH).chain(filed).collect()
    }
}
