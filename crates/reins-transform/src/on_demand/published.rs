//! The transformation of Section 7 in Alpuente, Escobar, Gramlich and Lucas, "On-Demand Strategy
//! Annotations Revisited" (TCS 2010). While a left side has a symbol below a negative index, its
//! rule is split into one that opens that argument and one that uses the opened symbol.
//!
//! Theorem 11 of the paper, that termination carries back, is false: see `docs/evaluation.md`.

use reins_core::{Position, Problem, Rule, Set, Term, Var};

use super::{Copies, require_annotated};
use crate::error::Result;
use crate::meter::Limits;
use crate::{Carries, Transformed};

pub(crate) fn transform(problem: &Problem, limits: Limits) -> Result<Transformed> {
    require_annotated(problem)?;
    let mut meter = limits.meter("occurrences of symbols and variables");
    let mut copies = Copies::new(problem);
    let mut rules = Vec::new();
    for rule in problem.rules() {
        let mut lhs = rule.lhs.clone();
        while let Some((opener, opened)) = split(&lhs, rule.index_bound(), &mut copies) {
            meter.charge(lhs.size() * lhs.depth())?;
            rules.push(opener.tidied());
            lhs = opened;
        }
        rules.push(Rule::new(lhs, rule.rhs.clone()));
        limits.admit(rules.len())?;
    }
    Ok(copies.finish(rules, Carries { yes: false, no: false }))
}

/// The topmost positions that are on demand, in the order of the annotations.
fn on_demand_positions(lhs: &Term, copies: &Copies) -> Vec<Position> {
    let mut found = Vec::new();
    let mut pending = vec![(Position::root(), lhs, false)];
    while let Some((position, term, on_demand)) = pending.pop() {
        if on_demand {
            found.push(position);
        } else if let Some(symbol) = term.root() {
            let list = copies.list(symbol);
            let args = list
                .iter()
                .filter(|&&index| index != 0)
                .map(|index| index.unsigned_abs() as usize - 1);
            let args = Vec::from_iter(Set::from_iter(args)).into_iter().rev();
            pending.extend(
                args.map(|i| (position.child(i), &term.args()[i], copies.is_on_demand(symbol, i))),
            );
        }
    }
    found
}

/// The rule that opens the first demanded argument of `lhs`, and `lhs` with that argument open.
fn split(lhs: &Term, fresh: u32, copies: &mut Copies) -> Option<(Rule, Term)> {
    let mut lazy = on_demand_positions(lhs, copies);
    lazy.drain(..lazy.iter().position(|p| lhs.at(p).is_some_and(|part| !part.is_var()))?);
    let (&arg, above) = lazy[0].split_last()?;
    let parent = lhs.at(above)?;
    let copy = Term::app(copies.opening(parent.root()?, arg), parent.args().iter().cloned());
    let opened = lhs.replace(above, copy)?;
    let cut = |side: &Term| {
        let mut holes = lazy.iter().zip(fresh..);
        holes.try_fold(side.clone(), |side, (p, i)| side.replace(p, Term::var(Var::numbered(i))))
    };
    Some((Rule::new(cut(lhs)?, cut(&opened)?), opened))
}
