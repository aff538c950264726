//! Proofs as data, the checker that verifies them, and the printers. There is no search here.
//!
//! This crate is internal to reins. Programs should use the `reins` crate, whose API is stable.

mod document;
mod flaw;
mod loops;

pub use document::{Block, ShownStep};
pub use flaw::Flaw;
pub use loops::{Loop, LoopChecker, LoopStep};
