//! Checking an archive with nothing but its own files: every hash, every signature, every chain.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::sync::Arc;

use casebook_ledger::batch::Placed;
use casebook_ledger::sharing::Handed;
use casebook_ledger::{Branch, Chain, SITE_CLASS, Signed, Site, Trust};

use super::{LEDGER_FILE, MANIFEST_FILE, Manifest, fingerprint, hashes};
use crate::api::*;
use crate::sync::link::unreadable;
use crate::{App, ErrorCode, Result};

const MOST_FAULTS: usize = 200;

pub fn check(_: &App, OfFile { path }: OfFile) -> Result<ArchiveChecked> {
    let folder = Path::new(path.trim());
    let unfit = |cause: String| ErrorCode::BadFile.because(format!("{} cannot be checked: {cause}.", folder.display()));
    let manifest = fs::read(folder.join(MANIFEST_FILE))
        .map_err(|error| unfit(format!("its {MANIFEST_FILE} cannot be read ({error})")))?;
    let signed: Signed = serde_json::from_slice(&manifest)
        .map_err(|_| unfit(format!("its {MANIFEST_FILE} is damaged, or not an archive's")))?;
    let manifest =
        signed.open(|manifest: &Manifest| manifest.key).map_err(|error| unreadable("The manifest", &error))?;
    let manifest =
        manifest.ok_or_else(|| unfit(format!("its {MANIFEST_FILE} has been changed since it was signed")))?;
    let found = hashes(folder).map_err(|error| unfit(error.to_string()))?;
    let mut faults: Vec<String> = (manifest.files.iter())
        .filter(|(path, hash)| found.get(*path) != Some(hash))
        .map(|(path, _)| {
            format!("{path} {}.", if found.contains_key(path) { "has been changed" } else { "is missing" })
        })
        .collect();
    faults.extend(
        found
            .keys()
            .filter(|path| !manifest.files.contains_key(*path))
            .map(|path| format!("{path} is not in the manifest.")),
    );
    let entries = follow(folder, &manifest, &mut faults);
    faults.truncate(MOST_FAULTS);
    let holds = if manifest.identifiers { "with" } else { "without" };
    let title = format!("Site {} of {}, {holds} names and dates", manifest.site, manifest.study);
    Ok(ArchiveChecked {
        title,
        fingerprint: fingerprint(&manifest.root),
        files: manifest.files.len() as u32,
        entries,
        faults,
    })
}

/// Gives how many entries there are.
fn follow(folder: &Path, manifest: &Manifest, faults: &mut Vec<String>) -> u32 {
    let lines = || {
        let file = File::open(folder.join(LEDGER_FILE))
            .into_iter()
            .flat_map(|file| BufReader::new(file).split(b'\n').map_while(|it| it.ok()));
        file.map(|line| serde_json::from_slice::<Handed>(&line).ok().and_then(|handed| handed.read().ok()))
    };
    let mut trust = Trust::default();
    trust.add(Arc::new(Site::new(&manifest.site, manifest.root)));
    trust.admit(
        lines().flatten().map(|placed| placed.entry).take_while(|it| it.body().stream.class == SITE_CLASS).collect(),
    );
    if !trust.site(&manifest.site).is_some_and(|site| site.trusts(&manifest.key)) {
        faults.push("The manifest is signed by a key that the site never admitted.".to_owned());
    }
    let (mut chains, mut count) = (BTreeMap::<Branch, Chain>::new(), 0);
    for placed in lines() {
        count += 1;
        let checked = |placed: Placed| {
            chains.entry(placed.branch()).or_default().follow(&placed.entry).and_then(|()| trust.check(&placed.entry))
        };
        let fault = placed
            .map(checked)
            .map_or(Some("it cannot be read".to_owned()), |it| it.err().map(|fault| fault.to_string()));
        faults.extend(
            fault.filter(|_| faults.len() < MOST_FAULTS).map(|fault| format!("{LEDGER_FILE}, line {count}: {fault}.")),
        );
    }
    for tip in manifest
        .tips
        .iter()
        .filter(|tip| chains.remove(&tip.branch) != Some(Chain { seq: tip.seq, hash: Some(tip.hash) }))
    {
        faults.push(format!("The stream {} does not end as the manifest says.", tip.branch));
    }
    faults.extend(chains.keys().map(|branch| format!("The stream {branch} is not in the manifest.")));
    count
}
