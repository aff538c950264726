//! Interpretations by maxima of linear polynomials over the natural numbers (Fuhs, Giesl,
//! Middeldorp, Schneider-Kamp, Thiemann and Zankl, "Maximal Termination", RTA 2008).
//!
//! The value of a term is again such a maximum. It is at least another if each polynomial of the
//! other is covered by one of its own, coefficient by coefficient.

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Signed};
use reins_core::{Budget, Map, Set, Symbol, Term, Var, View};
use serde::{Deserialize, Serialize};

use super::{Comparison, Polynomial, TermOrder, argument_name, function_head};
use crate::flaw::require;
use crate::{Block, Flaw};

/// The most polynomials in the value of a term.
const MAX_BRANCHES: usize = 4_096;

/// For each symbol, the polynomials whose maximum it denotes. One that is not listed denotes 0.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Maxima {
    /// Variable `i` is argument `i`.
    pub functions: Map<Symbol, Vec<Polynomial>>,
}

fn compare_branches(p: &Polynomial, q: &Polynomial) -> Comparison {
    match q.monomials().all(|(factors, number)| p.coefficient(factors) >= *number) {
        true if p.coefficient(&[]) > q.coefficient(&[]) => Comparison::Strict,
        true => Comparison::Weak,
        false => Comparison::Unknown,
    }
}

impl Maxima {
    fn value(
        &self,
        term: &Term,
        vars: &mut Set<Var>,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Flaw> {
        let (symbol, args) = match term.view() {
            View::Var(var) => {
                return Ok(vec![Polynomial::variable(vars.insert_full(var).0 as u32)]);
            }
            View::App(symbol, args) => (symbol, args),
        };
        let zero = || vec![Polynomial::default()];
        let mut values = Vec::with_capacity(args.len());
        for (i, arg) in args.iter().enumerate() {
            let is_needed = self.regards(symbol, i);
            values.push(if is_needed {
                term.descend(|| self.value(arg, vars, budget))?
            } else {
                zero()
            });
        }
        let mut branches = zero();
        for polynomial in self.functions.get(&symbol).into_iter().flatten() {
            let used = |i: usize| polynomial.coefficient(&[i as u32]).is_positive();
            let choices = (0..args.len()).map(|i| if used(i) { values[i].clone() } else { zero() });
            for choice in choices.multi_cartesian_product() {
                budget.check()?;
                let new = polynomial.compose(&choice, budget)?;
                if branches.iter().all(|old| compare_branches(old, &new) == Comparison::Unknown) {
                    branches.retain(|old| compare_branches(&new, old) == Comparison::Unknown);
                    branches.push(new);
                }
                require!(branches.len() <= MAX_BRANCHES, "the value of {term} is too large");
            }
        }
        Ok(branches)
    }

    /// The functions, one a line.
    pub(super) fn lines(&self) -> Block {
        let line = |(&symbol, function): (&Symbol, &Vec<Polynomial>)| {
            let shown = function.iter().map(|p| p.show(|i| argument_name(symbol, i as usize)));
            match &shown.unique().collect_vec()[..] {
                [only] => format!("{} = {only}", function_head(symbol)),
                all => format!("{} = max({})", function_head(symbol), all.join(", ")),
            }
        };
        Block::Lines(self.functions.iter().map(line).collect())
    }
}

impl TermOrder for Maxima {
    fn validate(&self) -> Result<(), Flaw> {
        for (symbol, function) in &self.functions {
            require!(!function.is_empty(), "[{symbol}] is the maximum of nothing");
            for (factors, number) in function.iter().flat_map(Polynomial::monomials) {
                let is_linear =
                    factors.len() <= 1 && factors.iter().all(|&x| (x as usize) < symbol.arity());
                require!(is_linear, "[{symbol}] is not linear in its arguments");
                let is_natural = number.is_integer() && *number >= BigRational::one();
                require!(is_natural, "[{symbol}] has a coefficient that is not natural");
            }
        }
        Ok(())
    }

    fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Comparison, Flaw> {
        let mut vars = Set::default();
        let (left, right) = (self.value(s, &mut vars, budget)?, self.value(t, &mut vars, budget)?);
        let covered = |q| left.iter().map(|p| compare_branches(p, q)).max();
        Ok(right.iter().map(covered).min().flatten().unwrap_or(Comparison::Unknown))
    }

    fn regards(&self, symbol: Symbol, index: usize) -> bool {
        let mut function = self.functions.get(&symbol).into_iter().flatten();
        function
            .any(|polynomial| polynomial.monomials().any(|(factors, _)| factors == [index as u32]))
    }

    fn is_monotone(&self, _: Symbol, _: usize) -> bool {
        false
    }

    fn describe(&self) -> Vec<Block> {
        vec![Block::Paragraph("Interpret terms as natural numbers:".into()), self.lines()]
    }
}
