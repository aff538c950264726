//! The library's one error type.

use reins_proof::Rejection;
use reins_runner::LoadError;

/// Why a problem or a proof was not accepted. The message gives the cause and, for a syntax
/// error, the line and column.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read.
    Io,
    /// The text is not a well-formed problem or proof.
    Malformed,
    /// The proof is well-formed, but does not prove its answer for this problem.
    Rejected,
}

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn loading(error: LoadError) -> Self {
        let kind = match error {
            LoadError::Unreadable { .. } => ErrorKind::Io,
            LoadError::Malformed(_) => ErrorKind::Malformed,
        };
        Error { kind, message: error.to_string() }
    }

    pub(crate) fn checking(rejection: Rejection) -> Self {
        let kind = match rejection {
            Rejection::Unreadable(_) => ErrorKind::Malformed,
            Rejection::Flawed(_) => ErrorKind::Rejected,
        };
        Error { kind, message: rejection.to_string() }
    }
}
