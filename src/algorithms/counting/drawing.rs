//! Draws a member of a class, by the recursive method (Nijenhuis and Wilf, 1978): each choice is as likely as the
//! share of the members that it leads to. All arithmetic is on integers, so a seed draws the same one everywhere.

use super::classes::{Class, Construction, Split, Tables};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::random::below;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Pomset, Pomsets};
use fastrand::Rng;
use num_bigint::BigUint;

/// For a class that has sequences of so many events.
pub fn draw(
    tables: &Tables,
    class: Class,
    events: u64,
    rng: &mut Rng,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Pomset> {
    let mut drawer = Drawer { tables, rng, pomsets, budget, list: Vec::new() };
    drawer.append(class, events)?;
    drawer.pomsets.sequence(&drawer.list, budget)
}

struct Drawer<'a> {
    tables: &'a Tables,
    rng: &'a mut Rng,
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
    list: Vec<Pomset>,
}

impl Drawer<'_> {
    fn append(&mut self, class: Class, events: u64) -> Limited<()> {
        let (tables, budget) = (self.tables, self.budget);
        let Some(count) = tables.count(class, events).filter(|_| events > 0) else { return Ok(()) };
        let start = self.list.len();
        match *tables.classes.construction(class) {
            Construction::Letters(ref letters) => self.append_letters(letters, 1),
            Construction::Multisets(parts, _)
                if let Construction::Letters(letters) = tables.classes.construction(parts) =>
            {
                self.append_letters(letters, events)
            }
            Construction::Multisets(..) => self.append_split(class, events, &(count * events)),
            Construction::Composed(how, list) => {
                budget.descend(|| self.append(list, events))?;
                let whole = self.pomsets.compose(how, &self.list.split_off(start), budget)?;
                self.list.push(whole);
                Ok(())
            }
            Construction::Empty | Construction::Union(_) | Construction::Pair(..) => {
                self.append_split(class, events, count)
            }
        }
    }

    fn append_split(&mut self, class: Class, events: u64, total_weight: &BigUint) -> Limited<()> {
        let budget = self.budget;
        let chosen = self.number_below(total_weight);
        let mut passed = BigUint::ZERO;
        let split = self.tables.find_split(class, events, budget, |weight| {
            passed += weight;
            passed > chosen
        })?;
        let Some(Split { first, events: each, copies, rest }) = split else { return Ok(()) };
        let start = self.list.len();
        budget.descend(|| self.append(first, each))?;
        let end = self.list.len();
        for _ in 1..copies {
            self.list.extend_from_within(start..end);
        }
        budget.descend(|| self.append(rest, events - copies * each))
    }

    /// A multiset of letters is an arrangement of its events, and of a bar between each two letters.
    fn append_letters(&mut self, letters: &[Letter], mut events: u64) -> Limited<()> {
        if events == 1 {
            self.list.push(Pomset::letter(letters[below(letters.len(), self.rng)]));
            return Ok(());
        }
        let mut bars = letters.len() - 1;
        while events > 0 {
            self.budget.tick()?;
            if self.rng.u64(..events + bars as u64) < events {
                self.list.push(Pomset::letter(letters[bars]));
                events -= 1;
            } else {
                bars -= 1;
            }
        }
        Ok(())
    }

    /// Takes as many random bits as `end` has, until they are less than it.
    fn number_below(&mut self, end: &BigUint) -> BigUint {
        let digits = end.bits().div_ceil(32);
        loop {
            let number =
                BigUint::new((0..digits).map(|_| self.rng.u32(..)).collect()) >> (32 * digits - end.bits());
            if number < *end {
                return number;
            }
        }
    }
}
