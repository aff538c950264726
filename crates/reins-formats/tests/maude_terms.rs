//! Terms in the syntax of a Maude module: reading, ambiguity and printing.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{Symbol, Term};
use reins_formats::{Parsed, read};

const MODULE: &str = "
fmod SYNTAX is
  pr NAT .
  sorts Elt List Other Low High .
  subsort Elt < List .
  ops a b nil : -> Elt .
  op e : -> Elt .  op e : -> Other .
  op two words : -> Elt .
  op _:_ : Elt List -> List .
  op __ : List List -> List [assoc prec 45] .
  op _,_ : List List -> List [assoc prec 50] .
  op _-_ : List List -> List [prec 33 gather (E e)] .
  op _?_ : List List -> List [prec 20] .
  op <_;_> : List List -> Elt .
  op _[_] : List Nat -> Elt [prec 10] .
  op ~_ : List -> List .
  op _! : List -> List .
  op f : List List -> List .
  op u : Nat Nat -> Nat [assoc] .
  op size : List -> Nat .
  op size : Other -> Nat .
  subsort Low < High .
  op l : -> Low .  op h : -> High .
  op _%_ : High Low -> Low .
  op _#_ : Low Low -> High .
  var L : List .
endfm";

fn module() -> Parsed {
    read(MODULE.as_bytes(), "syntax.maude", None).unwrap()
}

#[test]
fn terms_are_read_and_printed() {
    let module = module();
    for (text, tree, printed) in [
        ("a : b : nil", "_:_(a, _:_(b, nil))", ""),
        ("a - b - nil", "_-_(_-_(a, b), nil)", ""),
        ("a - (b - nil)", "_-_(a, _-_(b, nil))", ""),
        ("(a b) nil", "__(__(a, b), nil)", "a b nil"),
        ("a, b nil, a", "_,_(a, _,_(__(b, nil), a))", "a,b nil,a"),
        ("f((a,b), a)", "f(_,_(a, b), a)", ""),
        ("u(1, 2, 3)", "u(1, u(2, 3))", ""),
        ("_:_(a, _`,_(a, b))", "_:_(a, _,_(a, b))", "a : (a,b)"),
        ("< a ; L >[1 + 2 * 3]", "_[_](<_;_>(a, L:List), _+_(1, _*_(2, 3)))", ""),
        ("(~ a) !", "_!(~_(a))", ""),
        ("two words", "two`words", ""),
        ("size((e).Other)", "size@Other(e@Other)", ""),
        ("e : nil", "_:_(e, nil)", ""),
        ("X:Elt : Y:[Elt]", "_:_(X:Elt, Y:[List])", "X:Elt : Y:[List]"),
        ("s s 0", "s_(s_(0))", "2"),
        ("s 99999999999999999999999", "s_(99999999999999999999999)", "100000000000000000000000"),
        ("s s N:Nat", "s_(s_(N:Nat))", "s_^2(N:Nat)"),
        ("s_^2(1) .", "s_(s_(1))", "3"),
        ("not true and false", "_and_(not_(true), false)", ""),
        ("if 1 < 2 then a else b fi", "if_then_else_fi@List(_<_(1, 2), a, b)", ""),
    ] {
        let term = module.read_term(text, "term").unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(term.to_string(), tree);
        assert_eq!(module.write_term(&term), if printed.is_empty() { text } else { printed });
    }
}

#[test]
fn sorts_settle_what_kinds_leave_open() {
    // `h % (l # l)` has only a kind.
    let term = module().read_term("h % l # l", "term").unwrap();
    assert_eq!(term.to_string(), "_#_(_%_(h, l), l)");
}

#[test]
fn bad_terms_are_located() {
    let module = module();
    for (text, column, cause) in [
        ("f(a, a ? b ? nil)", 6, "`(a ? b) ? nil`"),
        ("f(a, a ? b ? nil)", 6, "`a ? (b ? nil)`"),
        ("size(e)", 1, "`size((e).Other)`"),
        ("a : c", 5, "`c` is not declared"),
        ("X:Lost", 1, "the sort `Lost` is not declared"),
        ("f(a)", 4, "`)` does not fit"),
        ("a :", 4, "incomplete"),
        ("", 1, "expected a term"),
    ] {
        let error = module.read_term(text, "term").unwrap_err();
        assert!(error.cause().contains(cause) && error.column() == column, "{text}: {error}");
    }
    let error = module.read_term(&vec!["a"; 5000].join(" ? "), "term").unwrap_err();
    assert!(error.cause().contains("too many ambiguous parts"), "{error}");
}

#[test]
fn long_and_deep_terms_are_read() {
    let (module, n) = (module(), 10_000);
    let chains = [" : ", " ", ",", " - "].map(|between| vec!["a"; n].join(between));
    let nested = format!("{}a{}", "f(a, ".repeat(n - 1), ")".repeat(n - 1));
    let flat = format!("u({})", vec!["1"; n].join(", "));
    for text in chains.into_iter().chain([nested, flat]) {
        let term = module.read_term(&text, "term").unwrap();
        assert_eq!(term.depth(), n);
        assert!(module.write_term(&term) == text);
    }
    let number = module.read_term(&("s ".repeat(n) + "0"), "term").unwrap();
    assert_eq!(module.write_term(&number), "10000");
}

#[test]
fn very_deep_terms_and_unknown_symbols_are_printed() {
    let (cons, a) = (Symbol::new("_:_", 2), Term::constant(Symbol::new("a", 0)));
    let end = Term::constant(Symbol::new("…", 0));
    let list = (0..300_000).fold(end, |tail, _| Term::app(cons, [a.clone(), tail]));
    assert!(module().write_term(&list) == "a : ".repeat(300_000) + "…");
}

/// Terms whose associative operators nest to the right, as the reader's do.
fn lists() -> impl Strategy<Value = Term> {
    fn join(symbol: Symbol, a: &Term, b: Term) -> Term {
        match a.args() {
            [x, y] if a.root() == Some(symbol) && ["__", "_,_"].contains(&symbol.name()) => {
                Term::app(symbol, [x.clone(), join(symbol, y, b)])
            }
            _ => Term::app(symbol, [a.clone(), b]),
        }
    }
    let pick = |names: &'static [&str], arity| {
        proptest::sample::select(names).prop_map(move |name| Symbol::new(name, arity))
    };
    pick(&["a", "e", "nil"], 0).prop_map(Term::constant).prop_recursive(5, 24, 2, move |inner| {
        let binary = pick(&["_:_", "__", "_,_", "_?_", "<_;_>", "f"], 2);
        prop_oneof![
            (pick(&["~_", "_!"], 1), inner.clone()).prop_map(|(f, a)| Term::app(f, [a])),
            (binary, inner.clone(), inner).prop_map(|(f, a, b)| join(f, &a, b)),
        ]
    })
}

#[test]
fn what_is_printed_is_read_back() {
    let module = module();
    let config = ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(300) };
    proptest!(ProptestConfig { failure_persistence: None, ..config }, |(term in lists())| {
        let text = module.write_term(&term);
        let back = module.read_term(&text, "term").map_err(|error| error.to_string());
        prop_assert_eq!(back, Ok(term), "{}", text);
    });
}
