//! A run over many problems. Each gets a process of its own, so that its time includes start-up
//! and reading, and a crash or a hang costs one row.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use crate::child::{self, Exit};
use crate::row::VERSION;
use crate::{Placement, Reply, Row, Verdicts};

/// A command that takes a problem file as its last argument and prints `YES`, `NO` or `MAYBE` as
/// its first line.
#[derive(Clone, Debug)]
pub struct Prover {
    /// Its name in the results.
    pub name: String,
    /// The program.
    pub program: PathBuf,
    /// The arguments before the file. They tell the prover its limits.
    pub arguments: Vec<OsString>,
}

/// The settings of a run.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The prover.
    pub prover: Prover,
    /// The time limit that the prover was told.
    pub timeout: Duration,
    /// How long after that limit it is killed.
    pub grace: Duration,
    /// The number of threads that it was told.
    pub threads: usize,
    /// How many problems run at once.
    pub jobs: usize,
    /// The known answers.
    pub verdicts: Verdicts,
}

impl Batch {
    /// Runs the problems and hands each row to `record` as soon as it is known. If `record`
    /// fails, the problems under way finish and the run ends with its error.
    pub fn run(
        &self,
        problems: &[PathBuf],
        mut record: impl FnMut(Row) -> io::Result<()>,
    ) -> io::Result<()> {
        let next = &AtomicUsize::new(0);
        thread::scope(|scope| {
            let (sender, rows) = mpsc::sync_channel(0);
            for _ in 0..self.jobs.max(1).min(problems.len()) {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, move || {
                    while let Some(problem) = problems.get(next.fetch_add(1, Ordering::Relaxed)) {
                        if sender.send(self.attempt(problem)).is_err() {
                            break;
                        }
                    }
                })?;
            }
            drop(sender);
            rows.into_iter().try_for_each(&mut record)
        })
    }

    fn attempt(&self, problem: &Path) -> Row {
        let mut command = Command::new(&self.prover.program);
        command.args(&self.prover.arguments).arg(problem);
        let start = Instant::now();
        let exit = child::run(&mut command, self.timeout.saturating_add(self.grace));
        let seconds = start.elapsed().as_micros() as f64 / 1e6;
        let reply = match exit {
            Ok(Some(exit)) => reply(&exit),
            Ok(None) => Err(format!("killed {:?} after its time limit", self.grace)),
            Err(cause) => Err(format!("cannot run {}: {cause}", self.prover.program.display())),
        };
        let place = Placement::of(problem);
        Row {
            version: VERSION,
            problem: problem.to_string_lossy().into_owned(),
            category: place.as_ref().map(|place| place.category.to_string()),
            name: place.map(|place| place.name),
            prover: self.prover.name.clone(),
            answer: *reply.as_ref().unwrap_or(&Reply::Error),
            seconds,
            timeout: self.timeout.as_secs_f64(),
            threads: self.threads,
            expected: self.verdicts.lookup(problem),
            error: reply.err(),
            checked: None,
            options: Vec::new(),
        }
    }
}

fn reply(exit: &Exit) -> Result<Reply, String> {
    if !exit.status.success() {
        let said = exit.stderr.trim();
        let separator = if said.is_empty() { "" } else { ": " };
        return Err(format!("{}{separator}{said}", exit.status));
    }
    match exit.stdout.lines().next().unwrap_or_default() {
        "YES" => Ok(Reply::Yes),
        "NO" => Ok(Reply::No),
        "MAYBE" => Ok(Reply::Maybe),
        other => Err(format!("the first line is no answer: `{other:.80}`")),
    }
}
