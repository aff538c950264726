//! The signature that an output starts from.

use reins_core::{Declaration, Signature};

/// The symbols of `signature` with their axioms. Leaving out the sorts only adds terms.
pub fn unsorted(signature: &Signature) -> Signature {
    let mut result = Signature::new();
    for symbol in signature.symbols() {
        result.declare(symbol, Declaration { theory: signature.theory(symbol), profile: None });
    }
    result
}
