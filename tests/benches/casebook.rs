//! A finished HOBIT subject's casebook beside as many pages of plain text from printpdf, taken in turns.

use std::ops::ControlFlow;

use casebook_app::demo::{self, Plan};
use casebook_app::{Host, Vaults};
use casebook_tests::{Kit, Pdf, Site, median_ms, timed};
use printpdf::*;
use serde_json::json;

const ROUNDS: usize = 15;
const LINES: usize = 64;

/// Full pages at the casebook's own size of type, in its own font, which is read and embedded each time.
fn plain(pages: usize, words: &[&str]) -> Vec<u8> {
    let (mut document, mut words) = (PdfDocument::new("Plain"), words.iter().cycle());
    let font = document.add_font(&ParsedFont::from_bytes(dejavu::sans::regular(), 0, &mut Vec::new()).unwrap());
    for _ in 0..pages {
        let mut ops = vec![
            Op::StartTextSection,
            Op::SetFont { font: PdfFontHandle::External(font.clone()), size: Pt(8.0) },
            Op::SetLineHeight { lh: Pt(10.8) },
            Op::SetTextCursor { pos: Point { x: Pt(42.0), y: Pt(734.0) } },
        ];
        for _ in 0..LINES {
            let mut line = String::new();
            while line.len() < 100 {
                line.extend([words.next().unwrap(), " "]);
            }
            ops.extend([Op::ShowText { items: vec![TextItem::Text(line)] }, Op::AddLineBreak]);
        }
        ops.push(Op::EndTextSection);
        document.pages.push(PdfPage::new(Pt(595.0).into(), Pt(792.0).into(), ops));
    }
    document.save(&PdfSaveOptions::default(), &mut Vec::new())
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let host = Host::new(Vaults::One(folder.path().join("vault")), casebook_server::training::start);
    let plan = Plan { study: Some("hobit".to_owned()), subjects: 12, seed: 1 };
    demo::make(&host, folder.path(), &plan, &mut |_, _| ControlFlow::Continue(())).unwrap();
    let site = Site::on_a_copy_of(&folder.path().join("vault"), Kit::today());
    site.ok("sign_in", json!({ "user": "coordinator", "password": "demo-coordinator-password" }));
    let request =
        |subject: &str| json!({ "what": "casebook", "subject": subject, "path": folder.path().join("casebook.pdf") });
    let read = |subject: String| (Pdf::read(&site.ok("print", request(&subject))["path"]), subject);
    let (longest, subject) = site.subjects().into_iter().map(read).max_by_key(|(pdf, _)| pdf.pages).unwrap();
    let (words, mut texts, mut casebooks) = (longest.text.split(' ').collect::<Vec<_>>(), Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        texts.push(timed(|| std::fs::write(folder.path().join("plain.pdf"), plain(longest.pages, &words)).unwrap()));
        casebooks.push(timed(|| drop(site.ok("print", request(&subject)))));
    }
    println!("{subject}, {} pages", longest.pages);
    let (text, casebook) = (median_ms("plain text", texts), median_ms("the casebook", casebooks));
    println!("ratio of medians       {:.2} (the goal is at most 2)", casebook / text);
}
