//! A HOBIT site with 20 subjects who have finished the trial, beside one with 200. Both have the same three in their care.
//! Long work has a process of its own, so that its peak of memory is its own.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use casebook_app::demo::{self, Plan};
use casebook_app::{Host, SetClock, Vaults};
use casebook_tests::{Kit, Site, amended, copy_folder, list, peak_megabytes, percentile_ms, timed};
use serde_json::{Value, json};

const HOBIT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../forms/hobit");
const NOW: &str = "2026-06-09T13:55:00Z";
/// The places of the demo's stories: the one who has finished, and those in follow-up, in the chamber and in screening.
const FINISHED: usize = 5;
const IN_CARE: [usize; 3] = [0, 2, 3];
const LONG_WORK: [&str; 8] =
    ["verify", "sync", "analysis csv", "analysis xpt", "analysis xlsx", "analysis odm", "sdtm xpt", "public csv"];

/// Making it takes minutes, so it is kept among the build's files.
fn site_of(finished: u32) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("hobit-{finished}"));
    if folder.join(demo::MANIFEST_FILE).exists() {
        return folder;
    }
    let study = amended(HOBIT, &[]);
    let mut recipe: toml::Table = fs::read_to_string(study.path().join("demo.toml")).unwrap().parse().unwrap();
    let stories = recipe["story"].as_array().unwrap().clone();
    let whole_course = |index: u32| {
        let mut story = stories[FINISHED].clone();
        story["ago"] = format!("{}d {{1..20}}h", 200 + 5 * index).into();
        story["variables"]["tree"] = format!("Cedar{index}").into();
        (story["variables"]["treatments"], story["variables"]["last_at"]) = ("8".into(), "114h".into());
        story
    };
    let all = (0..finished).map(whole_course).chain(IN_CARE.map(|place| stories[place].clone()));
    recipe["story"] = all.collect::<Vec<_>>().into();
    fs::write(study.path().join("demo.toml"), recipe.to_string()).unwrap();
    let _ = fs::remove_dir_all(&folder);
    let host = Host::new(Vaults::One(folder.join("vault")), casebook_server::training::start);
    let host = Host { clock: SetClock::at(NOW.parse().unwrap()), ..host };
    let plan = Plan { study: Some(study.path().display().to_string()), subjects: finished + 3, seed: 1 };
    demo::make(&host, &folder, &plan, &mut |_, _| ControlFlow::Continue(())).unwrap();
    folder
}

fn sign_in(site: &Site) {
    site.ok("sign_in", json!({ "user": "coordinator", "password": "demo-coordinator-password" }));
}

fn open_a_copy(folder: &Path) -> Site {
    let site = Site::blank(Kit { clock: SetClock::at(NOW.parse().unwrap()), ..Kit::today() });
    copy_folder(folder, site.folder.path());
    sign_in(&site);
    site
}

/// Prints its seconds and megabytes. A sync leaves its site beside the first, for the everyday work.
fn long_work(folder: &Path, work: &str) {
    let site = open_a_copy(folder);
    let time = timed(|| match work.split_once(' ') {
        Some((set, format)) => {
            site.ok("export_data", json!({ "set": set, "format": format, "folder": site.folder.path() }));
        }
        None if work == "sync" => assert_eq!(site.ok("sync", json!({}))["status"]["waiting"], 0),
        None => assert_eq!(site.faults(), [""; 0]),
    });
    println!("{} {}", time.as_secs_f64(), peak_megabytes().unwrap_or_default());
    if work == "sync" {
        let Site { app, folder: synced, .. } = site;
        drop(app);
        let _ = fs::remove_dir_all(folder.with_extension("synced"));
        copy_folder(synced.path(), &folder.with_extension("synced"));
    }
}

/// A site, its finished subjects, and the one in screening.
struct Ward {
    site: Site,
    finished: Vec<String>,
    screened: String,
}

impl Ward {
    /// The reply is not parsed, which would be most of the time of a short command.
    fn time(&self, command: &str, mut arguments: Value) -> Duration {
        arguments["command"] = command.into();
        let (request, mut reply) = (arguments.to_string(), String::new());
        let time = timed(|| reply = self.site.app.call_json(&request));
        assert!(reply.starts_with("{\"ok\""), "{reply}");
        time
    }
}

fn compare(wards: &[Ward; 2], name: &str, rounds: usize, work: impl Fn(&Ward, usize) -> Duration) {
    let times = (0..rounds).map(|round| wards.each_ref().map(|ward| work(ward, round)));
    let (few, many): (Vec<_>, Vec<_>) = times.map(Into::into).unzip();
    let [few, many] = [few, many].map(|mut times| percentile_ms(&mut times, 50));
    println!("{name:<28}{few:9.3} ms {many:9.3} ms {:6.2} times", many / few);
}

fn everyday_work(folders: &[PathBuf; 2], few: usize) {
    let wards = folders.each_ref().map(|folder| {
        let site = open_a_copy(&folder.with_extension("synced"));
        site.ok("today", json!({}));
        let (entries, mut finished) = (site.ok("verify", json!({}))["entries"].take(), site.subjects());
        let screened = finished.split_off(finished.len() - IN_CARE.len()).pop().unwrap();
        println!("{} finished subjects, {entries} entries", finished.len());
        Ward { site, finished, screened }
    });
    println!("The goal is at most 1.5 times:");
    compare(&wards, "save", 500, |ward, round| {
        let key = json!({ "record": { "form": "screening", "visit": "baseline" }, "field": "age" });
        ward.time("set_value", json!({ "subject": ward.screened, "key": key, "value": (20 + round % 40).to_string() }))
    });
    compare(&wards, "open a subject", few, |ward, round| {
        ward.time("open_subject", json!({ "subject": ward.finished[round] }))
    });
    compare(&wards, "Today", 500, |ward, _| ward.time("today", json!({})));
    let typed = ["cedar7", "aspen gcs day 2", "nobody"];
    assert!(typed[..2].iter().all(|it| list(&wards[1].site.ok("find", json!({ "query": it }))).count() > 0));
    compare(&wards, "search, letter by letter", 50, |ward, _| {
        let queries = typed.iter().flat_map(|whole| (1..=whole.len()).map(|length| &whole[..length]));
        queries.map(|query| ward.time("find", json!({ "query": query }))).sum()
    });
    compare(&wards, "one casebook", 7, |ward, round| {
        let path = ward.site.folder.path().join("casebook.pdf");
        ward.time("print", json!({ "what": "casebook", "subject": ward.finished[round % few], "path": path }))
    });
    wards.iter().for_each(|ward| _ = ward.time("sync", json!({})));
    compare(&wards, "a sync with nothing new", 100, |ward, _| ward.time("sync", json!({})));
    println!("These have no goal:");
    compare(&wards, "the list of subjects", 50, |ward, _| ward.time("list_subjects", json!({})));
    compare(&wards, "sign in, and Today", 5, |ward, _| {
        ward.site.lock();
        timed(|| sign_in(&ward.site)) + ward.time("today", json!({}))
    });
}

/// The arguments are the smaller site's size, and then `everyday` or the start of the name of some long work.
fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [own, folder, work] = &arguments[..]
        && own == "--alone"
    {
        return long_work(folder.as_ref(), work);
    }
    let few: u32 = arguments.first().map_or(20, |count| count.parse().unwrap());
    let is_wanted = |work: &str| arguments.get(1).is_none_or(|only| work.starts_with(only));
    let folders = [few, few * 10].map(site_of);
    println!("{few} finished subjects, and {}. The goal is at most 12 times, with memory nearly flat:", few * 10);
    for work in LONG_WORK.into_iter().filter(|work| is_wanted(work)) {
        let [[time, memory], [longer, more]] = folders.each_ref().map(|folder| {
            let alone = Command::new(std::env::current_exe().unwrap()).arg("--alone").arg(folder).arg(work).output();
            let alone = alone.unwrap();
            assert!(alone.status.success(), "{}", String::from_utf8_lossy(&alone.stderr));
            let said = String::from_utf8(alone.stdout).unwrap();
            <[f64; 2]>::try_from(said.split_whitespace().map(|it| it.parse().unwrap()).collect::<Vec<f64>>()).unwrap()
        });
        println!("{work:<28}{time:9.2} s  {longer:9.2} s  {:6.2} times   {memory} MB, {more} MB", longer / time);
    }
    if is_wanted("everyday") {
        everyday_work(&folders, few as usize);
    }
}
