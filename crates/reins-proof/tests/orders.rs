//! The laws of the orders, on random terms.

use itertools::Itertools;
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use reins_core::{Budget, Map, Set, Substitution, Symbol, Term, Theory, Var};
use reins_proof::{Comparison, Interpretation, Order, PathOrder, Polynomial, Status, axioms_of};

/// `p` may have axioms. There are few symbols, so that terms are often comparable.
fn symbols() -> [Symbol; 5] {
    [("a", 0), ("b", 0), ("g", 1), ("h", 2), ("p", 2)].map(|(name, arity)| Symbol::new(name, arity))
}

fn terms(depth: u32) -> impl Strategy<Value = Term> + Clone {
    let [a, b, g, h, p] = symbols();
    let leaves =
        [a, b].map(Term::constant).into_iter().chain(["x", "y"].map(|x| Term::var(Var::named(x))));
    select(leaves.collect_vec()).prop_recursive(depth, 8, 2, move |inner| {
        (select(vec![g, g, h, p, p, p]), inner.clone(), inner)
            .prop_map(|(f, s, t)| Term::app(f, [s, t].into_iter().take(f.arity())))
    })
}

/// Terms of which many have the root `p`.
fn samples() -> impl Strategy<Value = Vec<Term>> {
    let p = symbols()[4];
    let sums = (terms(2), terms(2)).prop_map(move |(s, t)| Term::app(p, [s, t]));
    prop::collection::vec(prop_oneof![1 => terms(3), 3 => sums], 12)
}

fn path_orders() -> impl Strategy<Value = (Order, Option<Theory>)> {
    let free = || vec![Status::Lex(vec![1, 2]), Status::Lex(vec![2, 1]), Status::Mul(vec![1, 2])];
    let of_p = select([free(), vec![Status::Ac; 3], vec![Status::Assoc; 3]].concat());
    let of_h = select([free(), vec![Status::Ac]].concat());
    let edges = prop::option::of(prop::collection::vec((0..5_u64, 0..5_u64), 0..8));
    (prop::array::uniform5(0..5_u64), of_h, of_p, edges).prop_map(|(ranks, h, p, edges)| {
        let theory = match p {
            Status::Ac => Some(Theory::AC),
            Status::Assoc => Some(Theory::A),
            Status::Mul(_) => Some(Theory::C),
            _ => None,
        };
        let related = edges.map(|edges| {
            let mut related: Set<_> =
                edges.into_iter().map(|(a, b)| (a.max(b), a.min(b))).collect();
            for (via, from, to) in itertools::iproduct!(0..5, 0..5, 0..5) {
                if related.contains(&(from, via)) && related.contains(&(via, to)) {
                    related.insert((from, to));
                }
            }
            related
        });
        let statuses = [Status::Lex(vec![]), Status::Lex(vec![]), Status::Lex(vec![1]), h, p];
        let order = PathOrder {
            ranks: symbols().into_iter().zip(ranks).collect(),
            related,
            weights: None,
            statuses: symbols().into_iter().zip(statuses).collect(),
        };
        (Order::Path(order), theory)
    })
}

/// Monotone polynomials. That of `p` is `axy + b(x + y) + c` with `ac + b = b²`.
fn interpretations() -> impl Strategy<Value = (Order, Option<Theory>)> {
    let ac = select(vec![(0, 1, 0), (0, 1, 2), (1, 1, 0), (1, 2, 2)]);
    (prop::array::uniform6(0..3), ac).prop_map(|(n, (a, b, c))| {
        let functions: [Vec<(Vec<u32>, i32)>; 5] = [
            vec![(vec![], n[0])],
            vec![(vec![], n[1])],
            vec![(vec![0], 1 + n[2]), (vec![], n[3])],
            vec![(vec![0], 1), (vec![1], 1 + n[4]), (vec![], n[5])],
            vec![(vec![0, 1], a), (vec![0], b), (vec![1], b), (vec![], c)],
        ];
        let polynomial = |monomials: Vec<(Vec<u32>, i32)>| -> Vec<Polynomial> {
            vec![
                monomials
                    .into_iter()
                    .map(|(m, c)| (m, BigRational::from_integer(c.into())))
                    .collect(),
            ]
        };
        let functions: Map<_, _> = symbols().into_iter().zip(functions.map(polynomial)).collect();
        (Order::Interpretation(Interpretation { dimension: 1, functions }), Some(Theory::AC))
    })
}

/// `term` after one step with an axiom, if any applies.
fn rearranged(term: &Term, theory: Option<Theory>, choice: Index) -> Term {
    let axioms = theory.map(|theory| axioms_of(symbols()[4], theory)).unwrap_or_default();
    let steps =
        term.positions().cartesian_product(&axioms).filter_map(|((position, part), axiom)| {
            term.replace(&position, axiom.lhs.matcher(part)?.apply(&axiom.rhs))
        });
    choice.get(&steps.chain([term.clone()]).collect_vec()).clone()
}

fn check_laws(
    (order, theory): (Order, Option<Theory>),
    terms: &[Term],
    values: [Term; 3],
    choice: Index,
) {
    let compare = |s: &Term, t: &Term| order.compare(s, t, &Budget::unlimited()).unwrap();
    let table =
        terms.iter().map(|s| terms.iter().map(|t| compare(s, t)).collect_vec()).collect_vec();
    let [x, y, other] = values;
    let sigma: Substitution = [(Var::named("x"), x), (Var::named("y"), y)].into_iter().collect();
    for (i, s) in terms.iter().enumerate() {
        assert_eq!(table[i][i], Comparison::Weak, "irreflexive at {s}");
        assert_eq!(compare(s, &rearranged(s, theory, choice)), Comparison::Weak, "axioms at {s}");
        for (j, t) in
            terms.iter().enumerate().filter(|&(j, _)| i != j && table[i][j] > Comparison::Unknown)
        {
            let found = table[i][j];
            for (k, u) in
                terms.iter().enumerate().filter(|&(k, _)| table[j][k] > Comparison::Unknown)
            {
                assert!(table[i][k] >= found.max(table[j][k]), "transitive at {s}, {t}, {u}");
            }
            assert!(
                compare(&sigma.apply(s), &sigma.apply(t)) >= found,
                "stable at {s}, {t}, {sigma}"
            );
            let [left, right] = [s, t].map(|side| rearranged(side, theory, choice));
            assert_eq!(compare(&left, &right), found, "compatible at {s}, {t}");
            for f in symbols().into_iter().filter(|f| f.arity() > 0) {
                let context = Term::app(f, vec![other.clone(); f.arity()]);
                let [left, right] =
                    [s, t].map(|side| context.with_arg(choice.index(f.arity()), side.clone()));
                assert!(compare(&left, &right) >= found, "monotone at {left}, {right}");
            }
        }
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn path_orders_are_reduction_orders(order in path_orders(), terms in samples(), values in [terms(1), terms(1), terms(1)], choice: Index) {
        check_laws(order, &terms, values, choice);
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn polynomials_are_reduction_orders(order in interpretations(), terms in samples(), values in [terms(1), terms(1), terms(1)], choice: Index) {
        check_laws(order, &terms[..8], values, choice);
    }
}
