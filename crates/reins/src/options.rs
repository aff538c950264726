//! The limits of a search.

use std::num::NonZeroUsize;
use std::time::Duration;

/// The limits of a search. The default is that of `reins prove`: 60 seconds, all cores,
/// 1,000,000 rules and 4 GiB.
#[derive(Clone, Debug, Default)]
pub struct Options(pub(crate) reins_prover::Options);

impl Options {
    /// Sets the wall-clock time after which the search gives up.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.0.timeout = timeout;
        self
    }

    /// Sets the number of cores that the search may use.
    #[must_use]
    pub fn with_threads(mut self, threads: NonZeroUsize) -> Self {
        self.0.threads = threads.get();
        self
    }

    /// Sets the most rules that a transformation may produce.
    #[must_use]
    pub fn with_max_rules(mut self, rules: usize) -> Self {
        self.0.max_rules = rules;
        self
    }

    /// Sets the memory use, of the whole process, at which the search gives up.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: u64) -> Self {
        self.0.max_memory = bytes;
        self
    }
}
