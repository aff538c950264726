//! Small integers as rows of literals that say how large they are at least.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::{Circuit, Lit, Model};

/// `least`, plus 1 for each of `steps` that holds. Each step implies the one before.
#[derive(Clone, Default)]
pub(crate) struct Integer {
    least: i32,
    steps: SmallVec<[Lit; 8]>,
}

impl Integer {
    pub(crate) fn constant(least: i32) -> Self {
        Integer { least, steps: SmallVec::new() }
    }

    fn most(&self) -> i32 {
        self.least + self.steps.len() as i32
    }

    pub(crate) fn reaches(&self, value: i32) -> Lit {
        match usize::try_from(value - self.least - 1) {
            Ok(step) => self.steps.get(step).copied().unwrap_or(Lit::FALSE),
            Err(_) => Lit::TRUE,
        }
    }

    pub(crate) fn value(&self, model: &Model) -> i32 {
        self.least + self.steps.iter().filter(|&&step| model.holds(step)).count() as i32
    }

    /// The number in `range` that reaches the values for which `reaches` holds.
    fn tabulated(range: RangeInclusive<i32>, reaches: impl FnMut(i32) -> Lit) -> Self {
        let mut steps: SmallVec<_> = (range.start() + 1..=*range.end()).map(reaches).collect();
        let certain = steps.iter().take_while(|&&step| step == Lit::TRUE).count();
        steps.retain(|step| ![Lit::TRUE, Lit::FALSE].contains(step));
        Integer { least: range.start() + certain as i32, steps }
    }
}

impl Circuit {
    /// An unknown number in `range`.
    pub(crate) fn integer(&mut self, range: RangeInclusive<i32>) -> Integer {
        let integer = Integer::tabulated(range, |_| self.fresh());
        integer.steps.windows(2).for_each(|two| self.clause([two[0], !two[1]]));
        integer
    }

    /// `a` if `sign` is positive, `-b` if it is negative, and otherwise 0.
    pub(crate) fn signed(&mut self, sign: &Integer, a: &Integer, b: &Integer) -> Integer {
        let (positive, negative) = (sign.reaches(1), !sign.reaches(0));
        Integer::tabulated(a.least.min(-b.most()).min(0)..=a.most().max(-b.least).max(0), |value| {
            let cases = match value > 0 {
                true => [
                    self.and([positive, a.reaches(value)]),
                    self.and([negative, !b.reaches(1 - value)]),
                ],
                false => [
                    self.and([positive, !a.reaches(value)]),
                    self.and([negative, b.reaches(1 - value)]),
                ],
            };
            if value > 0 { self.or(cases) } else { !self.or(cases) }
        })
    }

    /// `a + b`, which is required to lie within `bound` of 0.
    pub(crate) fn sum(&mut self, a: &Integer, b: &Integer, bound: i32) -> Integer {
        let mut reaches = |value: i32| {
            let splits: SmallVec<[Lit; 8]> = (a.least..=a.most())
                .map(|x| self.and([a.reaches(x), b.reaches(value - x)]))
                .collect();
            self.or(splits)
        };
        let range = (a.least + b.least).max(-bound)..=(a.most() + b.most()).min(bound);
        let within = [reaches(*range.start()), !reaches(range.end() + 1)];
        let sum = Integer::tabulated(range, reaches);
        within.into_iter().for_each(|lit| self.clause([lit]));
        sum
    }

    /// Whether `a` is at least `b + gap`.
    pub(crate) fn exceeds(&mut self, a: &Integer, b: &Integer, gap: i32) -> Lit {
        let cases: SmallVec<[Lit; 8]> =
            (b.least..=b.most()).map(|x| self.implies(b.reaches(x), a.reaches(x + gap))).collect();
        self.and(cases)
    }
}
