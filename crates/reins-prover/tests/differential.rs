//! Random small systems under every mixture of restrictions, against brute force.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Problem, Set, Term};
use reins_proof::{Loop, Proof};
use reins_prover::{Options, Outcome, prove};
use reins_rewrite::Relation;
use reins_testing::{restricted_problems, terms};

/// Whether a few steps lead from `start` back to it.
fn has_cycle(relation: &Relation, start: &Term) -> bool {
    let mut reached = Set::default();
    let mut term = start.clone();
    for next in 0..30 {
        reached.extend(
            relation.steps(&term).into_iter().map(|step| step.result).filter(|t| t.size() < 30),
        );
        let Some(following) = reached.get_index(next) else { break };
        term = following.clone();
    }
    reached.contains(start)
}

/// Replays the first rounds of `lasso` step by step.
fn unroll(problem: &Problem, lasso: &Loop) -> Result<(), TestCaseError> {
    let relation = Relation::new(problem);
    let (mut terms, mut hole) =
        (Vec::from_iter(lasso.terms().cloned()), reins_core::Position::root());
    let mut whole = lasso.start.clone();
    for _ in 0..4 {
        for (step, result) in lasso.steps.iter().zip(&terms[1..]) {
            let rule = problem.rules().position(|rule| *rule == step.rule).unwrap();
            let next = whole.replace(&hole, result.clone()).unwrap();
            prop_assert_eq!(
                relation.check_step(&whole, &hole.join(&step.position), rule, &next).err(),
                None
            );
            whole = next;
        }
        terms = terms.iter().map(|term| lasso.substitution.apply(term)).collect();
        hole = hole.join(&lasso.hole);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(5), ..Default::default() })]

    #[test]
    fn answers_agree_with_brute_force(problem in restricted_problems(), starts in prop::collection::vec(terms(), 8)) {
        let options = Options { timeout: Duration::from_millis(100), threads: 1, ..Options::default() };
        let Outcome::Proved(checked) = prove(&problem, &options) else { return Ok(()) };
        match checked.proof() {
            Proof::Loop(lasso) if !lasso.unrestricted => unroll(&problem, lasso)?,
            Proof::Termination(_) => {
                let relation = Relation::new(&problem);
                let mut starts = starts.iter().chain(problem.terms());
                prop_assert_eq!(starts.find(|start| has_cycle(&relation, start)), None);
            }
            _ => {}
        }
    }
}
