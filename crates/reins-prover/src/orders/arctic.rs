//! Arctic matrix interpretations with unknown entries. A number is a row of literals that say how
//! large it is at least, so a maximum is a disjunction.

use std::collections::BTreeMap;
use std::rc::Rc;

use reins_core::{Map, Rule, Set, Stopped, Symbol, Term, View};
use reins_proof::{Arctic, Order};
use smallvec::SmallVec;

use super::{Demands, Encoding, Orientation};
use crate::sat::{Circuit, Lit, Model};

/// The dimension, and the range of the finite entries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcticShape {
    pub(crate) dimension: usize,
    pub(crate) least: i32,
    pub(crate) most: i32,
}

/// `bits[k]` says that the number is at least `least + k`. If none holds, it is −∞.
#[derive(Clone, Default)]
struct Level {
    least: i32,
    bits: SmallVec<[Lit; 8]>,
}

impl Level {
    fn zero() -> Self {
        Level { least: 0, bits: [Lit::TRUE].into_iter().collect() }
    }

    fn reaches(&self, value: i32) -> Lit {
        self.bits.get((value - self.least).max(0) as usize).copied().unwrap_or(Lit::FALSE)
    }

    fn range(&self) -> std::ops::Range<i32> {
        self.least..self.least + self.bits.len() as i32
    }

    fn value(&self, model: &Model) -> Option<i32> {
        self.range().rev().find(|&value| model.holds(self.reaches(value)))
    }
}

/// A maximum of numbers, each added to a component of a variable or, under key 0, to nothing.
type Form = BTreeMap<u32, Level>;

pub(super) struct Encoder {
    shape: ArcticShape,
    tops: Set<Symbol>,
    functions: Map<Symbol, Rc<[Vec<Level>]>>,
    values: Map<Term, Rc<[Form]>>,
}

impl Encoder {
    pub(super) fn new(shape: ArcticShape, demands: Demands) -> Self {
        Encoder { shape, tops: demands.tops, functions: Map::default(), values: Map::default() }
    }

    fn function(&mut self, circuit: &mut Circuit, symbol: Symbol) -> Rc<[Vec<Level>]> {
        let ArcticShape { dimension, least, most } = self.shape;
        // Nothing reads the other components of a pair's value.
        let used = if self.tops.contains(&symbol) { 1 } else { dimension };
        let new = || {
            let mut entry = |row: usize| {
                let bits: SmallVec<_> =
                    (least..=most).filter(|_| row < used).map(|_| circuit.fresh()).collect();
                bits.windows(2).for_each(|two: &[Lit]| circuit.clause([two[0], !two[1]]));
                Level { least, bits }
            };
            let columns = 1 + symbol.arity() * dimension;
            let rows: Rc<[Vec<Level>]> =
                (0..dimension).map(|row| (0..columns).map(|_| entry(row)).collect()).collect();
            let slopes = rows[0][1..].iter().step_by(dimension).filter(|_| least == 0);
            circuit.clause(slopes.chain([&rows[0][0]]).map(|entry| entry.reaches(0)));
            rows
        };
        self.functions.entry(symbol).or_insert_with(new).clone()
    }

    fn value(&mut self, circuit: &mut Circuit, term: &Term) -> Result<Rc<[Form]>, Stopped> {
        if let Some(value) = self.values.get(term) {
            return Ok(value.clone());
        }
        circuit.check()?;
        let dimension = self.shape.dimension as u32;
        let value: Rc<[Form]> = match term.view() {
            View::Var(var) => (1..=dimension)
                .map(|j| [(var.index() * dimension + j, Level::zero())].into())
                .collect(),
            View::App(symbol, args) => {
                let mut inputs = vec![Form::from([(0, Level::zero())])];
                for arg in args {
                    inputs.extend(term.descend(|| self.value(circuit, arg))?.iter().cloned());
                }
                let rows = self.function(circuit, symbol);
                rows.iter().map(|row| self.product(circuit, row, &inputs)).collect()
            }
        };
        self.values.insert(term.clone(), value.clone());
        Ok(value)
    }

    fn product(&self, circuit: &mut Circuit, row: &[Level], inputs: &[Form]) -> Form {
        let mut summands: BTreeMap<u32, Vec<(&Level, &Level)>> = BTreeMap::new();
        for (entry, input) in row.iter().zip(inputs).filter(|(entry, _)| !entry.bits.is_empty()) {
            input
                .iter()
                .for_each(|(&key, level)| summands.entry(key).or_default().push((entry, level)));
        }
        summands.into_iter().map(|(key, sums)| (key, self.largest_sum(circuit, &sums))).collect()
    }

    /// A finite result is required to stay within a small range.
    fn largest_sum(&self, circuit: &mut Circuit, sums: &[(&Level, &Level)]) -> Level {
        let (floor, ceiling) = (2 * self.shape.least, 2 * self.shape.most + 1);
        let least = sums.iter().map(|(a, b)| a.least + b.least).min().unwrap_or(0);
        let most = sums.iter().map(|(a, b)| a.range().end + b.range().end - 2).max().unwrap_or(0);
        let mut reaches = |value: i32| {
            let splits = sums
                .iter()
                .flat_map(|&(a, b)| a.range().map(move |x| [a.reaches(x), b.reaches(value - x)]));
            let splits: SmallVec<[Lit; 16]> = splits.map(|both| circuit.and(both)).collect();
            circuit.or(splits)
        };
        let bits: SmallVec<_> = (least.max(floor)..=most.min(ceiling)).map(&mut reaches).collect();
        let (is_finite, is_large) = (reaches(least), reaches(ceiling + 1));
        let level = Level { least: least.max(floor), bits };
        circuit.clause([!is_finite, level.reaches(floor)]);
        circuit.clause([!is_large]);
        level
    }
}

fn exceeds(circuit: &mut Circuit, left: &Form, right: &Form, gap: i32) -> Lit {
    let mut conditions = Vec::new();
    for (key, b) in right {
        let reaches = |value| left.get(key).map_or(Lit::FALSE, |a| a.reaches(value + gap));
        conditions.extend(b.range().map(|value| circuit.implies(b.reaches(value), reaches(value))));
    }
    circuit.and(conditions)
}

impl Encoding for Encoder {
    fn orient(&mut self, circuit: &mut Circuit, rule: &Rule) -> Result<Orientation, Stopped> {
        let rule = rule.canonical();
        let (left, right) = (self.value(circuit, &rule.lhs)?, self.value(circuit, &rule.rhs)?);
        let rows: Vec<Lit> =
            left.iter().zip(right.iter()).map(|(a, b)| exceeds(circuit, a, b, 0)).collect();
        let weak = circuit.and(rows);
        let is_pair = rule.lhs.root().is_some_and(|root| self.tops.contains(&root));
        let gap = if is_pair { exceeds(circuit, &left[0], &right[0], 1) } else { Lit::FALSE };
        Ok(Orientation { weak, strict: circuit.and([weak, gap]) })
    }

    fn regards(&mut self, circuit: &mut Circuit, symbol: Symbol, index: usize) -> Lit {
        let (rows, dimension) = (self.function(circuit, symbol), self.shape.dimension);
        let entries = rows.iter().flat_map(|row| &row[1 + index * dimension..][..dimension]);
        circuit.or(entries.map(|entry| entry.reaches(entry.least)))
    }

    fn decode(&self, model: &Model) -> Order {
        let row = |row: &Vec<Level>| row.iter().map(|entry| entry.value(model)).collect();
        let functions = self.functions.iter().map(|(&f, rows)| (f, rows.iter().map(row).collect()));
        Order::Arctic(Arctic { dimension: self.shape.dimension, functions: functions.collect() })
    }
}
