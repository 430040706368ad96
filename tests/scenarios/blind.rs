//! What a blinded assessor can observe does not depend on the arm.

use casebook_tests::{Site, key, record};
use serde_json::{Value, json};

/// Every reply that `user` gets at a site whose second subject is in this arm.
fn observed(arm: &str, user: &str) -> Vec<String> {
    let site = Site::new();
    site.add(user);
    let (unenrolled, subject) = (site.subject(), site.enrol(arm));
    site.set(&subject, "contact.name", "Alder Synthetic");
    let mut session = json!({ "form": "session", "visit": "start", "repeat": "00000000-0000-4000-8000-000000000000" });
    if arm == "active" {
        session = site.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"]).0;
        site.sign_in("coordinator");
        site.ok("complete_form", json!({ "subject": subject, "record": record("entry") }));
    }
    let mut replies = vec![site.sign_in(user)];
    let mut ask = |command: &str, arguments: Value| replies.push(site.call(command, arguments));
    for command in ["list_subjects", "screening_log", "sync_status", "dictionary", "list_accounts", "verify", "sync"] {
        ask(command, json!({}));
    }
    for subject in [&unenrolled, &subject] {
        ask("open_subject", json!({ "subject": subject }));
        ask("add_repeat", json!({ "subject": subject, "form": "session", "visit": "start" }));
        for record in [record("entry"), record("contact"), record("interview"), session.clone()] {
            let of_record = json!({ "subject": subject, "record": record });
            ["open_form", "form_state", "complete_form"]
                .into_iter()
                .for_each(|command| ask(command, of_record.clone()));
            ask("add_row", json!({ "subject": subject, "record": record, "group": "readings" }));
            ask("set_struck", json!({ "subject": subject, "record": record, "struck": true }));
            for field in ["arm", "enrolled", "began", "name", "well"] {
                let key = json!({ "record": record, "field": field });
                ask("field_history", json!({ "subject": subject, "key": key }));
                ask("save_draft", json!({ "subject": subject, "key": key, "text": "y" }));
                ask("set_value", json!({ "subject": subject, "key": key, "value": "yes" }));
                ask("confirm_finding", json!({ "subject": subject, "key": key, "check": "range", "comment": "Yes" }));
            }
        }
    }
    // Keys, salts and anchors are random, so of the preview it is the entries and their positions that are compared.
    let preview = site.ok("batch_preview", json!({}));
    let entries = preview["entries"].as_array().unwrap().iter();
    replies.extend(
        entries.map(|entry| {
            json!([entry["subject"], entry["what"], entry["body"]["seq"], entry["body"]["stream"]["class"]])
        }),
    );
    replies.iter().map(Value::to_string).collect()
}

#[test]
fn every_reply_to_the_assessor_is_the_same_in_both_arms() {
    let (active, control) = (observed("active", "assessor"), observed("control", "assessor"));
    assert_eq!(active.len(), control.len());
    active.iter().zip(&control).for_each(|(active, control)| assert_eq!(active, control));
    assert!(active.iter().any(|reply| reply.contains("Alder Synthetic")), "the assessor does get the contact sheet");
}

#[test]
fn the_same_questions_do_tell_an_unblinded_role_the_arm() {
    assert_ne!(observed("active", "monitor")[1], observed("control", "monitor")[1]);
}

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
