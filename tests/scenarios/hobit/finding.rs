//! Finding subjects and forms, recognising a patient, and striking out what was made in error.

use super::*;

const NOTHING: [&str; 0] = [];

#[test]
fn a_few_letters_find_a_subject_or_one_of_their_forms() {
    let unit = Unit::new();
    let [first, second] = ["Zoë", "Aspen"].map(|name| {
        let patient = unit.randomised("2014-11-20", "hbo_2_0");
        patient.form("baseline.enrolment").enter(&format!("given_name={name}; family_name=Synthetic"));
        patient
    });
    first.form("baseline.screening").enter("record_number=77419025");
    second.add("day1.adverse_event").enter("term=Sepsis");
    unit.at("2014-11-22 12:00");
    for (query, near, expected) in [
        ("zoe", None, "001"),
        ("101-a-002", None, "002"),
        ("2", None, "002"),
        ("419025", None, "001"),
        ("zoe gcs", None, "001 Glasgow Coma Scale Day 3"),
        ("asp til day 2", None, "002 Therapy intensity level Day 2"),
        ("f156 day 180", Some(&first), "001 Glasgow Outcome Scale – Extended Day 180"),
        ("gose day 30", Some(&first), "001 Glasgow Outcome Scale – Extended Day 30"),
        ("add treatment", Some(&first), "001 Add treatment Day 3"),
        ("sepsis", None, "002 Event 1: Sepsis Day 1"),
        ("aspen sepsis", Some(&first), "002 Event 1: Sepsis Day 1"),
    ] {
        let hit = unit.ok("find", json!({ "query": query, "near": near.map(|it| &it.number) }))[0].take();
        let form = ["title", "visit"].map(|part| hit["form"][part].as_str().unwrap_or_default()).join(" ");
        assert_eq!(format!("{} {form}", &text(&hit["subject"])[6..]).trim(), expected, "{query}");
    }
    unit.sign_in("assessor");
    assert_eq!(["419025", "sepsis"].map(|query| unit.ok("find", json!({ "query": query }))), [json!([]), json!([])]);
}

#[test]
fn a_patient_who_seems_to_have_been_screened_before_is_pointed_out() {
    let unit = Unit::new();
    let earlier = unit.screened("2014-11-20");
    earlier.form("baseline.consent").enter("outcome=given; record_number=0077-419");
    let again = unit.patient();
    let screening = again.form("baseline.screening");
    let alike = |answers| {
        list(&screening.enter(answers).ok("form_state")["alike"])
            .map(|it| text(&it["subject"]["number"]).to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(alike("age=45; sex=male; injury_at=2014-11-20 04:59"), NOTHING);
    assert_eq!(alike("injury_at=2014-11-20 05:00"), [&*earlier.number]);
    assert_eq!(alike("age=46; record_number=77418"), NOTHING);
    assert_eq!(alike("record_number=77419"), [&*earlier.number]);
    earlier.ok("set_subject_struck", json!({ "struck": true, "reason": "Made by mistake" }));
    assert_eq!(alike(""), NOTHING);
}

#[test]
fn a_struck_out_subject_counts_for_nothing_cannot_be_changed_and_comes_back_whole() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0");
    let before = patient.page();
    unit.refused("set_subject_struck", json!({ "subject": patient.number, "struck": true }), "reason_required");
    patient.ok("set_subject_struck", json!({ "struck": true, "reason": "Made by mistake" }));
    assert_eq!((patient.tasks().len(), &unit.ok("screening_log", json!({}))["screened"]), (0, &json!(0)));
    assert_eq!(unit.ok("list_subjects", json!({}))["subjects"][0]["summary"]["struck"], true);
    let key = patient.form("baseline.screening").key(&Value::Null, "age");
    unit.refused("set_value", json!({ "subject": patient.number, "key": key, "value": "30" }), "invalid");
    unit.sign_in("assessor");
    unit.refused("open_subject", json!({ "subject": patient.number }), "not_found");
    unit.sign_in("coordinator");
    assert_eq!(patient.ok("set_subject_struck", json!({ "struck": false, "reason": "Struck out by mistake" })), before);
    assert_eq!(unit.faults(), NOTHING);
}

#[test]
fn a_struck_out_form_feeds_no_rule_for_anyone_until_it_is_restored() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "hbo_2_0");
    let randomisation = patient.form("day1.randomisation");
    for (struck, stage, seen) in [(true, "consented", 0), (false, "in_hospital", 1)] {
        unit.sign_in("coordinator");
        randomisation.strike(struck);
        assert_eq!(patient.page()["subject"]["summary"]["stage"]["id"], stage);
        unit.sign_in("assessor");
        assert_eq!(list(&unit.ok("list_subjects", json!({}))["subjects"]).count(), seen);
        assert!(!unit.ok("batch_preview", json!({})).to_string().contains("Wrong subject"));
    }
}

#[test]
fn a_form_that_was_filled_in_for_the_wrong_day_is_begun_afresh_and_the_trail_keeps_its_values() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    unit.at("2014-11-22 12:00");
    let grid = patient.form("day2.hourly");
    grid.enter_in(&grid.hour(4), "icp=30").enter("gaps=away").ok("complete_form");
    unit.refused("start_afresh", json!({ "subject": patient.number, "record": grid.record }), "invalid");
    grid.strike(true);
    assert_eq!(patient.form("log.endpoints").text("icp_hours"), "");
    let state = grid.ok("start_afresh")["state"].take();
    assert_eq!((&state["status"], &state["completed"]), (&json!("empty"), &Value::Null));
    unit.sign_in("coordinator");
    let key = grid.key(&grid.hour(4), "icp");
    patient.ok("set_value", json!({ "key": key, "value": "12" }));
    assert_eq!(grid.state()["rows"]["hours"][4]["fields"]["at"]["text"], "21 Nov 2014 04:00");
    let history = patient.ok("field_history", json!({ "key": key }));
    assert_eq!(list(&history["changes"]).map(|it| text(&it["text"])).collect::<Vec<_>>(), ["12 mmHg", "", "30 mmHg"]);
    assert_eq!(unit.faults(), NOTHING);
}
