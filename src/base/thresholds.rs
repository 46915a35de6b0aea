//! The numbers that choose between ways to the same answer, by the folder of `algorithms` that uses them.
//!
//! None can change a verdict. Efforts are in steps of the [`Budget`](super::budget::Budget), of which some
//! tens of millions take a second. A method's share of the steps stands in its list of [`methods`](super::methods).

// membership

/// The first allowance is so large that labelling, which is linear, nearly always ends within it: so many
/// steps, and so many more for each event of the pomset and for each node of the system.
pub const MEMBERSHIP_FIRST_TURN: u64 = 1 << 20;
pub const MEMBERSHIP_STEPS_PER_EVENT: u64 = 64;
pub const MEMBERSHIP_STEPS_PER_NODE: u64 = 32;

// multiset

// words

// theory
