//! The `casebook` program, run as a user would run it.

mod manual;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

fn casebook(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_casebook"));
    command.current_dir(folder).args(line.split(' ')).stdin(Stdio::null());
    command
}

/// Asserts the exit status, and gives standard output and standard error.
#[track_caller]
fn ends(command: &mut Command, status: i32) -> (String, String) {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}: {err}");
    (out, err)
}

fn demo(folder: &Path, subjects: u32) -> Value {
    ends(&mut casebook(folder, &format!("demo --dir site --study hobit --subjects {subjects} --seed 7")), 0);
    serde_json::from_slice(&fs::read(folder.join("site/demo.json")).unwrap()).unwrap()
}

fn signed_in(folder: &Path, demo: &Value, role: &str, line: &str) -> Command {
    let [vault, user, password] =
        [&demo["vault"], &demo["accounts"][role]["user"], &demo["accounts"][role]["password"]]
            .map(|text| text.as_str().unwrap());
    let mut command = casebook(folder, &format!("--vault site/{vault} --user {user} {line}"));
    command.env("CASEBOOK_PASSWORD", password);
    command
}

#[test]
fn files_are_checked_and_scored_with_the_stated_exit_statuses() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line, status| ends(&mut casebook(folder.path(), line), status);
    fs::write(
        folder.path().join("dives.csv"),
        "ata,compression_min,at_pressure_min,decompression_min,nbh_min\n1.0,0,0,0,270\n",
    )
    .unwrap();
    assert!(run("score otu dives.csv", 0).0.ends_with("nbh_min,otu\n1.0,0,0,0,270,270.00\n"));
    assert!(run("score otu absent.csv", 1).1.contains("absent.csv"));
    assert!(run("dictionary check dives.csv", 1).1.contains("CTCAE"));
    assert!(run("study check hobit", 0).0.contains("12 visits"));
    fs::write(folder.path().join("study.toml"), "format = 1\nid = \n").unwrap();
    assert!(run("study check .", 1).1.contains("study.toml:2"));
    for wrong_call in ["score apgar dives.csv", "verify", "--vault here verify", "frobnicate"] {
        assert_eq!(run(wrong_call, 2).0, "");
    }
}

#[test]
fn the_demo_verifies_shows_no_identifier_in_its_preview_and_syncs_to_its_own_server() {
    let folder = tempfile::tempdir().unwrap();
    let demo = demo(folder.path(), 12);
    let run = |role, line, status| ends(&mut signed_in(folder.path(), &demo, role, line), status);
    assert!(run("monitor", "verify", 0).0.contains("whole"));
    run("assessor", "verify", 1);
    let preview = run("coordinator", "batch preview", 0).0;
    let subjects = demo["subjects"].as_array().unwrap();
    let identifiers: Vec<&str> = subjects
        .iter()
        .flat_map(|subject| subject["identifiers"].as_array().unwrap())
        .filter_map(Value::as_str)
        .collect();
    assert!(subjects.len() == 12 && identifiers.len() > 24);
    assert!(subjects.iter().all(|subject| preview.contains(subject["number"].as_str().unwrap())));
    assert_eq!(identifiers.iter().find(|identifier| preview.contains(**identifier)), None);
    assert!(run("investigator", "sync", 0).1.contains("Still waiting: 0"));
    let after: Value = serde_json::from_str(&run("coordinator", "batch preview", 0).0).unwrap();
    assert!(after["entries"].as_array().unwrap().iter().all(|entry| entry["subject"].is_null()));
    assert!(ends(&mut casebook(folder.path(), "demo --dir site"), 1).1.contains("not an empty folder"));
}

#[test]
fn a_value_saved_through_the_api_survives_a_kill_and_a_second_program_is_kept_out() {
    let folder = tempfile::tempdir().unwrap();
    let demo = demo(folder.path(), 0);
    let coordinator = |line| signed_in(folder.path(), &demo, "coordinator", line);
    assert!(ends(coordinator("verify").env("CASEBOOK_PASSWORD", "wrong"), 1).1.contains("password is wrong"));
    let mut api =
        coordinator("api").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut requests, mut replies) = (api.stdin.take().unwrap(), BufReader::new(api.stdout.take().unwrap()).lines());
    let mut call = |request: &str| {
        writeln!(requests, "{request}\r").unwrap();
        serde_json::from_str::<Value>(&replies.next().unwrap().unwrap()).unwrap()
    };
    assert_eq!(call("not JSON")["error"]["code"], "bad_request");
    let made = call(r#"{"command": "create_subject"}"#)["ok"].take();
    let key = json!({ "record": made["record"], "field": "age" });
    assert!(call(&json!({ "command": "set_value", "subject": made["subject"], "key": key, "value": "47" }).to_string())["ok"].is_object());
    assert!(ends(&mut coordinator("verify"), 1).1.contains("Another program"));
    api.kill().unwrap();
    api.wait().unwrap();
    ends(&mut coordinator("verify"), 0);
    assert!(ends(&mut coordinator("batch preview"), 0).0.contains(r#""amount": "47""#));
}

#[test]
fn the_printed_schedule_is_the_protocols_table() {
    // Section 1.3, a character a visit: required, optional, or not collected. A capital may be repeated.
    let table = "Screen failure=x...........|F259=x...........|Subject enrolment=x...........|F101=x...........\
        |F106=x...........|F274=x...........|F286=xxxxxxx.....|F117=x...........|F138=xxxxxxx.....|F287=.xxxxxx.....\
        |F269=...........x|F271=xx..........|F272=xx..........|F105=x...........|F501=.xxxxxx.....|F503=.xxxxxx.....\
        |F172=ooooooox....|F502=.xxxxxx.....|F102=.x..........|F275=.OXXXXO.....|F123=.......x....|F156=.......xxxx.\
        |F104=.OOOOOOOOOO.|F126=...........x";
    let printed = ends(&mut casebook(Path::new("."), "study schedule hobit --format csv"), 0).0;
    let mark = |cell: &str| match cell.chars().next() {
        Some(mark) if cell.contains(" R") => mark,
        mark => mark.unwrap_or('.').to_ascii_lowercase(),
    };
    assert_eq!(printed.lines().count(), 25);
    for (form, marks) in table.split('|').filter_map(|row| row.split_once('=')) {
        let line = printed.lines().find(|line| line.trim_start_matches('"').starts_with(form)).unwrap();
        let cells: Vec<&str> = line.split(',').collect();
        assert_eq!(cells[cells.len() - 12..].iter().map(|cell| mark(cell)).collect::<String>(), marks, "{form}");
    }
}

#[test]
fn pdfs_the_trail_and_the_archive_are_made_from_the_command_line() {
    let folder = tempfile::tempdir().unwrap();
    let demo = demo(folder.path(), 1);
    let run = |role, line: &str, status| ends(&mut signed_in(folder.path(), &demo, role, line), status);
    let (number, name) =
        (demo["subjects"][0]["number"].as_str().unwrap(), demo["subjects"][0]["identifiers"][0].as_str().unwrap());
    let print = |role, options: &str| {
        run(role, &format!("pdf {options} --out made.pdf"), 0);
        ends(Command::new("qpdf").current_dir(folder.path()).args(["--check", "made.pdf"]), 0);
        ends(Command::new("pdftotext").current_dir(folder.path()).args(["made.pdf", "-"]), 0).0
    };
    let whole = print("monitor", &format!("--subject {number}"));
    assert!(whole.contains("Audit trail") && !name.split(' ').any(|word| whole.contains(word)), "{name}");
    assert!(print("coordinator", &format!("--subject {number} --form enrolment --identifiers")).contains(name));
    assert!(run("monitor", &format!("pdf --subject {number} --form therapy --out made.pdf"), 1).1.contains("--nth"));
    assert!(print("monitor", &format!("--subject {number} --form therapy --nth 1")).contains("Treatment log"));
    assert!(print("monitor", "--visit-report").contains("Monitoring visit report"));
    assert!(
        run("monitor", "pdf --subject none --out none.pdf", 1).1.contains("no subject none")
            && !folder.path().join("none.pdf").exists()
    );
    run("monitor", "audit --out trail.csv", 0);
    assert!(fs::read_to_string(folder.path().join("trail.csv")).unwrap().contains("PDF made"));
    for (format, out, made) in [("csv", "tables", "tables/load.R"), ("odm", "all.xml", "all.xml.manifest.json")] {
        run("monitor", &format!("export --format {format} --out {out}"), 0);
        assert!(folder.path().join(made).is_file());
    }
    assert!(run("monitor", "export --format csv --out again --as-of tables", 0).1.contains("byte for byte"));
    assert!(run("monitor", "export --format xpt --out tables", 1).1.contains("not an empty folder"));
    run("monitor", "export --format sav --out other", 2);
    assert_eq!(run("monitor", "exports", 0).0.matches("\"analysis\"").count(), 4);
    let archive = run("investigator", "archive --out .", 0).0;
    let check = |status| ends(&mut casebook(folder.path(), &format!("check-archive {}", archive.trim())), status).0;
    assert!(check(0).contains("whole"));
    fs::remove_file(folder.path().join(archive.trim()).join("data/subjects.csv")).unwrap();
    assert_eq!(check(1), "data/subjects.csv is missing.\n");
}

#[test]
fn a_table_of_labels_comes_back_as_a_spreadsheet_saves_it_and_a_bad_row_stops_it() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line, status| ends(&mut casebook(folder.path(), line), status);
    let table = run("study labels export hobit pt-BR", 0).0;
    let row = table.lines().find(|line| line.starts_with("screening.field.age.label,")).unwrap();
    assert!(table.starts_with("\u{feff}Key,") && row.ends_with(",Age,,"), "{row}");
    let saved =
        b"Labels\r\nKEY;English;translation_pt_BR\r\n\r\nscreening.field.age.label;Age;'- Idade \xe0 chegada\r\n";
    fs::write(folder.path().join("good.csv"), saved).unwrap();
    fs::write(folder.path().join("bad.csv"), [&saved[..], b"screening.title;Old;Velho"].concat()).unwrap();
    assert!(run("study labels import hobit good.csv", 1).1.contains("--to"));
    assert!(run("study labels import hobit bad.csv --to new", 1).1.contains("Row 5"));
    run("study labels import hobit bad.csv --to new --skip-bad-rows", 0);
    assert!(run("study labels export new/hobit pt-br", 0).0.contains(",Age,'- Idade à chegada,"));
    fs::write(folder.path().join("good.csv"), "Key,English,Translation (fr)\nscreening.field.age.label,Age,Âge")
        .unwrap();
    run("study labels import new/hobit good.csv --as-version 7", 0);
    let checked = run("study check new/hobit", 0).0;
    assert!(["version 7", "in pt-br: 1 of", "in fr: 1 of"].iter().all(|it| checked.contains(it)), "{checked}");
}

/// Each `toml` block goes into the file that the line before it names, and each `sh` block is run.
#[test]
fn the_tutorial_builds_a_trial_whose_examples_hold() {
    let (folder, mut printed) = (tempfile::tempdir().unwrap(), String::new());
    let tutorial = include_str!("../../../../docs/tutorial.md").replace("\r\n", "\n");
    for pair in tutorial.split("```").collect::<Vec<_>>().chunks_exact(2) {
        if let Some(text) = pair[1].strip_prefix("toml\n") {
            let path = folder.path().join(pair[0].rsplit('`').nth(1).unwrap());
            fs::write(&path, fs::read_to_string(&path).map_or(text.to_owned(), |before| before + "\n" + text)).unwrap();
        }
        for line in pair[1].strip_prefix("sh\n").into_iter().flat_map(str::lines) {
            printed = manual::run(folder.path(), line.trim_start_matches("casebook "));
        }
    }
    assert!(
        printed.contains("NAP version 1: 2 visits, 4 forms") && printed.contains("examples that hold: 2"),
        "{printed}"
    );

    let path = folder.path().join("nap/interview.toml");
    let leak = r#"id = "headache", show = "enrolment.arm == 'sleep'","#;
    fs::write(&path, fs::read_to_string(&path).unwrap().replace(r#"id = "headache","#, leak)).unwrap();
    assert!(
        ends(&mut casebook(folder.path(), "study check nap"), 1)
            .1
            .contains("`assessor` reads `shared` and not `treatment`")
    );
}

#[test]
fn a_dictionary_becomes_a_folder_that_passes_the_check() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line, status| ends(&mut casebook(folder.path(), line), status);
    let dictionary = "field_name,form_name,field_type,field_label,branching_logic\nid,a,text,Id,\nb,a,yesno,B,\nc,a,text,C,[b]=1\nd,a,text,D,[gone]=1\n";
    fs::write(folder.path().join("d.csv"), dictionary).unwrap();
    let report = run("study import d.csv --out made", 0).0;
    assert!(report.contains("carried over: 1 of 2 (50.0%)") && report.contains("it names gone"), "{report}");
    assert_eq!(fs::read_to_string(folder.path().join("made/import-report.txt")).unwrap(), report);
    assert!(run("study check made", 0).0.contains("1 form, 4 fields"));
    assert!(run("study import d.csv --out made", 1).1.contains("not empty"));
    assert!(run("study import d.csv --out other --blinded arm", 1).1.contains("`arm`"));
    assert!(!folder.path().join("other").exists());
    run("study import d.csv", 2);
}

/// Whoever gives the compiler a new key must give it to the schema too.
#[test]
fn the_schema_has_every_key_that_the_compiler_reads() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../study/src/compile");
    let schema: Value = serde_json::from_str(&ends(&mut casebook(&folder, "study schema"), 0).0).unwrap();
    let (schema, mut keys) = (schema.to_string(), Vec::new());
    for file in folder.read_dir().unwrap() {
        let source = fs::read_to_string(file.unwrap().path()).unwrap_or_default();
        for call in ["get", "need", "flag", "text", "label", "list", "tables"] {
            keys.extend(
                source
                    .split(&format!("{call}(\""))
                    .skip(1)
                    .filter_map(|rest| Some(rest.split_once("\")")?.0.to_owned())),
            );
        }
    }
    assert!(keys.len() > 150);
    keys.retain(|key| key != "en" && !schema.contains(&format!("\"{key}\":{{")));
    assert_eq!(keys, [""; 0], "docs/study.schema.json lacks these");
}

#[test]
fn it_tells_its_version_and_bash_completes_its_commands() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line| ends(&mut casebook(folder.path(), line), 0).0;
    assert_eq!(run("--version"), concat!("casebook ", env!("CARGO_PKG_VERSION"), "\n"));
    fs::write(folder.path().join("script"), run("completions bash")).unwrap();
    let tab = ". ./script; COMP_WORDS=(casebook study sche); COMP_CWORD=2; _casebook casebook sche study; echo ${COMPREPLY[*]}";
    assert_eq!(ends(Command::new("bash").current_dir(folder.path()).args(["-c", tab]), 0).0, "schedule schema\n");
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let folder = tempfile::tempdir().unwrap();
    let closed = || std::io::pipe().unwrap().1;
    for (line, status) in
        [("--help", 0), ("completions zsh", 0), ("study schema", 0), ("study new own", 0), ("study check absent", 1)]
    {
        let ended = casebook(folder.path(), line).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{line}");
    }
}
