//! The small tables here have NCI's headings, and synthetic terms and criteria.

use std::collections::BTreeSet;

use casebook_exchange::ctcae::{CtcaeError, read};
use casebook_study::dictionary::TermDefinition;

use crate::xlsx::{rows, workbook};
use crate::{NCI_4, NCI_5, assert_says, grades, reference_dictionary, reference_file};

const V4: &str = "MedDRA v12.0 Code|CTCAE v4.0 SOC|CTCAE v4.0 Term|Grade 1 ??|Grade 2 ??|Grade 3 ??|Grade 4 ??|Grade 5 ??|\
                  CTCAE v4.0 AE Term Definition|Errata ";
const V6: &str = "CTCAE v6.0 MedDRA 28.0 LLT Code|CTCAE v6.0 MedDRA 28.0 SOC|CTCAE v6.0 MedDRA 28.0 Term|\
                  Grade 1\u{A0}\u{A0}|Grade 2|Grade 3|Grade 4|Grade 5|Definition|CTCAE v6.0 Change";
const UNMARKED: &str = "MedDRA Code|MedDRA SOC|CTCAE Term|Grade 1|Grade 2|Grade 3|Grade 4|Grade 5|Definition|Note";
const TERM: &str = "123.0|Vascular disorders|Blue  toe| -|Some|–||Fatal|A toe that is blue.|";

fn table(header: &str, terms: usize) -> String {
    let row = |number| format!("\n{number}|Vascular disorders|Term {number}|a|b|c|d|e||");
    header.to_owned() + &(0..terms).map(row).collect::<String>()
}

fn version(file_name: &str, table: &str) -> String {
    read(file_name, table.as_bytes()).unwrap().version
}

fn refusal(table: &str) -> String {
    read("terms.csv", table.as_bytes()).unwrap_err().to_string()
}

#[test]
fn a_dash_or_a_blank_is_no_grade() {
    let dictionary = read("terms.csv", format!("{V6}\n{TERM}").as_bytes()).unwrap();
    let term = TermDefinition {
        name: "Blue toe".into(),
        organ_class: "Vascular disorders".into(),
        code: Some("123".into()),
        definition: Some("A toe that is blue.".into()),
        grades: [None, Some("Some".into()), None, None, Some("Fatal".into())],
    };
    assert_eq!((dictionary.title(), dictionary.terms), ("CTCAE 6.0".into(), vec![term]));
}

#[test]
fn the_clean_copy_is_chosen_among_the_sheets_of_a_later_edition() {
    let bytes = workbook(&[
        ("Publication Notes", rows("Common Terminology Criteria for Adverse Events (CTCAE) v6.0")),
        ("CTCAE v6.0 Tracked Changes", rows(&table(V6, 3))),
        ("CTCAE v6.0 Clean Copy", rows(&format!("{V6}\n|Vascular disorders\n{TERM}"))),
        ("CTCAE v5.0 to v6.0 Mapping", rows("V5|V6\nCTCAE v5.0 MedDRA 20.1 Term|CTCAE v6.0 MedDRA 28.0 Term\na|b")),
    ]);
    let dictionary = read("download.xlsx", &bytes).unwrap();
    assert_eq!((dictionary.version.as_str(), dictionary.terms.len()), ("6.0", 1));
    assert_eq!(grades(&dictionary, "blue toe"), [2, 5]);
}

#[test]
fn a_column_from_an_earlier_edition_is_passed_over() {
    let dictionary = read("terms.csv", format!("CTCAE v5.0 Term|{V6}\nOld toe|{TERM}").as_bytes()).unwrap();
    assert_eq!((dictionary.version.as_str(), dictionary.terms[0].name.as_str()), ("6.0", "Blue toe"));
}

#[test]
fn revision_4_03_is_told_from_4_0_by_its_errata_or_its_name() {
    assert_eq!(version("terms.csv", &(table(V4, 790) + "2-Mar-10")), "4.03");
    assert_eq!(version("CTCAE_4.03_2010-06-14.csv", &table(V4, 790)), "4.03");
    assert_eq!(version("terms.csv", &table(V4, 790)), "4.0");
}

#[test]
fn the_edition_comes_from_the_content_before_the_file_name() {
    assert_eq!(version("CTCAE_4.03.csv", &table(V6, 2)), "6.0");
    assert_eq!(version("CTCAE_4.03.csv", &table(UNMARKED, 837)), "5.0");
    assert_eq!(version("ctcae5.csv", &format!("Criteria (CTCAE) Version 7.1\n{}", table(UNMARKED, 2))), "7.1");
    assert_eq!(version("ctcae4/ctcae_v7_2031.csv", &table(UNMARKED, 2)), "7.0");
    assert_says(&refusal(&table(UNMARKED, 2)), "nothing says which edition");
}

#[test]
fn a_table_of_something_else_is_refused_with_what_it_lacks() {
    assert_says(
        &refusal(include_str!("../../../scores/tests/scores/cases/otu.csv")),
        "not a CTCAE table: it has no column for the term, the organ class",
    );
    assert_says(&refusal(&table(&V6.replace("Grade 4", "Other"), 2)), "no column for Grade 4. Use");
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    assert_says(&refusal(V4), "no terms under the headings");
    assert_says(&refusal(&table(V4, 789)), "CTCAE 4.0 has 790 terms, but this has 789");
    assert_says(&refusal(&(table(V6, 5) + "\n6|Vascular disorders|Term 6|a")), "row 7 has 4 cell(s)");
    let first_class = table(V6, 5).replace("Vascular", "Blood and lymphatic system");
    assert_says(&refusal(&first_class), "stop before \"Cardiac disorders\"");
}

#[test]
fn a_broken_row_is_refused_with_its_place() {
    for (row, says) in [
        (
            TERM.replace("Blue", "BLUE"),
            "row 3, column \"CTCAE v6.0 MedDRA 28.0 Term\" holds \"BLUE  toe\": row 2 has the same",
        ),
        ("1|Vascular disorders|Red toe|-|-|-|-|-||".into(), "no grade at all"),
        ("1|Vascular disorders||a|-|-|-|-||".into(), "grades but no term"),
        ("1||Red toe|a|-|-|-|-||".into(), "needs its organ class"),
    ] {
        assert_says(&refusal(&format!("{V6}\n{TERM}\n{row}")), says);
    }
}

#[test]
#[ignore = "needs CASEBOOK_REFERENCE"]
fn both_of_ncis_files_load_whole() {
    for (file, version, terms) in [(NCI_4, "4.03", 790), (NCI_5, "5.0", 837)] {
        let dictionary = reference_dictionary(file);
        assert_eq!((dictionary.version.as_str(), dictionary.terms.len()), (version, terms));
        assert_eq!(dictionary.terms.iter().map(|term| &term.organ_class).collect::<BTreeSet<_>>().len(), 26);
        assert_eq!(dictionary.terms.iter().filter(|term| term.is_other()).count(), 26);
        assert!(dictionary.terms.iter().all(|term| term.code.as_ref().is_some_and(|code| code.len() == 8)));
        assert_eq!(grades(&dictionary, "Headache"), [1, 2, 3]);
        assert_eq!(grades(&dictionary, "Cardiac arrest"), [4, 5]);
        assert_eq!(grades(&dictionary, "Lung infection"), [2, 3, 4, 5]);
    }
}

#[test]
#[ignore = "needs CASEBOOK_REFERENCE"]
fn ncis_files_are_refused_wherever_they_are_cut() {
    for file in [NCI_4, NCI_5] {
        let bytes = reference_file(file);
        for length in (0..bytes.len() - 3).rev().step_by(bytes.len() / 30) {
            assert!(read(file, &bytes[..length]).is_err(), "{file} cut at {length}");
        }
    }
    let bytes = reference_file(NCI_4);
    let last_line = bytes[..bytes.len() - 2].iter().rposition(|byte| *byte == b'\n').unwrap();
    assert!(matches!(read(NCI_4, &bytes[..last_line]), Err(CtcaeError::TooFewTerms { found: 789, .. })));
}
