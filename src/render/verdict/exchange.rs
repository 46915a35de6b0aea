//! The wording of a verdict of `refines`, and of why a language has no closure.

use crate::algorithms::decide::Side;
use crate::algorithms::exchange::{Obstacle, Refinements};
use crate::render::summary::side_name;
use crate::render::text::markup::count;
use crate::render::wording::Wording;
use crate::syntax::span::Span;

pub fn function_name(wanted: Refinements) -> &'static str {
    match wanted {
        Refinements::All => "closure",
        Refinements::Words => "interleavings",
    }
}

/// What is asked, where `side` is the one that should refine the other.
pub fn question(side: Side) -> String {
    format!("{} refines {}", side_name(side), side_name(side.other()))
}

pub fn witness_caption(side: Side) -> String {
    format!(
        "witness, in the {} side and refining nothing in the {}",
        side_name(side),
        side_name(side.other())
    )
}

/// How far the search got, and why it could not finish.
pub fn unknown(side: Side, obstacle: Obstacle, holds_up_to: u64) -> [String; 2] {
    let fault = match obstacle {
        Obstacle::UnboundedWidth => "has members of any width",
        Obstacle::UnboundedDepth => "has members of any depth, so it is not rational",
        Obstacle::TwoSidedRecursion => "is not known to be rational",
    };
    [
        format!(
            "there is no witness of up to {}; `:set search` sets how far to look",
            count(holds_up_to, "event")
        ),
        format!(
            "the {} side is infinite and the {} side {fault}; pomsh has no decision procedure for that",
            side_name(side),
            side_name(side.other())
        ),
    ]
}

/// `shown` is the argument, as it was typed.
pub fn no_closure(span: Span, shown: &str, wanted: Refinements, obstacle: Obstacle) -> Wording {
    let name = function_name(wanted);
    let why = match (obstacle, wanted) {
        (Obstacle::UnboundedWidth, Refinements::All) => {
            "has members of any width, so its closure has members of any depth and is not rational"
        }
        (Obstacle::UnboundedWidth, Refinements::Words) => {
            "has members of any width, and the words of such a language need not be regular"
        }
        (Obstacle::UnboundedDepth, _) => "has members of any depth, so it is not rational",
        (Obstacle::TwoSidedRecursion, _) => {
            "recurs in the middle of a sequence, and is not known to be rational"
        }
    };
    Wording::at(span, format!("`{name}` needs a rational language of bounded width, but this one {why}"))
        .help(format!("`{name}(sum(pomsets({shown}, 4)))` has the members of up to 4 events, and `U refines {shown}` tests one"))
}
