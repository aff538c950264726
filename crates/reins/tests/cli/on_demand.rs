//! Annotations: the examples of Alpuente, Escobar, Gramlich and Lucas, TCS 2010.

use reins_core::{Problem, Rule, Set};

use crate::{Desk, assert_contains, json_lines};

const FOLDER: &str = "fixtures/on-demand";

#[track_caller]
fn assert_evaluates(desk: &Desk, file: &str, term: &str, result: &str) {
    assert_eq!(desk.run(&format!("eval {FOLDER}/{file} \"{term}\"")).answer(), result);
}

#[track_caller]
fn assert_diverges(desk: &Desk, file: &str, term: &str) {
    desk.fail(&format!("eval {FOLDER}/{file} \"{term}\" --steps 300"), 1, "the term so far is");
}

#[test]
fn the_examples_get_their_results() {
    let desk = Desk::with_samples();
    let results = [
        ("positive.maude --module LIST-NAT", "take(s(0), from(0))", "0 . take(0, from(s(0)))"),
        ("positive.maude --module LIST-NAT --normalize", "take(s(0), from(0))", "0 . nil"),
        ("positive.maude --module PI", "pi(s(s(0)))", "seriesPos(s(s(0)), 0 . from(s(0)))"),
        ("comparisons.maude", "geq(foo, 0 + 0)", "true"),
        ("comparisons.maude", "lt(foo, 0)", "lt(foo, 0)"),
        ("lazy.maude --module PI", "pi(s(s(0)))", "1/ s(0) . -1/ s(s(s(0))) . nil"),
        ("positive.maude", "length(from(0))", "length'(from(0))"),
        ("example-24.trs", "f(g(a,b))", "f(g(a,b))"),
        ("example-25.trs", "f(a,b)", "f(a,b)"),
        ("example-26b.trs", "f(g,foo)", "a"),
        ("example-34.trs", "g(f(foo))", "0"),
        ("example-35.trs --model on-demand-rewriting", "f(inf)", "0"),
        ("lazy.maude", "g", "0"),
        ("comparisons.maude --model nakamura-ogata", "geq(foo, 0 + 0)", "true"),
        ("lazy.maude --module PI --model nakamura-ogata", "pi(s(0))", "1/ s(0) . nil"),
        ("positive.maude --module PI --model lazy", "pi(s(0))", "1/ s(0) . nil"),
    ];
    for (file, term, result) in results {
        assert_evaluates(&desk, file, term, result);
    }
    assert_diverges(&desk, "comparisons.maude", "geq(0 + 0, foo)");
    assert_diverges(&desk, "comparisons.maude --model nakamura-ogata", "lt(foo, 0)");
    assert_diverges(&desk, "positive.maude --model nakamura-ogata", "length(from(0))");
    assert_diverges(&desk, "positive.maude --model lazy", "length(from(0))");
    assert_diverges(&desk, "example-26a.trs", "f(g,foo)");
    assert_diverges(&desk, "example-35.trs", "f(inf)");
}

/// Figure 6.
#[test]
fn the_trace_shows_the_cases() {
    let run = Desk::with_samples()
        .run(&format!("eval {FOLDER}/lazy.maude --module PI 'pi(s(s(0)))' --trace"));
    let cases: String =
        run.stdout.lines().filter_map(|line| line.strip_prefix("case ")?.get(..1)).collect();
    assert!(cases.starts_with("222151514212214213516221514213517"), "{cases}");
    assert_contains(&run.stdout, "seriesPos (1 2 | 0): position 2.2 is demanded");
}

/// Remark 1.
#[test]
fn the_order_of_the_indices_matters() {
    let desk = Desk::with_samples();
    let original = desk.read(&format!("{FOLDER}/comparisons.maude"));
    for list in ["1 2 0", "2 1 0", "1 -2 0", "-2 1 0", "-1 -2 0", "-1 2 0", "2 -1 0", "-2 -1 0"] {
        desk.write(&format!("{FOLDER}/order.maude"), &original.replace("-2 -1 0", list));
        assert_diverges(&desk, "order.maude", "geq(0 + 0, foo)");
        match list {
            "-1 2 0" | "2 -1 0" | "-2 -1 0" => {
                assert_evaluates(&desk, "order.maude", "geq(foo, 0 + 0)", "true")
            }
            _ => assert_diverges(&desk, "order.maude", "geq(foo, 0 + 0)"),
        }
    }
}

/// Table 2: with a negative index, `0 - n` takes one step however costly `n` is.
#[test]
fn negative_indices_save_steps() {
    let desk = Desk::with_samples();
    let original = desk.read(&format!("{FOLDER}/nat.maude"));
    let large = "((s(s(s(0))) ^2) ^2) ^2";
    let variants = [
        (["1 2 0", "1 2 0", "1 0"], false),
        (["1 0", "1 2 0", "0"], false),
        (["1 0", "1 -2 0", "0"], true),
        (["-1 0", "-1 -2 0", "0"], true),
    ];
    for ([sum, difference, square], is_quick) in variants {
        let operators = format!(
            "ops _+_ _*_ : Nat Nat -> Nat [strat ({sum})] . op _-_ : Nat Nat -> Nat [strat ({difference})] ."
        );
        let module = original.replace("ops _+_ _-_ _*_ : Nat Nat -> Nat .", &operators);
        let module =
            module.replace("_^2 : Nat -> Nat", &format!("_^2 : Nat -> Nat [strat ({square})]"));
        desk.write(&format!("{FOLDER}/table.maude"), &module);
        assert_evaluates(&desk, "table.maude", &format!("({large}) - ({large})"), "0");
        assert_evaluates(&desk, "table.maude", &format!("0 - ({large})"), "0");
        let quick = format!("eval {FOLDER}/table.maude '0 - ({large})' --steps 1");
        desk.pipe("", &quick, i32::from(!is_quick));
    }
}

#[test]
fn prove_decides_the_examples() {
    let desk = Desk::with_samples();
    let answers = [
        ("lazy.maude --module PI", "YES"),
        ("positive.maude --module LIST-NAT-LENGTH", "YES"),
        ("lazy.maude --module EXAMPLE-38", "YES"),
        ("counterexample-1.trs", "NO"),
        ("counterexample-2.trs", "NO"),
        ("example-35.trs --ground", "NO"),
        ("comparisons.maude", "NO"),
    ];
    for (name, answer) in answers {
        assert_eq!(
            desk.run(&format!("prove {FOLDER}/{name} --timeout 20 --proof json -o p.json"))
                .answer(),
            answer,
            "{name}"
        );
        assert_eq!(desk.run(&format!("check {FOLDER}/{name} p.json")).answer(), answer);
    }
}

#[test]
fn the_published_transformation_is_not_sound() {
    let desk = Desk::with_samples();
    for name in ["counterexample-1.trs", "counterexample-2.trs"] {
        let run = desk.run(&format!("transform {FOLDER}/{name} --method on-demand-published"));
        assert_contains(&run.stderr, "Warning: neither YES nor NO");
        assert_eq!(desk.pipe(&run.stdout, "prove -", 0).answer(), "YES");
        let repaired = desk.run(&format!("transform {FOLDER}/{name}")).stdout;
        assert_eq!(desk.pipe(&repaired, "prove -", 0).answer(), "NO");
    }
}

/// Examples 37 and 39.
#[test]
fn the_published_transformation_splits_rules() {
    let desk = Desk::new();
    let examples = [
        (
            "third(c(X,c(Y,c(Z,XS)))) -> Z",
            "third(c(?x, ?xs)) -> third(c2(?x, ?xs));
             third(c2(?x, c(?y, ?xs))) -> third(c2(?x, c2(?y, ?xs)));
             third(c2(?x, c2(?y, c(?z, ?xs)))) -> ?z",
        ),
        (
            "pos(0,XS) -> nil  pos(s(Z),c(X,c(Y,XS))) -> d(Y,neg(Z,XS))",
            "pos(0, ?xs) -> nil;
             pos(s(?n), c(?x, ?xs)) -> pos(s(?n), c2(?x, ?xs));
             pos(s(?n), c2(?x, c(?y, ?xs))) -> d(?y, neg(?n, ?xs))",
        ),
    ];
    for (rules, expected) in examples {
        let file = format!("(VAR X Y Z XS) (RULES {rules}) (STRATEGY ONDEMAND (c 1 -2 0))");
        let output = desk.pipe(&file, "transform - --method on-demand-published", 0).stdout;
        assert!(output.contains("(c 1)") && output.contains("(c2 1 2)"), "{output}");
        let rules = |problem: Problem| Set::from_iter(problem.rules().map(Rule::canonical));
        let output = reins_formats::read(output.as_bytes(), "output", None).unwrap().problem;
        assert_eq!(rules(output), rules(expected.parse().unwrap()));
    }
}

#[test]
fn info_says_whether_results_are_head_normal() {
    let desk = Desk::with_samples();
    let obstacles = [
        ("lazy.maude --module PI", ""),
        ("positive.maude --module PI", "has no index"),
        ("example-24.trs", "defined symbol g"),
        ("example-25.trs", "not left-linear"),
    ];
    for (name, obstacle) in obstacles {
        let info = &json_lines(&desk.run(&format!("info --json {FOLDER}/{name}")).stdout)[0]["annotations"];
        assert_eq!(info["head_normal_forms"], obstacle.is_empty());
        assert_contains(info["obstacle"].as_str().unwrap_or(""), obstacle);
    }
}

#[test]
fn suggest_follows_the_left_sides() {
    let desk = Desk::with_samples();
    let lazy = desk.run("suggest fixtures/patterns/example-1.trs --annotations").stdout;
    assert_contains(&lazy, "(cons -2 0)");
    assert_eq!(desk.pipe(&lazy, "eval - 2nd(inf(0))", 0).answer(), "s(0)");
    let numbers = desk.run(&format!("suggest {FOLDER}/nat.maude --annotations")).stdout;
    assert_contains(&numbers, "op _-_ : Nat Nat -> Nat [strat (1 -2 0)] .");
    assert_eq!(desk.pipe(&numbers, "prove -", 0).answer(), "YES");
    desk.fail(&format!("suggest {FOLDER}/example-34.trs --annotations"), 1, "evaluation loops");
}
