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
    /// Pomsets in a list of the members of a language.
    pub members: u64,
    /// Bytes of one result.
    pub output: u64,
    /// Mebibytes held by the whole process.
    pub memory: u64,
    /// Steps spent looking for a witness where no decision procedure applies.
    pub search: u64,
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 1_000_000,
            power: 5_000_000,
            events: 50_000_000,
            states: 2_000_000,
            members: 2_000_000,
            output: 64_000_000,
            memory: 1536,
            search: 3_000_000,
            timeout: None,
        }
    }
}

/// Why a computation stopped without an answer. Never a verdict, and never cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("interrupted")]
    Interrupted,
    #[error("the timeout was reached")]
    Timeout,
    #[error("the memory limit of {0} MiB was reached")]
    Memory(u64),
    #[error("the nesting limit of {0} brackets was reached")]
    Nesting(u64),
    #[error("the power limit of {0} was reached")]
    Power(u64),
    #[error("the events limit of {0} was reached")]
    Events(u64),
    #[error("the states limit of {0} was reached")]
    States(u64),
    #[error("the members limit of {0} was reached")]
    Members(u64),
    #[error("the output limit of {0} bytes was reached")]
    Output(u64),
    #[error("a count went past the fixed limit of 2^62 events")]
    Overflow,
    /// The allowance of [`Budget::attempt`](super::budget::Budget::attempt), which catches it.
    #[error("the search limit was reached")]
    Effort,
}

impl Limit {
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
            Self::Output(_) => Some("output"),
            Self::Effort => Some("search"),
            Self::Interrupted | Self::Overflow => None,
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
