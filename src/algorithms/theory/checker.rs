//! Replays a proof, line by line. Nothing is called true until this has accepted it.
//!
//! It trusts the decision procedures for claims without premises, and the search of [`guarded`]. It knows
//! nothing of how a proof was found.
//!
//! [`guarded`]: super::guarded

use super::Question;
use super::guarded::{Derivatives, Inclusion, PairStep};
use super::proof::{Inequality, Line, Link, Proof, Rule};
use super::refutation::is_sequential;
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{Refinement, refines};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::FxHashSet;

pub struct Checker<'a> {
    pub derivatives: Derivatives<'a>,
    question: Question<'a>,
    anything: Term,
}

impl<'a> Checker<'a> {
    pub fn new(terms: &'a mut Terms, question: Question<'a>, anything: Term, budget: &'a Budget) -> Self {
        Self { derivatives: Derivatives::new(terms, &question.theory.tests, budget), question, anything }
    }

    pub fn accepts(&mut self, proof: &Proof) -> Limited<bool> {
        for (place, line) in proof.lines.iter().enumerate() {
            let mut reached = line.sides[0];
            for link in &line.chain {
                if !self.is_law([reached, link.sides[0]])? || !self.is_sound(link, &proof.lines[..place])? {
                    return Ok(false);
                }
                reached = link.sides[1];
            }
            if !self.is_law([reached, line.sides[1]])? {
                return Ok(false);
            }
        }
        for (place, goal) in self.question.goal.inequalities().enumerate() {
            let line = proof.conclusions.get(place).and_then(|&line| proof.lines.get(line));
            if line.map(|line| line.sides) != Some(self.normal(goal)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn normal(&mut self, [lower, upper]: Inequality) -> Limited<Inequality> {
        Ok([self.derivatives.normal(lower)?, self.derivatives.normal(upper)?])
    }

    fn is_law(&mut self, sides: Inequality) -> Limited<bool> {
        let sides = self.normal(sides)?;
        is_law(&mut self.derivatives, self.question.theory, sides)
    }

    /// Whether `link` follows by its rule from the `earlier` lines.
    pub fn is_sound(&mut self, link: &Link, earlier: &[Line]) -> Limited<bool> {
        if link.cited.iter().chain(&link.zeros).any(|&line| line >= earlier.len()) {
            return Ok(false);
        }
        let cited = Vec::from_iter(link.cited.iter().map(|&line| earlier[line].sides));
        let is_among =
            |rows: &[Statement]| rows.iter().any(|row| row.inequalities().any(|row| row == link.sides));
        let ([lower, upper], budget) = (self.normal(link.sides)?, self.derivatives.budget);
        let terms = &mut *self.derivatives.terms;
        Ok(match link.rule {
            Rule::Premise => is_among(&self.question.theory.rows),
            Rule::Lemma => is_among(self.question.lemmas),
            Rule::Monotony => is_monotone(terms, link.sides, &cited, budget)?,
            Rule::Cases => {
                let known = Vec::from_iter(cited.iter().map(|case| case[0]).chain([upper]));
                let known = terms.sum(&known, budget)?;
                cited.iter().all(|case| case[1] == upper) && self.is_law([lower, known])?
            }
            Rule::Derivatives { .. } => self.search(link, earlier, &mut Recorder::off())?,
            Rule::Induction(recurrence) => {
                let (least, body) = (recurrence.least_solution(terms), recurrence.body(terms, upper));
                let [[below, above]] = cited[..] else { return Ok(false) };
                above == upper && self.is_law([body, below])? && self.derivatives.normal(least)? == lower
            }
            Rule::Arden(recurrence) => {
                let (least, body) = (recurrence.least_solution(terms), recurrence.body(terms, lower));
                let [[below, above]] = cited[..] else { return Ok(false) };
                below == lower
                    && self.is_law([above, body])?
                    && self.derivatives.normal(least)? == upper
                    && is_not_nullable(&mut self.derivatives, recurrence.x, self.question.not_nullable)?
            }
        })
    }

    /// The rule [`Rule::Derivatives`].
    pub fn search(
        &mut self,
        link: &Link,
        earlier: &[Line],
        recorder: &mut Recorder<PairStep>,
    ) -> Limited<bool> {
        if link.zeros.iter().any(|&line| earlier[line].sides[1] != Term::ZERO) {
            return Ok(false);
        }
        let read = |derivatives: &mut Derivatives<'_>, e| {
            let e = derivatives.normal(e)?;
            if link.rule == (Rule::Derivatives { is_mirrored: true }) { derivatives.mirror(e) } else { Ok(e) }
        };
        let derivatives = &mut self.derivatives;
        let (lower, upper) = (read(derivatives, link.sides[0])?, read(derivatives, link.sides[1])?);
        derivatives.actions(lower)?;
        let zeros = link.zeros.iter().map(|&line| read(derivatives, earlier[line].sides[0]));
        let zeros = zeros.collect::<Limited<Vec<_>>>()?;
        let mut assumed = derivatives.assume(&zeros, self.anything)?;
        for &line in &link.cited {
            let [lower, upper] =
                earlier[line].sides.map(|e| read(derivatives, e).and_then(|e| derivatives.states(e)));
            assumed.add_fact(lower?, upper?);
        }
        let upper = derivatives.states(upper)?;
        Ok(matches!(derivatives.search(lower, &upper, &assumed, recorder)?, Inclusion::Holds(_)))
    }
}

/// Whether an inequality of normal terms is shown without any row but `tests` and `exchange`.
pub fn is_law(
    derivatives: &mut Derivatives<'_>,
    theory: &Theory,
    [lower, upper]: Inequality,
) -> Limited<bool> {
    if lower == upper || lower == Term::ZERO {
        return Ok(true);
    }
    let of_words = is_sequential(derivatives.terms, lower) && is_sequential(derivatives.terms, upper);
    if !theory.tests.is_empty() {
        derivatives.actions(lower)?;
        let (states, nothing) = (derivatives.states(upper)?, derivatives.assume(&[], Term::ONE)?);
        let holds = matches!(derivatives.included(lower, &states, &nothing)?, Inclusion::Holds(_));
        if holds || of_words {
            return Ok(holds);
        }
    }
    let (terms, budget) = (&mut *derivatives.terms, derivatives.budget);
    let sides = [lower, upper].map(Language::Expression);
    Ok(if theory.has_exchange && !of_words {
        refines(terms, sides, &mut Pomsets::default(), budget, &mut Recorder::off())? == Refinement::Proved
    } else {
        compare(terms, sides, [&[Side::Left]], budget, &mut Recorder::off())?.0 == [Outcome::Proved]
    })
}

/// Whether the two sides differ only where they are the sides of a `cited` line.
fn is_monotone(terms: &Terms, sides: Inequality, cited: &[Inequality], budget: &Budget) -> Limited<bool> {
    let (mut pending, mut seen) = (vec![sides], FxHashSet::default());
    while let Some(sides) = pending.pop() {
        budget.tick()?;
        if sides[0] == sides[1] || cited.contains(&sides) || !seen.insert(sides) {
            continue;
        }
        let [lower, upper] = sides.map(|e| terms.form(e));
        if lower.try_map(|_| Ok(()))? != upper.try_map(|_| Ok(()))? {
            return Ok(false);
        }
        pending.extend(lower.operands().zip(upper.operands()).map(<[Term; 2]>::from));
    }
    Ok(true)
}

/// The terms that are assumed not to be nullable, and those that the rows put below such.
pub fn not_nullable_by_rows(
    terms: &mut Terms,
    question: Question<'_>,
    budget: &Budget,
) -> Limited<Vec<Term>> {
    let (mut derivatives, mut known) = (Derivatives::new(terms, &[], budget), question.not_nullable.to_vec());
    loop {
        let before = known.len();
        for [lower, upper] in question.theory.rows.iter().flat_map(|row| row.inequalities()) {
            if !known.contains(&lower) && is_not_nullable(&mut derivatives, upper, &known)? {
                known.push(lower);
            }
        }
        if known.len() == before {
            return Ok(known);
        }
    }
}

/// Whether `e` lacks the empty pomset whatever its letters stand for, given that the `assumed` terms do.
pub fn is_not_nullable(derivatives: &mut Derivatives<'_>, e: Term, assumed: &[Term]) -> Limited<bool> {
    let (budget, mut lacking) = (derivatives.budget, FxHashSet::from_iter([Term::ZERO]));
    for &assumption in assumed {
        let assumption = derivatives.normal(assumption)?;
        lacking.extend(derivatives.terms.summands(&[assumption], budget)?);
    }
    let e = derivatives.normal(e)?;
    for part in derivatives.terms.subterms(e, budget)? {
        let lacks = match derivatives.terms.form(part).try_map(|operand| Ok(lacking.contains(&operand)))? {
            Form::Sum(e, f) => e && f,
            Form::Seq(e, f) | Form::Par(e, f) => e || f,
            _ => false,
        };
        lacking.extend(lacks.then_some(part));
    }
    Ok(lacking.contains(&e))
}

#[cfg(test)]
mod tests {
    use super::super::proof::{Place, Recurrence};
    use super::super::{Entailment, entails};
    use super::*;

    /// `x · z ≤ z · y`, and a proof of `x* · z ≤ z · y*` from it, found `without` some methods.
    fn slide(terms: &mut Terms, without: &'static [&'static str]) -> Proof {
        let [x, y, z] = ["x", "y", "z"].map(|name| terms.letter(name));
        let [many_x, many_y] = [x, y].map(|e| terms.make(Form::Star(e)));
        let mut below = |[e, f, g, h]: [Term; 4]| Statement {
            left: terms.make(Form::Seq(e, f)),
            right: terms.make(Form::Seq(g, h)),
            is_equation: false,
        };
        let (row, goal) = (below([x, z, z, y]), below([many_x, z, z, many_y]));
        let (theory, mut budget) = (Theory { rows: vec![row], ..Theory::default() }, Budget::default());
        budget.limits.without = without;
        match entails(terms, Question { theory: &theory, lemmas: &[], not_nullable: &[], goal }, &budget) {
            Ok(Entailment::Proved(proof)) => proof,
            _ => panic!("not proved"),
        }
    }

    fn accepts(terms: &mut Terms, proof: &Proof, not_nullable: &[Term]) -> bool {
        let question = Question { theory: &proof.theory, lemmas: &[], not_nullable, goal: proof.goal };
        Checker::new(terms, question, proof.anything, &Budget::default()).accepts(proof).unwrap()
    }

    #[test]
    fn a_proof_is_refused_once_any_part_of_it_is_spoilt() {
        for without in [&[][..], &["invariants"], &["invariants", "completion"]] {
            let terms = &mut Terms::default();
            let proof = slide(terms, without);
            assert!(accepts(terms, &proof, &[]));
            let mut refuses = |spoil: &dyn Fn(&mut Proof)| {
                let mut spoilt = proof.clone();
                spoil(&mut spoilt);
                !accepts(terms, &spoilt, &[])
            };
            assert!(refuses(&|proof| proof.theory.rows.clear()));
            assert!(refuses(&|proof| proof.goal.is_equation = true));
            assert!(refuses(&|proof| proof.conclusions[0] = 0));
            for line in 1..proof.lines.len() {
                assert!(refuses(&|proof| proof.lines[line].chain.clear()));
                assert!(refuses(&|proof| proof.lines[line].chain[0].cited.clear()));
                assert!(refuses(&|proof| proof.lines[line].chain[0].cited = vec![line]));
                let is_row = proof.lines[line].chain[0].sides == proof.lines[0].sides;
                assert!(is_row || refuses(&|proof| proof.lines[line].chain[0].rule = Rule::Premise));
                assert!(refuses(&|proof| proof.lines[line].sides[1] = Term::ONE));
            }
        }
    }

    #[test]
    fn ardens_rule_needs_its_condition() {
        let terms = &mut Terms::default();
        let [x, y, z] = ["x", "y", "z"].map(|name| terms.letter(name));
        let recurrence = Recurrence { x, place: Place::Before, z };
        let [row, goal] = [recurrence.body(terms, y), recurrence.least_solution(terms)].map(|e| [y, e]);
        let statement = |[left, right]: Inequality| Statement { left, right, is_equation: false };
        let line = |sides, rule, cited: &[usize]| Line { sides, chain: vec![Link::new(sides, rule, cited)] };
        let proof = Proof {
            theory: Theory { rows: vec![statement(row)], ..Theory::default() },
            goal: statement(goal),
            anything: Term::ONE,
            lines: vec![line(row, Rule::Premise, &[]), line(goal, Rule::Arden(recurrence), &[0])],
            conclusions: vec![1],
        };
        assert_eq!(
            [&[x][..], &[z], &[]].map(|assumed| accepts(terms, &proof, assumed)),
            [true, false, false]
        );
    }
}
