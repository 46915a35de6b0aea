//! Closing a word automaton, by adding paths (Book and Otto, *String-Rewriting Systems*, 1993).
//!
//! Where every word of a row's upper side leads from p to q, the lower side is made to do so too. That adds
//! only what is in the closure. If each upper side is one word, an automaton that needs no more paths is
//! closed. For a longer upper side it need not be, since its words may take different paths.
//!
//! Paths to one state share their new states, so loops can form. With rows `a ≤ w` and `1 ≤ w`, no new state
//! is ever the end of a path, and so the work ends.

use super::problem::Row;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::algorithms::words::nfa::Direction;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

const START: usize = 0;
const END: usize = 1;

/// `e` with paths added until a whole round finds none missing; that last round is the check. All terms
/// are of words, and no side of a row is empty.
pub fn saturate(
    terms: &Terms,
    e: Term,
    rows: &[Row],
    direction: Direction,
    budget: &Budget,
) -> Limited<(Grammar, NonTerminal)> {
    let of = |e| Paths::of(terms, e, direction, budget);
    let sides = rows.iter().map(|row| Ok([of(row.lower)?, of(row.upper)?])).collect::<Limited<Vec<_>>>()?;
    let (mut paths, mut entries) = (of(e)?, FxHashMap::default());
    let mut is_closed = false;
    while !is_closed {
        is_closed = true;
        for p in 0..paths.states.len() {
            for (index, [lower, upper]) in sides.iter().enumerate() {
                if !paths.states[p].is_stop {
                    break;
                }
                let mut wanted = paths.reached_by_all(p, upper)?;
                wanted.retain(|&q| paths.states[q].is_stop);
                let had = if wanted.is_empty() { Vec::new() } else { paths.reached_by_all(p, lower)? };
                for q in wanted.into_iter().filter(|q| had.binary_search(q).is_err()) {
                    let fresh = paths.states.len();
                    let entry = *entries.entry((index, q)).or_insert(fresh);
                    if entry == fresh {
                        paths.add_state();
                        paths.connect(entry, rows[index].lower, q)?;
                    }
                    paths.states[p].silent.push(entry);
                    is_closed = false;
                }
            }
        }
    }
    paths.grammar()
}

#[derive(Default)]
struct State {
    moves: Vec<(Letter, usize)>,
    silent: Vec<usize>,
    /// Whether it is the start, or a letter leads here. A run is at such a state between any two letters.
    is_stop: bool,
}

/// Thompson's automaton, from [`START`] to [`END`].
struct Paths<'a> {
    states: Vec<State>,
    direction: Direction,
    terms: &'a Terms,
    budget: &'a Budget,
}

impl<'a> Paths<'a> {
    fn of(terms: &'a Terms, e: Term, direction: Direction, budget: &'a Budget) -> Limited<Self> {
        let states = vec![State { is_stop: true, ..State::default() }, State::default()];
        let mut paths = Self { states, direction, terms, budget };
        paths.connect(START, e, END)?;
        Ok(paths)
    }

    fn add_state(&mut self) -> usize {
        self.states.push(State::default());
        self.states.len() - 1
    }

    fn connect(&mut self, from: usize, e: Term, to: usize) -> Limited<()> {
        let mut pending = vec![(from, e, to)];
        while let Some((from, e, to)) = pending.pop() {
            self.budget.tick()?;
            match self.terms.form(e) {
                Form::Zero | Form::Par(..) | Form::Dagger(_) => {}
                Form::One => self.states[from].silent.push(to),
                Form::Letter(a) => {
                    self.states[from].moves.push((a, to));
                    self.states[to].is_stop = true;
                }
                Form::Sum(f, g) => pending.extend([(from, g, to), (from, f, to)]),
                Form::Seq(f, g) => {
                    let (f, g) = if self.direction == Direction::Forwards { (f, g) } else { (g, f) };
                    let middle = self.add_state();
                    pending.extend([(middle, g, to), (from, f, middle)]);
                }
                Form::Star(f) => {
                    let hub = self.add_state();
                    pending.extend([(from, Term::ONE, hub), (hub, Term::ONE, to), (hub, f, hub)]);
                }
            }
        }
        Ok(())
    }

    /// Sorted.
    fn silently_reached(&self, states: impl IntoIterator<Item = usize>) -> Limited<Vec<usize>> {
        let (mut reached, mut next) = (OrderedSet::from_iter(states), 0);
        while let Some(&state) = reached.get_index(next) {
            self.budget.spend(1 + self.states[state].silent.len())?;
            reached.extend(&self.states[state].silent);
            next += 1;
        }
        reached.sort_unstable();
        Ok(Vec::from_iter(reached))
    }

    /// The states that every one of some `words` can lead to, sorted.
    fn reached_by_all(&self, from: usize, words: &Self) -> Limited<Vec<usize>> {
        let mut pairs = OrderedSet::from_iter([(START, self.silently_reached([from])?)]);
        let (mut common, mut next) = (None::<Vec<usize>>, 0);
        while let Some((place, states)) = pairs.get_index(next).cloned() {
            self.budget.spend(4 + states.len())?;
            if states.is_empty() {
                return Ok(states);
            }
            if place == END {
                common.get_or_insert_with(|| states.clone()).retain(|q| states.binary_search(q).is_ok());
            }
            pairs.extend(words.states[place].silent.iter().map(|&place| (place, states.clone())));
            for &(a, place) in &words.states[place].moves {
                let moves = states.iter().flat_map(|&state| &self.states[state].moves);
                let targets = moves.filter(|&&(b, _)| a == b).map(|&(_, target)| target);
                pairs.insert((place, self.silently_reached(targets)?));
            }
            next += 1;
        }
        Ok(common.unwrap_or_default())
    }

    fn grammar(&self) -> Limited<(Grammar, NonTerminal)> {
        let mut system = System::default();
        let nodes = Vec::from_iter((0..self.states.len()).map(|state| system.declare(&format!("Q{state}"))));
        for (index, state) in self.states.iter().enumerate() {
            self.budget.spend(1 + state.moves.len() + state.silent.len())?;
            let mut alternatives = Vec::from_iter((index == END).then_some(Node::ONE));
            alternatives.extend(state.silent.iter().map(|&target| nodes[target]));
            for &(a, target) in &state.moves {
                let letter = system.push(Form::Letter(a));
                alternatives.push(system.push(match self.direction {
                    Direction::Forwards => Form::Seq(letter, nodes[target]),
                    Direction::Backwards => Form::Seq(nodes[target], letter),
                }));
            }
            system.define(nodes[index], alternatives);
        }
        grammar_from(&self.terms.alphabet, system, nodes[START], self.budget)
    }
}

/// Rows that imply `rows`, each with one word as its upper side: a smallest member.
pub fn strengthened(terms: &mut Terms, rows: &[Row], budget: &Budget) -> Limited<Vec<Row>> {
    let strengthen = |row: &Row| {
        let mut smallest = FxHashMap::default();
        for part in terms.subterms(row.upper, budget)? {
            let member = match terms.form(part).try_map(|operand| Ok(smallest[&operand]))? {
                Form::Sum(e, f) => std::cmp::min_by_key(e, f, |&g| terms.facts(g).letters),
                Form::Star(_) => Term::ONE,
                form => terms.make_reduced(form),
            };
            smallest.insert(part, member);
        }
        Ok(Row { upper: smallest[&row.upper], ..*row })
    };
    rows.iter().map(strengthen).collect()
}
