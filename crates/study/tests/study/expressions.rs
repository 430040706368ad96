//! Three-valued logic, exact numbers, branching and rows.

use casebook_study::{Input, MissingReason};
use proptest::prelude::*;

use crate::sheet::{Sheet, seeded};

fn result(kind: &str, expression: &str) -> String {
    let computed = format!(r#"id = "x", type = "{kind}", compute = "{expression}""#);
    Sheet::with(&[r#"id = "blank", type = "yes_no""#, r#"id = "none", type = "number""#, &computed]).text("x")
}

#[test]
fn a_blank_makes_a_result_unknown_unless_no_answer_could_change_it() {
    for (expression, expected) in [
        ("blank or true", "Yes"),
        ("blank and false", "No"),
        ("blank or false", ""),
        ("not blank", ""),
        ("none > 0", ""),
        ("answered(none)", "No"),
        ("0.1 + 0.2 == 0.3", "Yes"),
        ("90min + 30min == 2h", "Yes"),
    ] {
        assert_eq!(result("yes_no", expression), expected, "{expression}");
    }
    let huge = "9".repeat(27);
    for expression in ["none + 1", "1 / 0", &format!("{huge} * {huge}")] {
        assert_eq!(result("number", expression), "", "{expression}");
    }
}

fn examination() -> Sheet {
    Sheet::with(&[
        r#"id = "operated", type = "yes_no""#,
        r#"id = "size", type = "number", show = "operated", missing = ["untestable"]"#,
        r#"id = "total", type = "number", compute = "size + count(rows)""#,
        r#"id = "peak", type = "number", compute = "max(rows, icp)""#,
        r#"id = "burden", type = "number", compute = "sum(rows, icp - 22, icp > 22)""#,
    ])
}

#[test]
fn an_answer_that_is_hidden_or_becomes_untestable_feeds_no_total() {
    let mut sheet = examination();
    assert_eq!(sheet.enter("operated=yes; size=4").text("total"), "4");
    assert_eq!(sheet.enter("operated=no").text("total"), "");
    assert!(!sheet.state().fields.contains_key("size"));
    assert_eq!(sheet.enter("operated=yes").text("total"), "4");
    sheet.offer(None, "size", Input::Missing { missing: MissingReason::Untestable }).unwrap();
    assert_eq!(sheet.text("total"), "");
}

#[test]
fn removing_the_highest_row_updates_the_count_the_maximum_and_the_burden() {
    let mut sheet = examination();
    sheet.enter("operated=yes; size=0");
    for (number, icp) in [(1, "25"), (2, "40"), (3, "10")] {
        let row = sheet.row(number, false);
        sheet.offer(Some(row), "icp", Input::Typed(icp.to_owned())).unwrap();
    }
    assert_eq!(["total", "peak", "burden"].map(|field| sheet.text(field)), ["3", "40", "21"]);
    sheet.row(2, true);
    assert_eq!(["total", "peak", "burden"].map(|field| sheet.text(field)), ["2", "25", "3"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn evaluating_only_what_changed_gives_what_a_fresh_start_does(acts in prop::collection::vec((0..4, 0..3_u32, 0..45_u32), 1..15)) {
        let mut sheet = examination();
        for (act, row, number) in acts {
            let _ = match act {
                0 => sheet.try_typing("operated", ["yes", "no"][number as usize % 2]),
                1 => sheet.try_typing("size", &number.to_string()),
                _ => {
                    let row = sheet.row(row, act == 2);
                    sheet.offer(Some(row), "icp", Input::Typed(number.to_string()))
                }
            };
            let mut fresh = Sheet::of(sheet.study.clone());
            sheet.facts.iter().for_each(|fact| fresh.apply(fact.clone()));
            prop_assert_eq!(sheet.state(), fresh.state());
        }
    }
}

#[test]
fn an_audit_time_falls_on_the_day_of_its_own_clock_whatever_zone_the_reader_is_in() {
    let mut sheet = Sheet::with(&[
        r#"id = "day", type = "date""#,
        r#"id = "delay", type = "number", compute = "days(day, entered(day))""#,
    ]);
    sheet.now = "2026-11-21T00:30:00+09:00".parse().unwrap();
    assert_eq!(sheet.enter("day=2026-11-20").text("delay"), "1");
}
