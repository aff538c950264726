//! Collects labeled rules into a context-sensitive problem, names its symbols, and explains them.

use itertools::Itertools;
use reins_core::{Map, Problem, Rule, Set, Symbol, Term, Var};

use super::alphabet::Alphabet;
use super::contexts::Frame;
use super::instances::{Change, Instance, Instances};
use super::labeler::{Argument, Labeled, Labeler};
use crate::error::Result;
use crate::meter::{Limits, Meter};
use crate::{Carries, Detail, Transformed};

/// The legend gives only the size of a larger shape.
const MAX_PRINTED_SHAPE: usize = 100;

pub(super) struct Output<'a> {
    labeler: &'a Labeler,
    alphabet: Alphabet,
    symbols: Map<Labeled, Symbol>,
    markers: Vec<Symbol>,
    rules: Vec<Rule>,
    /// The rules up to renaming of variables.
    seen: Set<Rule>,
    meter: Meter<'a>,
}

impl<'a> Output<'a> {
    pub(super) fn new(labeler: &'a Labeler, alphabet: Alphabet, limits: Limits<'a>) -> Self {
        Output {
            labeler,
            alphabet,
            symbols: Map::default(),
            markers: Vec::new(),
            rules: Vec::new(),
            seen: Set::default(),
            meter: limits.meter("occurrences of symbols and variables"),
        }
    }

    /// The symbol that stands for `labeled` in the output.
    pub(super) fn symbol(&mut self, labeled: &Labeled) -> Symbol {
        if let Some(&known) = self.symbols.get(labeled) {
            return known;
        }
        // Any other label determines the redex flag.
        let suffix = if self.labeler.detail == Detail::Minimal && labeled.redex {
            "_redex".to_owned()
        } else {
            labeled.label.iter().map(|value| format!("_{value}")).join("")
        };
        let symbol = self.alphabet.names.variant(labeled.symbol, &suffix);
        self.symbols.insert(labeled.clone(), symbol);
        symbol
    }

    /// A new frozen unary symbol that records a change of value.
    pub(super) fn marker(&mut self, (old, new): Change) -> Symbol {
        let marker = self.alphabet.names.fresh(&format!("relabel_{old}_{new}"), 1);
        self.markers.push(marker);
        marker
    }

    /// The rule of `instance`, with its labels.
    pub(super) fn labeled(&mut self, instance: &Instance, instances: &Instances) -> Rule {
        let mut position = 0;
        let mut next = |_| {
            position += 1;
            self.symbol(&instances.symbols[instance.labels[position - 1] as usize])
        };
        instance.rule.map(|side| side.map_symbols(&mut next))
    }

    /// `rule` in the hole of `frame`, with fresh variables beside it.
    pub(super) fn framed(&mut self, frame: &Frame, rule: &Rule) -> Rule {
        let first = rule.index_bound().max(1);
        let mut wrap = |labeled: &Labeled, inner: &Term| {
            let siblings = (first..).map(|index| Term::var(Var::numbered(index)));
            let mut args = siblings.take(labeled.symbol.arity() - 1).collect_vec();
            args.insert(frame.hole, inner.clone());
            Term::app(self.symbol(labeled), args)
        };
        Rule::new(wrap(&frame.before, &rule.lhs), wrap(&frame.after, &rule.rhs))
    }

    /// Adds `rule`, unless a variant of it is there.
    pub(super) fn push(&mut self, rule: Rule) -> Result<()> {
        self.meter.charge(rule.size())?;
        if self.seen.insert(rule.canonical()) {
            self.rules.push(rule);
        }
        Ok(())
    }

    /// The result, for which only YES is claimed to carry back.
    pub(super) fn finish(self) -> Transformed {
        let legend = self.legend();
        let mut problem = Problem::from_rules(self.rules);
        let labeled = self.symbols.iter().map(|(labeled, &symbol)| {
            let active = self.labeler.map.active_args(labeled.symbol);
            (symbol, active.filter(|_| !labeled.redex).collect_vec())
        });
        for (symbol, active) in labeled.chain(self.markers.iter().map(|&f| (f, Vec::new()))) {
            if problem.signature.contains(symbol) {
                problem.replacement.set(symbol, active);
            }
        }
        Transformed { problem, carries: Carries { yes: true, no: false }, legend }
    }

    fn legend(&self) -> Vec<String> {
        let Alphabet { top, fresh, names, .. } = &self.alphabet;
        let shapes = &self.labeler.algebra.shapes;
        if shapes.is_empty() {
            return vec!["There is no constant, hence no ground term and no step.".to_owned()];
        }
        let mut lines = vec![format!("The new symbol {top} stands above the whole term.")];
        if let Some([constant, unary]) = fresh {
            lines.push(format!(
                "The new constant {constant} and the new unary symbol {unary} stand for variables \
                 and unknown symbols."
            ));
        }
        lines.extend(names.renamed().map(|(symbol, stem)| format!("{symbol} is written {stem}.")));
        lines.push("A term has the value of the most specific shape that it matches.".to_owned());
        for (value, shapes) in shapes.iter().enumerate() {
            lines.push(format!("Value {value}: {}", shapes.iter().map(shape_text).join(" or ")));
        }
        lines.extend(self.label_lines());
        if !self.markers.is_empty() {
            lines.push(
                "A marker relabel_i_j says that the value of its argument has changed from i to j."
                    .to_owned(),
            );
        }
        lines
    }

    fn label_lines(&self) -> Vec<String> {
        let general = match self.labeler.detail {
            Detail::Minimal => "A symbol that ends in _redex heads a redex.",
            Detail::Maximal => "The numbers after a symbol are the values of its arguments.",
            Detail::Local | Detail::Propagated => {
                "The numbers after a symbol are classes of values, each named by its least value."
            }
        };
        let mut lines = vec![general.to_owned()];
        if matches!(self.labeler.detail, Detail::Local | Detail::Propagated) {
            for (&symbol, arguments) in &self.labeler.arguments {
                let shown = arguments.iter().enumerate().filter(|(_, argument)| argument.shown);
                let places = shown
                    .map(|(i, argument)| format!("argument {} ({})", i + 1, classes_text(argument)))
                    .join(" and ");
                if !places.is_empty() {
                    let stem = self.alphabet.names.stem(symbol);
                    lines.push(format!("{stem} is labeled by {places}."));
                }
            }
        }
        lines
    }
}

fn shape_text(shape: &Term) -> String {
    match shape.root() {
        Some(root) if shape.size() > MAX_PRINTED_SHAPE => {
            format!("{root}(...) of size {}", shape.size())
        }
        _ => shape.to_string(),
    }
}

fn classes_text(Argument { partition, .. }: &Argument) -> String {
    let class = |least| format!("{{{}}}", partition.part(least).join(", "));
    partition.representatives().map(class).join(", ")
}
