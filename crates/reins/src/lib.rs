//! A termination prover for term rewriting under strategies.
