//! The commands that need no vault.

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use casebook_app::api::Progress;
use casebook_app::demo::{self, Plan};
use casebook_exchange::{ctcae, score, table};
use casebook_study::{Study, StudySource};

use crate::{Failure, Outcome, progress};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum TableFormat {
    /// Columns lined up for reading
    #[default]
    Text,
    Csv,
}

pub fn compile(study: &str) -> Result<Study, Failure> {
    StudySource::find(study).and_then(Study::compile).map_err(Failure::because)
}

pub fn check_study(study: &str, out: &mut dyn Write) -> Outcome {
    let compiled = Arc::new(compile(study)?);
    let examples = casebook_study::check_examples(&compiled, study).map_err(Failure::because)?;
    writeln!(out, "{}", compiled.describe())?;
    compiled.describe_translations().iter().try_for_each(|line| writeln!(out, "{line}"))?;
    if examples > 0 {
        writeln!(out, "Worked examples that hold: {examples}")?;
    }
    Ok(())
}

pub fn schedule(study: &str, format: TableFormat, out: &mut dyn Write) -> Outcome {
    let rows = compile(study)?.schedule_table();
    if let TableFormat::Csv = format {
        return Ok(table::write_csv(&rows, out)?);
    }
    // A note would widen every column that it is in, so it follows its row.
    let split = |cell: &'_ String| cell.split_once(" (").map(|(mark, note)| (mark.len(), format!("({note}")));
    let mark = |column: usize, cell: &String| match split(cell).filter(|_| column > 0) {
        Some((end, _)) => cell[..end].to_owned(),
        None => cell.clone(),
    };
    let width = |column: usize| rows.iter().map(|row| mark(column, &row[column]).chars().count()).max().unwrap_or(0);
    for row in &rows {
        let cells = row.iter().enumerate().map(|(column, cell)| format!("{:1$}", mark(column, cell), width(column)));
        let notes: BTreeSet<String> = row[1..].iter().filter_map(split).map(|(_, note)| note).collect();
        writeln!(out, "{}", cells.chain(notes).collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

pub fn check_dictionary(file: &Path, out: &mut dyn Write) -> Outcome {
    let dictionary = ctcae::read(&file.display().to_string(), &read(file)?).map_err(Failure::because)?;
    Ok(writeln!(out, "{}: {} terms", dictionary.title(), dictionary.terms.len())?)
}

pub fn score(name: &str, file: &Path, out: &mut dyn Write) -> Outcome {
    let table = score::run(name, &file.display().to_string(), &read(file)?).map_err(Failure::because)?;
    Ok(out.write_all(table.as_bytes())?)
}

/// Reads no more than the table reader needs to refuse a file as too large.
pub fn read(file: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    match std::fs::File::open(file)
        .and_then(|file| file.take(table::limits::FILE.most as u64 + 1).read_to_end(&mut bytes))
    {
        Ok(_) => {
            table::cut_short(&bytes).iter().for_each(|warning| say!("{}: {warning}", file.display()));
            Ok(bytes)
        }
        Err(error) => Err(Failure::because(format!("{} cannot be read: {error}.", file.display()))),
    }
}

pub fn demo(dir: &Path, study: Option<String>, subjects: u32, seed: u64) -> Outcome {
    let host = crate::host(dir.to_owned());
    let counts = [AtomicU32::new(0), AtomicU32::new(0)];
    let mut report = |done, total| {
        counts.iter().zip([done, total]).for_each(|(count, now)| count.store(now as u32, Ordering::Relaxed));
        ControlFlow::Continue(())
    };
    let label = "Entering synthetic subjects";
    let so_far = || {
        let [done, total] = counts.each_ref().map(|count| count.load(Ordering::Relaxed));
        Some(Progress { label: label.to_owned(), done, total })
    };
    progress::asking(label, so_far, || demo::make(&host, dir, &Plan { study, subjects, seed }, &mut report))?;
    say!("Made {subjects} synthetic subjects. The accounts are in {}.", dir.join(demo::MANIFEST_FILE).display());
    Ok(())
}
