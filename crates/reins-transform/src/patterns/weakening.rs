//! Here-patterns that follow from below- and above-patterns. They forbid only steps that were
//! forbidden already, so a system that terminates under them terminates under the original ones.
//!
//! A below-pattern forbids infinitely many positions, but a new redex lies on a path that a right
//! side has built. So we extend the pattern by each piece of such a path that ends at a defined
//! symbol. With a `depth` above 0 we add the pieces that end at a variable, and every path of up to
//! `depth - 1` symbols.
//!
//! An above-pattern forbids the steps inside its own match. It also forbids a step whose left side
//! has the match at one of its positions, or up to `depth - 1` levels below one of its variables.

use reins_core::{Pattern, Position, Problem, Reach, RuleIndex, Set, Symbol, Term, Var, unify};

use crate::error::Result;
use crate::meter::{Limits, Meter};

/// Symbols, each with the argument that the path takes.
type Path = Vec<(Symbol, usize)>;

pub(super) fn here_patterns(
    problem: &Problem,
    patterns: &[Pattern],
    depth: usize,
    limits: Limits,
) -> Result<Vec<Pattern>> {
    let mut meter = limits.meter("steps to weaken the patterns");
    let has = |reach| patterns.iter().any(|pattern| pattern.reach == reach);
    let downward =
        if has(Reach::Below) { paths_down(problem, depth, &mut meter)? } else { Set::default() };
    let upward =
        if has(Reach::Above) { paths_up(problem, depth, &mut meter)? } else { Set::default() };
    let mut found = Set::default();
    let mut add = |term: Term, position: Position| {
        found.insert(Pattern { term: term.canonical(), position, reach: Reach::Here });
        meter.charge(term.size())
    };
    for Pattern { term, position, reach } in patterns {
        match reach {
            Reach::Here => add(term.clone(), position.clone())?,
            Reach::Below => {
                for (path, end) in &downward {
                    let extension = Term::along(path, end.shifted(term.index_bound()));
                    if let Some(mgu) = term.at(position).and_then(|end| unify(end, &extension)) {
                        add(mgu.apply(term), position.join(&indices(path)))?;
                    }
                }
            }
            Reach::Above => {
                (0..position.len())
                    .try_for_each(|end| add(term.clone(), position[..end].into()))?;
                upward
                    .iter()
                    .try_for_each(|path| add(Term::along(path, term.clone()), Position::root()))?;
            }
        }
    }
    Ok(Vec::from_iter(found))
}

fn indices(path: &[(Symbol, usize)]) -> Vec<usize> {
    path.iter().map(|&(_, index)| index).collect()
}

/// Adds each extension of `paths` by up to `more` symbols.
fn extend(problem: &Problem, paths: &mut Set<Path>, more: usize, meter: &mut Meter) -> Result<()> {
    let mut start = 0;
    for _ in 0..more {
        let layer = start..paths.len();
        start = layer.end;
        for i in layer {
            for symbol in problem.signature.symbols() {
                meter.charge(symbol.arity() * (paths[i].len() + 1))?;
                for index in 0..symbol.arity() {
                    paths.insert([&paths[i][..], &[(symbol, index)]].concat());
                }
            }
        }
    }
    Ok(())
}

/// Paths, each with the term at its end.
fn paths_down(problem: &Problem, depth: usize, meter: &mut Meter) -> Result<Set<(Path, Term)>> {
    let index = RuleIndex::new(problem.rules().map(|rule| &rule.lhs));
    let anything = Term::var(Var::numbered(0));
    let mut any_paths = Set::from_iter([Path::new()]);
    extend(problem, &mut any_paths, depth.saturating_sub(1), meter)?;
    let mut paths: Set<_> = any_paths.into_iter().map(|path| (path, anything.clone())).collect();
    for rhs in problem.rules().map(|rule| &rule.rhs) {
        for (position, part) in rhs.positions() {
            meter.charge(position.len() * position.len() + 1)?;
            let end = match part.root() {
                Some(root) if index.defines(root) => Term::flat(root, 0),
                None if depth > 0 => anything.clone(),
                _ => continue,
            };
            let path = rhs.path_to(&position);
            paths.extend((0..path.len()).map(|start| (path[start..].to_vec(), end.clone())));
        }
    }
    paths.retain(|(path, _)| !path.is_empty());
    Ok(paths)
}

fn paths_up(problem: &Problem, depth: usize, meter: &mut Meter) -> Result<Set<Path>> {
    let (mut to_variables, mut to_symbols) = (Set::default(), Set::default());
    for lhs in problem.rules().map(|rule| &rule.lhs) {
        for (position, part) in lhs.positions().skip(1) {
            meter.charge(position.len())?;
            if part.is_var() { &mut to_variables } else { &mut to_symbols }
                .insert(lhs.path_to(&position));
        }
    }
    extend(problem, &mut to_variables, depth.saturating_sub(1), meter)?;
    Ok(to_variables.into_iter().chain(to_symbols).collect())
}
