//! Usable rules: the rules that an order must orient to follow a chain.
//!
//! Starting from the pairs, a rule is usable if it may apply at an active position of a usable
//! right side that the order regards. Under the innermost strategy no other rule is applied at
//! such a position. Otherwise the usual argument applies: map each active subterm to which an
//! unusable rule could apply to the list of its reducts, which is finite since chains are
//! minimal, and extend the order so that a list is at least each element. All our orders allow
//! that, and are weakly monotone in frozen arguments too.
//!
//! Both arguments break if a regarded variable [thaws](super::Call::thaws). Then every rule is
//! usable under the innermost strategy, and otherwise the larger set of Gutiérrez, Lucas and
//! Urbain, "Usable Rules for Context-Sensitive Rewrite Systems" (RTA 2008).

use reins_core::{Budget, Rule, Set, Stopped, Symbol, Term};

use super::{Analysis, PairProblem};

impl PairProblem {
    /// The indices of the usable rules, ascending, for an order that depends on argument `i` of
    /// `f` only if `regards(f, i)`.
    pub fn usable_rules(
        &self,
        regards: impl Fn(Symbol, usize) -> bool,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stopped> {
        let mut usable = Set::default();
        let mut thaws = false;
        for pair in 0..self.pairs().len() {
            thaws |= follow(self.analysis(pair, budget)?, &regards, &mut usable);
        }
        let mut next = 0;
        while let Some(&rule) = usable.get_index(next).filter(|_| !thaws) {
            thaws |= follow(self.system().analysis(rule, budget)?, &regards, &mut usable);
            next += 1;
        }
        let mut usable = if thaws { self.rules_after_thawing() } else { Vec::from_iter(usable) };
        usable.sort_unstable();
        Ok(usable)
    }

    /// The usable rules when a variable thaws. They include those for any other case.
    pub fn rules_after_thawing<'a>(&'a self) -> Vec<usize> {
        let system = self.system();
        if system.is_innermost() {
            return (0..system.rules().len()).collect();
        }
        let map = system.map();
        let frozen = |side| map.frozen_subterms(side).filter_map(Term::root);
        let needed = |rule: &'a Rule| frozen(&rule.lhs).chain(rule.rhs.symbols());
        let hidden = system.rules().iter().flat_map(|rule| frozen(&rule.rhs));
        let mut symbols: Set<Symbol> = self.pairs().iter().flat_map(needed).chain(hidden).collect();
        let mut usable = Vec::new();
        let mut next = 0;
        while let Some(&symbol) = symbols.get_index(next) {
            for &rule in system.index().with_root(symbol) {
                usable.push(rule);
                symbols.extend(needed(&system.rules()[rule]));
            }
            next += 1;
        }
        usable
    }
}

/// Adds the rules of the regarded calls, and says whether one of those calls thaws a variable.
fn follow(
    analysis: &Analysis,
    regards: impl Fn(Symbol, usize) -> bool,
    usable: &mut Set<usize>,
) -> bool {
    let mut regarded: Vec<bool> = Vec::with_capacity(analysis.calls.len());
    let mut thaws = false;
    for call in &analysis.calls {
        let here = call.parent.is_none_or(|(above, f, i)| regarded[above] && regards(f, i));
        regarded.push(here);
        if here {
            usable.extend(&call.rules);
            thaws |= call.thaws;
        }
    }
    thaws
}
