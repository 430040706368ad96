//! Times that could be misread. It is noon on 20 November 2026 in Chicago, where the clocks went back on the 1st.

use casebook_study::InputError;

use crate::sheet::Sheet;

fn sheet() -> Sheet {
    Sheet::with(&[
        r#"id = "start", type = "time""#,
        r#"id = "end", type = "time", near = "start""#,
        r#"id = "length", type = "duration", compute = "end - start""#,
        r#"id = "onset", type = "time", partial = true"#,
        r#"id = "early", type = "yes_no", compute = "onset < start""#,
        r#"id = "planned", type = "time", future = true"#,
        r#"id = "born", type = "date", identifying = true"#,
    ])
}

/// What the field shows after each of the options that it offers for this text.
fn after_each_option(sheet: &mut Sheet, field: &str, typed: &str, shown: &str) -> Vec<String> {
    let Err(InputError::Ambiguous { options, .. }) = sheet.try_typing(field, typed) else { panic!("{typed}") };
    options.iter().map(|(_, text)| sheet.enter(&format!("{field}={text}")).text(shown)).collect()
}

#[test]
fn a_dive_over_the_night_the_clocks_go_back_has_its_true_length() {
    let mut sheet = sheet();
    sheet.enter("start=1 nov 2026 00:45");
    assert_eq!(after_each_option(&mut sheet, "end", "0130", "length"), ["45 min", "105 min"]);
}

#[test]
fn digits_that_could_be_day_or_month_and_year_or_clock_are_asked_about() {
    let mut sheet = sheet();
    let swapped = after_each_option(&mut sheet, "start", "03/04/2026 1430", "start");
    assert_eq!(swapped, ["03 Apr 2026 14:30", "04 Mar 2026 14:30"]);
    let year_or_clock = after_each_option(&mut sheet, "onset", "3 mar 2025", "onset");
    assert_eq!(year_or_clock, ["03 Mar 2025, time unknown", "03 Mar 2026 20:25"]);
}

#[test]
fn text_that_only_looks_like_a_time_or_lacks_a_part_is_refused() {
    for (field, typed) in [("start", "3 mar 2026"), ("start", "10:00-11:00"), ("start", "14:3"), ("born", "3 mar")] {
        assert!(matches!(sheet().try_typing(field, typed), Err(InputError::Unreadable(_))), "{typed}");
    }
}

#[test]
fn a_bare_clock_time_is_the_latest_one_unless_the_field_looks_ahead() {
    for (field, typed, shown) in [
        ("start", "1205", "20 Nov 2026 12:05"),
        ("start", "2:30pm", "19 Nov 2026 14:30"),
        ("start", "y 0800", "19 Nov 2026 08:00"),
        ("planned", "0800", "21 Nov 2026 08:00"),
        ("start", "2026-11-19T23:30:00Z", "19 Nov 2026 17:30"),
    ] {
        assert_eq!(sheet().enter(&format!("{field}={typed}")).text(field), shown);
    }
}

#[test]
fn an_onset_known_only_by_its_date_is_compared_only_where_the_day_decides() {
    let mut sheet = sheet();
    sheet.enter("start=3 mar 2026 1430");
    for (onset, early) in [("2 mar 2026", "Yes"), ("2026-03-03", ""), ("4 mar", "No"), ("1980-03", "")] {
        let value = sheet.try_typing("onset", onset).unwrap();
        assert_eq!(sheet.text("early"), early, "{onset}");
        assert_eq!(sheet.try_typing("onset", &sheet.text("onset")), Ok(value));
    }
}
