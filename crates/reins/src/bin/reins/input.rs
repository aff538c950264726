//! The options of every command that reads problems.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use clap::ValueEnum;
use reins_core::{Start, Strategy};
use reins_formats::Format;
use reins_runner::{Loaded, Overrides};

use crate::failure::{self, Result};

/// The formats that can be written.
#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    Ari,
    #[value(alias = "xml")]
    Xtc,
    #[value(alias = "trs")]
    Wst,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Ari => Format::Ari,
            FormatName::Xtc => Format::Xtc,
            FormatName::Wst => Format::Wst,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum InputFormat {
    Ari,
    #[value(alias = "xml")]
    Xtc,
    #[value(alias = "trs")]
    Wst,
    Maude,
}

impl From<InputFormat> for Format {
    fn from(name: InputFormat) -> Self {
        match name {
            InputFormat::Ari => Format::Ari,
            InputFormat::Xtc => Format::Xtc,
            InputFormat::Wst => Format::Wst,
            InputFormat::Maude => Format::Maude,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    Full,
    Innermost,
    Outermost,
}

impl From<StrategyName> for Strategy {
    fn from(name: StrategyName) -> Self {
        match name {
            StrategyName::Full => Strategy::Full,
            StrategyName::Innermost => Strategy::Innermost,
            StrategyName::Outermost => Strategy::Outermost,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the problem")]
pub struct Input {
    /// The format of the problem [default: found from the content]
    #[arg(long)]
    format: Option<InputFormat>,

    /// The module to read from a Maude file [default: the last]
    #[arg(long, value_name = "NAME")]
    module: Option<String>,

    /// The strategy [default: the file's; for ARI, then that of a TPDB category folder in the
    /// path; then full]
    #[arg(long)]
    strategy: Option<StrategyName>,

    /// Ask about ground terms over the given signature, instead of all terms
    #[arg(long)]
    pub ground: bool,
}

impl Input {
    /// Reads the problem and shows the reader's warnings.
    pub fn load(&self, path: &Path) -> Result<Loaded> {
        let overrides = Overrides {
            format: self.format.map(Format::from),
            module: self.module.as_deref(),
            strategy: self.strategy.map(Strategy::from),
            start: if self.ground { Start::Ground } else { Start::All },
        };
        let loaded = match is_dash(path) {
            true => Loaded::from_reader(io::stdin().lock(), &name(path), overrides),
            false => Loaded::from_file(path, overrides),
        }?;
        loaded.parsed.warnings.iter().for_each(|warning| failure::show(warning));
        Ok(loaded)
    }

    /// The arguments that give another `reins` these options.
    pub fn arguments(&self) -> Vec<OsString> {
        let format = self.format.map(|format| format!("--format={}", value_name(format)));
        let strategy = self.strategy.map(|strategy| format!("--strategy={}", value_name(strategy)));
        let ground = self.ground.then(|| "--ground".to_owned());
        let module = self.module.as_ref().map(|name| format!("--module={name}"));
        [format, module, strategy, ground].into_iter().flatten().map(OsString::from).collect()
    }
}

fn value_name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// Whether the path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub fn name(path: &Path) -> String {
    if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}
