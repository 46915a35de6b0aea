//! Translations, membership and decision procedures, one subject to a folder.
//!
//! Read [`equations`] first: every kind of language becomes a system of equations, so that each
//! algorithm is written once.

pub mod combine;
pub mod decide;
pub mod equations;
pub mod exchange;
pub mod families;
pub mod membership;
pub mod multiset;
pub mod simplify;
pub mod theory;
pub mod translate;
pub mod words;

/// Each kind of question, with the name and the purpose of each of its methods.
pub fn methods() -> Vec<(&'static str, Vec<(&'static str, &'static str)>)> {
    vec![("membership", crate::base::methods::described(&membership::METHODS))]
}
