//! Semi-unification: given s and t, find θ and σ with sθσ = tθ. It subsumes matching (θ empty)
//! and unification (σ empty), and turns a derivation s →⁺ C[t] into a loop.
//!
//! We try to match s against t and instantiate both by whatever the failure demands. The decision
//! procedure of Kapur, Musser, Narendran and Stillman detects when this would go on forever. We
//! catch the plain case and otherwise give up after a few passes.

use reins_core::{Substitution, Term, Var, View, unify_all};

const PASSES: usize = 6;

/// A most general θ after which `pattern` matches `subject`. New variables get indices from
/// `fresh` on. Gives up when the terms outgrow `max_size`.
pub(crate) fn semi_unify(
    pattern: &Term,
    subject: &Term,
    mut fresh: u32,
    max_size: usize,
) -> Option<Substitution> {
    let (mut pattern, mut subject) = (pattern.clone(), subject.clone());
    let mut unifier = Substitution::new();
    for _ in 0..PASSES {
        let mut demands = Vec::new();
        collect_demands(&pattern, &subject, &mut Substitution::new(), &mut demands, &mut fresh)?;
        if demands.is_empty() {
            return Some(unifier);
        }
        let next = unify_all(demands)?;
        if next.iter().any(|(_, value)| value.size() > max_size) {
            return None;
        }
        (pattern, subject) = (next.apply(&pattern), next.apply(&subject));
        if pattern.size().max(subject.size()) > max_size {
            return None;
        }
        unifier = unifier.then(&next);
    }
    None
}

/// Matches, and notes the equations that must hold for the match to succeed.
fn collect_demands(
    pattern: &Term,
    subject: &Term,
    matcher: &mut Substitution,
    demands: &mut Vec<(Term, Term)>,
    fresh: &mut u32,
) -> Option<()> {
    match (pattern.view(), subject.view()) {
        (View::Var(var), _) => match matcher.get(var) {
            None => matcher.bind(var, subject.clone()),
            Some(value) if value == subject => {}
            Some(value) => demands.push((value.clone(), subject.clone())),
        },
        (_, View::Var(var)) => {
            if pattern.var_occurrences().any(|other| other == var) {
                return None;
            }
            let shape = pattern.map_vars(&mut |_| {
                *fresh += 1;
                Term::var(Var::numbered(*fresh - 1))
            });
            demands.push((subject.clone(), shape));
        }
        (View::App(f, left), View::App(g, right)) if f == g => {
            for (inner, other) in left.iter().zip(right) {
                pattern.descend(|| collect_demands(inner, other, matcher, demands, fresh))?;
            }
        }
        _ => return None,
    }
    Some(())
}
