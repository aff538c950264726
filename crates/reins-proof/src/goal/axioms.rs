//! Associativity and commutativity as rules.

use reins_core::{Rule, Signature, Symbol, Term, Theory, Var};

/// The axioms of `symbol`. With each rule they hold its reverse, up to renaming.
pub fn axioms_of(symbol: Symbol, theory: Theory) -> Vec<Rule> {
    let [x, y, z] = ["x", "y", "z"].map(|name| Term::var(Var::named(name)));
    let f = |s: &Term, t: &Term| Term::app(symbol, [s.clone(), t.clone()]);
    let (left, right) = (f(&f(&x, &y), &z), f(&x, &f(&y, &z)));
    let mut axioms = Vec::new();
    if theory != Theory::A {
        axioms.push(Rule::new(f(&x, &y), f(&y, &x)));
    }
    if theory != Theory::C {
        axioms.extend([Rule::new(left.clone(), right.clone()), Rule::new(right, left)]);
    }
    axioms
}

/// The axioms of all symbols.
pub(super) fn axioms(signature: &Signature) -> Vec<Rule> {
    let theories = signature.symbols().filter_map(|f| Some((f, signature.theory(f)?)));
    theories.flat_map(|(symbol, theory)| axioms_of(symbol, theory)).collect()
}

/// The rule in each context that a step modulo associativity may take it from.
pub fn extensions(rule: &Rule, signature: &Signature) -> Vec<Rule> {
    let Some(root) = rule.lhs.root() else { return Vec::new() };
    let fresh = rule.index_bound();
    let [x, y] = [fresh, fresh + 1].map(|index| Term::var(Var::numbered(index)));
    let before = |rule: &Rule| rule.map(|side| Term::app(root, [x.clone(), side.clone()]));
    let after = |rule: &Rule| rule.map(|side| Term::app(root, [side.clone(), y.clone()]));
    let extended = match signature.theory(root) {
        Some(Theory::AC) => vec![after(rule)],
        Some(Theory::A) => vec![after(rule), before(rule), after(&before(rule))],
        Some(Theory::C) | None => Vec::new(),
    };
    extended.iter().map(Rule::tidied).collect()
}
