//! The transformations as data. JSON proofs store a [`Method`], so both its serialized form and
//! the system that it produces must stay as they are.

use reins_core::{Budget, Problem};
use serde::{Deserialize, Serialize};

use crate::TransformError;
use crate::meter::Limits;
use crate::outermost::{context_extension, freezing, relabeling};

/// A transformation with all its options.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Outermost to context-sensitive, exactly as in Endrullis and Hendriks (RTA 2009).
    DynamicLabeling {
        /// Which of the paper's two labelings to use.
        labeling: Labeling,
    },
    /// Outermost to context-sensitive without labels: freezes the symbols that always head a
    /// redex.
    Freezing,
    /// Like [`DynamicLabeling`](Self::DynamicLabeling), with fewer rules and for YES only.
    ContextExtension {
        /// What the labels record.
        detail: Detail,
        /// Whether to ignore a change of value that cannot change any label above it.
        trimmed: bool,
    },
    /// Outermost to context-sensitive with markers that climb and correct the labels, after
    /// Endrullis and Hendriks (LMCS 2010). For YES only.
    Relabeling {
        /// What the labels record.
        detail: Detail,
        /// Whether to ignore a change of value that cannot change any label above it.
        trimmed: bool,
    },
}

/// The two labelings of Endrullis and Hendriks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Labeling {
    /// A symbol is marked if it heads a redex.
    Minimal,
    /// A symbol carries the values of its arguments.
    Maximal,
}

/// What the label of a symbol records, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Detail {
    /// Whether it heads a redex.
    Minimal,
    /// The value of each argument, as far as the symbol itself tells values apart.
    Local,
    /// The value of each argument, as far as the symbol or any place that the rules move the
    /// argument to tells values apart.
    Propagated,
    /// The value of each argument.
    Maximal,
}

impl From<Labeling> for Detail {
    fn from(labeling: Labeling) -> Self {
        match labeling {
            Labeling::Minimal => Detail::Minimal,
            Labeling::Maximal => Detail::Maximal,
        }
    }
}

/// Which answers for the transformed problem hold for the original one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Carries {
    /// If the transformed problem terminates, so does the original.
    pub yes: bool,
    /// If the transformed problem does not terminate, neither does the original.
    pub no: bool,
}

/// The result of a transformation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transformed {
    /// The new problem.
    pub problem: Problem,
    /// Which of its answers carry back.
    pub carries: Carries,
    /// Sentences that explain the new symbols.
    pub legend: Vec<String>,
}

impl Method {
    /// Transforms `problem`, or refuses if the method is not sound for it. The limits decide
    /// whether there is a result, never what it is.
    pub fn apply(
        &self,
        problem: &Problem,
        max_rules: usize,
        budget: &Budget,
    ) -> Result<Transformed, TransformError> {
        budget.check()?;
        let limits = Limits { max_rules, budget };
        match *self {
            Method::DynamicLabeling { labeling } => {
                context_extension::published(problem, labeling, limits)
            }
            Method::Freezing => freezing::transform(problem, limits),
            Method::ContextExtension { detail, trimmed } => {
                context_extension::reduced(problem, detail, trimmed, limits)
            }
            Method::Relabeling { detail, trimmed } => {
                relabeling::transform(problem, detail, trimmed, limits)
            }
        }
    }

    /// What the method does and where it comes from, for the text of a proof.
    pub fn description(&self) -> String {
        const CONFERENCE: &str =
            "Endrullis and Hendriks, \"From Outermost to Context-Sensitive Rewriting\", RTA 2009";
        const JOURNAL: &str = "Endrullis and Hendriks, \"Transforming Outermost into \
                               Context-Sensitive Rewriting\", LMCS 2010";
        let until = |trimmed| {
            if trimmed { "no label further up can change" } else { "the value stays the same" }
        };
        match *self {
            Method::DynamicLabeling { labeling } => format!(
                "We apply dynamic labeling ({CONFERENCE}). {} A rule that collapses or changes \
                 the value is put into every context that is not a redex, until the value stays \
                 the same, so each outermost step is one context-sensitive step.",
                labels_sentence(labeling.into()),
            ),
            Method::Freezing => format!(
                "If a left side is a symbol applied to distinct variables, every term with that \
                 root is a redex, and no outermost step takes place below it. We freeze the \
                 arguments of such symbols, so each outermost step is a context-sensitive step \
                 (a case without labels of {CONFERENCE})."
            ),
            Method::ContextExtension { detail, trimmed } => format!(
                "We apply context extension (after {CONFERENCE}). {} A rule that changes the \
                 value is put into every context that is not a redex, until {}, so each \
                 outermost step is one context-sensitive step.",
                labels_sentence(detail),
                until(trimmed),
            ),
            Method::Relabeling { detail, trimmed } => format!(
                "We apply labeling with relabel symbols (after {JOURNAL}). {} A rule that changes \
                 the value leaves a marker, which climbs and corrects the labels until {}, so \
                 each outermost step is one or more context-sensitive steps.",
                labels_sentence(detail),
                until(trimmed),
            ),
        }
    }
}

fn labels_sentence(detail: Detail) -> String {
    let labels = match detail {
        Detail::Minimal => "symbols that head a redex are marked and",
        Detail::Local | Detail::Propagated => {
            "symbols are labeled with classes of their arguments' values, and those that head a \
             redex are"
        }
        Detail::Maximal => {
            "symbols are labeled with their arguments' values, and those that head a redex are"
        }
    };
    format!("A finite algebra gives each term a value; {labels} frozen.")
}

/// The methods to try for a proof of outermost termination, cheapest first. YES carries back
/// through each. On a given problem, several may produce the same system.
pub fn outermost_methods() -> Vec<Method> {
    vec![
        Method::Freezing,
        Method::ContextExtension { detail: Detail::Minimal, trimmed: true },
        Method::ContextExtension { detail: Detail::Propagated, trimmed: true },
        Method::Relabeling { detail: Detail::Minimal, trimmed: true },
        Method::ContextExtension { detail: Detail::Minimal, trimmed: false },
        Method::ContextExtension { detail: Detail::Local, trimmed: true },
        Method::Relabeling { detail: Detail::Propagated, trimmed: true },
        Method::ContextExtension { detail: Detail::Maximal, trimmed: false },
        Method::Relabeling { detail: Detail::Maximal, trimmed: false },
        Method::DynamicLabeling { labeling: Labeling::Maximal },
    ]
}
