//! Two laptops that were apart: fields in conflict, rows from both, and one patient enrolled twice.

use casebook_tests::*;
use chrono::TimeDelta;
use serde_json::{Value, json};

struct Apart {
    first: Site,
    second: Site,
    subject: String,
    centre: Centre,
}

impl Apart {
    fn new() -> Self {
        let centre = Centre::start();
        let first = centre.site();
        let (subject, second) = (first.enrol("active"), first.pair("Second", "coordinator"));
        Apart { first, second, subject, centre }
    }

    fn meet(&self) {
        Site::level(&[&self.first, &self.second]);
    }
}

fn conflicts(site: &Site) -> Value {
    site.ok("today", json!({}))["conflicts"].take()
}

fn choosing(conflict: &Value, value: &str) -> Value {
    let keep = &list(&conflict["sides"]).find(|side| side["text"] == value).unwrap()["id"];
    json!({ "subject": conflict["subject"], "key": conflict["key"], "keep": keep, "seen": each(&conflict["sides"], "id") })
}

#[test]
fn concurrent_edits_are_on_today_with_who_and_when_and_feed_no_result_until_a_person_decides() {
    let apart @ Apart { first, second, subject, centre } = &Apart::new();
    let (record, _) = first.treat(subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"]);
    apart.meet();
    let of_record = json!({ "subject": subject, "record": record });
    for (site, ended) in [(first, "2014-11-01 16:10"), (second, "2014-11-01 16:20")] {
        site.kit.clock.advance(TimeDelta::minutes(1));
        site.ok(
            "set_value",
            json!({ "subject": subject, "key": { "record": record, "field": "ended" }, "value": ended }),
        );
    }
    apart.meet();
    let length = |site: &Site| site.ok("form_state", of_record.clone())["state"]["fields"]["length"]["text"].take();
    let conflict = conflicts(first)[0].take();
    assert_eq!((&conflicts(second), &conflict["label"]), (&json!([conflict]), &json!("Ended")));
    let sides = ["text", "device", "who"].map(|member| each(&conflict["sides"], member));
    assert_eq!(sides, [["01 Nov 2014 16:10", "01 Nov 2014 16:20"], ["Test laptop", "Second"], ["Test coordinator"; 2]]);
    assert_ne!(conflict["sides"][0]["when"], conflict["sides"][1]["when"]);
    assert_eq!((length(first), length(second), centre.value("session.length")), (json!(""), json!(""), None));
    first.refused("complete_form", of_record.clone(), "form_blocked");
    first.ok("resolve_conflict", choosing(&conflict, "01 Nov 2014 16:20"));
    apart.meet();
    assert_eq!(
        (conflicts(second), length(second), centre.value("session.length").unwrap()),
        (json!([]), json!("80"), "80".to_owned())
    );
    let history = second.ok("field_history", json!({ "subject": subject, "key": conflict["key"] }));
    assert_eq!(each(&history["changes"], "what"), ["Chosen", "Changed", "Changed", "Entered"]);
}

#[test]
fn equal_values_need_no_decision_and_rows_from_both_laptops_survive() {
    let apart @ Apart { first, second, subject, .. } = &Apart::new();
    let (record, _) = first.treat(subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"]);
    apart.meet();
    for (site, icp) in [(first, "31"), (second, "18")] {
        site.set(subject, "entry.age", "41");
        let row =
            site.ok("add_row", json!({ "subject": subject, "record": record, "group": "readings" }))["row"].take();
        site.ok(
            "set_value",
            json!({ "subject": subject, "key": { "record": record, "row": row, "field": "icp" }, "value": icp }),
        );
    }
    apart.meet();
    let rows = [first, second].map(|site| {
        assert_eq!((conflicts(site), site.text(subject, "entry.age")), (json!([]), json!("41")));
        let state = site.ok("form_state", json!({ "subject": subject, "record": record }))["state"].take();
        assert_eq!(state["fields"]["peak"]["text"], "31");
        list(&state["rows"]["readings"]).map(|row| row["fields"]["icp"]["text"].clone()).collect::<Vec<_>>()
    });
    assert!(rows[0].len() == 3 && rows[0] == rows[1], "{rows:?}");
}

#[test]
fn a_value_that_arrives_while_another_is_being_typed_or_chosen_is_not_overwritten_unseen() {
    let apart @ Apart { first, second, subject, .. } = &Apart::new();
    let shown = first.field(subject, "entry.age")["value"].take();
    second.set(subject, "entry.age", "41");
    apart.meet();
    first.ok("set_value", json!({ "subject": subject, "key": key("entry.age"), "value": "42", "over": shown }));
    let conflict = conflicts(first)[0].take();
    second.set(subject, "entry.age", "43");
    apart.meet();
    first.ok("resolve_conflict", choosing(&conflict, "42"));
    let left = conflicts(first)[0]["sides"].take();
    assert!(matches!(each(&left, "text")[..], ["42", "43"] | ["43", "42"]), "{left}");
}

#[test]
fn one_patient_enrolled_on_two_laptops_is_merged_with_a_reason_and_can_be_parted_again() {
    let apart @ Apart { first, second, subject, centre } = &Apart::new();
    let twin = second.subject();
    for (path, value) in [
        ("entry.enrolled", "2014-11-01 14:45"),
        ("entry.arm", "control"),
        ("contact.name", "Alder Synthetic"),
        ("contact.remark", "Evenings"),
    ] {
        second.set(&twin, path, value);
    }
    first.set(subject, "contact.remark", "Mornings");
    apart.meet();
    let merging =
        |subject: &str, into: &str, reason: &str| json!({ "subject": subject, "into": into, "reason": reason });
    first.refused("merge_subjects", merging(&twin, subject, " "), "invalid");
    assert!(
        first
            .refused("merge_subjects", merging(subject, &twin, "Twice"), "invalid")
            .contains("first allocation governs")
    );
    let mut request = merging(&twin, subject, "Enrolled twice");
    let warning = first.refused("merge_subjects", request.clone(), "unconfirmed");
    assert!(warning.contains("Arm: Control, where 101-A-001 has Active."), "{warning}");
    request["confirmed"] = json!(true);
    first.ok("merge_subjects", request);
    apart.meet();
    let numbers = |site: &Site| each(&site.ok("list_subjects", json!({}))["subjects"], "number").join(" ");
    for site in [first, second] {
        assert_eq!(numbers(site), *subject);
        assert_eq!(site.ok("open_subject", json!({ "subject": twin }))["subject"]["aliases"], json!([twin]));
        assert_eq!(["entry.arm", "contact.name"].map(|it| site.text(subject, it)), ["Active", "Alder Synthetic"]);
        assert_eq!(each(&conflicts(site), "label"), ["Remark"]);
    }
    assert_eq!(centre.values().iter().filter(|(path, _)| path == "entry.arm").count(), 1);
    second.ok("undo_merge", json!({ "subject": twin, "reason": "They are twins" }));
    apart.meet();
    assert_eq!((numbers(first), first.text(&twin, "entry.arm")), (format!("{subject} {twin}"), json!("Control")));
    assert_eq!((conflicts(first), first.faults()), (json!([]), vec![]));
}

#[test]
fn the_centre_puts_a_merged_subjects_times_on_one_calendar() {
    let apart @ Apart { first, second, subject, centre } = &Apart::new();
    let twin = second.subject();
    let (record, _) = second.treat(&twin, "2014-11-03 15:00", "2014-11-03 16:00", &[]);
    apart.meet();
    first.ok("merge_subjects", json!({ "subject": twin, "into": subject, "reason": "Enrolled twice" }));
    first.ok(
        "set_value",
        json!({ "subject": subject, "key": { "record": record, "field": "ended" }, "value": "2014-11-03 16:30" }),
    );
    let office = centre.office(SMALL_STUDY);
    Site::level(&[first, &office]);
    let fields = office.ok("form_state", json!({ "subject": subject, "record": record }))["state"]["fields"].take();
    assert_eq!(
        ["began", "ended", "length"].map(|it| text(&fields[it]["text"])),
        ["Day 3, 15:00", "Day 3, 16:30", "90"]
    );
}
