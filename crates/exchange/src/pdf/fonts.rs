//! Choosing a font for each character, and breaking text into lines. A character that no font has is printed as its
//! code, because printpdf would print an empty box with no warning.

use std::cell::OnceCell;
use std::collections::HashMap;

use printpdf::{FontId, ParsedFont, PdfDocument, PdfFont};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Face {
    Regular,
    Bold,
    Japanese,
}

impl Face {
    const ALL: [Face; 3] = [Face::Regular, Face::Bold, Face::Japanese];

    fn file(self) -> &'static [u8] {
        match self {
            Face::Regular => dejavu::sans::regular(),
            Face::Bold => dejavu::sans::bold(),
            Face::Japanese => include_bytes!("../../fonts/NotoSansJP-Regular.ttf"),
        }
    }

    pub fn id(self) -> FontId {
        FontId(format!("F{}", self as u8))
    }
}

/// Text in runs of one font each.
#[derive(Default)]
pub(super) struct Line {
    pub runs: Vec<(Face, String)>,
    pub width: f32,
}

#[derive(Clone, Copy)]
struct Glyph {
    character: char,
    face: Face,
    /// In ems.
    width: f32,
}

/// A font is read, and embedded, only once it is needed.
#[derive(Default)]
pub(super) struct Fonts {
    parsed: [OnceCell<ParsedFont>; 3],
    known: HashMap<(char, bool), Option<Glyph>>,
    ascii: Vec<Option<Glyph>>,
}

impl Fonts {
    fn glyph(&mut self, character: char, bold: bool) -> Option<Glyph> {
        let parsed = &self.parsed;
        let look_up = || {
            [Face::Bold, Face::Regular, Face::Japanese].into_iter().skip(usize::from(!bold)).find_map(|face| {
                let read = || ParsedFont::from_bytes(face.file(), 0, &mut Vec::new()).expect("the fonts are built in");
                let font = parsed[face as usize].get_or_init(read);
                let index = font.lookup_glyph_index(character.into()).filter(|index| *index != 0)?;
                let width = f32::from(font.get_horizontal_advance(index)) / f32::from(font.font_metrics.units_per_em);
                Some(Glyph { character, face, width })
            })
        };
        if !(' '..='~').contains(&character) {
            return *self.known.entry((character, bold)).or_insert_with(look_up);
        }
        self.ascii.resize(256, None);
        let known = &mut self.ascii[character as usize + 128 * usize::from(bold)];
        *known = known.or_else(look_up);
        *known
    }

    /// At least one line. It breaks at spaces, after hyphens, between Japanese characters, and anywhere if it must.
    pub fn lines(&mut self, text: &str, bold: bool, size: f32, room: f32) -> Vec<Line> {
        let mut lines = Vec::new();
        for paragraph in text.split('\n') {
            let mut glyphs = Vec::with_capacity(paragraph.len());
            for character in paragraph.trim_end_matches('\r').chars().map(|it| if it == '\t' { ' ' } else { it }) {
                match self.glyph(character, bold) {
                    Some(glyph) => glyphs.push(glyph),
                    None => glyphs.extend(
                        format!("[U+{:04X}]", u32::from(character)).chars().filter_map(|it| self.glyph(it, bold)),
                    ),
                }
            }
            let mut rest = glyphs.as_slice();
            loop {
                let mut width = 0.0;
                let overflows = |glyph: &Glyph| {
                    width += glyph.width * size;
                    width > room && glyph.character != ' '
                };
                let may_end = |glyph: &Glyph| matches!(glyph.character, ' ' | '-') || glyph.face == Face::Japanese;
                let end = match rest.iter().position(overflows) {
                    Some(full) => rest[..full].iter().rposition(may_end).map_or(full.max(1), |last| last + 1),
                    None => rest.len(),
                };
                lines.push(line(&rest[..end], size));
                rest = &rest[end..];
                if rest.is_empty() {
                    break;
                }
            }
        }
        lines
    }

    pub fn embed(self, document: &mut PdfDocument) {
        let used = Face::ALL
            .into_iter()
            .zip(self.parsed)
            .filter_map(|(face, font)| Some((face.id(), PdfFont::new(font.into_inner()?))));
        document.resources.fonts.map.extend(used);
    }
}

fn line(glyphs: &[Glyph], size: f32) -> Line {
    let run = |run: &[Glyph]| (run[0].face, run.iter().map(|glyph| glyph.character).collect());
    Line {
        runs: glyphs.chunk_by(|one, other| one.face == other.face).map(run).collect(),
        width: glyphs.iter().map(|glyph| glyph.width * size).sum(),
    }
}
