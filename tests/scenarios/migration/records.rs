//! Records from REDCap's CSV and from ODM.

use casebook_tests::{Site, list, text};
use serde_json::{Value, json};

use super::designs::odm;
use super::{Desk, dictionary, written};

const ROWS: [&str; 8] = [
    "id; entry; text",
    "kg; entry; text; ; number_3dp_comma_decimal",
    "half; entry; calc; [kg] / 2",
    "box; entry; checkbox; 1, A | B, B | -9, C",
    "why; entry; notes; ; ; [box(1)] = 1",
    "at; entry; text; ; datetime_dmy",
    "pulse; vitals; text; ; integer",
    "rise; vitals; calc; [pulse] - [pulse][previous-instance]",
];
const DATA: &str = "\
id,redcap_repeat_instrument,redcap_repeat_instance,kg,half,box___1,box___b,box____9,why,at,entry_complete,pulse,rise,extra
1-11,,,\"70,500\",35.25,0,1,1,Left over,1 Nov 2020 06:00,2,,,x
1-11,vitals,1,,,,,,,,,60,,
1-11,vitals,2,,,,,,,,,72,12,
11-1,,,UNK,,0,0,0,,2020-11-01 01:30,0,,,
11-1,vitals,1,,,,,,,,,-999,,
3,,,heavy,1,0,0,0,,now,0,,,";

/// The text of each field that holds something, in each of the subject's forms that does.
pub fn contents(site: &Site, subject: &str) -> Vec<String> {
    let texts = |fields: &Value| {
        let held = fields.as_object().unwrap().iter().filter(|(_, it)| it["text"] != "");
        held.map(|(id, it)| format!("{id}={}", text(&it["text"]))).collect::<Vec<_>>()
    };
    let form = |record: Value| {
        let state = site.ok("open_form", json!({ "subject": subject, "record": record }))["form"]["state"].take();
        let rows = state["rows"].as_object().unwrap().values().flat_map(list).flat_map(|row| texts(&row["fields"]));
        let done = (!state["completed"].is_null()).then(|| "completed".to_owned());
        texts(&state["fields"]).into_iter().chain(rows).chain(done).collect::<Vec<_>>().join(", ")
    };
    site.records(subject).into_iter().map(form).filter(|it| !it.is_empty()).collect()
}

fn places(problems: &Value) -> Vec<String> {
    list(&problems["listed"]).map(|it| format!("{} {}", it["line"], text(&it["field"]))).collect()
}

#[test]
fn a_redcap_export_is_tried_imported_imported_again_and_withdrawn() {
    let site = Desk::importing(&[&dictionary(&ROWS), DATA], json!({})).site();
    let request = |data: &str| json!({ "path": written(&site, "data.csv", data), "missing": { "-999": "not_done" } });
    let (waiting, dry) = (site.waiting(), site.ok("preview_records", request(DATA)));
    assert_eq!((site.waiting(), site.subjects().len()), (waiting, 0));
    assert_eq!([&dry["subjects"], &dry["values"], &dry["calculated"]], [3, 11, 3]);
    // The clocks went back in Chicago that night.
    assert_eq!(places(&dry["refused"]), ["5 at", "7 kg", "7 at"]);
    assert_eq!([places(&dry["hidden"]), places(&dry["miscalculated"])], [["2 why"], ["7 half"]]);
    assert_eq!(dry["unknown"], json!(["extra"]));

    let import = site.ok("import_records", request(DATA))["import"].take();
    let first =
        ["at=01 Nov 2020 06:00, box=B; C, half=35.25, id=1-11, kg=70.500, completed", "pulse=60", "pulse=72, rise=12"];
    assert_eq!(contents(&site, "101-A-001"), first);
    assert_eq!(contents(&site, "101-A-002"), ["id=11-1, kg=Unknown", "pulse=Not done"]);
    let key = json!({ "record": { "form": "entry", "visit": "study" }, "field": "kg" });
    let history = site.ok("field_history", json!({ "subject": "101-A-001", "key": key })).to_string();
    assert!(history.contains("Imported") && history.contains("Row 2 of data.csv"), "{history}");

    let again = site.ok("import_records", request(DATA));
    assert_eq!((&again["import"], &again["repeated"]), (&Value::Null, &json!(11)));
    let mut later = request(&format!("{}\n1-11,vitals,3,,,,,,,,,80,8,", DATA.replace(",60,", ",61,")));
    let report = site.ok("import_records", later.clone());
    assert_eq!((&report["values"], places(&report["differences"])), (&json!(1), vec!["3 pulse".to_owned()]));
    assert_eq!(contents(&site, "101-A-001")[1..], ["pulse=60", "pulse=72, rise=12", "pulse=80, rise=8"]);
    later["replace_because"] = json!("Corrected in REDCap");
    site.ok("import_records", later);
    assert_eq!(contents(&site, "101-A-001")[1], "pulse=61");

    site.ok("withdraw_import", json!({ "import": import, "reason": "Wrong file" }));
    assert_eq!(site.ok("open_subject", json!({ "subject": "101-A-002" }))["subject"]["summary"]["struck"], true);
    assert_eq!(site.faults(), [""; 0]);
}

#[test]
fn a_value_is_not_given_another_size_or_another_visit_and_no_column_goes_unmentioned() {
    let events = "event_name,arm_num,unique_event_name\nStart,1,start_arm_1\nEnd,1,end_arm_1";
    let mapping = "arm_num,unique_event_name,form\n1,start_arm_1,entry\n1,end_arm_1,exit";
    let rows = ["id; entry; text", "cells; entry; text; ; integer", "alive; exit; yesno"];
    let site = Desk::importing(&[&dictionary(&rows), mapping, events], json!({})).site();
    let import = |data: &str| site.ok("import_records", json!({ "path": written(&site, "data.csv", data) }));
    let report =
        import("id,redcap_event_name,cells,therapy_complete\n1,start_arm_1,1e+05,1\n2,start_arm_1,\"4,000\",0");
    assert_eq!(places(&report["refused"]), ["3 cells"]);
    assert!(report["notes"].to_string().contains("therapy_complete"), "{report}");
    assert_eq!(contents(&site, "101-A-001"), ["cells=100000, id=1"]);
    assert_eq!(places(&import("id,redcap_event_name,cells\n2,week_9_arm_1,7")["refused"]), ["2 cells"]);
}

#[test]
fn a_history_in_odm_gives_what_stands_at_its_end_for_one_site() {
    let site = Desk::importing(&[&odm("", "Smokes")], json!({})).site();
    let week = |number: u32, groups: &str| {
        format!(
            r#"<StudyEventData StudyEventOID="E" StudyEventRepeatKey="{number}"><FormData FormOID="../F">{groups}</FormData></StudyEventData>"#
        )
    };
    let dose = |row: u32, rest: &str| {
        format!(r#"<ItemGroupData ItemGroupOID="R" ItemGroupRepeatKey="{row}" {rest}</ItemGroupData>"#)
    };
    let main = r#"<ItemGroupData ItemGroupOID="G"><ItemData ItemOID="I.SMOKES" Value="false"/><ItemData ItemOID="I.SMOKES" Value="true"/>
        <ItemDataInteger ItemOID="I.DAILY">2</ItemDataInteger><ItemData ItemOID="I.SINCE" Value="1980-03"/></ItemGroupData>"#;
    let doses = [1, 2].map(|row| dose(row, &format!(r#"><ItemData ItemOID="I.DOSE" Value="{row}.50"/>"#))).concat();
    let subject = [week(1, main), week(2, &doses), week(2, &dose(1, r#"TransactionType="Remove">"#))].concat();
    let at = |site: &str| {
        format!(r#"<SubjectData SubjectKey="{site}1"><SiteRef LocationOID="{site}"/>{subject}</SubjectData>"#)
    };
    let file = format!(r#"<ODM FileType="Transactional"><ClinicalData>{}{}</ClinicalData></ODM>"#, at("N"), at("S"));
    let report = site.ok("import_records", json!({ "path": written(&site, "data.xml", file), "group": "S" }));
    assert_eq!((&report["groups"], site.subjects().len()), (&json!(["N", "S"]), 1));
    assert_eq!(
        contents(&site, "101-A-001"),
        ["record_id=S1", "daily=2, since=Mar 1980, smokes=Yes, yearly=730", "dose=2.50"]
    );
}

#[test]
fn a_mark_that_may_be_for_thousands_is_read_only_where_its_column_settles_it() {
    let rows = ["id; entry; text", "a; entry; text; ; number", "b; entry; text; ; number", "c; entry; text; ; number"];
    let site = Desk::importing(&[&dictionary(&rows)], json!({})).site();
    let data = "id;a;b;c\n1;1,234;1,234;1.234\n2;980.5;7,4;1.234\n3;;1.234;";
    let report = site.ok("import_records", json!({ "path": written(&site, "data.csv", data) }));
    assert_eq!(places(&report["refused"]), ["2 a", "4 b"]);
    assert!(text(&report["refused"]["listed"][0]["why"]).contains("Write 1234 or 1,2340"), "{report}");
    assert_eq!(contents(&site, "101-A-001"), ["b=1.234, c=1.234, id=1"]);
    assert!(report["notes"].to_string().contains("may be cut short"), "{report}");
}

#[test]
fn a_tick_in_a_column_that_two_boxes_share_is_given_to_neither() {
    let desk = Desk::importing(
        &[&dictionary(&["id; entry; text", "box; entry; checkbox; a, Small | A, Large | b, None"])],
        json!({}),
    );
    assert!(list(&desk.report["notes"]).any(|note| note["source"] == "a and A"), "{}", desk.report);
    let site = desk.site();
    let import = |data: &str| site.ok("import_records", json!({ "path": written(&site, "data", data) }));
    assert_eq!(places(&import("id,box___a,box___b\n1,1,0\n2,0,1\n")["refused"]), ["2 box___a"]);
    import(
        r#"<ODM><ClinicalData><SubjectData SubjectKey="3"><ItemData ItemOID="box.A" Value="1"/></SubjectData></ClinicalData></ODM>"#,
    );
    let each = ["101-A-001", "101-A-002", "101-A-003"].map(|subject| contents(&site, subject).concat());
    assert_eq!(each, ["id=1", "box=None, id=2", "box=Large, id=3"]);
}

#[test]
fn a_history_that_unticks_or_removes_one_box_keeps_the_others() {
    let rows = ["id; entry; text", "x; entry; checkbox; 1, One | 2, Two | 3, Three"];
    let site = Desk::importing(&[&dictionary(&rows)], json!({})).site();
    let items = r#"<ItemData ItemOID="x___1" Value="1"/><ItemData ItemOID="x___2" Value="1"/><ItemData ItemOID="x___3" Value="1"/>
        <ItemData ItemOID="x___2" TransactionType="Remove"/><ItemData ItemOID="x___3" Value="0"/>"#;
    let file = format!(
        r#"<ODM FileType="Transactional"><ClinicalData><SubjectData SubjectKey="1"><FormData FormOID="Form.entry">
        <ItemGroupData ItemGroupOID="entry.x">{items}</ItemGroupData></FormData></SubjectData></ClinicalData></ODM>"#
    );
    site.ok("import_records", json!({ "path": written(&site, "data.xml", file) }));
    assert_eq!(contents(&site, "101-A-001"), ["id=1, x=One"]);
}
