//! Whether a polynomial is non-negative on the natural numbers.
//!
//! That is undecidable. A polynomial without negative coefficients is; otherwise we split a
//! variable into the cases 0 and "one more than a natural", a bounded number of times, and try
//! some large values.

use std::collections::VecDeque;

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Signed};
use reins_core::{Budget, Stopped};

use super::Polynomial;

const MAX_CASES: usize = 2_000;
const MAX_PROBES: usize = 5_000;
const PROBES: [u64; 6] = [0, 1, 9, 99, 9_999, 999_999_999];

/// What is known about the sign of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    /// It is at least 0 for all natural numbers.
    NonNegative,
    /// It is below 0 for these values of its variables.
    NegativeAt(Vec<u64>),
    /// Neither was shown.
    Undecided,
}

impl Polynomial {
    /// The sign of a polynomial in this many variables.
    pub fn sign(&self, variables: usize, budget: &Budget) -> Result<Sign, Stopped> {
        // Each case has the least values that it covers.
        let mut cases = VecDeque::from([(self.clone(), vec![0; variables])]);
        for _ in 0..MAX_CASES {
            let Some((case, mut least)) = cases.pop_front() else { return Ok(Sign::NonNegative) };
            if case.has_negative_constant() {
                return Ok(Sign::NegativeAt(least));
            }
            let negative = case.monomials().filter(|(_, coefficient)| coefficient.is_negative());
            let candidates = negative.flat_map(|(factors, _)| factors.iter().copied());
            let Some(split) = candidates.min_by_key(|&x| least[x as usize]) else { continue };
            let mut values: Vec<_> = (0..variables as u32).map(Polynomial::variable).collect();
            values[split as usize] = Polynomial::default();
            cases.push_back((case.compose(&values, budget)?, least.clone()));
            values[split as usize] = Polynomial::variable(split).plus_constant(BigRational::one());
            least[split as usize] += 1;
            cases.push_back((case.compose(&values, budget)?, least));
        }
        let probes = (0..variables).map(|_| PROBES).multi_cartesian_product();
        for values in probes.take(MAX_PROBES) {
            budget.check()?;
            if self.value_at(&values).is_negative() {
                return Ok(Sign::NegativeAt(values));
            }
        }
        Ok(Sign::Undecided)
    }
}
