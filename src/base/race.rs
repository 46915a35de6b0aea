//! The one way to choose between methods: let them race.
//!
//! Often each of two exact methods is quick where the other is hopeless, and nothing cheap tells which
//! case is at hand. So they take turns, with an allowance of steps that grows fourfold each round. The
//! whole costs a constant times what the better method would have cost alone. Predicting the winner
//! from the input was turned down: a wrong guess costs exponentially more.

use super::limits::Limited;

const GROWTH: u64 = 4;

/// Plays `round` with growing allowances, from `first` steps, until it has an answer. A round gives each
/// of its methods a share of the allowance, through [`Budget::attempt`](super::budget::Budget::attempt).
pub fn race<T>(first: u64, mut round: impl FnMut(u64) -> Limited<Option<T>>) -> Limited<T> {
    let mut allowance = first.max(1);
    loop {
        if let Some(answer) = round(allowance)? {
            return Ok(answer);
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
}
