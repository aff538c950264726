//! Dependency-pair problems.
//!
//! A problem claims that there is no infinite *minimal* chain: no sequence of instances `sᵢ → tᵢ`
//! of its pairs in which each `tᵢ` terminates and rewrites to `sᵢ₊₁`. Under the innermost
//! strategy each `sᵢ` is also normal. Every technique turns a minimal chain into a minimal chain,
//! so no flag for minimality is needed.
//!
//! All rules and pairs are proper, and the sides of a pair have roots that no rule defines.

use std::sync::{Arc, OnceLock};

use reins_core::{Budget, Rule, Stopped};

use super::graph::Graph;
use super::system::{cached, without_variants};
use super::{Analysis, System};
use crate::Block;
use crate::statement::describe_map;

/// Pairs, and the system that rewrites between them.
pub struct PairProblem {
    system: Arc<System>,
    pairs: Vec<Rule>,
    analyses: Vec<OnceLock<Arc<Analysis>>>,
    graph: OnceLock<Graph>,
}

impl PairProblem {
    pub(crate) fn new(system: Arc<System>, pairs: impl IntoIterator<Item = Rule>) -> Self {
        let pairs = without_variants(pairs);
        let analyses = pairs.iter().map(|_| OnceLock::new()).collect();
        PairProblem { system, pairs, analyses, graph: OnceLock::new() }
    }

    /// The problem of the pairs with these indices. It inherits what is known about them.
    pub(crate) fn restricted(&self, kept: &[usize]) -> Self {
        let inherited = self.graph.get().map(|graph| graph.restricted(kept));
        PairProblem {
            system: self.system.clone(),
            pairs: kept.iter().map(|&i| self.pairs[i].clone()).collect(),
            analyses: kept.iter().map(|&i| self.analyses[i].clone()).collect(),
            graph: inherited.map(OnceLock::from).unwrap_or_default(),
        }
    }

    /// The same pairs over another system.
    pub(crate) fn over(&self, system: System) -> Self {
        PairProblem::new(Arc::new(system), self.pairs.iter().cloned())
    }

    /// The rules and the strategy.
    pub fn system(&self) -> &Arc<System> {
        &self.system
    }

    /// The pairs. No two are variants of each other.
    pub fn pairs(&self) -> &[Rule] {
        &self.pairs
    }

    /// What the right side of pair `index` may call.
    pub fn analysis(&self, index: usize, budget: &Budget) -> Result<&Analysis, Stopped> {
        let compute = || Analysis::of(&self.system, &self.pairs[index], budget).map(Arc::new);
        cached(&self.analyses[index], compute).map(Arc::as_ref)
    }

    pub(crate) fn graph(&self, budget: &Budget) -> Result<&Graph, Stopped> {
        cached(&self.graph, || Graph::estimate(self, budget))
    }

    /// The strongly connected components of the estimated graph that have a cycle.
    pub fn components(&self, budget: &Budget) -> Result<Vec<Vec<usize>>, Stopped> {
        Ok(self.graph(budget)?.components())
    }

    pub(super) fn describe(&self) -> Vec<Block> {
        let symbols = self.pairs.iter().flat_map(Rule::symbols);
        let mut blocks = vec![Block::Rules(self.pairs.clone())];
        blocks.extend(describe_map(self.system.map(), symbols));
        blocks
    }
}
