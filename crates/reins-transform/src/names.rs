//! Names that every termination tool reads: ASCII letters, digits and `_`.
//!
//! Saved proofs mention generated symbols by name, so the scheme must never change.

use reins_core::{Map, Set, Symbol};

/// Hands out plain names, each only once.
pub(crate) struct Names {
    stems: Map<Symbol, String>,
    taken: Set<String>,
}

impl Names {
    /// Gives each symbol a stem. A plain name is its own stem; any other is spelled out.
    pub(crate) fn new(symbols: &[Symbol]) -> Self {
        let mut names = Names { stems: Map::default(), taken: Set::default() };
        let (plain, others): (Vec<Symbol>, _) = symbols.iter().partition(|f| is_plain(f.name()));
        for symbol in plain.into_iter().chain(others) {
            let stem = names.claim(spelled_out(symbol.name()));
            names.stems.insert(symbol, stem);
        }
        names
    }

    /// The stem of a symbol that was given to [`new`](Self::new) or made by
    /// [`fresh`](Self::fresh).
    pub(crate) fn stem(&self, symbol: Symbol) -> &str {
        &self.stems[&symbol]
    }

    /// A new symbol, called `name` with as many `_` appended as make the name unused.
    pub(crate) fn fresh(&mut self, name: &str, arity: usize) -> Symbol {
        let name = self.claim(name.to_owned());
        let symbol = Symbol::new(&name, arity);
        self.stems.insert(symbol, name);
        symbol
    }

    /// The copy of `symbol` whose name ends in `suffix`. Ask only once for a suffix that is not
    /// empty: each call makes a new symbol.
    pub(crate) fn variant(&mut self, symbol: Symbol, suffix: &str) -> Symbol {
        let name = format!("{}{suffix}", self.stem(symbol));
        let name = if suffix.is_empty() { name } else { self.claim(name) };
        Symbol::new(&name, symbol.arity())
    }

    /// The symbols whose stem is not their name, with that stem.
    pub(crate) fn renamed(&self) -> impl Iterator<Item = (Symbol, &str)> {
        let stems = self.stems.iter().map(|(&symbol, stem)| (symbol, stem.as_str()));
        stems.filter(|(symbol, stem)| symbol.name() != *stem)
    }

    fn claim(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

fn is_plain_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_plain(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_plain_char)
}

fn spelled_out(name: &str) -> String {
    if name.is_empty() {
        return "unnamed".to_owned();
    }
    let mut spelled = String::new();
    for c in name.chars() {
        match word_for(c) {
            Some(word) => spelled.push_str(word),
            None if is_plain_char(c) => spelled.push(c),
            None => spelled.push_str(&format!("u{:04x}", u32::from(c))),
        }
    }
    spelled
}

fn word_for(c: char) -> Option<&'static str> {
    Some(match c {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "slash",
        '\\' => "backslash",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        ';' => "semicolon",
        '=' => "eq",
        '<' => "lt",
        '>' => "gt",
        '!' => "bang",
        '?' => "query",
        '&' => "amp",
        '|' => "bar",
        '^' => "hat",
        '~' => "tilde",
        '@' => "at",
        '#' => "sharp",
        '$' => "dollar",
        '%' => "percent",
        '\'' => "prime",
        '(' | '[' | '{' => "open",
        ')' | ']' | '}' => "close",
        ' ' => "_",
        _ => return None,
    })
}
