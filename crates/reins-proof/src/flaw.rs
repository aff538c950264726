//! Why the checker rejects a proof.

use reins_core::Stopped;

/// The reason that a proof, or one of its steps, was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    /// A claim does not hold, or a side condition is not met.
    #[error("{0}")]
    Invalid(String),
    /// The check did not finish.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// Returns a [`Flaw::Invalid`] with the formatted message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Flaw::Invalid(format!($($message)+)));
        }
    };
}

pub(crate) use require;
