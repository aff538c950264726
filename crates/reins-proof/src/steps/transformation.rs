//! Steps that take a problem into the dependency-pair framework.

use reins_core::{Budget, Problem, Strategy};
use reins_transform::{Method, TransformError};
use serde::{Deserialize, Serialize};

use super::Inference;
use crate::flaw::require;
use crate::goal::System;
use crate::{Block, Flaw, Goal};

/// Applies a transformation. The checker recomputes its output and trusts the method.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Transformation {
    /// The transformation.
    pub method: Method,
    /// A bound on the number of rules that it makes, so that checking cannot run away.
    pub max_rules: usize,
}

fn problem_of(goal: &Goal) -> Result<&Problem, Flaw> {
    match goal {
        Goal::Problem(problem) => Ok(problem),
        _ => Err(Flaw::Invalid("the problem needs no transformation".into())),
    }
}

impl Inference for Transformation {
    fn title(&self) -> String {
        "Transformation".into()
    }

    fn apply(&self, goal: &Goal, budget: &Budget) -> Result<Vec<Goal>, Flaw> {
        let transformed = self.method.apply(problem_of(goal)?, self.max_rules, budget);
        let transformed = transformed.map_err(|error| match error {
            TransformError::Stopped(stopped) => Flaw::Stopped(stopped),
            other => Flaw::Invalid(other.to_string()),
        })?;
        require!(transformed.carries.yes, "termination does not carry back over this method");
        Ok(Vec::from_iter(Goal::of(transformed.problem)))
    }

    fn explain(&self, goal: &Goal) -> Vec<Block> {
        let legend = problem_of(goal).ok().and_then(|problem| {
            self.method.apply(problem, self.max_rules, &Budget::unlimited()).ok()
        });
        let legend = legend.map(|transformed| transformed.legend).filter(|lines| !lines.is_empty());
        [Block::Paragraph(self.method.description())]
            .into_iter()
            .chain(legend.map(Block::Lines))
            .collect()
    }

    fn shows_results(&self) -> bool {
        true
    }
}

/// Forgets the outermost strategy, forbidden patterns and annotations.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DropStrategy {}

impl Inference for DropStrategy {
    fn title(&self) -> String {
        "Dropping the strategy".into()
    }

    fn apply(&self, goal: &Goal, _: &Budget) -> Result<Vec<Goal>, Flaw> {
        let problem = problem_of(goal)?;
        match problem.feature_beyond_axioms() {
            Some(feature) => Err(Flaw::Invalid(format!(
                "without a transformation, the techniques for rules do not cover {feature}"
            ))),
            None => Ok(vec![System::new(problem, problem.strategy == Strategy::Innermost).into()]),
        }
    }

    fn explain(&self, _: &Goal) -> Vec<Block> {
        let text = "The restriction only forbids steps, so it is enough that the rules terminate \
                    without it.";
        vec![Block::Paragraph(text.into())]
    }
}
