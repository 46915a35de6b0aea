//! What can be settled about automata and grammars that are not plainly rational.
//!
//! Equality, inclusion and rationality are then undecidable in general (Corollary 6.2). So this is a
//! collection of methods, each of which is right whenever it answers.
//!
//! | to show | module | always answers |
//! |---|---|---|
//! | that a language is rational after all | [`rationalise`], with [`ends`] | for the shapes that it names |
//! | that it is not | [`imbalance`] | no |
//! | inclusion in a rational language, or a smallest witness | [`in_rational`], with [`triples`] | yes |
//! | that it is a branching language | [`branching`] | for the shapes that it names |
//! | inclusion in such a language, or a smallest witness | [`in_branching`] | yes |
//! | inclusion in any system | [`induction`], with [`rules`] | no |

pub mod branching;
mod ends;
pub mod imbalance;
pub mod in_branching;
pub mod in_rational;
pub mod induction;
pub mod rationalise;
mod rules;
mod triples;
