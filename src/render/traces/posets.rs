//! The dependencies of a poset, as they were held against what should refine it.

use super::{Row, Section};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::poset::Poset;
use crate::render::text::markup::{Tone, markup};
use crate::render::text::poset::BELOW;
use crate::render::text::printer::letter;

/// The pairs are tried in their order, up to the one that is `broken`.
pub fn dependencies(
    alphabet: &Alphabet,
    poset: &Poset,
    broken: Option<[Letter; 2]>,
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    let row = |[a, b]: [Letter; 2], note| {
        Row::new(0, markup![letter(alphabet, a), BELOW, letter(alphabet, b)]).noting(markup![note])
    };
    let pairs = poset.pairs().map(|(x, y)| [poset.labels[x], poset.labels[y]]);
    let mut kept = pairs.take_while(|&pair| Some(pair) != broken);
    let mut rows = Vec::new();
    for pair in kept.by_ref().take(capacity) {
        budget.tick()?;
        rows.push(row(pair, "kept"));
    }
    rows.extend(broken.map(|pair| row(pair, "broken")));
    let subject = if broken.is_some() {
        " in the witness"
    } else {
        " in all of the left side, which has the same events"
    };
    Ok(Section::new(markup![(Tone::Keyword, "Dependencies"), subject], rows, kept.count()))
}
