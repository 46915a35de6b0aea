//! The line for a limit that was reached.

use crate::base::limits::{Limit, Limits, MOST_DIGITS};
use crate::host::HAS_COMMAND_LINE;

pub const NO_METHOD: &str = "no method that is left settles this; `:set without none` turns them all on";

/// `flag` is the one that raises the limit, if any does.
pub fn word(limit: Limit, limits: Limits, flag: Option<&str>) -> String {
    let reached = match limit {
        Limit::Interrupted => return "interrupted".into(),
        Limit::Overflow => return "a count went past the fixed limit of 2^62 events".into(),
        Limit::NoMethod => return NO_METHOD.into(),
        Limit::Digits => return format!("a number went past the fixed limit of {MOST_DIGITS} digits"),
        Limit::Calls(most) => format!("the calls limit of {most} nested calls"),
        Limit::Timeout => format!("the timeout of {} s", limits.timeout.unwrap_or_default().as_secs_f64()),
        Limit::Memory(most) => format!("the memory limit of {most} MiB"),
        Limit::Nesting(most) => format!("the nesting limit of {most} brackets"),
        Limit::Power(most) => format!("the power limit of {most}"),
        Limit::Events(most) => format!("the events limit of {most}"),
        Limit::States(most) => format!("the states limit of {most}"),
        Limit::Members(most) => format!("the members limit of {most}"),
        Limit::Output(most) => format!("the output limit of {most} bytes"),
        Limit::Effort => "the search limit".into(),
    };
    let raise = limit.setting().zip(flag).map(|(name, flag)| {
        let or_flag = if HAS_COMMAND_LINE { format!(" or `--{flag} N`") } else { String::new() };
        format!("; raise it with `:set {name} N`{or_flag}")
    });
    format!("{reached} was reached{}", raise.unwrap_or_default())
}
