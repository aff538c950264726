//! What a change of value does to the symbol above it.
//!
//! The parent of an outermost step is the top symbol or a symbol that heads no redex. For each
//! change of value we list all such parents, with their labels before and after the step and the
//! change of their own value.
//!
//! Following changes upwards always ends. The value of a term depends only on as many levels as
//! the deepest left side has, so after that many parents it no longer changes.

use std::rc::Rc;

use reins_core::{Map, Set, Symbol, with_stack};

use super::algebra::Value;
use super::instances::Change;
use super::labeler::{Label, Labeled, Labeler};
use crate::Detail;
use crate::error::Result;
use crate::meter::{Limits, Meter};

/// The work of storing a context.
const CONTEXT_OVERHEAD: usize = 16;

/// A flat context, as it is labeled before a step in its hole and after it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) before: Labeled,
    pub(super) after: Labeled,
    pub(super) hole: usize,
}

impl Frame {
    pub(super) fn keeps_label(&self) -> bool {
        self.before == self.after
    }
}

/// The flat contexts around a change, each with the change of its own value.
pub(super) type Parents = Rc<[(Rc<Frame>, Change)]>;

/// The node reached in a symbol's table, and the label so far.
type Progress = (usize, Label);

pub(super) struct Contexts<'a> {
    labeler: &'a Labeler,
    trimmed: bool,
    open_nodes: Map<Symbol, Vec<Vec<bool>>>,
    parents: Map<Change, Parents>,
    invisible: Map<Change, bool>,
    limits: Limits<'a>,
    pub(super) meter: Meter<'a>,
}

impl<'a> Contexts<'a> {
    pub(super) fn new(labeler: &'a Labeler, trimmed: bool, limits: Limits<'a>) -> Self {
        let tables = labeler.algebra.tables.iter();
        Contexts {
            labeler,
            trimmed,
            open_nodes: tables.map(|(&symbol, table)| (symbol, table.open_nodes())).collect(),
            parents: Map::default(),
            invisible: Map::default(),
            limits,
            meter: limits.meter("steps to find the contexts of the rules"),
        }
    }

    /// Whether the labels above an outermost step with this change are known to stay correct:
    /// because the value stays or, when trimming, because no chain of parents changes a label.
    pub(super) fn is_settled(&mut self, change: Change) -> Result<bool> {
        if change.0 == change.1 || !self.trimmed {
            return Ok(change.0 == change.1);
        }
        if let Some(&known) = self.invisible.get(&change) {
            return Ok(known);
        }
        let parents = self.parents(change)?;
        let mut settled = parents.iter().all(|(frame, _)| frame.keeps_label());
        for &(_, above) in parents.iter() {
            settled = settled && with_stack(|| self.is_settled(above))?;
        }
        self.invisible.insert(change, settled);
        Ok(settled)
    }

    /// The flat contexts that are not redexes while their hole has the old value.
    pub(super) fn parents(&mut self, change: Change) -> Result<Parents> {
        if let Some(known) = self.parents.get(&change) {
            return Ok(known.clone());
        }
        if self.labeler.detail != Detail::Minimal {
            // These labels tell all fillings apart. Without trimming, each leads to a rule.
            let count = self.count_fillings(change.0)?;
            if !self.trimmed {
                self.limits.admit(count)?;
            }
            self.meter.charge(count.saturating_mul(CONTEXT_OVERHEAD))?;
        }
        let mut parents = Vec::new();
        for (&symbol, table) in &self.labeler.algebra.tables {
            for hole in self.labeler.map.active_args(symbol) {
                for sides in self.fillings(symbol, hole, change)? {
                    let [(before, old), (after, new)] = sides.map(|(node, label)| {
                        let outcome = table.outcomes[node];
                        (Labeled { symbol, label, redex: outcome.redex }, outcome.value)
                    });
                    parents.push((Rc::new(Frame { before, after, hole }), (old, new)));
                }
            }
        }
        Ok(self.parents.entry(change).or_insert(parents.into()).clone())
    }

    /// The number of flat contexts, with a part of the values at each other argument, that are
    /// not redexes around `value`.
    fn count_fillings(&mut self, value: Value) -> Result<usize> {
        let mut total = 0_usize;
        for (symbol, table) in &self.labeler.algebra.tables {
            // The paths to each node, by whether they have passed the hole.
            let mut paths = Map::from_iter([((0, false), 1_usize)]);
            for (layer, argument) in table.layers.iter().zip(&self.labeler.arguments[symbol]) {
                self.meter.charge(paths.len() * self.labeler.algebra.size())?;
                for ((node, passed), count) in std::mem::take(&mut paths) {
                    let beside = argument.partition.representatives().map(|v| (v, passed));
                    for (v, passed) in beside.chain((!passed).then_some((value, true))) {
                        let sum = paths.entry((layer.step(node, v), passed)).or_default();
                        *sum = sum.saturating_add(count);
                    }
                }
            }
            paths.retain(|&(node, passed), _| passed && !table.outcomes[node].redex);
            total = paths.into_values().fold(total, usize::saturating_add);
        }
        Ok(total)
    }

    /// Runs the table of `symbol` with the old and the new value in the hole, and with all values
    /// beside it. Runs that agree are joined, and those that must end in a redex are dropped.
    fn fillings(
        &mut self,
        symbol: Symbol,
        hole: usize,
        (old, new): Change,
    ) -> Result<Set<[Progress; 2]>> {
        let layers = &self.labeler.algebra.tables[&symbol].layers;
        let mut runs = Set::from_iter([[(0, Label::new()), (0, Label::new())]]);
        for (i, (layer, argument)) in
            layers.iter().zip(&self.labeler.arguments[&symbol]).enumerate()
        {
            let choices: Vec<_> = if i == hole {
                vec![[old, new]]
            } else {
                argument.partition.representatives().map(|value| [value; 2]).collect()
            };
            let open = &self.open_nodes[&symbol][i + 1];
            let mut longer = Set::default();
            for run in &runs {
                self.meter.charge(choices.len() * (1 + run[0].1.len()))?;
                for values in choices.iter().filter(|[old, _]| open[layer.step(run[0].0, *old)]) {
                    longer.insert([0, 1].map(|side| {
                        let ((node, label), value) = (&run[side], values[side]);
                        let label = label.iter().copied().chain(argument.entry(value));
                        (layer.step(*node, value), label.collect())
                    }));
                }
            }
            runs = longer;
        }
        Ok(runs)
    }
}
