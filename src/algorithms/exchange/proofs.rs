//! Proofs of `X refines Y` that do not go through the members of X. None of them ever refutes.
//!
//! They are quick where the search is exponential, as when many threads are compared one to one, and they
//! reach past what is decidable, since a parallel star need not be unfolded to be matched.

use super::search::Question;
use super::specification::Specification;
use super::{Law, Refinement, RefinementStep};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;

/// How a claim about operands may be settled without taking it apart, in so many steps.
#[derive(Clone, Copy)]
pub enum Leaves {
    Searched(u64),
    /// Only as a plain inclusion, so that every use of the exchange law shows.
    Included(u64),
}

/// Whether the claim follows from claims about operands.
pub fn match_shapes(
    terms: &mut Terms,
    claim @ (e, f): Claim,
    leaves: Leaves,
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<bool> {
    let mut shapes = Shapes { terms, budget, leaves, known: FxHashMap::default() };
    let Some(reasons) = shapes.take_apart(e, f)? else { return Ok(false) };
    shapes.known.insert(claim, Some(reasons));
    recorder.clear();
    shapes.tell(claim, recorder);
    Ok(true)
}

/// What the search finds in `effort` steps, if anything.
fn ask(
    terms: &mut Terms,
    (system, root): (System, Node),
    right: Language<'_>,
    effort: u64,
    budget: &Budget,
) -> Limited<Option<bool>> {
    let (left, right) = (&Analysis::of(system, &[root], budget)?, &Specification::of(terms, right, budget)?);
    let (pomsets, recorder) = (&mut Pomsets::default(), &mut Recorder::off());
    let mut question = Question { left, right, given: right, terms, pomsets, budget, recorder };
    Ok(match budget.attempt(effort, || question.settle(effort, None))? {
        Some(Refinement::Proved) => Some(true),
        Some(Refinement::Refuted(_)) => Some(false),
        _ => None,
    })
}

/// The least solution of `S = F(S)` refines `Y` if `F(Y)` does, and `F(Y)` has one recursion less.
pub fn by_induction(
    terms: &mut Terms,
    [left, right]: [Language<'_>; 2],
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<bool> {
    let (mut system, start) = System::of(terms, left, budget)?;
    let is_recursive = !system.parents(budget)?.of(start).is_empty();
    let Some(name) = system.name(start).filter(|_| is_recursive).map(Box::from) else { return Ok(false) };
    let (rules, assumed) = (system.push(system.form(start)), system.add(terms, right, budget)?);
    system.define(start, vec![assumed]);
    let proved = ask(terms, (system, rules), right, budget.limits.search, budget)? == Some(true);
    if proved {
        recorder.clear();
        recorder.record(|| RefinementStep::Induction(name));
    }
    Ok(proved)
}

/// That the first refines the second.
type Claim = (Term, Term);
/// The claims that prove a claim, and by which law. `None` if no proof was found.
type Reasons = Option<(Law, Vec<Claim>)>;

/// Every operator keeps refinement, so a claim follows from claims about the operands.
struct Shapes<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    leaves: Leaves,
    known: FxHashMap<Claim, Reasons>,
}

impl Shapes<'_> {
    fn proves(&mut self, (e, f): Claim) -> Limited<bool> {
        if let Some(reasons) = self.known.get(&(e, f)) {
            return Ok(reasons.is_some());
        }
        let budget = self.budget;
        let sides = [e, f].map(Language::Expression);
        let settled = match self.leaves {
            _ if e == f => Some((true, Law::Reflexivity)),
            Leaves::Searched(effort) => {
                let left = System::of(self.terms, sides[0], budget)?;
                ask(self.terms, left, sides[1], effort, budget)?.map(|holds| (holds, Law::Search))
            }
            Leaves::Included(effort) => {
                let compare = || compare(self.terms, sides, [&[Side::Left]], budget, &mut Recorder::off());
                matches!(budget.attempt(effort, compare)?, Some(([Outcome::Proved], _)))
                    .then_some((true, Law::Inclusion))
            }
        };
        let reasons = match settled {
            Some((holds, law)) => holds.then_some((law, Vec::new())),
            None => budget.descend(|| self.take_apart(e, f))?,
        };
        Ok(self.known.entry((e, f)).or_insert(reasons).is_some())
    }

    fn take_apart(&mut self, e: Term, f: Term) -> Limited<Reasons> {
        let (left, right) = (self.terms.form(e), self.terms.form(f));
        let mut plans = Vec::new();
        if let Form::Sum(..) = left {
            let summands = self.terms.summands(&[e], self.budget)?;
            plans.push((Law::Summands, summands.into_iter().map(|part| (part, f)).collect()));
        }
        match (left, right) {
            (Form::Star(x), Form::Star(y)) | (Form::Dagger(x), Form::Dagger(y)) => {
                plans.push((Law::Monotony, vec![(x, y)]))
            }
            (Form::Star(x), Form::Dagger(y)) => plans.push((Law::Exchange, vec![(x, y)])),
            (Form::Seq(e1, e2), Form::Seq(f1, f2)) => plans.push((Law::Monotony, vec![(e1, f1), (e2, f2)])),
            (Form::Seq(e1, e2) | Form::Par(e1, e2), Form::Par(f1, f2)) => {
                let law = if let Form::Seq(..) = left { Law::Exchange } else { Law::Monotony };
                let threads = self.threads_of(e)?;
                if let Some(pairs) = self.pair_off(&threads, &self.operands(f, Composition::Parallel)?)? {
                    plans.push((law, pairs));
                }
                plans.push((law, vec![(e1, f1), (e2, f2)]));
            }
            _ => {}
        }
        if let Some(how) = left.composition()
            && self.is_closed_under(f, how)?
        {
            plans.push((Law::Induction, left.operands().map(|part| (part, f)).collect()));
        }
        let parts = match right {
            Form::Sum(x, y) => vec![x, y],
            Form::Star(x) | Form::Dagger(x) => vec![x],
            Form::Seq(x, y) | Form::Par(x, y) => {
                let alone = [(x, y), (y, x)].into_iter().filter(|&(_, other)| self.terms.nullable(other));
                alone.map(|(operand, _)| operand).collect()
            }
            _ => Vec::new(),
        };
        plans.extend(parts.into_iter().map(|part| (Law::Part, vec![(e, part)])));
        'plans: for (law, plan) in plans {
            for &claim in &plan {
                if !self.proves(claim)? {
                    continue 'plans;
                }
            }
            return Ok(Some((law, plan)));
        }
        Ok(None)
    }

    /// Whether any composition of members of `f`, even of none, plainly refines a member of `f`.
    fn is_closed_under(&self, f: Term, how: Composition) -> Limited<bool> {
        Ok(self.operands(f, Composition::Parallel)?.into_iter().all(|thread| match self.terms.form(thread) {
            Form::Star(_) => how == Composition::Sequential,
            form => matches!(form, Form::Dagger(_)),
        }))
    }

    /// Some threads whose parallel composition the product `e` refines. For a sequence of equally wide
    /// factors they come from the exchange law, and for another sequence they are its factors.
    fn threads_of(&mut self, e: Term) -> Limited<Vec<Term>> {
        if let Form::Par(..) = self.terms.form(e) {
            return self.operands(e, Composition::Parallel);
        }
        let factors = self.operands(e, Composition::Sequential)?;
        let rows = factors.iter().map(|&factor| self.operands(factor, Composition::Parallel));
        let rows = rows.collect::<Limited<Vec<_>>>()?;
        if rows[0].len() == 1 || rows.iter().any(|row| row.len() != rows[0].len()) {
            return Ok(factors);
        }
        let columns = (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect::<Vec<_>>());
        columns.map(|column| self.terms.product(Composition::Sequential, &column, self.budget)).collect()
    }

    fn operands(&self, e: Term, how: Composition) -> Limited<Vec<Term>> {
        let (mut operands, mut pending) = (Vec::new(), vec![e]);
        while let Some(e) = pending.pop() {
            self.budget.tick()?;
            match self.terms.form(e) {
                form @ (Form::Seq(x, y) | Form::Par(x, y)) if form.composition() == Some(how) => {
                    pending.extend([y, x])
                }
                _ => operands.push(e),
            }
        }
        Ok(operands)
    }

    /// Gives each of `these` a thread of its own among `those`. The threads left over must refine to `1`.
    fn pair_off(&mut self, these: &[Term], those: &[Term]) -> Limited<Option<Vec<Claim>>> {
        if these.len() > those.len() {
            return Ok(None);
        }
        let mut these = these.to_vec();
        these.resize(those.len(), Term::ONE);
        let mut partners = vec![None; those.len()];
        for this in 0..these.len() {
            if !self.find_partner(this, [&these, those], &mut partners, &mut vec![false; those.len()])? {
                return Ok(None);
            }
        }
        Ok(Some(partners.into_iter().flatten().zip(those).map(|(this, &that)| (these[this], that)).collect()))
    }

    /// An augmenting path. It tries the thread in the same place first, which is usually the one meant.
    fn find_partner(
        &mut self,
        this: usize,
        [these, those]: [&[Term]; 2],
        partners: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> Limited<bool> {
        for that in (this..those.len()).chain(0..this) {
            self.budget.tick()?;
            if tried[that] || !self.proves((these[this], those[that]))? {
                continue;
            }
            tried[that] = true;
            let is_free = match partners[that] {
                None => true,
                Some(other) => {
                    self.budget.descend(|| self.find_partner(other, [these, those], partners, tried))?
                }
            };
            if is_free {
                partners[that] = Some(this);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The reasons for a claim are told once.
    fn tell(&mut self, claim: Claim, recorder: &mut Recorder<RefinementStep>) {
        let mut pending = vec![(0, claim)];
        while let Some((depth, (left, right))) = pending.pop() {
            let Some(Some((law, reasons))) = self.known.get_mut(&(left, right)) else { continue };
            recorder.record(|| RefinementStep::Matched { depth, left, right, law: *law });
            let reasons = std::mem::take(reasons);
            pending.extend(reasons.into_iter().rev().map(|reason| (depth + 1, reason)));
        }
    }
}
