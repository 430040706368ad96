//! The server as a program. Most of its work with devices is tested in `tests/scenarios`.

mod allocation;
mod mail;
mod manual;
mod markers;
mod process;
mod running;

use std::process::Command;

fn run(data: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> (i32, String, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_casebook-server")).arg("--data").arg(data).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn an_invitation_needs_no_configuration_and_prints_the_code_alone() {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("new");
    let (status, _, message) = run(&data, &["list"]);
    assert!(status == 1 && message.contains("no server database") && !data.exists(), "{message}");
    let (status, code, _) = run(&data, &["invite", "--study", "any", "--site", "101"]);
    assert!(status == 0 && casebook_ledger::join::JoinCode::read(&code).is_some(), "{code}");
    assert_eq!(run(&data, &["invite", "--study", "any", "--site", "1/1"]).0, 1);
    assert_eq!(run(&data, &["invite"]).0, 2);
    assert_eq!(run(&data, &["export"]).1, "study,site,subject,visit,form,repeat,group,row,field,value\n");
}

#[test]
fn a_port_in_use_and_a_newer_database_are_each_named() {
    let (folder, taken) = (tempfile::tempdir().unwrap(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let address = taken.local_addr().unwrap().to_string();
    let (status, _, message) = run(folder.path(), &["serve", "--listen", &address]);
    assert!(status == 1 && message.contains(&format!("Cannot listen on {address}")), "{message}");
    rusqlite::Connection::open(folder.path().join("server.db"))
        .unwrap()
        .execute_batch("PRAGMA user_version = 99")
        .unwrap();
    let (status, _, message) = run(folder.path(), &["list"]);
    assert!(status == 1 && message.contains("newer version of Casebook (version 99)"), "{message}");
}
