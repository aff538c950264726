//! Batch runs for reins.
