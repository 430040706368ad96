//! What a study keeps out of an export stays out, by whatever way it would come in.

use super::*;

const NOTE: &str = r#"  { id = "note""#;

fn columns(folder: &Path, name: &str) -> Vec<String> {
    table(folder, "codebook").into_iter().filter(|it| it["table"] == name).map(|it| it["variable"].clone()).collect()
}

#[test]
fn what_an_amendment_protects_is_protected_in_older_answers_too() {
    let site = Site::new();
    let subject = site.enrol("active");
    for (path, value) in [("entry.temperature", "37.5"), ("entry.scanned", "2014-11-03"), ("entry.operated", "no")] {
        site.set(&subject, path, value);
    }
    site.set(&subject, "contact.remark", "lives at the old mill");
    let second = amended(
        SMALL_STUDY,
        &[
            ("study.toml", "version = \"1\"", "version = \"2\"\nexports = \"exports.toml\""),
            ("contact.toml", r#"label = "Remark","#, r#"label = "Remark", identifying = true,"#),
        ],
    );
    std::fs::write(second.path().join("exports.toml"), "[public_use]\nleave_out = [\"entry.temperature\"]").unwrap();
    let id = site.ok("review_version", json!({ "folder": second.path() }))["id"].take();
    site.ok("activate_version", json!({ "id": id, "folder": second.path(), "approval": "By the board" }));
    let (public, _) = export(&site, json!({ "format": "csv", "set": "public" }));
    assert_eq!(cells(&table(&public, "entry")[0], "temperature scanned_day operated"), "- 3 0");
    for format in ["csv", "odm"] {
        let all = all_text(&export(&site, json!({ "format": format })).0);
        assert!(!all.contains("old mill") && !all.contains("contact.remark"), "{format}");
    }
    let (named, _) = export(&site, json!({ "format": "csv", "identifiers": true }));
    assert_eq!(table(&named, "contact")[0]["remark"], "lives at the old mill");
}

#[test]
fn no_public_column_tells_of_the_site_or_an_audit_time_at_one_remove() {
    let fields = r#"  { id = "local", label = "Local", type = "yes_no", show = "site() == '101'", required = false },
  { id = "urban", label = "Urban", type = "yes_no", compute = "in_town" },
  { id = "typed_at", label = "Typed at", type = "time", compute = "entered(arm)" },
  { id = "delay", label = "Delay", type = "number", compute = "(typed_at - enrolled) / 1h" },
  { id = "called", label = "Called", type = "yes_no", compute = "completed(contact)" },
  { id = "note""#;
    let definition = "definition = [{ id = \"in_town\", value = \"site() == '101'\" }]\n\n[subject]";
    let study = amended(SMALL_STUDY, &[("entry.toml", NOTE, fields), ("study.toml", "[subject]", definition)]);
    let site = Site::set_up(Kit::default(), study.path().to_str().unwrap(), "101");
    site.enrol("active");
    let kept = |set: &str| {
        let all = columns(&export(&site, json!({ "format": "csv", "set": set })).0, "entry");
        ["local", "urban", "delay", "called"].map(|name| all.iter().any(|it| it == name))
    };
    assert_eq!([kept("analysis"), kept("public")], [[true; 4], [false, false, false, true]]);
}

const MAPPED: &str = r#"
[[domain]]
id = "DM"
label = "Demographics"
variables = [{ name = "AGE", label = "Age", number = true }, { name = "SIDE", label = "Side" }]
record = [{ values = { AGE = "entry.lived", SIDE = "entry.race" } }, { when = "entry.race == 'r'" }]
"#;
const PERSON: &str = r#"  { id = "lived", label = "Lived", type = "number", unit = "years", required = false },
  { id = "race", label = "Race", type = "choice", choices = [{ code = "r", label = "Rarest" }], required = false },
  { id = "note""#;

fn with_exports(version: &str, fields: &str, exports: &str) -> TempDir {
    let heading = format!("version = \"{version}\"\nexports = \"exports.toml\"");
    let study = amended(SMALL_STUDY, &[("study.toml", "version = \"1\"", &heading), ("entry.toml", NOTE, fields)]);
    std::fs::write(study.path().join("exports.toml"), exports).unwrap();
    study
}

#[test]
fn sdtm_tells_nothing_that_an_amendment_protects_though_the_subjects_site_has_not_activated_it() {
    let (first, centre) = (with_exports("1", PERSON, MAPPED), Centre::start());
    let first = first.path().to_str().unwrap();
    let (site, office) = (Site::set_up(Kit::today(), first, "101"), centre.office(first));
    centre.admit(&site);
    for age in ["97", "41"] {
        let subject = site.enrol("active");
        site.set(&subject, "entry.lived", age);
        site.set(&subject, "entry.race", "r");
    }
    Site::level(&[&site, &office]);
    let rows = || {
        let (folder, _) = export(&office, json!({ "format": "csv", "set": "sdtm" }));
        table(&folder, "dm").iter().map(|row| cells(row, "AGE SIDE")).collect::<Vec<_>>()
    };
    assert_eq!(rows(), ["97 Rarest", "- -", "41 Rarest", "- -"]);
    let fields = PERSON.replace("unit =", "age = true, unit =").replace("\"Race\",", "\"Race\", identifying = true,");
    let second = with_exports("2", &fields, &MAPPED.replace("entry.race", "entry.side").replace("'r'", "'left'"));
    let other = Site::set_up(Kit::today(), first, "102");
    centre.admit(&other);
    let id = other.ok("review_version", json!({ "folder": second.path() }))["id"].take();
    other.ok("activate_version", json!({ "id": id, "folder": second.path(), "approval": "By the board" }));
    Site::level(&[&other, &office]);
    assert_eq!(rows(), ["- -", "41 -"]);
}

#[test]
fn a_field_that_is_left_out_of_the_public_set_is_not_in_its_report_of_rare_traits() {
    for (exports, is_told) in [("[public_use]", true), ("[public_use]\nleave_out = [\"entry.race\"]", false)] {
        let study = with_exports("1", PERSON, exports);
        let site = Site::set_up(Kit::default(), study.path().to_str().unwrap(), "101");
        site.set(&site.enrol("active"), "entry.race", "r");
        let (public, _) = export(&site, json!({ "format": "csv", "set": "public" }));
        assert_eq!(format!("{:?}", table(&public, "rare_combinations")).contains("Rarest"), is_told);
    }
}

#[test]
fn odm_caps_an_age_by_its_years_whatever_unit_it_was_typed_in() {
    let months = "age = true, other_units = [{ unit = \"months\", times = 1, per = 12 }], unit =";
    let study = with_exports("1", &PERSON.replace("unit =", months), "");
    let site = Site::set_up(Kit::default(), study.path().to_str().unwrap(), "101");
    for age in ["120 months", "1200 months"] {
        site.set(&site.enrol("active"), "entry.lived", age);
    }
    let file = read_by_python(&export(&site, json!({ "format": "odm" })).0);
    assert_eq!(odm::values(&file, "entry.lived"), ["120", "90"]);
}
