//! Ground instances of loops, for problems that ask about ground terms only.

use itertools::Itertools;
use reins_core::{Budget, Map, Signature, Sort, Stopped, Substitution, Symbol, Term, Var};
use reins_proof::Loop;

/// How many terms are kept per sort, and how many choices among them are tried per loop.
const TERMS_PER_SORT: usize = 24;
const CHOICES: usize = 64;

/// Some small ground terms of each sort. An unsorted signature has the one sort `None`.
pub(super) struct GroundTerms<'a> {
    signature: &'a Signature,
    by_sort: Map<Option<Sort>, Vec<Term>>,
}

impl<'a> GroundTerms<'a> {
    /// One term per symbol, as far as the arguments can be filled. Constructors come first, as
    /// they are less often in the way of a step.
    pub fn new(
        signature: &'a Signature,
        is_defined: impl Fn(Symbol) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut by_sort: Map<Option<Sort>, Vec<Term>> = Map::default();
        let mut waiting: Vec<Symbol> = signature.symbols().collect();
        waiting.sort_by_key(|&symbol| (is_defined(symbol), symbol.arity()));
        loop {
            budget.check()?;
            let before = waiting.len();
            waiting.retain(|&symbol| {
                let profile = signature.profile(symbol);
                let smallest =
                    |i: usize| Some(by_sort.get(&profile.map(|p| p.args[i].clone()))?[0].clone());
                let args: Option<Vec<Term>> = (0..symbol.arity()).map(smallest).collect();
                let Some(args) = args else { return true };
                by_sort
                    .entry(profile.map(|p| p.result.clone()))
                    .or_default()
                    .push(Term::app(symbol, args));
                false
            });
            if waiting.len() == before {
                break;
            }
        }
        for terms in by_sort.values_mut() {
            terms.sort_by_key(|term| (term.root().is_some_and(&is_defined), term.size()));
            terms.truncate(TERMS_PER_SORT);
        }
        Ok(GroundTerms { signature, by_sort })
    }

    pub fn is_empty(&self) -> bool {
        self.by_sort.is_empty()
    }

    /// Ground versions of `lasso`, not yet checked: first with one term for all variables of a
    /// sort, then with mixed ones.
    pub fn instances(&self, lasso: &Loop) -> impl Iterator<Item = Loop> {
        let mut sorts = Map::default();
        for term in lasso.terms() {
            // The checker has the last word on sorts.
            let _ = self.signature.check_sorts(term, None, &mut sorts);
        }
        let vars: Vec<Var> = lasso.terms().flat_map(Term::var_occurrences).unique().collect();
        let pool = |var| self.by_sort.get(&sorts.get(var).cloned()).map_or(&[][..], Vec::as_slice);
        let pools: Vec<&[Term]> = vars.iter().map(pool).collect();
        let mixed = pools.iter().map(|pool| pool.iter()).multi_cartesian_product();
        let widest = pools.iter().map(|pool| pool.len()).max().unwrap_or(0);
        let alike = (0..widest)
            .filter_map(move |i| pools.iter().map(|pool| pool.get(i).or(pool.first())).collect());
        alike.chain(mixed).take(CHOICES).map(move |values: Vec<&Term>| {
            instance(lasso, vars.iter().copied().zip(values.into_iter().cloned()))
        })
    }
}

/// Puts the values in directly if that still gives a loop, and attaches them otherwise.
fn instance(lasso: &Loop, values: impl Iterator<Item = (Var, Term)>) -> Loop {
    let values: Substitution = values.collect();
    if values.apply(&lasso.start) != values.apply(&lasso.substitution.apply(&lasso.start)) {
        return Loop { instance: values, ..lasso.clone() };
    }
    let mut ground = Loop {
        start: values.apply(&lasso.start),
        substitution: Substitution::new(),
        ..lasso.clone()
    };
    ground.steps.iter_mut().for_each(|step| step.result = values.apply(&step.result));
    ground
}
