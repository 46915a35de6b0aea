//! A pomset as a wiring diagram: time runs from left to right, and threads are stacked.
//!
//! A sequence that is too long snakes on to the next rows. A part that is too deep, or a letter that
//! is too long, gets a number and is drawn further down.

use super::sheet::Sheet;
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::render::text::markup::{Markup, Tone, markup};
use crate::render::text::printer::letter;

/// The columns that a fork and its join take up, as do the two bends of a fold.
const FRAME: usize = 4;
/// Room for the number of a part.
const LEAST_ROOM: usize = 8;
const UNLIMITED: usize = usize::MAX / 2;

/// A rectangle of text, with a wire into its left side and one out of its right side.
#[derive(Default)]
struct Block {
    lines: Vec<String>,
    width: usize,
    entry: usize,
    exit: usize,
}

/// Whether anything comes before a part, and after it. Wires are not left dangling.
#[derive(Clone, Copy)]
struct Wired {
    before: bool,
    after: bool,
}

const BOTH: Wired = Wired { before: true, after: true };

struct Artist<'a, 's> {
    sheet: &'a mut Sheet<'s>,
    alphabet: &'a Alphabet,
    pomsets: &'a Pomsets,
    /// The parts that are drawn further down.
    set_aside: OrderedSet<Pomset>,
    /// Once this many events are drawn the sheet is full, so the rest need no work.
    events_left: usize,
    wire: String,
}

pub fn draw(sheet: &mut Sheet<'_>, alphabet: &Alphabet, pomsets: &Pomsets, u: Pomset) -> Limited<()> {
    let events_left = sheet.most_lines.saturating_mul(sheet.width);
    sheet.budget.allow_output(pomsets.events(u).min(events_left as u64))?;
    let wire = sheet.spell("─");
    let mut artist = Artist { sheet, alphabet, pomsets, set_aside: OrderedSet::default(), events_left, wire };
    artist.whole(u)?;
    let mut done = 0;
    while let Some(&part) = artist.set_aside.get_index(done).filter(|_| !artist.sheet.is_cut) {
        done += 1;
        artist.sheet.push(String::new())?;
        artist.sheet.paragraph(0, 0, &markup![reference(done), (Tone::Comment, " is")])?;
        artist.whole(part)?;
    }
    Ok(())
}

fn reference(number: usize) -> Markup {
    markup![(Tone::State, format!("[{number}]"))]
}

/// Where a bar from row `top` to row `bottom` meets the wires on either side of it in `row`.
fn junction(row: usize, (top, bottom): (usize, usize), left: bool, right: bool) -> &'static str {
    match (row > top, row < bottom, left, right) {
        _ if row < top || row > bottom => " ",
        (false, false, ..) => "─",
        (.., false, false) => "│",
        (true, true, true, true) => "┼",
        (true, true, true, false) => "┤",
        (true, true, false, true) => "├",
        (false, true, true, true) => "┬",
        (false, true, true, false) => "┐",
        (false, true, false, true) => "┌",
        (true, false, true, true) => "┴",
        (true, false, true, false) => "┘",
        (true, false, false, true) => "└",
    }
}

impl Artist<'_, '_> {
    fn whole(&mut self, u: Pomset) -> Limited<()> {
        if let Some(name) = self.name(u) {
            return self.sheet.paragraph(1, 1, &name);
        }
        self.block(u, self.sheet.width, Wired { before: false, after: false })?
            .lines
            .into_iter()
            .try_for_each(|line| self.sheet.push(line))
    }

    fn name(&self, u: Pomset) -> Option<Markup> {
        match self.pomsets.parts(u) {
            Parts::Empty => Some(markup![(Tone::Constant, "1")]),
            Parts::Letter(a) => Some(markup![letter(self.alphabet, a).alone()]),
            _ => None,
        }
    }

    /// The width of `u` without folds, if that is at most `room`.
    fn unfolded_width(&self, u: Pomset, room: usize) -> Limited<Option<usize>> {
        let measure = |part, room| self.sheet.budget.descend(|| self.unfolded_width(part, room));
        let mut width = 0;
        match self.pomsets.parts(u) {
            Parts::Sequence(factors) => {
                for (index, &factor) in factors.iter().enumerate() {
                    width += usize::from(index > 0);
                    let Some(more) = measure(factor, room.saturating_sub(width))? else { return Ok(None) };
                    width += more;
                }
            }
            Parts::Parallel(_) if room < FRAME => return Ok(None),
            Parts::Parallel(threads) => {
                for &(thread, _) in threads {
                    let Some(inner) = measure(thread, room - FRAME)? else { return Ok(None) };
                    width = width.max(inner + FRAME);
                }
            }
            _ => width = self.name(u).map_or(0, |name| self.sheet.style.width(&name)) + 2,
        }
        Ok((width <= room).then_some(width))
    }

    fn block(&mut self, u: Pomset, room: usize, wired: Wired) -> Limited<Block> {
        let (budget, pomsets) = (self.sheet.budget, self.pomsets);
        let fits = room > UNLIMITED / 2 || self.unfolded_width(u, room)?.is_some();
        let room = if fits { UNLIMITED } else { room };
        budget.descend(|| match (pomsets.parts(u), self.name(u)) {
            (_, Some(name)) if fits => Ok(self.event(name)),
            (Parts::Sequence(factors), _) if room >= LEAST_ROOM + FRAME => {
                self.sequence(factors, room, wired)
            }
            (Parts::Parallel(threads), _) if room >= LEAST_ROOM + FRAME => {
                self.parallel(&pomsets.in_order(threads, self.alphabet, budget)?, room, wired)
            }
            _ => {
                let number = self.set_aside.insert_full(u).0 + 1;
                Ok(self.event(reference(number)))
            }
        })
    }

    fn event(&mut self, name: Markup) -> Block {
        self.events_left = self.events_left.saturating_sub(1);
        let text = markup![" ", name, " "];
        Block { width: self.sheet.style.width(&text), lines: vec![self.sheet.spell(text)], entry: 0, exit: 0 }
    }

    fn is_out_of_events(&mut self) -> bool {
        self.sheet.is_cut |= self.events_left == 0;
        self.events_left == 0
    }

    fn sequence(&mut self, factors: &[Pomset], room: usize, wired: Wired) -> Limited<Block> {
        let (mut rows, mut row) =
            (Vec::new(), self.block(factors[0], room - FRAME, Wired { after: true, ..wired })?);
        for (index, &factor) in factors.iter().enumerate().skip(1) {
            if self.is_out_of_events() {
                break;
            }
            let after = wired.after || index + 1 < factors.len();
            let next = self.block(factor, room - FRAME, Wired { before: true, after })?;
            self.sheet.budget.spend(row.lines.len())?;
            if row.width + 1 + next.width > room - FRAME {
                rows.push(std::mem::replace(&mut row, next));
            } else {
                self.append(&mut row, next);
            }
        }
        if rows.is_empty() {
            return Ok(row);
        }
        rows.push(row);
        self.snake(rows, wired)
    }

    /// Puts `next` to the right of `row`, with its entry level with the exit of `row`.
    fn append(&self, row: &mut Block, next: Block) {
        let raise = next.entry.saturating_sub(row.exit);
        row.lines.splice(0..0, std::iter::repeat_n(" ".repeat(row.width), raise));
        let (joint, top) = (row.exit + raise, row.exit + raise - next.entry);
        row.lines.resize(row.lines.len().max(top + next.lines.len()), " ".repeat(row.width));
        let blank = " ".repeat(next.width);
        for (index, line) in row.lines.iter_mut().enumerate() {
            *line += if index == joint { &self.wire } else { " " };
            *line += index.checked_sub(top).and_then(|index| next.lines.get(index)).unwrap_or(&blank);
        }
        (row.width, row.entry, row.exit) = (row.width + 1 + next.width, row.entry + raise, top + next.exit);
    }

    /// The lines of `block` as `width` columns, with its wires drawn out by one more on either side.
    fn stretched(&self, block: Block, width: usize, wired: Wired) -> impl Iterator<Item = String> {
        block.lines.into_iter().enumerate().map(move |(row, line)| {
            let filler = |is_wire: bool| if is_wire { self.wire.as_str() } else { " " };
            let after = filler(wired.after && row == block.exit).repeat(width - block.width + 1);
            [filler(wired.before && row == block.entry), &line, &after].concat()
        })
    }

    fn framed(&self, left: &str, line: &str, right: &str) -> Limited<String> {
        self.sheet.budget.spend(line.len() / 8 + 1)?;
        Ok([&self.sheet.spell(left), line, &self.sheet.spell(right)].concat())
    }

    /// Stacks the rows of a sequence, with a wire from the end of each back to the start of the next.
    fn snake(&self, rows: Vec<Block>, wired: Wired) -> Limited<Block> {
        let (inner, last) = (rows.iter().map(|row| row.width).max().unwrap_or(0), rows.len() - 1);
        let mut snake = Block { width: inner + FRAME, entry: rows[0].entry, ..Block::default() };
        for (number, row) in rows.into_iter().enumerate() {
            let (top, entry, exit) = (snake.lines.len(), row.entry + 1, row.exit + 1);
            let from_above = (if number == 0 { entry } else { 0 }, entry);
            let downwards = (exit, if number == last { exit } else { usize::MAX });
            let wired = Wired { before: wired.before || number > 0, after: wired.after || number < last };
            for (line, at) in self.stretched(row, inner, wired).zip(1..) {
                let left = if wired.before { junction(at, from_above, false, at == entry) } else { " " };
                let right = if wired.after { junction(at, downwards, at == exit, false) } else { " " };
                snake.lines.push(self.framed(left, &line, right)?);
            }
            if number < last {
                snake.lines.push(self.framed("┌", &self.wire.repeat(inner + 2), "┘")?);
            }
            snake.exit = top + exit - 1;
        }
        Ok(snake)
    }

    fn parallel(&mut self, runs: &[(Pomset, u64)], room: usize, wired: Wired) -> Limited<Block> {
        let mut threads = Vec::new();
        for thread in runs.iter().flat_map(|&(thread, copies)| (0..copies).map(move |_| thread)) {
            if !threads.is_empty() && self.is_out_of_events() {
                break;
            }
            threads.push(self.block(thread, room - FRAME, BOTH)?);
        }
        let inner = threads.iter().map(|thread| thread.width).max().unwrap_or(0);
        // Two threads need a row between them for the wire that comes in.
        let spaced = threads.len() == 2 || threads.iter().any(|thread| thread.lines.len() > 1);
        let (mut lines, mut entries, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for thread in threads {
            self.sheet.budget.spend(thread.lines.len())?;
            lines.extend((spaced && !lines.is_empty()).then(|| " ".repeat(inner + 2)));
            entries.push(lines.len() + thread.entry);
            exits.push(lines.len() + thread.exit);
            lines.extend(self.stretched(thread, inner, BOTH));
        }
        let [fork, join] = [&entries, &exits].map(|rows| (rows[0], rows[rows.len() - 1]));
        // What comes before a very tall fork should not be far below the top of the screen.
        let [entry, exit] = [fork, join].map(|(top, bottom)| top + ((bottom - top) / 2).min(12));
        for (row, line) in lines.iter_mut().enumerate() {
            let left = junction(row, fork, wired.before && row == entry, entries.binary_search(&row).is_ok());
            *line = self.framed(
                left,
                line,
                junction(row, join, exits.binary_search(&row).is_ok(), wired.after && row == exit),
            )?;
        }
        Ok(Block { lines, width: inner + FRAME, entry, exit })
    }
}
