//! Instantiation and embedding (Gramlich and Schernhammer, "Extending Context-Sensitivity in Term
//! Rewriting", WRS 2009, Definitions 6 to 9).
//!
//! A rule, with the position of its original redex, is *stable* if no here-pattern can forbid that
//! step in any instance and context, and *obsolete* if one always does. Any other rule is split
//! into its instances for one variable, or into its embeddings in all flat contexts and `top`. The
//! stable rules then take exactly the allowed steps from `top(s)` to `top(t)`.
//!
//! The paper takes all splits at once. We take one, which already covers every case, and embed
//! only when no pattern asks about a variable. That keeps constructors from becoming defined.
//!
//! For all terms, a fresh unary symbol joins the instances. Send a variable `v` to `other(v)` and
//! a term with a foreign root `g` to `other(g(top(t₁), …, top(tₙ)))`: this keeps equalities and
//! matches, and gives each step a context that the rules know.

use reins_core::{
    Map, Pattern, Position, Problem, Rule, Set, Signature, Sort, Start, Substitution, Symbol, Term,
    Var, View, unifiable_apart,
};

use crate::error::Result;
use crate::meter::Limits;
use crate::{Carries, Transformed};

/// What has to happen to a rule.
enum Verdict {
    Stable,
    Obsolete,
    Instantiate(Var),
    Embed,
}

struct Embedder<'a> {
    problem: &'a Problem,
    patterns: &'a [Pattern],
    /// The symbols that terms are built from: with ground terms, those that occur in one.
    symbols: Vec<Symbol>,
    /// The problem's signature and the new symbols, which have no sorts.
    signature: Signature,
    tops: Map<Option<Sort>, Symbol>,
    other: Option<Symbol>,
}

/// Transforms the rules for `patterns`, which are here-patterns. One that repeats a variable
/// only removes the rules that it matches. The result keeps the replacement map.
pub(super) fn transform(
    problem: &Problem,
    patterns: &[Pattern],
    limits: Limits,
) -> Result<Transformed> {
    let mut signature = problem.signature.clone();
    let other = (problem.start == Start::All).then(|| signature.fresh("other", 1));
    let symbols = usable_symbols(problem);
    let mut embedder =
        Embedder { problem, patterns, symbols, signature, tops: Map::default(), other };
    let mut meter = limits.meter("steps to instantiate and embed the rules");
    let mut stable: Map<Rule, Rule> = Map::default();
    let mut pending: Vec<_> =
        problem.rules().map(|rule| (rule.clone(), Position::root())).collect();
    pending.reverse();
    while let Some((rule, redex)) = pending.pop() {
        meter.charge(rule.size() + patterns.len() / 4)?;
        let mut successors = match embedder.judge(&rule, &redex) {
            Verdict::Obsolete => Vec::new(),
            Verdict::Stable => {
                stable.entry(rule.canonical()).or_insert_with(|| rule.tidied());
                limits.admit(stable.len()).map(|()| Vec::new())?
            }
            Verdict::Instantiate(var) => {
                embedder.instances(&rule, var).map(|rule| (rule, redex.clone())).collect()
            }
            Verdict::Embed => embedder.embeddings(&rule, &redex),
        };
        successors.reverse();
        pending.append(&mut successors);
    }
    Ok(embedder.finish(stable.into_values().collect()))
}

fn usable_symbols(problem: &Problem) -> Vec<Symbol> {
    let signature = &problem.signature;
    if problem.start == Start::All || !signature.is_sorted() {
        return signature.symbols().collect();
    }
    let mut inhabited: Set<&Sort> = Set::default();
    loop {
        let buildable = signature.symbols().filter_map(|f| Some((f, signature.profile(f)?)));
        let buildable: Vec<_> =
            buildable.filter(|(_, p)| p.args.iter().all(|sort| inhabited.contains(sort))).collect();
        let known = inhabited.len();
        inhabited.extend(buildable.iter().map(|(_, profile)| &profile.result));
        if inhabited.len() == known {
            return buildable.into_iter().map(|(symbol, _)| symbol).collect();
        }
    }
}

/// The first variable of `term` at whose position `pattern` has a symbol.
fn inspected_var(pattern: &Term, term: &Term) -> Option<Var> {
    match (pattern.view(), term.view()) {
        (View::Var(_), _) => None,
        (_, View::Var(var)) => Some(var),
        (View::App(_, wanted), View::App(_, args)) => {
            pattern.descend(|| wanted.iter().zip(args).find_map(|(p, t)| inspected_var(p, t)))
        }
    }
}

impl Embedder<'_> {
    fn judge(&self, rule: &Rule, redex: &Position) -> Verdict {
        let lhs = &rule.lhs;
        let signature = &self.problem.signature;
        let unusable = |f| signature.contains(f) && !self.symbols.contains(&f);
        let impossible =
            self.symbols.len() < signature.symbols().len() && lhs.symbols().any(unusable);
        if impossible || !self.problem.replacement.allows(lhs, redex) {
            return Verdict::Obsolete;
        }
        let is_at_top = self.tops.values().any(|&top| lhs.root() == Some(top));
        let mut verdict = Verdict::Stable;
        for Pattern { term, position, .. } in self.patterns {
            // The part of the pattern and the part of the left side that lie on each other.
            let (wanted, found, reaches_out) = if let Some(start) =
                redex.strip_suffix(&position[..])
            {
                (Some(term), lhs.at(start), false)
            } else if let Some(start) = position.strip_suffix(&redex[..]).filter(|_| !is_at_top) {
                (term.at(start), Some(lhs), true)
            } else {
                continue;
            };
            let Some((wanted, found)) = wanted.zip(found) else { continue };
            if !reaches_out && wanted.matches(found) {
                return Verdict::Obsolete;
            }
            if term.is_linear()
                && !matches!(verdict, Verdict::Instantiate(_))
                && unifiable_apart(wanted, found)
            {
                verdict = inspected_var(wanted, found).map_or(Verdict::Embed, Verdict::Instantiate);
            }
        }
        verdict
    }

    fn sort_of(&self, rule: &Rule) -> Option<&Sort> {
        let profile =
            rule.sides().into_iter().find_map(|side| self.signature.profile(side.root()?));
        profile.map(|profile| &profile.result)
    }

    fn instances(&self, rule: &Rule, var: Var) -> impl Iterator<Item = Rule> {
        let is_var = move |arg: &Term| arg.as_var() == Some(var);
        let place = rule.lhs.subterms().find_map(|parent| {
            Some(
                &self.signature.profile(parent.root()?)?.args
                    [parent.args().iter().position(is_var)?],
            )
        });
        let sort = place.or_else(|| self.sort_of(rule).filter(|_| is_var(&rule.lhs)));
        let fits = move |&f: &Symbol| {
            sort.is_none_or(|sort| self.signature.profile(f).is_none_or(|p| p.result == *sort))
        };
        let fresh = rule.index_bound();
        self.symbols.iter().copied().filter(fits).chain(self.other).map(move |symbol| {
            let args = (fresh..).take(symbol.arity()).map(|i| Term::var(var.with_index(i)));
            rule.instance(&Substitution::from_iter([(var, Term::app(symbol, args))]))
        })
    }

    fn embeddings(&mut self, rule: &Rule, redex: &Position) -> Vec<(Rule, Position)> {
        let sort = self.sort_of(rule).cloned();
        let name = sort.as_ref().map_or_else(|| "top".to_owned(), |sort| format!("top_{sort}"));
        let top = *self.tops.entry(sort.clone()).or_insert_with(|| self.signature.fresh(&name, 1));
        let places =
            self.symbols.iter().chain([&top]).flat_map(|&f| (0..f.arity()).map(move |i| (f, i)));
        let fits = |&(f, i): &(Symbol, usize)| {
            self.signature.profile(f).zip(sort.as_ref()).is_none_or(|(p, sort)| p.args[i] == *sort)
        };
        let embed = |(symbol, index): (Symbol, usize)| {
            let context = Term::flat(symbol, rule.index_bound());
            let embedded = rule.map(|side| context.with_arg(index, side.clone()));
            (embedded, Position::from(vec![index]).join(redex))
        };
        places.filter(fits).map(embed).collect()
    }

    fn finish(mut self, mut rules: Vec<Rule>) -> Transformed {
        let used: Set<Symbol> = rules.iter().flat_map(Rule::symbols).collect();
        self.tops.retain(|_, top| used.contains(top));
        // A single top symbol needs no sort in its name.
        if let [(Some(_), only)] = &mut Vec::from_iter(&mut self.tops)[..] {
            let old = std::mem::replace(*only, self.signature.fresh("top", 1));
            let mut rename = |f| if f == old { **only } else { f };
            rules =
                rules.iter().map(|rule| rule.map(|side| side.map_symbols(&mut rename))).collect();
        }
        let tops = self.tops.iter().map(|(sort, top)| match sort {
            Some(sort) => format!("The new symbol {top} stands above a whole term of sort {sort}."),
            None => format!("The new symbol {top} stands above the whole term."),
        });
        let other = self.other.filter(|other| used.contains(other));
        let other =
            other.map(|f| format!("The new symbol {f} stands for variables and unknown symbols."));
        let legend = tops.chain(other).collect();
        let mut problem = Problem::from_rules(rules);
        for symbol in self.problem.replacement.freezing_symbols().filter(|f| used.contains(f)) {
            problem.replacement.set(symbol, self.problem.replacement.active_args(symbol));
        }
        Transformed { problem, carries: Carries { yes: true, no: false }, legend }
    }
}
