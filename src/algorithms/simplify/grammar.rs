//! Trims a grammar, and inlines the non-terminals that only rename a letter or another one, or that
//! have one rule and one use.

use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashMap;

pub fn simplify_grammar(
    terms: &Terms,
    grammar: &Grammar,
    start: NonTerminal,
    budget: &Budget,
) -> Limited<(Grammar, NonTerminal)> {
    let (mut system, root) = System::of(terms, Language::Grammar(grammar, start), budget)?;
    prune(&mut system, budget)?;
    let mut uses = vec![0u8; system.len()];
    uses[root.index()] = 2;
    for members in system.components(&[root], budget)?.iter().rev() {
        for &member in members {
            // A body that two rules share uses its non-terminals twice.
            let times = if system.name(Node::at(member)).is_some() { 1 } else { uses[member].max(1) };
            for operand in system.form(Node::at(member)).operands() {
                uses[operand.index()] = (uses[operand.index()] + times).min(2);
            }
        }
    }
    let kept = OrderedSet::from_iter([root]);
    let mut writer = Writer {
        system: &system,
        uses,
        budget,
        grammar: Grammar::default(),
        kept,
        bodies: FxHashMap::default(),
    };
    let mut next = 0;
    while let Some(&node) = writer.kept.get_index(next) {
        let x = writer.grammar.declare(system.name(node).unwrap_or_default());
        for alternative in writer.alternatives(node)? {
            let body = writer.body(alternative)?;
            if writer.grammar.form(body) != BodyForm::NonTerminal(x) {
                writer.grammar.add_rule(x, body);
            }
        }
        next += 1;
    }
    Ok((writer.grammar, NonTerminal::at(0)))
}

struct Writer<'a> {
    system: &'a System,
    /// How often each node is used, counting up to two.
    uses: Vec<u8>,
    budget: &'a Budget,
    grammar: Grammar,
    kept: OrderedSet<Node>,
    bodies: FxHashMap<Node, Body>,
}

impl Writer<'_> {
    /// The rules of `node`, with those of a non-terminal that is used only as one whole rule of it.
    fn alternatives(&self, node: Node) -> Limited<Vec<Node>> {
        let mut alternatives = OrderedSet::default();
        let mut pending = match self.system.form(node) {
            Form::Sum(x, y) => vec![y, x],
            Form::One => vec![Node::ONE],
            _ => vec![],
        };
        while let Some(part) = pending.pop() {
            self.budget.tick()?;
            match self.system.form(part) {
                Form::Zero => {}
                Form::Sum(x, y) if self.system.name(part).is_none() || self.uses[part.index()] < 2 => {
                    pending.extend([y, x])
                }
                _ => drop(alternatives.insert(part)),
            }
        }
        Ok(alternatives.into_iter().collect())
    }

    fn body(&mut self, node: Node) -> Limited<Body> {
        if let Some(&body) = self.bodies.get(&node) {
            return Ok(body);
        }
        let body = self.budget.descend(|| self.write(node))?;
        self.bodies.insert(node, body);
        Ok(body)
    }

    fn write(&mut self, node: Node) -> Limited<Body> {
        let form = match self.system.form(node) {
            Form::Letter(a) => BodyForm::Letter(a),
            Form::Seq(x, y) => BodyForm::Product(Sequential, self.body(x)?, self.body(y)?),
            Form::Par(x, y) => BodyForm::Product(Parallel, self.body(x)?, self.body(y)?),
            Form::Sum(only, _) if self.system.name(node).is_none() => return self.body(only),
            Form::Sum(..) => {
                let is_product = |x| self.system.form(x).composition().is_some();
                let single_use = self.uses[node.index()] < 2;
                match self.alternatives(node)?[..] {
                    [only] if !self.kept.contains(&node) && (single_use || !is_product(only)) => {
                        return self.body(only);
                    }
                    _ => {
                        self.kept.insert(node);
                        BodyForm::NonTerminal(
                            self.grammar.declare(self.system.name(node).unwrap_or_default()),
                        )
                    }
                }
            }
            _ => BodyForm::Empty,
        };
        Ok(self.grammar.make(form))
    }
}
