//! The demanded position of a labeled term (Sections 4.2 and 4.3 of the paper).

use reins_core::{Position, Term};

use super::Literal;

/// How a position is reached from the root.
struct Route {
    /// For each step, where its index first stands in the symbol's list. This orders positions.
    ranks: Vec<usize>,
    positive: bool,
}

impl Literal<'_> {
    /// The route to `position` of the focus, if it is active.
    fn route(&self, position: &[usize]) -> Option<Route> {
        let mut route = Route { ranks: Vec::new(), positive: true };
        let mut term = self.focus();
        for &arg in position {
            let (_, memory, rest) = self.lists(term)?;
            let lookout = if memory.is_empty() { rest } else { memory };
            let index = arg as i32 + 1;
            route.ranks.push(lookout.iter().position(|other| other.abs() == index)?);
            route.positive &= lookout.contains(&index);
            term = &term.args()[arg];
        }
        Some(route)
    }

    fn is_constructor(&self, labeled: &Term) -> bool {
        self.labels.root(labeled).is_some_and(|(root, _)| !self.index.defines(root))
    }

    /// The active positions that `lhs` demands, each after its ranks.
    fn active_demands(&self, lhs: &Term) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut differing = self.labels.disagreements(lhs, self.focus());
        differing.retain(|(_, part)| !part.is_var());
        let is_settled = |(position, part): &(Vec<usize>, &Term)| {
            self.is_constructor(part)
                || self.is_evaluated(part)
                || self.route(position).is_some_and(|route| route.positive)
        };
        if differing.iter().any(is_settled) {
            return Vec::new();
        }
        differing
            .into_iter()
            .filter_map(|(position, _)| Some((self.route(&position)?.ranks, position)))
            .collect()
    }

    /// The first of the positions that some left side demands.
    pub(super) fn demanded_position(&self) -> Option<Position> {
        let (root, _) = self.labels.root(self.focus())?;
        let left_sides = self.index.with_root(root).iter().map(|&i| &self.rules[i].0.lhs);
        left_sides
            .flat_map(|lhs| self.active_demands(lhs))
            .min()
            .map(|(_, position)| position.into())
    }

    /// Whether `lhs`, which does not match the focus, might match or demand something else for
    /// some values of the unknowns.
    pub(super) fn may_depend_on_unknowns(&self, lhs: &Term) -> bool {
        if !self.has_unknowns() {
            return false;
        }
        let differing = self.labels.disagreements(lhs, self.focus());
        let is_unknown =
            |part: &Term| part.as_var().is_some_and(|var| self.unknowns.contains(&var));
        !differing.iter().any(|(_, part)| self.is_constructor(part))
            && (differing.is_empty() || differing.iter().any(|(_, part)| is_unknown(part)))
    }
}
