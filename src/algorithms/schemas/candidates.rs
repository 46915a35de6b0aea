//! Which instances are worth a try: those whose parts are terms that are at hand already.
//!
//! As an SMT solver does with triggers (Detlefs, Nelson and Saxe, 2005), a part of a clause is matched against a
//! term. The variables that this leaves open are filled by further matches, and in the last resort by any
//! term. Each such move has a cost, and the cheapest instances come first.

use super::clauses::Clause;
use super::ledger::Ledger;
use super::matching::{Match, Matcher, parts};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Place};
use crate::objects::formula::Substitution;
use crate::objects::term::{Composition, Form, Term};

/// Of a longer product, only the two ends and the short stretches are terms at hand.
const LONGEST_STRETCH: usize = 6;
/// What it costs to take any term for a variable.
const GUESS: u32 = 2;

/// What there is to match against, reduced and normal, each with the cost of the instance that brought it.
#[derive(Default)]
pub struct AtHand {
    pub terms: OrderedMap<Term, u32>,
    pub wanted: Vec<(Inequality, u32)>,
    pub known: Vec<(Inequality, u32)>,
}

impl AtHand {
    /// For the first `count` that are wanted, it is enough to compare what is left of their sides without the
    /// factors that they share, if need be after a fact has replaced one side. A star at an end of the lower side
    /// asks that the upper be an invariant.
    pub fn add_inner_goals(&mut self, ledger: &mut Ledger<'_>, count: usize) -> Limited<()> {
        for place in 0..count {
            let ([lower, upper], cost) = self.wanted[place];
            let mut variants = vec![[lower, upper]];
            for &([below, above], _) in &self.known {
                if below == lower {
                    variants.push([above, upper]);
                } else if above == upper {
                    variants.push([lower, below]);
                }
            }
            for sides in variants {
                let inner = without_shared_factors(ledger, sides)?;
                if inner != sides && !self.wanted.iter().any(|wanted| wanted.0 == inner) {
                    self.wanted.push((inner, cost + 1));
                }
            }
            for place in Place::ALL {
                let factors = parts(ledger, Some(place.composition()), lower)?;
                let outermost = if place == Place::After { factors.last() } else { factors.first() };
                if let Some(x) = outermost.and_then(|&factor| place.repeated(ledger.terms.form(factor))) {
                    let once_more = place.join(ledger.terms, x, upper);
                    self.wanted.push((ledger.simplest([once_more, upper])?, cost + 1));
                }
            }
        }
        Ok(())
    }

    /// Adds the parts of `e`: its subterms, the stretches of its products, and those of its arguments.
    pub fn add_parts(&mut self, ledger: &mut Ledger<'_>, e: Term, cost: u32) -> Limited<()> {
        let budget = ledger.budget;
        let mut pending = vec![e];
        while let Some(e) = pending.pop() {
            let e = ledger.reduced(e)?;
            let e = ledger.normal(e)?;
            if self.terms.get(&e).is_some_and(|&known| known <= cost) {
                continue;
            }
            self.terms.insert(e, cost);
            match ledger.terms.form(e) {
                Form::Zero | Form::One => {}
                Form::Letter(_) => {
                    pending.extend(ledger.terms.applied(e, budget)?.into_iter().flat_map(|(_, all)| all))
                }
                Form::Star(body) | Form::Dagger(body) => pending.push(body),
                Form::Sum(..) => pending.extend(parts(ledger, None, e)?),
                Form::Seq(..) => {
                    let factors = parts(ledger, Some(Composition::Sequential), e)?;
                    let length = (factors.len() - 1).min(LONGEST_STRETCH);
                    for stretch in factors.windows(length) {
                        pending.push(ledger.terms.product(Composition::Sequential, stretch, budget)?);
                    }
                }
                Form::Par(..) => {
                    let threads = parts(ledger, Some(Composition::Parallel), e)?;
                    pending.extend(&threads);
                    for left_out in (0..threads.len()).filter(|_| threads.len() <= LONGEST_STRETCH) {
                        let others = [&threads[..left_out], &threads[left_out + 1..]].concat();
                        pending.push(ledger.terms.product(Composition::Parallel, &others, budget)?);
                    }
                }
            }
        }
        Ok(())
    }
}

fn without_shared_factors(ledger: &mut Ledger<'_>, [lower, upper]: Inequality) -> Limited<Inequality> {
    let how = ledger.terms.form(upper).composition().unwrap_or(Composition::Sequential);
    let mut lower = parts(ledger, Some(how), lower)?;
    let mut upper = parts(ledger, Some(how), upper)?;
    if how == Composition::Parallel {
        ledger.budget.spend(lower.len() * upper.len())?;
        lower.retain(|thread| {
            upper.iter().position(|other| other == thread).map(|place| upper.remove(place)).is_none()
        });
    }
    for _each_end in 0..2 {
        while !lower.is_empty() && lower.last() == upper.last() {
            lower.pop();
            upper.pop();
        }
        lower.reverse();
        upper.reverse();
    }
    Ok([ledger.terms.product(how, &lower, ledger.budget)?, ledger.terms.product(how, &upper, ledger.budget)?])
}

/// Values for the variables of `clause` that cost at most `most`, each with its cost. It stops after about
/// `room` partial ones.
pub fn candidates(
    ledger: &mut Ledger<'_>,
    clause: &Clause,
    at_hand: &AtHand,
    most: u32,
    room: usize,
) -> Limited<Vec<(Vec<Term>, u32)>> {
    let mut matcher = Matcher::new(clause);
    let triggers = triggers(ledger, &mut matcher, clause)?;
    let mut finder =
        Finder { ledger, clause, at_hand, matcher, triggers, most, found: OrderedMap::default() };
    let start = Match::chosen_in(clause);
    finder.keep([start.clone()], 0);
    let units = start.values.iter().map(|chosen| chosen.or(Some(Term::ONE))).collect();
    finder.keep([Match { values: units, cost: 0 }], GUESS);
    finder.work_backwards(&start)?;
    let mut complete = Vec::new();
    for cost in 0..=most {
        // A move may cost nothing, but it always fills a variable.
        for open in (0..=clause.variables.len()).rev() {
            let is_due = |(values, own): &(&Vec<Option<Term>>, &u32)| {
                **own == cost && values.iter().filter(|value| value.is_none()).count() == open
            };
            finder.ledger.budget.spend(finder.found.len() / 8)?;
            let due = Vec::from_iter(finder.found.iter().filter(is_due).map(|(values, _)| values.clone()));
            for so_far in due.into_iter().map(|values| Match { values, cost }) {
                match so_far.complete() {
                    Some(values) => complete.push((values, cost)),
                    None if finder.found.len() < room => finder.extend(&so_far)?,
                    None => {}
                }
            }
        }
    }
    Ok(complete)
}

/// The parts of a clause that are worth looking for: its sides, their summands and stars, and its applications.
fn triggers(ledger: &mut Ledger<'_>, matcher: &mut Matcher<'_>, clause: &Clause) -> Limited<Vec<Term>> {
    let mut all = matcher.applications(ledger)?;
    for side in clause.conclusions.iter().copied().chain(clause.conditions()).flatten() {
        all.push(side);
        all.extend(parts(ledger, None, side)?);
        let is_closure = |&part: &Term| matches!(ledger.terms.form(part), Form::Star(_) | Form::Dagger(_));
        all.extend(ledger.terms.subterms(side, ledger.budget)?.into_iter().filter(is_closure));
    }
    let mut triggers = Vec::new();
    for part in all {
        if matcher.as_variable(part).is_none() && !triggers.contains(&part) {
            triggers.push(part);
        }
    }
    Ok(triggers)
}

struct Finder<'f, 'a> {
    ledger: &'f mut Ledger<'a>,
    clause: &'f Clause,
    at_hand: &'f AtHand,
    matcher: Matcher<'f>,
    triggers: Vec<Term>,
    most: u32,
    /// Each with its least cost.
    found: OrderedMap<Vec<Option<Term>>, u32>,
}

impl Finder<'_, '_> {
    fn keep(&mut self, matches: impl IntoIterator<Item = Match>, surcharge: u32) {
        for Match { values, cost } in matches {
            if cost + surcharge <= self.most {
                let least = self.found.entry(values).or_insert(u32::MAX);
                *least = (*least).min(cost + surcharge);
            }
        }
    }

    /// Matches of both sides.
    fn both(&mut self, patterns: Inequality, subjects: Inequality, so_far: &Match) -> Limited<Vec<Match>> {
        let mut found = Vec::new();
        for half in self.matcher.matches(self.ledger, patterns[1], subjects[1], so_far)? {
            found.extend(self.matcher.matches(self.ledger, patterns[0], subjects[0], &half)?);
        }
        Ok(found)
    }

    /// The instances that conclude what is wanted, or a case of it.
    fn work_backwards(&mut self, start: &Match) -> Limited<()> {
        for &conclusion in &self.clause.conclusions {
            // Such a conclusion fits everything, so it says nothing of where the clause is of use.
            let is_shapeless = conclusion.iter().all(|&side| self.matcher.as_variable(side).is_some());
            for &([lower, upper], cost) in
                self.at_hand.wanted.iter().filter(|wanted| wanted.1 <= self.most).collect::<Vec<_>>()
            {
                let cost = cost + GUESS * u32::from(is_shapeless);
                let mut cases = vec![[lower, upper]];
                cases.extend(parts(self.ledger, None, lower)?.into_iter().map(|summand| [summand, upper]));
                cases.extend(parts(self.ledger, None, upper)?.into_iter().map(|summand| [lower, summand]));
                cases.dedup();
                for case in cases {
                    let found = self.both(conclusion, case, start)?;
                    self.keep(found, cost + u32::from(case != [lower, upper]));
                }
            }
        }
        Ok(())
    }

    /// Each way to fill more variables.
    fn extend(&mut self, so_far: &Match) -> Limited<()> {
        let left = self.most - so_far.cost;
        for condition in self.clause.conditions() {
            self.make_trivial(condition, so_far)?;
            if self.is_open(condition[0], so_far)? || self.is_open(condition[1], so_far)? {
                for &(fact, cost) in self.at_hand.known.iter().filter(|fact| fact.1 < left) {
                    let found = self.both(condition, fact, so_far)?;
                    self.keep(found, cost + 1);
                }
            }
        }
        for trigger in self.triggers.clone() {
            if !self.is_open(trigger, so_far)? {
                continue;
            }
            // `x . y` is found everywhere, and an application only where it matters.
            let surcharge =
                u32::from(!self.ledger.is_application(trigger)) + u32::from(self.is_shapeless(trigger)?);
            for (&subject, &cost) in self.at_hand.terms.iter().filter(|(_, cost)| **cost + surcharge <= left)
            {
                let found = self.matcher.matches(self.ledger, trigger, subject, so_far)?;
                self.keep(found, cost + surcharge);
            }
        }
        if let Some(variable) = so_far.values.iter().position(Option::is_none) {
            self.keep([Term::ONE, Term::ZERO].map(|unit| so_far.with(variable, unit, 0)), GUESS);
            self.ledger.budget.spend(self.at_hand.terms.len())?;
            self.keep(
                self.at_hand.terms.iter().map(|(&term, &cost)| so_far.with(variable, term, cost)),
                GUESS,
            );
        }
        Ok(())
    }

    fn is_open(&mut self, pattern: Term, so_far: &Match) -> Limited<bool> {
        Ok(self
            .matcher
            .variables_of(self.ledger, pattern)?
            .iter()
            .any(|&variable| so_far.values[variable].is_none()))
    }

    /// Whether it is a sum or a product of variables.
    fn is_shapeless(&mut self, pattern: Term) -> Limited<bool> {
        let joint = self.ledger.terms.form(pattern).composition();
        Ok(parts(self.ledger, joint, pattern)?.iter().all(|&part| self.matcher.as_variable(part).is_some()))
    }

    /// A premise `z ≤ e` holds with `e` for `z`, and `e ≤ z` too.
    fn make_trivial(&mut self, [lower, upper]: Inequality, so_far: &Match) -> Limited<()> {
        for (side, other) in [(lower, upper), (upper, lower)] {
            let Some(variable) = self.matcher.as_variable(side) else { continue };
            if so_far.values[variable].is_some() || self.is_open(other, so_far)? {
                continue;
            }
            let mut images = Substitution::default();
            for (&(variable, _), value) in self.clause.variables.iter().zip(&so_far.values) {
                if let (Form::Letter(variable), Some(value)) = (self.ledger.terms.form(variable), *value) {
                    images.insert(variable, value);
                }
            }
            let value = self.ledger.terms.substituted(other, &images, self.ledger.budget)?;
            let value = self.ledger.reduced(value)?;
            let value = self.ledger.normal(value)?;
            let is_shapeless = self.is_shapeless(other)?;
            self.keep([so_far.with(variable, value, 0)], u32::from(is_shapeless));
        }
        Ok(())
    }
}
