//! PDFs, as `qpdf` and `pdftotext` read them.

use super::*;

const SCRIPTS: &str = "Давление в норме 頭部外傷 ICP ≥ 22, 5 µg, PbtO₂";

/// A subject with a dive and a serious event, which the monitor has worked on and the investigator has signed.
fn treated(unit: &Unit) -> (Patient<'_>, Value, Value) {
    ["monitor", "investigator"].into_iter().for_each(|role| unit.add(role));
    let patient = unit.randomised("2014-11-20", "hbo_2_5");
    patient.form("baseline.enrolment").enter("given_name=Alder; family_name=Quillfeather; phone=555-0101");
    unit.at("2014-11-20 18:30");
    let (dive, event) = (patient.add("day1.therapy"), patient.add("day1.adverse_event"));
    dive.enter("status=given; compression_start=14:00; pressure_reached=14:25; pressure=2.5; decompression_start=15:25; surfaced=15:50");
    dive.row("readings", "read_at=14:30; icp=31");
    event.enter(EVENT).enter(&format!("criteria=life_threatening; narrative=Mr Quillfeather: {SCRIPTS}"));
    patient.form("baseline.screening").enter("age=46");
    unit.sign_in("monitor");
    let age = patient.form("baseline.screening");
    patient.ok(
        "set_verified",
        json!({ "key": age.key(&Value::Null, "age"), "value": age.field("age")["value"], "verified": true }),
    );
    patient.ok("raise_query", json!({ "place": dive.key(&Value::Null, "pressure"), "text": "The printout says 2.4" }));
    unit.sign_in("investigator");
    let content = patient.ok("prepare_signature", json!({}))["content"].take();
    patient.ok("sign", json!({ "content": content, "meaning": "approval", "user": "investigator", "password": password("investigator") }));
    let (dive, event) = (dive.record, event.record);
    (patient, dive, event)
}

#[test]
fn a_casebook_has_its_forms_trail_queries_and_signatures_in_any_script_and_names_only_when_asked() {
    let unit = Unit::new();
    let (patient, ..) = treated(&unit);
    let print = |identifiers: bool| {
        unit.print(json!({ "what": "casebook", "subject": patient.number, "identifiers": identifiers }))
    };
    let coded = print(false);
    coded.says(&[
        SCRIPTS,
        "46 years ✓",
        "Changed from “45 years” to 46 years Corrected",
        "The printout says 2.4",
        "Day 1, 14:25",
    ]);
    coded.says(&[
        "Test investigator Investigator, Day 1, 18:30",
        "accurate and complete. Holds",
        "Given name (withheld)",
    ]);
    coded.lacks(&["Alder", "Quillfeather", "555-0101", "Nov", "2014", "[U+"]);
    assert!(
        ["Signatures", "Queries", "Baseline", "Audit trail"]
            .iter()
            .all(|it| coded.bookmarks.contains(&(*it).to_owned()))
    );
    patient.form("baseline.screening").enter("age=47");
    print(true).says(&[
        "Alder Quillfeather",
        "20 Nov 2014 14:25",
        "20 Nov 2014 18:30:00 (UTC-06:00)",
        "VOID: changed since",
        "Confidential",
    ]);
    unit.sign_in("monitor");
    let asking =
        json!({ "what": "casebook", "subject": patient.number, "identifiers": true, "folder": unit.folder.path() });
    unit.refused("print", asking, "forbidden");
    unit.sign_in("assessor");
    print(true).says(&["555-0101"]).lacks(&[
        "ATA",
        "Hypotension",
        "printout",
        "Study therapy",
        "Test investigator",
        "Test monitor",
    ]);
}

#[test]
fn a_serious_event_a_dive_and_the_monitors_day_each_have_their_own() {
    let unit = Unit::new();
    let (patient, dive, event) = treated(&unit);
    assert!(patient.task("Sign the serious-event report").is_null(), "it is not complete");
    let print = |record| unit.print(json!({ "what": "form", "subject": patient.number, "record": record }));
    print(event).says(&["Serious adverse event report", "Hypotension", SCRIPTS]).lacks(&["Quillfeather", "printout"]);
    print(dive).says(&["Treatment log", "2.5 ATA", "Dashed: as planned", "Day 1, 14:30 31", "printout"]);
    unit.sign_in("monitor");
    let report = |day| unit.print(json!({ "what": "visit_report", "day": day, "note": "Ask about Quillfeather" }));
    report("today").says(&["Values verified on the day 1", "The printout says 2.4", "Ask about ███", "Test monitor"]);
    report("19 nov 2014").says(&["Values verified on the day 0", "Queries not closed 1"]).lacks(&["printout"]);
}

#[test]
fn blank_and_annotated_forms_cover_what_the_person_may_read() {
    let unit = Unit::new();
    let [blank, annotated] = ["blank", "annotated"].map(|what| unit.print(json!({ "what": what })));
    blank.says(&["☐ Female", "Subject number", "DD MMM YYYY"]).lacks(&["[U+", "injury_at"]);
    annotated.says(&["Form: screening", "injury_at", "hbo_2_5 = ", "stays at the site"]).lacks(&["[U+"]);
    assert!(blank.bookmarks.len() >= 24 && blank.bookmarks.iter().all(|title| annotated.bookmarks.contains(title)));
    unit.sign_in("assessor");
    unit.print(json!({ "what": "annotated" })).says(&["Form: gose"]).lacks(&["Form: therapy"]);
    unit.refused("print", json!({ "what": "blank", "form": "therapy", "folder": unit.folder.path() }), "not_found");
}

#[test]
fn a_very_long_comment_and_500_rows_flow_over_pages_and_nothing_is_cut_off() {
    let site = Site::new();
    let (subject, readings) =
        (site.enrol("active"), (1..=500).map(|number| format!("{}", 9_000 + number)).collect::<Vec<_>>());
    let (session, _) = site.treat(
        &subject,
        "2014-11-01 15:00",
        "2014-11-01 16:00",
        &readings.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    let words: Vec<String> = (0..2_500).map(|number| format!("w{number}x")).collect();
    site.set(&subject, "entry.note", &format!("{} {} 𓀀", words.join(" "), "Ж".repeat(700)));
    let print = |record| site.print(json!({ "what": "form", "subject": subject, "record": record }));
    let (table, comment) = (print(session), print(record("entry")));
    assert!(
        table.pages > 10 && readings.iter().zip(1..).all(|(icp, row)| table.text.contains(&format!(" {row} {icp} ")))
    );
    // Once in the form, and once in its trail.
    assert!(words.iter().all(|word| comment.text.matches(word).count() == 2) && comment.pages > 4);
    assert_eq!((comment.text.matches('Ж').count(), comment.text.matches("[U+13000]").count()), (1_400, 2));
}
