//! The problem transformations of reins.
