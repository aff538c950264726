//! The demanded steps of a term (Definitions 6 to 8).
//!
//! A rule may move a subterm to a frozen position, where the steps that were put off can no longer
//! be taken. So unlike the paper we count all of such a subterm as sufficient.

use std::collections::VecDeque;

use reins_core::{Position, Rule, Set, Substitution, Term, Var};

use super::demand::{Demand, Remedy, cover, demands};
use super::{Narrower, Narrox};

/// How many partial substitutions are followed for one term.
const MAX_INSTANCES: usize = 20_000;

/// The steps of a term.
pub struct Narroxes {
    /// Outer positions come first. Two may differ only in the names of new variables.
    pub steps: Vec<Narrox>,
    /// Whether these are all. Only a huge number of steps is cut off.
    pub complete: bool,
}

/// What the rules ask of one term.
#[derive(Default)]
pub struct Positions {
    /// The rules that match.
    pub matching: Vec<usize>,
    /// Each other rule that does not fail, with its demanded positions.
    pub demanded: Vec<(usize, Vec<Position>)>,
    /// The most frequently demanded positions.
    pub filtered: Set<Position>,
    /// The sufficient positions below the root.
    pub sufficient: Set<Position>,
    /// The demanded substitutions.
    pub substitutions: Vec<Substitution>,
}

impl Narrower {
    /// Applies Definitions 2 to 7 at the root of `term`. New variables start at `fresh`.
    pub fn positions(&self, term: &Term, fresh: u32) -> Positions {
        let mut found = Positions::default();
        let mut open: Vec<Vec<Demand>> = Vec::new();
        for rule in self.index.candidates(term) {
            let demands = demands(&self.rules[rule].lhs, term);
            if demands.is_empty() {
                found.matching.push(rule);
            } else if !self.fails(term, &demands) {
                found
                    .demanded
                    .push((rule, demands.iter().flat_map(|d| d.positions.clone()).collect()));
                open.push(demands);
            }
        }
        found.filtered = cover(&open).into_iter().cloned().collect();

        let of_matches =
            found.matching.iter().flat_map(|&rule| self.changeable(&self.rules[rule], term));
        for position in of_matches.chain(found.filtered.iter().cloned()) {
            let above = self.defined_above(term, &position).into_iter();
            found.sufficient.extend(above.map(|(length, _)| Position::from(&position[..length])));
        }
        let is_filtered =
            |demand: &&Demand| demand.positions.iter().all(|p| found.filtered.contains(p));
        for Demand { remedy, .. } in open.iter().flatten().filter(is_filtered) {
            let substitution: Substitution = match remedy {
                Remedy::Nothing => continue,
                Remedy::Root(var, symbol) => {
                    let args = (fresh..).take(symbol.arity()).map(|i| Term::var(var.with_index(i)));
                    [(*var, Term::app(*symbol, args))].into_iter().collect()
                }
                Remedy::Merge(vars) => {
                    let others = vars.iter().filter(|&&var| var != vars[0]);
                    others.map(|&var| (var, Term::var(vars[0]))).collect()
                }
            };
            if !found.substitutions.contains(&substitution) {
                found.substitutions.push(substitution);
            }
        }
        found
    }

    /// The positions at or above which a step may change what the matching `rule` gives.
    fn changeable(&self, rule: &Rule, term: &Term) -> Vec<Position> {
        let frozen: Set<Var> = self.map.frozen_vars(&rule.rhs);
        let mut found = Vec::new();
        for (position, var) in
            rule.lhs.positions().filter_map(|(p, part)| Some((p, part.as_var()?)))
        {
            if let Some(value) = term.at(&position).filter(|_| frozen.contains(&var)) {
                let inside =
                    self.map.active_positions(value).filter(|(_, part)| self.is_defined(part));
                found.extend(inside.map(|(inner, _)| position.join(&inner)));
            }
            found.push(position[..position.len() - 1].into());
        }
        found
    }

    /// The steps of natural narrowing. New variables have indices from `fresh` on.
    pub fn narroxes(&self, term: &Term, fresh: u32) -> Narroxes {
        self.demanded_steps(term, Some(fresh))
    }

    /// The steps of natural rewriting.
    pub(crate) fn demanded_redexes(&self, term: &Term) -> Vec<Narrox> {
        self.demanded_steps(term, None).steps
    }

    fn demanded_steps(&self, term: &Term, fresh: Option<u32>) -> Narroxes {
        let mut steps = Vec::new();
        // Each substitution, with the first index that it has not used.
        let mut instances = vec![(Substitution::new(), fresh.unwrap_or(0))];
        let mut seen: Set<(usize, Position)> = Set::default();
        let mut pending = VecDeque::from([(0, Position::root(), term.clone())]);
        while let Some((instance, position, part)) = pending.pop_front() {
            if instances.len() > MAX_INSTANCES {
                return Narroxes { steps, complete: false };
            }
            let (substitution, next) = instances[instance].clone();
            let Positions { matching, sufficient, substitutions, .. } = self.positions(&part, next);
            let step = |rule| Narrox {
                position: position.clone(),
                rule,
                substitution: substitution.clone(),
            };
            steps.extend(matching.into_iter().map(step));
            for inner in sufficient {
                let whole = position.join(&inner);
                // A step inside the substitution would mean that it is not normalized.
                let is_own = term.at(&whole).is_some_and(|own| !own.is_var());
                if is_own && seen.insert((instance, whole.clone())) {
                    pending.extend(part.at(&inner).map(|inner| (instance, whole, inner.clone())));
                }
            }
            for more in substitutions.into_iter().filter(|_| fresh.is_some()) {
                let used = more.iter().map(|(_, value)| value.index_bound()).fold(next, u32::max);
                pending.push_back((instances.len(), position.clone(), more.apply(&part)));
                instances.push((substitution.then(&more), used));
            }
        }
        Narroxes { steps, complete: true }
    }
}
