//! Functional modules of Maude (Clavel et al., "Maude Manual", Chapters 3, 4 and 6).
//!
//! Where Maude warns and then drops a statement or picks one of two readings, we refuse the file.

mod attributes;
mod chart;
mod declarations;
mod grammar;
mod library;
mod prelude;
mod print;
mod problem;
mod reading;
mod statements;
mod syntax;
mod tokens;
mod unit;
mod write;

use reins_core::{Module, Term};

pub(crate) use declarations::Variables;
pub(crate) use library::opens_file;
pub(crate) use problem::{as_rules, beyond_rules, lost_as_rules};
pub(crate) use write::write;

use crate::diagnostic::Fault;
use crate::{Format, Metadata, Options, Parsed, ReadError};
use grammar::{Category, Grammar};
use library::Library;
use reading::{Piece, Sorted};

pub(crate) fn read(text: &str, name: &str, options: Options) -> Result<Parsed, ReadError> {
    let library = Library::new(text, name, options.path)?;
    flatten(&library, options.module).map_err(|fault| library.error(fault))
}

fn flatten(library: &Library, chosen: Option<&str>) -> Result<Parsed, Fault> {
    let mut warnings = Vec::new();
    let parts = library.parts(chosen, &mut warnings)?;
    let mut declared = declarations::read(&parts, &mut warnings)?;
    let module = statements::read(&parts, &declared, &mut warnings)?;
    Ok(Parsed {
        problem: problem::build(module, &declared.families),
        format: Format::Maude,
        states_strategy: true,
        metadata: Metadata::default(),
        warnings: library.warnings(warnings),
        header: None,
        variables: declared.variables.pop().unwrap_or_default(),
    })
}

pub(crate) fn read_term(text: &str, module: &Module, variables: &Variables) -> Result<Term, Fault> {
    let grammar = Grammar::new(module, variables, |_| true);
    let tokens = tokens::tokenize(text, 0)?;
    // People are used to closing a term with a period.
    let is_closed = matches!(&tokens[..], [_, .., period, _] if period.text == ".");
    let read =
        |tokens| reading::read(&grammar, tokens::Cursor(tokens), Category::Term, Sorted::All);
    let mut reading = read(&tokens);
    if is_closed && reading.is_err() {
        reading = read(&tokens[..tokens.len() - 1]);
    }
    match reading?.pieces.pop() {
        Some(Piece::Term(term)) => Ok(term),
        _ => unreachable!("a term is read as one piece"),
    }
}

pub(crate) fn write_term(term: &Term, module: &Module, variables: &Variables) -> String {
    print::Printer::new(module, variables).print(term)
}
