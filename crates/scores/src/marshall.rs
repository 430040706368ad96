//! The Marshall class of a head CT, as the codes `1` to `6`.

use crate::Worked;

pub const CLASSES: [&str; 6] = ["1", "2", "3", "4", "5", "6"];

const LARGE_LESION_ML: f64 = 25.0;
const LARGE_SHIFT_MM: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub struct Scan {
    pub evacuated: Option<bool>,
    /// Of the largest lesion of high or mixed density.
    pub lesion_ml: Option<f64>,
    pub shift_mm: Option<f64>,
    /// They are compressed or absent.
    pub cisterns_closed: Option<bool>,
    pub any_pathology: Option<bool>,
}

impl Scan {
    /// The first finding that applies decides, so a blank matters only before it.
    pub fn class(&self) -> Worked<&'static str> {
        let findings = [
            (self.evacuated, "5", "A lesion was evacuated", "whether a lesion was evacuated"),
            (self.lesion_ml.map(|it| it > LARGE_LESION_ML), "6", "A lesion is over 25 mL", "the lesion's volume"),
            (self.shift_mm.map(|it| it > LARGE_SHIFT_MM), "4", "The midline shift is over 5 mm", "the midline shift"),
            (self.cisterns_closed, "3", "The cisterns are compressed or absent", "the cisterns"),
            (self.any_pathology, "2", "There is pathology, with no finding of a higher class", "any pathology"),
        ];
        for (found, class, step, input) in findings {
            match found {
                Some(true) => return Worked { score: Some(class), steps: vec![step.to_owned()] },
                Some(false) => {}
                None => return Worked::lacking(&[input]),
            }
        }
        Worked { score: Some("1"), steps: vec!["No pathology is visible".to_owned()] }
    }
}
