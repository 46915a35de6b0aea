//! The limits that a program is likely to set. `:set` has the others.

use crate::base::limits;
use crate::shell::settings::{self, Settings};
use std::time::Duration;

/// How far one statement or question may go. Reaching a limit is an [`Error`](crate::Error), but for `search`.
///
/// A number is brought into the range that `:set` allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// There is none by default.
    pub timeout: Option<Duration>,
    /// Steps spent where no decision procedure applies, before the verdict is unknown.
    pub search: u64,
    /// States of an automaton that is built.
    pub states: u64,
    /// Events of a pomset that is written out.
    pub events: u64,
}

impl Default for Limits {
    fn default() -> Self {
        let limits::Limits { timeout, search, states, events, .. } = limits::Limits::default();
        Self { timeout, search, states, events }
    }
}

impl Limits {
    pub(super) fn apply(self, to: &mut Settings) {
        to.limits.timeout = self.timeout;
        for (name, value) in [("search", self.search), ("states", self.states), ("events", self.events)] {
            if let Some(setting) = settings::find(name) {
                setting.set_limit(to, value);
            }
        }
    }
}
