//! The numbers that choose between ways to the same answer, by the folder of `algorithms` that uses them.
//!
//! None can make a verdict wrong. Efforts are in steps of the [`Budget`](super::budget::Budget), of which some
//! tens of millions take a second. A method's share of the steps stands in its list of [`methods`](super::methods).

// membership

/// The first allowance is so large that labelling, which is linear, nearly always ends within it: so many
/// steps, and so many more for each event of the pomset and for each node of the system.
pub const MEMBERSHIP_FIRST_TURN: u64 = 1 << 20;
pub const MEMBERSHIP_STEPS_PER_EVENT: u64 = 64;
pub const MEMBERSHIP_STEPS_PER_NODE: u64 = 32;

// decide

/// Past so many steps, two expressions are too large for their normal forms to be the cheap way.
pub const IDENTITIES_EFFORT: u64 = 400;
/// A first try at the kinds, and then a look for a small witness, each take about a millisecond.
pub const BRIEF_COMPARISON: u64 = 20_000;
/// Enough for an induction on a few rules that needs little unfolding.
pub const BRIEF_INDUCTION: u64 = 50_000;
/// For finding which of the smallest witnesses against a branching language is the first to be enumerated.
pub const FIRST_WITNESS_EFFORT: u64 = 200_000;
/// A brief enumeration of larger word automata would end before it came to a member.
pub const MOST_STATES_ENUMERATED: usize = 200;
/// Nearly all pairs of expressions of at most so many letters are settled in a turn of so many steps.
pub const COMPARISON_FIRST_TURN: u64 = 2_000_000;
pub const SHORT_EXPRESSION: u64 = 2_000;
/// One inclusion of an equality gets so many steps before the other has its turn. Each turn begins again, so
/// it is long enough for large and easy inputs.
pub const INCLUSION_TURN: u64 = 4_000_000;
/// The forward search of a word level has so many steps to itself, and more for each node, which is about what
/// writing out the automata would cost. A trace waits longer, since it can only show that search.
pub const FORWARD_HEAD_START: u64 = 30_000;
pub const FORWARD_STEPS_PER_NODE: u64 = 16;
pub const TRACED_HEAD_START: u64 = 1_000_000;
/// A proof spends so many steps on the arithmetic of one test before it tries estimates, which may be in vain:
/// the shapes of two tests, and if they are of no use, arithmetic on a coarser alphabet.
pub const ARITHMETIC_EFFORT: u64 = 300_000;
pub const SHAPE_EFFORT: u64 = 200_000;
pub const COARSE_EFFORT: u64 = 1_000_000;
/// An item of the triple construction is compared with so many earlier ones, which keeps the looking linear.
pub const RIVALS: usize = 32;
/// Eliminating the non-terminals of a component can be exponential, so one order gets so many steps, and more
/// for each node. So many of them are each tried as the last to go.
pub const SOLVING_EFFORT: u64 = 200_000;
pub const SOLVING_EFFORT_PER_NODE: u64 = 2_000;
pub const ELIMINATION_ORDERS: usize = 6;
/// A rational part of a grammar nests recursion in the middle less deep than this; each level multiplies its size.
pub const DEEPEST_APPROXIMATION: usize = 4;
/// How often an induction may unfold a right-hand side, round by round. Most proofs need none.
pub const UNFOLDINGS: [usize; 10] = [0, 1, 2, 3, 4, 6, 9, 14, 24, 48];
/// Claims are quadratic in the nodes, so in a larger system none is made about a part of a rule.
pub const SMALL_SYSTEM: usize = 200;
/// For deciding one of the many claims about a rational node.
pub const DECIDING_EFFORT: u64 = 100_000;
/// For retelling a proof as claims, and a test as numbers of threads. More would be too long to read.
pub const RETELLING_EFFORT: u64 = 5_000_000;
pub const PATTERN_EFFORT: u64 = 50_000;

// exchange

/// The net has so many steps to itself, and more for each node of the two sides, which settles most questions.
pub const BRIEF_REFINEMENT: u64 = 100_000;
pub const REFINEMENT_STEPS_PER_NODE: u64 = 64;
/// A wider beam costs about as much as keeping all positions.
pub const WIDEST_BEAM: usize = 256;
/// Monotonicity asks many small questions. Each gets this many times the square root of its steps, so that a
/// longer turn pays both for more questions and for harder ones.
pub const SMALL_QUESTION: u64 = 8;
/// Enough for the definition alone to settle a pomset of up to seven events or so.
pub const DIRECT_TEST_FIRST_TURN: u64 = 20_000;
/// For explaining, or checking again, what is already settled.
pub const SECOND_OPINION: u64 = 500_000;
/// A derivation must tell equal threads apart, and so can cost far more than its verdict.
pub const DERIVATION_EFFORT: u64 = 50_000_000;
/// For the derivation that a trace shows of a refinement of expressions, and for each inclusion in it.
pub const BY_LAWS_EFFORT: u64 = 2_000_000;
pub const BY_LAWS_INCLUSION_EFFORT: u64 = 50_000;
/// For tidying a side, which only saves work. Listing each node's summands can be quadratic.
pub const SIMPLIFYING_EFFORT: u64 = 200_000;
pub const MERGING_STEPS_PER_NODE: u64 = 400;
/// For a short closure of one parallel composition. One that needs more is too long to read in any case.
pub const SHORT_CLOSURE_EFFORT: u64 = 1_500_000;

// combine

/// A result that is bound or traced is built at once, if it takes no more than so many steps. What is lost on one
/// that takes more is too short to notice.
pub const BOUND_RESULT_EFFORT: u64 = 200_000;
pub const TRACED_RESULT_EFFORT: u64 = 3_000_000;
/// Building gets as many steps from a first turn as from a binding.
pub const FORMULA_FIRST_TURN: u64 = 4 * BOUND_RESULT_EFFORT;
/// The product of two automata of some tens of states is complete in the first round.
pub const FIRST_PRODUCT_EDGES: u64 = 10_000;
/// The kinds of two small operands are nearly always found within so many steps.
pub const BOOLEAN_FIRST_TURN: u64 = 100_000;
/// Once the kinds are known: for the writing that keeps the left operand's shape, which is mostly the shorter,
/// and then for the one by disjoint kinds, which only wins if it is small.
pub const RESTRICTING_EFFORT: u64 = 3_000_000;
pub const SECOND_WRITING_EFFORT: u64 = 30_000;
/// For one comparison that only saves work or letters.
pub const PLAIN_INCLUSION_EFFORT: u64 = 50_000;
/// For dropping the needless parts of a result. Past so many letters, that would not reach far enough to matter.
pub const SHORTENING_EFFORT: u64 = 60_000;
pub const LONGEST_SHORTENED: u64 = 40;

// counting

/// The kinds of nearly every language that is typed are found within so many steps.
pub const CENSUS_FIRST_TURN: u64 = 400_000;

// equations

/// Newton's method need not end soon, and only shortens a solution: for one component, for all of them, and
/// for making one of its sets compact.
pub const NEWTON_EFFORT: u64 = 400_000;
pub const TOTAL_NEWTON_EFFORT: u64 = 500_000;
pub const COMPACTING_EFFORT: u64 = 100_000;
/// For Pilling's elimination where Newton's method has a solution. It only wins if it is small.
pub const PILLING_EFFORT: u64 = 5_000;

// translate

/// How many more states than the automaton of calls a deterministic one may have. It is added, and is not
/// a factor, so that a chain of operators cannot multiply the size at each link.
pub const SPARE_STATES: u64 = 500;
/// For that subset construction: for each state that it may have, and each node.
pub const SUBSET_STEPS_PER_STATE: u64 = 200;
/// For improving an order of elimination by its real result, which gains less and less.
pub const POLISHING_EFFORT: u64 = 300_000;
/// For finding that a branching automaton need not keep its threads apart, which only makes it smaller.
pub const PLAIN_BRANCHING_EFFORT: u64 = 300_000;

// multiset

/// Nearly every block is settled by the first method within so many steps.
pub const COUNTING_FIRST_TURN: u64 = 20_000;
/// An automaton that reads threads in every order has a state for each part of a base. Past so many steps, the
/// bases are large or many, and arithmetic is the better way.
pub const ORDERS_EFFORT: u64 = 200_000;
/// A longer sum of multisets has its common parts taken out by their counts. The simplifier would do it a
/// little better, but one thread at a time.
pub const LONGEST_PLAIN_POLYNOMIAL: usize = 8;
/// Backtracking tells whether a vector with at most so many atoms is a sum of periods before their cone is found.
pub const SMALL_VECTOR: u64 = 12;
/// A cone can have exponentially many facets, and membership can do without: it waits so many steps for them.
pub const CONE_EFFORT: u64 = 20_000;
/// A vector that is a sum of more periods than this, if of any, is halved before it is searched for.
pub const LONGEST_PLAIN_SUM: u64 = 32;
/// So many bases are looked through sooner than the lattice of their periods is found.
pub const MOST_BASES_UNINDEXED: usize = 8;

// words

/// In a smaller system, letters that behave alike gain little by being joined, and a trace shows the rules as
/// they were written.
pub const FEWEST_NODES_TO_JOIN_LETTERS: usize = 500;
/// Word views copy the rules of the states that they reach without reading, until one reaches more than this.
pub const MOST_NAMES_TAKEN_IN: usize = 16;

// theory

/// Most laws with premises are proved within a few turns of this length.
pub const THEORY_FIRST_TURN: u64 = 4_000;
/// The first two rounds or so, for a proof that would read better than those that more steps can find.
pub const THEORY_BRIEF_TRY: u64 = 80_000;
/// An undecided question gets this many times the limit `search`, which makes about a second.
pub const THEORY_EFFORT: u64 = 3;
/// A search for instances starts afresh at each turn, so even the first must be long enough for some rounds.
pub const SCHEMA_FIRST_TURN: u64 = 400_000;
/// With schemas, operators or lemmas, a question gets this many times the limit `search`.
pub const SCHEMA_EFFORT: u64 = 8;
/// Up to so many letters and rows, a proof that is found by turns still reads better than a direct one.
pub const LARGEST_SMALL_GOAL: u64 = 32;
/// The direct try at a goal gets so many steps for each of its letters and rows.
pub const DIRECT_STEPS_PER_LETTER: u64 = 2_000;
/// Letters that bound each other are solved for again so often. Where that helps at all, it soon does.
pub const MOST_SOLVING_ROUNDS: usize = 4;
/// So many threads are split in every way, and more only into one and the others.
pub const MOST_THREADS_SPLIT: usize = 5;
/// An `unknown` looks at so many members for one that has no proof, within so many steps.
pub const MOST_MEMBERS_TRIED: usize = 12;
pub const MEMBER_EFFORT: u64 = 1_000_000;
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

// certificates

/// Looking for the certificate of a law gets this many times the limit `search`. The verdict does not wait longer.
pub const CERTIFICATE_EFFORT: u64 = 10;
/// Most tables are found from the left within this many steps, and the right end is then not tried.
pub const CERTIFICATE_FIRST_TURN: u64 = 1_000_000;
/// How many events the copies of a `†` may owe, beyond those that the lower side has in sight. Most proofs need none.
pub const CERTIFICATE_SLACKS: [u64; 4] = [0, 2, 5, 12];
