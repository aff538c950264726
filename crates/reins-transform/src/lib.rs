//! The problem transformations of reins.
//!
//! A [`Method`] turns a problem into one of a simpler kind and says which answers carry back.
//! The proof checker trusts it, so each method refuses every problem that it is not sound for.
//!
//! This crate is internal to reins. Programs should use the `reins` crate, whose API is stable.

mod context_sensitive;
mod error;
mod membership;
mod meter;
mod method;
mod names;
mod on_demand;
mod outermost;
mod patterns;
mod route;
mod signature;
mod unravel;

pub use error::TransformError;
pub use membership::SortMode;
pub use method::{
    Carries, Detail, Labeling, Method, Transformed, outermost_methods, prover_methods,
};
pub use outermost::{AlgebraSizes, redex_algebra_sizes};
pub use route::{Route, Target};
pub use signature::unsorted;
