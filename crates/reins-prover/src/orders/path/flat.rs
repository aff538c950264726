//! The comparison of two terms with the same associative root (Rubio, "A Fully Syntactic AC-RPO",
//! 2002). Every other root of an argument is required to be above or below it.

use reins_core::{Stopped, Symbol, Term};
use reins_proof::{Comparison, Status, compare_lengths, embedded, flattened};

use super::extensions::{lexicographic, multiset};
use super::{Encoder, Table};
use crate::orders::Orientation;
use crate::sat::{Circuit, Lit};

/// Flattened arguments, and whether the root of each is above or below the associative symbol.
struct Arguments {
    terms: Vec<Term>,
    big: Vec<Lit>,
    not_small: Vec<Lit>,
}

impl Encoder<'_> {
    /// Adds the cases. `dominates` says that `s` is greater than each argument of `t`.
    pub(super) fn flat_cases(
        &mut self,
        circuit: &mut Circuit,
        f: Symbol,
        (s, t): (&Term, &Term),
        dominates: Lit,
        cases: &mut Vec<Orientation>,
    ) -> Result<(), Stopped> {
        let (left, right) = (self.classified(circuit, f, s), self.classified(circuit, f, t));
        let table = self.table(circuit, &left.terms, &right.terms)?;
        let commutes = self.parameters(circuit, f).flat == Some(Status::Ac);
        if left.terms.len() == right.terms.len() {
            cases.push(Orientation { weak: paired(circuit, &table, commutes), strict: Lit::FALSE });
        }
        for (applies, smaller) in self.embeddings(circuit, f, &left) {
            let enough = self.compare(circuit, &smaller, t)?.weak;
            let strict = circuit.and([applies, enough]);
            cases.push(Orientation { weak: strict, strict });
        }
        if dominates == Lit::FALSE {
            return Ok(());
        }
        let mut conditions = vec![dominates];
        for (applies, smaller) in self.embeddings(circuit, f, &right) {
            let below = self.compare(circuit, s, &smaller)?.strict;
            conditions.push(circuit.implies(applies, below));
        }
        conditions.push(multiset(circuit, &left.not_small, &right.not_small, &table).weak);
        let big = multiset(circuit, &left.big, &right.big, &table).strict;
        let length = left.terms.len();
        let by_length = match compare_lengths(&left.terms, &right.terms) {
            Comparison::Strict => Lit::TRUE,
            Comparison::Weak if commutes => {
                let all = vec![Lit::TRUE; length];
                multiset(circuit, &all, &all, &table).strict
            }
            Comparison::Weak => {
                let slot = |k| (0..length).map(|i| Lit::constant(i == k)).collect();
                let slots: Vec<Vec<Lit>> = (0..length).map(slot).collect();
                lexicographic(circuit, &slots, &slots, &table).strict
            }
            Comparison::Unknown => Lit::FALSE,
        };
        conditions.push(circuit.or([big, by_length]));
        let strict = circuit.and(conditions);
        cases.push(Orientation { weak: strict, strict });
        Ok(())
    }

    fn classified(&mut self, circuit: &mut Circuit, f: Symbol, term: &Term) -> Arguments {
        let terms = flattened(f, term, |arg| arg);
        let f = self.parameters(circuit, f);
        let (big, not_small) = terms
            .iter()
            .map(|arg| {
                let Some(root) = arg.root() else { return (Lit::FALSE, Lit::TRUE) };
                let root = self.parameters(circuit, root);
                let big = circuit.greater(&root.rank, &f.rank);
                let small = circuit.greater(&f.rank, &root.rank);
                circuit.clause([big, small]);
                (big, big)
            })
            .unzip();
        Arguments { terms, big, not_small }
    }

    /// The terms that lack the root of a small argument, each with its condition.
    fn embeddings(&mut self, circuit: &mut Circuit, f: Symbol, of: &Arguments) -> Vec<(Lit, Term)> {
        let mut embeddings = Vec::new();
        for (i, arg) in of.terms.iter().enumerate() {
            for (inner, kept) in self.arguments(circuit, arg) {
                let applies = circuit.and([!of.big[i], kept]);
                embeddings.push((applies, embedded(f, &of.terms, i, &inner)));
            }
        }
        embeddings
    }
}

/// Whether each argument on the left is at least its own partner on the right.
fn paired(circuit: &mut Circuit, table: &Table, in_any_order: bool) -> Lit {
    let places = 0..table.len();
    if !in_any_order {
        return circuit.and(places.map(|i| table[i][i].weak));
    }
    let mut partners = vec![Vec::new(); table.len()];
    for row in table {
        let chosen: Vec<Lit> = places.clone().map(|_| circuit.fresh()).collect();
        circuit.at_most_one(&chosen);
        places.clone().for_each(|j| partners[j].push(circuit.and([chosen[j], row[j].weak])));
    }
    let covered: Vec<Lit> = partners.into_iter().map(|lits| circuit.or(lits)).collect();
    circuit.and(covered)
}
