//! The steps that the algorithms record, in words.

pub mod automata;
mod claims;
mod combining;
pub mod comparison;
pub mod derivatives;
mod exchange;
mod grammars;
mod membership;
mod pairs;
mod parts;
mod posets;
pub mod proof;
pub mod section;
mod simplification;
pub mod table;
mod translations;

pub use section::{Line, Row, Section};

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::notation::Notation;
use crate::eval::report::trace::Trace;
use crate::objects::term::Terms;
use crate::render::text::textbook;

/// A section for each trace that has anything to say. One that is read off a result keeps `capacity` rows.
pub fn sections(
    terms: &mut Terms,
    traces: &[Trace],
    capacity: usize,
    budget: &Budget,
) -> Limited<Vec<Section>> {
    let mut notation = &Notation::default();
    for trace in traces {
        if let Trace::Notation(own) = trace {
            notation = own;
        }
    }
    let mut sections = Vec::new();
    for trace in traces {
        let section = match trace {
            Trace::Derivative { of, label, steps } => {
                derivatives::section(terms, *of, *label, steps, budget)?
            }
            Trace::NormalForms(sides) => derivatives::normal_forms(terms, *sides),
            Trace::Discoveries { of, steps } => translations::discoveries(terms, of, steps, budget)?,
            Trace::PartialDerivatives(of) => automata::partial_derivatives(terms, of, capacity, budget)?,
            Trace::Subsets { of, steps } => {
                automata::subsets(&terms.alphabet, of.automaton(), steps, budget)?
            }
            Trace::Reading { of, steps } => automata::reading(&terms.alphabet, of.automaton(), steps),
            Trace::Partition { of, rounds, renamed } => {
                automata::partition(&terms.alphabet, of, rounds, renamed.as_ref(), capacity, budget)?
            }
            Trace::SubtermStates(of) => translations::subterm_states(terms, of, capacity, budget)?,
            Trace::Classification { of, components } => {
                translations::classification(terms, of.automaton(), components, capacity, budget)?
            }
            Trace::Merges { of, merged } => translations::merges(of.automaton(), merged, capacity)?,
            Trace::Recursion(steps) => comparison::titled("Solving the recursion", terms, steps, budget)?,
            Trace::Pumps(steps) => comparison::titled("Pumping the recursion", terms, steps, budget)?,
            Trace::Rewrites { of, steps } => simplification::expression(terms, *of, steps, budget)?,
            Trace::Trimming(steps) => simplification::grammar(terms, steps, budget)?,
            // A proof from premises is about the variables themselves.
            Trace::FreshLetters(_) if traces.iter().any(|trace| matches!(trace, Trace::Entailment(_))) => {
                continue;
            }
            Trace::FreshLetters(variables) => claims::fresh_letters(variables),
            Trace::Search { has_sizes, steps } => claims::search(*has_sizes, steps, budget)?,
            Trace::Solving(steps) => translations::solving(terms, steps, budget)?,
            Trace::Rules { of, grammar } => {
                translations::rules(terms, of.automaton(), grammar, capacity, budget)?
            }
            Trace::Membership { pomset, accepted, steps } => {
                membership::section(terms, *pomset, *accepted, steps, budget)?
            }
            Trace::Comparison { sides, asked, steps } => {
                comparison::section(terms, *sides, *asked, steps, budget)?
            }
            Trace::Pairs { sides, asked, table } => pairs::section(terms, *sides, *asked, table, budget)?,
            Trace::Judgements(property, steps) => parts::judgements(terms, *property, steps, budget)?,
            Trace::Listings { events, steps } => parts::listings(terms, *events, steps, budget)?,
            Trace::Cover(steps) => {
                let [sets, rules] = parts::cover(terms, steps, budget)?;
                sections.push(sets);
                rules
            }
            Trace::Refinement { direction, steps } => exchange::refinement(terms, *direction, steps, budget)?,
            Trace::Dependencies { of, broken } => {
                posets::dependencies(&terms.alphabet, &of.poset, *broken, capacity, budget)?
            }
            Trace::Closure { wanted, steps } => exchange::closure(terms, *wanted, steps, budget)?,
            Trace::Entailment(entailment) => {
                sections.extend(proof::sections(terms, notation, entailment, capacity, budget)?);
                continue;
            }
            Trace::Notation(_) => continue,
            Trace::Combining(purpose, steps) => combining::section(terms, *purpose, steps, budget)?,
        };
        sections.push(section);
    }
    let fired = traces
        .iter()
        .flat_map(|trace| if let Trace::Derivative { steps, .. } = trace { &steps.steps[..] } else { &[] });
    sections.push(derivatives::rules_used(terms, fired));
    sections.retain(|section| !section.rows.is_empty() || section.omitted > 0);
    textbook::respell_all(sections.iter_mut().flat_map(Section::texts_mut));
    Ok(sections)
}
