//! Boolean circuits as clauses. Constants are folded away and equal gates are built once.

use std::ops::Not;

use reins_core::{Budget, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::solver::Solver;

/// An encoding with more literals than this is abandoned; the solver would need about a gigabyte.
const MAX_LITERALS: usize = 24_000_000;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Lit(i32);

impl Lit {
    pub(crate) const TRUE: Lit = Lit(1);
    pub(crate) const FALSE: Lit = Lit(-1);

    pub(crate) fn constant(value: bool) -> Lit {
        if value { Lit::TRUE } else { Lit::FALSE }
    }

    fn positive(self) -> Lit {
        Lit(self.0.abs())
    }

    fn negated_if(self, condition: bool) -> Lit {
        if condition { !self } else { self }
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(-self.0)
    }
}

/// A solution.
pub(crate) struct Model(Vec<bool>);

impl Model {
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        self.0[lit.0.unsigned_abs() as usize] == (lit.0 > 0)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Gate {
    And(SmallVec<[Lit; 4]>),
    Xor(Lit, Lit),
    Majority([Lit; 3]),
}

/// A growing set of constraints.
pub(crate) struct Circuit {
    variables: i32,
    /// The clauses that the solver has not seen yet.
    pending: Vec<i32>,
    contradictory: bool,
    gates: FxHashMap<Gate, Lit>,
    solver: Option<Solver>,
    budget: Budget,
}

impl Circuit {
    pub(crate) fn new(budget: &Budget) -> Self {
        Circuit {
            variables: Lit::TRUE.0,
            pending: vec![Lit::TRUE.0, 0],
            contradictory: false,
            gates: FxHashMap::default(),
            solver: None,
            budget: budget.clone(),
        }
    }

    /// Says whether to go on encoding.
    pub(crate) fn check(&self) -> Result<(), Stopped> {
        if self.pending.len() > MAX_LITERALS { Err(Stopped::Memory) } else { self.budget.check() }
    }

    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit(self.variables)
    }

    /// Requires one of `lits` to hold.
    pub(crate) fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let start = self.pending.len();
        for lit in lits {
            match lit {
                Lit::TRUE => return self.pending.truncate(start),
                Lit::FALSE => {}
                _ => self.pending.push(lit.0),
            }
        }
        self.contradictory |= self.pending.len() == start;
        self.pending.push(0);
    }

    pub(crate) fn at_most_one(&mut self, lits: &[Lit]) {
        for (i, &a) in lits.iter().enumerate() {
            lits[..i].iter().for_each(|&b| self.clause([!a, !b]));
        }
    }

    /// The output of `gate`, and whether it is new and still needs its clauses.
    fn output(&mut self, gate: Gate) -> (Lit, bool) {
        let next = Lit(self.variables + 1);
        let output = *self.gates.entry(gate).or_insert(next);
        self.variables += i32::from(output == next);
        (output, output == next)
    }

    pub(crate) fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: SmallVec<[Lit; 4]> = lits.into_iter().filter(|&l| l != Lit::TRUE).collect();
        inputs.sort_unstable_by_key(|lit| (lit.positive(), *lit));
        inputs.dedup();
        if inputs.first() == Some(&Lit::FALSE) || inputs.windows(2).any(|two| two[0] == !two[1]) {
            return Lit::FALSE;
        }
        if inputs.len() <= 1 {
            return inputs.first().copied().unwrap_or(Lit::TRUE);
        }
        let (output, new) = self.output(Gate::And(inputs.clone()));
        if new {
            inputs.iter().for_each(|&input| self.clause([!output, input]));
            self.clause(inputs.iter().map(|&input| !input).chain([output]));
        }
        output
    }

    pub(crate) fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(Lit::not))
    }

    pub(crate) fn implies(&mut self, premise: Lit, conclusion: Lit) -> Lit {
        self.or([!premise, conclusion])
    }

    pub(crate) fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let flipped = (a.0 < 0) != (b.0 < 0);
        let (a, b) = (a.positive().min(b.positive()), a.positive().max(b.positive()));
        let output = if a == b {
            Lit::FALSE
        } else if a == Lit::TRUE {
            !b
        } else {
            let (output, new) = self.output(Gate::Xor(a, b));
            if new {
                self.clause([!output, a, b]);
                self.clause([!output, !a, !b]);
                self.clause([output, !a, b]);
                self.clause([output, a, !b]);
            }
            output
        };
        output.negated_if(flipped)
    }

    /// Whether at least two of the three hold.
    pub(crate) fn majority(&mut self, mut inputs: [Lit; 3]) -> Lit {
        inputs.sort_unstable_by_key(|lit| lit.positive());
        let [a, b, c] = inputs;
        match a {
            Lit::TRUE => return self.or([b, c]),
            Lit::FALSE => return self.and([b, c]),
            _ if a == b || b == c => return b,
            _ if a == !b => return c,
            _ if b == !c => return a,
            _ => {}
        }
        let (output, new) = self.output(Gate::Majority(inputs));
        if new {
            for (x, y) in [(a, b), (a, c), (b, c)] {
                self.clause([!x, !y, output]);
                self.clause([x, y, !output]);
            }
        }
        output
    }

    fn solve(&mut self, conflicts: Option<i32>) -> Result<Option<Model>, Stopped> {
        if self.contradictory {
            return Ok(None);
        }
        let solver = self.solver.get_or_insert_with(|| Solver::new(&self.budget));
        solver.load(self.variables, &std::mem::take(&mut self.pending))?;
        Ok(solver.solve(conflicts)?.map(Model))
    }

    /// A solution in which at least one of `wanted` holds, and as many more as come cheaply.
    pub(crate) fn maximize(mut self, wanted: &[Lit]) -> Result<Option<Model>, Stopped> {
        const CONFLICTS_PER_GAIN: i32 = 100;
        self.clause(wanted.iter().copied());
        let Some(mut best) = self.solve(None)? else { return Ok(None) };
        let mut missing = wanted.to_vec();
        loop {
            for gained in missing.extract_if(.., |lit| best.holds(*lit)) {
                self.clause([gained]);
            }
            self.clause(missing.iter().copied());
            match self.solve(Some(CONFLICTS_PER_GAIN)) {
                Ok(Some(better)) => best = better,
                Ok(None) | Err(_) => return Ok(Some(best)),
            }
        }
    }
}
