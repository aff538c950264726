//! Seeded property tests against the plain step relation, on random systems and ground terms.

use itertools::Itertools;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use reins_core::{Budget, Map, Problem, Rule, Set, Start, Strategy, Symbol, Term, Var};
use reins_rewrite::Relation;

use super::algebra::{Algebra, Value};
use super::alphabet::Alphabet;
use super::labeler::Labeler;
use super::output::Output;
use crate::meter::Limits;
use crate::{Detail, Labeling, Method, TransformError, Transformed};

const SYSTEMS: usize = 80;
const TERMS: usize = 20;
const MAX_RULES: usize = 400;
const DETAILS: [Detail; 4] = [Detail::Minimal, Detail::Local, Detail::Propagated, Detail::Maximal];

/// Which systems to draw.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Also with repeated variables, extra variables and variable left sides.
    Any,
    /// Left-linear textbook rules.
    LeftLinear,
}

struct Random(TestRng);

impl Random {
    fn new() -> Self {
        Random(TestRng::from_seed(RngAlgorithm::ChaCha, &[9; 32]))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn term(&mut self, symbols: &[Symbol], vars: &[Var], depth: usize) -> Term {
        if !vars.is_empty() && self.below(depth + 2) == 0 {
            return Term::var(self.pick(vars));
        }
        let fitting = symbols.iter().copied().filter(|f| depth > 0 || f.arity() == 0).collect_vec();
        let root = self.pick(&fitting);
        Term::app(root, (0..root.arity()).map(|_| self.term(symbols, vars, depth - 1)))
    }

    fn problem(&mut self, class: Class) -> Problem {
        let all = [("a", 0), ("f", 1), ("g", 2), ("b", 0), ("h", 1), ("k", 3)];
        let symbols = all[..2 + self.below(5)].iter().map(|&(name, n)| Symbol::new(name, n));
        let symbols = symbols.collect_vec();
        let vars = ["x", "y", "z"].map(Var::named);
        let mut rules: Vec<Rule> = Vec::new();
        let count = 1 + self.below(3);
        while rules.len() < count {
            let depth = 1 + self.below(3);
            let mut lhs = self.term(&symbols, &vars, depth);
            // A right side deep inside a left side makes a step create redexes far above it.
            if let Some(earlier) = rules.last().filter(|_| self.below(2) == 0) {
                lhs = earlier.rhs.clone();
                for _ in 0..=self.below(3) {
                    let parent = Term::flat(self.pick(&symbols[1..]), lhs.index_bound());
                    if !parent.args().is_empty() {
                        lhs = parent.with_arg(self.below(parent.args().len()), lhs);
                    }
                }
            }
            if lhs.size() > 6 || (lhs.is_var() && (class != Class::Any || self.below(10) > 0)) {
                continue;
            }
            if class == Class::LeftLinear {
                lhs = lhs.linearized();
            }
            let extra = (class == Class::Any && self.below(5) == 0).then(|| Var::named("w"));
            let right_vars = lhs.vars().into_iter().chain(extra).collect_vec();
            rules.push(Rule::new(lhs, self.term(&symbols, &right_vars, 2)));
        }
        Problem {
            signature: symbols.into_iter().collect(),
            start: self.pick(&[Start::All, Start::Ground]),
            ..Problem::from_rules(rules).with_strategy(Strategy::Outermost)
        }
    }

    /// `term` with a random ground term for each variable.
    fn grounded(&mut self, term: &Term, symbols: &[Symbol]) -> Term {
        let mut values = Map::default();
        term.map_vars(&mut |var| {
            values.entry(var).or_insert_with(|| self.term(symbols, &[], 2)).clone()
        })
    }

    /// A ground term that has a redex somewhere, often inside what is left of another.
    fn reducible(&mut self, problem: &Problem, symbols: &[Symbol]) -> Term {
        let outer = self.pick(&problem.clauses).rule.lhs;
        let around = match self.below(3) {
            0 => self.term(symbols, &[], 3),
            _ => self.grounded(&outer, symbols),
        };
        let place = self.pick(&around.positions().map(|(position, _)| position).collect_vec());
        let lhs = self.pick(&problem.clauses).rule.lhs;
        around.replace(&place, self.grounded(&lhs, symbols)).unwrap()
    }
}

/// Labels ground terms as a transformation of the same problem does.
struct Encoder<'a> {
    labeler: &'a Labeler,
    output: Output<'a>,
    top: Symbol,
}

impl Encoder<'_> {
    fn encode(&mut self, term: &Term) -> Term {
        self.label(&Term::app(self.top, [term.clone()])).0
    }

    fn label(&mut self, term: &Term) -> (Term, Value) {
        let (args, values): (Vec<_>, Vec<_>) = term.args().iter().map(|t| self.label(t)).unzip();
        let (labeled, value) = self.labeler.apply(term.root().unwrap(), &values);
        (Term::app(self.output.symbol(&labeled), args), value)
    }
}

/// Calls `check` with each transformed system, an encoded ground term, and its encoded outermost
/// reducts. `detail` is that of the method's labels, if it has any.
fn for_random_terms(
    method: &Method,
    detail: Option<Detail>,
    class: Class,
    check: impl Fn(&Transformed, &Relation, &Term, &Set<Term>) -> bool,
) {
    let budget = Budget::unlimited();
    let mut random = Random::new();
    let mut steps = 0;
    for _ in 0..SYSTEMS {
        let problem = random.problem(class);
        let transformed = match method.apply(&problem, MAX_RULES, &budget) {
            Err(TransformError::TooLarge { .. }) => continue,
            result => result.unwrap(),
        };
        assert!(transformed.carries.yes);
        let (source, target) = (Relation::new(&problem), Relation::new(&transformed.problem));
        let alphabet = Alphabet::new(&problem);
        let (symbols, top) = (alphabet.symbols.clone(), alphabet.top);
        let labeler = detail.map(|d| Labeler::new(&problem, &alphabet, d, &budget).unwrap());
        let limits = Limits { max_rules: MAX_RULES, budget: &budget };
        let mut encoder = labeler.as_ref().map(|labeler| Encoder {
            labeler,
            output: Output::new(labeler, alphabet, limits),
            top,
        });
        let mut encode = |t: &Term| encoder.as_mut().map_or_else(|| t.clone(), |e| e.encode(t));
        for _ in 0..TERMS {
            let term = random.reducible(&problem, &symbols);
            let results = source.steps(&term).into_iter().map(|step| step.result);
            let reducts = results.map(|t| encode(&random.grounded(&t, &symbols))).collect();
            assert!(
                check(&transformed, &target, &encode(&term), &reducts),
                "{method:?} fails on {term} for {:?} from {:?} terms",
                problem.rules().collect_vec(),
                problem.start,
            );
            steps += reducts.len();
        }
    }
    assert!(steps > SYSTEMS * TERMS / 2, "{method:?} was tested on only {steps} steps");
}

/// Whether one step leads to `goal`. Variables in a reduct stand for any term.
fn steps_to(relation: &Relation, term: &Term, goal: &Term) -> bool {
    relation.steps(term).iter().any(|step| step.result.matches(goal))
}

/// Whether one step leads to `goal`, or does once its marker has climbed.
fn climbs_to(relation: &Relation, term: &Term, goal: &Term) -> bool {
    let is_marker = |symbol: Symbol| symbol.name().starts_with("relabel_");
    let marker =
        |t: &Term| t.positions().find(|(_, t)| t.root().is_some_and(is_marker)).map(|m| m.0);
    let place = marker(term);
    relation.steps(term).iter().any(|step| {
        let lifts = |place: &[usize]| place.split_last().unwrap().1 == &step.position[..];
        place.as_ref().is_none_or(|place| lifts(place))
            && marker(&step.result).map_or_else(
                || step.result.matches(goal),
                |new| place.as_ref() != Some(&new) && climbs_to(relation, &step.result, goal),
            )
    })
}

fn assert_simulates(
    method: Method,
    detail: Option<Detail>,
    reaches: fn(&Relation, &Term, &Term) -> bool,
) {
    for_random_terms(&method, detail, Class::Any, |_, target, term, reducts| {
        reducts.iter().all(|reduct| reaches(target, term, reduct))
    });
}

#[test]
fn dynamic_labeling_simulates_each_outermost_step() {
    for labeling in [Labeling::Minimal, Labeling::Maximal] {
        assert_simulates(Method::DynamicLabeling { labeling }, Some(labeling.into()), steps_to);
    }
}

#[test]
fn freezing_simulates_each_outermost_step() {
    assert_simulates(Method::Freezing, None, steps_to);
}

#[test]
fn context_extension_simulates_each_outermost_step() {
    for (detail, trimmed) in DETAILS.into_iter().cartesian_product([false, true]) {
        assert_simulates(Method::ContextExtension { detail, trimmed }, Some(detail), steps_to);
    }
}

#[test]
fn relabeling_simulates_each_outermost_step() {
    for (detail, trimmed) in DETAILS.into_iter().cartesian_product([false, true]) {
        assert_simulates(Method::Relabeling { detail, trimmed }, Some(detail), climbs_to);
    }
}

fn has_exactly(target: &Relation, term: &Term, reducts: &Set<Term>) -> bool {
    target.steps(term).into_iter().map(|step| step.result).collect::<Set<_>>() == *reducts
}

#[test]
fn maximal_labeling_of_a_left_linear_system_has_no_other_steps() {
    let method = Method::DynamicLabeling { labeling: Labeling::Maximal };
    for_random_terms(&method, Some(Detail::Maximal), Class::LeftLinear, |result, target, s, ts| {
        result.carries.no && has_exactly(target, s, ts)
    });
}

#[test]
fn propagated_labeling_of_a_left_linear_system_has_no_other_steps() {
    let detail = Detail::Propagated;
    let method = Method::ContextExtension { detail, trimmed: true };
    for_random_terms(&method, Some(detail), Class::LeftLinear, |_, target, term, reducts| {
        has_exactly(target, term, reducts)
    });
}

#[test]
fn the_algebras_recognize_exactly_the_instances_of_linear_left_sides() {
    fn value(algebra: &Algebra, linear: &[&Term], term: &Term) -> Value {
        let args = term.args().iter().map(|arg| value(algebra, linear, arg)).collect_vec();
        let outcome = algebra.tables[&term.root().unwrap()].apply(&args);
        assert_eq!(outcome.redex, linear.iter().any(|lhs| lhs.matches(term)), "{term}");
        assert!(algebra.shapes[outcome.value].iter().any(|s| s.linearized().matches(term)));
        outcome.value
    }

    let budget = Budget::unlimited();
    let mut random = Random::new();
    for _ in 0..4 * SYSTEMS {
        let problem = random.problem(Class::Any);
        let linear = problem.rules().map(|r| &r.lhs).filter(|lhs| lhs.is_linear()).collect_vec();
        let symbols = Alphabet::new(&problem).symbols;
        let core = Algebra::core(super::blockers(&problem), &symbols, &budget).unwrap();
        let minimized = core.minimized(&budget).unwrap();
        for _ in 0..TERMS {
            let term = random.reducible(&problem, &symbols);
            value(&core, &linear, &term);
            value(&minimized, &linear, &term);
        }
    }
}

/// Definition 3.4 word for word: all assignments, all contexts, nothing shared.
fn by_the_definition(problem: &Problem, labeling: Labeling) -> Set<Rule> {
    fn label(term: &Term, alpha: &Map<Var, Value>, encoder: &mut Encoder) -> (Term, Value, bool) {
        let Some(root) = term.root() else {
            return (term.clone(), alpha[&term.as_var().unwrap()], false);
        };
        let (args, values, _): (Vec<_>, Vec<_>, Vec<_>) =
            term.args().iter().map(|arg| label(arg, alpha, encoder)).multiunzip();
        let (labeled, value) = encoder.labeler.apply(root, &values);
        (Term::app(encoder.output.symbol(&labeled), args), value, labeled.redex)
    }

    let budget = Budget::unlimited();
    let alphabet = Alphabet::new(problem);
    let labeler = Labeler::new(problem, &alphabet, labeling.into(), &budget).unwrap();
    let limits = Limits { max_rules: MAX_RULES, budget: &budget };
    let top = alphabet.top;
    let encoder =
        &mut Encoder { labeler: &labeler, output: Output::new(&labeler, alphabet, limits), top };
    let extensions = |alpha: &Map<Var, Value>, rule: &Rule| {
        let new = rule.lhs.vars().into_iter().filter(|x| !alpha.contains_key(x)).collect_vec();
        let tuples = new.iter().map(|_| 0..labeler.algebra.size()).multi_cartesian_product();
        let extend = |tuple| alpha.clone().into_iter().chain(new.iter().copied().zip(tuple));
        tuples.map(|tuple| (rule.clone(), extend(tuple).collect::<Map<_, _>>())).collect_vec()
    };
    let mut pairs =
        problem.rules().flat_map(|rule| extensions(&Map::default(), rule)).collect_vec();
    let mut rules = Set::default();
    while let Some((rule, alpha)) = pairs.pop() {
        let [left, right] = rule.sides().map(|side| label(side, &alpha, encoder));
        if left.1 == right.1 && !rule.rhs.is_var() {
            rules.insert(Rule::new(left.0, right.0).canonical());
            continue;
        }
        for &symbol in labeler.algebra.tables.keys() {
            for hole in 0..symbol.arity() {
                let context = Term::flat(symbol, rule.index_bound());
                let extended = rule.map(|side| context.with_arg(hole, side.clone()));
                let candidates = extensions(&alpha, &extended).into_iter();
                pairs.extend(candidates.filter(|(rule, beta)| !label(&rule.lhs, beta, encoder).2));
            }
        }
    }
    rules
}

#[test]
fn dynamic_labeling_gives_the_rules_of_the_definition() {
    let budget = Budget::unlimited();
    let mut random = Random::new();
    let mut compared = 0;
    for _ in 0..2 * SYSTEMS {
        let problem = random.problem(Class::LeftLinear);
        let apply =
            |labeling| Method::DynamicLabeling { labeling }.apply(&problem, MAX_RULES, &budget);
        // Maximal labeling has a rule for each pair, so its size bounds the literal construction.
        if apply(Labeling::Maximal).is_err() {
            continue;
        }
        for labeling in [Labeling::Minimal, Labeling::Maximal] {
            let result = apply(labeling).unwrap().problem;
            let rules: Set<Rule> = result.rules().map(Rule::canonical).collect();
            assert_eq!(rules.len(), result.clauses.len());
            assert_eq!(rules, by_the_definition(&problem, labeling));
        }
        compared += 1;
    }
    assert!(compared > SYSTEMS, "only {compared} systems were small enough");
}
