//! The ways in which a transformation fails.

use reins_core::{Problem, Stopped};

/// Why a transformation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TransformError {
    /// The method is not sound for this problem. The text says why.
    #[error("{0}")]
    NotApplicable(String),
    /// The result, or the work to find it, is beyond a limit.
    #[error("the transformation needs more than {limit} {what}")]
    TooLarge {
        /// What was counted, as a plural noun.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

pub(crate) type Result<T> = std::result::Result<T, TransformError>;

/// Says that the method is not sound for the problem, and why.
pub(crate) fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(TransformError::NotApplicable(cause.into()))
}

/// Refuses theories, conditions, relative rules and the like.
pub(crate) fn require_ordinary_rules(problem: &Problem) -> Result<()> {
    problem.feature_beyond_rules().map_or(Ok(()), |feature| {
        let cause = format!("the method is for ordinary rules, and this problem has {feature}");
        Err(TransformError::NotApplicable(cause))
    })
}
