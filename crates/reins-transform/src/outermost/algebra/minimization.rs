//! Minimization (Definition 5.2): merging the values that no context tells apart.
//!
//! We start with one block of values. Each round reduces every decision diagram, reading only the
//! block and the redex flag of its outcomes, and splits the blocks by the classes that remain.
//! Round `i + 1` thus gives the paper's `E_i`.

use itertools::Itertools;
use reins_core::{Budget, Set, Term};

use super::{Algebra, Layer, Outcome, Table, Value, meter};
use crate::error::Result;
use crate::meter::Meter;

/// The work of hashing a row or column of a diagram, apart from its entries.
const ROW_OVERHEAD: usize = 4;

impl Algebra {
    /// The smallest algebra that recognizes the same redexes. Its values are numbered by their
    /// smallest shapes, and two values share a class only where they are interchangeable.
    pub(in crate::outermost) fn minimized(&self, budget: &Budget) -> Result<Algebra> {
        let mut meter = meter(budget);
        let order = self.values_by_shape();
        let mut block_of = vec![0; self.size()];
        loop {
            let tables = self.tables.values().map(|table| table.reduced(&block_of, &mut meter));
            let tables: Vec<Table> = tables.collect::<Result<_>>()?;
            let mut refined = block_of.clone();
            for layer in tables.iter().flat_map(|table| &table.layers) {
                meter.charge(order.len())?;
                let mut blocks = Set::default();
                for &value in &order {
                    refined[value] = blocks.insert_full((refined[value], layer.class_of[value])).0;
                }
            }
            if refined == block_of {
                return Ok(self.quotient(tables, &block_of, &order));
            }
            block_of = refined;
        }
    }

    /// The values, by the size of their shapes and then by the symbols in them.
    fn values_by_shape(&self) -> Vec<Value> {
        let shape = |value: Value| &self.shapes[value][0];
        let symbols = |value| shape(value).subterms().map(Term::root);
        let size = |value| shape(value).size();
        (0..self.size())
            .sorted_by(|&a, &b| size(a).cmp(&size(b)).then_with(|| symbols(a).cmp(symbols(b))))
            .collect()
    }

    fn quotient(&self, mut tables: Vec<Table>, block_of: &[usize], order: &[Value]) -> Algebra {
        let members = order.iter().copied().unique_by(|&value| block_of[value]).collect_vec();
        for layer in tables.iter_mut().flat_map(|table| &mut table.layers) {
            layer.class_of = members.iter().map(|&value| layer.class_of[value]).collect();
        }
        let mut shapes = vec![Vec::new(); members.len()];
        for &value in order {
            shapes[block_of[value]].extend_from_slice(&self.shapes[value]);
        }
        Algebra { tables: self.tables.keys().copied().zip(tables).collect(), shapes }
    }
}

impl Table {
    /// The diagram from values to blocks in which no two nodes and no two classes behave alike.
    fn reduced(&self, block_of: &[usize], meter: &mut Meter) -> Result<Table> {
        meter.charge(ROW_OVERHEAD + self.outcomes.len())?;
        let blocks = self.outcomes.iter().map(|&end| Outcome { value: block_of[end.value], ..end });
        let (mut node_of, outcomes) = numbered(blocks);
        let mut layers = Vec::new();
        for layer in self.layers.iter().rev() {
            let classes = layer.next.first().map_or(0, Vec::len);
            meter.charge((layer.next.len() + ROW_OVERHEAD) * (classes + ROW_OVERHEAD))?;
            let renamed = |row: &Vec<usize>| row.iter().map(|&node| node_of[node]).collect_vec();
            let (nodes, rows) = numbered(layer.next.iter().map(renamed));
            let column = |class: usize| rows.iter().map(|row| row[class]).collect_vec();
            let (class_of, columns) = numbered((0..classes).map(column));
            let row = |node: usize| columns.iter().map(|column| column[node]).collect();
            layers.push(Layer {
                class_of: layer.class_of.iter().map(|&class| class_of[class]).collect(),
                next: (0..rows.len()).map(row).collect(),
            });
            node_of = nodes;
        }
        layers.reverse();
        Ok(Table { layers, outcomes })
    }
}

/// The distinct items in order of first occurrence, preceded by the place of each item there.
fn numbered<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> (Vec<usize>, Vec<T>) {
    let mut distinct = Set::default();
    let numbers = items.map(|item| distinct.insert_full(item).0).collect();
    (numbers, distinct.into_iter().collect())
}
