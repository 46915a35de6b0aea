//! The checker: the only code that makes a [`Theorem`]. It searches for nothing, and calls no decider.
//!
//! A [`Claim`] is a formula under rows. Its [`Certificate`] follows the formula's connectives ([`theorem`])
//! down to a [`Proof`] for each relation, which is a list of inequalities. Each follows from earlier ones by
//! one of these rules ([`rules`]). `∘` and `°` are `·` and `*`, or `∥` and `†`.
//!
//! | rule | from | follows |
//! |---|---|---|
//! | `Given` | | a row, a premise or an earlier conjunct |
//! | `Instance` | the premises of an [`instance`] of a schema or a lemma | a conclusion of that instance |
//! | `Chain` | `e ≤ f`, `f ≤ g`, … | `e ≤ g`, all up to the [`normal`] form |
//! | `Monotony` | `e ≤ f`, … | `C[e, …] ≤ C[f, …]`; and `0` is below all |
//! | `EqualArguments` | `e ≤ f`, `f ≤ e`, … | `o(e, …) ≤ o(f, …)` for an operator `o`, but not of languages |
//! | `Cases` | `e ≤ g`, `f ≤ g`, … | `e + f + … + g ≤ g + h`, with summands in any order or left out |
//! | `Powers` | | a `∘`-product of copies of `x` and `x°` is below `x°` |
//! | `Induction` | `z + x ∘ y ≤ y` | `x° ∘ z ≤ y`, or its mirror image |
//! | `Exchange` | | `(w ∥ x) · (y ∥ z) ≤ (w · y) ∥ (x · z)`, where that law is allowed |
//! | `Arden` | `y ≤ z + x ∘ y`, and `x` is not nullable | `y ≤ x° ∘ z`, for languages only |
//! | `View` | | `e` is below its [`view()`], in which no thread or factor of an atom is empty |
//! | `Table` | facts `e ≤ f`, and zeros `z ≤ 0` | `e ≤ f`, by a [`table`] of pairs of [`derivatives`] |
//! | `Assumed` | | anything. The theorem lists it, and is then not *certified* |
//!
//! `View` and `Table` are derived rules, and the others are axioms or next to them. All but `Arden` and
//! `Assumed` hold in every bi-Kleene algebra, star-continuous or not, as each export to Lean proves anew.
//! The laws of tests enter through `Table` alone, which calculates with Boolean [`guards`].

mod certificate;
mod derivatives;
mod guards;
mod instance;
mod normal;
mod rules;
mod table;
mod theorem;
mod view;

pub use certificate::{
    Arrival, Certificate, Inequality, Instance, Pair, Place, Proof, Rule, Source, Step, Table, Target,
};
pub use derivatives::Derivatives;
pub use guards::{Guard, Guards};
pub use normal::NormalForms;
pub use theorem::{Claim, Grounds, Theorem, check};
pub use view::view;
