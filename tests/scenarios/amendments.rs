//! A new version of the study: published by the centre, activated by each site, with old records left whole.

use casebook_tests::*;
use serde_json::{Value, json};
use tempfile::TempDir;

const SECOND: (&str, &str, &str) = ("study.toml", "version = \"1\"", "version = \"2\"");

fn second_version() -> TempDir {
    amended(
        SMALL_STUDY,
        &[
            SECOND,
            (
                "entry.toml",
                r#"label = "Left" }"#,
                r#"label = "Left", retired = true }, { code = "both", label = "Both" }"#,
            ),
            (
                "entry.toml",
                "min = 20, max = 45 }, soft = { min = 33, max = 41",
                "min = 35, max = 45 }, soft = { min = 36, max = 38",
            ),
            (
                "entry.toml",
                r#"  { id = "age""#,
                "  { id = \"weight\", label = \"Weight\", type = \"number\" },\n  { id = \"age\"",
            ),
        ],
    )
}

fn completed(site: &Site) -> String {
    let subject = site.enrol("active");
    for (path, value) in [("entry.operated", "yes"), ("entry.side", "left"), ("entry.temperature", "34")] {
        site.set(&subject, path, value);
    }
    site.ok("complete_form", json!({ "subject": subject, "record": record("entry") }));
    subject
}

fn activate(site: &Site, folder: &TempDir) -> Value {
    let id = site.ok("review_version", json!({ "folder": folder.path() }))["id"].take();
    site.call("activate_version", json!({ "id": id, "folder": folder.path(), "approval": "By the ethics board" }))
}

fn version(site: &Site) -> Value {
    site.ok("status", json!({}))["session"]["study"]["version"].take()
}

#[test]
fn the_centre_publishes_what_changes_and_each_site_activates_it_when_it_has_approval() {
    let (centre, next) = (Centre::start(), second_version());
    let (office, site, waiting) =
        (centre.office(SMALL_STUDY), centre.site(), Site::set_up(Kit::today(), SMALL_STUDY, "102"));
    centre.admit(&waiting);
    let (subject, other, second) = (completed(&site), completed(&waiting), site.pair("Second", "coordinator"));
    Site::level(&[&waiting, &office]);
    let told = |review: Value| {
        let change =
            |it: &Value| format!("{}: {} {}", text(&it["place"]), text(&it["what"]), it["touches"]["subjects"]);
        list(&review["changes"]).map(change).collect::<Vec<_>>().join("\n")
    };
    let at_the_centre = told(office.ok("review_version", json!({ "folder": next.path() })));
    assert!(
        at_the_centre.contains(&format!("The choice “Left” is no longer offered {}", json!([subject, other]))),
        "{at_the_centre}"
    );
    office.ok("publish_version", json!({ "folder": next.path(), "note": "Adds weight" }));
    Site::level(&[&office, &site, &waiting]);
    assert!(site.chores().contains("published version 2") && version(&site) == "1");
    let id = site.ok("list_versions", json!({}))["offered"][0]["id"].take();
    let at_the_site = told(site.ok("review_version", json!({ "id": id })));
    for line in [
        "Entry › Weight: New",
        "Entry › Side: New choice “Both” []",
        "no longer offered [\"101-A-001\"]",
        "Entry › Temperature",
    ] {
        assert!(at_the_site.contains(line), "{line} is not in {at_the_site}");
    }
    site.refused("activate_version", json!({ "id": id, "approval": "" }), "invalid");
    site.ok("activate_version", json!({ "id": id, "approval": "By the ethics board" }));
    second.set(&second.enrol("control"), "entry.age", "41");
    site.set(&site.enrol("control"), "entry.weight", "70");
    waiting.set(&waiting.enrol("control"), "entry.age", "42");
    Site::level(&[&site, &second, &waiting, &office]);
    assert_eq!([&site, &second, &waiting].map(version), ["2", "2", "1"]);
    assert_eq!(each(&office.ok("list_sites", json!({}))["sites"], "version"), ["2", "1"]);
    let held = [
        ("101-A-002", "entry.weight"),
        ("101-B-001", "entry.age"),
        ("102-A-002", "entry.age"),
        ("102-A-002", "entry.weight"),
    ];
    assert_eq!(json!(held.map(|(subject, path)| office.text(subject, path))), json!(["70", "41", "42", null]));
    assert_eq!([office.faults(), second.faults()].concat(), [""; 0]);
}

#[test]
fn when_a_choice_is_retired_old_answers_keep_their_label_and_the_export_does_not_shift() {
    let centre = Centre::start();
    let site = centre.site();
    let subject = completed(&site);
    let export = || {
        site.sync();
        let mut table = Vec::new();
        centre.server().export_csv(&centre.server().sites().unwrap(), &mut table).unwrap();
        String::from_utf8(table).unwrap()
    };
    let before = export();
    activate(&site, &second_version());
    assert_eq!((version(&site), site.text(&subject, "entry.side"), export()), (json!("2"), json!("Left"), before));
    let new = site.enrol("active");
    site.set(&new, "entry.operated", "yes");
    site.refused("set_value", json!({ "subject": new, "key": key("entry.side"), "value": "left" }), "unreadable_value");
    site.set(&new, "entry.side", "both");
}

#[test]
fn the_new_versions_checks_find_nothing_in_the_old_versions_forms_and_apply_to_what_is_typed_now() {
    let site = Site::new();
    let (done, begun) = (completed(&site), site.enrol("active"));
    site.set(&begun, "entry.temperature", "34");
    activate(&site, &second_version());
    let state =
        |subject: &str| site.ok("form_state", json!({ "subject": subject, "record": record("entry") }))["state"].take();
    let (old, open) = (state(&done), state(&begun));
    assert_eq!(json!([old["status"], old["blockers"], old["earlier_version"]]), json!(["complete", [], "1"]));
    assert_eq!([&old, &open].map(|it| &it["fields"]["temperature"]["findings"]), [&Value::Null; 2]);
    assert!(open["blockers"].to_string().contains("Weight"));
    let typed = site.set(&begun, "entry.temperature", "34.5");
    assert_eq!(typed["state"]["fields"]["temperature"]["findings"][0]["level"], "hard");
}

#[test]
fn a_version_that_would_drop_an_answer_or_protect_one_less_cannot_be_used() {
    let site = Site::new();
    for (edit, said) in [
        (("entry.toml", r#"{ code = "left", label = "Left" }, "#, ""), "the choice “Left” is gone"),
        (("entry.toml", r#"id = "scanned""#, r#"id = "scan""#), "Scanned: it is gone"),
        (("entry.toml", "°C", "°F"), "its unit cannot change"),
        (("entry.toml", "historical = true, ", ""), "its privacy cannot change"),
        (("study.toml", ", unblinding = true", ""), "must stay `unblinding`"),
        (("study.toml", "version = \"2\"", "version = \"1\" "), "still called version 1"),
    ] {
        let reply = activate(&site, &amended(SMALL_STUDY, &[SECOND, edit]));
        assert!(
            reply["error"]["code"] == "amendment_unfit" && text(&reply["error"]["message"]).contains(said),
            "{reply}"
        );
    }
    assert_eq!(version(&site), "1");
}

#[test]
fn an_approval_that_names_a_patient_stays_at_the_site_and_any_other_keeps_its_date() {
    for (approval, leaves) in [("Approved 3 March 2026", true), ("Approved after Quillfeather's event", false)] {
        let (centre, next) = (Centre::start(), second_version());
        let site = centre.site();
        site.set(&site.enrol("active"), "contact.name", "Alder Quillfeather");
        let id = site.ok("review_version", json!({ "folder": next.path() }))["id"].take();
        site.ok("activate_version", json!({ "id": id, "folder": next.path(), "approval": approval }));
        site.sync();
        assert_eq!((site.waiting(), format!("{:?}", centre.database.sent_entries()).contains(approval)), (0, leaves));
        assert!(site.ok("list_versions", json!({})).to_string().contains(approval));
    }
}
