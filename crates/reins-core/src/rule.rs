//! Unconditional rules, and their lookup by root symbol.

use std::fmt;

use crate::{Map, Set, Substitution, Symbol, Term, Var};

/// A rewrite rule or a dependency pair. As in TPDB, the left side may be a variable and the
/// right side may have variables that the left lacks.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    /// The left side.
    pub lhs: Term,
    /// The right side.
    pub rhs: Term,
}

impl Rule {
    /// The rule `lhs → rhs`.
    pub fn new(lhs: Term, rhs: Term) -> Self {
        Rule { lhs, rhs }
    }

    /// Both sides, the left one first.
    pub fn sides(&self) -> [&Term; 2] {
        [&self.lhs, &self.rhs]
    }

    /// The rule with `map` applied to the left side and then to the right side.
    pub fn map(&self, mut map: impl FnMut(&Term) -> Term) -> Rule {
        Rule::new(map(&self.lhs), map(&self.rhs))
    }

    /// The instance under `substitution`.
    pub fn instance(&self, substitution: &Substitution) -> Rule {
        self.map(|side| substitution.apply(side))
    }

    /// Whether `other` is an instance of this rule.
    pub fn subsumes(&self, other: &Rule) -> bool {
        let matcher = self.lhs.matcher(&other.lhs);
        matcher.is_some_and(|mut matcher| matcher.extend_to_match(&self.rhs, &other.rhs))
    }

    /// The variables that occur on the right only.
    pub fn extra_vars(&self) -> Set<Var> {
        let bound = self.lhs.vars();
        self.rhs.var_occurrences().filter(|var| !bound.contains(var)).collect()
    }

    /// Whether this is a rule by the textbook: no variable as the left side, no extra variables.
    pub fn is_proper(&self) -> bool {
        !self.lhs.is_var() && self.extra_vars().is_empty()
    }

    /// Each occurrence of a function symbol, on either side.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.lhs.symbols().chain(self.rhs.symbols())
    }

    /// The sizes of both sides, added.
    pub fn size(&self) -> usize {
        self.lhs.size() + self.rhs.size()
    }

    /// See [`Term::index_bound`].
    pub fn index_bound(&self) -> u32 {
        self.lhs.index_bound().max(self.rhs.index_bound())
    }

    /// See [`Term::shifted`].
    pub fn shifted(&self, offset: u32) -> Rule {
        self.map(|side| side.shifted(offset))
    }

    /// See [`Term::canonical`].
    pub fn canonical(&self) -> Rule {
        let mut seen = Set::default();
        self.map(|side| side.numbered_with(&mut seen))
    }

    /// The variant that keeps the variables' names and has the smallest indices.
    pub fn tidied(&self) -> Rule {
        let mut renamed: Map<Var, Var> = Map::default();
        let mut uses: Map<Var, u32> = Map::default();
        let mut rename = |var: Var| {
            Term::var(*renamed.entry(var).or_insert_with(|| {
                let count = uses.entry(var.with_index(0)).or_default();
                *count += 1;
                var.with_index(*count - 1)
            }))
        };
        self.map(|side| side.map_vars(&mut rename))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} → {}", self.lhs, self.rhs)
    }
}

/// Finds, among a list of left sides, those that may match or unify with a term.
#[derive(Clone, Debug, Default)]
pub struct RuleIndex {
    by_root: Map<Symbol, Vec<usize>>,
    variables: Vec<usize>,
}

impl RuleIndex {
    /// Indexes `left_sides` by their place in the list.
    pub fn new<'a>(left_sides: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut index = RuleIndex::default();
        for (i, lhs) in left_sides.into_iter().enumerate() {
            match lhs.root() {
                Some(root) => index.by_root.entry(root).or_default().push(i),
                None => index.variables.push(i),
            }
        }
        index
    }

    /// The left sides whose root is `symbol`.
    pub fn with_root(&self, symbol: Symbol) -> &[usize] {
        self.by_root.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The left sides that share the root of `term`, then those that are variables.
    pub fn candidates<'a>(&'a self, term: &Term) -> impl Iterator<Item = usize> + use<'a> {
        let rooted = term.root().map_or(&[][..], |root| self.with_root(root));
        rooted.iter().chain(&self.variables).copied()
    }

    /// Whether `symbol` is the root of a left side.
    pub fn defines(&self, symbol: Symbol) -> bool {
        self.by_root.contains_key(&symbol)
    }
}
