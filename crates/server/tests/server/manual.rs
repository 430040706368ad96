//! Every `casebook-server` command in the code blocks of its manual. One that serves is given a port of its own.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

const PAGE: &str = include_str!("../../../../docs/server.md");

#[test]
fn every_command_in_the_servers_manual_runs() {
    let (folder, mail) = (tempfile::tempdir().unwrap(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let lines = PAGE.split("```").skip(1).step_by(2).flat_map(str::lines).filter(|line| !line.starts_with("sudo"));
    let commands: Vec<&str> = lines.filter_map(|it| it.split_once("casebook-server")?.1.split('#').next()).collect();
    assert!(commands.len() >= 5, "{commands:?}");
    for line in commands.into_iter().map(str::trim) {
        let line = if line.is_empty() { "serve" } else { line };
        let line = line.replace("HOST:587", &mail.local_addr().unwrap().to_string());
        let line = line.replace("ADDRESS", "trial@example.org").replace(":7443", ":0");
        let mut command = Command::new(env!("CARGO_BIN_EXE_casebook-server"));
        command.current_dir(folder.path()).args(line.split_whitespace());
        command.env("CASEBOOK_SERVER_DATA", "data").env("CASEBOOK_SMTP_PASSWORD", "secret");
        if !line.contains("serve") {
            let output = command.output().unwrap();
            assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
            continue;
        }
        if !line.contains("--listen") {
            command.args(["--listen", "127.0.0.1:0"]);
        }
        let mut server = command.stderr(Stdio::piped()).spawn().unwrap();
        let first = BufReader::new(server.stderr.take().unwrap()).lines().next();
        let _ = (server.kill(), server.wait());
        let first = first.unwrap().unwrap();
        assert!(first.contains("\"listening\""), "{line}: {first}");
    }
}
