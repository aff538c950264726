//! `reins man`.

use std::fs;
use std::path::PathBuf;

use clap_mangen::Man;

use crate::failure::{Failure, Result};
use crate::output;

/// Print the manual page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reins man --output man1")]
pub struct Args {
    /// The folder for reins.1, reins-prove.1 and so on
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, command: clap::Command) -> Result {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let Some(folder) = &args.output else { return output::print(&render(&command)?.1) };
    fs::create_dir_all(folder).map_err(|cause| output::unwritable(folder, cause))?;
    for command in [&command].into_iter().chain(command.get_subcommands()) {
        let (name, page) = render(command)?;
        output::save(&folder.join(name), &page)?;
    }
    Ok(())
}

/// The file name and the text of a page.
fn render(command: &clap::Command) -> Result<(String, String)> {
    let man = Man::new(command.clone()).source(concat!("reins ", env!("CARGO_PKG_VERSION")));
    let mut page = Vec::new();
    man.render(&mut page).map_err(Failure::invalid)?;
    Ok((man.get_filename(), String::from_utf8_lossy(&page).into_owned()))
}
