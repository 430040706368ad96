//! Removing an identifier that was typed in the wrong place.

use casebook_tests::*;
use serde_json::{Value, json};

on_both_stores!(
    an_identifier_is_removed_from_every_device_and_the_server_and_the_chain_still_verifies,
    a_redacted_value_is_never_accepted_again,
);

const NAME: &str = "Quillfeather";

fn found(site: &Site, subject: &str) -> Value {
    site.ok("find_text", json!({ "subject": subject, "text": NAME }))
}

fn redact(site: &Site, subject: &str) {
    let entries = found(site, subject);
    let mut request = json!({ "subject": subject, "text": NAME, "entries": each(&entries, "id"), "reason": NAME });
    assert!(site.refused("redact", request.clone(), "invalid").contains("The reason holds"));
    request["reason"] = json!("A relative's name");
    assert_eq!(site.ok("redact", request), json!([]));
}

/// Whether any row of the vault has it, with the database unlocked.
fn holds(site: &Site, user: &str) -> bool {
    site.lock();
    let key = site.opened(user).1.vault_key;
    let db = casebook_vault::connect(&site.vault().join(casebook_vault::DATABASE_FILE), &key).unwrap();
    let sql = "SELECT count(*) FROM (SELECT openings AS it FROM entries UNION SELECT entries FROM current) WHERE instr(it, ?1)";
    let count: u32 = db.query_row(sql, [NAME], |row| row.get(0)).unwrap();
    drop(db);
    site.sign_in(user);
    count > 0
}

fn an_identifier_is_removed_from_every_device_and_the_server_and_the_chain_still_verifies(store: Store) {
    let mut centre = Centre::on(store);
    let (site, office) = (centre.site(), centre.office(SMALL_STUDY));
    let (subject, second) = (site.enrol("active"), site.pair("Second", "coordinator"));
    site.set(&subject, "entry.note", "Visited by Quillfeather");
    let change = json!({ "subject": subject, "key": key("entry.note"), "value": "Visited by Quillfeather twice", "reason": "Quillfeather said so" });
    site.ok("set_value", change);
    let all = [(&site, "coordinator"), (&second, "coordinator"), (&office, "data_manager")];
    Site::level(&all.map(|(site, _)| site));
    assert!(all.iter().all(|(site, user)| holds(site, user)) && centre.value("entry.note").unwrap().contains(NAME));
    redact(&second, &subject);
    Site::level(&[&second, &site, &office]);
    for (site, user) in all {
        assert_eq!((site.text(&subject, "entry.note"), site.faults()), (json!("Visited by ███ twice"), vec![]));
        let history = site.history(&subject, "entry.note");
        let removals =
            list(&history).filter(|it| it["what"] == "Identifier removed" && it["reason"] == "A relative's name");
        assert!(removals.count() == 2 && !holds(site, user), "{history}");
    }
    assert_eq!(centre.value("entry.note").unwrap(), "Visited by ███ twice");
    centre.stop();
    assert!(!centre.database.content().contains(NAME));
    let sealed = centre
        .database
        .sent_entries()
        .into_iter()
        .filter(|it| it.body.contains("\"note\"") && it.body.contains("typed"));
    assert_eq!(
        sealed.map(|it| it.sealed.contains_key(&casebook_ledger::PartName::Value)).collect::<Vec<_>>(),
        [false; 2]
    );
}

fn a_redacted_value_is_never_accepted_again(store: Store) {
    let mut centre = Centre::on(store);
    let site = centre.site();
    let subject = site.enrol("active");
    site.pair("Second", "coordinator");
    site.set(&subject, "entry.note", "Visited by Quillfeather");
    let (backup, sync_file) = (site.file("back_up", json!({})), site.file("make_sync_file", json!({})));
    redact(&site, &subject);
    site.sync();
    Site::answered(&sync_file, centre.server());
    let restored = Site::restored(Kit::today(), &backup, "Restored");
    assert_eq!(list(&found(&restored, &subject)).count(), 1);
    site.ok("take_file", restored.file("make_hand_over", json!({ "device": "A" })));
    restored.sync();
    assert!(!holds(&site, "coordinator") && !holds(&restored, "coordinator"));
    centre.stop();
    assert!(!centre.database.content().contains(NAME));
}
