//! The transformations of annotations against the literal evaluator.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Budget, Problem, Symbol, Term};
use reins_rewrite::{Case, Literal, Relation};
use reins_testing::{annotated_problems, terms};
use reins_transform::Method;

fn unmarked(term: &Term) -> Term {
    term.map_symbols(&mut |f| Symbol::new(&f.name()[..1], f.arity()))
}

/// Follows the evaluation of `start` in `output`: each demand by at most one step that only adds
/// marks, and each rewrite step by a step with the same result.
fn simulate(problem: &Problem, output: &Problem, start: Term) -> Result<(), TestCaseError> {
    let relation = Relation::new(output);
    let mut run = Literal::new(problem, &start).unwrap();
    let mut marked = start;
    for _ in 0..60 {
        let Some(case) = run.next_case().filter(|_| marked.size() < 200) else { break };
        let at = run.position();
        run.take(&case);
        let is_open = |term: &Term| output.replacement.allows(term, &run.position());
        if matches!(case, Case::Rewrite(_)) || !is_open(&marked) {
            let steps = relation.steps(&marked).into_iter().filter(|step| step.position == at);
            let next = steps
                .map(|step| step.result)
                .find(|next| unmarked(next) == run.term() && is_open(next));
            prop_assert!(next.is_some(), "no step for {:?} at {} of {}", case, at, marked);
            marked = next.unwrap();
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 800, rng_seed: RngSeed::Fixed(7), ..Default::default() })]

    #[test]
    fn the_repair_simulates_every_evaluation(problem in annotated_problems(), start in terms()) {
        let output = Method::OnDemand.apply(&problem, 100_000, &Budget::unlimited()).unwrap().problem;
        for start in problem.terms().chain([&start]) {
            simulate(&problem, &output, start.clone())?;
        }
    }

    #[test]
    fn eager_evaluation_is_innermost(mut problem in annotated_problems(), start in terms(), tidy: bool) {
        for symbol in problem.signature.symbols().filter(|_| tidy) {
            let positive = Vec::from_iter(problem.annotations.of(symbol).iter().copied().filter(|&i| i > 0));
            problem.annotations.set(symbol, [positive, vec![0]].concat());
        }
        match Method::Eager.apply(&problem, 100, &Budget::unlimited()) {
            Ok(output) => simulate(&problem, &output.problem, start)?,
            Err(_) => prop_assert!(!tidy),
        }
    }
}
