//! What an import stores, what it leaves alone, and how it is taken back.

use super::*;

const SECOND: &str = "101-A-002";
const SPELLS: &str =
    "MRN,Began,Ended\n48213,2026-03-02T09:00-06:00,\n48213,2026-03-04T09:00-06:00,2026-03-04T11:00-06:00\n";

#[test]
fn a_registry_makes_subjects_whose_values_are_traced_to_its_hash_and_their_rows() {
    let ward = Ward::new();
    assert_eq!(ward.subjects(), [FIRST, SECOND]);
    assert_eq!([ward.text(FIRST, "patient.mrn"), ward.text(SECOND, "stay.weight")], ["0048213", "81"]);
    // By `sha256sum`.
    let source = "Row 3 of export.csv (SHA-256 14b07f9e240bdd5203172e878a50a0a20e9a7a287c5550a0b1ef974196785ab8)";
    let change = &ward.history(SECOND, "stay.weight")[0];
    assert_eq!((text(&change["what"]), text(&change["source"])), ("Imported", source));
    assert_eq!(ward.faults(), [""; 0]);
}

#[test]
fn a_second_import_of_the_same_data_adds_nothing() {
    let ward = Ward::new();
    let readings = "MRN,Time,SpO2\n48213,2026-03-02T15:00Z,85\n48213,2026-03-02T15:00Z,85\n";
    assert_eq!(ward.import(readings, json!({}))["counts"]["readings"], 1);
    ward.import(SPELLS, json!({}));
    let waiting = ward.waiting();
    for text in [REGISTRY, SPELLS, readings] {
        assert_eq!(ward.import(text, json!({ "create_subjects": true }))["import"], Value::Null);
    }
    assert_eq!(ward.waiting(), waiting);
    // A later extract has the end of the spell that was still going on.
    assert_eq!(
        ward.import(&SPELLS.replace("06:00,\n", "06:00,2026-03-03T07:00-06:00\n"), json!({}))["counts"]["values"],
        1
    );
    assert_eq!(ward.text(FIRST, "stay.spell_count"), "2");
}

#[test]
fn a_typed_value_is_replaced_only_for_a_reason_and_comes_back_when_the_import_is_withdrawn() {
    let ward = Ward::new();
    ward.set(FIRST, "stay.weight", "71");
    ward.ok("set_value", json!({ "subject": SECOND, "key": key("stay.weight"), "value": null }));
    let report = ward.import(REGISTRY, json!({}));
    assert_eq!(
        (each(&report["differences"], "held"), each(&report["differences"], "file")),
        (vec!["71 kg", ""], vec!["70.5 kg", "81 kg"])
    );
    let weights = || [FIRST, SECOND].map(|subject| ward.text(subject, "stay.weight"));
    assert_eq!(weights(), ["71", ""]);
    let report = ward.import(REGISTRY, json!({ "replace_because": "The registry is the source" }));
    assert_eq!(weights(), ["70.5", "81"]);
    assert_eq!(ward.history(FIRST, "stay.weight")[0]["reason"], "The registry is the source");
    ward.set(SECOND, "stay.weight", "82");
    ward.refused("withdraw_import", json!({ "import": report["import"] }), "reason_required");
    ward.withdraw(&report);
    assert_eq!(weights(), ["71", "82"]);
}

#[test]
fn withdrawing_takes_back_readings_rows_and_the_subjects_that_hold_nothing_else() {
    let ward = Ward::new();
    let registry = ward.ok("list_imports", json!({}))[0].clone();
    let readings = "MRN,Time,SpO2\n48213,2026-03-02T15:00Z,85\n";
    let imports = [readings, SPELLS].map(|text| ward.import(text, json!({})));
    let results = || ["low", "spell_count"].map(|field| ward.text(FIRST, &format!("stay.{field}")));
    assert_eq!(results(), ["15 min", "2"]);
    imports.iter().for_each(|report| ward.withdraw(report));
    assert_eq!(results(), ["0 min", "0"]);
    assert_eq!(ward.import(readings, json!({}))["counts"]["readings"], 1);
    ward.withdraw(&registry);
    let subjects = ward.ok("list_subjects", json!({}));
    assert_eq!(
        list(&subjects["subjects"]).map(|it| it["summary"]["struck"] == true).collect::<Vec<_>>(),
        [false, true]
    );
    assert_eq!([ward.text(FIRST, "patient.mrn"), ward.text(FIRST, "patient.name")], ["0048213", ""]);
    let listed = ward.ok("list_imports", json!({}));
    assert_eq!(list(&listed).filter(|it| it["withdrawn"] == "Wrong file" && it["name"] == "export.csv").count(), 3);
    assert_eq!(ward.faults(), [""; 0]);
}

#[test]
fn an_import_completes_only_the_forms_that_lack_nothing_and_then_adds_to_them_only_for_a_reason() {
    let ward = Ward::empty(Kit::today());
    ward.import(REGISTRY, json!({ "create_subjects": true, "complete_forms": true }));
    let status = |form: &str| {
        ward.ok("open_form", json!({ "subject": FIRST, "record": record(form) }))["form"]["state"]["status"].clone()
    };
    assert_eq!([status("patient") == "complete", status("stay") == "complete"], [true, false]);
    let sexes = "MRN,Sex\n48213,2\n";
    assert_eq!(ward.preview(sexes, json!({}))["measures"][0]["unknown_words"], json!(["2"]));
    let counts = &ward
        .import(sexes, json!({ "mapping": { "measures": [{ "label": "Sex", "words": { "2": "female" } }] } }))["counts"];
    assert_eq!([&counts["values"], &counts["differences"]], [0, 1]);
}

#[test]
fn a_record_number_that_two_subjects_have_matches_neither() {
    let (ward, text) = (Ward::new(), "MRN,Height (cm)\n48213,170\n");
    ward.set(SECOND, "patient.mrn", "48-213");
    assert_eq!(
        ward.preview(text, json!({ "create_subjects": true }))["patients"][0]["candidates"],
        json!([FIRST, SECOND])
    );
    ward.refused("run_import", file(text, json!({ "create_subjects": true })), "not_found");
    ward.refused("run_import", file(text, json!({ "patients": { "": FIRST } })), "invalid");
    ward.import(text, json!({ "patients": { "48213": SECOND } }));
    assert_eq!([FIRST, SECOND].map(|subject| ward.text(subject, "stay.height")), ["", "170"]);
}

#[test]
fn an_import_that_fails_at_its_last_subject_leaves_nothing() {
    let ward = Ward::empty(Kit::today());
    ward.lock();
    let fault = "CREATE TRIGGER fault BEFORE INSERT ON entries WHEN instr(new.openings, 'Marrowgate') BEGIN SELECT raise(FAIL, 'no room'); END";
    ward.database().execute_batch(fault).unwrap();
    ward.sign_in("coordinator");
    let waiting = ward.waiting();
    assert!(ward.call("run_import", file(REGISTRY, json!({ "create_subjects": true })))["error"].is_object());
    assert_eq!((ward.waiting(), ward.subjects(), ward.faults()), (waiting, vec![], vec![]));
}

#[test]
fn a_cancelled_import_leaves_nothing() {
    let ward = Ward::empty(Kit::today());
    let text = (0..2_000).fold("MRN,Name\n".to_owned(), |text, number| text + &format!("{},Synthetic\n", number + 1));
    let waiting = ward.waiting();
    std::thread::scope(|threads| {
        threads.spawn(|| ward.refused("run_import", file(&text, json!({ "create_subjects": true })), "cancelled"));
        eventually(|| {
            let progress = ward.ok("progress", json!({}));
            progress["label"] == "Storing the import" && progress["done"].as_u64() > Some(2)
        });
        ward.ok("cancel", json!({}));
    });
    assert_eq!((ward.waiting(), ward.subjects(), ward.faults()), (waiting, vec![], vec![]));
}

#[test]
fn a_file_that_has_changed_since_its_preview_is_not_imported() {
    let ward = Ward::new();
    let previewed = json!({ "sha256": ward.preview(SPELLS, json!({}))["sha256"] });
    ward.refused("run_import", file(&SPELLS.replace("11:00", "12:00"), previewed.clone()), "stale");
    ward.import(SPELLS, previewed);
}

#[test]
fn a_locked_subject_s_rows_are_bad_and_the_others_are_imported() {
    let ward = Ward::new();
    ward.add("monitor");
    ward.sign_in("monitor");
    ward.ok("set_lock", json!({ "what": { "subject": FIRST }, "level": "frozen" }));
    ward.sign_in("coordinator");
    let report = ward.import("MRN,Time,SpO2\n48213,2026-03-02T15:00Z,85\n99120,2026-03-03T16:00Z,95\n", json!({}));
    assert!(matches!(&bad_rows(&report)[..], [only] if only.starts_with("2: ") && only.contains("frozen")), "{report}");
    assert_eq!(report["counts"]["readings"], 1);
}

#[test]
fn an_import_is_not_withdrawn_on_a_computer_that_lacks_the_name_that_it_replaced() {
    let (ward, centre) = (Ward::empty(Kit::today()), Centre::start());
    centre.admit(&ward);
    ward.import(REGISTRY, json!({ "create_subjects": true }));
    let other = ward.pair("Other laptop", "coordinator");
    ward.ok("set_sharing", json!({ "through_server": false }));
    ward.set(FIRST, "patient.name", "Typed Synthetic");
    let report = ward.import(REGISTRY, json!({ "replace_because": "The registry is the source" }));
    Site::level(&[&ward, &other]);
    let withdrawal = json!({ "import": report["import"], "reason": "Wrong file" });
    assert!(other.refused("withdraw_import", withdrawal, "invalid").contains(FIRST));
    ward.withdraw(&report);
    assert_eq!(ward.text(FIRST, "patient.name"), "Typed Synthetic");
}
