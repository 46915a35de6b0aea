//! Languages of bounded width in a form that depends only on the language, and the automaton of that form.
//!
//! A [`Table`] is a minimal word automaton whose symbols are letters and other tables. Its rows are
//! numbered breadth first, in an order of symbols that looks only at names and at structure. So equal
//! languages have equal tables, which are interned.

use crate::algorithms::words::labels::Labels;
use crate::algorithms::words::minimise::merged_automaton;
use crate::algorithms::words::nfa::{Dfa, Edge};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};
use crate::objects::automaton::{Automaton, State};
use std::cmp::Ordering;
use std::hash::Hash;

arena_id! {
    /// A language of words, whose tables are sets of multisets; or a set of multisets, each read as a sorted
    /// word, whose tables are languages of words.
    Table
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// By its place in the order of names.
    Letter(u32),
    Table(Table),
}

/// Whether a state accepts, and its moves.
pub type Row<Target> = (bool, Vec<(Symbol, Target)>);

#[derive(Default)]
pub struct Tables(OrderedSet<Vec<Row<u32>>>);

impl Tables {
    /// For the states that `start` leads to, which all have different languages, none of them empty.
    pub fn intern<S: Copy + Eq + Hash>(
        &mut self,
        start: S,
        mut row_of: impl FnMut(S) -> Row<S>,
        budget: &Budget,
    ) -> Limited<Table> {
        let (mut states, mut rows) = (OrderedSet::from_iter([start]), Vec::new());
        while let Some(&state) = states.get_index(rows.len()) {
            let (accepting, mut moves) = row_of(state);
            budget.tick()?;
            budget.sort(&mut moves, |x, y| self.compare(x.0, y.0))?;
            let numbered = |(symbol, target)| (symbol, states.insert_full(target).0 as u32);
            rows.push((accepting, moves.into_iter().map(numbered).collect()));
        }
        Ok(Table::at(self.0.insert_full(rows).0))
    }

    /// Letters first, and tables by their first difference.
    pub fn compare(&self, mut x: Symbol, mut y: Symbol) -> Ordering {
        while let (Symbol::Table(s), Symbol::Table(t)) = (x, y)
            && s != t
        {
            let (s, t) = (&self.0[s.index()], &self.0[t.index()]);
            let Some((s, t)) = s.iter().zip(t).find(|(s, t)| s != t) else { return s.len().cmp(&t.len()) };
            match s.1.iter().zip(&t.1).find(|(s, t)| s != t) {
                Some((s, t)) if s.0 == t.0 => return s.1.cmp(&t.1),
                Some((s, t)) => (x, y) = (s.0, t.0),
                None => return (s.1.len(), s.0).cmp(&(t.1.len(), t.0)),
            }
        }
        x.cmp(&y)
    }

    /// The automaton of a language of words. A multiset is read by forking off its first component.
    pub fn automaton(&self, words: Table, labels: Labels, budget: &Budget) -> Limited<(Automaton, State)> {
        let places = OrderedSet::from_iter([Place::Words(words, 0), Place::Top]);
        let (mut builder, mut dfa) = (Builder { tables: self, labels, places }, Dfa::with_starts(1));
        while let Some(&place) = builder.places.get_index(dfa.state_count()) {
            let (accepting, mut moves) = builder.row(place);
            budget.spend(1 + moves.len())?;
            dfa.push_state(accepting, &mut moves);
        }
        merged_automaton(dfa, builder.labels, budget)
    }

    fn row(&self, table: Table, row: u32) -> &Row<u32> {
        &self.0[table.index()][row as usize]
    }
}

/// What a state of the automaton stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Words(Table, u32),
    /// The components that are still to come.
    Multisets(Table, u32),
    Top,
}

struct Builder<'a> {
    tables: &'a Tables,
    labels: Labels,
    places: OrderedSet<Place>,
}

impl Builder<'_> {
    fn state(&mut self, place: Place) -> u32 {
        self.places.insert_full(place).0 as u32
    }

    fn row(&mut self, place: Place) -> (bool, Vec<Edge>) {
        let mut moves = Vec::new();
        let accepting = match place {
            Place::Top => true,
            Place::Multisets(table, row) => {
                self.components(table, row, Place::Top, &mut moves);
                self.tables.row(table, row).0
            }
            Place::Words(table, row) => {
                let (accepting, steps) = self.tables.row(table, row);
                for &(symbol, target) in steps {
                    let target = Place::Words(table, target);
                    match symbol {
                        Symbol::Letter(symbol) => moves.push(Edge { symbol, target: self.state(target) }),
                        Symbol::Table(multisets) => self.components(multisets, 0, target, &mut moves),
                    }
                }
                *accepting
            }
        };
        (accepting, moves)
    }

    /// The moves that read the components after `row`, and lead to `target`.
    fn components(&mut self, multisets: Table, row: u32, target: Place, moves: &mut Vec<Edge>) {
        let (tables, target) = (self.tables, self.state(target));
        let is_end = |table, row| tables.row(table, row).1.is_empty();
        for &(class, rest) in &tables.row(multisets, row).1 {
            let Symbol::Table(class) = class else { continue };
            let letter = |&(symbol, after): &(Symbol, u32)| match symbol {
                Symbol::Letter(symbol) if is_end(class, after) => Some(Edge { symbol, target }),
                _ => None,
            };
            // A last component that is always a letter needs no fork.
            if is_end(multisets, rest)
                && let Some(letters) = tables.row(class, 0).1.iter().map(letter).collect::<Option<Vec<_>>>()
            {
                moves.extend(letters);
                continue;
            }
            let others = match tables.row(multisets, rest) {
                (false, last)
                    if let [(Symbol::Table(last), end)] = last[..]
                        && is_end(multisets, end) =>
                {
                    Place::Words(last, 0)
                }
                _ => Place::Multisets(multisets, rest),
            };
            let threads = (self.state(Place::Words(class, 0)), self.state(others));
            moves.push(Edge { symbol: self.labels.of_fork(threads.0, threads.1), target });
        }
    }
}
