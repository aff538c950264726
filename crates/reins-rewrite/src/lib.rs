//! The rewrite relations of reins.
//!
//! This crate is internal to reins. Programs should use the `reins` crate, whose API is stable.

mod canonical;
mod cursor;
mod relation;
mod rewriter;

pub use canonical::{Cause, Clash, find_clash};
pub use relation::{Refusal, Relation, Step};
pub use rewriter::{Evaluation, Halt, MAX_TERM_SIZE, Rewriter, Traced};
