//! JFLAP's files: the `.jff` of versions 4 to 7, and the `.jflap` of version 8.
//!
//! The meaning is that of JFLAP's own sources: `AutomatonTransducer`, `FSAStepByStateSimulator`,
//! `GrammarTable` and `RegularExpression` for `.jff`, and `SimpleSymbolizer` and `PreferenceDialog` for
//! `.jflap`. Where students often mean something else, as with the label `0,1`, that meaning is kept and
//! a doubt is noted: a guess would make pomsh and JFLAP disagree about one file.

mod automaton;
mod expression;
mod grammar;
mod symbols;

use super::outcome::{Doubts, Machine, Problem, Reading};
use super::xml;
use crate::algorithms::equations::system::Built;
use crate::base::budget::Budget;
use crate::objects::term::Terms;
use symbols::Reader;

/// In version 8, these hold a machine together with its layout on the screen.
const WRAPPERS: [&str; 3] = ["editor_panel", "transition_graph", "block_tm_graph"];

pub fn read(text: &str, terms: &mut Terms, doubts: &mut Doubts, budget: &Budget) -> Reading<Built> {
    let root = xml::parse(text, "structure", budget)?;
    let mut structure = &root;
    while structure.attribute("type").is_some_and(|kind| WRAPPERS.contains(&kind)) {
        structure = structure.required("structure")?;
    }
    let mut reader = Reader::new(structure, terms, doubts, budget);
    let kind = match structure.attribute("type") {
        Some(kind) => kind,
        None => structure.required("type")?.text.trim(),
    };
    let machine = match kind {
        "fa" | "fsa" => return automaton::read(structure, &mut reader),
        "grammar" => return grammar::read(structure, &mut reader),
        "re" | "regex" => return expression::read(structure, &mut reader),
        "pda" => Machine::Pushdown,
        "turing" | "turingbb" | "block_tm" => Machine::Turing,
        "mealy" | "mealy_machine" => Machine::Mealy,
        "moore" | "moore_machine" => Machine::Moore,
        "lsystem" => Machine::LSystem,
        _ if kind.ends_with("pumping lemma") => Machine::PumpingLemma,
        _ => Machine::Unknown(kind.into()),
    };
    Err(Problem::OtherMachine(machine).into())
}
