/// Most laws with premises are proved within a few turns of this length.
pub const THEORY_FIRST_TURN: u64 = 4_000;
/// The first two rounds or so, for a proof that would read better than those that more steps can find.
pub const THEORY_BRIEF_TRY: u64 = 80_000;
/// An undecided question gets this many times the limit `search`, which makes about a second.
pub const THEORY_EFFORT: u64 = 3;
/// Enough for relations on two points, which refute most false guesses.
pub const GUESS_MODEL_EFFORT: u64 = 2_000;
/// Induction within induction within a lemma is as deep as published proofs go.
pub const MOST_SUBGOALS_DEEP: usize = 3;
/// A calculation goes on from so many terms of each side. Completion does longer ones better.
pub const MOST_CALCULATED: usize = 24;
/// Each new term of a calculation is compared with so many of the other side, besides an equal one.
pub const MOST_MEETING: usize = 3;
/// Each use of all rows can double the upper side.
pub const MOST_ENLARGEMENTS: usize = 3;
/// Completion tries so many ways to begin rewriting a failing string, ...
pub const MOST_ALTERNATIVES: usize = 3;
/// ... each chosen by looking at so many strings, which rows that lengthen would make endless.
pub const MOST_REWRITTEN_STRINGS: usize = 1_000;
/// What a row makes of a string may have endlessly many strings that fail, each for the sake of another.
pub const MOST_STRINGS_OF_INSTANCE: usize = 16;
pub const MOST_OPEN_STRINGS: usize = 48;
