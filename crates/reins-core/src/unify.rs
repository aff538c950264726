//! Syntactic unification.
//!
//! Bindings are kept in triangular form and resolved once at the end, with sharing. A unifier
//! whose terms are exponentially large as trees thus takes polynomial time and space.

use smallvec::SmallVec;

use crate::{Set, Substitution, Term, Var, View, with_stack};

/// After this many decompositions, pairs are remembered so that none is solved twice.
const UNREMEMBERED: usize = 256;

/// The most general unifier of two terms. It is idempotent.
pub fn unify(s: &Term, t: &Term) -> Option<Substitution> {
    unify_all([(s.clone(), t.clone())])
}

/// The most general substitution that unifies both sides of every equation.
pub fn unify_all(equations: impl IntoIterator<Item = (Term, Term)>) -> Option<Substitution> {
    let triangular = solve(equations)?;
    let mut resolved = Substitution::new();
    for (var, _) in triangular.iter() {
        resolve(var, &triangular, &mut resolved);
    }
    Some(resolved)
}

/// Whether two terms have a common instance once their variables are renamed apart.
pub fn unifiable_apart(s: &Term, t: &Term) -> bool {
    !clash(s, t) && solve([(s.clone(), t.shifted(s.index_bound()))]).is_some()
}

/// Whether the terms have different symbols at some position.
fn clash(s: &Term, t: &Term) -> bool {
    match (s.view(), t.view()) {
        (View::App(f, left), View::App(g, right)) => {
            f != g || s.descend(|| left.iter().zip(right).any(|(s, t)| clash(s, t)))
        }
        _ => false,
    }
}

fn solve(equations: impl IntoIterator<Item = (Term, Term)>) -> Option<Substitution> {
    let mut pending: SmallVec<[(Term, Term); 8]> = equations.into_iter().collect();
    let mut bindings = Substitution::new();
    let mut decompositions = 0;
    let mut solved = Set::default();
    while let Some((s, t)) = pending.pop() {
        let (s, t) = (walk(s, &bindings), walk(t, &bindings));
        match (s.view(), t.view()) {
            _ if s.is_shared_with(&t) => {}
            // Of two variables, the one from the second term gives way.
            (_, View::Var(var)) => bind(var, s, &mut bindings)?,
            (View::Var(var), _) => bind(var, t, &mut bindings)?,
            (View::App(f, left), View::App(g, right)) if f == g => {
                decompositions += 1;
                if decompositions < UNREMEMBERED || solved.insert((s.clone(), t.clone())) {
                    pending.extend(left.iter().cloned().zip(right.iter().cloned()).rev());
                }
            }
            _ => return None,
        }
    }
    Some(bindings)
}

fn walk(mut term: Term, bindings: &Substitution) -> Term {
    while let Some(bound) = term.as_var().and_then(|var| bindings.get(var)) {
        term = bound.clone();
    }
    term
}

fn bind(var: Var, term: Term, bindings: &mut Substitution) -> Option<()> {
    (!occurs(var, &term, bindings)).then(|| bindings.bind(var, term))
}

fn occurs(var: Var, term: &Term, bindings: &Substitution) -> bool {
    let mut pending: SmallVec<[&Term; 8]> = SmallVec::from_elem(term, 1);
    let mut followed = Set::default();
    while let Some(term) = pending.pop() {
        for other in term.var_occurrences() {
            if other == var {
                return true;
            }
            pending.extend(bindings.get(other).filter(|_| followed.insert(other)));
        }
    }
    false
}

fn resolve(var: Var, triangular: &Substitution, resolved: &mut Substitution) -> Term {
    let Some(bound) = triangular.get(var) else { return Term::var(var) };
    if let Some(known) = resolved.get(var) {
        return known.clone();
    }
    let term = with_stack(|| bound.map_vars(&mut |inner| resolve(inner, triangular, resolved)));
    resolved.bind(var, term.clone());
    term
}
