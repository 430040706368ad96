//! Joining a server and pushing to it, over real TLS, through the faults that a hospital's network has.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use casebook_server::{Invitation, Scope};
use casebook_tests::{Centre, Site, copy_folder};
use chrono::TimeDelta;
use serde_json::json;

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

fn behind_relay() -> (Site, Centre, Arc<Mutex<Fault>>) {
    let (site, centre, fault) = (Site::new(), Centre::start(), Arc::new(Mutex::new(Fault::None)));
    let mut join = centre.invite(&Centre::invitation());
    join["address"] = format!("https://{}/", relay(centre.address, fault.clone())).into();
    site.ok("join_server", join);
    site.enrol("active");
    (site, centre, fault)
}

fn joined() -> (Site, Centre) {
    let (site, centre) = (Site::new(), Centre::start());
    centre.admit(&site);
    (site, centre)
}

fn eventually(mut done: impl FnMut() -> bool) {
    let happened = (0..2_400).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        done()
    });
    assert!(happened);
}

#[test]
fn when_the_connection_drops_in_the_middle_of_an_upload_all_stays_waiting() {
    let (site, centre, fault) = behind_relay();
    let waiting = site.waiting();
    *fault.lock().unwrap() = Fault::CutUpload;
    site.refused("sync", json!({}), "server_unreachable");
    assert_eq!((site.waiting(), centre.count("entries")), (waiting, 0));
    *fault.lock().unwrap() = Fault::None;
    assert_eq!(site.ok("sync", json!({}))["sent"], waiting);
    assert_eq!((site.waiting(), u64::from(centre.count("entries"))), (0, waiting));
}

#[test]
fn a_batch_sent_ten_times_because_its_receipt_was_lost_is_stored_once() {
    let (site, centre, fault) = behind_relay();
    let waiting = site.waiting();
    *fault.lock().unwrap() = Fault::LoseAnswer;
    for _ in 0..10 {
        site.refused("sync", json!({}), "server_unreachable");
        assert_eq!((site.waiting(), u64::from(centre.count("entries"))), (waiting, waiting));
    }
    *fault.lock().unwrap() = Fault::None;
    site.ok("sync", json!({}));
    assert_eq!((site.waiting(), u64::from(centre.count("entries")), centre.count("batches")), (0, waiting, 1));
}

#[test]
fn sync_resumes_with_no_ones_help_when_the_server_returns() {
    let (site, mut centre) = joined();
    centre.stop();
    site.app.start_background();
    site.enrol("control");
    let problems = || site.ok("sync_status", json!({}))["problems"].take();
    eventually(|| problems()[0]["retrying"] == true);
    assert!(problems()[0]["message"].as_str().unwrap().contains(&centre.address.to_string()));
    centre.resume();
    eventually(|| site.waiting() == 0 && problems() == json!([]));
    assert_eq!(centre.value("entry.arm").unwrap(), "control");
}

#[test]
fn more_entries_than_one_batch_holds_all_arrive() {
    let (site, centre) = joined();
    site.treat(&site.enrol("active"), "2014-11-01 15:00", "2014-11-01 16:00", &["12"; 120]);
    site.ok("sync", json!({}));
    assert_eq!(centre.count("batches"), 2);
    assert_eq!(centre.values().iter().filter(|(path, _)| path == "session.icp").count(), 120);
}

#[test]
fn a_copied_vault_that_sends_other_content_gets_a_named_error_and_both_contents_remain() {
    let (site, centre) = joined();
    let subject = site.enrol("active");
    let copy = site.copy();
    site.set(&subject, "entry.age", "41");
    site.ok("sync", json!({}));
    copy.sign_in("coordinator");
    copy.set(&subject, "entry.age", "42");
    copy.set(&subject, "contact.remark", "From the copy");
    let message = copy.refused("sync", json!({}), "fork");
    assert!(message.contains(&centre.server().sites().unwrap()[0].devices[0].id), "{message}");
    assert_eq!((centre.value("entry.age").unwrap(), copy.text(&subject, "entry.age")), ("41".to_owned(), json!("42")));
    assert_eq!(centre.value("contact.remark").unwrap(), "From the copy", "one refused stream holds up no other");
}

#[test]
fn a_server_put_back_from_an_old_backup_is_sent_what_it_lacks() {
    let (site, mut centre) = joined();
    let (subject, backup) = (site.enrol("active"), tempfile::tempdir().unwrap());
    site.ok("sync", json!({}));
    centre.stop();
    copy_folder(centre.folder.path(), backup.path());
    centre.resume();
    site.set(&subject, "entry.age", "41");
    site.ok("sync", json!({}));
    centre.stop();
    copy_folder(backup.path(), centre.folder.path());
    centre.resume();
    assert_eq!(centre.value("entry.age"), None);
    site.set(&subject, "entry.temperature", "37");
    site.ok("sync", json!({}));
    assert_eq!(centre.value("entry.age").unwrap(), "41");
}

#[test]
fn another_server_at_the_same_address_gets_nothing_until_it_is_joined_and_then_gets_everything() {
    let (site, mut centre) = joined();
    site.enrol("active");
    site.ok("sync", json!({}));
    let old_code = centre.invite(&Centre::invitation());
    centre.stop();
    let other = Centre::start_at(centre.address);
    assert!(site.refused("sync", json!({}), "server_not_trusted").contains("certificate"));
    site.refused("join_server", old_code, "server_not_trusted");
    other.admit(&site);
    site.ok("sync", json!({}));
    assert_eq!(other.value("entry.arm").unwrap(), "active");
}

#[test]
fn a_join_code_works_for_one_device_of_its_own_site_while_it_lasts() {
    let (site, twin, centre) = (Site::new(), Site::new(), Centre::start());
    site.refused("sync", json!({}), "not_joined");
    let refused =
        |site: &Site, invitation| site.refused("join_server", centre.invite(&invitation), "join_code_invalid");
    assert!(refused(&site, Invitation { site: "102", ..Centre::invitation() }).contains("site 102"));
    assert!(refused(&site, Invitation { training: true, ..Centre::invitation() }).contains("demo"));
    assert!(refused(&site, Invitation { valid_for: TimeDelta::days(-1), ..Centre::invitation() }).contains("expired"));
    let join = centre.invite(&Centre::invitation());
    let mistyped = json!({ "address": join["address"], "code": join["code"].as_str().unwrap()[5..] });
    assert!(site.refused("join_server", mistyped, "join_code_invalid").contains("mistyped"));
    site.refused("join_server", json!({ "address": "not an address", "code": join["code"] }), "invalid");
    assert_eq!(centre.count("devices"), 0);
    site.ok("join_server", join.clone());
    site.ok("join_server", join.clone());
    assert!(twin.refused("join_server", join, "join_code_used").contains("new join code"));
    assert!(refused(&twin, Centre::invitation()).contains("joined already"), "the site's root key is pinned");
    assert_eq!(centre.count("devices"), 1);
}

#[test]
fn a_class_outside_the_devices_scope_is_refused_and_the_rest_arrives() {
    let (site, centre) = (Site::new(), Centre::start());
    let scope = Scope { classes: Some(vec!["shared".to_owned()]) };
    site.ok("join_server", centre.invite(&Invitation { scope, ..Centre::invitation() }));
    site.enrol("active");
    assert!(site.refused("sync", json!({}), "batch_refused").contains("treatment stream"));
    assert_eq!((site.waiting(), centre.value("entry.arm"), centre.value("entry.enrolled").is_some()), (1, None, true));
}

#[test]
fn what_is_hidden_or_struck_out_leaves_the_export_and_stays_in_the_trail() {
    let (site, centre) = joined();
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
