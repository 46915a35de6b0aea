//! The methods for a question in a theory, in order.
//!
//! The question is undecidable, so searches for a proof and for a refutation take turns. Those whose proofs
//! read best come first.

use super::arden::not_nullable_by_rows;
use super::calculation::{calculate, member_by_member};
use super::completion::{from_either_end, saturate};
use super::enlargement::enlarge;
use super::laws::is_law;
use super::lemmas::{by_cases, by_induction, by_lemmas};
use super::parts::by_parts;
use super::proof::{Chain, Inequality, Link, Rule};
use super::prover::{Prover, Task};
use super::refutation::{Evidence, Refutation, find_model, find_witness, is_sequential};
use super::strategy::{Answer, Goal};
use super::{Entailment, Question};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, take_turns};
use crate::base::thresholds::{THEORY_BRIEF_TRY, THEORY_EFFORT, THEORY_FIRST_TURN};
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};

pub enum Way {
    /// Exact on words, once all rows are eliminated. It comes before the turns.
    GuardedStrings,
    Proof(fn(&mut Prover<'_>, &Task) -> Limited<Option<Chain>>),
    Refutation(fn(&mut Terms, &Theory, Inequality, &Budget) -> Limited<Option<Refutation>>),
}

/// It was a method by itself, and `--without` still takes its name.
pub const MIRRORED_COMPLETION: &str = "mirrored-completion";

pub const METHODS: [Method<Way>; 13] = [
    Method {
        name: "guarded-strings",
        purpose: "on words, with rows in Hoare form and rows `e <= a`: searches the pairs of guarded derivatives",
        share: Share::Whole,
        run: Way::GuardedStrings,
    },
    Method {
        name: "laws",
        purpose: "the claim needs no rows, or only definitions and zeros",
        share: Share::Percent(400),
        run: Way::Proof(by_laws),
    },
    Method {
        name: "calculation",
        purpose: "replaces parts of either side by rows, until the rest is a law",
        share: Share::Percent(50),
        run: Way::Proof(calculate),
    },
    Method {
        name: "invariants",
        purpose: "the left side starts or ends with a star: shows that the right side is an invariant",
        share: Share::Percent(100),
        run: Way::Proof(by_induction),
    },
    Method {
        name: "completion",
        purpose: "adds the facts that failing words ask for to the automaton of the right side, from either end",
        share: Share::Percent(200),
        run: Way::Proof(from_either_end),
    },
    Method {
        name: "enlargement",
        purpose: "adds to the right side what the rows put below its parts, and compares",
        share: Share::Percent(200),
        run: Way::Proof(enlarge),
    },
    Method {
        name: "witness",
        purpose: "looks for a member of the left side outside a closed language",
        share: Share::Percent(100),
        run: Way::Refutation(find_witness),
    },
    Method {
        name: "lemmas",
        purpose: "guesses lemmas from the rows and the stars, proves some, and tries again",
        share: Share::Percent(1000),
        run: Way::Proof(by_lemmas),
    },
    Method {
        name: "parts",
        purpose: "compares the sides part by part, through any number of rows",
        share: Share::Percent(300),
        run: Way::Proof(by_parts),
    },
    Method {
        name: "cases",
        purpose: "the left side is a sum: proves each summand by itself",
        share: Share::Percent(300),
        run: Way::Proof(by_cases),
    },
    Method {
        name: "members",
        purpose: "the left side is finite, and no row lengthens: derives each member",
        share: Share::Percent(100),
        run: Way::Proof(
            |prover, task| if task.depth == 0 { member_by_member(prover, task) } else { Ok(None) },
        ),
    },
    Method {
        name: "all-facts",
        purpose: "completion that tries every fact; it ends if all rows are `a <= w` or `1 <= w`",
        share: Share::Percent(25),
        run: Way::Proof(|prover, task| if task.depth == 0 { saturate(prover, task) } else { Ok(None) }),
    },
    Method {
        name: "models",
        purpose: "looks for a small algebra in which the rows hold and the claim does not",
        share: Share::Percent(100),
        run: Way::Refutation(find_model),
    },
];

/// A proof for the checker, a checked refutation, or neither. A refutation knows nothing of `not_nullable`.
pub fn entails(terms: &mut Terms, question: Question<'_>, budget: &Budget) -> Limited<Entailment> {
    settle(terms, question, false, budget)
}

/// [`entails`] for a law with premises. An algebra that refutes it need not be one of languages.
/// Arden's rule is the last resort, since a proof without it says more.
pub fn prove(terms: &mut Terms, question: Question<'_>, budget: &Budget) -> Limited<Entailment> {
    if question.not_nullable.is_empty() {
        return entails(terms, question, budget);
    }
    if let Some(proved @ Entailment::Proved(_)) =
        budget.attempt(THEORY_BRIEF_TRY, || entails(terms, question, budget))?
    {
        return Ok(proved);
    }
    settle(terms, question, true, budget)
}

/// A proof by any of the methods that find proofs.
pub(super) fn find_proof(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if let Some(&line) = prover.places.get(&task.goal) {
        return Ok(Some(vec![Link::new(task.goal, Rule::Monotony, [line])]));
    }
    let budget = prover.budget;
    let play = |way: &Way| if let Way::Proof(method) = way { method(prover, task) } else { Ok(None) };
    Ok(take_turns(&METHODS, THEORY_FIRST_TURN / 4, budget, play)?.map(|(chain, _)| chain))
}

pub(super) fn is_on(name: &str, budget: &Budget) -> bool {
    !budget.limits.without.contains(&name)
}

pub(super) fn by_laws(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    // The comparison without premises is built for large automata, but takes longer to start.
    if task.zeros.is_empty() && task.depth == 0 && prover.theory.tests.is_empty() {
        return Ok(is_law(&mut prover.derivatives, prover.theory, task.goal)?.then(Vec::new));
    }
    prover.by_laws(task, task.goal)
}

fn settle(
    terms: &mut Terms,
    question: Question<'_>,
    uses_arden: bool,
    budget: &Budget,
) -> Limited<Entailment> {
    budget.enter_phase("looking for a proof");
    let Question { theory, goal, .. } = question;
    let statements = [&goal].into_iter().chain(&theory.rows).chain(question.lemmas);
    let sides = Vec::from_iter(statements.flat_map(|statement| [statement.left, statement.right]));
    let mut prover = Prover::new(terms, theory, &sides, budget)?;
    let mut premises = prover.given(&theory.rows, Rule::Premise)?;
    for &test in theory.tests.iter().filter(|_| theory.has_exchange) {
        let terms = prover.terms();
        let [p, not_p] = [test, terms.alphabet.complement(test)].map(|a| terms.make(Form::Letter(a)));
        for [before, after] in [[p, not_p], [not_p, p]] {
            premises.extend(prover.collapse(before, after)?);
        }
    }
    let mut lemmas = prover.given(question.lemmas, Rule::Lemma)?;
    let solved = if uses_arden {
        let not_nullable = not_nullable_by_rows(prover.terms(), question, budget)?;
        prover.by_arden(&[&premises[..], &lemmas].concat(), &not_nullable)?
    } else {
        Vec::new()
    };
    lemmas.extend(&solved);
    let mut conclusions = Vec::new();
    let mut open = None;
    let mut refutations = Vec::new();
    for goal in goal.inequalities() {
        // Once one half of an equation is open, the other matters only if it is false, which shows early.
        let effort = budget.limits.search.saturating_mul(if open.is_some() { 1 } else { THEORY_EFFORT });
        let may_refute = solved.is_empty();
        let asked = Goal {
            sides: goal,
            premises: &premises,
            lemmas: &lemmas,
            may_refute,
            is_shown: question.is_shown,
            effort,
        };
        match prover.settle(asked)? {
            Answer::Proved(chain) => conclusions.push(prover.state(goal, chain)?),
            Answer::Refuted(refutation @ Refutation { evidence: Evidence::Run { .. }, .. }) => {
                refutations.push((prover.actions_of(&refutation)?, refutation))
            }
            Answer::Refuted(refutation) => return Ok(Entailment::Refuted(refutation)),
            Answer::Open(member) => open = open.or(Some((goal, member))),
        }
    }
    if let Some((_, shortest)) = refutations.into_iter().min_by_key(|(actions, _)| *actions) {
        return Ok(Entailment::Refuted(shortest));
    }
    let Some((open, member)) = open else {
        return prover.proved(question, &conclusions).map(Entailment::Proved);
    };
    let tried =
        METHODS.iter().filter(|method| method.is_on(budget)).map(|method| method.name).skip(2).collect();
    Ok(Entailment::Unknown { open, member, tried })
}

impl Prover<'_> {
    fn given(&mut self, statements: &[Statement], rule: Rule) -> Limited<Vec<usize>> {
        let sides = statements.iter().flat_map(|statement| statement.inequalities());
        sides.map(|sides| self.state_link(Link::new(sides, rule, []))).collect()
    }

    /// That a test and its complement never meet, and so, by the exchange law, not at any distance.
    fn collapse(&mut self, before: Term, after: Term) -> Limited<Vec<usize>> {
        let never = self.terms().make(Form::Seq(before, after));
        let anything = self.anything;
        let mut lines = vec![self.state([never, Term::ZERO], Vec::new())?];
        if is_sequential(self.terms(), anything) {
            let beside = self.derivatives.terms.make(Form::Par(self.hole, anything));
            let link = self.line_within(beside, lines[0])?;
            let apart = self.between(before, after);
            let apart = self.replaced(apart, self.hole, anything)?;
            lines.push(self.state([apart, Term::ZERO], vec![link])?);
        }
        Ok(lines)
    }

    fn actions_of(&mut self, refutation: &Refutation) -> Limited<usize> {
        let string = refutation.witness().unwrap_or(Term::ONE);
        let factors = self.derivatives.factors(crate::objects::term::Composition::Sequential, string)?;
        Ok(factors.into_iter().filter(|&factor| self.derivatives.literal(factor).is_none()).count())
    }
}
