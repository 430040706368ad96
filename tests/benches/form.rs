//! Opening and editing a form of 1,000 fields, in the engine and in ODK's. It needs Node and Chromium.

use std::collections::BTreeSet;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use casebook_study::dictionary::Dictionary;
use casebook_study::{FieldKey, Input, Rehearsal, Role, Study, StudySource};
use casebook_tests::{list, median_ms, text, timed};
use serde_json::Value;

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/long-form");
const OPENINGS: usize = 31;

fn main() {
    let scratch = tempfile::TempDir::new().unwrap();
    let folder = scratch.path().to_str().unwrap();
    run("npm", &["ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
    run("node", &["describe.js", folder]);
    let odk: Value = serde_json::from_slice(&run("node", &["odk.js", folder])).expect("Chromium gave no result");
    assert!(odk["error"].is_null(), "{}", odk["error"]);

    let (source, dictionary) = (StudySource::find(folder).unwrap(), Dictionary::starter());
    let now = "2026-01-15T12:00:00Z".parse().unwrap();
    let (mut opened, mut openings, mut reopenings) = (None, Vec::new(), Vec::new());
    for _ in 0..OPENINGS {
        drop(opened.take());
        openings.push(timed(|| {
            let study = Arc::new(Study::compile_stored(&source).unwrap());
            reopenings.push(timed(|| {
                let (subject, record) = (Rehearsal::new(&study, chrono_tz::UTC, now), study.first_record());
                let layout = study.layout(&record.form, &study.viewer(&[Role::Coordinator])).unwrap();
                let state = subject.case.form_state(&record, dictionary, now).unwrap();
                opened = Some((subject, record, layout, state));
            }));
        }));
    }

    let (mut subject, record, ..) = opened.unwrap();
    let edits: Vec<(String, u32)> =
        serde_json::from_slice(&std::fs::read(scratch.path().join("edits.json")).unwrap()).unwrap();
    let (mut editings, mut sums) = (Vec::new(), Vec::new());
    for (field, value) in edits {
        let (key, input) = (FieldKey { record: record.clone(), row: None, field }, Input::Typed(value.to_string()));
        editings.push(timed(|| {
            subject.enter(&key, &input).unwrap();
            sums.push(subject.case.form_state(&record, dictionary, now).unwrap().fields["total"].text.clone());
        }));
    }

    let state = subject.case.form_state(&record, dictionary, now).unwrap();
    let names = |member: &str| list(&odk[member]).map(text).collect::<BTreeSet<_>>();
    assert_eq!(sums, list(&odk["sums"]).map(text).collect::<Vec<_>>());
    assert_eq!(names("shown"), state.fields.keys().map(String::as_str).filter(|id| *id != "total").collect());
    assert_eq!(names("wrong"), state.blockers.iter().map(|it| it.field.as_str()).collect());
    let (shown, wrong) = (names("shown").len(), names("wrong").len());
    println!("Both give the same {} sums, and end with the same {shown} fields shown and {wrong} wrong.", sums.len());

    for (work, times, goal) in [("open", openings, 50), ("again", reopenings, 50), ("edit", editings, 20)] {
        let theirs = list(&odk[work]).map(|ms| Duration::from_secs_f64(ms.as_f64().unwrap() / 1e3)).collect();
        let (theirs, ours) = (median_ms(&format!("{work}, in ODK"), theirs), median_ms(work, times));
        println!("times as fast          {:.0} (the goal is at least {goal})", theirs / ours);
    }
}

fn run(program: &str, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).current_dir(SCRIPTS).output().unwrap();
    assert!(output.status.success(), "{program} {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}
