//! A branching automaton as a table, with a row for each state.

use super::sheet::Sheet;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::branching::Branching;
use crate::render::text::branching::{state, states};
use crate::render::text::markup::{ARROW, markup, set};
use crate::render::text::printer::letter;
use crate::render::traces::automata::{key, marked};
use crate::render::traces::table::Table;

const HEADINGS: [&str; 4] = ["state", "steps", "forks into", "joins from"];

pub fn draw(sheet: &mut Sheet<'_>, alphabet: &Alphabet, automaton: &Branching) -> Limited<()> {
    // By state, the lines under each heading.
    let mut entries = Vec::new();
    for q in automaton.states() {
        let name =
            marked(state(automaton, q), automaton.starts.contains(&q), automaton.accepting.contains(&q));
        entries.push([vec![name], Vec::new(), Vec::new(), Vec::new()]);
    }
    for step in &automaton.steps {
        sheet.budget.tick()?;
        let line = markup![letter(alphabet, step.letter).alone(), ARROW, state(automaton, step.to)];
        entries[step.from.index()][1].push(line);
    }
    for (column, junctions) in [(2, &automaton.forks), (3, &automaton.joins)] {
        for junction in junctions {
            sheet.budget.spend(junction.threads.len())?;
            entries[junction.state.index()][column].push(set([states(automaton, &junction.threads)]));
        }
    }
    let mut table = Table { header: HEADINGS.map(|heading| markup![heading]).into(), rows: Vec::new() };
    for cells in entries.iter().take(sheet.most_lines) {
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            table.rows.push(cells.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect());
        }
    }
    for line in table.lines(&sheet.style, Some(sheet.width), sheet.budget)? {
        sheet.push(sheet.spell(line))?;
    }
    sheet.paragraph(0, 2, &key())
}
