//! Schemas and lemmas as Horn clauses.

use super::{Citation, Obstacle};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Source};
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Theory;

/// For all values of the variables, the conclusions follow from the premises.
#[derive(Clone)]
pub struct Clause {
    /// The place of its citation.
    pub origin: usize,
    pub source: Source,
    /// Each as a term, with its value if the user chose one.
    pub variables: Vec<(Term, Option<Term>)>,
    /// The other variables of its source, whose values do not matter.
    pub idle: Vec<(Letter, Term)>,
    /// Those that the checker will not let an argument mention, since a quantifier inside another binds them.
    pub captive: Vec<Letter>,
    /// None is a conjunction or a disjunction. A lemma's rows come first.
    pub premises: Vec<Formula>,
    pub rows: usize,
    pub conclusions: Vec<Inequality>,
}

impl Clause {
    /// The inequalities among its premises.
    pub fn conditions(&self) -> impl Iterator<Item = Inequality> {
        self.premises.iter().flat_map(inequalities)
    }

    /// Whether it asks for nothing but inequalities.
    pub fn is_plain(&self) -> bool {
        self.premises.iter().all(|premise| matches!(premise, Formula::Relation { .. }))
    }
}

pub fn inequalities(formula: &Formula) -> Vec<Inequality> {
    if let Formula::Relation { statement, .. } = formula {
        statement.inequalities().collect()
    } else {
        Vec::new()
    }
}

/// The clauses of the citation that has the place `origin`, or why it cannot be used in `theory`.
pub fn of(
    terms: &mut Terms,
    (origin, citation): (usize, &Citation),
    theory: &Theory,
    is_of_languages: bool,
    budget: &Budget,
) -> Limited<Result<Vec<Clause>, Obstacle>> {
    let (rows, formula) = match &citation.source {
        Source::Schema(_) if is_of_languages && theory.has_exchange => return Ok(Err(Obstacle::Exchange)),
        Source::Schema(schema) => (Formula::TRUE, &**schema),
        Source::Lemma(lemma) => {
            let claim = lemma.claim();
            let grounds = lemma.grounds();
            if !claim.tests.iter().all(|test| theory.tests.contains(test)) {
                return Ok(Err(Obstacle::Tests));
            }
            if claim.has_exchange && grounds.uses_exchange && !theory.has_exchange {
                return Ok(Err(Obstacle::Exchange));
            }
            if if is_of_languages { grounds.uses_equal_arguments } else { grounds.uses_arden } {
                return Ok(Err(Obstacle::Languages));
            }
            (Formula::And(claim.rows.clone()), &claim.conclusion)
        }
    };
    let mut flattener =
        Flattener { terms, budget, citation, origin, theory, clauses: Vec::new(), lacks_exchange: false };
    for rows in rows.cases(budget)? {
        let path =
            Path { rows: rows.len(), premises: rows.into_iter().cloned().collect(), ..Path::default() };
        flattener.add(formula, path)?;
    }
    let is_void = flattener.clauses.is_empty() && flattener.lacks_exchange;
    Ok(if is_void { Err(Obstacle::Exchange) } else { Ok(flattener.clauses) })
}

/// What has been passed on the way from the top of a formula.
#[derive(Clone, Default)]
struct Path {
    variables: Vec<Letter>,
    captive: Vec<Letter>,
    premises: Vec<Formula>,
    rows: usize,
}

struct Flattener<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    citation: &'a Citation,
    origin: usize,
    theory: &'a Theory,
    clauses: Vec<Clause>,
    lacks_exchange: bool,
}

impl Flattener<'_> {
    fn add(&mut self, formula: &Formula, mut path: Path) -> Limited<()> {
        self.budget.spend(1 + path.premises.len())?;
        match formula {
            Formula::Relation { is_refinement: true, .. } if !self.theory.has_exchange => {
                self.lacks_exchange = true
            }
            Formula::Relation { .. } => self.add_clause(formula, path)?,
            Formula::NotNullable(_) | Formula::Or(_) => {}
            Formula::And(parts) => {
                for part in parts {
                    self.add(part, path.clone())?;
                }
            }
            Formula::Implies(premise, conclusion) => self.add_conditional(premise, conclusion, &path)?,
            Formula::Iff(left, right) => {
                self.add_conditional(left, right, &path)?;
                self.add_conditional(right, left, &path)?;
            }
            Formula::Forall(variables, body) => {
                if !path.variables.is_empty() {
                    path.captive.extend(variables);
                }
                path.variables.extend(variables);
                self.add(body, path)?;
            }
        }
        Ok(())
    }

    fn add_conditional(&mut self, premise: &Formula, conclusion: &Formula, path: &Path) -> Limited<()> {
        for case in premise.cases(self.budget)? {
            let mut path = path.clone();
            path.premises.extend(case.into_iter().cloned());
            self.add(conclusion, path)?;
        }
        Ok(())
    }

    fn add_clause(&mut self, conclusion: &Formula, path: Path) -> Limited<()> {
        let mut occurring = OrderedSet::<Letter>::default();
        for formula in path.premises[path.rows..].iter().chain([conclusion]) {
            occurring.extend(formula.free_letters(self.terms, self.budget)?);
        }
        let mut variables = Vec::new();
        let mut idle = Vec::new();
        for (place, &variable) in path.variables.iter().enumerate() {
            let chosen = self.citation.arguments.as_ref().and_then(|arguments| arguments.get(place).copied());
            if occurring.contains(&variable) {
                variables.push((self.terms.make(Form::Letter(variable)), chosen));
            } else {
                idle.push((variable, chosen.unwrap_or(Term::ZERO)));
            }
        }
        self.clauses.push(Clause {
            origin: self.origin,
            source: self.citation.source.clone(),
            variables,
            idle,
            captive: path.captive,
            premises: path.premises,
            rows: path.rows,
            conclusions: inequalities(conclusion),
        });
        Ok(())
    }
}
