//! Function symbols and variables.
//!
//! Both are interned for the life of the process. That makes them `Copy`, lets a term print
//! itself without a signature, and lets a transformation add symbols without renumbering.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError, RwLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Set;

/// A function symbol. Two symbols are equal exactly if name and arity agree.
#[derive(Clone, Copy)]
pub struct Symbol(&'static SymbolData);

struct SymbolData {
    name: Box<str>,
    arity: usize,
    hash: u64,
}

static SYMBOLS: LazyLock<Mutex<FxHashMap<&'static str, Vec<Symbol>>>> =
    LazyLock::new(Mutex::default);

impl Symbol {
    /// The symbol with this name and arity. This takes a lock, so keep it out of hot loops.
    pub fn new(name: &str, arity: usize) -> Self {
        let mut table = SYMBOLS.lock().unwrap_or_else(PoisonError::into_inner);
        let namesakes = table.get(name).map_or(&[][..], Vec::as_slice);
        if let Some(&known) = namesakes.iter().find(|f| f.arity() == arity) {
            return known;
        }
        let symbol = Symbol(Box::leak(Box::new(SymbolData {
            name: name.into(),
            arity,
            hash: FxBuildHasher.hash_one((name, arity)),
        })));
        table.entry(symbol.name()).or_default().push(symbol);
        symbol
    }

    /// The name as the user wrote it, without any quoting.
    #[inline]
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// The number of arguments.
    #[inline]
    pub fn arity(self) -> usize {
        self.0.arity
    }

    #[inline]
    pub(crate) fn fingerprint(self) -> u64 {
        self.0.hash
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (self.name(), self.arity()).cmp(&(other.name(), other.arity()))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.name(), self.arity())
    }
}

/// A variable: a name and an index. Variables from a file have index 0, and renaming apart
/// only changes indices, so derived terms keep the user's names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Var {
    name: u32,
    index: u32,
}

static VARIABLE_NAMES: LazyLock<RwLock<Set<&'static str>>> =
    LazyLock::new(|| RwLock::new(Set::from_iter(["x"])));

impl Var {
    /// The variable with this name and index 0. This takes a lock.
    pub fn named(name: &str) -> Self {
        let mut names = VARIABLE_NAMES.write().unwrap_or_else(PoisonError::into_inner);
        let known = names.get_index_of(name);
        let id = known.unwrap_or_else(|| names.insert_full(Box::leak(name.into())).0);
        Var { name: id as u32, index: 0 }
    }

    /// The variable `x` with this index. It is fresh for a term if the index is at least the
    /// term's [`index_bound`](crate::Term::index_bound).
    #[inline]
    pub const fn numbered(index: u32) -> Self {
        Var { name: 0, index }
    }

    /// The name, without the index. This takes a lock.
    pub fn name(self) -> &'static str {
        VARIABLE_NAMES.read().unwrap_or_else(PoisonError::into_inner)[self.name as usize]
    }

    /// The index that tells apart variables of one name.
    #[inline]
    pub const fn index(self) -> u32 {
        self.index
    }

    /// The variable of the same name with another index.
    #[inline]
    pub const fn with_index(self, index: u32) -> Self {
        Var { name: self.name, index }
    }

    #[inline]
    pub(crate) fn fingerprint(self) -> u64 {
        u64::from(self.name) << 32 | u64::from(self.index)
    }
}

/// Prints a positive index as a subscript, as in `x₁`.
impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
        f.write_str(self.name())?;
        if self.index > 0 {
            for digit in self.index.to_string().bytes() {
                write!(f, "{}", SUBSCRIPTS[usize::from(digit - b'0')])?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "?{self}")
    }
}
