//! Laws of terms, matching, unification and the notation.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reins_core::{
    Budget, Problem, ReplacementMap, Rule, Stopped, Substitution, Symbol, Term, Var,
    unifiable_apart, unify, unify_all,
};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn terms() -> impl Strategy<Value = Term> {
    let leaves =
        prop::sample::select(["?x", "?y", "?z.2", "a", "`odd, ``name```"].map(term).to_vec());
    leaves.prop_recursive(4, 16, 2, |inner| {
        prop::collection::vec(inner, 1..=2)
            .prop_map(|args| Term::app(Symbol::new(["g", "f"][args.len() - 1], args.len()), args))
    })
}

fn substitutions() -> impl Strategy<Value = Substitution> {
    let vars = ["?x", "?y", "?z.2"].map(|var| var.parse::<Var>().unwrap());
    [terms(), terms(), terms()].prop_map(move |terms| vars.into_iter().zip(terms).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_term_matches_its_instances(t in terms(), sigma in substitutions()) {
        let instance = sigma.apply(&t);
        prop_assert_eq!(t.matcher(&instance).unwrap().apply(&t), instance.clone());
        prop_assert!(unifiable_apart(&t, &instance));
    }

    #[test]
    fn unifiers_are_most_general(s in terms(), t in terms(), sigma in substitutions()) {
        let mgu = unify(&s, &t);
        if let Some(mgu) = &mgu {
            prop_assert_eq!(mgu.apply(&s), mgu.apply(&t));
            prop_assert_eq!(mgu.apply(&mgu.apply(&s)), mgu.apply(&s));
        }
        if sigma.apply(&s) == sigma.apply(&t) {
            prop_assert!(mgu.unwrap().apply(&s).matches(&sigma.apply(&s)));
        }
    }

    #[test]
    fn composition_applies_in_order(t in terms(), a in substitutions(), b in substitutions()) {
        prop_assert_eq!(a.then(&b).apply(&t), b.apply(&a.apply(&t)));
    }

    #[test]
    fn the_notation_round_trips(lhs in terms(), rhs in terms()) {
        let rule = Rule::new(lhs, rhs);
        let json = serde_json::to_string(&rule).unwrap();
        prop_assert_eq!(serde_json::from_str::<Rule>(&json).unwrap(), rule);
    }

    #[test]
    fn renaming_keeps_the_canonical_form(lhs in terms(), rhs in terms()) {
        let rule = Rule::new(lhs, rhs);
        prop_assert_eq!(rule.shifted(7).tidied().canonical(), rule.canonical());
        prop_assert!(rule.lhs.linearized().is_linear());
        prop_assert!(rule.lhs.linearized().matches(&rule.lhs));
    }
}

#[test]
fn matching_and_unification_refuse_what_they_must() {
    assert!(!term("f(?x, ?x)").matches(&term("f(a, b)")));
    assert!(!term("f(a, ?x)").matches(&term("f(?x, ?x)")));
    assert_eq!(unify(&term("f(?x, ?y)"), &term("f(?y, g(?x))")), None);
    assert!(unifiable_apart(&term("?x"), &term("g(?x)")));
    assert!(!unifiable_apart(&term("f(?x, ?x)"), &term("f(?y, g(?y))")));
}

#[test]
fn an_exponential_unifier_is_shared() {
    let f = Symbol::new("f", 2);
    let chain = |name| {
        let var = move |i| Term::var(Var::named(name).with_index(i));
        (0..200).map(move |i| (var(i + 1), Term::app(f, [var(i), var(i)])))
    };
    let tops = [(term("?x.200"), term("?y.200"))];
    let mgu = unify_all(tops.into_iter().chain(chain("x")).chain(chain("y"))).unwrap();
    assert_eq!(mgu.apply(&term("?x.200")).depth(), 201);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let s = Symbol::new("s", 1);
    let tower = |leaf| (0..200_000).fold(term(leaf), |inner, _| Term::app(s, [inner]));
    let (open, closed) = (tower("?x"), tower("a"));
    assert_eq!(open.matcher(&closed).unwrap().apply(&open), closed);
    assert_eq!(unify(&open, &closed).unwrap().apply(&term("?x")), term("a"));
    assert_eq!(term(&closed.to_string()), closed);
    assert_eq!(open.replace(&[0; 200_000], term("a")), Some(closed));
}

#[test]
fn a_replacement_map_splits_the_variables() {
    let mut map = ReplacementMap::new();
    map.set(Symbol::new("cons", 2), [0]);
    let list = term("cons(?x, cons(?x, ?y))");
    assert_eq!(Vec::from_iter(map.active_vars(&list)), [Var::named("x")]);
    assert_eq!(Vec::from_iter(map.frozen_vars(&list)), [Var::named("x"), Var::named("y")]);
    assert!(map.allows(&list, &[0]) && !map.allows(&list, &[1, 0]) && !map.allows(&list, &[2]));
}

#[test]
fn a_fresh_symbol_avoids_the_names_in_use() {
    let mut problem: Problem = "top(top') -> a".parse().unwrap();
    assert_eq!(problem.signature.fresh("top", 1).name(), "top''");
}

#[test]
fn a_slice_ends_without_ending_its_budget() {
    let slice = Budget::unlimited().slice(Duration::ZERO);
    assert_eq!(slice.check(), Err(Stopped::Slice));
    assert_eq!(slice.unsliced().check(), Ok(()));
    let over = Budget::with_timeout(Duration::ZERO);
    assert_eq!(over.slice(Duration::MAX).check(), Err(Stopped::Deadline));
}
