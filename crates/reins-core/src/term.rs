//! First-order terms.
//!
//! A term is immutable and reference-counted, with one allocation per application and none per
//! variable. Each node caches its hash, size, depth and a bound on its variable indices, so
//! hashing is O(1), and so is comparing two terms that differ or are shared.
//!
//! Terms may be deeper than any stack allows. Recursion over a term therefore goes through
//! [`Term::descend`] or [`with_stack`], which move to a new stack segment when needed.

use std::fmt;
use std::hash::{Hash, Hasher};

use smallvec::{SmallVec, smallvec};
use triomphe::ThinArc;

use crate::{Map, Position, Set, Symbol, Var};

/// Recursion over a term of at most this depth fits into the red zone.
const SHALLOW: u32 = 16;
const RED_ZONE: usize = 192 * 1024;
const STACK_SEGMENT: usize = 4 * 1024 * 1024;

/// Runs `step`, on a new stack segment if the current one is nearly full.
#[inline]
pub fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, step)
}

/// A variable, or a function symbol applied to as many terms as its arity says.
#[derive(Clone)]
pub struct Term(Repr);

#[derive(Clone)]
enum Repr {
    Var(Var),
    App(ThinArc<Header, Term>),
}

struct Header {
    symbol: Symbol,
    hash: u64,
    size: u32,
    depth: u32,
    index_bound: u32,
}

/// The two shapes of a term, for pattern matching.
#[derive(Clone, Copy)]
pub enum View<'a> {
    /// A variable.
    Var(Var),
    /// A symbol and its arguments.
    App(Symbol, &'a [Term]),
}

#[inline]
fn mix(hash: u64, next: u64) -> u64 {
    let product = u128::from(hash ^ next.rotate_left(23)) * 0x9e37_79b9_7f4a_7c15;
    (product as u64 ^ (product >> 64) as u64).wrapping_add(0x2545_f491_4f6c_dd1d)
}

impl Term {
    /// The term that is just this variable.
    #[inline]
    pub fn var(var: Var) -> Self {
        Term(Repr::Var(var))
    }

    /// Applies `symbol` to `args`.
    ///
    /// # Panics
    /// If the number of arguments is not the symbol's arity.
    pub fn app(symbol: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        let args: SmallVec<[Term; 4]> = args.into_iter().collect();
        assert_eq!(args.len(), symbol.arity(), "wrong number of arguments for {symbol}");
        let mut header =
            Header { symbol, hash: symbol.fingerprint(), size: 1, depth: 1, index_bound: 0 };
        for arg in &args {
            header.hash = mix(header.hash, arg.fingerprint());
            header.size = header.size.saturating_add(arg.size() as u32);
            header.depth = header.depth.max(arg.depth() as u32 + 1);
            header.index_bound = header.index_bound.max(arg.index_bound());
        }
        Term(Repr::App(ThinArc::from_header_and_iter(header, args.into_iter())))
    }

    /// A symbol of arity 0 as a term.
    pub fn constant(symbol: Symbol) -> Self {
        Term::app(symbol, [])
    }

    /// `symbol` applied to distinct variables whose indices start at `first_index`.
    pub fn flat(symbol: Symbol, first_index: u32) -> Self {
        let indices = (0..symbol.arity() as u32).map(|i| first_index + i);
        Term::app(symbol, indices.map(|i| Term::var(Var::numbered(i))))
    }

    /// The shape of the term.
    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Var(var) => View::Var(*var),
            Repr::App(node) => View::App(node.header.header.symbol, &node.slice),
        }
    }

    #[inline]
    fn header(&self) -> Result<&Header, Var> {
        match &self.0 {
            Repr::Var(var) => Err(*var),
            Repr::App(node) => Ok(&node.header.header),
        }
    }

    /// The variable, if the term is one.
    #[inline]
    pub fn as_var(&self) -> Option<Var> {
        self.header().err()
    }

    /// Whether the term is a variable.
    #[inline]
    pub fn is_var(&self) -> bool {
        self.header().is_err()
    }

    /// The root symbol, unless the term is a variable.
    #[inline]
    pub fn root(&self) -> Option<Symbol> {
        self.header().ok().map(|header| header.symbol)
    }

    /// The arguments of the root. A variable has none.
    #[inline]
    pub fn args(&self) -> &[Term] {
        match &self.0 {
            Repr::Var(_) => &[],
            Repr::App(node) => &node.slice,
        }
    }

    /// The number of symbols and variables, counted as in a tree and saturating at `u32::MAX`.
    #[inline]
    pub fn size(&self) -> usize {
        self.header().map_or(1, |header| header.size as usize)
    }

    /// The number of nodes on the longest path. A leaf has depth 1.
    #[inline]
    pub fn depth(&self) -> usize {
        self.header().map_or(1, |header| header.depth as usize)
    }

    /// One more than the largest variable index, or 0 for a ground term.
    #[inline]
    pub fn index_bound(&self) -> u32 {
        self.header().map_or_else(|var| var.index() + 1, |header| header.index_bound)
    }

    /// Whether the term has no variables.
    #[inline]
    pub fn is_ground(&self) -> bool {
        self.index_bound() == 0
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        self.header().map_or_else(|var| mix(1, var.fingerprint()), |header| header.hash)
    }

    /// Runs `step`, which recurses into this term's arguments, with enough stack.
    #[inline]
    pub fn descend<T>(&self, step: impl FnOnce() -> T) -> T {
        if self.depth() <= SHALLOW as usize { step() } else { with_stack(step) }
    }

    /// Whether both are the same variable or the same allocation, which implies equality.
    #[inline]
    pub fn is_shared_with(&self, other: &Term) -> bool {
        match (&self.0, &other.0) {
            (Repr::Var(x), Repr::Var(y)) => x == y,
            (Repr::App(s), Repr::App(t)) => std::ptr::eq(s.ptr(), t.ptr()),
            _ => false,
        }
    }

    /// All subterms in pre-order, the term itself first.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        self.subterms_through(|_, _| true)
    }

    /// In pre-order, the subterms on paths where `enter` accepts each term and argument index.
    pub fn subterms_through(
        &self,
        mut enter: impl FnMut(&Term, usize) -> bool,
    ) -> impl Iterator<Item = &Term> {
        let mut stack: SmallVec<[&Term; 16]> = smallvec![self];
        std::iter::from_fn(move || {
            let term = stack.pop()?;
            let args = term.args().iter().enumerate().rev();
            stack.extend(args.filter(|&(i, _)| enter(term, i)).map(|(_, arg)| arg));
            Some(term)
        })
    }

    /// All subterms with their positions, in pre-order. Each position is a copy, so this is
    /// quadratic in the depth.
    pub fn positions(&self) -> impl Iterator<Item = (Position, &Term)> {
        self.positions_through(|_, _| true)
    }

    /// Like [`subterms_through`](Self::subterms_through), with positions.
    pub fn positions_through(
        &self,
        mut enter: impl FnMut(&Term, usize) -> bool,
    ) -> impl Iterator<Item = (Position, &Term)> {
        let mut stack = vec![(Position::root(), self)];
        std::iter::from_fn(move || {
            let (position, term) = stack.pop()?;
            let args = term.args().iter().enumerate().rev();
            let entered = args.filter(|&(i, _)| enter(term, i));
            stack.extend(entered.map(|(i, arg)| (position.child(i), arg)));
            Some((position, term))
        })
    }

    /// Each occurrence of a variable, from left to right.
    pub fn var_occurrences(&self) -> impl Iterator<Item = Var> {
        self.subterms_through(|term, _| !term.is_ground()).filter_map(Term::as_var)
    }

    /// The variables, in order of first occurrence.
    pub fn vars(&self) -> Set<Var> {
        self.var_occurrences().collect()
    }

    /// Each occurrence of a function symbol, in pre-order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.subterms().filter_map(Term::root)
    }

    /// Whether no variable occurs twice.
    pub fn is_linear(&self) -> bool {
        let mut seen = Set::default();
        self.var_occurrences().all(|var| seen.insert(var))
    }

    /// Whether `part` is a subterm, the term itself included.
    pub fn contains(&self, part: &Term) -> bool {
        self.subterms_through(|term, _| term.depth() > part.depth()).any(|term| term == part)
    }

    /// The subterm at `position`, if there is one.
    pub fn at(&self, position: &[usize]) -> Option<&Term> {
        position.iter().try_fold(self, |term, &i| term.args().get(i))
    }

    /// The symbols above `position`, from the root down, each with the argument that leads on.
    pub fn path_to(&self, position: &[usize]) -> Vec<(Symbol, usize)> {
        let step = |part: &mut &Term, &index: &usize| {
            Some((std::mem::replace(part, part.args().get(index)?).root()?, index))
        };
        position.iter().scan(self, step).collect()
    }

    /// The term with `end` at the end of `path`, and fresh variables beside it.
    pub fn along(path: &[(Symbol, usize)], end: Term) -> Term {
        let wrap = |inner: Term, &(symbol, index): &(Symbol, usize)| {
            Term::flat(symbol, inner.index_bound()).with_arg(index, inner)
        };
        path.iter().rev().fold(end, wrap)
    }

    /// The term with `replacement` at `position`, if that position exists.
    pub fn replace(&self, position: &[usize], replacement: Term) -> Option<Term> {
        let mut path: SmallVec<[&Term; 16]> = SmallVec::new();
        let mut term = self;
        for &i in position {
            path.push(term);
            term = term.args().get(i)?;
        }
        let steps = path.into_iter().zip(position).rev();
        Some(steps.fold(replacement, |inner, (outer, &i)| outer.with_arg(i, inner)))
    }

    /// The term with `arg` as argument `index`.
    pub fn with_arg(&self, index: usize, arg: Term) -> Term {
        self.map_args(|i, old| if i == index { arg.clone() } else { old.clone() })
    }

    /// The term with `map` applied to each argument and its index. `map` may recurse: the stack
    /// is taken care of. If no argument changes, the result shares the term.
    pub fn map_args(&self, mut map: impl FnMut(usize, &Term) -> Term) -> Term {
        let View::App(symbol, old) = self.view() else { return self.clone() };
        let new: SmallVec<[Term; 4]> =
            self.descend(|| old.iter().enumerate().map(|(i, arg)| map(i, arg)).collect());
        if new.iter().zip(old).all(|(new, old)| new.is_shared_with(old)) {
            self.clone()
        } else {
            Term::app(symbol, new)
        }
    }

    /// Replaces each occurrence of a variable, from left to right.
    pub fn map_vars(&self, map: &mut impl FnMut(Var) -> Term) -> Term {
        match self.view() {
            View::Var(var) => map(var),
            View::App(..) if self.is_ground() => self.clone(),
            View::App(..) => self.map_args(|_, arg| arg.map_vars(map)),
        }
    }

    /// Replaces each symbol by one of the same arity.
    pub fn map_symbols(&self, map: &mut impl FnMut(Symbol) -> Symbol) -> Term {
        let View::App(symbol, args) = self.view() else { return self.clone() };
        self.descend(|| Term::app(map(symbol), args.iter().map(|arg| arg.map_symbols(map))))
    }

    /// Adds `offset` to each variable index. With another term's
    /// [`index_bound`](Self::index_bound) as the offset, this renames the two apart.
    pub fn shifted(&self, offset: u32) -> Term {
        self.map_vars(&mut |var| Term::var(var.with_index(var.index() + offset)))
    }

    /// The variant whose variables are numbered in order of occurrence. Two terms are equal up
    /// to renaming exactly if their canonical forms are equal.
    pub fn canonical(&self) -> Term {
        self.numbered_with(&mut Set::default())
    }

    pub(crate) fn numbered_with(&self, seen: &mut Set<Var>) -> Term {
        self.map_vars(&mut |var| Term::var(Var::numbered(seen.insert_full(var).0 as u32 + 1)))
    }

    /// The top of the term, with at most about `symbols` symbols and `…` for the rest.
    pub fn shortened(&self, symbols: usize) -> Term {
        let mut level = vec![self];
        let (mut depth, mut shown) = (0, 0);
        while !level.is_empty() && (depth == 0 || shown + level.len() <= symbols) {
            (depth, shown) = (depth + 1, shown + level.len());
            level = level.into_iter().flat_map(Term::args).collect();
        }
        self.cut_at(depth, &Term::constant(Symbol::new("…", 0)))
    }

    fn cut_at(&self, depth: usize, rest: &Term) -> Term {
        match depth {
            0 if self.depth() > 1 => rest.clone(),
            _ => self.map_args(|_, arg| arg.cut_at(depth - 1, rest)),
        }
    }

    /// The term with a different variable at each variable position.
    pub fn linearized(&self) -> Term {
        let mut uses: Map<Var, u32> = Map::default();
        self.map_vars(&mut |var| {
            let count = uses.entry(var.with_index(0)).or_default();
            *count += 1;
            Term::var(var.with_index(*count - 1))
        })
    }
}

impl Drop for Term {
    #[inline]
    fn drop(&mut self) {
        if self.depth() > SHALLOW as usize {
            let node = std::mem::replace(&mut self.0, Repr::Var(Var::numbered(0)));
            with_stack(|| drop(node));
        }
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is_shared_with(other)
            || (self.fingerprint() == other.fingerprint()
                && self.root().is_some()
                && self.root() == other.root()
                && self.descend(|| self.args() == other.args()))
    }
}

impl Eq for Term {}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

/// Prints as in a paper: `f(x, g(a))`.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (symbol, args) = match self.view() {
            View::Var(var) => return write!(f, "{var}"),
            View::App(symbol, args) => (symbol, args),
        };
        write!(f, "{symbol}")?;
        for (i, arg) in args.iter().enumerate() {
            f.write_str(if i == 0 { "(" } else { ", " })?;
            self.descend(|| fmt::Display::fmt(arg, f))?;
        }
        f.write_str(if args.is_empty() { "" } else { ")" })
    }
}
