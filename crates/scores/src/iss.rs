//! The Injury Severity Score, from the worst Abbreviated Injury Scale severity in each of six regions.

use crate::code::possible;
use crate::{BadCode, Worked};

pub const REGIONS: [&str; 6] = ["head_neck", "face", "chest", "abdomen", "extremities", "external"];
/// 0 is no injury, 6 is not survivable, and 9 is an injury of unknown severity.
pub const SEVERITIES: [&str; 8] = ["0", "1", "2", "3", "4", "5", "6", "9"];

const NAMES: [&str; 6] = ["head and neck", "face", "chest", "abdomen", "extremities", "external"];
const HIGHEST: u32 = 75;

pub fn score(severities: &[Option<&str>; 6]) -> Result<Worked<u32>, BadCode> {
    let mut known = Vec::new();
    let mut open = Vec::new();
    for ((region, name), severity) in REGIONS.into_iter().zip(NAMES).zip(severities) {
        possible(region, &SEVERITIES, *severity)?;
        match severity.and_then(|code| code.parse::<u32>().ok()).filter(|severity| *severity != 9) {
            Some(severity) => known.push((name, severity)),
            None => open.push(name),
        }
    }
    known.sort_by_key(|(_, severity)| std::cmp::Reverse(*severity));
    if let Some((name, 6)) = known.first() {
        return Ok(Worked { score: Some(HIGHEST), steps: vec![format!("A severity of 6 ({name}) gives {HIGHEST}")] });
    }
    // Three 5s give 75 whatever a blank turns out to be. A 9 is an answer, and the scale then gives no score.
    let worst = &known[..known.len().min(3)];
    let sum: u32 = worst.iter().map(|(_, severity)| severity * severity).sum();
    if severities.contains(&Some("9")) || (!open.is_empty() && sum < HIGHEST) {
        return Ok(Worked { score: None, steps: vec![format!("The severity is not known for: {}", open.join(", "))] });
    }
    let squares: Vec<String> = worst.iter().map(|(name, severity)| format!("{severity}² ({name})")).collect();
    Ok(Worked { score: Some(sum), steps: vec![format!("The three worst regions: {}", squares.join(" + "))] })
}
