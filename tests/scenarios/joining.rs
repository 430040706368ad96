//! Joining a server with a one-time code, and holding to that server.

use casebook_server::{Invitation, Listening};
use casebook_tests::*;
use chrono::TimeDelta;
use serde_json::json;

on_both_stores!(
    a_join_code_works_for_one_device_of_its_own_site_while_it_lasts,
    another_server_at_the_same_address_gets_nothing_until_it_is_joined_and_then_gets_everything,
    the_centre_invites_a_site_from_its_own_vault_and_then_sees_it_and_its_devices,
);

fn a_join_code_works_for_one_device_of_its_own_site_while_it_lasts(store: Store) {
    let (site, twin, centre) = (Site::new(), Site::new(), Centre::on(store));
    site.refused("sync", json!({}), "not_joined");
    let refused =
        |site: &Site, invitation| site.refused("join_server", centre.invite(&invitation), "join_code_invalid");
    assert!(refused(&site, Invitation { site: "102", ..Centre::invitation() }).contains("site 102"));
    assert!(refused(&site, Invitation { training: true, ..Centre::invitation() }).contains("demo"));
    assert!(refused(&site, Invitation { valid_for: TimeDelta::days(-1), ..Centre::invitation() }).contains("expired"));
    let join = centre.invite(&Centre::invitation());
    let mistyped = json!({ "address": join["address"], "code": join["code"].as_str().unwrap()[5..] });
    assert!(site.refused("join_server", mistyped, "join_code_invalid").contains("mistyped"));
    site.refused("join_server", json!({ "address": "not an address", "code": join["code"] }), "invalid");
    assert_eq!(centre.count("sites"), 0);
    site.ok("join_server", join.clone());
    site.ok("join_server", join.clone());
    assert!(twin.refused("join_server", join, "join_code_used").contains("new join code"));
    assert!(refused(&twin, Centre::invitation()).contains("joined already"), "the site's root key is pinned");
    assert_eq!(centre.count("sites"), 1);
}

fn another_server_at_the_same_address_gets_nothing_until_it_is_joined_and_then_gets_everything(store: Store) {
    let mut centre = Centre::on(store);
    let site = centre.site();
    site.enrol("active");
    site.ok("sync", json!({}));
    let old_code = centre.invite(&Centre::invitation());
    centre.stop();
    let other = Centre::listening(store, Listening::on(centre.address));
    assert!(site.refused("sync", json!({}), "server_not_trusted").contains("certificate"));
    site.refused("join_server", old_code, "server_not_trusted");
    other.admit(&site);
    site.ok("sync", json!({}));
    assert_eq!(other.value("entry.arm").unwrap(), "active");
}

fn the_centre_invites_a_site_from_its_own_vault_and_then_sees_it_and_its_devices(store: Store) {
    let centre = Centre::on(store);
    let (office, site) = (centre.office(SMALL_STUDY), Site::today());
    let invitation = office.ok("invite_site", json!({ "site": "101" }));
    assert_eq!(each(&office.ok("list_sites", json!({}))["invited"], "site"), ["101"]);
    site.ok("join_server", json!({ "address": invitation["address"], "code": invitation["code"] }));
    site.enrol("active");
    Site::level(&[&site, &office]);
    office.kit.clock.advance(TimeDelta::days(9) + TimeDelta::hours(1));
    let listed = office.ok("list_sites", json!({}));
    let (site, device) = (&listed["sites"][0], &listed["sites"][0]["devices"][0]);
    assert_eq!(
        json!([listed["invited"], site["code"], site["subjects"], device["name"], device["silent_days"]]),
        json!([[], "101", 1, "Test laptop", 9])
    );
}
