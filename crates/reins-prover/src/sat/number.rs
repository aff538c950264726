//! Non-negative fixed-point numbers as bit vectors.
//!
//! Each number knows an upper bound, so it has no more bits than it needs. A result that would
//! exceed the given width is required not to, which loses solutions but never invents one.

use num_rational::BigRational;
use smallvec::SmallVec;

use super::{Circuit, Lit, Model};

/// The value of `bits`, least significant first, divided by `2^scale`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Number {
    bits: SmallVec<[Lit; 8]>,
    /// A bound on the value of `bits`.
    max: u64,
    scale: u32,
}

/// Finer fractions than `2^-MAX_SCALE` are required not to arise.
const MAX_SCALE: u32 = 4;

fn length(max: u64) -> usize {
    (u64::BITS - max.leading_zeros()) as usize
}

impl Number {
    pub(crate) fn constant(value: u64) -> Self {
        let bits = (0..length(value)).map(|i| Lit::constant(value >> i & 1 == 1)).collect();
        Number { bits, max: value, scale: 0 }
    }

    /// Whether the number is 0 whatever the solution.
    pub(crate) fn is_zero(&self) -> bool {
        self.bits.iter().all(|&bit| bit == Lit::FALSE)
    }

    pub(crate) fn halved(self) -> Self {
        Number { scale: self.scale + 1, ..self }
    }

    fn bit(&self, index: usize) -> Lit {
        self.bits.get(index).copied().unwrap_or(Lit::FALSE)
    }

    fn shifted(&self, places: u32) -> Self {
        let zeros = std::iter::repeat_n(Lit::FALSE, places as usize);
        let bits = zeros.chain(self.bits.iter().copied()).collect();
        Number { bits, max: self.max << places, scale: self.scale }
    }

    fn aligned(&self, other: &Number) -> Self {
        let scale = self.scale.max(other.scale);
        Number { scale, ..self.shifted(scale - self.scale) }
    }

    /// The bits read as an integer, without the scale.
    pub(crate) fn numerator(&self, model: &Model) -> u64 {
        self.bits.iter().rev().fold(0, |high, &bit| high << 1 | u64::from(model.holds(bit)))
    }

    pub(crate) fn value(&self, model: &Model) -> BigRational {
        BigRational::new(self.numerator(model).into(), (1u64 << self.scale).into())
    }
}

impl Circuit {
    /// An unknown integer from 0 to `max`.
    pub(crate) fn number(&mut self, max: u64) -> Number {
        let bits = (0..length(max)).map(|_| self.fresh()).collect();
        let number = Number { bits, max, scale: 0 };
        let within = self.at_least(&Number::constant(max), &number);
        self.clause([within]);
        number
    }

    /// An unknown number that can take every value that `other` can.
    pub(crate) fn number_up_to(&mut self, other: &Number) -> Number {
        Number { scale: other.scale, ..self.number(other.max) }
    }

    /// `number` if `condition` holds, and 0 otherwise.
    pub(crate) fn masked(&mut self, condition: Lit, number: &Number) -> Number {
        let bits = number.bits.iter().map(|&bit| self.and([condition, bit])).collect();
        Number { bits, ..*number }
    }

    pub(crate) fn nonzero(&mut self, number: &Number) -> Lit {
        self.or(number.bits.iter().copied())
    }

    /// `a + b`, with at most `width` bits before the point.
    pub(crate) fn add(&mut self, a: &Number, b: &Number, width: usize) -> Number {
        if a.is_zero() || b.is_zero() {
            return self.fitted(if a.is_zero() { b.clone() } else { a.clone() }, width);
        }
        let (a, b) = (a.aligned(b), b.aligned(a));
        let max = a.max + b.max;
        let mut carry = Lit::FALSE;
        let mut bits = SmallVec::new();
        for i in 0..length(max) {
            let half = self.xor(a.bit(i), b.bit(i));
            bits.push(self.xor(half, carry));
            if i + 1 < length(max) {
                carry = self.majority([a.bit(i), b.bit(i), carry]);
            }
        }
        self.fitted(Number { bits, max, scale: a.scale }, width)
    }

    /// `a · b`, with at most `width` bits before the point.
    pub(crate) fn multiply(&mut self, a: &Number, b: &Number, width: usize) -> Number {
        let (short, long) = if a.bits.len() <= b.bits.len() { (a, b) } else { (b, a) };
        let scale = a.scale + b.scale;
        let mut rows = Vec::new();
        for (i, &bit) in short.bits.iter().enumerate() {
            let row = Number { scale, ..self.masked(bit, long).shifted(i as u32) };
            rows.push(self.fitted(row, width));
        }
        let mut product = match &rows[..] {
            // A factor of at most 2 has at most one bit set, so the rows never carry.
            [low, high] if short.max == 2 => {
                let bits = (0..high.bits.len()).map(|i| self.or([low.bit(i), high.bit(i)]));
                Number { bits: bits.collect(), max: high.max, scale }
            }
            _ => rows.iter().fold(Number::default(), |sum, row| self.add(&sum, row, width)),
        };
        product.max = product.max.min(a.max * b.max);
        product.bits.truncate(length(product.max));
        while product.scale > MAX_SCALE && !product.bits.is_empty() {
            self.clause([!product.bits.remove(0)]);
            (product.max, product.scale) = (product.max >> 1, product.scale - 1);
        }
        if product.is_zero() { Number::default() } else { product }
    }

    fn fitted(&mut self, mut number: Number, width: usize) -> Number {
        let width = width + number.scale as usize;
        if number.bits.len() > width {
            number.bits.drain(width..).for_each(|bit| self.clause([!bit]));
            number.max = number.max.min((1 << width) - 1);
        }
        number
    }

    pub(crate) fn at_least(&mut self, a: &Number, b: &Number) -> Lit {
        let (a, b) = (a.aligned(b), b.aligned(a));
        let places = 0..a.bits.len().max(b.bits.len());
        places.fold(Lit::TRUE, |below, i| self.majority([a.bit(i), !b.bit(i), below]))
    }

    pub(crate) fn greater(&mut self, a: &Number, b: &Number) -> Lit {
        !self.at_least(b, a)
    }
}

#[cfg(test)]
mod tests {
    use reins_core::Budget;

    use super::*;

    /// An unknown number up to `max`, forced to be `value`.
    fn pinned(circuit: &mut Circuit, max: u64, value: u64) -> Number {
        let number = circuit.number(max);
        for (i, &bit) in number.bits.iter().enumerate() {
            circuit.clause([if value >> i & 1 == 1 { bit } else { !bit }]);
        }
        number
    }

    #[test]
    fn arithmetic_is_exact_or_has_no_solution() {
        for (max, x, y) in itertools::iproduct!([2, 3, 5], 0..=5, 0..=7).filter(|t| t.1 <= t.0) {
            let mut circuit = Circuit::new(&Budget::unlimited());
            let (a, b) = (pinned(&mut circuit, max, x).halved(), pinned(&mut circuit, 7, y));
            let product = circuit.multiply(&a, &b, 4);
            let result = circuit.add(&product, &b, 4);
            let greater = circuit.greater(&a, &b);
            let model = circuit.maximize(&[Lit::TRUE]).unwrap();
            assert_eq!(model.is_some(), x * y + 2 * y < 32, "{x}/2 * {y} + {y}");
            if let Some(model) = model {
                assert_eq!(
                    result.value(&model),
                    BigRational::new((x * y + 2 * y).into(), 2.into())
                );
                assert_eq!(model.holds(greater), x > 2 * y);
            }
        }
    }
}
