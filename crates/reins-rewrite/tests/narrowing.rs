//! Natural narrowing against its paper, and against ordinary narrowing.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Position, Problem, Symbol, Term};
use reins_rewrite::{Conjunct, Ending, Event, Narrower, Relation, Search, Solution};
use reins_testing::{plain_problems, restricted_problems, terms};

const T1: &str = "eq(%(!(0), min(X, -(X, 0))), %(!(0), 0))";

fn example_1(term: &str) -> (Narrower, Term) {
    let text = include_bytes!("../../../fixtures/narrowing/example-1.trs");
    let parsed = reins_formats::read(text, "example-1.trs", None).unwrap();
    (Narrower::new(&parsed.problem), parsed.read_term(term, "term").unwrap())
}

fn shown<'a>(positions: impl IntoIterator<Item = &'a Position>) -> String {
    let mut positions: Vec<_> = positions.into_iter().map(ToString::to_string).collect();
    positions.sort();
    positions.join(" ")
}

#[test]
fn examples_2_3_and_6_have_their_positions() {
    let (narrower, term) = example_1(T1);
    let found = narrower.positions(&term, 1);
    assert_eq!(shown(&found.demanded[0].1), "1.2 2.2");
    assert_eq!(shown(&found.filtered), "1.2 2.2");
    assert_eq!(shown(&found.sufficient), "1 1.2 2");
    assert!(found.substitutions.is_empty());
}

#[test]
fn example_4_fails() {
    let (narrower, term) = example_1("%(!(0), 0)");
    assert!(narrower.positions(&term, 1).demanded.is_empty());
}

#[test]
fn example_5_is_covered_by_one_position() {
    let (narrower, term) = example_1("%(!(0), min(X, -(X, 0)))");
    let found = narrower.positions(&term, 1);
    assert_eq!([0, 1].map(|rule| shown(&found.demanded[rule].1)), ["2", "1 2"]);
    assert_eq!(shown(&found.filtered), "2");
}

#[test]
fn examples_7_and_8_instantiate_one_variable() {
    let (narrower, term) = example_1("min(X, -(X, 0))");
    let found = narrower.positions(&term, 1);
    assert_eq!(shown(&found.filtered), "1");
    let substitutions: Vec<_> = found.substitutions.iter().map(ToString::to_string).collect();
    assert_eq!(substitutions, ["{X ↦ 0}", "{X ↦ s(X₁)}"]);
    let (narrower, term) = example_1(T1);
    assert_eq!(
        shown(narrower.narroxes(&term, 1).steps.iter().map(|step| &step.position)),
        "1.2 1.2.2"
    );
}

#[test]
fn example_9_has_no_step() {
    let problem: Problem = "f(b, c) -> d; a -> b; a -> c".parse().unwrap();
    let term = "f(?x, ?x)".parse().unwrap();
    assert!(Narrower::new(&problem).narroxes(&term, 1).steps.is_empty());
}

/// The solutions among the first states, and whether the search space is exhausted.
fn solve(
    problem: &Problem,
    goal: &[Conjunct],
    natural: bool,
    depth: usize,
) -> (Vec<Solution>, Option<Ending>) {
    let mut search = Search::new(problem, goal, natural, depth);
    let mut solutions = Vec::new();
    while search.states() < 400 {
        match search.advance() {
            Event::Solved(solution) => solutions.push(solution),
            Event::Searched => {}
            Event::Ended(ending) => return (solutions, Some(ending)),
        }
    }
    (solutions, None)
}

fn assert_replays(problem: &Problem, goal: &[Conjunct], solution: &Solution) {
    let relation = Relation::new(problem);
    let sigma: reins_core::Substitution = solution.values.iter().cloned().collect();
    for (conjunct, sides) in goal.iter().zip(&solution.derivations) {
        let ends = [0, 1].map(|side| {
            let (start, steps) = &sides[side];
            assert_eq!(*start, sigma.apply(conjunct.sides()[side]));
            steps.iter().fold(start, |term, step| {
                relation.check_step(term, &step.position, step.rule, &step.result).unwrap();
                &step.result
            })
        });
        assert_eq!(ends[0], ends[1]);
        assert!(matches!(conjunct, Conjunct::Joins(..)) || sides[1].1.is_empty());
    }
}

fn goals() -> impl Strategy<Value = Vec<Conjunct>> {
    let small = || terms().prop_filter("too large", |term| term.size() <= 5);
    let conjunct = (any::<bool>(), small(), small()).prop_map(|(reaches, s, t)| {
        if reaches { Conjunct::Reaches(s, t) } else { Conjunct::Joins(s, t) }
    });
    prop::collection::vec(conjunct, 1..=2)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn natural_narrowing_finds_what_ordinary_narrowing_finds(restricted in restricted_problems(), goal in goals()) {
        let problem = Problem { forbidden: Vec::new(), ..restricted.with_strategy(reins_core::Strategy::Full) };
        let tuple = |solution: &Solution| {
            Term::app(Symbol::new("values", solution.values.len()), solution.values.iter().map(|(_, value)| value.clone()))
        };
        let (ordinary, _) = solve(&problem, &goal, false, 3);
        // A step that is put off may have to be taken in each copy.
        let (natural, ending) = solve(&problem, &goal, true, 12);
        ordinary.iter().chain(&natural).for_each(|solution| assert_replays(&problem, &goal, solution));
        for solution in ordinary.iter().filter(|_| ending.is_some()) {
            prop_assert!(natural.iter().any(|found| tuple(found).matches(&tuple(solution))), "{} is missed", tuple(solution));
        }
    }

    #[test]
    fn solutions_replay_with_extra_variables(mut problem in plain_problems(), extra in terms(), goal in goals()) {
        problem.clauses[0].rule.rhs = extra;
        solve(&problem, &goal, true, 3).0.iter().for_each(|solution| assert_replays(&problem, &goal, solution));
    }
}
