//! A termination prover for term rewriting under strategies.
//!
//! Read a [`Problem`] in ARI, XTC, WST or Maude, [prove](Problem::prove) it, and
//! [check](Problem::check) a saved proof. A [`Proof`] exists only once the checker has passed it.
//!
//! ```
//! use std::time::Duration;
//!
//! use reins::{Answer, Options, Problem, Strategy};
//!
//! let problem = Problem::parse(
//!     "(VAR x) (STRATEGY OUTERMOST) (RULES retry(x) -> guard(retry(x))  guard(x) -> halt)",
//! )?;
//! let outcome = problem.prove(&Options::default().with_timeout(Duration::from_secs(30)));
//! assert_eq!(outcome.answer(), Some(Answer::Yes));
//!
//! // The proof can be stored, and checked later without a search.
//! let json = outcome.proof().expect("YES has a proof").to_json();
//! assert_eq!(problem.check(&json)?.answer(), Answer::Yes);
//!
//! // It is no proof for unrestricted rewriting, where `retry` unfolds for ever.
//! assert!(problem.with_strategy(Strategy::Full).check(&json).is_err());
//! # Ok::<(), reins::Error>(())
//! ```

mod error;
mod options;
mod outcome;
mod problem;

pub use error::{Error, ErrorKind};
pub use options::Options;
pub use outcome::{Answer, Outcome, Proof};
pub use problem::{Problem, Strategy};
