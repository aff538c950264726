//! The comparison of problems that the round-trip tests share.

use std::collections::{BTreeSet, HashMap};

use reins_core::{Problem, Symbol, Term, Var};
use reins_formats::{Format, Written, read};

pub const FORMATS: [Format; 3] = [Format::Ari, Format::Xtc, Format::Wst];

/// What a problem says, up to the names of variables and the order of declarations. Relative
/// rules come last, as in XTC.
pub fn meaning(
    problem: &Problem,
    name: impl Fn(Symbol) -> String,
    with_unused: bool,
) -> (Vec<String>, BTreeSet<String>) {
    let signature = &problem.signature;
    let renamed: HashMap<_, _> =
        signature.symbols().map(|f| (f, Symbol::new(&name(f), f.arity()))).collect();
    let mut clauses: Vec<_> = problem.clauses.iter().collect();
    clauses.sort_by_key(|clause| clause.is_relative());
    let mut lines = vec![format!("{} {:?}", problem.strategy, problem.condition_kind)];
    for clause in &clauses {
        let mut seen = reins_core::Set::default();
        let mut number = |var| Term::var(Var::numbered(seen.insert_full(var).0 as u32 + 1));
        let terms = clause
            .terms()
            .map(|term| term.map_vars(&mut number).map_symbols(&mut |f| renamed[&f]).to_string());
        lines.push(format!("{:?} {}", terms.collect::<Vec<_>>(), clause.cost));
    }
    let used: BTreeSet<_> =
        clauses.iter().flat_map(|clause| clause.terms()).flat_map(Term::symbols).collect();
    let symbols = signature.symbols().filter(|f| with_unused || used.contains(f)).map(|f| {
        let active: Vec<_> = problem.replacement.active_args(f).collect();
        format!("{:?} {active:?} {:?}", renamed[&f], signature.declaration(f))
    });
    (lines, symbols.collect())
}

/// Asserts that `written` reads back as `problem`, under the renaming that it reports.
pub fn assert_survives(problem: &Problem, written: &Written, format: Format, label: &str) {
    let back = read(written.text.as_bytes(), label, None).unwrap();
    assert_eq!(back.format, format, "{label}");
    // A variable may be called like a constant, and the reader then says so.
    let is_due = |warning: &reins_formats::Warning| warning.cause().contains("so it is a variable");
    assert!(back.warnings.iter().all(is_due), "{:?}", back.warnings);
    let original = |f: Symbol| match written.renamed.iter().find(|(_, new)| new == f.name()) {
        Some((old, _)) => old.clone(),
        None => f.to_string(),
    };
    let is_whole = format != Format::Wst || written.remarks.is_empty();
    let expected = meaning(problem, |f| f.to_string(), is_whole);
    assert_eq!(meaning(&back.problem, original, is_whole), expected, "{label} as {format}");
}
