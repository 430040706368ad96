//! A site's devices: pairing, sharing names and dates, accounts across them, and revoking one that is lost.

use casebook_ledger::batch::SentEntry;
use casebook_tests::*;
use serde_json::{Value, json};

on_both_stores!(
    pairing_takes_the_same_short_code_on_both_screens_and_a_code_works_once,
    names_and_dates_go_by_hand_over_file_unless_the_site_sends_them_sealed,
    accounts_roles_and_deactivations_reach_every_device,
    a_revoked_laptop_is_refused_by_name_and_cannot_open_what_is_entered_afterwards,
    a_revoked_laptop_that_is_found_is_readmitted_with_the_recovery_key_and_loses_nothing,
    a_copy_of_a_revoked_laptop_is_refused_too,
);

fn pairing_takes_the_same_short_code_on_both_screens_and_a_code_works_once(store: Store) {
    let centre = Centre::on(store);
    let (site, new, late) = (centre.site(), Site::blank(Kit::today()), Site::blank(Kit::today()));
    let mut request = site.ok("begin_pairing", json!({}));
    assert_eq!(site.ok("pairing_request", json!({})), Value::Null);
    for (name, value) in [("device_name", "Second"), ("user", "coordinator"), ("password", "another long password")] {
        request[name] = value.into();
    }
    let shown = new.ok("request_pairing", request.clone())["short_code"].take();
    late.refused("request_pairing", request, "join_code_used");
    assert_eq!(new.ok("finish_pairing", json!({}))["session"], Value::Null);
    let offer = site.ok("pairing_request", json!({}));
    assert_eq!([&offer["device_name"], &offer["person"]], ["Second", "Test coordinator"]);
    assert!(site.refused("admit_device", json!({ "short_code": "AAAA-AAAA" }), "invalid").contains("codes differ"));
    site.ok("admit_device", json!({ "short_code": shown }));
    assert_eq!(new.ok("finish_pairing", json!({}))["session"]["site_code"], "101");
    new.refused("sign_in", json!({ "user": "coordinator", "password": password("coordinator") }), "wrong_password");
    assert!(site.sign_in("coordinator")["notices"].to_string().contains("given a password on “Second”"));
}

fn names_and_dates_go_by_hand_over_file_unless_the_site_sends_them_sealed(store: Store) {
    let (centre, first) = (Centre::on(store), Site::today());
    centre.admit(&first);
    let subject = first.enrol("active");
    first.set(&subject, "contact.name", "Alder Synthetic");
    let (second, third) = (first.pair("Second", "coordinator"), first.pair("Third", "coordinator"));
    assert_eq!(centre.database.number("SELECT count(*) FROM entries WHERE sealed <> '{}'"), Ok(0));
    assert_eq!(["entry.enrolled", "entry.arm"].map(|it| second.text(&subject, it)), ["Day 1, 14:30", "Active"]);
    assert!(
        !text(&second.text(&subject, "contact.name")).contains("Alder") && second.chores().contains("hand-over file")
    );
    let change = json!({ "subject": subject, "key": key("entry.age"), "value": "41" });
    assert!(second.refused("set_value", change.clone(), "forbidden").contains("hand-over file"));
    let file = first.file("make_hand_over", json!({ "device": "B" }));
    assert!(third.refused("take_file", file.clone(), "bad_file").contains("another computer"));
    second.ok("take_file", file);
    assert_eq!(
        ["entry.enrolled", "contact.name"].map(|it| second.text(&subject, it)),
        ["01 Nov 2014 14:30", "Alder Synthetic"]
    );
    second.ok("set_value", change);
    first.ok("set_sharing", json!({ "through_server": true }));
    Site::level(&[&first, &third]);
    assert_eq!(third.text(&subject, "contact.name"), "Alder Synthetic");
    assert_eq!([second.faults(), third.faults()].concat(), [""; 0]);
}

fn accounts_roles_and_deactivations_reach_every_device(store: Store) {
    let centre = Centre::on(store);
    let first = centre.site();
    let second = first.pair("Second", "coordinator");
    first.add("monitor");
    Site::level(&[&first, &second]);
    let sign_in = json!({ "user": "monitor", "password": password("monitor") });
    second.refused("sign_in", sign_in.clone(), "wrong_password");
    second.sign_in("coordinator");
    second.ok("vouch_for", json!({ "user": "monitor", "new_password": password("monitor") }));
    second.sign_in("monitor");
    second.refused("create_subject", json!({}), "forbidden");
    first.ok("set_roles", json!({ "user": "monitor", "roles": ["coordinator"] }));
    Site::level(&[&first, &second]);
    let subject = second.subject();
    first.ok("set_account_active", json!({ "user": "monitor", "active": false }));
    first.sync();
    second.refused("sync", json!({}), "locked");
    second.refused("sign_in", sign_in, "wrong_password");
    first.sync();
    first.ok("open_subject", json!({ "subject": subject }));
}

/// The names that a laptop's keys open, of all that the server has.
fn names_open_to(laptop: &Site, centre: &Centre) -> Vec<String> {
    laptop.lock();
    let (vault, _) = laptop.opened("coordinator");
    let mut names: Vec<String> = (centre.database.sent_entries().into_iter())
        .filter_map(|sent: SentEntry| {
            let mut entry = sent.read().unwrap().entry;
            vault.keyring().open(&mut entry);
            entry.text(casebook_ledger::PartName::Value).filter(|_| entry.is_identifying())
        })
        .collect();
    names.sort();
    names
}

fn a_revoked_laptop_is_refused_by_name_and_cannot_open_what_is_entered_afterwards(store: Store) {
    let mut centre = Centre::on(store);
    let first = centre.site();
    let (second, lost) = (first.pair("Second", "coordinator"), first.pair("Lost", "coordinator"));
    let subject = first.enrol("active");
    first.set(&subject, "contact.name", "Before");
    Site::level(&[&first, &second, &lost]);
    let id = first.device("Lost")["id"].take();
    first.revoke("Lost");
    first.set(&subject, "contact.name", "After, on the first");
    second.set(&second.enrol("control"), "contact.name", "After, on the second");
    // It has more than a batch to send before it would next ask for news.
    second.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"; 101]);
    Site::level(&[&first, &second]);
    lost.set(&subject, "entry.age", "41");
    assert!(lost.refused("sync", json!({}), "device_revoked").contains(text(&id)));
    assert!(
        first
            .refused("take_file", lost.file("make_hand_over", json!({ "device": "A" })), "device_revoked")
            .contains("“Lost”")
    );
    assert_eq!((centre.value("entry.age"), lost.text(&subject, "entry.age")), (None, json!("41")));
    assert_eq!(second.device("Lost")["revoked"], true);
    centre.stop();
    assert_eq!(names_open_to(&lost, &centre), ["Before"]);
    assert_eq!(names_open_to(&second, &centre), ["After, on the first", "After, on the second", "Before"]);
}

fn a_revoked_laptop_that_is_found_is_readmitted_with_the_recovery_key_and_loses_nothing(store: Store) {
    let centre = Centre::on(store);
    let first = centre.site();
    let (subject, found) = (first.enrol("active"), first.pair("Found", "coordinator"));
    found.set(&subject, "contact.name", "Alder Synthetic");
    first.revoke("Found");
    first.sync();
    found.refused("sync", json!({}), "device_revoked");
    found.refused("readmit_device", json!({ "recovery_key": Site::new().recovery_key }), "wrong_recovery_key");
    found.ok("readmit_device", json!({ "recovery_key": first.recovery_key }));
    Site::level(&[&found, &first]);
    assert_eq!(first.text(&subject, "contact.name"), "Alder Synthetic");
    let devices = first.ok("list_devices", json!({}))["devices"].take();
    assert_eq!(
        list(&devices).map(|it| json!([it["revoked"], it["late"]])).collect::<Value>(),
        json!([[false, 0], [false, 0], [true, 1]])
    );
    assert_eq!([first.faults(), found.faults()].concat(), [""; 0]);
}

fn a_copy_of_a_revoked_laptop_is_refused_too(store: Store) {
    let centre = Centre::on(store);
    let first = centre.site();
    let lost = first.pair("Lost", "coordinator");
    let backup = lost.file("back_up", json!({}));
    first.revoke("Lost");
    first.sync();
    let copy = Site::restored(Kit::today(), &backup, "Copy");
    copy.enrol("active");
    assert!(copy.call("sync", json!({}))["error"].to_string().contains("has been revoked"));
    assert_eq!(centre.value("entry.arm"), None);
}
