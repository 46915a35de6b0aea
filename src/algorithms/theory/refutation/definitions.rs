//! Rows `y == t`, for a letter `y` that is not in `t`. Putting `t` for `y` everywhere changes no verdict.

use super::contexts::Contexts;
use super::problem::{Sizes, reduced, substituted};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, PomsetWriter};
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Statement;
use rustc_hash::FxHashMap;

/// What each defined letter stands for, in letters that are not defined.
#[derive(Default)]
pub struct Definitions(FxHashMap<Term, Term>);

impl Definitions {
    /// The definitions among `rows`, and the other rows with those put in.
    pub fn extract(
        terms: &mut Terms,
        rows: &[Statement],
        budget: &Budget,
    ) -> Limited<(Self, Vec<Statement>)> {
        let (mut definitions, mut others) = (Self::default(), Vec::new());
        for &row in rows {
            let row = definitions.apply_to_row(terms, row, budget)?;
            match definition(terms, row, budget)? {
                Some((letter, body)) => {
                    let new = FxHashMap::from_iter([(letter, body)]);
                    for earlier in definitions.0.values_mut() {
                        *earlier = substituted(terms, *earlier, &new, budget)?;
                    }
                    definitions.0.insert(letter, body);
                }
                None => others.push(row),
            }
        }
        for row in &mut others {
            *row = definitions.apply_to_row(terms, *row, budget)?;
        }
        Ok((definitions, others))
    }

    pub fn apply(&self, terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Term> {
        substituted(terms, e, &self.0, budget)
    }

    fn apply_to_row(&self, terms: &mut Terms, row: Statement, budget: &Budget) -> Limited<Statement> {
        let (left, right) = (self.apply(terms, row.left, budget)?, self.apply(terms, row.right, budget)?);
        Ok(Statement { left, right, ..row })
    }

    /// A member of `e` that has `member` among its meanings, and so is above it in the theory.
    pub fn origin(&self, terms: &mut Terms, e: Term, member: Term, budget: &Budget) -> Limited<Option<Term>> {
        let e = reduced(terms, e, budget)?;
        if self.apply(terms, e, budget)? == e {
            return Ok(Some(member));
        }
        let mut sizes = FxHashMap::default();
        for (&letter, &body) in &self.0 {
            Sizes::note(terms, body, &mut sizes, budget)?;
            sizes.insert(letter, sizes[&body]);
        }
        Sizes::note(terms, e, &mut sizes, budget)?;
        let mut contexts = Contexts::new(terms, budget);
        let u = contexts.pomsets.of_term(terms, member, budget)?;
        let mut parser =
            Parser { terms, bodies: &self.0, sizes, contexts, known: FxHashMap::default(), budget };
        let (origin, pomsets) = (parser.origin(e, u)?, parser.contexts.pomsets);
        origin.map(|origin| PomsetWriter::new(&pomsets, budget).term(terms, origin)).transpose()
    }
}

/// The letter that `row` defines, and its body.
fn definition(terms: &Terms, row: Statement, budget: &Budget) -> Limited<Option<(Term, Term)>> {
    for [letter, body] in row.inequalities().filter(|_| row.is_equation) {
        if matches!(terms.form(letter), Form::Letter(_)) && !terms.subterms(body, budget)?.contains(&letter) {
            return Ok(Some((letter, body)));
        }
    }
    Ok(None)
}

struct Parser<'a> {
    terms: &'a Terms,
    bodies: &'a FxHashMap<Term, Term>,
    /// Of each term with the definitions put in.
    sizes: FxHashMap<Term, Sizes>,
    contexts: Contexts<'a>,
    known: FxHashMap<(Term, Pomset), Option<Pomset>>,
    budget: &'a Budget,
}

impl Parser<'_> {
    fn origin(&mut self, e: Term, u: Pomset) -> Limited<Option<Pomset>> {
        if !self.sizes[&e].allow(self.contexts.pomsets.events(u)) {
            return Ok(None);
        }
        if let Some(&known) = self.known.get(&(e, u)) {
            return Ok(known);
        }
        let origin = self.budget.descend(|| self.parse(e, u))?;
        self.known.insert((e, u), origin);
        Ok(origin)
    }

    fn parse(&mut self, e: Term, u: Pomset) -> Limited<Option<Pomset>> {
        let form = self.terms.form(e);
        let (first, second, sizes) = match form {
            Form::Zero => return Ok(None),
            Form::One => return Ok(Some(u)),
            Form::Letter(a) => {
                let fits = match self.bodies.get(&e) {
                    Some(&body) => self.origin(body, u)?.is_some(),
                    None => u == Pomset::letter(a),
                };
                return Ok(fits.then_some(Pomset::letter(a)));
            }
            Form::Sum(f, g) => return self.origin(f, u)?.map_or_else(|| self.origin(g, u), |v| Ok(Some(v))),
            Form::Star(_) | Form::Dagger(_) if u == Pomset::EMPTY => return Ok(Some(u)),
            Form::Star(f) | Form::Dagger(f) => (f, e, Sizes { least: 1, ..self.sizes[&f] }),
            Form::Seq(f, g) | Form::Par(f, g) => (f, g, self.sizes[&f]),
        };
        let Some(how) = form.composition() else { return Ok(None) };
        for [x, y] in self.contexts.splits(how, u, sizes)? {
            if let Some(x) = self.origin(first, x)?
                && let Some(y) = self.origin(second, y)?
            {
                return self.contexts.compose(how, &[x, y]).map(Some);
            }
        }
        Ok(None)
    }
}
