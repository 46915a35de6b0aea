//! The way back from a node of a system to a grammar.
//!
//! Named nodes keep their names and their rules. A sum or a closure inside a product becomes a new
//! non-terminal, since multiplying it out could be exponential.

use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Node, Parents, System};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::Form;
use rustc_hash::{FxHashMap, FxHashSet};

/// A product of more symbols than this is written once, as a non-terminal, if it is used twice.
const LONGEST_REPEATED: u64 = 16;

/// A grammar for the language of `root`, without the rules that derive nothing.
pub fn grammar_from(
    alphabet: &Alphabet,
    mut system: System,
    root: Node,
    budget: &Budget,
) -> Limited<(Grammar, NonTerminal)> {
    prune(&mut system, budget)?;
    let mut builder = GrammarBuilder {
        system: &system,
        parents: system.parents(budget)?,
        budget,
        grammar: Grammar::default(),
        letters: system.letters().map(|a| alphabet.name(a)).collect(),
        given_names: system.nodes().filter_map(|node| system.name(node)).collect(),
        numbers: FxHashMap::default(),
        declared: OrderedMap::default(),
        bodies: FxHashMap::default(),
    };
    let start = builder.non_terminal(root, "S");
    let mut next = 0;
    while let Some((&node, &x)) = builder.declared.get_index(next) {
        builder.write_rules(node, x)?;
        next += 1;
    }
    Ok((builder.grammar, start))
}

struct GrammarBuilder<'a> {
    system: &'a System,
    parents: Parents,
    budget: &'a Budget,
    grammar: Grammar,
    letters: FxHashSet<&'a str>,
    given_names: FxHashSet<&'a str>,
    /// The last number that was put after each name.
    numbers: FxHashMap<&'a str, u64>,
    declared: OrderedMap<Node, NonTerminal>,
    /// Each with the number of its symbols.
    bodies: FxHashMap<Node, (Body, u64)>,
}

impl<'a> GrammarBuilder<'a> {
    /// Has the node's name, or else `stem`, with a number if a letter or another node has that name.
    fn non_terminal(&mut self, node: Node, stem: &'a str) -> NonTerminal {
        if let Some(&x) = self.declared.get(&node) {
            return x;
        }
        let given = self.system.name(node).filter(|name| !name.starts_with(|c: char| c.is_ascii_digit()));
        let stem = given.unwrap_or(stem);
        let mut name = stem.to_owned();
        while self.grammar.find(&name).is_some()
            || self.letters.contains(name.as_str())
            || (given != Some(&name) && self.given_names.contains(name.as_str()))
        {
            let number = self.numbers.entry(stem).or_insert(u64::from(!self.declared.is_empty()));
            let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            name = format!("{stem}{gap}{number}");
            *number += 1;
        }
        let x = self.grammar.declare(&name);
        self.declared.insert(node, x);
        x
    }

    fn write_rules(&mut self, node: Node, x: NonTerminal) -> Limited<()> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![node]);
        while let Some(part) = pending.pop() {
            self.budget.tick()?;
            let form = self.system.form(part);
            let body = match form {
                Form::Zero => continue,
                _ if !seen.insert(part) => continue,
                Form::Sum(y, z) if part == node || self.system.name(part).is_none() => {
                    pending.extend([z, y]);
                    continue;
                }
                Form::Star(_) | Form::Dagger(_) if part == node => {
                    pending.push(Node::ONE);
                    self.product(part)?.0
                }
                Form::Seq(..) | Form::Par(..) if part == node => self.product(part)?.0,
                _ => self.body(part)?.0,
            };
            self.grammar.add_rule(x, body);
        }
        Ok(())
    }

    /// The two halves of a product or a closure, composed.
    fn product(&mut self, node: Node) -> Limited<(Body, u64)> {
        let (Some(how), Some((x, y))) = (self.system.form(node).composition(), self.system.halves(node))
        else {
            return self.body(node);
        };
        let ((s, left), (t, right)) = self.budget.descend(|| Ok((self.body(x)?, self.body(y)?)))?;
        Ok((self.grammar.make(BodyForm::Product(how, s, t)), left + right))
    }

    fn body(&mut self, node: Node) -> Limited<(Body, u64)> {
        if let Some(&known) = self.bodies.get(&node) {
            return Ok(known);
        }
        let is_named = self.system.name(node).is_some();
        let in_place = match self.system.form(node) {
            Form::One => Some((self.grammar.make(BodyForm::Empty), 1)),
            Form::Letter(a) => Some((self.grammar.make(BodyForm::Letter(a)), 1)),
            Form::Sum(only, Node::ZERO) if !is_named => Some(self.budget.descend(|| self.body(only))?),
            Form::Seq(..) | Form::Par(..) if !is_named => Some(self.product(node)?),
            _ => None,
        };
        let is_shared = self.parents.of(node).len() > 1;
        let body =
            in_place.filter(|&(_, size)| size <= LONGEST_REPEATED || !is_shared).unwrap_or_else(|| {
                let x = self.non_terminal(node, "X");
                (self.grammar.make(BodyForm::NonTerminal(x)), 1)
            });
        self.bodies.insert(node, body);
        Ok(body)
    }
}
