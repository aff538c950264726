//! Reading any bytes gives a problem or an error, and what is written can be read again.

use std::hint::black_box;

use reins_core::{Problem, Set, Symbol, Term};
use reins_formats::{Format, Parsed, read, write, write_portable};

/// Reads `bytes` in `format`, then writes the problem in each format and reads it back.
pub fn read_and_write(bytes: &[u8], format: Format) {
    black_box(str::from_utf8(bytes).map(reins_formats::detect).ok());
    let parsed = match read(bytes, "input", Some(format)) {
        Ok(parsed) => parsed,
        Err(error) => return drop(black_box(error.to_string())),
    };
    for format in [Format::Ari, Format::Xtc, Format::Wst, Format::Maude] {
        for writer in [write, write_portable] {
            if let Ok(written) = writer(&parsed.problem, &parsed.metadata, format) {
                read_back(&parsed, &written.text, format);
            }
        }
    }
}

fn read_back(original: &Parsed, text: &str, format: Format) {
    let copy = read(text.as_bytes(), "output", None)
        .unwrap_or_else(|error| panic!("the {format} output is refused: {error}\n{text}"));
    assert_eq!(copy.format, format, "the output is taken for another format:\n{text}");
    // Written as rules, a module loses the predefined operators that it does not use.
    if original.problem.module.is_none() {
        let (old, new) = (&original.problem, &copy.problem);
        assert_eq!(old.strategy, new.strategy, "the strategy changes:\n{text}");
        assert_eq!(old.forbidden.len(), new.forbidden.len(), "the patterns change:\n{text}");
        assert_eq!(shapes(old), shapes(new), "the rules change:\n{text}");
    }
}

/// Each rule with its conditions, cost, theories and active arguments, but without its names.
fn shapes(problem: &Problem) -> Vec<String> {
    let shapes = problem.clauses.iter().map(|clause| {
        let sides = Vec::from_iter(clause.terms().cloned());
        let whole = Term::app(Symbol::new("", sides.len()), sides);
        let mut seen = Set::default();
        let nameless = whole.map_symbols(&mut |symbol| {
            let number = seen.insert_full(symbol).0;
            let active = Vec::from_iter(problem.replacement.active_args(symbol));
            let theory = problem.signature.theory(symbol);
            Symbol::new(&format!("{number}{active:?}{theory:?}"), symbol.arity())
        });
        format!("{} {}", nameless.canonical(), clause.cost)
    });
    let mut shapes = Vec::from_iter(shapes);
    shapes.sort();
    shapes
}
