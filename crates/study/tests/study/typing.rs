//! Numbers, dates and times as people type them. It is noon on 20 November 2026 in Chicago.

use casebook_study::{Input, InputError, Value};
use proptest::prelude::*;

use crate::sheet::{Sheet, seeded};

fn sheet() -> Sheet {
    Sheet::with(&[
        r#"id = "heat", type = "number", unit = "°C""#,
        r#"id = "gas", type = "number", unit = "mmHg""#,
        r#"id = "day", type = "date", partial = true"#,
        r#"id = "at", type = "time", seconds = true"#,
        r#"id = "later", type = "time", near = "at""#,
        r#"id = "ticks", type = "choices", choices = [{ code = "a", label = "A" }]"#,
    ])
}

#[test]
fn what_is_typed_is_echoed_plainly_and_the_echo_reads_back_as_the_same_value() {
    for (field, typed, echo) in [
        ("heat", "36,5", "36.5"),
        ("heat", "1,23", "1.23"),
        ("heat", "３６．５０", "36.50"),
        ("heat", "98.6F", "98.6 °F"),
        ("gas", "5.3 kPa", "5.3 kPa"),
        ("day", "t", "20 Nov 2026"),
        ("day", "3 mar", "03 Mar 2026"),
        ("day", "1980", "1980"),
        ("day", "1980-03", "Mar 1980"),
        ("at", "now", "20 Nov 2026 12:00"),
        ("at", "0930", "20 Nov 2026 09:30"),
        ("at", "23:50", "19 Nov 2026 23:50"),
        ("at", "2026-03-03 14:16:30", "03 Mar 2026 14:16:30"),
        ("at", "8 mar 2026 06:00", "08 Mar 2026 06:00"),
        ("at", "2026-11-01 01:30 -05:00", "01 Nov 2026 01:30 -05:00"),
    ] {
        let mut sheet = sheet();
        let value = sheet.try_typing(field, typed).unwrap();
        assert_eq!(sheet.text(field), echo);
        sheet.now = "2027-07-01T09:00:00+09:00".parse().unwrap();
        assert_eq!(format!("{:?}", sheet.try_typing(field, echo).unwrap()), format!("{value:?}"));
    }
    assert!(matches!(sheet().try_typing("heat", "98.6F"), Ok(Value::Number { standard, .. }) if standard == 37.into()));
}

#[test]
fn what_could_be_read_two_ways_or_never_happened_is_refused() {
    for (field, typed) in [("gas", "12 kg"), ("day", "30 feb 2026"), ("at", "2460"), ("at", "8 mar 2026 02:30")] {
        assert!(matches!(sheet().try_typing(field, typed), Err(InputError::Unreadable(_))), "{typed}");
    }
    for (field, typed) in [("at", "1 nov 2026 01:30"), ("gas", "1,234"), ("day", "03/04/2026")] {
        assert!(
            matches!(sheet().try_typing(field, typed), Err(InputError::Ambiguous { options, .. }) if options.len() == 2)
        );
    }
}

#[test]
fn a_bare_clock_time_follows_its_neighbour_over_midnight_and_a_future_one_is_questioned() {
    assert_eq!(sheet().enter("at=3 mar 2026 23:40; later=0010").text("later"), "04 Mar 2026 00:10");
    assert_eq!(sheet().enter("at=21 nov 2026 09:00").findings("at"), ["future"]);
}

#[test]
fn none_ticked_is_an_answer_and_an_untouched_group_is_not() {
    let mut sheet = sheet();
    assert_eq!(sheet.state().required_answered, 0);
    sheet.offer(None, "ticks", Input::Ticked(Vec::new())).unwrap();
    assert_eq!(sheet.state().required_answered, 1);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_text_turns_into_a_blank(text in r"([0-9]{1,12}|[-+:,./]|mar|t|now|F|é|年|\PC)( ?([0-9]{1,12}|[-+:,./]|mar|t|F|é)){0,6}") {
        let mut sheet = sheet();
        for field in ["heat", "day", "at"].into_iter().filter(|_| !text.trim().is_empty()) {
            prop_assert_ne!(sheet.try_typing(field, &text).ok(), Some(Value::Unanswered));
            prop_assert!(sheet.state().fields.contains_key(field));
        }
    }
}
