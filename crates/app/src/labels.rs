//! The table of labels, out and back. One that comes back makes a study folder, to be reviewed as any other version is.

use std::path::{Path, PathBuf};

use casebook_exchange::labels::{self, LabelsError};
use casebook_exchange::table::limits;
use casebook_study::Study;

use crate::api::*;
use crate::error::bounded;
use crate::exports::{self, unwritable};
use crate::files::read_at_most;
use crate::session::Session;
use crate::{ApiError, ErrorCode, Result};

impl From<LabelsError> for ApiError {
    fn from(error: LabelsError) -> Self {
        let code = if matches!(error, LabelsError::NotALanguage(_)) { ErrorCode::Invalid } else { ErrorCode::BadFile };
        code.because(error.to_string())
    }
}

/// It holds nothing of any subject, so it is not logged.
pub fn export(session: &mut Session, ExportLabels { language, folder }: ExportLabels) -> Result<FileMade> {
    let tag = labels::language(&language)?;
    let path = exports::free_path(session, &folder, &format!("labels-{tag}"), ".csv")?;
    let table = labels::write(&session.site.study, &tag).map_err(unwritable(&path))?;
    exports::save(path, &table, || Ok(()))
}

pub fn import(session: &mut Session, ImportLabels { path, version }: ImportLabels) -> Result<LabelsImported> {
    let (path, version) = (Path::new(bounded(&path, "The file", 4096)?), bounded(&version, "The version", 60)?);
    let (study, bytes) = (&session.site.study, read_at_most(path, limits::FILE.most as u64 + 1)?);
    let labels::Returned { language, changed, bad_rows } = labels::read(study, &path.display().to_string(), &bytes)?;
    let mut folder = None;
    if !changed.is_empty() {
        let next = Study::compile(study.with_translations(&language, &changed, Some(version)))?;
        let beside = path.parent().filter(|it| it != &Path::new("")).unwrap_or(Path::new(".")).display().to_string();
        folder = Some(write_study(&next, &exports::free_path(session, &beside, "study", "")?)?.display().to_string());
    }
    Ok(LabelsImported { language, changed: changed.len() as u32, bad_rows, folder })
}

/// Writes a study's folder in `parent`, with `common` beside it, and gives the first.
pub fn write_study(study: &Study, parent: &Path) -> Result<PathBuf> {
    let folder = parent.join(&study.id);
    study.source().files.iter().try_for_each(|(name, text)| write_study_file(&folder, name, text)).map(|()| folder)
}

pub fn write_study_file(folder: &Path, name: &str, text: &str) -> Result<()> {
    let path = if name.starts_with("common/") { folder.with_file_name(name) } else { folder.join(name) };
    casebook_ledger::disk::put(&path, text.as_bytes()).map_err(unwritable(&path))
}
