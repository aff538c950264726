//! Recursive path orders with unknown precedence, status and argument filter (Codish, Giesl,
//! Schneider-Kamp and Thiemann, "SAT Solving for Termination Proofs with Recursive Path Orders
//! and Dependency Pairs", 2012).

use std::rc::Rc;

use itertools::iproduct;
use reins_core::{Map, Rule, Stopped, Symbol, Term, View, with_stack};
use reins_proof::{Order, PathOrder, Status};

use super::{Demands, Encoding, Orientation};
use crate::sat::{Circuit, Lit, Model, Number};

/// The highest rank. Proofs need only short descending chains of symbols.
const MAX_RANK: u64 = 15;

/// The unknowns of one symbol.
struct Parameters {
    rank: Number,
    /// Which arguments the filter keeps.
    kept: Vec<Lit>,
    /// Whether the symbol stands for its one kept argument.
    collapsed: Lit,
    multiset: Lit,
    /// `slots[k][i]`: argument `i` is the `k`-th in the lexicographic comparison.
    slots: Vec<Vec<Lit>>,
}

pub(super) struct Encoder<'a> {
    demands: Demands<'a>,
    parameters: Map<Symbol, Rc<Parameters>>,
    known: Map<(Term, Term), Orientation>,
}

/// The comparisons of each argument on the left with each on the right.
type Table = Vec<Vec<Orientation>>;

const UNORIENTED: Orientation = Orientation { weak: Lit::FALSE, strict: Lit::FALSE };

impl<'a> Encoder<'a> {
    pub(super) fn new(demands: Demands<'a>) -> Self {
        Encoder { demands, parameters: Map::default(), known: Map::default() }
    }

    fn parameters(&mut self, circuit: &mut Circuit, symbol: Symbol) -> Rc<Parameters> {
        let monotone = self.demands.monotone;
        let new = || Rc::new(Parameters::new(circuit, symbol.arity(), |i| monotone(symbol, i)));
        self.parameters.entry(symbol).or_insert_with(new).clone()
    }

    fn compare(
        &mut self,
        circuit: &mut Circuit,
        s: &Term,
        t: &Term,
    ) -> Result<Orientation, Stopped> {
        if s == t {
            return Ok(Orientation { weak: Lit::TRUE, strict: Lit::FALSE });
        }
        let key = (s.clone(), t.clone());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        circuit.check()?;
        let cases = with_stack(|| self.cases(circuit, s, t))?;
        let strict = circuit.or(cases.iter().map(|case| case.strict));
        let weak = circuit.or(cases.iter().map(|case| case.weak));
        self.known.insert(key, Orientation { weak, strict });
        Ok(Orientation { weak, strict })
    }

    /// The ways in which `s` may be at least `t`.
    fn cases(
        &mut self,
        circuit: &mut Circuit,
        s: &Term,
        t: &Term,
    ) -> Result<Vec<Orientation>, Stopped> {
        let mut cases = Vec::new();
        if let View::App(f, args) = s.view() {
            let f = self.parameters(circuit, f);
            for (arg, &kept) in args.iter().zip(&f.kept) {
                let below = self.compare(circuit, arg, t)?;
                let weak = circuit.and([kept, below.weak]);
                let proper = circuit.implies(f.collapsed, below.strict);
                cases.push(Orientation { weak, strict: circuit.and([weak, proper]) });
            }
        }
        let View::App(g, args) = t.view() else { return Ok(cases) };
        let g = self.parameters(circuit, g);
        let mut dominates = Vec::new();
        for (arg, &kept) in args.iter().zip(&g.kept) {
            let below = self.compare(circuit, s, arg)?;
            cases.push(guarded(circuit, &[g.collapsed, kept], below));
            dominates.push(circuit.implies(kept, below.strict));
        }
        if let Some(f) = s.root().map(|f| self.parameters(circuit, f)) {
            let applies = circuit.and(dominates.into_iter().chain([!f.collapsed, !g.collapsed]));
            if applies != Lit::FALSE {
                let above = circuit.greater(&f.rank, &g.rank);
                cases.push(guarded(
                    circuit,
                    &[applies],
                    Orientation { weak: above, strict: above },
                ));
                let table = self.table(circuit, s, t)?;
                let tied = circuit.at_least(&f.rank, &g.rank);
                let lex = lexicographic(circuit, &f, &g, &table);
                cases.push(guarded(circuit, &[applies, tied, !f.multiset, !g.multiset], lex));
                if f.multiset != Lit::FALSE && g.multiset != Lit::FALSE {
                    let mul = multiset(circuit, &f, &g, &table);
                    cases.push(guarded(circuit, &[applies, tied, f.multiset, g.multiset], mul));
                }
            }
        }
        Ok(cases)
    }

    fn table(&mut self, circuit: &mut Circuit, s: &Term, t: &Term) -> Result<Table, Stopped> {
        let row = |a| t.args().iter().map(|b| self.compare(circuit, a, b)).collect();
        s.args().iter().map(row).collect()
    }
}

impl Parameters {
    fn new(circuit: &mut Circuit, arity: usize, monotone: impl Fn(usize) -> bool) -> Self {
        let mut unknown_if =
            |open: bool, otherwise: Lit| if open { circuit.fresh() } else { otherwise };
        let kept: Vec<Lit> = (0..arity).map(|i| unknown_if(!monotone(i), Lit::TRUE)).collect();
        let collapsed = unknown_if(arity > 0, Lit::FALSE);
        let multiset = unknown_if(arity > 1, Lit::FALSE);
        circuit.clause(kept.iter().copied().chain([!collapsed]));
        for (i, j) in iproduct!(0..arity, 0..arity).filter(|(i, j)| i < j) {
            circuit.clause([!collapsed, !kept[i], !kept[j]]);
        }
        let slots = if arity == 1 { vec![kept.clone()] } else { permutation(circuit, &kept) };
        Parameters { rank: circuit.number(MAX_RANK), kept, collapsed, multiset, slots }
    }

    fn status(&self, model: &Model) -> Status {
        let chosen = |slot: &Vec<Lit>| slot.iter().position(|&lit| model.holds(lit));
        let args: Vec<usize> = self.slots.iter().filter_map(chosen).map(|i| i + 1).collect();
        match args[..] {
            [only] if model.holds(self.collapsed) => Status::Collapse(only),
            _ if model.holds(self.multiset) => Status::Mul(args),
            _ => Status::Lex(args),
        }
    }
}

/// Puts each kept argument into one slot, leaving no gaps.
fn permutation(circuit: &mut Circuit, kept: &[Lit]) -> Vec<Vec<Lit>> {
    let slots: Vec<Vec<Lit>> =
        kept.iter().map(|_| kept.iter().map(|_| circuit.fresh()).collect()).collect();
    for (k, slot) in slots.iter().enumerate() {
        circuit.at_most_one(slot);
        for (&placed, &kept) in slot.iter().zip(kept) {
            circuit.clause([!placed, kept]);
            if k > 0 {
                circuit.clause(slots[k - 1].iter().copied().chain([!placed]));
            }
        }
    }
    for (i, &kept) in kept.iter().enumerate() {
        let places: Vec<Lit> = slots.iter().map(|slot| slot[i]).collect();
        circuit.at_most_one(&places);
        circuit.clause(places.into_iter().chain([!kept]));
    }
    slots
}

fn guarded(circuit: &mut Circuit, guards: &[Lit], case: Orientation) -> Orientation {
    let [weak, strict] =
        [case.weak, case.strict].map(|lit| circuit.and(guards.iter().copied().chain([lit])));
    Orientation { weak, strict }
}

fn lexicographic(
    circuit: &mut Circuit,
    f: &Parameters,
    g: &Parameters,
    table: &Table,
) -> Orientation {
    let filled = |circuit: &mut Circuit, p: &Parameters, k: usize| {
        circuit.or(p.slots.get(k).into_iter().flatten().copied())
    };
    let mut rest = Orientation { weak: Lit::TRUE, strict: Lit::FALSE };
    for k in (0..f.slots.len().max(g.slots.len())).rev() {
        let mut here = UNORIENTED;
        if let (Some(left), Some(right)) = (f.slots.get(k), g.slots.get(k)) {
            let places = iproduct!(0..left.len(), 0..right.len());
            let places = places.filter(|(i, j)| i == j || !std::ptr::eq(f, g));
            let cases: Vec<Orientation> =
                places.map(|(i, j)| guarded(circuit, &[left[i], right[j]], table[i][j])).collect();
            here.weak = circuit.or(cases.iter().map(|case| case.weak));
            here.strict = circuit.or(cases.iter().map(|case| case.strict));
        }
        let (on_left, on_right) = (filled(circuit, f, k), filled(circuit, g, k));
        let longer = circuit.and([on_left, !on_right]);
        let later = guarded(circuit, &[here.weak], rest);
        rest = Orientation {
            weak: circuit.or([!on_right, here.strict, later.weak]),
            strict: circuit.or([longer, here.strict, later.strict]),
        };
    }
    rest
}

/// Each kept argument on the right is covered by a kept one on the left. An argument on the left
/// either is `level` with the one that it covers, or is greater than all that it covers.
fn multiset(circuit: &mut Circuit, f: &Parameters, g: &Parameters, table: &Table) -> Orientation {
    let weak = circuit.fresh();
    let mut covered_by = vec![Vec::new(); g.kept.len()];
    let mut decreasing = Vec::new();
    for (row, &kept) in table.iter().zip(&f.kept) {
        let level = circuit.fresh();
        let mut level_with = Vec::new();
        for (entry, covers) in row.iter().zip(&mut covered_by) {
            level_with.push(circuit.fresh());
            let same = circuit.and([kept, level, level_with[level_with.len() - 1], entry.weak]);
            covers.extend([same, circuit.and([kept, !level, entry.strict])]);
        }
        circuit.at_most_one(&level_with);
        decreasing.push(circuit.and([kept, !level]));
    }
    for (covers, &kept) in covered_by.into_iter().zip(&g.kept) {
        circuit.clause(covers.into_iter().chain([!weak, !kept]));
    }
    let decreases = circuit.or(decreasing);
    Orientation { weak, strict: circuit.and([weak, decreases]) }
}

impl Encoding for Encoder<'_> {
    fn orient(&mut self, circuit: &mut Circuit, rule: &Rule) -> Result<Orientation, Stopped> {
        let rule = rule.canonical();
        rule.symbols().for_each(|symbol| drop(self.parameters(circuit, symbol)));
        self.compare(circuit, &rule.lhs, &rule.rhs)
    }

    fn regards(&mut self, circuit: &mut Circuit, symbol: Symbol, index: usize) -> Lit {
        self.parameters(circuit, symbol).kept[index]
    }

    fn decode(&self, model: &Model) -> Order {
        let all = || self.parameters.iter();
        Order::Path(PathOrder {
            ranks: all().map(|(&f, p)| (f, p.rank.numerator(model))).collect(),
            statuses: all().map(|(&f, p)| (f, p.status(model))).collect(),
        })
    }
}
