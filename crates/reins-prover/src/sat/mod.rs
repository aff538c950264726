//! Propositional and bounded arithmetic constraints, and the linked-in solver.

mod circuit;
mod number;
mod solver;
mod unary;

pub(crate) use circuit::{Circuit, Lit, Model};
pub(crate) use number::Number;
pub(crate) use unary::Integer;
