//! HOBIT's demo, with a marker in every identifying field and in all free text, from the site to the centre.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::Arc;

use casebook_app::demo::{self, Plan};
use casebook_app::{Host, Vaults};
use casebook_study::StudySource;
use casebook_tests::*;
use serde_json::{Value, json};

use crate::process::Process;

on_both_stores!(no_marker_leaves_the_site_and_the_centres_scores_and_deviations_are_the_sites);

fn sign_in(site: &Site, user: &str) {
    site.ok("sign_in", json!({ "user": user, "password": format!("demo-{user}-password") }));
}

/// Each field of a page that is shown, with its layout, its key and its state.
fn fields(page: &Value, record: &Value) -> Vec<(Value, Value, Value)> {
    let (state, mut fields) = (&page["form"]["state"], Vec::new());
    for section in list(&page["layout"]["sections"]) {
        let rows = list(&state["rows"][text(&section["id"])])
            .map(|row| (json!({ "group": section["id"], "id": row["id"] }), &row["fields"]));
        for (row, shown) in rows.chain([(Value::Null, &state["fields"])]) {
            let held = list(&section["fields"]).filter_map(|field| Some((field, shown.get(text(&field["id"]))?)));
            fields.extend(held.map(|(field, held)| {
                (field.clone(), json!({ "record": record, "row": row, "field": field["id"] }), held.clone())
            }));
        }
    }
    fields
}

/// Every page that the caller can open, by subject and record.
fn pages(site: &Site) -> Vec<(String, Value, Value)> {
    let page = |subject: &String, record: Value| {
        (subject.clone(), site.ok("open_form", json!({ "subject": subject, "record": record })), record)
    };
    site.subjects()
        .iter()
        .flat_map(|subject| site.records(subject).into_iter().map(|record| page(subject, record)))
        .collect()
}

/// Fills the identifying fields, and then quotes them in every text.
fn mark(site: &Site) -> Vec<String> {
    let (mut markers, mut hunted) = (Vec::<String>::new(), Vec::new());
    for (user, identifying) in [("coordinator", true), ("coordinator", false), ("assessor", false)] {
        sign_in(site, user);
        let mut done = BTreeSet::new();
        for (subject, page, record) in pages(site).into_iter().filter(|(_, page, _)| page["writable"] == true) {
            for (field, key, _) in fields(&page, &record) {
                let (name, kind) = (format!("{}.{}", text(&record["form"]), text(&field["id"])), text(&field["kind"]));
                let is_wanted = field["identifying"] == identifying && (identifying || kind.ends_with("text"));
                if !is_wanted || field["computed"] == true || done.contains(&name) {
                    continue;
                }
                let (number, letter) = (markers.len(), char::from(b'a' + markers.len() as u8 % 26));
                let value = match (kind, text(&field["id"])) {
                    _ if !identifying => format!("Told by {}", hunted[done.len() % hunted.len()]),
                    ("date", _) => "1961-02-17".to_owned(),
                    (_, id) if id.contains("phone") => format!("612-555-01{number:02}"),
                    (_, "email") => "zyxwell@example.org".to_owned(),
                    (_, id) if id.contains("number") => format!("77419025{number:02}"),
                    _ => format!("Quillfeather{letter}"),
                };
                let change =
                    json!({ "subject": subject, "key": key, "value": value, "reason": format!("See {value}") });
                // An earlier marker can hide a field, which then gets its own in another subject.
                if site.call("set_value", change).get("ok").is_none() {
                    continue;
                }
                done.insert(name);
                // The words of a contact log's note stay at the site, and are not looked for in other text.
                hunted.extend((identifying && field["id"] != "note").then(|| value.clone()));
                markers.extend(identifying.then_some(value));
            }
        }
    }
    markers
}

/// Every result that is no time, and every deviation.
fn results(site: &Site) -> BTreeMap<String, Value> {
    let mut results = BTreeMap::new();
    for (subject, page, record) in pages(site) {
        for (field, key, state) in fields(&page, &record) {
            if field["computed"] == true
                && field["identifying"] == false
                && !["time", "date"].contains(&text(&field["kind"]))
            {
                results.insert(format!("{subject} {key}"), state["text"].clone());
            }
        }
    }
    for listed in list(&site.ok("list_deviations", json!({}))["deviations"]) {
        let it = &listed["deviation"];
        results.insert(
            format!("deviation {} {} {} {}", listed["subject"], it["record"], it["check"], it["protocol"]),
            it["stands"].clone(),
        );
    }
    results
}

fn no_marker_leaves_the_site_and_the_centres_scores_and_deviations_are_the_sites(store: Store) {
    let (folder, database, wire) = (tempfile::tempdir().unwrap(), Database::new(store), Arc::new(Wire::default()));
    let plan = Plan { study: Some("hobit".to_owned()), subjects: 12, seed: 1 };
    let host = Host::new(Vaults::One(folder.path().to_owned()), casebook_server::training::start);
    demo::make(&host, folder.path(), &plan, &mut |_, _| ControlFlow::Continue(())).unwrap();
    let (server, kit) = (Process::start(&database, &[]), Kit { network: wire.clone(), ..Kit::today() });
    let [site, office] = ["vault", "centre"].map(|name| Site::on_a_copy_of(&folder.path().join(name), kit.clone()));
    for laptop in [&site, &office] {
        sign_in(laptop, "administrator");
        server.admit(laptop);
        laptop.ok("set_sharing", json!({ "through_server": true }));
    }
    let mut markers = mark(&site);
    let source: String = StudySource::find("hobit").unwrap().files.into_values().collect();
    assert_eq!(markers.len(), source.matches("identifying = true").count(), "each identifying field has one");
    let manifest: Value = serde_json::from_slice(&std::fs::read(folder.path().join("demo.json")).unwrap()).unwrap();
    markers.extend(list(&manifest["subjects"]).flat_map(|it| list(&it["identifiers"])).map(|it| text(it).to_owned()));
    let found = |content: &str| markers.iter().filter(|marker| content.contains(*marker)).collect::<Vec<_>>();
    sign_in(&site, "coordinator");
    sign_in(&office, "data_manager");
    assert!(found(&json!(pages(&site)).to_string()).len() > 30, "the search does find them where they are");
    let preview = site.ok("batch_preview", json!({})).to_string();
    Site::level(&[&site, &office]);

    let (at_the_site, at_the_centre) = (results(&site), results(&office));
    assert!(at_the_site.len() > 500 && at_the_site.keys().any(|key| key.starts_with("deviation")));
    at_the_site.iter().for_each(|(key, result)| assert_eq!(at_the_centre.get(key), Some(result), "{key}"));
    assert_eq!(at_the_site.len(), at_the_centre.len());

    let texts = |(_, page, record): (String, Value, Value)| {
        fields(&page, &record).into_iter().map(|it| it.2["text"].to_string())
    };
    let shown: String = pages(&office).into_iter().flat_map(texts).collect();
    office.lock();
    let key = casebook_vault::Folder::open(&office.vault())
        .unwrap()
        .unlock("data_manager", "demo-data_manager-password")
        .remove(0)
        .vault_key;
    let central = casebook_vault::connect(&office.vault().join(casebook_vault::DATABASE_FILE), &key).unwrap();
    let unlocked: String =
        central.query_row("SELECT group_concat(body || openings) FROM entries", [], |row| row.get(0)).unwrap();
    let passed: Vec<u8> =
        wire.passed().into_iter().flat_map(|(request, answer)| [request, answer.unwrap()].concat()).collect();
    let log = json!(server.log()).to_string();
    drop(server);
    let stored = database.content();
    assert!(
        [&preview, &stored, &unlocked, &shown].iter().all(|it| it.contains("Told by ███"))
            && log.contains("a device synced")
    );
    for (place, content) in [
        ("the batch", preview),
        ("the wire", String::from_utf8_lossy(&passed).into_owned()),
        ("the database", stored),
        ("the log", log),
        ("the central vault", unlocked),
        ("the centre's pages", shown),
    ] {
        assert_eq!(found(&content), [""; 0], "in {place}");
    }
}
