//! Tables as users save them, the CTCAE loader, and the dictionary that it fills.

mod ctcae;
mod dictionary;
mod score;
mod text_tables;
mod workbooks;
mod xlsx;

use casebook_exchange::score::run;
use casebook_study::dictionary::Dictionary;

/// The cells of the last column of a scored table, under its heading.
fn results(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let scored = run(name, "table", bytes.as_ref()).unwrap();
    let mut reader = csv::Reader::from_reader(scored.as_bytes());
    assert_eq!(reader.headers().unwrap().iter().next_back(), Some(name));
    reader.records().map(|record| record.unwrap().iter().next_back().unwrap().to_owned()).collect()
}

fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    run(name, "table", bytes.as_ref()).unwrap_err().to_string()
}

#[track_caller]
fn assert_says(message: &str, expected: &str) {
    assert!(message.contains(expected), "expected {expected:?} in: {message}");
}

fn reference_file(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("CASEBOOK_REFERENCE").expect("CASEBOOK_REFERENCE names the reference folder");
    std::fs::read(std::path::Path::new(&folder).join("ctcae").join(name)).unwrap()
}

const NCI_4: &str = "CTCAE_4.03.csv";
const NCI_5: &str = "CTCAE_v5.0_2017-11-27.xlsx";

/// Read under a name that says nothing, so that the edition comes from the content.
fn reference_dictionary(name: &str) -> Dictionary {
    casebook_exchange::ctcae::read("download", &reference_file(name)).unwrap()
}

fn grades(dictionary: &Dictionary, name: &str) -> Vec<u8> {
    dictionary.term(dictionary.find(name).unwrap_or_else(|| panic!("no term {name}"))).grades
}

/// A seeded source of numbers below a bound.
fn draws(mut state: u64) -> impl FnMut(usize) -> usize {
    move |below| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % below
    }
}
