//! Restricts the tests of a multiset level.
//!
//! The right operand only sees how many parts there are of each class. So the bases and periods of the left
//! operand that look alike to it are gathered into *bundles*, and the arithmetic only counts bundles.

use super::labels::{Labels, Restriction};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::multiset::Multisets;
use crate::algorithms::semilinear::cuts::Cutter;
use crate::algorithms::semilinear::monoid::{Monoid, Vector, plus, size};
use crate::algorithms::semilinear::{Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use crate::base::{OrderedMap, OrderedSet};

/// A union of multisets of labels, all of one size.
pub type Bundle = Vec<Vector>;

/// Linear sets that count bundles.
pub struct Counted {
    pub bundles: Vec<Bundle>,
    pub sets: Semilinear,
    /// The letters of the restriction that are not in the sets.
    pub other_letters: Vec<u32>,
}

/// The places that `vector` counts.
pub fn support(vector: &[u64]) -> impl Iterator<Item = usize> {
    (0..vector.len()).filter(|&place| vector[place] > 0)
}

/// The labels of a bundle whose multisets have one part each.
pub fn single_labels(bundle: &Bundle) -> Option<Vec<usize>> {
    bundle.iter().map(|variant| support(variant).next().filter(|_| size(variant) == 1)).collect()
}

pub fn count(labels: &Labels<'_>, restriction: &Restriction, budget: &Budget) -> Limited<Counted> {
    let classes = labels.classes.len();
    let (bundles, start) = bundled(labels, restriction, budget)?;
    let leaves: Vec<&[u32]> = labels.classes.iter().map(Vec::as_slice).collect();
    let right = Multisets::new(labels.level, &restriction.right, &leaves, budget)?.counts(budget)?;
    // The right operand does not mind which bundles the parts come from.
    let zero = Vector::from_elem(0, classes + bundles.len());
    let unit = |place| Vector::from_iter((0..zero.len()).map(|other| u64::from(other == place)));
    let any_bundles = Linear::new(zero.clone(), (classes..zero.len()).map(unit).collect(), budget)?;
    let right = right.mapped(|vector| [vector, &zero[classes..]].concat().into(), budget)?;
    let right = right.times(&Semilinear(vec![any_bundles.into()]), budget)?;
    let restricted = match labels.operation {
        Operation::Intersection => Cutter::new(budget).intersection(&start, &right)?,
        Operation::Difference => Cutter::new(budget).cut(&start, &right)?.outside,
    };
    let mut pending = Vec::from_iter(restricted.linears());
    // A multiset of one part may stay only if it is one of the letters that are wanted anyway.
    let wanted_letters = |vector: &[u64]| {
        let chosen = single_labels(&bundles[support(&vector[classes..]).next()?])
            .filter(|_| size(&vector[..classes]) == 1)?;
        let (letters, atoms) =
            (labels.letters(&chosen), chosen.iter().flat_map(|&label| &labels.labels[label].atoms));
        let are_wanted = letters.iter().all(|letter| restriction.letters.contains(letter));
        (are_wanted && labels.composite(atoms.copied()).is_empty()).then_some(letters)
    };
    let (mut sets, mut other_letters) = (Vec::new(), restriction.letters.clone());
    while let Some(set) = pending.pop() {
        budget.spend(1 + set.periods.len())?;
        let included = wanted_letters(&set.base);
        if size(&set.base[..classes]) >= 2 || included.is_some() {
            other_letters.retain(|letter| !included.iter().flatten().any(|other| other == letter));
            sets.push(set);
            continue;
        }
        for period in &*set.periods {
            pending.push(Linear { base: plus(&set.base, period)?, periods: set.periods.clone() });
        }
    }
    let sets = Semilinear::union(sets, budget)?.mapped(|vector| vector[classes..].into(), budget)?;
    let sets = without_lesser_sets(&sets, &bundles, labels, budget)?;
    Ok(Counted { bundles, sets, other_letters })
}

/// The bundles, and the left operand as linear sets that count first the classes and then the bundles.
fn bundled(
    labels: &Labels<'_>,
    restriction: &Restriction,
    budget: &Budget,
) -> Limited<(Vec<Bundle>, Semilinear)> {
    let leaves: Vec<&[u32]> = labels.labels.iter().map(|label| std::slice::from_ref(&label.leaf)).collect();
    let seen = |variant: &Vector| {
        let mut counts = Vector::from_elem(0, labels.classes.len());
        for (label, &count) in labels.labels.iter().zip(variant) {
            counts[label.class] = counts[label.class].saturating_add(count);
        }
        counts
    };
    let mut bases = OrderedMap::<(Vector, Monoid), Bundle>::default();
    let left = Multisets::new(labels.level, &restriction.left, &leaves, budget)?.counts(budget)?;
    for Linear { base, periods } in left.linears() {
        bases.entry((seen(&base), periods)).or_default().push(base);
    }
    let mut bundles = OrderedSet::<Bundle>::default();
    let mut numbered = |variants: Bundle| {
        let kept = greatest(variants, |x, y| is_lesser(x, y, |p, q| labels.is_within(p, q)), budget)?;
        // A single multiset is counted label by label, so that equal sums of such are seen to be equal.
        let [only] = &kept[..] else { return Ok(vec![(bundles.insert_full(kept).0, 1)]) };
        let alone = |label| {
            let is_same = |&other: &usize| {
                let [x, y] = [label, other].map(|label| &labels.labels[label]);
                x.class == y.class && x.atoms == y.atoms
            };
            let first = (0..label).find(is_same).unwrap_or(label);
            vec![Vector::from_iter((0..only.len()).map(|other| u64::from(other == first)))]
        };
        Ok(support(only).map(|label| (bundles.insert_full(alone(label)).0, only[label])).collect())
    };
    let mut sets = Vec::new();
    for ((_, periods), variants) in bases {
        let mut alike = OrderedMap::<Vector, Bundle>::default();
        periods.iter().for_each(|period| alike.entry(seen(period)).or_default().push(period.clone()));
        sets.push((
            numbered(variants)?,
            alike.into_values().map(&mut numbered).collect::<Limited<Vec<_>>>()?,
        ));
    }
    let vector = |taken: Vec<(usize, u64)>| {
        let mut counts = Vector::from_elem(0, labels.classes.len() + bundles.len());
        for (bundle, times) in taken {
            counts[labels.classes.len() + bundle] += times;
            for (count, each) in counts.iter_mut().zip(seen(&bundles[bundle][0])) {
                *count = add_multiple(*count, times, each)?;
            }
        }
        Ok(counts)
    };
    let linear = |(base, periods): (_, Vec<_>)| {
        Linear::new(vector(base)?, periods.into_iter().map(vector).collect::<Limited<_>>()?, budget)
    };
    let sets = sets.into_iter().map(linear).collect::<Limited<Vec<_>>>()?;
    Ok((bundles.into_iter().collect(), Semilinear::union(sets, budget)?))
}

/// Since labels overlap, a period or a whole set can lie within another that counts something else.
fn without_lesser_sets(
    sets: &Semilinear,
    bundles: &[Bundle],
    labels: &Labels<'_>,
    budget: &Budget,
) -> Limited<Semilinear> {
    budget.spend(bundles.len() * bundles.len())?;
    let is_within = |xs: &Bundle, ys: &Bundle| {
        xs.iter().all(|x| ys.iter().any(|y| is_lesser(x, y, |p, q| labels.is_within(p, q))))
    };
    let order =
        Vec::from_iter(bundles.iter().map(|xs| Vec::from_iter(bundles.iter().map(|ys| is_within(xs, ys)))));
    if (0..bundles.len()).all(|x| (0..bundles.len()).all(|y| x == y || !order[x][y])) {
        return Ok(sets.clone());
    }
    let is_below = |x: &Vector, y: &Vector| is_lesser(x, y, |p, q| order[p][q]);
    let mut thinned = Vec::new();
    for part in &sets.0 {
        let periods = Monoid::of_irreducible(greatest(part.periods.to_vec(), is_below, budget)?);
        thinned
            .extend(part.bases().iter().map(|base| Linear { base: base.clone(), periods: periods.clone() }));
    }
    let is_covered = |x: &Linear, y: &Linear| {
        let steps = y.periods.iter().filter(|step| size(&y.base).saturating_add(size(step)) == size(&x.base));
        let mut starts = steps.filter_map(|step| plus(&y.base, step).ok());
        (is_below(&x.base, &y.base) || starts.any(|start| is_below(&x.base, &start)))
            && (x.periods == y.periods || x.periods.iter().all(|p| y.periods.iter().any(|q| is_below(p, q))))
    };
    Semilinear::union(greatest(thinned, is_covered, budget)?, budget)
}

/// Whether the items that `x` counts can be paired off with those of `y`, each within its partner. The
/// pairing is greedy, so only a yes is certain.
fn is_lesser(x: &[u64], y: &[u64], is_within: impl Fn(usize, usize) -> bool) -> bool {
    if size(x) != size(y) {
        return false;
    }
    let mut spare = Vector::from_iter(y.iter().zip(x).map(|(y, &x)| y.saturating_sub(x)));
    support(x).all(|item| {
        let mut missing = x[item].saturating_sub(y[item]);
        for partner in support(y).filter(|&partner| is_within(item, partner)) {
            let taken = missing.min(spare[partner]);
            (missing, spare[partner]) = (missing - taken, spare[partner] - taken);
        }
        missing == 0
    })
}

/// `items` without those that are below one that is kept.
fn greatest<T>(items: Vec<T>, is_below: impl Fn(&T, &T) -> bool, budget: &Budget) -> Limited<Vec<T>> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        budget.spend(1 + 4 * kept.len())?;
        if !kept.iter().any(|other| is_below(&item, other)) {
            kept.retain(|other| !is_below(other, &item));
            kept.push(item);
        }
    }
    Ok(kept)
}
