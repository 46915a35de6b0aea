//! Context-free pomset grammars (Section 6).

use super::alphabet::Letter;
use super::term::{Composition, Form, Term, Terms};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet, arena_id};
use rustc_hash::{FxBuildHasher, FxHashSet};

arena_id! {
    /// A non-terminal of one grammar.
    NonTerminal
}

arena_id! {
    /// A subterm of a right-hand side: a member of the paper's set 𝓣.
    Body
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BodyForm {
    Empty,
    Letter(Letter),
    NonTerminal(NonTerminal),
    Product(Composition, Body, Body),
}

const SCANNED_RULES: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// Without repeats, in the order in which they were added.
    rules: OrderedMap<Box<str>, Vec<Body>>,
    /// The rules past the first [`SCANNED_RULES`] of each non-terminal. A set for every non-terminal
    /// would be most of the cost of building a large grammar.
    later_rules: FxHashSet<(NonTerminal, Body)>,
    /// Each after its operands.
    bodies: OrderedSet<BodyForm>,
}

impl Grammar {
    /// An empty grammar with room for so many non-terminals and bodies.
    pub fn with_room(non_terminals: usize, bodies: usize) -> Self {
        Self {
            rules: OrderedMap::with_capacity_and_hasher(non_terminals, FxBuildHasher),
            later_rules: FxHashSet::default(),
            bodies: OrderedSet::with_capacity_and_hasher(bodies, FxBuildHasher),
        }
    }

    /// The non-terminal of this name, new if need be.
    pub fn declare(&mut self, name: &str) -> NonTerminal {
        let entry = self.rules.entry(name.into());
        let index = entry.index();
        entry.or_default();
        NonTerminal::at(index)
    }

    pub fn make(&mut self, form: BodyForm) -> Body {
        Body::at(self.bodies.insert_full(form).0)
    }

    pub fn add_rule(&mut self, x: NonTerminal, body: Body) {
        let rules = &mut self.rules[x.index()];
        let scanned = &rules[..rules.len().min(SCANNED_RULES)];
        if !scanned.contains(&body) && (rules.len() < SCANNED_RULES || self.later_rules.insert((x, body))) {
            rules.push(body);
        }
    }

    pub fn non_terminals(&self) -> impl ExactSizeIterator<Item = NonTerminal> + use<> {
        (0..self.rules.len()).map(NonTerminal::at)
    }

    pub fn find(&self, name: &str) -> Option<NonTerminal> {
        self.rules.get_index_of(name).map(NonTerminal::at)
    }

    pub fn name(&self, x: NonTerminal) -> &str {
        self.rules.get_index(x.index()).map_or("", |(name, _)| name)
    }

    /// The right-hand sides of `x`.
    pub fn rules(&self, x: NonTerminal) -> impl DoubleEndedIterator<Item = Body> + ExactSizeIterator {
        self.rules[x.index()].iter().copied()
    }

    pub fn bodies(&self) -> impl ExactSizeIterator<Item = Body> + use<> {
        (0..self.bodies.len()).map(Body::at)
    }

    pub fn form(&self, body: Body) -> BodyForm {
        self.bodies[body.index()]
    }

    /// Every body as a term, by its index, with symbols for the non-terminals.
    pub fn body_terms(&self, terms: &mut Terms, budget: &Budget) -> Limited<Vec<Term>> {
        let mut written: Vec<Term> = Vec::with_capacity(self.bodies.len());
        for &form in &self.bodies {
            budget.tick()?;
            written.push(match form {
                BodyForm::Empty => Term::ONE,
                BodyForm::Letter(a) => terms.make(Form::Letter(a)),
                BodyForm::NonTerminal(x) => terms.symbol(self.name(x)),
                BodyForm::Product(how, s, t) => {
                    terms.make(how.product(written[s.index()], written[t.index()]))
                }
            });
        }
        Ok(written)
    }
}
