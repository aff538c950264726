//! Nakamura and Ogata's on-demand E-strategy (Definition 2). A negative index flags a whole
//! argument, and a flagged subterm is evaluated where a left side first differs from the term.

use reins_core::{Position, Problem, Term, with_stack};

use super::Counter;
use crate::Halt;
use crate::labels::Labels;

/// The number of indices used, and the on-demand flag.
type Label = (usize, bool);

struct Run<'a, 'c> {
    problem: &'a Problem,
    labels: Labels<Label>,
    counter: &'a mut Counter<'c>,
    position: Vec<usize>,
}

pub(super) fn run(problem: &Problem, term: &mut Term, counter: &mut Counter) -> Result<(), Halt> {
    let mut run = Run { problem, labels: Labels::new(), counter, position: Vec::new() };
    let mut labeled = run.labels.attach(term, (0, false));
    let result = run.evaluate(&mut labeled);
    *term = run.labels.erase(&labeled);
    result
}

impl Run<'_, '_> {
    fn evaluate(&mut self, term: &mut Term) -> Result<(), Halt> {
        while let Some((symbol, (used, flag))) = self.labels.root(term) {
            let Some(&index) = self.problem.annotations.of(symbol).get(used) else { break };
            let arg = (index.unsigned_abs() as usize).wrapping_sub(1);
            match index {
                1.. => self.evaluate_at(term, &[arg], false)?,
                ..0 => *term = term.with_arg(arg, self.flagged(&term.args()[arg], true)),
                0 if self.try_rules(term)? => continue,
                0 => {}
            }
            *term = self.labels.relabel(term, (used + 1, flag));
        }
        Ok(())
    }

    fn flagged(&mut self, term: &Term, flag: bool) -> Term {
        self.labels.relabel_all(term, |(used, _)| (used, flag))
    }

    fn evaluate_at(
        &mut self,
        term: &mut Term,
        position: &[usize],
        demanded: bool,
    ) -> Result<(), Halt> {
        let Some(part) = term.at(position) else { return Ok(()) };
        let mut part = if demanded { self.flagged(part, false) } else { part.clone() };
        self.position.extend(position);
        let result = with_stack(|| self.evaluate(&mut part));
        self.position.truncate(self.position.len() - position.len());
        let part = if demanded && result.is_ok() { self.flagged(&part, true) } else { part };
        *term = term.replace(position, part).unwrap_or_else(|| term.clone());
        result
    }

    /// The last of the positions where a left side first differs, or `None` if one never does.
    fn difference(&self, term: &Term) -> Option<Vec<usize>> {
        let first =
            |lhs| self.labels.disagreements(lhs, term).into_iter().find(|(_, t)| !t.is_var());
        let firsts =
            self.problem.rules().map(|rule| first(&rule.lhs).map(|(position, _)| position));
        firsts.collect::<Option<Vec<_>>>()?.into_iter().max()
    }

    /// Case 4. Says whether the term is to be looked at again without using up the index.
    fn try_rules(&mut self, term: &mut Term) -> Result<bool, Halt> {
        let Some(position) = self.difference(term) else {
            let mut rules = self.problem.rules();
            let step = rules.find_map(|rule| Some((rule, self.labels.matcher(&rule.lhs, term)?)));
            let Some((rule, matcher)) = step else { return Ok(false) };
            self.counter.count(term, &Position::from(&self.position[..]), rule)?;
            *term = matcher.apply(&self.labels.attach(&rule.rhs, (0, false)));
            return Ok(true);
        };
        let flag =
            term.at(&position).and_then(|part| self.labels.root(part)).map(|(_, (_, flag))| flag);
        if position.is_empty() || flag != Some(true) {
            return Ok(false);
        }
        self.evaluate_at(term, &position, true)?;
        Ok(self.difference(term).is_none_or(|next| next > position))
    }
}
