//! Replacement maps: the arguments in which context-sensitive rewriting may work.

use crate::{Map, Position, Set, Symbol, Term, Var};

/// For each symbol, its active arguments; the others are frozen. A symbol without an entry has
/// only active arguments, so the empty map is plain rewriting. Indices count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReplacementMap {
    /// Holds only symbols that freeze something, which makes `==` semantic.
    active: Map<Symbol, Box<[bool]>>,
}

impl ReplacementMap {
    /// The map that freezes nothing.
    pub fn new() -> Self {
        ReplacementMap::default()
    }

    /// Makes exactly these arguments of `symbol` active.
    ///
    /// # Panics
    /// If an index is not below the arity.
    pub fn set(&mut self, symbol: Symbol, active: impl IntoIterator<Item = usize>) {
        let mut flags = vec![false; symbol.arity()];
        active.into_iter().for_each(|index| flags[index] = true);
        if flags.contains(&false) {
            self.active.insert(symbol, flags.into());
        } else {
            self.active.shift_remove(&symbol);
        }
    }

    /// Whether nothing is frozen.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.active.is_empty()
    }

    /// Whether argument `index` of `symbol` is active.
    #[inline]
    pub fn is_active(&self, symbol: Symbol, index: usize) -> bool {
        self.is_full() || self.active.get(&symbol).is_none_or(|flags| flags[index])
    }

    /// Whether argument `index` of the root of `term` is active.
    #[inline]
    pub fn enters(&self, term: &Term, index: usize) -> bool {
        term.root().is_some_and(|root| self.is_active(root, index))
    }

    /// The active arguments of `symbol`, in ascending order.
    pub fn active_args(&self, symbol: Symbol) -> impl Iterator<Item = usize> {
        (0..symbol.arity()).filter(move |&index| self.is_active(symbol, index))
    }

    /// The symbols that freeze an argument.
    pub fn freezing_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.active.keys().copied()
    }

    /// Whether `position` exists in `term` and is active.
    pub fn allows(&self, term: &Term, position: &[usize]) -> bool {
        let mut path = position.iter();
        path.try_fold(term, |term, &i| term.args().get(i).filter(|_| self.enters(term, i)))
            .is_some()
    }

    /// The subterms at active positions, in pre-order, the term itself first.
    pub fn active_subterms<'a>(&self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        term.subterms_through(|term, i| self.enters(term, i))
    }

    /// The active subterms with their positions.
    pub fn active_positions<'a>(
        &self,
        term: &'a Term,
    ) -> impl Iterator<Item = (Position, &'a Term)> {
        term.positions_through(|term, i| self.enters(term, i))
    }

    /// The subterms at frozen positions.
    pub fn frozen_subterms<'a>(&self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.active_subterms(term).flat_map(move |active| {
            let args = active.args().iter().enumerate();
            args.filter(move |&(i, _)| !self.enters(active, i)).flat_map(|(_, arg)| arg.subterms())
        })
    }

    /// The variables with an active occurrence.
    pub fn active_vars(&self, term: &Term) -> Set<Var> {
        self.active_subterms(term).filter_map(Term::as_var).collect()
    }

    /// The variables with a frozen occurrence.
    pub fn frozen_vars(&self, term: &Term) -> Set<Var> {
        self.frozen_subterms(term).filter_map(Term::as_var).collect()
    }
}
