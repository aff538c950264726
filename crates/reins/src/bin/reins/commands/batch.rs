//! `reins batch`.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use reins_runner::{Batch, Prover, Reply, Row, Summary, Verdicts, find_problems};

use crate::failure::{Failure, Result};
use crate::input::{Input, is_dash};
use crate::limits::{SearchLimits, cores};
use crate::output;

/// How long after its time limit a prover counts as hung.
const GRACE: Duration = Duration::from_secs(5);

/// Prove many problems, each in a process of its own, and write one JSON line for each
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reins batch tpdb-samples --expect tpdb-samples/verdicts.tsv --timeout 10 --output results.jsonl")]
pub struct Args {
    /// Problem files, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Where to write the results
    #[arg(long, short, value_name = "RESULTS.jsonl")]
    output: PathBuf,

    /// Fail if an answer contradicts this table; may be given several times
    #[arg(long, value_name = "VERDICTS.tsv")]
    expect: Vec<PathBuf>,

    /// The problems to run at once [default: the cores divided by --threads]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// The cores for each problem
    #[arg(long, value_name = "N", default_value = "1")]
    threads: NonZeroUsize,

    #[command(flatten)]
    limits: SearchLimits,

    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result {
    if args.paths.iter().chain([&args.output]).any(|path| is_dash(path)) {
        return Err(Failure::invalid("batch reads and writes files only, so `-` has no meaning"));
    }
    let problems = find_problems(&args.paths)?;
    let batch = Batch {
        prover: prover(args)?,
        timeout: args.limits.timeout,
        grace: GRACE,
        threads: args.threads.get(),
        jobs: args.jobs.map_or_else(|| cores() / args.threads, NonZeroUsize::get),
        verdicts: verdicts(&args.expect, &problems)?,
    };
    output::spare_inputs([&args.output], problems.iter().chain(&args.expect))?;
    let unwritable = |cause| output::unwritable(&args.output, cause);
    let mut results = File::create(&args.output).map_err(unwritable)?;

    let bar = progress_bar(problems.len());
    let mut summary = Summary::default();
    let finished = batch.run(&problems, |row| {
        // One unbuffered write per row: a run that is killed keeps every row that it finished.
        results.write_all((serde_json::to_string(&row)? + "\n").as_bytes())?;
        summary.add(&row);
        if let Some(complaint) = complaint(&row) {
            bar.suspend(|| output::note(complaint));
        }
        bar.set_message(format!("{} solved", summary.solved()));
        bar.inc(1);
        Ok(())
    });
    bar.finish_and_clear();
    finished.map_err(unwritable)?;

    output::print(&summary.to_string())?;
    let of_all = |count| format!("{count} of {}", problems.len());
    match (summary.contradictions(), summary.errors()) {
        (0, 0) => Ok(()),
        (0, errors) => Err(Failure::invalid(format!("{} problems failed", of_all(errors)))),
        (wrong, _) => {
            Err(Failure::refused(format!("{} answers contradict --expect", of_all(wrong))))
        }
    }
}

/// This program's `prove`, with the limits and input options of the batch.
fn prover(args: &Args) -> Result<Prover> {
    let program = env::current_exe()
        .map_err(|cause| Failure::invalid(format!("cannot find the reins program: {cause}")))?;
    let threads = format!("--threads={}", args.threads);
    let mut arguments = ["prove", "--proof=none", &threads].map(OsString::from).to_vec();
    arguments.extend(args.limits.arguments());
    arguments.extend(args.input.arguments());
    arguments.push("--".into());
    Ok(Prover { name: "reins".to_owned(), program, arguments })
}

/// Reads the tables. Tables that match no problem would let any answer pass, so that is an error.
fn verdicts(tables: &[PathBuf], problems: &[PathBuf]) -> Result<Verdicts> {
    let verdicts = Verdicts::read(tables)?;
    if tables.is_empty() {
        return Ok(verdicts);
    }
    let unlisted: Vec<_> = problems.iter().filter(|file| verdicts.lookup(file).is_none()).collect();
    if let Some(example) = unlisted.first() {
        let (count, total, example) = (unlisted.len(), problems.len(), example.display());
        let message =
            format!("--expect has no row for {count} of {total} problems, such as {example}");
        if count == total {
            return Err(Failure::invalid(message));
        }
        output::note(message);
    }
    Ok(verdicts)
}

fn complaint(row: &Row) -> Option<String> {
    if row.contradicts() {
        let expected = if row.answer == Reply::Yes { Reply::No } else { Reply::Yes };
        return Some(format!("{}: {} contradicts the known {expected}", row.problem, row.answer));
    }
    row.error.as_ref().map(|error| format!("{}: {error}", row.problem))
}

/// A bar on stderr, which stays hidden unless that is a terminal.
fn progress_bar(problems: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len}, {msg}")
        .expect("the template is well-formed");
    let bar = ProgressBar::new(problems as u64).with_style(style).with_message("0 solved");
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    bar
}
