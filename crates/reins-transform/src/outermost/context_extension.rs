//! Dynamic context extension (Endrullis and Hendriks, "From Outermost to Context-Sensitive
//! Rewriting", RTA 2009, Definition 3.4).
//!
//! A labeled rule whose sides differ in value would leave wrong labels above it. It is therefore
//! put into every flat context that is not a redex, again and again, until the values agree. An
//! outermost step `s → t` is then one step from the labeled `top(s)` to the labeled `top(t)`: its
//! ancestors head no redex, so they are among these contexts and none is frozen (Lemma 3.6).
//!
//! [`published`] gives the paper's system. The paper excludes variables that occur only on the
//! right and variable left sides. The proof of Lemma 3.6 covers the former once assignments range
//! over them, and the latter as it stands; we extend a variable left side like a collapsing rule.
//!
//! [`reduced`] keeps Lemma 3.6 with fewer rules:
//! - A collapsing rule is extended only if it changes the value (the paper's footnote 1).
//! - A rule is left out if it is a smaller rule in a context whose labels stay. That context is
//!   not frozen, so the smaller rule makes the same step.
//! - With trimming, extension stops as soon as no chain of parents can change a label. The proof
//!   uses the equality of values only to conclude that the labels above stay.
//!
//! Assignments that give the same labels are extended together. What happens to a rule then
//! depends only on its set of value changes, so the extensions form a graph that all rules
//! share, and we count the rules on that graph before we build any.

use std::collections::BTreeSet;
use std::rc::Rc;

use reins_core::{Map, Problem, Rule, RuleIndex, Term, with_stack};

use super::alphabet::Alphabet;
use super::contexts::{Contexts, Frame};
use super::instances::{Change, Instances};
use super::labeler::Labeler;
use super::output::Output;
use super::{require_blockers, require_outermost};
use crate::error::Result;
use crate::meter::Limits;
use crate::{Detail, Labeling, Transformed};

/// The system of the paper.
pub(crate) fn published(
    problem: &Problem,
    labeling: Labeling,
    limits: Limits,
) -> Result<Transformed> {
    require_outermost(problem)?;
    let mut result = transform(problem, labeling.into(), Variant::Published, limits)?;
    result.carries.no = labeling == Labeling::Maximal && is_complete_for(problem, limits)?;
    Ok(result)
}

/// A smaller system, through which only YES carries back.
pub(crate) fn reduced(
    problem: &Problem,
    detail: Detail,
    trimmed: bool,
    limits: Limits,
) -> Result<Transformed> {
    transform(problem, detail, if trimmed { Variant::Trimmed } else { Variant::Reduced }, limits)
}

/// Whether Theorem 6.5 applies: each left side is an instance of a linear one. An extra variable
/// could take a term that contradicts the labels around it, and a loop could be ill-sorted.
fn is_complete_for(problem: &Problem, limits: Limits) -> Result<bool> {
    if problem.signature.is_sorted() || !problem.rules().all(Rule::is_proper) {
        return Ok(false);
    }
    let (linear, others): (Vec<&Term>, Vec<&Term>) =
        problem.rules().map(|rule| &rule.lhs).partition(|lhs| lhs.is_linear());
    let index = RuleIndex::new(linear.iter().copied());
    for lhs in others {
        limits.budget.check()?;
        if !index.candidates(lhs).any(|i| linear[i].matches(lhs)) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Published,
    Reduced,
    Trimmed,
}

fn transform(
    problem: &Problem,
    detail: Detail,
    variant: Variant,
    limits: Limits,
) -> Result<Transformed> {
    require_blockers(problem)?;
    let alphabet = Alphabet::new(problem);
    let labeler = Labeler::new(problem, &alphabet, detail, limits.budget)?;
    let instances = Instances::new(problem, &labeler, limits)?;
    let contexts = Contexts::new(&labeler, variant == Variant::Trimmed, limits);
    let mut graph = Graph { contexts, variant, limits, nodes: Map::default() };

    let mut starts = Vec::new();
    let mut count = 0_usize;
    for instance in &instances.list {
        let Rule { lhs, rhs } = instance.rule;
        let forced = lhs.is_var() || (rhs.is_var() && variant == Variant::Published);
        let start =
            graph.node(State { changes: instance.changes.clone(), forced, covered: false })?;
        count = count.saturating_add(graph.nodes[start].count);
        limits.admit(count)?;
        starts.push(start);
    }

    let mut output = Output::new(&labeler, alphabet, limits);
    for (instance, start) in instances.list.iter().zip(starts) {
        let rule = output.labeled(instance, &instances);
        graph.build(start, rule, &mut output)?;
    }
    Ok(output.finish())
}

/// All that the further extension of a labeled rule depends on.
#[derive(PartialEq, Eq, Hash)]
struct State {
    changes: BTreeSet<Change>,
    /// The rule needs a context even if its value stays.
    forced: bool,
    /// A smaller rule of the output already makes the steps of this one.
    covered: bool,
}

struct Node {
    /// Whether the rule itself belongs to the output.
    kept: bool,
    /// The contexts to put it into, and the node for each result.
    extensions: Vec<(Rc<Frame>, usize)>,
    /// The number of rules that arise from it.
    count: usize,
}

/// The graph of extensions. It has no cycle, as [`super::contexts`] explains.
struct Graph<'a> {
    contexts: Contexts<'a>,
    variant: Variant,
    limits: Limits<'a>,
    nodes: Map<State, Node>,
}

impl Graph<'_> {
    fn node(&mut self, state: State) -> Result<usize> {
        if let Some(known) = self.nodes.get_index_of(&state) {
            return Ok(known);
        }
        let mut settled = false;
        let mut frames: Map<Rc<Frame>, BTreeSet<Change>> = Map::default();
        for &change in &state.changes {
            if !state.forced && self.contexts.is_settled(change)? {
                settled = true;
                continue;
            }
            let parents = self.contexts.parents(change)?;
            self.contexts.meter.charge(parents.len())?;
            for (frame, above) in parents.iter() {
                frames.entry(frame.clone()).or_default().insert(*above);
            }
        }
        let kept = settled && !state.covered;
        let covers = self.variant != Variant::Published && (settled || state.covered);
        let mut node = Node { kept, extensions: Vec::new(), count: usize::from(kept) };
        for (frame, changes) in frames {
            let above = State { changes, forced: false, covered: covers && frame.keeps_label() };
            let next = with_stack(|| self.node(above))?;
            if self.nodes[next].count > 0 {
                node.count = node.count.saturating_add(self.nodes[next].count);
                self.limits.admit(node.count)?;
                node.extensions.push((frame, next));
            }
        }
        Ok(self.nodes.insert_full(state, node).0)
    }

    fn build(&self, node: usize, rule: Rule, output: &mut Output) -> Result<()> {
        let node = &self.nodes[node];
        for (frame, next) in &node.extensions {
            let extended = output.framed(frame, &rule);
            with_stack(|| self.build(*next, extended, output))?;
        }
        if node.kept { output.push(rule) } else { Ok(()) }
    }
}
