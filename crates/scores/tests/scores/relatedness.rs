use std::collections::BTreeSet;

use casebook_scores::relatedness::{OTHER_CAUSES, RESULTS, TIMINGS, judge};

const CASES: &str = include_str!("cases/relatedness.csv");

#[test]
fn all_twenty_four_combinations_get_their_result() {
    let rows = crate::rows(CASES);
    assert_eq!(rows.len(), TIMINGS.len() * OTHER_CAUSES.len() * 2);
    for row in &rows {
        assert_eq!(judge(row[0], row[1], row[2]), Ok(row[3]), "{row:?}");
    }
    assert_eq!(rows.iter().filter_map(|row| row[3]).collect::<BTreeSet<_>>(), BTreeSet::from(RESULTS));
}

#[test]
fn with_blanks_a_result_stands_only_if_every_case_that_fits_agrees() {
    let rows = crate::rows(CASES);
    for row in &rows {
        for blanks in 1..8 {
            let given: [Option<&str>; 3] = std::array::from_fn(|at| row[at].filter(|_| blanks >> at & 1 == 0));
            let mut fitting =
                rows.iter().filter(|other| (0..3).all(|at| given[at].is_none() || given[at] == other[at]));
            let expected = row[3].filter(|_| fitting.all(|other| other[3] == row[3]));
            assert_eq!(judge(given[0], given[1], given[2]), Ok(expected), "{given:?}");
        }
    }
}

#[test]
fn an_unknown_code_is_refused_even_where_it_could_not_matter() {
    assert_eq!(judge(Some("incompatible"), None, Some("maybe")).unwrap_err().question, "known_pattern");
}
