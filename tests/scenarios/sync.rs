//! Two-way sync over real TLS, through the faults that a hospital's network has.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use casebook_tests::*;
use chrono::TimeDelta;
use serde_json::json;

on_both_stores!(
    what_one_laptop_enters_reaches_the_other_with_its_names_and_dates,
    a_laptop_gets_only_its_own_site_and_the_classes_of_its_scope,
    when_the_connection_drops_in_the_middle_of_an_upload_all_stays_waiting,
    a_batch_sent_ten_times_because_its_receipt_was_lost_is_stored_once,
    sync_resumes_with_no_ones_help_when_the_server_returns,
    more_entries_than_one_batch_or_one_answer_holds_all_arrive,
    a_locked_laptop_sends_what_was_waiting,
    a_copied_vault_that_sent_other_content_is_named_and_goes_on_with_both_contents,
    a_vault_put_back_from_an_old_copy_gets_its_later_work_back,
    a_server_put_back_from_an_old_backup_is_sent_what_it_lacks,
    a_clock_that_is_a_year_out_is_flagged_and_neither_wins_nor_holds_anything_up,
    what_is_hidden_or_struck_out_leaves_the_export_and_stays_in_the_trail,
);

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    CutUpload,
    LoseAnswer,
}

/// Passes connections on to the server, with the fault that is set.
fn relay(server: SocketAddr, fault: Arc<Mutex<Fault>>) -> SocketAddr {
    // More than a handshake takes in either direction, and less than a batch, or a handshake and a receipt.
    const UPLOAD: usize = 4_000;
    const ANSWER: usize = 1_800;
    fn pump(mut from: TcpStream, mut to: TcpStream, mut allowed: usize) {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            if length > allowed || to.write_all(&buffer[..length]).is_err() {
                break;
            }
            allowed -= length;
        }
        let _ = (from.shutdown(Shutdown::Both), to.shutdown(Shutdown::Both));
    }
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for device in listener.incoming().flatten() {
            let (server, fault) = (TcpStream::connect(server).unwrap(), *fault.lock().unwrap());
            let limit = |kind, bytes| if fault == kind { bytes } else { usize::MAX };
            let (up, down) = (limit(Fault::CutUpload, UPLOAD), limit(Fault::LoseAnswer, ANSWER));
            let (from_device, to_server) = (device.try_clone().unwrap(), server.try_clone().unwrap());
            std::thread::spawn(move || pump(from_device, to_server, up));
            std::thread::spawn(move || pump(server, device, down));
        }
    });
    address
}

fn behind_relay(store: Store) -> (Site, Centre, Arc<Mutex<Fault>>) {
    let (site, centre, fault) = (Site::today(), Centre::on(store), Arc::new(Mutex::new(Fault::None)));
    site.join(centre.server(), &format!("https://{}/", relay(centre.address, fault.clone())));
    site.enrol("active");
    (site, centre, fault)
}

fn what_one_laptop_enters_reaches_the_other_with_its_names_and_dates(store: Store) {
    let centre = Centre::on(store);
    let first = centre.site();
    let second = first.pair("Second", "coordinator");
    let subject = first.enrol("active");
    first.set(&subject, "contact.name", "Alder Synthetic");
    Site::level(&[&first, &second]);
    assert_eq!(
        ["contact.name", "entry.enrolled"].map(|it| second.text(&subject, it)),
        ["Alder Synthetic", "01 Nov 2014 14:30"]
    );
    second.set(&subject, "entry.scanned", "2014-11-02");
    assert_eq!((subject.as_str(), second.subject().as_str()), ("101-A-001", "101-B-001"));
    Site::level(&[&second, &first]);
    assert_eq!(first.history(&subject, "entry.scanned")[0]["device"], "Second");
    assert_eq!(first.text(&subject, "entry.scanned"), "02 Nov 2014");
    for site in [&first, &second] {
        let report = site.sync();
        assert_eq!([&report["sent"], &report["received"], &report["status"]["waiting"]], [0; 3]);
        assert_eq!(site.faults(), [""; 0]);
    }
}

fn a_laptop_gets_only_its_own_site_and_the_classes_of_its_scope(store: Store) {
    let centre = Centre::on(store);
    let (site, other) = (centre.site(), Site::set_up(Kit::today(), SMALL_STUDY, "102"));
    centre.admit(&other);
    site.add("assessor");
    let (subject, _) = (site.enrol("active"), other.enrol("control"));
    site.set(&subject, "contact.name", "Alder Synthetic");
    other.sync();
    let assessors = site.pair("Assessor's", "assessor");
    assert_eq!(assessors.text(&subject, "contact.name"), "Alder Synthetic");
    assessors.set(&subject, "interview.well", "yes");
    Site::level(&[&assessors, &site]);
    assert_eq!(site.text(&subject, "interview.well"), "Yes");
    let shelves = |site: &Site, user| {
        site.lock();
        site.opened(user).0.shelves().keys().map(|it| format!("{}/{}", it.site, it.class)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(shelves(&site, "coordinator"), "101/access 101/outcome 101/shared 101/site 101/treatment");
    assert_eq!(shelves(&assessors, "assessor"), "101/access 101/outcome 101/shared 101/site");
    let (vault, _) = assessors.opened("assessor");
    assert!(vault.tips().all(|it| it.branch.stream.class != "access" || it.branch.stream.writer == vault.device()));
    assert!(vault.keyring().0.keys().any(|key| key.class.as_deref() == Some("shared")));
    assert!(vault.keyring().0.keys().all(|key| key.class.as_deref() != Some("treatment")));
}

fn when_the_connection_drops_in_the_middle_of_an_upload_all_stays_waiting(store: Store) {
    let (site, centre, fault) = behind_relay(store);
    let waiting = site.waiting();
    *fault.lock().unwrap() = Fault::CutUpload;
    site.refused("sync", json!({}), "server_unreachable");
    assert_eq!((site.waiting(), centre.count("entries")), (waiting, 0));
    *fault.lock().unwrap() = Fault::None;
    assert_eq!(site.sync()["sent"], waiting);
    assert_eq!((site.waiting(), centre.value("entry.arm").unwrap().as_str()), (0, "active"));
}

fn a_batch_sent_ten_times_because_its_receipt_was_lost_is_stored_once(store: Store) {
    let (site, centre, fault) = behind_relay(store);
    let waiting = site.waiting();
    *fault.lock().unwrap() = Fault::LoseAnswer;
    for _ in 0..10 {
        site.refused("sync", json!({}), "server_unreachable");
        assert_eq!((site.waiting(), centre.count("entries"), centre.count("batches")), (waiting, waiting, 1));
    }
    *fault.lock().unwrap() = Fault::None;
    site.sync();
    assert_eq!((site.waiting(), centre.values().len()), (0, 2));
}

fn sync_resumes_with_no_ones_help_when_the_server_returns(store: Store) {
    let mut centre = Centre::on(store);
    let site = centre.site();
    centre.stop();
    site.app.start_background();
    site.enrol("control");
    let problems = || site.ok("sync_status", json!({}))["problems"].take();
    eventually(|| problems()[0]["retrying"] == true);
    assert!(text(&problems()[0]["message"]).contains(&centre.address.to_string()));
    centre.resume();
    eventually(|| site.waiting() == 0 && problems() == json!([]));
    assert_eq!(centre.value("entry.arm").unwrap(), "control");
}

fn more_entries_than_one_batch_or_one_answer_holds_all_arrive(store: Store) {
    let centre = Centre::on(store);
    let (site, office) = (centre.site(), centre.office(SMALL_STUDY));
    let subject = site.enrol("active");
    for _ in 0..17 {
        site.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"; 30]);
    }
    site.sync();
    assert!(centre.count("batches") > 5);
    assert_eq!(centre.values().iter().filter(|(path, _)| path == "session.icp").count(), 510);
    office.sync();
    assert_eq!(office.ok("verify", json!({}))["entries"], centre.count("entries"));
}

fn a_locked_laptop_sends_what_was_waiting(store: Store) {
    let centre = Centre::on(store);
    let site = centre.site();
    site.enrol("active");
    site.lock();
    assert_eq!(centre.value("entry.arm"), None);
    site.app.start_background();
    let outbox = site.vault().join("outbox");
    eventually(|| outbox.read_dir().unwrap().flatten().all(|it| it.path().extension().unwrap() != "batch"));
    site.app.shut_down();
    assert_eq!(centre.value("entry.arm").unwrap(), "active");
    site.sign_in("coordinator");
    assert_eq!(each(&site.ok("sync_status", json!({}))["waiting_by_kind"], "label"), ["Sign-ins"]);
}

fn a_copied_vault_that_sent_other_content_is_named_and_goes_on_with_both_contents(store: Store) {
    let centre = Centre::on(store);
    let site = centre.site();
    let subject = site.enrol("active");
    let copy = site.copy();
    site.set(&subject, "entry.age", "41");
    site.sync();
    copy.sign_in("coordinator");
    copy.set(&subject, "entry.age", "42");
    copy.set(&subject, "contact.remark", "From the copy");
    assert_eq!([site.subject(), copy.subject()], ["101-A-002"; 2]);
    Site::level(&[&copy, &site]);
    assert!(text(&copy.ok("status", json!({}))["session"]["notices"][0]).contains("was copied"));
    assert_eq!(site.device("Test laptop (copy)")["copy_of"], "Test laptop");
    for laptop in [&site, &copy] {
        let mut sides = each(&laptop.ok("today", json!({}))["conflicts"][0]["sides"], "text").join(" ");
        sides = sides.replace("42 41", "41 42");
        assert_eq!((sides.as_str(), laptop.text(&subject, "contact.remark")), ("41 42", json!("From the copy")));
        assert_eq!(list(&laptop.ok("list_subjects", json!({}))["subjects"]).count(), 3);
        assert!(laptop.chores().contains("gave out the same number"));
        assert_eq!((laptop.faults(), laptop.waiting()), (vec![], 0));
    }
    assert_eq!(centre.values().iter().filter(|(path, _)| path == "entry.age").count(), 2);
}

fn a_vault_put_back_from_an_old_copy_gets_its_later_work_back(store: Store) {
    let centre = Centre::on(store);
    let site = centre.site();
    let (subject, old) = (site.enrol("active"), site.copy());
    site.set(&subject, "contact.name", "Alder Synthetic");
    site.sync();
    old.sign_in("coordinator");
    old.sync();
    assert_eq!(old.text(&subject, "contact.name"), "Alder Synthetic");
    assert_eq!(old.device("Test laptop (copy)")["this"], true);
}

fn a_server_put_back_from_an_old_backup_is_sent_what_it_lacks(store: Store) {
    let mut centre = Centre::on(store);
    let site = centre.site();
    let subject = site.enrol("active");
    site.sync();
    let backup = centre.database.copy_to(store);
    site.set(&subject, "entry.age", "41");
    site.sync();
    centre.stop();
    centre.database = backup;
    centre.resume();
    assert_eq!((centre.value("entry.age"), site.waiting()), (None, 0));
    site.sync();
    assert_eq!(centre.value("entry.age").unwrap(), "41", "only the comparison of heads can have shown it");
}

fn a_clock_that_is_a_year_out_is_flagged_and_neither_wins_nor_holds_anything_up(store: Store) {
    let centre = Centre::on(store);
    let (site, office) = (centre.site(), centre.office(SMALL_STUDY));
    let (subject, fast) = (site.enrol("active"), site.pair_with(Kit::today(), "Fast", ("coordinator", None)));
    fast.kit.clock.advance(TimeDelta::days(365));
    fast.set(&subject, "entry.age", "41");
    Site::level(&[&fast, &site, &office]);
    assert!(fast.chores().contains("clock is 365 days ahead") && !site.chores().contains("days ahead"));
    assert_eq!(site.device("Fast")["clock"], "365 days ahead");
    assert_eq!(office.ok("list_sites", json!({}))["sites"][0]["devices"][1]["clock"], "365 days ahead");
    assert_eq!(centre.database.number("SELECT count(*) FROM entries WHERE body LIKE '%\"seconds\":315%'"), Ok(1));
    site.set(&subject, "entry.age", "42");
    Site::level(&[&site, &fast]);
    assert_eq!(each(&fast.history(&subject, "entry.age"), "text"), ["42", "41"]);
    assert_eq!(fast.text(&subject, "entry.age"), "42");
}

fn what_is_hidden_or_struck_out_leaves_the_export_and_stays_in_the_trail(store: Store) {
    let centre = Centre::on(store);
    let site = centre.site();
    let subject = site.enrol("active");
    for (path, value) in [
        ("entry.operated", "yes"),
        ("entry.side", "left"),
        ("entry.operated", "no"),
        ("entry.note", "=1+1\n\"a\"; <5 & µg"),
    ] {
        site.set(&subject, path, value);
    }
    let (record, rows) = site.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12", "31"]);
    site.ok(
        "set_struck",
        json!({ "subject": subject, "record": record, "row": rows[1], "struck": true, "reason": "Artefact" }),
    );
    site.ok("sync", json!({}));
    assert_eq!((centre.value("entry.side"), centre.value("session.peak").unwrap()), (None, "12".to_owned()));
    let (sites, mut trail, mut table) = (centre.server().sites().unwrap(), Vec::new(), Vec::new());
    centre.server().export_entries(&sites, &mut trail).unwrap();
    assert!(String::from_utf8(trail).unwrap().contains(r#"{\"type\":\"choice\",\"code\":\"left\"}"#));
    centre.server().export_csv(&sites, &mut table).unwrap();
    assert!(
        String::from_utf8(table)
            .unwrap()
            .contains("small,101,101-A-001,start,entry,,,,note,\"'=1+1\n\"\"a\"\"; <5 & µg\"\n")
    );
}
