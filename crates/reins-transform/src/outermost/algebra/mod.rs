//! Redex algebras (Endrullis and Hendriks, RTA 2009, Sections 4 and 5).
//!
//! A redex algebra gives each ground term one of finitely many values, such that the root symbol
//! and the values of the arguments tell whether the term is an instance of a linear left side.
//!
//! The paper tabulates each symbol on all tuples of values. We use a decision diagram that reads
//! one argument at a time and branches on classes of values, so the cost follows the distinctions
//! that the left sides make and not the number of tuples.

mod construction;
mod minimization;

use reins_core::{Budget, Map, Symbol, Term};

use crate::meter::Meter;

/// The work allowed for building an algebra, and again for minimizing it. A unit is about one
/// word of memory.
const MAX_WORK: usize = 1 << 25;

/// An element of an algebra. Elements are numbered from 0.
pub(super) type Value = usize;

pub(super) struct Algebra {
    pub(super) tables: Map<Symbol, Table>,
    /// For each value, the shapes of its terms, smallest first. A ground term belongs to the
    /// most specific shape that it matches. Each `_` in a shape stands for any term.
    pub(super) shapes: Vec<Vec<Term>>,
}

/// The interpretation of one symbol, as a decision diagram that starts at node 0.
pub(super) struct Table {
    /// One layer per argument.
    pub(super) layers: Vec<Layer>,
    /// The outcome for each node that the last layer leads to.
    pub(super) outcomes: Vec<Outcome>,
}

#[derive(Default)]
pub(super) struct Layer {
    /// The class of each value. The diagram treats the values of a class alike.
    pub(super) class_of: Vec<usize>,
    /// For each node and class, a node of the next layer.
    next: Vec<Vec<usize>>,
}

/// What the algebra knows about a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Outcome {
    pub(super) value: Value,
    pub(super) redex: bool,
}

impl Algebra {
    pub(super) fn size(&self) -> usize {
        self.shapes.len()
    }

    /// Interprets the unary symbol `top` as a constant function that never heads a redex.
    pub(super) fn add_top(&mut self, top: Symbol) {
        let layers = vec![Layer { class_of: vec![0; self.size()], next: vec![vec![0]] }];
        let outcomes = vec![Outcome { value: 0, redex: false }];
        self.tables.insert(top, Table { layers, outcomes });
    }
}

impl Table {
    pub(super) fn apply(&self, args: &[Value]) -> Outcome {
        let path = self.layers.iter().zip(args);
        self.outcomes[path.fold(0, |node, (layer, &value)| layer.step(node, value))]
    }

    /// For each layer, and then for the outcomes, the nodes from which some choice of the
    /// remaining arguments gives a term that is not a redex.
    pub(super) fn open_nodes(&self) -> Vec<Vec<bool>> {
        let mut open = vec![self.outcomes.iter().map(|end| !end.redex).collect::<Vec<_>>()];
        for layer in self.layers.iter().rev() {
            let below = &open[open.len() - 1];
            open.push(layer.next.iter().map(|row| row.iter().any(|&node| below[node])).collect());
        }
        open.reverse();
        open
    }
}

impl Layer {
    pub(super) fn step(&self, node: usize, value: Value) -> usize {
        self.next[node][self.class_of[value]]
    }
}

fn meter(budget: &Budget) -> Meter<'_> {
    Meter::new("steps to compute the redex algebra", MAX_WORK, budget)
}
