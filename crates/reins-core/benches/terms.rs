//! The cost of the basic operations on a term of 1,023 nodes and on a typical rule.

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

use criterion::Criterion;
use reins_core::{Rule, Symbol, Term, Var, unify};

fn tree(f: Symbol, depth: u32, leaf: &Term) -> Term {
    match depth {
        1 => leaf.clone(),
        _ => Term::app(f, [tree(f, depth - 1, leaf), tree(f, depth - 1, leaf)]),
    }
}

fn main() -> Result<(), reins_core::NotationError> {
    let mut criterion = Criterion::default().configure_from_args();
    let mut bench = |name: &str, work: &dyn Fn() -> bool| {
        criterion.bench_function(name, |bencher| bencher.iter(|| black_box(work())));
    };

    let (f, x) = (Symbol::new("f", 2), Term::var(Var::named("x")));
    let (big, copy, other) = (tree(f, 10, &x), tree(f, 10, &x), tree(f, 10, &"a".parse()?));
    let hasher = RandomState::new();
    bench("large/build", &|| tree(f, 10, &x).is_ground());
    bench("large/clone", &|| black_box(big.clone()).is_ground());
    bench("large/hash", &|| hasher.hash_one(black_box(&big)) == 0);
    bench("large/compare different", &|| black_box(&big) == black_box(&other));
    bench("large/compare equal copies", &|| black_box(&big) == black_box(&copy));

    let rule: Rule = "times(s(?x), ?y) -> plus(times(?x, ?y), ?y)".parse()?;
    let subject: Term = "times(s(s(?z)), plus(?z, 0))".parse()?;
    bench("rule/match", &|| rule.lhs.matches(black_box(&subject)));
    bench("rule/unify", &|| unify(&rule.lhs, black_box(&subject)).is_some());
    bench("rule/rewrite", &|| {
        rule.lhs.matcher(black_box(&subject)).is_some_and(|m| m.apply(&rule.rhs).is_ground())
    });
    criterion.final_summary();
    Ok(())
}
