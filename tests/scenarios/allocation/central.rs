//! Draws by the server.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use casebook_allocation::wire::{ALLOCATION_ROUTE, Request, Wish};
use casebook_app::{Connection, ErrorCode, Https, Network, Reply};
use casebook_ledger::batch::RefusalCode;
use casebook_ledger::{Bytes, FORMAT, Hash, Statement, to_json};
use serde_json::json;

use super::*;

const MSB: &str = r#"
    method = "msb"
    by = "server"
    covariates = ["entry.age", "site"]
    limit = 0.3
    coin = 0.7
    burn_in = { active = 1, control = 2 }
    update_every = 2
    blocks = [2]
    number = "envelope"
    next = "next"
"#;

on_both_stores!(the_burn_in_is_exact_and_then_the_statistician_is_prompted_and_their_ratios_are_followed);

fn the_burn_in_is_exact_and_then_the_statistician_is_prompted_and_their_ratios_are_followed(store: Store) {
    let trial = Trial::small(store, MSB);
    let Trial { site, office, centre } = &trial;
    let is_prompted = || {
        Site::level(&[site, office]);
        office.chores().contains("new target ratios are due")
    };
    let mut arms = ["30", "40"].map(|age| site.randomise(&site.candidate(age))).to_vec();
    assert!(!is_prompted());
    arms.push(site.randomise(&site.candidate("50")));
    arms.sort();
    assert_eq!(arms, ["active", "control", "control"]);
    assert!(is_prompted() && office.allocations()["ratios_due"] == true);
    let ratios =
        |active: &str, control: &str| json!({ "ratios": { "active": active, "control": control }, "note": "Run 1" });
    assert!(office.refused("load_ratios", ratios("0.6", "0,5"), "not_allocated").contains("sum to 1.1,"));
    assert!(office.refused("load_ratios", ratios("1.5", "-0.5"), "not_allocated").contains("from 0 to 1"));
    assert!(office.refused("load_ratios", ratios("half", "0.5"), "unreadable_value").starts_with("Active:"));
    assert!(is_prompted());
    let loaded = office.ok("load_ratios", ratios("1", "0"));
    assert_eq!((&loaded["loads"][0]["after"], &loaded["next_update"], is_prompted()), (&json!(3), &json!(5), false));
    assert_eq!(["20", "60"].map(|age| site.randomise(&site.candidate(age))), ["active"; 2]);
    assert!(is_prompted());
    let shown = office.allocations();
    assert_eq!((&shown["replayed"], &shown["differing"], trial.discrepancies()), (&json!(5), &json!([]), vec![]));
    let table = std::fs::read_to_string(text(&office.file("export_allocations", json!({}))["path"])).unwrap();
    assert!(
        table.lines().last().unwrap().starts_with("101-A-005,101,active,") && table.ends_with(",60,101,1,0\n"),
        "{table}"
    );
    assert!(centre.database.number("DELETE FROM allocations").unwrap_err().contains("allocations are never"));
    assert_eq!(centre.database.copy_to(Store::Sqlite).count("allocations"), centre.count("allocations"));
}

#[test]
fn a_subject_who_may_not_be_randomised_is_refused_by_name_and_uses_up_nothing() {
    let trial = Trial::small(Store::Sqlite, MSB);
    let (site, subject) = (&trial.site, trial.site.subject());
    let refusal = || site.refused("randomise", json!({ "subject": subject }), "not_allocated");
    assert_eq!(refusal(), "101-A-001 cannot be randomised.\nNot yet known: Had surgery\nMissing: Age");
    site.set(&subject, "entry.operated", "no");
    site.set(&subject, "entry.age", "40");
    assert!(refusal().ends_with("\nNot met: Had surgery"));
    site.set(&subject, "entry.operated", "yes");
    site.set(&subject, "entry.arm", "active");
    assert!(refusal().contains("holds an allocation already"));
    assert_eq!((trial.draws(), trial.discrepancies()), (0, vec!["101-A-001 typed".to_owned()]));
}

#[test]
fn an_arm_from_the_server_cannot_be_typed_over_and_beginning_afresh_gives_it_again() {
    let trial = Trial::small(Store::Sqlite, MSB);
    let (site, subject) = (&trial.site, trial.site.candidate("40"));
    let arm = site.randomise(&subject);
    let other = json!({ "subject": subject, "key": key("entry.arm"), "value": if arm == "active" { "control" } else { "active" } });
    assert!(site.refused("set_value", other, "invalid").contains("randomisation gave this"));
    assert_eq!(site.history(&subject, "entry.arm")[0]["what"], "Given by randomisation");
    site.ok("set_struck", json!({ "subject": subject, "record": record("entry"), "struck": true, "reason": "Again" }));
    assert_eq!(trial.discrepancies(), ["101-A-001 not_recorded"]);
    site.ok("start_afresh", json!({ "subject": subject, "record": record("entry") }));
    assert_eq!((site.randomise(&subject), site.randomise(&subject), trial.draws()), (arm.clone(), arm, 1));
    assert_eq!(site.faults(), [""; 0]);
}

/// While it is set, the server's answers about allocation are lost on their way back.
struct Losing(AtomicBool);

impl Network for Losing {
    fn call(
        &self,
        to: &Connection,
        pin: Option<Hash>,
        route: &str,
        body: Option<Vec<u8>>,
    ) -> casebook_app::Result<Reply> {
        let reply = Https.call(to, pin, route, body);
        let is_lost = route == ALLOCATION_ROUTE && self.0.load(Ordering::Relaxed);
        if is_lost { Err(ErrorCode::ServerUnreachable.because("lost")) } else { reply }
    }
}

#[test]
fn after_a_lost_reply_the_same_arm_comes_and_an_envelope_opened_in_its_place_is_pointed_out() {
    let (study, network, centre) = (allocation::allocating(MSB), Arc::new(Losing(true.into())), Centre::start());
    let study = study.path().to_str().unwrap();
    let site = Site::set_up(Kit { network: network.clone(), ..Kit::today() }, study, "101");
    centre.admit(&site);
    let trial = Trial { office: centre.statistician(study), centre, site };
    let (site, subjects) = (&trial.site, ["30", "40"].map(|age| trial.site.candidate(age)));
    let panel =
        || site.ok("form_state", json!({ "subject": subjects[0], "record": record("entry") }))["allocation"].take();
    for subject in subjects.iter().chain(&subjects) {
        site.refused("randomise", json!({ "subject": subject }), "server_unreachable");
    }
    assert_eq!(trial.discrepancies(), ["101-A-001 not_recorded", "101-A-002 not_recorded"]);
    assert_eq!(panel()["unanswered"], true);
    let drawn = trial.office.allocations()["subjects"].take();
    site.ok("open_reserve", json!({ "subject": subjects[1], "envelope": "1", "arm": drawn[1]["arm"] }));
    network.0.store(false, Ordering::Relaxed);
    site.randomise(&subjects[0]);
    assert_eq!((&panel()["assigned"], &panel()["unanswered"], trial.draws()), (&drawn[0]["arm"], &json!(false), 2));
    assert_eq!(trial.discrepancies(), ["101-A-002 twice not_listed"]);
}

#[test]
fn a_reserve_envelope_is_recorded_offline_and_then_counts_in_the_burn_in() {
    let mut trial = Trial::small(Store::Sqlite, MSB);
    trial.office.ok("upload_list", trial.office.list_file("site,arm\n101,Active\n101,control\n"));
    trial.centre.stop();
    let (unfit, subject) = (trial.site.subject(), trial.site.candidate("40"));
    trial.site.refused("randomise", json!({ "subject": subject }), "server_unreachable");
    let opened = |subject: &str| json!({ "subject": subject, "envelope": "1", "arm": "active" });
    assert!(trial.site.refused("open_reserve", opened(&unfit), "not_allocated").contains("Had surgery"));
    let panel = trial.site.ok("open_reserve", opened(&subject))["allocation"].take();
    assert_eq!((&panel["number"], &panel["next"], &panel["unanswered"]), (&json!(1), &json!(1), &json!(false)));
    trial.centre.resume();
    assert_eq!(["30", "50"].map(|age| trial.site.randomise(&trial.site.candidate(age))), ["control"; 2]);
    assert_eq!((trial.discrepancies(), &trial.office.allocations()["lists"][0]["used"]), (vec![], &json!(1)));
    let [last, later] = ["60", "70"].map(|age| trial.site.candidate(age));
    trial.site.ok("open_reserve", json!({ "subject": last, "envelope": "2", "arm": "control" }));
    let panel =
        trial.site.ok("form_state", json!({ "subject": later, "record": record("entry") }))["allocation"].take();
    assert_eq!(
        json!([panel["ready"], panel["next"], trial.site.chores().contains("used up")]),
        json!([true, null, true])
    );
}

#[test]
fn an_uploaded_list_is_followed_by_stratum_until_it_is_used_up() {
    let trial = Trial::small(Store::Sqlite, "method = \"list\"\nby = \"server\"\nstrata = [\"site\", \"entry.side\"]");
    let Trial { site, office, .. } = &trial;
    let refusal = |content: &str, code| office.refused("upload_list", office.list_file(content), code);
    assert!(refusal("site,side,arm\n101,left,sham\n", "bad_file").contains("row 2, column \"arm\" holds \"sham\""));
    assert!(refusal("site,arm\n101,active\n", "bad_file").contains("no column \"side\""));
    assert!(
        refusal("site,side,number,arm\n101,left,1,active\n101,right,2,active\n", "not_allocated").contains("1 is next")
    );
    let good = "Site;Side;Number;Arm\r\n101;Left;1;control\r\n101;right;1;active\r\n101;left;2;active\r\n";
    assert_eq!(list(&office.ok("upload_list", office.list_file(good))["lists"]).count(), 2);
    assert_eq!(refusal(good, "not_allocated"), "That file has been loaded already.");
    let sided = |side: &str| {
        let subject = site.candidate("40");
        site.set(&subject, "entry.side", side);
        subject
    };
    assert_eq!(["left", "left", "right"].map(|side| site.randomise(&sided(side))), ["control", "active", "active"]);
    let last = sided("left");
    assert!(site.refused("randomise", json!({ "subject": last }), "not_allocated").contains("list is used up"));
    office.ok("upload_list", office.list_file("site,side,arm\n101,left,control\n"));
    assert_eq!((site.randomise(&last), trial.draws()), ("control".to_owned(), 4));
}

#[test]
fn of_two_draws_for_one_patient_the_first_governs() {
    let trial = Trial::small(Store::Sqlite, "method = \"blocks\"\nby = \"server\"\nblocks = [2]");
    let (site, [first, second]) = (&trial.site, ["40", "40"].map(|age| trial.site.candidate(age)));
    let arm = site.randomise(&first);
    assert_ne!(site.randomise(&second), arm);
    site.ok("merge_subjects", json!({ "subject": second, "into": first, "reason": "One patient", "confirmed": true }));
    assert_eq!((trial.discrepancies(), site.randomise(&second)), (vec!["101-A-001 twice".to_owned()], arm));
}

#[test]
fn the_server_itself_keeps_the_journal_from_a_sites_account() {
    let Trial { centre, site, .. } = Trial::small(Store::Sqlite, MSB);
    site.sync();
    site.lock();
    let ((vault, credentials), server) = (site.opened("coordinator"), centre.server());
    let request = Request {
        format: FORMAT,
        id: Bytes([1; 16]),
        study: "small".to_owned(),
        site: "101".to_owned(),
        device: vault.device(),
        account: credentials.account,
        key: credentials.key.public(),
        wish: Wish::Journal { afresh: false },
    };
    let sealed = server.identity().sealing.seal(to_json(&request.sign(&credentials.key)).as_bytes());
    assert_eq!(server.answer(ALLOCATION_ROUTE, &sealed, chrono::Utc::now()).unwrap_err().code, RefusalCode::OutOfScope);
}

#[test]
fn a_late_edit_that_the_centre_applies_reaches_the_journal() {
    let trial @ Trial { centre, site, office } = &Trial::small(Store::Sqlite, MSB);
    let subject = site.candidate("40");
    site.randomise(&subject);
    office.sign_in("data_manager");
    Site::level(&[site, office]);
    office.ok("set_lock", json!({ "what": { "subject": subject }, "level": "locked", "reason": "Final" }));
    office.sync();
    site.set(&subject, "entry.age", "77");
    Site::level(&[site, office]);
    let noted = || centre.database.number("SELECT count(*) FROM allocations WHERE body LIKE '%\"77\"%'").unwrap();
    assert_eq!((noted(), trial.draws()), (0, 1));
    let late = office.ok("list_late_edits", json!({}))[0]["entries"].take();
    let entries: Vec<_> = list(&late).map(|it| &it["row"]["id"]).collect();
    office.ok("decide_late_edits", json!({ "subject": subject, "entries": entries, "apply": true, "reason": "Asked" }));
    office.sync();
    assert_eq!(noted(), 1);
}
