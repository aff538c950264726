//! Semantic labeling over the minimized redex algebra.
//!
//! Each argument place has a partition of the values. A label records whether the symbol heads a
//! redex and, except under minimal labeling, the part in which each argument lies. Minimal and
//! maximal labeling are Definitions 6.1 and 6.4 of Endrullis and Hendriks (RTA 2009); the two in
//! between are ours. Their Theorem 3.7 asks only that the label is a function of the arguments'
//! values and that a frozen symbol does head a redex, which holds for any partitions.

use reins_core::{Budget, Map, Problem, ReplacementMap, Set, Symbol, Term, Var};
use smallvec::SmallVec;

use super::algebra::{Algebra, Value};
use super::alphabet::Alphabet;
use crate::Detail;
use crate::error::Result;

/// The values that a label shows. Each is the least of its part.
pub(super) type Label = SmallVec<[Value; 4]>;

/// A symbol with its label.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Labeled {
    pub(super) symbol: Symbol,
    pub(super) label: Label,
    pub(super) redex: bool,
}

/// A symbol and the index of one of its arguments.
pub(super) type Place = (Symbol, usize);

/// A partition of the values.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Partition {
    /// For each value, the least value of its part.
    least: Vec<Value>,
}

impl Partition {
    /// The partition of `size` values into those with equal keys.
    pub(super) fn by_key<K: Eq + std::hash::Hash>(size: usize, key: impl Fn(Value) -> K) -> Self {
        let mut first = Map::default();
        Partition { least: (0..size).map(|v| *first.entry(key(v)).or_insert(v)).collect() }
    }

    /// The coarsest partition that refines both.
    pub(super) fn meet(&self, other: &Partition) -> Self {
        Partition::by_key(self.least.len(), |v| (self.least[v], other.least[v]))
    }

    /// The least value of each part.
    pub(super) fn representatives(&self) -> impl Iterator<Item = Value> {
        (0..self.least.len()).filter(|&v| self.least[v] == v)
    }

    /// The values in the part of which `representative` is the least.
    pub(super) fn part(&self, representative: Value) -> impl Iterator<Item = Value> {
        (0..self.least.len()).filter(move |&v| self.least[v] == representative)
    }
}

/// What a labeling knows about an argument place.
pub(super) struct Argument {
    /// Values of one part give the same label, the same value and the same redex flag.
    pub(super) partition: Partition,
    /// Whether the label shows the part.
    pub(super) shown: bool,
}

impl Argument {
    /// What `value` at this place adds to the label.
    pub(super) fn entry(&self, value: Value) -> Option<Value> {
        self.shown.then(|| self.partition.least[value])
    }
}

pub(super) struct Labeler {
    /// The minimized algebra, with the top symbol.
    pub(super) algebra: Algebra,
    pub(super) detail: Detail,
    /// What the problem freezes anyway.
    pub(super) map: ReplacementMap,
    pub(super) arguments: Map<Symbol, Vec<Argument>>,
}

impl Labeler {
    pub(super) fn new(
        problem: &Problem,
        alphabet: &Alphabet,
        detail: Detail,
        budget: &Budget,
    ) -> Result<Self> {
        let mut algebra = Algebra::core(super::blockers(problem), &alphabet.symbols, budget)?
            .minimized(budget)?;
        algebra.add_top(alphabet.top);
        let argument = |class_of: &[usize]| {
            let key = |v| if detail == Detail::Maximal { v } else { class_of[v] };
            Argument { partition: Partition::by_key(algebra.size(), key), shown: false }
        };
        let arguments = algebra.tables.iter().map(|(&symbol, table)| {
            (symbol, table.layers.iter().map(|layer| argument(&layer.class_of)).collect())
        });
        let map = problem.replacement.clone();
        let mut labeler = Labeler { arguments: arguments.collect(), algebra, detail, map };
        if detail == Detail::Propagated {
            labeler.propagate(problem, budget)?;
        }
        for argument in labeler.arguments.values_mut().flatten() {
            argument.shown = match detail {
                Detail::Minimal => false,
                Detail::Local | Detail::Propagated => {
                    argument.partition.representatives().count() > 1
                }
                Detail::Maximal => true,
            };
        }
        Ok(labeler)
    }

    /// Refines the partitions until the labels of each left side determine those of its right
    /// side: a place makes every distinction of the places that a rule moves its variable to.
    fn propagate(&mut self, problem: &Problem, budget: &Budget) -> Result<()> {
        let mut moves = Set::default();
        for rule in problem.rules() {
            budget.check()?;
            let mut sources = Map::default();
            for (var, place) in variable_places(&rule.lhs) {
                sources.entry(var).or_insert(place);
            }
            for (var, target) in variable_places(&rule.rhs) {
                moves.extend(sources.get(&var).copied().flatten().map(|source| (source, target)));
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &((symbol, index), target) in &moves {
                budget.check()?;
                let needed = self.partition_at(target);
                let partition = &mut self.arguments[&symbol][index].partition;
                let refined = partition.meet(&needed);
                changed |= refined != *partition;
                *partition = refined;
            }
        }
        Ok(())
    }

    /// The distinctions that matter at a place. At the root of a side, `None`, all do.
    pub(super) fn partition_at(&self, place: Option<Place>) -> Partition {
        match place {
            Some((symbol, index)) => self.arguments[&symbol][index].partition.clone(),
            None => Partition::by_key(self.algebra.size(), |v| v),
        }
    }

    /// The labeled root and the value of a term whose arguments have these values.
    pub(super) fn apply(&self, symbol: Symbol, args: &[Value]) -> (Labeled, Value) {
        let outcome = self.algebra.tables[&symbol].apply(args);
        let entries = self.arguments[&symbol].iter().zip(args);
        let label = entries.filter_map(|(argument, &value)| argument.entry(value)).collect();
        (Labeled { symbol, label, redex: outcome.redex }, outcome.value)
    }
}

/// Each occurrence of a variable with its place, which is `None` at the root.
pub(super) fn variable_places(term: &Term) -> impl Iterator<Item = (Var, Option<Place>)> {
    let below = term.subterms().flat_map(|parent| {
        let args = parent.args().iter().enumerate();
        args.filter_map(|(i, arg)| Some((arg.as_var()?, Some((parent.root()?, i)))))
    });
    term.as_var().map(|var| (var, None)).into_iter().chain(below)
}
