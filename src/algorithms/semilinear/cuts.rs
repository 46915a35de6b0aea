//! Intersection and difference of semilinear sets.
//!
//! One hybrid linear set is cut by another in three stages, each of which leaves hybrid linear sets outside:
//! by the other's lattice, by the facets of its cone, and by its holes. What is inside stays one such set
//! throughout, with its least periods and bases. A cut by a facet is the completion procedure for Hilbert bases
//! (Pottier, 1996), on the vectors themselves and not on coefficients, of which there are far more.
//!
//! Splitting both sets into linear sets with independent periods was turned down: it makes thousands of them
//! where the answer has a dozen, and they cannot be joined again.

use super::geometry::{Signed, dot, signed};
use super::monoid::{Face, Monoid, Vector, plus, size};
use super::{Hybrid, Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The two sides of a cut.
pub struct Sides {
    pub inside: Semilinear,
    pub outside: Semilinear,
}

/// Gives each vector once, and the smaller ones first, so that the parts of a sum come before it.
#[derive(Default)]
struct BySize {
    queue: BinaryHeap<Reverse<(u64, Vector)>>,
    seen: FxHashSet<Vector>,
}

impl BySize {
    fn of(vectors: &[Vector]) -> Self {
        let mut all = Self::default();
        vectors.iter().for_each(|vector| all.push(vector.clone()));
        all
    }

    fn push(&mut self, vector: Vector) {
        if !self.seen.contains(&vector) {
            self.seen.insert(vector.clone());
            self.queue.push(Reverse((size(&vector), vector)));
        }
    }

    fn push_sums<'a>(
        &mut self,
        vector: &[u64],
        steps: impl IntoIterator<Item = &'a Vector>,
        budget: &Budget,
    ) -> Limited<()> {
        steps
            .into_iter()
            .try_for_each(|step| budget.spend(2).and(plus(vector, step)).map(|sum| self.push(sum)))
    }

    fn pop(&mut self) -> Option<Vector> {
        self.queue.pop().map(|Reverse((_, vector))| vector)
    }
}

/// The parts of a monoid where a form is not positive, and where it is not negative.
type Halves = [Monoid; 2];

/// Cuts sets by others, and remembers what it has made of their periods.
pub struct Cutter<'a> {
    budget: &'a Budget,
    halves: FxHashMap<(Monoid, Signed), Halves>,
    in_lattice: FxHashMap<(Monoid, Monoid), Monoid>,
    in_monoid: FxHashMap<(Monoid, Monoid), Monoid>,
}

impl<'a> Cutter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (halves, in_lattice, in_monoid) = Default::default();
        Self { budget, halves, in_lattice, in_monoid }
    }

    /// Unlike a cut, this need not find what lies outside.
    pub fn intersection(&mut self, xs: &Semilinear, ys: &Semilinear) -> Limited<Semilinear> {
        let mut parts = Vec::new();
        for (x, y) in xs.0.iter().flat_map(|x| ys.0.iter().map(move |y| (x, y))) {
            let (x, y) = if x.periods.includes(&y.periods, self.budget)? { (y, x) } else { (x, y) };
            for y in self.by_span(y)? {
                parts.push(self.cut_hybrid(x, &y, None)?);
            }
        }
        Semilinear::union(parts, self.budget)
    }

    pub fn cut(&mut self, xs: &Semilinear, ys: &Semilinear) -> Limited<Sides> {
        let (mut inside, mut rest) = (Vec::new(), xs.clone());
        // What is plainly inside one part is not to be broken up by those before it.
        for (x, y) in (0..xs.0.len()).flat_map(|x| ys.0.iter().map(move |y| (x, y))) {
            inside.extend(self.take_covered(&mut rest.0[x], y)?);
        }
        for y in &ys.0 {
            for y in self.by_span(y)? {
                let mut outside = Vec::new();
                for mut x in rest.0 {
                    inside.extend(self.take_covered(&mut x, &y)?);
                    let mut pieces = Vec::new();
                    let common = self.cut_hybrid(&x, &y, Some(&mut pieces))?;
                    // A part that `y` does not meet stays whole.
                    outside.extend(if common.bases().is_empty() { vec![x] } else { pieces });
                    inside.push(common);
                }
                rest = Semilinear::union(outside, self.budget)?;
            }
        }
        let inside = if rest.0.is_empty() { xs.clone() } else { Semilinear::union(inside, self.budget)? };
        Ok(Sides { inside, outside: rest })
    }

    /// Takes from `x` the linear sets that `y` plainly covers.
    fn take_covered(&self, x: &mut Hybrid, y: &Hybrid) -> Limited<Option<Hybrid>> {
        self.budget.tick()?;
        if !y.periods.includes(&x.periods, self.budget)? {
            return Ok(None);
        }
        let (covered, rest) = x.bases_by(y, self.budget)?;
        *x = Hybrid::new(rest, x.periods.clone(), self.budget)?;
        Hybrid::new(covered, x.periods.clone(), self.budget).map(Some)
    }

    /// `set` in parts, each within one translate of the span of the periods.
    fn by_span(&self, set: &Hybrid) -> Limited<Vec<Hybrid>> {
        if set.bases().len() == 1 {
            return Ok(vec![set.clone()]);
        }
        let (mut parts, cone) = (OrderedMap::<_, Vec<Vector>>::default(), set.periods.cone(self.budget)?);
        let unused = unused_coordinates(set);
        for base in set.bases() {
            self.budget.spend(1 + cone.equations.len())?;
            let fixed = unused.iter().map(|&place| Ok(base[place] as i64));
            let key: Signed =
                cone.equations.iter().map(|x| dot(x, base)).chain(fixed).collect::<Limited<_>>()?;
            parts.entry(key).or_default().push(base.clone());
        }
        parts.into_values().map(|bases| Hybrid::new(bases, set.periods.clone(), self.budget)).collect()
    }

    /// What `x` has in common with `y`, which lies within one translate of its span. If that is anything, the
    /// rest of `x` is added to `outside`, in parts that may overlap.
    fn cut_hybrid(
        &mut self,
        x: &Hybrid,
        y: &Hybrid,
        mut outside: Option<&mut Vec<Hybrid>>,
    ) -> Limited<Hybrid> {
        let budget = self.budget;
        if x.bases().is_empty() || x.periods.is_empty() {
            let (members, rest) = x.bases_by(y, budget)?;
            outside
                .map(|all| Hybrid::new(rest, x.periods.clone(), budget).map(|rest| all.push(rest)))
                .transpose()?;
            return Hybrid::new(members, x.periods.clone(), budget);
        }
        let (mut inside, mut violated) = (x.clone(), Vec::new());
        for form in span_forms(y, budget)? {
            if !self.keep_above(&mut inside, form, y, &mut violated)? {
                return Ok(inside);
            }
        }
        let (lattice, periods) = (y.periods.lattice(budget)?, self.in_lattice(&inside.periods, &y.periods)?);
        let residues: FxHashSet<Signed> =
            y.bases().iter().map(|base| lattice.residue(signed(base))).collect::<Limited<_>>()?;
        let [mut astray, mut aligned] = [(); 2].map(|()| Hybrid::empty(periods.clone()));
        for base in self.over(&inside, &periods)?.bases() {
            let is_aligned = residues.contains(&lattice.residue(signed(base))?);
            (if is_aligned { &mut aligned } else { &mut astray }).insert(base, budget)?;
        }
        inside = aligned;
        for facet in &y.periods.cone(budget)?.facets {
            if !self.keep_above(&mut inside, facet.clone(), y, &mut violated)? {
                return Ok(inside);
            }
        }
        let periods = self.in_monoid(&inside.periods, &y.periods)?;
        if outside.is_none() && y.bases().len() == 1 && inside.bases() == y.bases() {
            return Hybrid::new(y.bases().to_vec(), periods, budget);
        }
        let (members, holes) = self.sort_holes(&self.over(&inside, &periods)?, y)?;
        if let Some(outside) = outside.as_mut().filter(|_| !members.is_empty()) {
            // All of `x` that is beyond one facet is far simpler than what is also within the others.
            for (form, least) in violated {
                let [below, _] = self.halve(x, &form, least)?;
                outside.push(below);
            }
            outside.push(astray);
            outside.extend(holes);
        }
        Hybrid::new(members, periods, budget)
    }

    /// Keeps of `set` the part where `form` is no less than on some base of `y`, and says whether there is any. If
    /// that is not all, the inequality is added to `violated`.
    fn keep_above(
        &mut self,
        set: &mut Hybrid,
        form: Signed,
        y: &Hybrid,
        violated: &mut Vec<(Signed, i64)>,
    ) -> Limited<bool> {
        let lowest = |vectors: &[Vector]| {
            self.budget.spend(vectors.len() * (1 + form.len() / 16) / 2)?;
            vectors.iter().try_fold(i64::MAX, |least, vector| Limited::Ok(least.min(dot(&form, vector)?)))
        };
        let least = lowest(y.bases())?;
        if !set.bases().is_empty() && (lowest(set.bases())? < least || lowest(&set.periods)? < 0) {
            [_, *set] = self.halve(set, &form, least)?;
            violated.push((form, least));
        }
        Ok(!set.bases().is_empty())
    }

    /// The parts of `set` where `form` is less than `least`, and where it is not.
    fn halve(&mut self, set: &Hybrid, form: &Signed, least: i64) -> Limited<[Hybrid; 2]> {
        let mut sides = self.halves(&set.periods, form)?.map(Hybrid::empty);
        // Any other base of either side is one step, towards the other side, from one that is known.
        let sloping = |side: &Hybrid| side.periods.filtered(|period| dot(form, period) != Ok(0));
        let (steps, mut pending) = ([sloping(&sides[1]), sloping(&sides[0])], BySize::of(set.bases()));
        while let Some(base) = pending.pop() {
            let side = usize::from(dot(form, &base)? >= least);
            if sides[side].insert(&base, self.budget)? {
                pending.push_sums(&base, &*steps[side], self.budget)?;
            }
        }
        Ok(sides)
    }

    /// Adds rising periods to falling ones, until each sum is one of periods that all rise or all fall.
    fn halves(&mut self, monoid: &Monoid, form: &Signed) -> Limited<Halves> {
        let (key, budget) = ((monoid.clone(), form.clone()), self.budget);
        budget.spend(1 + monoid.len())?;
        if let Some(known) = self.halves.get(&key) {
            return Ok(known.clone());
        }
        let slopes = monoid.iter().map(|period| dot(form, period)).collect::<Limited<Vec<_>>>()?;
        if slopes.iter().all(|&slope| slope >= 0) || slopes.iter().all(|&slope| slope <= 0) {
            let half = |sign: i64| monoid.filtered(|period| dot(form, period).is_ok_and(|s| s * sign >= 0));
            return Ok(self.halves.entry(key).or_insert([half(-1), half(1)]).clone());
        }
        let (mut kept, mut pending) = (Vec::<(i64, Vector)>::new(), BySize::of(monoid));
        'sums: while let Some(sum) = pending.pop() {
            budget.spend(2 + kept.len() / 8)?;
            let slope = dot(form, &sum)?;
            for (_, part) in kept.iter().filter(|(own, _)| (slope.min(0)..=slope.max(0)).contains(own)) {
                if monoid.leads(part, &sum, budget)? {
                    continue 'sums;
                }
            }
            let opposed = kept.iter().filter(|(own, _)| own.signum() * slope.signum() < 0);
            pending.push_sums(&sum, opposed.map(|(_, period)| period), budget)?;
            kept.push((slope, sum));
        }
        let half = |sign: i64| {
            Monoid::of_irreducible(
                kept.iter().filter(|(slope, _)| slope * sign >= 0).map(|(_, p)| p.clone()).collect(),
            )
        };
        Ok(self.halves.entry(key).or_insert([half(-1), half(1)]).clone())
    }

    /// Members of `monoid` that pass `test`, and its Apéry set: the members from which none of them can be
    /// taken. That is finite, since some multiple of each period must pass.
    fn apery(&self, monoid: &Monoid, test: impl Fn(&Vector) -> Limited<bool>) -> Limited<[Vec<Vector>; 2]> {
        let (mut passing, mut apery, mut pending) = (Vec::<Vector>::new(), Vec::new(), BySize::of(monoid));
        'sums: while let Some(sum) = pending.pop() {
            self.budget.spend(2 + passing.len() / 8)?;
            for part in &passing {
                if monoid.leads(part, &sum, self.budget)? {
                    continue 'sums;
                }
            }
            if test(&sum)? {
                passing.push(sum);
            } else {
                pending.push_sums(&sum, &**monoid, self.budget)?;
                apery.push(sum);
            }
        }
        Ok([passing, apery])
    }

    /// The part of `monoid` in the lattice of `other`, whose span it lies in.
    fn in_lattice(&mut self, monoid: &Monoid, other: &Monoid) -> Limited<Monoid> {
        let key = (monoid.clone(), other.clone());
        if !self.in_lattice.contains_key(&key) {
            let lattice = other.lattice(self.budget)?;
            let [periods, apery] =
                self.apery(monoid, |sum| Ok(lattice.residue(signed(sum))?.iter().all(|&entry| entry == 0)))?;
            let part = if apery.is_empty() { monoid.clone() } else { Monoid::of_irreducible(periods) };
            self.in_lattice.insert(key.clone(), part);
        }
        Ok(self.in_lattice[&key].clone())
    }

    /// The part of `monoid` in `other`, whose cone and lattice it lies in.
    fn in_monoid(&mut self, monoid: &Monoid, other: &Monoid) -> Limited<Monoid> {
        let (key, budget) = ((monoid.clone(), other.clone()), self.budget);
        if other.includes(monoid, budget)? {
            return Ok(key.0);
        }
        if !self.in_monoid.contains_key(&key) {
            let [periods, holes] = self.apery(monoid, |sum| other.contains(sum, budget))?;
            // A hole and some of these periods can add up to a further one.
            let holes = Hybrid::new(holes, Monoid::of_irreducible(periods.clone()), budget)?;
            let whole = Linear { base: Vector::from_elem(0, monoid[0].len()), periods: other.clone() };
            let (further, _) = self.sort_holes(&holes, &whole.into())?;
            self.in_monoid.insert(key.clone(), Monoid::new([periods, further].concat(), budget)?);
        }
        Ok(self.in_monoid[&key].clone())
    }

    /// The same set with fewer `periods`, which span the same cone, and more bases.
    fn over(&self, set: &Hybrid, periods: &Monoid) -> Limited<Hybrid> {
        if *periods == set.periods {
            return Ok(set.clone());
        }
        let steps = set.periods.filtered(|step| periods.binary_search(step).is_err());
        let (mut same, mut pending) = (Hybrid::empty(periods.clone()), BySize::of(set.bases()));
        while let Some(base) = pending.pop() {
            if same.insert(&base, self.budget)? {
                pending.push_sums(&base, &*steps, self.budget)?;
            }
        }
        Ok(same)
    }

    /// Bases for the part of `x` in `y`, and the rest of `x`. The periods of `x` are members of those of `y`.
    ///
    /// A vector outside `y` stays outside along some faces of the cone. The largest such face is found greedily,
    /// and the search goes on with the periods that leave it, which ends by Dickson's lemma. It need not go on from
    /// a vector that an earlier one leads to within the same face: on any path the faces only come later in the
    /// greedy order, and while the face stays the same, the height over it grows.
    fn sort_holes(&self, x: &Hybrid, y: &Hybrid) -> Limited<(Vec<Vector>, Vec<Hybrid>)> {
        let (budget, cone) = (self.budget, y.periods.cone(self.budget)?);
        let (mut members, rest) = x.bases_by(y, budget)?;
        if rest.is_empty() {
            return Ok((members, Vec::new()));
        }
        let lattice = y.periods.lattice(budget)?;
        let mut starts = FxHashMap::<Signed, Vec<Signed>>::default();
        for base in y.bases() {
            starts.entry(lattice.residue(signed(base))?).or_default().push(cone.heights(base)?);
        }
        let face_of = |period: &Vector| Ok(Face::from_iter(cone.heights(period)?.iter().map(|&h| h == 0)));
        let faces = x.periods.iter().map(face_of).collect::<Limited<Vec<_>>>()?;
        let distinct = OrderedSet::from_iter(&faces);
        let (mut holes, mut pending) = (OrderedMap::default(), BySize::of(&rest));
        while let Some(base) = pending.pop() {
            if y.contains(&base, budget)? {
                members.push(base);
                continue;
            }
            let (heights, residue) = (cone.heights(&base)?, lattice.residue(signed(&base))?);
            let mut face = vec![true; heights.len()];
            'faces: for other in &distinct {
                budget.spend(2)?;
                let wider = Face::from_iter(face.iter().zip(*other).map(|(&x, &y)| x && y));
                for start in starts.get(&residue).into_iter().flatten().filter(|_| wider != face) {
                    let rest = heights.iter().zip(start).map(|(x, y)| x - y).collect();
                    if y.periods.localisation(&wider, budget)?.contains(rest, budget)? {
                        continue 'faces;
                    }
                }
                face = wider;
            }
            let is_within = |own: &Face| face.iter().zip(own).all(|(&x, &y)| !x || y);
            let (along, leaving) = holes.entry(face.clone()).or_insert_with(|| {
                let face_at = |period: &Vector| x.periods.binary_search(period).map(|place| &faces[place]);
                let side = |side| x.periods.filtered(|period| face_at(period).is_ok_and(is_within) == side);
                (Hybrid::empty(side(true)), side(false))
            });
            if along.insert(&base, budget)? {
                pending.push_sums(&base, &**leaving, budget)?;
            }
        }
        Ok((members, holes.into_values().map(|(along, _)| along).collect()))
    }
}

/// The coordinates in which no period of `set` counts anything.
fn unused_coordinates(set: &Hybrid) -> Vec<usize> {
    let dimension = set.bases().first().map_or(0, Vector::len);
    (0..dimension).filter(|&place| set.periods.iter().all(|period| period[place] == 0)).collect()
}

/// Forms that are all at least what they are on `set` just within the translate of its span.
fn span_forms(set: &Hybrid, budget: &Budget) -> Limited<Vec<Signed>> {
    let Some(base) = set.bases().first() else { return Ok(Vec::new()) };
    let sum_of = |places: &[usize]| {
        let mut form = Signed::from_elem(0, base.len());
        places.iter().for_each(|&place| form[place] = 1);
        form
    };
    // One form does for all that `set` has none of, and it cuts away most.
    let (absent, fixed): (Vec<_>, Vec<_>) = unused_coordinates(set).into_iter().partition(|&i| base[i] == 0);
    let equations = [sum_of(&absent)].into_iter().chain(fixed.iter().map(|&place| sum_of(&[place])));
    let equations = equations.chain(set.periods.cone(budget)?.equations.iter().cloned());
    Ok(equations.flat_map(|form| [form.iter().map(|weight| -weight).collect(), form]).collect())
}
