//! Conditional rules in `prove`, `check` and `transform`.

use serde_json::Value;

use crate::{Desk, assert_contains};

const FOLDER: &str = "tpdb-samples/ari/TRS_Conditional/Tests";

#[test]
fn the_claim_is_operational_termination_and_saved_proofs_pass() {
    let desk = Desk::with_samples();
    for (name, claim, rewrites_forever) in [
        ("unzip", "is operationally terminating", Value::Null),
        ("ask_again", "is not operationally terminating", false.into()),
        ("stuck_gauge", "is not operationally terminating", true.into()),
    ] {
        let file = format!("{FOLDER}/{name}.ari");
        let run = desk.run(&format!("prove {file}"));
        assert_contains(&run.stdout, claim);
        desk.run(&format!("prove {file} --proof json --output proof.json"));
        assert_eq!(desk.run(&format!("check {file} proof.json")).answer(), run.answer());
        let saved: Value = serde_json::from_str(&desk.read("proof.json")).unwrap();
        assert_eq!(saved["proof"]["conditional-loop"]["rewrites_forever"], rewrites_forever);
    }
}

#[test]
fn a_loop_shows_why_its_conditions_hold() {
    let run = Desk::with_samples().run(&format!("prove {FOLDER}/stuck_gauge.ari"));
    assert_contains(&run.stdout, "Condition 1 holds, as level(full) ≈ above(empty).");
    assert_contains(&run.stdout, "there is an infinite rewrite sequence");
}

#[test]
fn a_join_evaluates_both_sides() {
    for (rules, answer) in [
        ("a -> a | c -> b  b -> c", "YES"),
        ("a -> a | c -><- b  b -> c", "NO"),
        ("a -> b | c -> f(a)", "YES"),
        ("a -> b | c -><- f(a)", "NO"),
        ("a -> b | c -><- d  d -> c", "YES"),
    ] {
        let run = Desk::new().pipe(&format!("(RULES {rules})"), "prove -", 0);
        assert_eq!(run.answer(), answer, "{rules}");
    }
}

#[test]
fn a_condition_is_entered_only_after_those_before_it() {
    for (rules, answer) in [("", "YES"), ("c -> d", "NO")] {
        let file = format!("(RULES a -> b | c -> d, a -> b  {rules})");
        assert_eq!(Desk::new().pipe(&file, "prove -", 0).answer(), answer);
    }
}

#[test]
fn a_strategy_is_dropped_for_yes_and_never_for_no() {
    let desk = Desk::with_samples();
    assert_eq!(desk.run(&format!("prove {FOLDER}/unzip.ari --strategy innermost")).answer(), "YES");
    let file = "(VAR x) (RULES a -> f(a) | b -> b  f(x) -> b)";
    assert_eq!(desk.pipe(file, "prove - --strategy outermost --timeout 0.2", 0).answer(), "MAYBE");
}

#[test]
fn a_rule_that_is_not_deterministic_is_named() {
    let desk = Desk::new();
    desk.write("guess.trs", "(VAR x) (RULES a -> b | g(x) -> b)");
    desk.fail("transform guess.trs", 2, "rule 1 is not deterministic");
    desk.write("both.ari", "(format CTRS semi-equational) (fun a 0) (fun b 0) (rule a b (= b b))");
    let run = desk.run("prove both.ari");
    assert_eq!(run.answer(), "MAYBE");
    assert_contains(&run.stdout, "semi-equational");
}

#[test]
fn transform_goes_one_stage_by_default_and_all_the_way_on_request() {
    let desk = Desk::with_samples();
    let file = format!("{FOLDER}/unzip.ari");
    let unraveled = desk.run(&format!("transform {file}"));
    assert_contains(&unraveled.stdout, "(fun U1 3 :replacement-map (1))");
    assert_contains(&unraveled.stderr, "YES carries back to the original problem; NO does not.");

    let plain = desk.run(&format!("transform {file} --method context-sensitive")).stdout;
    assert_contains(&plain, "(format TRS)");
    assert_contains(&plain, "(rule (active (unzip nil)) (mark (pair nil nil)))");
    let in_two_runs = desk.pipe(&unraveled.stdout, "transform -", 0).stdout;
    assert_eq!(in_two_runs.lines().count(), plain.lines().count());
    assert_contains(&in_two_runs, "(format TRS)");
}
