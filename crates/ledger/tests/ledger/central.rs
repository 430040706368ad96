//! Central times: no calendar, and the same differences as at the site.

use casebook_ledger::crypto::Random;
use casebook_ledger::{Anchor, CentralValue};
use casebook_study::{Time, Value};
use chrono::{DateTime, FixedOffset};
use proptest::prelude::*;
use serde_json::json;

struct Fixed([u8; 4]);

impl Random for Fixed {
    fn fill(&self, _: &str, out: &mut [u8]) {
        out.copy_from_slice(&self.0);
    }
}

#[test]
fn a_time_becomes_its_clock_and_its_distance_from_the_anchor() {
    let anchor: Anchor = serde_json::from_value(json!({ "day": 20_000, "shift": 3_600 })).unwrap();
    // 3 March 2026 is day 20,515, and 23:30 at -06:00 is 05:30 UTC on the next.
    let expected = json!({ "type": "time", "clock": "23:30:00", "day": 515, "elapsed": 516 * 86_400 + 19_800 - 3_600 });
    assert_eq!(json!(anchor.central_time("2026-03-03T23:30:00-06:00".parse().unwrap())), expected);
}

#[test]
fn a_site_form_of_a_date_or_time_cannot_be_read_as_a_central_form() {
    for site_form in
        [json!({ "type": "time", "at": "2026-03-03T23:30:00-06:00" }), json!({ "type": "date", "date": "2026-03-03" })]
    {
        assert!(serde_json::from_value::<Value>(site_form.clone()).is_ok());
        assert!(serde_json::from_value::<CentralValue>(site_form).is_err());
    }
}

fn times() -> impl Strategy<Value = Time> {
    (0..4_000_000_000_i64, -48..=56).prop_map(|(unix, quarters)| {
        DateTime::from_timestamp(unix, 0).unwrap().with_timezone(&FixedOffset::east_opt(quarters * 900).unwrap())
    })
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_centre_sees_the_same_durations_clocks_and_days_between(one in times(), other in times(), draw: [u8; 4]) {
        let anchor = Anchor::draw(&Fixed(draw));
        let [Some(Value::Time { at: first }), Some(Value::Time { at: second })] = [one, other].map(|at| anchor.central_time(at).restore(Anchor::default())) else {
            panic!("a time has no stand-in");
        };
        prop_assert_eq!(second - first, other - one);
        prop_assert_eq!(second.date_naive() - first.date_naive(), other.date_naive() - one.date_naive());
        prop_assert_eq!(first.time(), one.time());
    }
}
