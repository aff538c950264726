//! What the loop search needs to know about a problem, worked out once.

use reins_core::{
    Budget, Map, Problem, Rule, RuleIndex, Set, Start, Stopped, Strategy, Symbol, Term,
};
use reins_proof::{Flaw, Loop, LoopChecker};
use reins_rewrite::Relation;

use super::ground::GroundTerms;

/// The size of term that the search may build on top of what the rules contain.
const HEADROOM: usize = 150;

pub(super) struct System<'a> {
    pub problem: &'a Problem,
    pub relation: Relation<'a>,
    pub rules: Vec<&'a Rule>,
    pub index: RuleIndex,
    /// The rules with their sides swapped.
    pub reversed: Vec<Rule>,
    pub reversed_index: RuleIndex,
    pub max_size: usize,
    /// If loops follow dependency pairs, the component of the call graph for each defined symbol.
    components: Option<Map<Symbol, usize>>,
    checker: LoopChecker<'a>,
    ground: Option<GroundTerms<'a>>,
}

impl<'a> System<'a> {
    /// Gives `None` if no loop could settle the problem.
    pub fn new(problem: &'a Problem, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let Ok(checker) = LoopChecker::new(problem) else { return Ok(None) };
        let index = RuleIndex::new(problem.rules().map(|rule| &rule.lhs));
        let ground = match problem.start {
            Start::All => None,
            Start::Ground => {
                Some(GroundTerms::new(&problem.signature, |f| index.defines(f), budget)?)
            }
        };
        if ground.as_ref().is_some_and(GroundTerms::is_empty) {
            return Ok(None);
        }
        let mut reversed = Vec::new();
        // Where an argument may diverge without being rewritten, a loop can pass through variables.
        let mut follows_pairs = problem.strategy != Strategy::Outermost
            && problem.replacement.is_full()
            && problem.forbidden.is_empty();
        for rule in problem.rules() {
            budget.check()?;
            reversed.push(Rule::new(rule.rhs.clone(), rule.lhs.clone()));
            follows_pairs &= rule.is_proper();
        }
        Ok(Some(System {
            problem,
            relation: Relation::new(problem),
            rules: problem.rules().collect(),
            reversed_index: RuleIndex::new(reversed.iter().map(|rule| &rule.lhs)),
            reversed,
            max_size: HEADROOM + 2 * problem.rules().map(Rule::size).max().unwrap_or(0),
            components: follows_pairs.then(|| call_components(problem, &index)),
            index,
            checker,
            ground,
        }))
    }

    /// Whether a loop may go on in `subterm` of the contractum after a root step with `rule`.
    /// `origin` is the part of the right side that it is an instance of, unless it lies inside
    /// the value of a variable.
    pub fn may_continue(&self, rule: &Rule, origin: Option<&Term>, subterm: &Term) -> bool {
        let Some(components) = &self.components else {
            return subterm.is_var() || self.index.candidates(subterm).next().is_some();
        };
        let component = |term: &Term| components.get(&term.root()?);
        origin.is_some_and(|origin| {
            component(origin) == component(&rule.lhs)
                && !rule.lhs.args().iter().any(|arg| arg.contains(origin))
        })
    }

    pub fn follows_pairs(&self) -> bool {
        self.components.is_some()
    }

    /// Whether a loop of full rewriting would do.
    pub fn strategy_is_irrelevant(&self, budget: &Budget) -> Result<bool, Stopped> {
        holds(self.checker.check_strategy_is_irrelevant(budget))
    }

    pub fn passes(&self, lasso: &Loop, budget: &Budget) -> Result<bool, Stopped> {
        holds(self.checker.check(lasso, budget))
    }

    /// The loop or a ground instance of it, if the checker accepts one.
    pub fn certify(&self, lasso: Loop, budget: &Budget) -> Result<Option<Loop>, Stopped> {
        let Some(ground) = &self.ground else {
            return Ok(self.passes(&lasso, budget)?.then_some(lasso));
        };
        for instance in ground.instances(&lasso) {
            budget.check()?;
            if self.passes(&instance, budget)? {
                return Ok(Some(instance));
            }
        }
        Ok(None)
    }
}

fn holds(verdict: Result<(), Flaw>) -> Result<bool, Stopped> {
    match verdict {
        Err(Flaw::Stopped(stopped)) => Err(stopped),
        verdict => Ok(verdict.is_ok()),
    }
}

/// Numbers the defined symbols so that those that call each other share a number.
fn call_components(problem: &Problem, index: &RuleIndex) -> Map<Symbol, usize> {
    let defined: Set<Symbol> = problem.rules().filter_map(|rule| rule.lhs.root()).collect();
    let mut graph = petgraph::Graph::<Symbol, ()>::new();
    let nodes: Map<Symbol, _> =
        defined.iter().map(|&symbol| (symbol, graph.add_node(symbol))).collect();
    for rule in problem.rules() {
        let Some(caller) = rule.lhs.root() else { continue };
        for callee in rule.rhs.symbols().filter(|&symbol| index.defines(symbol)) {
            graph.add_edge(nodes[&caller], nodes[&callee], ());
        }
    }
    // Unlike Tarjan's algorithm in petgraph, this one does not recurse.
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate();
    let graph = &graph;
    components
        .flat_map(|(number, nodes)| nodes.into_iter().map(move |node| (graph[node], number)))
        .collect()
}
