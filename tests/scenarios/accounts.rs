//! Accounts, passwords, the recovery key and the idle lock.

use casebook_tests::{Site, key, password};
use chrono::TimeDelta;
use serde_json::{Value, json};

fn attempt(user: &str, password: &str) -> Value {
    json!({ "user": user, "password": password })
}

#[test]
fn failed_sign_ins_are_slowed_logged_and_told_to_the_accounts_owner() {
    let site = Site::new();
    let unknown = site.refused("sign_in", attempt("nobody", "wrong"), "wrong_password");
    for _ in 0..3 {
        assert_eq!(site.refused("sign_in", attempt("coordinator", "wrong"), "wrong_password"), unknown);
    }
    let right = attempt(" Coordinator", &password("coordinator"));
    assert!(site.refused("sign_in", right.clone(), "too_many_attempts").contains("5 seconds"));
    site.kit.clock.advance(TimeDelta::seconds(5));
    assert_eq!(
        site.ok("sign_in", right)["session"]["notices"],
        json!(["3 sign-ins to your account failed, the last on 20 Nov 2014 12:00."])
    );
    assert_eq!(site.ok("batch_preview", json!({})).to_string().matches("sign_in_failed").count(), 4);
    assert_eq!(site.sign_in("coordinator")["notices"], json!([]));
}

#[test]
fn an_idle_app_locks_and_polling_does_not_keep_it_open() {
    let site = Site::new();
    site.ok("set_idle_lock", json!({ "minutes": 5 }));
    site.kit.clock.advance(TimeDelta::seconds(299));
    site.ok("touch", json!({}));
    site.kit.clock.advance(TimeDelta::seconds(299));
    site.ok("sync_status", json!({}));
    assert!(site.ok("status", json!({}))["session"].is_object());
    site.kit.clock.advance(TimeDelta::seconds(1));
    site.refused("list_subjects", json!({}), "locked");
    casebook_vault::Folder::open(&site.vault()).expect("the vault was let go");
}

#[test]
fn the_recovery_key_gives_a_new_password_and_ends_the_old_one() {
    let (site, other) = (Site::new(), Site::new());
    let subject = site.enrol("active");
    let recover =
        |key: &str| json!({ "recovery_key": key, "user": "coordinator", "new_password": "a brand new password" });
    assert!(site.refused("recover", recover(&site.recovery_key[1..]), "wrong_recovery_key").contains("mistyped"));
    assert!(site.refused("recover", recover(&other.recovery_key), "wrong_recovery_key").contains("another site"));
    let status = site.ok("recover", recover(&site.recovery_key.to_lowercase().replace('-', " ")));
    assert!(status["session"]["notices"][0].as_str().unwrap().contains("with the recovery key"));
    site.refused("sign_in", attempt("coordinator", &password("coordinator")), "wrong_password");
    site.ok("sign_in", attempt("coordinator", "a brand new password"));
    site.set(&subject, "entry.age", "40");
    assert_eq!(site.faults(), [""; 0]);
}

#[test]
fn a_reset_by_a_colleague_is_shown_to_the_owner_once() {
    let site = Site::new();
    site.add("monitor");
    site.ok("reset_password", json!({ "user": "monitor", "new_password": "set by a colleague" }));
    let notices = site.ok("sign_in", attempt("monitor", "set by a colleague"))["session"]["notices"].take();
    assert!(notices[0].as_str().unwrap().contains("reset by Test coordinator"), "{notices}");
    site.ok("change_password", json!({ "old_password": "set by a colleague", "new_password": password("monitor") }));
    assert_eq!(site.sign_in("monitor")["notices"], json!([]));
    site.refused("sign_in", attempt("monitor", "set by a colleague"), "wrong_password");
}

#[test]
fn a_deactivated_account_unlocks_nothing_even_with_the_old_key_file_put_back() {
    let site = Site::new();
    site.add("monitor");
    let earlier = std::fs::read(site.vault().join("keys.json")).unwrap();
    site.ok("set_account_active", json!({ "user": "monitor", "active": false }));
    site.refused(
        "create_account",
        json!({ "user": "Monitor", "name": "Another", "password": password("x"), "roles": ["monitor"] }),
        "invalid",
    );
    site.refused("sign_in", attempt("monitor", &password("monitor")), "wrong_password");
    std::fs::write(site.vault().join("keys.json"), earlier).unwrap();
    site.refused("sign_in", attempt("monitor", &password("monitor")), "account_inactive");
}

#[test]
fn a_blinded_role_never_goes_to_someone_who_has_held_an_unblinded_one() {
    let site = Site::new();
    site.add("assessor");
    let roles = |roles: &[&str]| json!({ "user": "assessor", "roles": roles });
    site.refused("set_roles", roles(&["assessor", "administrator"]), "breaks_blind");
    site.ok("set_roles", roles(&["monitor"]));
    site.refused("set_roles", roles(&["assessor"]), "breaks_blind");
}

#[test]
fn a_site_cannot_be_left_with_no_administrator_or_a_weak_password() {
    let site = Site::new();
    site.refused("set_roles", json!({ "user": "coordinator", "roles": ["coordinator"] }), "invalid");
    site.refused("set_account_active", json!({ "user": "coordinator", "active": false }), "invalid");
    for weak in ["too short", "aaaaaaaaaaaa", "a.long.user.name"] {
        site.refused(
            "create_account",
            json!({ "user": "a.long.user.name", "name": "Test", "password": weak, "roles": ["monitor"] }),
            "invalid",
        );
    }
}

#[test]
fn each_role_may_do_only_its_own_work() {
    let site = Site::new();
    ["monitor", "assessor", "administrator"].into_iter().for_each(|role| site.add(role));
    let subject = site.enrol("active");
    let write = |path: &str, value: &str| json!({ "subject": subject, "key": key(path), "value": value });
    let acts = [
        ("list_subjects", json!({})),
        ("create_subject", json!({})),
        ("set_value", write("entry.age", "40")),
        ("set_value", write("contact.remark", "evenings")),
        ("set_value", write("interview.well", "yes")),
        ("list_accounts", json!({})),
        ("verify", json!({})),
    ];
    for (user, allowed) in
        [("coordinator", "yyyy-yy"), ("monitor", "y-----y"), ("assessor", "y--yy--"), ("administrator", "-----yy")]
    {
        site.sign_in(user);
        let outcome = |(command, arguments): &(&str, Value)| {
            if site.call(command, arguments.clone()).get("ok").is_some() { 'y' } else { '-' }
        };
        assert_eq!(acts.iter().map(outcome).collect::<String>(), allowed, "{user}");
    }
    site.lock();
    for (command, arguments) in acts {
        site.refused(command, arguments, "locked");
    }
}
