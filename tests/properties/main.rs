//! Holds pomsh to a slow, literal reading of the paper's definitions, on random input.
//!
//! `model` is that reading, and shares no code with pomsh. `generate` makes the input, and `checks` has
//! the properties. Every run tries the same cases. For a longer run on others:
//!
//! ```text
//! PROPTEST_CASES=5000 PROPTEST_RNG_SEED=7 cargo test --test properties
//! ```
//!
//! Comparison is intractable at worst, and a long run meets such cases. So it names each statement that
//! takes over a second, and sets aside a case that times out. In the usual run a timeout is a failure.

mod checks;
mod generate;
mod model;
mod runner;
mod shell;
