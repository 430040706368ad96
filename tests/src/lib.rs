//! What the scenarios, the simulation and the benchmark share: real apps and a real server, in temporary folders.

pub mod allocation;
mod centre;
pub mod commands;
mod devices;
#[cfg(target_os = "linux")]
pub mod faults;
pub mod fixtures;
pub mod glances;
mod help;
mod mailbox;
mod pdf;
pub mod postgres;
mod seeded;
pub mod simulation;
mod site;
mod timing;
mod wire;

use std::path::Path;
use std::time::Duration;

pub use centre::{Centre, Database, Store};
pub use help::check_examples;
pub use mailbox::Mailbox;
pub use pdf::Pdf;
pub use seeded::{Seeded, seeds_asked_for};
use serde_json::Value;
pub use site::{Kit, SMALL_STUDY, Site, key, password, record};
use tempfile::TempDir;
pub use timing::{median_ms, peak_megabytes, percentile_ms, timed};
pub use wire::Wire;

/// Makes two tests of each function that takes a [`Store`].
#[macro_export]
macro_rules! on_both_stores {
    ($($test:ident),* $(,)?) => {
        mod sqlite { $(#[test] fn $test() { super::$test($crate::Store::Sqlite) })* }
        mod postgres { $(#[test] fn $test() { super::$test($crate::Store::Postgres) })* }
    };
}

/// Every file under a folder, with its content.
pub fn files_under(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let paths = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let read = |path: std::path::PathBuf| match path.is_dir() {
        true => files_under(&path),
        false => vec![(path.display().to_string(), std::fs::read(&path).unwrap())],
    };
    let mut files: Vec<_> = paths.flat_map(read).collect();
    files.sort();
    files
}

pub fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for file in from.read_dir().unwrap().map(Result::unwrap) {
        match file.path().is_dir() {
            true => copy_folder(&file.path(), &to.join(file.file_name())),
            false => drop(std::fs::copy(file.path(), to.join(file.file_name())).unwrap()),
        }
    }
}

/// A copy of a study's folder, with each `(file, text, replacement)` applied.
pub fn amended(study: &str, edits: &[(&str, &str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    copy_folder(study.as_ref(), folder.path());
    for (file, text, replacement) in edits {
        let (path, before) = (folder.path().join(file), std::fs::read_to_string(folder.path().join(file)).unwrap());
        assert!(before.contains(text), "{file} has no {text}");
        std::fs::write(path, before.replacen(text, replacement, 1)).unwrap();
    }
    folder
}

#[track_caller]
pub fn eventually(mut done: impl FnMut() -> bool) {
    let happened = (0..2_400).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        done()
    });
    assert!(happened);
}

pub fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// One member of each object in a list.
pub fn each<'a>(values: &'a Value, member: &str) -> Vec<&'a str> {
    list(values).map(|value| text(&value[member])).collect()
}
