//! Queries from people and from rules, and those that must pass the blind.

use chrono::TimeDelta;

use super::*;

fn queries(site: &Site) -> Value {
    site.ok("list_queries", json!({}))["queries"].take()
}

/// Takes a step in the first query.
fn step(site: &Site, step: &str, text: &str) -> Value {
    let query = queries(site)[0].take();
    site.call(
        "move_query",
        json!({ "subject": query["subject"], "query": query["id"], "turn": query["turn"], "step": step, "text": text }),
    )
}

#[test]
fn a_query_on_a_field_never_answered_persists_and_is_answered_reopened_and_closed_across_sync() {
    let trial @ Trial { site, office, .. } = &Trial::new();
    trial.meet();
    office.ok("raise_query", trial.about(json!({ "place": key("entry.temperature"), "template": "missing" })));
    trial.meet();
    assert_eq!(trial.review(trial.by("coordinator"), "entry")["queries"][0]["place"]["field"], "temperature");
    assert!(tasks(site).contains("Answer a query: Temperature"));
    assert_eq!(step(site, "closed", "")["error"]["code"], "forbidden");
    assert_eq!(step(site, "answered", " ")["error"]["code"], "invalid");
    step(site, "answered", "Not taken, says Alder");
    trial.meet();
    assert!(tasks(office).contains("Review an answer") && !tasks(site).contains("query"));
    step(office, "reopened", "Then mark it as missing");
    trial.meet();
    trial.correct("entry.temperature", "37");
    step(site, "answered", "Found it");
    assert_eq!(step(trial.by("monitor"), "closed", "")["ok"]["changed"], true);
    trial.meet();
    let query = queries(office)[0].take();
    assert_eq!(each(&query["messages"], "what"), ["Raised", "Answered", "Reopened", "Answered", "Closed"]);
    assert_eq!((&query["status"], &query["messages"][1]["text"]), (&json!("closed"), &json!("Not taken, says ███")));
}

#[test]
fn queries_on_rows_and_forms_are_listed_by_age_and_one_that_has_moved_on_is_not_closed_unseen() {
    let trial @ Trial { site, subject, .. } = &Trial::new();
    let (session, rows) = site.treat(subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"]);
    for place in [json!({ "record": session, "row": rows[0] }), json!({ "record": record("contact") })] {
        trial.by("monitor").ok("raise_query", trial.about(json!({ "place": place, "text": "Why?" })));
        site.kit.clock.advance(TimeDelta::days(5) + TimeDelta::minutes(1));
    }
    let listed = queries(site);
    let said: Vec<_> = list(&listed).map(|it| json!([it["days_old"], it["label"]])).collect();
    assert_eq!(said, [json!([10, "Reading 1"]), json!([5, null])]);
    step(trial.by("coordinator"), "answered", "Because");
    trial.by("monitor").refused(
        "move_query",
        trial.about(json!({ "query": listed[0]["id"], "turn": 1, "step": "closed" })),
        "stale",
    );
    site.refused("raise_query", trial.about(json!({ "place": key("entry.none"), "text": "Why?" })), "not_found");
}

#[test]
fn a_rule_raises_one_query_though_two_laptops_find_it_and_a_correction_closes_it() {
    let check = r#"age = true, check = [{ id = "young", level = "query", when = "age < 16", message = "A child?" }],"#;
    let study = amended(SMALL_STUDY, &[("entry.toml", "age = true,", check)]);
    let trial @ Trial { site, .. } = &Trial::of(study.path().to_str().unwrap());
    let second = site.pair("Second", "coordinator");
    [site, &second].into_iter().for_each(|on| drop(trial.change(on, "entry.age", "14")));
    Site::level(&[site, &second]);
    assert_eq!(
        (each(&queries(site), "status"), &queries(site)[0]["messages"][0]["text"]),
        (vec!["open"], &json!("A child?"))
    );
    trial.correct("entry.age", "41");
    assert_eq!(each(&queries(site), "status"), ["closed"]);
    trial.correct("entry.age", "15");
    assert_eq!(each(&queries(site), "status"), ["open"]);
}

#[test]
fn an_assessor_gets_a_template_at_once_and_free_text_only_when_a_second_person_releases_it() {
    let trial @ Trial { site, .. } = &Trial::new();
    let own = site.pair("Assessor's", "assessor");
    let seen = || {
        Site::level(&[site, &own]);
        let queries = queries(&own);
        let mut texts: Vec<String> =
            list(&queries).flat_map(|it| each(&it["messages"], "text")).map(str::to_owned).collect();
        texts.sort();
        texts
    };
    let raise = |path: &str, mut words: Value| {
        words["place"] = key(path);
        trial.by("monitor").call("raise_query", trial.about(words))
    };
    raise("contact.phone", json!({ "text": "For the coordinator alone" }));
    raise("interview.well", json!({ "template": "unclear" }));
    assert_eq!(raise("interview.note", json!({ "text": "After the chamber?" }))["error"]["code"], "invalid");
    let held = ["Who answered?", "Not for them"]
        .map(|text| raise("interview.note", json!({ "text": text }))["ok"]["messages"][0]["id"].take());
    let settle = |index: usize, release: bool| trial.about(json!({ "message": held[index], "release": release }));
    site.refused("release_query", settle(0, true), "forbidden");
    assert_eq!(seen(), ["This is unclear. Please say more."]);
    assert!(tasks(trial.by("investigator")).contains("Release a query"));
    site.ok("release_query", settle(0, true));
    site.ok("release_query", settle(1, false));
    assert_eq!(seen(), ["This is unclear. Please say more.", "Who answered?"]);
    assert_eq!(step(&own, "answered", "A brother")["ok"]["status"], "answered");
    let shared = trail(trial.by("assessor"), json!({})).to_string();
    assert!(
        shared.contains("Who answered?") && !shared.contains("Not for them") && !shared.contains("coordinator alone")
    );
}
