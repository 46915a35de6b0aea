//! Whether each step of a proof follows by its rule.

use super::certificate::{Inequality, Place, Proof, Rule, Step};
use super::theorem::{Checker, below};
use super::view::view;
use crate::base::limits::Limited;
use crate::objects::formula::Formula;
use crate::objects::term::{Form, Term};
use crate::objects::theory::Statement;
use rustc_hash::FxHashSet;

impl Checker<'_> {
    pub(super) fn accepts(&mut self, proof: &Proof, goal: Statement, has_exchange: bool) -> Limited<bool> {
        for (place, step) in proof.steps.iter().enumerate() {
            self.budget.tick()?;
            self.grounds.uses_threads |= step.sides.iter().any(|&e| self.terms.facts(e).has_forks());
            if !self.follows(step, &proof.steps[..place], has_exchange)? {
                return Ok(false);
            }
        }
        let concluded = proof.conclusions.iter().map(|&place| proof.steps.get(place).map(|step| step.sides));
        Ok(concluded.eq(goal.inequalities().map(Some)))
    }

    fn follows(&mut self, step: &Step, earlier: &[Step], has_exchange: bool) -> Limited<bool> {
        let cited = step.rule.cited().into_iter().map(|place| earlier.get(place).map(|step| step.sides));
        let Some(cited) = cited.collect::<Option<Vec<Inequality>>>() else { return Ok(false) };
        let [lower, upper] = step.sides;
        match &step.rule {
            Rule::Given => Ok(self.assumed.contains(&below(step.sides, false))
                || (has_exchange && self.assumed.contains(&below(step.sides, true)))),
            Rule::Instance(instance) => self.is_instance(step.sides, instance, &cited, has_exchange),
            Rule::Chain(_) => self.is_chain(step.sides, &cited),
            Rule::Monotony(_) => self.is_monotone(step.sides, &cited),
            Rule::EqualArguments(_) => {
                self.grounds.uses_equal_arguments = true;
                Ok(!self.is_of_languages && self.has_equal_arguments(step.sides, &cited)?)
            }
            Rule::Cases(_) => self.is_by_cases(step.sides, &cited),
            Rule::Powers => self.is_power(step.sides),
            &Rule::Induction { place, .. } => {
                Ok(self.recurrence(place, lower, upper).is_some_and(|(_, body)| cited[0] == [body, upper]))
            }
            Rule::Exchange => {
                self.grounds.uses_exchange = true;
                Ok(has_exchange && self.is_exchange(step.sides))
            }
            &Rule::Arden { place, .. } => {
                self.grounds.uses_arden = true;
                let Some((x, body)) = self.recurrence(place, upper, lower) else { return Ok(false) };
                Ok(cited[0] == [lower, body] && self.is_not_nullable(x, &cited[1..])?)
            }
            &Rule::View(how) => Ok(view(self.terms, how, lower, self.budget)? == upper),
            Rule::Table(table) => self.is_table(step.sides, table, earlier),
            Rule::Assumed => {
                self.grounds.assumed.push(step.sides);
                self.grounds.uses_exchange |= has_exchange;
                Ok(true)
            }
        }
    }

    fn is_chain(&mut self, [lower, upper]: Inequality, links: &[Inequality]) -> Limited<bool> {
        let mut reached = lower;
        for &[from, to] in links {
            if !self.normal_forms.are_alike(self.terms, reached, from, self.budget)? {
                return Ok(false);
            }
            reached = to;
        }
        self.normal_forms.are_alike(self.terms, reached, upper, self.budget)
    }

    /// Whether the two sides differ only where they are those of a `cited` step, or the lower is `0`.
    fn is_monotone(&self, sides: Inequality, cited: &[Inequality]) -> Limited<bool> {
        let mut settled = FxHashSet::from_iter(cited.iter().copied());
        let mut pending = vec![sides];
        while let Some([lower, upper]) = pending.pop() {
            self.budget.tick()?;
            if lower == upper || lower == Term::ZERO || !settled.insert([lower, upper]) {
                continue;
            }
            match (self.terms.form(lower), self.terms.form(upper)) {
                (Form::Sum(e, f), Form::Sum(g, h))
                | (Form::Seq(e, f), Form::Seq(g, h))
                | (Form::Par(e, f), Form::Par(g, h)) => pending.extend([[e, g], [f, h]]),
                (Form::Star(e), Form::Star(g)) | (Form::Dagger(e), Form::Dagger(g)) => pending.push([e, g]),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn has_equal_arguments(&mut self, [lower, upper]: Inequality, cited: &[Inequality]) -> Limited<bool> {
        let Some((operator, these)) = self.terms.applied(lower, self.budget)? else { return Ok(false) };
        let Some((other, those)) = self.terms.applied(upper, self.budget)? else { return Ok(false) };
        self.budget.spend(these.len() * cited.len())?;
        let are_equal = |(e, f)| e == f || (cited.contains(&[e, f]) && cited.contains(&[f, e]));
        Ok(operator == other && these.into_iter().zip(those).all(are_equal))
    }

    fn is_by_cases(&self, [lower, upper]: Inequality, cases: &[Inequality]) -> Limited<bool> {
        let summands = |roots: &[Term]| self.terms.summands(roots, self.budget);
        let mut within = FxHashSet::from_iter(summands(&[upper])?);
        let bounds = Vec::from_iter(cases.iter().map(|case| case[1]));
        if !summands(&bounds)?.iter().all(|e| within.contains(e)) {
            return Ok(false);
        }
        within.extend(summands(&Vec::from_iter(cases.iter().map(|case| case[0])))?);
        Ok(summands(&[lower])?.iter().all(|e| within.contains(e)))
    }

    fn is_power(&self, [lower, closure]: Inequality) -> Limited<bool> {
        let (place, x) = match self.terms.form(closure) {
            Form::Star(x) => (Place::Before, x),
            Form::Dagger(x) => (Place::Beside, x),
            _ => return Ok(false),
        };
        let mut pending = vec![lower];
        while let Some(e) = pending.pop() {
            self.budget.tick()?;
            if e != Term::ONE && e != x && e != closure {
                let Some(operands) = place.operands(self.terms.form(e)) else { return Ok(false) };
                pending.extend(operands);
            }
        }
        Ok(true)
    }

    /// `x` and `z + x ∘ y`, if `solution` is `x° ∘ z`.
    fn recurrence(&mut self, place: Place, solution: Term, y: Term) -> Option<(Term, Term)> {
        let [closure, z] = place.operands(self.terms.form(solution))?;
        let x = place.repeated(self.terms.form(closure))?;
        let again = self.terms.make(place.product(x, y));
        Some((x, self.terms.make(Form::Sum(z, again))))
    }

    fn is_exchange(&mut self, [lower, upper]: Inequality) -> bool {
        let Form::Seq(first, second) = self.terms.form(lower) else { return false };
        let Form::Par(w, x) = self.terms.form(first) else { return false };
        let Form::Par(y, z) = self.terms.form(second) else { return false };
        let one = self.terms.make(Form::Seq(w, y));
        let other = self.terms.make(Form::Seq(x, z));
        self.terms.form(upper) == Form::Par(one, other)
    }

    /// Whether the language of `e` lacks the empty pomset, whatever the variables stand for. Each of the
    /// `bounds` whose upper side is known to do so shows it of its lower side.
    pub(super) fn is_not_nullable(&self, e: Term, bounds: &[Inequality]) -> Limited<bool> {
        let mut lacking = FxHashSet::default();
        for &[lower, upper] in bounds {
            if self.lacks_one(upper, &mut lacking)? {
                lacking.insert(lower);
            }
        }
        Ok(self.is_of_languages && self.lacks_one(e, &mut lacking)?)
    }

    fn lacks_one(&self, e: Term, lacking: &mut FxHashSet<Term>) -> Limited<bool> {
        for part in self.terms.subterms(e, self.budget)? {
            let lacks = match self.terms.form(part) {
                Form::Zero => true,
                Form::One | Form::Star(_) | Form::Dagger(_) => false,
                Form::Letter(letter) => self.terms.alphabet.symbol_name(letter).is_none(),
                Form::Sum(f, g) => lacking.contains(&f) && lacking.contains(&g),
                Form::Seq(f, g) | Form::Par(f, g) => lacking.contains(&f) || lacking.contains(&g),
            };
            if lacks || self.assumed.contains(&Formula::NotNullable(part)) {
                lacking.insert(part);
            }
        }
        Ok(lacking.contains(&e))
    }
}
