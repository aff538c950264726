//! `reins completions`.

use clap_complete::Shell;

use crate::failure::Result;
use crate::output;

/// Print a script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reins completions bash")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "reins", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}
