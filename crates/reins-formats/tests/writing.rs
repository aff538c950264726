//! What the writers produce and refuse, and that it reads back.

mod common;

use common::{FORMATS, assert_survives};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{
    Clause, Condition, ConditionKind, MAX_INPUT_DEPTH, Problem, Rule, Strategy as Order, Symbol,
    Term, Var,
};
use reins_formats::{Format, Metadata, WriteError, Written, read, write, write_portable};

const NAMES: [&str; 18] = [
    "x", "x_2", "x1", "0", "a b", "a_b", "->", "==", "|", "\\", "<&>", "fun", "VAR", ":cost", "é",
    "(;", "=", "",
];

fn symbol(i: usize) -> Symbol {
    Symbol::new(NAMES[i], i % 3)
}

fn terms() -> impl Strategy<Value = Term> {
    let var = (0..NAMES.len(), 0..2_u32);
    let var = var.prop_map(|(i, index)| Term::var(Var::named(NAMES[i]).with_index(index)));
    var.prop_recursive(3, 8, 2, |inner| {
        (0..NAMES.len(), [inner.clone(), inner])
            .prop_map(|(i, args)| Term::app(symbol(i), args.into_iter().take(i % 3)))
    })
}

fn problems() -> impl Strategy<Value = Problem> {
    let conditions = prop::collection::vec((terms(), terms()), 0..3);
    let clause = (terms(), terms(), conditions, 0..2_u64).prop_map(|(lhs, rhs, pairs, cost)| {
        let conditions = pairs.into_iter().map(|(lhs, rhs)| Condition { lhs, rhs }).collect();
        Clause { rule: Rule::new(lhs, rhs), conditions, cost }
    });
    let maps = prop::collection::vec((0..NAMES.len(), 0..3_usize), 0..3);
    let order = prop::sample::select(vec![Order::Full, Order::Innermost, Order::Outermost]);
    let parts = (prop::collection::vec(clause, 0..4), maps, order, any::<bool>());
    parts.prop_map(|(clauses, maps, strategy, joins)| {
        let signature = (0..NAMES.len()).map(symbol).collect();
        let mut problem = Problem { signature, clauses, strategy, ..Problem::default() };
        for (i, active) in maps {
            problem.replacement.set(symbol(i), (active < i % 3).then_some(active));
        }
        if joins && problem.is_conditional() {
            problem.condition_kind = ConditionKind::Join;
        }
        problem
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn problems_with_awkward_names_survive(problem in problems()) {
        for format in FORMATS {
            for write in [write, write_portable] {
                let written = write(&problem, &Metadata::default(), format).unwrap();
                assert_survives(&problem, &written, format, "random");
            }
        }
    }
}

fn convert(text: &str, format: Format) -> Result<Written, WriteError> {
    let parsed = read(text.as_bytes(), "t", None).unwrap();
    write(&parsed.problem, &parsed.metadata, format)
}

#[test]
fn cops_is_rewritten_in_the_dialect_of_tpdb() {
    let cops = "(VAR x)(SIG (f 2)(a 0)(b 0))(REPLACEMENT-MAP (f 2))(RULES f(x,a())->x)";
    let written = convert(cops, Format::Wst).unwrap();
    let map = "(STRATEGY CONTEXTSENSITIVE\n  (f 2)\n  (a)\n)\n";
    assert_eq!(written.text, format!("(VAR x)\n{map}(RULES\n  f(x,a) -> x\n)\n"));
    assert_eq!(written.remarks, ["WST leaves out symbols that occur in no rule: `b`."]);
}

#[test]
fn sorts_survive_in_ari_only() {
    let cops = "(SIG (0 -> N) (s N -> N)) (RULES s(x) -> 0)";
    let ari = "(format MSTRS)\n(sort N)\n(fun |0| N)\n(fun s (-> N N))\n(rule (s x) |0|)\n";
    assert_eq!(convert(cops, Format::Ari).unwrap().text, ari);
    assert_eq!(convert(ari, Format::Ari).unwrap().text, ari);
    assert_eq!(convert(ari, Format::Xtc).unwrap_err().to_string(), "XTC cannot express sorts");
}

#[test]
fn what_a_format_lacks_is_refused() {
    let semi = "(format CTRS semi-equational)(fun a 0)(rule a a (= a a))";
    let mixed = "(THEORY (C f))(STRATEGY CONTEXTSENSITIVE (f))(RULES f(a,a) -> a)";
    for (text, format, feature) in [
        ("(format TRS)(fun a 0)(rule a a :cost 2)", Format::Wst, "a cost above 1"),
        ("(format TRS)(rule x x)", Format::Xtc, "without function symbols"),
        (semi, Format::Xtc, "semi-equational"),
        (mixed, Format::Ari, "theories together with a replacement map"),
    ] {
        assert!(convert(text, format).unwrap_err().to_string().contains(feature), "{text}");
    }
}

#[test]
fn metadata_survives_every_format() {
    let ari = "; @doi 1\n; @origtpdbfilename a&b\n; a (short) note\n(format TRS)\n(fun a 0)\n(rule a a)\n";
    for format in FORMATS {
        assert_eq!(convert(&convert(ari, format).unwrap().text, Format::Ari).unwrap().text, ari);
    }
}

#[test]
fn portable_names_are_alphanumeric() {
    let parsed = read(b"(VAR x')(RULES +(x', f_a) -> fA)", "t", None).unwrap();
    let written = write_portable(&parsed.problem, &parsed.metadata, Format::Wst).unwrap();
    assert_eq!(written.text, "(VAR xPrime)\n(RULES\n  Plus(xPrime,fAv2) -> fA\n)\n");
}

#[test]
fn the_depth_limit_is_exact() {
    let (f, x) = (Symbol::new("f", 1), Term::var(Var::named("x")));
    for depth in [MAX_INPUT_DEPTH, MAX_INPUT_DEPTH + 1] {
        let lhs = (1..depth).fold(x.clone(), |term, _| Term::app(f, [term]));
        let problem = Problem::from_rules([Rule::new(lhs, x.clone())]);
        for format in FORMATS {
            let text = write(&problem, &Metadata::default(), format).unwrap().text;
            match read(text.as_bytes(), "t", None) {
                Ok(parsed) => assert!(depth == MAX_INPUT_DEPTH && parsed.problem == problem),
                Err(error) => assert!(depth > MAX_INPUT_DEPTH && error.cause().contains("deeper")),
            }
        }
    }
}
