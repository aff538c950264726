//! The examples of Endrullis and Hendriks (RTA 2009), on ground terms as in the paper.

use reins_core::{Budget, Problem, Start};
use reins_transform::{Labeling, Method, redex_algebra_sizes};

fn fixture(name: &str) -> Problem {
    let path = format!("{}/../../fixtures/outermost/{name}.trs", env!("CARGO_MANIFEST_DIR"));
    let parsed = reins_formats::read(&std::fs::read(&path).unwrap(), &path, None).unwrap();
    Problem { start: Start::Ground, ..parsed.problem }
}

fn algebra_sizes(name: &str) -> [usize; 2] {
    let sizes = redex_algebra_sizes(&fixture(name), &Budget::unlimited()).unwrap();
    [sizes.core, sizes.minimized]
}

fn rule_counts(name: &str) -> [usize; 2] {
    [Labeling::Minimal, Labeling::Maximal].map(|labeling| {
        let method = Method::DynamicLabeling { labeling };
        method.apply(&fixture(name), 1000, &Budget::unlimited()).unwrap().problem.clauses.len()
    })
}

#[test]
fn the_core_and_the_minimized_algebra_have_the_known_sizes() {
    assert_eq!(algebra_sizes("r0"), [2, 2]);
    assert_eq!(algebra_sizes("example-4-5"), [3, 2]);
    assert_eq!(algebra_sizes("example-5-4"), [4, 3]);
    assert_eq!(algebra_sizes("r2"), [2, 2]);
}

#[test]
fn minimal_and_maximal_labeling_give_the_known_numbers_of_rules() {
    assert_eq!(rule_counts("r0"), [4, 4]);
    assert_eq!(rule_counts("example-4-5"), [3, 3]);
    assert_eq!(rule_counts("example-5-4"), [30, 30]);
    assert_eq!(rule_counts("r2"), [3, 6]);
}

#[test]
fn example_4_6_has_five_patterns_and_one_merge() {
    assert_eq!(algebra_sizes("example-4-6")[0], 6);
}

#[test]
fn r1_has_ground_terms_only_with_the_fresh_constant() {
    assert_eq!(algebra_sizes("r1"), [0, 0]);
    let all_terms = Problem { start: Start::All, ..fixture("r1") };
    assert_eq!(redex_algebra_sizes(&all_terms, &Budget::unlimited()).unwrap().core, 4);
}
