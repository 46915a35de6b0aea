//! Lemmas as a paper has them: each an `amsthm` environment with its rows and premises, and then its proof.

use super::Document;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Source, Theorem};
use crate::eval::lemmas::outline::{self, Passage};
use crate::eval::lemmas::{self, Lemma};
use crate::eval::notation::Notation;
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::{Term, Terms};
use crate::render::text::highlight::quotation;
use crate::render::text::markup::{COMMA, Markup, Tone, markup};
use crate::render::text::printer::{Printer, letter};
use crate::render::traces::{Row, proof};
use crate::render::verdict::certificates;
use crate::render::wording::on_one_line;
use std::sync::Arc;

/// What the number of a row starts with.
const ROW: &str = "H";

struct Paper<'a, 'd> {
    document: &'a mut Document<'d>,
    terms: &'a mut Terms,
    budget: &'a Budget,
    /// Those that have been set, with their labels.
    set: Vec<(Arc<Theorem>, String)>,
    labels: Vec<String>,
    /// Whether the lemma at hand is stated of languages, where a refinement is not an inclusion.
    is_of_languages: bool,
}

/// Sets the `lemmas`, each after those that it cites, so that every reference has its label.
pub fn write(
    document: &mut Document<'_>,
    terms: &mut Terms,
    lemmas: &[Lemma],
    budget: &Budget,
) -> Limited<()> {
    let mut paper =
        Paper { document, terms, budget, set: Vec::new(), labels: Vec::new(), is_of_languages: false };
    for lemma in lemmas {
        match lemma {
            Lemma::Theorem(theorem) => {
                for theorem in lemmas::with_cited([theorem].into_iter(), budget)? {
                    if label_of(&paper.set, theorem).is_none() {
                        paper.theorem(theorem)?;
                    }
                }
            }
            Lemma::Decided { name, claim } => {
                paper.begin(name)?;
                let typed = quotation(&on_one_line(claim, paper.document.room()), &|_| false);
                paper.document.prose(&markup![typed, "."])?;
                paper.document.end_lemma()?;
                paper.document.prose(&markup!["Decided by pomsh, without a certificate."])?;
                paper.document.end_proof()?;
            }
        }
    }
    Ok(())
}

fn label_of<'s>(set: &'s [(Arc<Theorem>, String)], theorem: &Theorem) -> Option<&'s str> {
    set.iter().find(|(known, _)| lemmas::are_same(known, theorem)).map(|(_, label)| label.as_str())
}

/// The rows of a trace, by numbered line and without their numbers.
fn items(rows: &[Row]) -> Vec<Vec<Row>> {
    let mut items = Vec::<Vec<Row>>::new();
    for row in rows {
        match items.last_mut() {
            Some(item) if row.depth > 0 => item.push(row.clone()),
            _ => items.push(vec![Row { claim: Markup::join(row.claim.pieces().skip(2), ""), ..row.clone() }]),
        }
    }
    items
}

fn plain((tone, text): (Tone, &str)) -> (Tone, &str) {
    (if tone == Tone::Keyword { Tone::Plain } else { tone }, text)
}

impl Paper<'_, '_> {
    /// Gives its label, which no other has even if the name was bound twice.
    fn begin(&mut self, name: &str) -> Limited<String> {
        let safe = |c: char| {
            if c.is_ascii_alphanumeric() || c == '_' { c.into() } else { format!("-{:x}", c as u32) }
        };
        let mut label = format!("lem:{}", String::from_iter(name.chars().map(safe)));
        while self.labels.contains(&label) {
            label += "-again";
        }
        self.labels.push(label.clone());
        self.document.begin_lemma(name, &label)?;
        Ok(label)
    }

    fn theorem(&mut self, theorem: &Arc<Theorem>) -> Limited<()> {
        let label = self.begin(theorem.name())?;
        self.statement(theorem)?;
        self.document.end_lemma()?;
        self.proof(theorem)?;
        self.document.end_proof()?;
        self.set.push((theorem.clone(), label));
        Ok(())
    }

    fn statement(&mut self, theorem: &Theorem) -> Limited<()> {
        let claim = theorem.claim();
        let algebra = certificates::algebra(&[theorem]);
        self.is_of_languages =
            claim.is_of_languages && (theorem.grounds().uses_arden || !theorem.is_certified());
        let mut opening = markup![if self.is_of_languages {
            "For pomset languages".into()
        } else if theorem.is_certified() {
            format!("In any {algebra}")
        } else {
            format!("In any star-continuous {algebra}")
        }];
        if !claim.tests.is_empty() {
            let noun = if claim.tests.len() == 1 { " is a test" } else { " are tests" };
            opening.add(markup![" in which ", self.letters(&claim.tests), noun]);
        }
        if claim.rows.is_empty() {
            return self.document.prose(&markup![opening, ", ", self.sentence(&claim.conclusion)?, "."]);
        }
        self.document.prose(&markup![opening, ", suppose that"])?;
        let mut rows = Vec::new();
        for row in &claim.rows {
            rows.push(vec![Row::new(0, self.sentence(row)?)]);
        }
        self.document.numbered(ROW, &rows)?;
        self.document.prose(&markup!["Then ", self.sentence(&claim.conclusion)?, "."])
    }

    fn proof(&mut self, theorem: &Theorem) -> Limited<()> {
        let passages = outline::passages(theorem, self.budget)?;
        let mut assumed: &[Formula] = &[];
        // Where the premises are the same throughout, the statement has said them.
        let has_cases = passages.windows(2).any(|pair| pair[0].premises != pair[1].premises);
        for Passage { premises, proved } in &passages {
            let lead = match &premises[..] {
                _ if !has_cases || premises == assumed => Markup::default(),
                [] => markup!["Now assume no premise. "],
                _ => markup!["Suppose that ", self.sentence(&Formula::And(premises.clone()))?, ". "],
            };
            assumed = premises;
            let goal = self.sentence(&proved.goal.into())?;
            let references = |source: &Source| match source {
                Source::Lemma(lemma) => {
                    label_of(&self.set, lemma).map(|label| markup![(Tone::Reference, label)])
                }
                Source::Schema(schema) => {
                    let place = theorem.claim().rows.iter().position(|row| row == &**schema)?;
                    Some(markup![format!("({ROW}{})", place + 1)])
                }
            };
            let sections =
                proof::of(self.terms, proved, &Notation::default(), &references, usize::MAX, self.budget)?;
            let Some((lines, tables)) = sections.split_first() else { continue };
            self.document.prose(&markup![lead, "We show that ", goal, "."])?;
            self.document.numbered("", &items(&lines.rows))?;
            for table in tables.iter().filter(|table| !table.rows.is_empty()) {
                let heading = Markup::join(table.heading.pieces().map(plain), "");
                self.document.prose(&markup![heading, ", and where each action leads:"])?;
                self.document.rows(table)?;
            }
        }
        if passages.is_empty() {
            self.document.prose(&markup!["There is nothing to show."])?;
        }
        Ok(())
    }

    fn letters(&self, letters: &[Letter]) -> Markup {
        Markup::join(letters.iter().map(|&a| letter(&self.terms.alphabet, a)), COMMA)
    }

    fn term(&self, e: Term) -> Limited<Markup> {
        let mut printer = Printer::new(self.document.room(), self.budget);
        printer.term(self.terms, e)?;
        Ok(printer.out)
    }

    /// A formula with its connectives in words.
    fn sentence(&self, formula: &Formula) -> Limited<Markup> {
        Ok(match formula {
            &Formula::Relation { statement, is_refinement } => {
                let sign = match (is_refinement, statement.is_equation) {
                    (true, _) if self.is_of_languages => " ⊑ ",
                    (_, true) => " = ",
                    (_, false) => " ≤ ",
                };
                markup![self.term(statement.left)?, (Tone::Relation, sign), self.term(statement.right)?]
            }
            &Formula::NotNullable(e) => markup![self.term(e)?, " lacks the empty pomset"],
            Formula::And(parts) if parts.is_empty() => markup!["nothing is claimed"],
            Formula::Or(parts) if parts.is_empty() => markup!["a contradiction holds"],
            Formula::And(parts) => self.listed(parts, " and ")?,
            Formula::Or(parts) => self.listed(parts, " or ")?,
            Formula::Implies(premise, conclusion) => {
                markup!["if ", self.clause(premise)?, ", then ", self.clause(conclusion)?]
            }
            Formula::Iff(left, right) => markup![self.clause(left)?, " if and only if ", self.clause(right)?],
            Formula::Forall(variables, body) => {
                markup!["for all ", self.letters(variables), ": ", self.sentence(body)?]
            }
        })
    }

    /// In brackets, unless it is a relation or a plain list.
    fn clause(&self, formula: &Formula) -> Limited<Markup> {
        let sentence = self.sentence(formula)?;
        let is_compound = matches!(formula, Formula::Implies(..) | Formula::Iff(..) | Formula::Forall(..));
        Ok(if is_compound { markup!["[", sentence, "]"] } else { sentence })
    }

    fn listed(&self, parts: &[Formula], word: &str) -> Limited<Markup> {
        let mut list = Markup::default();
        for (place, part) in parts.iter().enumerate() {
            if place > 0 {
                list.add(if place + 1 == parts.len() { word } else { ", " });
            }
            list.add(match part {
                Formula::And(_) | Formula::Or(_) => markup!["[", self.sentence(part)?, "]"],
                _ => self.clause(part)?,
            });
        }
        Ok(list)
    }
}
