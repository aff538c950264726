//! The evaluator against the plain step relation, and Theorem 1 on canonical patterns.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Pattern, Problem, Reach, Set, Symbol, Term};
use reins_rewrite::{Halt, Relation, Rewriter, Traced, find_clash};
use reins_testing::{ground_terms, restricted_problems, terms};

/// Whether a short derivation of unrestricted steps leads from `term` to a redex.
fn reaches_a_root_step(problem: &Problem, term: &Term) -> bool {
    let free = Problem::from_rules(problem.rules().cloned());
    let relation = Relation::new(&free);
    let mut seen = Set::from_iter([term.clone()]);
    for next in 0..40 {
        let Some(term) = seen.get_index(next).filter(|term| term.size() < 60) else { break };
        let results: Vec<Term> = relation.steps(term).into_iter().map(|step| step.result).collect();
        seen.extend(results);
    }
    seen.iter().any(|term| relation.is_redex(term))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn every_step_is_allowed_and_none_is_left(problem in restricted_problems(), start in terms()) {
        let relation = Relation::new(&problem);
        let mut trace = Vec::new();
        let end = Rewriter::new(&problem).evaluate(start.clone(), false, 6, Some(&mut |step| trace.push(step)));
        let mut term = start;
        for Traced { position, rule, result } in trace {
            prop_assert_eq!(relation.check_step(&term, &position, rule, &result).err(), None);
            term = result;
        }
        prop_assert_eq!(&end.term, &term);
        prop_assert_eq!(relation.steps(&term).is_empty(), end.halt.is_none());
    }

    #[test]
    fn canonical_patterns_compute_normal_forms(problem in restricted_problems(), start in ground_terms()) {
        let problem = problem.with_strategy(reins_core::Strategy::Full);
        if problem.is_left_linear() && find_clash(&problem).is_none() {
            let rewriter = Rewriter::new(&problem);
            let head = rewriter.evaluate(start.clone(), false, 6, None);
            prop_assert!(head.halt.is_some() || !reaches_a_root_step(&problem, &head.term));
            let whole = rewriter.evaluate(start, true, 6, None);
            let relation = Relation::new(&problem);
            prop_assert!(whole.halt.is_some() || !whole.term.subterms().any(|t| relation.is_redex(t)));
        }
    }
}

#[test]
fn a_below_pattern_must_not_cover_the_inside_of_a_redex_at_its_position() {
    let mut problem: Problem = "c -> a; f(a) -> b; g(b) -> d".parse().unwrap();
    let term = "g(?x)".parse().unwrap();
    problem.forbidden.push(Pattern { term, position: vec![0].into(), reach: Reach::Below });
    assert!(find_clash(&problem).unwrap().is_simple());
}

#[test]
fn results_may_be_deeper_than_any_input() {
    let s = Symbol::new("s", 1);
    let tower = (0..50_000).fold("0".parse().unwrap(), |inner, _| Term::app(s, [inner]));
    let start = Term::app(Symbol::new("double", 1), [tower]);
    let problem: Problem = "double(0) -> 0; double(s(?x)) -> s(s(double(?x)))".parse().unwrap();
    for strategy in [reins_core::Strategy::Outermost, reins_core::Strategy::Innermost] {
        let problem = problem.clone().with_strategy(strategy);
        let end = Rewriter::new(&problem).evaluate(start.clone(), false, u64::MAX, None);
        assert_eq!((end.term.depth(), end.steps, end.halt), (100_001, 50_001, None));
    }
}

#[test]
fn evaluation_stops_where_it_cannot_go_on() {
    let halt = |rules: &str| {
        let problem: Problem = rules.parse().unwrap();
        Rewriter::new(&problem).evaluate("f(a)".parse().unwrap(), false, 1_000, None).halt
    };
    assert_eq!(halt("a -> a"), Some(Halt::Steps(1_000)));
    assert_eq!(halt("f(?x) -> f(g(?x, ?x))"), Some(Halt::Size));
    assert!(matches!(halt("a -> g(?x)"), Some(Halt::ExtraVariable(_))));
}
