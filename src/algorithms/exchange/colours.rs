//! The colours of the search, which keep the components of a parallel composition apart.
//!
//! The events of a parallel composition have one colour, above all that was usable before it began. When a
//! component ends, what it has coloured is *frozen*, above any colour that an event can have, since the next
//! component does not wait for it. When the composition ends, its frozen nodes get the colour of the events
//! around it. On the way in, the colours in use are renumbered without gaps, so that a composition is read
//! once for all the places that differ only in how deep they are.

use super::positions::{Colour, Head, Paint, Position, Positions};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The frozen colours lie in the opposite order, so that of an inner composition is thawed first.
fn frozen(colour: Colour) -> Colour {
    Colour::MAX - colour
}

/// For the end of a component whose events have this colour.
pub fn freeze(colour: Colour) -> Paint {
    Paint::Replace(colour, frozen(colour))
}

/// How to read a parallel composition.
#[derive(Clone, Copy)]
pub struct Brackets {
    pub open: Paint,
    /// Of the events inside.
    pub colour: Colour,
    pub close: Paint,
}

impl Brackets {
    /// For a composition that begins at one of `members`, among events of the colour `outside`.
    pub fn at(
        positions: &mut Positions,
        members: &[Position],
        outside: Colour,
        budget: &Budget,
    ) -> Limited<Self> {
        let (mut colours, mut pending, mut seen) = (BTreeSet::new(), members.to_vec(), FxHashSet::default());
        while let Some(at) = pending.pop() {
            budget.tick()?;
            let facts = positions.facts(at);
            if facts.lowest == facts.highest {
                colours.insert(facts.lowest);
            } else if at != Position::DONE && seen.insert(at) {
                if let Head::Node(_, colour) = positions.head(at) {
                    colours.insert(colour);
                }
                pending
                    .extend(positions.threads(at).iter().map(|thread| thread.0).chain([positions.rest(at)]));
            }
        }
        let (usable, idle): (Vec<Colour>, Vec<Colour>) =
            colours.into_iter().partition(|&colour| colour <= outside);
        let colour = usable.len().max(idle.len() + 1) as Colour;
        let refrozen = (1..=idle.len() as Colour).rev().map(frozen);
        let open = Vec::from_iter(usable.into_iter().zip(0..).chain(idle.into_iter().zip(refrozen)));
        let mut close =
            Vec::from_iter(open.iter().map(|&(old, new)| (new, old)).chain([(frozen(colour), outside)]));
        close.sort_unstable();
        Ok(Self { open: positions.table_of(&open), colour, close: positions.table_of(&close) })
    }
}
