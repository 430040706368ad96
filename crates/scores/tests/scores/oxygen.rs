use casebook_scores::oxygen::{BadTreatment, Phase, Treatment, segment_dose};

const DIVE: Treatment =
    Treatment { ata: 2.0, compression_min: 16.5, at_pressure_min: 60.0, decompression_min: 16.5, normobaric_min: 0.0 };

#[test]
fn every_worked_case_gets_its_dose() {
    let rows = crate::rows(include_str!("cases/otu.csv"));
    assert_eq!(rows.len(), 8);
    for row in rows {
        let [ata, compression_min, at_pressure_min, decompression_min, normobaric_min, expected] =
            std::array::from_fn(|column| row[column].unwrap().parse::<f64>().unwrap());
        let dose = Treatment { ata, compression_min, at_pressure_min, decompression_min, normobaric_min }.dose();
        assert!((dose.unwrap() - expected).abs() <= 0.05, "{row:?} gave {dose:?}");
    }
}

#[test]
fn doses_are_summed_before_they_are_rounded() {
    assert_eq!(format!("{:.1}", 2.0 * DIVE.dose().unwrap()), "415.3");
}

#[test]
fn a_segment_agrees_with_a_sum_over_small_steps() {
    const STEPS: u32 = 20_000;
    for (from, to) in [(1.0, 2.5), (2.5, 1.0), (1.0, 1.3), (0.21, 1.0), (0.21, 0.5), (2.0, 2.0), (2.0, 2.0 + 1e-12)] {
        let rate = |step: u32| {
            let ata: f64 = from + (to - from) * (f64::from(step) + 0.5) / f64::from(STEPS);
            ((ata - 0.5).max(0.0) / 0.5).powf(0.83)
        };
        let summed = (0..STEPS).map(rate).sum::<f64>() * 25.0 / f64::from(STEPS);
        assert!((segment_dose(from, to, 25.0) - summed).abs() < 1e-5, "{from} to {to}");
    }
}

#[test]
fn a_pressure_that_no_chamber_gives_is_refused() {
    for ata in [0.0, 0.99, -2.0, 14.7, 203.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Treatment { ata, ..DIVE }.dose(), Err(BadTreatment::Pressure(_))), "{ata}");
    }
}

#[test]
fn an_impossible_time_is_refused_with_its_phase() {
    for minutes in [-1.0, 1e9, f64::NAN, f64::INFINITY] {
        let dose = Treatment { decompression_min: minutes, ..DIVE }.dose();
        assert!(matches!(dose, Err(BadTreatment::Duration { phase: Phase::Decompression, .. })), "{minutes}");
    }
    let error = Treatment { at_pressure_min: -5.0, ..DIVE }.dose().unwrap_err();
    assert_eq!(error.to_string(), "the time at pressure must be from 0 to 10080 minutes, not -5");
}
