//! `batch`, and the samples against their table.

use crate::{Desk, RETRY, assert_contains, json_lines};

#[test]
fn every_supported_sample_gets_its_verdict() {
    let desk = Desk::with_samples();
    desk.run("batch tpdb-samples --expect tpdb-samples/verdicts.tsv --output results.jsonl");
    let rows = json_lines(&desk.read("results.jsonl"));
    assert!(rows.len() > 40);
    for row in rows {
        assert!(row["expected"].is_string(), "{row}");
        match row["category"].as_str().unwrap() {
            "TRS_Relative" => {
                assert_eq!(row["answer"], "MAYBE", "{row}");
            }
            _ => assert_eq!(row["answer"], row["expected"], "{row}"),
        }
    }
}

#[test]
fn a_row_has_its_stored_form() {
    let desk = Desk::new();
    desk.write("known.tsv", "problem\tknown\nA/retry\tOPEN\n");
    desk.run("batch TRS_Outermost --expect known.tsv --timeout 30 --threads 2 --output r.jsonl");
    let mut row = json_lines(&desk.read("r.jsonl")).remove(0);
    assert!(row["seconds"].take().as_f64().unwrap() > 0.0);
    let stored = serde_json::json!({
        "version": 1, "problem": "TRS_Outermost/A/retry.ari", "category": "TRS_Outermost",
        "name": "A/retry", "prover": "reins", "answer": "YES", "seconds": null, "timeout": 30.0,
        "threads": 2, "expected": "OPEN",
    });
    assert_eq!(row, stored);
}

#[test]
fn a_contradiction_fails_the_run_in_its_own_category_only() {
    let desk = Desk::new();
    desk.write("TRS_Standard/A/retry.ari", RETRY);
    for table in ["TRS_Standard.tsv", "TRS_Outermost.tsv"] {
        desk.write(table, "problem\tknown\nA/retry\tNO\n");
    }
    let tables = "--expect TRS_Standard.tsv --expect TRS_Outermost.tsv";
    let line = format!("batch TRS_Standard TRS_Outermost {tables} --output r.jsonl");
    let run = desk.fail(&line, 1, "1 of 2 answers contradict");
    assert_contains(&run.stderr, "TRS_Outermost/A/retry.ari: YES contradicts the known NO");
    assert_contains(&run.stdout, "total");
}

#[test]
fn a_table_that_matches_nothing_is_refused_before_the_results_are_replaced() {
    let desk = Desk::new();
    desk.write("known.tsv", "problem\tknown\nother\tYES\n").write("r.jsonl", "old");
    desk.fail("batch TRS_Outermost --expect known.tsv --output r.jsonl", 2, "no row for 1 of 1");
    assert_eq!(desk.read("r.jsonl"), "old");
}

#[test]
fn a_bad_file_costs_one_row_and_options_reach_each_problem() {
    let desk = Desk::new();
    desk.write("-bad.ari", "(format TRS");
    let line = "batch --strategy outermost --jobs 1 --output r.jsonl -- -bad.ari retry.ari";
    desk.fail(line, 2, "1 of 2 problems failed");
    let rows = json_lines(&desk.read("r.jsonl"));
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["answer"])), ["ERROR", "YES"]);
    assert_contains(rows[0]["error"].as_str().unwrap(), "-bad.ari:1:");
}
