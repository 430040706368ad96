//! Making a study's folder, afresh or from another system's design. None of it needs a vault.

pub mod preview;

use std::fs;
use std::path::Path;

use casebook_exchange::migrate::{self, Given, Marks, MigrationError, limits};

use crate::api::*;
use crate::error::bounded;
use crate::exports::unwritable;
use crate::files::read_at_most;
use crate::{ApiError, App, ErrorCode, Result, write_study_file};

/// For editors. The first line of each file that is written here names it.
pub const SCHEMA: &str = include_str!("../../../../docs/study.schema.json");
pub const REPORT_FILE: &str = "import-report.txt";
const STARTER: [(&str, &str); 3] = [
    ("contact.toml", include_str!("starter/contact.toml")),
    ("enrolment.toml", include_str!("starter/enrolment.toml")),
    ("examples.toml", include_str!("starter/examples.toml")),
];

impl From<MigrationError> for ApiError {
    fn from(error: MigrationError) -> Self {
        let code =
            if matches!(error, MigrationError::NoSuchField(_)) { ErrorCode::Invalid } else { ErrorCode::BadFile };
        code.because(error.to_string())
    }
}

pub fn new_study(_: &App, NewStudy { folder, title }: NewStudy) -> Result<Done> {
    let folder = Path::new(bounded(&folder, "The folder", 4096)?);
    let name = folder.file_name().map_or("study".into(), |name| name.to_string_lossy());
    let title = bounded(title.as_deref().filter(|it| !it.trim().is_empty()).unwrap_or(&name), "The title", 200)?;
    let names = [("id", migrate::study_id(&name)), ("short_title", name.to_uppercase()), ("title", title.to_owned())];
    let names = names.map(|(key, text)| format!("{key} = {}", toml::Value::from(text))).join("\n");
    let main = include_str!("starter/study.toml").replace("# names", &names);
    write_folder(folder, STARTER.into_iter().chain([("study.toml", main.as_str())])).map(|()| Done {})
}

pub fn import_study(_: &App, request: ImportStudy) -> Result<StudyReport> {
    let paths = [&request.path].into_iter().chain(request.others.iter().flatten());
    let files = paths.map(|path| read_file(path)).collect::<Result<Vec<_>>>()?;
    let files: Vec<Given> = files.iter().map(|(name, bytes)| Given { name, bytes }).collect();
    // A file that is only called a dictionary is better named by its folder.
    let path = Path::new(request.path.trim()).canonicalize().unwrap_or_default();
    let is_nameless = path.file_stem().is_some_and(|stem| {
        ["dictionary", "data_dictionary", "data-dictionary"].iter().any(|it| stem.eq_ignore_ascii_case(it))
    });
    let by_folder =
        path.parent().and_then(Path::file_name).filter(|_| is_nameless).map(|name| name.to_string_lossy().into_owned());
    let title = request.title.filter(|title| !title.trim().is_empty()).or(by_folder);
    let marks = Marks {
        identifying: request.identifying.unwrap_or_default(),
        not_identifying: request.not_identifying.unwrap_or_default(),
        blinded: request.blinded.unwrap_or_default(),
    };
    let migrate::Converted { study, report } = migrate::convert(files[0], &files[1..], title.as_deref(), &marks)?;
    // A study that could not travel to a server could set up no site.
    crate::setup::document(casebook_ledger::CentralValue::Study { source: study.source().clone() })?;
    if let Some(folder) = request.folder {
        let (own, text) =
            (study.source().files.iter().map(|(name, text)| (name.as_str(), text.as_str())), report.to_string());
        write_folder(bounded(&folder, "The folder", 4096)?.as_ref(), own.chain([(REPORT_FILE, text.as_str())]))?;
    }
    Ok(report)
}

/// Its name, and no more of it than a reader needs to refuse it as too large.
pub fn read_file(path: &str) -> Result<(String, Vec<u8>)> {
    let path = Path::new(bounded(path, "The file", 4096)?);
    let bytes = read_at_most(path, limits::XML.most as u64 + 1)?;
    Ok((path.file_name().unwrap_or_default().to_string_lossy().into_owned(), bytes))
}

/// All of the files, or none.
fn write_folder<'a>(folder: &Path, files: impl Iterator<Item = (&'a str, &'a str)>) -> Result<()> {
    let was_there = folder.exists();
    if was_there && folder.read_dir().map_err(unwritable(folder))?.next().is_some() {
        return Err(ErrorCode::Invalid
            .because(format!("{} is not empty. Choose a new folder, or an empty one.", folder.display())));
    }
    files
        .chain([("study.schema.json", SCHEMA)])
        .try_for_each(|(name, text)| write_study_file(folder, name, text))
        .inspect_err(|_| {
            // The first failure is the one to tell of.
            let _ = fs::remove_dir_all(folder).and_then(|()| if was_there { fs::create_dir(folder) } else { Ok(()) });
        })
}
