//! What `study check` finds, and where it says that it is.

use casebook_study::{Study, StudySource};
use proptest::prelude::*;

use crate::sheet::{MAIN, seeded, source};

fn faults(main: &str, fields: &[&str]) -> String {
    Study::compile(source(main, fields)).err().map(|faults| faults.to_string()).unwrap_or_default()
}

#[test]
fn every_built_in_study_compiles_and_its_worked_examples_hold() {
    for id in StudySource::built_in_ids() {
        let study = Study::compile(StudySource::find(&id).unwrap()).unwrap_or_else(|faults| panic!("{faults}"));
        casebook_study::check_examples(&study.into(), &id).unwrap_or_else(|faults| panic!("{id}: {faults}"));
    }
}

#[test]
fn each_kind_of_fault_in_a_form_is_found_at_its_line() {
    let age = r#"id = "age", type = "number""#;
    let name = r#"id = "name", type = "text", format = "name", identifying = true"#;
    let born = r#"id = "born", type = "date", identifying = true"#;
    let side = r#"id = "side", type = "choice", choices = [{ code = "left", label = "Left" }]"#;
    for (first, second, says) in [
        (age, r#"id = "x", type = "number", compute = "aeg + 1""#, "`age`"),
        (age, r#"id = "x", type = "number", compute = "age + 8h""#, "duration"),
        (age, r#"id = "x", type = "yes_no", compute = "age""#, "number"),
        (age, r#"id = "x", type = "number", compute = "(age + 1""#, ")"),
        (age, r#"id = "x", type = "number", compute = "x + age""#, "circle"),
        (age, r#"id = "x", type = "number", unti = "kg""#, "`unit`"),
        (age, age, "already"),
        (side, r#"id = "x", type = "text", show = "side == 'lfet'""#, "lfet"),
        (age, r#"id = "x", type = "number", class = "open", compute = "age""#, "would flow"),
        (born, r#"id = "x", type = "number", compute = "days(born, born)""#, "identifying"),
        (age, &name.replace(", identifying = true", ""), "identifying"),
    ] {
        let found = faults(MAIN, &[first, second]);
        let message = found.lines().next().unwrap_or_default();
        assert!(message.starts_with("form.toml:6:") && message.contains(says), "{second}\n{found}");
    }
    assert_eq!(
        faults(MAIN, &[born, r#"id = "x", type = "number", compute = "days(born, born)", released = true"#]),
        ""
    );
}

#[test]
fn each_kind_of_fault_in_the_main_file_is_found_at_its_line() {
    for (from, to, says) in [
        (r#"read = ["open"]"#, r#"read = ["open", "closed"]"#, "study.toml:9:"),
        ("form.toml", "../form.toml", "study.toml:12:"),
        ("form.toml", "absent.toml", "no file `absent.toml`"),
        ("format = 1", "format = 2", "format 2"),
    ] {
        let found = faults(&MAIN.replace(from, to), &[r#"id = "age", type = "number""#]);
        assert!(found.contains(says), "{to}\n{found}");
    }
}

#[test]
fn faults_in_deviations_prompts_and_phrases_are_found_at_their_line() {
    let check = r#"id = "x", type = "number", check = [{ id = "c", when = "x > 1", message = "M", "#;
    for (rest, says) in [
        (r#"level = "deviation""#, "`protocol`"),
        (r#"level = "prompt""#, "`offer`"),
        (r#"level = "prompt", offer = { form = "from" }"#, "`form`"),
        (r#"level = "prompt", offer = { form = "form", values = { icp = "1" } }"#, "outside rows"),
        (r#"level = "note", detail = "It is {x""#, "no `}`"),
        (r#"level = "note", detail = "It is {y}""#, "`y`"),
    ] {
        let found = faults(MAIN, &[&format!("{check}{rest} }}]")]);
        assert!(found.starts_with("form.toml:5:") && found.contains(says), "{rest}\n{found}");
    }
}

#[test]
fn faults_in_windows_closings_deadlines_and_screens_are_found() {
    let age = [r#"id = "age", type = "number""#, r#"id = "at", type = "time""#];
    for (visit, says) in [(r#"anchor = "form.at", window = 3, aim = 4"#, "`aim`"), ("window = 3", "`anchor`")] {
        let found = faults(&MAIN.replace(r#""Start""#, &format!(r#""Start", {visit}"#)), &age);
        assert!(found.contains("study.toml:11:") && found.contains(says), "{visit}\n{found}");
    }
    let closing = r#"closing = [{ label = "L", when = "true", at = "form.age", visits = ["strat"] }]"#;
    let found = faults(&format!("{MAIN}{closing}"), &age);
    assert!(found.contains("number") && found.contains("`start`"), "{found}");
    for (more, says) in [
        ("[[deadline]]\nlabel = \"L\"\nat = \"at\"", "nothing could ever end it"),
        ("[screen]\nkind = \"hourly\"\ntime = \"at\"", "group of rows"),
    ] {
        let mut source = source(MAIN, &age);
        source.files.get_mut("form.toml").unwrap().push_str(&format!("\n{more}"));
        assert!(Study::compile(source).unwrap_err().to_string().contains(says), "{more}");
    }
}

#[test]
fn a_vastly_nested_expression_is_refused() {
    for opening in ["(", "-", "not ", "abs("] {
        let field = format!(r#"id = "x", type = "number", compute = "{}1""#, opening.repeat(50_000));
        assert!(faults(MAIN, &[&field]).starts_with("form.toml:5:"));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_expression_is_accepted_or_refused_at_its_line(text in r"(age|rows|icp|max|if|not |in |[(),.\[\]'+*/<=-]|[0-9]{1,30}h?|µ| ){1,14}") {
        let found = faults(MAIN, &[r#"id = "age", type = "number""#, &format!(r#"id = "x", type = "number", compute = "{text}""#)]);
        prop_assert!(found.is_empty() || found.starts_with("form.toml:6:"), "{}", found);
    }
}

#[test]
fn a_vast_chain_of_definitions_is_refused() {
    let links: String =
        (1..2_000).map(|n| format!("[[definition]]\nid = \"d{n}\"\nvalue = \"not d{}\"\n", n - 1)).collect();
    let main = format!("{MAIN}[[definition]]\nid = \"d0\"\nvalue = \"true\"\n{links}");
    assert!(faults(&main, &[r#"id = "age", type = "number""#]).contains("chain of rules"));
}
