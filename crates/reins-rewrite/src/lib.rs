//! The rewrite relations of reins.
