//! `reins narrow` and `eval --model natural`.

use crate::{Desk, assert_contains};

const T1: &str = "eq(%(!(s(s(s(0)))), min(X, -(X, 0))), %(!(s(s(s(0)))), 0))";

fn narrow(desk: &Desk, file: &str, rest: &str) -> Vec<String> {
    desk.run(&format!("narrow fixtures/narrowing/{file} {rest}"))
        .stdout
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn example_1_is_solved_without_the_factorial() {
    let desk = Desk::with_samples();
    let lines = narrow(&desk, "example-1.trs", &format!("'{T1}' --narroxes"));
    let steps: Vec<_> = lines.iter().map(|line| line.split("    ").next().unwrap()).collect();
    assert_eq!(steps, ["1.2 with X := 0", "1.2.2 with X := s(X')"]);

    let lines = narrow(&desk, "example-1.trs", &format!("'{T1} ->* True' --solutions 1 --trace"));
    assert_eq!(lines[0], "X := 0");
    assert_contains(&lines[2], "by rule 5");
    assert_contains(&lines[3], "→ True");
    assert_contains(&lines[4], "limit of --solutions");
}

#[test]
fn equations_over_numbers_and_lists_are_solved() {
    let desk = Desk::with_samples();
    let lines = narrow(&desk, "lists.maude", "'X + Y =? s(s(0))'");
    assert_eq!(
        lines[..3],
        ["X := 0, Y := s(s(0))", "X := s(0), Y := s(0)", "X := s(s(0)), Y := 0"]
    );
    assert_contains(&lines[3], "No further normalized solution");
    let lines = narrow(&desk, "lists.maude", r"'L ++ M ->* take(0, M) /\ X =? X'");
    assert_contains(&lines[0], "No normalized solution");
    let lines =
        narrow(&desk, "lists.maude", r"'length(L) =? s(0) /\ L ++ M =? take(s(s(0)), from(X))'");
    assert_eq!(lines[0], "L := X : nil, M := s(X) : nil, X := X");
    assert_eq!(lines.len(), 2);
}

#[test]
fn the_protocol_has_an_attack() {
    let lines = narrow(&Desk::with_samples(), "echo.trs", "'run(R) ->* secret' --solutions 1");
    assert_eq!(lines[0], "R := open(send(sign(eve,seen)))");
}

#[test]
fn a_goal_is_refuted_where_ordinary_narrowing_does_not_end() {
    let desk = Desk::with_samples();
    for goal in ["(second (from x)) ->* z", "even(double(x)) =? no", "x =? s(x)"] {
        assert_contains(&narrow(&desk, "parity.ari", &format!("'{goal}'"))[0], "exhausted");
    }
    let line = "narrow fixtures/narrowing/parity.ari '(second (from x)) ->* z' --unrestricted";
    assert_contains(&desk.fail(&format!("{line} --depth 30"), 1, "limit").stdout, "--depth");
    assert_contains(
        &desk.fail(&format!("{line} --max-memory 1"), 1, "limit").stdout,
        "--max-memory",
    );
}

#[test]
fn frozen_arguments_and_extra_variables_are_respected() {
    let desk = Desk::new();
    desk.write(
        "a.trs",
        "(VAR x y) (STRATEGY CONTEXTSENSITIVE (c)) (RULES f(x) -> c(x) a -> b g -> h(y))",
    );
    assert_eq!(desk.run("narrow a.trs 'f(a) ->* c(b)'").answer(), "The goal holds.");
    assert_contains(desk.run("narrow a.trs 'c(a) ->* c(b)'").answer(), "No normalized");
    assert_contains(&desk.run("narrow a.trs 'g ->* h(c(b))' --trace").stdout, "→ h(c(b))");
    desk.write(
        "a.maude",
        "fmod M is sort S . ops a b : -> S . op c : S -> S [frozen] . eq a = b . endfm",
    );
    assert_contains(desk.run("narrow a.maude 'c(a) ->* c(b)'").answer(), "No normalized");
}

#[test]
fn solutions_are_well_sorted() {
    let desk = Desk::new();
    let module = "fmod M is sorts A B . subsort A < B . op a : -> A . op b : -> B . op f : B -> B .
        eq f(a) = b . eq f(b) = b .";
    desk.write("a.maude", &format!("{module} endfm"));
    let run = desk.run("narrow a.maude 'f(X:A) ->* b'");
    assert_eq!((run.answer(), run.stdout.lines().count()), ("X := a", 2));
    desk.write("a.maude", &format!("{module} eq f(f(X:A)) = a . endfm"));
    desk.fail("narrow a.maude 'f(X:A) ->* b'", 2, "below that of its place");
}

#[test]
fn a_malformed_goal_is_a_located_error() {
    let desk = Desk::with_samples();
    for (goal, message) in [
        ("even(z)", "<goal>:1:1: expected `s ->* t` or `s =? t`"),
        ("even(z) =? ", "<goal>:1:9: expected a term on both sides"),
        ("z =? z z =? z", "<goal>:1:10: expected `/\\`"),
        (r"z =? z /\ z ->* s(z, z)", "<goal>:1:17:"),
        ("s(z ->* z", "<goal>:1:"),
    ] {
        desk.fail(&format!("narrow fixtures/narrowing/parity.ari '{goal}'"), 2, message);
    }
    desk.fail("narrow fixtures/orders/natu.maude 'X =? 0'", 2, "cannot use axioms");
}

#[test]
fn natural_rewriting_takes_only_demanded_steps() {
    let desk = Desk::with_samples();
    let term = T1.replace('X', "0");
    let run = desk
        .run(&format!("eval fixtures/narrowing/example-1.trs '{term}' --model natural --steps 2"));
    assert_eq!(run.answer(), "True");
    let line = "eval fixtures/narrowing/lists.maude 'take(s(s(0)), from(0))' --model natural";
    assert_eq!(desk.run(line).answer(), "0 : take(s(0), from(s(0)))");
    assert_eq!(desk.run(&format!("{line} --normalize")).answer(), "0 : s(0) : nil");
}
