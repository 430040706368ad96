//! Visits and their windows, repeats, and rules that reach from one record to another.

use std::sync::Arc;

use casebook_study::view::{Need, Timing};
use casebook_study::{Fact, Presence, Study, StudySource};

use crate::sheet::{MAIN, Sheet, source};

/// `form` holds the anchor. `check` is collected at both later visits, and `dose` repeats at them.
fn sheet() -> Sheet {
    let visits = r#"{ id = "start", title = "Start" },
        { id = "early", title = "Early", anchor = "form.at", hours = 24, window = [1, 2] },
        { id = "late", title = "Late", anchor = "form.at", days = 30, window = 7 }"#;
    let forms = r#"form = [
        { id = "check", file = "check.toml", class = "closed", schedule = [{ visits = ["early", "late"], when = "form.treated" }] },
        { id = "dose", file = "dose.toml", class = "closed", schedule = [{ visits = ["early", "late"] }] },"#;
    let main = MAIN.replace(r#"{ id = "start", title = "Start" }"#, visits).replace("form = [", forms);
    let StudySource { mut files } = source(
        &main,
        &[
            r#"id = "at", type = "time""#,
            r#"id = "treated", type = "yes_no""#,
            r#"id = "total", type = "number", compute = "sum(dose, mg)""#,
            r#"id = "gain", type = "number", compute = "late.check.kg - early.check.kg""#,
        ],
    );
    let form = |fields: &[&str]| source(MAIN, fields).files["form.toml"].clone();
    files.insert("check.toml".to_owned(), form(&[r#"id = "kg", type = "number""#]));
    let dose = form(&[
        r#"id = "mg", type = "number""#,
        r#"id = "per_kg", type = "number", compute = "mg / check.kg""#,
        r#"id = "step", type = "number", compute = "mg - previous(mg)""#,
    ]);
    files.insert("dose.toml".to_owned(), format!("repeat = {{ noun = \"dose\" }}\n{dose}"));
    Sheet::of(Arc::new(Study::compile(StudySource { files }).unwrap_or_else(|faults| panic!("{faults}"))))
}

#[test]
fn a_window_in_days_turns_at_the_sites_midnight_and_one_in_hours_counts_true_hours() {
    let mut sheet = sheet();
    assert_eq!(sheet.case.grid(sheet.now).visits[2].window.as_deref(), Some("± 7 days"));
    sheet.enter("at=2026-10-31 23:30");
    let grid = sheet.case.grid(sheet.now);
    // The clocks go back on 1 November.
    assert_eq!(grid.visits[1].due.as_deref(), Some("01 Nov 2026 22:30"));
    assert_eq!(grid.visits[2].window.as_deref(), Some("23 Nov – 07 Dec 2026"));
    for (now, timing) in [
        ("2026-11-23T05:59:00Z", Timing::Upcoming),
        ("2026-11-23T06:00:00Z", Timing::Open),
        ("2026-12-08T05:59:00Z", Timing::Open),
        ("2026-12-08T06:00:00Z", Timing::Past),
    ] {
        assert_eq!(sheet.case.grid(now.parse().unwrap()).visits[2].timing, Some(timing), "{now}");
    }
}

#[test]
fn a_form_that_is_not_expected_is_never_overdue_and_can_still_be_filled_in() {
    let mut sheet = sheet();
    let mut early = |answers| {
        sheet.enter(answers);
        let grid = sheet.case.grid(sheet.now);
        grid.rows[0].cells[1].as_ref().map(|cell| (cell.need, cell.overdue))
    };
    assert_eq!(early("at=2026-10-31 23:30; treated=yes"), Some((Need::Required, true)));
    assert_eq!(early("treated=no"), Some((Need::NotExpected, false)));
    assert_eq!(sheet.open("check", "early").enter("kg=70").text("kg"), "70");
}

#[test]
fn a_form_named_without_a_visit_is_the_one_at_the_same_visit() {
    let mut sheet = sheet();
    sheet.open("check", "early").enter("kg=50").open("check", "late").enter("kg=80");
    assert_eq!(sheet.open("dose", "early").enter("mg=200").text("per_kg"), "4");
    assert_eq!(sheet.open("dose", "late").enter("mg=200").text("per_kg"), "2.5");
    assert_eq!(sheet.open("form", "start").text("gain"), "30");
}

#[test]
fn a_struck_repeat_leaves_the_numbering_the_sum_and_the_chain_of_previous_ones() {
    let mut sheet = sheet();
    sheet.open("dose", "early").enter("mg=10");
    let second = sheet.open("dose", "early").enter("mg=20").record.clone();
    sheet.open("dose", "late").enter("mg=50");
    assert_eq!([sheet.state().title, sheet.text("step")], ["Dose 3", "30"]);
    let presence = sheet.case.presence(&second, None).unwrap();
    sheet.apply(Fact::Repeat(second, Presence { struck: true, ..presence }));
    assert_eq!([sheet.state().title, sheet.text("step")], ["Dose 2", "40"]);
    assert_eq!(sheet.open("form", "start").text("total"), "60");
    assert_eq!(sheet.open("dose", "late").open("form", "start").text("total"), "", "a blank is not a zero");
}
