//! The ways in which an upper side can begin: `head ∘ rest ≤ e`, each with its step.
//!
//! Without the exchange law a head is one atom of the level, and these are Antimirov's derivatives, taken
//! from any thread. With it, a head is all that comes before a cut through the threads (the splittings of
//! Kappé, Brunet, Silva and Zanasi, *Concurrent Kleene Algebra: Free Model and Completeness*, 2018).

use super::finder::Finder;
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::checker::Rule;
use crate::objects::term::Composition::{self, Parallel, Sequential};
use crate::objects::term::{Form, Term};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Offer {
    pub head: Term,
    pub rest: Term,
    /// Its lower side is the product of the two, even if one is `1`.
    pub step: usize,
}

/// Which heads are wanted. Only a compound atom, under the exchange law, needs those of cuts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Heads {
    Atoms,
    Cuts,
}

impl Offer {
    fn is_proper(self) -> bool {
        self.head != Term::ONE && self.rest != Term::ONE
    }
}

impl Finder<'_> {
    pub(super) fn offers(&mut self, how: Composition, heads: Heads, e: Term) -> Limited<Rc<[Offer]>> {
        if let Some(known) = self.offers.get(&(how, heads, e)) {
            return Ok(Rc::clone(known));
        }
        let offers = distinct(self.budget.descend(|| self.offers_anew(how, heads, e))?);
        self.budget.spend(offers.len())?;
        self.offers.insert((how, heads, e), Rc::clone(&offers));
        Ok(offers)
    }

    fn offers_anew(&mut self, how: Composition, heads: Heads, e: Term) -> Limited<Vec<Offer>> {
        let form = self.terms.form(e);
        let reads_any_thread = how == Parallel || self.has_exchange;
        let mut offers = Vec::new();
        match form {
            Form::Zero | Form::One => {}
            Form::Par(..) | Form::Dagger(_) if heads == Heads::Cuts => {
                offers.extend(self.cuts(how, e)?.iter().filter(|cut| cut.head != Term::ONE));
            }
            Form::Par(..) if reads_any_thread => {
                let threads = self.terms.factors(Parallel, &[e], self.budget)?;
                for (place, &thread) in threads.iter().enumerate() {
                    if place > 0 && threads[place - 1] == thread {
                        continue;
                    }
                    let others =
                        self.product(Parallel, &[&threads[..place], &threads[place + 1..]].concat())?;
                    let waiting = self.offer(how, [Term::ONE, others], others, &[]);
                    for &offer in self.offers(how, heads, thread)?.iter() {
                        offers.push(self.side_by_side(how, [offer, waiting], e)?);
                    }
                }
            }
            Form::Dagger(f) if reads_any_thread => {
                let waiting = self.offer(how, [Term::ONE, e], e, &[]);
                for &offer in self.offers(how, heads, f)?.iter() {
                    offers.push(self.side_by_side(how, [offer, waiting], e)?);
                }
            }
            Form::Seq(f, g) if how == Sequential => {
                for &offer in self.offers(how, heads, f)?.iter() {
                    offers.push(self.between(Term::ONE, offer, g, e)?);
                }
                if self.terms.nullable(f) {
                    let alone = self.alone(e, 1)?;
                    for &offer in self.offers(how, heads, g)?.iter() {
                        offers.push(self.lifted(how, offer, alone));
                    }
                }
            }
            Form::Star(f) if how == Sequential => {
                for &offer in self.offers(how, heads, f)?.iter() {
                    offers.push(self.between(Term::ONE, offer, e, e)?);
                }
            }
            _ => {
                offers.push(self.offer(how, [e, Term::ONE], e, &[]));
                for part in self.parts_alone(e)? {
                    for &offer in self.offers(how, heads, self.writer.sides(part)[0])?.iter() {
                        offers.push(self.lifted(how, offer, part));
                    }
                }
            }
        }
        Ok(offers)
    }

    /// All ways to cut `e` in two, of which either may be `1`.
    fn cuts(&mut self, how: Composition, e: Term) -> Limited<Rc<[Offer]>> {
        if let Some(known) = self.cuts.get(&(how, e)) {
            return Ok(Rc::clone(known));
        }
        let mut cuts = vec![self.offer(how, [e, Term::ONE], e, &[]), self.offer(how, [Term::ONE, e], e, &[])];
        cuts.extend(self.budget.descend(|| self.inner_cuts(how, e))?);
        let cuts = distinct(cuts);
        self.cuts.insert((how, e), Rc::clone(&cuts));
        Ok(cuts)
    }

    fn proper_cuts(&mut self, how: Composition, e: Term) -> Limited<Vec<Offer>> {
        Ok(self.cuts(how, e)?.iter().copied().filter(|cut| cut.is_proper()).collect())
    }

    fn inner_cuts(&mut self, how: Composition, e: Term) -> Limited<Vec<Offer>> {
        let mut cuts = Vec::new();
        match self.terms.form(e) {
            Form::Par(f, g) => {
                let others = self.cuts(how, g)?;
                for &one in self.cuts(how, f)?.iter() {
                    for &other in others.iter() {
                        cuts.push(self.side_by_side(how, [one, other], e)?);
                    }
                }
            }
            Form::Dagger(f) => {
                let before = self.offer(how, [e, Term::ONE], e, &[]);
                let after = self.offer(how, [Term::ONE, e], e, &[]);
                let mut newest = vec![self.side_by_side(how, [before, after], e)?];
                let of_one_copy = self.proper_cuts(how, f)?;
                self.is_cut_short |= !of_one_copy.is_empty();
                cuts.extend(&newest);
                for _ in 0..=self.slack {
                    let mut longer = Vec::new();
                    for &cut in &newest {
                        for &one in &of_one_copy {
                            longer.push(self.side_by_side(how, [one, cut], e)?);
                        }
                    }
                    newest = distinct(longer).to_vec();
                    cuts.extend(&newest);
                }
            }
            Form::Seq(f, g) if how == Sequential => {
                cuts.push(self.offer(how, [f, g], e, &[]));
                for cut in self.proper_cuts(how, f)? {
                    cuts.push(self.between(Term::ONE, cut, g, e)?);
                }
                for cut in self.proper_cuts(how, g)? {
                    cuts.push(self.between(f, cut, Term::ONE, e)?);
                }
            }
            Form::Star(f) if how == Sequential => {
                let twice = self.terms.make(Form::Seq(e, e));
                cuts.push(Offer { head: e, rest: e, step: self.writer.step([twice, e], Rule::Powers) });
                for cut in self.proper_cuts(how, f)? {
                    cuts.push(self.between(e, cut, e, e)?);
                }
            }
            _ => {
                for part in self.parts_alone(e)? {
                    for cut in self.proper_cuts(how, self.writer.sides(part)[0])? {
                        cuts.push(self.lifted(how, cut, part));
                    }
                }
            }
        }
        Ok(cuts)
    }

    /// The steps `f ≤ e` for the operands `f` of `e` that can be all of it.
    pub(super) fn parts_alone(&mut self, e: Term) -> Limited<Vec<usize>> {
        let mut parts = Vec::new();
        match self.terms.form(e) {
            Form::Zero | Form::One | Form::Letter(_) => {}
            Form::Sum(..) => {
                for summand in self.terms.summands(&[e], self.budget)? {
                    parts.push(self.writer.step([summand, e], Rule::Cases(Vec::new())));
                }
            }
            Form::Seq(f, g) | Form::Par(f, g) => {
                if self.terms.nullable(g) {
                    parts.push(self.alone(e, 0)?);
                }
                if self.terms.nullable(f) {
                    parts.push(self.alone(e, 1)?);
                }
            }
            Form::Star(f) | Form::Dagger(f) => parts.push(self.writer.step([f, e], Rule::Powers)),
        }
        Ok(parts)
    }

    /// That operand number `kept` of a product is below it, since the other is nullable.
    fn alone(&mut self, product: Term, kept: usize) -> Limited<usize> {
        let form = self.terms.form(product);
        let mut operands = Vec::new();
        let steps = form.try_map(|operand| {
            operands.push(operand);
            if operands.len() == kept + 1 { Ok(self.writer.same(operand)) } else { self.one_below(operand) }
        })?;
        let step = self.writer.around(self.terms, steps)?;
        Ok(self.writer.chain([operands[kept], product], &[step]))
    }

    fn offer(&mut self, how: Composition, [head, rest]: [Term; 2], whole: Term, links: &[usize]) -> Offer {
        let product = self.terms.make(how.product(head, rest));
        Offer { head, rest, step: self.writer.chain([product, whole], links) }
    }

    /// An offer of the lower side of `step` as one of its upper side.
    fn lifted(&mut self, how: Composition, offer: Offer, step: usize) -> Offer {
        self.offer(how, [offer.head, offer.rest], self.writer.sides(step)[1], &[offer.step, step])
    }

    /// The step from `product`, which is `whole` or a power of it but for its normal form, to `whole`.
    fn up_to_whole(&mut self, product: Term, whole: Term) -> Limited<usize> {
        if self.normal(product)? == whole {
            return Ok(self.writer.same(whole));
        }
        Ok(self.writer.step([product, whole], Rule::Powers))
    }

    /// A sequential offer of the middle of `whole`.
    fn between(&mut self, before: Term, offer: Offer, after: Term, whole: Term) -> Limited<Offer> {
        let head = self.product(Sequential, &[before, offer.head])?;
        let rest = self.product(Sequential, &[offer.rest, after])?;
        let mut inside = offer.step;
        if after != Term::ONE {
            let after = self.writer.same(after);
            inside = self.writer.around(self.terms, Form::Seq(inside, after))?;
        }
        if before != Term::ONE {
            let before = self.writer.same(before);
            inside = self.writer.around(self.terms, Form::Seq(before, inside))?;
        }
        let outside = self.up_to_whole(self.writer.sides(inside)[1], whole)?;
        Ok(self.offer(Sequential, [head, rest], whole, &[inside, outside]))
    }

    /// Offers of two threads of `whole`, or of two copies, as one.
    fn side_by_side(&mut self, how: Composition, [one, other]: [Offer; 2], whole: Term) -> Limited<Offer> {
        let heads = self.terms.make(Form::Par(one.head, other.head));
        let rests = self.terms.make(Form::Par(one.rest, other.rest));
        let from_head = self.without_repeats(heads)?;
        let from_rest = self.without_repeats(rests)?;
        let inside = self.writer.around(self.terms, Form::Par(one.step, other.step))?;
        let mut links = Vec::new();
        let head = self.writer.sides(from_head)[0];
        let rest = self.writer.sides(from_rest)[0];
        if head != self.normal(heads)? || rest != self.normal(rests)? {
            links.push(self.writer.around(self.terms, how.product(from_head, from_rest))?);
        }
        if how == Sequential {
            let in_turn = self.terms.make(Form::Seq(heads, rests));
            links.push(self.writer.step([in_turn, self.writer.sides(inside)[0]], Rule::Exchange));
        }
        links.push(inside);
        links.push(self.up_to_whole(self.writer.sides(inside)[1], whole)?);
        Ok(self.offer(how, [head, rest], whole, &links))
    }

    /// The step up to `e` from its normal form without needless threads. A `†` is needed only once. Beside
    /// one, copies of a nullable thread would pile up without end, so the slack bounds them.
    fn without_repeats(&mut self, e: Term) -> Limited<usize> {
        let normal = self.normal(e)?;
        let mut kept = Vec::new();
        let mut repeats = Vec::new();
        let is_bounded = self.terms.facts(normal).dagger_depth == 0;
        for copies in self.terms.factors(Parallel, &[normal], self.budget)?.chunk_by(|f, g| f == g) {
            let needed = match self.terms.form(copies[0]) {
                Form::Dagger(_) => 1,
                _ if is_bounded || !self.terms.nullable(copies[0]) => copies.len(),
                _ => {
                    self.is_cut_short |= copies.len() as u64 > self.slack + 1;
                    copies.len().min(self.slack as usize + 1)
                }
            };
            kept.extend(&copies[..needed]);
            repeats.extend(&copies[needed..]);
        }
        if repeats.is_empty() {
            return Ok(self.writer.chain([normal, e], &[]));
        }
        let kept = self.product(Parallel, &kept)?;
        let repeats = self.product(Parallel, &repeats)?;
        let operands = Form::Par(self.writer.same(kept), self.one_below(repeats)?);
        let step = self.writer.around(self.terms, operands)?;
        Ok(self.writer.chain([kept, e], &[step]))
    }
}

fn distinct(offers: Vec<Offer>) -> Rc<[Offer]> {
    let by_parts = OrderedMap::from_iter(offers.into_iter().map(|offer| ([offer.head, offer.rest], offer)));
    by_parts.into_values().collect()
}
