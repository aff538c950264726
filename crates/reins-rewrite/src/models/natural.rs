//! Natural rewriting: natural narrowing without instantiation. It gives a head-normal form.
//!
//! All outermost demanded redexes are contracted in each round, so none can starve another.

use reins_core::{Position, Problem, Term};

use super::Counter;
use crate::{Halt, Narrower};

pub(super) fn run(
    problem: &Problem,
    term: &mut Term,
    normalize: bool,
    counter: &mut Counter,
) -> Result<(), Halt> {
    let narrower = Narrower::new(problem);
    let mut pending = vec![Position::root()];
    while let Some(start) = pending.pop() {
        let Some(part) = term.at(&start) else { continue };
        let mut redexes = narrower.demanded_redexes(part);
        if redexes.is_empty() {
            pending
                .extend((0..part.args().len()).rev().filter(|_| normalize).map(|i| start.child(i)));
            continue;
        }
        redexes.sort_by(|a, b| a.position.cmp(&b.position));
        redexes.dedup_by(|inner, outer| inner.position.starts_with(&outer.position));
        for redex in redexes {
            let position = start.join(&redex.position);
            counter.count(term, &position, narrower.rule(redex.rule))?;
            *term = narrower.rewrite(term, &position, redex.rule, 0).expect("the rule matches");
        }
        pending.push(start);
    }
    Ok(())
}
