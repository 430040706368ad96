use casebook_exchange::score::run;
use casebook_exchange::table::{self, Problem, limits};

use crate::xlsx::{archive, parts, rows, workbook};
use crate::{assert_says, draws, refusal, results};

const HEADER: &str = "ata|compression_min|at_pressure_min|decompression_min|nbh_min";

fn dives(data: &str) -> (&'static str, String) {
    ("Dives", rows(&format!("{HEADER}\n{data}")))
}

fn problem(bytes: &[u8]) -> Problem {
    table::read("table", bytes).unwrap_err().problem
}

#[test]
fn the_table_is_found_on_any_sheet_and_anywhere_near_its_top() {
    let offset = rows(&format!("Site 4\n\n|{HEADER}\n|1|0|0|0|270\n\n|1|0|0|0|2,5"));
    let bytes = workbook(&[("Notes", rows("Read me\nata|the pressure")), ("Blank", String::new()), ("Dives", offset)]);
    assert_eq!(results("otu", &bytes), ["270.00", "2.50"]);
    assert!(run("otu", "misnamed.csv", &bytes).unwrap().starts_with("ata,"));
}

#[test]
fn two_sheets_that_could_be_scored_are_refused_rather_than_one_dropped() {
    let (_, data) = dives("1|0|0|0|270");
    let message = refusal("otu", workbook(&[("March", data.clone()), ("April", data)]));
    assert_says(&message, "sheet \"March\" and table, sheet \"April\" can both be scored");
}

#[test]
fn dates_and_sums_pass_through_as_a_person_sees_them() {
    let extras = r#"<c s="1"><v>46023</v></c>|<c s="1"><v>46023.75</v></c>|0.30000000000000004|<c t="b"><v>1</v></c>"#;
    let scored = run("otu", "table", &workbook(&[dives(&format!("1|0|0|0|270|{extras}"))])).unwrap();
    assert_says(&scored, "270,2026-01-01,2026-01-01 18:00:00,0.3,TRUE,270.00");
}

#[test]
fn a_time_or_an_error_is_never_taken_for_a_number() {
    for (cell, shown) in [(r#"<c s="2"><v>0.125</v></c>"#, "03:00:00"), (r#"<c t="e"><v>#DIV/0!</v></c>"#, "#DIV/0!")] {
        let message = refusal("otu", workbook(&[dives(&format!("1|0|0|0|{cell}"))]));
        assert_says(&message, &format!("table, sheet \"Dives\": row 2, column \"nbh_min\" holds \"{shown}\""));
    }
}

#[test]
fn a_stray_cell_in_the_far_corner_costs_one_row_and_one_column() {
    let (name, data) = dives("1|0|0|0|270");
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>9</v></c></row>"#;
    let scored = run("otu", "table", &workbook(&[(name, data + far)])).unwrap();
    assert!(scored.ends_with("nbh_min,,otu\n1,0,0,0,270,,270.00\n,,,,,9,\n"), "{scored}");
}

#[test]
fn a_small_workbook_that_describes_a_vast_table_is_refused() {
    let wide = (1..400).map(|row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#)).collect();
    assert_eq!(problem(&workbook(&[("Wide", wide)])), Problem::TooLarge(limits::CELLS));

    let repeated = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(700);
    assert_eq!(problem(&archive(&parts(&[("Long", repeated)], &"x".repeat(100_000)))), Problem::TooLarge(limits::TEXT));

    let mut bytes = workbook(&[dives("")]);
    let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    assert_eq!(problem(&bytes), Problem::TooLarge(limits::UNPACKED));
}

#[test]
fn a_workbook_that_is_cut_short_or_altered_is_refused() {
    let mut bytes = workbook(&[dives("1|0|0|0|270")]);
    assert!(matches!(problem(&bytes[..bytes.len() / 2]), Problem::Damaged(_)));
    let digit = bytes.windows(5).position(|window| window == b">270<").unwrap();
    bytes[digit + 1] = b'9';
    assert!(matches!(problem(&bytes), Problem::Damaged(_)));
    assert!(matches!(problem(&archive(&[("word/document.xml".into(), String::new())])), Problem::NotATable(_)));
}

#[test]
fn a_workbook_with_broken_xml_is_scored_or_refused_by_name() {
    let cells =
        r#"<c r="A2"><v>1</v></c>|0|0|0|<c r="E2" s="0"><v>5</v></c>|<c t="s"><v>0</v></c>|<c s="1"><v>46023</v></c>"#;
    let sound = parts(&[dives(cells)], "note");
    let noise = ["<", ">", "\"", "/", "-", "9", "99999999999", "ZZZZZZZZ", "é", "&", "e99", ":", " "];
    let mut draw = draws(29500);
    for _ in 0..1500 {
        let mut parts = sound.clone();
        let part = &mut parts[draw(2) * draw(sound.len())].1;
        let at = draw(part.len());
        part.replace_range(at..at + draw(2), noise[draw(noise.len())]);
        match run("otu", "table", &archive(&parts)) {
            Ok(scored) => assert!(scored.lines().next().unwrap().ends_with(",otu")),
            Err(error) => assert!(error.to_string().starts_with("table")),
        }
    }
}
