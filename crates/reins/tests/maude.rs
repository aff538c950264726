//! `reins eval` against Maude, on every `red` command in `fixtures/maude/agreement`.
//!
//! A command takes one line. It runs in the module that it names with `in`, or else in the one
//! that precedes it. Results must be the same text up to white space and the order of
//! commutative arguments.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;

const PATIENCE: Duration = Duration::from_secs(20);

struct Reduction {
    module: String,
    term: String,
}

fn fixtures() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/maude/agreement");
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    files
}

fn reductions(file: &Path) -> Vec<Reduction> {
    let text = fs::read_to_string(file).unwrap();
    let mut current = "";
    let mut found = Vec::new();
    for line in text.lines() {
        match line.split_once(' ') {
            Some(("fmod", rest)) => current = rest.split(' ').next().unwrap(),
            Some(("red" | "reduce", rest)) => {
                let body = rest.strip_suffix(" .").expect("a command takes one line");
                let named = body.strip_prefix("in ").and_then(|rest| rest.split_once(" : "));
                let (module, term) = named.unwrap_or((current, body));
                found.push(Reduction { module: module.into(), term: term.into() });
            }
            _ => {}
        }
    }
    found
}

/// Maude's result, or its warnings.
fn maude(file: &Path, module: &str, term: &str) -> Result<String, String> {
    let output = Command::new("maude")
        .args(["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch"])
        .arg(file)
        .write_stdin(format!("red in {module} : {term} .\nquit\n"))
        .timeout(PATIENCE)
        .output()
        .expect("maude must be installed");
    if !output.status.success() || !output.stderr.is_empty() {
        return Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    }
    // The file's own commands run first, so ours gives the last result.
    let stdout = String::from_utf8(output.stdout).unwrap();
    let (_, result) = stdout.rsplit_once("\nresult ").ok_or("no result")?;
    let (_sort, term) = result.split_once(": ").ok_or("no sort")?;
    Ok(term.trim_end().trim_end_matches("Bye.").trim_end().into())
}

/// Our result, or our error message.
fn reins(file: &Path, module: &str, term: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_reins"))
        .args(["eval", "--module", module, "--"])
        .arg(file)
        .arg(term)
        .timeout(PATIENCE)
        .output()
        .unwrap();
    if !output.status.success() {
        return Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    }
    Ok(String::from_utf8(output.stdout).unwrap().lines().next().ok_or("no result")?.into())
}

fn agree(file: &Path, module: &str, theirs: &str, ours: &str) -> bool {
    let [mut left, mut right] =
        [theirs, ours].map(|text| text.chars().filter(|c| !c.is_whitespace()).collect::<Vec<_>>());
    if left == right {
        return true;
    }
    // `==` evaluates its arguments, so alone it would accept a result that is not finished.
    left.sort_unstable();
    right.sort_unstable();
    left == right
        && maude(file, module, &format!("({theirs}) == ({ours})")).is_ok_and(|it| it == "true")
}

#[test]
#[ignore = "needs maude"]
fn evaluation_agrees_with_maude() {
    let files = fixtures();
    assert!(files.len() >= 30);
    let mut disagreements = Vec::new();
    for file in &files {
        let name = file.file_name().unwrap().to_string_lossy();
        let reductions = reductions(file);
        assert!(!reductions.is_empty(), "{name} has no command");
        for Reduction { module, term } in reductions {
            let theirs = maude(file, &module, &term)
                .unwrap_or_else(|warning| panic!("{name}: maude rejects {term}: {warning}"));
            match reins(file, &module, &term) {
                Ok(ours) if agree(file, &module, &theirs, &ours) => {}
                Ok(ours) | Err(ours) => disagreements
                    .push(format!("{name}: {term}\n  maude: {theirs}\n  reins: {ours}")),
            }
        }
    }
    assert!(disagreements.is_empty(), "\n{}", disagreements.join("\n"));
}

#[test]
#[ignore = "needs maude"]
fn only_commutative_arguments_may_change_places() {
    let file = fixtures().into_iter().find(|it| it.ends_with("sets.maude")).unwrap();
    assert!(agree(&file, "NAT-SETS", "1, 2, 3", "3,1,2"));
    assert!(!agree(&file, "NAT-SETS", "12, 3", "1, 23"));
    assert!(!agree(&file, "NAT-SETS", "1, 2", "1, 2, 1"));
}
