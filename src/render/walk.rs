//! Where a walk stands, and the moves that it can make.

use super::text::markup::{ARROW, EQUALS, Markup, Tone, markup};
use super::text::printer::{Printer, brief, brief_pomset};
use super::traces::derivatives::application;
use super::values::write_move;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::stepping::derivation::Stage;
use crate::eval::stepping::walk::{Inside, View};
use crate::eval::value::Move;
use crate::objects::term::{Term, Terms};

/// Moves listed at once. The others can still be chosen.
pub const MOST_LISTED: usize = 30;

pub const JOIN_RULE: &str =
    "a thread that accepts may finish; when both have, their pomsets are read in parallel (the γ-trace rule)";

pub fn transition_rule(terms: &Terms, from: Term, (label, target): Move) -> Markup {
    let remark = (Tone::Comment, "   a transition of the automaton");
    markup![application(terms, from, label), EQUALS, brief(terms, target), remark]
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

/// The term so far, and the rules for its leftmost non-terminal.
pub fn stage(terms: &Terms, stage: &Stage) -> Markup {
    let Some(head) = stage.next else {
        let end = (Tone::Comment, "\n       no non-terminal is left; undo, restart or done");
        return markup![label("term"), brief_pomset(terms, stage.term), "   ", (Tone::True, "a member"), end];
    };
    let mut out = markup![label("term"), brief(terms, stage.term)];
    for (index, &body) in stage.rules.iter().enumerate().take(MOST_LISTED) {
        out.add(markup![number(index), rule(terms, [head, body])]);
    }
    out.add(unlisted(stage.rules.len()));
    let stuck =
        || markup!["\n       ", brief(terms, head), (Tone::Comment, " has no rules; undo, restart or done")];
    markup![out, stage.rules.is_empty().then(stuck)]
}

pub fn brief_move(terms: &Terms, listed: Move, budget: &Budget) -> Limited<Markup> {
    let mut printer = Printer::new(usize::MAX, budget);
    write_move(&mut printer, terms, listed, |printer, e| printer.add(brief(terms, e)))?;
    Ok(printer.out)
}

pub fn view(terms: &Terms, view: &View<'_>, budget: &Budget) -> Limited<Markup> {
    let (moves, can_join) = (&view.position.moves, view.position.can_join());
    let mut out = Markup::default();
    if let Some(Inside { depth, second_thread, continuation }) = view.inside {
        let nested = (depth > 1).then(|| format!(", {depth} forks deep"));
        let next = second_thread.map(|second| markup!["thread ", brief(terms, second), ", then "]);
        let number = if next.is_some() { "1 of 2" } else { "2 of 2" };
        out.add(markup![label("thread"), number, nested, "; next: ", next]);
        out.add(markup!["join into ", brief(terms, continuation), "\n"]);
    }
    let acceptance =
        if view.position.accepts { (Tone::True, "accepting") } else { (Tone::Comment, "not accepting") };
    let meaning = view.meaning.map(|e| markup![" = ", brief(terms, e)]);
    out.add(markup![label("state"), brief(terms, view.state), meaning, "   ", acceptance]);
    out.add(markup!["\n", label("read"), brief_pomset(terms, view.read)]);
    for (index, &listed) in moves.iter().enumerate().take(MOST_LISTED) {
        out.add(markup![number(index), brief_move(terms, listed, budget)?]);
    }
    out.add(unlisted(moves.len()));
    out.add(can_join.then(|| markup![number(moves.len()), (Tone::Keyword, "join"), ": finish this thread"]));
    out.add(
        (moves.is_empty() && !can_join)
            .then_some((Tone::Comment, "\n       no moves; undo, restart or done")),
    );
    Ok(out)
}
