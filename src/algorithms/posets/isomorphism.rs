//! Whether two posets are the same but for the names of their events.
//!
//! The events of both Hasse diagrams are coloured by what is around them, until that tells no more apart. Where
//! a colour has several events, one from each side gets a colour of its own, in every way that might work.

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::objects::poset::Poset;
use rustc_hash::FxHashSet;

/// For each side, the colour of each event.
type Colours = [Vec<usize>; 2];

pub fn are_isomorphic([p, q]: [&Poset; 2], budget: &Budget) -> Limited<bool> {
    if p.size() != q.size() {
        return Ok(false);
    }
    budget.enter_phase("matching events");
    let sides = [p.reduced(budget)?, q.reduced(budget)?];
    let mut palette = SliceTable::default();
    let mut colours = Colours::default();
    for (side, poset) in sides.iter().enumerate() {
        for (a, level) in poset.labels.iter().zip(poset.levels(budget)?) {
            colours[side].push(palette.intern(&[a.index(), level]).0);
        }
    }
    Search { sides, budget }.extends(colours)
}

struct Search<'a> {
    sides: [Poset; 2],
    budget: &'a Budget,
}

impl Search<'_> {
    /// Whether some isomorphism keeps these colours.
    fn extends(&self, mut colours: Colours) -> Limited<bool> {
        let mut known = 0;
        let classes = loop {
            let classes = self.classes(&colours)?;
            if classes.values().any(|[left, right]| left.len() != right.len()) {
                return Ok(false);
            }
            if self.pair_off(classes.values())? {
                return Ok(true);
            }
            if classes.len() == known {
                break classes;
            }
            known = classes.len();
            colours = self.refined(&colours)?;
        };
        let open = classes.into_values().filter(|[left, _]| left.len() > 1);
        let Some([left, right]) = open.min_by_key(|[left, _]| left.len()) else { return Ok(false) };
        let mut tried = FxHashSet::default();
        for y in right {
            // A twin would fare the same.
            if !tried.insert((&self.sides[1].below[y], &self.sides[1].above[y])) {
                continue;
            }
            let mut paired = colours.clone();
            paired[0][left[0]] = usize::MAX;
            paired[1][y] = usize::MAX;
            if self.budget.descend(|| self.extends(paired))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The events of each colour, on each side.
    fn classes(&self, colours: &Colours) -> Limited<OrderedMap<usize, [Vec<usize>; 2]>> {
        let mut classes = OrderedMap::<usize, [Vec<usize>; 2]>::default();
        for (side, colours) in colours.iter().enumerate() {
            for (event, &colour) in colours.iter().enumerate() {
                self.budget.tick()?;
                classes.entry(colour).or_default()[side].push(event);
            }
        }
        Ok(classes)
    }

    /// Whether it is an isomorphism to pair the events of each class in their order.
    fn pair_off<'c>(&self, classes: impl Iterator<Item = &'c [Vec<usize>; 2]>) -> Limited<bool> {
        let [p, q] = &self.sides;
        let mut image = vec![0; p.size()];
        for (&x, &y) in classes.flat_map(|[left, right]| left.iter().zip(right)) {
            image[x] = y;
        }
        for (x, uppers) in p.above.iter().enumerate() {
            self.budget.spend(1 + uppers.len())?;
            let theirs = &q.above[image[x]];
            if uppers.len() != theirs.len()
                || uppers.iter().any(|&y| theirs.binary_search(&image[y]).is_err())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Two events keep one colour if they also have the same colours next to them.
    fn refined(&self, colours: &Colours) -> Limited<Colours> {
        let mut palette = SliceTable::default();
        let mut refined = Colours::default();
        for (side, poset) in self.sides.iter().enumerate() {
            for event in 0..poset.size() {
                // A colour tells its level, and so whether a neighbour is below or above.
                let neighbours = poset.below[event].iter().chain(&poset.above[event]);
                let mut around = Vec::from_iter(neighbours.map(|&x| colours[side][x]));
                self.budget.sort(&mut around, usize::cmp)?;
                around.push(colours[side][event]);
                refined[side].push(palette.intern(&around).0);
            }
        }
        Ok(refined)
    }
}
