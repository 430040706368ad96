//! Every `casebook` command in the manual, run as it is printed there, on files of the names that it gives.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::{casebook, ends};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const COORDINATOR: &str = "--vault demo/vault --user coordinator";
const FILES: [(&str, &str); 4] = [
    ("dictionary.csv", "field_name,form_name,field_type,field_label\nid,a,text,Id\nb,a,yesno,B\narm,c,yesno,Arm\n"),
    ("events.csv", "event_name,arm_num,day_offset,unique_event_name\nStart,1,0,start_arm_1\n"),
    ("mapping.csv", "arm_num,unique_event_name,form\n1,start_arm_1,a\n1,start_arm_1,c\n"),
    ("data.csv", "record_number,redcap_data_access_group,family_name\nSYN0901,north,Synthetic\n"),
];

fn commands(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap().replace("\r\n", "\n");
    let lines =
        text.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix("sh\n")).flat_map(str::lines);
    let own = lines.filter_map(|line| line.strip_prefix("casebook ")?.split(" #").next());
    own.map(|line| line.trim().to_owned()).collect()
}

/// Runs a line as the manual prints it, less the program's name, and gives what it prints.
pub fn run(folder: &Path, line: &str) -> String {
    let (line, output) = line.split_once(" > ").map_or((line, None), |(line, file)| (line, Some(file)));
    let (words, quoted) = line.split_once(" \"").map_or((line, None), |(words, rest)| (words, rest.strip_suffix('"')));
    let mut command = casebook(folder, &words.split_whitespace().collect::<Vec<_>>().join(" "));
    let printed = ends(command.args(quoted).env("CASEBOOK_PASSWORD", "demo-coordinator-password"), 0).0;
    output.into_iter().for_each(|file| fs::write(folder.join(file), &printed).unwrap());
    printed
}

fn lay_out(folder: &Path) {
    run(folder, "demo --dir demo --study save-o2 --subjects 1");
    run(folder, "demo --dir mapped --study hobit --subjects 0");
    let lock = json!({ "command": "set_lock", "what": { "subject": "DEMO-A-001" }, "level": "locked", "reason": "For the manual" });
    fs::write(folder.join("lock.json"), format!("{lock}\n")).unwrap();
    let mut api = casebook(folder, "--vault demo/vault --user monitor api");
    api.env("CASEBOOK_PASSWORD", "demo-monitor-password").stdin(fs::File::open(folder.join("lock.json")).unwrap());
    let locked = ends(&mut api, 0).0;
    assert!(locked.starts_with("{\"ok\""), "{locked}");
    run(folder, "study new my-study");
    run(folder, &format!("{COORDINATOR} export --format odm --out project.xml"));
    FILES.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    fs::copy(format!("{ROOT}/forms/save-o2/samples/registry.csv"), folder.join("registry.csv")).unwrap();
    fs::copy(format!("{ROOT}/crates/scores/tests/scores/cases/gose.csv"), folder.join("interviews.csv")).unwrap();
}

#[test]
fn every_command_in_the_manual_runs() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, mut ran) = (folder.path(), 0);
    lay_out(folder);
    let pages = fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|page| page.unwrap().path());
    // The tutorial has a test of its own.
    let mut pages: Vec<_> =
        pages.filter(|it| it.extension().is_some_and(|it| it == "md") && !it.ends_with("tutorial.md")).collect();
    pages.sort();
    for mut line in pages.iter().flat_map(|page| commands(page)) {
        if let Some(file) = line.strip_prefix("dictionary check ") {
            let Ok(reference) = std::env::var("CASEBOOK_REFERENCE") else { continue };
            fs::copy(Path::new(&reference).join("ctcae").join(file), folder.join(file)).unwrap();
        }
        if line.contains(" ID ") {
            let imports: Value = serde_json::from_str(&run(folder, &format!("{COORDINATOR} imports"))).unwrap();
            line = line.replace(" ID ", &format!(" {} ", imports[0]["import"].as_str().unwrap()));
        }
        // The study that the sample files are for maps no SDTM domain.
        let vault = COORDINATOR.replace("demo", if line.contains("--set sdtm") { "mapped" } else { "demo" });
        run(folder, &line.replace("--vault PATH --user NAME", &vault));
        ran += 1;
    }
    assert!(ran >= 15, "{ran}");
}
