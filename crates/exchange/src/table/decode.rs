//! Turns a text file's bytes into text, whatever its encoding.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Problem;

/// How much of a file shows what kind it is.
const SAMPLE: usize = 4096;

pub(super) fn text(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    if marked.is_none() && is_binary(bytes) {
        return Err(Problem::NotATable("a binary file"));
    }
    let encoding = marked.unwrap_or_else(|| guess(bytes));
    let (text, had_errors) = encoding.decode_with_bom_removal(bytes);
    if had_errors {
        let sound = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err(Problem::Encoding { line: sound.matches('\n').count() + 1, encoding: encoding.name() });
    }
    let opens_with = |start: &str| text.trim_start().get(..start.len()).is_some_and(|s| s.eq_ignore_ascii_case(start));
    if ["<!doctype", "<html", "<?xml"].into_iter().any(opens_with) {
        return Err(Problem::NotATable("a web page or an XML file"));
    }
    Ok(text)
}

/// Separators and digits have a zero for one of their two bytes, and always the same one.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(SAMPLE);
    let is_plain = |high: u8, low: u8| high == 0 && (low.is_ascii_graphic() || low.is_ascii_whitespace());
    let mostly = |high: usize| pairs().filter(|pair| is_plain(pair[high], pair[1 - high])).count() * 2 > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(high, _)| mostly(*high)).map(|(_, encoding)| encoding)
}

fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    // Exports pad text with zeros, so those count only when there is little else.
    let zeros = sample.iter().filter(|byte| **byte == 0).count();
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    controls * 50 > sample.len() || zeros * 2 > sample.len()
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut sound, mut unsound) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        unsound += usize::from(!chunk.invalid().is_empty());
    }
    // UTF-8 with a stray byte must not pass for a code page, which would garble all its other letters.
    if unsound == 0 || sound > unsound {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
