//! Series-parallel pomset languages: regular expressions with parallel composition, pomset automata and
//! context-free pomset grammars, after Kappé, Brunet, Luttik, Silva and Zanasi, *On Series-Parallel
//! Pomset Languages: Rationality, Context-Freeness and Automata* (arXiv 1812.03058).
//!
//! A [`Session`] takes statements in the language of the `pomsh` shell, and gives [`Answer`]s.
//!
//! ```
//! use pomsh::{Session, Verdict};
//!
//! let mut session = Session::new();
//! session.run("let e = prepare . (bake || caramelise) . glaze")?;
//!
//! let answer = session.eval("expression(automaton(e*)) == e*")?;
//! assert_eq!(answer.verdict(), Some(Verdict::True));
//!
//! let answer = session.eval("(a || b)! == a! || b!")?;
//! assert_eq!(answer.verdict(), Some(Verdict::False));
//! assert_eq!(answer.witness(), Some("a"));
//!
//! assert_eq!(session.eval("delta(a . b, a)")?.text(), "1 . b");
//! # Ok::<(), pomsh::Error>(())
//! ```
//!
//! The language is the whole interface: every function of the shell is here, and `docs/language.md` and
//! `docs/reference.md` describe them. The text of an expression, an automaton, a grammar or a number can be
//! given to the session again, and so can a witness, while the same names are bound. The word of a verdict
//! cannot, nor can a list's item that is a state or a move.
//!
//! [`Answer::value`] gives a result as [`values`] to walk, and [`Session::outputs`] gives all that a run
//! has to say. A program can also build such values itself, and [bind](Session::bind) them, or ask a [`Solver`]
//! for derivatives, memberships, comparisons and proofs without any script text. The default feature `cli` is the `pomsh` program, with its prompt; a library can do without.

// Completion, highlighting and recovery serve the prompt alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module imports only from those above it.
mod host;

mod base;

mod objects;

mod checker;

mod algorithms;

mod syntax;

mod eval;

mod render;

mod shell;

#[cfg(feature = "jupyter")]
mod jupyter;

#[cfg(all(feature = "web", target_family = "wasm", target_os = "unknown"))]
mod web;

#[cfg(feature = "cli")]
mod cli;
mod library;

#[cfg(feature = "cli")]
pub use cli::run_program;
pub use library::answer::{Answer, Kind, Verdict};
pub use library::error::Error;
pub use library::limits::Limits;
pub use library::session::{Output, Session};
pub use library::solver::Solver;
pub use library::values;
