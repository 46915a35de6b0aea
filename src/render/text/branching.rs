//! A branching automaton in the input syntax.

use super::markup::{COMMA, EQUALS, Markup, Tone, call, markup};
use super::printer::{Layout, Printer, letter};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::branching::{Branching, State};

pub fn state(automaton: &Branching, q: State) -> Markup {
    markup![(Tone::State, automaton.name(q))]
}

pub fn states<'a>(automaton: &Branching, states: impl IntoIterator<Item = &'a State>) -> Markup {
    Markup::join(states.into_iter().map(|&q| state(automaton, q)), COMMA)
}

pub fn write(
    printer: &mut Printer<'_>,
    alphabet: &Alphabet,
    automaton: &Branching,
    layout: Layout,
) -> Limited<()> {
    let name = |q| state(automaton, q);
    printer.add(markup![(Tone::Keyword, "branching"), " {"])?;
    printer.begin_row(layout, true)?;
    let no_start = automaton.starts.is_empty().then_some((Tone::Punctuation, "{}"));
    printer.add(markup![(Tone::Keyword, "start"), " ", states(automaton, &automaton.starts), no_start])?;
    let mut row = |row: Markup| {
        printer.begin_row(layout, false)?;
        printer.add(row)
    };
    if !automaton.accepting.is_empty() {
        row(markup![(Tone::Keyword, "accept"), " ", states(automaton, &automaton.accepting)])?;
    }
    let idle = automaton.idle_states();
    if !idle.is_empty() {
        row(markup![(Tone::Keyword, "states"), " ", states(automaton, &idle)])?;
    }
    let mut targets = OrderedMap::<_, Vec<State>>::default();
    for step in &automaton.steps {
        targets.entry((step.from, step.letter)).or_default().push(step.to);
    }
    for ((from, a), to) in targets {
        row(markup![call("δ", [name(from), markup![letter(alphabet, a)]]), EQUALS, states(automaton, &to)])?;
    }
    for fork in &automaton.forks {
        row(markup![call("fork", [name(fork.state)]), EQUALS, states(automaton, &fork.threads)])?;
    }
    for join in &automaton.joins {
        row(markup![call("join", join.threads.iter().map(|&q| name(q))), EQUALS, name(join.state)])?;
    }
    printer.end_block(layout)
}
