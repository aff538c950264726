//! Runs with `sh` as the prover, so that each "problem" is a script that acts one out.
#![cfg(unix)]

use std::time::Duration;
use std::{fs, io};

use reins_runner::{Agenda, Batch, Prover, Reply, Row, Summary, Verdicts, find_problems};
use tempfile::TempDir;

fn batch(timeout: Duration) -> Batch {
    let prover = Prover {
        name: "sh".into(),
        program: "sh".into(),
        arguments: Vec::new(),
        is_checked: false,
    };
    let verdicts = Verdicts::default();
    Batch {
        provers: vec![prover],
        memory_cap: 16 << 20,
        options: Vec::new(),
        timeout,
        grace: Duration::ZERO,
        threads: 1,
        jobs: 1,
        verdicts,
    }
}

fn scripts(scripts: &[&str]) -> (TempDir, Agenda) {
    let folder = TempDir::new().unwrap();
    for (i, script) in scripts.iter().enumerate() {
        fs::write(folder.path().join(format!("{i}.ari")), script).unwrap();
    }
    let problems = find_problems(&[folder.path()]).unwrap();
    (folder, Agenda::new(problems, vec!["sh".into()]).unwrap())
}

fn run(timeout: Duration, texts: &[&str]) -> Vec<Row> {
    let (_folder, problems) = scripts(texts);
    let mut rows = Vec::new();
    let record = |row| {
        rows.push(row);
        Ok(())
    };
    batch(timeout).run(&problems, record).unwrap();
    rows
}

const AMPLE: Duration = Duration::from_secs(60);

#[test]
fn a_failure_costs_one_row() {
    let flood = "echo NO; i=0; while [ $i -lt 200 ]; do printf '%1000s' x; i=$((i+1)); done";
    let texts = ["echo YES; kill -KILL $$", "echo bad >&2; exit 2", "echo YES!", flood];
    let rows = run(AMPLE, &texts);
    let answers: Vec<Reply> = rows.iter().map(|row| row.answer).collect();
    assert_eq!(answers, [Reply::Error, Reply::Error, Reply::Error, Reply::No]);
    assert!(rows[0].error.as_ref().unwrap().contains("SIGKILL"));
    assert_eq!(rows[1].error.as_deref(), Some("exit status: 2: bad"));
    assert_eq!(rows[2].error.as_deref(), Some("the first line is no answer: `YES!`"));
}

#[test]
fn a_hang_is_killed_even_with_its_pipes_closed() {
    let rows = run(Duration::from_millis(50), &["exec sleep 600", "exec sleep 600 >&- 2>&-"]);
    assert_eq!(rows.len(), 2);
    assert!(rows.iter().all(|row| row.error.as_ref().unwrap().starts_with("killed")));
}

#[test]
#[cfg(target_os = "linux")]
fn a_prover_past_its_memory_limit_is_killed() {
    let rows = run(AMPLE, &["x=$(printf '%32000000s' x); sleep 30; echo YES", "echo YES"]);
    assert_eq!(rows[0].error.as_deref(), Some("killed at over 16 MiB, past its memory limit"));
    assert_eq!((rows[1].answer, rows[1].checked), (Reply::Yes, Some(false)));
}

#[test]
fn a_run_that_cannot_record_stops() {
    let (folder, problems) = scripts(&["", "", ": > \"$0.ran\""]);
    let result = batch(AMPLE).run(&problems, |_| Err(io::ErrorKind::StorageFull.into()));
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert!(!folder.path().join("2.ari.ran").exists());
}

#[test]
fn the_summary_takes_the_median_of_solved_problems() {
    let mut summary = Summary::default();
    for (category, answer, seconds) in [
        ("TRS_Outermost", "YES", 0.001),
        ("TRS_Outermost", "NO", 0.004),
        ("TRS_Outermost", "MAYBE", 10.0),
        ("TRS_Innermost", "ERROR", 1.0),
    ] {
        let row = serde_json::json!({
            "version": 1, "problem": "x.ari", "category": category, "name": "x", "prover": "reins",
            "answer": answer, "seconds": seconds, "timeout": 10, "threads": 1, "expected": "YES",
        });
        summary.add(&serde_json::from_value(row).unwrap());
    }
    let table = "\
category       problems  YES  NO  MAYBE  errors  contradictions  median solved
TRS_Innermost         1    0   0      0       1               0              -
TRS_Outermost         3    1   1      1       0               1         2.5 ms
total                 4    1   1      1       1               1         2.5 ms
";
    assert_eq!(summary.to_string(), table);
}
