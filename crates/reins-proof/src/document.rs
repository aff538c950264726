//! The parts that an explanation is made of. Techniques produce them and printers lay them out.

use reins_core::{Position, Rule, Term};

/// A piece of an explanation.
#[derive(Clone, Debug)]
pub enum Block {
    /// Running text.
    Paragraph(String),
    /// Rules or pairs, one a line.
    Rules(Vec<Rule>),
    /// Formulas, one a line.
    Lines(Vec<String>),
    /// A rewrite sequence: the first term, then the steps.
    Derivation(Term, Vec<ShownStep>),
}

/// One step of a [`Block::Derivation`].
#[derive(Clone, Debug)]
pub struct ShownStep {
    /// Where the previous term is rewritten.
    pub position: Position,
    /// The rule that is applied.
    pub rule: Rule,
    /// The term after the step.
    pub result: Term,
}
