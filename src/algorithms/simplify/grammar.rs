//! Trims a grammar, and inlines the non-terminals that are used once, or that only rename a letter or
//! another non-terminal.
//!
//! Nothing is ever copied but a single symbol, so the result is no larger. For that, uses are counted in
//! the rules as they are written: a body that two rules share uses its non-terminals twice. Inlining can
//! leave a non-terminal with fewer uses, so it is repeated until the grammar stops shrinking.

use super::GrammarStep;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Describer, Language, Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashMap;

const START: NonTerminal = NonTerminal::at(0);

pub fn simplify_grammar(
    terms: &mut Terms,
    grammar: &Grammar,
    start: NonTerminal,
    budget: &Budget,
    recorder: &mut Recorder<GrammarStep>,
) -> Limited<(Grammar, NonTerminal)> {
    let size = |grammar: &Grammar| grammar.non_terminals().map(|x| 1 + grammar.rules(x).len()).sum::<usize>();
    let (mut before, mut simpler) = (size(grammar), simplify_once(terms, grammar, start, budget, recorder)?);
    while size(&simpler) < before {
        before = size(&simpler);
        simpler = simplify_once(terms, &simpler, START, budget, recorder)?;
    }
    Ok((simpler, START))
}

fn simplify_once(
    terms: &mut Terms,
    grammar: &Grammar,
    start: NonTerminal,
    budget: &Budget,
    recorder: &mut Recorder<GrammarStep>,
) -> Limited<Grammar> {
    let (mut system, root) = System::of(terms, Language::Grammar(grammar, start), budget)?;
    let given = recorder.is_on().then(|| system.clone());
    prune(&mut system, budget)?;
    let reached = system.components(&[root], budget)?;
    if let Some(given) = given {
        narrate_trimming(terms, [&given, &system], (root, &reached), budget, recorder)?;
    }
    let mut inliner = Inliner {
        system: &system,
        uses: count_uses(&system, root, &reached, budget)?,
        budget,
        grammar: Grammar::default(),
        kept: OrderedSet::from_iter([root]),
        bodies: FxHashMap::default(),
        inlined: OrderedSet::default(),
        own_rules: OrderedSet::default(),
    };
    let mut next = 0;
    while let Some(&node) = inliner.kept.get_index(next) {
        let x = inliner.grammar.declare(system.name(node).unwrap_or_default());
        for alternative in inliner.alternatives(node)? {
            let body = inliner.body(alternative)?;
            if inliner.grammar.form(body) == BodyForm::NonTerminal(x) {
                inliner.own_rules.insert(node);
            } else {
                inliner.grammar.add_rule(x, body);
            }
        }
        next += 1;
    }
    if recorder.is_on() {
        inliner.narrate(terms, recorder)?;
    }
    Ok(inliner.grammar)
}

/// How often each node is used, counting up to two. The start counts as used twice, so it stays.
fn count_uses(system: &System, root: Node, reached: &Components, budget: &Budget) -> Limited<Vec<u8>> {
    let mut uses = vec![0u8; system.len()];
    uses[root.index()] = 2;
    let nodes = system.nodes().filter(|node| reached.of(node.index()).is_some());
    let (named, unnamed): (Vec<Node>, Vec<Node>) = nodes.partition(|&node| system.name(node).is_some());
    // An unnamed node comes after its operands, so in this order its own uses are all known.
    for node in named.into_iter().chain(unnamed.into_iter().rev()) {
        budget.tick()?;
        let times = if system.name(node).is_some() { 1 } else { uses[node.index()] };
        for operand in system.form(node).operands() {
            uses[operand.index()] = (uses[operand.index()] + times).min(2);
        }
    }
    Ok(uses)
}

/// Records what pruning did to the system, and what the start no longer reaches.
fn narrate_trimming(
    terms: &mut Terms,
    [given, pruned]: [&System; 2],
    (root, reached): (Node, &Components),
    budget: &Budget,
    recorder: &mut Recorder<GrammarStep>,
) -> Limited<()> {
    let (mut before, mut after) = (Describer::new(given, budget), Describer::new(pruned, budget));
    let mut later = Vec::new();
    for node in given.nodes().filter(|&node| given.name(node).is_some()) {
        let name = before.term(terms, node)?;
        match pruned.form(node) {
            Form::Zero if node != root || !given.summands(node, budget)?.is_empty() => {
                recorder.record(|| GrammarStep::Barren { name });
            }
            Form::One if node != root || given.summands(node, budget)? != [Node::ONE] => {
                recorder.record(|| GrammarStep::OnlyEmpty { name });
            }
            _ if reached.of(node.index()).is_none() => later.push(GrammarStep::Unreachable { name }),
            _ => {
                for rule in
                    given.summands(node, budget)?.into_iter().filter(|&rule| pruned.form(rule) != Form::Zero)
                {
                    let (from, to) = (before.term(terms, rule)?, after.term(terms, rule)?);
                    later.extend((from != to).then_some(GrammarStep::Units { name, from, to }));
                }
            }
        }
    }
    for step in later {
        recorder.record(|| step);
    }
    Ok(())
}

struct Inliner<'a> {
    system: &'a System,
    uses: Vec<u8>,
    budget: &'a Budget,
    grammar: Grammar,
    kept: OrderedSet<Node>,
    bodies: FxHashMap<Node, Body>,
    inlined: OrderedSet<Node>,
    /// The non-terminals that had a rule for just themselves.
    own_rules: OrderedSet<Node>,
}

impl Inliner<'_> {
    /// The rules of `node`, with those of a non-terminal that is used only as one whole rule of it.
    fn alternatives(&mut self, node: Node) -> Limited<Vec<Node>> {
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
                _ if part == node => drop(self.own_rules.insert(node)),
                Form::Sum(x, y) if self.system.name(part).is_none() => pending.extend([y, x]),
                Form::Sum(x, y) if self.uses[part.index()] < 2 => {
                    self.inlined.insert(part);
                    pending.extend([y, x]);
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
                let (system, is_used_once) = (self.system, self.uses[node.index()] < 2);
                match self.alternatives(node)?[..] {
                    [only]
                        if !self.kept.contains(&node)
                            && (is_used_once || system.form(only).composition().is_none()) =>
                    {
                        self.inlined.insert(node);
                        return self.body(only);
                    }
                    _ => {
                        self.kept.insert(node);
                        BodyForm::NonTerminal(self.grammar.declare(system.name(node).unwrap_or_default()))
                    }
                }
            }
            _ => BodyForm::Empty,
        };
        Ok(self.grammar.make(form))
    }

    fn narrate(&self, terms: &mut Terms, recorder: &mut Recorder<GrammarStep>) -> Limited<()> {
        let mut describer = Describer::new(self.system, self.budget);
        for &node in &self.own_rules {
            let name = describer.term(terms, node)?;
            recorder.record(|| GrammarStep::OwnRule { name });
        }
        for &node in &self.inlined {
            let name = describer.term(terms, node)?;
            let rules = describer.each(terms, &self.system.summands(node, self.budget)?)?;
            recorder.record(|| GrammarStep::Inlined {
                name,
                rules,
                is_used_once: self.uses[node.index()] < 2,
            });
        }
        Ok(())
    }
}
