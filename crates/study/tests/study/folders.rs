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
