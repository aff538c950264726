//! How a command fails: a message for stderr and an exit status.

use std::fmt::Display;
use std::io::{self, IsTerminal};

use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme, MietteDiagnostic};
use reins_runner::{DiscoveryError, LoadError, VerdictError};

use crate::output;

/// The exit status of a failed command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The input was understood, but a proof is rejected, a limit is hit or a verdict is
    /// contradicted.
    Refused = 1,
    /// The input or the usage is bad, or the output cannot be written.
    Invalid = 2,
}

pub struct Failure {
    status: Status,
    diagnostic: Box<dyn Diagnostic + Send + Sync>,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Failure { status, diagnostic: Box::new(MietteDiagnostic::new(message.to_string())) }
    }

    pub fn refused(message: impl Display) -> Self {
        Failure::new(Status::Refused, message)
    }

    pub fn invalid(message: impl Display) -> Self {
        Failure::new(Status::Invalid, message)
    }

    /// Bad input, with an excerpt of it.
    pub fn located(diagnostic: impl Diagnostic + Send + Sync + 'static) -> Self {
        Failure { status: Status::Invalid, diagnostic: Box::new(diagnostic) }
    }

    /// Puts the name of a file before the message.
    pub fn about(self, name: &str) -> Self {
        Failure::new(self.status, format!("{name}: {}", self.diagnostic))
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn show(&self) {
        show(self.diagnostic.as_ref());
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Failure::located(error)
    }
}

impl From<DiscoveryError> for Failure {
    fn from(error: DiscoveryError) -> Self {
        Failure::invalid(error)
    }
}

impl From<VerdictError> for Failure {
    fn from(error: VerdictError) -> Self {
        Failure::invalid(error)
    }
}

/// Prints an error or a warning, with its excerpt of the file. Lines are not wrapped, so that
/// paths and messages can be searched for.
pub fn show(diagnostic: &dyn Diagnostic) {
    let theme = match io::stderr().is_terminal() {
        true => GraphicalTheme::default(),
        false => GraphicalTheme::unicode_nocolor(),
    };
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    let mut text = String::new();
    match handler.render_report(&mut text, diagnostic) {
        Ok(()) => output::note(text.trim_end()),
        Err(_) => output::note(diagnostic),
    }
}

/// The failures of a command that goes on to its next file after one.
#[derive(Default)]
pub struct Failures {
    count: usize,
    worst: Option<Status>,
}

impl Failures {
    /// Shows the failure and remembers it.
    pub fn add(&mut self, failure: &Failure) {
        failure.show();
        self.count += 1;
        self.worst = self.worst.max(Some(failure.status));
    }

    /// Fails with the highest status, if any of the `total` files failed.
    pub fn finish(self, total: usize) -> Result {
        let message = format!("{} of {total} problems failed", self.count);
        self.worst.map_or(Ok(()), |status| Err(Failure::new(status, message)))
    }
}
