//! On-demand rewriting (Lucas; Definition 6). Below a negative index, a step is allowed if a left
//! side further up could match once the lazy arguments have changed, and has no variable above
//! that step.

use reins_core::{Position, Problem, ReplacementMap, Rule, Symbol, Term, Var, unifiable_apart};

use super::Counter;
use crate::Halt;
use crate::cursor::Cursor;

struct Maps<'a> {
    problem: &'a Problem,
    positive: ReplacementMap,
    annotated: ReplacementMap,
}

/// The positions of all steps that on-demand rewriting allows in `term`, in pre-order.
pub fn on_demand_redexes(problem: &Problem, term: &Term) -> Vec<Position> {
    let maps = Maps::new(problem);
    let redexes =
        maps.annotated.active_positions(term).filter(|(_, part)| maps.rule_for(part).is_some());
    redexes.map(|(position, _)| position).filter(|position| maps.allows(term, position)).collect()
}

pub(super) fn run(problem: &Problem, term: &mut Term, counter: &mut Counter) -> Result<(), Halt> {
    let maps = Maps::new(problem);
    loop {
        let mut cursor = Cursor::new(term.clone());
        let step = |at: &Cursor<()>| {
            maps.rule_for(&at.focus).filter(|_| maps.allows(term, &at.position()))
        };
        let Some((rule, result)) =
            cursor.find(|(parent, i), _| maps.annotated.enters(parent, i), step)
        else {
            return Ok(());
        };
        counter.count(term, &cursor.position(), rule)?;
        cursor.focus = result;
        *term = cursor.whole();
    }
}

impl<'a> Maps<'a> {
    fn new(problem: &'a Problem) -> Self {
        let positive = problem.annotations.to_map(|index| index > 0);
        Maps { problem, positive, annotated: problem.annotations.to_map(|_| true) }
    }

    fn rule_for(&self, term: &Term) -> Option<(&'a Rule, Term)> {
        self.problem.rules().find_map(|rule| Some((rule, rule.lhs.matcher(term)?.apply(&rule.rhs))))
    }

    /// Whether a step at the annotated `position` is allowed.
    fn allows(&self, term: &Term, position: &[usize]) -> bool {
        let mut host = term;
        let mut demanded = false;
        for (depth, &index) in position.iter().enumerate() {
            demanded = demanded
                || self.problem.rules().any(|rule| {
                    needs(&rule.lhs, host, &position[depth..])
                        && unifiable_apart(&self.open(host, &mut 0), &rule.lhs)
                });
            if !self.positive.enters(host, index) {
                return demanded;
            }
            host = &host.args()[index];
        }
        true
    }

    /// `term` with fresh variables for its lazy arguments, and constants for its own variables.
    fn open(&self, term: &Term, fresh: &mut u32) -> Term {
        let fixed = |term: &Term| {
            term.map_vars(&mut |var| Term::constant(Symbol::new(&format!("{var:?}"), 0)))
        };
        if term.is_var() {
            return fixed(term);
        }
        term.map_args(|i, arg| {
            match (self.positive.enters(term, i), self.annotated.enters(term, i)) {
                (true, _) => self.open(arg, fresh),
                (false, true) => {
                    *fresh += 1;
                    Term::var(Var::numbered(*fresh))
                }
                (false, false) => fixed(arg),
            }
        })
    }
}

/// Whether `lhs` has no variable on the way to `position`, as far as it agrees with `term`.
fn needs(mut lhs: &Term, mut term: &Term, position: &[usize]) -> bool {
    if lhs.root() != term.root() {
        return false;
    }
    for &index in position {
        if lhs.root() != term.root() {
            break;
        }
        (lhs, term) = (&lhs.args()[index], &term.args()[index]);
    }
    !lhs.is_var()
}
