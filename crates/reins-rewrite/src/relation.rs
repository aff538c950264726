//! What one step is, under each strategy. This is the definition that the checker and the tests
//! of everything else rely on, so it is written to be plainly right, not to be fast.
//!
//! A step contracts a redex at an active position. An outermost step has no redex strictly above
//! it, and an innermost step has no active redex strictly below it. No forbidden pattern
//! may hit its position.
//!
//! A left side that is a variable makes every term a redex. A variable that occurs only on the
//! right of a rule may take any value, except that in an innermost step the value must be a
//! normal form. IsaFoR has both readings of innermost steps (the flag of `NF_subst`); this is the
//! smaller relation, so an infinite sequence in it is infinite in both.
//!
//! Conditions, costs, theories and sorts are not looked at: callers must deal with them.

use reins_core::{
    Pattern, Position, Problem, ReplacementMap, Rule, RuleIndex, Strategy, Substitution, Term, Var,
};

/// The steps that a problem's strategy, replacement map and patterns allow.
#[derive(Clone, Debug)]
pub struct Relation<'a> {
    rules: Vec<&'a Rule>,
    index: RuleIndex,
    strategy: Strategy,
    replacement: &'a ReplacementMap,
    forbidden: &'a [Pattern],
}

/// An allowed step from some term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The position of the redex.
    pub position: Position,
    /// The place of the rule in the problem, from 0.
    pub rule: usize,
    /// The values of all variables of the rule.
    pub matcher: Substitution,
    /// The term after the step.
    pub result: Term,
}

/// Why a claimed step is not allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The strategy is an evaluation with a state, not a choice of positions.
    #[error("the {0} strategy has no step relation")]
    NoRelation(Strategy),
    /// The problem has no rule with this index.
    #[error("the problem has no such rule")]
    NoRule,
    /// The term has no such position.
    #[error("the term has no position {0}")]
    NoPosition(Position),
    /// The subterm is not an instance of the rule's left side.
    #[error("the left side of the rule does not match at position {0}")]
    NoMatch(Position),
    /// The claimed result is not what the rule gives.
    #[error("the rule does not give the stated result")]
    WrongResult,
    /// The replacement map forbids the position.
    #[error("position {0} is frozen")]
    Frozen(Position),
    /// This pattern forbids the position.
    #[error("the pattern {0} forbids the step")]
    Forbidden(Pattern),
    /// There is a redex at this position above the step.
    #[error("the step is not outermost: there is a redex at position {0}")]
    RedexAbove(Position),
    /// There is an active redex at this position below the step.
    #[error("the step is not innermost: there is a redex at position {0}")]
    RedexBelow(Position),
    /// An innermost step gives this variable, which is only on the right, a reducible value.
    #[error("the step is not innermost: the value of {0} is not a normal form")]
    ReducibleValue(Var),
}

impl<'a> Relation<'a> {
    /// The relation of `problem`.
    pub fn new(problem: &'a Problem) -> Self {
        Relation {
            rules: problem.rules().collect(),
            index: RuleIndex::new(problem.rules().map(|rule| &rule.lhs)),
            strategy: problem.strategy,
            replacement: &problem.replacement,
            forbidden: &problem.forbidden,
        }
    }

    /// Whether `term` is an instance of a left side.
    pub fn is_redex(&self, term: &Term) -> bool {
        self.index.candidates(term).any(|rule| self.rules[rule].lhs.matches(term))
    }

    /// Whether `term` has no redex at an active position.
    pub fn is_normal_form(&self, term: &Term) -> bool {
        !self.replacement.active_subterms(term).any(|subterm| self.is_redex(subterm))
    }

    /// The allowed steps from `term`, with positions in pre-order. A variable that occurs only on
    /// the right becomes a fresh variable, which stands for all the values it may take.
    pub fn steps(&self, term: &Term) -> Vec<Step> {
        let mut steps = Vec::new();
        for (position, subterm) in self.replacement.active_positions(term) {
            for rule in self.index.candidates(subterm) {
                let Some(mut matcher) = self.rules[rule].lhs.matcher(subterm) else { continue };
                for var in self.rules[rule].extra_vars() {
                    matcher.bind(var, Term::var(var.with_index(var.index() + term.index_bound())));
                }
                if self.obeys_strategy(term, &position, rule, &matcher).is_ok() {
                    let contractum = matcher.apply(&self.rules[rule].rhs);
                    let result = term.replace(&position, contractum).expect("the position exists");
                    steps.push(Step { position: position.clone(), rule, matcher, result });
                }
            }
        }
        steps
    }

    /// Checks that rule number `rule` may rewrite `term` at `position` to `result`. Returns the
    /// values of the rule's variables.
    pub fn check_step(
        &self,
        term: &Term,
        position: &[usize],
        rule: usize,
        result: &Term,
    ) -> Result<Substitution, Refusal> {
        let Rule { lhs, rhs } = self.rules.get(rule).ok_or(Refusal::NoRule)?;
        let redex = term.at(position).ok_or_else(|| Refusal::NoPosition(position.into()))?;
        let mut matcher = lhs.matcher(redex).ok_or_else(|| Refusal::NoMatch(position.into()))?;
        let contractum = result.at(position).ok_or(Refusal::WrongResult)?;
        if !matcher.extend_to_match(rhs, contractum)
            || term.replace(position, contractum.clone()).as_ref() != Some(result)
        {
            return Err(Refusal::WrongResult);
        }
        if !self.replacement.allows(term, position) {
            return Err(Refusal::Frozen(position.into()));
        }
        self.obeys_strategy(term, position, rule, &matcher)?;
        Ok(matcher)
    }

    /// The condition of the strategy and the patterns on a redex at an active position.
    fn obeys_strategy(
        &self,
        term: &Term,
        position: &[usize],
        rule: usize,
        matcher: &Substitution,
    ) -> Result<(), Refusal> {
        if let Some(pattern) = self.forbidden.iter().find(|p| p.forbids(term, position)) {
            return Err(Refusal::Forbidden(pattern.clone()));
        }
        match self.strategy {
            Strategy::Full => Ok(()),
            Strategy::Outermost => self.check_outermost(term, position),
            Strategy::Innermost => {
                self.check_innermost(term, position)?;
                let is_reducible =
                    |var: &Var| matcher.get(*var).is_some_and(|value| !self.is_normal_form(value));
                let reducible = self.rules[rule].extra_vars().into_iter().find(is_reducible);
                reducible.map_or(Ok(()), |var| Err(Refusal::ReducibleValue(var)))
            }
            other => Err(Refusal::NoRelation(other)),
        }
    }

    fn check_outermost(&self, term: &Term, position: &[usize]) -> Result<(), Refusal> {
        let mut above = term;
        for (length, &index) in position.iter().enumerate() {
            if self.is_redex(above) {
                return Err(Refusal::RedexAbove(position[..length].into()));
            }
            above = &above.args()[index];
        }
        Ok(())
    }

    fn check_innermost(&self, term: &Term, position: &[usize]) -> Result<(), Refusal> {
        let redex = term.at(position).expect("the position exists");
        let mut below = self.replacement.active_positions(redex).skip(1);
        match below.find(|(_, subterm)| self.is_redex(subterm)) {
            Some((inner, _)) => Err(Refusal::RedexBelow(Position::from(position).join(&inner))),
            None => Ok(()),
        }
    }
}
