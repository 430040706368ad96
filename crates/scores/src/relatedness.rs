//! Whether an adverse event is related to the treatment, from its timing, its other causes and its pattern.

use crate::BadCode;
use crate::code::{YES_NO, possible};

/// How well the event's timing fits the treatment.
pub const TIMINGS: [&str; 3] = ["incompatible", "tenuous", "reasonable"];
/// Whether something else produced the event, or could have.
pub const OTHER_CAUSES: [&str; 4] = ["clearly", "readily", "not_readily", "impossible"];
/// `undetermined` marks a gap in the algorithm, where the investigator chooses.
pub const RESULTS: [&str; 5] = [NOT_RELATED, UNLIKELY, REASONABLE_POSSIBILITY, DEFINITELY, UNDETERMINED];

const NOT_RELATED: &str = "not_related";
const UNLIKELY: &str = "unlikely";
const REASONABLE_POSSIBILITY: &str = "reasonable_possibility";
const DEFINITELY: &str = "definitely";
const UNDETERMINED: &str = "undetermined";

/// One of [`RESULTS`], or nothing while a blank could change it. `known_pattern` is `yes` or `no`.
pub fn judge(
    timing: Option<&str>,
    other_cause: Option<&str>,
    known_pattern: Option<&str>,
) -> Result<Option<&'static str>, BadCode> {
    let timings = possible("timing", &TIMINGS, timing)?;
    let causes = possible("other_cause", &OTHER_CAUSES, other_cause)?;
    let patterns = possible("known_pattern", &YES_NO, known_pattern)?;
    let mut results = timings.iter().flat_map(|timing| {
        causes.iter().flat_map(move |cause| patterns.iter().map(move |pattern| result(timing, cause, pattern)))
    });
    let first = results.next();
    Ok(first.filter(|first| results.all(|other| other == *first)))
}

fn result(timing: &str, other_cause: &str, known_pattern: &str) -> &'static str {
    let signs = [timing == "reasonable", matches!(other_cause, "not_readily" | "impossible"), known_pattern == "yes"];
    match (timing, other_cause, known_pattern) {
        ("incompatible", _, _) | (_, "clearly", _) => NOT_RELATED,
        ("reasonable", "impossible", "yes") => DEFINITELY,
        (_, "readily", "no") => UNLIKELY,
        _ if signs.into_iter().filter(|sign| *sign).count() >= 2 => REASONABLE_POSSIBILITY,
        _ => UNDETERMINED,
    }
}
