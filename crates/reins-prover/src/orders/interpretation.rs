//! Polynomial and matrix interpretations with unknown coefficients (Fuhs, Giesl, Middeldorp,
//! Schneider-Kamp, Thiemann and Zankl, "SAT Solving for Termination Analysis with Polynomial
//! Interpretations", SAT 2007). One template covers linear, quadratic and matrix shapes.
//!
//! A constant that may be negative is kept as the difference of two numbers, so that all
//! arithmetic is unsigned.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_traits::ToPrimitive;
use reins_core::{Map, Rule, Stopped, Symbol, Term, View};
use reins_proof::{Interpretation, Order, Polynomial};
use smallvec::{SmallVec, smallvec};

use super::{Demands, Encoding, Orientation, PartialOrder};
use crate::sat::{Circuit, Lit, Model, Number};

/// The usual bound on degrees.
const MAX_DEGREE: usize = 4;

/// The form of the functions to search for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    dimension: usize,
    /// The largest coefficient, in halves if `halves` is set.
    coefficient: u64,
    /// The largest constant, likewise.
    constant: u64,
    /// The number of bits of an intermediate result.
    width: usize,
    /// Monomials of a higher degree are required to vanish from the value of a term.
    degree: usize,
    quadratic: bool,
    halves: bool,
    negative: bool,
}

impl Shape {
    /// Linear polynomials over the naturals.
    pub(crate) const fn linear(coefficient: u64, constant: u64, width: usize) -> Self {
        let (quadratic, halves, negative) = (false, false, false);
        let degree = MAX_DEGREE;
        Shape { dimension: 1, coefficient, constant, width, degree, quadratic, halves, negative }
    }

    /// With vectors and matrices in place of numbers.
    pub(crate) const fn matrices(self, dimension: usize) -> Self {
        Shape { dimension, ..self }
    }

    /// With products of two arguments, and squares of a single argument.
    pub(crate) const fn quadratic(self) -> Self {
        Shape { quadratic: true, ..self }
    }

    /// With values of terms up to this degree.
    pub(crate) const fn up_to_degree(self, degree: usize) -> Self {
        Shape { degree, ..self }
    }

    /// With multiples of ½, up to the same bounds.
    pub(crate) const fn halves(self) -> Self {
        Shape {
            halves: true,
            coefficient: 2 * self.coefficient,
            constant: 2 * self.constant,
            ..self
        }
    }

    /// With constants down to -1, for shapes that are not quadratic.
    pub(crate) const fn negative(self) -> Self {
        Shape { negative: true, ..self }
    }
}

/// Sorted variable numbers.
type Monomial = SmallVec<[u32; MAX_DEGREE]>;

/// The sum of the monomials, minus `deficit`.
#[derive(Clone, Default)]
struct Sum {
    monomials: BTreeMap<Monomial, Number>,
    deficit: Number,
}

impl Sum {
    /// A polynomial with natural coefficients. A huge one is capped; the checker has the last word.
    fn known(polynomial: &Polynomial) -> Self {
        let monomials = polynomial.monomials().map(|(factors, number)| {
            let number = number.to_u32().unwrap_or(u32::MAX);
            (factors.into(), Number::constant(number.into()))
        });
        Sum { monomials: monomials.collect(), ..Sum::default() }
    }

    fn constant(&self) -> Number {
        self.monomials.get(&Monomial::new()).cloned().unwrap_or_default()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bound {
    Lower,
    Upper,
}

pub(super) struct Encoder<'a> {
    shape: Shape,
    demands: Demands<'a>,
    functions: Map<Symbol, Rc<[Sum]>>,
    values: Map<(Term, Bound), Rc<[Sum]>>,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(shape: Shape, demands: Demands<'a>) -> Self {
        Encoder { shape, demands, functions: Map::default(), values: Map::default() }
    }

    fn function(&mut self, circuit: &mut Circuit, symbol: Symbol) -> Rc<[Sum]> {
        if let Some(function) = self.functions.get(&symbol) {
            return function.clone();
        }
        // Nothing reads the other components of a pair's value, so 0 is as good as any.
        let used = if self.demands.tops.contains(&symbol) { 1 } else { self.shape.dimension };
        let component = |row| match row < used {
            true => self.template(circuit, symbol, row),
            false => Sum::default(),
        };
        let function: Rc<[Sum]> = (0..self.shape.dimension).map(component).collect();
        self.functions.insert(symbol, function.clone());
        function
    }

    fn template(&self, circuit: &mut Circuit, symbol: Symbol, row: usize) -> Sum {
        if let Some(PartialOrder::Polynomials(given)) = self.demands.given
            && let Some(polynomial) = given.get(&symbol)
        {
            return Sum::known(polynomial);
        }
        let Shape { dimension, coefficient, constant, quadratic, halves, negative, .. } =
            self.shape;
        let scaled = |number: Number| if halves { number.halved() } else { number };
        let mut sum = Sum::default();
        sum.monomials.insert(Monomial::new(), scaled(circuit.number(constant)));
        let mut may_cut = negative && symbol.arity() > 0;
        let variables = symbol.arity() * dimension;
        for x in 0..variables {
            let monotone =
                row == 0 && x % dimension == 0 && (self.demands.monotone)(symbol, x / dimension);
            may_cut &= !monotone;
            let slope = if monotone && coefficient == 1 {
                Number::constant(1)
            } else {
                scaled(circuit.number(coefficient))
            };
            if monotone {
                let steep = circuit.at_least(&slope, &Number::constant(1));
                circuit.clause([steep]);
            }
            sum.monomials.insert(smallvec![x as u32], slope);
            let partners = if variables == 1 { 0..1 } else { 0..x };
            for y in partners.filter(|_| quadratic) {
                let product = scaled(circuit.number(if halves { 2 } else { 1 }));
                sum.monomials.insert(smallvec![y as u32, x as u32], product);
            }
        }
        if may_cut {
            sum.deficit = circuit.number(1);
        }
        sum
    }

    /// A bound on the value of `term`, whose variables are numbered from 1.
    fn value(
        &mut self,
        circuit: &mut Circuit,
        term: &Term,
        bound: Bound,
    ) -> Result<Rc<[Sum]>, Stopped> {
        let key = (term.clone(), if self.shape.negative { bound } else { Bound::Lower });
        if let Some(value) = self.values.get(&key) {
            return Ok(value.clone());
        }
        let dimension = self.shape.dimension as u32;
        let value: Rc<[Sum]> = match term.view() {
            View::Var(var) => (0..dimension)
                .map(|j| (smallvec![var.index() * dimension + j], Number::constant(1)))
                .map(|monomial| Sum { monomials: [monomial].into(), ..Sum::default() })
                .collect(),
            View::App(symbol, args) => {
                let args = args.iter().map(|arg| term.descend(|| self.value(circuit, arg, bound)));
                let args = args.collect::<Result<Vec<_>, _>>()?;
                let inputs: Vec<&Sum> = args.iter().flat_map(|arg| arg.iter()).collect();
                let function = self.function(circuit, symbol);
                let component = |template| {
                    let sum = self.compose(circuit, template, &inputs)?;
                    Ok(self.cut(circuit, sum, bound))
                };
                function.iter().map(component).collect::<Result<_, Stopped>>()?
            }
        };
        self.values.insert(key, value.clone());
        Ok(value)
    }

    fn compose(
        &self,
        circuit: &mut Circuit,
        template: &Sum,
        inputs: &[&Sum],
    ) -> Result<Sum, Stopped> {
        let mut sum = Sum { deficit: template.deficit.clone(), ..Sum::default() };
        for (factors, coefficient) in &template.monomials {
            let mut product = Sum::default();
            product.monomials.insert(Monomial::new(), coefficient.clone());
            for &factor in factors {
                product = self.multiply(circuit, &product, inputs[factor as usize])?;
            }
            sum.deficit = circuit.add(&sum.deficit, &product.deficit, self.shape.width);
            for (monomial, number) in product.monomials {
                self.accumulate(circuit, &mut sum, monomial, &number);
            }
        }
        Ok(sum)
    }

    /// The product. If `right` has a deficit, `left` is a constant without one.
    fn multiply(&self, circuit: &mut Circuit, left: &Sum, right: &Sum) -> Result<Sum, Stopped> {
        let width = self.shape.width;
        let deficit = circuit.multiply(&left.constant(), &right.deficit, width);
        let mut product = Sum { deficit, ..Sum::default() };
        for (m, a) in &left.monomials {
            circuit.check()?;
            for (n, b) in &right.monomials {
                if m.len() + n.len() > self.shape.degree {
                    let vanishes = [!circuit.nonzero(a), !circuit.nonzero(b)];
                    circuit.clause(vanishes);
                    continue;
                }
                let mut monomial: Monomial = m.iter().chain(n).copied().collect();
                monomial.sort_unstable();
                let number = circuit.multiply(a, b, width);
                self.accumulate(circuit, &mut product, monomial, &number);
            }
        }
        Ok(product)
    }

    fn accumulate(
        &self,
        circuit: &mut Circuit,
        sum: &mut Sum,
        monomial: Monomial,
        number: &Number,
    ) {
        if !number.is_zero() {
            let entry = sum.monomials.entry(monomial).or_default();
            *entry = circuit.add(entry, number, self.shape.width);
        }
    }

    /// A bound on `max(0, sum)` that is at most as tight as the checker's.
    fn cut(&self, circuit: &mut Circuit, mut sum: Sum, bound: Bound) -> Sum {
        if sum.deficit.is_zero() {
            return sum;
        }
        let constant = sum.constant();
        let constant = match bound {
            Bound::Upper => {
                let above = circuit.number_up_to(&constant);
                let restored =
                    circuit.add(&above, &std::mem::take(&mut sum.deficit), self.shape.width + 1);
                let covers = circuit.at_least(&restored, &constant);
                circuit.clause([covers]);
                above
            }
            Bound::Lower => {
                let slopes = sum.monomials.iter().filter(|(monomial, _)| !monomial.is_empty());
                let mut kept: Vec<Lit> = slopes.map(|(_, slope)| circuit.nonzero(slope)).collect();
                kept.push(circuit.at_least(&constant, &sum.deficit));
                let kept = circuit.or(kept);
                sum.deficit = circuit.masked(kept, &sum.deficit);
                circuit.masked(kept, &constant)
            }
        };
        sum.monomials.insert(Monomial::new(), constant);
        sum
    }
}

impl Encoding for Encoder<'_> {
    fn orient(&mut self, circuit: &mut Circuit, rule: &Rule) -> Result<Orientation, Stopped> {
        let rule = rule.canonical();
        let left = self.value(circuit, &rule.lhs, Bound::Lower)?;
        let right = self.value(circuit, &rule.rhs, Bound::Upper)?;
        let mut conditions = Vec::new();
        let mut gap = None;
        for (left, right) in left.iter().zip(right.iter()) {
            for (monomial, b) in right.monomials.iter().filter(|(m, _)| !m.is_empty()) {
                let a = left.monomials.get(monomial).cloned().unwrap_or_default();
                conditions.push(circuit.at_least(&a, b));
            }
            let needed = circuit.add(&right.constant(), &left.deficit, self.shape.width + 1);
            conditions.push(circuit.at_least(&left.constant(), &needed));
            gap = gap.or_else(|| Some(circuit.greater(&left.constant(), &needed)));
        }
        let weak = circuit.and(conditions);
        Ok(Orientation { weak, strict: circuit.and(gap.into_iter().chain([weak])) })
    }

    fn regards(&mut self, circuit: &mut Circuit, symbol: Symbol, index: usize) -> Lit {
        let function = self.function(circuit, symbol);
        let monomials = function.iter().flat_map(|sum| &sum.monomials);
        let uses = |x: &u32| *x as usize / self.shape.dimension == index;
        let relevant = monomials.filter(|(monomial, _)| monomial.iter().any(uses));
        let nonzero: Vec<Lit> = relevant.map(|(_, number)| circuit.nonzero(number)).collect();
        circuit.or(nonzero)
    }

    fn decode(&self, model: &Model) -> Order {
        let polynomial = |sum: &Sum| -> Polynomial {
            let monomials =
                sum.monomials.iter().map(|(m, number)| (m.to_vec(), number.value(model)));
            monomials.chain([(Vec::new(), -sum.deficit.value(model))]).collect()
        };
        let functions = self.functions.iter();
        Order::Interpretation(Interpretation {
            dimension: self.shape.dimension,
            functions: functions
                .map(|(&f, sums)| (f, sums.iter().map(polynomial).collect()))
                .collect(),
        })
    }
}
