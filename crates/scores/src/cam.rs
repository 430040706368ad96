//! The Confusion Assessment Method's rule for delirium.

use crate::Worked;

pub const FEATURES: [&str; 5] = ["acute_onset", "fluctuating", "inattention", "disorganised", "altered_consciousness"];

/// The answers are in the order of [`FEATURES`].
pub fn delirium([acute, fluctuating, inattention, disorganised, altered]: [Option<bool>; 5]) -> Worked<bool> {
    let either =
        |one: Option<bool>, other: Option<bool>| one.filter(|it| *it).or(other.filter(|it| *it)).or(one.and(other));
    let parts = [
        ("acute onset or fluctuation", either(acute, fluctuating)),
        ("inattention", inattention),
        ("disorganised thinking or altered consciousness", either(disorganised, altered)),
    ];
    let those = |answer| parts.iter().filter(|part| part.1 == answer).map(|part| part.0).collect::<Vec<_>>();
    match (&those(Some(false))[..], &those(None)[..]) {
        ([], []) => Worked { score: Some(true), steps: vec![format!("Present: {}", those(Some(true)).join("; "))] },
        ([], blank) => Worked::lacking(blank),
        (absent, _) => Worked { score: Some(false), steps: vec![format!("Absent: {}", absent.join("; "))] },
    }
}
