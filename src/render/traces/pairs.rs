//! A comparison of words as one table: a row for each pair of derivatives, and a column for each letter.

use super::comparison::question;
use super::section::{Row, Section, formula};
use super::table::Table;
use crate::algorithms::decide::Side;
use crate::algorithms::textbook::pairs::Ground;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::report::trace::{Asked, PairRow, PairTable, Presented};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Term, Terms};
use crate::render::summary::side_name;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::render::text::printer::{SEQUENCE, at_length, brief_set, letter};
use crate::render::text::style::Style;
use crate::render::text::textbook;

/// The columns of the letters repeat the derivatives, beside the number of their pair, if the table then has no
/// more pairs and characters for them than this.
const MOST_PAIRS_REPEATED: usize = 4;
const ROOM_FOR_DERIVATIVES: usize = 66;
const ON_PATH: (Tone, &str) = (Tone::False, "> ");

pub fn section(
    terms: &Terms,
    sides: [Presented; 2],
    asked: Asked,
    pairs: &PairTable,
    budget: &Budget,
) -> Limited<Section> {
    let grounds = || pairs.rows.iter().flat_map(|row| &row.moves).map(|step| &step.2);
    let mut lines = Vec::new();
    if matches!(asked, Asked::Refinement(_)) {
        lines.push(markup!["A word refines a pomset if it lists its events in an order that is allowed."]);
    }
    if pairs.is_interleaved {
        let [par, own, beside] = ["e ∥ f", "δ(e, a) ∥ f + e ∥ δ(f, a)", "a"].map(formula);
        lines.push(markup!["So any thread may read: ", beside, " takes ", par, " to ", own, "."]);
    }
    lines.push(markup!["Take the derivatives of both sides by each letter. A new pair gets a row."]);
    let mut rows = Vec::from_iter(lines.drain(..).map(|line| Row::new(0, line)));
    rows.push(Row::table(0, table(terms, pairs, budget)?));
    let is_equality = matches!(asked, Asked::Equality | Asked::Both);
    let own = if let Asked::Inclusion(side) = asked { side } else { Side::Left };
    let name =
        |side: Side| side_name(if let Asked::Refinement(Side::Right) = asked { side.other() } else { side });
    if let (Some(word), Some(last)) = (&pairs.word, pairs.rows.last()) {
        let side = if last.nullable[Side::Left as usize] { Side::Left } else { Side::Right };
        let read = Markup::join(word.iter().map(|&a| letter(&terms.alphabet, a)), SEQUENCE);
        let lead = if word.is_empty() {
            markup!["No: at the start"]
        } else {
            markup!["No: after ", read, ", along the marks"]
        };
        lines.push(markup![lead, format!(", only the {} side is nullable.", name(side))]);
    } else {
        if grounds().any(|ground| matches!(ground, Ground::Congruence(_))) {
            let relation = if is_equality { "equations" } else { "inclusions" };
            lines.push(markup![format!(
                "Up to congruence: `by` names the pairs that, as {relation}, give an entry"
            )]);
            lines.push(markup!["when they are added up, chained, or given the same summands on both sides."]);
        }
        let agree = match is_equality {
            true => "the sides of each agree on being nullable".into(),
            false => format!("the {} is nullable where the {} is", name(own.other()), name(own)),
        };
        lines.push(markup![format!("Yes: no letter leads out, and {agree}.")]);
    }
    rows.extend(lines.into_iter().map(|line| Row::new(0, line)));
    Ok(Section::new(question(terms, sides, asked), rows, 0))
}

/// By row, the letter with which the witness leaves it, or `Some(None)` at its end.
fn path(pairs: &PairTable) -> Vec<Option<Option<Letter>>> {
    let (mut marks, mut here) = (vec![None; pairs.rows.len()], 0);
    let Some(word) = &pairs.word else { return marks };
    for &a in word {
        marks[here] = Some(Some(a));
        if let Some(&(.., Ground::Row(next))) = pairs.rows[here].moves.iter().find(|step| step.0 == a) {
            here = next;
        }
    }
    marks[here] = Some(None);
    marks
}

fn reference(ground: &Ground) -> Markup {
    let number = |row: &usize| (row + 1).to_string();
    match ground {
        Ground::Row(row) => markup![format!("pair {}", number(row))],
        Ground::Congruence(rows) if rows.is_empty() => markup!["plain"],
        Ground::Congruence(rows) => markup!["by ", Markup::join(rows.iter().map(number), ", ")],
        Ground::Empty => markup![(Tone::Comment, "no word")],
        Ground::Open => markup![(Tone::Comment, "…")],
    }
}

fn table(terms: &Terms, pairs: &PairTable, budget: &Budget) -> Limited<Table> {
    let mut letters = Vec::from_iter(OrderedSet::from_iter(
        pairs.rows.iter().flat_map(|row| &row.moves).map(|step| step.0),
    ));
    budget.sort(&mut letters, |&a, &b| terms.alphabet.compare(a, b))?;
    let show = |pair: [Term; 2], side: usize| {
        if pairs.is_set[side] { brief_set(terms, pair[side]) } else { at_length(terms, pair[side]) }
    };
    let headings = ["#", "pair", "nullable"].map(|text| markup![text]);
    let columns = letters.iter().map(|&a| markup![letter(&terms.alphabet, a).alone()]);
    let mut table = Table { header: headings.into_iter().chain(columns).collect(), rows: Vec::new() };
    let entries = || pairs.rows.iter().flat_map(|row| row.moves.iter().map(|step| step.1).chain([row.pair]));
    let repeats = pairs.rows.len() <= MOST_PAIRS_REPEATED && {
        let mut cells = Vec::from_iter(entries().flat_map(|pair| [show(pair, 0), show(pair, 1)]));
        textbook::respell_all(&mut cells);
        cells.iter().all(|cell| (Style::PLAIN.width(cell) + 2) * (1 + letters.len()) <= ROOM_FOR_DERIVATIVES)
    };
    for ((number, PairRow { pair, nullable, moves }), mark) in (1..).zip(&pairs.rows).zip(path(pairs)) {
        budget.spend(64 + letters.len() * moves.len())?;
        let step = |a| moves.iter().find(|step| step.0 == a);
        let leads = |&a: &Letter| {
            markup![
                (mark == Some(Some(a))).then_some(ON_PATH),
                reference(step(a).map_or(&Ground::Empty, |step| &step.2))
            ]
        };
        for side in [0, 1] {
            let name = markup![(side == 0).then(|| markup![mark.map(|_| ON_PATH), format!("{number}")])];
            let mut row = vec![name, show(*pair, side), markup![if nullable[side] { "yes" } else { "no" }]];
            row.extend(letters.iter().map(|a| match step(*a) {
                Some(step) if repeats => show(step.1, side),
                _ if side == 0 && !repeats => leads(a),
                _ => Markup::default(),
            }));
            table.rows.push(row);
        }
        if repeats && !letters.is_empty() {
            table
                .rows
                .push(vec![Markup::default(); 3].into_iter().chain(letters.iter().map(leads)).collect());
        }
    }
    Ok(table)
}
