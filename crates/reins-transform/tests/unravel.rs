//! The unravelings against a plain interpreter of conditional rules.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{
    Budget, Clause, Condition, ConditionKind, Position, Problem, Rule, Set, Substitution, Term,
    Theory, Var,
};
use reins_rewrite::Relation;
use reins_testing::conditional;
use reins_testing::{restricted_problems, symbols, terms};
use reins_transform::{Method, TransformError};

const METHODS: [Method; 2] = [Method::Unravel, Method::CompactUnravel];

/// The positions at which the output must rewrite to keep up.
type Path = Vec<Position>;

#[derive(Default)]
struct Attempts {
    rewrites: Vec<(Term, Path)>,
    /// Each side of a condition that is entered, and where the output should hold it.
    entries: Vec<(Term, Position, Path)>,
}

/// What trying every rule on `term` leads to, with conditions nested up to `depth`.
fn attempts(problem: &Problem, term: &Term, depth: usize) -> Attempts {
    let is_join = problem.condition_kind == ConditionKind::Join;
    let mut found = Attempts::default();
    for (at, part) in problem.replacement.active_positions(term) {
        for clause in &problem.clauses {
            let matcher = clause.rule.lhs.matcher(part);
            let mut ways = Vec::from_iter(matcher.map(|values| (values, vec![at.clone()])));
            for Condition { lhs, rhs } in &clause.conditions {
                for (values, path) in std::mem::take(&mut ways).into_iter().take(4) {
                    let mut side = |i: usize, side: &Term| {
                        found.entries.push((values.apply(side), at.child(i), path.clone()));
                        reducts(problem, values.apply(side), &at.child(i), depth)
                    };
                    let lefts = side(0, lhs);
                    let rights = if is_join { side(1, rhs) } else { Vec::new() };
                    for (left, steps) in lefts {
                        let mut values: Substitution = values.clone();
                        let rest = match is_join {
                            true => rights.iter().find(|(t, _)| *t == left).map(|(_, p)| &p[..]),
                            false => values.extend_to_match(rhs, &left).then_some(&[][..]),
                        };
                        let done = std::slice::from_ref(&at);
                        ways.extend(
                            rest.map(|rest| (values, [&path, &steps, rest, done].concat())),
                        );
                    }
                }
            }
            for (values, path) in ways {
                found
                    .rewrites
                    .push((term.replace(&at, values.apply(&clause.rule.rhs)).unwrap(), path));
            }
        }
    }
    found
}

/// `term` and a few of its reducts, with the paths that lead to them below `at`.
fn reducts(problem: &Problem, term: Term, at: &Position, depth: usize) -> Vec<(Term, Path)> {
    let mut found = vec![(term, Vec::new())];
    for next in 0..depth {
        let Some((term, path)) = found.get(next).filter(|(t, _)| t.size() < 20).cloned() else {
            break;
        };
        for (result, steps) in attempts(problem, &term, depth - 1).rewrites.into_iter().take(2) {
            let steps = steps.iter().map(|step| at.join(step));
            found.push((result, path.iter().cloned().chain(steps).collect()));
        }
    }
    found
}

/// The terms that steps at the positions of `path` lead to.
fn follow(relation: &Relation, start: &Term, path: &Path) -> Set<Term> {
    path.iter().fold(Set::from_iter([start.clone()]), |terms, at| {
        let steps = terms.iter().flat_map(|term| relation.steps(term));
        steps.filter(|step| step.position == *at).map(|step| step.result).collect()
    })
}

/// Deterministic problems. Each rule has a twin that agrees with it up to the first pattern.
fn conditional_problems() -> impl Strategy<Value = Problem> {
    let small = || terms().prop_filter("large", |term| term.size() <= 4);
    let pattern = prop_oneof![small(), Just(Term::var(Var::named("w")))];
    let tails = vec((vec((small(), pattern), 0..=2), small()), 6);
    (restricted_problems(), tails, prop::bool::weighted(0.3)).prop_map(|(problem, tails, join)| {
        let clause = |i: usize| {
            let (sides, rhs) = &tails[i];
            let lhs = problem.clauses.get(i / 2)?.rule.lhs.clone();
            let mut bound = lhs.vars();
            let within = |term: &Term, bound: &Set<Var>| {
                let spare = bound.last().map_or(Term::constant(symbols()[0]), |&v| Term::var(v));
                term.map_vars(&mut |v| {
                    if bound.contains(&v) { Term::var(v) } else { spare.clone() }
                })
            };
            let mut conditions = Vec::new();
            for (j, (s, t)) in sides.iter().enumerate() {
                let twin = tails[i - i % 2].0.first().filter(|_| j == 0);
                let lhs = within(twin.map_or(s, |(s, _)| s), &bound);
                let rhs = if join { within(t, &bound) } else { t.clone() };
                bound.extend(rhs.vars());
                conditions.push(Condition { lhs, rhs });
            }
            Some(Clause { conditions, ..Rule::new(lhs, within(rhs, &bound)).into() })
        };
        let clauses = (0..tails.len()).filter_map(clause).collect();
        let condition_kind = if join { ConditionKind::Join } else { ConditionKind::Oriented };
        Problem { clauses, condition_kind, ..problem }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), ..Default::default() })]

    #[test]
    fn every_step_and_every_attempt_is_simulated(problem in conditional_problems(), start in terms()) {
        let outputs = METHODS.map(|m| m.apply(&problem, 100, &Budget::unlimited()).unwrap().problem);
        for start in problem.rules().step_by(2).map(|rule| &rule.lhs).chain([&start]) {
            let found = attempts(&problem, start, 2);
            for output in &outputs {
                prop_assert!(output.rules().all(Rule::is_proper) && !output.is_conditional());
                let relation = Relation::new(output);
                for (result, path) in found.rewrites.iter().filter(|(_, path)| path.len() < 7).take(5) {
                    prop_assert!(follow(&relation, start, path).contains(result), "{start} → {result}");
                }
                for (side, at, path) in found.entries.iter().take(5) {
                    let holds = |t: &Term| t.at(at) == Some(side) && output.replacement.allows(t, at);
                    prop_assert!(follow(&relation, start, path).iter().any(holds), "{start} ⇝ {side}");
                }
            }
        }
    }
}

fn unravel(method: Method, problem: &Problem) -> Result<Problem, TransformError> {
    method.apply(problem, 100, &Budget::unlimited()).map(|transformed| transformed.problem)
}

#[test]
fn only_the_compact_form_shares_symbols_and_drops_variables() {
    let problem = conditional(&["f(?x, ?y) -> ?y | ?x -> a", "f(?u, ?v) -> b | ?u -> b"]);
    let rules = |method, active| {
        let output = unravel(method, &problem).unwrap();
        assert!(
            output.replacement.active_args(output.signature.lookup("U1").unwrap()).eq(0..active)
        );
        Vec::from_iter(output.rules().map(Rule::to_string)).join("; ")
    };
    assert_eq!(
        rules(Method::Unravel, 1),
        "f(x, y) → U1(x, x, y); U1(a, x, y) → y; f(u, v) → U2(u, u, v); U2(b, u, v) → b"
    );
    assert_eq!(rules(Method::CompactUnravel, 2), "f(x, y) → U1(x, y); U1(a, y) → y; U1(b, v) → b");
}

#[test]
fn axioms_and_annotations_are_kept_and_names_stay_apart() {
    let mut problem = conditional(&["f(?x, ?y) -> U1(?x) | ?x -> a"]);
    let [f, own] = ["f", "U1"].map(|name| problem.signature.lookup(name).unwrap());
    problem
        .signature
        .declare(f, reins_core::Declaration { theory: Some(Theory::AC), profile: None });
    problem.annotations.set(own, vec![0]);
    problem.strategy = reins_core::Strategy::OnDemand;
    let output = unravel(Method::Unravel, &problem).unwrap();
    assert_eq!(output.signature.theory(f), Some(Theory::AC));
    assert!(output.signature.contains(own) && !output.replacement.is_active(own, 0));
}

#[test]
fn what_cannot_be_evaluated_from_left_to_right_is_refused() {
    let with_kind = |condition_kind, rule| Problem { condition_kind, ..conditional(&[rule]) };
    for (problem, cause) in [
        (conditional(&["a -> b | ?y -> a | a -> ?y"]), "condition 1 evaluates y"),
        (with_kind(ConditionKind::Join, "a -> b | b -> ?y"), "condition 1 evaluates y"),
        (with_kind(ConditionKind::SemiEquational, "a -> b | b -> c"), "semi-equational"),
    ] {
        for method in METHODS {
            assert!(unravel(method, &problem).unwrap_err().to_string().contains(cause));
        }
    }
}
