//! Limits on size and work. They count instead of timing, so a transformation that succeeds in
//! the prover also succeeds in the checker, on any machine.

use reins_core::Budget;

use crate::error::{Result, TransformError};

/// The units of work between two looks at the clock.
const CHECK_INTERVAL: usize = 1024;
/// The units of work, such as visits to a symbol, that each allowed rule pays for.
const WORK_PER_RULE: usize = 64;
/// A low rule limit still allows the work for this many rules.
const MIN_PAID_RULES: usize = 50_000;

/// Counts work against a limit and watches the budget.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    what: &'static str,
    limit: usize,
    used: usize,
    next_check: usize,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(what: &'static str, limit: usize, budget: &'a Budget) -> Self {
        Meter { budget, what, limit, used: 0, next_check: 0 }
    }

    pub(crate) fn charge(&mut self, units: usize) -> Result<()> {
        self.used = self.used.saturating_add(units);
        if self.used > self.limit {
            return Err(TransformError::TooLarge { what: self.what, limit: self.limit });
        }
        if self.used >= self.next_check {
            self.next_check = self.used.saturating_add(CHECK_INTERVAL);
            self.budget.check()?;
        }
        Ok(())
    }
}

/// What one application of a method may use.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub(crate) max_rules: usize,
    pub(crate) budget: &'a Budget,
}

impl<'a> Limits<'a> {
    /// Fails if `rules` are too many.
    pub(crate) fn admit(self, rules: usize) -> Result<()> {
        if rules > self.max_rules {
            return Err(TransformError::TooLarge { what: "rules", limit: self.max_rules });
        }
        Ok(())
    }

    /// A meter whose limit grows with the rule limit.
    pub(crate) fn meter(self, what: &'static str) -> Meter<'a> {
        let limit = self.max_rules.max(MIN_PAID_RULES).saturating_mul(WORK_PER_RULE);
        // A saturated count must exceed every limit.
        Meter::new(what, limit.min(usize::MAX - 1), self.budget)
    }
}
