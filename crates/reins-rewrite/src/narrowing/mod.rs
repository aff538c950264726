//! Narrowing, after Escobar, Meseguer and Thati, "Natural Narrowing for General Term Rewriting
//! Systems" (RTA 2005).

mod demand;
mod natural;
mod search;
mod solution;
mod sorts;

use reins_core::{
    Position, Problem, ReplacementMap, Rule, RuleIndex, Substitution, Symbol, Term, unify,
};

pub use natural::{Narroxes, Positions};
pub use search::{Conjunct, Ending, Event, Search};
pub use solution::Solution;
pub use sorts::{unsupported, with_sorted_variables};

/// A step: `rule` applies at `position` once `substitution` has been applied to the term.
#[derive(Clone, Debug)]
pub struct Narrox {
    /// A position of a defined symbol in the term.
    pub position: Position,
    /// The place of the rule in the problem, from 0.
    pub rule: usize,
    /// Values for variables of the term.
    pub substitution: Substitution,
}

/// Unconditional rules whose left sides are no variables, with frozen arguments.
pub struct Narrower {
    rules: Vec<Rule>,
    index: RuleIndex,
    map: ReplacementMap,
}

impl Narrower {
    /// Takes the rules and the frozen arguments. See [`unsupported`] for what it cannot take.
    pub fn new(problem: &Problem) -> Self {
        let mut map = problem.replacement.clone();
        for (&symbol, operator) in problem.module.iter().flat_map(|module| &module.operators) {
            map.set(symbol, (0..symbol.arity()).filter(|i| !operator.frozen.contains(i)));
        }
        Narrower::over(problem.rules().cloned().collect(), map)
    }

    fn over(rules: Vec<Rule>, map: ReplacementMap) -> Self {
        Narrower { index: RuleIndex::new(rules.iter().map(|rule| &rule.lhs)), rules, map }
    }

    pub(crate) fn rule(&self, index: usize) -> &Rule {
        &self.rules[index]
    }

    fn is_defined(&self, term: &Term) -> bool {
        term.root().is_some_and(|root: Symbol| self.index.defines(root))
    }

    /// Whether `term` has no redex, not even a frozen one.
    fn is_normal(&self, term: &Term) -> bool {
        term.subterms()
            .all(|part| !self.index.candidates(part).any(|i| self.rules[i].lhs.matches(part)))
    }

    /// The steps of ordinary narrowing. New variables have indices from `fresh` on.
    pub fn all_narroxes(&self, term: &Term, fresh: u32) -> Vec<Narrox> {
        let mut found = Vec::new();
        for (position, part) in
            self.map.active_positions(term).filter(|(_, part)| self.is_defined(part))
        {
            for rule in self.index.candidates(part) {
                let Some(mgu) = unify(part, &self.rules[rule].lhs.shifted(fresh)) else { continue };
                let own = mgu.iter().filter(|(var, _)| var.index() < fresh);
                let substitution = own.map(|(var, value)| (var, value.clone())).collect();
                found.push(Narrox { position: position.clone(), rule, substitution });
            }
        }
        found
    }

    /// The result of a rewrite step. Variables that only the right side has start at `fresh`.
    pub fn rewrite(
        &self,
        term: &Term,
        position: &[usize],
        rule: usize,
        fresh: u32,
    ) -> Option<Term> {
        let Rule { lhs, rhs } = &self.rules[rule];
        let matcher = lhs.matcher(term.at(position)?)?;
        let mut extra = reins_core::Set::default();
        let contractum = rhs.map_vars(&mut |var| match matcher.get(var) {
            Some(value) => value.clone(),
            None => Term::var(var.with_index(fresh + extra.insert_full(var).0 as u32)),
        });
        term.replace(position, contractum)
    }
}
