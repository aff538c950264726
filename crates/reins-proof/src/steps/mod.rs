//! The steps of a termination proof. Each reduces one goal to a list of goals that imply it.
//!
//! A step names rules and pairs by their text, up to renaming, and lists what it leaves. So a
//! stored proof still checks when an estimate in the checker becomes sharper.

mod components;
mod decoding;
mod dependency_pairs;
mod erasure;
mod innermost;
mod measure;
mod reduction_pair;
mod refinement;
mod removal;
mod subterm;
mod transformation;
mod uncurrying;

use reins_core::{Budget, Map, Rule};
use serde::{Deserialize, Serialize};

pub use components::Components;
pub use decoding::Decoding;
pub use dependency_pairs::DependencyPairs;
pub use erasure::Erasure;
pub use innermost::{SwitchToInnermost, UsableRules};
pub use measure::Measure;
pub use reduction_pair::ReductionPair;
pub use refinement::{Refinement, RefinementKind, Replacement};
pub use removal::RuleRemoval;
pub use subterm::SubtermCriterion;
pub use transformation::{DropStrategy, Transformation};
pub(crate) use uncurrying::Uncurried;
pub use uncurrying::Uncurrying;

use crate::goal::{PairProblem, System};
use crate::{Block, Flaw, Goal};

/// What the checker and the printers need from a kind of step.
pub(crate) trait Inference {
    /// A heading.
    fn title(&self) -> String;

    /// Checks the side conditions, and gives the goals that remain.
    fn apply(&self, goal: &Goal, budget: &Budget) -> Result<Vec<Goal>, Flaw>;

    /// The argument, for a `goal` on which `apply` has succeeded.
    fn explain(&self, goal: &Goal) -> Vec<Block>;

    /// Whether a reader needs to see the remaining goals in full.
    fn shows_results(&self) -> bool {
        false
    }
}

macro_rules! steps {
    ($($name:ident),* $(,)?) => {
        /// One application of a technique.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(tag = "technique", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Step {
            $(#[doc = concat!("See [`", stringify!($name), "`].")] $name($name),)*
        }

        impl Step {
            pub(crate) fn inference(&self) -> &dyn Inference {
                match self {
                    $(Step::$name(step) => step,)*
                }
            }
        }

        $(impl From<$name> for Step {
            fn from(step: $name) -> Self {
                Step::$name(step)
            }
        })*
    };
}

steps!(
    Transformation,
    DropStrategy,
    Decoding,
    Erasure,
    Uncurrying,
    RuleRemoval,
    SwitchToInnermost,
    DependencyPairs,
    Components,
    UsableRules,
    SubtermCriterion,
    ReductionPair,
    Measure,
    Refinement,
);

impl Step {
    /// Checks this step against `goal`, and gives the goals that are left to prove.
    pub fn apply(&self, goal: &Goal, budget: &Budget) -> Result<Vec<Goal>, Flaw> {
        let mut goals = self.inference().apply(goal, budget)?;
        goals.retain(|goal| !goal.is_trivial());
        Ok(goals)
    }
}

impl Goal {
    fn system(&self) -> Result<&System, Flaw> {
        match self {
            Goal::System(system) => Ok(system),
            _ => {
                Err(Flaw::Invalid("it needs a plain, innermost or context-sensitive system".into()))
            }
        }
    }

    pub(crate) fn pair_problem(&self) -> Result<&PairProblem, Flaw> {
        match self {
            Goal::Pairs(problem) => Ok(problem),
            _ => Err(Flaw::Invalid("it needs a dependency-pair problem".into())),
        }
    }
}

/// Finds rules in a list, up to renaming.
struct Lookup(Map<Rule, usize>);

impl Lookup {
    fn new(rules: &[Rule]) -> Self {
        Lookup(rules.iter().map(Rule::canonical).zip(0..).collect())
    }

    fn index(&self, rule: &Rule) -> Result<usize, Flaw> {
        let index = self.0.get(&rule.canonical()).copied();
        index.ok_or_else(|| Flaw::Invalid(format!("{rule} is not part of the problem")))
    }

    /// For each rule of the list, whether it is among `chosen`.
    fn mark(&self, chosen: &[Rule]) -> Result<Vec<bool>, Flaw> {
        let mut marks = vec![false; self.0.len()];
        for rule in chosen {
            marks[self.index(rule)?] = true;
        }
        Ok(marks)
    }
}

/// The problem without the marked pairs.
fn without_marked(problem: &PairProblem, marks: &[bool]) -> PairProblem {
    problem.restricted(&(0..marks.len()).filter(|&i| !marks[i]).collect::<Vec<_>>())
}
