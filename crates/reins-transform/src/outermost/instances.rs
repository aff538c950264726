//! The labeled versions of each rule, before any context is added.
//!
//! The paper tries every assignment of values to variables. We get the same set of rules from one
//! value for each class that the places of a variable tell apart, and count these assignments
//! before we try any. Variables that occur only on the right are assigned like the others.

use std::collections::BTreeSet;

use itertools::Itertools;
use reins_core::{Map, Problem, Rule, Set, Term, Var, View};

use super::algebra::Value;
use super::labeler::{Labeled, Labeler, Partition, variable_places};
use crate::Detail;
use crate::error::Result;
use crate::meter::Limits;

/// The value of a term before a step and after it.
pub(super) type Change = (Value, Value);

/// A rule with a label for each of its symbols.
pub(super) struct Instance<'a> {
    pub(super) rule: &'a Rule,
    /// Indices into [`Instances::symbols`]: the left side and then the right, in pre-order.
    pub(super) labels: Vec<u32>,
    /// The values of the two sides, under each assignment that gives these labels.
    pub(super) changes: BTreeSet<Change>,
}

pub(super) struct Instances<'a> {
    pub(super) list: Vec<Instance<'a>>,
    pub(super) symbols: Set<Labeled>,
}

impl<'a> Instances<'a> {
    pub(super) fn new(problem: &'a Problem, labeler: &Labeler, limits: Limits) -> Result<Self> {
        let mut meter = limits.meter("steps to label the rules");
        let mut plans = Vec::new();
        let (mut certain_rules, mut work) = (0_usize, 0_usize);
        for rule in problem.rules().unique_by(|rule| rule.canonical()) {
            limits.budget.check()?;
            let choices = choices(rule, labeler);
            let count = choices.values().map(Vec::len).fold(1, usize::saturating_mul);
            // Here each assignment has labels of its own, or shares them only with those that
            // differ in a variable that is a whole side.
            if labeler.detail != Detail::Minimal {
                let is_side = |var: Var| rule.sides().contains(&&Term::var(var));
                let shown = choices.iter().filter(|(var, _)| !is_side(**var));
                let distinct = shown.map(|(_, values)| values.len()).fold(1, usize::saturating_mul);
                certain_rules = certain_rules.saturating_add(distinct.min(count));
            }
            work = work.saturating_add(count.saturating_mul(rule.size()));
            plans.push((rule, choices));
        }
        limits.admit(certain_rules)?;
        meter.charge(work)?;

        let mut instances = Instances { list: Vec::new(), symbols: Set::default() };
        for (rule, choices) in plans {
            instances.add(rule, &choices, labeler, limits)?;
        }
        Ok(instances)
    }

    fn add(
        &mut self,
        rule: &'a Rule,
        choices: &Map<Var, Vec<Value>>,
        labeler: &Labeler,
        limits: Limits,
    ) -> Result<()> {
        let nodes = rule.lhs.subterms().chain(rule.rhs.subterms()).collect_vec();
        let mut found: Map<Vec<u32>, BTreeSet<Change>> = Map::default();
        let mut stack = Vec::new();
        for values in choices.values().multi_cartesian_product() {
            limits.budget.check()?;
            let mut labels = Vec::with_capacity(nodes.len());
            stack.clear();
            // Against pre-order, a symbol finds its arguments on the stack, the first on top.
            for node in nodes.iter().rev() {
                match node.view() {
                    View::Var(var) => stack.extend(choices.get_index_of(&var).map(|i| values[i])),
                    View::App(symbol, args) => {
                        let start = stack.len() - args.len();
                        stack[start..].reverse();
                        let (labeled, value) = labeler.apply(symbol, &stack[start..]);
                        labels.push(self.symbols.insert_full(labeled).0 as u32);
                        stack.truncate(start);
                        stack.push(value);
                    }
                }
            }
            labels.reverse();
            found.entry(labels).or_default().insert((stack[1], stack[0]));
            limits.admit(self.list.len() + found.len())?;
        }
        let found = found.into_iter().map(|(labels, changes)| Instance { rule, labels, changes });
        self.list.extend(found);
        Ok(())
    }
}

/// For each variable, one value of each class that its places tell apart.
fn choices(rule: &Rule, labeler: &Labeler) -> Map<Var, Vec<Value>> {
    let mut partitions: Map<Var, Partition> = Map::default();
    for (var, place) in rule.sides().into_iter().flat_map(variable_places).unique() {
        let here = labeler.partition_at(place);
        partitions.entry(var).and_modify(|known| *known = known.meet(&here)).or_insert(here);
    }
    partitions.iter().map(|(&var, classes)| (var, classes.representatives().collect())).collect()
}
