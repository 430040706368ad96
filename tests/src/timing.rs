//! Timing, for benchmarks only.

use std::time::{Duration, Instant};

pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

pub fn percentile_ms(times: &mut [Duration], percentile: usize) -> f64 {
    times.sort();
    times[times.len() * percentile / 100].as_secs_f64() * 1e3
}

/// Prints it too, with the 99th percentile.
pub fn median_ms(name: &str, mut times: Vec<Duration>) -> f64 {
    let [median, slow] = [50, 99].map(|percentile| percentile_ms(&mut times, percentile));
    println!("{name:<22} median {median:.3} ms, p99 {slow:.3} ms");
    median
}

/// Only Linux tells it.
pub fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? * 1024 / 1_000_000)
}
