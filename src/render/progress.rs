//! The line that says what a long statement is doing.

use super::text::markup::count;
use crate::base::budget::{Progress, Tally};
use std::time::Duration;

const SHOWN_AFTER: Duration = Duration::from_secs(1);
const SHOWN_EVERY: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct ProgressLine {
    /// How long the statement had run when the line was last shown.
    shown: Option<Duration>,
}

impl ProgressLine {
    /// The new text of the line, if it is time for one.
    pub fn next(&mut self, Progress { phase, steps, tally, elapsed }: Progress) -> Option<String> {
        if elapsed < SHOWN_AFTER || self.shown.is_some_and(|last| elapsed.abs_diff(last) < SHOWN_EVERY) {
            return None;
        }
        self.shown = Some(elapsed);
        let (phase, done) = match tally {
            Some(Tally::Instances(instances)) => ("searching", count(instances, "instance")),
            Some(Tally::Laws { size, found }) => ("finding laws", format!("at size {size}, {found} so far")),
            None => (phase, format!("{} million steps", steps / 1_000_000)),
        };
        Some(format!("{phase}... {:.1} s, {done}", elapsed.as_secs_f64()))
    }

    /// Says whether there was a line to take away.
    pub fn clear(&mut self) -> bool {
        self.shown.take().is_some()
    }
}
