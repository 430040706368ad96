//! Reading a file that a person has named.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{ErrorCode, Result};

/// A caller that refuses a file as too large asks for one byte more than it takes.
pub fn read_at_most(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|error| ErrorCode::BadFile.because(format!("{} cannot be read: {error}.", path.display())))?;
    Ok(bytes)
}
