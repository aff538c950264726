//! The self-contained notation for terms, rules, symbols and variables in JSON proofs.
//!
//! `f(?x, g(a, ?y.2))` is a term, `f(?x) -> ?x` a rule, `f/2` a symbol and `?y.2` a variable with
//! an index. A name with anything but letters, digits and `_'#*+` stands between backquotes, in
//! which a backquote is doubled. A term is one string, so JSON stays flat however deep it is.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Rule, Symbol, Term, Var, View, with_stack};

/// Far above any real index, and low enough that renaming apart cannot overflow.
const MAX_NUMBER: u32 = 1 << 24;

/// Text that is not in the notation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected} at byte {offset} of a term")]
pub struct NotationError {
    expected: &'static str,
    offset: usize,
}

fn is_plain(c: char) -> bool {
    c.is_alphanumeric() || "_'#*+".contains(c)
}

fn write_name(f: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
    if !name.is_empty() && name.chars().all(is_plain) {
        f.write_str(name)
    } else {
        write!(f, "`{}`", name.replace('`', "``"))
    }
}

/// A value as the notation writes it.
struct Written<T>(T);

impl fmt::Display for Written<&Var> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("?")?;
        write_name(f, self.0.name())?;
        match self.0.index() {
            0 => Ok(()),
            index => write!(f, ".{index}"),
        }
    }
}

impl fmt::Display for Written<&Symbol> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(f, self.0.name())?;
        write!(f, "/{}", self.0.arity())
    }
}

impl fmt::Display for Written<&Term> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (symbol, args) = match self.0.view() {
            View::Var(var) => return Written(&var).fmt(f),
            View::App(symbol, args) => (symbol, args),
        };
        write_name(f, symbol.name())?;
        for (i, arg) in args.iter().enumerate() {
            f.write_str(if i == 0 { "(" } else { ", " })?;
            self.0.descend(|| Written(arg).fmt(f))?;
        }
        f.write_str(if args.is_empty() { "" } else { ")" })
    }
}

impl fmt::Display for Written<&Rule> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}", Written(&self.0.lhs), Written(&self.0.rhs))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Written(self))
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Written(self))
    }
}

struct Reader<'a> {
    length: usize,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn whole<T>(
        text: &'a str,
        read: impl FnOnce(&mut Self) -> Result<T, NotationError>,
    ) -> Result<T, NotationError> {
        let mut reader = Reader { length: text.len(), rest: text };
        let value = read(&mut reader)?;
        if reader.rest.trim().is_empty() { Ok(value) } else { Err(reader.expected("the end")) }
    }

    fn expected(&self, expected: &'static str) -> NotationError {
        NotationError { expected, offset: self.length - self.rest.len() }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn require(&mut self, token: &'static str) -> Result<(), NotationError> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(token)) }
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !accept(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn name(&mut self) -> Result<String, NotationError> {
        if !self.eat("`") {
            let name = self.take_while(is_plain);
            return if name.is_empty() { Err(self.expected("a name")) } else { Ok(name.into()) };
        }
        let mut name = String::new();
        loop {
            name.push_str(self.take_while(|c| c != '`'));
            self.require("`")?;
            let Some(rest) = self.rest.strip_prefix('`') else { return Ok(name) };
            self.rest = rest;
            name.push('`');
        }
    }

    fn number(&mut self) -> Result<u32, NotationError> {
        let number = self.take_while(|c| c.is_ascii_digit()).parse().ok();
        number.filter(|&n| n < MAX_NUMBER).ok_or_else(|| self.expected("a small number"))
    }

    fn var(&mut self) -> Result<Var, NotationError> {
        self.require("?")?;
        let var = Var::named(&self.name()?);
        Ok(if self.eat(".") { var.with_index(self.number()?) } else { var })
    }

    fn symbol(&mut self) -> Result<Symbol, NotationError> {
        let name = self.name()?;
        self.require("/")?;
        Ok(Symbol::new(&name, self.number()? as usize))
    }

    fn term(&mut self) -> Result<Term, NotationError> {
        if self.rest.trim_start().starts_with('?') {
            return self.var().map(Term::var);
        }
        let name = self.name()?;
        let mut args = Vec::new();
        if self.eat("(") {
            args.push(with_stack(|| self.term())?);
            while self.eat(",") {
                args.push(with_stack(|| self.term())?);
            }
            self.require(")")?;
        }
        Ok(Term::app(Symbol::new(&name, args.len()), args))
    }

    fn rule(&mut self) -> Result<Rule, NotationError> {
        let lhs = self.term()?;
        self.require("->")?;
        Ok(Rule::new(lhs, self.term()?))
    }
}

macro_rules! in_notation {
    ($($type:ty => $read:ident),*) => {$(
        impl FromStr for $type {
            type Err = NotationError;

            fn from_str(text: &str) -> Result<Self, NotationError> {
                Reader::whole(text, Reader::$read)
            }
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&Written(self))
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
            }
        }
    )*};
}

in_notation!(Term => term, Rule => rule, Symbol => symbol, Var => var);
