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
//! The language is the interface: every function of the shell is here, and every text that comes back
//! can be given to the session again. `docs/language.md` and `docs/reference.md` describe it.

// Each module imports only from those above it.
mod base;

mod objects;

mod algorithms;

mod syntax;

mod render;

mod shell;

mod cli;
mod session;

pub use cli::run_program;
pub use session::{Answer, Error, Kind, Session, Verdict};
