//! The part of a module that a problem is about: its own operators, and the predefined ones that
//! they can reach. These make up the problem's signature.

use super::{Builtin, Claim, Module, SortId, Statement};
use crate::{Signature, Term, Var};

impl Module {
    /// The statements about the operators of `signature`.
    pub fn statements_over<'a>(
        &'a self,
        signature: &'a Signature,
    ) -> impl Iterator<Item = &'a Statement> {
        let is_known = |statement: &&Statement| {
            statement.subject().root().is_none_or(|f| signature.contains(f))
        };
        self.statements.iter().filter(is_known)
    }

    /// What the operators of `signature` have beyond unconditional equations and declared sorts.
    pub(crate) fn feature(&self, signature: &Signature) -> Option<&'static str> {
        let of_statement = |statement: &Statement| match statement.claim {
            Claim::Membership(..) => Some("memberships"),
            Claim::Equation(_) => (!statement.premises.is_empty()).then_some("conditional rules"),
        };
        let of_symbol = |symbol| {
            let Some(operator) = self.operators.get(&symbol) else { return Some("numerals") };
            if operator.left_identity.is_some() || operator.right_identity.is_some() {
                return Some("identity elements");
            }
            let computes = |builtin| {
                !matches!(
                    builtin,
                    Builtin::True | Builtin::False | Builtin::Zero | Builtin::Successor
                )
            };
            operator.builtin.is_some_and(computes).then_some("built-in operators")
        };
        let statements = self.statements_over(signature).find_map(of_statement);
        statements.or_else(|| signature.symbols().find_map(of_symbol))
    }

    /// Whether no match can fail for a sort: each operator of `signature` is declared once, on
    /// sorts that are alone in their kinds.
    pub fn is_many_sorted(&self, signature: &Signature) -> bool {
        let sorts = &self.sorts;
        let is_alone = |sort: SortId| {
            !sorts.is_kind(sort)
                && sorts.iter().filter(|&s| sorts.kind(s) == sorts.kind(sort)).count() == 2
        };
        signature.symbols().all(|symbol| {
            let ranks = self.operators.get(&symbol).map(|operator| &operator.ranks[..]);
            ranks.is_some_and(|all| {
                all.iter().all(|r| r.args.iter().chain([&r.result]).all(|&s| is_alone(s)))
            })
        })
    }

    /// The variable called like `X:Nat`. Outside a statement, that is how a variable has a sort.
    pub fn sorted_var(&self, var: Var, sort: SortId) -> Var {
        let name = var.name();
        let name = name.rsplit_once(':').map_or(name, |(name, _)| name);
        Var::named(&format!("{name}:{}", self.sorts.name(sort))).with_index(var.index())
    }

    /// The sort of a variable called like `X:Nat`.
    pub fn sort_in_name(&self, var: Var) -> Option<SortId> {
        let (_, name) = var.name().rsplit_once(':')?;
        self.sorts.iter().find(|&sort| self.sorts.name(sort) == name)
    }

    /// Whether the declarations give `term` a sort, or a kind on the kinds of its arguments. Its
    /// variables must have sorts in their names.
    pub fn is_well_sorted(&self, term: &Term) -> bool {
        let kind = |term: &Term| match term.as_var() {
            Some(var) => self.sort_in_name(var).filter(|&sort| !self.sorts.is_kind(sort)),
            None => self.result_sort(term.root()?, &[]),
        };
        let kind = |term: &Term| kind(term).map(|sort| self.sorts.kind(sort));
        kind(term).is_some()
            && term.subterms().all(|part| {
                let rank = part.root().and_then(|root| self.operators.get(&root)?.ranks.first());
                let wanted = rank.into_iter().flat_map(|rank| &rank.args);
                wanted.zip(part.args()).all(|(&sort, arg)| kind(arg) == Some(self.sorts.kind(sort)))
            })
    }
}
