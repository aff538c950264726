//! From conditional rules to context-sensitive ones, after Durán, Lucas, Marché, Meseguer and
//! Urbain, "Proving Operational Termination of Membership Equational Programs" (2008).
//!
//! The rule `l → r if s1 →* t1, …, sn →* tn` becomes `l → U1(s1, X1)`, `U1(t1, X1) → U2(s2, X2)`,
//! …, `Un(tn, Xn) → r`. Each `U` evaluates its condition and keeps the variables `X` frozen. A
//! join condition gets two active arguments, which must become equal.
//!
//! So a conditional step is one or more steps of the output, and the attempt at a condition puts
//! that condition at an active position. If the output terminates, the input therefore terminates
//! operationally. A strategy or a pattern only forbids steps and attempts, so it is dropped.

use reins_core::{
    Clause, Condition, ConditionKind, Map, Problem, Rule, Set, Strategy, Symbol, Term, Var,
};

use crate::error::{Result, refuse};
use crate::meter::Limits;
use crate::signature::unsorted;
use crate::{Carries, Transformed};

/// How the new symbols are chosen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// Each condition has its own symbol, which carries every bound variable.
    Published,
    /// Rules share a symbol for as long as they agree, and it carries only the variables that are
    /// used later. If the problem freezes nothing, neither does the output.
    Compact,
}

/// The point at which a rule waits for one of its conditions.
struct Stage {
    /// The first rule that has this stage, and its condition. Both count from 1.
    origin: (usize, usize),
    /// The variables that it carries, by their place in the order of binding.
    carried: Set<usize>,
}

/// A rule's way through the stages.
struct Course {
    /// The variables, in order of binding.
    bound: Set<Var>,
    stages: Vec<usize>,
}

pub(crate) fn transform(problem: &Problem, style: Style, limits: Limits) -> Result<Transformed> {
    require_supported(problem)?;
    limits.admit(problem.clauses.iter().map(|clause| 1 + clause.conditions.len()).sum())?;
    let is_join = problem.condition_kind == ConditionKind::Join;
    let (stages, courses) = plan(problem, style, limits)?;

    let mut result = Problem { signature: unsorted(&problem.signature), ..Problem::default() };
    result.replacement = match problem.strategy {
        Strategy::OnDemand => problem.annotations.to_map(|_| true),
        _ => problem.replacement.clone(),
    };
    let freezes = style == Style::Published || !result.replacement.is_full();
    let active = 1 + usize::from(is_join);
    let (mut symbols, mut legend) = (Vec::<Symbol>::new(), Vec::new());
    for (number, Stage { origin: (rule, condition), carried }) in (1..).zip(&stages) {
        let symbol = result.signature.fresh(&format!("U{number}"), active + carried.len());
        if freezes {
            result.replacement.set(symbol, 0..active);
        }
        legend.push(format!("{symbol} evaluates condition {condition} of rule {rule}."));
        symbols.push(symbol);
    }

    let mut seen = Set::default();
    for (clause, course) in problem.clauses.iter().zip(&courses) {
        limits.budget.check()?;
        let common = Var::numbered(clause.terms().map(Term::index_bound).max().unwrap_or(0));
        let mut sides = vec![clause.rule.lhs.clone()];
        for (condition, &stage) in clause.conditions.iter().zip(&course.stages) {
            let carried = stages[stage].carried.iter().map(|&i| Term::var(course.bound[i]));
            let waiting = |first: Vec<Term>| {
                Term::app(symbols[stage], first.into_iter().chain(carried.clone()))
            };
            sides.push(waiting(evaluated(condition, is_join).cloned().collect()));
            sides.push(waiting(match is_join {
                true => vec![Term::var(common); 2],
                false => vec![condition.rhs.clone()],
            }));
        }
        sides.push(clause.rule.rhs.clone());
        let rules = sides.chunks(2).map(|pair| Rule::new(pair[0].clone(), pair[1].clone()));
        result.clauses.extend(rules.filter(|rule| seen.insert(rule.canonical())).map(Clause::from));
    }
    let carries = Carries { yes: true, no: result == *problem };
    Ok(Transformed { problem: result, carries, legend })
}

fn require_supported(problem: &Problem) -> Result<()> {
    if problem.module.is_some() {
        refuse("unraveling is for rules, and a Maude module must first lose its sorts")
    } else if problem.is_relative() {
        refuse("unraveling does not cover relative rules")
    } else if problem.is_conditional() && problem.condition_kind == ConditionKind::SemiEquational {
        refuse(
            "unraveling does not cover semi-equational conditions, which also use rules backwards",
        )
    } else {
        Ok(())
    }
}

/// The sides of `condition` that are rewritten.
fn evaluated(condition: &Condition, is_join: bool) -> impl Iterator<Item = &Term> {
    [&condition.lhs].into_iter().chain(is_join.then_some(&condition.rhs))
}

/// The stages, and the course of each rule. Refuses a rule that is not deterministic.
fn plan(problem: &Problem, style: Style, limits: Limits) -> Result<(Vec<Stage>, Vec<Course>)> {
    let is_join = problem.condition_kind == ConditionKind::Join;
    let is_published = style == Style::Published;
    let mut meter = limits.meter("steps");
    // A stage is known by the terms that lead to it, and by its rule unless rules share it.
    let mut stages: Map<(Option<usize>, Term), Stage> = Map::default();
    let mut courses = Vec::new();
    for (number, clause) in (1..).zip(&problem.clauses) {
        let mut course = Course { bound: clause.rule.lhs.vars(), stages: Vec::new() };
        let mut past = vec![&clause.rule.lhs];
        let size = clause.terms().map(Term::size).fold(0, usize::saturating_add);
        for (i, condition) in clause.conditions.iter().enumerate() {
            meter.charge(size)?;
            let mut needed = evaluated(condition, is_join).flat_map(Term::var_occurrences);
            if let Some(var) = needed.find(|var| !course.bound.contains(var)) {
                return refuse(format!(
                    "rule {number} is not deterministic: its condition {} evaluates {var}, which \
                     neither the left side nor an earlier condition binds",
                    i + 1
                ));
            }
            past.extend(evaluated(condition, is_join));
            let pattern = (!is_join).then_some(&condition.rhs);
            let later = clause.conditions[i + 1..].iter().flat_map(|c| [&c.lhs, &c.rhs]);
            let future = pattern.into_iter().chain(later).chain([&clause.rule.rhs]);
            let used: Set<Var> = future.flat_map(Term::var_occurrences).collect();

            let tuple = Term::app(Symbol::new("", past.len()), past.iter().copied().cloned());
            let entry = stages.entry((is_published.then_some(number), tuple.canonical()));
            course.stages.push(entry.index());
            let stage = entry.or_insert(Stage { origin: (number, i + 1), carried: Set::default() });
            let is_carried = |&place: &usize| is_published || used.contains(&course.bound[place]);
            stage.carried.extend((0..course.bound.len()).filter(is_carried));

            past.extend(pattern);
            course.bound.extend(condition.rhs.var_occurrences());
        }
        courses.push(course);
    }
    Ok((stages.into_values().collect(), courses))
}
