//! The transformations of forbidden patterns against the plain step relation.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Budget, Problem, Set, Start, Symbol, Term};
use reins_rewrite::Relation;
use reins_testing::{ground_terms, linear_here_problems, restricted_problems, terms};
use reins_transform::{Method, TransformError};

fn successors(problem: &Problem, term: &Term) -> Set<Term> {
    Relation::new(problem).steps(term).into_iter().map(|step| step.result).collect()
}

fn transform(method: Method, problem: &Problem) -> Option<Problem> {
    match method.apply(problem, 300, &Budget::unlimited()) {
        Err(TransformError::TooLarge { .. }) => None,
        result => Some(result.unwrap().problem),
    }
}

fn top(term: &Term) -> Term {
    Term::app(Symbol::new("top", 1), [term.clone()])
}

fn encoded(term: &Term) -> Term {
    top(&term.map_vars(&mut |var| Term::app(Symbol::new("other", 1), [Term::var(var)])))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    /// Theorem 2.
    #[test]
    fn the_output_has_exactly_the_allowed_steps(
        problem in linear_here_problems(),
        starts in prop::collection::vec(ground_terms(), 10),
    ) {
        let problem = Problem { start: Start::Ground, ..problem };
        let Some(output) = transform(Method::ForbiddenPatterns, &problem) else { return Ok(()) };
        for start in starts {
            let expected: Set<Term> = successors(&problem, &start).iter().map(top).collect();
            prop_assert_eq!(successors(&output, &top(&start)), expected, "from {}", start);
        }
    }

    #[test]
    fn weakened_patterns_keep_every_allowed_step(
        problem in restricted_problems(),
        depth in 0..3_usize,
        starts in prop::collection::vec(terms(), 10),
    ) {
        let Some(output) = transform(Method::WeakenedPatterns { depth }, &problem) else { return Ok(()) };
        for start in starts {
            let reached = successors(&output, &encoded(&start));
            for next in successors(&problem, &start) {
                prop_assert!(reached.contains(&encoded(&next)), "{} to {}", start, next);
            }
        }
    }

    #[test]
    fn recognized_patterns_keep_exactly_the_steps(
        problem in restricted_problems(),
        starts in prop::collection::vec(terms(), 10),
    ) {
        let mut spelled = Problem::from_rules(problem.rules().cloned());
        spelled.forbidden = [problem.strategy_as_patterns(), problem.forbidden.clone()].concat();
        spelled.forbidden.extend(problem.replacement.as_patterns());
        for source in [&problem, &spelled] {
            let Some(output) = source.with_patterns_recognized() else { continue };
            for start in &starts {
                prop_assert_eq!(successors(&output, start), successors(source, start));
            }
        }
    }
}
