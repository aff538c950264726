//! How one prover is called.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use itertools::Itertools;
use reins_formats::Format;
use serde::Deserialize;

use super::Kind;

/// The placeholder in an argument for the problem's file.
pub(super) const FILE: &str = "{file}";

/// The working directory of a prover.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Place {
    /// The temporary folder that holds the problem.
    #[default]
    Temporary,
    /// The folder that holds the program.
    Program,
}

/// Where a prover prints its proof.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Stream {
    #[default]
    Stdout,
    Stderr,
}

/// An external prover.
#[derive(Clone, Debug)]
pub struct Adapter {
    /// Its name for `--prover`.
    pub name: String,
    /// The format that it reads.
    pub format: Format,
    /// The kinds of problem that it understands, beside plain ones.
    pub accepts: Vec<Kind>,
    /// Paths, or names to look for in `PATH`. The first that exists counts.
    pub(super) programs: Vec<PathBuf>,
    pub(super) arguments: Vec<String>,
    pub(super) environment: BTreeMap<String, String>,
    pub(super) run_in: Place,
    pub(super) proof_on: Stream,
    /// First lines that mean MAYBE.
    pub(super) gives_up: Vec<String>,
}

/// A prover's program is missing.
#[derive(Debug, thiserror::Error)]
#[error("there is no executable {0}")]
pub struct NotFound(String);

impl Adapter {
    pub(super) fn new(name: &str, format: Format) -> Self {
        Adapter {
            name: name.to_owned(),
            format,
            accepts: Vec::new(),
            programs: Vec::new(),
            arguments: vec![FILE.to_owned()],
            environment: BTreeMap::new(),
            run_in: Place::default(),
            proof_on: Stream::default(),
            gives_up: Vec::new(),
        }
    }

    /// The absolute path of the program.
    pub fn locate(&self) -> Result<PathBuf, NotFound> {
        let mut found = self.programs.iter().filter_map(|program| which::which(program).ok());
        found.find_map(|program| path::absolute(program).ok()).ok_or_else(|| {
            let describe = |program: &PathBuf| {
                let place = if program.is_absolute() { "" } else { " in PATH" };
                format!("`{}`{place}", program.display())
            };
            NotFound(self.programs.iter().map(describe).join(" or "))
        })
    }

    /// The call for the problem in `file`. Each argument stays one word, and no shell sees it.
    pub(super) fn command(
        &self,
        file: &Path,
        timeout: Duration,
        threads: usize,
    ) -> io::Result<Command> {
        let program = self.locate().map_err(io::Error::other)?;
        let beside = match self.run_in {
            Place::Temporary => file.to_owned(),
            Place::Program => program.canonicalize()?,
        };
        // Provers read this into a machine integer, and some take 0 for no limit.
        let seconds = timeout.as_secs_f64().ceil().clamp(1.0, 1e6).to_string();
        let fill = |argument: &String| {
            let text = argument.replace("{timeout}", &seconds);
            let text = text.replace("{threads}", &threads.to_string());
            text.split(FILE).map(OsString::from).collect_vec().join(file.as_os_str())
        };
        let mut command = Command::new(program);
        command.args(self.arguments.iter().map(fill)).envs(&self.environment);
        command.current_dir(beside.parent().unwrap_or(&beside));
        Ok(command)
    }
}
