//! What the outermost methods produce, claim and refuse.

use std::time::Duration;

use itertools::Itertools;
use reins_core::{
    Budget, Condition, Declaration, Problem, Profile, Rule, Set, Sort, Start, Stopped, Strategy,
    Symbol, Theory,
};
use reins_transform::{
    Detail, Labeling, Method, TransformError, Transformed, outermost_methods, redex_algebra_sizes,
};

const MINIMAL: Method = Method::DynamicLabeling { labeling: Labeling::Minimal };
const MAXIMAL: Method = Method::DynamicLabeling { labeling: Labeling::Maximal };
const R0: &str = "a -> f(a); f(f(?x)) -> b";
const R2: &str = "inf(?x) -> cons(?x, inf(s(?x))); cons(s(?x), ?y) -> nil";

fn outermost(rules: &str) -> Problem {
    rules.parse::<Problem>().unwrap().with_strategy(Strategy::Outermost)
}

fn ground(rules: &str) -> Problem {
    Problem { start: Start::Ground, ..outermost(rules) }
}

fn all_methods() -> impl Iterator<Item = Method> {
    outermost_methods().into_iter().chain([MINIMAL])
}

fn try_apply(method: &Method, problem: &Problem) -> Result<Transformed, TransformError> {
    method.apply(problem, 1_000_000, &Budget::unlimited())
}

fn apply(method: &Method, problem: &Problem) -> Transformed {
    try_apply(method, problem).unwrap()
}

#[track_caller]
fn assert_system(result: &Transformed, rules: &str, frozen: &str) {
    let canonical = |problem: &Problem| problem.rules().map(Rule::canonical).collect::<Set<_>>();
    assert_eq!(canonical(&result.problem), canonical(&rules.parse().unwrap()));
    let freezing = result.problem.replacement.freezing_symbols();
    assert_eq!(freezing.sorted().join(" "), frozen);
    assert_eq!((result.problem.strategy, result.problem.start), (Strategy::Full, Start::All));
}

#[test]
fn minimal_labeling_of_r0_is_as_printed() {
    let rules = "f(a_redex) -> f_redex(f(a_redex)); top(a_redex) -> top(f(a_redex));
                 top(f_redex(f(?x))) -> top(b); top(f_redex(f_redex(?x))) -> top(b)";
    assert_system(&apply(&MINIMAL, &ground(R0)), rules, "f_redex");
}

#[test]
fn minimal_labeling_of_r2_is_example_6_3() {
    let rules = "inf_redex(?x) -> cons(?x, inf_redex(s(?x)));
                 inf_redex(?x) -> cons_redex(?x, inf_redex(s(?x)));
                 cons_redex(s(?x), ?y) -> nil";
    assert_system(&apply(&MINIMAL, &ground(R2)), rules, "cons_redex inf_redex");
}

#[test]
fn maximal_labeling_of_r2_is_example_6_6() {
    let result = apply(&MAXIMAL, &ground(R2));
    let rules =
        "inf_0(?x) -> cons_0_0(?x, inf_1(s_0(?x))); inf_1(?x) -> cons_1_0(?x, inf_1(s_1(?x)));
                 cons_1_0(s_0(?x), ?y) -> nil; cons_1_0(s_1(?x), ?y) -> nil;
                 cons_1_1(s_0(?x), ?y) -> nil; cons_1_1(s_1(?x), ?y) -> nil";
    assert_system(&result, rules, "cons_1_0 cons_1_1 inf_0 inf_1");
    assert!(result.legend.contains(&"Value 0: _".to_owned()));
    assert!(result.legend.contains(&"Value 1: s(_)".to_owned()));
}

#[test]
fn propagated_labeling_of_r2_labels_only_what_matters() {
    let method = Method::ContextExtension { detail: Detail::Propagated, trimmed: true };
    let result = apply(&method, &ground(R2));
    let rules = "inf_0(?x) -> cons_0(?x, inf_1(s(?x))); inf_1(?x) -> cons_1(?x, inf_1(s(?x)));
                 cons_1(s(?x), ?y) -> nil";
    assert_system(&result, rules, "cons_1 inf_0 inf_1");
    assert!(result.legend.contains(&"cons is labeled by argument 1 ({0}, {1}).".to_owned()));
}

#[test]
fn trimming_leaves_out_contexts_that_change_no_label() {
    let method = Method::ContextExtension { detail: Detail::Minimal, trimmed: true };
    let rules = "f(a_redex) -> f_redex(f(a_redex)); top(a_redex) -> top(f(a_redex));
                 f_redex(f(?x)) -> b; f_redex(f_redex(?x)) -> b";
    assert_system(&apply(&method, &ground(R0)), rules, "f_redex");
}

#[test]
fn markers_climb_in_r0() {
    let method = Method::Relabeling { detail: Detail::Minimal, trimmed: false };
    let rules = "a_redex -> relabel_0_1(f(a_redex));
                 f_redex(f(?x)) -> relabel_1_0(b); f_redex(f_redex(?x)) -> relabel_1_0(b);
                 f(relabel_0_1(?x)) -> f_redex(?x);
                 top(relabel_0_1(?x)) -> top(?x); top(relabel_1_0(?x)) -> top(?x)";
    assert_system(&apply(&method, &ground(R0)), rules, "f_redex relabel_0_1 relabel_1_0");
}

#[test]
fn freezing_needs_distinct_variables_as_arguments() {
    let rules = "f(?x, ?y) -> ?x; g(?x, ?x) -> a; h(a) -> a; k(?x, a) -> a";
    assert_system(&apply(&Method::Freezing, &outermost(rules)), rules, "f");
}

#[test]
fn only_the_published_method_extends_a_collapsing_rule_that_keeps_the_value() {
    let problem = outermost("f(?x) -> ?x");
    let rules = "top(f_redex(?x)) -> top(?x); wrap(f_redex(?x)) -> wrap(?x)";
    assert_system(&apply(&MINIMAL, &problem), rules, "f_redex");
    let method = Method::ContextExtension { detail: Detail::Minimal, trimmed: false };
    assert_system(&apply(&method, &problem), "f_redex(?x) -> ?x", "f_redex");
}

#[test]
fn a_loop_that_needs_an_open_term_shows_only_for_all_terms() {
    let rules = "f(?x) -> g(f(?x)); g(f(a)) -> a; g(f(f(?x))) -> a; g(f(g(?x))) -> a";
    let unfrozen_g = |problem: Problem| {
        apply(&MINIMAL, &problem).problem.rules().any(|rule| {
            let mut subterms = rule.rhs.subterms().map(ToString::to_string);
            subterms.any(|term| term == "g(f_redex(x))")
        })
    };
    assert!(unfrozen_g(outermost(rules)));
    assert!(!unfrozen_g(ground(rules)));
}

#[test]
fn without_a_constant_there_are_no_ground_terms() {
    let rules = "f(?x) -> f(?x)";
    let sizes = redex_algebra_sizes(&ground(rules), &Budget::unlimited()).unwrap();
    assert_eq!((sizes.core, sizes.minimized), (0, 0));
    for method in all_methods().filter(|method| *method != Method::Freezing) {
        assert_eq!(apply(&method, &ground(rules)).problem.clauses, []);
        assert_eq!(apply(&method, &outermost(rules)).problem.clauses.len(), 1);
    }
}

#[test]
fn a_variable_left_side_rewrites_only_at_the_top() {
    assert_system(
        &apply(&MINIMAL, &ground("?x -> f(a)")),
        "top(?x) -> top(f_redex(a_redex))",
        "f_redex",
    );
}

#[test]
fn an_extra_variable_takes_every_value() {
    let rules = "a_redex -> f(?x); a_redex -> f_redex(?x); f_redex(b) -> c";
    assert_system(&apply(&MINIMAL, &ground("a -> f(?x); f(b) -> c")), rules, "f_redex");
}

#[test]
fn a_repeated_variable_freezes_nothing() {
    let rules = "f(?x, ?x) -> a";
    assert_system(&apply(&MINIMAL, &ground(rules)), rules, "");
}

#[test]
fn no_carries_back_only_under_the_conditions_of_theorem_6_5() {
    let carries_no = |rules| apply(&MAXIMAL, &outermost(rules)).carries.no;
    assert!(carries_no(R0));
    assert!(carries_no("f(a, ?x, ?x) -> a; f(a, ?x, ?y) -> b"));
    assert!(!carries_no("f(?x, ?x) -> a"));
    assert!(!carries_no("f(?x, ?x) -> a; f(a, ?y) -> b"), "unifiable, but not an instance");
    assert!(!carries_no("a -> f(?x); f(a) -> b"));

    let mut sorted = outermost("a -> a");
    let profile = Some(Profile { args: Vec::new(), result: Sort::new("S") });
    sorted.signature.declare(Symbol::new("a", 0), Declaration { theory: None, profile });
    assert!(!apply(&MAXIMAL, &sorted).carries.no);

    for method in all_methods() {
        let carries = apply(&method, &outermost(R0)).carries;
        assert_eq!((carries.yes, carries.no), (true, method == MAXIMAL));
    }
}

#[test]
fn every_method_refuses_what_it_is_not_sound_for() {
    type Edit = fn(&mut Problem);
    let edits: [(&str, Edit); 6] = [
        ("strategy full", |problem| problem.strategy = Strategy::Full),
        ("strategy innermost", |problem| problem.strategy = Strategy::Innermost),
        ("replacement map", |problem| problem.replacement.set(Symbol::new("cons", 2), [0])),
        ("relative", |problem| problem.clauses[1].cost = 0),
        ("conditional", |problem| {
            let Rule { lhs, rhs } = "a -> b".parse().unwrap();
            problem.clauses[1].conditions.push(Condition { lhs, rhs });
        }),
        ("theories", |problem| {
            let declaration = Declaration { theory: Some(Theory::C), profile: None };
            problem.signature.declare(Symbol::new("cons", 2), declaration);
        }),
    ];
    for (method, (cause, edit)) in all_methods().cartesian_product(edits) {
        let mut problem = outermost(R2);
        edit(&mut problem);
        let result = try_apply(&method, &problem);
        if cause == "replacement map" && !matches!(method, Method::DynamicLabeling { .. }) {
            let output = result.unwrap().problem;
            let mut lists = output.signature.symbols().filter(|f| f.name().starts_with("cons"));
            assert!(lists.all(|cons| !output.replacement.is_active(cons, 1)), "{method:?}");
            continue;
        }
        assert!(
            matches!(&result, Err(TransformError::NotApplicable(why)) if why.contains(cause)),
            "{method:?} on {cause}: {result:?}"
        );
    }
}

#[test]
fn names_are_plain_and_never_collide() {
    let rules = "`+`(?x) -> plus(top(f_redex(f(`é`)))); f(?x) -> wrap(other, ?x)";
    let result = apply(&MINIMAL, &outermost(rules));
    let expected = "plus__redex(?x) -> plus(top(f_redex(f_redex_(u00e9))));
                    f_redex_(?x) -> wrap(other, ?x)";
    assert_system(&result, expected, "f_redex_ plus__redex");
    assert!(result.legend.contains(&"+ is written plus_.".to_owned()));
    assert!(result.legend[0].contains("top_"));
}

#[test]
fn the_order_of_rules_and_declarations_does_not_change_the_names() {
    let rules = ["f(g(?x), b) -> g(?x)", "g(a) -> f(b, b)", "h(f(?x, a)) -> ?x"];
    let system = |rules: String| -> Set<Rule> {
        apply(&MAXIMAL, &outermost(&rules)).problem.rules().map(Rule::canonical).collect()
    };
    assert_eq!(system(rules.join(";")), system(rules.iter().rev().join(";")));
}

#[test]
fn methods_keep_their_stored_form() {
    let stored = [
        (MAXIMAL, r#"{"name":"dynamic-labeling","labeling":"maximal"}"#),
        (Method::Freezing, r#"{"name":"freezing"}"#),
        (
            Method::ContextExtension { detail: Detail::Propagated, trimmed: true },
            r#"{"name":"context-extension","detail":"propagated","trimmed":true}"#,
        ),
        (
            Method::Relabeling { detail: Detail::Local, trimmed: false },
            r#"{"name":"relabeling","detail":"local","trimmed":false}"#,
        ),
    ];
    for (method, json) in stored {
        assert_eq!(serde_json::to_string(&method).unwrap(), json);
        assert_eq!(serde_json::from_str::<Method>(json).unwrap(), method);
    }
}

#[test]
fn the_rule_limit_is_exact_on_r0() {
    for method in all_methods() {
        let result = apply(&method, &outermost(R0));
        let count = result.problem.clauses.len();
        let limited = |limit| method.apply(&outermost(R0), limit, &Budget::unlimited());
        assert_eq!(limited(count), Ok(result));
        let error = TransformError::TooLarge { what: "rules", limit: count - 1 };
        assert_eq!(limited(count - 1), Err(error));
    }
}

fn variables(count: usize) -> String {
    (0..count).map(|i| format!("?x{i}")).join(", ")
}

fn nested(symbol: &str, depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", format!("{symbol}(").repeat(depth), ")".repeat(depth))
}

#[test]
fn minimal_labeling_does_not_try_all_assignments() {
    // There are 3^70 assignments, and maximal labeling has a rule for each.
    let problem = outermost(&format!("f({0}) -> g({0}); h(a) -> b; k(b) -> a", variables(70)));
    assert!(apply(&MINIMAL, &problem).problem.clauses.len() < 500);
    let error = try_apply(&MAXIMAL, &problem).unwrap_err();
    assert_eq!(error.to_string(), "the transformation needs more than 1000000 rules");
}

#[test]
fn an_exploding_context_extension_is_refused() {
    // The step from `a` to `b` can go into any of 2^30 contexts.
    let wide = Symbol::new("k", 30);
    let mut problem = ground("f(a) -> b; a -> b");
    problem.signature.declare(wide, Declaration::default());
    let result = try_apply(&MAXIMAL, &problem);
    assert_eq!(result, Err(TransformError::TooLarge { what: "rules", limit: 1_000_000 }));
    let relabeling = Method::Relabeling { detail: Detail::Minimal, trimmed: false };
    assert!(apply(&relabeling, &problem).problem.clauses.len() < 100);
}

#[test]
fn context_extension_ends_at_the_depth_of_the_deepest_left_side() {
    let problem = ground(&format!("f({}) -> b; a -> b", nested("s", 40, "a")));
    let result = apply(&MINIMAL, &problem);
    assert_eq!(result.problem.rules().map(|rule| rule.lhs.depth()).max(), Some(42));
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let problem = outermost(&format!("f(?x) -> {}; g(s(?x)) -> a", nested("s", 9_990, "?x")));
    assert!(apply(&MINIMAL, &problem).problem.rules().any(|rule| rule.rhs.depth() > 9_990));
}

#[test]
fn a_spent_budget_stops_every_method() {
    for method in all_methods() {
        let result = method.apply(&outermost(R0), 100, &Budget::with_timeout(Duration::ZERO));
        assert_eq!(result, Err(TransformError::Stopped(Stopped::Deadline)));
    }
}
