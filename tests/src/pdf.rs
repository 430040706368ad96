//! A PDF as other programs read it: `qpdf` and Poppler's tools.

use std::process::Command;

use serde_json::Value;

use crate::{each, text};

pub struct Pdf {
    /// With each run of white space as one space.
    pub text: String,
    pub pages: usize,
    pub bookmarks: Vec<String>,
}

#[track_caller]
fn output(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{program}: {said}{}", String::from_utf8_lossy(&output.stderr));
    said
}

impl Pdf {
    /// Fails unless it passes `qpdf --check`, embeds every font, and has its number and a header on every page.
    #[track_caller]
    pub fn read(path: &Value) -> Pdf {
        let path = text(path);
        output("qpdf", &["--check", path]);
        let fonts = output("pdffonts", &[path]);
        let is_embedded = |font: &str| font.split_whitespace().rev().nth(4) == Some("yes");
        assert!(fonts.lines().count() > 2 && fonts.lines().skip(2).all(is_embedded), "{fonts}");
        let (whole, pages) = (output("pdftotext", &["-raw", path, "-"]), output("qpdf", &["--show-npages", path]));
        let (spaced, pages) =
            (|text: &str| text.split_whitespace().collect::<Vec<_>>().join(" "), pages.trim().parse().unwrap());
        for (page, number) in whole.split('\u{c}').map(spaced).zip(1..=pages) {
            assert!(page.contains(&format!("Page {number} of {pages}")) && page.contains(" version "), "{page}");
        }
        let outlines: Value = serde_json::from_str(&output("qpdf", &["--json", "--json-key=outlines", path])).unwrap();
        let bookmarks = each(&outlines["outlines"], "title").into_iter().map(str::to_owned).collect();
        Pdf { text: spaced(&whole), pages, bookmarks }
    }

    #[track_caller]
    pub fn says(&self, wanted: &[&str]) -> &Self {
        wanted.iter().for_each(|it| assert!(self.text.contains(it), "“{it}” is not in: {:.6000}", self.text));
        self
    }

    #[track_caller]
    pub fn lacks(&self, unwanted: &[&str]) -> &Self {
        if let Some(at) = unwanted.iter().find_map(|it| self.text.find(it)) {
            panic!("it says: {:.120}", &self.text[self.text.floor_char_boundary(at.saturating_sub(60))..]);
        }
        self
    }
}
