//! The choices of one element from each of several domains, with sizes that add up to a total.

use super::claim::Instance;
use super::domain::{Domain, Pick};
use rustc_hash::FxHashSet;

/// Goes through them as an odometer does: the last variable changes fastest, and each grows in size.
pub struct Instances<'a> {
    places: Vec<Place<'a>>,
    /// One for each variable that has been begun. `chosen` has the picks of all but the last.
    wheels: Vec<Wheel<'a>>,
    chosen: Instance,
    /// The pairs of a place and a size that the variables from there on cannot add up to. A family may lack
    /// some sizes, and each pick before such a dead end would find it again.
    dead_ends: FxHashSet<(usize, usize)>,
    given: u64,
}

/// A variable's domain, and the least and greatest total size of the variables after it.
struct Place<'a> {
    domain: &'a Domain,
    least_later: usize,
    most_later: usize,
}

struct Wheel<'a> {
    /// The size that this variable and the later ones have to make up.
    wanted: usize,
    picks: Box<dyn Iterator<Item = (usize, Pick)> + 'a>,
    /// The instances that had been given when it was begun.
    given_before: u64,
}

impl<'a> Instances<'a> {
    pub fn new(domains: impl DoubleEndedIterator<Item = &'a Domain>, total: usize) -> Self {
        let mut places = Vec::new();
        let (mut least_later, mut most_later) = (0, 0usize);
        for domain in domains.rev() {
            places.push(Place { domain, least_later, most_later });
            least_later += domain.least_size();
            most_later = most_later.saturating_add(domain.greatest_size().unwrap_or(total));
        }
        places.reverse();
        let mut instances = Self {
            places,
            wheels: Vec::new(),
            chosen: Vec::new(),
            dead_ends: FxHashSet::default(),
            given: 0,
        };
        instances.begin_wheel(total);
        instances
    }

    fn begin_wheel(&mut self, wanted: usize) {
        let Place { domain, least_later, most_later } = self.places[self.wheels.len()];
        let end = (wanted + 1).saturating_sub(least_later).min(domain.greatest_size().unwrap_or(wanted) + 1);
        let sizes = wanted.saturating_sub(most_later)..end;
        let picks = sizes.flat_map(move |size| domain.of_size(size).map(move |pick| (size, pick)));
        self.wheels.push(Wheel { wanted, picks: Box::new(picks), given_before: self.given });
    }
}

impl Iterator for Instances<'_> {
    type Item = Instance;

    fn next(&mut self) -> Option<Instance> {
        loop {
            let place = self.wheels.len().checked_sub(1)?;
            let wheel = &mut self.wheels[place];
            let Some((size, pick)) = wheel.picks.next() else {
                if wheel.given_before == self.given {
                    self.dead_ends.insert((place, wheel.wanted));
                }
                self.wheels.pop();
                self.chosen.pop();
                continue;
            };
            let rest = wheel.wanted - size;
            if place + 1 == self.places.len() {
                self.given += 1;
                return Some(self.chosen.iter().cloned().chain([pick]).collect());
            }
            if !self.dead_ends.contains(&(place + 1, rest)) {
                self.chosen.push(pick);
                self.begin_wheel(rest);
            }
        }
    }
}
