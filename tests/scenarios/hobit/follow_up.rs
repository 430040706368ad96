//! After discharge: the assessor's work, what they learn, consent, and the endpoints.

use super::*;

fn interview(patient: &Patient, visit: &str, day: &str, rating: u8) {
    patient.unit.at(&format!("{day} 12:00")).sign_in("assessor");
    let form = patient.form(&format!("{visit}.gose"));
    form.enter("interviewed_on=t").enter(UPPER_SEVERE).enter(if visit == "day180" { "guess=no_idea" } else { "" });
    form.enter(&format!("differs=yes; final_rating={rating}; final_reason=On balance.")).ok("complete_form");
    patient.unit.sign_in("coordinator");
}

#[test]
fn a_death_that_the_assessor_reports_stops_their_calls_and_reaches_the_coordinator() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "hbo_2_0");
    unit.at("2014-11-28 09:00").sign_in("assessor");
    assert_ne!(patient.task("Day 30"), Value::Null);
    let report = patient.add("log.report");
    report.enter("kind=death; learned_at=now; happened_on=2014-11-25; source=relative").ok("complete_form");
    assert_eq!((patient.task("Day 30"), report.findings("kind").len()), (Value::Null, 0));
    let request = json!({ "subject": patient.number, "key": report.key(&Value::Null, "kind"), "check": "death" });
    unit.refused("take_prompt", request.clone(), "not_found");

    unit.sign_in("coordinator");
    assert_eq!(patient.task("The assessor has learned of a death")["own"], true);
    patient.form("discharge.hospital_discharge").enter("discharged_at=2014-11-03 10:00; disposition=home");
    assert_eq!(patient.task("Make the monthly call"), Value::Null);
    let end = patient.at_record(unit.ok("take_prompt", request));
    assert_eq!([end.text("status"), end.text("ended_on")], ["Died", "25 Nov 2014"]);
    end.enter("cause=complication");
    let event = patient.ok("take_prompt", json!({ "key": end.key(&Value::Null, "cause"), "check": "no_event" }));
    assert_eq!(patient.at_record(event).text("outcome"), "Fatal");
}

#[test]
fn nothing_that_the_assessor_is_told_depends_on_the_arm() {
    let replies = ["hbo_2_5_nbh", "control"].map(|arm| {
        let unit = Unit::new();
        let patient = unit.randomised("2014-11-01", arm);
        unit.at("2014-11-25 12:00");
        if arm != "control" {
            patient
                .add("day1.therapy")
                .enter("status=given; pressure=1.5; compression_start=now; complications=seizure");
            let grid = patient.form("day2.hourly");
            grid.enter_in(&grid.hour(1), "map=50");
            patient.add("day2.adverse_event").enter(EVENT);
            patient.ok("set_visit_missed", json!({ "visit": "day3", "missed": true, "reason": "In the chamber" }));
            patient.ok("add_visit", json!({ "visit": "unscheduled" }));
            patient.add("log.tracking_call").enter("called_at=now; reached=no");
            patient.discharge("2014-11-25 12:00", "nursing");
        }
        unit.sign_in("assessor");
        let mut replies: Vec<Value> =
            ["today", "timers", "worklist", "list_deviations", "list_subjects"].map(|it| unit.ok(it, json!({}))).into();
        replies.extend(
            ["", "therapy", "event", "day 2", "unscheduled", "gose"]
                .map(|query| unit.ok("find", json!({ "query": query }))),
        );
        replies.extend([patient.page(), patient.form("day30.gose").ok("open_form"), unit.ok("sync_status", json!({}))]);
        for (form, visit) in [("hourly", "day2"), ("endpoints", "log"), ("tracing", "log")] {
            let record = json!({ "form": form, "visit": visit });
            let requests = ["open_form", "take_over", "start_afresh"]
                .map(|it| unit.call(it, json!({ "subject": patient.number, "record": record })));
            replies.extend(requests);
        }
        replies.push(unit.call(
            "set_visit_missed",
            json!({ "subject": patient.number, "visit": "day3", "missed": false, "reason": "x" }),
        ));
        replies
    });
    assert_eq!(replies[0][0]["items"][0]["task"]["title"], "Day 30: Glasgow Outcome Scale – Extended");
    assert_eq!(replies[0], replies[1]);
}

#[test]
fn the_worklist_puts_the_window_that_closes_soonest_first_and_shows_a_new_number() {
    let unit = Unit::new();
    let [early, late, seen] = ["2014-11-05", "2014-11-10", "2014-11-01"].map(|day| unit.randomised(day, "control"));
    unit.screened("2014-11-12");
    interview(&seen, "day30", "2014-11-30", 4);
    unit.sign_in("assessor");
    early.form("baseline.enrolment").enter("phone=612-555-0142");
    early.form("log.contact_log").row("attempts", "at=now; who=subject; result=booked");
    let entries = unit.ok("worklist", json!({}))["entries"].take();
    assert_eq!(
        list(&entries).map(|it| text(&it["subject"])).collect::<Vec<_>>(),
        [early.number, late.number, seen.number]
    );
    let cells: Vec<_> = list(&entries[0]["line"]["cells"]).map(|it| text(&it["text"])).collect();
    assert_eq!(cells, ["612-555-0142", "", "30 Nov 2014 12:00", "Interview booked"]);
}

#[test]
fn a_certification_is_current_from_its_first_day_to_its_last_and_warns_30_days_before() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    let set = |from, until| {
        unit.call(
            "set_certification",
            json!({ "user": "assessor", "certification": "gose", "from": from, "until": until }),
        )
    };
    assert!(
        unit.ok("today", json!({}))["chores"]
            .to_string()
            .contains("Test assessor’s GOS-E certification is not on record")
    );
    assert_eq!(set("2 nov 2014", "1 nov 2014")["error"]["code"], "invalid");
    assert_eq!(set("2 nov", "1 mar 2015")["error"]["code"], "unreadable_value");
    set("2 nov 2014", "1 mar 2015");
    unit.sign_in("assessor");
    for (now, chores, notices) in [
        ("2014-11-01 23:59", 1, 1),
        ("2014-11-02 00:00", 0, 0),
        ("2015-01-29 23:59", 0, 0),
        ("2015-01-30 00:00", 1, 0),
        ("2015-03-01 23:59", 1, 0),
        ("2015-03-02 00:00", 1, 1),
    ] {
        let found = list(&unit.at(now).ok("today", json!({}))["chores"]).count();
        assert_eq!(
            (found, list(&patient.form("day30.gose").ok("open_form")["notices"]).count()),
            (chores, notices),
            "{now}"
        );
    }
}

#[test]
fn an_unblinded_interview_is_a_deviation_and_its_report_asks_for_another_assessor() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    unit.at("2014-11-30 12:00").sign_in("assessor");
    let form = patient.form("day30.gose");
    form.enter("interviewed_on=t; blinded=no");
    assert_eq!(patient.deviations(), ["unblinded §8.1"]);
    let report = patient.ok("take_prompt", json!({ "key": form.key(&Value::Null, "blinded"), "check": "report" }));
    patient.at_record(report).enter("learned_at=now; source=relative; sure=likely").ok("complete_form");
    assert_eq!(patient.task("Arrange another"), Value::Null);
    unit.at("2015-01-29 12:00");
    let next = patient.form("day90.gose");
    assert_eq!(next.enter("interviewed_on=t").enter(UPPER_SEVERE).findings("blinded"), ["soft reported"]);
    unit.sign_in("coordinator");
    assert_eq!(patient.task("Arrange another assessor")["own"], true);
    unit.sign_in("assessor");
    let key = next.key(&Value::Null, "blinded");
    patient.ok("confirm_finding", json!({ "key": key, "check": "reported", "comment": "It was a colleague" }));
    next.ok("complete_form");
    unit.sign_in("coordinator");
    assert_eq!(patient.task("Arrange another"), Value::Null);
}

#[test]
fn three_failed_attempts_begin_tracing_and_only_the_committee_can_declare_a_subject_lost() {
    let unit = Unit::new();
    unit.add("investigator");
    let patient = unit.randomised("2014-11-01", "control");
    patient.discharge("2014-11-15 12:00", "home");
    for day in ["2014-11-20", "2014-11-21", "2014-11-22"] {
        assert_eq!(patient.task("Trace"), Value::Null);
        unit.at(&format!("{day} 12:00"));
        patient.form("log.contact_log").row("attempts", "at=now; who=subject; result=no_answer");
    }
    assert_ne!(patient.task("Trace the subject"), Value::Null);
    let tracing = patient.form("log.tracing");
    tracing.enter("tried=contacts;letter;deaths; found=no");
    assert_eq!([patient.task("Trace"), patient.task("Present")], [Value::Null, Value::Null]);
    unit.sign_in("investigator");
    assert_eq!(patient.task("Present the case")["own"], true);
    patient.form("end_of_study.end_of_study").enter("status=lost");
    assert_eq!(patient.deviations(), ["not_approved §7.3"]);
    tracing.enter("presented_on=t; decision=approved");
    assert_eq!(patient.deviations(), [""; 0]);
}

#[test]
fn a_subject_who_regains_capacity_is_asked_and_a_refusal_leads_to_withdrawal() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    patient.discharge("2014-11-15 12:00", "home");
    patient.form("discharge.hospital_discharge").enter("capacity=no");
    assert_eq!(patient.task("Ask"), Value::Null);
    patient.add("log.tracking_call").enter("called_at=now; reached=yes; alive=yes; capacity=yes");
    assert_eq!(patient.task("Ask the subject")["target"]["record"]["form"], "reconsent");
    let consent = patient.add("log.reconsent");
    consent.enter("why=capacity; by=subject; decided_at=now; outcome=declined");
    assert_eq!(patient.task("Ask"), Value::Null);
    patient.ok("take_prompt", json!({ "key": consent.key(&Value::Null, "outcome"), "check": "declined" }));
    assert_eq!(patient.page()["subject"]["summary"]["stage"]["id"], "withdrawn");
    unit.at("2014-11-30 12:00").sign_in("assessor");
    assert_eq!(patient.task("Day 30"), Value::Null);
}

#[test]
fn an_amendment_that_raises_the_consent_version_asks_for_fresh_consent() {
    let raised = ("study.toml", "\"consent_version\"\nvalue = \"1\"", "\"consent_version\"\nvalue = \"2\"");
    let unit = Unit::of(amended(FOLDER, &[raised]).path().to_str().unwrap());
    let patient = unit.randomised("2014-11-01", "control");
    let consent = patient.add("log.reconsent");
    consent.enter("why=amendment; by=representative; outcome=given; form_version=1");
    assert_ne!(patient.task("Ask for consent on the amended form"), Value::Null);
    consent.enter("form_version=2");
    assert_eq!(patient.task("Ask"), Value::Null);
}

#[test]
fn each_sliding_dichotomy_turns_at_the_score_that_its_band_needs() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    let (screening, endpoints) = (patient.form("baseline.screening"), patient.form("log.endpoints"));
    let favourable = || ["favourable_by_gcs", "favourable_by_impact"].map(|field| endpoints.text(field));
    assert_eq!(favourable(), ["", ""]);
    // With motor 5 and two pupils, x = −2.644 + 0.038 × age, so 0.21 falls between 34 and 35, and 0.41 at 60.
    // With motor 3, 0.56 falls between 42 and 43.
    let patients = [(5, 34, 5, 7), (5, 35, 5, 6), (5, 59, 5, 6), (5, 61, 5, 5), (3, 42, 4, 5), (3, 43, 4, 4)];
    for rating in 3..=7 {
        interview(&patient, "day180", "2015-04-29", rating);
        for (motor, age, by_gcs, by_impact) in patients {
            screening.enter(&format!("right_pupil=reactive; motor={motor}; age={age}"));
            let expected = [by_gcs, by_impact].map(|needed| if rating >= needed { "Yes" } else { "No" });
            assert_eq!(favourable(), expected, "GOS-E {rating}, motor {motor}, age {age}");
        }
    }
    assert_eq!(
        endpoints.field("favourable_by_gcs")["working"],
        json!(["An index GCS of 3 to 5 needs a GOS-E of 4 or more", "The GOS-E is 7"])
    );
}

#[test]
fn mortality_is_known_only_as_far_as_the_subject_was_followed() {
    let unit = Unit::new();
    let outcome = |patient: &Patient| {
        ["dead_by_30", "dead_by_90", "dead_by_180", "gose_180", "favourable_by_gcs"]
            .map(|it| patient.form("log.endpoints").text(it))
            .join(",")
    };
    let patient = unit.randomised("2014-11-01", "control");
    assert_eq!(outcome(&patient), ",,,,");
    interview(&patient, "day30", "2014-11-25", 4);
    assert_eq!(outcome(&patient), "No,,,,");
    unit.at("2015-12-01 12:00");
    for (died, expected) in [
        ("2014-12-01", "Yes,Yes,Yes,1,No"),
        ("2014-12-02", "No,Yes,Yes,1,No"),
        ("2015-01-30", "No,Yes,Yes,1,No"),
        ("2015-01-31", "No,No,Yes,1,No"),
        ("2015-04-30", "No,No,Yes,1,No"),
        ("2015-05-01", "No,No,No,1,No"),
        ("2015-05-29", "No,No,No,1,No"),
        ("2015-05-30", "No,No,No,,"),
    ] {
        patient.form("end_of_study.end_of_study").enter(&format!("status=died; ended_on={died}"));
        assert_eq!(outcome(&patient), expected, "{died}");
    }
}

#[test]
fn a_death_on_an_unknown_day_counts_from_when_it_was_known() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    unit.at("2015-01-18 12:00");
    let end = patient.form("end_of_study.end_of_study");
    assert_eq!(end.enter("status=completed; ended_on=t").findings("ended_on"), ["soft too_early"]);
    end.enter("status=died; ended_on=dec 2014");
    let outcome =
        ["dead_by_30", "dead_by_90", "dead_by_180", "gose_180"].map(|it| patient.form("log.endpoints").text(it));
    assert_eq!(outcome, ["", "Yes", "Yes", "1"]);
}
