//! Acts other than edits that were done on two laptops at once, and laptops that lack each other's names and dates.

use casebook_tests::*;
use chrono::TimeDelta;
use serde_json::{Value, json};

/// Two laptops and a subject. Unless they `share`, names and dates go only by file.
fn two(centre: &Centre, share: bool) -> (Site, Site, String) {
    let first = Site::today();
    centre.admit(&first);
    first.ok("set_sharing", json!({ "through_server": share }));
    let (subject, second) = (first.enrol("active"), first.pair("Second", "coordinator"));
    (first, second, subject)
}

fn version(number: u32, fields: &[&str]) -> tempfile::TempDir {
    let added = fields.iter().map(|id| format!("{{ id = \"{id}\", label = \"More\", type = \"number\" }},\n"));
    let (name, note) = (format!("version = \"{number}\""), added.collect::<String>() + "{ id = \"note\"");
    amended(SMALL_STUDY, &[("study.toml", "version = \"1\"", &name), ("entry.toml", "{ id = \"note\"", &note)])
}

fn activate(site: &Site, mut which: Value) {
    (which["id"], which["approval"]) = (site.ok("review_version", which.clone())["id"].take(), json!("By the board"));
    site.ok("activate_version", which);
}

fn redact(site: &Site, subject: &str, text: &str) -> Value {
    let found = site.ok("find_text", json!({ "subject": subject, "text": text }));
    site.call("redact", json!({ "subject": subject, "text": text, "entries": each(&found, "id"), "reason": "A name" }))
}

fn merge(site: &Site, subject: &str, into: &str) {
    site.ok("merge_subjects", json!({ "subject": subject, "into": into, "reason": "Twice" }));
}

/// The order of their hashes differs from one field's name to another, and must not matter.
#[test]
fn of_two_versions_that_are_activated_at_once_the_later_stays_in_force_or_can_be_put_back() {
    for (field, is_published) in ["a", "b", "c", "d"].into_iter().flat_map(|field| [(field, true), (field, false)]) {
        let centre = Centre::start();
        let ((first, second, subject), office) = (two(&centre, true), centre.office(SMALL_STUDY));
        let folders = [version(2, &[]), version(3, &[field])];
        for (site, folder) in [&second, &first].into_iter().zip(&folders) {
            if is_published {
                office.ok("publish_version", json!({ "folder": folder.path(), "note": "Next" }));
                office.sync();
                site.ok("take_file", Site::answered(&site.file("make_sync_file", json!({})), centre.server()));
            }
            activate(site, if is_published { json!({}) } else { json!({ "folder": folder.path() }) });
        }
        first.set(&subject, &format!("entry.{field}"), "33");
        Site::level(&[&first, &second]);
        if !is_published && second.chores().contains("If 3 is the later") {
            activate(&second, json!({ "folder": folders[1].path() }));
        }
        assert_eq!(
            (second.text(&subject, &format!("entry.{field}")), second.chores().contains("at once")),
            (json!("33"), false)
        );
    }
}

#[test]
fn the_recovery_key_gives_a_site_an_administrator_when_two_have_shut_each_other_out() {
    let centre = Centre::start();
    let first = centre.site();
    first.add("administrator");
    first.add("monitor");
    let second = first.pair("Second", "administrator");
    first.ok("set_account_active", json!({ "user": "administrator", "active": false }));
    second.ok("set_account_active", json!({ "user": "coordinator", "active": false }));
    second.sync();
    first.call("sync", json!({}));
    assert!(first.sign_in("monitor").is_object() && first.chores().contains("No account administers"));
    let recover = |user: &str| {
        first.call(
            "recover",
            json!({ "recovery_key": first.recovery_key, "user": user, "new_password": password(user) }),
        )
    };
    assert!(recover("coordinator")["ok"]["session"]["commands"].to_string().contains("create_account"));
    assert_eq!((first.faults(), recover("administrator")["error"]["code"].take()), (vec![], json!("account_inactive")));
}

#[test]
fn a_strike_that_did_not_see_an_answer_is_on_today_until_it_is_lifted_or_made_again() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, true);
    let (record, rows) = first.treat(subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"]);
    let strikes = [
        ("set_struck", json!({ "record": record, "row": rows[0] })),
        ("set_struck", json!({ "record": record })),
        ("set_subject_struck", json!({})),
    ];
    for (index, (command, what)) in strikes.into_iter().enumerate() {
        let strike = |struck: bool| {
            let mut what = what.clone();
            (what["subject"], what["struck"], what["reason"]) = (json!(subject), json!(struck), json!("Wrong"));
            first.ok(command, what);
        };
        let is_told = || [first, second].map(|site| site.chores().contains("struck out on one computer"));
        Site::level(&[first, second]);
        strike(true);
        assert_eq!(is_told(), [false; 2]);
        let key = json!({ "record": record, "row": rows[0], "field": "icp" });
        second.ok("set_value", json!({ "subject": subject, "key": key, "value": format!("4{index}") }));
        Site::level(&[first, second]);
        assert_eq!(is_told(), [true; 2], "{command}");
        [false, true].into_iter().for_each(strike);
        Site::level(&[first, second]);
        assert_eq!(is_told(), [false; 2]);
        strike(false);
    }
}

#[test]
fn a_patient_who_is_merged_into_a_subject_that_is_being_struck_out_is_on_today() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, true);
    let twin = second.subject();
    Site::level(&[first, second]);
    merge(first, subject, &twin);
    second.ok("set_subject_struck", json!({ "subject": twin, "struck": true, "reason": "Twice" }));
    Site::level(&[first, second]);
    assert!(second.chores().contains("101-B-001 was struck out on one computer"));
}

#[test]
fn opposite_merges_are_on_today_and_can_be_made_again() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, true);
    let twin = second.subject();
    Site::level(&[first, second]);
    merge(first, subject, &twin);
    merge(second, &twin, subject);
    Site::level(&[first, second]);
    assert!(first.chores().contains("merged 101-A-001, 101-B-001 in different ways"));
    merge(first, &twin, subject);
    assert_eq!((first.subjects(), first.chores().contains("merged")), (vec![subject.clone()], false));
}

#[test]
fn what_a_redaction_leaves_stays_with_its_own_patient_when_a_merge_is_undone() {
    let site = Site::new();
    let (subject, other) = (site.enrol("active"), site.subject());
    site.set(&other, "entry.note", "Allergic, says Quillfeather");
    merge(&site, &other, &subject);
    redact(&site, &subject, "Quillfeather");
    site.ok("undo_merge", json!({ "subject": other, "reason": "Two patients" }));
    assert_eq!([&subject, &other].map(|it| site.text(it, "entry.note")), ["", "Allergic, says ███"]);
}

#[test]
fn a_conflict_says_so_when_one_side_has_had_an_identifier_removed() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, true);
    first.set(subject, "entry.note", "Seen by Marlowe and Pemberton");
    Site::level(&[first, second]);
    redact(first, subject, "Marlowe");
    redact(second, subject, "Pemberton");
    Site::level(&[first, second]);
    assert_eq!(first.ok("today", json!({}))["conflicts"][0]["redacted"], true);
    ["Marlowe", "Pemberton"].into_iter().for_each(|name| assert_eq!(redact(first, subject, name)["ok"], json!([])));
    first.sync();
    assert!(!centre.database.sent_entries().iter().any(|it| json!(it.central).to_string().contains("Marlowe")));
}

#[test]
fn a_laptop_that_lacks_a_name_keeps_it_from_the_server_and_will_not_redact_what_it_holds_only_masked() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, false);
    second.ok("take_file", first.file("make_hand_over", json!({ "device": "B" })));
    first.set(subject, "contact.name", "Zebulon Quarrington");
    first.set(subject, "entry.note", "Ring 617-555-0142, ask Quillfeather");
    Site::level(&[first, second]);
    let warnings =
        second.set(&second.subject(), "contact.remark", "Next bed to Zebulon Quarrington")["warnings"].take();
    second.sync();
    assert!(warnings.to_string().contains("names that this computer lacks"));
    assert_eq!(centre.value("contact.remark").unwrap(), "Next bed to ███");
    assert!(text(&redact(second, subject, "Quillfeather")["error"]["message"]).contains("“Test laptop”"));
}

#[test]
fn one_date_from_the_chart_gives_back_the_calendar_of_a_subject_whose_laptop_is_lost() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, false);
    let scan = json!({ "subject": subject, "key": key("entry.scanned"), "value": "2014-11-03" });
    let age = json!({ "subject": subject, "key": key("entry.age"), "value": "41" });
    assert!(second.refused("set_value", age, "forbidden").contains("Give the calendar back"));
    let give = |site: &Site, day: &str| {
        site.call("give_calendar", json!({ "subject": subject, "day_one": day, "reason": "Laptop lost" }))
    };
    assert!(text(&give(second, "today")["error"]["message"]).contains("in the future"));
    assert!(text(&give(first, "2014-11-01")["error"]["message"]).contains("already"));
    give(second, "2014-10-01");
    give(second, "2014-11-01");
    assert_eq!(second.text(subject, "entry.enrolled"), "01 Nov 2014 14:30");
    second.ok("set_value", scan);
    Site::level(&[second, first]);
    assert_eq!((first.text(subject, "entry.scanned"), second.faults()), (json!("03 Nov 2014"), vec![]));
}

#[test]
fn a_backup_that_is_restored_with_a_deactivated_account_is_refused_by_the_server() {
    let centre = Centre::start();
    let site = centre.site();
    site.add("administrator");
    let (subject, backup) = (site.enrol("active"), site.file("back_up", json!({})));
    site.sign_in("administrator");
    site.ok("set_account_active", json!({ "user": "coordinator", "active": false }));
    site.sync();
    let restored = Site::restored(Kit::today(), &backup, "Restored");
    restored.set(&subject, "entry.age", "41");
    assert!(text(&restored.call("sync", json!({}))["error"]["message"]).contains("deactivated"));
    assert_eq!(centre.value("entry.age"), None);
}

#[test]
fn laptops_that_are_paired_at_once_from_two_others_give_out_different_numbers() {
    let centre = Centre::start();
    let (first, second, _) = &two(&centre, true);
    let numbers = [first, second].map(|host| {
        let (new, user, folder) = (Site::blank(Kit::today()), "coordinator", host.folder.path());
        let asked = new.ok(
            "request_pairing",
            json!({ "device_name": "New", "user": user, "password": password(user), "folder": folder }),
        );
        host.ok("pairing_request", json!({ "path": asked["file"] }));
        let admitted = host.ok("admit_device", json!({ "short_code": asked["short_code"], "folder": folder }));
        new.ok("finish_pairing", json!({ "path": admitted["file"] }));
        new.subject()
    });
    assert!(numbers[0] == "101-C-001" && numbers[1] != numbers[0], "{numbers:?}");
}

#[test]
fn the_recovery_key_takes_in_a_file_that_a_laptop_made_before_it_was_lost() {
    let centre = Centre::start();
    let (first, second, subject) = &two(&centre, true);
    second.set(subject, "entry.age", "41");
    let (sync_file, mut handed) =
        (second.file("make_sync_file", json!({})), second.file("make_hand_over", json!({ "device": "A" })));
    first.revoke("Second");
    first.sync();
    assert!(first.ok("take_file", sync_file)["problems"][0].to_string().contains("has been revoked"));
    first.refused("take_file", handed.clone(), "device_revoked");
    handed["recovery_key"] = json!(Site::new().recovery_key);
    first.refused("take_file", handed.clone(), "wrong_recovery_key");
    handed["recovery_key"] = json!(first.recovery_key);
    first.ok("take_file", handed);
    first.sync();
    assert_eq!(centre.value("entry.age").unwrap(), "41");
}

#[test]
fn a_clock_that_is_a_year_out_is_flagged_when_all_goes_by_file() {
    let centre = Centre::start();
    let site = centre.site();
    for (days, said) in [(365, Some("365 days ahead")), (-730, Some("365 days behind")), (365, None)] {
        site.kit.clock.advance(TimeDelta::days(days));
        site.ok("take_file", Site::answered(&site.file("make_sync_file", json!({})), centre.server()));
        let chores = site.chores();
        assert!(said.map_or(!chores.contains("clock"), |said| chores.contains(said)), "{chores}");
    }
}
