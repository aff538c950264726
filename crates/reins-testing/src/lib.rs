//! Random terms and problems for property tests. The signature is tiny, so that left sides and
//! patterns often match.

mod conditional;

pub use conditional::conditional;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use reins_core::{Pattern, Problem, Reach, Rule, Symbol, Term, Var};

/// The constants `a` and `b`, the unary `g` and `h`, and the binary `f`.
pub fn symbols() -> [Symbol; 5] {
    [("a", 0), ("b", 0), ("g", 1), ("h", 1), ("f", 2)].map(|(name, arity)| Symbol::new(name, arity))
}

fn terms_over(variables: &[&str], depth: u32) -> impl Strategy<Value = Term> + use<> {
    let [a, b, g, h, f] = symbols();
    let variables = variables.iter().map(|name| Term::var(Var::named(name)));
    let leaves: Vec<Term> = variables.chain([a, b].map(Term::constant)).collect();
    select(leaves).prop_recursive(depth, 12, 2, move |inner| {
        (select(vec![g, h, f]), vec(inner, 2))
            .prop_map(|(symbol, args)| Term::app(symbol, args.into_iter().take(symbol.arity())))
    })
}

/// Terms without variables.
pub fn ground_terms() -> impl Strategy<Value = Term> {
    terms_over(&[], 4)
}

/// Terms with the variables `x` and `y`.
pub fn terms() -> impl Strategy<Value = Term> {
    terms_over(&["x", "y"], 4)
}

fn small_terms() -> impl Strategy<Value = Term> {
    terms_over(&["x", "y", "z"], 2)
}

/// Rules that meet the usual conditions on variables. They need not be linear.
pub fn rules() -> impl Strategy<Value = Rule> {
    (small_terms().prop_filter("a variable", |lhs| !lhs.is_var()), small_terms()).prop_map(
        |(lhs, rhs)| {
            let bound = lhs.vars();
            let spare =
                bound.first().map_or_else(|| Term::constant(symbols()[0]), |&var| Term::var(var));
            let rhs = rhs.map_vars(&mut |var| {
                if bound.contains(&var) { Term::var(var) } else { spare.clone() }
            });
            Rule::new(lhs, rhs)
        },
    )
}

/// One to three rules over the whole signature, under full rewriting.
pub fn plain_problems() -> impl Strategy<Value = Problem> {
    let signature = || symbols().into_iter().collect();
    vec(rules(), 1..=3)
        .prop_map(move |rules| Problem { signature: signature(), ..Problem::from_rules(rules) })
}

fn patterns() -> impl Strategy<Value = Pattern> {
    let reaches = select(vec![Reach::Here, Reach::Below, Reach::Above]);
    (small_terms(), any::<Index>(), reaches).prop_map(|(term, index, reach)| {
        let position = index.get::<_>(&Vec::from_iter(term.positions())).0.clone();
        Pattern { term, position, reach }
    })
}

/// Problems whose only restriction is some linear here-patterns.
pub fn linear_here_problems() -> impl Strategy<Value = Problem> {
    (plain_problems(), vec(patterns(), 1..=3)).prop_map(|(problem, patterns)| {
        let linear = |p: Pattern| Pattern { term: p.term.linearized(), reach: Reach::Here, ..p };
        Problem { forbidden: patterns.into_iter().map(linear).collect(), ..problem }
    })
}

/// Problems with any mixture of a strategy, a replacement map and patterns.
pub fn restricted_problems() -> impl Strategy<Value = Problem> {
    use reins_core::Strategy::{Full, Innermost, Outermost};
    let strategies = select(vec![Full, Full, Innermost, Outermost]);
    let active = prop::array::uniform4(prop::bool::weighted(0.85));
    (plain_problems(), strategies, active, vec(patterns(), 0..=2)).prop_map(
        |(mut problem, strategy, active, forbidden)| {
            let mut active = active.into_iter();
            for symbol in symbols() {
                problem
                    .replacement
                    .set(symbol, (0..symbol.arity()).filter(|_| active.next() == Some(true)));
            }
            Problem { strategy, forbidden, ..problem }
        },
    )
}

/// Problems with any annotations: negative, repeated and missing indices, and several zeros.
pub fn annotated_problems() -> impl Strategy<Value = Problem> {
    let lists = vec((vec(-2..=2_i32, 0..=3), prop::bool::weighted(0.8)), 5);
    (vec(rules(), 1..=4), lists).prop_map(|(rules, lists)| {
        let mut problem = Problem::from_rules(rules).with_strategy(reins_core::Strategy::OnDemand);
        problem.signature = symbols().into_iter().collect();
        for (symbol, (list, ends_in_zero)) in symbols().into_iter().zip(lists) {
            let list = list
                .into_iter()
                .map(|index| index.clamp(-(symbol.arity() as i32), symbol.arity() as i32));
            problem.annotations.set(symbol, list.chain(ends_in_zero.then_some(0)).collect());
        }
        problem
    })
}
