//! Proofs that earlier releases have written. They must stay valid, so they are never rewritten.

use std::fs;

use crate::{Desk, repository};

#[test]
fn every_stored_proof_is_still_accepted() {
    let (desk, folder) = (Desk::with_samples(), repository().join("fixtures/stored"));
    let index = fs::read_to_string(folder.join("index.tsv")).unwrap();
    assert!(index.lines().count() > 10);
    for line in index.lines() {
        let [proof, problem, answer] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let proof = fs::read_to_string(folder.join(proof)).unwrap();
        assert_eq!(desk.pipe(&proof, &format!("check {problem} -"), 0).answer(), answer);
    }
}
