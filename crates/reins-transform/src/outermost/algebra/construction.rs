//! The core of the redex algebra (Definitions 4.2 and 4.4).
//!
//! A *pattern* is a proper subterm of a linear left side, with its variables forgotten. The
//! paper's value of a term is the merge of all patterns that it matches. We use the set of these
//! patterns, which determines the merge and is determined by it. Values are found bottom-up from
//! the constants, so only the core is ever built, and never the closure under merging.

use fixedbitset::FixedBitSet;
use reins_core::{Budget, Map, Set, Symbol, Term, Var, View, with_stack};

use super::{Algebra, Layer, Outcome, Table, meter};
use crate::error::Result;
use crate::meter::Meter;

/// A root symbol and, for each argument, the number of a pattern or `None` for a variable.
type Pattern = (Symbol, Vec<Option<usize>>);

/// The work of storing a set, apart from its bits.
const SET_OVERHEAD: usize = 16;

impl Algebra {
    /// The algebra on the ground terms over `symbols`. Without a constant it is empty.
    pub(in crate::outermost) fn core<'a>(
        blockers: impl Iterator<Item = &'a Term>,
        symbols: &[Symbol],
        budget: &Budget,
    ) -> Result<Algebra> {
        let mut meter = meter(budget);
        let mut patterns = Set::default();
        let mut rows: Map<Symbol, Vec<Row>> = symbols.iter().map(|&f| (f, Vec::new())).collect();
        let mut all_are_redexes = false;
        for lhs in blockers.filter(|lhs| lhs.is_linear()) {
            meter.charge(lhs.size())?;
            match cut(lhs, &mut patterns) {
                Some((root, args)) => rows[&root].push(Row { args, pattern: None }),
                None => all_are_redexes = true,
            }
        }
        for (number, (root, args)) in patterns.iter().enumerate() {
            rows[root].push(Row { args: args.clone(), pattern: Some(number) });
        }

        let mut builders: Vec<Builder> =
            rows.into_iter().map(|(f, rows)| Builder::new(f, rows, all_are_redexes)).collect();
        let mut values = Set::default();
        loop {
            let known = values.len();
            for builder in &mut builders {
                builder.read(&values, &mut meter)?;
                builder.conclude(&mut values, patterns.len(), &mut meter)?;
            }
            if values.len() == known {
                break;
            }
        }

        let mut merger = Merger { patterns, merged: Map::default(), meter };
        let shapes = values.into_iter().map(|set| Ok(vec![merger.merge(set)?]));
        Ok(Algebra {
            shapes: shapes.collect::<Result<_>>()?,
            tables: builders.into_iter().map(|builder| (builder.symbol, builder.table)).collect(),
        })
    }
}

/// Forgets the variables of `term`, and numbers its proper subterms in `patterns`.
fn cut(term: &Term, patterns: &mut Set<Pattern>) -> Option<Pattern> {
    let View::App(root, args) = term.view() else { return None };
    let number = |arg| cut(arg, patterns).map(|pattern| patterns.insert_full(pattern).0);
    Some((root, term.descend(|| args.iter().map(number).collect())))
}

/// The arguments of a pattern or a left side.
struct Row {
    args: Vec<Option<usize>>,
    /// The number of the pattern, or `None` for a left side.
    pattern: Option<usize>,
}

/// The table of one symbol, growing as values are found.
struct Builder {
    symbol: Symbol,
    /// The patterns and left sides with this root.
    rows: Vec<Row>,
    always_redex: bool,
    /// For each argument and class, the rows that accept the class there.
    classes: Vec<Set<FixedBitSet>>,
    /// For each layer and node, the rows that accept all arguments read so far.
    nodes: Vec<Set<FixedBitSet>>,
    table: Table,
}

impl Builder {
    fn new(symbol: Symbol, rows: Vec<Row>, always_redex: bool) -> Self {
        let arity = symbol.arity();
        let mut nodes = vec![Set::default(); arity + 1];
        nodes[0].insert(set_of(rows.len(), 0..rows.len()));
        let layers = (0..arity).map(|_| Layer::default()).collect();
        let table = Table { layers, outcomes: Vec::new() };
        Builder { symbol, rows, always_redex, classes: vec![Set::default(); arity], nodes, table }
    }

    /// Extends the layers to all of `values`.
    fn read(&mut self, values: &Set<FixedBitSet>, meter: &mut Meter) -> Result<()> {
        let count = self.rows.len();
        for (i, layer) in self.table.layers.iter_mut().enumerate() {
            let classes = &mut self.classes[i];
            for matched in &values[layer.class_of.len()..] {
                meter.charge(1 + count / 16)?;
                let accepts = |&row: &usize| self.rows[row].args[i].is_none_or(|p| matched[p]);
                let class = set_of(count, (0..count).filter(accepts));
                layer.class_of.push(classes.insert_full(class).0);
            }
            let (here, below) = self.nodes.split_at_mut(i + 1);
            meter.charge(here[i].len())?;
            layer.next.resize(here[i].len(), Vec::new());
            for (alive, next) in here[i].iter().zip(&mut layer.next) {
                for class in &classes[next.len()..] {
                    meter.charge(SET_OVERHEAD + count / 64)?;
                    next.push(below[0].insert_full(alive & class).0);
                }
            }
        }
        Ok(())
    }

    /// Gives each new last node its outcome, which may be a new value.
    fn conclude(
        &mut self,
        values: &mut Set<FixedBitSet>,
        pattern_count: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        meter.charge(1)?;
        for alive in &self.nodes[self.symbol.arity()][self.table.outcomes.len()..] {
            meter.charge(SET_OVERHEAD + pattern_count / 64)?;
            let matched = || alive.ones().map(|row| self.rows[row].pattern);
            self.table.outcomes.push(Outcome {
                value: values.insert_full(set_of(pattern_count, matched().flatten())).0,
                redex: self.always_redex || matched().any(|pattern| pattern.is_none()),
            });
        }
        Ok(())
    }
}

/// Turns sets of compatible patterns into their most general common instance.
struct Merger<'a> {
    patterns: Set<Pattern>,
    merged: Map<FixedBitSet, Term>,
    meter: Meter<'a>,
}

impl Merger<'_> {
    fn merge(&mut self, set: FixedBitSet) -> Result<Term> {
        let Some(first) = set.minimum() else { return Ok(Term::var(Var::named("_"))) };
        if let Some(known) = self.merged.get(&set) {
            return Ok(known.clone());
        }
        let root = self.patterns[first].0;
        let mut args = Vec::new();
        for i in 0..root.arity() {
            self.meter.charge(SET_OVERHEAD + set.len() / 64)?;
            let below = set_of(set.len(), set.ones().filter_map(|p| self.patterns[p].1[i]));
            args.push(with_stack(|| self.merge(below))?);
        }
        let term = Term::app(root, args);
        self.merged.insert(set, term.clone());
        Ok(term)
    }
}

/// Sets are equal only if their capacities are, so each is made with an explicit one.
fn set_of(capacity: usize, members: impl Iterator<Item = usize>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(capacity);
    members.for_each(|member| set.insert(member));
    set
}
