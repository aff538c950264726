//! `reins eval`.

use std::path::PathBuf;

use reins_core::{Problem, Strategy, Term};
use reins_formats::Parsed;
use reins_rewrite::{Evaluation, Halt, Rewriter, Traced, find_clash};

use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::output;

/// How many symbols are shown of a term that is not a result.
const SHOWN_SYMBOLS: usize = 60;

/// Evaluate a term under the problem's restriction
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  reins eval fixtures/patterns/example-2.ari '2nd(inf(0))' --trace")]
pub struct Args {
    /// The problem, or - for standard input
    file: PathBuf,

    /// The term, as f(x, a) or in the file's own syntax
    #[arg(allow_hyphen_values = true)]
    term: String,

    /// Stop with status 1 after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    steps: u64,

    /// After the result, print each step with its rule and position
    #[arg(long)]
    trace: bool,

    /// Go on into the arguments of the result, layer by layer, to the normal form
    #[arg(long)]
    normalize: bool,

    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result {
    let parsed = args.input.load(&args.file)?.parsed;
    let problem = &parsed.problem;
    let term = parsed.read_term(&args.term, "<term>").map_err(Failure::located)?;
    if problem.is_conditional() || problem.signature.has_theories() {
        return Err(Failure::invalid("conditions and theories cannot be evaluated"));
    }
    if let Some(reason) = why_not_head_normal(problem).filter(|_| args.normalize) {
        output::note(format!("Warning: the result may not be a normal form, because {reason}."));
    }
    let rewriter = Rewriter::new(problem);
    let Evaluation { term: result, steps, halt } =
        rewriter.evaluate(term.clone(), args.normalize, args.steps, None);
    if halt.is_none() {
        output::print(&format!("{}\n", parsed.write_term(&result)))?;
    }
    if args.trace {
        // The result comes first, so the steps are taken again instead of being stored.
        let limit = if halt.is_some() { steps.min(TRACED_WHEN_HALTED) } else { steps };
        trace(&parsed, &rewriter, term, args.normalize, limit)?;
    }
    halt.map_or(Ok(()), |halt| {
        let so_far = parsed.write_term(&result.shortened(SHOWN_SYMBOLS));
        let flag = if matches!(halt, Halt::Steps(_)) { " (--steps)" } else { "" };
        Err(Failure::refused(format!("{halt}{flag}; the term so far is {so_far}")))
    })
}

/// How many steps are traced of an evaluation that does not end.
const TRACED_WHEN_HALTED: u64 = 1_000;

fn trace(parsed: &Parsed, rewriter: &Rewriter, term: Term, normalize: bool, limit: u64) -> Result {
    let mut printed = output::print(&format!("  {}\n", parsed.write_term(&term)));
    let mut show = |Traced { position, rule, result }: Traced| {
        let [lhs, rhs] = parsed.problem.clauses[rule].rule.sides().map(|t| parsed.write_term(t));
        let (result, number) = (parsed.write_term(&result), rule + 1);
        if printed.is_ok() {
            printed = output::print(&format!(
                "→ {result}    (at {position}, by rule {number}: {lhs} -> {rhs})\n"
            ));
        }
    };
    rewriter.evaluate(term, normalize, limit, Some(&mut show));
    printed
}

/// Why a term without an allowed step need not be a head-normal form.
fn why_not_head_normal(problem: &Problem) -> Option<String> {
    if problem.forbidden.is_empty() && problem.replacement.is_full() {
        return None;
    }
    let repeating = problem.rules().find(|rule| !rule.lhs.is_linear());
    let repeating = repeating.map(|rule| format!("the rule {rule} is not left-linear"));
    let combined = (problem.strategy != Strategy::Full && !problem.forbidden.is_empty())
        .then(|| format!("a forbidden redex also blocks {} steps", problem.strategy));
    repeating.or_else(|| find_clash(problem).map(|clash| clash.to_string())).or(combined)
}
