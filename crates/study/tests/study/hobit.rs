//! HOBIT's forms against its protocol.

use std::sync::Arc;

use casebook_study::view::{Panel, Verdict};
use casebook_study::{Input, Study, StudySource};

use crate::sheet::Sheet;

const JUDGEMENTS: &str = "penetrating prisoner cord_injury icp_contraindicated other_coma non_survivable follow_up_doubtful dependent device";

fn eligible() -> Sheet {
    let mut sheet = Sheet::of(Arc::new(Study::compile(StudySource::find("hobit").unwrap()).unwrap()));
    sheet.enter("age=40; sex=male; injury_at=2026-11-19 08:00; arrival_at=2026-11-19 09:00; major_surgery=no; expected_start=2026-11-19 14:00");
    sheet.enter("paralysed=no; intubated=yes; eye=1; motor=4; left_pupil=reactive; right_pupil=reactive; marshall=2; alcohol=0; pao2=160; fio2=40; peep=5");
    JUDGEMENTS.split(' ').for_each(|field| _ = sheet.enter(&format!("{field}=no")));
    sheet
}

/// The verdict, and the criteria that share it unless it is "eligible".
fn verdict(changes: &str) -> (Verdict, Vec<String>) {
    let Some(Panel::Screening(panel)) = eligible().enter(changes).state().panel else { panic!("no verdict") };
    let sharing = panel
        .criteria
        .into_iter()
        .filter(|criterion| criterion.verdict == panel.verdict && panel.verdict != Verdict::Eligible);
    (panel.verdict, sharing.map(|criterion| criterion.id).collect())
}

#[test]
fn each_criterion_turns_at_its_boundary() {
    let fixed = "motor=1; left_pupil=fixed; right_pupil=fixed; left_pupil_size=4";
    let late = "injury_at=2026-11-18 14:00";
    for (criterion, given, passes, fails) in [
        ("age_in_range", "", "age=16", "age=15"),
        ("age_in_range", "", "age=65", "age=66"),
        ("severe", "", "motor=5", "motor=6"),
        ("severe", "intubated=no", "verbal=3", "verbal=4"),
        ("ct_for_gcs", "marshall=1", "motor=4", "motor=5"),
        ("ct_for_gcs", "marshall=1; intubated=no", "verbal=1", "verbal=2"),
        ("ct_for_alcohol", "marshall=1", "alcohol=200", "alcohol=201"),
        ("in_time", "", "expected_start=17:00", "expected_start=17:01"),
        ("in_time", "major_surgery=yes", "expected_start=23:00", "expected_start=23:01"),
        ("too_late", late, "expected_start=14:00", "expected_start=14:01"),
        ("futile", fixed, "right_pupil_size=3.5", "right_pupil_size=4"),
        ("pregnant", "sex=female", "pregnancy=negative", "pregnancy=positive"),
        ("lungs", "", "pao2=80.1", "pao2=80"),
        ("lungs", "peep=12", "peep_needed=no", "peep_needed=yes"),
    ] {
        assert_eq!(verdict(&format!("{given}; {passes}")), (Verdict::Eligible, vec![]), "{passes}");
        assert_eq!(
            verdict(&format!("{given}; {fails}")),
            (Verdict::NotEligible, vec![criterion.to_owned()]),
            "{fails}"
        );
    }
    for field in JUDGEMENTS.split(' ') {
        assert_eq!(verdict(&format!("{field}=yes")), (Verdict::NotEligible, vec![format!("excluded_{field}")]));
    }
    assert_eq!(verdict("paralysed=yes"), (Verdict::Unknown, vec!["severe".to_owned()]));
}

fn randomised(arm: &str) -> Sheet {
    let mut sheet = eligible();
    sheet.open("randomisation", "day1").enter(&format!("randomised_at=2026-11-19 11:00; arm={arm}"));
    sheet
}

#[test]
fn each_arm_gives_the_dose_in_the_protocols_table() {
    let dive = |ata, [down, up, out]: [&str; 3]| {
        format!(
            "pressure={ata}; compression_start=2026-11-19 14:00; pressure_reached={down}; decompression_start={up}; surfaced={out}"
        )
    };
    let (low, middle) =
        (dive("1.5", ["14:08:15", "15:08:15", "15:16:30"]), dive("2.0", ["14:16:30", "15:16:30", "15:33"]));
    let (high, after) =
        (dive("2.5", ["14:25", "15:25", "15:50"]), "normobaric_start=2026-11-19 16:00; normobaric_end=19:00");
    for (arm, dive, normobaric, dose) in [
        ("hbo_1_5", &*low, "", "130"),
        ("hbo_2_0", &middle, "", "208"),
        ("nbh", "", "normobaric_start=2026-11-19 14:00; normobaric_end=18:30", "270"),
        ("hbo_2_5", &high, "", "296"),
        ("hbo_1_5_nbh", &low, after, "310"),
        ("hbo_2_0_nbh", &middle, after, "388"),
        ("hbo_2_5_nbh", &high, after, "476"),
    ] {
        let mut sheet = randomised(arm);
        let state = sheet.open("therapy", "day1").enter("status=given").enter(dive).enter(normobaric).state();
        assert_eq!(state.fields["dose"].text, dose, "{arm}");
        assert!(state.fields.values().all(|field| field.findings.is_empty()), "{arm}: {:#?}", state.blockers);
    }
}

#[test]
fn a_dive_that_ends_before_it_starts_is_impossible_and_a_wrong_pressure_is_recorded() {
    let mut sheet = randomised("hbo_2_0");
    sheet
        .open("therapy", "day1")
        .enter("status=given; pressure=2.5; compression_start=2026-11-19 14:00; pressure_reached=13:50");
    assert_eq!(
        [sheet.findings("pressure"), sheet.findings("pressure_reached")],
        [vec!["not_planned"], vec!["out_of_order", "ramp"]]
    );
}

#[test]
fn a_serious_event_is_due_in_24_hours_and_any_other_in_5_days() {
    for (ticked, due) in [(vec!["hospital".to_owned()], "20 Nov 2026 20:00"), (vec![], "24 Nov 2026 20:00")] {
        let mut sheet = randomised("control");
        sheet
            .open("adverse_event", "day1")
            .enter("discovered_at=2026-11-19 20:00")
            .offer(None, "criteria", Input::Ticked(ticked))
            .unwrap();
        let Some(Panel::AdverseEvent(panel)) = sheet.state().panel else { panic!("no panel") };
        assert_eq!(panel.deadline.unwrap().text, due);
    }
}

#[test]
fn a_grade_that_the_term_lacks_is_refused_and_is_marked_if_the_term_changes() {
    let mut sheet = randomised("control");
    assert!(sheet.open("adverse_event", "day1").enter("term=Headache").try_typing("grade", "4").is_err());
    assert_eq!(sheet.enter("grade=2; term=Sepsis").findings("grade"), ["no_such_grade"]);
}

#[test]
fn the_reporting_clock_runs_before_discovery_or_seriousness_is_answered() {
    let state = randomised("control").open("adverse_event", "day2").enter("term=Sepsis").state();
    let Some(Panel::AdverseEvent(panel)) = state.panel else { panic!("no panel") };
    assert_eq!(panel.deadline.unwrap().text, "21 Nov 2026 12:00");
}

#[test]
fn no_treatment_is_overdue_after_the_last_one() {
    let mut sheet = randomised("hbo_2_0");
    let overdue = |sheet: &Sheet| {
        let grid = sheet.case.grid("2026-11-30T12:00:00-06:00".parse().unwrap());
        grid.rows
            .into_iter()
            .flat_map(|row| row.cells)
            .flatten()
            .filter(|cell| cell.form == "therapy" && cell.overdue)
            .count()
    };
    assert_eq!(overdue(&sheet), 4);
    assert_eq!(overdue(sheet.open("therapy", "day1").enter("status=given; last_treatment=yes")), 0);
}

#[test]
fn treatments_are_8_hours_apart_and_then_10_to_14_with_or_without_a_dive() {
    for (arm, start) in [("hbo_2_0", "compression_start"), ("nbh", "normobaric_start")] {
        for (second, third, expected) in [
            ("17:59", "03:59", [vec!["too_soon"], vec![]]),
            ("18:00", "03:59", [vec![], vec!["off_schedule"]]),
            ("18:00", "04:00", [vec![], vec![]]),
            ("18:00", "08:00", [vec![], vec![]]),
            ("18:00", "08:01", [vec![], vec!["off_schedule"]]),
        ] {
            let mut sheet = eligible();
            sheet.open("randomisation", "day1").enter(&format!("randomised_at=2026-11-19 09:30; arm={arm}"));
            let mut give = |visit, at: String| {
                sheet.open("therapy", visit).enter(&format!("status=given; {start}={at}")).findings(start)
            };
            give("day1", "2026-11-19 10:00".to_owned());
            let found = [give("day1", format!("2026-11-19 {second}")), give("day2", format!("2026-11-20 {third}"))];
            assert_eq!(found, expected, "{arm} at {second} and {third}");
        }
    }
}
