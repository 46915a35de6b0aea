//! Remarks that change nothing.

use crate::eval::report::note::Note;
use crate::render::text::markup::count;
use crate::render::text::style::Style;
use crate::render::values::law;
use crate::render::verdict::claims::coverage;
use crate::render::verdict::exchange::function_name;
use crate::render::verdict::rationality::beyond;
use crate::render::wording::{as_sequence, excerpt};

pub fn note(note: &Note) -> String {
    match note {
        Note::ZeroProduct => {
            "the paper's E(e) does not cover a product `0 . g`, which is not congruent to 0".into()
        }
        Note::RunTooLarge => "the run is too large to trace; the verdict was found without it".into(),
        Note::TooManyStatesToTrace => "there are too many states to list their classes; `:set trace all` does".into(),
        Note::DeltaOfGrammar => {
            "the paper's automaton of a grammar starts with forks, not letters; if the grammar G is right-linear, write `nfa(G)` for G".into()
        }
        Note::PathsAsGrammar => {
            "this goes by the grammar of the branching automaton, in which `p_q` derives the paths from p to q".into()
        }
        Note::StatesOfPaths => {
            "these are states of `automaton(B)`, the paper's kind, and not of the branching automaton B".into()
        }
        Note::NotBuilt => {
            "the result is large, and was not built; the verdict was found from its operands".into()
        }
        Note::NothingToTrace => "nothing here has a trace; `:help trace` lists what does".into(),
        Note::TracesLeftOut(left_out) => {
            format!("{} had steps too; `:set trace all` shows them", count(left_out, "more computation"))
        }
        &Note::SearchStopped { checked, complete_size } => {
            format!(
                "the search had tried {}{}, and none settled the claim",
                count(checked, "instance"),
                coverage(complete_size)
            )
        }
        Note::LawsStopped { laws, complete_size } => {
            let (verb, subject) = if laws.len() == 1 { ("is", "the list is") } else { ("are", "they are") };
            format!("{} had been found, and {verb} now `%`; {subject} complete up to size {complete_size}", count(laws.len(), "law"))
        }
        Note::LawsUndecided { count: undecided, first } => {
            format!("{} could not be decided, and may be missing; the first is `{}`", count(undecided, "candidate"), Style::PLAIN.render(&law(first)))
        }
        &Note::LongClosure { wanted, letters } => {
            format!("this expression has {letters} letters; `{}(automaton(X))` gives an automaton, which is mostly far smaller", function_name(wanted))
        }
        Note::BeyondThePaper(how) => beyond(*how),
        Note::Juxtaposed(name) => {
            format!("`{}` is one letter; write `{}` for a sequence", excerpt(name), as_sequence(name))
        }
    }
}

#[test]
fn one_law_is_singular() {
    let stopped = |count| note(&Note::LawsStopped { laws: vec!["x == x".into(); count], complete_size: 3 });
    assert!(stopped(1).starts_with("1 law had been found, and is now"));
    assert!(stopped(2).starts_with("2 laws had been found, and are now"));
}
