//! One line of the table.

use crate::measure::{Cost, two_digits};
use std::fmt;

pub struct Row {
    pub what: String,
    pub ours: String,
    pub peer: String,
    /// Empty for a figure that is only there to compare with.
    pub target: &'static str,
    /// `None` if the peer or the data is missing.
    pub met: Option<bool>,
}

impl Row {
    /// A row that is met if pomsh takes less than so many seconds.
    pub fn within(what: &str, ours: Cost, seconds: f64, target: &'static str) -> Self {
        Self {
            what: what.into(),
            ours: ours.to_string(),
            peer: String::new(),
            target,
            met: Some(ours.seconds < seconds),
        }
    }

    /// A row that is met if pomsh is at least `factor` times as fast as the peer.
    pub fn against(
        what: &str,
        ours: Cost,
        (name, peer): (&str, Option<Cost>),
        factor: f64,
        target: &'static str,
    ) -> Self {
        let speed_up = peer.map(|peer| peer.seconds / ours.seconds);
        let shown = peer
            .zip(speed_up)
            .map(|(peer, ratio)| format!("{name} {peer}: {} times as long", two_digits(ratio)));
        Self {
            what: what.into(),
            ours: ours.to_string(),
            peer: shown.unwrap_or(name.into()),
            target,
            met: speed_up.map(|ratio| ratio >= factor),
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, ours, peer, target, met } = self;
        let met = match met {
            _ if target.is_empty() => "",
            Some(true) => "yes",
            Some(false) => "NO",
            None => "not measured",
        };
        write!(formatter, "{} | {ours} | {peer} | {target} | {met}", what.replace('|', "\\|"))
    }
}
