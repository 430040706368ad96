//! A treatment as it runs, over a lock and a change of hands, and how a course ends.

use chrono::TimeDelta;

use super::*;

fn timers(unit: &Unit) -> Value {
    unit.ok("timers", json!({}))
}

#[test]
fn prompts_go_on_every_15_minutes_while_the_app_is_locked_and_name_no_one() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_5");
    unit.at("2014-11-20 14:00");
    let dive = patient.add("day1.therapy");
    dive.enter("status=given; compression_start=now");
    unit.at("2014-11-20 14:25");
    dive.enter("pressure_reached=now").row("readings", "read_at=now; icp=14");
    assert_eq!(timers(&unit)[0]["place"]["subject"], patient.number);
    unit.lock();
    let locked = timers(&unit);
    assert_eq!(
        [&locked[0]["reading"]["text"], &locked[0]["phase"]["text"]],
        ["20 Nov 2014 14:40", "20 Nov 2014 15:25"]
    );
    assert!(
        ![&*patient.number, "therapy", "ressure", "Treatment"].iter().any(|it| locked.to_string().contains(it)),
        "{locked}"
    );
    for (now, prompts) in [("14:39", 0), ("14:40", 1), ("14:54", 1), ("14:55", 2), ("15:24", 3), ("15:25", 5)] {
        assert_eq!(timers(unit.at(&format!("2014-11-20 {now}")))[0]["prompts"], prompts, "{now}");
    }
    unit.sign_in("assessor");
    assert_eq!(timers(&unit), json!([]));
    unit.lock();
    assert_eq!(timers(&unit)[0]["prompts"], 5);
    assert_eq!(timers(unit.at("2014-11-20 21:25")), json!([]));
}

#[test]
fn the_idle_lock_keeps_the_clocks_too() {
    let unit = Unit(Site::set_up(Kit::default(), "hobit", "101"));
    let patient = unit.patient();
    patient.add("day1.therapy").enter("status=given; compression_start=now");
    unit.kit.clock.advance(TimeDelta::minutes(15));
    assert_eq!(unit.ok("status", json!({}))["session"], Value::Null);
    assert_eq!((&timers(&unit)[0]["prompts"], &timers(&unit)[0]["place"]), (&json!(1), &Value::Null));
}

#[test]
fn a_colleague_takes_over_mid_dive_and_the_log_says_who_attended_from_when() {
    let unit = Unit::new();
    unit.add("investigator");
    let patient = unit.randomised("2014-11-20", "hbo_1_5");
    let dive = patient.add("day1.therapy");
    unit.refused("take_over", json!({ "subject": patient.number, "record": dive.record }), "invalid");
    dive.enter("status=given; compression_start=now").ok("take_over");
    dive.ok("take_over");
    unit.at("2014-11-20 11:30").sign_in("investigator");
    assert_eq!(patient.task("Treatment 1 is under way")["details"], json!(["Attended by Test coordinator"]));
    dive.ok("take_over");
    let rows = dive.state()["rows"]["attendance"].take();
    let said =
        |row: &Value| ["attended_from", "attended_by"].map(|it| text(&row["fields"][it]["text"]).to_owned()).join(" ");
    assert_eq!(
        list(&rows).map(said).collect::<Vec<_>>(),
        ["20 Nov 2014 11:00 Test coordinator", "20 Nov 2014 11:30 Test investigator"]
    );
}

#[test]
fn each_arm_is_led_through_its_own_phases() {
    let unit = Unit::new();
    let dive = ["Compression", "At pressure", "Decompression"];
    let after = [&dive[..], &["Start normobaric oxygen", "Normobaric oxygen"]].concat();
    for (arm, minutes, phases) in [
        ("hbo_1_5", vec![8.25, 60.0, 8.25], &dive[..]),
        ("hbo_2_0", vec![16.5, 60.0, 16.5], &dive),
        ("hbo_2_5", vec![25.0, 60.0, 25.0], &dive),
        ("hbo_1_5_nbh", vec![8.25, 60.0, 8.25, 0.0, 180.0], &after),
        ("hbo_2_0_nbh", vec![16.5, 60.0, 16.5, 0.0, 180.0], &after),
        ("hbo_2_5_nbh", vec![25.0, 60.0, 25.0, 0.0, 180.0], &after),
        ("nbh", vec![270.0], &["Normobaric oxygen"]),
    ] {
        let patient = unit.randomised("2014-11-20", arm);
        let form = patient.add("day1.therapy");
        let mark = || {
            let panel = form.enter("status=given").state()["panel"].take();
            let next = list(&panel["phases"]).find(|phase| phase["next"] == true).unwrap();
            form.enter(&format!("{}=now", text(&next["field"]))).state()["panel"].take()
        };
        for (phase, minutes) in phases.iter().zip(minutes) {
            let panel = mark();
            unit.kit.clock.advance(TimeDelta::seconds((minutes * 60.0) as i64));
            let planned_end = chrono::DateTime::parse_from_rfc3339(text(&panel["current"]["at"])).unwrap();
            assert_eq!(
                (text(&panel["current"]["label"]), planned_end.to_utc()),
                (*phase, casebook_app::Clock::now(&*unit.kit.clock)),
                "{arm}"
            );
            assert_eq!(panel["next_reading"].is_object(), dive.contains(phase) || arm == "nbh", "{arm}, {phase}");
        }
        assert_eq!((&mark()["running"], patient.deviations().len()), (&json!(false), 0), "{arm}");
    }
}

#[test]
fn an_aborted_dive_ends_at_the_surface_has_its_true_dose_and_must_say_whether_the_course_goes_on() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0_nbh");
    unit.at("2014-11-20 15:00");
    let dive = patient.add("day1.therapy");
    dive.enter("status=given; compression_start=2014-11-20 14:00; pressure_reached=14:16:30; pressure=2.0");
    assert_eq!(dive.state()["panel"]["stop"], json!({ "field": "status", "code": "aborted" }));
    dive.enter("status=aborted; decompression_start=14:16:30; surfaced=14:33");
    // A whole dive is 207.64 OTU, of which the hour at pressure is 60 × 3^0.83 = 149.33.
    assert_eq!((dive.text("dose"), &dive.state()["panel"]["running"]), ("58".to_owned(), &json!(false)));
    assert!(dive.state()["blockers"].to_string().contains("This is the last treatment"));
    assert_ne!(patient.task("Start treatment 2"), Value::Null);
    dive.enter("last_treatment=yes; ended_because=safety; stopped_because=icp");
    assert_eq!(patient.task("Start treatment"), Value::Null);
    assert_eq!(patient.task("Treatment was stopped")["kind"], "prompt");
}

#[test]
fn the_course_ends_after_ten_or_when_the_subject_follows_commands() {
    let unit = Unit::new();
    let ten = unit.randomised("2014-11-20", "hbo_1_5");
    for number in 1..=10 {
        assert_ne!(ten.task("Start"), Value::Null, "{number}");
        ten.add("day1.therapy").enter("status=missed; missed_at=now");
        unit.kit.clock.advance(TimeDelta::hours(12));
    }
    assert_eq!(ten.task("Start"), Value::Null);
    ten.add("day6.therapy").enter("status=given; compression_start=now");
    assert!(ten.deviations().contains(&"too_many §6.1.2".to_owned()));

    let awake = unit.randomised("2014-11-20", "hbo_1_5");
    unit.at("2014-11-20 13:00");
    awake.form("day1.gcs").enter("assessed_at=now; motor=6");
    assert_eq!((awake.task("Start"), &awake.task("End the course")["urgency"]), (Value::Null, &json!("now")));
    awake.add("day1.therapy").enter("status=ended; ended_because=commands").ok("complete_form");
    assert_eq!(awake.task("End the course"), Value::Null);
}

#[test]
fn a_treatment_that_was_cut_short_still_has_a_dose() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_1_5_nbh");
    unit.at("2014-11-20 23:00");
    let dive = patient.add("day1.therapy");
    dive.enter("status=aborted; compression_start=1400; pressure_reached=not applicable; pressure=1");
    // At 1 ATA the dose is one unit a minute.
    assert_eq!(dive.enter("decompression_start=1405; surfaced=1408").text("dose"), "8");
    dive.enter("status=given; pressure_reached=1402; normobaric_start=not done; normobaric_end=not done");
    assert_eq!(dive.text("dose"), "8");
}

#[test]
fn a_treatment_after_withdrawal_or_after_the_course_was_ended_is_a_deviation() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "nbh");
    unit.at("2014-11-21 12:00");
    let first = patient.add("day1.therapy");
    first.enter("status=given; normobaric_start=2014-11-20 14:00");
    patient.add("day2.therapy").enter("status=given; normobaric_start=2014-11-21 02:00");
    assert_eq!(patient.deviations(), [""; 0]);
    first.enter("last_treatment=yes; ended_because=brain_death");
    patient.form("end_of_study.end_of_study").enter("status=withdrew; ended_on=2014-11-20");
    assert_eq!(patient.deviations(), ["after_withdrawal §7.2", "after_the_end §6.1.2"]);
}
