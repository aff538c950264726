//! What sets a problem apart from plain rewriting, in the words of the config file.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;
use reins_core::{ConditionKind, Problem, Strategy, Theory};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feature {
    Innermost,
    Outermost,
    ContextSensitive,
    Relative,
    /// C and AC symbols.
    Equational,
    /// Symbols that are associative only.
    Associative,
    /// Oriented conditions, with operational termination as the question.
    Conditional,
    /// An unconditional rule has a variable on its right side only.
    ExtraVariables,
}

const NAMES: [(Feature, &str); 8] = [
    (Feature::Innermost, "innermost"),
    (Feature::Outermost, "outermost"),
    (Feature::ContextSensitive, "context-sensitive"),
    (Feature::Relative, "relative"),
    (Feature::Equational, "equational"),
    (Feature::Associative, "associative"),
    (Feature::Conditional, "conditional"),
    (Feature::ExtraVariables, "extra-variables"),
];

/// Features that occur together, written as `innermost+context-sensitive`. `plain` has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Kind(BTreeSet<Feature>);

impl Kind {
    /// The kind of `problem`, or what it has that no other prover is given.
    pub(super) fn of(problem: &Problem) -> Result<Self, &'static str> {
        let strategy = match problem.strategy {
            Strategy::Full => None,
            Strategy::Innermost => Some(Feature::Innermost),
            Strategy::Outermost => Some(Feature::Outermost),
            _ => return Err("strategy annotations"),
        };
        if let (Some(_), Some(feature)) = (&problem.module, problem.feature_beyond_axioms()) {
            return Err(feature);
        } else if !problem.forbidden.is_empty() {
            return Err("forbidden patterns");
        } else if problem.is_conditional() && problem.condition_kind != ConditionKind::Oriented {
            return Err("conditions that are not oriented");
        } else if problem.rules().any(|rule| rule.lhs.is_var()) {
            return Err("a variable as a left side");
        }
        let signature = &problem.signature;
        let theories = signature.symbols().filter_map(|f| signature.theory(f)).map(|theory| {
            if theory == Theory::A { Feature::Associative } else { Feature::Equational }
        });
        let mut unconditional = problem.clauses.iter().filter(|c| c.conditions.is_empty());
        let others = [
            (!problem.replacement.is_full()).then_some(Feature::ContextSensitive),
            problem.is_relative().then_some(Feature::Relative),
            problem.is_conditional().then_some(Feature::Conditional),
            unconditional.any(|c| !c.rule.is_proper()).then_some(Feature::ExtraVariables),
            strategy,
        ];
        Ok(Kind(others.into_iter().flatten().chain(theories).collect()))
    }

    /// Whether a prover that accepts the `kinds` accepts this one. Each accepts plain problems.
    pub(super) fn is_among(&self, kinds: &[Kind]) -> bool {
        self.0.is_empty() || kinds.iter().any(|kind| self.0.is_subset(&kind.0))
    }
}

impl TryFrom<String> for Kind {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let feature = |word: &str| {
            let known = NAMES.iter().find(|(_, name)| *name == word).map(|(feature, _)| *feature);
            known.ok_or_else(|| {
                let names = NAMES.iter().map(|(_, name)| name).join(", ");
                format!("unknown feature `{word}`; the features are {names}")
            })
        };
        let words = text.split('+').map(str::trim).filter(|&word| word != "plain");
        words.map(feature).collect::<Result<_, _>>().map(Kind)
    }
}

impl From<Kind> for String {
    fn from(kind: Kind) -> Self {
        kind.to_string()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = NAMES.iter().filter(|(feature, _)| self.0.contains(feature));
        let text = names.map(|(_, name)| name).join("+");
        f.write_str(if text.is_empty() { "plain" } else { &text })
    }
}
