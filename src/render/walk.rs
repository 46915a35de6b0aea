//! Where a walk stands, and the moves that it can make.

use super::text::markup::{ARROW, EQUALS, Markup, Tone, call, markup};
use super::text::printer::{Printer, brief, brief_pomset, brief_set, letter};
use super::text::textbook;
use super::values::write_move;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::stepping::derivation::Stage;
use crate::eval::stepping::walk::{Inside, View};
use crate::eval::value::Move;
use crate::objects::derivative::Label;
use crate::objects::term::{Term, Terms};

/// Moves listed at once. The others can still be chosen.
pub const MOST_LISTED: usize = 30;

pub const JOIN_RULE: &str =
    "a thread that accepts may finish; when both have, their pomsets are read in parallel (the γ-trace rule)";

/// A state, or for an NFA the set that a sum of symbols is.
pub fn position(terms: &Terms, state: Term, is_of_nfa: bool) -> Markup {
    if is_of_nfa { brief_set(terms, state) } else { brief(terms, state) }
}

pub fn transition_rule(terms: &Terms, from: Term, (label, target): Move, is_of_nfa: bool) -> Markup {
    let show = |state| position(terms, state, is_of_nfa);
    let argument = match label {
        Label::Letter(a) => call("δ", [show(from), markup![letter(&terms.alphabet, a)]]),
        Label::Fork(r, s) => call("γ", [from, r, s].map(show)),
    };
    let remark = if is_of_nfa {
        "   all that it leads to from any of these states"
    } else {
        "   a transition of the automaton"
    };
    markup![argument, EQUALS, show(target), (Tone::Comment, remark)]
}

fn label(text: &str) -> Markup {
    markup![(Tone::Keyword, format!("{text:<7}"))]
}

/// Starts the line of a move.
fn number(index: usize) -> Markup {
    markup![(Tone::Constant, format!("\n{:>4}   ", index + 1))]
}

fn unlisted(moves: usize) -> Option<(Tone, String)> {
    (moves > MOST_LISTED).then(|| (Tone::Comment, format!("\n       … and {} more", moves - MOST_LISTED)))
}

pub fn rule(terms: &Terms, [head, body]: [Term; 2]) -> Markup {
    markup![brief(terms, head), ARROW, brief(terms, body)]
}

pub fn grammar_rule(terms: &Terms, sides: [Term; 2]) -> Markup {
    markup![rule(terms, sides), (Tone::Comment, "   a rule of the grammar, for the leftmost non-terminal")]
}

/// The term so far.
pub fn term_so_far(terms: &Terms, stage: &Stage) -> Markup {
    match stage.next {
        Some(_) => markup![label("term"), brief(terms, stage.term)],
        None => markup![label("term"), brief_pomset(terms, stage.term), "   ", (Tone::True, "a member")],
    }
}

/// The term so far, and the rules for its leftmost non-terminal.
pub fn stage(terms: &Terms, stage: &Stage) -> Markup {
    let mut out = term_so_far(terms, stage);
    let Some(head) = stage.next else {
        return markup![out, (Tone::Comment, "\n       no non-terminal is left; undo, restart or done")];
    };
    for (index, &body) in stage.rules.iter().enumerate().take(MOST_LISTED) {
        out.add(markup![number(index), rule(terms, [head, body])]);
    }
    out.add(unlisted(stage.rules.len()));
    let stuck =
        || markup!["\n       ", brief(terms, head), (Tone::Comment, " has no rules; undo, restart or done")];
    markup![out, stage.rules.is_empty().then(stuck)]
}

pub fn brief_move(
    terms: &Terms,
    listed: Move,
    show: impl Fn(Term) -> Markup,
    budget: &Budget,
) -> Limited<Markup> {
    let mut printer = Printer::new(usize::MAX, budget);
    write_move(&mut printer, terms, listed, |printer, e| printer.add(show(e)))?;
    Ok(printer.out)
}

/// Writes a part of `view` as a textbook would, if that suits all of it.
fn speller(terms: &Terms, view: &View<'_>) -> impl Fn(Markup) -> Markup + use<> {
    let letters = view.position.moves.iter().filter_map(|step| match step.0 {
        Label::Letter(a) => Some(letter(&terms.alphabet, a)),
        Label::Fork(..) => None,
    });
    let read = brief_pomset(terms, view.read);
    let written = brief(terms, view.meaning.unwrap_or(view.state));
    let suits = textbook::suits([&read, &written, &Markup::join(letters, " ")]);
    move |text| if suits { textbook::respelled(&text) } else { text }
}

/// The thread, the state, and what has been read.
pub fn whereabouts(terms: &Terms, view: &View<'_>) -> Markup {
    let spell = speller(terms, view);
    let show = |state| spell(position(terms, state, view.is_of_nfa));
    let mut out = Markup::default();
    if let Some(Inside { depth, second_thread, continuation }) = view.inside {
        let nested = (depth > 1).then(|| format!(", {depth} forks deep"));
        let next = second_thread.map(|second| markup!["thread ", show(second), ", then "]);
        let number = if next.is_some() { "1 of 2" } else { "2 of 2" };
        out.add(markup![label("thread"), number, nested, "; next: ", next]);
        out.add(markup!["join into ", show(continuation), "\n"]);
    }
    let acceptance =
        if view.position.accepts { (Tone::True, "accepting") } else { (Tone::Comment, "not accepting") };
    let meaning = view.meaning.map(|meaning| markup![" = ", spell(brief(terms, meaning))]);
    out.add(markup![
        label(if view.is_of_nfa { "states" } else { "state" }),
        show(view.state),
        meaning,
        "   ",
        acceptance
    ]);
    markup![out, "\n", label("read"), spell(brief_pomset(terms, view.read))]
}

pub fn view(terms: &Terms, view: &View<'_>, budget: &Budget) -> Limited<Markup> {
    let moves = &view.position.moves;
    let can_join = view.position.can_join();
    let is_digits =
        |&(label, _): &Move| matches!(label, Label::Letter(a) if letter(&terms.alphabet, a).is_number());
    // Beside such letters, numbers would be taken for them.
    let has_digits = moves.iter().any(is_digits);
    let spell = speller(terms, view);
    let show = |state| spell(position(terms, state, view.is_of_nfa));
    let mut out = whereabouts(terms, view);
    for (index, &listed) in moves.iter().enumerate().take(MOST_LISTED) {
        let is_unnumbered = has_digits && matches!(listed.0, Label::Letter(_));
        let lead = if is_unnumbered { markup![(Tone::Comment, "\ntype   ")] } else { number(index) };
        out.add(markup![lead, brief_move(terms, listed, show, budget)?]);
    }
    out.add(unlisted(moves.len()));
    out.add(can_join.then(|| markup![number(moves.len()), (Tone::Keyword, "join"), ": finish this thread"]));
    out.add(
        (moves.is_empty() && !can_join)
            .then_some((Tone::Comment, "\n       no moves; undo, restart or done")),
    );
    Ok(out)
}
