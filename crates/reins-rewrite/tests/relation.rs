//! The steps that each strategy allows.

use reins_core::{Position, Problem, Strategy, Symbol, Term, Var};
use reins_rewrite::{Refusal, Relation};

fn problem(rules: &str, strategy: Strategy) -> Problem {
    rules.parse::<Problem>().unwrap().with_strategy(strategy)
}

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

/// The results of all steps, each of which must pass `check_step`.
fn results(problem: &Problem, start: &str) -> Vec<String> {
    let (relation, start) = (Relation::new(problem), term(start));
    let steps = relation.steps(&start);
    for step in &steps {
        let matcher = relation.check_step(&start, &step.position, step.rule, &step.result);
        assert_eq!(matcher.as_ref(), Ok(&step.matcher));
    }
    steps.iter().map(|step| step.result.to_string()).collect()
}

fn refusal(problem: &Problem, from: &str, position: &[usize], rule: usize, to: &str) -> Refusal {
    Relation::new(problem).check_step(&term(from), position, rule, &term(to)).unwrap_err()
}

const NESTED: &str = "a -> b; f(?x) -> c";

#[test]
fn each_strategy_picks_its_redexes() {
    let steps = |strategy| results(&problem(NESTED, strategy), "g(f(a), a)");
    assert_eq!(steps(Strategy::Full), ["g(c, a)", "g(f(b), a)", "g(f(a), b)"]);
    assert_eq!(steps(Strategy::Outermost), ["g(c, a)", "g(f(a), b)"]);
    assert_eq!(steps(Strategy::Innermost), ["g(f(b), a)", "g(f(a), b)"]);
}

#[test]
fn a_frozen_redex_is_neither_contracted_nor_in_the_way() {
    let mut problem = problem(NESTED, Strategy::Innermost);
    problem.replacement.set(Symbol::new("f", 1), []);
    assert_eq!(results(&problem, "f(a)"), ["c"]);
    assert_eq!(refusal(&problem, "f(a)", &[0], 0, "f(b)"), Refusal::Frozen(vec![0].into()));
}

#[test]
fn a_variable_left_side_makes_every_term_a_redex() {
    assert_eq!(results(&problem("?x -> a", Strategy::Outermost), "f(?y)"), ["a"]);
    assert_eq!(results(&problem("?x -> a", Strategy::Innermost), "f(?y)"), ["f(a)"]);
}

#[test]
fn an_extra_variable_is_fresh_and_takes_normal_forms_only_under_innermost() {
    let full = problem("a -> f(?x)", Strategy::Full);
    assert_eq!(results(&full, "g(?x, a)"), ["g(x, f(x₁))"]);
    assert!(Relation::new(&full).check_step(&term("a"), &[], 0, &term("f(a)")).is_ok());
    let innermost = full.with_strategy(Strategy::Innermost);
    assert_eq!(refusal(&innermost, "a", &[], 0, "f(a)"), Refusal::ReducibleValue(Var::named("x")));
}

#[test]
fn a_refusal_names_its_reason() {
    let outermost = problem(NESTED, Strategy::Outermost);
    let innermost = problem(NESTED, Strategy::Innermost);
    assert_eq!(refusal(&outermost, "f(a)", &[0], 0, "f(b)"), Refusal::RedexAbove(Position::root()));
    assert_eq!(refusal(&innermost, "f(a)", &[], 1, "c"), Refusal::RedexBelow(vec![0].into()));
    assert_eq!(refusal(&outermost, "a", &[], 2, "b"), Refusal::NoRule);
    assert_eq!(refusal(&outermost, "a", &[0], 0, "b"), Refusal::NoPosition(vec![0].into()));
    assert_eq!(refusal(&outermost, "b", &[], 0, "b"), Refusal::NoMatch(Position::root()));
    assert_eq!(refusal(&outermost, "a", &[], 0, "c"), Refusal::WrongResult);
    assert_eq!(refusal(&outermost, "g(a, a)", &[0], 0, "g(b, b)"), Refusal::WrongResult);
}
