//! What closes a visit, and missed and unscheduled visits.

use super::*;

#[test]
fn study_therapy_is_optional_on_days_1_and_6_and_absent_in_the_control_arm() {
    let unit = Unit::new();
    let treated = unit.randomised("2014-11-20", "nbh").needs("therapy");
    assert_eq!(treated, "day1:optional day2:required day3:required day4:required day5:required day6:optional");
    assert_eq!(unit.randomised("2014-11-20", "control").needs("therapy").matches(":not_expected").count(), 6);
}

#[test]
fn discharge_closes_the_days_after_it_and_leaves_follow_up_open() {
    let unit = Unit::new();
    for (at, day4) in [("2014-11-22 23:59", "not_expected"), ("2014-11-23 00:00", "required")] {
        let patient = unit.randomised("2014-11-20", "hbo_2_0");
        patient.discharge(at, "hospital");
        unit.at("2014-11-21 12:00");
        let expected =
            format!("day1:required day2:required day3:required day4:{day4} day5:not_expected day6:not_expected");
        assert_eq!(patient.needs("til"), expected);
        assert_eq!(patient.needs("gose"), "day30:required day90:required day180:required");
        assert_eq!(patient.task("Start the first"), Value::Null);
    }
}

#[test]
fn a_death_closes_the_visits_after_it_and_leaves_the_injury_scale_and_the_end_of_study() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    patient.discharge("2014-11-21 03:00", "died");
    patient.form("end_of_study.end_of_study").enter("status=died; ended_on=t");
    assert!(patient.needs("til").starts_with("day1:required day2:required day3:not_expected"));
    assert_eq!(patient.needs("gose"), "day30:not_expected day90:not_expected day180:not_expected");
    assert_eq!(patient.needs("gose_discharge"), "discharge:not_expected");
    assert_eq!(
        [patient.needs("hospital_discharge"), patient.needs("ais")],
        ["discharge:required", "end_of_study:required"]
    );
    assert_eq!(patient.task("End of Study")["details"][0], "Abbreviated Injury Scale, End of study");
}

#[test]
fn an_end_of_study_excuses_only_the_windows_that_had_not_closed() {
    let unit = Unit::new();
    for status in ["died", "withdrew", "lost"] {
        for (day, day30) in [("2014-12-07", "not_expected"), ("2014-12-08", "required!")] {
            let patient = unit.randomised("2014-11-01", "control");
            unit.at("2015-06-30 12:00");
            patient.form("end_of_study.end_of_study").enter(&format!("status={status}; ended_on={day}"));
            assert_eq!(
                patient.needs("gose"),
                format!("day30:{day30} day90:not_expected day180:not_expected"),
                "{status}"
            );
        }
    }
}

#[test]
fn a_visit_is_marked_missed_in_one_act_by_whoever_fills_it_in_and_the_mark_can_be_taken_back() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "hbo_2_0");
    let mark = |visit: &str, missed: bool, reason: Option<&str>| {
        unit.call(
            "set_visit_missed",
            json!({ "subject": patient.number, "visit": visit, "missed": missed, "reason": reason }),
        )
    };
    assert_eq!(mark("day2", true, Some("Strike"))["error"]["code"], "invalid");
    unit.at("2014-12-20 12:00");
    assert_eq!(mark("day2", true, None)["error"]["code"], "reason_required");
    assert_eq!(mark("day30", true, Some("Away"))["error"]["code"], "invalid");
    mark("day2", true, Some("No staff"));
    assert!(["gcs", "hourly", "therapy"].iter().all(|form| patient.needs(form).contains("day2:missed day3:required!")));
    assert_eq!(patient.task("Day 2:"), Value::Null);

    unit.sign_in("assessor");
    assert!(!patient.page().to_string().contains("No staff"));
    mark("day30", true, Some("Could not be reached"));
    assert_eq!(patient.deviations(), ["missed §8.1"]);
    mark("day30", false, Some("Entry error"));
    assert!(patient.needs("gose").starts_with("day30:required!"));
    unit.sign_in("coordinator");
    assert_eq!(unit.faults(), [""; 0]);
}

#[test]
fn an_unscheduled_visit_has_its_own_column_and_forms_which_the_other_side_of_the_blind_does_not_see() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let add = || patient.ok("add_visit", json!({ "visit": "unscheduled" }));
    let (first, second) = (add(), add());
    assert_eq!(first["form"], "unscheduled_visit");
    let gcs =
        |visit: &Value| patient.at_record(json!({ "form": "gcs", "visit": "unscheduled", "repeat": visit["repeat"] }));
    gcs(&second).enter("eye=3; verbal=4; motor=5");
    assert_eq!([gcs(&first).text("total"), gcs(&second).text("total")], ["", "12"]);
    let columns = || {
        list(&patient.page()["grid"]["visits"])
            .filter(|it| it["id"] == "unscheduled")
            .map(|it| it["title"].to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(columns(), r#""Unscheduled 1" "Unscheduled 2""#);
    unit.sign_in("assessor");
    assert_eq!(columns(), "");
    assert_eq!(add()["form"], "gose");
    assert_eq!(columns(), r#""Unscheduled 1""#);
}

#[test]
fn each_score_shows_how_it_was_reached() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let til = "positioning=yes; sedation=high; paralysis=no; drainage=none; fluids=no; vasopressors=no; hypocapnia=none; \
        mannitol=none; saline=none; temperature=none; operation=no";
    let scan = "readable=yes; abnormal=yes; evacuated=no; volume=25; shift=6";
    let regions = "head_neck=5; face=2; chest=3; abdomen=4; extremities=1; external=0";
    for (form, answers, field, score, step) in [
        ("day1.gcs", "eye=2; verbal=1; motor=4", "total", "7", "Eye 2 + verbal 1 + motor 4"),
        ("day1.gcs", "verbal=untestable", "total", "", "A part cannot be scored, so there is no total"),
        ("day1.pupils", "left=reactive; right=fixed", "reactive", "1", "Left: Reactive. Right: Not reactive"),
        (
            "day1.til",
            &format!("{til}; craniectomy=yes"),
            "total",
            "8",
            "Positioning 1 + Sedation 2 + Decompressive craniectomy 5",
        ),
        ("day3.til", til, "total", "8", "The craniectomy of an earlier day still counts"),
        ("day1.ct", scan, "marshall", "IV: shift over 5 mm", "The midline shift is over 5 mm"),
        (
            "end_of_study.ais",
            regions,
            "iss",
            "50",
            "The three worst regions: 5² (head and neck) + 4² (abdomen) + 3² (chest)",
        ),
        ("day1.ventilation", "sampled=yes; pao2=90; fio2=40", "pf_ratio", "225", "90 mmHg / 0.4"),
        // The second row of cases/impact.csv.
        ("day1.randomisation", "", "poor_outcome", "0.716", "Motor score 3: +1.266"),
        ("day1.randomisation", "", "mortality", "0.433", "Reactive pupils 1: +0.514"),
    ] {
        let shown = patient.form(form).enter(answers).field(field);
        assert_eq!(shown["text"], score, "{form}");
        assert!(list(&shown["working"]).any(|line| line == step), "{form}: {shown}");
    }
}
