//! Recognizes systems that encode others, by the shapes of their rules.

use itertools::Itertools;
use reins_core::{Budget, Map, Rule, Symbol, Term};
use reins_proof::{Decoding, Erasure, Flaw, Goal, Uncurrying};

use super::{Progress, Task, Technique, take_if_allowed};

fn grouped<T>(entries: impl Iterator<Item = (Symbol, T)>) -> Map<Symbol, Vec<T>> {
    let mut groups: Map<Symbol, Vec<T>> = Map::default();
    entries.for_each(|(symbol, entry)| groups.entry(symbol).or_default().push(entry));
    groups
}

/// The root of a unary application, and its argument.
fn unary(term: &Term) -> Option<(Symbol, &Term)> {
    term.root().zip(term.args().iter().exactly_one().ok())
}

fn is_flat(term: &Term) -> bool {
    !term.is_var() && term.args().iter().all(Term::is_var) && term.is_linear()
}

/// Looks for two rules `top(a(x)) → top(b(x))`, which name all auxiliary symbols.
pub(crate) struct FindDecoding;

impl Technique for FindDecoding {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        let Goal::System(system) = &task.goal else { return Ok(None) };
        let turn = |rule: &Rule| {
            let ((top, from), (same, to)) = (unary(&rule.lhs)?, unary(&rule.rhs)?);
            let ((from, x), (to, y)) = (unary(from)?, unary(to)?);
            (top == same && x.is_var() && x == y && !system.is_textbook())
                .then_some((top, (from, to)))
        };
        for (top, turns) in grouped(system.rules().iter().filter_map(turn)) {
            let [first, second] = turns[..] else { continue };
            for ((mark, proper), (ok, active)) in [(first, second), (second, first)] {
                let found =
                    take_if_allowed(Decoding { active, mark, proper, ok, top }, task, budget)?;
                if found.is_some() {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }
}

/// Looks for a unary symbol that only walks through terms, and perhaps renames their symbols.
pub(crate) struct FindErasure;

fn erasure_of(walker: Symbol, rules: &[&Rule]) -> Option<Erasure> {
    let mut step = Erasure::default();
    step.erased.insert(walker);
    let walks = || rules.iter().filter_map(|rule| Some((unary(&rule.lhs)?.1, &rule.rhs)));
    for (walked, result) in walks().filter(|(walked, _)| !walked.is_var()) {
        let (from, to) = (walked.root().filter(|_| is_flat(walked))?, result.root()?);
        if unary(result).is_some_and(|(_, inner)| from != to && inner.root() == Some(from)) {
            step.erased.insert(to);
        } else if from != to && from.arity() == to.arity() {
            step.merged.insert(to, from);
        }
    }
    let vanish = walks().all(|(walked, result)| step.image(walked) == step.image(result));
    (vanish && rules.len() > 1).then_some(step)
}

impl Technique for FindErasure {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        let Goal::System(system) = &task.goal else { return Ok(None) };
        if !system.is_innermost() || system.is_textbook() {
            return Ok(None);
        }
        let walkers =
            grouped(system.rules().iter().filter_map(|rule| Some((unary(&rule.lhs)?.0, rule))));
        let changes = |step: &Erasure| {
            system.rules().iter().any(|rule| step.image(&rule.lhs) != step.image(&rule.rhs))
        };
        let steps = walkers.iter().sorted_by_key(|(_, rules)| usize::MAX - rules.len());
        match steps.filter_map(|(&walker, rules)| erasure_of(walker, rules)).find(changes) {
            Some(step) => take_if_allowed(step, task, budget),
            None => Ok(None),
        }
    }
}

/// Looks for a binary symbol that is the root of most left sides.
pub(crate) struct FindUncurrying;

impl Technique for FindUncurrying {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        let Goal::System(system) = &task.goal else { return Ok(None) };
        // Uncurrying itself leaves rules with flat right sides.
        let curried = system.rules().iter().filter(|rule| !is_flat(&rule.rhs));
        let counts = curried.filter_map(|rule| rule.lhs.root()).counts();
        let is_dominant = |f: &Symbol| f.arity() == 2 && 2 * counts[f] > counts.values().sum();
        match counts.keys().copied().find(is_dominant).filter(|_| system.map().is_full()) {
            Some(application) => take_if_allowed(Uncurrying { application }, task, budget),
            None => Ok(None),
        }
    }
}
