//! Proofs as data, the checker that verifies them, and the printers. There is no search here.
//!
//! This crate is internal to reins. Programs should use the `reins` crate, whose API is stable.

mod automaton;
mod check;
mod conditional_loop;
mod cpf;
mod document;
mod evaluation_loop;
mod flaw;
mod goal;
pub mod html;
mod json;
mod loops;
mod narrative;
mod orders;
mod proof;
mod recurring_call;
mod statement;
mod steps;
mod text;

pub use automaton::{Automaton, Matching};
pub use check::{Checked, check};
pub use conditional_loop::{ConditionalLoop, ConditionalStep, Evidence, Side};
pub use cpf::{CpfVersion, Uncertifiable, certifiable};
pub use document::{Block, PairGraph, Section, ShownStep};
pub use evaluation_loop::EvaluationLoop;
pub use flaw::Flaw;
pub use goal::{
    Analysis, Call, Goal, PairProblem, System, axioms, axioms_of, with_rearranged_rules,
};
pub use json::{JSON_VERSION, Rejection, check_json};
pub use loops::{Loop, LoopChecker, LoopStep};
pub use orders::{
    Arctic, Comparison, Interpretation, Maxima, Order, PathOrder, Piecewise, Polynomial, Sign,
    Status, TermOrder, argument_name, compare_lengths, embedded, flattened,
};
pub use proof::{Answer, Proof};
pub use recurring_call::RecurringCall;
pub use steps::{
    Components, Decoding, DependencyPairs, DropStrategy, Erasure, Measure, ReductionPair,
    Refinement, RefinementKind, Replacement, RuleRemoval, Step, SubtermCriterion,
    SwitchToInnermost, Transformation, Uncurrying, UsableRules,
};
pub use text::{layout, layout_sections};
