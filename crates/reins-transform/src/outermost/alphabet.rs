//! The symbols from which ground terms are built.
//!
//! The labelings speak about ground terms. A system is outermost terminating on all terms exactly
//! if it is on the ground terms with one more constant and one more unary symbol (Endrullis and
//! Hendriks, RTA 2009, Lemma 3.8).

use itertools::Itertools;
use reins_core::{Problem, Start, Symbol, Term};

use crate::names::Names;

pub(super) struct Alphabet {
    /// The problem's symbols by name, so that the order of declarations has no effect, and then
    /// the fresh ones.
    pub(super) symbols: Vec<Symbol>,
    /// The fresh constant and the fresh unary symbol, if all terms are start terms.
    pub(super) fresh: Option<[Symbol; 2]>,
    /// The symbol above every term. It is not among `symbols`.
    pub(super) top: Symbol,
    pub(super) names: Names,
}

impl Alphabet {
    pub(super) fn new(problem: &Problem) -> Self {
        let used = problem.terms().flat_map(Term::symbols);
        let mut symbols = problem.signature.symbols().chain(used).unique().sorted().collect_vec();
        let mut names = Names::new(&symbols);
        let fresh = (problem.start == Start::All)
            .then(|| [names.fresh("other", 0), names.fresh("wrap", 1)]);
        symbols.extend(fresh.into_iter().flatten());
        Alphabet { symbols, fresh, top: names.fresh("top", 1), names }
    }
}
