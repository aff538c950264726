//! Where a term must change before a left side matches it (Definitions 1 to 5).
//!
//! The paper would instantiate forever to make `x` equal to a term that contains it. A normalized
//! value of `x` cannot be, so we demand a step above that occurrence instead.

use reins_core::{Map, Position, Set, Symbol, Term, Var, View};

use super::Narrower;

/// A demanded position with its reflections: one of them, or something above, has to change.
pub(super) struct Demand {
    pub(super) positions: Vec<Position>,
    pub(super) remedy: Remedy,
}

/// What instantiation can do about a demand (Definition 7).
#[derive(PartialEq)]
pub(super) enum Remedy {
    Nothing,
    /// Give the variable this root.
    Root(Var, Symbol),
    /// Make the variables equal.
    Merge(Vec<Var>),
}

/// The demands of `lhs` on `term`, from left to right. There are none exactly if it matches.
pub(super) fn demands(lhs: &Term, term: &Term) -> Vec<Demand> {
    let mut demands = Vec::new();
    let mut copies: Map<Var, Vec<(Position, &Term)>> = Map::default();
    let mut pending = vec![(Position::root(), lhs, term)];
    while let Some((position, pattern, part)) = pending.pop() {
        match pattern.view() {
            View::Var(var) => copies.entry(var).or_default().push((position, part)),
            View::App(symbol, args) if part.root() == Some(symbol) => {
                let pairs = args.iter().zip(part.args()).enumerate().rev();
                pending
                    .extend(pairs.map(|(i, (pattern, part))| (position.child(i), pattern, part)));
            }
            View::App(symbol, _) => {
                let remedy = part.as_var().map_or(Remedy::Nothing, |var| Remedy::Root(var, symbol));
                demands.push(Demand { positions: vec![position], remedy });
            }
        }
    }
    for copies in copies.values().filter(|copies| copies.len() > 1) {
        add_disagreements(copies, &mut demands);
    }
    demands
}

/// Adds a demand for each place where terms that must become equal have different roots.
fn add_disagreements(copies: &[(Position, &Term)], demands: &mut Vec<Demand>) {
    let mut path = Vec::new();
    // The terms at a place, with the length of the path above it and the last step to it.
    let mut pending = vec![(copies.iter().map(|(_, term)| *term).collect::<Vec<_>>(), 0, None)];
    while let Some((terms, above, step)) = pending.pop() {
        path.truncate(above);
        path.extend(step);
        if terms.iter().all(|term| *term == terms[0]) {
            continue;
        }
        if !terms[0].is_var() && terms.iter().all(|term| term.root() == terms[0].root()) {
            let args = |i: usize| terms.iter().map(|term| &term.args()[i]).collect();
            pending
                .extend((0..terms[0].args().len()).rev().map(|i| (args(i), path.len(), Some(i))));
            continue;
        }
        demands.push(disagreement(
            copies.iter().map(|(start, _)| start.join(&path)).collect(),
            &terms,
        ));
    }
}

fn disagreement(mut positions: Vec<Position>, terms: &[&Term]) -> Demand {
    let vars: Vec<Var> = terms.iter().filter_map(|term| term.as_var()).collect();
    let roots: Set<Symbol> = terms.iter().filter_map(|term| term.root()).collect();
    let is_own = |term: &Term| term.as_var().is_some_and(|var| vars.contains(&var));
    let mut others = terms.iter().zip(&positions).filter(|(term, _)| !term.is_var());
    let occurrence = others.find_map(|(term, position)| {
        term.subterms().any(is_own).then_some(())?;
        Some(position.join(&term.positions().find(|(_, part)| is_own(part))?.0))
    });
    let remedy = match (vars.first(), roots.len()) {
        (Some(_), 0) => Remedy::Merge(vars),
        (Some(&var), 1) if occurrence.is_none() => Remedy::Root(var, roots[0]),
        _ => Remedy::Nothing,
    };
    positions.extend(occurrence);
    Demand { positions, remedy }
}

impl Narrower {
    /// The active positions of defined symbols at or above `position`, but for the root.
    pub(super) fn defined_above<'t>(
        &self,
        term: &'t Term,
        position: &[usize],
    ) -> Vec<(usize, &'t Term)> {
        let mut found = Vec::new();
        let mut part = term;
        for (length, &i) in (1..).zip(position) {
            if !self.map.enters(part, i) {
                break;
            }
            part = &part.args()[i];
            found.extend(self.is_defined(part).then_some((length, part)));
        }
        found
    }

    /// Whether nothing can meet one of the `demands` (Definition 3).
    pub(super) fn fails(&self, term: &Term, demands: &[Demand]) -> bool {
        demands.iter().any(|Demand { positions, remedy }| {
            let stable =
                positions.iter().filter(|position| self.defined_above(term, position).is_empty());
            let stable: Vec<Option<Symbol>> =
                stable.map(|position| term.at(position).and_then(Term::root)).collect();
            let mut roots = stable.iter().flatten();
            let first = roots.next();
            (stable.len() == positions.len() && *remedy == Remedy::Nothing)
                || roots.any(|root| Some(root) != first)
        })
    }
}

/// A minimal set of positions that holds one whole demand of each left side (Definition 5).
pub(super) fn cover(demands: &[Vec<Demand>]) -> Set<&Position> {
    let covers = |chosen: &[&Demand], demands: &[Demand]| {
        let is_chosen = |position| chosen.iter().any(|demand| demand.positions.contains(position));
        demands.iter().any(|demand| demand.positions.iter().all(is_chosen))
    };
    let mut chosen: Vec<&Demand> = Vec::new();
    let mut open: Vec<&Vec<Demand>> = demands.iter().collect();
    loop {
        let gain = |demand: &&Demand| open.iter().filter(|other| covers(&[demand], other)).count();
        // Of the best demands, this is the first.
        let Some(best) = open.iter().copied().flatten().rev().max_by_key(gain) else { break };
        chosen.push(best);
        open.retain(|other| !covers(&chosen, other));
    }
    for i in (0..chosen.len().saturating_sub(1)).rev() {
        let others = [&chosen[..i], &chosen[i + 1..]].concat();
        if demands.iter().all(|demands| covers(&others, demands)) {
            chosen = others;
        }
    }
    chosen.into_iter().flat_map(|demand| &demand.positions).collect()
}
