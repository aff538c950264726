//! Proofs as data, and the proof checker of reins.
