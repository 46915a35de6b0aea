//! A proof from premises, as numbered inequalities.

use super::section::{Row, Section, heading};
use crate::algorithms::theory::{
    Citation, Entailment, Proved, ToldLine, ToldLink, ToldMove, ToldPair, Why, told_pairs,
};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Instance, Place, Rule, Source, Table};
use crate::eval::notation::Notation;
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::{Term, Terms};
use crate::objects::theory::Theory;
use crate::render::text::abbreviation::Abbreviator;
use crate::render::text::markup::{EQUALS, Markup, Tone, labelled_arrow, markup};
use crate::render::text::printer::{brief, briefly, letter};

const BELOW: (Tone, &str) = (Tone::Relation, " ≤ ");

/// The tables of one proof may have so many rows in all, and still stand in a plain trace.
const MOST_UNFOLDED_ROWS: usize = 24;

/// The proof of a goal with more letters than this names the terms that it changes.
const MOST_LETTERS_UNPRIMED: u64 = 24;

pub fn sections(
    terms: &mut Terms,
    notation: &Notation,
    entailment: &Entailment,
    capacity: usize,
    budget: &Budget,
) -> Limited<Vec<Section>> {
    let Entailment::Proved(proved) = entailment else { return Ok(Vec::new()) };
    of(terms, proved, notation, &|_| None, capacity, budget)
}

/// What a paper calls a lemma or a row, where it has a number for it.
pub type References<'a> = &'a dyn Fn(&Source) -> Option<Markup>;

/// The numbered lines, and then their tables.
pub fn of(
    terms: &mut Terms,
    proved: &Proved,
    notation: &Notation,
    references: References<'_>,
    capacity: usize,
    budget: &Budget,
) -> Limited<Vec<Section>> {
    let lines = proved.told(terms, budget)?;
    let names = &mut Abbreviator::new(terms, notation, budget)?;
    let letters = |e| names.terms.facts(e).letters;
    if letters(proved.goal.left).saturating_add(letters(proved.goal.right)) > MOST_LETTERS_UNPRIMED {
        let replacing = proved.proof.steps.iter().filter(|step| matches!(step.rule, Rule::Monotony(_)));
        names.prime(&Vec::from_iter(replacing.map(|step| step.sides)))?;
    }
    let mut rows = Vec::new();
    let mut tables = Vec::new();
    for (place, ToldLine { lower, links }) in lines.iter().enumerate().take(capacity) {
        let mut row = Row::new(0, markup![number(place), " ", names.at_length(*lower)?]);
        for link in links {
            budget.tick()?;
            // A link by the laws alone shares a row with its neighbour.
            if link.why != Why::Laws && !row.note.is_empty() {
                rows.push(std::mem::replace(&mut row, Row::new(2, Markup::default())));
            }
            row.claim.add(markup![BELOW, names.at_length(link.to)?]);
            row.note.add(reason(names, link, references)?);
            if let Some(table) = link.table {
                tables.push((place, table));
            }
        }
        rows.push(if row.note.is_empty() { row.noting(markup!["by the laws"]) } else { row });
    }
    let uses_arden = lines.iter().flat_map(|line| &line.links).any(|link| link.why == Why::Arden);
    let setting = match (uses_arden, proved.theory.has_exchange) {
        (true, _) => ", for languages",
        (_, true) => ", with the exchange law",
        _ => "",
    };
    let sign = if proved.goal.is_equation { (Tone::Relation, " ≡ ") } else { BELOW };
    let goal = markup![names.brief(proved.goal.left)?, sign, names.brief(proved.goal.right)?, setting];
    for (place, [name, meaning]) in names.legend()?.into_iter().enumerate() {
        rows.push(Row::new(0, markup![if place == 0 { "where " } else { "and " }, name, EQUALS, meaning]));
    }
    let whole = Section::new(heading("Proof of", goal), rows, lines.len().saturating_sub(capacity));
    let mut sections = vec![Section { premises: premises(names, &proved.theory, budget)?, ..whole }];
    let tables = tables.into_iter().map(|(place, table)| pairs_of(names, place, table, capacity, budget));
    let tables = tables.collect::<Limited<Vec<_>>>()?;
    // Without rows, the tables are the whole proof.
    let table_rows: usize = tables.iter().map(|table| table.rows.len()).sum();
    let is_folded =
        table_rows > MOST_UNFOLDED_ROWS && !proved.theory.rows.is_empty() && capacity != usize::MAX;
    sections.extend(tables.into_iter().map(|table| Section { is_folded, ..table }));
    Ok(sections)
}

fn premises(names: &mut Abbreviator<'_>, theory: &Theory, budget: &Budget) -> Limited<Markup> {
    let mut told = Vec::new();
    for row in theory.formulas() {
        budget.tick()?;
        let Formula::Relation { statement: row, .. } = row else {
            told.push(briefly(|printer| printer.formula(names.terms, &row)));
            continue;
        };
        let sign = if row.is_equation { (Tone::Relation, " ≡ ") } else { BELOW };
        told.push(markup![names.at_length(row.left)?, sign, names.at_length(row.right)?]);
    }
    if !theory.tests.is_empty() {
        let tests = theory.tests.iter().map(|&p| letter(&names.terms.alphabet, p));
        told.push(markup!["tests ", Markup::join(tests, ", ")]);
    }
    Ok(markup![(!told.is_empty()).then_some(", from "), Markup::join(told, "; ")])
}

fn number(place: usize) -> Markup {
    markup![(Tone::Punctuation, format!("({})", place + 1))]
}

fn reason(names: &mut Abbreviator<'_>, link: &ToldLink<'_>, references: References<'_>) -> Limited<Markup> {
    let mut cited = Vec::new();
    for citation in &link.cited {
        cited.push(match *citation {
            Citation::Step(step) => markup![names.brief(step.sides[0])?, BELOW, names.brief(step.sides[1])?],
            Citation::Line(place) => number(place),
        });
    }
    Ok(worded(names.terms, link, &cited, references))
}

fn worded(
    terms: &Terms,
    ToldLink { why, instance, .. }: &ToldLink<'_>,
    cited: &[Markup],
    references: References<'_>,
) -> Markup {
    let from = || (!cited.is_empty()).then(|| markup![", from ", Markup::join(cited, ", ")]);
    let words = match why {
        Why::Laws => return Markup::default(),
        Why::ExchangeLaw => return markup!["by the exchange law"],
        Why::Decided => return markup!["a law that is decided, with no certificate"],
        Why::Premise => return markup!["a premise"],
        Why::ProvedBefore => return markup!["proved before"],
        Why::Instance => {
            return markup![instance.map(|instance| source(terms, instance, references)), from()];
        }
        Why::EqualArguments => return markup!["by equal arguments", from()],
        Why::Replacing => "by ",
        Why::Derivatives(Place::After) => "by derivatives from the right, with ",
        Why::Derivatives(_) => "by derivatives, with ",
        Why::Induction(Place::Beside) => "by induction on threads, from ",
        Why::Induction(_) => "by star induction, from ",
        Why::Arden => "by Arden's rule, from ",
    };
    markup![words, Markup::join(cited, ", ")]
}

/// The row or the lemma, and what is put for its variables.
fn source(
    terms: &Terms,
    Instance { source, arguments, .. }: &Instance,
    references: References<'_>,
) -> Markup {
    let source = match source {
        _ if let Some(reference) = references(source) => reference,
        Source::Schema(schema) => markup!["the row ", briefly(|printer| printer.formula(terms, schema))],
        Source::Lemma(lemma) => markup!["lemma ", (Tone::State, lemma.name())],
    };
    let argument = |&(variable, value): &(Letter, Term)| {
        markup![letter(&terms.alphabet, variable), EQUALS, brief(terms, value)]
    };
    let arguments = (!arguments.is_empty())
        .then(|| markup![", with ", Markup::join(arguments.iter().map(argument), ", ")]);
    markup!["by ", source, arguments]
}

/// Each pair of derivatives, and under it where each action leads.
fn pairs_of(
    names: &mut Abbreviator<'_>,
    line: usize,
    table: &Table,
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    let pairs = told_pairs(names.terms, table, capacity, budget)?;
    let name = |place: usize| markup![(Tone::State, format!("P{}", place + 1))];
    let mut rows = Vec::new();
    for (place, &ToldPair { lower, upper, known, accepted, ref moves }) in pairs.iter().enumerate() {
        let mut notes = Vec::new();
        if known != Term::ONE {
            notes.push(markup!["here ", brief(names.terms, known)]);
        }
        if accepted == Term::ONE {
            notes.push(markup!["both can stop"]);
        } else if accepted != Term::ZERO {
            notes.push(markup!["both can stop if ", brief(names.terms, accepted)]);
        }
        let claim =
            markup![name(place), (Tone::Punctuation, ": "), names.brief(lower)?, BELOW, names.brief(upper)?];
        rows.push(Row::new(0, claim).noting(Markup::join(notes, "; ")));
        for &ToldMove { guard, action, to } in moves {
            budget.tick()?;
            let guard = (guard != Term::ONE).then(|| {
                markup![(Tone::Punctuation, "["), brief(names.terms, guard), (Tone::Punctuation, "] ")]
            });
            let target = to.map_or_else(|| markup!["done"], name);
            let row =
                Row::new(1, labelled_arrow(name(place), markup![guard, brief(names.terms, action)], target));
            rows.push(if to.is_none() {
                row.noting(markup!["the right side has the same derivative"])
            } else {
                row
            });
        }
    }
    let all: usize = table.pairs.iter().map(|pair| pair.moves.len() + 1).sum();
    rows.truncate(capacity);
    let omitted = all - rows.len();
    let end = (table.place == Place::After).then_some(", from the right");
    Ok(Section::new(heading("Pairs of derivatives", markup!["for ", number(line), end]), rows, omitted))
}
