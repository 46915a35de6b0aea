//! The search for instances in rounds, with the prover of theories for all the reasoning.
//!
//! Each round takes the cheapest new [`candidates`]. The premises of an instance become wanted, as the goal is,
//! and once they are proved its conclusions are rows like any other.

use super::candidates::{AtHand, candidates};
use super::clauses::{Clause, inequalities};
use super::ledger::{Equality, Ledger};
use super::{Obstacle, Problem, premises};
use crate::algorithms::theory::refutation::find_model;
use crate::algorithms::theory::{self, Entailment, Question};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::{OrderedMap, OrderedSet};
use crate::checker::{Certificate, Inequality, Proof};
use crate::objects::formula::Formula;
use crate::objects::term::{Term, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::FxHashMap;

const ROUNDS: u32 = 8;
/// The first round takes so many instances, and each later one so many more than the one before.
const INSTANCES: usize = 8;
/// Most premises that are tried are false, and a small model shows that far sooner than the prover gives up.
const STEPS_FOR_A_MODEL: u64 = 3_000;
/// The goal and a premise get these fractions of the whole turn, at each try.
const SHARE_OF_GOAL: u64 = 5;
const SHARE_OF_PREMISE: u64 = 16;

/// An instance whose premises are not all proved yet.
struct Waiting {
    clause: usize,
    values: Vec<Term>,
    premises: Vec<Formula>,
    conclusions: Vec<Inequality>,
    cost: u32,
}

struct Search<'s, 'a> {
    ledger: Ledger<'a>,
    problem: &'s Problem<'s>,
    clauses: &'s [Clause],
    /// The steps of the rows and of the instances, each with its cost.
    facts: OrderedMap<usize, u32>,
    /// Those that have no definition, each with its cost.
    applications: OrderedMap<Term, u32>,
    waiting: Vec<Waiting>,
    taken: OrderedSet<(usize, Vec<Term>)>,
    /// For what was not proved, how many facts there were then.
    failures: FxHashMap<Inequality, usize>,
    certificates: FxHashMap<Formula, Option<Certificate>>,
    turn: u64,
    /// Whether the prover has been stopped on something, so that a longer turn may help.
    is_cut_short: bool,
    obstacles: &'s mut OrderedMap<usize, (u32, Obstacle)>,
}

/// A proof of the goal. For each citation, `obstacles` gets what its cheapest instance lacks, with that cost.
/// `first_open` gets the half of an equation that is not proved.
pub fn prove(
    terms: &mut Terms,
    problem: &Problem<'_>,
    obstacles: &mut OrderedMap<usize, (u32, Obstacle)>,
    first_open: &mut Inequality,
    budget: &Budget,
) -> Limited<Option<Proof>> {
    let mut search = Search {
        ledger: Ledger::new(terms, budget),
        problem,
        clauses: &problem.clauses,
        facts: OrderedMap::default(),
        applications: OrderedMap::default(),
        waiting: Vec::new(),
        taken: OrderedSet::default(),
        failures: FxHashMap::default(),
        certificates: FxHashMap::default(),
        turn: budget.steps_left(),
        is_cut_short: false,
        obstacles,
    };
    let goals = Vec::from_iter(problem.question.goal.inequalities());
    search.meet_applications(goals[0], 0)?;
    for step in search.ledger.given(problem.question) {
        search.add_fact(step, 0)?;
    }
    let mut conclusions = vec![None; goals.len()];
    for round in 0..ROUNDS {
        let open = Vec::from_iter(
            goals.iter().zip(&conclusions).filter(|(_, step)| step.is_none()).map(|(&goal, _)| goal),
        );
        *first_open = open[0];
        search.take_instances(&open, round)?;
        search.prove_premises()?;
        // Most questions need no more of equal arguments than their normal forms show.
        for compares_arguments in [false, true] {
            if compares_arguments {
                search.compare_arguments(round)?;
            }
            for (&goal, conclusion) in goals.iter().zip(&mut conclusions).filter(|(_, step)| step.is_none()) {
                *conclusion = search.prove(goal, search.turn / SHARE_OF_GOAL)?;
            }
            if let Some(steps) = conclusions.iter().copied().collect::<Option<Vec<usize>>>() {
                return search.ledger.finish(&steps, problem.question).map(Some);
            }
        }
    }
    if search.is_cut_short { Err(Limit::Effort) } else { Ok(None) }
}

impl Search<'_, '_> {
    fn add_fact(&mut self, step: usize, cost: u32) -> Limited<()> {
        let sides = self.ledger.sides(step);
        self.meet_applications(sides, cost)?;
        if !self.is_plain(sides)? {
            self.facts.entry(step).or_insert(cost);
        }
        Ok(())
    }

    /// Whether each summand of the lower side is one of the upper.
    fn is_plain(&mut self, sides: Inequality) -> Limited<bool> {
        let [lower, upper] = self.ledger.simplest(sides)?;
        let budget = self.ledger.budget;
        let upper = self.ledger.terms.summands(&[upper], budget)?;
        Ok(self.ledger.terms.summands(&[lower], budget)?.iter().all(|summand| upper.contains(summand)))
    }

    /// Defines each new application as an earlier one whose arguments have the same normal forms.
    fn meet_applications(&mut self, sides: Inequality, cost: u32) -> Limited<()> {
        for side in sides {
            for letter in self.ledger.applications(side)? {
                self.meet(letter, cost)?;
            }
        }
        Ok(())
    }

    fn meet(&mut self, application: Term, cost: u32) -> Limited<()> {
        if self.problem.is_of_languages
            || self.ledger.is_defined(application)
            || self.applications.contains_key(&application)
        {
            return Ok(());
        }
        let budget = self.ledger.budget;
        for (_, arguments) in self.ledger.terms.applied(application, budget)?.into_iter().collect::<Vec<_>>()
        {
            for argument in arguments {
                budget.descend(|| self.meet_applications([argument, Term::ZERO], cost))?;
            }
        }
        for place in 0..self.applications.len() {
            let Some((&earlier, _)) = self.applications.get_index(place) else { break };
            if self.equate(application, earlier, 0)? {
                return Ok(());
            }
        }
        self.applications.insert(application, cost);
        Ok(())
    }

    /// Defines `later` as `earlier`, if their arguments are found equal in so many steps each.
    fn equate(&mut self, later: Term, earlier: Term, effort: u64) -> Limited<bool> {
        let Some(pairs) = self.ledger.argument_pairs(later, earlier)? else { return Ok(false) };
        let mut equalities = Vec::<Equality>::new();
        for [e, f] in pairs {
            let [one, other] = self.ledger.simplest([e, f])?;
            if one != other && effort == 0 {
                return Ok(false);
            }
            let Some(up) = self.prove([e, f], effort)? else { return Ok(false) };
            let Some(down) = self.prove([f, e], effort)? else { return Ok(false) };
            equalities.push([up, down]);
        }
        let equality = self.ledger.equal_arguments([later, earlier], &equalities);
        self.ledger.define(equality);
        self.failures.clear();
        Ok(true)
    }

    /// Asks the prover whether the cheapest pairs of applications have equal arguments.
    fn compare_arguments(&mut self, round: u32) -> Limited<()> {
        let all = Vec::from_iter(self.applications.iter().map(|(&application, &cost)| (application, cost)));
        let mut pairs = Vec::new();
        for (place, &(later, cost)) in all.iter().enumerate() {
            for &(earlier, other_cost) in &all[..place] {
                if self.ledger.argument_pairs(later, earlier)?.is_some() {
                    pairs.push((cost + other_cost, later, earlier));
                }
            }
        }
        pairs.sort_by_key(|pair| pair.0);
        for (_, later, earlier) in pairs.into_iter().take(INSTANCES * (round as usize + 1)) {
            if !self.ledger.is_defined(later)
                && !self.ledger.is_defined(earlier)
                && self.equate(later, earlier, self.turn / SHARE_OF_PREMISE)?
            {
                self.applications.shift_remove(&later);
            }
        }
        Ok(())
    }

    fn at_hand(&mut self, goals: &[Inequality]) -> Limited<AtHand> {
        let mut at_hand = AtHand::default();
        let mut wanted = Vec::from_iter(goals.iter().map(|&goal| (goal, 0)));
        for waiting in &self.waiting {
            wanted.extend(
                waiting.premises.iter().flat_map(inequalities).map(|sides| (sides, waiting.cost + 1)),
            );
        }
        for (sides, cost) in wanted {
            at_hand.wanted.push((self.ledger.simplest(sides)?, cost));
        }
        for (&step, &cost) in &self.facts {
            at_hand.known.push((self.ledger.simplest(self.ledger.sides(step))?, cost));
        }
        at_hand.add_inner_goals(&mut self.ledger, goals.len())?;
        for (sides, cost) in [at_hand.wanted.clone(), at_hand.known.clone()].concat() {
            for side in sides {
                at_hand.add_parts(&mut self.ledger, side, cost)?;
            }
        }
        Ok(at_hand)
    }

    fn take_instances(&mut self, goals: &[Inequality], round: u32) -> Limited<()> {
        let at_hand = self.at_hand(goals)?;
        let count = INSTANCES * (round as usize + 1);
        let mut found = Vec::new();
        for (place, clause) in self.clauses.iter().enumerate() {
            let own = candidates(&mut self.ledger, clause, &at_hand, round + 2, 32 * count)?;
            let is_new = |(values, _): &(Vec<Term>, u32)| !self.taken.contains(&(place, values.clone()));
            for (values, cost) in Vec::from_iter(own.into_iter().filter(is_new).take(3 * count)) {
                found.extend(self.instance(place, values, cost, &at_hand)?);
            }
        }
        found.sort_by_key(|instance| instance.cost);
        // What costs next to nothing is always taken, however large the question.
        let cheap = found.iter().take_while(|instance| instance.cost <= round / 2 + 1).count();
        found.truncate(cheap.clamp(count, 4 * count));
        found.retain(|instance| instance.cost <= 2 * round + 2);
        for instance in found {
            self.taken.insert((instance.clause, instance.values.clone()));
            for sides in instance.premises.iter().flat_map(inequalities) {
                self.meet_applications(sides, instance.cost + 1)?;
            }
            self.waiting.push(instance);
        }
        Ok(())
    }

    /// The instance, at a higher cost for each application that it would bring. `None` if it says nothing new.
    fn instance(
        &mut self,
        place: usize,
        values: Vec<Term>,
        mut cost: u32,
        at_hand: &AtHand,
    ) -> Limited<Option<Waiting>> {
        let clause = &self.clauses[place];
        let budget = self.ledger.budget;
        let Some(images) = self.ledger.substitution(clause, &values)? else { return Ok(None) };
        let mut conclusions = Vec::new();
        let mut brought = OrderedSet::default();
        for &conclusion in &clause.conclusions {
            let sides = self.ledger.substituted(conclusion, &images)?;
            let simplest = self.ledger.simplest(sides)?;
            if !self.is_plain(sides)? && !at_hand.known.iter().any(|known| known.0 == simplest) {
                conclusions.push(sides);
            }
        }
        let mut premises = clause.premises[..clause.rows].to_vec();
        for premise in &clause.premises[clause.rows..] {
            let Some(premise) = premise.substituted(&images, self.ledger.terms, budget)? else {
                return Ok(None);
            };
            premises.push(premise);
        }
        let asked = Vec::from_iter(premises.iter().flat_map(inequalities));
        for &sides in &asked {
            let simplest = self.ledger.simplest(sides)?;
            if let [only] = conclusions[..]
                && self.ledger.simplest(only)? == simplest
            {
                conclusions.clear();
            }
        }
        if conclusions.is_empty() {
            self.taken.insert((place, values));
            return Ok(None);
        }
        for side in conclusions.iter().chain(&asked).flatten() {
            for application in self.ledger.applications(*side)? {
                if !self.is_at_hand(application, at_hand)? {
                    brought.insert(application);
                }
            }
        }
        cost += brought.len() as u32;
        // The user's own choice comes before any other.
        if !clause.variables.is_empty() && clause.variables.iter().all(|(_, chosen)| chosen.is_some()) {
            cost = 0;
        }
        Ok(Some(Waiting { clause: place, values, premises, conclusions, cost }))
    }

    fn is_at_hand(&mut self, application: Term, at_hand: &AtHand) -> Limited<bool> {
        if at_hand.terms.contains_key(&self.ledger.reduced(application)?) {
            return Ok(true);
        }
        for &other in self.applications.keys() {
            if let Some(pairs) = self.ledger.argument_pairs(application, other)?
                && pairs.into_iter().all(|pair| self.ledger.simplest(pair).is_ok_and(|[e, f]| e == f))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Turns the waiting instances into facts, as far as it can: first those that need no prover, and then the
    /// latest first, since an earlier one may wait for them.
    fn prove_premises(&mut self) -> Limited<()> {
        for effort in [0, self.turn / SHARE_OF_PREMISE] {
            for place in (0..self.waiting.len()).rev() {
                let instance = self.waiting.remove(place);
                if !self.establish(&instance, effort)? {
                    self.waiting.insert(place, instance);
                }
            }
        }
        Ok(())
    }

    fn establish(&mut self, instance: &Waiting, effort: u64) -> Limited<bool> {
        let clause = &self.clauses[instance.clause];
        let mut steps = Vec::new();
        let mut schemas = Vec::new();
        for (place, premise) in instance.premises.iter().enumerate() {
            if !self.meets(premise, clause, effort, &mut steps, &mut schemas)? {
                let obstacle = if place < clause.rows { Obstacle::Row } else { Obstacle::Premise };
                if effort > 0
                    && self.obstacles.get(&clause.origin).is_none_or(|(cost, _)| instance.cost < *cost)
                {
                    self.obstacles.insert(clause.origin, (instance.cost, obstacle(premise.clone())));
                }
                return Ok(false);
            }
        }
        if self.obstacles.get(&clause.origin).is_some_and(|(cost, _)| instance.cost == *cost) {
            self.obstacles.shift_remove(&clause.origin);
        }
        for &conclusion in &instance.conclusions {
            let step = self.ledger.instance(conclusion, (clause, &instance.values), &steps, &schemas);
            self.add_fact(step, instance.cost + 1)?;
        }
        Ok(true)
    }

    /// Whether `premise` holds. Its evidence joins the `steps` or the `schemas`.
    fn meets(
        &mut self,
        premise: &Formula,
        clause: &Clause,
        effort: u64,
        steps: &mut Vec<usize>,
        schemas: &mut Vec<(Formula, Certificate)>,
    ) -> Limited<bool> {
        match premise {
            Formula::Relation { statement, .. } => {
                for sides in statement.inequalities() {
                    let Some(step) = self.prove(sides, effort)? else { return Ok(false) };
                    steps.push(step);
                }
            }
            &Formula::NotNullable(e) => {
                let facts = Vec::from_iter(self.facts.keys().copied());
                let Some(bounds) = premises::not_nullable(&self.ledger, self.problem, e, &facts)? else {
                    return Ok(false);
                };
                steps.extend(bounds);
            }
            _ if self.problem.question.theory.schemas.iter().any(|schema| *schema.formula == *premise) => {}
            _ if effort == 0 => return Ok(false),
            _ => {
                if !self.certificates.contains_key(premise) {
                    let budget = self.ledger.budget;
                    let certify = || {
                        premises::certificate(self.ledger.terms, self.problem, clause.origin, premise, budget)
                    };
                    let certificate = budget.attempt(self.turn / 2, certify)?;
                    self.is_cut_short |= certificate.is_none();
                    self.certificates.insert(premise.clone(), certificate.flatten());
                }
                let Some(certificate) = &self.certificates[premise] else { return Ok(false) };
                schemas.push((premise.clone(), certificate.clone()));
            }
        }
        Ok(true)
    }

    /// A step for `sides`, from the facts. With no `effort`, only what needs no prover is found.
    fn prove(&mut self, sides: Inequality, effort: u64) -> Limited<Option<usize>> {
        if let Some(step) = self.ledger.writer.find(sides) {
            return Ok(Some(step));
        }
        let simplest = self.ledger.simplest(sides)?;
        if simplest[0] == simplest[1] {
            return self.ledger.restored(sides, &[]).map(Some);
        }
        if effort == 0 || self.failures.get(&simplest) == Some(&self.facts.len()) {
            return Ok(None);
        }
        let theory = self.theory()?;
        let budget = self.ledger.budget;
        let goal = Statement {
            left: self.ledger.reduced(sides[0])?,
            right: self.ledger.reduced(sides[1])?,
            is_equation: false,
        };
        let question = Question { theory: &theory, lemmas: &[], goal, ..self.problem.question };
        let terms = &mut *self.ledger.terms;
        let is_of_languages = self.problem.is_of_languages;
        // Arden's rule proves what some algebra refutes.
        let is_refuted = question.not_nullable.is_empty()
            && budget
                .attempt(STEPS_FOR_A_MODEL, || find_model(terms, &theory, simplest, budget))?
                .flatten()
                .is_some();
        if !is_refuted {
            let ask = if is_of_languages { theory::prove } else { theory::entails };
            match budget.attempt(effort, || ask(terms, question, budget))? {
                Some(Entailment::Proved(proved)) => {
                    let steps = self.ledger.writer.splice(&proved.proof, budget)?;
                    return self.ledger.restored(sides, &steps).map(Some);
                }
                Some(_) => {}
                None => self.is_cut_short = true,
            }
        }
        self.failures.insert(simplest, self.facts.len());
        Ok(None)
    }

    /// The facts as the rows of a theory. Each has its step.
    fn theory(&mut self) -> Limited<Theory> {
        let mut rows = OrderedSet::default();
        for &step in self.facts.keys() {
            let [lower, upper] = self.ledger.sides(step);
            let is_reduced = self.ledger.reduced(lower)? == lower && self.ledger.reduced(upper)? == upper;
            let step = if is_reduced { step } else { self.ledger.simplified(step)? };
            let [left, right] = self.ledger.sides(step);
            rows.insert(Statement { left, right, is_equation: false });
        }
        let Theory { tests, has_exchange, .. } = self.problem.question.theory;
        Ok(Theory {
            rows: rows.into_iter().collect(),
            schemas: Vec::new(),
            tests: tests.clone(),
            has_exchange: *has_exchange,
        })
    }
}
