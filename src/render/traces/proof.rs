//! A proof from premises, as numbered inequalities.

use super::section::{Row, Section, heading};
use crate::algorithms::theory::{Citation, Entailment, PairStep, Rule, Step, Told};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::objects::theory::Theory;
use crate::render::text::markup::{Markup, Tone, labelled_arrow, markup};
use crate::render::text::printer::{at_length, brief, letter};

const BELOW: (Tone, &str) = (Tone::Relation, " ≤ ");

pub fn sections(
    terms: &mut Terms,
    entailment: &Entailment,
    capacity: usize,
    budget: &Budget,
) -> Limited<Vec<Section>> {
    let Entailment::Proved(proof) = entailment else { return Ok(Vec::new()) };
    let Told { lines, pairs } = proof.told(terms, capacity, budget)?;
    let mut rows = Vec::new();
    for (place, (lower, steps)) in lines.iter().enumerate().take(capacity) {
        let mut row = Row::new(0, markup![number(place), " ", at_length(terms, *lower)]);
        for step in steps {
            budget.tick()?;
            // A step by the laws alone shares a row with its neighbour.
            if (step.rule.is_some() || step.is_exchange) && !row.note.is_empty() {
                rows.push(std::mem::replace(&mut row, Row::new(2, Markup::default())));
            }
            row.claim.add(markup![BELOW, at_length(terms, step.to)]);
            row.note.add(reason(terms, step));
        }
        rows.push(if row.note.is_empty() { row.noting(markup!["by the laws"]) } else { row });
    }
    let setting = match (proof.is_of_languages_only(), proof.theory.has_exchange) {
        (true, _) => ", for languages",
        (_, true) => ", with the exchange law",
        _ => "",
    };
    let sign = if proof.goal.is_equation { (Tone::Relation, " ≡ ") } else { BELOW };
    let goal = markup![brief(terms, proof.goal.left), sign, brief(terms, proof.goal.right), setting];
    let whole = Section::new(heading("Proof of", goal), rows, lines.len().saturating_sub(capacity));
    let mut sections = vec![Section { premises: premises(terms, &proof.theory, budget)?, ..whole }];
    for (line, steps) in &pairs {
        sections.push(pairs_of(terms, *line, steps, budget)?);
    }
    Ok(sections)
}

fn premises(terms: &Terms, theory: &Theory, budget: &Budget) -> Limited<Markup> {
    let mut told = Vec::new();
    for row in &theory.rows {
        budget.tick()?;
        let sign = if row.is_equation { (Tone::Relation, " ≡ ") } else { BELOW };
        told.push(markup![at_length(terms, row.left), sign, at_length(terms, row.right)]);
    }
    if !theory.tests.is_empty() {
        let tests = theory.tests.iter().map(|&p| letter(&terms.alphabet, p));
        told.push(markup!["tests ", Markup::join(tests, ", ")]);
    }
    Ok(markup![(!told.is_empty()).then_some(", from "), Markup::join(told, "; ")])
}

fn number(place: usize) -> Markup {
    markup![(Tone::Punctuation, format!("({})", place + 1))]
}

fn reason(terms: &Terms, Step { rule, is_exchange, cited, .. }: &Step) -> Markup {
    let cited = cited.iter().map(|citation| match *citation {
        Citation::Given([lower, upper]) => markup![brief(terms, lower), BELOW, brief(terms, upper)],
        Citation::Line(place) => number(place),
    });
    let words = match rule {
        None => return markup![is_exchange.then_some("by the exchange law")],
        Some(Rule::Premise) => "a premise",
        Some(Rule::Lemma) => "proved before",
        Some(Rule::Monotony | Rule::Cases) => "by ",
        Some(Rule::Derivatives { is_mirrored: false }) => "by derivatives, with ",
        Some(Rule::Derivatives { is_mirrored: true }) => "by derivatives from the right, with ",
        Some(Rule::Induction(step)) if step.place.composition() == Composition::Parallel => {
            "by induction on threads, from "
        }
        Some(Rule::Induction(_)) => "by star induction, from ",
        Some(Rule::Arden(_)) => "by Arden's rule, from ",
    };
    markup![words, Markup::join(cited, ", ")]
}

/// Each pair of derivatives, and under it where each action leads.
fn pairs_of(terms: &Terms, line: usize, steps: &Recorder<PairStep>, budget: &Budget) -> Limited<Section> {
    let name = |place: usize| markup![(Tone::State, format!("P{}", place + 1))];
    let unless =
        |guard: Term, plain: Term, words| (guard != plain).then(|| markup![words, brief(terms, guard)]);
    let mut count = 0;
    Section::of(heading("Pairs of derivatives", markup!["for ", number(line)]), steps, budget, |step| {
        Ok([match *step {
            PairStep::Pair { lower, upper, known, accepted } => {
                count += 1;
                let stops = if accepted == Term::ONE {
                    Some(markup!["both can stop"])
                } else {
                    unless(accepted, Term::ZERO, "both can stop if ")
                };
                let notes = [unless(known, Term::ONE, "here "), stops].into_iter().flatten();
                let claim = markup![
                    name(count - 1),
                    (Tone::Punctuation, ": "),
                    brief(terms, lower),
                    BELOW,
                    brief(terms, upper)
                ];
                Row::new(0, claim).noting(Markup::join(notes, "; "))
            }
            PairStep::Move { guard, action, to } => {
                let guard = (guard != Term::ONE).then(|| {
                    markup![(Tone::Punctuation, "["), brief(terms, guard), (Tone::Punctuation, "] ")]
                });
                let target = to.map_or_else(|| markup!["done"], name);
                let row = Row::new(
                    1,
                    labelled_arrow(name(count - 1), markup![guard, brief(terms, action)], target),
                );
                if to.is_none() {
                    row.noting(markup!["the right side has the same derivative, or no run goes on"])
                } else {
                    row
                }
            }
        }])
    })
}
