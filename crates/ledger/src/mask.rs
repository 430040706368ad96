//! Finding identifiers in free text: the site's known ones, and anything shaped like a phone, an e-mail or a date.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Bound, Range};
use std::sync::LazyLock;

use casebook_study::Identifier;
use regex::Regex;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const BLOCK: char = '█';
const MASK: &str = "███";
const LONG_NUMBER: &str = "a phone or record number";

/// Parts of names that are also among the commonest words of some language.
const PARTICLES: &[&str] = &["al", "da", "de", "del", "di", "du", "el", "la", "le", "los", "of", "the", "van", "von"];

/// After one of these, `7/15` is a score and `22 25 31 28` a run of readings.
const MEASURES: &[&str] =
    &["bp", "cpp", "gcs", "hr", "icp", "map", "motor", "pain", "pbto2", "power", "pupils", "score"];

/// English, Spanish and French, without accents.
const MONTH: &str = "(?:january|february|march|april|may|june|july|august|september|october|november|december\
    |enero|febrero|marzo|abril|mayo|junio|julio|agosto|septiembre|octubre|noviembre|diciembre\
    |janvier|fevrier|mars|avril|mai|juin|juillet|aout|septembre|octobre|novembre|decembre\
    |jan|feb|mar|apr|jun|jul|aug|sept|sep|oct|nov|dec|ene|abr|ago|dic|janv|fevr|avr|juil)";

static SHAPES: LazyLock<[(&str, Regex); 3]> = LazyLock::new(|| {
    let (day, month, year) = ("(?:3[01]|[12][0-9]|0?[1-9])", "(?:1[0-2]|0?[1-9])", "(?:19|20)[0-9]{2}");
    let (edge, ordinal) = (r"(?-u:\b)", "(?:st|nd|rd|th|er)?");
    let dates = [
        format!("{year}[-/.]{month}(?:[-/.]{day}|{edge})"),
        format!(r"{edge}{day}(?:-{day}-|/{day}/|\.{day}\.| {day} )(?:{year}|[0-9]{{2}}{edge})"),
        format!("{edge}(?:1[0-2]|0[1-9])[-.]{year}{edge}"),
        format!("{edge}(?:{month}/{year}|{month}/{day}|{day}/{month}){edge}"),
        format!(
            "{edge}{day}{ordinal}[ ./-]*(?:of |de )?{MONTH}(?:[ ,./-]*(?:de )?{year}|[./-]?[0-9]{{2}}{edge}|{edge})"
        ),
        format!("{edge}{MONTH}[ ,./-]*(?:(?:de )?{year}|(?:the )?{day}{ordinal}{edge}(?:[ ,./-]*{year})?)"),
        "(?:[0-9]+ ?年 ?)?[0-9]+ ?月(?: ?[0-9]+ ?日)?".to_owned(),
    ];
    [
        ("an e-mail address", r"[^ \t\r\n@<>(),;]+@[^ \t\r\n@<>(),;]+\.[a-z]{2,}".to_owned()),
        ("a date", dates.join("|")),
        (LONG_NUMBER, r"\+?(?:\([0-9]{1,4}\)|[0-9])(?:[ ()./-]{0,3}[0-9]){6,}".to_owned()),
    ]
    .map(|(kind, pattern)| (kind, Regex::new(&pattern).expect("the pattern is fixed")))
});

/// A word with a capital: one that does not begin a sentence, or any in a run of them.
static CAPITALISED: LazyLock<Regex> = LazyLock::new(|| {
    let word = r"\p{Lu}[\p{L}\p{M}'’-]*\p{Ll}\p{M}*";
    Regex::new(&format!(r"\b({word}(?: +{word})+)|[^.!?\s] +({word}(?: +{word})*)")).expect("the pattern is fixed")
});

#[derive(Default)]
pub struct Identifiers {
    /// Each that has been entered at the site, as bare letters and digits, with the classes that hold it.
    known: BTreeMap<String, BTreeSet<String>>,
    /// The classes in which a name has been entered that this device does not hold.
    lacking: BTreeSet<String>,
}

impl Identifiers {
    /// From then on, whatever is written as a name is taken for one.
    pub fn lacks_a_name(&mut self, class: &str) {
        self.lacking.insert(class.to_owned());
    }

    fn possible_names<'a>(
        &self,
        text: &'a str,
        reads: &dyn Fn(&str) -> bool,
    ) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let text = if self.lacking.iter().any(|class| reads(class)) { text } else { "" };
        CAPITALISED.captures_iter(text).filter_map(|found| found.get(1).or(found.get(2))).map(|name| name.range())
    }

    pub fn learn(&mut self, text: &str, kind: Identifier, class: &str) {
        let text = Folded::of(text).text;
        let bare = |text: &str| text.chars().filter(|character| character.is_alphanumeric()).collect::<String>();
        let at_least = |length| move |key: &String| key.chars().count() >= length;
        let keys: Vec<String> = match kind {
            Identifier::Name => (text.split_whitespace().chain(text.split([' ', '-'])))
                .chain(text.split(|character: char| !character.is_alphanumeric()))
                .map(bare)
                .filter(|word| at_least(2)(word) || word.chars().any(is_unspaced))
                .filter(|word| !PARTICLES.contains(&word.as_str()))
                .collect(),
            Identifier::Number => {
                let digits: String = text.chars().filter(char::is_ascii_digit).collect();
                let unpadded = digits.trim_start_matches('0').to_owned();
                [bare(&text), digits, unpadded].into_iter().filter(at_least(4)).collect()
            }
            Identifier::Remark => Vec::new(),
            Identifier::Phrase => text.lines().chain(text.split(['\n', ','])).map(bare).filter(at_least(5)).collect(),
        };
        for key in keys {
            self.known.entry(key).or_default().insert(class.to_owned());
        }
    }

    /// The text with each identifier blocked out.
    pub fn mask(&self, text: &str) -> String {
        let folded = Folded::of(text);
        let mut found = self.known_in(&folded.text, &|_| true);
        found.extend(shapes_in(&folded.text).map(|(_, range)| range));
        let mut found: Vec<_> = found.into_iter().map(|range| folded.original(range)).collect();
        found.extend(self.possible_names(text, &|_| true));
        found.sort_by_key(|range| range.start);
        let (mut masked, mut copied) = (String::new(), 0);
        for range in found {
            if range.start >= copied {
                masked += &text[copied..range.start];
                masked += MASK;
            }
            copied = copied.max(range.end);
        }
        masked + &text[copied..]
    }

    /// Whether text that was masked earlier holds an identifier that has been entered since.
    pub fn holds_known(&self, text: &str) -> bool {
        !self.known_in(&Folded::of(text).text, &|_| true).is_empty()
    }

    /// The kinds of identifier in the text, for the typist. Those known only from a class that they cannot read are
    /// not told of.
    pub fn kinds_in(&self, text: &str, reads: &dyn Fn(&str) -> bool) -> Vec<&'static str> {
        let folded = Folded::of(text).text;
        let mut kinds: Vec<_> = shapes_in(&folded).map(|(kind, _)| kind).collect();
        kinds.dedup();
        if !self.known_in(&folded, reads).is_empty() {
            kinds.insert(0, "a name or number from a contact sheet");
        } else if self.possible_names(text, reads).next().is_some() {
            kinds.insert(0, "a word with a capital, which could be one of the names that this computer lacks");
        }
        kinds
    }

    /// The same for a code, which is long digits and capitals by nature.
    pub fn kinds_in_code(&self, code: &str, reads: &dyn Fn(&str) -> bool) -> Vec<&'static str> {
        let mut kinds = self.kinds_in(&code.to_lowercase(), reads);
        kinds.retain(|kind| *kind != LONG_NUMBER);
        kinds
    }

    /// Spaces and punctuation within an identifier are passed over, so `44-88 12` is found by `448812`.
    fn known_in(&self, text: &str, reads: &dyn Fn(&str) -> bool) -> Vec<Range<usize>> {
        let is_edge = |at: usize| match (text[..at].chars().next_back(), text[at..].chars().next()) {
            (Some(before), Some(after)) if before.is_alphanumeric() && after.is_alphanumeric() => {
                is_unspaced(before) || is_unspaced(after) || before.is_numeric() != after.is_numeric()
            }
            _ => true,
        };
        let mut found = Vec::new();
        for (start, _) in text.char_indices().filter(|(at, first)| first.is_alphanumeric() && is_edge(*at)) {
            let mut key = String::new();
            let rest = text[start..].char_indices().take_while(|(_, character)| *character != BLOCK);
            for (offset, character) in rest.filter(|(_, character)| character.is_alphanumeric()) {
                key.push(character);
                let next = self.known.range::<str, _>((Bound::Included(key.as_str()), Bound::Unbounded)).next();
                let Some((known, classes)) = next.filter(|(known, _)| known.starts_with(&key)) else { break };
                let end = start + offset + character.len_utf8();
                let ends_word = is_edge(end) || (text[end..].starts_with('s') && is_edge(end + 1));
                if *known == key && ends_word && classes.iter().any(|class| reads(class)) {
                    found.push(start..end);
                }
            }
        }
        found
    }
}

fn shapes_in(text: &str) -> impl Iterator<Item = (&'static str, Range<usize>)> {
    // A run of decimals, such as blood gases, is no phone number.
    let is_decimal =
        |word: &str| word.len() <= 6 && word.matches('.').count() == 1 && !word.contains(char::is_alphabetic);
    let is_decimals = move |found: &str| found.split([' ', '/', '-']).all(is_decimal);
    let is_measured = |found: &regex::Match| {
        let word =
            text[..found.start()].trim_end_matches([' ', ':', '=']).rsplit(|c: char| !c.is_alphanumeric()).next();
        let is_short = found
            .as_str()
            .split([' ', '/', '(', ')'])
            .all(|number| number.len() <= 3 && number.bytes().all(|byte| byte.is_ascii_digit()));
        is_short && found.as_str().matches('/').count() <= 1 && word.is_some_and(|word| MEASURES.contains(&word))
    };
    SHAPES.iter().flat_map(move |(kind, shape)| {
        let found = shape.find_iter(text).filter(move |found| !is_decimals(found.as_str()) && !is_measured(found));
        found.map(|found| (*kind, found.range()))
    })
}

/// Chinese, Japanese, Korean and Thai put no spaces round a name.
fn is_unspaced(character: char) -> bool {
    matches!(u32::from(character), 0x0E00..=0x0E7F | 0x1100..=0x11FF | 0x2E80..=0x9FFF | 0xF900..=0xFAFF | 0x20000..)
}

/// Text in lower case, without accents, widths or fancy dashes, which remembers where each byte came from.
struct Folded {
    text: String,
    sources: Vec<Range<usize>>,
}

impl Folded {
    fn of(original: &str) -> Self {
        let mut folded = Folded { text: String::new(), sources: Vec::new() };
        for (at, character) in original.char_indices() {
            let plain = character.nfkd().filter(|part| !is_combining_mark(*part)).flat_map(char::to_lowercase);
            folded.text.extend(plain.map(|part| if matches!(part, '‐'..='―' | '−') { '-' } else { part }));
            folded.sources.resize(folded.text.len(), at..at + character.len_utf8());
        }
        folded
    }

    fn original(&self, range: Range<usize>) -> Range<usize> {
        self.sources[range.start].start..self.sources[range.end - 1].end
    }
}
