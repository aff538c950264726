//! Simple and canonical patterns (Gramlich and Schernhammer, WRS 2009, Definitions 3 and 4).
//! For a left-linear system with canonical patterns, a term without an allowed step is a
//! head-normal form (Theorem 1).
//!
//! Condition 1 of Definition 4 lets a left side start at the pattern's own position `p`. Read
//! literally it rejects the paper's Example 2, and it accepts `⟨g(x), 1, below⟩`, under which
//! `g(f(c))` is stuck although `c → a`, `f(a) → b` and `g(b) → d` lead to a root step. We let a left
//! side start at `p` exactly if the pattern is a below-pattern and steps at `p` are allowed.

use std::fmt;

use reins_core::{Pattern, Position, Problem, Reach, Rule, Term, Var, unifiable_apart};

/// Why a set of patterns is not simple, or not canonical.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// The pattern at fault.
    pub pattern: Pattern,
    /// What is wrong with it.
    pub cause: Cause,
}

/// The conditions of the two definitions. All but the last belong to Definition 3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It is an above-pattern.
    Above,
    /// It is a here-pattern at the root.
    AtRoot,
    /// It repeats a variable.
    NotLinear,
    /// It has a symbol at this position, below its own or parallel to it.
    SymbolOffPath(Position),
    /// It may forbid a step that this rule needs at this position of its left side.
    Blocks(Rule, Position),
}

impl Clash {
    /// Whether the patterns are simple nevertheless.
    pub fn is_simple(&self) -> bool {
        matches!(self.cause, Cause::Blocks(..))
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the pattern {} ", self.pattern)?;
        match &self.cause {
            Cause::Above => f.write_str("forbids steps above its position"),
            Cause::AtRoot => f.write_str("forbids a step at its root"),
            Cause::NotLinear => f.write_str("repeats a variable"),
            Cause::SymbolOffPath(position) => {
                write!(f, "has a symbol at {position}, which is not on the path to its position")
            }
            Cause::Blocks(rule, position) => {
                write!(f, "can forbid a step that the rule {rule} needs at position {position}")
            }
        }
    }
}

/// The first reason why the problem's patterns, with those that spell its replacement map, are
/// not canonical. A pattern that is not simple comes first.
pub fn find_clash(problem: &Problem) -> Option<Clash> {
    let frozen = problem.replacement.as_patterns();
    let patterns: Vec<Pattern> = problem.forbidden.iter().cloned().chain(frozen).collect();
    let first = |cause: &dyn Fn(&Pattern) -> Option<Cause>| {
        patterns.iter().find_map(|p| Some(Clash { cause: cause(p)?, pattern: p.clone() }))
    };
    first(&complexity).or_else(|| {
        first(&|pattern| {
            let closed = patterns.iter().any(|other| {
                other.reach == Reach::Here && other.forbids(&pattern.term, &pattern.position)
            });
            problem.rules().find_map(|rule| {
                Some(Cause::Blocks(rule.clone(), blocked(pattern, closed, &rule.lhs)?))
            })
        })
    })
}

fn complexity(Pattern { term, position, reach }: &Pattern) -> Option<Cause> {
    match reach {
        Reach::Above => Some(Cause::Above),
        Reach::Here if position.is_empty() => Some(Cause::AtRoot),
        _ if !term.is_linear() => Some(Cause::NotLinear),
        _ => term
            .positions()
            .find(|(other, part)| !part.is_var() && !position.starts_with(other))
            .map(|(other, _)| Cause::SymbolOffPath(other)),
    }
}

/// A non-variable position of `lhs` at which `pattern` may forbid a step. `closed` says that
/// steps at the pattern's own position are forbidden too.
fn blocked(pattern: &Pattern, closed: bool, lhs: &Term) -> Option<Position> {
    let Pattern { term, position, reach } = pattern;
    let open = term.replace(position, Term::var(Var::numbered(term.index_bound())))?;
    let needed = |start: &[usize], rest: &[usize]| {
        let position = Position::from(start).join(rest);
        let part = lhs.at(&position).filter(|part| !part.is_var())?;
        match reach {
            Reach::Below => Some(position.child(part.args().iter().position(|arg| !arg.is_var())?)),
            _ => Some(position),
        }
    };
    let inside_pattern = (1..=position.len()).find_map(|length| {
        let (start, rest) = position.split_at(length);
        let host = match rest {
            [] if *reach == Reach::Below && !closed => term,
            [] => return None,
            _ => &open,
        };
        needed(&[], rest).filter(|_| host.at(start).is_some_and(|part| unifiable_apart(part, lhs)))
    });
    inside_pattern.or_else(|| {
        let mut hosts = lhs.positions().filter(|(_, part)| !part.is_var());
        hosts.find_map(|(start, part)| {
            needed(&start, position).filter(|_| unifiable_apart(&open, part))
        })
    })
}
