//! Electronic signatures.

use super::*;

fn are_void(signatures: &Value) -> Vec<bool> {
    list(signatures).map(|it| it["void"] == true).collect()
}

#[test]
fn a_signature_shows_name_time_and_meaning_and_a_later_change_voids_only_those_that_cover_it() {
    let trial @ Trial { site, office, .. } = &Trial::new();
    trial.sign("coordinator", record("entry"));
    trial.sign("investigator", Value::Null);
    let voided = || {
        trial.meet();
        let on = |site: &Site| {
            [trial.review(site, "entry"), site.ok("open_subject", trial.about(json!({})))]
                .map(|it| are_void(&it["signatures"]))
        };
        assert_eq!(on(site), on(office));
        on(site)
    };
    let signature = site.ok("open_subject", trial.about(json!({})))["signatures"][0].take();
    assert!(signature["stamp"]["who"] == "Test investigator" && text(&signature["stamp"]["when"]).contains("(UTC-0"));
    assert!(text(&signature["meaning"]).ends_with("accurate and complete."));
    trial.verify(trial.by("monitor"), "entry.age");
    assert_eq!(voided(), [[false], [false]]);
    trial.correct("contact.remark", "Evenings");
    assert_eq!(voided(), [[false], [true]]);
    trial.correct("entry.age", "14");
    trial.correct("entry.age", "41");
    assert!(voided() == [[true], [true]] && tasks(site).contains("Sign again"));
    trial.sign("coordinator", record("entry"));
    assert!(voided()[0] == [true, false] && !tasks(site).contains("Sign again"));
    assert!(tasks(trial.by("investigator")).contains("Sign the casebook again"));
}

#[test]
fn an_edit_that_the_signer_had_not_received_voids_the_signature() {
    let trial @ Trial { site, .. } = &Trial::new();
    let second = site.pair("Second", "coordinator");
    trial.change(&second, "entry.note", "Offline");
    trial.sign("investigator", record("entry"));
    Site::level(&[site, &second]);
    assert_eq!(are_void(&trial.review(site, "entry")["signatures"]), [true]);
}

#[test]
fn a_wrong_password_or_anothers_signs_nothing_and_is_logged() {
    let trial @ Trial { site, .. } = &Trial::new();
    for (user, given) in [("investigator", "mistyped".to_owned()), ("coordinator", password("coordinator"))] {
        let mut request = trial.signing("investigator", record("entry"));
        (request["user"], request["password"]) = (json!(user), json!(given));
        site.refused("sign", request, "wrong_password");
    }
    assert_eq!(trial.review(site, "entry")["signatures"], json!([]));
    let logged = trail(site, json!({ "kind": "sign_ins", "person": "investigator" }));
    assert_eq!(
        each(&logged, "what"),
        ["Wrong password for a signature", "Wrong password for a signature", "Signed in"]
    );
}

#[test]
fn nothing_is_signed_that_has_changed_since_it_was_shown_is_unfinished_or_is_not_the_signers_to_sign() {
    let trial @ Trial { site, .. } = &Trial::new();
    let shown = trial.signing("coordinator", record("entry"));
    trial.correct("entry.age", "14");
    site.refused("sign", shown, "stale");
    let mut approving = trial.signing("coordinator", record("entry"));
    approving["meaning"] = json!("approval");
    site.refused("sign", approving, "forbidden");
    site.refused("prepare_signature", trial.about(json!({ "record": record("contact") })), "form_blocked");
    site.refused("prepare_signature", trial.about(json!({})), "forbidden");
}
