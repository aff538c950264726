//! The rewrite relations of reins.
//!
//! This crate is internal to reins. Programs should use the `reins` crate, whose API is stable.

mod relation;

pub use relation::{Refusal, Relation, Step};
