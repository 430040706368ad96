//! How many requests one address may make.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const MINUTE: Duration = Duration::from_secs(60);
const ADDRESSES_REMEMBERED: usize = 100_000;

/// Each address can use a minute's allowance at once, and earns it back evenly.
pub(crate) struct Limit {
    each: Duration,
    /// When each address will have earned back all that it has used.
    rested: Mutex<HashMap<IpAddr, Instant>>,
}

impl Limit {
    pub fn per_minute(requests: u32) -> Self {
        Limit { each: MINUTE / requests.max(1), rested: Mutex::default() }
    }

    pub fn allows(&self, address: IpAddr) -> bool {
        let (mut rested, now) = (self.rested.lock().unwrap_or_else(PoisonError::into_inner), Instant::now());
        if rested.len() >= ADDRESSES_REMEMBERED {
            rested.retain(|_, at| *at > now + MINUTE / 2);
        }
        let at = rested.entry(address).or_insert(now);
        let next = (*at).max(now) + self.each;
        let allowed = next <= now + MINUTE;
        *at = if allowed { next } else { *at };
        allowed
    }
}
