//! What the special screens show while a form is being filled in.

use std::sync::Arc;

use casebook_study::view::{DivePanel, FieldName, GosePanel, Panel, ScreeningPanel, Verdict};
use casebook_study::{Case, Role, Study, StudySource};

use crate::sheet::Sheet;

fn hobit() -> Sheet {
    Sheet::of(Arc::new(Study::compile(StudySource::find("hobit").unwrap()).unwrap()))
}

fn ids(names: &[FieldName]) -> Vec<&str> {
    names.iter().map(|name| name.field.as_str()).collect()
}

fn screening(sheet: &Sheet) -> ScreeningPanel {
    let Some(Panel::Screening(panel)) = sheet.state().panel else { panic!("no verdict") };
    panel
}

fn lacking(sheet: &Sheet, criterion: &str) -> String {
    let panel = screening(sheet);
    ids(&panel.criteria.iter().find(|known| known.id == criterion).unwrap().lacking).join(" ")
}

#[test]
fn an_open_criterion_names_the_answers_that_can_be_given_next() {
    let mut sheet = hobit();
    assert_eq!(screening(&sheet).verdict, Verdict::Unknown);
    assert_eq!(lacking(&sheet, "pregnant"), "sex");
    assert_eq!(lacking(sheet.enter("sex=female"), "pregnant"), "pregnancy");
    assert_eq!(lacking(sheet.enter("sex=male"), "pregnant"), "");
    assert_eq!(lacking(sheet.enter("intubated=yes; pao2=160; peep=5"), "lungs"), "fio2");
    assert_eq!(lacking(sheet.enter("motor=3; paralysed=yes"), "severe"), "paralysed");
}

#[test]
fn the_time_left_to_treat_is_the_earlier_of_the_limits_from_arrival_and_from_injury() {
    let mut sheet = hobit();
    let mut limit = |answers| screening(sheet.enter(answers)).deadline.unwrap().text;
    assert_eq!(limit("injury_at=2026-11-19 08:00; arrival_at=09:00; major_surgery=no"), "19 Nov 2026 17:00");
    assert_eq!(limit("major_surgery=yes"), "19 Nov 2026 23:00");
    assert_eq!(limit("injury_at=2026-11-18 20:00"), "19 Nov 2026 20:00");
}

fn treatment(arm: &str) -> Sheet {
    let mut sheet = hobit();
    sheet.open("randomisation", "day1").enter(&format!("randomised_at=2026-11-20 08:00; arm={arm}"));
    sheet.open("therapy", "day1").enter("status=given");
    sheet
}

fn dive(sheet: &Sheet) -> DivePanel {
    let Some(Panel::Dive(panel)) = sheet.state().panel else { panic!("no dive") };
    *panel
}

#[test]
fn a_dive_under_way_shows_its_phase_its_next_reading_and_the_dose_so_far() {
    let mut sheet = treatment("hbo_2_0");
    let panel = dive(sheet.enter("pressure=2.0; compression_start=11:13:30; pressure_reached=11:30"));
    assert!(panel.running);
    let current = panel.current.unwrap();
    assert_eq!((current.label.as_str(), current.text.as_str()), ("At pressure", "20 Nov 2026 12:30"));
    assert_eq!(panel.phases.iter().find(|phase| phase.next).unwrap().field, "decompression_start");
    assert_eq!(panel.next_reading.unwrap().text, "20 Nov 2026 11:28:30");
    let points: Vec<_> = panel.actual.iter().map(|point| (point.minute, point.ata)).collect();
    assert_eq!(points, [(0.0, 1.0), (16.5, 2.0), (46.5, 2.0)]);
    // One ramp and half of the hour are half of the 207.6 OTU of a whole dive.
    assert!((panel.dose.unwrap() - 103.8).abs() < 0.05 && (panel.planned_dose.unwrap() - 207.6).abs() < 0.05);
}

#[test]
fn a_dive_that_is_copied_from_paper_is_not_taken_to_be_under_way() {
    let panel = dive(treatment("hbo_2_0").enter("pressure=2.0; compression_start=2026-11-17 11:00"));
    assert!(!panel.running && panel.dose.is_none() && panel.next_reading.is_none());
}

#[test]
fn the_normobaric_arm_never_dives_and_its_doses_add_up() {
    let mut sheet = treatment("nbh");
    sheet.enter("normobaric_start=2026-11-19 14:00; normobaric_end=18:30");
    let panel = dive(sheet.open("therapy", "day2").enter("status=given; normobaric_start=11:00"));
    let phases: Vec<_> = panel.phases.iter().map(|phase| phase.field.as_str()).collect();
    assert_eq!(phases, ["normobaric_start", "normobaric_end"]);
    assert_eq!((panel.dose, panel.total_dose), (Some(60.0), Some(330.0)));
}

fn gose(sheet: &Sheet) -> GosePanel {
    let Some(Panel::Gose(panel)) = sheet.state().panel else { panic!("no interview") };
    panel
}

#[test]
fn the_interview_narrows_the_range_in_any_order_until_the_score_stands() {
    let mut sheet = hobit();
    sheet.case = Case::new(sheet.study.clone(), sheet.study.viewer(&[Role::Assessor]), chrono_tz::America::Chicago);
    let panel = gose(sheet.open("gose", "day30").enter("q5a=no; q5b=unable; q5c=yes"));
    assert_eq!((panel.lowest, panel.highest, ids(&panel.set_by)), (1, 5, vec!["q5a", "q5b", "q5c"]));
    assert_eq!(panel.contact_log.unwrap().form, "contact_log");
    let panel = gose(sheet.enter("dead=no; q1=yes; q2a=no; q3a=yes"));
    assert_eq!((panel.lowest, ids(&panel.lacking), sheet.text("score")), (4, vec!["q4a"], String::new()));
    let panel = gose(sheet.enter("q4a=no; q4b=no; differs=yes; final_rating=4"));
    assert_eq!((sheet.text("score").as_str(), panel.flags.len(), panel.overridden), ("5", 1, Some(4)));
}
