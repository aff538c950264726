//! Strategies as forbidden patterns (Gramlich and Schernhammer, 2010), so that one procedure
//! decides for all of them whether a loop is allowed.

use reins_core::{Position, Problem, RuleIndex, Strategy, Term};

use crate::Flaw;

/// Where steps are forbidden, seen from the pattern's position in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Here,
    /// Strictly below.
    Below,
    /// Strictly above. Only matches at active positions count.
    Above,
}

/// Forbids steps at, below or above `position` in every instance of `term`.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub term: Term,
    pub position: Position,
    pub reach: Reach,
}

impl Pattern {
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
}

/// All that a problem forbids.
#[derive(Clone, Debug)]
pub(super) struct Patterns {
    patterns: Vec<Pattern>,
    index: RuleIndex,
}

impl Patterns {
    pub fn new(patterns: Vec<Pattern>) -> Self {
        let index = RuleIndex::new(patterns.iter().map(|pattern| &pattern.term));
        Patterns { patterns, index }
    }

    /// Outermost forbids steps below a redex, innermost above one, and the replacement map at
    /// and below a frozen argument.
    pub fn of(problem: &Problem) -> Result<Self, Flaw> {
        let around_redexes = match problem.strategy {
            Strategy::Full => None,
            Strategy::Outermost => Some(Reach::Below),
            Strategy::Innermost => Some(Reach::Above),
            other => return Err(Flaw::Invalid(format!("loops do not cover the {other} strategy"))),
        };
        let mut patterns = Vec::new();
        if let Some(reach) = around_redexes {
            let left_sides = problem.rules().map(|rule| rule.lhs.clone());
            patterns.extend(left_sides.map(|term| Pattern {
                term,
                position: Position::root(),
                reach,
            }));
        }
        for symbol in problem.replacement.freezing_symbols() {
            let term = Term::flat(symbol, 0);
            for index in (0..symbol.arity()).filter(|&i| !problem.replacement.is_active(symbol, i))
            {
                patterns.extend([Reach::Here, Reach::Below].map(|reach| Pattern {
                    term: term.clone(),
                    position: vec![index].into(),
                    reach,
                }));
            }
        }
        Ok(Patterns::new(patterns))
    }

    /// The patterns that may match an instance of `term`.
    pub fn candidates(&self, term: &Term) -> impl Iterator<Item = &Pattern> {
        let all = if term.is_var() { &self.patterns[..] } else { &[] };
        let rooted = (!term.is_var()).then(|| self.index.candidates(term));
        all.iter().chain(rooted.into_iter().flatten().map(|i| &self.patterns[i]))
    }

    /// Whether a match can forbid a step above it.
    pub fn reach_up(&self) -> bool {
        self.patterns.iter().any(|pattern| pattern.reach == Reach::Above)
    }
}
