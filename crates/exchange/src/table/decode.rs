//! Turns a text file's bytes into text, whatever its encoding.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Problem, limits};

/// How much of a file shows what kind it is.
const SAMPLE: usize = 4096;
const PIECE: usize = 1 << 20;

/// A file's text, a piece at a time.
pub(crate) struct Text<'a> {
    /// What has been decoded, and not yet dropped.
    pub held: String,
    rest: Option<Box<dyn Read + 'a>>,
    decoder: Decoder,
    lines_dropped: usize,
    bytes: usize,
}

impl<'a> Text<'a> {
    /// The encoding is told from `head`. `rest` is whatever follows that.
    pub fn new(head: &[u8], rest: Option<Box<dyn Read + 'a>>) -> Result<Self, Problem> {
        let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(head));
        if marked.is_none() && is_binary(head) {
            return Err(Problem::NotATable("a binary file"));
        }
        let decoder = marked.unwrap_or_else(|| guess(head, rest.is_none())).new_decoder_with_bom_removal();
        let mut text = Text { held: String::new(), rest, decoder, lines_dropped: 0, bytes: 0 };
        text.decode(head)?;
        let opens_with =
            |start: &str| text.held.trim_start().get(..start.len()).is_some_and(|s| s.eq_ignore_ascii_case(start));
        if ["<!doctype", "<html", "<?xml"].into_iter().any(opens_with) {
            return Err(Problem::NotATable("a web page or an XML file"));
        }
        Ok(text)
    }

    pub fn has_ended(&self) -> bool {
        self.rest.is_none()
    }

    /// Drops so many bytes of what is held, and adds the next piece.
    pub fn advance(&mut self, used: usize) -> Result<(), Problem> {
        self.lines_dropped += memchr::memchr_iter(b'\n', &self.held.as_bytes()[..used]).count();
        self.held.drain(..used);
        let (Some(rest), mut piece) = (&mut self.rest, Vec::with_capacity(PIECE)) else { return Ok(()) };
        if rest.take(PIECE as u64).read_to_end(&mut piece)? < PIECE {
            self.rest = None;
        }
        self.decode(&piece)
    }

    fn decode(&mut self, mut bytes: &[u8]) -> Result<(), Problem> {
        self.bytes += bytes.len();
        limits::STREAMED.check(self.bytes)?;
        loop {
            self.held.reserve(bytes.len() + 16);
            match self.decoder.decode_to_string_without_replacement(bytes, &mut self.held, self.rest.is_none()) {
                (DecoderResult::InputEmpty, _) => return Ok(()),
                (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
                (DecoderResult::Malformed(..), _) => {
                    let line = self.lines_dropped + self.held.matches('\n').count() + 1;
                    return Err(Problem::Encoding { line, encoding: self.decoder.encoding().name() });
                }
            }
        }
    }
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

fn guess(bytes: &[u8], is_whole: bool) -> &'static Encoding {
    if str::from_utf8(bytes).err().is_none_or(|error| !is_whole && error.error_len().is_none()) {
        return UTF_8;
    }
    let (mut sound, mut unsound) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        unsound += usize::from(!chunk.invalid().is_empty());
    }
    // UTF-8 with a stray byte must not pass for a code page, which would garble all its other letters.
    if sound > unsound {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_whole);
    detector.guess(None, Utf8Detection::Deny)
}
