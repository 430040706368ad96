//! Each deviation rule on both sides of its boundary, and what the trail keeps of one.

use super::*;

const NONE: [&str; 0] = [];

#[test]
fn an_ineligible_subject_can_be_randomised_and_it_is_a_deviation() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    assert_eq!(patient.deviations(), NONE);
    patient.form("baseline.screening").enter("age=66");
    assert_eq!(patient.deviations(), ["not_eligible §5.1"]);
    assert_eq!(patient.page()["deviations"][0]["details"], json!(["Not met: Age 16 to 65"]));
    patient.form("day1.randomisation").enter("method=central").ok("complete_form");
}

#[test]
fn consent_must_not_come_after_randomisation() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    patient.form("baseline.consent").enter("signed_at=11:00");
    assert_eq!(patient.deviations(), NONE);
    patient.form("baseline.consent").enter("signed_at=11:01");
    assert_eq!(patient.deviations(), ["before_consent §10.1.1.2"]);
    patient.form("baseline.consent").strike(true);
    assert_eq!(patient.deviations(), ["no_consent §5.1"]);
}

#[test]
fn each_limit_of_a_dive_turns_at_its_boundary() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0_nbh");
    unit.at("2014-11-21 08:00");
    let dive = patient.add("day1.therapy");
    let sound = "status=given; stable_at=2014-11-20 15:00; compression_start=17:00; pressure_reached=17:16:30; pressure=2.0; \
        decompression_start=18:16:30; surfaced=18:33; normobaric_start=18:40; normobaric_end=21:40; ears=new; \
        checklist=ventilator;cuff;drains;lines;monitors;anticonvulsant;escort";
    for (within, beyond, deviation) in [
        ("", "compression_start=17:00:01; stable_at=16:00", "late §5.1"),
        ("", "stable_at=14:59", "too_early §6.2.1"),
        ("stable_at=17:00", "stable_at=17:01", "too_early §6.2.1"),
        ("pressure=2.05", "pressure=2.06", "not_planned §6.1.2"),
        ("pressure=1.95", "pressure=1.94", "not_planned §6.1.2"),
        ("decompression_start=18:21:30", "decompression_start=18:21:31", "length §6.1.2"),
        ("decompression_start=18:11:30", "decompression_start=18:11:29", "length §6.1.2"),
        ("normobaric_end=21:55", "normobaric_end=21:56", "length §6.1.2"),
        ("normobaric_end=21:25", "normobaric_end=21:24", "length §6.1.2"),
        ("ears=contraindicated", "ears=not_done", "not_patent §6.2.1"),
        ("", "checklist=ventilator;cuff", "not_done §6.2.1"),
        ("status=aborted; pressure=1.4; decompression_start=17:20", "pressure=2.5", "not_planned §6.1.2"),
    ] {
        dive.enter(sound).enter(within);
        assert_eq!(patient.deviations(), NONE, "{within}");
        dive.enter(beyond);
        assert_eq!(patient.deviations(), [deviation], "{beyond}");
    }
}

#[test]
fn a_dives_window_is_elapsed_time_from_the_last_one_or_from_when_a_missed_one_was_due() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "hbo_1_5");
    unit.at("2014-11-04 12:00");
    patient.add("day1.therapy").enter("status=given; compression_start=2014-11-01 12:00");
    // It is logged before the one that came before it.
    let third = patient.add("day2.therapy");
    patient.add("day1.therapy").enter("status=missed; missed_because=unstable; missed_at=2014-11-01 22:00");
    // The night is an hour longer, so 10 to 14 hours after 22:00 is 07:00 to 11:00.
    for (start, deviates) in [("06:59", true), ("07:00", false), ("11:00", false), ("11:01", true)] {
        third.enter(&format!("status=given; compression_start=2014-11-02 {start}"));
        assert_eq!(patient.deviations(), Vec::from_iter(deviates.then_some("off_schedule §6.1.2")), "{start}");
    }
}

#[test]
fn an_event_report_is_late_a_minute_after_its_limit() {
    let unit = Unit::new();
    for (criteria, completed, late) in [
        ("hospital", "2014-11-02 22:30", false),
        ("hospital", "2014-11-02 22:31", true),
        ("None", "2014-11-06 22:30", false),
        ("None", "2014-11-06 22:31", true),
    ] {
        let patient = unit.randomised("2014-11-01", "control");
        unit.at("2014-11-01 23:30");
        let event = patient.add("day1.adverse_event");
        event.enter(EVENT).enter(&format!("onset=now; discovered_at=now; criteria={criteria}"));
        event.enter(if criteria == "None" { "" } else { "narrative=Fluids were given.; expected=yes" });
        unit.at(completed);
        assert_eq!(event.ok("complete_form")["state"]["status"], "complete");
        assert_eq!(patient.deviations(), Vec::from_iter(late.then_some("late §8.4.5")), "{criteria} at {completed}");
    }
}

#[test]
fn an_event_that_becomes_serious_is_timed_from_when_that_was_learned() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let event = patient.add("day1.adverse_event");
    event.enter(EVENT).enter("onset=now; discovered_at=now; criteria=None");
    unit.at("2014-11-23 11:00");
    event.ok("complete_form");
    unit.at("2014-11-25 11:00");
    event.enter("criteria=hospital; serious_from=2014-11-24 11:00");
    assert_eq!(patient.deviations(), NONE);
    event.enter("serious_from=2014-11-24 10:59");
    assert_eq!(patient.deviations(), ["late §8.4.5"]);
}

#[test]
fn an_interview_is_a_deviation_outside_its_window_and_day_180_warns_from_22_days() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    unit.at("2015-07-01 12:00").sign_in("assessor");
    let (fine, warned, deviation) = (vec![], vec!["soft outside_aim"], vec!["deviation outside_window"]);
    for (visit, days, expected) in [
        ("day30", ["2014-11-23", "2014-12-07"], &fine),
        ("day30", ["2014-11-22", "2014-12-08"], &deviation),
        ("day90", ["2015-01-15", "2015-02-12"], &fine),
        ("day90", ["2015-01-14", "2015-02-13"], &deviation),
        ("day180", ["2015-04-08", "2015-05-20"], &fine),
        ("day180", ["2015-04-07", "2015-05-21"], &warned),
        ("day180", ["2015-03-30", "2015-05-29"], &warned),
        ("day180", ["2015-03-29", "2015-05-30"], &deviation),
    ] {
        for day in days {
            let interview = patient.form(&format!("{visit}.gose"));
            assert_eq!(
                &interview.enter(&format!("interviewed_on={day}")).findings("interviewed_on"),
                expected,
                "{day}"
            );
        }
    }
}

#[test]
fn a_correction_withdraws_a_deviation_and_the_trail_keeps_it_with_its_explanation() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0");
    let dive = patient.add("day1.therapy");
    dive.enter("status=given; pressure=2.5");
    assert_eq!(patient.task("The pressure was not")["kind"], "deviation");
    let key = dive.key(&Value::Null, "pressure");
    patient.ok(
        "confirm_finding",
        json!({ "key": key, "check": "not_planned", "comment": "The wrong profile was loaded." }),
    );
    assert_eq!(patient.task("The pressure was not"), Value::Null);
    unit.at("2014-11-21 09:00");
    dive.enter("pressure=2.0");
    assert_eq!(dive.findings("pressure"), NONE);

    unit.sign_in("coordinator");
    let listed = unit.ok("list_deviations", json!({}))["deviations"][0]["deviation"].take();
    assert_eq!(
        [&listed["stands"], &listed["since"], &listed["explanation"]],
        [&json!(false), &json!("21 Nov 2014 09:00"), &json!("The wrong profile was loaded.")]
    );
    let preview = unit.ok("batch_preview", json!({}));
    let trail: Vec<_> =
        list(&preview["entries"]).map(|it| text(&it["what"])).filter(|it| it.contains("(deviation")).collect();
    let place = "Study therapy › Treatment pressure reached";
    assert_eq!(trail, [format!("{place} (deviation found)"), format!("{place} (deviation withdrawn)")]);
    assert_eq!(unit.faults(), NONE);
}

#[test]
fn impossible_times_are_marked_at_their_field_and_stored_all_the_same() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0");
    unit.at("2014-11-20 18:00");
    let dive = patient.add("day1.therapy");
    dive.enter("status=given; compression_start=2014-11-20 14:00; surfaced=2014-11-20 13:59");
    assert_eq!(
        (dive.text("surfaced"), dive.findings("surfaced")),
        ("20 Nov 2014 13:59".to_owned(), vec!["hard out_of_order".to_owned()])
    );
    let event = patient.add("day1.adverse_event");
    assert!(event.enter("onset=2014-11-20 07:59").findings("onset").contains(&"hard before_injury".to_owned()));
    assert_eq!(event.enter("onset=2014-11-20 08:00").findings("onset"), ["soft before_randomisation"]);
}
