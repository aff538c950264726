//! Finds canonical forbidden patterns, a question that Gramlich and Schernhammer leave open.
//!
//! While the prover finds a loop, we forbid one of its steps. The pattern is the shortest piece of
//! the path above that step, through as many rounds as it takes, that is canonical. If the prover
//! gives no answer, or a loop has no such pattern, we start again from the strongest canonical
//! replacement map. Patterns that turn out to be needless are dropped at the end.

use std::time::{Duration, Instant};

use reins_core::{Pattern, Position, Problem, Reach, Strategy, Term};
use reins_proof::{Checked, Loop, Proof};
use reins_rewrite::find_clash;

use super::{NoSuggestion, Suggestion};
use crate::{Options, Outcome, prove};

/// Adds patterns to `problem` so that it terminates and all its patterns are canonical.
pub fn suggest_patterns(problem: &Problem, options: &Options) -> Suggestion {
    require_suitable(problem).map_err(NoSuggestion::Unsuitable)?;
    let search = Search { options, start: Instant::now() };
    let proof = search.forbid_loops(problem.clone(), 4).or_else(|first_failure| {
        let frozen = with_canonical_freezing(problem);
        if frozen == *problem { Err(first_failure) } else { search.forbid_loops(frozen, 2) }
    });
    Ok(search.thin_out(proof.map_err(NoSuggestion::NotFound)?, problem.forbidden.len()))
}

fn require_suitable(problem: &Problem) -> Result<(), String> {
    if let Some(feature) = problem.feature_beyond_rules() {
        Err(format!("patterns cannot be suggested for {feature}"))
    } else if problem.strategy != Strategy::Full {
        Err(format!("patterns replace a strategy, but this problem is {}", problem.strategy))
    } else if let Some(rule) =
        problem.rules().find(|rule| !rule.lhs.is_linear() || !rule.is_proper())
    {
        let fault = if rule.is_proper() { "is not left-linear" } else { "has unbound variables" };
        Err(format!("the rule {rule} {fault}, so patterns cannot promise head-normal forms"))
    } else {
        find_clash(problem)
            .map_or(Ok(()), |clash| Err(format!("the restriction is not canonical: {clash}")))
    }
}

struct Search<'a> {
    options: &'a Options,
    start: Instant,
}

impl Search<'_> {
    fn time_left(&self) -> Duration {
        self.options.timeout.saturating_sub(self.start.elapsed())
    }

    fn prove(&self, problem: &Problem, timeout: Duration) -> Option<Checked> {
        match prove(problem, &Options { timeout, ..self.options.clone() }) {
            Outcome::Proved(checked) => Some(checked),
            Outcome::Open(_) => None,
        }
    }

    /// Each call of the prover gets one part in `parts` of the time that is left.
    fn forbid_loops(&self, mut problem: Problem, parts: u32) -> Result<Checked, String> {
        loop {
            let Some(checked) = self.prove(&problem, self.time_left() / parts) else {
                return Err("no canonical patterns were proved terminating in time".to_owned());
            };
            let Proof::Loop(lasso) = checked.proof() else { return Ok(checked) };
            let pattern = pattern_against(lasso, &problem).ok_or_else(|| {
                format!("no canonical pattern was found that stops the loop from {}", lasso.start)
            })?;
            problem.forbidden.push(pattern);
        }
    }

    /// Drops each pattern after the first `given` without which a proof comes quickly.
    fn thin_out(&self, mut proof: Checked, given: usize) -> Checked {
        let patience = (self.start.elapsed() * 2).max(Duration::from_millis(100));
        let mut end = proof.problem().forbidden.len();
        while end > given {
            let mut problem = proof.problem().clone();
            // The two patterns that freeze an argument are canonical only together.
            let start = end - if problem.forbidden[end - 1].reach == Reach::Below { 2 } else { 1 };
            problem.forbidden.drain(start..end);
            let smaller = self.prove(&problem, patience.min(self.time_left() / end as u32));
            proof = smaller.filter(|p| matches!(p.proof(), Proof::Termination(_))).unwrap_or(proof);
            end = start;
        }
        proof
    }
}

fn stays_canonical(problem: &Problem, patterns: &[Pattern]) -> bool {
    find_clash(&Problem { forbidden: patterns.to_vec(), ..problem.clone() }).is_none()
}

fn with_canonical_freezing(problem: &Problem) -> Problem {
    let places = problem
        .signature
        .symbols()
        .flat_map(|f| problem.replacement.active_args(f).map(move |i| (f, i)));
    let freezing = places.map(|(symbol, index)| Pattern::freezing(symbol, index));
    let mut frozen = problem.clone();
    frozen.forbidden.extend(freezing.filter(|pair| stays_canonical(problem, pair)).flatten());
    frozen
}

/// The shortest canonical pattern that forbids a step of `lasso`.
fn pattern_against(lasso: &Loop, problem: &Problem) -> Option<Pattern> {
    // A path that is longer than every left side, and than one round, brings nothing new.
    let deepest = problem.rules().map(|rule| rule.lhs.depth()).max()?;
    let longest =
        lasso.steps.iter().map(|step| step.position.len()).max()? + lasso.hole.len() + deepest;
    let round = lasso.end().path_to(&lasso.hole);
    let candidate = |length: usize, term: &Term, position: &Position| {
        let upwards =
            term.path_to(position).into_iter().rev().chain(round.iter().rev().cycle().copied());
        let mut path: Vec<_> = upwards.take(length).collect();
        path.reverse();
        let term = Term::along(&path, Term::flat(term.at(position)?.root()?, 0)).canonical();
        let position = path.iter().map(|(_, index)| *index).collect::<Vec<_>>().into();
        Some(Pattern { term, position, reach: Reach::Here })
    };
    let steps = || lasso.terms().zip(&lasso.steps);
    let candidates = (1..=longest).flat_map(|length| {
        steps().filter_map(move |(term, step)| candidate(length, term, &step.position))
    });
    candidates
        .filter(|pattern| !problem.forbidden.contains(pattern))
        .find(|pattern| stays_canonical(problem, std::slice::from_ref(pattern)))
}
