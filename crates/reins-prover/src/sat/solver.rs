//! The only module that talks to CaDiCaL. A solver is not `Send`, so each task makes its own.

use cadical_sys::{CaDiCal, Status, Terminator};
use reins_core::{Budget, Stopped};

/// How many literals are loaded between two looks at the budget.
const LOAD_CHUNK: usize = 4_096;

pub(super) struct Solver {
    cadical: CaDiCal,
    budget: Budget,
}

/// The solver calls this regularly, which is also where the scheduler can pause it.
struct Watch(Budget);

impl Terminator for Watch {
    fn terminated(&mut self) -> bool {
        self.0.check().is_err()
    }
}

impl Solver {
    pub(super) fn new(budget: &Budget) -> Self {
        let mut cadical = CaDiCal::new();
        // Factoring would add variables of its own, which could collide with later ones of ours.
        cadical.set("factor", 0);
        // Zeros first: they switch constraints off, and give proofs with small numbers.
        cadical.set("phase", 0);
        cadical.connect_terminator(Watch(budget.clone()));
        Solver { cadical, budget: budget.clone() }
    }

    /// Adds clauses in DIMACS form, each ended by 0, over the variables up to `variables`.
    pub(super) fn load(&mut self, variables: i32, clauses: &[i32]) -> Result<(), Stopped> {
        self.cadical.resize(variables);
        for chunk in clauses.chunks(LOAD_CHUNK) {
            self.budget.check()?;
            chunk.iter().for_each(|&literal| self.cadical.add(literal));
        }
        Ok(())
    }

    /// The value of each variable, indexed by its number, or `None` if there is no solution or
    /// none within `conflicts`.
    pub(super) fn solve(&mut self, conflicts: Option<i32>) -> Result<Option<Vec<bool>>, Stopped> {
        if let Some(conflicts) = conflicts {
            self.cadical.limit("conflicts", conflicts);
        }
        match self.cadical.solve() {
            Status::SATISFIABLE => {
                let variables = 0..=self.cadical.vars();
                Ok(Some(variables.map(|v| v > 0 && self.cadical.val(v) > 0).collect()))
            }
            Status::UNSATISFIABLE => Ok(None),
            Status::UNKNOWN if conflicts.is_some() => Ok(None),
            Status::UNKNOWN => Err(self.budget.check().err().unwrap_or(Stopped::Slice)),
        }
    }
}
