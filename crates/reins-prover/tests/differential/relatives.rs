//! Problems whose answers say something about a given one.

use proptest::sample::Index;
use reins_core::{Budget, Problem, Start, Strategy, Theory};
use reins_testing::with_theory;
use reins_transform::{Carries, Method, prover_methods};

const SAME: Carries = Carries { yes: true, no: true };
const MORE_STEPS: Carries = Carries { yes: true, no: false };
const FEWER_STEPS: Carries = Carries { yes: false, no: true };

/// Each comes with a name and the answers that carry back. `choice` picks the transformation.
pub fn relatives(problem: &Problem, choice: Index) -> Vec<(String, Problem, Carries)> {
    let copy = || problem.clone();
    let unrestricted = Problem {
        signature: problem.signature.clone(),
        clauses: problem.clauses.clone(),
        condition_kind: problem.condition_kind,
        ..Problem::default()
    };
    let mut relatives = vec![
        ("no restriction", unrestricted, MORE_STEPS),
        ("all terms", Problem { start: Start::All, ..copy() }, MORE_STEPS),
        ("ground terms", Problem { start: Start::Ground, ..copy() }, FEWER_STEPS),
    ];
    if problem.signature.has_theories() {
        relatives.push(("AC", with_theory(copy(), Some(Theory::AC)), MORE_STEPS));
        relatives.push(("no axioms", with_theory(copy(), None), FEWER_STEPS));
    } else if problem.is_conditional() {
        let mut unconditional = copy();
        unconditional.clauses.retain(|clause| clause.conditions.is_empty());
        relatives.push(("only the unconditional rules", unconditional, FEWER_STEPS));
    } else if problem.strategy != Strategy::OnDemand {
        relatives.extend(as_patterns(problem).map(|restated| ("patterns", restated, SAME)));
        if problem.strategy == Strategy::Full {
            relatives.push(("innermost", copy().with_strategy(Strategy::Innermost), FEWER_STEPS));
            relatives.push(("outermost", copy().with_strategy(Strategy::Outermost), FEWER_STEPS));
        }
    }
    let named = relatives.into_iter().map(|(name, other, carries)| (name.into(), other, carries));
    named.chain(transformed(problem, choice)).filter(|(_, other, _)| other != problem).collect()
}

/// The same steps, with only patterns to restrict them.
fn as_patterns(problem: &Problem) -> Option<Problem> {
    // A frozen redex does not hinder an innermost step, but it would match a pattern.
    if problem.strategy == Strategy::Innermost && !problem.replacement.is_full() {
        return None;
    }
    let mut restated = problem.clone().with_strategy(Strategy::Full);
    restated.forbidden.extend(problem.strategy_as_patterns());
    restated.forbidden.extend(std::mem::take(&mut restated.replacement).as_patterns());
    Some(restated)
}

fn transformed(problem: &Problem, choice: Index) -> Option<(String, Problem, Carries)> {
    let mut methods = prover_methods();
    methods.extend([Method::ContextSensitive, Method::RecognizedPatterns]);
    methods.retain(|method| method.suits(problem));
    let method = (!methods.is_empty()).then(|| choice.get(&methods))?;
    let result = method.apply(problem, 60, &Budget::unlimited()).ok()?;
    Some((format!("{method:?}"), result.problem, result.carries))
}
