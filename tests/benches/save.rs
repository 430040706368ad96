//! One saved field beside a bare durable SQLCipher commit, taken in turns so that both meet the same disk.

use casebook_ledger::crypto::{Random, SystemRandom};
use casebook_tests::{Kit, Site, median_ms, timed};
use serde_json::json;

const ROUNDS: usize = 3_000;

fn main() {
    let site = Site::set_up(Kit::default(), "hobit", "101");
    let made = site.ok("create_subject", json!({}));
    let path = site.folder.path().join("bare.db");
    std::fs::File::create(&path).unwrap();
    let bare = casebook_vault::connect(&path, &(&SystemRandom as &dyn Random).secret()).unwrap();
    bare.execute_batch("CREATE TABLE answers (id INTEGER PRIMARY KEY, answer TEXT)").unwrap();
    let mut insert = bare.prepare("INSERT INTO answers (answer) VALUES (?1)").unwrap();

    let (mut commits, mut saves) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        let age = (20 + round % 40).to_string();
        let key = json!({ "record": made["record"], "field": "age" });
        let request =
            json!({ "command": "set_value", "subject": made["subject"], "key": key, "value": age }).to_string();
        commits.push(timed(|| assert_eq!(insert.execute([&age]), Ok(1))));
        saves.push(timed(|| assert!(site.app.call_json(&request).starts_with("{\"ok\""))));
    }
    assert!(site.waiting() > ROUNDS as u64, "each save made an entry");

    let (commit, save) = (median_ms("bare durable commit", commits), median_ms("one saved field", saves));
    println!("ratio of medians       {:.2} (the goal is at most 3)", save / commit);
}
