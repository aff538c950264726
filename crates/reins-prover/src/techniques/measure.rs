//! The search for a measure. The solver also chooses in which directions the rules are usable.

use reins_core::{Budget, Map};
use reins_proof::{Analysis, Flaw, Goal, Measure};

use super::{Progress, Task, Technique, chosen, take};
use crate::orders::PiecewiseEncoder;
use crate::sat::{Circuit, Lit};

/// Gives each defined symbol this many polynomials.
pub(crate) struct FindMeasure(pub(crate) usize);

/// For each rule that may be usable, whether it is so forwards and backwards.
type Usable = Map<usize, [Lit; 2]>;

impl Technique for FindMeasure {
    fn attempt(&self, task: &Task, budget: &Budget) -> Result<Option<Progress>, Flaw> {
        let Goal::Pairs(problem) = &task.goal else { return Ok(None) };
        let system = problem.system();
        if !system.is_innermost() || !system.map().is_full() || system.is_textbook() {
            return Ok(None);
        }
        let mut circuit = Circuit::new(budget);
        let mut encoder = PiecewiseEncoder::new(system, problem.pairs(), self.0, &mut circuit);
        let (mut usable, mut strict) = (Usable::default(), Vec::new());
        for (i, pair) in problem.pairs().iter().map(|pair| pair.canonical()).enumerate() {
            let orientation = encoder.compare(&mut circuit, &pair.lhs, &pair.rhs)?;
            circuit.clause([orientation.weak]);
            strict.push(orientation.strict);
            follow(
                &mut encoder,
                &mut circuit,
                [Lit::TRUE, Lit::FALSE],
                problem.analysis(i, budget)?,
                &mut usable,
            );
        }
        let mut next = 0;
        while let Some((&i, &used)) = usable.get_index(next) {
            let rule = system.rules()[i].canonical();
            for (used, (s, t)) in
                used.into_iter().zip([(&rule.lhs, &rule.rhs), (&rule.rhs, &rule.lhs)])
            {
                let weak = encoder.compare(&mut circuit, s, t)?.weak;
                circuit.clause([!used, weak]);
            }
            follow(&mut encoder, &mut circuit, used, system.analysis(i, budget)?, &mut usable);
            next += 1;
        }
        let Some(model) = circuit.maximize(&strict)? else { return Ok(None) };
        let step = Measure {
            measure: encoder.decode(&model),
            pairs: chosen(problem.pairs(), &strict, &model),
        };
        take(step, &task.goal, &budget.unsliced())
    }
}

/// Makes the calls of a right side usable, which is itself `used` in these directions.
fn follow(
    encoder: &mut PiecewiseEncoder,
    circuit: &mut Circuit,
    used: [Lit; 2],
    analysis: &Analysis,
    usable: &mut Usable,
) {
    let mut slopes: Vec<[Lit; 2]> = Vec::with_capacity(analysis.calls.len());
    for call in &analysis.calls {
        let here = call.parent.map_or(used, |(above, symbol, index)| {
            let ([rises, falls], [with, against]) =
                (slopes[above], encoder.slopes(circuit, symbol, index));
            [[with, against], [against, with]].map(|[first, second]| {
                let ways = [circuit.and([rises, first]), circuit.and([falls, second])];
                circuit.or(ways)
            })
        });
        slopes.push(here);
        for &rule in &call.rules {
            let used = *usable.entry(rule).or_insert_with(|| [circuit.fresh(), circuit.fresh()]);
            here.into_iter().zip(used).for_each(|(here, used)| circuit.clause([!here, used]));
        }
    }
}
