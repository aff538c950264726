//! Readers and writers for the problem formats of reins.
