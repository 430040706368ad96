//! Source data verification, and the visiting monitor's laptop.

use chrono::TimeDelta;

use super::*;

fn queue(site: &Site) -> Vec<String> {
    let queue = site.ok("verification_queue", json!({}));
    list(&queue["items"]).map(|it| format!("{} {}", text(&it["label"]), text(&it["novelty"]))).collect()
}

#[test]
fn an_edit_drops_the_verification_of_that_value_only_and_is_attributed_to_the_editor() {
    let trial = Trial::new();
    ["entry.age", "entry.arm"].into_iter().for_each(|path| drop(trial.verify(trial.by("monitor"), path)));
    trial.correct("entry.age", "14");
    trial.meet();
    for site in [&trial.site, &trial.office] {
        let verified = trial.review(site, "entry")["verified"].take();
        let said: Vec<_> =
            list(&verified).map(|it| json!([it["key"]["field"], it["stands"], it["stamp"]["who"]])).collect();
        assert_eq!(said, [json!(["age", false, "Test coordinator"]), json!(["arm", true, "Test monitor"])]);
        let progress = site.ok("monitoring_progress", json!({}));
        let tally = json!({ "planned": 4, "verified": 1, "changed": 1, "open_queries": 0, "answered_queries": 0 });
        assert_eq!([&progress["sites"][0]["tally"], &progress["subjects"][0]["tally"]], [&tally; 2]);
    }
    trial.correct("entry.age", "41");
    assert_eq!(trial.review(&trial.site, "entry")["verified"][0]["stands"], false, "the same answer is another entry");
}

#[test]
fn a_value_that_changed_after_it_was_shown_is_not_verified() {
    let trial = Trial::new();
    let shown = trial.site.field(&trial.subject, "entry.age")["value"].take();
    trial.correct("entry.age", "14");
    let request = trial.about(json!({ "key": key("entry.age"), "value": shown, "verified": true }));
    trial.by("monitor").refused("set_verified", request, "stale");
    assert_eq!(trial.verify(&trial.site, "entry.note")["error"]["code"], "invalid");
    assert_eq!(trial.review(&trial.site, "entry")["verified"], json!([]));
}

#[test]
fn the_queue_has_what_changed_since_the_last_visit_first() {
    let trial = Trial::new();
    ["entry.age", "entry.arm"].into_iter().for_each(|path| drop(trial.verify(trial.by("monitor"), path)));
    trial.site.kit.clock.advance(TimeDelta::days(30));
    trial.correct("entry.note", "Later");
    trial.correct("entry.age", "14");
    assert_eq!(queue(trial.by("monitor")), ["Age changed", "Note new", "Enrolled earlier", "Name earlier"]);
    assert!(trial.site.chores().contains("4 values are waiting"));
}

/// The sample was drawn with Python's `hashlib`, as `docs/study-language.md` describes it.
#[test]
fn critical_fields_are_always_asked_for_and_the_rest_by_a_sample_that_another_program_can_draw() {
    let plan = "[monitoring]\ncritical = [\"entry.arm\"]\nsample_percent = 60\nseed = \"small-1\"\n[subject]";
    let study = amended(SMALL_STUDY, &[("study.toml", "[subject]", plan)]);
    let site = Site::set_up(Kit::default(), study.path().to_str().unwrap(), "101");
    let subjects: Vec<String> = (0..12).map(|_| site.enrol("control")).collect();
    site.add("monitor");
    site.sign_in("monitor");
    let queue = site.ok("verification_queue", json!({}));
    let asked = |why: &str| {
        list(&queue["items"])
            .filter(|it| it["scrutiny"] == why)
            .map(|it| text(&it["subject"]).to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(asked("critical"), subjects);
    assert_eq!(asked("sampled"), [1, 2, 6, 7, 10, 12].map(|number| format!("101-A-{number:03}")));
}

#[test]
fn a_visiting_monitors_laptop_drops_names_dates_and_documents_after_its_last_day_and_keeps_their_work() {
    let trial = Trial::new();
    trial.site.ok("attach_document", trial.about(json!({ "record": record("entry"), "path": scan(&trial.site) })));
    let own = trial.site.pair_with(Kit::today(), "Monitor's", ("monitor", Some("monitor")));
    own.ok("take_file", trial.site.file("make_hand_over", json!({ "device": "B" })));
    let shown = || ["contact.name", "entry.enrolled"].map(|path| own.text(&trial.subject, path));
    let document = trial.about(json!({ "document": trial.review(&own, "entry")["documents"][0]["id"], "page": 1 }));
    assert_eq!(shown(), ["Alder Synthetic", "01 Nov 2014 14:30"]);
    own.ok("document_page", document.clone());
    trial.verify(&own, "entry.age");
    own.kit.clock.advance(TimeDelta::days(2));
    assert!(own.sign_in("monitor")["notices"].to_string().contains("dropped its names"));
    trial.correct("contact.name", "Alder Synthetic-Second");
    Site::level(&[&trial.site, &own]);
    assert!(shown()[1] == "Day 1, 14:30" && !shown()[0].to_string().contains("Alder") && own.faults().is_empty());
    own.refused("document_page", document, "not_found");
    let asking = |path| trial.about(json!({ "place": key(path), "text": "Was this Alder Synthetic?" }));
    assert!(own.refused("raise_query", asking("contact.name"), "invalid").contains("fixed words"));
    trial.meet();
    trial.office.refused("raise_query", asking("contact.name"), "invalid");
    own.ok("raise_query", asking("entry.age"));
    Site::level(&[&own, &trial.office]);
    assert_eq!(trial.office.ok("list_queries", json!({}))["queries"][0]["messages"][0]["text"], "Was this ███?");
    assert_eq!(trial.review(&trial.site, "entry")["verified"][0]["stands"], true);
    own.lock();
    let key = own.opened("monitor").1.vault_key;
    let db = casebook_vault::connect(&own.vault().join(casebook_vault::DATABASE_FILE), &key).unwrap();
    let sql = "SELECT count(*) + (SELECT count(*) FROM site_keys) FROM (SELECT openings AS it FROM entries UNION SELECT entries FROM current)
               WHERE instr(it, 'Second') OR instr(it, '\"Alder') OR instr(it, '2014-11')";
    assert_eq!(db.query_row(sql, [], |row| row.get::<_, u32>(0)), Ok(0));
}

#[test]
fn a_value_that_meets_another_is_no_longer_verified_unless_they_agree() {
    for (other, stands) in [("43", false), ("42", true)] {
        let trial @ Trial { site, .. } = &Trial::new();
        let second = site.pair("Second", "coordinator");
        trial.correct("entry.age", "42");
        trial.change(&second, "entry.age", other);
        trial.verify(trial.by("monitor"), "entry.age");
        Site::level(&[site, &second]);
        assert_eq!(trial.review(site, "entry")["verified"][0]["stands"], stands);
    }
}
