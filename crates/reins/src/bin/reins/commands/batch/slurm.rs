//! A batch on a Slurm cluster: a job array with one shard to a task, and a job that merges them.
//!
//! The job script is fixed. Paths and options reach it as arguments, so no shell parses them.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::path::{self, Path};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use super::ledger::shard_folder;
use crate::failure::{Failure, Result};
use crate::output::{self, unwritable};

const SCRIPT: &str = r#"#!/bin/sh
role=$1 program=$2 results=$3 count=$4
shift 4
if [ "$role" = merge ]; then
  exec "$program" batch --output="$results" --resume --merge="$results.shards" "$@"
fi
exec "$program" batch --output="$results.shards/$SLURM_ARRAY_TASK_ID-of-$count.jsonl" --resume \
  --shard="$SLURM_ARRAY_TASK_ID/$count" --skip="$results" "$@"
"#;

/// The file in the shard folder that lists the jobs submitted.
const JOBS: &str = "jobs";

#[derive(clap::Args)]
#[command(next_help_heading = "On a cluster")]
#[group(id = "cluster")]
pub struct Options {
    /// Submit this many shards to Slurm as a job array, and a job that merges their results
    #[arg(long, value_name = "SHARDS", conflicts_with_all = ["shard", "merge"])]
    pub slurm: Option<NonZeroUsize>,

    /// An option for sbatch, as in --sbatch=--partition=short; may be given several times
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,

    /// Wait for the jobs, then end as a batch on this machine would
    #[arg(long, requires = "slurm")]
    pub wait: bool,
}

/// What the jobs run.
pub struct Submission<'a> {
    pub program: &'a Path,
    pub results: &'a Path,
    pub csv: Option<&'a Path>,
    pub shards: NonZeroUsize,
    /// The cores that a shard needs.
    pub cores: usize,
    /// The other arguments of `reins batch`.
    pub arguments: Vec<OsString>,
}

impl Submission<'_> {
    pub fn submit(&self, options: &Options) -> Result {
        let folder = shard_folder(self.results);
        let logs = log_pattern(&folder)?;
        fs::create_dir_all(&folder).map_err(|cause| unwritable(&folder, cause))?;
        let script = path::absolute(folder.join("job.sh")).map_err(Failure::invalid)?;
        output::save(&script, SCRIPT)?;
        let shards = self.shards;
        // Of two equal options, sbatch takes the later.
        let sbatch =
            |role: &str, cores: usize, fixed: String, log: &str, extra: Option<OsString>| {
                let mut command = Command::new("sbatch");
                command
                    .args([format!("--job-name=reins-{role}"), format!("--cpus-per-task={cores}")]);
                command.args([&format!("--output={logs}/{log}.log"), "--open-mode=append"]);
                command.args(&options.sbatch).args(["--parsable", &fixed]).arg(&script).arg(role);
                command.arg(self.program).arg(self.results).arg(shards.to_string());
                job_id(&ask(command.args(extra).args(&self.arguments))?)
            };
        let array = sbatch("shard", self.cores, format!("--array=1-{shards}"), "%a", None)?;
        output::save(&folder.join(JOBS), &format!("{array}\n"))?;
        let csv = self.csv.map(|csv| super::option("--csv=", csv));
        let merge = sbatch("merge", 1, format!("--dependency=afterany:{array}"), "merge", csv)
            .map_err(|failure| {
                failure.about(&format!("job {array} is queued, but not its merge"))
            })?;
        output::save(&folder.join(JOBS), &format!("{array}\n{merge}\n"))?;
        output::note(format!(
            "Submitted {shards} shards as job {array}. Job {merge} merges them into {}. The logs \
             are in {}.",
            self.results.display(),
            folder.display()
        ));
        Ok(())
    }
}

/// The jobs for these results that Slurm still has.
pub fn live_jobs(results: &Path) -> Result<Vec<String>> {
    let list = shard_folder(results).join(JOBS);
    let Ok(ours) = fs::read_to_string(&list) else {
        return Ok(Vec::new());
    };
    let queue = ask(Command::new("squeue").args(["--me", "--all", "--noheader", "--format=%F"]))
        .map_err(|failure| {
            failure.about(&format!("cannot tell whether the jobs in {} have ended", list.display()))
        })?;
    let is_live = |id: &&str| queue.split_whitespace().any(|queued| queued == *id);
    let live = Vec::from_iter(ours.lines().filter(is_live).map(str::to_owned));
    if live.is_empty() {
        // Slurm reuses its ids. If the list cannot be removed, it only costs another question.
        let _ = fs::remove_file(list);
    }
    Ok(live)
}

/// Returns when the jobs have left the queue. It asks less and less often, to spare the controller.
pub fn wait(results: &Path) -> Result {
    let mut pause = Duration::from_millis(500);
    while !live_jobs(results)?.is_empty() {
        thread::sleep(pause);
        pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
    }
    Ok(())
}

/// The folder as sbatch's `--output` takes it, where `%` is special and `\` cannot be written.
fn log_pattern(folder: &Path) -> Result<String> {
    let absolute = path::absolute(folder).map_err(Failure::invalid)?;
    let text = absolute.to_str().filter(|text| !text.contains('\\'));
    let cause = "Slurm needs a path in UTF-8 without a backslash";
    text.map(|text| text.replace('%', "%%")).ok_or_else(|| unwritable(&absolute, cause))
}

/// `sbatch --parsable` prints `ID` or `ID;CLUSTER`.
fn job_id(printed: &str) -> Result<u64> {
    let id = printed.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
    id.ok_or_else(|| Failure::invalid(format!("sbatch printed no job id: `{}`", printed.trim())))
}

/// The stdout of a Slurm command. Its stderr is ours.
fn ask(command: &mut Command) -> Result<String> {
    let name = OsStr::display(command.get_program()).to_string();
    let output = command.stdin(Stdio::null()).stderr(Stdio::inherit()).output();
    match output.map_err(|cause| Failure::invalid(format!("cannot run {name}: {cause}")))? {
        output if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into()),
        output => Err(Failure::invalid(format!("{name} failed with {}", output.status))),
    }
}
