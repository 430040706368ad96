//! Today's clocks, on both sides of each boundary.

use super::*;

fn clock(task: &Value) -> (&str, Option<&str>, Option<&str>) {
    (task["urgency"].as_str().unwrap_or("unlisted"), task["opens"]["text"].as_str(), task["due"]["text"].as_str())
}

#[test]
fn treatment_must_start_8_hours_from_arrival_or_14_with_surgery_and_never_after_24_from_injury() {
    let unit = Unit::new();
    let patient = unit.screened("2014-11-20");
    let screening = patient.form("baseline.screening");
    for (change, due) in [
        ("", "20 Nov 2014 17:00"),
        ("major_surgery=yes", "20 Nov 2014 23:00"),
        ("injury_at=2014-11-19 23:01", "20 Nov 2014 23:00"),
        ("injury_at=2014-11-19 22:59", "20 Nov 2014 22:59"),
    ] {
        screening.enter(change);
        assert_eq!(clock(&patient.task("Enrol")), ("now", None, Some(due)), "{change}");
    }
    screening.enter("age=66");
    assert_eq!(patient.task("Enrol"), Value::Null);
}

#[test]
fn the_time_to_treat_is_elapsed_time_across_midnight_and_both_clock_changes() {
    let unit = Unit::new();
    for (arrival, due) in [
        ("2014-10-20 21:00", "21 Oct 2014 05:00"),
        ("2014-11-01 21:00", "02 Nov 2014 04:00"),
        ("2015-03-07 21:00", "08 Mar 2015 06:00"),
    ] {
        let patient = unit.at(arrival).patient();
        patient.form("baseline.screening").enter(&format!("injury_at={arrival}; arrival_at={arrival}"));
        assert_eq!(patient.task("Enrol")["due"]["text"], due);
    }
}

#[test]
fn the_clock_leads_from_screening_to_consent_to_randomisation_and_then_to_the_first_treatment() {
    let unit = Unit::new();
    let patient = unit.screened("2014-11-20");
    patient.form("baseline.screening").ok("complete_form");
    assert_eq!(patient.task("Enrol")["target"]["record"]["form"], "consent");
    let treated = unit.randomised("2014-11-20", "hbo_2_0");
    let first = treated.task("Start the first treatment");
    assert_eq!(clock(&first), ("now", None, Some("20 Nov 2014 17:00")));
    assert_eq!(
        (&first["target"]["record"], &first["target"]["add"]),
        (&json!({ "form": "therapy", "visit": "day1" }), &json!(true))
    );
    let begun = treated.add("day1.therapy");
    begun.enter("status=given; chamber=monoplace");
    assert_eq!(treated.task("Start the first treatment")["target"]["record"], begun.record);
    assert_eq!(unit.randomised("2014-11-20", "control").task("Start"), Value::Null);
}

#[test]
fn the_second_dive_opens_at_8_hours_and_later_ones_at_10_across_the_night_that_the_clocks_go_back() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "hbo_2_0");
    unit.at("2014-11-01 12:00");
    patient.add("day1.therapy").enter("status=given; compression_start=now");
    unit.at("2014-11-01 19:59");
    assert_eq!(
        clock(&patient.task("Start treatment 2")),
        ("today", Some("01 Nov 2014 20:00"), Some("02 Nov 2014 01:00 -06:00"))
    );
    unit.at("2014-11-01 20:00");
    assert_eq!(clock(&patient.task("Start treatment 2")).0, "now");
    patient.add("day1.therapy").enter("status=given; compression_start=now");
    unit.at("2014-11-02 04:59");
    let third = patient.task("Start treatment 3");
    assert_eq!(clock(&third), ("today", Some("02 Nov 2014 05:00"), Some("02 Nov 2014 09:00")));
    assert_eq!(third["target"]["record"]["visit"], "day2");
}

#[test]
fn an_event_is_due_24_hours_after_discovery_if_serious_and_5_days_after_if_not() {
    let unit = Unit::new();
    let patient = unit.randomised("2015-03-06", "control");
    unit.at("2015-03-07 23:30");
    let [serious, other] = ["hospital", "None"].map(|criteria| {
        let event = patient.add("day2.adverse_event");
        event.enter(EVENT).enter(&format!("onset=now; discovered_at=now; criteria={criteria}"));
        event
    });
    assert_eq!(clock(&patient.task("Report event 1")), ("now", None, Some("09 Mar 2015 00:30")));
    for (now, urgency) in [("2015-03-12 00:29", "open"), ("2015-03-13 00:30", "today"), ("2015-03-13 00:31", "overdue")]
    {
        unit.at(now);
        assert_eq!(clock(&patient.task("Report event 2")), (urgency, None, Some("13 Mar 2015 00:30")), "{now}");
    }
    assert!(serious.state()["blockers"].to_string().contains("Narrative"));
    other.ok("complete_form");
    assert_eq!(patient.task("Report event 2"), Value::Null);
}

#[test]
fn an_ongoing_event_comes_back_each_week_until_it_ends() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let event = patient.add("day1.adverse_event");
    event.enter(EVENT).enter("onset=now; discovered_at=now; criteria=None").ok("complete_form");
    unit.at("2014-11-23 23:59");
    assert_eq!(patient.task("Follow up"), Value::Null);
    unit.at("2014-11-28 00:00");
    assert_eq!(clock(&patient.task("Follow up Hypotension")), ("overdue", None, Some("27 Nov 2014")));
    event.row("updates", "seen_at=now; course=better");
    unit.at("2014-12-05 23:59");
    assert_eq!(clock(&patient.task("Follow up")), ("today", None, Some("05 Dec 2014")));
    event.enter("outcome=resolved; ended_at=now");
    assert_eq!(patient.task("Follow up"), Value::Null);
}

#[test]
fn a_days_forms_fall_due_at_midnight_and_are_overdue_after_the_next() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    for (now, urgency) in [
        ("2014-11-01 23:59", "unlisted"),
        ("2014-11-02 00:00", "open"),
        ("2014-11-03 23:59", "today"),
        ("2014-11-04 00:00", "overdue"),
    ] {
        unit.at(now);
        assert_eq!(clock(&patient.task("Day 2:")).0, urgency, "{now}");
    }
    assert_eq!(patient.task("Day 2:")["title"], "Day 2: 6 forms");
}

#[test]
fn each_follow_up_window_opens_and_closes_on_its_day() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    unit.sign_in("assessor");
    // Day 1 is 1 November, so Day 30 is 30 November, Day 90 is 29 January and Day 180 is 29 April.
    for (visit, now, expected) in [
        ("Day 30", "2014-11-08 23:59", ("unlisted", None, None)),
        ("Day 30", "2014-11-22 23:59", ("coming", Some("23 Nov 2014"), Some("07 Dec 2014"))),
        ("Day 30", "2014-11-23 00:00", ("open", None, Some("07 Dec 2014"))),
        ("Day 30", "2014-12-07 23:59", ("today", None, Some("07 Dec 2014"))),
        ("Day 30", "2014-12-08 00:00", ("overdue", None, Some("07 Dec 2014"))),
        ("Day 90", "2015-01-14 23:59", ("coming", Some("15 Jan 2015"), Some("12 Feb 2015"))),
        ("Day 90", "2015-01-15 00:00", ("open", None, Some("12 Feb 2015"))),
        ("Day 90", "2015-02-12 23:59", ("today", None, Some("12 Feb 2015"))),
        ("Day 90", "2015-02-13 00:00", ("overdue", None, Some("12 Feb 2015"))),
        ("Day 180", "2015-04-07 23:59", ("coming", Some("08 Apr 2015"), Some("20 May 2015"))),
        ("Day 180", "2015-04-08 00:00", ("open", None, Some("20 May 2015"))),
        ("Day 180", "2015-05-20 23:59", ("today", None, Some("20 May 2015"))),
        ("Day 180", "2015-05-21 00:00", ("today", None, Some("29 May 2015"))),
        ("Day 180", "2015-05-30 00:00", ("overdue", None, Some("29 May 2015"))),
    ] {
        unit.at(now);
        assert_eq!(clock(&patient.task(visit)), expected, "{visit} at {now}");
    }
}

#[test]
fn a_call_is_due_30_days_after_discharge_or_the_last_contact_and_a_week_after_a_failed_one() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    patient.discharge("2014-11-15 23:30", "home");
    let due = |now| {
        clock(&{
            unit.at(now);
            patient.task("Make the monthly call")
        })
        .0
        .to_owned()
    };
    assert_eq!(
        ["2014-12-07 23:59", "2014-12-08 00:00", "2014-12-15 23:59", "2014-12-16 00:00"].map(due),
        ["unlisted", "open", "today", "overdue"]
    );
    patient.add("log.tracking_call").enter("called_at=now; reached=no").ok("complete_form");
    assert_eq!(patient.task("Make the monthly call")["due"]["text"], "23 Dec 2014");
    patient.add("log.tracking_call").enter("called_at=now; reached=yes");
    unit.at("2015-01-10 12:00");
    assert_eq!(patient.task("Make the monthly call")["due"]["text"], "15 Jan 2015");
}

#[test]
fn each_role_has_its_own_work_and_sees_others_only_when_it_presses() {
    let unit = Unit::new();
    unit.add("monitor");
    let patient = unit.randomised("2014-11-01", "control");
    patient.add("day1.adverse_event");
    let titles = |role: &str, now: &str| {
        unit.at(now).sign_in(role);
        let tasks = patient.tasks();
        let wanted = tasks
            .iter()
            .filter(|task| ["Day 30", "Day 6", "Report"].iter().any(|it| text(&task["title"]).starts_with(it)));
        wanted.map(|task| format!("{} {}", &text(&task["title"])[..6], task["own"])).collect::<Vec<_>>()
    };
    assert_eq!(titles("coordinator", "2014-11-30 12:00"), ["Day 6: true", "Report true"]);
    assert_eq!(titles("coordinator", "2014-12-08 12:00"), ["Day 6: true", "Day 30 false", "Report true"]);
    assert_eq!(titles("monitor", "2014-11-30 12:00"), ["Day 6: false"]);
    assert_eq!(titles("assessor", "2014-11-30 12:00"), ["Day 30 true"]);
}

#[test]
fn an_event_that_turns_serious_after_its_report_is_due_again_in_24_hours() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let event = patient.add("day1.adverse_event");
    event.enter(EVENT).enter("onset=now; discovered_at=now; criteria=none").ok("complete_form");
    unit.at("2014-11-22 09:00");
    event.enter("criteria=life_threatening; serious_from=now");
    assert_eq!(patient.task("Report event")["due"]["text"], "23 Nov 2014 09:00");
    unit.at("2014-11-23 09:01");
    event.enter("narrative=It worsened overnight.; expected=yes");
    assert_eq!((patient.task("Report event"), patient.deviations()), (Value::Null, vec!["late §8.4.5".to_owned()]));
}

#[test]
fn a_first_treatment_that_is_due_after_midnight_is_filed_under_the_day_on_which_it_is_begun() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0");
    unit.at("2014-11-20 21:00");
    patient.form("baseline.screening").enter("arrival_at=2014-11-20 19:00; injury_at=2014-11-20 18:00");
    let task = patient.task("Start the first");
    assert_eq!((text(&task["due"]["text"]), text(&task["target"]["record"]["visit"])), ("21 Nov 2014 03:00", "day1"));
}
