//! Bounded searches that follow the definitions, and share nothing with the prover.

use proptest::prelude::*;
use reins_core::{
    Condition, ConditionKind, Position, Problem, Set, Strategy, Substitution, Term, Theory,
};
use reins_proof::Loop;
use reins_rewrite::{Literal, Relation};

const MAX_SIZE: usize = 20;

/// Whether a few steps lead from `start` back to it, or its evaluation comes back to a state.
pub fn has_cycle(problem: &Problem, start: &Term) -> bool {
    if problem.strategy == Strategy::OnDemand {
        return evaluation_repeats(problem, start);
    }
    let relation = Relation::new(problem);
    let steps = |term: &Term| match problem.is_conditional() {
        true => conditional_steps(problem, term, 2),
        false => {
            let steps = class(problem, term).into_iter().flat_map(|term| relation.steps(&term));
            steps.map(|step| step.result).collect()
        }
    };
    let reached = closure(steps(start), 20, steps);
    class(problem, start).iter().any(|term| reached.contains(term))
}

/// The `seeds`, and what `next` gives for the first `limit` terms, breadth first.
fn closure(seeds: Vec<Term>, limit: usize, next: impl Fn(&Term) -> Vec<Term>) -> Set<Term> {
    let mut reached = Set::from_iter(seeds);
    for index in 0..limit {
        let Some(results) = reached.get_index(index).map(&next) else { break };
        reached.extend(results.into_iter().filter(|term| term.size() < MAX_SIZE));
    }
    reached
}

/// Some of the terms that equal `term` modulo the axioms.
fn class(problem: &Problem, term: &Term) -> Set<Term> {
    closure(vec![term.clone()], 3, |term| {
        let mut equals = Vec::new();
        for (position, part) in term.positions() {
            let (Some(f), [left, right]) = (part.root(), part.args()) else { continue };
            let Some(theory) = problem.signature.theory(f) else { continue };
            let join = |left: &Term, right: &Term| Term::app(f, [left.clone(), right.clone()]);
            let nests = |arg: &Term| theory != Theory::C && arg.root() == Some(f);
            let variants = [
                (theory != Theory::A).then(|| join(right, left)),
                nests(left).then(|| join(&left.args()[0], &join(&left.args()[1], right))),
                nests(right).then(|| join(&join(left, &right.args()[0]), &right.args()[1])),
            ];
            equals.extend(variants.into_iter().filter_map(|part| term.replace(&position, part?)));
        }
        equals
    })
}

/// The steps at active positions whose conditions nest less than `levels` deep.
fn conditional_steps(problem: &Problem, term: &Term, levels: u32) -> Vec<Term> {
    let mut results = Vec::new();
    for (position, part) in problem.replacement.active_positions(term).filter(|_| levels > 0) {
        for clause in &problem.clauses {
            let mut matchers = Vec::from_iter(clause.rule.lhs.matcher(part));
            for condition in &clause.conditions {
                let solve = |matcher| solutions(problem, condition, matcher, levels - 1);
                matchers = matchers.into_iter().flat_map(solve).collect();
            }
            let contracta = matchers.iter().map(|matcher| matcher.apply(&clause.rule.rhs));
            results.extend(contracta.filter_map(|new| term.replace(&position, new)));
        }
    }
    results
}

/// The extensions of `matcher` under which `condition` holds.
fn solutions(
    problem: &Problem,
    condition: &Condition,
    matcher: Substitution,
    levels: u32,
) -> Vec<Substitution> {
    let reducts = |side| {
        closure(vec![matcher.apply(side)], 3, |term| conditional_steps(problem, term, levels))
    };
    let left = reducts(&condition.lhs);
    if problem.condition_kind != ConditionKind::Oriented {
        return Vec::from_iter((!left.is_disjoint(&reducts(&condition.rhs))).then_some(matcher));
    }
    let extend = |reduct| {
        let mut matcher = matcher.clone();
        matcher.extend_to_match(&condition.rhs, reduct).then_some(matcher)
    };
    left.iter().filter_map(extend).collect()
}

/// Whether the evaluation of some labeled subterm comes to that same subterm before it ends.
fn evaluation_repeats(problem: &Problem, start: &Term) -> bool {
    let mut evaluation = Literal::new(problem, start).unwrap();
    let mut unfinished: Vec<(usize, Term)> = Vec::new();
    for _ in 0..200 {
        let Some(case) = evaluation.next_case() else { break };
        let (depth, focus) = (evaluation.depth(), evaluation.focus().clone());
        unfinished.retain(|&(earlier, _)| earlier <= depth);
        if focus.size() > 10 * MAX_SIZE {
            break;
        } else if case.number() == 4 {
            if unfinished.iter().any(|(_, earlier)| *earlier == focus) {
                return true;
            }
            unfinished.push((depth, focus));
        }
        evaluation.take(&case);
    }
    false
}

/// Replays the first rounds of `lasso` step by step.
pub fn unroll(problem: &Problem, lasso: &Loop) -> Result<(), TestCaseError> {
    let relation = Relation::new(problem);
    let (mut terms, mut hole) = (Vec::from_iter(lasso.terms().cloned()), Position::root());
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
