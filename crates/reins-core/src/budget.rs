//! Deadlines. Every long loop calls [`Budget::check`].

use std::sync::Arc;
use std::time::{Duration, Instant};

/// Why a computation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stopped {
    /// The deadline has passed.
    #[error("the time limit was reached")]
    Deadline,
    /// The memory cap was reached.
    #[error("the memory limit was reached")]
    Memory,
    /// The result is no longer needed.
    #[error("the work was cancelled")]
    Cancelled,
    /// A [slice](Budget::slice) is used up. The budget that it was cut from may have time left.
    #[error("the time slice is used up")]
    Slice,
}

/// A scheduler's hold on a computation.
pub trait Pacer: Send + Sync {
    /// May block while other work has its turn, or end the computation. Returns the time on a
    /// clock that stands still while it blocks.
    fn pace(&self, now: Instant) -> Result<Instant, Stopped>;
}

/// The time that a computation may take.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    /// The end of the slice, on a clock that stands still while the pacer blocks.
    slice_end: Option<Instant>,
    pacer: Option<Arc<dyn Pacer>>,
}

impl Budget {
    /// A budget that never runs out.
    pub fn unlimited() -> Self {
        Budget::default()
    }

    /// A budget that ends after `limit` of wall-clock time.
    pub fn with_timeout(limit: Duration) -> Self {
        Budget { deadline: Instant::now().checked_add(limit), ..Budget::default() }
    }

    /// The same budget under the control of `pacer`.
    pub fn paced_by(self, pacer: Arc<dyn Pacer>) -> Self {
        Budget { pacer: Some(pacer), ..self }
    }

    /// The part of this budget that ends after `length` of the computation's own running time.
    pub fn slice(&self, length: Duration) -> Self {
        let end = self.own_time().ok().and_then(|now| now.checked_add(length));
        Budget { slice_end: end.into_iter().chain(self.slice_end).min(), ..self.clone() }
    }

    /// The budget that this one's slices were cut from.
    pub fn unsliced(&self) -> Self {
        Budget { slice_end: None, ..self.clone() }
    }

    /// Runs `work` in a slice. Gives `None` if that runs out while this budget has time left.
    pub fn attempt<T>(
        &self,
        length: Duration,
        work: impl FnOnce(&Budget) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        match work(&self.slice(length)) {
            Err(Stopped::Slice) => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// Says whether to go on. It reads the clock once, which takes some tens of nanoseconds.
    pub fn check(&self) -> Result<(), Stopped> {
        let now = self.own_time()?;
        if self.slice_end.is_some_and(|end| now >= end) { Err(Stopped::Slice) } else { Ok(()) }
    }

    fn own_time(&self) -> Result<Instant, Stopped> {
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stopped::Deadline);
        }
        self.pacer.as_ref().map_or(Ok(now), |pacer| pacer.pace(now))
    }
}
