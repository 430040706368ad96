//! Codes that rules compare, at the site and at the centre.

use casebook_tests::*;
use serde_json::json;

const NOTE: &str = r#"{ id = "note", label = "Note", type = "long_text", required = false },"#;
const CODES: &str = r#"
  { id = "drawn", label = "Drawn", type = "text", format = "code", verbatim = true },
  { id = "sent", label = "Sent", type = "text", format = "code", verbatim = true },
  { id = "same", label = "Same", type = "yes_no", compute = "drawn == sent and sent != 'void'" },"#;

#[test]
fn verbatim_codes_compare_alike_at_the_site_and_the_centre_and_carry_no_identifier() {
    let (study, centre) = (amended(SMALL_STUDY, &[("entry.toml", NOTE, CODES)]), Centre::start());
    let study = study.path().to_str().unwrap();
    let (site, office) = (Site::set_up(Kit::today(), study, "101"), centre.office(study));
    centre.admit(&site);
    let subject = site.enrol("active");
    site.set(&subject, "contact.record_number", "7741902583");
    // Masking would take each of these for a phone number, and so make them all equal.
    assert_eq!(site.set(&subject, "entry.drawn", "PL-400812345")["warnings"], json!([]));
    for (sent, same) in [("PL-400812346", "No"), ("ｐｌ-400812345", "Yes")] {
        site.set(&subject, "entry.sent", sent);
        Site::level(&[&site, &office]);
        assert_eq!([&site, &office].map(|it| it.text(&subject, "entry.same")), [same; 2]);
    }
    assert_eq!(centre.value("entry.drawn").unwrap(), "PL-400812345");
    for (code, says) in [("PL-7741902583", "contact sheet"), ("PL 2014-11-01", "a date")] {
        let typed = json!({ "subject": subject, "key": key("entry.sent"), "value": code });
        assert!(site.refused("set_value", typed, "unreadable_value").contains(says));
        let form = site.ok("open_form", json!({ "subject": subject, "record": record("entry") }));
        assert_eq!(each(&form["drafts"], "text"), [code]);
    }
}

#[test]
fn a_code_that_is_masked_or_identifying_cannot_be_compared() {
    for (instead, says) in
        [("required = true", "holds it masked"), ("verbatim = true, identifying = true", "cannot also")]
    {
        let study = amended(SMALL_STUDY, &[("entry.toml", NOTE, &CODES.replacen("verbatim = true", instead, 1))]);
        let source = casebook_study::StudySource::find(study.path().to_str().unwrap()).unwrap();
        let faults = casebook_study::Study::compile(source).err().unwrap().to_string();
        assert!(faults.contains(says), "{faults}");
    }
}
