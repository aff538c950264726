//! Freezing without labels.
//!
//! If some left side is `f(x1, ..., xn)` with distinct variables, every term with root `f` is a
//! redex. No outermost step then takes place below an `f`, so each outermost step is a step of
//! the same rules with all arguments of `f` frozen. This holds for any terms and any rules. The
//! converse fails, so only YES carries back.

use itertools::Itertools;
use reins_core::{Problem, Set, Symbol, Term};

use super::{blockers, require_blockers};
use crate::error::Result;
use crate::meter::Limits;
use crate::{Carries, Transformed};

pub(crate) fn transform(problem: &Problem, limits: Limits) -> Result<Transformed> {
    require_blockers(problem)?;
    limits.admit(problem.clauses.len())?;
    let frozen: Set<Symbol> = blockers(problem)
        .filter(|lhs| lhs.depth() == 2 && lhs.args().iter().all(Term::is_var) && lhs.is_linear())
        .filter_map(Term::root)
        .collect();
    let mut result = Problem::from_rules(problem.rules().cloned());
    result.replacement = problem.replacement.clone();
    frozen.iter().for_each(|&symbol| result.replacement.set(symbol, []));
    let legend = if frozen.is_empty() {
        "No symbol with arguments always heads a redex, so nothing is frozen.".to_owned()
    } else {
        format!("These symbols always head a redex: {}.", frozen.iter().join(", "))
    };
    Ok(Transformed {
        problem: result,
        carries: Carries { yes: true, no: false },
        legend: vec![legend],
    })
}
