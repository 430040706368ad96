//! HOBIT between a site and the centre: what goes first, and the central reader's queue.

use std::sync::Arc;

use casebook_server::Server;

use super::*;

/// A site and the centre, with the server on their clock.
fn trial() -> (Unit, Site, Arc<Wire>, Database) {
    let (database, mut kit) = (Database::new(Store::Sqlite), Kit { locks_when_idle: false, ..Kit::default() });
    let server = Arc::new(Server::create_or_open(&database.location).unwrap());
    let wire = Wire::to(server.clone(), kit.clock.clone());
    kit.network = wire.clone();
    let [site, office] = ["101", "CENTRE"].map(|code| Site::set_up(kit.clone(), "hobit", code));
    [&site, &office].iter().for_each(|laptop| laptop.join(&server, "server"));
    (Unit(site), office, wire, database)
}

#[test]
fn a_serious_event_goes_in_the_first_batch_ahead_of_all_that_was_entered_before_it() {
    let (unit, _office, wire, database) = trial();
    let patients: Vec<Patient> = (0..12).map(|_| unit.randomised("2014-11-20", "control")).collect();
    for (index, patient) in patients.iter().enumerate() {
        let criteria = if index == 11 { "life_threatening" } else { "None" };
        for _ in 0..3 {
            patient.add("day1.adverse_event").enter(EVENT).enter(&format!("criteria={criteria}"));
        }
    }
    let cut_off = database.copy_to(Store::Sqlite);
    let server = Server::open(&cut_off.location).unwrap();
    wire.passed();
    unit.sync();
    let passed = wire.passed();
    server.answer("/v1/batches", &passed[0].0, chrono::Utc::now()).unwrap();
    let mut first = Vec::new();
    server.export_entries(&server.sites().unwrap(), &mut first).unwrap();
    let first = String::from_utf8(first).unwrap();
    assert!(passed.len() > 2 && first.contains(r#"\"class\":\"safety"#) && first.contains(&patients[11].number));
    assert!(!first.contains(r#"\"class\":\"clinical"#) && first.matches("Hypotension").count() < 30);
    assert_eq!(first.lines().filter(|it| it.contains("value_set") && it.contains("life_threatening")).count(), 3);
}

#[test]
fn the_central_reader_has_a_queue_of_scans_by_study_day_and_the_reading_reaches_the_site() {
    let (unit, office, ..) = &trial();
    let (patient, unscanned) = (unit.randomised("2014-11-20", "hbo_2_5"), unit.randomised("2014-11-20", "control"));
    patient.form("baseline.ct").enter("readable=yes; scanned_at=2014-11-20 09:30");
    patient.form("baseline.enrolment").enter("given_name=Alder");
    office.add("central_reader");
    let readers = office.pair("Reader's", "central_reader");
    Site::level(&[unit, &readers]);
    let queue = || readers.ok("today", json!({}))["items"].take();
    assert_eq!(each(&queue(), "subject"), [&patient.number], "{} has no scan", unscanned.number);
    let record = patient.form("baseline.ct_central").record;
    let of_record = json!({ "subject": patient.number, "record": record });
    let page = readers.ok("open_form", of_record.clone());
    assert_eq!(page["form"]["state"]["fields"]["scanned_at"]["text"], "Day 1, 09:30");
    assert!(!["Alder", "Nov", "hbo_2_5", "ATA"].iter().any(|it| page.to_string().contains(it)), "{page}");
    readers.refused(
        "open_form",
        json!({ "subject": patient.number, "record": patient.form("baseline.ct").record }),
        "not_found",
    );
    for (field, value) in [("readable", "no"), ("problem", "Movement")] {
        readers.ok(
            "set_value",
            json!({ "subject": patient.number, "key": { "record": record, "field": field }, "value": value }),
        );
    }
    readers.ok("complete_form", of_record);
    assert_eq!(queue(), json!([]));
    Site::level(&[&readers, unit]);
    assert_eq!((patient.form("baseline.ct_central").text("problem"), unit.faults()), ("Movement".to_owned(), vec![]));
}
