//! When on-demand evaluation gives head-normal forms (Theorem 4 of the paper).

use reins_core::{Problem, Rule, RuleIndex};

/// The first condition of the theorem that fails: the rules form a left-linear constructor
/// system, every non-variable position of a left side has an index, and the list of each defined
/// symbol ends in 0.
pub fn why_not_head_normal(problem: &Problem) -> Option<String> {
    if let Some(feature) = problem.feature_beyond_rules() {
        return Some(format!("the problem has {feature}"));
    }
    let index = RuleIndex::new(problem.rules().map(|rule| &rule.lhs));
    let annotated = problem.annotations.to_map(|_| true);
    let fault = |rule: &Rule| {
        let root = rule.lhs.root().filter(|_| rule.is_proper());
        let Some(root) = root else {
            return Some(format!("the rule {rule} has unbound variables"));
        };
        let hidden = annotated.frozen_subterms(&rule.lhs).find(|part| !part.is_var());
        if !rule.lhs.is_linear() {
            Some(format!("the rule {rule} is not left-linear"))
        } else if let Some(inner) = rule.lhs.symbols().skip(1).find(|&f| index.defines(f)) {
            Some(format!("the rule {rule} has the defined symbol {inner} below its root"))
        } else if let Some(part) = hidden {
            Some(format!("the rule {rule} needs {part} in an argument that has no index"))
        } else {
            let last = problem.annotations.of(root).last().copied();
            (last != Some(0)).then(|| format!("the annotation of {root} does not end in 0"))
        }
    };
    problem.rules().find_map(fault)
}
