//! Substitutions and matching.

use std::fmt;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::SmallVec;

use crate::{Map, Term, Var, View};

/// Up to this many bindings, a scan beats a hash table.
const SCANNED: usize = 8;

/// A finite map from variables to terms, in order of binding.
#[derive(Clone, Default)]
pub struct Substitution {
    bindings: SmallVec<[(Var, Term); SCANNED]>,
    /// The slots of the bindings past the scanned ones.
    overflow: FxHashMap<Var, usize>,
}

impl Substitution {
    /// The identity.
    pub fn new() -> Self {
        Substitution::default()
    }

    #[inline]
    fn slot(&self, var: Var) -> Option<usize> {
        let scanned = self.bindings.iter().take(SCANNED).position(|(bound, _)| *bound == var);
        scanned.or_else(|| self.overflow.get(&var).copied())
    }

    /// The term that `var` is bound to.
    #[inline]
    pub fn get(&self, var: Var) -> Option<&Term> {
        self.slot(var).map(|slot| &self.bindings[slot].1)
    }

    /// Binds `var`, replacing an earlier binding.
    pub fn bind(&mut self, var: Var, term: Term) {
        match self.slot(var) {
            Some(slot) => self.bindings[slot].1 = term,
            None => self.push(var, term),
        }
    }

    #[inline]
    fn push(&mut self, var: Var, term: Term) {
        if self.bindings.len() >= SCANNED {
            self.overflow.insert(var, self.bindings.len());
        }
        self.bindings.push((var, term));
    }

    /// The bindings.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Var, &Term)> {
        self.bindings.iter().map(|(var, term)| (*var, term))
    }

    /// Whether nothing is bound.
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    /// The instance of `term`.
    pub fn apply(&self, term: &Term) -> Term {
        term.map_vars(&mut |var| self.get(var).cloned().unwrap_or_else(|| Term::var(var)))
    }

    /// The substitution that applies this one and then `next`.
    pub fn then(&self, next: &Substitution) -> Substitution {
        let own = self.iter().map(|(var, term)| (var, next.apply(term)));
        let others = next.iter().filter(|(var, _)| self.get(*var).is_none());
        own.chain(others.map(|(var, term)| (var, term.clone()))).collect()
    }

    /// Adds bindings so that `pattern` becomes `subject`. After a failure, some may remain.
    pub fn extend_to_match(&mut self, pattern: &Term, subject: &Term) -> bool {
        match pattern.view() {
            View::Var(var) => match self.get(var) {
                Some(bound) => bound == subject,
                None => {
                    self.push(var, subject.clone());
                    true
                }
            },
            View::App(..) if pattern.is_ground() => pattern == subject,
            View::App(symbol, args) => {
                subject.root() == Some(symbol)
                    && pattern.depth() <= subject.depth()
                    && pattern.descend(|| {
                        args.iter().zip(subject.args()).all(|(p, s)| self.extend_to_match(p, s))
                    })
            }
        }
    }
}

impl Term {
    /// The substitution that turns this pattern into `subject`. The two may share variables.
    pub fn matcher(&self, subject: &Term) -> Option<Substitution> {
        let mut matcher = Substitution::new();
        matcher.extend_to_match(self, subject).then_some(matcher)
    }

    /// Whether `subject` is an instance of this pattern.
    pub fn matches(&self, subject: &Term) -> bool {
        Substitution::new().extend_to_match(self, subject)
    }
}

impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        let mut substitution = Substitution::new();
        bindings.into_iter().for_each(|(var, term)| substitution.bind(var, term));
        substitution
    }
}

impl PartialEq for Substitution {
    fn eq(&self, other: &Self) -> bool {
        self.bindings.len() == other.bindings.len()
            && self.iter().all(|(var, term)| other.get(var) == Some(term))
    }
}

impl Eq for Substitution {}

/// Prints `{x ↦ a, y ↦ f(x)}`.
impl fmt::Display for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (i, (var, term)) in self.iter().enumerate() {
            write!(f, "{}{var} ↦ {term}", if i == 0 { "" } else { ", " })?;
        }
        f.write_str("}")
    }
}

impl fmt::Debug for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Serialize for Substitution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de> Deserialize<'de> for Substitution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Map::<Var, Term>::deserialize(deserializer)?.into_iter().collect())
    }
}
