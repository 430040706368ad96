//! A seeded simulation of one site on the real app, vault and server. Laptops edit while messages go astray, crash, are
//! copied, lost and restored, and the study is amended. Then the network is mended, and every copy must agree.

mod mishaps;
mod network;
mod verdict;
mod work;

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use casebook_app::SetClock;
use casebook_ledger::CENTRE;
use casebook_server::Server;
use chrono::TimeDelta;
use serde_json::{Value, json};
use tempfile::TempDir;

use self::network::Weather;
use self::verdict::Saved;
use crate::{Database, Kit, SMALL_STUDY, Seeded, Site, Store, Wire, amended, copy_folder};

const STEPS: usize = 60;

pub type Tally = BTreeMap<&'static str, u64>;

#[derive(Default)]
pub struct Outcome {
    /// How often each thing happened.
    pub tally: Tally,
    pub failed: Vec<u64>,
}

pub fn run(seeds: Range<u64>) -> Outcome {
    let (start, seeds, outcome) = (Start::new(), Mutex::new(seeds), Mutex::new(Outcome::default()));
    let work = || {
        while let Some(seed) = { seeds.lock().unwrap().next() } {
            let history = catch_unwind(AssertUnwindSafe(|| History::new(&start, seed).play()));
            let mut outcome = outcome.lock().unwrap();
            match history {
                Ok(tally) => {
                    tally.into_iter().for_each(|(what, count)| *outcome.tally.entry(what).or_default() += count)
                }
                Err(_) => {
                    eprintln!("That was seed {seed}.");
                    outcome.failed.push(seed);
                }
            }
        }
    };
    std::thread::scope(|threads| {
        (0..std::thread::available_parallelism().map_or(1, usize::from)).for_each(|_| drop(threads.spawn(work)));
    });
    outcome.into_inner().unwrap()
}

/// What every history starts from: two bedside laptops, the assessor's and the centre's, with one subject.
struct Start {
    database: Database,
    vaults: Vec<(&'static str, Site)>,
    second_version: TempDir,
}

impl Start {
    fn new() -> Self {
        let (database, clock) = (Database::new(Store::Sqlite), Kit::default().clock);
        let server = Arc::new(Server::create_or_open(&database.location).unwrap());
        let network = Wire::to(server.clone(), clock.clone());
        let kit = Kit { clock, network, random: Seeded::new("start"), locks_when_idle: false };
        let [first, office] = ["101", CENTRE].map(|code| Site::set_up(kit.clone(), SMALL_STUDY, code));
        [&first, &office].iter().for_each(|site| site.join(&server, "server"));
        first.ok("set_sharing", json!({ "through_server": true }));
        first.add("assessor");
        first.enrol("active");
        let (second, assessors) = (first.pair("Second", "coordinator"), first.pair("Assessor's", "assessor"));
        Site::level(&[&first, &second, &assessors, &office]);
        let vaults =
            [("coordinator", first), ("coordinator", second), ("assessor", assessors), ("data_manager", office)];
        let second_version = amended(
            SMALL_STUDY,
            &[
                ("study.toml", "version = \"1\"", "version = \"2\""),
                (
                    "entry.toml",
                    "  { id = \"note\"",
                    "  { id = \"weight\", label = \"Weight\", type = \"number\" },\n  { id = \"note\"",
                ),
                ("entry.toml", "min = 33, max = 41", "min = 36, max = 38"),
            ],
        );
        Start { database, vaults: vaults.map(|(user, site)| (user, site.copy())).into(), second_version }
    }
}

struct Laptop {
    site: Site,
    user: &'static str,
    /// What it has saved, or was restored with, since it was last level with the server.
    unsent: Vec<String>,
    /// Files that have been made for it, and not yet taken.
    post: Vec<Value>,
}

struct History<'a> {
    start: &'a Start,
    seed: u64,
    dice: Arc<Seeded>,
    weather: Arc<Weather>,
    laptops: Vec<Laptop>,
    /// Each with the laptop that it was made on, and what was unsent there.
    backups: Vec<(Value, Vec<String>)>,
    /// The lost ones too, whose folders hold files that are still about.
    retired: Vec<Site>,
    saved: Saved,
    started: u32,
    database: Database,
}

impl<'a> History<'a> {
    fn new(start: &'a Start, seed: u64) -> Self {
        let (database, dice) = (Database::new(Store::Sqlite), Seeded::new(seed));
        copy_folder(start.database.argument().as_ref(), database.argument().as_ref());
        let weather = Weather::over(Server::open(&database.location).unwrap(), dice.clone());
        let (laptops, backups, retired, saved) = Default::default();
        let mut history =
            History { start, seed, dice, weather, laptops, backups, retired, saved, started: 0, database };
        for (user, site) in &start.vaults {
            let site = Site::on_a_copy_of(&site.vault(), history.kit());
            history.add(site, user, Vec::new());
        }
        history
    }

    /// One laptop in five has a clock that is days out.
    fn kit(&mut self) -> Kit {
        self.started += 1;
        let error = TimeDelta::days(if self.dice.below(5) == 0 { self.dice.below(21) as i64 - 10 } else { 0 });
        let (clock, random) =
            (SetClock::at(self.weather.now() + error), Seeded::new(format!("{}/{}", self.seed, self.started)));
        Kit { clock, random, network: self.weather.clone(), locks_when_idle: false }
    }

    fn add(&mut self, site: Site, user: &'static str, unsent: Vec<String>) {
        site.sign_in(user);
        self.laptops.push(Laptop { site, user, unsent, post: Vec::new() });
    }

    fn note(&self, what: &'static str) {
        self.weather.note(what);
    }

    fn play(mut self) -> Tally {
        for _ in 0..STEPS {
            let on = self.dice.below(self.laptops.len());
            match self.dice.below(100) {
                _ if self.laptops[on].user == "data_manager" => self.work_at_the_centre(on),
                0..45 => self.edit(on),
                45..49 => self.enrol(on),
                49..53 => self.resolve(on),
                53..57 => self.activate(on),
                57..77 => self.sync(on),
                77..80 => self.lock(on),
                80..86 => self.use_files(on),
                86..91 => self.crash(on),
                91..94 => self.back_up(on),
                94..97 => self.restore(on),
                _ => self.copy_disk(on),
            }
        }
        self.settle();
        self.judge();
        self.note("histories");
        self.weather.tally()
    }
}
