//! A site with no connection at all: joining, syncing and pairing by file.

use std::fs;

use casebook_tests::*;
use serde_json::{Value, json};

on_both_stores!(
    a_site_with_no_connection_joins_sends_and_gets_its_receipt_by_file,
    a_file_that_is_cut_short_changed_newer_or_anothers_is_refused_by_name_and_loses_nothing,
);

fn invited(centre: &Centre) -> (Site, Site) {
    let (office, site) = (centre.office(SMALL_STUDY), Site::today());
    let invitation = office.ok("invite_site", json!({ "site": "101", "folder": office.folder.path() }));
    let other = Site::set_up(Kit::today(), SMALL_STUDY, "102");
    assert!(
        other.refused("take_file", json!({ "path": invitation["file"] }), "join_code_invalid").contains("site 101")
    );
    site.ok("take_file", json!({ "path": invitation["file"] }));
    (office, site)
}

/// The centre's app takes it to the server.
fn carried(office: &Site, file: &Value) -> Value {
    let message = office.ok("take_file", file.clone())["message"].take();
    json!({ "path": text(&message).rsplit_once(": ").unwrap().1 })
}

fn a_site_with_no_connection_joins_sends_and_gets_its_receipt_by_file(store: Store) {
    let centre = Centre::on(store);
    let (office, site) = invited(&centre);
    site.set(&site.enrol("active"), "entry.note", "Readable nowhere");
    site.refused("sync", json!({}), "not_joined");
    let file = site.file("make_sync_file", json!({}));
    let (waiting, answer) = (site.waiting(), carried(&office, &file));
    let held = centre.count("entries");
    carried(&office, &file);
    assert_eq!((centre.value("entry.arm").unwrap().as_str(), centre.count("entries")), ("active", held));
    assert_eq!(site.waiting(), waiting, "only the receipt ends the wait");
    for (name, content) in files_under(&site.folder.path().join("files")) {
        assert!(
            !["Readable", "treatment", "101-A"].iter().any(|it| String::from_utf8_lossy(&content).contains(it)),
            "{name}"
        );
    }
    assert_eq!(site.ok("take_file", answer.clone())["message"], "The server's receipt is in.");
    assert_eq!((site.waiting(), site.ok("take_file", answer)["received"].take()), (0, json!(0)));
    let next = amended(SMALL_STUDY, &[("study.toml", "version = \"1\"", "version = \"2\"")]);
    office.ok("publish_version", json!({ "folder": next.path(), "note": "Second" }));
    office.sync();
    site.ok("take_file", carried(&office, &site.file("make_sync_file", json!({}))));
    assert!(site.chores().contains("published version 2"));
}

fn a_file_that_is_cut_short_changed_newer_or_anothers_is_refused_by_name_and_loses_nothing(store: Store) {
    let centre = Centre::on(store);
    let (office, site) = invited(&centre);
    site.enrol("active");
    let file = site.file("make_sync_file", json!({}));
    let spoil = |taker: &Site, file: &Value| {
        let (whole, path) = (fs::read(text(&file["path"])).unwrap(), site.folder.path().join("spoilt.casebook"));
        let flipped = [&whole[..900], &[whole[900] ^ 1], &whole[901..]].concat();
        let heading = whole.iter().position(|byte| *byte == b'}').unwrap();
        let newer = [&whole[..heading - 1], b"2", &whole[heading..]].concat();
        for (content, code, said) in [
            (&whole[..whole.len() / 2], "bad_file", "cut short"),
            (&whole[..whole.len() - 1], "bad_file", "cut short"),
            (&flipped, "bad_file", "damaged"),
            (&newer, "newer_format", "format 2"),
            (b"", "bad_file", "not one of Casebook's"),
        ] {
            fs::write(&path, content).unwrap();
            let message = taker.refused("take_file", json!({ "path": path }), code);
            assert!(message.contains(said) && message.contains("spoilt.casebook"), "{message}");
        }
    };
    spoil(&office, &file);
    assert_eq!(centre.value("entry.arm"), None);
    let (answer, waiting) = (carried(&office, &file), site.waiting());
    spoil(&site, &answer);
    assert!(office.refused("take_file", answer.clone(), "bad_file").contains("another computer"));
    assert_eq!(site.waiting(), waiting);
    site.ok("take_file", answer);
    assert_eq!(site.waiting(), 0);
}

#[test]
fn two_laptops_pair_and_hand_over_by_file_with_no_server_and_either_can_then_send_for_both() {
    let (first, second) = (Site::today(), Site::blank(Kit::today()));
    let subject = first.enrol("active");
    first.set(&subject, "contact.name", "Alder Synthetic");
    let (user, folder) = ("coordinator", second.folder.path());
    let asked = second.ok(
        "request_pairing",
        json!({ "device_name": "Second", "user": user, "password": password(user), "folder": folder }),
    );
    assert_eq!(first.ok("pairing_request", json!({ "path": asked["file"] }))["short_code"], asked["short_code"]);
    let admitted = first.ok("admit_device", json!({ "short_code": asked["short_code"], "folder": folder }));
    second.ok("finish_pairing", json!({ "path": admitted["file"] }));
    assert_eq!(second.text(&subject, "contact.name"), "Alder Synthetic");
    second.set(&subject, "entry.age", "41");
    let file = second.file("make_hand_over", json!({ "device": "A" }));
    assert!(!String::from_utf8_lossy(&fs::read(text(&file["path"])).unwrap()).contains("Alder"));
    first.ok("take_file", file);
    let centre = Centre::start();
    centre.admit(&first);
    first.sync();
    assert_eq!(centre.value("entry.age").unwrap(), "41");
}
