//! With the database key and no signing key, every change to the ledger is found, and `verify` says where.

use casebook_tests::{Site, key, password};
use serde_json::json;

/// Its treatment stream holds the arm, an age of 41, a temperature and an age of 42, in that order.
fn site() -> Site {
    let site = Site::new();
    site.add("monitor");
    let subject = site.enrol("active");
    for (path, value) in [("entry.age", "41"), ("entry.temperature", "37"), ("entry.age", "42")] {
        site.set(&subject, path, value);
    }
    assert_eq!(site.faults(), [""; 0]);
    site.lock();
    site
}

const TREATMENT: &str = "(SELECT id FROM streams WHERE path LIKE '%/treatment')";
const PLACE: &str = "subject 101-A-001, treatment stream";

fn tampered(site: &Site, sql: &str) -> Site {
    let copy = site.copy();
    copy.database().execute_batch(&sql.replace("$T", TREATMENT)).unwrap();
    copy.sign_in("coordinator");
    copy
}

#[track_caller]
fn is_found(site: &Site, sql: &str, expected: &str) {
    let faults = tampered(site, sql).faults();
    assert!(faults.iter().any(|fault| fault.starts_with(&expected.replace("$P", PLACE))), "{sql}\n{faults:#?}");
}

#[test]
fn a_changed_entry_is_found() {
    let site = site();
    let of_age = "WHERE stream = $T AND seq = 2";
    is_found(
        &site,
        &format!("UPDATE entries SET body = replace(body, '\"age\"', '\"ago\"') {of_age}"),
        "$P, entry 2 (start/entry.ago): its signature",
    );
    is_found(
        &site,
        &format!(r#"UPDATE entries SET openings = replace(openings, '\"41\"', '\"14\"') {of_age}"#),
        "$P, entry 2 (start/entry.age): its part \"value\" is not",
    );
    is_found(
        &site,
        &format!("UPDATE entries SET openings = json_remove(openings, '$.site.value') {of_age}"),
        "$P, entry 2 (start/entry.age): its part \"value\" has been removed",
    );
    is_found(
        &site,
        &format!("UPDATE entries SET slot = 'elsewhere' {of_age}"),
        "$P, entry 2 (start/entry.age): its look-up",
    );
    is_found(&site, &format!("UPDATE entries SET body = 'rubbish' {of_age}"), "$P, entry 2: it is malformed");
    is_found(
        &site,
        &format!("UPDATE entries SET body = replace(body, '\"format\":1', '\"format\":2') {of_age}"),
        "$P, entry 2: it is in format 2",
    );
}

#[test]
fn reordered_entries_are_found() {
    let swap = "UPDATE entries SET seq = 99 WHERE stream = $T AND seq = 2; UPDATE entries SET seq = 2 WHERE stream = $T AND seq = 3;
                UPDATE entries SET seq = 3 WHERE stream = $T AND seq = 99";
    is_found(&site(), swap, "$P, entry 2 (start/entry.temperature): it was signed as entry 3");
}

#[test]
fn a_removed_entry_is_found_even_when_it_is_the_last() {
    let site = site();
    is_found(&site, "DELETE FROM entries WHERE stream = $T AND seq = 2", "$P: entry 2 is missing");
    is_found(&site, "DELETE FROM entries WHERE stream = $T AND seq = 4", "$P: entry 4 is missing");
    let with_its_head = r#"DELETE FROM entries WHERE stream = $T AND seq = 4; UPDATE streams SET head = replace(head, 'seq\":4', 'seq\":3') WHERE id = $T"#;
    is_found(&site, with_its_head, "$P: the record of where it ends is not signed");
}

#[test]
fn a_removed_stream_is_found_and_no_later_commit_signs_it_away() {
    let sql = "DELETE FROM entries WHERE stream = $T; DELETE FROM streams WHERE id = $T; DELETE FROM current WHERE class = 'treatment'";
    let site = tampered(&site(), sql);
    site.refused(
        "set_value",
        json!({ "subject": "101-A-001", "key": key("contact.remark"), "value": "x" }),
        "vault_tampered",
    );
    assert!(site.sign_in("coordinator")["notices"][0].as_str().unwrap().contains("changed outside Casebook"));
    assert_eq!(site.faults(), ["the vault holds 3 streams, and its signed digest covers 4"]);
}

#[test]
fn a_stream_put_back_as_it_once_was_is_found() {
    let site = site();
    let head: String = site
        .database()
        .query_row(&format!("SELECT head FROM streams WHERE id = {TREATMENT}"), [], |row| row.get(0))
        .unwrap();
    site.sign_in("coordinator");
    site.set("101-A-001", "entry.operated", "no");
    site.lock();
    let sql = format!(
        "DELETE FROM entries WHERE stream = $T AND seq = 5; DELETE FROM current WHERE slot LIKE '%operated'; UPDATE streams SET head = '{head}' WHERE id = $T"
    );
    is_found(&site, &sql, "a stream was put back");
}

#[test]
fn a_changed_cached_value_is_found() {
    let site = site();
    let place = "subject 101-A-001, start/entry";
    is_found(
        &site,
        "UPDATE current SET entries = replace(entries, '\"42\"', '\"42.0\"')",
        &format!("{place}.age: the cached value differs"),
    );
    is_found(
        &site,
        "DELETE FROM current WHERE slot LIKE '%.arm'",
        &format!("{place}.arm: the cached value is missing"),
    );
    is_found(
        &site,
        "UPDATE current SET class = 'shared' WHERE slot LIKE '%.arm'",
        &format!("{place}.arm: a value is cached that no shared entry"),
    );
}

#[test]
fn a_role_cannot_be_gained_by_editing_the_sites_entries() {
    let site = site();
    let sql = r#"UPDATE entries SET body = replace(body, '["monitor"]', '["administrator"]')"#;
    is_found(&site, sql, "the site stream, entry 8 (roles set): its signature");
    let message = tampered(&site, sql).refused(
        "sign_in",
        json!({ "user": "monitor", "password": password("monitor") }),
        "vault_tampered",
    );
    assert!(message.contains("the site stream, entry"), "{message}");
}
