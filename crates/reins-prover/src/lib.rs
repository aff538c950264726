//! The proof search of reins.
