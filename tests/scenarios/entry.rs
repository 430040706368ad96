//! Entering values through the API: what is saved, what is refused, and what the trail keeps.

use casebook_tests::{Site, key, record};
use chrono::TimeDelta;
use serde_json::{Value, json};

fn drafts(site: &Site, subject: &str) -> Value {
    site.ok("open_form", json!({ "subject": subject, "record": record("entry") }))["drafts"].take()
}

fn history(site: &Site, subject: &str, path: &str) -> Vec<String> {
    let changes = site.ok("field_history", json!({ "subject": subject, "key": key(path) }));
    let line = |change: &Value| ["what", "text", "reason"].map(|part| change[part].as_str().unwrap_or("-")).join(" | ");
    changes["changes"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_value_that_was_answered_as_saved_is_there_after_a_kill() {
    let site = Site::new();
    let subject = site.enrol("active");
    site.set(&subject, "entry.temperature", "36,50");
    let after = site.copy();
    after.sign_in("coordinator");
    assert_eq!(after.text(&subject, "entry.temperature"), "36.50");
    assert_eq!(after.text(&subject, "entry.enrolled"), "01 Nov 2014 14:30");
    assert_eq!(after.faults(), [""; 0]);
    assert_eq!([subject, after.subject()], ["101-A-001", "101-A-002"]);
}

#[test]
fn unreadable_text_leaves_the_value_alone_and_survives_a_lock_as_its_typists_draft() {
    let site = Site::new();
    site.add("monitor");
    let subject = site.subject();
    site.set(&subject, "entry.temperature", "37");
    let waiting = site.waiting();
    let message = site.refused(
        "set_value",
        json!({ "subject": subject, "key": key("entry.temperature"), "value": "37.5.1" }),
        "unreadable_value",
    );
    assert!(message.contains("Temperature"), "{message}");
    assert_eq!(site.waiting(), waiting);
    site.sign_in("monitor");
    assert_eq!(drafts(&site, &subject), json!([]));
    site.sign_in("coordinator");
    assert_eq!(site.text(&subject, "entry.temperature"), "37");
    assert_eq!(drafts(&site, &subject), json!([{ "key": key("entry.temperature"), "text": "37.5.1" }]));
    site.set(&subject, "entry.temperature", "37.5");
    assert_eq!(drafts(&site, &subject), json!([]));
}

#[test]
fn the_hour_that_happens_twice_is_asked_about() {
    let site = Site::new();
    let subject = site.subject();
    let reply = site
        .call("set_value", json!({ "subject": subject, "key": key("entry.enrolled"), "value": "2014-11-02 01:30" }));
    assert_eq!(reply["error"]["code"], "ambiguous_value");
    let stored = |option: &Value| {
        site.set(&subject, "entry.enrolled", option["text"].as_str().unwrap())["state"]["fields"]["enrolled"]["value"]["at"].take()
    };
    let times: Vec<Value> = reply["error"]["options"].as_array().unwrap().iter().map(stored).collect();
    assert_eq!(times, ["2014-11-02T01:30:00-05:00", "2014-11-02T01:30:00-06:00"]);
}

#[test]
fn a_change_to_a_completed_form_needs_a_reason_and_the_history_keeps_both_values() {
    let site = Site::new();
    let subject = site.enrol("active");
    site.set(&subject, "entry.temperature", "37.0");
    site.set(&subject, "entry.temperature", "37.0");
    site.ok("complete_form", json!({ "subject": subject, "record": record("entry") }));
    let mut change = json!({ "subject": subject, "key": key("entry.temperature"), "value": "37.00", "reason": " " });
    site.refused("set_value", change.clone(), "reason_required");
    change["reason"] = "Misread".into();
    site.kit.clock.advance(TimeDelta::minutes(5));
    site.ok("set_value", change);
    assert_eq!(
        history(&site, &subject, "entry.temperature"),
        ["Changed | 37.00 °C | Misread", "Entered | 37.0 °C | -"]
    );
    let last = &site.ok("field_history", json!({ "subject": subject, "key": key("entry.temperature") }))["changes"][0];
    assert_eq!(
        [&last["when"], &last["who"], &last["role"], &last["device"]],
        ["20 Nov 2014 12:05:00 (UTC-06:00)", "Test coordinator", "Coordinator", "Test laptop"]
    );
}

#[test]
fn an_impossible_value_blocks_completion_and_an_unlikely_one_does_until_it_is_confirmed() {
    let site = Site::new();
    let subject = site.enrol("active");
    let form = json!({ "subject": subject, "record": record("entry") });
    let confirmation = |value: &str| {
        let check =
            site.set(&subject, "entry.temperature", value)["state"]["fields"]["temperature"]["findings"][0]["check"]
                .take();
        json!({ "subject": subject, "key": key("entry.temperature"), "check": check, "comment": "Cooled" })
    };
    site.refused("confirm_finding", confirmation("370"), "invalid");
    assert!(site.refused("complete_form", form.clone(), "form_blocked").contains("Temperature"));
    site.ok("confirm_finding", confirmation("32"));
    let again = confirmation("31");
    site.refused("complete_form", form.clone(), "form_blocked");
    site.ok("confirm_finding", again);
    assert_eq!(site.ok("complete_form", form)["state"]["status"], "complete");
    assert_eq!(site.faults(), [""; 0]);
}

#[test]
fn a_row_with_answers_is_struck_out_with_a_reason_and_can_be_restored() {
    let site = Site::new();
    let subject = site.enrol("active");
    let (record, rows) = site.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12", "31"]);
    let strike = |struck: bool, reason: Value| json!({ "subject": subject, "record": record, "row": rows[1], "struck": struck, "reason": reason });
    site.refused("set_struck", strike(true, Value::Null), "reason_required");
    assert_eq!(site.ok("set_struck", strike(true, "Wrong patient".into()))["state"]["fields"]["peak"]["text"], "12");
    site.sign_in("coordinator");
    assert_eq!(site.ok("set_struck", strike(false, "Right after all".into()))["state"]["fields"]["peak"]["text"], "31");
}

#[test]
fn a_request_that_is_not_understood_says_where() {
    let site = Site::new();
    assert!(site.app.call_json("{\"command\": ").contains("bad_request"));
    assert!(site.app.call_json(b"\xff\xfe").contains("bad_request"));
    assert!(site.refused("set_vale", json!({}), "bad_request").contains("set_value"));
    let message =
        site.refused("open_form", json!({ "subject": "x", "record": { "form": 3, "visit": "start" } }), "bad_request");
    assert!(message.contains("record.form"), "{message}");
}

#[test]
fn a_file_that_is_not_ctcae_is_refused_and_the_list_stays() {
    let site = Site::new();
    let waiting = site.waiting();
    let message =
        site.refused("load_dictionary", json!({ "file_name": "rota.csv", "content": "YSxiCjEsMgo=" }), "not_ctcae");
    assert!(message.contains("rota.csv"), "{message}");
    assert_eq!((site.ok("dictionary", json!({}))["starter"].as_bool(), site.waiting()), (Some(true), waiting));
}

#[test]
#[ignore = "needs CASEBOOK_REFERENCE"]
fn both_of_ncis_files_load_in_one_step_outlast_a_lock_and_travel_to_the_server() {
    use base64::Engine;
    let (site, centre) = (Site::new(), casebook_tests::Centre::start());
    centre.admit(&site);
    for (name, title, terms, warns) in
        [("CTCAE_4.03.csv", "CTCAE 4.03", 790, false), ("CTCAE_v5.0_2017-11-27.xlsx", "CTCAE 5.0", 837, true)]
    {
        let file = std::fs::read(format!("{}/ctcae/{name}", std::env::var("CASEBOOK_REFERENCE").unwrap())).unwrap();
        site.ok(
            "load_dictionary",
            json!({ "file_name": name, "content": base64::engine::general_purpose::STANDARD.encode(file) }),
        );
        site.sign_in("coordinator");
        let info = site.ok("dictionary", json!({}));
        assert_eq!(
            (&info["title"], &info["terms"], info["warning"].is_string()),
            (&json!(title), &json!(terms), warns)
        );
        assert_eq!(site.ok("search_terms", json!({ "query": "pneumonia" }))[0]["term"]["name"], "Lung infection");
    }
    assert_eq!(site.ok("sync", json!({}))["status"]["waiting"], 0);
}
