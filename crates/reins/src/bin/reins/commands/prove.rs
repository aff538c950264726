//! `reins prove`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ValueEnum;
use reins_proof::html;
use reins_proof::{CpfVersion, JSON_VERSION};
use reins_prover::{Open, Outcome};
use reins_runner::Loaded;
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::input::{Input, is_dash};
use crate::limits::SearchLimits;
use crate::output;

/// Decide whether a system terminates: YES, NO or MAYBE, then the checked proof
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reins prove --strategy outermost system.trs
  reins prove system.ari --timeout 10 --proof json --output proof.json")]
pub struct Args {
    /// The problem, or - for standard input
    file: PathBuf,

    /// The form of the proof; `reins check` reads json
    #[arg(long, value_name = "FORM", default_value = "text")]
    proof: Form,

    /// Write the proof to this file, and only the answer to stdout
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The cores to use [default: all]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    #[command(flatten)]
    limits: SearchLimits,

    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    Text,
    Json,
    Html,
    /// A certificate for CeTA 3; the search keeps to what that can express
    Cpf,
    /// The same for CeTA 2
    Cpf2,
    None,
}

/// MAYBE in JSON. It starts like a proof, so that `check` can say what it is.
#[derive(Serialize)]
struct StoredMaybe<'a> {
    version: u32,
    answer: &'static str,
    open: &'a Open,
}

pub fn run(args: &Args) -> Result {
    let start = Instant::now();
    if let Some(path) = &args.output {
        if args.proof == Form::None {
            return Err(Failure::invalid("--proof none leaves nothing to write to --output"));
        }
        output::check_destination(path)?;
        output::spare_inputs([path], [&args.file])?;
    }
    let loaded = args.input.load(&args.file)?;
    let mut options = args.limits.options(args.threads, start.elapsed());
    options.certifiable = matches!(args.proof, Form::Cpf | Form::Cpf2);
    let outcome = reins_prover::prove(&loaded.parsed.problem, &options);

    output::print(&match &outcome {
        Outcome::Proved(proof) => format!("{}\n", proof.answer()),
        Outcome::Open(_) => "MAYBE\n".to_owned(),
    })?;
    let printed = match (render(&args.file, &loaded, &outcome, args.proof)?, &args.output) {
        (Some(proof), Some(path)) => output::save(path, &proof),
        (Some(proof), None) => output::print(&proof),
        (None, _) => Ok(()),
    };
    // The process ends here, and freeing large terms one by one would only delay that.
    std::mem::forget((loaded, outcome));
    printed
}

fn render(file: &Path, loaded: &Loaded, outcome: &Outcome, form: Form) -> Result<Option<String>> {
    let mut text = match (form, outcome) {
        (Form::None, _) => return Ok(None),
        (Form::Text, Outcome::Proved(proof)) => {
            format!("{}\n\n{}", loaded.preamble(), proof.to_text())
        }
        (Form::Cpf, Outcome::Proved(proof)) => {
            proof.to_cpf(CpfVersion::Three).map_err(Failure::refused)?
        }
        (Form::Cpf2, Outcome::Proved(proof)) => {
            proof.to_cpf(CpfVersion::Two).map_err(Failure::refused)?
        }
        (Form::Text | Form::Cpf | Form::Cpf2, Outcome::Open(open)) => {
            format!("{}\n\n{open}", loaded.preamble())
        }
        (Form::Html, _) => {
            let (answer, sections) = match outcome {
                Outcome::Proved(proof) => (proof.answer().to_string(), proof.sections()),
                Outcome::Open(open) => ("MAYBE".to_owned(), open.sections()),
            };
            let name = if is_dash(file) { "standard input".into() } else { file.to_string_lossy() };
            html::page(&name, &answer, &loaded.preamble(), &sections)
        }
        (Form::Json, Outcome::Proved(proof)) => proof.to_json(),
        (Form::Json, Outcome::Open(open)) => {
            let stored = StoredMaybe { version: JSON_VERSION, answer: "MAYBE", open };
            serde_json::to_string_pretty(&stored).map_err(Failure::invalid)?
        }
    };
    if !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(Some(text))
}
