//! The removal of replacement maps, and the routes that end with it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Budget, Declaration, Problem, Strategy, Term, Theory};
use reins_rewrite::Relation;
use reins_testing::{annotated_problems, ground_terms, restricted_problems, symbols};
use reins_transform::{Method, Route, Target, TransformError};

fn plain(problem: &Problem) -> Result<Problem, TransformError> {
    Method::ContextSensitive.apply(problem, 100, &Budget::unlimited()).map(|output| output.problem)
}

fn with_theory(mut problem: Problem, theory: Option<Theory>) -> Problem {
    problem.signature.declare(symbols()[4], Declaration { theory, profile: None });
    problem
}

fn has_root(term: &Term, name: &str) -> bool {
    term.root().is_some_and(|root| root.name() == name)
}

/// Rewrites with the rules of `output` for the symbol `name` below `at`, until none applies.
fn exhaust(output: &Problem, mut term: Term, name: &str, at: &[usize]) -> Term {
    let rules = output.rules().filter(|rule| has_root(&rule.lhs, name));
    // The rules of the source also start with `active`, but never with `active(x)`.
    let rules = Vec::from_iter(rules.filter(|rule| name == "mark" || rule.rhs.is_var()));
    loop {
        let next = term.positions().filter(|(p, _)| p.starts_with(at)).find_map(|(p, part)| {
            rules.iter().find_map(|r| term.replace(&p, r.lhs.matcher(part)?.apply(&r.rhs)))
        });
        let Some(next) = next else { return term };
        term = next;
    }
}

fn marked(output: &Problem, term: Term) -> Term {
    exhaust(output, Term::app(output.signature.lookup("mark").unwrap(), [term]), "mark", &[])
}

/// Whether one step of a source rule, with steps of the new rules around it, takes `from` to `to`.
fn simulates(output: &Problem, rule: usize, from: &Term, to: &Term) -> bool {
    let relation = Relation::new(output);
    let wrapped = has_root(&output.clauses[rule].rule.lhs, "active");
    from.positions().any(|(at, _)| {
        let inside = if wrapped { at.child(0) } else { at.clone() };
        let steps = relation.steps(&exhaust(output, from.clone(), "active", &inside));
        let mut steps = steps.into_iter().filter(|step| step.rule == rule && step.position == at);
        steps.any(|step| exhaust(output, step.result, "mark", &[]) == *to)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), ..Default::default() })]

    #[test]
    fn every_step_is_simulated(problem in restricted_problems(), value in ground_terms(), ac: bool) {
        let ac = ac && problem.replacement.active_args(symbols()[4]).count() != 1;
        let problem = with_theory(problem, ac.then_some(Theory::AC));
        let output = plain(&problem).unwrap();
        let start = problem.clauses[0].rule.lhs.map_vars(&mut |_| value.clone());
        for start in [start, value.clone()].into_iter().filter(|start| start.size() < 16) {
            let from = marked(&output, start.clone());
            for step in Relation::new(&problem).steps(&start).into_iter().take(3) {
                let to = marked(&output, step.result.clone());
                prop_assert!(simulates(&output, step.rule, &from, &to), "{start} → {}", step.result);
            }
        }
    }

    #[test]
    fn every_route_arrives(problem in prop_oneof![restricted_problems(), annotated_problems()]) {
        for target in [Target::ContextSensitive, Target::Plain] {
            let (methods, reached) = match Route::to(target).follow(&problem, 300, &Budget::unlimited()) {
                Err(TransformError::TooLarge { .. }) => continue,
                result => result.unwrap(),
            };
            let end = reached.problem;
            prop_assert!(reached.carries.yes && methods.is_empty() == (end == problem));
            prop_assert!(matches!(end.strategy, Strategy::Full | Strategy::Innermost));
            prop_assert!(end.forbidden.is_empty());
            prop_assert!(target == Target::ContextSensitive || end.replacement.is_full());
        }
    }
}

#[test]
fn marking_keeps_a_nest_of_an_associative_symbol_together() {
    let problem = with_theory("f(a, b) -> a".parse().unwrap(), Some(Theory::A));
    let output = plain(&problem).unwrap();
    let nest = marked(&output, "f(f(a, b), a)".parse().unwrap());
    assert_eq!(nest.to_string(), "f(f(active(a), active(b)), active(a))");
    assert_eq!(output.signature.theory(symbols()[4]), Some(Theory::A));
}

#[test]
fn a_signature_without_constants_gets_one() {
    let output = plain(&"g(?x) -> g(?x)".parse().unwrap()).unwrap();
    assert!(output.rules().any(|rule| rule.to_string() == "mark(other) → active(other)"));
}

#[test]
fn axioms_that_disagree_with_the_map_are_refused() {
    let mut problem = with_theory("f(a, b) -> a".parse().unwrap(), Some(Theory::C));
    problem.replacement.set(symbols()[4], [0]);
    assert!(plain(&problem).unwrap_err().to_string().contains("the axioms of f"));
}
