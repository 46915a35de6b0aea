//! A search of guarded derivatives that succeeded, as a table for the checker.

use super::guarded::{Derivatives, Simulation, State};
use super::proof::Inequality;
use crate::algorithms::certify::Writer;
use crate::base::limits::Limited;
use crate::checker::{Arrival, Pair, Place, Rule, Table, Target};
use crate::objects::term::{Form, Term};
use rustc_hash::FxHashMap;

pub struct TableWriter<'w, 'a> {
    derivatives: &'w mut Derivatives<'a>,
    writer: &'w mut Writer,
    /// The search then reads the mirror images of all terms.
    is_mirrored: bool,
    turned: FxHashMap<Term, Term>,
}

impl<'w, 'a> TableWriter<'w, 'a> {
    pub fn new(derivatives: &'w mut Derivatives<'a>, writer: &'w mut Writer, is_mirrored: bool) -> Self {
        Self { derivatives, writer, is_mirrored, turned: FxHashMap::default() }
    }

    /// A step for `sides` by derivatives, with these steps as `facts` and `zeros`, if that holds. `anything`
    /// is any sequence of the actions in play.
    pub fn step(
        &mut self,
        sides: Inequality,
        facts: &[usize],
        zeros: &[usize],
        anything: Term,
    ) -> Limited<Option<usize>> {
        let [lower, upper] = self.read(sides)?;
        self.derivatives.actions(lower)?;
        let mut vanishing = Vec::new();
        for &zero in zeros {
            vanishing.push(self.read(self.writer.sides(zero))?[0]);
        }
        let mut assumed = self.derivatives.assume(&vanishing, anything)?;
        for &fact in facts {
            let [below, above] = self.read(self.writer.sides(fact))?;
            assumed.add_fact(self.derivatives.states(below)?, self.derivatives.states(above)?);
        }
        let states = self.derivatives.states(upper)?;
        let Some(simulation) = self.derivatives.simulation(lower, &states, &assumed)? else {
            return Ok(None);
        };
        let mut cited = Citations { facts: Vec::new(), watched: FxHashMap::default() };
        for &fact in facts {
            cited.facts.push(self.as_read(fact)?);
        }
        let mut read_zeros = Vec::new();
        for (&zero, &vanishing) in zeros.iter().zip(&vanishing) {
            let zero = self.as_read(zero)?;
            if self.derivatives.is_short(vanishing)? {
                read_zeros.push(zero);
            }
            if !assumed.watched.is_empty() {
                self.watch(zero, vanishing, anything, &mut cited.watched)?;
            }
        }
        let table = self.table(&simulation, &cited, read_zeros)?;
        let read = [self.written(lower)?, self.written(upper)?];
        let step = self.writer.step(read, Rule::Table(Box::new(table)));
        Ok(Some(self.writer.chain(sides, &[step])))
    }

    fn table(&mut self, simulation: &Simulation, cited: &Citations, zeros: Vec<usize>) -> Limited<Table> {
        let mut table = Table {
            place: if self.is_mirrored { Place::After } else { Place::Before },
            tests: self.derivatives.tests_met(),
            zeros,
            start: Vec::new(),
            pairs: Vec::new(),
        };
        for pair in &simulation.pairs {
            let lower = self.state(pair.lower)?;
            let upper = pair.upper.iter().map(|&state| self.state(state)).collect::<Limited<_>>()?;
            table.pairs.push(Pair { lower, upper, known: pair.known, moves: Vec::new() });
        }
        for edge in &simulation.edges {
            self.derivatives.budget.spend(edge.facts.len() + 1)?;
            let watched =
                edge.watched.iter().filter_map(|&state| cited.watched.get(&self.derivatives.term(state)));
            let facts = watched.copied().chain(edge.facts.iter().map(|&fact| cited.facts[fact])).collect();
            let target = match edge.to {
                Some(pair) => Target::Pair(pair),
                None => Target::Among(self.state(edge.lower)?),
            };
            let arrival = Arrival { facts, target };
            match edge.from {
                Some((pair, action)) => {
                    table.pairs[pair].moves.push((self.derivatives.term(action), arrival))
                }
                None => table.start.push(arrival),
            }
        }
        Ok(table)
    }

    /// Notes the step `z · anything ≤ 0`, as it is read, for each summand `z` of a zero.
    fn watch(
        &mut self,
        zero: usize,
        vanishing: Term,
        anything: Term,
        watched: &mut FxHashMap<Term, usize>,
    ) -> Limited<()> {
        let place = if self.is_mirrored { Place::After } else { Place::Before };
        for summand in self.derivatives.terms.summands(&[vanishing], self.derivatives.budget)? {
            let state = self.derivatives.then(summand, anything)?;
            let summand = self.written(summand)?;
            let alone = self.writer.step([summand, Term::ZERO], Rule::Cases(vec![zero]));
            let terms = &mut *self.derivatives.terms;
            let sides = [summand, Term::ZERO].map(|e| terms.make(place.product(e, anything)));
            let followed = self.writer.step(sides, Rule::Monotony(vec![alone]));
            let sides = [self.written(state)?, Term::ZERO];
            watched.insert(state, self.writer.chain(sides, &[followed]));
        }
        Ok(())
    }

    /// The sides as the search reads them.
    fn read(&mut self, sides: Inequality) -> Limited<Inequality> {
        let mut read = sides;
        for side in &mut read {
            *side = self.derivatives.normal(*side)?;
            if self.is_mirrored {
                *side = self.derivatives.mirror(*side)?;
            }
        }
        Ok(read)
    }

    /// The same step, with its sides as the table has them.
    fn as_read(&mut self, step: usize) -> Limited<usize> {
        let [lower, upper] = self.read(self.writer.sides(step))?;
        let sides = [self.written(lower)?, self.written(upper)?];
        Ok(if sides == self.writer.sides(step) { step } else { self.writer.chain(sides, &[step]) })
    }

    fn state(&mut self, state: State) -> Limited<Term> {
        self.written(self.derivatives.term(state))
    }

    /// A term of the search as the table has it.
    fn written(&mut self, e: Term) -> Limited<Term> {
        if self.is_mirrored { turned(self.derivatives, e, &mut self.turned) } else { Ok(e) }
    }
}

/// The steps that a search's assumptions stand for.
struct Citations {
    facts: Vec<usize>,
    watched: FxHashMap<Term, usize>,
}

/// `e` with the operands of each `·` swapped, outside its threads. Unlike a normal mirror image it keeps the
/// brackets, so that its derivatives from the right are those of `e` from the left.
pub fn turned(
    derivatives: &mut Derivatives<'_>,
    e: Term,
    known: &mut FxHashMap<Term, Term>,
) -> Limited<Term> {
    if let Some(&turned) = known.get(&e) {
        return Ok(turned);
    }
    let form = match derivatives.terms.form(e) {
        Form::Seq(f, g) => Form::Seq(g, f),
        form @ (Form::Sum(..) | Form::Star(_)) => form,
        _ => return Ok(e),
    };
    let budget = derivatives.budget;
    let form = budget.descend(|| form.try_map(|operand| turned(derivatives, operand, known)))?;
    Ok(*known.entry(e).or_insert(derivatives.terms.make(form)))
}
