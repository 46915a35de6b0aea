//! Writes out the lines that the searches found as a proof for the checker.
//!
//! A link becomes a step by the same rule, and each gap between two links becomes the certificate of a law.
//! What cannot be written out is left as a step without grounds, which the checker then refuses.

use super::arden::is_not_nullable;
use super::laws::{Certifier, is_law};
use super::proof::{Inequality, Line, Link, Recurrence, Rule};
use super::prover::Prover;
use super::tables::TableWriter;
use super::{Proved, Question};
use crate::algorithms::certify::Writer;
use crate::base::limits::Limited;
use crate::base::thresholds::THEORY_EFFORT;
use crate::checker;
use crate::objects::term::{Form, Term};

struct Scribe<'s, 'a> {
    certifier: Certifier<'s, 'a>,
    question: Question<'s>,
    anything: Term,
    /// The step for each line so far that is needed.
    steps: Vec<usize>,
}

impl Prover<'_> {
    /// `conclusions` has the line for each inequality of the goal.
    pub fn proved(mut self, question: Question<'_>, conclusions: &[usize]) -> Limited<Proved> {
        if question.is_shown {
            let effort = self.budget.limits.search.saturating_mul(THEORY_EFFORT);
            self.budget.attempt(effort, || self.shorten(conclusions))?;
        }
        let mut is_needed = vec![false; self.lines.len()];
        for &line in conclusions {
            is_needed[line] = true;
        }
        for (place, line) in self.lines.iter().enumerate().rev() {
            if is_needed[place] {
                for &cited in line.chain.iter().flat_map(|link| link.cited.iter().chain(&link.zeros)) {
                    is_needed[cited] = true;
                }
            }
        }
        let has_exchange = question.theory.has_exchange;
        let certifier = Certifier::new(&mut self.derivatives, has_exchange);
        let mut scribe = Scribe { certifier, question, anything: self.anything, steps: Vec::new() };
        let goals = Vec::from_iter(conclusions.iter().copied().zip(question.goal.inequalities()));
        for (place, line) in self.lines.iter().enumerate() {
            let goal = goals.iter().find(|goal| goal.0 == place).map(|goal| goal.1);
            let step = if is_needed[place] { scribe.line(line, goal)? } else { usize::MAX };
            scribe.steps.push(step);
        }
        let mut writer = scribe.certifier.writer;
        let mut concluded = Vec::new();
        for (line, goal) in goals {
            concluded.push(writer.restate(goal, scribe.steps[line]));
        }
        let lemmas = question.lemmas.to_vec();
        Ok(Proved {
            goal: question.goal,
            theory: question.theory.clone(),
            lemmas,
            proof: writer.finish(&concluded),
        })
    }

    /// Leaves out each citation that its link can do without, the latest first.
    fn shorten(&mut self, conclusions: &[usize]) -> Limited<()> {
        let mut is_needed = vec![false; self.lines.len()];
        for &line in conclusions {
            is_needed[line] = true;
        }
        for place in (0..self.lines.len()).rev() {
            if !is_needed[place] {
                continue;
            }
            for index in 0..self.lines[place].chain.len() {
                let link = self.lines[place].chain[index].clone();
                for &line in link.cited.iter().rev().chain(link.zeros.iter().rev()) {
                    let mut shorter = self.lines[place].chain[index].clone();
                    shorter.cited.retain(|&other| other != line);
                    shorter.zeros.retain(|&other| other != line);
                    if self.still_holds(&shorter, line)? {
                        self.lines[place].chain[index] = shorter;
                    } else {
                        is_needed[line] = true;
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a link holds now that it no longer cites the line `dropped`.
    fn still_holds(&mut self, link: &Link, dropped: usize) -> Limited<bool> {
        let [lower, upper] = self.normal(link.sides)?;
        match link.rule {
            Rule::Derivatives { is_mirrored } => {
                let mut writer = Writer::default();
                let mut given = |&line: &usize| writer.step(self.lines[line].sides, checker::Rule::Given);
                let facts = Vec::from_iter(link.cited.iter().map(&mut given));
                let zeros = Vec::from_iter(link.zeros.iter().map(&mut given));
                let mut tables = TableWriter::new(&mut self.derivatives, &mut writer, is_mirrored);
                Ok(tables.step(link.sides, &facts, &zeros, self.anything)?.is_some())
            }
            Rule::Cases => {
                let known = Vec::from_iter(link.cited.iter().map(|&line| self.sides(line)[0]).chain([upper]));
                let known = self.derivatives.terms.sum(&known, self.budget)?;
                let known = self.derivatives.normal(known)?;
                is_law(&mut self.derivatives, self.theory, [lower, known])
            }
            Rule::Monotony => {
                let parts = self.derivatives.terms.subterms(link.sides[0], self.budget)?;
                Ok(!parts.contains(&self.sides(dropped)[0]))
            }
            _ => Ok(false),
        }
    }
}

impl Scribe<'_, '_> {
    /// The step with the line's normal sides. A conclusion is shown with its `goal`, as that was asked.
    fn line(&mut self, line: &Line, goal: Option<Inequality>) -> Limited<usize> {
        let mut reached = line.sides[0];
        let mut links = Vec::new();
        for link in &line.chain {
            links.extend(self.gap([reached, link.sides[0]])?);
            links.push(self.link(link)?);
            reached = link.sides[1];
        }
        links.extend(self.gap([reached, line.sides[1]])?);
        let is_row = matches!(line.chain[..], [Link { rule: Rule::Premise | Rule::Lemma, .. }]);
        let writer = &mut self.certifier.writer;
        if is_row && goal.is_none() {
            return Ok(writer.chain(line.sides, &links));
        }
        let shown = writer.line(goal.unwrap_or(line.sides), links);
        Ok(writer.restate(line.sides, shown))
    }

    /// The step for a law, unless rearranging is all that it takes.
    fn gap(&mut self, sides: Inequality) -> Limited<Option<usize>> {
        if self.certifier.are_alike(sides)? {
            return Ok(None);
        }
        if let Some(step) = self.certifier.law(sides)? {
            return Ok(Some(step));
        }
        let derivatives = &mut *self.certifier.derivatives;
        let normal = [derivatives.normal(sides[0])?, derivatives.normal(sides[1])?];
        let is_confirmed = is_law(derivatives, self.question.theory, normal)?;
        Ok(is_confirmed.then(|| self.certifier.writer.step(sides, checker::Rule::Assumed)))
    }

    fn link(&mut self, link: &Link) -> Limited<usize> {
        let cited = Vec::from_iter(link.cited.iter().map(|&line| self.steps[line]));
        let [lower, upper] = link.sides;
        let budget = self.certifier.derivatives.budget;
        let links = match link.rule {
            Rule::Premise | Rule::Lemma => {
                return Ok(self.certifier.writer.step(link.sides, checker::Rule::Given));
            }
            Rule::Monotony => {
                return Ok(self.certifier.writer.step(link.sides, checker::Rule::Monotony(cited)));
            }
            Rule::Cases => {
                let upper = self.certifier.derivatives.normal(upper)?;
                let known = cited.iter().map(|&case| self.certifier.writer.sides(case)[0]);
                let known =
                    self.certifier.derivatives.terms.sum(&Vec::from_iter(known.chain([upper])), budget)?;
                let mut links = Vec::from_iter(self.gap([lower, known])?);
                links.push(self.certifier.writer.step([known, upper], checker::Rule::Cases(cited)));
                links
            }
            Rule::Derivatives { is_mirrored } => {
                let zeros = Vec::from_iter(link.zeros.iter().map(|&line| self.steps[line]));
                let Certifier { derivatives, writer, .. } = &mut self.certifier;
                let mut tables = TableWriter::new(derivatives, writer, is_mirrored);
                Vec::from_iter(tables.step(link.sides, &cited, &zeros, self.anything)?)
            }
            Rule::Induction(recurrence @ Recurrence { x, place, z }) => {
                let body = recurrence.body(self.certifier.derivatives.terms, upper);
                let mut from = Vec::new();
                for &step in &cited {
                    from.extend(self.gap([body, self.certifier.writer.sides(step)[0]])?);
                    from.push(step);
                }
                let Certifier { derivatives, writer, .. } = &mut self.certifier;
                vec![writer.induction(derivatives.terms, place, [x, z, upper], &from)]
            }
            Rule::Arden(recurrence) => vec![self.arden(recurrence, lower, &cited)?],
        };
        Ok(self.certifier.writer.chain(link.sides, &links))
    }

    fn arden(&mut self, Recurrence { x, place, z }: Recurrence, y: Term, cited: &[usize]) -> Limited<usize> {
        let x = self.certifier.derivatives.normal(x)?;
        let terms = &mut *self.certifier.derivatives.terms;
        let again = terms.make(place.product(x, y));
        let body = terms.make(Form::Sum(z, again));
        let closure = terms.make(place.composition().closure(x));
        let solution = terms.make(place.product(closure, z));
        let mut links = Vec::new();
        for &step in cited {
            links.push(step);
            links.extend(self.gap([self.certifier.writer.sides(step)[1], body])?);
        }
        let from = self.certifier.writer.chain([y, body], &links);
        let bounds = self.bounds(x)?;
        Ok(self.certifier.writer.step([y, solution], checker::Rule::Arden { place, from, bounds }))
    }

    /// Steps that lead from what is assumed not to be nullable to `x`, through as few rows as will do.
    fn bounds(&mut self, x: Term) -> Limited<Vec<usize>> {
        let mut known = self.question.not_nullable.to_vec();
        let mut bounds = Vec::new();
        for &assumed in &known {
            let same = self.certifier.writer.same(assumed);
            bounds.extend(self.of_each_summand(same, assumed)?);
        }
        let mut rows = Vec::from_iter(self.question.theory.rows.iter().flat_map(|row| row.inequalities()));
        while !is_not_nullable(self.certifier.derivatives, x, &known)? {
            let mut next = None;
            for (place, row) in rows.iter().enumerate() {
                if !is_not_nullable(self.certifier.derivatives, row[0], &known)?
                    && is_not_nullable(self.certifier.derivatives, row[1], &known)?
                {
                    next = Some(place);
                    break;
                }
            }
            let Some(place) = next else { break };
            let row = rows.remove(place);
            let given = self.certifier.writer.step(row, checker::Rule::Given);
            let upper = self.certifier.derivatives.normal(row[1])?;
            bounds.extend(self.of_each_summand(given, upper)?);
            known.push(row[0]);
        }
        Ok(bounds)
    }

    /// That each summand of the normal lower side of `step` is below `upper`, which is like its upper side.
    fn of_each_summand(&mut self, step: usize, upper: Term) -> Limited<Vec<usize>> {
        let Certifier { derivatives, writer, .. } = &mut self.certifier;
        let lower = derivatives.normal(writer.sides(step)[0])?;
        let whole = writer.chain([lower, upper], &[step]);
        let summands = derivatives.terms.summands(&[lower], derivatives.budget)?;
        Ok(summands.into_iter().map(|e| writer.step([e, upper], checker::Rule::Cases(vec![whole]))).collect())
    }
}
