//! Forbidden patterns (Gramlich and Schernhammer, "Extending Context-Sensitivity in Term
//! Rewriting", WRS 2009, Definitions 1 and 2).

use std::fmt;

use crate::{Position, Problem, ReplacementMap, Rule, Strategy, Symbol, Term};

/// Where steps are forbidden, seen from the pattern's position in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// At the position.
    Here,
    /// Strictly below it.
    Below,
    /// Strictly above it.
    Above,
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reach::Here => "here",
            Reach::Below => "below",
            Reach::Above => "above",
        })
    }
}

/// Forbids steps at, below or above `position` in every instance of `term`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The shape to look for.
    pub term: Term,
    /// A position of `term`.
    pub position: Position,
    /// Which steps are forbidden.
    pub reach: Reach,
}

impl Pattern {
    /// The pattern whose position is the root.
    pub fn at_root(term: Term, reach: Reach) -> Self {
        Pattern { term, position: Position::root(), reach }
    }

    /// The two patterns that freeze argument `index` of `symbol`.
    pub fn freezing(symbol: Symbol, index: usize) -> [Self; 2] {
        let (term, position) = (Term::flat(symbol, 1), Position::from(vec![index]));
        [Reach::Here, Reach::Below].map(|reach| Pattern {
            term: term.clone(),
            position: position.clone(),
            reach,
        })
    }

    /// Whether a match forbids a step at `step`, a position counted from the root of the match.
    /// Of `step`, it reads at most one index more than the pattern's position has.
    pub fn covers(&self, mut step: impl Iterator<Item = usize>) -> bool {
        for &index in self.position.iter() {
            match step.next() {
                None => return self.reach == Reach::Above,
                Some(taken) if taken != index => return false,
                Some(_) => {}
            }
        }
        self.reach == if step.next().is_some() { Reach::Below } else { Reach::Here }
    }

    /// Whether the pattern forbids a step at `step` in `term`.
    pub fn forbids(&self, term: &Term, step: &[usize]) -> bool {
        let mut part = term;
        for (length, &index) in step.iter().enumerate() {
            if self.covers(step[length..].iter().copied()) && self.term.matches(part) {
                return true;
            }
            let Some(arg) = part.args().get(index) else { return false };
            part = arg;
        }
        (self.covers(std::iter::empty()) && self.term.matches(part))
            || (self.reach == Reach::Above && part.subterms().skip(1).any(|t| self.term.matches(t)))
    }

    /// Whether the pattern has this reach, and the root as its position.
    pub fn is_at_root(&self, reach: Reach) -> bool {
        self.reach == reach && self.position.is_empty()
    }
}

/// Prints as in the paper: `⟨cons(x, inf(y)), 2, here⟩`.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "⟨{}, {}, {}⟩", self.term, self.position, self.reach)
    }
}

impl ReplacementMap {
    /// The patterns that forbid the same steps.
    pub fn as_patterns(&self) -> impl Iterator<Item = Pattern> {
        self.freezing_symbols().flat_map(move |symbol| {
            let frozen = (0..symbol.arity()).filter(move |&i| !self.is_active(symbol, i));
            frozen.flat_map(move |index| Pattern::freezing(symbol, index))
        })
    }
}

impl Problem {
    /// The patterns that spell the outermost or innermost strategy. Those for innermost agree
    /// with it only where nothing is frozen.
    pub fn strategy_as_patterns(&self) -> Vec<Pattern> {
        let reach = match self.strategy {
            Strategy::Full | Strategy::OnDemand => return Vec::new(),
            Strategy::Outermost => Reach::Below,
            Strategy::Innermost => Reach::Above,
        };
        self.rules().map(|rule| Pattern::at_root(rule.lhs.clone(), reach)).collect()
    }

    /// The problem with exactly the same steps in which a strategy and a replacement map stand
    /// for the patterns that spell them, or `None` if there are no such patterns.
    pub fn with_patterns_recognized(&self) -> Option<Problem> {
        if self.forbidden.is_empty() {
            return None;
        }
        let mut problem = self.clone();
        problem.recognize_strategy(Strategy::Outermost, Reach::Below);
        // Innermost overlooks frozen redexes and, unlike patterns, restricts extra variables.
        if problem.strategy != Strategy::Innermost {
            problem.recognize_frozen_arguments();
        }
        if problem.replacement.is_full() && problem.rules().all(Rule::is_proper) {
            problem.recognize_strategy(Strategy::Innermost, Reach::Above);
        }
        (problem.forbidden.len() < self.forbidden.len()).then_some(problem)
    }

    fn recognize_strategy(&mut self, strategy: Strategy, reach: Reach) {
        let spelled =
            |lhs: &Term| self.forbidden.iter().any(|p| p.is_at_root(reach) && p.term.matches(lhs));
        if self.strategy == Strategy::Full && self.rules().all(|rule| spelled(&rule.lhs)) {
            let is_redex = |term: &Term| self.rules().any(|rule| rule.lhs.matches(term));
            let others =
                self.forbidden.iter().filter(|p| !(p.is_at_root(reach) && is_redex(&p.term)));
            self.forbidden = others.cloned().collect();
            self.strategy = strategy;
        }
    }

    fn recognize_frozen_arguments(&mut self) {
        let is_flat = |term: &Term| term.args().iter().all(Term::is_var) && term.is_linear();
        let flat = self.forbidden.iter().filter(|pattern| is_flat(&pattern.term));
        let spelled: crate::Set<_> =
            flat.filter_map(|p| Some((p.term.root()?, p.position.to_vec(), p.reach))).collect();
        for &(symbol, ..) in &spelled {
            let has =
                |position: &[usize], reach| spelled.contains(&(symbol, position.to_vec(), reach));
            let frozen =
                |i| has(&[], Reach::Below) || (has(&[i], Reach::Here) && has(&[i], Reach::Below));
            let active: Vec<usize> =
                self.replacement.active_args(symbol).filter(|&i| !frozen(i)).collect();
            self.replacement.set(symbol, active);
        }
        let map = &self.replacement;
        let says_more = |Pattern { term, position, reach }: &Pattern| match reach {
            Reach::Above => true,
            Reach::Here => map.allows(term, position),
            Reach::Below => {
                let root = term.at(position).and_then(Term::root);
                map.allows(term, position) && root.is_none_or(|f| map.active_args(f).count() > 0)
            }
        };
        self.forbidden.retain(says_more);
    }
}
