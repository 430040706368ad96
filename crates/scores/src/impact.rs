//! The IMPACT models (Steyerberg 2008): the chance of a poor outcome at six months, from what is known on admission.

use crate::code::{YES_NO, possible};
use crate::{BadCode, Worked, marshall};

pub const MOTOR_SCORES: [&str; 7] = ["1", "2", "3", "4", "5", "6", "untestable"];
pub const REACTIVE_PUPILS: [&str; 3] = ["0", "1", "2"];
pub const OLDEST: f64 = 120.0;

/// One logistic regression.
#[derive(Debug)]
pub struct Model {
    intercept: f64,
    year_of_age: f64,
    pub factors: &'static [Factor],
}

/// A coded input, with a term for each code.
#[derive(Debug)]
pub struct Factor {
    id: &'static str,
    name: &'static str,
    pub codes: &'static [&'static str],
    terms: &'static [f64],
}

const fn motor(terms: &'static [f64; 7]) -> Factor {
    Factor { id: "motor", name: "Motor score", codes: &MOTOR_SCORES, terms }
}

const fn pupils(terms: &'static [f64; 3]) -> Factor {
    Factor { id: "reactive_pupils", name: "Reactive pupils", codes: &REACTIVE_PUPILS, terms }
}

pub const MORTALITY: Model = Model {
    intercept: -3.109,
    year_of_age: 0.034,
    factors: &[motor(&[1.447, 1.397, 0.797, 0.390, 0.0, 0.0, 0.522]), pupils(&[1.239, 0.514, 0.0])],
};

/// Death, a vegetative state or severe disability.
pub const UNFAVOURABLE: Model = Model {
    intercept: -2.644,
    year_of_age: 0.038,
    factors: &[motor(&[1.393, 2.078, 1.266, 0.632, 0.0, 0.0, 0.885]), pupils(&[1.216, 0.592, 0.0])],
};

/// The same outcome, with the scan and second insults.
pub const EXTENDED: Model = Model {
    intercept: -3.023,
    year_of_age: 0.033,
    factors: &[
        motor(&[1.218, 1.852, 1.185, 0.575, 0.0, 0.0, 0.837]),
        pupils(&[1.003, 0.442, 0.0]),
        Factor {
            id: "marshall",
            name: "Marshall class",
            codes: &marshall::CLASSES,
            terms: &[-0.530, 0.0, 0.543, 0.543, 0.497, 0.497],
        },
        Factor { id: "subarachnoid_blood", name: "Subarachnoid blood", codes: &YES_NO, terms: &[0.567, 0.0] },
        Factor { id: "epidural_haematoma", name: "Epidural haematoma", codes: &YES_NO, terms: &[-0.572, 0.0] },
        Factor { id: "hypoxia", name: "Hypoxia", codes: &YES_NO, terms: &[0.316, 0.0] },
        Factor { id: "hypotension", name: "Hypotension", codes: &YES_NO, terms: &[0.614, 0.0] },
    ],
};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPatient {
    #[error("the age must be from 0 to {OLDEST} years, not {0}")]
    Age(f64),
    #[error(transparent)]
    Code(#[from] BadCode),
}

impl Model {
    /// `answers` are in the order of its factors.
    pub fn probability(&self, age: Option<f64>, answers: &[Option<&str>]) -> Result<Worked<f64>, BadPatient> {
        let (mut terms, mut blank) = (vec![("Constant".to_owned(), self.intercept)], Vec::new());
        match age {
            Some(age) if !(0.0..=OLDEST).contains(&age) => return Err(BadPatient::Age(age)),
            Some(age) => terms.push((format!("Age {age} × {}", self.year_of_age), age * self.year_of_age)),
            None => blank.push("age".to_owned()),
        }
        for (index, Factor { id, name, codes, terms: own }) in self.factors.iter().enumerate() {
            let answer = answers.get(index).copied().flatten();
            possible(id, codes, answer)?;
            match codes.iter().zip(*own).find(|(code, _)| Some(**code) == answer) {
                Some((code, term)) => terms.push((format!("{name} {code}"), *term)),
                None => blank.push(name.to_lowercase()),
            }
        }
        if !blank.is_empty() {
            return Ok(Worked::lacking(&blank));
        }
        let sum: f64 = terms.iter().map(|(_, term)| term).sum();
        let probability = 1.0 / (1.0 + (-sum).exp());
        let mut steps: Vec<String> = terms.iter().map(|(name, term)| format!("{name}: {term:+.3}")).collect();
        steps.push(format!("The sum x is {sum:.3}, and 1 / (1 + e^−x) is {probability:.4}"));
        Ok(Worked { score: Some(probability), steps })
    }
}
