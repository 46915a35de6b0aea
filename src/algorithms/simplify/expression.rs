//! Shortens an expression by sound laws of bi-Kleene algebra. No law adds a letter.
//!
//! Each law is written once for both compositions: below, `∘` is `·` or `∥`, and `°` is its closure.
//! Operands are simplified first, and each law is applied as soon as it fits. Searching among all
//! rewritings was turned down: state elimination simplifies thousands of candidates, and needs speed.

use super::grouping::{End, best_groups, factors};
use super::within::is_within_closure;
use super::{Law, Rewrite};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A chain that is shared can be exponentially long; past this many letters one is left as it is.
const LONGEST_FLATTENED: u64 = 1 << 21;
/// Laws that look at every pair of operands are only tried on so many.
const MOST_PAIRED: usize = 24;

pub struct Simplifier<'a> {
    pub terms: &'a mut Terms,
    pub recorder: Recorder<Rewrite>,
    budget: &'a Budget,
    simplified: FxHashMap<Term, Term>,
    closures: FxHashMap<(Composition, Vec<Term>), Term>,
}

impl<'a> Simplifier<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self {
            terms,
            recorder: Recorder::off(),
            budget,
            simplified: FxHashMap::default(),
            closures: FxHashMap::default(),
        }
    }

    /// [`Simplifier::simplify`], unless `e` is far too long for anyone to read.
    pub fn simplify_if_feasible(&mut self, e: Term) -> Limited<Term> {
        if self.terms.facts(e).letters > LONGEST_FLATTENED { Ok(e) } else { self.simplify(e) }
    }

    pub fn simplify(&mut self, e: Term) -> Limited<Term> {
        if let Some(&known) = self.simplified.get(&e) {
            return Ok(known);
        }
        let result = self.budget.descend(|| match self.terms.form(e) {
            Form::Zero | Form::One | Form::Letter(_) => Ok(e),
            _ if self.terms.facts(e).letters == 0 => {
                let constant = if self.terms.nullable(e) { Term::ONE } else { Term::ZERO };
                self.record(Law::NoLetters, |_| Ok([e, constant])).map(|()| constant)
            }
            form if self.terms.facts(e).letters > LONGEST_FLATTENED => {
                form.try_map(|f| self.simplify(f)).map(|form| self.terms.make_reduced(form))
            }
            Form::Sum(..) => {
                let all = self.simplify_all(e, self.terms.summands(&[e], self.budget)?)?;
                self.sum(&all)
            }
            form @ (Form::Seq(..) | Form::Par(..)) => {
                let how = form.composition().unwrap_or(Sequential);
                let all = self.simplify_all(e, self.factors(how, &[e])?)?;
                self.product(how, &all)
            }
            Form::Star(f) => self.simplify(f).and_then(|f| self.closure(Sequential, &[f])),
            Form::Dagger(f) => self.simplify(f).and_then(|f| self.closure(Parallel, &[f])),
        })?;
        self.simplified.extend([(e, result), (result, result)]);
        Ok(result)
    }

    /// Simplifies the `operands` of `e`, which leave out its units and repeats, and records the loss of those.
    fn simplify_all(&mut self, e: Term, operands: Vec<Term>) -> Limited<Vec<Term>> {
        let all = operands.iter().map(|&f| self.simplify(f)).collect::<Limited<Vec<_>>>()?;
        if self.recorder.is_on() {
            let (how, mut written) = (self.terms.form(e).composition(), Vec::new());
            let (mut pending, operands) = (vec![e], FxHashSet::from_iter(operands));
            while let Some(f) = pending.pop() {
                self.budget.tick()?;
                if operands.contains(&f) || self.terms.facts(f).letters == 0 {
                    written.push(self.simplify(f)?);
                } else {
                    pending.extend(self.terms.form(f).operands().rev());
                }
            }
            let (law, kept) = match how {
                None => (Law::Sum, self.terms.summands(&written, self.budget)?),
                Some(how) if written.contains(&Term::ZERO) => (Law::Zero(how), vec![Term::ZERO]),
                Some(how) => (Law::Unit(how), written.iter().copied().filter(|&f| f != Term::ONE).collect()),
            };
            let written = if how.is_none() { self.each_summand(&written)? } else { written };
            self.record_lists(law, how, [&written, &kept])?;
        }
        Ok(all)
    }

    /// The summands of each of `items`, with their repeats and with `0`.
    fn each_summand(&self, items: &[Term]) -> Limited<Vec<Term>> {
        let of =
            |&e: &Term| if e == Term::ZERO { Ok(vec![e]) } else { self.terms.summands(&[e], self.budget) };
        Ok(items.iter().map(of).collect::<Limited<Vec<_>>>()?.concat())
    }

    fn record(&mut self, law: Law, sides: impl FnOnce(&mut Terms) -> Limited<[Term; 2]>) -> Limited<()> {
        if self.recorder.is_on() {
            let [from, to] = sides(self.terms)?;
            if from != to {
                self.recorder.record(|| Rewrite { law, from, to });
            }
        }
        Ok(())
    }

    /// Records a step between two products in `how`, or else two sums.
    fn record_lists(&mut self, law: Law, how: Option<Composition>, lists: [&[Term]; 2]) -> Limited<()> {
        let budget = self.budget;
        self.record(law, |terms| {
            let [from, to] = lists.map(|list| match how {
                Some(how) => terms.product(how, list, budget),
                None => terms.sum(list, budget),
            });
            Ok([from?, to?])
        })
    }

    /// Records a step between the closures of two sums.
    fn record_closures(&mut self, law: Law, how: Composition, lists: [&[Term]; 2]) -> Limited<()> {
        let budget = self.budget;
        self.record(law, |terms| {
            let [from, to] = lists.map(|list| terms.sum(list, budget));
            let to = if to? == Term::ZERO { Term::ONE } else { terms.make(how.closure(to?)) };
            Ok([terms.make(how.closure(from?)), to])
        })
    }

    /// [`Simplifier::closure`] as a question, whose steps are no part of the result.
    fn trial_closure(&mut self, how: Composition, bodies: &[Term]) -> Limited<Term> {
        let recorder = std::mem::replace(&mut self.recorder, Recorder::off());
        let closure = self.closure(how, bodies);
        self.recorder = recorder;
        closure
    }

    fn factors(&self, how: Composition, roots: &[Term]) -> Limited<Vec<Term>> {
        factors(self.terms, how, roots, self.budget)
    }

    fn body(&self, how: Composition, e: Term) -> Option<Term> {
        self.terms.form(e).operands().next().filter(|&body| self.terms.form(e) == how.closure(body))
    }

    /// If `e` is `x ∘ (y ∘ x)° ∘ y`, which is one or more of `x ∘ y`, the closure `(x ∘ y)°`.
    fn closure_of_plus(&mut self, e: Term) -> Limited<Option<(Composition, Term)>> {
        let Some(how) = self.terms.form(e).composition() else { return Ok(None) };
        let factors = self.factors(how, &[e])?;
        for (place, &closure) in factors.iter().enumerate() {
            let (inner, all) = (self.terms.facts(closure).letters, self.terms.facts(e).letters);
            // Simplifying `y ∘ x` under the star can only have shortened it, and not by much.
            if self.body(how, closure).is_some() && (2 * inner..=4 * inner).contains(&all) {
                let (x, y) = (&factors[..place], &factors[place + 1..]);
                let mut closure_of = |parts: [&[Term]; 2]| {
                    self.terms
                        .product(how, &parts.concat(), self.budget)
                        .and_then(|body| self.trial_closure(how, &[body]))
                };
                let inside = if how == Sequential { [y, x] } else { [x, y] };
                if closure_of(inside)? == closure {
                    return Ok(Some((how, closure_of([x, y])?)));
                }
            }
        }
        Ok(None)
    }

    fn closure(&mut self, how: Composition, bodies: &[Term]) -> Limited<Term> {
        let key = (how, bodies.to_vec());
        if let Some(&known) = self.closures.get(&key).filter(|_| !self.recorder.is_on()) {
            return Ok(known);
        }
        let body = self.budget.descend(|| {
            let mut summands = self.strip(how, bodies)?;
            while self.drop_repeated(how, &mut summands)? {
                summands = self.strip(how, &summands)?;
            }
            self.sum(&summands)
        })?;
        let closure = self.terms.make_reduced(how.closure(body));
        self.closures.insert(key, closure);
        Ok(closure)
    }

    /// Summands with the same closure: `1`, `x°`, and `x ∘ y` for nullable `x` and `y` lose a layer, and
    /// one or more is as good as any number.
    fn strip(&mut self, how: Composition, bodies: &[Term]) -> Limited<Vec<Term>> {
        let mut pending = self.terms.summands(bodies, self.budget)?;
        let (mut kept, mut is_changed) = (Vec::new(), pending.is_empty());
        while let Some(written) = pending.pop() {
            let e = self.closure_of_plus(written)?.map_or(written, |(_, closure)| closure);
            if self.terms.form(e).composition() == Some(how) && self.terms.nullable(e) {
                let inner =
                    self.body(how, e).map_or_else(|| self.factors(how, &[e]), |body| Ok(vec![body]))?;
                pending.extend(self.terms.summands(&inner, self.budget)?);
            } else if e != Term::ONE {
                kept.push(e);
            }
            is_changed |= kept.last() != Some(&written);
        }
        kept.reverse();
        if is_changed {
            self.record_closures(Law::InClosure(how), how, [bodies, &kept])?;
        }
        Ok(kept)
    }

    /// Under a closure, drops one summand, or one nullable factor at an end of one, that repeating the rest gives.
    fn drop_repeated(&mut self, how: Composition, summands: &mut Vec<Term>) -> Limited<bool> {
        for (place, &e) in summands.iter().enumerate().filter(|_| summands.len() <= MOST_PAIRED) {
            if self.terms.form(e).composition() != Some(how) {
                continue;
            }
            let (factors, others) =
                (self.factors(how, &[e])?, [&summands[..place], &summands[place + 1..]].concat());
            let mut fewer =
                is_within_closure(self.terms, e, how, &others, self.budget)?.then(|| others.clone());
            for (at, &factor) in factors.iter().enumerate() {
                let is_at_an_end =
                    at == 0 || at + 1 == factors.len() || (how == Parallel && at < MOST_PAIRED);
                if fewer.is_none() && is_at_an_end && self.terms.nullable(factor) {
                    let rest = self.terms.product(
                        how,
                        &[&factors[..at], &factors[at + 1..]].concat(),
                        self.budget,
                    )?;
                    let bodies = [&others[..place], &[rest], &others[place..]].concat();
                    fewer =
                        is_within_closure(self.terms, factor, how, &bodies, self.budget)?.then_some(bodies);
                }
            }
            if let Some(fewer) = fewer {
                self.record_closures(Law::Repeated(how), how, [summands, &fewer])?;
                *summands = fewer;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `e` is nullable and plainly within `closure`, so that `e ∘ closure = closure`.
    fn is_absorbed(&mut self, how: Composition, e: Term, closure: Term) -> Limited<bool> {
        let Some(body) = self.body(how, closure).filter(|_| self.terms.nullable(e)) else { return Ok(false) };
        Ok(is_within_closure(self.terms, e, how, &[body], self.budget)?
            || self.trial_closure(how, &[body, e])? == closure
            || self.trial_closure(how, &[e])? == closure)
    }

    /// What the neighbours `e · f` shrink to: by absorption, or `x* · (y · x*)* = (x* · y)* · x* = (x + y)*`.
    fn fuse(&mut self, how: Composition, e: Term, f: Term) -> Limited<Option<Term>> {
        for (plain, other, end) in [(e, f, End::Last), (f, e, End::First)] {
            if self.is_absorbed(how, other, plain)? {
                self.record_lists(Law::Absorption(how), Some(how), [&[e, f], &[plain]])?;
                return Ok(Some(plain));
            }
            let (Sequential, Some(x), Some(body)) = (how, self.body(how, plain), self.body(how, other))
            else {
                continue;
            };
            let factors = self.factors(how, &[body])?;
            let split = if matches!(end, End::Last) { factors.split_last() } else { factors.split_first() };
            if let Some((_, y)) = split.filter(|(outer, _)| **outer == plain) {
                let y = self.terms.product(how, y, self.budget)?;
                self.record(Law::Denesting, |terms| {
                    let either = terms.make(Form::Sum(x, y));
                    Ok([Form::Seq(e, f), Form::Star(either)].map(|form| terms.make(form)))
                })?;
                return self.closure(how, &[x, y]).map(Some);
            }
        }
        Ok(None)
    }

    fn product(&mut self, how: Composition, operands: &[Term]) -> Limited<Term> {
        let mut factors = self.factors(how, operands)?;
        if factors.contains(&Term::ZERO) {
            return Ok(Term::ZERO);
        }
        if how == Parallel {
            self.budget.sort(&mut factors, |&e, &f| self.terms.compare(e, f))?;
        }
        let mut kept: Vec<Term> = Vec::new();
        for mut factor in factors {
            while let Some(&last) = kept.last()
                && let Some(fused) = self.fuse(how, last, factor)?
            {
                kept.pop();
                factor = fused;
            }
            kept.push(factor);
        }
        while let Some(absorbed) = self.absorbed_from_afar(how, &kept)? {
            let fewer = [&kept[..absorbed], &kept[absorbed + 1..]].concat();
            self.record_lists(Law::Absorption(how), Some(how), [&kept, &fewer])?;
            kept = fewer;
        }
        self.terms.product(how, &kept, self.budget)
    }

    /// A factor that a closure absorbs, once that has moved next to it. A thread can move anywhere, and
    /// `y*` can move past `y`.
    fn absorbed_from_afar(&self, how: Composition, factors: &[Term]) -> Limited<Option<usize>> {
        for (at, &closure) in
            factors.iter().enumerate().filter(|_| (3..=MOST_PAIRED).contains(&factors.len()))
        {
            let Some(body) = self.body(how, closure) else { continue };
            let places = match how {
                Parallel => Vec::from_iter((0..factors.len()).filter(|&place| place != at)),
                Sequential => {
                    let turn = self.factors(how, &[body])?;
                    let width = turn.len().max(1);
                    let before = factors[..at].rchunks(width).take_while(|chunk| *chunk == turn).count();
                    let after = factors[at + 1..].chunks(width).take_while(|chunk| *chunk == turn).count();
                    at.checked_sub(before * width + 1).into_iter().chain([at + after * width + 1]).collect()
                }
            };
            for place in places {
                if let Some(&e) = factors.get(place).filter(|&&e| self.terms.nullable(e))
                    && is_within_closure(self.terms, e, how, &[body], self.budget)?
                {
                    return Ok(Some(place));
                }
            }
        }
        Ok(None)
    }

    fn sum(&mut self, operands: &[Term]) -> Limited<Term> {
        let mut summands = self.terms.summands(operands, self.budget)?;
        while summands.len() > 1 {
            self.absorb_summands(&mut summands)?;
            self.terms.sort(&mut summands, self.budget)?;
            match self.budget.descend(|| self.factor_out(&summands))? {
                Some(fewer) => summands = self.terms.summands(&fewer, self.budget)?,
                None => break,
            }
        }
        self.terms.sum(&summands, self.budget)
    }

    /// `1 + x ∘ x° = x°`, `x + x° = x°`, and `1` goes beside anything nullable.
    fn absorb_summands(&mut self, summands: &mut Vec<Term>) -> Limited<()> {
        if summands.iter().any(|&e| self.terms.nullable(e)) {
            for place in 0..summands.len() {
                if let Some((how, closure)) = self.closure_of_plus(summands[place])? {
                    let before = if self.recorder.is_on() { summands.clone() } else { Vec::new() };
                    summands[place] = closure;
                    self.record_lists(Law::Unfolding(how), None, [&before, summands])?;
                }
            }
        }
        let before = if self.recorder.is_on() { summands.clone() } else { Vec::new() };
        let (mut covered, is_short) = (FxHashSet::default(), summands.len() <= MOST_PAIRED);
        for &summand in summands.iter().filter(|&&e| e != Term::ONE && self.terms.nullable(e)) {
            covered.insert(Term::ONE);
            if let Form::Star(body) | Form::Dagger(body) = self.terms.form(summand) {
                covered.extend(self.terms.summands(&[body], self.budget)?);
            }
        }
        summands.retain(|summand| !covered.contains(summand));
        for place in (0..summands.len()).rev().filter(|_| is_short) {
            let mut is_covered = false;
            for (_, &other) in summands.iter().enumerate().filter(|&(at, _)| at != place) {
                if let (form @ (Form::Star(body) | Form::Dagger(body)), false) =
                    (self.terms.form(other), is_covered)
                {
                    let how = form.composition().unwrap_or(Sequential);
                    is_covered = is_within_closure(self.terms, summands[place], how, &[body], self.budget)?;
                }
            }
            if is_covered {
                summands.remove(place);
            }
        }
        self.record_lists(Law::Covered, None, [&before, summands])
    }

    /// Takes common factors out at the end where that saves most; `None` if none are shared.
    fn factor_out(&mut self, summands: &[Term]) -> Limited<Option<Vec<Term>>> {
        let Some((end, groups)) = best_groups(self.terms, summands, self.budget)? else { return Ok(None) };
        groups
            .into_iter()
            .map(|(shared, group)| self.merge(end, shared, group))
            .collect::<Limited<_>>()
            .map(Some)
    }

    /// One product for a group of summands that share a factor.
    fn merge(&mut self, end: End, shared: Term, mut group: Vec<Vec<Term>>) -> Limited<Term> {
        let how = end.composition();
        if let [only] = &group[..] {
            return self.terms.product(how, only, self.budget);
        }
        let traced = group.iter().filter(|_| self.recorder.is_on());
        let written =
            traced.map(|list| self.terms.product(how, list, self.budget)).collect::<Limited<Vec<_>>>()?;
        if matches!(end, End::Last) {
            group.iter_mut().for_each(|list| list.reverse());
        }
        let mut common = match end {
            End::AnyThread => {
                for list in &mut group {
                    let place = list.iter().position(|&e| e == shared).unwrap_or(0);
                    list[..=place].rotate_right(1);
                }
                vec![shared]
            }
            _ => group[0].clone(),
        };
        for list in &group {
            common.truncate(common.iter().zip(list).take_while(|(e, f)| e == f).count());
        }
        let mut rests = Vec::new();
        for list in &mut group {
            let rest = &mut list[common.len()..];
            if matches!(end, End::Last) {
                rest.reverse();
            }
            rests.push(self.terms.product(how, rest, self.budget)?);
        }
        let around = |rest: Term| {
            let mut factors = [&common[..], &[rest]].concat();
            if matches!(end, End::Last) {
                factors.reverse();
            }
            factors
        };
        let budget = self.budget;
        self.record(Law::Distributivity, |terms| {
            let rest = terms.sum(&rests, budget)?;
            Ok([terms.sum(&written, budget)?, terms.product(how, &around(rest), budget)?])
        })?;
        let rest = self.sum(&rests)?;
        self.product(how, &around(rest))
    }
}
