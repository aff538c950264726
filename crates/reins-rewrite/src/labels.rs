//! Terms whose symbols carry labels. A labeled symbol is a symbol of its own, so labeled terms are
//! ordinary terms, with their sharing, matching and safety at any depth.

use std::hash::Hash;

use reins_core::{Map, Substitution, Symbol, Term, View};

/// The labeled copies of symbols, made as they are needed.
pub(crate) struct Labels<L> {
    copies: Map<(Symbol, L), Symbol>,
    meanings: Map<Symbol, (Symbol, L)>,
}

impl<L: Copy + Eq + Hash> Labels<L> {
    pub(crate) fn new() -> Self {
        Labels { copies: Map::default(), meanings: Map::default() }
    }

    pub(crate) fn copy(&mut self, symbol: Symbol, label: L) -> Symbol {
        let number = self.meanings.len();
        *self.copies.entry((symbol, label)).or_insert_with(|| {
            // Labeled and plain terms never mix, so any name will do that is used once.
            let copy = Symbol::new(&number.to_string(), symbol.arity());
            self.meanings.insert(copy, (symbol, label));
            copy
        })
    }

    /// The plain root of a labeled term and its label, unless it is a variable.
    pub(crate) fn root(&self, term: &Term) -> Option<(Symbol, L)> {
        term.root().map(|copy| self.meanings[&copy])
    }

    /// A plain term with `label` on every symbol.
    pub(crate) fn attach(&mut self, term: &Term, label: L) -> Term {
        term.map_symbols(&mut |symbol| self.copy(symbol, label))
    }

    /// The labeled term with another label at its root.
    pub(crate) fn relabel(&mut self, term: &Term, label: L) -> Term {
        match self.root(term) {
            Some((symbol, _)) => Term::app(self.copy(symbol, label), term.args().iter().cloned()),
            None => term.clone(),
        }
    }

    /// The labeled term with `change` applied to every label.
    pub(crate) fn relabel_all(&mut self, term: &Term, change: impl Fn(L) -> L) -> Term {
        term.map_symbols(&mut |copy| {
            let (symbol, label) = self.meanings[&copy];
            self.copy(symbol, change(label))
        })
    }

    pub(crate) fn erase(&self, term: &Term) -> Term {
        term.map_symbols(&mut |copy| self.meanings[&copy].0)
    }

    /// The first `depth` levels of the term without labels, with `…` for the rest.
    pub(crate) fn erase_top(&self, term: &Term, depth: usize) -> Term {
        match self.root(term) {
            _ if term.depth() <= depth => self.erase(term),
            Some((symbol, _)) if depth > 0 => {
                Term::app(symbol, term.args().iter().map(|arg| self.erase_top(arg, depth - 1)))
            }
            _ => Term::constant(Symbol::new("…", 0)),
        }
    }

    /// Matches a plain pattern with a labeled term, whatever the labels. A repeated variable gets
    /// the value of its first occurrence.
    pub(crate) fn matcher(&self, pattern: &Term, term: &Term) -> Option<Substitution> {
        let mut matcher = Substitution::new();
        let mut pending = vec![(pattern, term)];
        while let Some((pattern, term)) = pending.pop() {
            match pattern.view() {
                View::Var(var) => match matcher.get(var) {
                    Some(first) if self.erase(first) != self.erase(term) => return None,
                    Some(_) => {}
                    None => matcher.bind(var, term.clone()),
                },
                View::App(symbol, args) if self.root(term)?.0 == symbol => {
                    pending.extend(args.iter().zip(term.args()).rev());
                }
                View::App(..) => return None,
            }
        }
        Some(matcher)
    }

    /// From left to right, the topmost positions where the plain `pattern` has a symbol and the
    /// labeled `term` has another one, or a variable.
    pub(crate) fn disagreements<'t>(
        &self,
        pattern: &Term,
        term: &'t Term,
    ) -> Vec<(Vec<usize>, &'t Term)> {
        let mut found = Vec::new();
        let mut pending = vec![(Vec::new(), pattern, term)];
        while let Some((position, pattern, term)) = pending.pop() {
            let Some(symbol) = pattern.root() else { continue };
            if self.root(term).is_none_or(|(root, _)| root != symbol) {
                found.push((position, term));
                continue;
            }
            let args = pattern.args().iter().zip(term.args()).enumerate().rev();
            pending.extend(args.map(|(i, (p, t))| ([&position[..], &[i]].concat(), p, t)));
        }
        found
    }
}
