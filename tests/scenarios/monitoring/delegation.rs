//! The delegation log.

use chrono::TimeDelta;

use super::*;

#[test]
fn once_the_log_is_in_force_a_person_does_only_what_is_delegated_and_only_between_its_dates() {
    let duty = "[[duty]]\nid = \"contact\"\nlabel = \"Keep contacts\"\nforms = [\"contact\"]\n[subject]";
    let study = amended(SMALL_STUDY, &[("study.toml", "[subject]", duty)]);
    let trial @ Trial { site, .. } = &Trial::of(study.path().to_str().unwrap());
    site.kit.clock.set("2030-03-01T18:00:00Z".parse().unwrap());
    let term = |trained| json!({ "user": "coordinator", "duties": ["entry"], "trained": trained, "from": "2 mar 2030", "until": "3 mar 2030" });
    assert!(
        trial.by("investigator").refused("delegate", term("3 mar 2030"), "invalid").contains("before the training")
    );
    site.ok("delegate", term("1 feb 2030"));
    trial.correct("entry.age", "13");
    let log = trial.by("investigator").ok("enforce_delegation", json!({}));
    let person = list(&log["people"]).find(|it| it["user"] == "coordinator").unwrap();
    assert_eq!(
        ["trained", "from", "until", "by"].map(|it| text(&person["duties"][0][it])),
        ["01 Feb 2030", "02 Mar 2030", "03 Mar 2030", "Test investigator"]
    );
    site.refused("prepare_signature", trial.about(json!({})), "not_delegated");
    let refusal = |path, value: usize| {
        trial.change(trial.by("coordinator"), path, &value.to_string())["error"]["message"].to_string()
    };
    for (day, said) in ["only from 02 Mar 2030", "null", "null", "only until 03 Mar 2030"].into_iter().enumerate() {
        assert!(refusal("entry.age", 20 + day).contains(said), "day {day}");
        assert!(refusal("contact.remark", day).contains("“Keep contacts” has not been delegated"));
        site.kit.clock.advance(TimeDelta::days(1));
    }
    site.refused("create_subject", json!({}), "not_delegated");
    site.kit.clock.advance(TimeDelta::days(-2));
    let query =
        trial.by("monitor").ok("raise_query", trial.about(json!({ "place": key("entry.age"), "text": "Why?" })));
    let log = trial.by("investigator").ok("withdraw_duty", json!({ "user": "coordinator", "duty": "entry" }));
    assert_eq!(each(&log["history"], "term"), ["From 02 Mar 2030 until 03 Mar 2030, trained 01 Feb 2030", "Withdrawn"]);
    let answer = json!({ "query": query["id"], "turn": 1, "step": "answered", "text": "As charted" });
    trial.by("coordinator").refused("move_query", trial.about(answer), "not_delegated");
    site.refused(
        "attach_document",
        trial.about(json!({ "record": record("entry"), "path": scan(site) })),
        "not_delegated",
    );
    assert!(refusal("entry.age", 30).contains("has not been delegated"));
    assert_eq!(site.text(&trial.subject, "entry.age"), "22");
}
