//! `reins order`, and `prove` modulo axioms.

use crate::{Desk, assert_contains};

const SUM: &str = "(VAR x y) (THEORY (AC p)) (RULES p(x, s(y)) -> s(p(x, y)))";

#[test]
fn the_examples_of_the_lecture_hold_and_are_proved() {
    let desk = Desk::with_samples();
    for (file, order) in [
        ("addition.trs", "--rpo '+ > s > 0'"),
        ("natu.maude", ""),
        ("natu.maude", "--rpo '^ > * > + > s'"),
        ("natu-ls.maude", ""),
        ("swap.trs", "--poly 'f(x)=x^3; g(x)=2*x'"),
    ] {
        assert_eq!(desk.run(&format!("order fixtures/orders/{file} {order}")).answer(), "HOLDS");
        assert_eq!(desk.run(&format!("prove fixtures/orders/{file}")).answer(), "YES");
    }
}

#[test]
fn a_failure_is_traced_to_its_cause() {
    let desk = Desk::with_samples();
    let fails = |order: &str, cause: &str| {
        let run = desk.fail(&format!("order fixtures/orders/{order}"), 1, "does not prove");
        assert_eq!(run.answer(), "FAILS");
        assert_contains(&run.stdout, cause);
    };
    fails("arithmetic.trs --rpo 'times > plus; times > s'", "plus is not above s");
    fails("arithmetic.trs --rpo 'times > plus > s'", "s(x) ≯ y");
    fails("natu.maude --status '+=lex'", "Axiom x + y = y + x: fails");
    fails("swap.trs --poly 'f(x)=x^2; g(x)=x^2'", "false for x = 1: the sides are 1 and 1");
    fails("swap.trs --poly 'f(x)=x+1; g(x)=2x'", "2·x + 1 > 2·x + 2 is false");
}

#[test]
fn polynomials_hold_fail_or_stay_undecided() {
    let desk = Desk::new();
    desk.write("a.trs", "(VAR x y) (RULES f(x, y) -> g(x, y))").write("sum.trs", SUM);
    let order = |f: &str, g: &str, status| {
        desk.pipe("", &format!("order a.trs --poly 'f(x,y)={f}; g(x,y)={g}'"), status).stdout
    };
    assert_contains(&order("x^2+y+26", "10x+y", 0), "HOLDS");
    assert_contains(&order("x^2+y+25", "10x+y", 1), "false for x = 5, y = 1");
    assert_contains(&order("x+y+100000000", "x^2+y", 1), "FAILS");
    assert_contains(&order("x^2+y^2+1", "2x*y", 1), "UNDECIDED");

    assert_eq!(desk.run("order sum.trs --poly 'p(x,y)=2*x*y; s(x)=x+1'").answer(), "HOLDS");
    let run = desk.fail("order sum.trs --poly 'p(x,y)=2x+2y; s(x)=x+1'", 1, "does not prove");
    assert_contains(&run.stdout, "Axiom p(x, p(y, z)) = p(p(x, y), z): fails");
}

#[test]
fn a_frozen_argument_needs_no_variable() {
    let desk = Desk::new();
    desk.write("a.trs", "(VAR x) (STRATEGY CONTEXTSENSITIVE (c)) (RULES f(x) -> c(f(x)))");
    assert_eq!(desk.run("order a.trs --poly 'f(x)=x+1; c(x)=1'").answer(), "HOLDS");
    desk.fail("order a.trs --poly 'f(x)=2; c(x)=1'", 2, "`x` is missing");
}

#[test]
fn a_completion_keeps_what_is_given_and_reads_back() {
    let desk = Desk::with_samples();
    desk.write("sum.trs", SUM);
    let line = |text: &str, title: &str| {
        text.lines().find_map(|line| line.strip_prefix(title)).unwrap().to_owned()
    };
    let found =
        desk.run("order fixtures/orders/arithmetic.trs --rpo '0 > times' --complete").stdout;
    let (precedence, status) = (line(&found, "Precedence: "), line(&found, "Status: "));
    assert_eq!(precedence, "0 > times > plus > s");
    desk.run(&format!(
        "order fixtures/orders/arithmetic.trs --rpo '{precedence}' --status '{status}'"
    ));
    let found =
        line(&desk.run("order sum.trs --poly 's(x)=x+3' --complete").stdout, "Polynomials: ");
    assert_contains(&found, "s(x) = x + 3");
    desk.run(&format!("order sum.trs --poly '{found}'"));
    desk.fail("order sum.trs --rpo 's > p' --complete", 1, "no completion");
    desk.fail(
        "order fixtures/orders/arithmetic.trs --status plus=lex --complete",
        1,
        "no completion",
    );
}

#[test]
fn a_bad_order_is_a_located_error() {
    let desk = Desk::with_samples();
    for (order, message) in [
        ("--rpo 'times > plus = s > times'", "--rpo:1:16: `s > times` closes a cycle"),
        ("--rpo 'times > minus'", "--rpo:1:9: the problem has no symbol `minus`"),
        ("--status 'plus=lex(2,2)'", "--status:1:9: this is no permutation"),
        ("--poly 'plus(x,y)=2*x'", "--poly:1:11: `y` is missing"),
        ("--poly 's(x)=x+z'", "--poly:1:8: `z` is not among"),
        ("--poly '0=0'", "not positive"),
        ("--poly 's(x)=x+1'", "no polynomial for `plus`, `0`, `times`"),
        ("", "no order to check"),
    ] {
        desk.fail(&format!("order fixtures/orders/arithmetic.trs {order}"), 2, message);
    }
}

#[test]
fn axioms_can_close_a_cycle() {
    let desk = Desk::new();
    for (theory, rules) in [
        ("C", "f(a, b) -> f(b, a)"),
        ("AC", "f(a, a) -> f(b, f(a, c)) f(b, c) -> a"),
        ("A", "f(f(a, b), c) -> f(a, f(b, c))"),
    ] {
        desk.write("free.trs", &format!("(RULES {rules})"));
        desk.write("modulo.trs", &format!("(THEORY ({theory} f)) (RULES {rules})"));
        assert_eq!(desk.run("prove free.trs").answer(), "YES");
        assert_ne!(desk.run("prove modulo.trs --timeout 0.3").answer(), "YES");
    }
}
