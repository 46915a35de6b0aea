//! The Hasse diagram of a poset that has an N: a row for each event, with time running down the page.
//!
//! A line runs down from each event, and a branch leaves it for each event just above that one.

use super::sheet::Sheet;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::poset::{Poset, PosetWithN};
use crate::render::text::markup::{COMMA, Markup, Tone, markup};
use crate::render::text::poset::{BELOW, event, is_named_by_letters, pairs_of_n};
use crate::render::text::printer::letter;

/// Columns kept for the names.
const ROOM_FOR_NAME: usize = 12;

pub fn draw(sheet: &mut Sheet<'_>, alphabet: &Alphabet, whole: &PosetWithN) -> Limited<()> {
    let hasse = whole.poset.reduced(sheet.budget)?;
    let needs_letters = !is_named_by_letters(alphabet, whole);
    let caption = |x: usize| {
        let label =
            needs_letters.then(|| markup![(Tone::Punctuation, ": "), letter(alphabet, hasse.labels[x])]);
        markup![event(whole, x), label]
    };
    let mut footnote = markup![(Tone::Comment, "the N: "), pairs_of_n(whole)];
    if let Some(columns) = columns(&hasse, (sheet.width - ROOM_FOR_NAME) / 2, sheet)? {
        let mut is_open = vec![false; columns.iter().max().map_or(0, |last| last + 1)];
        for x in 0..hasse.size() {
            let mark = if whole.n.contains(&x) { (Tone::False, "*") } else { (Tone::Plain, "o") };
            let wires = row(&hasse, &columns, x, mark, &mut is_open);
            sheet.push(sheet.spell(markup![wires, caption(x)]))?;
        }
        footnote = markup![(Tone::False, "*"), (Tone::Comment, " marks "), footnote];
    } else {
        // It is too wide, so each event lists those just above it.
        for (x, uppers) in hasse.above.iter().enumerate() {
            let listed = Markup::join(uppers.iter().map(|&y| event(whole, y)), COMMA);
            sheet.paragraph(0, 4, &markup![caption(x), (!uppers.is_empty()).then_some(BELOW), listed])?;
        }
    }
    sheet.paragraph(0, 2, &footnote)
}

/// Whether the line from `x` ends in the row of `y`.
fn ends_at(hasse: &Poset, x: usize, y: usize) -> bool {
    hasse.above[x].last() == Some(&y)
}

/// The column of each event, unless that takes more than `most`. No event is left of a line that leads to it.
fn columns(hasse: &Poset, most: usize, sheet: &Sheet<'_>) -> Limited<Option<Vec<usize>>> {
    let mut is_taken = vec![false; most];
    let mut columns: Vec<usize> = Vec::new();
    for (y, lowers) in hasse.below.iter().enumerate() {
        sheet.budget.spend(1 + lowers.len())?;
        for &x in lowers.iter().filter(|&&x| ends_at(hasse, x, y)) {
            is_taken[columns[x]] = false;
        }
        let mut first = lowers.iter().map(|&x| columns[x]).max().unwrap_or(0);
        // Right under the end of another line, it would seem to go on from there.
        let has_just_ended = |column: usize| {
            let Some(last) =
                y.checked_sub(1).filter(|last| !lowers.contains(last) || columns[*last] != column)
            else {
                return false;
            };
            columns[last] == column
                || hasse.below[last].iter().any(|&x| columns[x] == column && ends_at(hasse, x, last))
        };
        while first < most && (is_taken[first] || has_just_ended(first)) {
            first += 1;
        }
        if first == most {
            return Ok(None);
        }
        is_taken[first] = !hasse.above[y].is_empty();
        columns.push(first);
    }
    Ok(Some(columns))
}

/// The lines in the row of `y`. `is_open` says which columns have a line coming down, and is brought up to date.
fn row(hasse: &Poset, columns: &[usize], y: usize, mark: (Tone, &str), is_open: &mut [bool]) -> Markup {
    let mut joins = vec![None; is_open.len()];
    for &x in &hasse.below[y] {
        joins[columns[x]] = Some(ends_at(hasse, x, y));
    }
    let mut wires = Markup::default();
    let mut is_branching = false;
    for (column, join) in joins.into_iter().enumerate() {
        if column == columns[y] {
            wires.add(mark);
            is_open[column] = !hasse.above[y].is_empty();
            is_branching = false;
        } else if let Some(ends) = join {
            wires.add(match (is_branching, ends) {
                (false, false) => "├",
                (false, true) => "└",
                (true, false) => "┼",
                (true, true) => "┴",
            });
            is_open[column] = !ends;
            is_branching = true;
        } else if is_open[column] {
            wires.add("│");
        } else {
            wires.add(if is_branching { "─" } else { " " });
        }
        wires.add(if is_branching { "─" } else { " " });
    }
    markup![wires, " "]
}
