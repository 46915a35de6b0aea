//! An automaton as a table. Where that is too wide, first the expressions and then the transitions go
//! under their state.

use super::sheet::Sheet;
use crate::base::limits::Limited;
use crate::eval::pointed::Pointed;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::nesting::Nesting;
use crate::objects::term::Terms;
use crate::render::picture::state_graph::states_in_use;
use crate::render::text::markup::{ARROW, Markup, Tone, call, markup, set};
use crate::render::text::printer::{Meanings, brief, letter, state};
use crate::render::text::textbook;
use crate::render::traces::automata;
use crate::render::verdict::findings::class_name;

const HEADINGS: [&str; 5] = ["state", "component", "class", "transitions", "expression"];
const TRANSITIONS: usize = 3;
const EXPRESSION: usize = 4;
const GAP: usize = 2;

struct Entry {
    marks: Markup,
    /// The lines under each of the [`HEADINGS`].
    cells: [Vec<Markup>; 5],
}

pub fn draw(
    sheet: &mut Sheet<'_>,
    terms: &mut Terms,
    automaton: &Automaton,
    start: State,
    meanings: Meanings<'_>,
) -> Limited<()> {
    let budget = sheet.budget;
    let (states, nesting) =
        (states_in_use(automaton, start, budget)?, Nesting::below(automaton, automaton.states(), budget)?);
    let is_shown = |members: &Vec<State>| members[0].is_proper() || states.contains(&members[0]);
    let components: Vec<Vec<State>> = nesting.components().filter(is_shown).collect();
    let mut component_of = vec![0; automaton.state_count()];
    for (members, number) in components.iter().zip(1usize..) {
        members.iter().for_each(|q| component_of[q.index()] = number);
    }
    let no_arrow = " ".repeat(sheet.style.width(&markup!["→"]));
    let mut entries = Vec::new();
    for &q in states.iter().take(sheet.most_lines) {
        let transitions = automaton.transitions(q);
        budget.spend(16 * (1 + transitions.len()))?;
        let marks = markup![
            (Tone::Relation, if q == start { "→" } else { &no_arrow }),
            (Tone::True, if automaton.accepts(q) { "*" } else { " " }),
            " "
        ];
        let cells = [
            vec![state(automaton, q)],
            vec![markup![(Tone::Constant, component_of[q.index()].to_string())]],
            vec![markup![class_name(nesting.class(q))]],
            transitions.iter().take(sheet.most_lines).map(|&t| outgoing(terms, automaton, t)).collect(),
            Vec::from_iter(meanings(terms, q)?.map(|e| brief(terms, e))),
        ];
        entries.push(Entry { marks, cells });
    }
    textbook::respell_all(entries.iter_mut().flat_map(|entry| &mut entry.cells[EXPRESSION]));
    lay_out(sheet, &entries, no_arrow.len() + 2)?;
    sheet.push(String::new())?;
    if sheet.is_cut {
        return Ok(());
    }
    let sets = components.iter().map(|members| set(members.iter().map(|&q| state(automaton, q))));
    sheet.paragraph(
        0,
        2,
        &markup![(Tone::Comment, "components, lowest first: "), Markup::join(sets, " ")],
    )?;
    sheet.paragraph(0, 2, &markup![(Tone::Comment, "→ start, * accepting; any other transition goes to bot")])
}

/// With a column for each letter, as a textbook has it.
pub fn draw_nfa(sheet: &mut Sheet<'_>, terms: &mut Terms, nfa: &Pointed) -> Limited<()> {
    let (mut table, _) = automata::transitions(terms, nfa, sheet.most_lines, sheet.budget)?;
    textbook::respell_all(table.rows.iter_mut().flatten());
    for line in table.lines(&sheet.style, Some(sheet.width), sheet.budget)? {
        sheet.push(sheet.spell(line))?;
    }
    sheet.paragraph(0, 2, &automata::key())
}

fn outgoing(terms: &Terms, automaton: &Automaton, Transition { label, target }: Transition) -> Markup {
    let label = match label {
        Label::Letter(a) => markup![letter(&terms.alphabet, a).alone()],
        Label::Fork(r, s) => call("fork", [r, s].map(|thread| state(automaton, thread))),
    };
    markup![label, ARROW, state(automaton, target)]
}

fn lay_out(sheet: &mut Sheet<'_>, entries: &[Entry], margin: usize) -> Limited<()> {
    let mut widths = HEADINGS.map(str::len);
    for (column, cell) in entries.iter().flat_map(|entry| entry.cells.iter().enumerate()) {
        sheet.budget.spend(4 * cell.len())?;
        widths[column] = cell.iter().map(|line| sheet.style.width(line)).fold(widths[column], usize::max);
    }
    let has_expressions = entries.iter().any(|entry| !entry.cells[EXPRESSION].is_empty());
    let fits = |columns: usize| {
        margin + widths[..columns].iter().sum::<usize>() + GAP * (columns - 1) <= sheet.width
    };
    let columns = (TRANSITIONS..=EXPRESSION + usize::from(has_expressions)).rfind(|&columns| fits(columns));
    if let Some(columns) = columns {
        let cells = HEADINGS.map(|heading| vec![markup![(Tone::Keyword, heading)]]);
        aligned(sheet, &Entry { marks: markup![" ".repeat(margin)], cells }, &widths[..columns])?;
    }
    for entry in entries {
        let [name, component, class, transitions, expression] = &entry.cells;
        if let Some(columns) = columns {
            aligned(sheet, entry, &widths[..columns])?;
        } else {
            sheet.paragraph(
                0,
                margin,
                &markup![&entry.marks, &name[0], ": ", &class[0], ", component ", &component[0]],
            )?;
        }
        let goes_below = |column| columns.is_none_or(|columns| columns <= column);
        for meaning in expression.iter().filter(|_| goes_below(EXPRESSION)) {
            sheet.paragraph(margin + 2, margin + 5, &markup![(Tone::Comment, "is "), meaning])?;
        }
        for transition in transitions.iter().filter(|_| goes_below(TRANSITIONS)) {
            sheet.paragraph(margin + 2, margin + 4, transition)?;
        }
    }
    Ok(())
}

/// The first cells of `entry` side by side, one for each of `widths`.
fn aligned(sheet: &mut Sheet<'_>, entry: &Entry, widths: &[usize]) -> Limited<()> {
    let (cells, empty) = (&entry.cells[..widths.len()], Markup::default());
    for row in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let mut line =
            if row == 0 { entry.marks.clone() } else { markup![" ".repeat(sheet.style.width(&entry.marks))] };
        for (cell, width) in cells.iter().zip(widths) {
            let text = cell.get(row).unwrap_or(&empty);
            line.add(markup![text, " ".repeat(width + GAP - sheet.style.width(text))]);
        }
        sheet.push(sheet.spell(line))?;
    }
    Ok(())
}
