//! A checked proof as a sequence of sections, which the printers lay out.

use itertools::Itertools;

use crate::check::Reduction;
use crate::statement::{describe_problem, property};
use crate::{Block, Checked, Goal, PairGraph, Proof, Section, Step};

impl Checked {
    /// The claim, then the argument.
    pub fn sections(&self) -> Vec<Section> {
        let problem = self.problem();
        let refutation = |blocks| ("not ", vec![Section { title: "Loop".into(), blocks }]);
        let (negation, body) = match self.proof() {
            Proof::Termination(steps) => ("", termination_sections(steps, self.trail())),
            Proof::RecurringCall(witness) => refutation(witness.explain(problem)),
            Proof::Automaton(witness) => (
                "not ",
                vec![Section { title: "Regular language".into(), blocks: witness.explain() }],
            ),
            Proof::Loop(witness) => refutation(witness.explain(problem)),
            Proof::ConditionalLoop(witness) => refutation(witness.explain(problem)),
            Proof::EvaluationLoop(witness) => refutation(witness.explain(problem)),
        };
        let claim = format!("The following system R0 is {negation}{}.", property(problem));
        let mut blocks = vec![Block::Paragraph(claim)];
        blocks.extend(describe_problem(problem));
        if body.is_empty() {
            let missing = if problem.clauses.is_empty() { "rules" } else { "ground terms" };
            blocks.push(Block::Paragraph(format!("There are no {missing}, so there is no step.")));
        }
        [Section { title: "Claim".into(), blocks }].into_iter().chain(body).collect()
    }
}

fn termination_sections(steps: &[Step], trail: &[Reduction]) -> Vec<Section> {
    let section = |(number, (step, reduction)): (usize, (&Step, &Reduction))| {
        let inference = step.inference();
        let mut blocks = inference.explain(&reduction.goal.1);
        for block in &mut blocks {
            if let Block::Graph(graph) = block {
                name_components(graph, &reduction.results);
            }
        }
        let goal = name(&reduction.goal);
        match &reduction.results[..] {
            [] => blocks.push(Block::Paragraph(format!("Nothing is left of {goal}."))),
            results if inference.shows_results() => {
                for result in results {
                    blocks.push(Block::Paragraph(format!("{} consists of:", name(result))));
                    blocks.extend(result.1.describe());
                }
            }
            results => {
                let names = results.iter().map(name).join(" and ");
                blocks.push(Block::Paragraph(format!("Call what remains {names}.")));
            }
        }
        Section { title: format!("{number}. {} ({goal})", inference.title()), blocks }
    };
    (1..).zip(steps.iter().zip(trail)).map(section).collect()
}

/// Names each component after the goal that starts with its first pair.
fn name_components(graph: &mut PairGraph, results: &[(usize, Goal)]) {
    for (component, nodes) in graph.components.iter().enumerate() {
        let first = nodes.first().map(|&node| &graph.pairs[node]);
        let goal = results.iter().find(
            |(_, goal)| matches!(goal, Goal::Pairs(problem) if problem.pairs().first() == first),
        );
        graph.goals.extend(goal.map(|goal| (component, name(goal))));
    }
}

/// `R` for a system and `P` for a set of pairs, with the goal's number.
fn name((number, goal): &(usize, Goal)) -> String {
    let letter = if matches!(goal, Goal::Pairs(_)) { 'P' } else { 'R' };
    format!("{letter}{number}")
}
