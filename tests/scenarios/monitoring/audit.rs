//! The audit viewer, and the trail's export.

use chrono::TimeDelta;

use super::*;

/// The age is 41 on 20 November 2014, 14 a day later, and 15 the day after, on another laptop and by another person.
fn history() -> (Site, String) {
    let (centre, site) =
        (Centre::start(), Site::set_up(Kit { locks_when_idle: false, ..Kit::default() }, SMALL_STUDY, "101"));
    centre.admit(&site);
    site.ok("set_sharing", json!({ "through_server": true }));
    site.add("investigator");
    let (subject, second) = (site.enrol("active"), site.pair("Second", "investigator"));
    site.set(&site.enrol("control"), "entry.age", "70");
    for (on, age) in [(&site, "41"), (&site, "14"), (&second, "15")] {
        on.set(&subject, "entry.age", age);
        Site::level(&[&site, &second]);
        site.kit.clock.advance(TimeDelta::days(1));
    }
    (site, subject)
}

#[test]
fn the_trail_is_filtered_by_subject_field_person_device_and_time() {
    let (site, subject) = history();
    for (mut filter, expected) in [
        (json!({ "subject": subject }), &["15", "14", "41"][..]),
        (json!({ "subject": "101-A-002" }), &["70"]),
        (json!({ "person": "INVESTIGATOR" }), &["15"]),
        (json!({ "device": "second" }), &["15"]),
        (json!({ "from": "21 nov 2014" }), &["15", "14"]),
        (json!({ "from": "2014-11-21 11:59", "until": "2014-11-21" }), &["14"]),
    ] {
        filter["place"] = json!("› age");
        assert_eq!(each(&trail(&site, filter.clone()), "text"), expected, "{filter}");
    }
    let newest = site.ok("audit_trail", json!({ "filter": { "kind": "data" }, "limit": 1 }));
    assert_eq!(
        [&newest["rows"][0]["before"], &newest["rows"][0]["stamp"]["when"], &newest["more"]],
        [&json!("14"), &json!("22 Nov 2014 12:00:00 (UTC-06:00)"), &json!(true)]
    );
    site.refused("audit_trail", json!({ "filter": { "from": "whenever" } }), "unreadable_value");
}

#[test]
fn a_form_is_shown_as_it_stood_at_any_moment_or_after_any_entry() {
    let (site, subject) = history();
    let age = |mut when: Value| {
        (when["subject"], when["record"]) = (json!(subject), record("entry"));
        let form = site.ok("form_as_of", when);
        list(&form["sections"][0]["rows"][0]["lines"]).find(|line| line["label"] == "Age").unwrap()["text"].clone()
    };
    let times = ["2014-11-20 11:59", "2014-11-21 11:59", "2014-11-21 12:00", "22 nov 2014"];
    assert_eq!(times.map(|time| age(json!({ "time": time }))), ["", "41", "14", "15"]);
    assert_eq!(age(json!({ "entry": site.history(&subject, "entry.age")[1]["id"] })), "14");
}

#[test]
fn the_exported_trail_keeps_text_as_text_holds_names_only_when_asked_and_is_logged() {
    let trial @ Trial { site, .. } = &Trial::new();
    let comment = "One\n\"two\"; <5 & µg";
    trial.correct("entry.note", comment);
    trial.correct("contact.remark", "=1+1");
    let export = |identifiers: bool| {
        let path = site.file("export_trail", json!({ "filter": {}, "identifiers": identifiers }))["path"].take();
        let rows = csv::Reader::from_path(text(&path)).unwrap().into_records();
        rows.flat_map(|row| row.unwrap().iter().map(str::to_owned).collect::<Vec<_>>()).collect::<Vec<_>>()
    };
    let (coded, named) = (export(false), export(true));
    assert!([comment, "'=1+1", "Day 1, 14:30", "Signed in"].iter().all(|cell| coded.iter().any(|it| it == cell)));
    assert!(!coded.concat().contains("Alder") && !coded.concat().contains("Nov 2014"));
    assert!(named.contains(&"Alder Synthetic".to_owned()));
    trial.by("monitor").refused(
        "export_trail",
        json!({ "filter": {}, "identifiers": true, "folder": site.folder.path() }),
        "forbidden",
    );
    assert_eq!(each(&trail(site, json!({ "kind": "exports" })), "text"), ["With names and dates", ""]);
}
