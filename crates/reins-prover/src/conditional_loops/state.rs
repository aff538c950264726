//! The states of conditional narrowing, and the moves between them.

use reins_core::{
    Budget, ConditionKind, Position, Problem, RuleIndex, Stopped, Substitution, Symbol, Term, Var,
    unify,
};

use super::trail::{Event, Trail};

#[derive(Clone)]
pub(super) struct State {
    /// The term that the evaluation has started from.
    pub start: Term,
    /// The term that is being evaluated: a reduct of the start term, or of a condition.
    pub term: Term,
    pub trail: Trail,
    pub moves: usize,
    /// The rules that wait for a condition, the innermost one last.
    suspended: Vec<Call>,
    /// No variable has this index or a higher one.
    pub unused: u32,
}

/// A rule that is being applied.
#[derive(Clone)]
struct Call {
    outer: Term,
    position: Position,
    rule: usize,
    values: Substitution,
    /// How many conditions hold already.
    solved: usize,
    /// What the left side of a join condition has become, once the right side is evaluated.
    left: Option<Term>,
}

impl State {
    /// The state in which `rule` has been tried on its own left side.
    pub fn first(problem: &Problem, rule: usize) -> Option<State> {
        let start = problem.clauses[rule].rule.lhs.clone();
        let (term, unused) = (start.clone(), start.index_bound());
        let state =
            State { start, term, trail: Trail::default(), moves: 0, suspended: Vec::new(), unused };
        state.call(problem, Position::root(), rule)
    }

    pub fn successors(
        &self,
        problem: &Problem,
        index: &RuleIndex,
        budget: &Budget,
    ) -> Result<Vec<State>, Stopped> {
        let mut next = Vec::from_iter(self.finish_side(problem));
        let places = problem.replacement.active_positions(&self.term);
        for (position, part) in places.filter(|(_, part)| !part.is_var()) {
            for rule in index.candidates(part) {
                budget.check()?;
                next.extend(self.call(problem, position.clone(), rule));
            }
        }
        Ok(next)
    }

    pub fn nesting(&self) -> usize {
        self.suspended.len()
    }

    pub fn size(&self) -> usize {
        self.terms().map(Term::size).sum()
    }

    /// What two states share if they differ only in their past and the names of their variables.
    pub fn key(&self) -> (Term, Vec<(Position, usize, usize)>) {
        let calls = self.suspended.iter().map(|c| (c.position.clone(), c.rule, c.solved));
        let tuple = Term::app(Symbol::new("", self.terms().count()), self.terms().cloned());
        (tuple.canonical(), calls.collect())
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        let waiting = self.suspended.iter().flat_map(|call| {
            let values = call.values.iter().map(|(_, value)| value);
            [&call.outer].into_iter().chain(values).chain(&call.left)
        });
        [&self.start, &self.term].into_iter().chain(waiting)
    }

    /// Narrows at `position` with the left side of `rule`.
    fn call(&self, problem: &Problem, position: Position, rule: usize) -> Option<State> {
        let clause = &problem.clauses[rule];
        let unifier = unify(self.term.at(&position)?, &clause.rule.lhs.shifted(self.unused))?;
        let renamed = |var: Var| (var, Term::var(var).shifted(self.unused));
        let values: Substitution =
            clause.terms().flat_map(Term::var_occurrences).map(renamed).collect();
        let mut next = self.clone();
        next.unused += clause.terms().map(Term::index_bound).max().unwrap_or(0);
        next.record(Event::Call { position: position.clone(), rule, values: values.clone() });
        let outer = self.term.clone();
        next.proceed(problem, Call { outer, position, rule, values, solved: 0, left: None })?;
        Some(next.instance(unifier))
    }

    /// Stops evaluating a side of the innermost condition.
    fn finish_side(&self, problem: &Problem) -> Option<State> {
        let call = self.suspended.last()?;
        let right = call.values.apply(&problem.clauses[call.rule].conditions[call.solved].rhs);
        if problem.condition_kind == ConditionKind::Join && call.left.is_none() {
            let mut next = self.clone();
            next.suspended.last_mut()?.left = Some(std::mem::replace(&mut next.term, right));
            next.record(Event::Turn);
            return Some(next);
        }
        let unifier = unify(&self.term, call.left.as_ref().unwrap_or(&right))?;
        let mut next = self.clone();
        let call = next.suspended.pop()?;
        next.record(Event::Solved);
        next.proceed(problem, Call { solved: call.solved + 1, left: None, ..call })?;
        Some(next.instance(unifier))
    }

    /// Goes on with the next condition of `call`, or rewrites if none is left.
    fn proceed(&mut self, problem: &Problem, call: Call) -> Option<()> {
        let clause = &problem.clauses[call.rule];
        if let Some(condition) = clause.conditions.get(call.solved) {
            self.term = call.values.apply(&condition.lhs);
            self.suspended.push(call);
        } else {
            self.term = call.outer.replace(&call.position, call.values.apply(&clause.rule.rhs))?;
            self.record(Event::Return);
        }
        self.moves += 1;
        Some(())
    }

    fn instance(mut self, unifier: Substitution) -> State {
        let apply = |term: &mut Term| *term = unifier.apply(term);
        apply(&mut self.start);
        apply(&mut self.term);
        for call in &mut self.suspended {
            apply(&mut call.outer);
            call.left.iter_mut().for_each(apply);
            call.values = call.values.iter().map(|(var, t)| (var, unifier.apply(t))).collect();
        }
        self.record(Event::Instance(unifier));
        self
    }

    fn record(&mut self, event: Event) {
        self.trail = self.trail.then(event);
    }
}
