//! A checked proof as it is told: with no line that the conclusion does not need, and with every step shown.

use super::Question;
use super::checker::{Checker, is_law};
use super::guarded::PairStep;
use super::proof::{Inequality, Line, Link, Proof, Rule};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::THEORY_EFFORT;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Theory;

pub struct Told {
    /// The lower side of each line, and the steps up from it.
    pub lines: Vec<(Term, Vec<Step>)>,
    /// With tests, the pairs of derivatives of each conclusion that rests on no fact, by the place of its line.
    pub pairs: Vec<(usize, Recorder<PairStep>)>,
}

pub struct Step {
    pub to: Term,
    /// `None` if it needs no premise.
    pub rule: Option<Rule>,
    /// Whether it needs no premise, but the exchange law.
    pub is_exchange: bool,
    pub cited: Vec<Citation>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Citation {
    /// A row or a lemma.
    Given(Inequality),
    Line(usize),
}

impl Proof {
    /// Keeps `capacity` steps of each search of pairs.
    pub fn told(&self, terms: &mut Terms, capacity: usize, budget: &Budget) -> Limited<Told> {
        let question = Question { theory: &self.theory, lemmas: &[], not_nullable: &[], goal: self.goal };
        let (mut checker, mut proof) = (Checker::new(terms, question, self.anything, budget), self.clone());
        budget.attempt(budget.limits.search.saturating_mul(THEORY_EFFORT), || proof.shorten(&mut checker))?;
        proof.prune();
        let (mut told, mut citations) = (Told { lines: Vec::new(), pairs: Vec::new() }, Vec::new());
        let without_exchange = Theory { has_exchange: false, ..self.theory.clone() };
        let goals = Vec::from_iter(proof.conclusions.iter().copied().zip(self.goal.inequalities()));
        for (place, Line { sides, chain }) in proof.lines.iter().enumerate() {
            if let [Link { rule: Rule::Premise | Rule::Lemma, sides, .. }] = chain[..]
                && !proof.conclusions.contains(&place)
            {
                citations.push(Citation::Given(sides));
                continue;
            }
            let (mut steps, mut reached) = (Vec::<Step>::new(), sides[0]);
            let mut step = |to, rule: Option<Rule>, cited| match steps.last_mut() {
                _ if rule.is_none() && to == reached => {}
                Some(last) if rule.is_none() && last.rule.is_none() => (last.to, reached) = (to, to),
                _ => {
                    steps.push(Step { to, rule, is_exchange: false, cited });
                    reached = to;
                }
            };
            let goal = goals.iter().find(|goal| goal.0 == place).map(|goal| goal.1);
            for link in chain {
                let cited = Vec::from_iter(link.cited.iter().chain(&link.zeros).map(|&line| citations[line]));
                if !cited.is_empty() || matches!(link.rule, Rule::Premise | Rule::Lemma) {
                    step(checker.derivatives.normal(link.sides[0])?, None, Vec::new());
                    // Without a star, a search through derivatives comes to no more than replacing parts.
                    let terms = &*checker.derivatives.terms;
                    let has_star = terms
                        .subterms(link.sides[0], budget)?
                        .iter()
                        .any(|&e| matches!(terms.form(e), Form::Star(_)));
                    let rule = if matches!(link.rule, Rule::Derivatives { .. }) && !has_star {
                        Rule::Cases
                    } else {
                        link.rule
                    };
                    step(checker.derivatives.normal(link.sides[1])?, Some(rule), cited);
                }
                let has_pairs = matches!(link.rule, Rule::Derivatives { .. }) && link.cited.is_empty();
                if has_pairs && goal.is_some() && !self.theory.tests.is_empty() {
                    let mut recorder = Recorder::new(Some(capacity));
                    checker.search(link, &proof.lines, &mut recorder)?;
                    told.pairs.push((told.lines.len(), recorder));
                }
            }
            step(sides[1], None, Vec::new());
            let mut from = sides[0];
            for step in steps.iter_mut().filter(|_| self.theory.has_exchange) {
                let sides = [std::mem::replace(&mut from, step.to), step.to];
                step.is_exchange =
                    step.rule.is_none() && !is_law(&mut checker.derivatives, &without_exchange, sides)?;
            }
            // A conclusion is written as it was asked.
            let [lower, upper] = goal.unwrap_or(*sides);
            let last =
                steps.pop().unwrap_or(Step { to: upper, rule: None, is_exchange: false, cited: Vec::new() });
            steps.push(Step { to: upper, ..last });
            citations.push(Citation::Line(told.lines.len()));
            told.lines.push((lower, steps));
        }
        Ok(told)
    }

    /// Leaves out each citation that its step can do without, the latest first.
    fn shorten(&mut self, checker: &mut Checker<'_>) -> Limited<()> {
        let mut is_needed = vec![false; self.lines.len()];
        self.conclusions.iter().for_each(|&line| is_needed[line] = true);
        while let Some(is_this_needed) = is_needed.pop() {
            let (earlier, rest) = self.lines.split_at_mut(is_needed.len());
            for link in rest[0].chain.iter_mut().filter(|_| is_this_needed) {
                for line in [link.cited.clone(), link.zeros.clone()]
                    .into_iter()
                    .flat_map(|lines| lines.into_iter().rev())
                {
                    let mut shorter = link.clone();
                    shorter.cited.retain(|&other| other != line);
                    shorter.zeros.retain(|&other| other != line);
                    match checker.is_sound(&shorter, earlier)? {
                        true => *link = shorter,
                        false => is_needed[line] = true,
                    }
                }
            }
        }
        Ok(())
    }
}
