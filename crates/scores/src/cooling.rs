//! The area under a limit, between readings that are joined by straight lines. POLAR's cooling dose is one.

use std::ops::Range;

pub const LIMIT_CELSIUS: f64 = 35.0;
pub const HOURS: Range<f64> = 0.0..72.0;
pub const COMPLIANT_DOSE: f64 = 72.0;

/// `readings` are hours and values, and two of one hour stay in their order. Nothing is assumed before the first or
/// after the last, and with none there is no area.
pub fn area_below(mut readings: Vec<(f64, f64)>, limit: f64, hours: Range<f64>) -> Option<f64> {
    readings.sort_by(|one, other| one.0.total_cmp(&other.0));
    let segment = |pair: &[(f64, f64)]| {
        let ((start, first), (end, last)) = (pair[0], pair[1]);
        let (from, to) = (start.max(hours.start), end.min(hours.end));
        if from >= to {
            return 0.0;
        }
        let [one, other] = [from, to].map(|at| limit - (first + (last - first) * (at - start) / (end - start)));
        let (shallow, deep) = (one.min(other), one.max(other));
        match () {
            _ if deep <= 0.0 => 0.0,
            _ if shallow >= 0.0 => (to - from) * (shallow + deep) / 2.0,
            _ => (to - from) * deep / (deep - shallow) * deep / 2.0,
        }
    };
    (!readings.is_empty()).then(|| readings.windows(2).map(segment).fold(0.0, |sum, area| sum + area))
}
