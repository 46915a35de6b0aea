//! The five operators, powers and substitution, on languages of any sort.
//!
//! Each operand becomes a node of one system, where an operator is one more node, and the way back from a
//! system does the rest. Constructions on automata, one for each operator, were turned down: the way back
//! is needed anyway, and it alone has to keep an automaton well-nested.

use super::steps::CombiningStep;
use crate::algorithms::equations::system::{Describer, Language, Node, System};
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State};
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;

/// A new language, in one of the three presentations.
pub enum Built {
    Expression(Term),
    Automaton(Automaton, State),
    Grammar(Grammar, NonTerminal),
}

impl Built {
    pub fn language(&self) -> Language<'_> {
        match self {
            Self::Expression(e) => Language::Expression(*e),
            Self::Automaton(automaton, start) => Language::Automaton(automaton, *start),
            Self::Grammar(grammar, start) => Language::Grammar(grammar, *start),
        }
    }
}

/// Languages that are being put together, of which at least one is not an expression.
#[derive(Default)]
pub struct Combination<'a> {
    system: System,
    has_grammar: bool,
    /// An automaton or a grammar that is used twice is copied once. It is known by its address and start,
    /// and is held here so that no other can take that address.
    operands: FxHashMap<(usize, usize), (Node, Language<'a>)>,
}

impl<'a> Combination<'a> {
    pub fn operand(&mut self, terms: &Terms, language: Language<'a>, budget: &Budget) -> Limited<Node> {
        let key = match language {
            Language::Expression(_) => return self.system.add(terms, language, budget),
            Language::Automaton(automaton, start) => (std::ptr::from_ref(automaton).addr(), start.index()),
            Language::Grammar(grammar, start) => (std::ptr::from_ref(grammar).addr(), start.index()),
        };
        self.has_grammar |= matches!(language, Language::Grammar(..));
        if !self.operands.contains_key(&key) {
            self.operands.insert(key, (self.system.add(terms, language, budget)?, language));
        }
        Ok(self.operands[&key].0)
    }

    pub fn apply(&mut self, operator: Form<Node>) -> Node {
        self.system.push(operator)
    }

    pub fn power(&mut self, how: Composition, node: Node, exponent: u64, budget: &Budget) -> Limited<Node> {
        if exponent > budget.limits.power {
            return Err(Limit::Power(budget.limits.power));
        }
        Ok(self.system.power(how, node, exponent))
    }

    /// A grammar if an operand is one, and else an automaton, which is well-nested if the operands are.
    pub fn finish(self, terms: &Terms, root: Node, budget: &Budget) -> Limited<Built> {
        if self.has_grammar {
            grammar_from(&terms.alphabet, self.system, root, budget).map(|(g, x)| Built::Grammar(g, x))
        } else {
            automaton_from(&terms.alphabet, self.system, root, budget).map(|(a, q)| Built::Automaton(a, q))
        }
    }
}

/// `language` with any member of a letter's replacement for each event that has that letter. Of
/// expressions, this is the textual substitution.
pub fn substitute(
    terms: &mut Terms,
    language: Language<'_>,
    replacements: &[(Letter, Language<'_>)],
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<Built> {
    let as_text = |&(a, y): &(Letter, Language<'_>)| {
        if let Language::Expression(f) = y { Some((Form::Letter(a), f)) } else { None }
    };
    if let Language::Expression(e) = language
        && let Some(texts) = replacements.iter().map(as_text).collect::<Option<Vec<_>>>()
    {
        let mut changed = FxHashMap::default();
        for subterm in terms.subterms(e, budget)? {
            budget.tick()?;
            let form = terms.form(subterm).try_map(|operand| Ok(changed[&operand]))?;
            let to = texts
                .iter()
                .find(|text| text.0 == terms.form(subterm))
                .map_or_else(|| terms.make(form), |text| text.1);
            if to != subterm || subterm == e {
                recorder.record(|| CombiningStep::Replaced { from: subterm, to });
            }
            changed.insert(subterm, to);
        }
        return Ok(Built::Expression(changed[&e]));
    }
    let (mut system, root) = System::of(terms, language, budget)?;
    let places_of = |a| Vec::from_iter(system.nodes().filter(|&node| system.form(node) == Form::Letter(a)));
    let places = Vec::from_iter(replacements.iter().map(|&(a, _)| places_of(a)));
    if recorder.is_on() {
        tell_changes(terms, &system, root, &places[0], budget, recorder)?;
    }
    let fillers =
        replacements.iter().map(|&(_, y)| system.add(terms, y, budget)).collect::<Limited<Vec<_>>>()?;
    for (places, filler) in places.into_iter().zip(fillers) {
        places.into_iter().for_each(|place| system.define(place, vec![filler]));
    }
    let has_grammar = replacements
        .iter()
        .map(|entry| entry.1)
        .chain([language])
        .any(|operand| matches!(operand, Language::Grammar(..)));
    Combination { system, has_grammar, ..Combination::default() }.finish(terms, root, budget)
}

/// The equations of `system` that mention `places`, with a name for what is put there.
fn tell_changes(
    terms: &mut Terms,
    system: &System,
    root: Node,
    places: &[Node],
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<()> {
    recorder.record(|| CombiningStep::Places { count: places.len() });
    let (mut before, mut after) = (Describer::new(system, budget), Describer::new(system, budget));
    places.iter().for_each(|&place| after.assume(place, terms.symbol("Y")));
    for node in system.nodes().filter(|&node| node == root || system.name(node).is_some()) {
        let name = terms.symbol(system.name(node).unwrap_or("X"));
        let mut written = |describer: &mut Describer<'_>| match system.form(node) {
            Form::Letter(_) => describer.term(terms, node),
            form => form.try_map(|x| describer.term(terms, x)).map(|form| terms.make_reduced(form)),
        };
        let sum = written(&mut after)?;
        if sum != written(&mut before)? {
            recorder.record(|| CombiningStep::Equation { name, sum });
        }
    }
    Ok(())
}
