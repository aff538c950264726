//! The recursive path order with status (Dershowitz 1982; Kamin and Lévy 1980), with ties in the
//! precedence and with an argument filter (Arts and Giesl 2000) that is part of the status.

use std::cmp::Ordering;

use itertools::Itertools;
use reins_core::{Budget, Map, Set, Stopped, Symbol, Term, View, with_stack};
use serde::{Deserialize, Serialize};

use super::{Comparison, TermOrder};
use crate::flaw::require;
use crate::{Block, Flaw};

/// A precedence and a status for each symbol.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PathOrder {
    /// Symbols of higher rank are greater. A symbol that is not listed has rank 0.
    pub ranks: Map<Symbol, u64>,
    /// A symbol that is not listed keeps no argument.
    pub statuses: Map<Symbol, Status>,
}

/// Which arguments of a symbol count, and how they are compared. Arguments count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// The symbol stands for this argument.
    Collapse(usize),
    /// These arguments, lexicographically in this order.
    Lex(Vec<usize>),
    /// These arguments, as a multiset.
    Mul(Vec<usize>),
}

impl Status {
    fn kept(&self) -> &[usize] {
        match self {
            Status::Collapse(arg) => std::slice::from_ref(arg),
            Status::Lex(args) | Status::Mul(args) => args,
        }
    }
}

impl PathOrder {
    fn status(&self, symbol: Symbol) -> &Status {
        static NO_ARGUMENTS: Status = Status::Lex(Vec::new());
        self.statuses.get(&symbol).unwrap_or(&NO_ARGUMENTS)
    }

    fn rank(&self, symbol: Symbol) -> u64 {
        self.ranks.get(&symbol).copied().unwrap_or(0)
    }

    /// The term without the collapsed symbols at its top.
    fn uncovered<'t>(&self, mut term: &'t Term) -> &'t Term {
        while let Some(&Status::Collapse(arg)) = term.root().map(|root| self.status(root)) {
            term = &term.args()[arg - 1];
        }
        term
    }

    fn kept_args<'t>(&self, symbol: Symbol, args: &'t [Term]) -> Vec<&'t Term> {
        self.status(symbol).kept().iter().map(|&arg| &args[arg - 1]).collect()
    }
}

/// One comparison, with the results for subterms. `Weak` means equivalent here.
struct Comparer<'a> {
    order: &'a PathOrder,
    known: Map<(&'a Term, &'a Term), Comparison>,
    budget: &'a Budget,
}

impl<'a> Comparer<'a> {
    fn compare(&mut self, s: &'a Term, t: &'a Term) -> Result<Comparison, Stopped> {
        let (s, t) = (self.order.uncovered(s), self.order.uncovered(t));
        if s == t {
            return Ok(Comparison::Weak);
        }
        if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        self.budget.check()?;
        let result = with_stack(|| self.compare_distinct(s, t))?;
        self.known.insert((s, t), result);
        Ok(result)
    }

    fn compare_distinct(&mut self, s: &'a Term, t: &'a Term) -> Result<Comparison, Stopped> {
        let View::App(f, left) = s.view() else { return Ok(Comparison::Unknown) };
        let left = self.order.kept_args(f, left);
        for &arg in &left {
            if self.compare(arg, t)? >= Comparison::Weak {
                return Ok(Comparison::Strict);
            }
        }
        let View::App(g, right) = t.view() else { return Ok(Comparison::Unknown) };
        let right = self.order.kept_args(g, right);
        for &arg in &right {
            if self.compare(s, arg)? != Comparison::Strict {
                return Ok(Comparison::Unknown);
            }
        }
        let order = self.order;
        match (order.rank(f).cmp(&order.rank(g)), order.status(f), order.status(g)) {
            (Ordering::Greater, ..) => Ok(Comparison::Strict),
            (Ordering::Equal, Status::Lex(_), Status::Lex(_)) => self.lexicographic(&left, &right),
            (Ordering::Equal, Status::Mul(_), Status::Mul(_)) => self.multiset(left, &right),
            _ => Ok(Comparison::Unknown),
        }
    }

    fn lexicographic(
        &mut self,
        left: &[&'a Term],
        right: &[&'a Term],
    ) -> Result<Comparison, Stopped> {
        for (&s, &t) in left.iter().zip(right) {
            match self.compare(s, t)? {
                Comparison::Weak => {}
                decided => return Ok(decided),
            }
        }
        Ok(match left.len().cmp(&right.len()) {
            Ordering::Greater => Comparison::Strict,
            Ordering::Equal => Comparison::Weak,
            Ordering::Less => Comparison::Unknown,
        })
    }

    fn multiset(
        &mut self,
        mut left: Vec<&'a Term>,
        right: &[&'a Term],
    ) -> Result<Comparison, Stopped> {
        let mut unmatched = Vec::new();
        for &t in right {
            match self.find(&left, t, Comparison::Weak)? {
                Some(i) => drop(left.swap_remove(i)),
                None => unmatched.push(t),
            }
        }
        for t in unmatched {
            if self.find(&left, t, Comparison::Strict)?.is_none() {
                return Ok(Comparison::Unknown);
            }
        }
        Ok(if left.is_empty() { Comparison::Weak } else { Comparison::Strict })
    }

    fn find(
        &mut self,
        terms: &[&'a Term],
        t: &'a Term,
        wanted: Comparison,
    ) -> Result<Option<usize>, Stopped> {
        for (i, &s) in terms.iter().enumerate() {
            if self.compare(s, t)? == wanted {
                return Ok(Some(i));
            }
        }
        Ok(None)
    }
}

impl TermOrder for PathOrder {
    fn validate(&self) -> Result<(), Flaw> {
        for (symbol, status) in &self.statuses {
            let kept = status.kept();
            let exist = kept.iter().all(|arg| (1..=symbol.arity()).contains(arg));
            require!(exist && kept.iter().all_unique(), "the status of {symbol} is not valid");
        }
        Ok(())
    }

    fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Comparison, Flaw> {
        Ok(Comparer { order: self, known: Map::default(), budget }.compare(s, t)?)
    }

    fn regards(&self, symbol: Symbol, index: usize) -> bool {
        self.status(symbol).kept().contains(&(index + 1))
    }

    fn is_monotone(&self, symbol: Symbol, index: usize) -> bool {
        self.regards(symbol, index)
    }

    fn describe(&self) -> Vec<Block> {
        let symbols: Set<Symbol> = self.ranks.keys().chain(self.statuses.keys()).copied().collect();
        let ranked = symbols.iter().filter(|&&f| !matches!(self.status(f), Status::Collapse(_)));
        let ranked = ranked.sorted_by_key(|&&f| std::cmp::Reverse(self.rank(f)));
        let classes = ranked.chunk_by(|&&f| self.rank(f));
        let precedence = classes.into_iter().map(|(_, mut class)| class.join(" ≈ ")).join(" > ");
        let statuses = symbols.iter().filter(|f| f.arity() > 0).map(|&f| match self.status(f) {
            Status::Collapse(arg) => format!("{f}: stands for argument {arg}"),
            Status::Lex(args) => format!("{f}: lex({})", args.iter().join(", ")),
            Status::Mul(args) => format!("{f}: mul({})", args.iter().join(", ")),
        });
        let opening = "Take the recursive path order with this precedence. Each symbol compares \
                       the listed arguments, lexicographically or as a multiset, and ignores the \
                       others:";
        let lines = [precedence].into_iter().chain(statuses).filter(|line| !line.is_empty());
        vec![Block::Paragraph(opening.into()), Block::Lines(lines.collect())]
    }
}
