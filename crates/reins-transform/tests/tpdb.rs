//! The transformations on TPDB's TRS_Outermost. With `--nocapture`, the tests print the figures
//! of docs/transformations.md.

use std::path::PathBuf;

use itertools::Itertools;
use reins_core::{Budget, Problem, Strategy};
use reins_transform::{TransformError, outermost_methods, redex_algebra_sizes};
use walkdir::WalkDir;

const MAX_RULES: usize = 2000;

fn problems() -> Vec<(String, Problem)> {
    let shared = std::env::var_os("REINS_SHARED").expect("REINS_SHARED names the data folder");
    let entries = WalkDir::new(PathBuf::from(shared).join("tpdb/ari/TRS_Outermost"));
    let paths = entries.sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let read = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let parsed = reins_formats::read(&std::fs::read(&path).unwrap(), &name, None).unwrap();
        (name, parsed.problem.with_strategy(Strategy::Outermost))
    };
    let is_ari = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "ari");
    let problems = paths.filter(is_ari).map(read).collect_vec();
    assert_eq!(problems.len(), 279);
    problems
}

#[test]
#[ignore = "needs TPDB in REINS_SHARED"]
fn the_algebras_are_as_small_as_in_the_paper() {
    let (mut core, mut minimized, mut largest) = (0, 0, (0, 0, String::new()));
    for (name, problem) in problems() {
        let sizes = redex_algebra_sizes(&problem, &Budget::unlimited()).unwrap();
        core += sizes.core;
        minimized += sizes.minimized;
        largest = largest.max((sizes.minimized, sizes.core, name));
    }
    let averages = format!("{:.2}, {:.2}", core as f64 / 279.0, minimized as f64 / 279.0);
    println!("average core and minimized algebra: {averages}; largest: {largest:?}");
    // The paper has 4.6 and 3.4, on the 291 problems of 2008.
    assert_eq!(averages, "4.72, 3.42");
    assert_eq!(largest, (22, 34, "Hamming".to_owned()));
}

#[test]
#[ignore = "needs TPDB in REINS_SHARED"]
fn each_method_gives_a_small_system_for_most_problems() {
    let problems = problems();
    for method in outermost_methods() {
        let count = |(name, problem): &(String, Problem)| match method.apply(
            problem,
            MAX_RULES,
            &Budget::unlimited(),
        ) {
            Ok(result) => Some(result.problem.clauses.len()),
            Err(TransformError::TooLarge { what: "rules", .. }) => None,
            Err(error) => panic!("{method:?} on {name}: {error}"),
        };
        let counts = problems.iter().filter_map(count).sorted().collect_vec();
        assert!(counts.len() >= 220, "{method:?} fits only {} problems", counts.len());
        let median = counts[problems.len() / 2];
        println!("{method:?}: median {median}, {} within {MAX_RULES} rules", counts.len());
    }
}
