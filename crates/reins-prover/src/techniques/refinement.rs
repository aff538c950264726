//! When to narrow and instantiate pairs. Either can go on forever, so each needs a reason to stop.

use reins_core::{Budget, Stopped};
use reins_proof::{Flaw, Goal, PairProblem, Refinement, RefinementKind, Replacement};

use super::{Progress, Task, Technique, take};

const KINDS: [RefinementKind; 3] = [
    RefinementKind::Narrowing,
    RefinementKind::Instantiation,
    RefinementKind::ForwardInstantiation,
];

/// The replacements of this kind that do not just give back the pair, the shortest first.
fn replacements(
    problem: &PairProblem,
    kind: RefinementKind,
    budget: &Budget,
) -> Result<Vec<Replacement>, Stopped> {
    if problem.system().signature().has_theories() {
        return Ok(Vec::new());
    }
    let all: Vec<usize> = (0..problem.pairs().len()).collect();
    let refined = problem.pairs().iter().zip(kind.refine(problem, &all, budget)?);
    let mut replacements: Vec<Replacement> = refined
        .filter_map(|(pair, by)| Some(Replacement { pair: pair.clone(), by: by? }))
        .filter(|Replacement { pair, by }| !by.iter().any(|new| new.subsumes(pair)))
        .collect();
    replacements.sort_by_key(|replacement| replacement.by.len());
    Ok(replacements)
}

/// Takes a refinement only if it leaves fewer pairs on cycles, or as many in several components.
pub(crate) struct RefineSafely;

impl Technique for RefineSafely {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        /// In a problem with more pairs, they are not tried one by one.
        const FEW_PAIRS: usize = 24;
        let Goal::Pairs(problem) = &task.goal else { return Ok(None) };
        let before = problem.pairs().len();
        for kind in KINDS.into_iter().chain([RefinementKind::Composition]) {
            let all = replacements(problem, kind, budget)?;
            let short = all.partition_point(|replacement| replacement.by.len() <= 1);
            let singles = all.chunks(1).filter(|_| before <= FEW_PAIRS);
            let mut candidates: Vec<&[Replacement]> =
                [&all[..short], &all[..]].into_iter().chain(singles).collect();
            candidates.dedup_by(|a, b| std::ptr::eq(*a, *b));
            for candidate in candidates.into_iter().filter(|candidate| !candidate.is_empty()) {
                let step = Refinement { kind, replacements: candidate.to_vec() };
                let Some(progress) = take(step, &task.goal, budget)? else { continue };
                let sizes = component_sizes(&progress.goals, budget)?;
                if sizes.iter().sum::<usize>() <= before && !sizes.contains(&before) {
                    return Ok(Some(progress));
                }
            }
        }
        Ok(None)
    }
}

fn component_sizes(goals: &[Goal], budget: &Budget) -> Result<Vec<usize>, Stopped> {
    match goals {
        [Goal::Pairs(problem)] => Ok(problem.components(budget)?.iter().map(Vec::len).collect()),
        _ => Ok(Vec::new()),
    }
}

/// Refines as many pairs as fit a size limit. Successive detours take the kinds in turn.
pub(crate) struct RefineAll;

impl Technique for RefineAll {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        const MAX_DETOURS: usize = 9;
        const MAX_PAIRS: usize = 600;
        let Goal::Pairs(problem) = &task.goal else { return Ok(None) };
        if task.detours >= MAX_DETOURS {
            return Ok(None);
        }
        // Composition unfolds the pairs that resume frozen calls.
        let composition =
            (!problem.system().map().is_full()).then_some(RefinementKind::Composition);
        let kinds: Vec<RefinementKind> = KINDS.into_iter().chain(composition).collect();
        for &kind in kinds.iter().cycle().skip(task.detours).take(kinds.len()) {
            let mut pairs = problem.pairs().len();
            let limit = (4 * pairs + 20).min(MAX_PAIRS);
            let mut replacements = replacements(problem, kind, budget)?;
            replacements.retain(|replacement| {
                pairs = pairs + replacement.by.len() - 1;
                replacement.by.len() <= 1 || pairs <= limit
            });
            if !replacements.is_empty() {
                return take(Refinement { kind, replacements }, &task.goal, budget);
            }
        }
        Ok(None)
    }
}

/// Normalizes the right sides of pairs.
pub(crate) struct RewritePairs;

impl Technique for RewritePairs {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        let Goal::Pairs(problem) = &task.goal else { return Ok(None) };
        let system = problem.system();
        if !system.is_innermost() || system.rules().is_empty() {
            return Ok(None);
        }
        let kind = RefinementKind::Rewriting;
        match replacements(problem, kind, budget)? {
            none if none.is_empty() => Ok(None),
            replacements => take(Refinement { kind, replacements }, &task.goal, budget),
        }
    }
}
