//! From outermost to context-sensitive rewriting.
//!
//! All methods freeze the arguments of symbols that are known to head a redex. Missing a redex
//! only allows more steps, so it is safe for YES; this is why left sides that repeat a variable
//! freeze nothing. Sorts are dropped, which only adds terms.

mod algebra;
mod alphabet;
pub(crate) mod context_extension;
mod contexts;
pub(crate) mod freezing;
mod instances;
mod labeler;
mod output;
pub(crate) mod relabeling;
#[cfg(test)]
mod simulation;

use reins_core::{Budget, Problem, Strategy};

use crate::TransformError;
use algebra::Algebra;
use alphabet::Alphabet;

/// The number of values in a redex algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AlgebraSizes {
    /// The values that ground terms have.
    pub core: usize,
    /// Those left when values that no context tells apart are merged.
    pub minimized: usize,
}

/// The sizes of the algebra that recognizes the instances of the problem's linear left sides.
/// They depend on the left sides, the signature and the start terms, and not on the strategy.
pub fn redex_algebra_sizes(
    problem: &Problem,
    budget: &Budget,
) -> Result<AlgebraSizes, TransformError> {
    let core = Algebra::core(problem, &Alphabet::new(problem).symbols, budget)?;
    Ok(AlgebraSizes { core: core.size(), minimized: core.minimized(budget)?.size() })
}

/// Refuses a problem that asks anything but outermost termination of ordinary rules.
fn require_outermost(problem: &Problem) -> Result<(), TransformError> {
    let obstacle = if problem.strategy != Strategy::Outermost {
        format!("has the strategy {}", problem.strategy)
    } else if !problem.replacement.is_full() {
        "has a replacement map".to_owned()
    } else if problem.signature.has_theories() {
        "has equational theories".to_owned()
    } else if problem.is_conditional() {
        "has conditional rules".to_owned()
    } else if problem.is_relative() {
        "has relative rules".to_owned()
    } else {
        return Ok(());
    };
    Err(TransformError::NotApplicable(format!(
        "the method is for plain outermost problems, and this problem {obstacle}"
    )))
}
