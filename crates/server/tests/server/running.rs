//! Running the server: its health, limits, description and shutdown, moving it, and two of it on one database.

use std::collections::BTreeSet;
use std::io::{Read, Write};

use casebook_server::ROUTES;
use casebook_tests::*;
use serde_json::json;

use crate::process::Process;
use crate::run;

#[test]
fn the_openapi_document_has_every_route_and_every_refusal_that_was_met() {
    let database = Database::new(Store::Sqlite);
    let server = Process::start(&database, &["--rate", "3"]);
    let (_, document) = server.get("/v1/openapi.json");
    let paths = document["paths"].as_object().unwrap().iter();
    let described = paths.flat_map(|(path, it)| {
        it.as_object().unwrap().keys().map(move |method| format!("{} {path}", method.to_uppercase()))
    });
    assert_eq!(
        described.collect::<BTreeSet<_>>(),
        ROUTES.iter().map(|(method, path)| format!("{method} {path}")).collect()
    );
    assert_eq!(server.get("/health"), (200, json!({ "status": "ok" })));
    assert_eq!(server.get("/nowhere").0, 404);
    let (status, refusal) = (0..20).map(|_| server.get("/health")).find(|(status, _)| *status != 200).unwrap();
    assert_eq!((status, &refusal["code"]), (429, &json!("too_many_requests")));
    assert!(
        list(&document["components"]["schemas"]["Refusal"]["properties"]["code"]["enum"])
            .any(|code| *code == refusal["code"])
    );
}

#[test]
fn health_fails_while_the_database_is_away_and_sync_goes_on_when_it_is_back() {
    let (database, site) = (Database::new(Store::Postgres), Site::today());
    let server = Process::start(&database, &[]);
    server.admit(&site);
    let sever = "SELECT count(pg_terminate_backend(pid, 9000)) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
    assert!(database.number(sever).unwrap() > 0);
    assert_eq!([server.get("/health").0, server.get("/health").0], [503, 200]);
    site.sync();
}

#[cfg(unix)]
#[test]
fn a_server_that_is_told_to_stop_finishes_the_request_under_way() {
    let database = Database::new(Store::Sqlite);
    let mut server = Process::start(&database, &["--behind-proxy"]);
    let (mut upload, mut answer) = (std::net::TcpStream::connect(&server.address).unwrap(), String::new());
    upload
        .write_all(b"POST /v1/batches HTTP/1.1\r\nhost: x\r\nexpect: 100-continue\r\ncontent-length: 4\r\n\r\n")
        .unwrap();
    upload.read_exact(&mut [0; 12]).unwrap();
    std::process::Command::new("sh").args(["-c", &format!("kill {}", server.child.id())]).status().unwrap();
    eventually(|| server.log().iter().any(|line| line["message"] == "stopping"));
    upload.write_all(b"junk").and_then(|()| upload.read_to_string(&mut answer)).unwrap();
    assert!(answer.contains("not sealed to this server") && server.child.wait().unwrap().success(), "{answer}");
}

#[test]
fn a_server_moves_to_postgresql_and_back_and_its_devices_go_on() {
    let (mut database, site) = (Database::new(Store::Sqlite), Site::today());
    let server = Process::start(&database, &[]);
    server.admit(&site);
    site.ok("set_sharing", json!({ "through_server": true }));
    site.set(&site.enrol("active"), "entry.note", "≥ 5 µg");
    site.sync();
    drop(server);
    let export = |database: &Database| run(database.argument(), &["export", "--format", "entries"]).1;
    for store in [Store::Postgres, Store::Sqlite] {
        let next = Database::new(store);
        let moving = || run(database.argument(), &["move", "--to", &next.argument()]);
        assert!(moving().2.starts_with(&format!("{} entries were copied", database.count("entries"))));
        assert!(moving().2.contains("There is a server in"));
        assert!(export(&next) == export(&database) && export(&next).contains("≥ 5 µg"));
        let server = Process::start(&next, &[]);
        site.ok("set_network", json!({ "address": server.address, "network": {} }));
        site.enrol("control");
        assert_eq!(site.sync()["sent"], 3);
        database = next;
    }
}

#[test]
fn a_sync_file_is_answered_from_the_command_line() {
    let (database, site) = (Database::new(Store::Sqlite), Site::today());
    Process::start(&database, &[]).admit(&site);
    let file = site.file("make_sync_file", json!({}));
    site.ok("take_file", json!({ "path": run(database.argument(), &["answer", text(&file["path"])]).1 }));
    assert_eq!(site.waiting(), 0);
}

#[test]
fn of_two_servers_on_one_postgresql_one_is_killed_during_uploads_and_each_batch_is_stored_once() {
    let database = Database::new(Store::Postgres);
    let (steady, mut doomed) = (Process::start(&database, &[]), Process::start(&database, &[]));
    let sites = ["101", "102", "103"].map(|code| Site::set_up(Kit::today(), SMALL_STUDY, code));
    for site in &sites {
        steady.admit(site);
        let subject = site.enrol("active");
        (0..10).for_each(|_| drop(site.treat(&subject, "2014-11-01 15:00", "2014-11-01 16:00", &["12"; 30])));
    }
    let waiting: u64 = sites.iter().map(Site::waiting).sum();
    let files = sites.each_ref().map(|site| site.file("make_sync_file", json!({})));
    // The same batches go to both servers at once.
    let upload = |address: &str, file: &serde_json::Value| {
        let (to, copy) = (
            casebook_app::Connection { address: address.to_owned(), ..Default::default() },
            tempfile::tempdir().unwrap(),
        );
        std::fs::copy(text(&file["path"]), copy.path().join("sync")).unwrap();
        let send = |route: &str, sealed: &[u8]| {
            casebook_app::Network::call(&casebook_app::Https, &to, None, route, Some(sealed.to_vec()))
        };
        casebook_app::carry(&copy.path().join("sync"), send).map(|answer| (answer, copy))
    };
    let answers = std::thread::scope(|threads| {
        let cut = files.each_ref().map(|file| threads.spawn(|| upload(&doomed.address, file).is_err()));
        let answers = files.each_ref().map(|file| threads.spawn(|| upload(&steady.address, file).unwrap()));
        let writing =
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND backend_xid IS NOT NULL";
        while database.count("batches") < 2 && database.number(writing) == Ok(0) {}
        doomed.child.kill().unwrap();
        assert!(cut.map(|cut| cut.join().unwrap()).contains(&true), "it was killed too late to cut an upload");
        answers.map(|answer| answer.join().unwrap())
    });
    for (site, (answer, _folder)) in sites.iter().zip(&answers) {
        site.ok("take_file", json!({ "path": answer }));
        assert_eq!(site.waiting(), 0);
    }
    let entries = waiting + sites.len() as u64;
    let sums = [
        "count(*) FROM entries",
        "count(DISTINCT hash) FROM entries",
        "sum(length(listed)) / 48 FROM batches",
        "sum(seq) FROM streams",
    ];
    assert_eq!(sums.map(|sum| database.number(&format!("SELECT {sum}")).unwrap()), [entries; 4]);
    for site in &sites {
        assert_eq!(site.sync()["sent"], 0, "the sums of heads are right too");
    }
}
