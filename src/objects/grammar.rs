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

/// What stands before `digits` in `name`, if that is `q` and any underscores.
fn prefix_of<'a>(name: &'a str, digits: &str) -> Option<&'a str> {
    name.strip_suffix(digits).filter(|prefix| !digits.is_empty() && prefix.trim_end_matches('_') == "q")
}

/// A state may be called `0`, and a non-terminal may not. It gets `q` before its number, with more underscores
/// than any of the other `names` has there.
pub fn prefix_for_numbers(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let length =
        |name: &str| prefix_of(name, name.trim_start_matches(|c: char| !c.is_ascii_digit())).map(str::len);
    format!("q{}", "_".repeat(names.filter_map(|name| length(name.as_ref())).max().unwrap_or(0)))
}

/// The one of `names` that the state called `number` was given in that way.
pub fn name_for_number<S: AsRef<str>>(number: &str, names: impl Iterator<Item = S>) -> Option<S> {
    let is_number = number.bytes().all(|byte| byte.is_ascii_digit());
    let fitting = names.filter(|name| is_number && prefix_of(name.as_ref(), number).is_some());
    fitting.max_by_key(|name| name.as_ref().len())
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
