//! The cooling dose: from a row for each reading to a row for each subject.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use casebook_scores::cooling::{COMPLIANT_DOSE, HOURS, LIMIT_CELSIUS, area_below};

use super::{Inputs, ScoreError, locate};
use crate::table::{self, is_missing};

pub(super) const NAME: &str = "cooling";
const BODY_CELSIUS: RangeInclusive<f64> = 13.0..=46.0;
const MOST_HOURS: f64 = 100_000.0;

/// Subjects come in the order of their first rows.
pub(super) fn run(file_name: &str, bytes: &[u8]) -> Result<String, ScoreError> {
    let table = table::read(file_name, bytes)?;
    let (grid, columns) = locate(NAME, &["subject", "hours", "temperature"], &table, file_name)?;
    let (marks, mut order, mut readings) = (grid.decimal_marks(&columns[1..]), Vec::new(), BTreeMap::new());
    for row in grid.rows()? {
        let (inputs, subject) = (Inputs { grid, row, columns: &columns, marks }, row.cell(columns[0]).trim());
        let (hours, temperature) = (inputs.number(1, &["hours", "hrs", "h"])?, inputs.number(2, &["°C", "C"])?);
        let refused = match (hours, temperature) {
            _ if is_missing(subject) => Some((0, "say whose reading it is")),
            (None, Some(_)) => Some((1, "a reading needs its hours since randomisation")),
            (Some(hours), _) if hours.abs() > MOST_HOURS => Some((1, "give the hours since randomisation")),
            (_, Some(degrees)) if !BODY_CELSIUS.contains(&degrees) => {
                Some((2, "give a body temperature in °C, from 13 to 46"))
            }
            _ => None,
        };
        refused.map_or(Ok(()), |(input, why)| Err(inputs.refuse(input, why)))?;
        let own = readings.entry(subject).or_insert_with(|| {
            order.push(subject);
            Vec::new()
        });
        own.extend(hours.zip(temperature));
    }
    let scored = order.into_iter().map(|subject| {
        let dose = readings.remove(subject).and_then(|own| area_below(own, LIMIT_CELSIUS, HOURS));
        // Arithmetic can leave a dose of exactly 72 a hair short.
        let compliant = dose.map_or("", |dose| if dose + 1e-9 >= COMPLIANT_DOSE { "yes" } else { "no" });
        vec![subject.to_owned(), dose.map(|dose| format!("{dose:.2}")).unwrap_or_default(), compliant.to_owned()]
    });
    let (headings, mut out) = (["subject", "cooling_dose", "compliant"].map(str::to_owned).to_vec(), Vec::new());
    table::write_csv(&[headings].into_iter().chain(scored).collect::<Vec<_>>(), &mut out).map_err(csv::Error::from)?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}
