//! A poset that has an N, as a block that reads back.

use super::markup::{COMMA, Markup, Tone, markup};
use super::printer::{Layout, Printer, letter};
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::poset::PosetWithN;

pub const BELOW: (Tone, &str) = (Tone::Relation, " < ");

pub fn event(poset: &PosetWithN, x: usize) -> Markup {
    let name = &*poset.names[x];
    let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
    markup![(if is_number { Tone::BareLetter } else { Tone::Letter }, name)]
}

/// `w < y, x < y, x < z`.
pub fn pairs_of_n(poset: &PosetWithN) -> Markup {
    let [w, x, y, z] = poset.n;
    let pair = |(lower, upper)| markup![event(poset, lower), BELOW, event(poset, upper)];
    Markup::join([(w, y), (x, y), (x, z)].map(pair), COMMA)
}

/// Whether each event is labelled by its own name.
pub fn is_named_by_letters(alphabet: &Alphabet, PosetWithN { poset, names, .. }: &PosetWithN) -> bool {
    poset.labels.iter().zip(names).all(|(&a, name)| !alphabet.is_complement(a) && alphabet.name(a) == &**name)
}

impl Printer<'_> {
    pub fn poset(&mut self, alphabet: &Alphabet, whole: &PosetWithN, layout: Layout) -> Limited<()> {
        let poset = &whole.poset;
        let mut is_first = true;
        let mut row = |printer: &mut Self, row: Markup| {
            printer.begin_row(layout, std::mem::take(&mut is_first))?;
            printer.add(row)
        };
        self.add(markup![(Tone::Keyword, "poset"), " {"])?;
        let needs_letters = !is_named_by_letters(alphabet, whole);
        for (x, &a) in poset.labels.iter().enumerate() {
            if needs_letters {
                row(self, markup![event(whole, x), (Tone::Punctuation, ": "), letter(alphabet, a)])?;
            } else if poset.below[x].is_empty() && poset.above[x].is_empty() {
                row(self, event(whole, x))?;
            }
        }
        for (x, y) in poset.pairs() {
            row(self, markup![event(whole, x), BELOW, event(whole, y)])?;
        }
        self.end_block(layout)
    }
}
