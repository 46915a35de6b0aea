//! The methods of `X refines Y`, in order.
//!
//! `net` decides whenever Y has bounded width or X is finite. The methods that take turns with it are quick
//! where it is exponential, and the proofs among them reach past what is decidable.

use super::Refinement;
use super::refinement::Refining;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share};

type Run = fn(&mut Refining<'_>) -> Limited<Option<Refinement>>;

pub const NET: Method<Run> = Method {
    name: "net",
    purpose: "any languages: runs all members of X at once against Y as a Petri net",
    share: Share::Percent(100),
    run: |question| question.by_net(),
};

pub const METHODS: [Method<Run>; 8] = [
    // It needs no search, whatever the width.
    Method {
        name: "reflexivity",
        purpose: "the same expression twice: it refines itself",
        share: Share::Whole,
        run: |question| question.by_reflexivity(),
    },
    // One run is enough, where the net would keep all.
    Method {
        name: "direct",
        purpose: "X is one pomset: tests it, by `partition` or `scheduling`",
        share: Share::Whole,
        run: |question| question.by_direct_test(),
    },
    // Nearly all questions end within a brief try. The later methods work on simplified expressions.
    Method { share: Share::Whole, run: |question| question.by_net_briefly(), ..NET },
    // These three end soon or not at all, so a small share is enough.
    Method {
        name: "inclusion",
        purpose: "any languages: proves X <= Y, without the exchange law",
        share: Share::Percent(12),
        run: |question| question.by_inclusion(),
    },
    Method {
        name: "monotonicity",
        purpose: "two expressions: proves it from refinements between their operands",
        share: Share::Percent(12),
        run: |question| question.by_monotonicity(),
    },
    Method {
        name: "fixpoint",
        purpose: "X is recursive: proves that its rules, with Y in its place, refine Y",
        share: Share::Percent(12),
        run: |question| question.by_fixpoint(),
    },
    // Where Y has much freedom, a few of its positions are enough, and all of them are far too many.
    Method {
        name: "beam",
        purpose: "any languages: runs the net, and keeps only a few positions of Y at a time",
        share: Share::Percent(50),
        run: |question| question.by_beam(),
    },
    NET,
];
