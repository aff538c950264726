//! Other termination provers: where they are, what they understand, and how to race them.
//!
//! Nothing that they say is checked. What is ours to get right is that each gets a problem that it
//! understands, and that its answer carries back only where the transformations allow.

mod adapter;
mod attempt;
mod config;
mod feature;
mod handover;
mod race;

pub use adapter::{Adapter, NotFound};
pub use attempt::{Attempt, Unchecked};
pub use config::{CONFIG_VARIABLE, Config, ConfigError, EMBEDDED};
pub use feature::Kind;
pub use handover::Handover;
pub use race::{Field, Finish};
