//! From context-sensitive to plain rewriting: the transformation Θ1 of Giesl and Middeldorp,
//! "Transformation Techniques for Context-Sensitive Rewrite Systems" (2004).
//!
//! `mark` walks down the active arguments of a ground term and wraps each subterm in `active`. A
//! rule needs that wrapper, and marks its result. So if `s` rewrites to `t`, the marked `s`
//! rewrites to the marked `t` in one or more steps. Any constant makes a sequence ground.
//!
//! Modulo axioms, equal terms must stay equal when they are marked. That needs a map that treats
//! both arguments alike, and no wrapper inside a nest of an associative symbol. Such a symbol
//! therefore gets none, and its rules apply everywhere, which only allows more steps.

use reins_core::{Clause, Problem, Rule, Set, Strategy, Symbol, Term, Theory};

use crate::error::{Result, refuse};
use crate::meter::Limits;
use crate::signature::unsorted;
use crate::{Carries, Transformed};

pub(crate) fn transform(problem: &Problem, limits: Limits) -> Result<Transformed> {
    require_supported(problem)?;
    let map = &problem.replacement;
    let mut signature = unsorted(&problem.signature);
    let mut symbols: Set<Symbol> =
        signature.symbols().chain(problem.rules().flat_map(Rule::symbols)).collect();
    let (active, mark) = (signature.fresh("active", 1), signature.fresh("mark", 1));
    let mut legend = vec![
        format!("{active} stands above each subterm that may be rewritten."),
        format!("{mark} finds those subterms."),
    ];
    if symbols.iter().all(|symbol| symbol.arity() > 0) {
        let constant = signature.fresh("other", 0);
        legend.push(format!("{constant} is a new constant, which stands for the variables."));
        symbols.insert(constant);
    }
    limits.admit(problem.clauses.len() + symbols.len() + 1)?;

    let nests = |f| matches!(signature.theory(f), Some(Theory::A | Theory::AC));
    let activated = |term: Term| match term.root() {
        Some(root) if nests(root) && map.is_active(root, 0) => term,
        _ => Term::app(active, [term]),
    };
    let marked = |term: &Term| Term::app(mark, [term.clone()]);
    let steps = problem.rules().map(|r| Rule::new(activated(r.lhs.clone()), marked(&r.rhs)));
    let descents = symbols.iter().map(|&symbol| {
        let flat = Term::flat(symbol, 1);
        let inner = flat
            .map_args(|i, arg| if map.is_active(symbol, i) { marked(arg) } else { arg.clone() });
        Rule::new(marked(&flat), activated(inner))
    });
    let wrapped = Term::flat(active, 0);
    let release = Rule::new(wrapped.clone(), wrapped.args()[0].clone());
    let clauses = steps.chain(descents).chain([release]).map(Clause::from).collect();
    Ok(Transformed {
        problem: Problem { signature, clauses, ..Problem::default() },
        carries: Carries { yes: true, no: false },
        legend,
    })
}

fn require_supported(problem: &Problem) -> Result<()> {
    let features = [
        ("the sorts of a Maude module", problem.module.is_some()),
        ("conditional rules", problem.is_conditional()),
        ("relative rules", problem.is_relative()),
        ("strategy annotations", problem.strategy == Strategy::OnDemand),
    ];
    if let Some((feature, _)) = features.into_iter().find(|&(_, present)| present) {
        return refuse(format!(
            "the method is for a replacement map, and this problem has {feature}"
        ));
    }
    let is_lopsided = |&f: &Symbol| {
        problem.signature.theory(f).is_some() && problem.replacement.active_args(f).count() == 1
    };
    match problem.signature.symbols().find(is_lopsided) {
        Some(f) => refuse(format!("the axioms of {f} move terms into its one active argument")),
        None => Ok(()),
    }
}
