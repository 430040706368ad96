//! Freezing, locking, and edits that come too late.

use super::*;

fn lock(site: &Site, what: Value, level: Value, reason: &str) -> Value {
    site.call("set_lock", json!({ "what": what, "level": level, "reason": reason }))
}

fn code(reply: Value) -> String {
    reply["error"]["code"].as_str().unwrap_or("ok").to_owned()
}

#[test]
fn a_frozen_form_takes_no_edit_and_a_locked_subject_nothing_at_all_until_it_is_unlocked_with_a_reason() {
    let trial @ Trial { site, office, .. } = &Trial::new();
    let (form, subject) = (trial.about(json!({ "record": record("entry") })), trial.about(json!({})));
    let edit = |path| code(trial.change(trial.by("coordinator"), path, "15"));
    lock(trial.by("monitor"), form.clone(), json!("frozen"), "");
    assert_eq!(code(trial.verify(site, "entry.age")), "ok");
    assert_eq!(["entry.age", "contact.remark"].map(edit), ["data_locked", "ok"]);
    site.refused("set_subject_struck", trial.about(json!({ "struck": true, "reason": "Twice" })), "data_locked");
    assert_eq!(code(lock(trial.by("monitor"), subject.clone(), json!("locked"), "")), "reason_required");
    lock(site, subject.clone(), json!("locked"), "Interim analysis");
    assert_eq!(code(trial.verify(site, "entry.arm")), "data_locked");
    site.refused("raise_query", trial.about(json!({ "place": key("entry.age"), "text": "Why?" })), "data_locked");
    trial.by("investigator").refused("prepare_signature", subject.clone(), "data_locked");
    assert_eq!(code(trial.change(trial.by("assessor"), "interview.well", "yes")), "data_locked");
    assert_eq!(edit("entry.note"), "data_locked");
    trial.meet();
    assert_eq!(office.ok("lock_status", subject.clone())["level"], "locked");
    assert_eq!(code(lock(office, subject.clone(), Value::Null, " ")), "reason_required");
    lock(office, subject, Value::Null, "A death was reported");
    trial.meet();
    assert_eq!(["entry.age", "contact.record_number"].map(edit), ["data_locked", "ok"]);
    lock(trial.by("monitor"), form, Value::Null, "To correct it");
    assert_eq!((edit("entry.age"), site.ok("list_late_edits", json!({}))), ("ok".to_owned(), json!([])));
}

#[test]
fn what_stands_in_the_way_is_listed_until_it_is_dealt_with() {
    let trial @ Trial { site, .. } = &Trial::new();
    let query =
        trial.by("monitor").ok("raise_query", trial.about(json!({ "place": key("entry.age"), "text": "Why?" })));
    let obstacles = |what: Value| each(&site.ok("lock_status", trial.about(what))["obstacles"], "text").join("; ");
    assert_eq!(
        obstacles(json!({})),
        "3 forms are not complete; 1 query is not closed; 4 values are not verified; The investigator has not signed the casebook as it stands"
    );
    ["entry.enrolled", "entry.arm", "entry.age"].into_iter().for_each(|path| drop(trial.verify(site, path)));
    site.ok("move_query", trial.about(json!({ "query": query["id"], "turn": 1, "step": "closed" })));
    assert_eq!(obstacles(json!({ "record": record("entry") })), "");
    assert_eq!(code(lock(site, trial.about(json!({ "record": record("entry") })), json!("locked"), "")), "ok");
}

#[test]
fn an_offline_edit_that_arrives_after_the_lock_is_kept_not_applied_and_shown_to_the_data_manager() {
    for apply in [true, false] {
        let trial @ Trial { site, office, subject, centre } = &Trial::new();
        trial.sign("investigator", record("entry"));
        trial.meet();
        trial.change(trial.by("coordinator"), "entry.age", "14");
        lock(office, trial.about(json!({})), json!("locked"), "Final");
        trial.meet();
        let ages =
            || [site.text(subject, "entry.age"), office.text(subject, "entry.age"), json!(centre.value("entry.age"))];
        let is_void = || trial.review(site, "entry")["signatures"][0]["void"] == true;
        assert!(ages() == ["41"; 3] && !is_void() && office.chores().contains("1 edit came after a lock"));
        assert_eq!(site.history(subject, "entry.age")[0]["what"], "Changed, after a lock: kept aside");
        assert_eq!(code(lock(trial.by("monitor"), trial.about(json!({})), Value::Null, "Mine")), "forbidden");
        let late = office.ok("list_late_edits", json!({}))[0]["entries"][0].take();
        assert_eq!([&late["now"], &late["row"]["text"]], ["41", "14"]);
        office.ok(
            "decide_late_edits",
            trial.about(json!({ "entries": [late["row"]["id"]], "apply": apply, "reason": "Asked the site" })),
        );
        lock(office, trial.about(json!({})), Value::Null, "Reopened");
        trial.meet();
        assert!(
            ages() == [if apply { "14" } else { "41" }; 3]
                && is_void() == apply
                && !office.chores().contains("after a lock")
        );
        trial.correct("entry.age", "42");
        trial.meet();
        assert!(ages() == ["42"; 3] && site.faults().is_empty());
    }
}

#[test]
fn the_lock_of_a_site_or_the_study_holds_for_subjects_that_the_centre_did_not_know() {
    let trial @ Trial { site, office, centre, .. } = &Trial::new();
    let other = Site::set_up(Kit::today(), SMALL_STUDY, "102");
    centre.admit(&other);
    Site::level(&[site, &other, office]);
    let unknown = site.enrol("control");
    assert_eq!(code(lock(trial.by("monitor"), json!({ "site": "101" }), json!("frozen"), "")), "forbidden");
    lock(office, json!({ "site": "101" }), json!("frozen"), "");
    Site::level(&[site, &other, office]);
    trial.by("coordinator").refused("create_subject", json!({}), "data_locked");
    assert_eq!(code(trial.change(site, "entry.age", "14")), "data_locked");
    assert_eq!(each(&office.ok("list_late_edits", json!({})), "subject"), [&unknown]);
    other.subject();
    lock(office, json!({}), json!("locked"), "The end");
    Site::level(&[office, &other]);
    other.refused("create_subject", json!({}), "data_locked");
    lock(office, json!({}), Value::Null, "Not the end");
    Site::level(&[office, site]);
    assert_eq!(
        (code(trial.change(site, "entry.age", "14")), site.text(&unknown, "entry.arm")),
        ("ok".to_owned(), json!("Control"))
    );
}
