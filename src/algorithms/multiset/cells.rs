//! Boolean operations on semilinear sets: the cells of their Venn diagram, each again semilinear.

use super::constraints::{Constraint, Sides, conjunctions, hull};
use super::semilinear::{Linear, Semilinear, Vector};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Joining linear sets again takes quadratic time, so more of them than this stay as they are.
const MOST_JOINED: usize = 200;

/// The vectors that are in exactly the sets `within`, of those that were asked about.
pub struct Cell {
    pub within: Vec<usize>,
    pub parts: Vec<Linear>,
}

/// The same union, in fewer parts where that is plain.
pub fn joined(parts: Vec<Linear>, budget: &Budget) -> Limited<Vec<Linear>> {
    if (2..=MOST_JOINED).contains(&parts.len()) { Ok(Semilinear::union(parts, budget)?.0) } else { Ok(parts) }
}

/// Cuts linear sets by others, and remembers the constraints of those.
pub struct Cutter<'a> {
    budget: &'a Budget,
    constraints: FxHashMap<Linear, Rc<Vec<Vec<Constraint>>>>,
    hulls: FxHashMap<Linear, Option<Rc<[Constraint]>>>,
}

impl<'a> Cutter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, constraints: FxHashMap::default(), hulls: FxHashMap::default() }
    }

    /// The cells of `sets` that are not empty within `region`, whose own `within` are taken on trust.
    pub fn cells(&mut self, region: Vec<Cell>, sets: &[Rc<Semilinear>]) -> Limited<Vec<Cell>> {
        let mut cells = region;
        for (index, set) in sets.iter().enumerate() {
            let mut finer = OrderedMap::<Vec<usize>, Vec<Linear>>::default();
            for Cell { within, parts } in cells {
                let Err(place) = within.binary_search(&index) else {
                    finer.entry(within).or_default().extend(parts);
                    continue;
                };
                let Sides { inside, outside } = self.cut(parts, set)?;
                let also = [&within[..place], &[index], &within[place..]].concat();
                for (within, parts) in [(also, inside), (within, outside)] {
                    if !parts.is_empty() {
                        finer.entry(within).or_default().extend(parts);
                    }
                }
            }
            let cell = |(within, parts)| Ok(Cell { within, parts: joined(parts, self.budget)? });
            cells = finer.into_iter().map(cell).collect::<Limited<_>>()?;
        }
        Ok(cells)
    }

    /// Unlike a cut, this need not find what lies outside.
    pub fn intersection(&mut self, xs: &Semilinear, ys: &Semilinear) -> Limited<Vec<Linear>> {
        let mut parts = Vec::new();
        for (x, y) in xs.0.iter().flat_map(|x| ys.0.iter().map(move |y| (x, y))) {
            if y.covers(x, self.budget)? {
                parts.push(x.clone());
            } else if x.covers(y, self.budget)? {
                parts.push(y.clone());
            } else if !x.periods.is_empty() && !y.periods.is_empty() {
                // The one with fewer periods is the less likely to be split, for its constraints.
                let (cut, by) = if y.periods.len() <= x.periods.len() { (x, y) } else { (y, x) };
                parts.extend(self.meet(cut, by)?);
            }
        }
        joined(parts, self.budget)
    }

    /// The inside of [`Cutter::cut`].
    pub fn inside(&mut self, parts: &[Linear], set: &Semilinear) -> Limited<Vec<Linear>> {
        let mut inside = Vec::new();
        for (part, linear) in parts.iter().flat_map(|part| set.0.iter().map(move |linear| (part, linear))) {
            if self.covers(linear, part)? {
                inside.push(part.clone());
            } else if !part.periods.is_empty() {
                inside.extend(self.meet(part, linear)?);
            }
        }
        joined(inside, self.budget)
    }

    fn meet(&mut self, part: &Linear, linear: &Linear) -> Limited<Vec<Linear>> {
        if let Some(sides) = self.cut_by_hull(part, linear)? {
            return Ok(sides.inside);
        }
        let mut inside = Vec::new();
        for conjunction in self.conjunctions(linear)?.iter() {
            inside.extend(self.cut_by_all(part, conjunction)?.inside);
        }
        Ok(inside)
    }

    fn covers(&self, linear: &Linear, part: &Linear) -> Limited<bool> {
        if part.base.len() == linear.base.len() {
            return linear.covers(part, self.budget);
        }
        let seen = |vector: &Vector| vector[..linear.base.len()].to_vec();
        linear.covers(
            &Linear { base: seen(&part.base), periods: part.periods.iter().map(seen).collect() },
            self.budget,
        )
    }

    /// The parts may have more coordinates than `set`, which are carried along.
    pub fn cut(&mut self, parts: Vec<Linear>, set: &Semilinear) -> Limited<Sides> {
        let mut sides = Sides::default();
        'parts: for part in parts {
            for linear in &set.0 {
                if self.covers(linear, &part)? {
                    sides.inside.push(part);
                    continue 'parts;
                }
            }
            let mut rest = vec![part];
            for linear in &set.0 {
                rest = self.cut_by_linear(rest, linear, &mut sides.inside)?;
            }
            sides.outside.extend(rest);
        }
        Ok(sides)
    }

    /// Gives what lies outside `linear`. A part that `linear` does not meet stays whole.
    fn cut_by_linear(
        &mut self,
        mut rest: Vec<Linear>,
        linear: &Linear,
        inside: &mut Vec<Linear>,
    ) -> Limited<Vec<Linear>> {
        let mut outside = Vec::new();
        for index in 0.. {
            let mut open = Vec::new();
            for part in rest {
                if self.covers(linear, &part)? {
                    inside.push(part);
                } else if part.periods.is_empty()
                    || (linear.periods.is_empty() && part.base.iter().zip(&linear.base).any(|(x, y)| x > y))
                {
                    outside.push(part);
                } else if let Some(sides) =
                    (index == 0).then(|| self.cut_by_hull(&part, linear)).transpose()?.flatten()
                {
                    inside.extend(sides.inside);
                    outside.extend(sides.outside);
                } else {
                    open.push(part);
                }
            }
            if open.is_empty() {
                break;
            }
            let conjunctions = self.conjunctions(linear)?;
            let Some(conjunction) = conjunctions.get(index) else {
                outside.extend(open);
                break;
            };
            rest = Vec::new();
            for part in open {
                let sides = self.cut_by_all(&part, conjunction)?;
                if sides.outside.is_empty() {
                    inside.push(part);
                } else {
                    inside.extend(sides.inside);
                    rest.extend(sides.outside);
                }
            }
            rest = joined(rest, self.budget)?;
        }
        joined(outside, self.budget)
    }

    /// The cut by the cone of `linear`, if all that this leaves inside is plainly in `linear` itself.
    fn cut_by_hull(&mut self, part: &Linear, linear: &Linear) -> Limited<Option<Sides>> {
        if !self.hulls.contains_key(linear) {
            self.hulls.insert(linear.clone(), hull(linear, self.budget)?.map(Rc::from));
        }
        let Some(hull) = &self.hulls[linear] else { return Ok(None) };
        let sides = self.cut_by_all(part, hull)?;
        for piece in &sides.inside {
            if !self.covers(linear, piece)? {
                return Ok(None);
            }
        }
        Ok(Some(sides))
    }

    fn cut_by_all(&self, set: &Linear, conjunction: &[Constraint]) -> Limited<Sides> {
        let (mut inside, mut failed) = (vec![set.clone()], Vec::new());
        for constraint in conjunction {
            let mut sides = Sides::default();
            inside.into_iter().try_for_each(|part| constraint.cut(part, &mut sides, self.budget))?;
            failed.push((constraint, sides.outside));
            inside = sides.inside;
        }
        if inside.is_empty() {
            return Ok(Sides { inside, outside: vec![set.clone()] });
        }
        let mut outside = Vec::new();
        for (constraint, parts) in failed {
            if constraint.is_inequality() {
                outside.extend(self.pooled(parts)?);
            } else {
                parts
                    .into_iter()
                    .try_for_each(|part| self.pooled(vec![part]).map(|part| outside.extend(part)))?;
            }
        }
        Ok(Sides { inside: self.pooled(inside)?, outside })
    }

    /// For the parts of a set that some constraints describe: a period of one keeps every constraint, so
    /// it is a period of all. Most parts then lie within another.
    fn pooled(&self, parts: Vec<Linear>) -> Limited<Vec<Linear>> {
        let (mut bases, periods): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.base, part.periods)).unzip();
        let periods = Linear::new(Vec::new(), periods.concat(), self.budget)?.periods;
        bases.sort_unstable();
        let mut kept: Vec<Linear> = Vec::new();
        'bases: for base in bases {
            for other in kept.iter().filter(|_| !periods.is_empty()).take(MOST_JOINED) {
                if other.contains(&base, self.budget)? {
                    continue 'bases;
                }
            }
            kept.push(Linear { base, periods: periods.clone() });
        }
        Ok(kept)
    }

    fn conjunctions(&mut self, linear: &Linear) -> Limited<Rc<Vec<Vec<Constraint>>>> {
        if !self.constraints.contains_key(linear) {
            self.constraints.insert(linear.clone(), Rc::new(conjunctions(linear, self.budget)?));
        }
        Ok(self.constraints[linear].clone())
    }
}
