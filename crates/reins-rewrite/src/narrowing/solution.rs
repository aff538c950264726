//! A solution with its derivation, which is replayed from the goal.

use reins_core::{Position, Substitution, Term, Var, unify};

use super::Search;
use super::search::group;
use crate::Traced;

/// Values for the variables of a goal under which all its conjuncts hold.
pub struct Solution {
    /// Each variable of the goal, with its value.
    pub values: Vec<(Var, Term)>,
    /// For each conjunct, a rewrite sequence from each side. The two end in the same term.
    pub derivations: Vec<[(Term, Vec<Traced>); 2]>,
}

impl Solution {
    /// Applies `map` to every term.
    pub fn map_terms(&mut self, mut map: impl FnMut(&Term) -> Term) {
        self.values.iter_mut().for_each(|(_, value)| *value = map(value));
        for (start, steps) in self.derivations.iter_mut().flatten() {
            *start = map(start);
            steps.iter_mut().for_each(|step| step.result = map(&step.result));
        }
    }
}

impl Search {
    /// The solution that the state with this number is.
    pub(super) fn solution(&self, number: usize) -> Solution {
        let stored = |number| self.states.get_index(number).expect("the state is stored");
        let ancestors =
            std::iter::successors(Some(number), |&number| Some(stored(number).1.parent));
        let origins: Vec<_> =
            ancestors.take_while(|&number| number > 0).map(|n| stored(n).1).collect();
        let values = stored(number).0.args()[1].args();
        let sigma: Substitution = self.vars.iter().copied().zip(values.iter().cloned()).collect();
        let mut goal = sigma.apply(&self.goal);
        let sides =
            |conjunct: &Term| [0, 1].map(|side| (conjunct.args()[side].clone(), Vec::new()));
        let mut solution = Solution {
            values: self.vars.iter().copied().zip(values.iter().cloned()).collect(),
            derivations: goal.args().iter().map(sides).collect(),
        };
        let mut fresh = group("values", values.to_vec()).index_bound();
        for origin in origins.into_iter().rev() {
            let (position, rule) = (&origin.position, origin.rule);
            let lhs = &self.narrower.rule(rule).lhs;
            let redex = goal.at(position).expect("the step has been taken before");
            if !lhs.matches(redex) {
                // The step gives values to variables that an earlier right side brought in.
                let mgu =
                    unify(redex, &lhs.shifted(fresh)).expect("the step has been taken before");
                solution.map_terms(|term| mgu.apply(term));
                goal = mgu.apply(&goal);
                fresh += lhs.index_bound();
            }
            goal = self.narrower.rewrite(&goal, position, rule, fresh).expect("the rule matches");
            fresh = fresh.max(goal.index_bound());
            if let [conjunct, side, inner @ ..] = &position[..] {
                let result = goal.args()[*conjunct].args()[*side].clone();
                let step = Traced { position: Position::from(inner), rule, result };
                solution.derivations[*conjunct][*side].1.push(step);
            }
        }
        solution
    }
}
