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
    assert_eq!(each(&office.ok("list_late_edits", json!({})), "subject")[0], unknown);
    lock(office, json!({}), Value::Null, "Not the end");
    Site::level(&[office, site]);
    assert_eq!(site.text(&unknown, "entry.arm"), "");
    decide_all(office, true, "Enrolled in good faith");
    Site::level(&[office, site]);
    assert_eq!(
        (code(trial.change(site, "entry.age", "14")), site.text(&unknown, "entry.arm")),
        ("ok".to_owned(), json!("Control"))
    );
}

#[test]
fn the_assessor_reads_no_reason_for_a_lock_its_lifting_or_a_late_edits_fate() {
    let trial @ Trial { site, office, .. } = &Trial::new();
    trial.meet();
    trial.change(trial.by("coordinator"), "entry.age", "14");
    lock(office, trial.about(json!({})), json!("locked"), "Secret one");
    trial.meet();
    decide_all(office, false, "Secret two");
    lock(office, trial.about(json!({})), Value::Null, "Secret three");
    lock(office, trial.about(json!({ "record": record("contact") })), json!("frozen"), "Secret four");
    trial.meet();
    let secrets = |user| trail(trial.by(user), json!({})).to_string().matches("Secret").count();
    assert_eq!((secrets("monitor"), secrets("assessor")), (4, 0));
    site.print(trial.about(json!({ "what": "casebook" }))).says(&["Unlocked"]).lacks(&["Secret"]);
}

fn decide_all(office: &Site, apply: bool, reason: &str) {
    for edits in list(&office.ok("list_late_edits", json!({}))) {
        let entries: Vec<_> = list(&edits["entries"]).map(|it| &it["row"]["id"]).collect();
        office.ok(
            "decide_late_edits",
            json!({ "subject": edits["subject"], "entries": entries, "apply": apply, "reason": reason }),
        );
    }
}

#[test]
fn a_rejected_edit_stays_aside_when_the_lock_is_lifted_by_someone_who_never_had_it() {
    let trial @ Trial { site, office, subject, .. } = &Trial::new();
    let own = site.pair("Second", "monitor");
    lock(&own, trial.about(json!({})), json!("frozen"), "");
    own.sync();
    trial.change(trial.by("coordinator"), "entry.age", "14");
    trial.meet();
    assert!(site.chores().contains("1 edit came after a lock, and is kept aside for the data manager"));
    decide_all(office, false, "Not in the chart");
    lock(&own, trial.about(json!({})), Value::Null, "Done");
    Site::level(&[&own, office, site]);
    assert_eq!([&own, office, site].map(|it| it.text(subject, "entry.age")), ["41"; 3]);
}

#[test]
fn a_merge_or_its_undoing_that_had_not_heard_of_the_lock_is_reported() {
    for undoes in [false, true] {
        let trial @ Trial { site, office, subject, .. } = &Trial::new();
        let second = trial.by("coordinator").subject();
        let merge = || site.ok("merge_subjects", json!({ "subject": second, "into": subject, "reason": "Twice" }));
        undoes.then(merge);
        trial.meet();
        lock(office, json!({ "subject": second }), json!("frozen"), "");
        assert!(!office.chores().contains("merged or parted"));
        if undoes {
            site.ok("undo_merge", json!({ "subject": second, "reason": "Two people" }))
        } else {
            merge()
        };
        trial.meet();
        assert!(office.chores().contains("101-A-001 was merged or parted"));
    }
}

#[test]
fn a_redaction_takes_a_name_out_of_locked_text_and_leaves_a_locked_number() {
    let trial @ Trial { site, subject, .. } = &Trial::new();
    trial.correct("entry.note", "Seen with Birch");
    lock(trial.by("monitor"), trial.about(json!({})), json!("locked"), "Final");
    let redact =
        |text: &str| {
            let found = trial.by("coordinator").ok("find_text", trial.about(json!({ "text": text })));
            code(site.call(
                "redact",
                trial.about(json!({ "text": text, "entries": each(&found, "id"), "reason": "A slip" })),
            ))
        };
    assert_eq!(["41", "Birch"].map(redact), ["data_locked", "ok"]);
    assert_eq!(["entry.age", "entry.note"].map(|path| site.text(subject, path)), ["41", "Seen with ███"]);
}
