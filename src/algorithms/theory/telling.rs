//! A proof as it is told: a view of its certificate, with a line for each step that has a number.

use super::Proved;
use super::guarded::Derivatives;
use super::tables::turned;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Instance, Place, Rule, Step, Table, Target};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// The lower side of a numbered line, and the links up from it.
pub struct ToldLine<'p> {
    pub lower: Term,
    pub links: Vec<ToldLink<'p>>,
}

pub struct ToldLink<'p> {
    pub to: Term,
    pub why: Why,
    /// The rows, instances and lines that it rests on.
    pub cited: Vec<Citation<'p>>,
    /// Where it is by one table, and that is worth seeing.
    pub table: Option<&'p Table>,
    pub instance: Option<&'p Instance>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Why {
    Laws,
    ExchangeLaw,
    /// It holds without premises, by a decider alone.
    Decided,
    Premise,
    ProvedBefore,
    /// By putting the upper sides of the cited steps for their lower sides, and by laws.
    Replacing,
    Derivatives(Place),
    Induction(Place),
    Arden,
    /// Of a schema or a lemma. The cited steps are its premises.
    Instance,
    EqualArguments,
}

#[derive(Clone, Copy)]
pub enum Citation<'p> {
    /// A row, an earlier conjunct or an instance.
    Step(&'p Step),
    Line(usize),
}

/// A pair of a table, in normal terms.
pub struct ToldPair {
    pub lower: Term,
    pub upper: Term,
    /// What holds whenever this pair is reached.
    pub known: Term,
    /// Where its lower side can stop.
    pub accepted: Term,
    pub moves: Vec<ToldMove>,
}

pub struct ToldMove {
    pub guard: Term,
    pub action: Term,
    /// `None` if the lower derivative is itself one of the upper ones.
    pub to: Option<usize>,
}

/// What the steps under a link come to.
#[derive(Default)]
struct Basis {
    cited: OrderedSet<usize>,
    uses_exchange: bool,
    is_assumed: bool,
}

impl Proved {
    pub fn told(&self, terms: &mut Terms, budget: &Budget) -> Limited<Vec<ToldLine<'_>>> {
        let steps = &self.proof.steps;
        let mut derivatives = Derivatives::new(terms, &[], budget);
        let mut numbers = FxHashMap::default();
        let mut lines = Vec::new();
        for (place, step) in steps.iter().enumerate().filter(|(_, step)| step.is_line) {
            let parts = if let Rule::Chain(links) = &step.rule { links.clone() } else { vec![place] };
            let mut reached = derivatives.normal(step.sides[0])?;
            let mut links = Vec::new();
            for part in parts {
                let from = derivatives.normal(steps[part].sides[0])?;
                let mut link = self.link(part, place, &numbers, derivatives.terms, budget)?;
                link.to = derivatives.normal(link.to)?;
                if from != reached && !link.cited.is_empty() {
                    add(&mut links, ToldLink::by_laws(from));
                }
                reached = link.to;
                add(&mut links, link);
            }
            let upper = step.sides[1];
            if links.is_empty() || reached != derivatives.normal(upper)? {
                add(&mut links, ToldLink::by_laws(upper));
            }
            if let Some(last) = links.last_mut() {
                last.to = upper;
            }
            numbers.insert(place, lines.len());
            lines.push(ToldLine { lower: step.sides[0], links });
        }
        Ok(lines)
    }

    /// The step `part`, as a link of the step `line`.
    fn link(
        &self,
        part: usize,
        line: usize,
        numbers: &FxHashMap<usize, usize>,
        terms: &Terms,
        budget: &Budget,
    ) -> Limited<ToldLink<'_>> {
        let steps = &self.proof.steps;
        let basis = self.basis(part, line, budget)?;
        let main = self.main_step(part);
        let has_star = terms
            .subterms(steps[part].sides[0], budget)?
            .iter()
            .any(|&e| matches!(terms.form(e), Form::Star(_)));
        let why = match &main.rule {
            Rule::Instance(_) if part == line => Why::Instance,
            Rule::EqualArguments(_) if part == line => Why::EqualArguments,
            _ if basis.is_assumed && basis.cited.is_empty() => Why::Decided,
            _ if basis.uses_exchange && basis.cited.is_empty() => Why::ExchangeLaw,
            _ if basis.cited.is_empty() => Why::Laws,
            _ if main.is_line => Why::Replacing,
            Rule::Given if self.was_proved_before(main.sides) => Why::ProvedBefore,
            Rule::Given => Why::Premise,
            // Without a star, a table comes to no more than replacing parts.
            Rule::Table(table) if has_star => Why::Derivatives(table.place),
            &Rule::Induction { place, .. } => Why::Induction(place),
            Rule::Arden { .. } => Why::Arden,
            _ => Why::Replacing,
        };
        let is_conclusion = self.goal.inequalities().any(|goal| goal == steps[line].sides);
        let table = match (&main.rule, why) {
            (Rule::Table(table), Why::Derivatives(_)) => Some(&**table),
            (Rule::Table(table), Why::Laws | Why::Replacing) if is_conclusion && !table.tests.is_empty() => {
                Some(&**table)
            }
            _ => None,
        };
        let instance = match (&main.rule, why) {
            (Rule::Instance(instance), Why::Instance) => Some(&**instance),
            _ => None,
        };
        let mut places = Vec::from_iter(basis.cited);
        places.sort_unstable();
        let cite =
            |place| numbers.get(&place).map_or(Citation::Step(&steps[place]), |&line| Citation::Line(line));
        Ok(ToldLink {
            to: steps[part].sides[1],
            why,
            cited: places.into_iter().map(cite).collect(),
            table,
            instance,
        })
    }

    fn was_proved_before(&self, sides: Inequality) -> bool {
        self.lemmas.iter().any(|lemma| lemma.inequalities().any(|own| own == sides))
    }

    /// The step that does the work of `part`, under those that only rearrange it.
    fn main_step(&self, part: usize) -> &Step {
        let mut step = &self.proof.steps[part];
        while let Rule::Chain(links) = &step.rule
            && let ([only], false) = (&links[..], step.is_line)
        {
            step = &self.proof.steps[*only];
        }
        step
    }

    fn basis(&self, part: usize, line: usize, budget: &Budget) -> Limited<Basis> {
        let mut basis = Basis::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![part];
        while let Some(place) = pending.pop() {
            budget.tick()?;
            let step = &self.proof.steps[place];
            if !seen.insert(place) {
                continue;
            }
            if (step.is_line && place != line) || matches!(step.rule, Rule::Given) {
                basis.cited.insert(place);
                continue;
            }
            basis.uses_exchange |= matches!(step.rule, Rule::Exchange);
            basis.is_assumed |= matches!(step.rule, Rule::Assumed);
            pending.extend(step.rule.cited());
        }
        Ok(basis)
    }
}

impl ToldLink<'_> {
    fn by_laws(to: Term) -> Self {
        Self { to, why: Why::Laws, cited: Vec::new(), table: None, instance: None }
    }
}

/// Two links by the laws alone are told as one.
fn add<'p>(links: &mut Vec<ToldLink<'p>>, link: ToldLink<'p>) {
    match links.last_mut() {
        Some(last) if last.why == Why::Laws && link.why == Why::Laws && link.table.is_none() => {
            last.to = link.to
        }
        _ => links.push(link),
    }
}

/// The first `capacity` pairs of a table that is read from one end of a sequence.
pub fn told_pairs(
    terms: &mut Terms,
    table: &Table,
    capacity: usize,
    budget: &Budget,
) -> Limited<Vec<ToldPair>> {
    let mut derivatives = Derivatives::new(terms, &table.tests, budget);
    let mut images = FxHashMap::default();
    let mut read = |derivatives: &mut Derivatives<'_>, e: Term| match table.place {
        Place::After => turned(derivatives, e, &mut images),
        Place::Before | Place::Beside => Ok(e),
    };
    let mut told = Vec::new();
    for pair in table.pairs.iter().take(capacity) {
        let lower = read(&mut derivatives, pair.lower)?;
        let upper = pair.upper.iter().map(|&e| read(&mut derivatives, e)).collect::<Limited<Vec<_>>>()?;
        let mut moves = Vec::new();
        for &(action, ref arrival) in &pair.moves {
            let (to, lower_after, upper_after) = match arrival.target {
                Target::Pair(to) => (Some(to), table.pairs[to].lower, table.pairs[to].upper.clone()),
                Target::Among(e) => (None, e, vec![e]),
            };
            let mut ways = vec![(vec![lower], read(&mut derivatives, lower_after)?)];
            for e in upper_after {
                ways.push((upper.clone(), read(&mut derivatives, e)?));
            }
            let guard = derivatives.guard_of_all(&ways, action, pair.known)?;
            moves.push(ToldMove { guard, action, to });
        }
        let upper = derivatives.terms.sum(&pair.upper, budget)?;
        told.push(ToldPair {
            lower: derivatives.normal(pair.lower)?,
            upper: derivatives.normal(upper)?,
            known: pair.known,
            accepted: derivatives.where_accepted(lower, pair.known)?,
            moves,
        });
    }
    Ok(told)
}
