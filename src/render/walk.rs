//! Where a walk stands, and the moves that it can make.

use super::markup::{EQUALS, Markup, Tone, markup};
use super::present::write_move;
use super::printer::{Printer, brief, brief_pomset};
use super::traces::derivatives::application;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::value::Move;
use crate::eval::walk::{Inside, View};
use crate::objects::term::{Term, Terms};

/// Moves listed at once. The others can still be chosen.
const MOST_LISTED: usize = 30;

pub const JOIN_RULE: &str =
    "a thread that accepts may finish; when both have, their pomsets are read in parallel (the γ-trace rule)";

pub fn transition_rule(terms: &Terms, from: Term, (label, target): Move) -> Markup {
    let remark = (Tone::Comment, "   a transition of the automaton");
    markup![application(terms, from, label), EQUALS, brief(terms, target), remark]
}

pub fn view(terms: &Terms, view: &View<'_>, budget: &Budget) -> Limited<Markup> {
    let (moves, can_join) = (&view.position.moves, view.position.can_join());
    let label = |text: &str| (Tone::Keyword, format!("{text:<7}"));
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
    let number = |index: usize| (Tone::Constant, format!("\n{:>4}   ", index + 1));
    for (index, &listed) in moves.iter().enumerate().take(MOST_LISTED) {
        let mut printer = Printer::new(usize::MAX, budget);
        write_move(&mut printer, terms, listed, |printer, e| printer.add(brief(terms, e)))?;
        out.add(markup![number(index), printer.out]);
    }
    let unlisted = moves.len().saturating_sub(MOST_LISTED);
    out.add((unlisted > 0).then(|| (Tone::Comment, format!("\n       … and {unlisted} more"))));
    out.add(can_join.then(|| markup![number(moves.len()), (Tone::Keyword, "join"), ": finish this thread"]));
    out.add(
        (moves.is_empty() && !can_join)
            .then_some((Tone::Comment, "\n       no moves; undo, restart or done")),
    );
    Ok(out)
}
