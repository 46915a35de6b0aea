//! Shortens an expression by sound laws of bi-Kleene algebra. No law adds a letter.
//!
//! Each law is written once for both compositions: below, `∘` is `·` or `∥`, and `°` is its closure.

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Composition::{self, Parallel, Sequential};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A chain that is shared can be exponentially long; past this many letters one is left as it is.
const LONGEST_FLATTENED: u64 = 1 << 21;

/// Where a common factor is sought.
#[derive(Clone, Copy)]
enum End {
    First,
    Last,
    AnyThread,
}

pub struct Simplifier<'a> {
    pub terms: &'a mut Terms,
    budget: &'a Budget,
    simplified: FxHashMap<Term, Term>,
    closures: FxHashMap<(Composition, Vec<Term>), Term>,
}

impl<'a> Simplifier<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self { terms, budget, simplified: FxHashMap::default(), closures: FxHashMap::default() }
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
                Ok(if self.terms.nullable(e) { Term::ONE } else { Term::ZERO })
            }
            form if self.terms.facts(e).letters > LONGEST_FLATTENED => {
                form.try_map(|f| self.simplify(f)).map(|form| self.terms.make_reduced(form))
            }
            Form::Sum(..) => {
                self.simplify_all(self.terms.summands(&[e], self.budget)?).and_then(|all| self.sum(&all))
            }
            Form::Seq(..) => self
                .simplify_all(self.factors(Sequential, &[e])?)
                .and_then(|all| self.product(Sequential, &all)),
            Form::Par(..) => {
                self.simplify_all(self.factors(Parallel, &[e])?).and_then(|all| self.product(Parallel, &all))
            }
            Form::Star(f) => self.simplify(f).and_then(|f| self.closure(Sequential, &[f])),
            Form::Dagger(f) => self.simplify(f).and_then(|f| self.closure(Parallel, &[f])),
        })?;
        self.simplified.extend([(e, result), (result, result)]);
        Ok(result)
    }

    fn simplify_all(&mut self, items: Vec<Term>) -> Limited<Vec<Term>> {
        items.into_iter().map(|e| self.simplify(e)).collect()
    }

    /// The operands of nested products, from left to right, without `1`.
    fn factors(&self, how: Composition, roots: &[Term]) -> Limited<Vec<Term>> {
        let mut pending: Vec<Term> = roots.iter().rev().copied().collect();
        let mut factors = Vec::new();
        while let Some(e) = pending.pop() {
            self.budget.tick()?;
            match self.terms.form(e) {
                Form::One => {}
                form @ (Form::Seq(f, g) | Form::Par(f, g))
                    if form.composition() == Some(how) && self.terms.facts(e).letters > 0 =>
                {
                    pending.extend([g, f])
                }
                _ => factors.push(e),
            }
        }
        Ok(factors)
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
                        .and_then(|body| self.closure(how, &[body]))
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
        if let Some(&known) = self.closures.get(&key) {
            return Ok(known);
        }
        let body =
            self.budget.descend(|| self.strip(how, bodies).and_then(|summands| self.sum(&summands)))?;
        let closure = self.terms.make_reduced(how.closure(body));
        self.closures.insert(key, closure);
        Ok(closure)
    }

    /// Summands with the same closure: `1`, `x°`, and `x ∘ y` for nullable `x` and `y` lose a layer, and
    /// one or more is as good as any number.
    fn strip(&mut self, how: Composition, bodies: &[Term]) -> Limited<Vec<Term>> {
        let mut pending = self.terms.summands(bodies, self.budget)?;
        let mut kept = Vec::new();
        while let Some(e) = pending.pop() {
            let e = self.closure_of_plus(e)?.map_or(e, |(_, closure)| closure);
            if self.terms.form(e).composition() == Some(how) && self.terms.nullable(e) {
                let inner =
                    self.body(how, e).map_or_else(|| self.factors(how, &[e]), |body| Ok(vec![body]))?;
                pending.extend(self.terms.summands(&inner, self.budget)?);
            } else if e != Term::ONE {
                kept.push(e);
            }
        }
        Ok(kept)
    }

    /// Whether `e` is nullable and plainly within `closure`, so that `e ∘ closure = closure`.
    fn is_absorbed(&mut self, how: Composition, e: Term, closure: Term) -> Limited<bool> {
        let Some(body) = self.body(how, closure).filter(|_| self.terms.nullable(e)) else { return Ok(false) };
        Ok(self.closure(how, &[body, e])? == closure || self.closure(how, &[e])? == closure)
    }

    /// What the neighbours `e · f` shrink to: by absorption, or `x* · (y · x*)* = (x* · y)* · x* = (x + y)*`.
    fn fuse(&mut self, how: Composition, e: Term, f: Term) -> Limited<Option<Term>> {
        for (plain, other, end) in [(e, f, End::Last), (f, e, End::First)] {
            if self.is_absorbed(how, other, plain)? {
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
        self.terms.product(how, &kept, self.budget)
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
            for summand in summands.iter_mut() {
                *summand = self.closure_of_plus(*summand)?.map_or(*summand, |(_, closure)| closure);
            }
        }
        let mut covered = FxHashSet::default();
        for &summand in summands.iter().filter(|&&e| e != Term::ONE && self.terms.nullable(e)) {
            covered.insert(Term::ONE);
            if let Form::Star(body) | Form::Dagger(body) = self.terms.form(summand) {
                covered.extend(self.terms.summands(&[body], self.budget)?);
            }
        }
        summands.retain(|summand| !covered.contains(summand));
        Ok(())
    }

    /// Takes common factors out at the end where that saves most; `None` if none are shared.
    fn factor_out(&mut self, summands: &[Term]) -> Limited<Option<Vec<Term>>> {
        let mut best = (0, End::First, OrderedMap::default());
        for end in [End::First, End::Last, End::AnyThread] {
            let groups = self.group(summands, end)?;
            let saving = |(&shared, group): (&Term, &Vec<_>)| {
                self.terms.facts(shared).letters * (group.len() as u64 - 1)
            };
            let saved: u64 = groups.iter().map(saving).sum();
            if saved > best.0 {
                best = (saved, end, groups);
            }
        }
        let (1.., end, groups) = best else { return Ok(None) };
        groups
            .into_iter()
            .map(|(shared, group)| self.merge(end, shared, group))
            .collect::<Limited<_>>()
            .map(Some)
    }

    /// The summands as lists of factors, by the factor at `end`. Those that are all of a shared
    /// factor `x + y` count as that one factor.
    fn group(&self, summands: &[Term], end: End) -> Limited<OrderedMap<Term, Vec<Vec<Term>>>> {
        let how = if matches!(end, End::AnyThread) { Parallel } else { Sequential };
        let lists = summands.iter().map(|&e| self.factors(how, &[e])).collect::<Limited<Vec<_>>>()?;
        let mut popularity = FxHashMap::<Term, u64>::default();
        for thread in lists.iter().filter(|_| how == Parallel).flat_map(|list| list.chunk_by(Term::eq)) {
            *popularity.entry(thread[0]).or_default() += 1;
        }
        let mut groups = OrderedMap::<Term, Vec<Vec<Term>>>::default();
        for list in lists {
            let shared = match end {
                End::First => list.first(),
                End::Last => list.last(),
                End::AnyThread => {
                    list.iter().max_by_key(|&&e| (popularity[&e] - 1) * self.terms.facts(e).letters)
                }
            };
            groups.entry(shared.copied().unwrap_or(Term::ONE)).or_default().push(list);
        }
        for shared in
            Vec::from_iter(groups.keys().copied().filter(|&e| matches!(self.terms.form(e), Form::Sum(..))))
        {
            let mut places = Vec::new();
            let parts = self.terms.summands(&[shared], self.budget)?;
            for &part in &parts {
                let list = self.factors(how, &[part])?;
                let keys = if list.is_empty() { &[Term::ONE][..] } else { &list };
                places.extend(
                    keys.iter()
                        .find_map(|key| Some((*key, groups.get(key)?.iter().position(|l| *l == list)?))),
                );
                self.budget.spend(summands.len() / 16)?;
            }
            if places.len() == parts.len() {
                places.sort_unstable();
                places.into_iter().rev().for_each(|(key, place)| drop(groups[&key].remove(place)));
                groups[&shared].push(vec![shared]);
            }
        }
        groups.retain(|_, group| !group.is_empty());
        Ok(groups)
    }

    /// One product for a group of summands that share a factor.
    fn merge(&mut self, end: End, shared: Term, mut group: Vec<Vec<Term>>) -> Limited<Term> {
        let how = if matches!(end, End::AnyThread) { Parallel } else { Sequential };
        if let [only] = &group[..] {
            return self.terms.product(how, only, self.budget);
        }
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
        common.push(self.sum(&rests)?);
        if matches!(end, End::Last) {
            common.reverse();
        }
        self.product(how, &common)
    }
}
