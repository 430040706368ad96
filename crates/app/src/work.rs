//! Long work: its progress, which can be asked for while it runs, and stopping it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::api::*;
use crate::session::Session;
use crate::{ApiError, App, ErrorCode, Result};

#[derive(Default)]
pub(crate) struct Work {
    progress: Mutex<Option<Progress>>,
    cancelled: AtomicBool,
}

impl Work {
    /// Runs `job`, which reports how many steps of how many are done, and is told whether to go on.
    pub fn run<T>(&self, label: &str, job: impl FnOnce(&mut dyn FnMut(usize, usize) -> ControlFlow<()>) -> T) -> T {
        self.cancelled.store(false, Ordering::Relaxed);
        let mut report = |done, total| {
            self.set(Some(Progress { label: label.to_owned(), done: done as u32, total: total as u32 }));
            if self.cancelled.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let outcome = job(&mut report);
        self.set(None);
        outcome
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn set(&self, progress: Option<Progress>) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

pub fn cancelled() -> ApiError {
    ErrorCode::Cancelled.because("It was stopped, and nothing was changed.")
}

pub fn progress(app: &App, _: NoArguments) -> Result<Option<Progress>> {
    Ok(app.work.progress.lock().unwrap_or_else(PoisonError::into_inner).clone())
}

pub fn cancel(app: &App, _: NoArguments) -> Result<Done> {
    app.work.cancel();
    Ok(Done {})
}

pub fn verify(session: &mut Session, _: NoArguments) -> Result<Verification> {
    let found = session.work.run("Checking the vault", |report| session.vault.verify(report))?.ok_or_else(cancelled)?;
    Ok(Verification { entries: found.entries, streams: found.streams, values: found.values, faults: found.faults })
}
