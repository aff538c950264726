//! The dependency-graph step: an infinite chain ends up in one strongly connected component.

use reins_core::{Budget, Map, Rule};
use serde::{Deserialize, Serialize};

use super::{Inference, Lookup};
use crate::flaw::require;
use crate::statement::counted;
use crate::{Block, Flaw, Goal, PairGraph};

/// Splits a problem along the cycles of its graph.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Components {
    /// Disjoint sets of pairs. Each cycle must lie within one of them.
    pub components: Vec<Vec<Rule>>,
}

impl Components {
    fn picture(&self, goal: &Goal) -> Option<PairGraph> {
        let problem = goal.pair_problem().ok()?;
        // `apply` has estimated the graph already.
        let graph = problem.graph(&Budget::unlimited()).ok()?;
        let pairs = problem.pairs().to_vec();
        let lookup = Lookup::new(&pairs);
        let nodes = |pairs: &Vec<Rule>| pairs.iter().map(|pair| lookup.index(pair).ok()).collect();
        let components = self.components.iter().map(nodes).collect::<Option<_>>()?;
        let successors = (0..pairs.len()).map(|i| graph.successors(i).collect()).collect();
        Some(PairGraph { pairs, successors, components, goals: Map::default() })
    }
}

impl Inference for Components {
    fn title(&self) -> String {
        "Dependency graph".into()
    }

    fn apply(&self, goal: &Goal, budget: &Budget) -> Result<Vec<Goal>, Flaw> {
        let problem = goal.pair_problem()?;
        let pairs = problem.pairs();
        let lookup = Lookup::new(pairs);
        let mut home = vec![None; pairs.len()];
        let mut members = vec![Vec::new(); self.components.len()];
        for (number, component) in self.components.iter().enumerate() {
            for pair in component {
                let i = lookup.index(pair)?;
                require!(home[i].replace(number).is_none(), "{pair} is listed twice");
                members[number].push(i);
            }
        }
        for cycle in problem.components(budget)? {
            for &i in &cycle {
                let covered = home[i].is_some() && home[i] == home[cycle[0]];
                require!(covered, "no component holds all cycles through {}", pairs[i]);
            }
        }
        Ok(members.iter().map(|kept| problem.restricted(kept).into()).collect())
    }

    fn explain(&self, goal: &Goal) -> Vec<Block> {
        let summary = Block::Paragraph(match self.components.len() {
            0 => "The estimated dependency graph has no cycle.".into(),
            count => format!(
                "The cycles of the estimated dependency graph lie in {}.",
                counted(count, "strongly connected component")
            ),
        });
        [summary].into_iter().chain(self.picture(goal).map(Block::Graph)).collect()
    }

    fn shows_results(&self) -> bool {
        true
    }
}
