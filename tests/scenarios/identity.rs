//! Identity stays at the site, and nothing readable rests on the device.

use casebook_tests::*;
use serde_json::json;

/// Each is too long, or has the wrong characters, to turn up in a random id or key.
const MARKERS: &[&str] = &[
    "Quillfeather",
    "QUILLFEATHER",
    "Zyxwell",
    "7741902583",
    "555-0187",
    "marker@example.org",
    "1921-02-17",
    "17 Feb",
    "1987-06-",
    "2014-11-",
    "Nov 2014",
];

fn found_in(content: &[u8]) -> Vec<&'static str> {
    let text = String::from_utf8_lossy(content);
    MARKERS.iter().copied().filter(|marker| text.contains(marker)).collect()
}

fn marked(site: &Site) -> String {
    let subject = site.enrol("active");
    for (path, value) in [
        ("contact.name", "Zyxwell Quillfeather"),
        ("contact.record_number", "MRN-7741902583"),
        ("contact.phone", "(612) 555-0187"),
        ("contact.born", "1921-02-17"),
        ("entry.age", "93"),
        ("entry.earlier_injury", "1987-06-05"),
        ("entry.scanned", "2014-11-02"),
        (
            "entry.note",
            "Mr QUILLFEATHER (mrn 7741902583), born 17 Feb 1921, on 612-555-0187 or marker@example.org, is stable",
        ),
    ] {
        site.set(&subject, path, value);
    }
    subject
}

#[test]
fn no_marker_is_in_the_batch_the_servers_files_or_the_devices() {
    let (site, mut centre) = (Site::new(), Centre::start());
    centre.admit(&site);
    let subject = marked(&site);
    site.ok("save_draft", json!({ "subject": subject, "key": key("contact.remark"), "text": "Zyxwell is half typ" }));
    let at_site = ["contact.name", "contact.record_number", "entry.note"]
        .map(|path| site.text(&subject, path).to_string())
        .concat();
    assert!(found_in(at_site.as_bytes()).len() >= 5, "the search does find them where they are");
    assert_eq!(found_in(site.ok("batch_preview", json!({})).to_string().as_bytes()), [""; 0]);
    site.ok("sync", json!({}));
    assert_eq!(centre.value("entry.note").unwrap(), "Mr ███ (███), born ███, on ███ or ███, is stable");
    centre.stop();
    assert_eq!(found_in(centre.database.content().as_bytes()), [""; 0]);
    for (name, content) in files_under(site.folder.path()) {
        assert_eq!(found_in(&content), [""; 0], "{name}");
        let text = String::from_utf8_lossy(&content);
        assert!(!["coordinator", "is stable", "SQLite format"].iter().any(|word| text.contains(word)), "{name}");
    }
}

#[test]
fn the_centre_gets_capped_ages_years_and_the_released_result() {
    let (site, centre) = (Site::new(), Centre::start());
    centre.admit(&site);
    let subject = marked(&site);
    site.ok("sync", json!({}));
    assert_eq!(site.text(&subject, "contact.age_at_entry"), "93");
    let values = ["entry.age", "contact.age_at_entry", "entry.earlier_injury", "contact.born"]
        .map(|path| centre.value(path).unwrap());
    assert_eq!(values, ["90", "90", "1987", "(stays at the site)"]);
    site.set(&subject, "contact.born", "1974-11-02");
    site.ok("sync", json!({}));
    assert_eq!(centre.value("contact.age_at_entry").unwrap(), "39");
}

#[test]
fn text_is_withheld_if_it_holds_an_identifier_that_was_entered_after_it() {
    let (site, centre) = (Site::new(), Centre::start());
    centre.admit(&site);
    let (first, second) = (site.subject(), site.subject());
    assert_eq!(site.set(&first, "entry.note", "Shares a room with Quillfeather")["warnings"], json!([]));
    site.set(&second, "contact.name", "Zyxwell Quillfeather");
    assert!(
        site.set(&first, "contact.remark", "Ask Zyxwell")["warnings"][0].as_str().unwrap().contains("a name or number")
    );
    site.sign_in("coordinator");
    site.ok("sync", json!({}));
    assert_eq!(centre.value("entry.note").unwrap(), "(stays at the site)");
    assert_eq!(centre.value("contact.remark").unwrap(), "Ask ███");
    assert_eq!(site.text(&first, "entry.note"), "Shares a room with Quillfeather");
}

#[test]
fn a_reason_is_masked_and_one_about_an_identifying_field_stays_at_the_site() {
    let site = Site::new();
    let subject = marked(&site);
    let change = |path: &str, value: &str, reason: &str| {
        site.ok("set_value", json!({ "subject": subject, "key": key(path), "value": value, "reason": reason }))
    };
    change("contact.name", "Zyxwell Featherquill", "Known as Nicknamed");
    change("entry.age", "92", "Quillfeather's son told us");
    let preview = site.ok("batch_preview", json!({})).to_string();
    assert!(
        !preview.contains("Nicknamed") && !preview.contains("Quillfeather") && preview.contains("███'s son told us")
    );
}

#[test]
fn the_centre_computes_the_true_length_of_a_session_across_the_night_the_clocks_go_back() {
    let (site, centre) = (Site::new(), Centre::start());
    centre.admit(&site);
    site.treat(&site.enrol("active"), "2014-11-02 00:30", "2014-11-02 02:30", &[]);
    site.ok("sync", json!({}));
    assert_eq!(centre.value("session.length").unwrap(), "180");
}

#[test]
fn the_centre_is_told_true_audit_times_only_by_a_study_that_asks_for_them() {
    for (asks, expected) in [("false", "Day 20, 12:00"), ("true", "20 Nov 2014 12:00:00 (UTC-06:00)")] {
        let study =
            amended(SMALL_STUDY, &[("study.toml", "\nclass = [", &format!("true_audit_times = {asks}\nclass = ["))]);
        let (centre, study) = (Centre::start(), study.path().to_str().unwrap());
        let (site, office) = (Site::set_up(Kit::default(), study, "101"), centre.office(study));
        centre.admit(&site);
        let subject = site.enrol("active");
        Site::level(&[&site, &office]);
        assert_eq!(office.history(&subject, "entry.arm")[0]["when"], expected);
    }
}
