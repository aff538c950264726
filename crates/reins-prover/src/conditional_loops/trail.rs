//! The past of a state, and the loop that it spells.

use std::rc::Rc;

use reins_core::{Map, Position, Substitution, Term, Var};
use reins_proof::{ConditionalLoop, ConditionalStep, Evidence, Side};

pub(super) enum Event {
    /// A rule is tried. It counts from 0.
    Call { position: Position, rule: usize, values: Substitution },
    /// The evaluation of a join condition turns to the right side.
    Turn,
    /// A condition holds.
    Solved,
    /// All conditions hold, and the rule rewrites.
    Return,
    /// Everything so far is instantiated.
    Instance(Substitution),
}

/// A list of events, the latest first, that states share.
#[derive(Clone, Default)]
pub(super) struct Trail(Option<Rc<(Event, Trail)>>);

impl Trail {
    pub fn then(&self, event: Event) -> Trail {
        Trail(Some(Rc::new((event, self.clone()))))
    }

    /// The loop from `start` to the `part` at `hole`, which `last` makes an instance of it.
    pub fn to_loop(
        &self,
        start: &Term,
        part: &Term,
        hole: Position,
        last: &Substitution,
    ) -> Option<ConditionalLoop> {
        let links = std::iter::successors(self.0.as_deref(), |(_, earlier)| earlier.0.as_deref());
        let mut events = Vec::from_iter(links.map(|(event, _)| event));
        events.reverse();
        let unifiers = events.iter().filter_map(|event| match event {
            Event::Instance(unifier) => Some(unifier),
            _ => None,
        });
        let total = unifiers.chain([last]).fold(Substitution::new(), |all, next| all.then(next));
        let mut names = Renaming::default();
        let (start, part) = (names.apply(&last.apply(start)), names.apply(&last.apply(part)));
        let matcher = start.matcher(&part)?;
        let changed = matcher.iter().filter(|(var, value)| value.as_var() != Some(*var));
        let substitution = changed.map(|(var, value)| (var, value.clone())).collect();
        let steps = steps(&events, |value| names.apply(&total.apply(value)))?;
        let rewrites_forever = steps.iter().all(|step| step.enters.is_none());
        Some(ConditionalLoop { start, steps, hole, substitution, rewrites_forever })
    }
}

/// A rule whose condition is being evaluated.
struct Pending {
    /// The steps of the sequence that the rule was tried in.
    before: Vec<ConditionalStep>,
    step: ConditionalStep,
    /// The steps from the left side of a join condition, once they are complete.
    left: Option<Vec<ConditionalStep>>,
}

/// Nests the events into steps. A rule that has not returned enters its condition.
fn steps(events: &[&Event], mut finish: impl FnMut(&Term) -> Term) -> Option<Vec<ConditionalStep>> {
    let mut current = Vec::new();
    let mut pending: Vec<Pending> = Vec::new();
    for event in events {
        match event {
            Event::Call { position, rule, values } => {
                let step = ConditionalStep {
                    position: position.clone(),
                    rule: rule + 1,
                    values: values.iter().map(|(var, value)| (var, finish(value))).collect(),
                    satisfied: Vec::new(),
                    enters: None,
                };
                pending.push(Pending { before: std::mem::take(&mut current), step, left: None });
            }
            Event::Turn => pending.last_mut()?.left = Some(std::mem::take(&mut current)),
            Event::Solved => {
                let (call, latest) = (pending.last_mut()?, std::mem::take(&mut current));
                call.step.satisfied.push(match call.left.take() {
                    Some(left) => Evidence { left, right: latest },
                    None => Evidence { left: latest, right: Vec::new() },
                });
            }
            Event::Return => {
                let call = pending.pop()?;
                current = call.before;
                current.push(call.step);
            }
            Event::Instance(_) => {}
        }
    }
    let entered = pending.into_iter().flat_map(|Pending { before, step, left }| {
        let side = if left.is_some() { Side::Right } else { Side::Left };
        before.into_iter().chain([ConditionalStep { enters: Some(side), ..step }])
    });
    Some(entered.chain(current).collect())
}

/// Gives variables the smallest indices that keep them apart.
#[derive(Default)]
struct Renaming(Map<Var, Var>);

impl Renaming {
    fn apply(&mut self, term: &Term) -> Term {
        term.map_vars(&mut |var| {
            let namesakes = self.0.keys().filter(|old| old.with_index(0) == var.with_index(0));
            let next = var.with_index(namesakes.count() as u32);
            Term::var(*self.0.entry(var).or_insert(next))
        })
    }
}
