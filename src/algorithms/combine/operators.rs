//! The five operators, powers and substitution, on languages of any sort.
//!
//! Each operand becomes a node of one system, where an operator is one more node, and the way back from a
//! system does the rest. Constructions on automata, one for each operator, were turned down: the way back
//! is needed anyway, and it alone has to keep an automaton well-nested.

use super::steps::CombiningStep;
use crate::algorithms::equations::system::{Built, Describer, Language, Node, System};
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::FxHashMap;

/// `operator` on languages of which at least one is not an expression.
pub fn apply(terms: &Terms, operator: Form<Language<'_>>, budget: &Budget) -> Limited<Built> {
    let (mut system, mut last) = (System::default(), None);
    let form = operator.try_map(|operand| {
        let node = match last {
            // An automaton or a grammar that is used twice is copied once.
            Some((other, node)) if is_same(operand, other) => node,
            _ => system.add(terms, operand, budget)?,
        };
        last = Some((operand, node));
        Ok(node)
    })?;
    let root = system.push(form);
    way_back(terms, system, root, operator.operands(), budget)
}

/// Whether the two are one automaton or one grammar, with the same start.
fn is_same(one: Language<'_>, other: Language<'_>) -> bool {
    match (one, other) {
        (Language::Automaton(a, p), Language::Automaton(b, q)) => std::ptr::eq(a, b) && p == q,
        (Language::Grammar(g, x), Language::Grammar(h, y)) => std::ptr::eq(g, h) && x == y,
        _ => false,
    }
}

/// `X^n` or `X^(n)`.
pub fn power(
    terms: &mut Terms,
    how: Composition,
    base: Language<'_>,
    n: u64,
    budget: &Budget,
) -> Limited<Built> {
    if let Language::Expression(e) = base {
        return terms.power(how, e, n, budget).map(Built::Expression);
    }
    if n > budget.limits.power {
        return Err(Limit::Power(budget.limits.power));
    }
    let (mut system, node) = System::of(terms, base, budget)?;
    let root = system.power(how, node, n);
    way_back(terms, system, root, [base], budget)
}

/// A grammar if one of `operands` is one, and else an automaton, which is well-nested if they are.
fn way_back<'a>(
    terms: &Terms,
    system: System,
    root: Node,
    operands: impl IntoIterator<Item = Language<'a>>,
    budget: &Budget,
) -> Limited<Built> {
    if operands.into_iter().any(|operand| matches!(operand, Language::Grammar(..))) {
        grammar_from(&terms.alphabet, system, root, budget).map(Built::from)
    } else {
        automaton_from(&terms.alphabet, system, root, budget).map(Built::from)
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
    let as_text = |&(a, y): &(Letter, Language<'_>)| Some((Form::Letter(a), y.expression()?));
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
    way_back(terms, system, root, replacements.iter().map(|entry| entry.1).chain([language]), budget)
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
