//! Random indices that are the same on 32 and on 64 bits, which those of `Rng::usize` are not.

use fastrand::Rng;

pub fn below(end: usize, rng: &mut Rng) -> usize {
    rng.u64(..end as u64) as usize
}

pub fn one_of<I: IntoIterator<IntoIter: ExactSizeIterator>>(items: I, rng: &mut Rng) -> Option<I::Item> {
    let mut items = items.into_iter();
    if items.len() == 0 { None } else { items.nth(below(items.len(), rng)) }
}
