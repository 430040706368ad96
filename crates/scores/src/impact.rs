//! The IMPACT core model (Steyerberg 2008): the chance of a poor outcome at six months, from age, motor score and pupils.

use crate::code::possible;
use crate::{BadCode, Worked};

pub const MOTOR_SCORES: [&str; 7] = ["1", "2", "3", "4", "5", "6", "untestable"];
pub const REACTIVE_PUPILS: [&str; 3] = ["0", "1", "2"];
pub const OLDEST: f64 = 120.0;

/// The terms of one logistic regression. Those of the lists are in the order of their codes.
#[derive(Debug)]
pub struct Model {
    intercept: f64,
    year_of_age: f64,
    motor: [f64; 7],
    pupils: [f64; 3],
}

pub const MORTALITY: Model = Model {
    intercept: -3.109,
    year_of_age: 0.034,
    motor: [1.447, 1.397, 0.797, 0.390, 0.0, 0.0, 0.522],
    pupils: [1.239, 0.514, 0.0],
};

/// Death, a vegetative state or severe disability.
pub const UNFAVOURABLE: Model = Model {
    intercept: -2.644,
    year_of_age: 0.038,
    motor: [1.393, 2.078, 1.266, 0.632, 0.0, 0.0, 0.885],
    pupils: [1.216, 0.592, 0.0],
};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPatient {
    #[error("the age must be from 0 to {OLDEST} years, not {0}")]
    Age(f64),
    #[error(transparent)]
    Code(#[from] BadCode),
}

impl Model {
    pub fn probability(
        &self,
        age: Option<f64>,
        motor: Option<&str>,
        reactive_pupils: Option<&str>,
    ) -> Result<Worked<f64>, BadPatient> {
        if let Some(age) = age.filter(|age| !(0.0..=OLDEST).contains(age)) {
            return Err(BadPatient::Age(age));
        }
        possible("motor", &MOTOR_SCORES, motor)?;
        possible("reactive_pupils", &REACTIVE_PUPILS, reactive_pupils)?;
        let (Some(age), Some(motor), Some(pupils)) = (age, motor, reactive_pupils) else {
            let inputs =
                [("age", age.is_none()), ("motor score", motor.is_none()), ("pupils", reactive_pupils.is_none())];
            return Ok(Worked::lacking(&inputs.iter().filter(|it| it.1).map(|it| it.0).collect::<Vec<_>>()));
        };
        let term = |codes: &[&str], terms: &[f64], code| {
            codes.iter().zip(terms).find(|(known, _)| **known == code).map_or(0.0, |(_, term)| *term)
        };
        let terms = [
            ("Constant".to_owned(), self.intercept),
            (format!("Age {age} × {}", self.year_of_age), age * self.year_of_age),
            (format!("Motor score {motor}"), term(&MOTOR_SCORES, &self.motor, motor)),
            (format!("Reactive pupils {pupils}"), term(&REACTIVE_PUPILS, &self.pupils, pupils)),
        ];
        let sum: f64 = terms.iter().map(|(_, term)| term).sum();
        let probability = 1.0 / (1.0 + (-sum).exp());
        let mut steps: Vec<String> = terms.iter().map(|(name, term)| format!("{name}: {term:+.3}")).collect();
        steps.push(format!("The sum x is {sum:.3}, and 1 / (1 + e^−x) is {probability:.4}"));
        Ok(Worked { score: Some(probability), steps })
    }
}
