//! Questions with schemas, conditional rows, operators and cited lemmas.
//!
//! An application of an operator is a letter, and a schema or a lemma is its instances. So the work is in
//! choosing instances, and in finding the applications whose arguments are equal. Both searches take their
//! sources as [`clauses`], choose by [`matching`], and write their steps in a [`ledger`].
//!
//! - [`rounds`] works back from the goal through a few dozen [`candidates`], and leaves all reasoning to the
//!   prover of theories. It knows stars, threads, tests and the exchange law, and a lemma's other [`premises`].
//! - [`saturation`] works forward through hundreds, and matches up to what it has proved. Its [`knowledge`] is of
//!   [`words`] alone, which a [`tableau`] decides quickly.
//!
//! Some instances of a schema say less than the schema, so what refutes them refutes nothing. Only a model does,
//! in which each row has been checked for all elements.

mod candidates;
mod clauses;
mod knowledge;
mod ledger;
mod matching;
mod premises;
mod rounds;
mod saturation;
mod tableau;
mod words;

use super::theory::refutation::find_model_with_tables;
use super::theory::{self, Entailment, Proved, Question};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, described, take_turns};
use crate::base::thresholds::{SCHEMA_EFFORT, SCHEMA_FIRST_TURN};
use crate::checker::Source;
use crate::objects::formula::Formula;
use crate::objects::term::{Term, Terms};
use clauses::Clause;

/// A schema or a lemma that a proof may use.
#[derive(Clone)]
pub struct Citation {
    pub source: Source,
    /// For the variables of its outermost quantifiers, in order, if the user chose them.
    pub arguments: Option<Vec<Term>>,
}

/// Why a citation was of no use.
#[derive(Clone)]
pub enum Obstacle {
    /// This row of the lemma's theory was not proved.
    Row(Formula),
    /// This premise was not proved, of the instance that came closest.
    Premise(Formula),
    /// The lemma has tests that are none here.
    Tests,
    /// It rests on the exchange law, which is not at hand.
    Exchange,
    /// It holds of languages only, or not of languages.
    Languages,
}

pub struct Answer {
    pub entailment: Entailment,
    /// Unless the goal was proved: the places of some citations, each with what stood in its way.
    pub obstacles: Vec<(usize, Obstacle)>,
}

/// What the searches are given.
struct Problem<'a> {
    question: Question<'a>,
    citations: &'a [Citation],
    /// Those of the citations, and then those of the theory's schemas.
    clauses: Vec<Clause>,
    is_of_languages: bool,
}

enum Way {
    Instances,
    Saturation,
    Refutation,
}

const METHODS: [Method<Way>; 3] = [
    Method {
        name: "instances",
        purpose: "with schemas or lemmas: adds the instances that match the claim, a round at a time",
        share: Share::Percent(100),
        run: Way::Instances,
    },
    Method {
        name: "saturation",
        purpose: "with operators: adds the instances whose applications are equal to those at hand",
        share: Share::Percent(200),
        run: Way::Saturation,
    },
    Method { name: "models", purpose: "", share: Share::Percent(100), run: Way::Refutation },
];

/// The name and the purpose of each method that the prover of theories does not have too.
pub fn methods() -> Vec<(&'static str, &'static str)> {
    described(&METHODS).into_iter().filter(|(_, purpose)| !purpose.is_empty()).collect()
}

/// Whether `question` has a schema, a conditional row or an operator, so that only a model can refute it.
fn has_schemas(terms: &Terms, question: Question<'_>, budget: &Budget) -> Limited<bool> {
    if !question.theory.schemas.is_empty() {
        return Ok(true);
    }
    for row in
        question.theory.rows.iter().chain([&question.goal]).filter(|_| terms.alphabet.has_applications())
    {
        for side in [row.left, row.right] {
            if terms
                .letters_of(side, budget)?
                .iter()
                .any(|&letter| terms.alphabet.application(letter).is_some())
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Settles `question` with the schemas of its theory and with the `citations`. Without any, and without an
/// operator, this is [`theory::entails`], or [`theory::prove`] if it `is_of_languages`.
pub fn entails(
    terms: &mut Terms,
    question: Question<'_>,
    citations: &[Citation],
    is_of_languages: bool,
    budget: &Budget,
) -> Limited<Answer> {
    let plainly = if is_of_languages { theory::prove } else { theory::entails };
    // As a language, an application is a letter like any other.
    let is_plain = if is_of_languages {
        question.theory.schemas.is_empty()
    } else {
        !has_schemas(terms, question, budget)?
    };
    if is_plain && citations.is_empty() {
        return Ok(Answer { entailment: plainly(terms, question, budget)?, obstacles: Vec::new() });
    }
    budget.enter_phase("looking for instances");
    let own = question.theory.schemas.iter();
    let own = own.map(|schema| Citation { source: Source::Schema(schema.formula.clone()), arguments: None });
    let mut problem = Problem { question, citations, clauses: Vec::new(), is_of_languages };
    let mut obstacles = OrderedMap::default();
    let mut open = [question.goal.left, question.goal.right];
    for (place, citation) in citations.iter().cloned().chain(own).enumerate() {
        match clauses::of(terms, (place, &citation), question.theory, is_of_languages, budget)? {
            Ok(clauses) => problem.clauses.extend(clauses),
            Err(obstacle) => drop(obstacles.insert(place, (0, obstacle))),
        }
    }
    // What the user has chosen is often all that is needed, and further instances would only distract the prover.
    let is_chosen = |clause: &&Clause| {
        clause.origin < citations.len() && clause.variables.iter().all(|(_, chosen)| chosen.is_some())
    };
    let chosen = Problem { clauses: problem.clauses.iter().filter(is_chosen).cloned().collect(), ..problem };
    let has_both = (1..problem.clauses.len()).contains(&chosen.clauses.len());
    let proved = |proof| {
        let Question { goal, theory, lemmas, .. } = question;
        Entailment::Proved(Proved { goal, theory: theory.clone(), lemmas: lemmas.to_vec(), proof })
    };
    let play = |way: &Way| match way {
        Way::Instances => {
            let alone = || rounds::prove(terms, &chosen, &mut OrderedMap::default(), &mut open, budget);
            if has_both && let Some(Some(proof)) = budget.attempt(budget.steps_left() / 2, alone)? {
                return Ok(Some(proved(proof)));
            }
            Ok(rounds::prove(terms, &problem, &mut obstacles, &mut open, budget)?.map(proved))
        }
        Way::Saturation => Ok(saturation::prove(terms, &problem, budget)?.map(proved)),
        // A lemma follows from the rows wherever it can be used, so what refutes the claim without it stands.
        Way::Refutation if is_plain => {
            let entailment = plainly(terms, question, budget)?;
            Ok(Some(entailment).filter(|entailment| !matches!(entailment, Entailment::Unknown { .. })))
        }
        Way::Refutation if is_of_languages => Ok(None),
        Way::Refutation => refute(terms, question, budget),
    };
    let effort = budget.limits.search.saturating_mul(SCHEMA_EFFORT);
    let found = budget.attempt(effort, || take_turns(&METHODS, SCHEMA_FIRST_TURN, budget, play))?.flatten();
    let entailment = match found {
        Some((entailment, _)) => entailment,
        // What the prover settles by itself, with all its steps, must not be lost.
        None => match plainly(terms, question, budget)? {
            entailment if is_plain || matches!(entailment, Entailment::Proved(_)) => entailment,
            _ => {
                let tried = METHODS.iter().filter(|method| method.is_on(budget)).map(|method| method.name);
                Entailment::Unknown { open, member: None, tried: tried.collect() }
            }
        },
    };
    obstacles.retain(|&place, _| place < citations.len() && !matches!(entailment, Entailment::Proved(_)));
    obstacles.sort_keys();
    Ok(Answer {
        entailment,
        obstacles: obstacles.into_iter().map(|(place, (_, obstacle))| (place, obstacle)).collect(),
    })
}

/// The two halves of an equation take turns.
fn refute(terms: &mut Terms, question: Question<'_>, budget: &Budget) -> Limited<Option<Entailment>> {
    let half = |goal| Method { name: "models", purpose: "", share: Share::Percent(100), run: goal };
    let halves = Vec::from_iter(question.goal.inequalities().map(half));
    let search = |&goal: &_| find_model_with_tables(terms, question.theory, goal, budget);
    let found = take_turns(&halves, budget.steps_left() / 2, budget, search)?;
    Ok(found.map(|(refutation, _)| Entailment::Refuted(refutation)))
}
