use casebook_scores::marshall::Scan;
use casebook_scores::{impact, iss, til};

#[test]
fn impact_gives_the_worked_probabilities() {
    let rows = crate::rows(include_str!("cases/impact.csv"));
    assert_eq!(rows.len(), 6);
    for row in rows {
        let number = |column: usize| row[column].unwrap().parse::<f64>().unwrap();
        for (model, expected) in [(impact::MORTALITY, number(3)), (impact::UNFAVOURABLE, number(4))] {
            let found = model.probability(Some(number(0)), &row[1..3]).unwrap().score.unwrap();
            assert!((found - expected).abs() < 0.00005, "{row:?}: {found}");
        }
    }
}

#[test]
fn impact_names_what_it_lacks_and_refuses_what_cannot_be() {
    let blank = impact::MORTALITY.probability(Some(30.0), &[None, Some("2")]).unwrap();
    assert_eq!((blank.score, blank.steps), (None, vec!["Still needs: motor score".to_owned()]));
    assert!(impact::MORTALITY.probability(Some(-1.0), &[]).is_err());
    assert!(impact::MORTALITY.probability(None, &[Some("7")]).is_err());
    assert!(impact::MORTALITY.probability(None, &[None, Some("3")]).is_err());
}

#[test]
fn iss_gives_the_worked_scores() {
    let rows = crate::rows(include_str!("cases/iss.csv"));
    assert_eq!(rows.len(), 7);
    for row in rows {
        let found = iss::score(row[..6].try_into().unwrap()).unwrap().score;
        assert_eq!(found.map(|score| score.to_string()).as_deref(), row[6], "{row:?}");
    }
}

#[test]
fn a_blank_region_leaves_no_iss_unless_it_is_75_already() {
    for (regions, expected) in
        [("4,,0,0,0,0", None), ("5,5,4,,0,0", None), ("5,5,5,,0,0", Some(75)), (",,,,,6", Some(75))]
    {
        let table = format!("\n{regions}");
        assert_eq!(iss::score(crate::rows(&table)[0][..].try_into().unwrap()).unwrap().score, expected, "{regions}");
    }
}

#[test]
fn the_marshall_class_is_the_first_that_applies() {
    let clear = Scan {
        evacuated: Some(false),
        lesion_ml: Some(0.0),
        shift_mm: Some(0.0),
        cisterns_closed: Some(false),
        any_pathology: Some(false),
    };
    let lesion = Scan { any_pathology: Some(true), lesion_ml: Some(25.0), shift_mm: Some(5.0), ..clear };
    let swollen = Scan { cisterns_closed: Some(true), ..lesion };
    let shifted = Scan { shift_mm: Some(5.1), ..swollen };
    let large = Scan { lesion_ml: Some(25.1), ..shifted };
    let evacuated = Scan { evacuated: Some(true), lesion_ml: None, ..large };
    let classes = [clear, lesion, swollen, shifted, evacuated, large].map(|scan| scan.class().score.unwrap());
    assert_eq!(classes, ["1", "2", "3", "4", "5", "6"]);
    assert_eq!(Scan { lesion_ml: None, ..shifted }.class().score, None);
}

#[test]
fn til_runs_from_0_to_38_and_sums_the_highest_option_of_each_item() {
    let score = |answers: &str| til::score(crate::rows(&format!("\n{answers}"))[0][..].try_into().unwrap()).unwrap();
    assert_eq!(score("no,none,no,none,no,no,none,none,none,none,no,no").score, Some(0));
    assert_eq!(score("yes,suppression,yes,high,yes,yes,intensive,high,high,deep,yes,yes").score, Some(38));
    assert_eq!(score("no,high,no,none,no,no,moderate,none,none,mild,no,no").score, Some(6));
    let mild = score("yes,low,no,low,no,no,mild,low,low,fever,no,no");
    assert_eq!(mild.score, Some(10));
    assert!(mild.steps[0].starts_with("Positioning 1 + Sedation 1 + CSF drainage 2"));
    assert_eq!(score("no,none,no,none,no,no,none,none,none,none,no,").score, None);
}
