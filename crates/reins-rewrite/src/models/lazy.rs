//! Lazy rewriting (Fokkink, Kamperman and Walters; Definitions 4 and 5). An argument without a
//! positive index is lazy until a left side that matches so far has a symbol there.

use reins_core::{Position, Problem, ReplacementMap, Rule, Substitution, Term, View};

use super::Counter;
use crate::Halt;
use crate::cursor::Cursor;
use crate::labels::Labels;

/// The label says whether a node is eager.
struct Run<'a> {
    problem: &'a Problem,
    eager_args: ReplacementMap,
    labels: Labels<bool>,
}

enum Step<'a> {
    Rewrite(&'a Rule, Box<Substitution>),
    Activate(Position),
}

pub(super) fn run(problem: &Problem, term: &mut Term, counter: &mut Counter) -> Result<(), Halt> {
    let eager_args = problem.annotations.to_map(|index| index > 0);
    let mut run = Run { problem, eager_args, labels: Labels::new() };
    let mut labeled = run.labeled(term, true, &Substitution::new());
    let result = run.evaluate(&mut labeled, counter);
    *term = run.labels.erase(&labeled);
    result
}

impl<'a> Run<'a> {
    fn evaluate(&mut self, term: &mut Term, counter: &mut Counter) -> Result<(), Halt> {
        loop {
            let mut cursor = Cursor::new(term.clone());
            let Some(step) = cursor.find(|_, arg| self.is_eager(arg), |at| self.step(&at.focus))
            else {
                return Ok(());
            };
            match step {
                Step::Rewrite(rule, matcher) => {
                    counter.count(term, &cursor.position(), rule)?;
                    cursor.focus = self.labeled(&rule.rhs, true, &matcher);
                }
                Step::Activate(position) => {
                    position.iter().for_each(|&index| cursor.down(index, ()));
                    cursor.focus = self.labels.relabel(&cursor.focus, true);
                }
            }
            *term = cursor.whole();
        }
    }

    /// The instance of a plain term. The root of each value takes the label of its variable.
    fn labeled(&mut self, term: &Term, eager: bool, values: &Substitution) -> Term {
        match term.view() {
            View::Var(var) => self.labels.relabel(values.get(var).unwrap_or(term), eager),
            View::App(symbol, args) => {
                let copy = self.labels.copy(symbol, eager);
                let arg =
                    |(i, arg)| self.labeled(arg, self.eager_args.is_active(symbol, i), values);
                term.descend(|| Term::app(copy, args.iter().enumerate().map(arg)))
            }
        }
    }

    fn is_eager(&self, term: &Term) -> bool {
        self.labels.root(term).is_none_or(|(_, eager)| eager)
    }

    fn step(&self, term: &Term) -> Option<Step<'a>> {
        let mut rules = self.problem.rules();
        let rewrite = |rule: &'a Rule| {
            Some(Step::Rewrite(rule, self.labels.matcher(&rule.lhs, term)?.into()))
        };
        rules
            .clone()
            .find_map(rewrite)
            .or_else(|| rules.find_map(|rule| self.essential(&rule.lhs, term)).map(Step::Activate))
    }

    /// The first essential position, if `lhs` matches `term` modulo laziness.
    fn essential(&self, lhs: &Term, term: &Term) -> Option<Position> {
        let mut first = None;
        let mut pending = vec![(Position::root(), lhs, term)];
        while let Some((position, pattern, part)) = pending.pop() {
            match (pattern.root(), self.labels.root(part)) {
                (None, _) => {}
                (Some(_), Some((_, false))) => first = first.or(Some(position)),
                (Some(wanted), Some((found, true))) if wanted == found => {
                    let args = pattern.args().iter().zip(part.args()).enumerate().rev();
                    pending.extend(args.map(|(i, (p, t))| (position.child(i), p, t)));
                }
                (Some(_), _) => return None,
            }
        }
        first
    }
}
