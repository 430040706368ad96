//! The Therapy Intensity Level: how hard intracranial pressure was treated on one day, from 0 to 38.

use crate::code::{YES_NO, possible};
use crate::{BadCode, Worked};

/// One kind of therapy, with the points of each of its codes.
pub struct Item {
    pub id: &'static str,
    name: &'static str,
    pub codes: &'static [&'static str],
    points: &'static [u32],
}

const fn item(id: &'static str, name: &'static str, codes: &'static [&'static str], points: &'static [u32]) -> Item {
    Item { id, name, codes, points }
}

const DOSES: [&str; 3] = ["none", "low", "high"];

pub const ITEMS: [Item; 12] = [
    item("positioning", "Positioning", &YES_NO, &[1, 0]),
    item("sedation", "Sedation", &["none", "low", "high", "suppression"], &[0, 1, 2, 5]),
    item("paralysis", "Paralysis", &YES_NO, &[3, 0]),
    item("drainage", "CSF drainage", &DOSES, &[0, 2, 3]),
    item("fluids", "Fluid loading", &YES_NO, &[1, 0]),
    item("vasopressors", "Vasopressors", &YES_NO, &[1, 0]),
    item("hypocapnia", "Hypocapnia", &["none", "mild", "moderate", "intensive"], &[0, 1, 2, 4]),
    item("mannitol", "Mannitol", &DOSES, &[0, 2, 3]),
    item("saline", "Hypertonic saline", &DOSES, &[0, 2, 3]),
    item("temperature", "Temperature control", &["none", "fever", "mild", "deep"], &[0, 1, 2, 5]),
    item("operation", "Operation for a growing lesion", &YES_NO, &[4, 0]),
    item("craniectomy", "Decompressive craniectomy", &YES_NO, &[5, 0]),
];

/// The answers are in the order of [`ITEMS`]. A craniectomy counts on every later day too, which the caller sees to.
pub fn score(answers: &[Option<&str>; 12]) -> Result<Worked<u32>, BadCode> {
    let (mut sum, mut terms, mut blank) = (0, Vec::new(), Vec::new());
    for (item, answer) in ITEMS.iter().zip(answers) {
        possible(item.id, item.codes, *answer)?;
        match item.codes.iter().zip(item.points).find(|(code, _)| Some(**code) == *answer) {
            Some((_, 0)) => {}
            Some((_, points)) => {
                sum += points;
                terms.push(format!("{} {points}", item.name));
            }
            None => blank.push(item.name),
        }
    }
    Ok(match (blank.is_empty(), terms.is_empty()) {
        (false, _) => Worked::lacking(&blank),
        (_, true) => Worked { score: Some(0), steps: vec!["No therapy for ICP was given".to_owned()] },
        _ => Worked { score: Some(sum), steps: vec![terms.join(" + ")] },
    })
}
