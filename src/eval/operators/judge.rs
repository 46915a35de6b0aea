//! Decides a proposition: premises join the theory, and each conclusion goes to the prover.
//!
//! On the way it drafts the statement of what it finds true, and a certificate. Nothing leaves here as true,
//! or as false for being the negation of something true, until the checker has accepted that.

use super::{connectives, relations};
use crate::algorithms::decide::Side;
use crate::algorithms::schemas::{self, Citation, Obstacle};
use crate::algorithms::theory::{Entailment, Question, Refutation, proof_of_law};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::checker::{Claim, Source, Theorem, check};
use crate::eval::backing::{Backing, Gap};
use crate::eval::context::Context;
use crate::eval::lemmas::in_general;
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::{Reason, Ruling, Specimen};
use crate::eval::report::trace::Trace;
use crate::eval::theories::draft::{Draft, formula_of};
use crate::eval::theories::proposition::{Assignment, Comparison, Proposition, Reading, Shape, stated};
use crate::eval::theories::{applications, is_free, term};
use crate::eval::value::{Ending, Findings, Part, Value, Verdict};
use crate::objects::alphabet::Letter;
use crate::objects::formula::{Formula, MOST_NESTED_CONNECTIVES};
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term};
use crate::objects::theory::{Schema, Statement, Theory};
use crate::syntax::relations::Relation;
use crate::syntax::tree::{Connective, Quantifier};
use std::sync::Arc;

/// A long conjunction passes on only its latest parts, or each would be slower than the one before.
const MOST_LEMMAS: usize = 24;

#[derive(Default)]
pub struct Judge {
    /// `None` in a law, whose variables are languages. An algebra that refutes it then settles nothing.
    theory: Option<Arc<Theory>>,
    /// None is a conjunction or a disjunction.
    premises: Vec<Formula>,
    /// The earlier conjuncts that the prover has proved.
    lemmas: Vec<Arc<Entailment>>,
    /// The lemmas among the theory's rows.
    cited_rows: Vec<Citation>,
    /// What stood in the way of the lemmas that were cited.
    pub unused: Vec<Reason>,
    /// Whether a relation that needs no premise gets a certificate too.
    is_tried: bool,
    /// What stands behind the parts that the draft of the whole leaves out.
    apart: Vec<Backing>,
    /// Whether the checker has refused a certificate.
    pub is_refused: bool,
    pub has_used_premises: bool,
    pub is_of_languages_only: bool,
    pub has_used_exchange: bool,
    /// Whether some algebra refutes a part of a law, so that no lemma can help.
    pub has_met_refutation: bool,
}

/// A verdict, with its draft if it is true.
struct Judged {
    verdict: Verdict,
    draft: Draft,
}

impl From<Verdict> for Judged {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, draft: Draft::nothing() }
    }
}

impl Judge {
    pub fn in_theory(theory: &Arc<Theory>) -> Self {
        Self { theory: Some(theory.clone()), ..Self::default() }
    }

    pub fn citing(self, lemmas: &[Arc<Theorem>]) -> Self {
        Self { cited_rows: lemmas.iter().map(in_general).collect(), ..self }
    }

    pub fn of_laws() -> Self {
        Self::default()
    }

    pub fn verdict(&mut self, context: &mut Context<'_>, claim: &Part) -> Fallible<Verdict> {
        self.verdict_for_all(context, &[], claim)
    }

    /// The verdict of `claim`, in which the `variables` are fresh. If it is true, it has its backing.
    pub fn verdict_for_all(
        &mut self,
        context: &mut Context<'_>,
        variables: &[Letter],
        claim: &Part,
    ) -> Fallible<Verdict> {
        let has_premise = stated(&claim.verdict).is_some_and(|claim| claim.has_premise);
        self.is_tried = (self.theory.is_some() || has_premise) && !context.is_trial;
        let Judged { mut verdict, draft } = self.judged(context, claim)?;
        if verdict.ruling == Ruling::True {
            self.lemmas.clear();
            let mut backings = std::mem::take(&mut self.apart);
            if draft.formula != Formula::TRUE {
                let whole = self.checked(context, draft.for_all(variables))?;
                backings.insert(0, whole);
            }
            verdict.backing = (!backings.is_empty()).then(|| Backing::All(Arc::new(backings.into())));
        }
        if verdict.ruling != Ruling::True {
            verdict.reasons.extend(self.unused.iter().cloned());
        }
        Ok(if self.is_refused { Verdict::refused() } else { verdict })
    }

    /// Hands `draft` to the checker, under the premises at hand and after the conjuncts that it may cite.
    fn checked(&mut self, context: &mut Context<'_>, draft: Draft) -> Limited<Backing> {
        let earlier = self.lemmas.iter().filter_map(|lemma| draft_of(lemma));
        let Draft { formula, certificate, .. } = Draft::all(earlier.chain([draft]));
        let mut claim = match &self.theory {
            Some(theory) => Claim::in_theory(theory, formula),
            None => Claim::of_languages(formula),
        };
        claim.rows.extend(self.premises.iter().cloned());
        let theorem = check(context.terms, claim, certificate, context.budget)?;
        match &theorem {
            Some(theorem) => {
                self.is_of_languages_only |= theorem.grounds().uses_arden;
                self.has_used_exchange |= theorem.grounds().uses_exchange;
            }
            None => self.is_refused = true,
        }
        Ok(Backing::checked(theorem, self.is_tried))
    }

    fn set_apart(&mut self, context: &mut Context<'_>, backing: Backing) -> Limited<()> {
        let backing = if self.is_tried { backing.certified(context)? } else { backing };
        self.is_refused |= backing.is_refused(context.budget)?;
        self.apart.push(backing);
        Ok(())
    }

    fn judged(&mut self, context: &mut Context<'_>, claim: &Part) -> Fallible<Judged> {
        let Some(proposition) = stated(&claim.verdict) else {
            return Ok(self.decided(context, Verdict::clone(&claim.verdict))?);
        };
        let lemmas = self.lemmas.len();
        let apart = self.apart.len();
        let mut judged = context.budget.descend(|| self.by_shape(context, proposition))?;
        let is_conjunctive = matches!(
            proposition.shape,
            Shape::Relation(_)
                | Shape::Chain
                | Shape::Connective(Connective::And)
                | Shape::Each(Quantifier::Forall, _)
        );
        if !is_conjunctive || judged.verdict.ruling == Ruling::False {
            self.lemmas.truncate(lemmas);
        }
        if judged.verdict.ruling != Ruling::True {
            self.apart.truncate(apart);
        } else if judged.draft.depth >= MOST_NESTED_CONNECTIVES {
            let own = self.checked(context, std::mem::replace(&mut judged.draft, Draft::nothing()))?;
            self.apart.push(own);
        }
        // That a law fails of fresh letters says something only of relations and their conjunctions.
        if self.theory.is_none() && judged.verdict.ruling == Ruling::False && !is_conjunctive {
            return Ok(Verdict::new(Ruling::Unknown).into());
        }
        Ok(judged)
    }

    fn by_shape(&mut self, context: &mut Context<'_>, proposition: &Proposition) -> Fallible<Judged> {
        let parts = &proposition.parts[..];
        match &proposition.shape {
            Shape::Relation(comparison) => self.relation(context, comparison),
            Shape::Not if self.theory.is_none() => Ok(Verdict::new(Ruling::Unknown).into()),
            Shape::Not => self.negation(context, &parts[0]),
            Shape::Fresh(variables) => {
                let Judged { verdict, draft } = self.judged(context, &parts[0])?;
                Ok(Judged { verdict, draft: draft.for_all(variables) })
            }
            Shape::Chain => {
                let mut drafts = Vec::new();
                let steps =
                    connectives::until_false(parts.iter().map(|step| self.part(context, step, &mut drafts)))?;
                Ok(Judged { verdict: connectives::chain(steps), draft: Draft::all(drafts) })
            }
            Shape::Each(quantifier, assignments) => self.instances(context, *quantifier, assignments, parts),
            Shape::Connective(Connective::Implies) => self.implication(context, &parts[0], &parts[1]),
            Shape::Connective(Connective::Iff) => self.equivalence(context, &parts[0], &parts[1]),
            &Shape::Connective(connective @ (Connective::And | Connective::Or)) => {
                let mut drafts = Vec::new();
                let lemmas = self.lemmas.len();
                let left = self.part(context, &parts[0], &mut drafts)?;
                if connective == Connective::Or {
                    self.lemmas.truncate(lemmas);
                }
                let verdict = match connectives::settled_by(connective, &left) {
                    Some(verdict) => verdict,
                    None => {
                        connectives::join(connective, [left, self.part(context, &parts[1], &mut drafts)?])
                    }
                };
                let draft = match connective {
                    Connective::Or if verdict.ruling == Ruling::True => last_among(context, drafts, parts)?,
                    _ => Draft::all(drafts),
                };
                Ok(Judged { verdict, draft })
            }
        }
    }

    /// `claim` with its verdict. Its draft joins the others.
    fn part(&mut self, context: &mut Context<'_>, claim: &Part, drafts: &mut Vec<Draft>) -> Fallible<Part> {
        let Judged { verdict, draft } = self.judged(context, claim)?;
        drafts.push(draft);
        Ok(Part { verdict: Arc::new(verdict), ..claim.clone() })
    }

    /// A verdict that no prover has given.
    fn decided(&mut self, context: &mut Context<'_>, mut verdict: Verdict) -> Limited<Judged> {
        let draft = match verdict.backing.take() {
            Some(Backing::Decided { statement, is_refinement }) => {
                let proof =
                    proof_of_law(context.terms, statement, is_refinement, self.is_tried, context.budget)?;
                Draft::relation(statement, is_refinement, proof)
            }
            Some(backing) => {
                self.set_apart(context, backing)?;
                Draft::nothing()
            }
            None => Draft::nothing(),
        };
        Ok(Judged { verdict, draft })
    }

    fn negation(&mut self, context: &mut Context<'_>, claim: &Part) -> Fallible<Judged> {
        let lemmas = self.lemmas.len();
        let Judged { verdict, draft } = self.judged(context, claim)?;
        self.lemmas.truncate(lemmas);
        match verdict.ruling {
            Ruling::True => drop(self.checked(context, draft)?),
            Ruling::False => {
                self.set_apart(context, Backing::Lacking { gap: Gap::Refutation, is_tried: false })?
            }
            _ => {}
        }
        Ok(verdict.negated().into())
    }

    /// A quantifier over lists, whose instances are all decided.
    pub fn each(
        context: &mut Context<'_>,
        quantifier: Quantifier,
        assignments: &[Assignment],
        instances: &[Part],
    ) -> Fallible<Verdict> {
        let verdict = Self::of_laws().instances(context, quantifier, assignments, instances)?.verdict;
        let is_conjunction = quantifier == Quantifier::Forall && verdict.ruling == Ruling::True;
        let backing = Backing::all(instances.iter().map(|instance| &instance.verdict.backing));
        Ok(Verdict { backing: backing.filter(|_| is_conjunction && !instances.is_empty()), ..verdict })
    }

    fn instances(
        &mut self,
        context: &mut Context<'_>,
        quantifier: Quantifier,
        assignments: &[Assignment],
        instances: &[Part],
    ) -> Fallible<Judged> {
        let decisive = Ruling::from(quantifier == Quantifier::Exists);
        let mut findings = Findings::new(quantifier, Ending::Exhausted);
        let mut ruling = decisive.opposite();
        let mut told = Vec::new();
        let mut drafts = Vec::new();
        let lemmas = self.lemmas.len();
        for (assignment, instance) in assignments.iter().zip(instances) {
            if quantifier == Quantifier::Exists {
                self.lemmas.truncate(lemmas);
            }
            let instance = self.part(context, instance, &mut drafts)?;
            let own = instance.verdict.ruling;
            findings.checked += 1;
            findings.undecided += u64::from(own == Ruling::Unknown);
            if own == decisive || (own == Ruling::Unknown && findings.undecided == 1) {
                ruling = own;
                told = connectives::smallest(&instance);
                findings.assignment = assignment.clone().into();
            }
            if own == decisive {
                findings.ending = Ending::Found { is_least: findings.undecided == 0, is_in_list: true };
                break;
            }
        }
        let draft = match quantifier {
            Quantifier::Exists if ruling == Ruling::True => last_among(context, drafts, instances)?,
            _ => Draft::all(drafts),
        };
        Ok(Judged {
            verdict: Verdict { parts: told.into(), ..Verdict::new(ruling).finding(findings) },
            draft,
        })
    }

    fn equivalence(&mut self, context: &mut Context<'_>, left: &Part, right: &Part) -> Fallible<Judged> {
        let failing = |Judged { verdict, .. }, conclusion: &Part, side| {
            let ruling = verdict.ruling;
            let part = Part { verdict: Arc::new(verdict), ..conclusion.clone() };
            Verdict { parts: vec![part].into(), ..Verdict::new(ruling) }
                .because([Reason::Assuming(side)])
                .into()
        };
        let there = self.implication(context, left, right)?;
        if there.verdict.ruling == Ruling::False {
            return Ok(failing(there, right, Side::Left));
        }
        let back = self.implication(context, right, left)?;
        Ok(match [there.verdict.ruling, back.verdict.ruling] {
            [Ruling::True, Ruling::True] => {
                Judged { verdict: Verdict::new(true), draft: Draft::equivalence(there.draft, back.draft) }
            }
            [Ruling::True, _] | [_, Ruling::False] => failing(back, left, Side::Right),
            _ => failing(there, right, Side::Left),
        })
    }

    /// One proof for each case of the premise.
    fn implication(
        &mut self,
        context: &mut Context<'_>,
        premise: &Part,
        conclusion: &Part,
    ) -> Fallible<Judged> {
        let premise = formula_of(context, premise, self.theory.is_some())?;
        let cases = premise.cases(context.budget)?;
        let mut verdict = Verdict::new(true);
        let mut drafts = Vec::new();
        for case in &cases {
            let premises = self.premises.len();
            let lemmas = self.lemmas.len();
            self.premises.extend(case.iter().copied().cloned());
            let judged = self.judged(context, conclusion);
            self.premises.truncate(premises);
            self.lemmas.truncate(lemmas);
            let judged = judged?;
            drafts.push(judged.draft);
            if verdict.ruling == Ruling::True || judged.verdict.ruling == Ruling::False {
                verdict = judged.verdict;
            }
            // In a law, a case that is not proved leaves the whole open, whatever the others do.
            if verdict.ruling == Ruling::False || (verdict.ruling == Ruling::Unknown && self.theory.is_none())
            {
                break;
            }
        }
        if verdict.ruling != Ruling::True {
            return Ok(verdict.into());
        }
        Ok(Judged { verdict, draft: Draft::implication(&premise, &cases, drafts) })
    }

    fn relation(&mut self, context: &mut Context<'_>, comparison: &Comparison) -> Fallible<Judged> {
        let is_refinement = comparison.reading == Reading::Refinement;
        let has_exchange = self.has_exchange(is_refinement);
        let is_free = self.theory.as_deref().is_none_or(is_free)
            && !self.has_operators(context, comparison)?
            && self.schemas().next().is_none()
            && self.not_nullable().is_empty()
            && self.usable_premises(has_exchange).is_empty();
        let plain = match comparison.reading {
            // Membership has no witness to show.
            Reading::Inclusion if has_exchange => Some(Relation::Refines),
            Reading::Inclusion if self.theory.is_some() => Some(Relation::AtMost),
            Reading::Equation | Reading::ConverseInclusion if has_exchange => None,
            _ => Some(comparison.relation),
        };
        let judged = match plain.filter(|_| is_free) {
            Some(relation) => self.law_or_instance(context, relation, comparison)?,
            None => self.entailment(context, comparison)?,
        };
        if judged.verdict.ruling != Ruling::True {
            return Ok(judged);
        }
        let [left, right] = &comparison.written;
        let mut translations = Vec::new();
        if judged.draft.formula == Formula::TRUE {
            translations.push(Backing::decided(comparison.reading, left, right));
        } else if !matches!([left, right], [Value::Expression(_), Value::Expression(_)]) {
            // What was proved is about an expression for each automaton.
            for (written, side) in comparison.written.iter().zip(&comparison.sides) {
                let e = Value::Expression(term(context, side, "given")?);
                translations.push(Backing::decided(Reading::Equation, written, &e));
            }
        }
        for backing in translations {
            self.set_apart(context, backing)?;
        }
        Ok(judged)
    }

    /// A lemma may prove what the deciders leave open. Where they refute it, the user is told why it could not.
    fn law_or_instance(
        &mut self,
        context: &mut Context<'_>,
        relation: Relation,
        comparison: &Comparison,
    ) -> Fallible<Judged> {
        let law = self.law(context, relation, comparison)?;
        if law.verdict.ruling == Ruling::True || (context.citations.is_empty() && self.cited_rows.is_empty())
        {
            return Ok(law);
        }
        let cited = self.entailment(context, comparison)?;
        Ok(if cited.verdict.ruling == Ruling::True { cited } else { law })
    }

    /// A relation that no row and no premise bears on, which the deciders of languages answer as `relation`.
    fn law(
        &mut self,
        context: &mut Context<'_>,
        relation: Relation,
        comparison: &Comparison,
    ) -> Fallible<Judged> {
        let [left, right] = &comparison.sides;
        let outer = std::mem::replace(&mut context.site, comparison.site.clone());
        let verdict = relations::decide(context, relation, left, right, Default::default());
        context.site = outer;
        let verdict = Verdict { backing: None, ..verdict? };
        if verdict.ruling != Ruling::True || left.expression().is_err() || right.expression().is_err() {
            return Ok(verdict.into());
        }
        let statement = comparison.statement(context)?;
        let is_refinement = comparison.reading == Reading::Refinement;
        let has_exchange = self.has_exchange(is_refinement);
        let proof = proof_of_law(context.terms, statement, has_exchange, self.is_tried, context.budget)?;
        Ok(Judged { verdict, draft: Draft::relation(statement, is_refinement, proof) })
    }

    fn entailment(&mut self, context: &mut Context<'_>, comparison: &Comparison) -> Fallible<Judged> {
        let goal = match comparison.statement(context) {
            // A side of a law is not rational.
            Err(Failure::Mistake(_)) => return Ok(Verdict::new(Ruling::Unknown).into()),
            goal => goal?,
        };
        let is_refinement = comparison.reading == Reading::Refinement;
        let (ruling, entailment) = self.ask(context, goal, is_refinement)?;
        let draft = match &*entailment {
            Entailment::Proved(proved) => Draft::relation(goal, is_refinement, proved.proof.clone()),
            _ => Draft::nothing(),
        };
        let reason = Reason::Entailment { entailment, direction: None };
        let failing = refutation(&reason).map(|refutation| {
            let is_left =
                (refutation.failed[0] == goal.left) != (comparison.reading == Reading::ConverseInclusion);
            Reason::LargerSide(if is_left { Side::Left } else { Side::Right })
        });
        let verdict = with_witness(context, Verdict::new(ruling).because([reason]).because(failing))?;
        Ok(Judged { verdict, draft })
    }

    fn has_operators(&self, context: &Context<'_>, comparison: &Comparison) -> Limited<bool> {
        let sides = Vec::from_iter(comparison.sides.iter().filter_map(|side| side.expression().ok()));
        Ok(self.theory.is_some() && applications::occur_in(context, &sides)?)
    }

    fn has_exchange(&self, is_refinement: bool) -> bool {
        is_refinement || self.theory.as_ref().is_some_and(|theory| theory.has_exchange)
    }

    fn usable_premises(&self, has_exchange: bool) -> Vec<Statement> {
        let usable = |premise: &Formula| match *premise {
            Formula::Relation { statement, is_refinement } if has_exchange || !is_refinement => {
                Some(statement)
            }
            _ => None,
        };
        self.premises.iter().filter_map(usable).collect()
    }

    fn schemas(&self) -> impl Iterator<Item = &Formula> {
        self.premises
            .iter()
            .filter(|premise| !matches!(premise, Formula::Relation { .. } | Formula::NotNullable(_)))
    }

    fn not_nullable(&self) -> Vec<Term> {
        let term = |premise: &Formula| if let Formula::NotNullable(e) = *premise { Some(e) } else { None };
        self.premises.iter().filter_map(term).collect()
    }

    /// One direction of a comparison, whose lower side is `direction`.
    pub fn entails(
        &mut self,
        context: &mut Context<'_>,
        goal: Statement,
        direction: Side,
    ) -> Fallible<(Ruling, Reason)> {
        let (ruling, entailment) = self.ask(context, goal, false)?;
        if ruling == Ruling::True {
            self.checked(context, Draft::nothing())?;
        }
        if self.is_refused {
            return Ok((Ruling::Unknown, Reason::Refused));
        }
        Ok((ruling, Reason::Entailment { entailment, direction: Some(direction) }))
    }

    /// Puts a relation to the prover. If that proves it, it joins the lemmas.
    fn ask(
        &mut self,
        context: &mut Context<'_>,
        goal: Statement,
        is_refinement: bool,
    ) -> Fallible<(Ruling, Arc<Entailment>)> {
        let has_exchange = self.has_exchange(is_refinement);
        let mut theory = Theory { has_exchange, ..self.theory.as_deref().cloned().unwrap_or_default() };
        theory.rows.extend(self.usable_premises(has_exchange));
        theory.schemas.extend(
            self.schemas().map(|schema| Schema { formula: schema.clone().into(), place: usize::MAX }),
        );
        context.budget.spend(theory.rows.len())?;
        let mut lemmas = Vec::new();
        for lemma in &self.lemmas[self.lemmas.len().saturating_sub(MOST_LEMMAS)..] {
            if let Entailment::Proved(lemma) = &**lemma
                && (has_exchange || !lemma.theory.has_exchange)
            {
                lemmas.push(lemma.goal);
            }
        }
        let mut not_nullable = self.not_nullable();
        if self.theory.is_none() {
            not_nullable.extend(plain_letters(context, &theory)?);
        }
        let is_shown = context.trace.is_some() || context.keeps_proofs;
        let question =
            Question { theory: &theory, lemmas: &lemmas, not_nullable: &not_nullable, goal, is_shown };
        let citations = [&context.citations[..], &self.cited_rows].concat();
        let answer =
            schemas::entails(context.terms, question, &citations, self.theory.is_none(), context.budget)?;
        for (place, obstacle) in answer.obstacles {
            // Most lemmas of a theory have nothing to do with any one claim.
            let is_idle = place >= context.citations.len() && matches!(obstacle, Obstacle::Premise(_));
            if let (Source::Lemma(lemma), false) = (&citations[place].source, is_idle) {
                self.unused.push(Reason::Unused { lemma: lemma.clone(), obstacle });
            }
        }
        let entailment = Arc::new(answer.entailment);
        let ruling = match &*entailment {
            Entailment::Proved(_) => {
                self.lemmas.push(entailment.clone());
                self.has_used_premises = true;
                Ruling::True
            }
            Entailment::Refuted(_) if self.theory.is_none() => {
                self.has_met_refutation = true;
                Ruling::Unknown
            }
            Entailment::Refuted(_) => Ruling::False,
            Entailment::Unknown { .. } => Ruling::Unknown,
        };
        context.shows_terms |= context.trace.is_some() || ruling != Ruling::True;
        context.record(|| Trace::Entailment(entailment.clone()));
        Ok((ruling, entailment))
    }
}

fn draft_of(entailment: &Entailment) -> Option<Draft> {
    let Entailment::Proved(proved) = entailment else { return None };
    Some(Draft::relation(proved.goal, proved.theory.has_exchange, proved.proof.clone()))
}

/// The disjunction of `parts`, of which the one with the last draft is true.
fn last_among(context: &mut Context<'_>, mut drafts: Vec<Draft>, parts: &[Part]) -> Fallible<Draft> {
    let Some(draft) = drafts.pop() else { return Ok(Draft::nothing()) };
    let mut others = [Vec::new(), Vec::new()];
    for (place, part) in parts.iter().enumerate().filter(|&(place, _)| place != drafts.len()) {
        let formula = formula_of(context, part, false)?;
        if formula != Formula::TRUE && formula != Formula::Or(Vec::new()) {
            others[usize::from(place > drafts.len())].push(formula);
        }
    }
    let [before, after] = others;
    Ok(draft.among(before, after))
}

/// The letters of the rows of a law that are no variables. Each is its own language, and so is not nullable.
fn plain_letters(context: &mut Context<'_>, theory: &Theory) -> Limited<Vec<Term>> {
    let mut letters = OrderedSet::default();
    for row in &theory.rows {
        letters.extend(context.terms.letters_of(row.left, context.budget)?);
        letters.extend(context.terms.letters_of(row.right, context.budget)?);
    }
    letters.retain(|&letter| context.terms.alphabet.symbol_name(letter).is_none());
    Ok(letters.into_iter().map(|letter| context.terms.make(Form::Letter(letter))).collect())
}

fn refutation(reason: &Reason) -> Option<&Refutation> {
    let Reason::Entailment { entailment, .. } = reason else { return None };
    if let Entailment::Refuted(refutation) = &**entailment { Some(refutation) } else { None }
}

/// Adds the first witness of its refutations as a pomset, which is what any other comparison has.
pub(super) fn with_witness(context: &Context<'_>, verdict: Verdict) -> Limited<Verdict> {
    let Some(witness) = verdict.reasons.iter().filter_map(refutation).find_map(Refutation::witness) else {
        return Ok(verdict);
    };
    let mut pomsets = Pomsets::default();
    let pomset = pomsets.of_term(context.terms, witness, context.budget)?;
    Ok(verdict.because([Reason::Witness(Specimen { pomsets: Arc::new(pomsets), pomset })]))
}
