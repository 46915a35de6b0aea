//! The limits on one statement, and the error for reaching one.

use std::time::Duration;

/// How large a statement may get.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    /// Brackets open at once, in input and in output.
    pub nesting: u64,
    /// The `n` of `e^n` and `e^(n)`.
    pub power: u64,
    /// Events of a pomset that is written out.
    pub events: u64,
    /// States of an automaton built from an expression.
    pub states: u64,
    /// Items of a list.
    pub members: u64,
    /// Calls of the user's functions that are under way at once.
    pub calls: u64,
    /// Bytes of one result.
    pub output: u64,
    /// Mebibytes held by the session.
    pub memory: u64,
    /// Steps spent looking for a witness where no decision procedure applies.
    pub search: u64,
    pub timeout: Option<Duration>,
    /// The names of the [`methods`](super::methods) that are turned off.
    pub without: &'static [&'static str],
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 1_000_000,
            power: 5_000_000,
            events: 50_000_000,
            states: 2_000_000,
            members: 2_000_000,
            calls: 100_000,
            output: 64_000_000,
            memory: 1536,
            search: 3_000_000,
            timeout: None,
            without: &[],
        }
    }
}

/// Why a computation stopped without an answer. Never a verdict, and never cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Interrupted,
    Timeout,
    Memory(u64),
    Nesting(u64),
    Power(u64),
    Events(u64),
    States(u64),
    Members(u64),
    Calls(u64),
    /// A number of more than [`MOST_DIGITS`].
    Digits,
    Output(u64),
    Overflow,
    /// The allowance of [`Budget::attempt`](super::budget::Budget::attempt), which catches it.
    Effort,
    /// Every method that could answer is turned off.
    NoMethod,
}

/// Reading or printing a number takes time quadratic in its length, and cannot be stopped.
pub const MOST_DIGITS: usize = 100_000;

impl Limit {
    /// Whether this ends a whole statement, and not just one instance of a search.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Interrupted | Self::Timeout | Self::Memory(_))
    }

    /// The setting, and the flag, that raises this limit.
    pub fn setting(self) -> Option<&'static str> {
        match self {
            Self::Timeout => Some("timeout"),
            Self::Memory(_) => Some("memory"),
            Self::Nesting(_) => Some("nesting"),
            Self::Power(_) => Some("power"),
            Self::Events(_) => Some("events"),
            Self::States(_) => Some("states"),
            Self::Members(_) => Some("members"),
            Self::Calls(_) => Some("calls"),
            Self::Output(_) => Some("output"),
            Self::Effort => Some("search"),
            Self::Interrupted | Self::Overflow | Self::Digits | Self::NoMethod => None,
        }
    }
}

/// The result of anything that can run long.
pub type Limited<T> = Result<T, Limit>;

/// Counts stay below this, so that a few of them can be added without a check.
pub const COUNT_CEILING: u64 = 1 << 62;

/// `total + count * each`, unless that passes [`COUNT_CEILING`].
pub fn add_multiple(total: u64, count: u64, each: u64) -> Limited<u64> {
    let sum = count.saturating_mul(each).saturating_add(total);
    if sum < COUNT_CEILING { Ok(sum) } else { Err(Limit::Overflow) }
}

/// A count as a length. On 32 bits a cast could make a small one of it, where this is too large to have.
pub fn as_length(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}
