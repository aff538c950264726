//! Signatures: the symbols of a problem, with their theories and sorts.

use std::fmt;
use std::sync::Arc;

use crate::{Map, Set, Symbol, Term, Var, View};

/// The axioms that a binary symbol obeys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theory {
    /// Associativity.
    A,
    /// Commutativity.
    C,
    /// Both.
    AC,
}

impl fmt::Display for Theory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// A sort of a many-sorted signature.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(Arc<str>);

impl Sort {
    /// The sort with this name.
    pub fn new(name: &str) -> Self {
        Sort(name.into())
    }

    /// The name as the user wrote it.
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The sorts that a symbol takes and gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// One sort per argument.
    pub args: Vec<Sort>,
    /// The sort of the application.
    pub result: Sort,
}

/// What a signature knows about a symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    /// The axioms, if any.
    pub theory: Option<Theory>,
    /// The sorts. In a many-sorted signature every symbol has them, in an unsorted one none.
    pub profile: Option<Profile>,
}

/// A term that stands where another sort is required.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{term}` has sort {found}, but sort {expected} is required")]
pub struct SortError {
    /// The offending subterm.
    pub term: Term,
    /// The sort that it has.
    pub found: Sort,
    /// The sort that its place requires.
    pub expected: Sort,
}

/// Symbols in order of declaration. No two have the same name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    declarations: Map<&'static str, (Symbol, Declaration)>,
    sorts: Set<Sort>,
}

impl Signature {
    /// The empty signature.
    pub fn new() -> Self {
        Signature::default()
    }

    /// Declares `symbol` and its sorts, replacing any symbol of the same name.
    pub fn declare(&mut self, symbol: Symbol, declaration: Declaration) {
        if let Some(profile) = &declaration.profile {
            self.sorts.extend(profile.args.iter().chain([&profile.result]).cloned());
        }
        self.declarations.insert(symbol.name(), (symbol, declaration));
    }

    /// Declares a sort, which no symbol needs to use.
    pub fn declare_sort(&mut self, sort: Sort) {
        self.sorts.insert(sort);
    }

    /// Declares a new symbol, called `name` with as many primes as make the name unused.
    pub fn fresh(&mut self, name: &str, arity: usize) -> Symbol {
        let mut name = name.to_owned();
        while self.lookup(&name).is_some() {
            name.push('\'');
        }
        let symbol = Symbol::new(&name, arity);
        self.declare(symbol, Declaration::default());
        symbol
    }

    /// The symbol with this name.
    pub fn lookup(&self, name: &str) -> Option<Symbol> {
        self.declarations.get(name).map(|(symbol, _)| *symbol)
    }

    /// The declaration of `symbol`, if it belongs to the signature.
    pub fn declaration(&self, symbol: Symbol) -> Option<&Declaration> {
        let (declared, declaration) = self.declarations.get(symbol.name())?;
        (*declared == symbol).then_some(declaration)
    }

    /// Whether `symbol` belongs to the signature.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.declaration(symbol).is_some()
    }

    /// The axioms of `symbol`.
    pub fn theory(&self, symbol: Symbol) -> Option<Theory> {
        self.declaration(symbol)?.theory
    }

    /// The sorts of `symbol`.
    pub fn profile(&self, symbol: Symbol) -> Option<&Profile> {
        self.declaration(symbol)?.profile.as_ref()
    }

    /// The symbols.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone {
        self.declarations.values().map(|(symbol, _)| *symbol)
    }

    /// The sorts. An unsorted signature has none.
    pub fn sorts(&self) -> impl ExactSizeIterator<Item = &Sort> {
        self.sorts.iter()
    }

    /// Whether the signature is many-sorted.
    pub fn is_sorted(&self) -> bool {
        !self.sorts.is_empty()
    }

    /// Whether some symbol has axioms.
    pub fn has_theories(&self) -> bool {
        self.declarations.values().any(|(_, declaration)| declaration.theory.is_some())
    }

    /// Checks that `term` is well-sorted and, if `expected` is given, has that sort. Variables
    /// take the sort of their place, which is recorded in `variables` and must agree with what
    /// is there. Returns the term's sort where it is known.
    pub fn check_sorts(
        &self,
        term: &Term,
        expected: Option<&Sort>,
        variables: &mut Map<Var, Sort>,
    ) -> Result<Option<Sort>, SortError> {
        let found = match term.view() {
            View::Var(var) => match expected {
                Some(sort) => Some(variables.entry(var).or_insert_with(|| sort.clone()).clone()),
                None => variables.get(&var).cloned(),
            },
            View::App(symbol, args) => {
                let profile = self.profile(symbol);
                for (i, arg) in args.iter().enumerate() {
                    let sort = profile.map(|profile| &profile.args[i]);
                    term.descend(|| self.check_sorts(arg, sort, variables))?;
                }
                profile.map(|profile| profile.result.clone())
            }
        };
        match (found, expected) {
            (Some(found), Some(expected)) if found != *expected => {
                Err(SortError { term: term.clone(), found, expected: expected.clone() })
            }
            (found, _) => Ok(found),
        }
    }
}

/// The unsorted signature of these symbols, which may repeat.
impl FromIterator<Symbol> for Signature {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        let mut signature = Signature::new();
        symbols.into_iter().for_each(|symbol| signature.declare(symbol, Declaration::default()));
        signature
    }
}
