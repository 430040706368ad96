//! Gathering a study's files from a folder.

use std::fs;
use std::path::Path;

use casebook_study::{Study, StudySource};

use crate::sheet::{MAIN, source};

fn write(folder: &Path, main: &str, line_ending: &str) -> String {
    fs::create_dir_all(folder).unwrap();
    for (name, text) in source(main, &[r#"id = "age", type = "number""#]).files {
        fs::write(folder.join(name), text.replace('\n', line_ending)).unwrap();
    }
    folder.to_str().unwrap().to_owned()
}

#[test]
fn the_hash_follows_the_definition_and_not_line_endings_or_a_readme() {
    let root = tempfile::tempdir().unwrap();
    let hash =
        |name, main: &str, ending| StudySource::find(&write(&root.path().join(name), main, ending)).unwrap().hash();
    let plain = hash("a", MAIN, "\n");
    fs::write(root.path().join("a/README.md"), "Notes").unwrap();
    assert_eq!(hash("a", MAIN, "\r\n"), plain);
    assert_ne!(hash("b", &MAIN.replace("Start", "Begin"), "\n"), plain);
}

#[test]
fn a_common_file_beside_the_study_is_taken_before_the_built_in_one() {
    let root = tempfile::tempdir().unwrap();
    let folder = write(&root.path().join("study"), &MAIN.replace("form.toml", "common/gose.toml"), "\n");
    let title = || Study::compile(StudySource::find(&folder).unwrap()).unwrap().form("form").unwrap().title.clone();
    assert_ne!(title(), "Form");
    fs::create_dir(root.path().join("common")).unwrap();
    fs::copy(root.path().join("study/form.toml"), root.path().join("common/gose.toml")).unwrap();
    assert_eq!(title(), "Form");
}

#[test]
fn a_file_outside_the_folder_is_never_gathered() {
    let root = tempfile::tempdir().unwrap();
    write(root.path(), MAIN, "\n");
    let folder = write(&root.path().join("study"), &MAIN.replace("form.toml", "../form.toml"), "\n");
    assert_eq!(StudySource::find(&folder).unwrap().files.into_keys().collect::<Vec<_>>(), ["study.toml"]);
    #[cfg(unix)]
    {
        let folder = write(&root.path().join("study"), &MAIN.replace("form.toml", "link.toml"), "\n");
        std::os::unix::fs::symlink(root.path().join("form.toml"), root.path().join("study/link.toml")).unwrap();
        assert!(StudySource::find(&folder).unwrap_err().to_string().contains("leads out of the study's folder"));
    }
}

#[test]
fn a_worked_example_that_does_not_hold_is_a_fault_at_its_line() {
    let root = tempfile::tempdir().unwrap();
    let files = source(
        MAIN,
        &[
            r#"id = "age", type = "number", check = [{ id = "old", level = "deviation", protocol = "5", when = "age > 65", message = "Old." }]"#,
            r#"id = "total", type = "number", internal = true, compute = "age + sum(rows, icp)""#,
        ],
    );
    files.files.iter().for_each(|(name, text)| fs::write(root.path().join(name), text).unwrap());
    let study = Study::compile(files).unwrap().into();
    let check = |age: &str, rest: &str| {
        let start =
            "[[example]]\ntitle = \"One\"\n[[example.form]]\nat = \"start.form\"\nrows.rows = [{ icp = \"2\" }]";
        fs::write(root.path().join("examples.toml"), format!("{start}\nvalues.age = \"{age}\"\n{rest}")).unwrap();
        casebook_study::check_examples(&study, root.path().to_str().unwrap()).map_err(|faults| faults.to_string())
    };
    assert_eq!(check("70", "expect.total = \"72\"\nfires = [\"old\"]"), Ok(1));
    assert_eq!(check("?unknown", "expect.total = \"\""), Ok(1));
    for (age, rest, line, says) in [
        ("40", "expect.total = \"41\"", 7, "`total` is “42”, where “41” is expected"),
        ("40", "expect.totl = \"\"", 7, "no field `totl`"),
        ("40", "fires = [\"old\"]", 7, "`old` does not fire"),
        ("70", "", 4, "the deviation `old` fires"),
        ("forty", "", 6, "`age`"),
        ("40", "expct = 1", 7, "expct"),
        ("40", "[[example.form]]\nat = \"end.form\"", 8, "no `end.form`"),
    ] {
        let fault = check(age, rest).unwrap_err();
        assert!(fault.starts_with(&format!("examples.toml:{line}:")) && fault.contains(says), "{fault}");
    }
}
