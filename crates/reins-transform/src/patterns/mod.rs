//! From forbidden patterns to ordinary rules.

mod embedding;
mod weakening;

use reins_core::{Declaration, Problem, Reach, Start, Strategy};

use crate::error::{Result, require_ordinary_rules};
use crate::meter::Limits;
use crate::{Carries, TransformError, Transformed};

/// Definition 9 of Gramlich and Schernhammer, for exactly the problems that it covers.
pub(crate) fn published(problem: &Problem, limits: Limits) -> Result<Transformed> {
    require_ordinary_rules(problem)?;
    let refuse = |cause: String| {
        let scope = "the transformation covers only linear here-patterns";
        Err(TransformError::NotApplicable(format!("{scope}, and {cause}")))
    };
    if problem.strategy != Strategy::Full {
        return refuse(format!("the problem also has the strategy {}", problem.strategy));
    } else if !problem.replacement.is_full() {
        return refuse("the problem also has a replacement map".to_owned());
    }
    for pattern in &problem.forbidden {
        if pattern.reach != Reach::Here {
            let reach = pattern.reach;
            return refuse(format!("{pattern} forbids steps at any distance {reach} its position"));
        } else if !pattern.term.is_linear() {
            return refuse(format!(
                "{pattern} repeats a variable, so no finite set of rules matches just the rest"
            ));
        }
    }
    let mut result = embedding::transform(problem, &problem.forbidden, limits)?;
    // A loop of the output may be ill-sorted, or use a top symbol where a ground term has none.
    result.carries.no = problem.start == Start::All && !problem.signature.is_sorted();
    Ok(result)
}

/// Definition 9 for here-patterns that any restriction implies, with `depth` as in [`weakening`].
/// The replacement map and what is forbidden below the root of a match stay, for a later method.
pub(crate) fn weakened(problem: &Problem, depth: usize, limits: Limits) -> Result<Transformed> {
    require_ordinary_rules(problem)?;
    let all = [&problem.forbidden[..], &problem.strategy_as_patterns()].concat();
    let (kept, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|pattern| pattern.is_at_root(Reach::Below));
    // Innermost overlooks frozen redexes, and patterns do not.
    let own = problem.forbidden.iter().filter(|pattern| !pattern.is_at_root(Reach::Below));
    let others = if problem.replacement.is_full() { others } else { own.cloned().collect() };
    let patterns = weakening::here_patterns(problem, &others, depth, limits)?;
    let mut result = embedding::transform(problem, &patterns, limits)?;
    // An embedded step is forbidden below a match only if the original step, further down, is.
    // A bare variable would also match the top symbol.
    result.problem.forbidden = kept.into_iter().filter(|p| !p.term.is_var()).collect();
    for symbol in result.problem.forbidden.iter().flat_map(|pattern| pattern.term.symbols()) {
        result.problem.signature.declare(symbol, Declaration::default());
    }
    Ok(result)
}

/// Replaces patterns by the strategy or the replacement map that they spell.
pub(crate) fn recognized(problem: &Problem) -> Result<Transformed> {
    let problem = problem.with_patterns_recognized().ok_or_else(|| {
        TransformError::NotApplicable("no patterns spell a strategy or a replacement map".into())
    })?;
    let legend = vec![format!("The strategy is now {}.", problem.strategy)];
    Ok(Transformed { problem, carries: Carries { yes: true, no: true }, legend })
}
