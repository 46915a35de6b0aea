//! The derivatives, the syntactic automaton, and the cover-closed set E(e).

use super::automaton::{BOT, TOP};
use super::congruence::{congruent, normal_form};
use super::{Automaton, Expr};
use Expr::{Dagger, Letter, NonTerminal, One, Par, Seq, Star, Sum, Zero};
use std::collections::BTreeSet;

/// The equality that the tests inside the definition use.
pub type Equality = fn(&Expr, &Expr) -> bool;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    Read(String),
    Fork(Expr, Expr),
}

/// δ and γ at once: their clauses for `+`, `.` and `*` are the same.
pub fn derivative(e: &Expr, by: &Move, same: Equality) -> Expr {
    let indicator = |holds| if holds { One } else { Zero };
    let guarded = |e: Expr, f: &Expr| if same(&e, &Zero) { Zero } else { e.then(f) };
    match (e, by) {
        (Sum(e, f), _) => derivative(e, by, same).or(&derivative(f, by, same)),
        (Seq(e, f), _) => {
            let skipping = if e.is_nullable() { derivative(f, by, same) } else { Zero };
            guarded(derivative(e, by, same), f).or(&skipping)
        }
        (Star(body), _) => guarded(derivative(body, by, same), e),
        (Letter(b), Move::Read(a)) => indicator(a == b),
        (Par(e, f), Move::Fork(g, h)) => indicator(same(g, e) && same(h, f)),
        (Dagger(body), Move::Fork(g, h)) => indicator(same(g, body) && same(h, e)),
        _ => Zero,
    }
}

/// Every move that one of the definition's tests could accept.
pub fn candidate_moves(e: &Expr) -> Vec<Move> {
    let accepted_by = |term: &Expr| match term {
        Letter(letter) => Some(Move::Read(letter.clone())),
        Par(g, h) => Some(Move::Fork(Expr::clone(g), Expr::clone(h))),
        Dagger(g) => Some(Move::Fork(Expr::clone(g), term.clone())),
        _ => None,
    };
    e.subterms().into_iter().filter_map(accepted_by).collect()
}

/// The moves that do not lead to 0, with their targets, all in normal form.
pub fn live_moves(e: &Expr) -> BTreeSet<(Move, Expr)> {
    let with_target = |by: Move| {
        let target = normal_form(&derivative(e, &by, congruent));
        (by, target)
    };
    let candidates: BTreeSet<_> = candidate_moves(&normal_form(e)).into_iter().collect();
    candidates.into_iter().map(with_target).filter(|(_, target)| *target != Zero).collect()
}

/// In normal form.
pub fn support(e: &Expr) -> BTreeSet<Expr> {
    let mut support = BTreeSet::from([Zero]);
    let mut pending = vec![normal_form(e)];
    while let Some(state) = pending.pop() {
        if support.insert(state.clone()) {
            for (by, target) in live_moves(&state) {
                pending.push(target);
                if let Move::Fork(g, h) = by {
                    pending.extend([g, h]);
                }
            }
        }
    }
    support
}

/// The name of a state of [`syntactic_automaton`].
pub fn state_name(e: &Expr) -> String {
    match normal_form(e) {
        Zero => BOT.into(),
        One => TOP.into(),
        other => other.to_string(),
    }
}

pub fn syntactic_automaton(e: &Expr) -> Automaton {
    let mut automaton = Automaton::starting_at(&state_name(e));
    for state in support(e) {
        let name = state_name(&state);
        if state.is_nullable() {
            automaton.accepting.insert(name.clone());
        }
        for (by, target) in live_moves(&state) {
            match by {
                Move::Read(letter) => automaton.set_delta(&name, &letter, &state_name(&target)),
                Move::Fork(g, h) => {
                    automaton.set_gamma([&name, &state_name(&g), &state_name(&h)], &state_name(&target));
                }
            }
        }
    }
    automaton
}

pub fn cover(e: &Expr) -> Vec<Expr> {
    let each_then = |f: &Expr, g: &Expr| cover(f).iter().map(|member| member.then(g)).collect();
    match e {
        Zero => vec![],
        One => vec![One],
        Letter(_) | NonTerminal(_) => vec![One, e.clone()],
        Sum(f, g) => [cover(f), cover(g)].concat(),
        Seq(f, g) => [cover(f), cover(g), each_then(f, g)].concat(),
        Par(f, g) => [cover(f), cover(g), vec![One, e.clone()]].concat(),
        Star(f) => [cover(f), vec![e.clone()], each_then(f, e)].concat(),
        Dagger(f) => [cover(f), vec![e.clone(), One]].concat(),
    }
}
