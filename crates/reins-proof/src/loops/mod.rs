//! Loops: derivations t →⁺ C[tσ], which can be repeated inside their own result forever.
//!
//! Round n performs the same steps inside C[Cσ[… Cσⁿ⁻¹[□]]], instantiated by σⁿ. Under a strategy
//! the first round proves nothing, since the context and the substitution may later create a
//! redex that is in the way. `check` replays the first round and `rounds` decides all the others.

mod check;
mod patterns;
mod rounds;

use reins_core::{Budget, Position, Problem, Rule, Strategy, Substitution, Symbol, Term};
use serde::{Deserialize, Serialize};

pub use check::LoopChecker;

use crate::{Block, Flaw, ShownStep, with_rearranged_rules};

/// A derivation t →⁺ C[tσ]. The context C is the last term with a hole at `hole`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loop {
    /// The term t.
    pub start: Term,
    /// The steps of the first round.
    pub steps: Vec<LoopStep>,
    /// The position of tσ in the last term.
    pub hole: Position,
    /// The substitution σ.
    pub substitution: Substitution,
    /// Empty, or a ground term for every variable. It is applied to the whole infinite
    /// derivation, which is how `f(x) → f(s(x))` is shown to diverge on ground terms.
    #[serde(default, skip_serializing_if = "Substitution::is_empty")]
    pub instance: Substitution,
    /// Whether the steps ignore the innermost strategy. That is allowed if no rules overlap,
    /// because innermost termination would then imply termination.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unrestricted: bool,
}

/// One step of a [`Loop`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoopStep {
    /// Where the previous term is rewritten.
    pub position: Position,
    /// The rule, as the problem states it up to the axioms.
    pub rule: Rule,
    /// The term after the step.
    pub result: Term,
}

impl Loop {
    /// Checks that the loop proves an infinite derivation that `problem` allows.
    pub fn check(&self, problem: &Problem, budget: &Budget) -> Result<(), Flaw> {
        let rearranged = with_rearranged_rules(problem);
        LoopChecker::new(rearranged.as_ref().unwrap_or(problem))?.check(self, budget)
    }

    /// The start term, then the result of each step.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.start).chain(self.steps.iter().map(|step| &step.result))
    }

    /// The last term, C[tσ].
    pub fn end(&self) -> &Term {
        self.steps.last().map_or(&self.start, |step| &step.result)
    }

    /// The argument in words, for a loop that has passed [`check`](Self::check).
    pub fn explain(&self, problem: &Problem) -> Vec<Block> {
        let steps = self.steps.iter().cloned();
        let steps =
            steps.map(|LoopStep { position, rule, result }| ShownStep { position, rule, result });
        let mut blocks = vec![
            Block::Paragraph(format!("The term t = {} starts a loop:", self.start)),
            Block::Derivation(self.start.clone(), steps.collect()),
            Block::Paragraph(self.repetition()),
        ];
        if !self.instance.is_empty() {
            blocks.push(Block::Paragraph(format!(
                "Applying {} to the whole infinite derivation makes its terms ground.",
                self.instance
            )));
        }
        if problem.signature.has_theories() {
            let text = "The left side of a rule may have been rearranged by the axioms.";
            blocks.push(Block::Paragraph(text.into()));
        }
        if self.unrestricted {
            blocks.push(Block::Paragraph(
                "These steps need not be innermost. But no rules overlap, so if the system were \
                 innermost terminating, it would be terminating (Gramlich, \"Abstract Relations \
                 between Restricted Termination and Confluence Properties of Rewrite Systems\", 1995)."
                    .to_owned(),
            ));
        } else {
            blocks.extend(why_allowed(problem).map(Block::Paragraph));
        }
        blocks
    }

    fn repetition(&self) -> String {
        let hole = Term::constant(Symbol::new("□", 0));
        let context = self.end().replace(&self.hole, hole).filter(|_| !self.hole.is_empty());
        let sigma = &self.substitution;
        let shape = match (context, sigma.is_empty()) {
            (None, true) => "t again".to_owned(),
            (None, false) => format!("tσ, where σ = {sigma}"),
            (Some(context), true) => format!("C[t], where C = {context}"),
            (Some(context), false) => format!("C[tσ], where C = {context} and σ = {sigma}"),
        };
        format!("The last term is {shape}. So the same steps can be repeated forever.")
    }
}

/// What the checker has established about the restriction, if there is one.
fn why_allowed(problem: &Problem) -> Option<String> {
    let condition = match (problem.strategy, problem.replacement.is_full()) {
        (Strategy::Outermost, true) => "has no redex above it",
        (Strategy::Outermost, false) => "is at an active position and has no redex above it",
        (Strategy::Innermost, true) => "has no redex below it",
        (Strategy::Innermost, false) => "is at an active position and has no active redex below it",
        (_, false) => "is at an active position",
        (_, true) if problem.forbidden.is_empty() => return None,
        (_, true) => "is at a position",
    };
    let patterns = match (problem.forbidden.is_empty(), condition.ends_with("position")) {
        (true, _) => "",
        (false, true) => " that no pattern forbids",
        (false, false) => ", and no pattern forbids it",
    };
    Some(format!(
        "In every round, each step {condition}{patterns}. This was decided for all rounds at once \
         (Thiemann and Sternagel, \"Loops under Strategies\", 2009)."
    ))
}
