//! Labeling with relabel symbols, after the "dynamic labeling" of Endrullis and Hendriks,
//! "Transforming Outermost into Context-Sensitive Rewriting" (LMCS 2010).
//!
//! A rule that changes the value from `a` to `b` gets no context. Its right side is wrapped in a
//! frozen marker `relabel_a_b` instead. For each parent `f` that is not a redex, a rule
//! `f(.., relabel_a_b(x), ..) → relabel_c_d(f'(.., x, ..))` corrects the label and passes on the
//! parent's own change, or drops the marker if there is none. All rules share these auxiliary
//! rules, so their number is a sum where that of context extension is a product.
//!
//! Soundness. Take an outermost step `s → t`. In the labeled `top(s)` no ancestor of the redex is
//! frozen, so the labeled rule applies. From then on, all below the marker is labeled as in `t`,
//! all else as in `s`, and the marker holds the values of its place in `s` and in `t`. Its parent
//! is an ancestor of the redex, hence active and not a redex in `s`, so an auxiliary rule applies
//! and keeps this invariant. The marker goes when no label above it differs, at `top` at the
//! latest, and leaves the labeled `top(t)`. Other steps may overtake a marker, so NO does not
//! carry back.

use reins_core::{Map, Problem, Rule, Set, Symbol, Term, Var};

use super::alphabet::Alphabet;
use super::contexts::Contexts;
use super::instances::{Change, Instances};
use super::labeler::Labeler;
use super::output::Output;
use super::require_blockers;
use crate::error::Result;
use crate::meter::Limits;
use crate::{Detail, Transformed};

pub(crate) fn transform(
    problem: &Problem,
    detail: Detail,
    trimmed: bool,
    limits: Limits,
) -> Result<Transformed> {
    require_blockers(problem)?;
    let alphabet = Alphabet::new(problem);
    let labeler = Labeler::new(problem, &alphabet, detail, limits.budget)?;
    let instances = Instances::new(problem, &labeler, limits)?;
    let mut contexts = Contexts::new(&labeler, trimmed, limits);
    let changes = unsettled_changes(&instances, &mut contexts, limits)?;

    let mut output = Output::new(&labeler, alphabet, limits);
    let markers: Map<Change, Symbol> =
        changes.into_iter().map(|change| (change, output.marker(change))).collect();
    let marked = |change: &Change, term: Term| match markers.get(change) {
        Some(&marker) => Term::app(marker, [term]),
        None => term,
    };
    for instance in &instances.list {
        let Rule { lhs, rhs } = output.labeled(instance, &instances);
        for change in &instance.changes {
            output.push(Rule::new(lhs.clone(), marked(change, rhs.clone())))?;
        }
    }
    let x = Term::var(Var::numbered(0));
    for change in markers.keys() {
        let unmark = Rule::new(marked(change, x.clone()), x.clone());
        for (frame, above) in contexts.parents(*change)?.iter() {
            let Rule { lhs, rhs } = output.framed(frame, &unmark);
            output.push(Rule::new(lhs, marked(above, rhs)))?;
        }
    }
    Ok(output.finish())
}

/// The changes that need a marker. Counts the rules on the way, and fails if they are too many.
fn unsettled_changes(
    instances: &Instances,
    contexts: &mut Contexts,
    limits: Limits,
) -> Result<Set<Change>> {
    let mut changes = Set::default();
    let mut count = 0;
    for instance in &instances.list {
        limits.budget.check()?;
        let mut has_settled = false;
        for &change in &instance.changes {
            if contexts.is_settled(change)? {
                has_settled = true;
            } else {
                changes.insert(change);
                count += 1;
            }
        }
        count += usize::from(has_settled);
    }
    limits.admit(count)?;
    let mut done = 0;
    while let Some(&change) = changes.get_index(done) {
        let parents = contexts.parents(change)?;
        count += parents.len();
        limits.admit(count)?;
        for &(_, above) in parents.iter() {
            if !contexts.is_settled(above)? {
                changes.insert(above);
            }
        }
        done += 1;
    }
    Ok(changes)
}
