//! Certificates in the Certification Problem Format, which CeTA checks.
//!
//! A termination proof is replayed with the [textbook estimates](crate::Goal::textbook) that CeTA
//! is sure to confirm. So only a proof that was searched with them can be expected to convert.

mod loops;
mod orders;
mod termination;
mod xml;

use reins_core::{Pattern, Problem, Reach, Start, Strategy, Theory};

use self::xml::Xml;
use crate::{Answer, Checked, Flaw, Proof};

/// The versions of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CpfVersion {
    /// For CeTA 2.
    Two,
    /// For CeTA 3 and the competition.
    Three,
}

/// Why there is no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("CPF cannot express {0}")]
pub struct Uncertifiable(String);

impl From<Flaw> for Uncertifiable {
    fn from(flaw: Flaw) -> Self {
        Uncertifiable(format!("a step that needs sharper estimates than CeTA's: {flaw}"))
    }
}

type Result<T = ()> = std::result::Result<T, Uncertifiable>;

fn refuse<T>(what: impl Into<String>) -> Result<T> {
    Err(Uncertifiable(what.into()))
}

/// Fails if no certificate can state this answer for `problem`.
pub fn certifiable(problem: &Problem, answer: Answer) -> Result {
    let (frozen, patterns) = (!problem.replacement.is_full(), !problem.forbidden.is_empty());
    let has_axioms = problem.signature.has_theories();
    let is_yes = answer == Answer::Yes;
    refuse(match problem.strategy {
        _ if problem.module.is_some() => "Maude modules",
        _ if problem.is_conditional() => "the termination of conditional rules",
        _ if problem.is_relative() => "what reins knows about relative rules",
        _ if problem.signature.is_sorted() => "sorts",
        _ if problem.start == Start::Ground => "a question about ground terms",
        Strategy::OnDemand => "strategy annotations",
        Strategy::Innermost if frozen => "innermost rewriting under a replacement map",
        Strategy::Outermost if is_yes => "a proof of outermost termination",
        _ if is_yes && frozen => "a proof of context-sensitive termination",
        _ if is_yes && patterns => "a proof of termination under forbidden patterns",
        Strategy::Innermost if has_axioms => "a strategy modulo axioms",
        _ if !is_yes && has_axioms => "a loop modulo axioms",
        _ => return Ok(()),
    })
}

impl Checked {
    /// The proof as a certificate, with a final newline.
    pub fn to_cpf(&self, version: CpfVersion) -> Result<String> {
        let problem = self.problem();
        certifiable(problem, self.answer())?;
        let mut xml = Xml::new(version, &problem.signature);
        xml.element("certificationProblem", |xml| {
            if version == CpfVersion::Three {
                xml.leaf("cpfVersion", "3.0");
                xml.empty("lookupTables");
            }
            xml.element("input", |xml| input(xml, problem));
            if version == CpfVersion::Three {
                xml.element("property", |xml| xml.empty("termination"));
                xml.element("answer", |xml| xml.empty(&self.answer().to_string().to_lowercase()));
            } else {
                xml.leaf("cpfVersion", "2.1");
            }
            xml.element("proof", |xml| match self.proof() {
                Proof::Termination(steps) => termination::write(xml, problem, steps),
                Proof::Loop(lasso) => loops::write(xml, lasso),
                Proof::Automaton(automaton) => {
                    loops::write_automaton(xml, problem, automaton);
                    Ok(())
                }
                _ => refuse("this kind of loop"),
            })?;
            origin(xml);
            Result::Ok(())
        })?;
        Ok(xml.finish())
    }
}

fn input(xml: &mut Xml, problem: &Problem) {
    let signature = &problem.signature;
    if !signature.has_theories() {
        return xml.element("trsInput", |xml| {
            xml.rules("trs", problem.rules());
            strategy(xml, problem);
        });
    }
    xml.element("acRewriteSystem", |xml| {
        xml.rules("trs", problem.rules());
        for (tag, other) in [("Asymbols", Theory::C), ("Csymbols", Theory::A)] {
            let obeys = |&f: &_| signature.theory(f).is_some_and(|theory| theory != other);
            xml.element(tag, |xml| signature.symbols().filter(obeys).for_each(|f| xml.symbol(f)));
        }
    });
}

fn strategy(xml: &mut Xml, problem: &Problem) {
    let map = &problem.replacement;
    match (problem.strategy, map.is_full(), problem.forbidden.is_empty()) {
        (Strategy::Full, true, true) => {}
        (named, true, true) => xml.element("strategy", |xml| xml.empty(&named.to_string())),
        (Strategy::Full, false, true) => xml.nested(&["strategy", "contextSensitive"], |xml| {
            for symbol in problem.signature.symbols() {
                xml.element("replacementMapEntry", |xml| {
                    xml.symbol_with_arity(symbol);
                    map.active_args(symbol).for_each(|i| xml.leaf("position", i + 1));
                });
            }
        }),
        _ => xml.nested(&["strategy", "forbiddenPatterns"], |xml| {
            let implied = problem.strategy_as_patterns().into_iter().chain(map.as_patterns());
            for Pattern { term, position, reach } in implied.chain(problem.forbidden.clone()) {
                xml.element("forbiddenPattern", |xml| {
                    xml.term(&term);
                    xml.position(&position);
                    xml.empty(match reach {
                        Reach::Here => "here",
                        Reach::Below => "below",
                        Reach::Above => "above",
                    });
                });
            }
        }),
    }
}

fn origin(xml: &mut Xml) {
    let version = env!("CARGO_PKG_VERSION");
    match xml.version() {
        CpfVersion::Three => xml.nested(&["metaInformation", "toolInfos"], |xml| {
            xml.leaf("toolInfo", format_args!("reins {version}"));
        }),
        CpfVersion::Two => xml.nested(&["origin", "proofOrigin", "tool"], |xml| {
            xml.leaf("name", "reins");
            xml.leaf("version", version);
        }),
    }
}
