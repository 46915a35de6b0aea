//! What can be settled about automata and grammars that are not plainly rational.
//!
//! Equality, inclusion and rationality are then undecidable in general (Corollary 6.2). So this is a
//! collection of methods, each of which is right whenever it answers.
//!
//! | to show | module | always answers |
//! |---|---|---|
//! | that a language is rational after all | [`rationalise`] | for the shapes that it names |
//! | that it is not | [`imbalance`], with [`excess`] | no |
//! | inclusion in a rational language, or a smallest witness | [`in_rational`], with [`depth_cut`] and [`triples`] | yes |
//! | equality of two systems | [`isomorphic`] | no |
//! | inclusion in any system | [`simulation`], with [`rules`], [`induction`] and [`products`] | no |

mod depth_cut;
mod excess;
pub mod imbalance;
pub mod in_rational;
mod induction;
pub mod isomorphic;
mod products;
pub mod rationalise;
mod rules;
pub mod simulation;
pub mod steps;
mod triples;
