//! The methods of `==`, `<=` and `compare`, in order.
//!
//! Each is right whenever it answers, so the order and the shares only decide how soon. Two rational
//! languages are always settled by `kinds`, and the entries around it are shortcuts. The fallbacks are for
//! the other languages. `cycle` always answers if the including side is a branching language, and beyond that no
//! method can (Corollary 6.2).

use super::comparison::Comparison;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share};
use crate::base::thresholds::{BRIEF_COMPARISON, IDENTITIES_EFFORT};

/// Settles what it can of the open inclusions.
pub type Run = fn(&mut Comparison<'_>) -> Limited<()>;

pub const IDENTITIES: Method<Run> = Method {
    name: "identities",
    purpose: "two small expressions: compares them by the laws of 0, 1, brackets and order",
    share: Share::Once(IDENTITIES_EFFORT),
    run: |comparison| comparison.by_identities(),
};

const KINDS: Method<Run> = Method {
    name: "kinds",
    purpose: "two rational languages: decides by the kinds of their pomsets, level by level",
    share: Share::Percent(100),
    run: |comparison| comparison.by_kinds(),
};

pub const ENUMERATION: Method<Run> = Method {
    name: "enumeration",
    purpose: "any languages: tries the members of one side on the other, smallest first",
    share: Share::Fallback,
    run: |comparison| comparison.by_enumeration(),
};

pub const TRIPLES: Method<Run> = Method {
    name: "triples",
    purpose: "any language within a rational one: decides by the triple construction",
    share: Share::Fallback,
    run: |comparison| comparison.by_triples(),
};

const INDUCTION: Method<Run> = Method {
    name: "induction",
    purpose: "any languages: proves an inclusion by induction on the derivations of the included one",
    share: Share::Fallback,
    run: |comparison| comparison.by_induction(),
};

const CYCLE: Method<Run> = Method {
    name: "cycle",
    purpose: "any language within a branching one: decides by kinds, on two levels that feed each other",
    share: Share::Fallback,
    run: |comparison| comparison.by_cycle(),
};

pub static METHODS: [Method<Run>; 15] = [
    // A search over instances asks millions of tiny questions, and most end here with nothing built.
    IDENTITIES,
    // Imported automata are large, and would spend most of their time on becoming equations.
    Method {
        name: "words",
        purpose: "two word automata: decides by antichains, from both ends at once",
        share: Share::Whole,
        run: |comparison| comparison.by_word_automata(),
    },
    // The round trip between automata and grammars, at any depth.
    Method {
        name: "bisimulation",
        purpose: "any languages: proves them equal if their equations are the same but for names",
        share: Share::Whole,
        run: |comparison| comparison.by_bisimulation(),
    },
    // Nearly all questions end within a brief try, and so pay for none of the shortcuts below.
    Method { share: Share::Whole, run: |comparison| comparison.by_kinds_briefly(), ..KINDS },
    // Most false conjectures have a small witness.
    Method {
        share: Share::Once(BRIEF_COMPARISON),
        run: |comparison| comparison.by_first_members(),
        ..ENUMERATION
    },
    // It ends at once or not at all, so a small share is enough.
    Method {
        name: "abstraction",
        purpose: "two rational languages: proves an inclusion with a letter for each part that both have",
        share: Share::Percent(12),
        run: |comparison| comparison.by_abstraction(),
    },
    KINDS,
    TRIPLES,
    // Where it ends at once, it has the plainer proof.
    Method { run: |comparison| comparison.by_induction_briefly(), ..INDUCTION },
    // Its arithmetic can be slow where the searches below are not, so they get a turn before it goes on to its end.
    Method { run: |comparison| comparison.by_cycle_for_a_while(), ..CYCLE },
    // Neither a proof nor a witness need ever be found, so each of these gets the `search` limit.
    INDUCTION,
    Method {
        name: "approximation",
        purpose: "a grammar that includes: proves the inclusion in a rational part of it",
        share: Share::Fallback,
        run: |comparison| comparison.by_approximation(),
    },
    ENUMERATION,
    CYCLE,
    // Last, since its witness need not be a smallest one.
    Method {
        name: "depth",
        purpose: "unbounded depth within bounded: refutes by pumping a member until it is too deep",
        share: Share::Fallback,
        run: |comparison| comparison.by_depth(),
    },
];
