//! A notation for conditional problems.

use reins_core::{Clause, Condition, Problem, Rule, Term};

/// A problem whose rules are written as `rule | condition | condition`.
pub fn conditional(rules: &[&str]) -> Problem {
    let clause = |text: &&str| {
        let mut parts = text.split('|').map(|part| part.parse::<Rule>().unwrap());
        let rule = parts.next().unwrap();
        let conditions = parts.map(|Rule { lhs, rhs }| Condition { lhs, rhs }).collect();
        Clause { conditions, ..rule.into() }
    };
    let mut problem = Problem { clauses: rules.iter().map(clause).collect(), ..Problem::default() };
    problem.signature = problem.terms().flat_map(Term::symbols).collect();
    problem
}
