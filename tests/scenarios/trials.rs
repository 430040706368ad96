//! The built-in trials beside HOBIT. Their rules are tested by their worked examples.

use std::ops::ControlFlow;

use casebook_app::demo::{self, Plan};
use casebook_app::{Host, SetClock, Vaults};
use casebook_tests::*;
use serde_json::json;

/// `telling` is on a coordinator's casebooks, and must be on none of the assessor's.
fn the_demo_verifies_and_keeps_the_blind(study: &str, telling: &[&str]) {
    for now in ["2026-06-09T13:55:00Z", "2026-10-25T01:30:00Z"] {
        let (folder, kit) = (tempfile::tempdir().unwrap(), Kit::today());
        kit.clock.set(now.parse().unwrap());
        let host = Host {
            clock: SetClock::at(now.parse().unwrap()),
            ..Host::new(Vaults::One(folder.path().join("vault")), casebook_server::training::start)
        };
        let plan = Plan { study: Some(study.to_owned()), subjects: 6, seed: 1 };
        demo::make(&host, folder.path(), &plan, &mut |_, _| ControlFlow::Continue(())).unwrap();
        let site = Site::on_a_copy_of(&folder.path().join("vault"), kit);
        let first_casebook = |user: &str| {
            site.ok("sign_in", json!({ "user": user, "password": format!("demo-{user}-password") }));
            assert!(list(&site.ok("today", json!({}))["items"]).next().is_some(), "{user} has work at {now}");
            site.print(json!({ "what": "casebook", "subject": "DEMO-A-001" }))
        };
        first_casebook("coordinator").says(telling);
        assert_eq!(site.faults(), [""; 0]);
        first_casebook("assessor").says(&["Glasgow Outcome"]).lacks(telling);
    }
}

#[test]
fn hopes() {
    the_demo_verifies_and_keeps_the_blind("hopes", &["Hourly temperature", "Rewarming"]);
}

#[test]
fn polar() {
    the_demo_verifies_and_keeps_the_blind("polar", &["Hourly temperatures", "Cooling dose"]);
}

#[test]
fn dexcon_tbi() {
    the_demo_verifies_and_keeps_the_blind("dexcon-tbi", &["Kit number", "glucose"]);
}
