//! Particular ways in which the blind could break. `hobit/blind.rs` tests it as a property.

use casebook_tests::{Site, key, record};
use serde_json::{Value, json};

#[test]
fn a_hidden_subject_or_form_gets_the_error_of_one_that_does_not_exist() {
    let site = Site::new();
    site.add("assessor");
    let (unenrolled, enrolled) = (site.subject(), site.enrol("active"));
    site.sign_in("assessor");
    let subject =
        |number: &str| site.refused("open_subject", json!({ "subject": number }), "not_found").replace(number, "");
    assert_eq!(subject(&unenrolled), subject("101-A-999"));
    let form = |id: &str| {
        site.refused("open_form", json!({ "subject": enrolled, "record": record(id) }), "not_found").replace(id, "")
    };
    assert_eq!(form("entry"), form("unheard_of"));
}

#[test]
fn a_coordinator_is_warned_of_a_telling_word_only_where_the_assessor_will_read_it() {
    let site = Site::new();
    let subject = site.enrol("active");
    let text = "Best reached after the chamber";
    assert!(site.set(&subject, "contact.remark", text)["warnings"][0].as_str().unwrap().contains("“chamber”"));
    assert_eq!(site.set(&subject, "entry.note", text)["warnings"], json!([]));
    let change =
        json!({ "subject": subject, "key": key("entry.enrolled"), "value": "2014-11-01 14:35", "reason": text });
    assert!(site.refused("set_value", change, "invalid").contains("“chamber”"));
}

#[test]
fn the_assessor_is_not_told_when_colleagues_work_was_sent_nor_shown_entries_of_forms_that_they_cannot_open() {
    let (site, centre) = (Site::new(), casebook_tests::Centre::start());
    site.add("assessor");
    centre.admit(&site);
    assert!(site.ok("sync", json!({}))["status"]["last_receipt"].is_string());
    site.set(&site.enrol("active"), "contact.remark", "Evenings");
    site.sign_in("assessor");
    assert_eq!(site.ok("sync_status", json!({}))["last_receipt"], Value::Null);
    let preview = site.ok("batch_preview", json!({})).to_string();
    assert!(preview.contains("Evenings") && !preview.contains("enrolled"), "{preview}");
    assert!(site.ok("sync", json!({}))["status"]["last_receipt"].is_string());
}
