//! What the scenarios and the benchmark share: a real site and a real server, each in a temporary folder.

mod centre;
mod site;

pub use centre::Centre;
pub use site::{Site, key, password, record};

use std::path::Path;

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

/// Copies the files of a folder that has no folders in it.
pub fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for file in from.read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}
