//! The dose of pure oxygen, in oxygen toxicity units (OTU).

const SURFACE_ATA: f64 = 1.0;
/// Oxygen at or below this pressure adds no dose.
const HARMLESS_ATA: f64 = 0.5;
const EXPONENT: f64 = 0.83;
/// Far above any treatment on pure oxygen, and below the same pressures typed in psi or kPa.
const HIGHEST_ATA: f64 = 6.0;
const LONGEST_MIN: f64 = 7.0 * 24.0 * 60.0;

/// A dive with straight ramps from and to 1 ATA, and the normobaric oxygen that follows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Treatment {
    pub ata: f64,
    pub compression_min: f64,
    pub at_pressure_min: f64,
    pub decompression_min: f64,
    pub normobaric_min: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Compression,
    AtPressure,
    Decompression,
    Normobaric,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum BadTreatment {
    #[error("the pressure must be from {SURFACE_ATA} to {HIGHEST_ATA} ATA, not {0}")]
    Pressure(f64),
    #[error("the time {} must be from 0 to {LONGEST_MIN} minutes, not {minutes}", .phase.words())]
    Duration { phase: Phase, minutes: f64 },
}

impl Phase {
    fn words(self) -> &'static str {
        match self {
            Phase::Compression => "of compression",
            Phase::AtPressure => "at pressure",
            Phase::Decompression => "of decompression",
            Phase::Normobaric => "on normobaric oxygen",
        }
    }
}

impl Treatment {
    /// The dose in OTU, unrounded so that doses can be summed.
    pub fn dose(&self) -> Result<f64, BadTreatment> {
        if !(SURFACE_ATA..=HIGHEST_ATA).contains(&self.ata) {
            return Err(BadTreatment::Pressure(self.ata));
        }
        [
            (Phase::Compression, SURFACE_ATA, self.ata, self.compression_min),
            (Phase::AtPressure, self.ata, self.ata, self.at_pressure_min),
            (Phase::Decompression, self.ata, SURFACE_ATA, self.decompression_min),
            (Phase::Normobaric, SURFACE_ATA, SURFACE_ATA, self.normobaric_min),
        ]
        .into_iter()
        .try_fold(0.0, |dose, (phase, from, to, minutes)| {
            if (0.0..=LONGEST_MIN).contains(&minutes) {
                Ok(dose + segment_dose(from, to, minutes))
            } else {
                Err(BadTreatment::Duration { phase, minutes })
            }
        })
    }
}

/// The exact dose while the pressure moves evenly from `from_ata` to `to_ata`. The arguments are not checked.
pub fn segment_dose(from_ata: f64, to_ata: f64, minutes: f64) -> f64 {
    let excess = |ata: f64| if ata <= HARMLESS_ATA { 0.0 } else { (ata - HARMLESS_ATA) / HARMLESS_ATA };
    let rise = to_ata - from_ata;
    // Over a level segment the integral below is 0 / 0, and it loses its digits near one.
    if rise.abs() < 1e-6 {
        return minutes * excess(from_ata.midpoint(to_ata)).powf(EXPONENT);
    }
    let integral = |ata: f64| HARMLESS_ATA * excess(ata).powf(EXPONENT + 1.0) / (EXPONENT + 1.0);
    minutes * (integral(to_ata) - integral(from_ata)) / rise
}
