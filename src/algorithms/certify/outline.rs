//! What is quickly known of the members of a normal term. It settles most false inequalities at once.

use super::finder::Finder;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term};

/// A set of letters has a bit for each, which several share if there are many.
#[derive(Clone, Copy, Default)]
pub struct Outline {
    letters: u64,
    /// The letters that every member has.
    required: u64,
    /// Those of the events that nothing comes before, and after.
    first: u64,
    last: u64,
    /// Those that are members.
    singles: u64,
    has_parallel_events: bool,
    has_ordered_events: bool,
    pub least_events: u64,
    most_events: u64,
    /// The most events if no `*` or `†` takes a turn.
    pub most_without_turns: u64,
}

impl Outline {
    /// False only if the inequality is.
    pub fn may_be_below(self, upper: Self, has_exchange: bool) -> bool {
        let within = |small: u64, large: u64| small & !large == 0;
        within(self.letters, upper.letters)
            && within(upper.required, self.required)
            && within(self.first, upper.first)
            && within(self.last, upper.last)
            && within(self.singles, upper.singles)
            && (upper.has_parallel_events || !self.has_parallel_events)
            && (upper.has_ordered_events || !self.has_ordered_events || has_exchange)
            && upper.least_events <= self.least_events
            && self.most_events <= upper.most_events
    }

    /// `set`, if this has the empty pomset.
    fn lets_through(self, set: u64) -> u64 {
        if self.least_events == 0 { set } else { 0 }
    }

    fn sum(f: Self, g: Self) -> Self {
        Self {
            letters: f.letters | g.letters,
            required: f.required & g.required,
            first: f.first | g.first,
            last: f.last | g.last,
            singles: f.singles | g.singles,
            has_parallel_events: f.has_parallel_events || g.has_parallel_events,
            has_ordered_events: f.has_ordered_events || g.has_ordered_events,
            least_events: f.least_events.min(g.least_events),
            most_events: f.most_events.max(g.most_events),
            most_without_turns: f.most_without_turns.max(g.most_without_turns),
        }
    }

    /// What both products have.
    fn product(f: Self, g: Self) -> Self {
        Self {
            required: f.required | g.required,
            singles: g.lets_through(f.singles) | f.lets_through(g.singles),
            least_events: f.least_events.saturating_add(g.least_events),
            most_events: f.most_events.saturating_add(g.most_events),
            most_without_turns: f.most_without_turns.saturating_add(g.most_without_turns),
            ..Self::sum(f, g)
        }
    }

    /// What both closures have.
    fn closure(f: Self) -> Self {
        Self { required: 0, least_events: 0, most_events: u64::MAX, most_without_turns: 0, ..f }
    }
}

impl Finder<'_> {
    pub(super) fn outline(&mut self, e: Term) -> Limited<Outline> {
        if let Some(&known) = self.outlines.get(&e) {
            return Ok(known);
        }
        let form = self.terms.form(e);
        // The operands of a normal product or closure have members that are not empty.
        let outline = match self.budget.descend(|| form.try_map(|operand| self.outline(operand)))? {
            Form::Zero | Form::One => Outline::default(),
            Form::Letter(letter) => {
                let bit = 1 << (letter.index() % 64);
                let sizes =
                    Outline { least_events: 1, most_events: 1, most_without_turns: 1, ..Outline::default() };
                Outline { letters: bit, required: bit, first: bit, last: bit, singles: bit, ..sizes }
            }
            Form::Sum(f, g) => Outline::sum(f, g),
            Form::Seq(f, g) => Outline {
                first: f.first | f.lets_through(g.first),
                last: g.last | g.lets_through(f.last),
                has_ordered_events: true,
                ..Outline::product(f, g)
            },
            Form::Par(f, g) => Outline { has_parallel_events: true, ..Outline::product(f, g) },
            Form::Star(f) => Outline { has_ordered_events: true, ..Outline::closure(f) },
            Form::Dagger(f) => Outline { has_parallel_events: true, ..Outline::closure(f) },
        };
        self.outlines.insert(e, outline);
        Ok(outline)
    }
}
