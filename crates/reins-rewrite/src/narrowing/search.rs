//! The breadth-first search for the normalized solutions of a goal (Section 4).
//!
//! Each conjunct is a term `s ->* t` or `s =? t`, which a rule with two equal arguments solves.
//! Every conjunct is demanded, so the search goes on in the one that has the fewest steps.

use std::collections::VecDeque;

use reins_core::{Map, Position, Problem, Rule, Set, Symbol, Term, Var};

use super::{Narrower, Narrox, Narroxes, Solution};

/// A larger state is not followed.
const MAX_SIZE: usize = 1 << 20;

/// One part of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conjunct {
    /// The first term rewrites to the second.
    Reaches(Term, Term),
    /// Both rewrite to a common term.
    Joins(Term, Term),
}

impl Conjunct {
    /// The two terms.
    pub fn sides(&self) -> [&Term; 2] {
        let (Conjunct::Reaches(s, t) | Conjunct::Joins(s, t)) = self;
        [s, t]
    }
}

/// What came of expanding a state.
pub enum Event {
    /// A solution that is no instance of an earlier one.
    Solved(Solution),
    /// Nothing yet.
    Searched,
    /// No state is left.
    Ended(Ending),
}

/// Why no state is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// There are no further normalized solutions.
    Exhausted,
    /// Some derivations were cut off at the depth limit.
    Depth,
    /// Some states were too large, or had too many steps.
    Size,
}

/// How a state was first reached.
pub(super) struct Origin {
    pub(super) parent: usize,
    /// The first index is that of the conjunct.
    pub(super) position: Position,
    pub(super) rule: usize,
    depth: usize,
    /// Whether no earlier state has the same conjuncts.
    is_novel: bool,
}

/// A search that the caller drives, one state at a time.
pub struct Search {
    pub(super) narrower: Narrower,
    natural: bool,
    max_depth: usize,
    /// The number of the problem's own rules.
    pub(super) own_rules: usize,
    /// The variables of the goal, and its conjuncts as the arguments of one term.
    pub(super) vars: Vec<Var>,
    pub(super) goal: Term,
    /// Each state is a pair of the conjuncts and the values of `vars`, in canonical form.
    pub(super) states: Map<Term, Origin>,
    queue: VecDeque<usize>,
    /// The conjuncts of all states. Once no state in the queue is the first with its conjuncts,
    /// the others can only repeat what those did, with other values.
    conjuncts: Set<Term>,
    novel_in_queue: usize,
    /// Whether a repeated state may lead to a solution that is not known.
    repeats_matter: bool,
    /// The solutions with variables.
    general: Vec<Term>,
    ending: Ending,
}

/// A term whose root no problem has, since names have no spaces.
pub(super) fn group(name: &str, args: Vec<Term>) -> Term {
    Term::app(Symbol::new(&format!(" {name}"), args.len()), args)
}

impl Search {
    /// Uses natural or ordinary narrowing, for derivations of up to `max_depth` steps.
    pub fn new(problem: &Problem, goal: &[Conjunct], natural: bool, max_depth: usize) -> Self {
        let Narrower { mut rules, mut map, .. } = Narrower::new(problem);
        let own_rules = rules.len();
        let x = Term::var(Var::numbered(0));
        let solves = |name| Rule::new(group(name, vec![x.clone(); 2]), group("solved", Vec::new()));
        rules.extend(["reaches", "joins"].map(solves));
        rules[own_rules].lhs.root().into_iter().for_each(|reaches| map.set(reaches, [0]));
        let conjunct = |conjunct: &Conjunct| match conjunct.clone() {
            Conjunct::Reaches(s, t) => group("reaches", vec![s, t]),
            Conjunct::Joins(s, t) => group("joins", vec![s, t]),
        };
        let goal = group("goal", goal.iter().map(conjunct).collect());
        let vars = Vec::from_iter(goal.vars());
        let values = group("values", vars.iter().copied().map(Term::var).collect());
        let start = group("state", vec![goal.clone(), values]).canonical();
        let origin =
            Origin { parent: 0, position: Position::root(), rule: 0, depth: 0, is_novel: true };
        Search {
            narrower: Narrower::over(rules, map),
            natural,
            max_depth,
            own_rules,
            vars,
            goal,
            conjuncts: Set::from_iter([start.args()[0].clone()]),
            states: Map::from_iter([(start, origin)]),
            queue: VecDeque::from([0]),
            novel_in_queue: 1,
            repeats_matter: false,
            general: Vec::new(),
            ending: Ending::Exhausted,
        }
    }

    /// The number of states that were reached.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// Expands the next state.
    pub fn advance(&mut self) -> Event {
        let is_futile = self.novel_in_queue == 0 && !self.repeats_matter;
        let Some(number) = self.queue.pop_front().filter(|_| !is_futile) else {
            return Event::Ended(self.ending);
        };
        let (state, origin) = self.states.get_index(number).expect("queued states are stored");
        let (state, depth) = (state.clone(), origin.depth);
        self.novel_in_queue -= usize::from(origin.is_novel);
        let Some((conjunct, Narroxes { steps, complete })) = self.choose(&state) else {
            self.repeats_matter = true;
            let values = &state.args()[1];
            if self.general.iter().any(|earlier| earlier.matches(values)) {
                return Event::Searched;
            }
            self.general.extend((!values.is_ground()).then(|| values.clone()));
            return Event::Solved(self.solution(number));
        };
        if !complete {
            self.ending = Ending::Size;
        }
        for step in steps {
            self.follow(number, &state, depth, conjunct, step);
        }
        Event::Searched
    }

    /// The conjunct to go on in and its steps, unless all are solved.
    fn choose(&self, state: &Term) -> Option<(usize, Narroxes)> {
        let fresh = state.index_bound();
        let mut open =
            state.args()[0].args().iter().enumerate().filter(|(_, c)| !c.args().is_empty());
        if self.natural {
            let steps = open.map(|(i, conjunct)| (i, self.narrower.narroxes(conjunct, fresh)));
            return steps.min_by_key(|(_, narroxes)| narroxes.steps.len());
        }
        let (i, conjunct) = open.next()?;
        Some((i, Narroxes { steps: self.narrower.all_narroxes(conjunct, fresh), complete: true }))
    }

    fn follow(&mut self, parent: usize, state: &Term, depth: usize, conjunct: usize, step: Narrox) {
        let narrower = &self.narrower;
        let Narrox { position, rule, substitution } = step;
        let instance = substitution.apply(state);
        if instance.size() > MAX_SIZE {
            self.ending = Ending::Size;
            return;
        }
        if !substitution.is_empty() && !narrower.is_normal(&instance.args()[1]) {
            let is_always_lost = substitution.iter().any(|(_, value)| !narrower.is_normal(value))
                && narrower.rules.iter().all(Rule::is_proper);
            self.repeats_matter |= !is_always_lost;
            return;
        }
        let is_rewrite = rule < self.own_rules;
        if is_rewrite && depth == self.max_depth {
            self.ending = Ending::Depth;
            return;
        }
        let position = Position::from(vec![conjunct]).join(&position);
        let conjuncts =
            narrower.rewrite(&instance.args()[0], &position, rule, instance.index_bound());
        let next = instance.with_arg(0, conjuncts.expect("a narrox is a redex")).canonical();
        if !self.states.contains_key(&next) {
            let is_novel = self.conjuncts.insert(next.args()[0].clone());
            self.novel_in_queue += usize::from(is_novel);
            match is_rewrite {
                true => self.queue.push_back(self.states.len()),
                false => self.queue.push_front(self.states.len()),
            }
            let depth = depth + usize::from(is_rewrite);
            self.states.insert(next, Origin { parent, position, rule, depth, is_novel });
        }
    }
}
