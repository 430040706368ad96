//! The scales that are a sum of whole points: the Disability Rating Scale, the NIH Stroke Scale and Rivermead.

use crate::code::possible;
use crate::{BadCode, Worked};

const POINTS: [&str; 6] = ["0", "1", "2", "3", "4", "5"];

#[derive(Debug)]
pub struct Summed {
    pub items: &'static [&'static str],
    /// For each item.
    most: &'static [usize],
    /// An answer under this counts as 0.
    least_counted: u32,
}

pub const DRS: Summed = Summed {
    items: &["eye", "communication", "motor", "feeding", "toileting", "grooming", "functioning", "employability"],
    most: &[3, 4, 5, 3, 3, 3, 5, 3],
    least_counted: 1,
};

pub const NIHSS: Summed = Summed {
    items: &[
        "consciousness",
        "questions",
        "commands",
        "gaze",
        "fields",
        "face",
        "left_arm",
        "right_arm",
        "left_leg",
        "right_leg",
        "ataxia",
        "sensation",
        "language",
        "dysarthria",
        "extinction",
    ],
    most: &[3, 2, 2, 2, 3, 3, 4, 4, 4, 4, 2, 2, 3, 2, 2],
    least_counted: 1,
};

pub const RIVERMEAD_ITEMS: [&str; 16] =
    ["q1", "q2", "q3", "q4", "q5", "q6", "q7", "q8", "q9", "q10", "q11", "q12", "q13", "q14", "q15", "q16"];
pub const RIVERMEAD_3: Summed = Summed { items: RIVERMEAD_ITEMS.split_at(3).0, most: &[4; 3], least_counted: 2 };
pub const RIVERMEAD_13: Summed = Summed { items: RIVERMEAD_ITEMS.split_at(3).1, most: &[4; 13], least_counted: 2 };

impl Summed {
    /// The answers are in the order of its items.
    pub fn score(&self, answers: &[Option<&str>]) -> Result<Worked<u32>, BadCode> {
        let (mut terms, mut blank) = (Vec::new(), Vec::new());
        for (index, (item, most)) in self.items.iter().zip(self.most).enumerate() {
            let answer = answers.get(index).copied().flatten();
            possible(item, &POINTS[..=*most], answer)?;
            match answer.and_then(|points| points.parse::<u32>().ok()) {
                Some(points) => terms.push(if points < self.least_counted { 0 } else { points }),
                None => blank.push(item.replace('_', " ")),
            }
        }
        if !blank.is_empty() {
            return Ok(Worked::lacking(&blank));
        }
        let sum = terms.iter().map(u32::to_string).collect::<Vec<_>>().join(" + ");
        let note = (self.least_counted > 1).then(|| "An answer of 1 counts as 0".to_owned());
        Ok(Worked { score: Some(terms.iter().sum()), steps: [sum].into_iter().chain(note).collect() })
    }
}
