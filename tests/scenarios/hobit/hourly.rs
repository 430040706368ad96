//! The hourly grid: its hours, pasting into it, and the level and duration of each measure beyond its limit.

use super::*;

fn paste(grid: &Form, command: &str, hour: usize, column: &str, block: &str) -> Value {
    grid.of.ok(command, json!({ "key": grid.key(&grid.hour(hour), column), "text": block }))
}

/// A line for each pasted row: its hour, and what becomes of each cell.
fn outcomes(grid: &Form, hour: usize, column: &str, block: &str) -> Vec<String> {
    let line = |line: &Value| {
        let cells: Vec<&str> = list(&line["cells"]).map(|cell| text(&cell["outcome"])).collect();
        format!("{} {}", text(&line["hour"]), cells.join(" "))
    };
    list(&paste(grid, "preview_paste", hour, column, block)["lines"]).map(line).collect()
}

fn column(grid: &Form, field: &str) -> Vec<String> {
    let state = grid.state();
    let cells = list(&state["rows"]["hours"]).map(|row| (&row["number"], text(&row["fields"][field]["text"])));
    cells.filter(|(_, text)| !text.is_empty()).map(|(number, text)| format!("{number}:{text}")).collect()
}

#[test]
fn a_day_has_23_24_or_25_hours_and_each_row_holds_its_true_time() {
    let unit = Unit::new();
    for (day, count, third, time) in [
        ("2014-11-20", 24, "02:00", "3:21 Nov 2014 02:00"),
        ("2014-11-01", 25, "01:00 CST", "3:02 Nov 2014 01:00 -06:00"),
        ("2015-03-07", 23, "03:00", "3:08 Mar 2015 03:00"),
    ] {
        let patient = unit.randomised(day, "control");
        unit.at("2015-04-01 12:00");
        let grid = patient.form("day2.hourly");
        let hours = grid.state()["panel"]["hours"].take();
        assert_eq!((list(&hours).count(), text(&hours[2]["label"])), (count, third));
        assert_eq!(column(grid.enter_in(&grid.hour(2), "icp=12"), "at"), [time]);
    }
}

#[test]
fn an_hour_that_has_not_come_takes_no_value_and_no_row_is_added_by_hand() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let grid = patient.form("day1.hourly");
    let set =
        |hour, field| json!({ "subject": patient.number, "key": grid.key(&grid.hour(hour), field), "value": "12" });
    assert!(unit.refused("set_value", set(12, "icp"), "invalid").contains("has not come yet"));
    unit.ok("set_value", set(11, "icp"));
    unit.refused("set_value", set(11, "at"), "invalid");
    unit.refused("add_row", json!({ "subject": patient.number, "record": grid.record, "group": "hours" }), "invalid");
}

#[test]
fn level_and_duration_count_only_what_is_beyond_each_limit_and_follow_a_struck_row() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    unit.at("2014-11-23 12:00");
    let grid = patient.form("day2.hourly");
    // The CPPs are 60, 59, 40 and 59.
    paste(&grid, "paste", 0, "icp", "22\t82\t20\n23\t82\t19\n30\t70\t\n10\t69\t25\n");
    let summaries = || list(&grid.state()["panel"]["trends"]).map(|it| it["summary"].clone()).collect::<Vec<_>>();
    assert_eq!(
        summaries(),
        [
            json!(["2 h above 22", "9 mmHg·h", "highest 30 mmHg"]),
            json!(["3 h below 60", "22 mmHg·h", "lowest 40 mmHg"]),
            json!(["1 h below 70", "1 mmHg·h", "lowest 69 mmHg"]),
            json!(["1 h below 20", "1 mmHg·h", "lowest 19 mmHg"]),
        ]
    );
    paste(&patient.form("day3.hourly"), "paste", 5, "icp", "26\n21");
    patient
        .ok("set_struck", json!({ "record": grid.record, "row": grid.hour(2), "struck": true, "reason": "Artefact" }));
    assert_eq!(summaries()[0], json!(["1 h above 22", "1 mmHg·h", "highest 23 mmHg"]));
    let endpoints = patient.form("log.endpoints");
    assert_eq!(["icp_hours", "icp_dose", "cpp_hours"].map(|field| endpoints.text(field)), ["2", "5", "2"]);
}

#[test]
fn a_block_with_a_bad_cell_is_previewed_and_its_other_cells_are_stored() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    unit.at("2014-11-23 12:00");
    let grid = patient.form("day2.hourly");
    grid.enter_in(&grid.hour(22), "icp=9; map=80");
    let block = "11\t90\r\n9\t85\r\n\"1\t2\"\t\r\n14\t88\r\n";
    let waiting = unit.waiting();
    assert_eq!(
        outcomes(&grid, 21, "icp", block),
        ["21:00 new new", "22:00 same replaces", "23:00 unreadable blank", " no_place no_place"]
    );
    assert_eq!(unit.waiting(), waiting);
    assert_eq!(paste(&grid, "paste", 21, "icp", block)["stored"], 3);
    assert_eq!([column(&grid, "icp"), column(&grid, "map")], [["22:11", "23:9"], ["22:90", "23:85"]]);
    unit.sign_in("coordinator");
    assert_eq!(grid.ok("open_form")["drafts"], json!([{ "key": grid.key(&grid.hour(23), "icp"), "text": "1\t2" }]));
    assert_eq!(paste(&grid, "paste", 21, "icp", block)["stored"], 0);
    assert_eq!(unit.faults(), [""; 0]);
}

#[test]
fn headings_and_times_place_a_block_wherever_the_cursor_is() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-01", "control");
    unit.at("2014-11-05 12:00");
    let grid = patient.form("day2.hourly");
    let block = "Time\tTemp (°F)\tCVP\tpbto2\tCPP\tICP (kPa)\n0:00\t98,6\t8\t25\t70\t2\n1:00\t\t\t26\n1:00\t\t\t27\n2:00 AM\t\t\t28\n2:20\t\t\t29";
    assert_eq!(outcomes(&grid, 9, "map", block)[0], "00:00 new no_place new no_place new");
    paste(&grid, "paste", 9, "map", block);
    assert_eq!(column(&grid, "pbto2"), ["1:25", "2:26", "3:27", "4:28"]);
    assert_eq!([column(&grid, "temperature"), column(&grid, "icp")], [["1:98.6 °F"], ["1:2 kPa"]]);
}

#[test]
fn a_chart_that_runs_past_midnight_does_not_put_the_next_days_hours_into_this_one() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    unit.at("2014-11-25 12:00");
    let grid = patient.form("day2.hourly");
    for (block, expected) in [
        ("22:00\t1\n23:00\t2\n00:00\t3\n01:00\t4", "22:00 new|23:00 new|00:00 no_place|01:00 no_place"),
        ("23:00\t2\n00:00\t3", "23:00 new|00:00 no_place"),
        ("03:00\t1\n02:00\t2\n01:00\t3", "03:00 new|02:00 new|01:00 new"),
        ("2014-11-21 23:00\t1\n2014-11-22 00:00\t2", "23:00 new|2014-11-22 00:00 no_place"),
    ] {
        assert_eq!(outcomes(&grid, 0, "icp", block).join("|"), expected);
    }
    let request =
        |text: String| json!({ "subject": patient.number, "key": grid.key(&grid.hour(0), "icp"), "text": text });
    for hopeless in ["1\n".repeat(201), "Time\tICP".to_owned()] {
        unit.refused("paste", request(hopeless), "unreadable_value");
    }
}

#[test]
fn the_oxygen_total_adds_what_was_breathed_between_treatments_and_counts_no_minute_twice() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "nbh");
    unit.at("2014-11-21 12:00");
    let treatment = patient.add("day1.therapy");
    treatment.enter("status=given; normobaric_start=2014-11-20 14:00; normobaric_end=18:30");
    let grid = patient.form("day1.hourly");
    // Pure oxygen gives 1 OTU a minute: none in the hour from 17:00, 30 from 18:00 and 60 from 19:00. Half gives none.
    paste(&grid, "paste", 17, "fio2", "100\n100\n100\n50");
    assert_eq!([grid.text("dose"), patient.form("log.endpoints").text("oxygen")], ["90", "360"]);
    assert_eq!(treatment.state()["panel"]["other_dose"], 90.0);
    assert_eq!(
        grid.state()["panel"]["bands"],
        json!([{ "label": "Normobaric oxygen", "kind": 1, "from": 14.0, "to": 18.5 }])
    );
}

#[test]
fn a_reading_from_before_the_injury_is_impossible() {
    let unit = Unit::new();
    let patient = unit.randomised("2014-11-20", "control");
    let grid = patient.form("day1.hourly");
    let is_marked = || grid.state()["blockers"].to_string().contains("before the injury");
    grid.enter_in(&grid.hour(8), "icp=40");
    assert!(!is_marked());
    grid.enter_in(&grid.hour(7), "icp=40");
    assert!(is_marked());
}
