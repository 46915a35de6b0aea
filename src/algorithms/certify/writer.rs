//! Writes a proof step by step. A step is known by its place, and one that is asked for again is not repeated.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Place, Proof, Rule, Step};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Writer {
    steps: Vec<Step>,
    places: FxHashMap<Inequality, usize>,
}

impl Writer {
    pub fn sides(&self, step: usize) -> Inequality {
        self.steps[step].sides
    }

    pub fn find(&self, sides: Inequality) -> Option<usize> {
        self.places.get(&sides).copied()
    }

    /// The step for `sides`, which is by `rule` unless there is one already.
    pub fn step(&mut self, sides: Inequality, rule: Rule) -> usize {
        self.find(sides).unwrap_or_else(|| self.push(Step { sides, rule, is_line: false }))
    }

    /// A chain that gets a numbered line in the trace. It is a new step, even if `sides` has one.
    pub fn line(&mut self, sides: Inequality, links: Vec<usize>) -> usize {
        self.push(Step { sides, rule: Rule::Chain(links), is_line: true })
    }

    /// Gives a step that is there a numbered line.
    pub fn show(&mut self, step: usize) {
        self.steps[step].is_line = true;
    }

    /// `step` with its sides rearranged. It goes through that very step, so that a trace cites that.
    pub fn restate(&mut self, sides: Inequality, step: usize) -> usize {
        if sides == self.sides(step) {
            return step;
        }
        self.push(Step { sides, rule: Rule::Chain(vec![step]), is_line: false })
    }

    fn push(&mut self, step: Step) -> usize {
        self.places.entry(step.sides).or_insert(self.steps.len());
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// `sides` by these steps, one after the other, and by rearranging between them.
    pub fn chain(&mut self, sides: Inequality, links: &[usize]) -> usize {
        let is_needed = |&link: &usize| self.sides(link)[0] != self.sides(link)[1];
        let links = links.iter().copied().filter(is_needed).collect();
        self.step(sides, Rule::Chain(links))
    }

    /// `e ≤ e`.
    pub fn same(&mut self, e: Term) -> usize {
        self.chain([e, e], &[])
    }

    /// The steps that are the operands of `form`, put together by its operator.
    pub fn around(&mut self, terms: &mut Terms, form: Form<usize>) -> Limited<usize> {
        let lower = terms.make(form.try_map(|step| Ok(self.sides(step)[0]))?);
        let upper = terms.make(form.try_map(|step| Ok(self.sides(step)[1]))?);
        let is_needed = |&step: &usize| self.sides(step)[0] != self.sides(step)[1];
        let cited = form.operands().filter(is_needed).collect();
        Ok(self.step([lower, upper], Rule::Monotony(cited)))
    }

    /// `x° ∘ z ≤ y`, from a step that is `z + x ∘ y ≤ y` up to rearranging.
    pub fn induction(
        &mut self,
        terms: &mut Terms,
        place: Place,
        [x, z, y]: [Term; 3],
        from: &[usize],
    ) -> usize {
        let again = terms.make(place.product(x, y));
        let from = self.chain([terms.make(Form::Sum(z, again)), y], from);
        let closure = terms.make(place.composition().closure(x));
        self.step([terms.make(place.product(closure, z)), y], Rule::Induction { place, from })
    }

    /// Adds the steps of `proof`, and gives those of its conclusions. Where it is given or assumes what has a step
    /// here, that step serves.
    pub fn splice(&mut self, proof: &Proof, budget: &Budget) -> Limited<Vec<usize>> {
        let mut places = Vec::with_capacity(proof.steps.len());
        for step in &proof.steps {
            budget.tick()?;
            let mut rule = step.rule.clone();
            renumber(&mut rule, &places);
            places.push(match rule {
                Rule::Given | Rule::Assumed => self.step(step.sides, rule),
                _ => self.push(Step { rule, ..*step }),
            });
        }
        Ok(proof.conclusions.iter().map(|&step| places[step]).collect())
    }

    /// The steps that the `conclusions` rest on.
    pub fn finish(self, conclusions: &[usize]) -> Proof {
        let mut is_needed = vec![false; self.steps.len()];
        for &step in conclusions {
            is_needed[step] = true;
        }
        for (place, step) in self.steps.iter().enumerate().rev() {
            if is_needed[place] {
                for cited in step.rule.cited() {
                    is_needed[cited] = true;
                }
            }
        }
        let mut places = Vec::with_capacity(self.steps.len());
        let mut steps = Vec::new();
        for (mut step, is_needed) in self.steps.into_iter().zip(is_needed) {
            places.push(steps.len());
            if is_needed {
                renumber(&mut step.rule, &places);
                steps.push(step);
            }
        }
        Proof { steps, conclusions: conclusions.iter().map(|&step| places[step]).collect() }
    }
}

fn renumber(rule: &mut Rule, places: &[usize]) {
    let cited: Vec<&mut usize> = match rule {
        Rule::Given | Rule::Powers | Rule::Exchange | Rule::View(_) | Rule::Assumed => Vec::new(),
        Rule::Instance(instance) => instance.premises.iter_mut().collect(),
        Rule::Chain(cited) | Rule::Monotony(cited) | Rule::Cases(cited) => cited.iter_mut().collect(),
        Rule::EqualArguments(cited) => cited.iter_mut().collect(),
        Rule::Induction { from, .. } => vec![from],
        Rule::Arden { from, bounds, .. } => bounds.iter_mut().chain([from]).collect(),
        Rule::Table(table) => {
            let moves = table.pairs.iter_mut().flat_map(|pair| &mut pair.moves);
            let arrivals = table.start.iter_mut().chain(moves.map(|(_, arrival)| arrival));
            arrivals.flat_map(|arrival| &mut arrival.facts).chain(&mut table.zeros).collect()
        }
    };
    for step in cited {
        *step = places[*step];
    }
}
