//! Translations, membership and decision procedures, one subject to a folder.
//!
//! Read [`equations`] first: every kind of language becomes a system of equations, so that each
//! algorithm is written once.

pub mod certify;
pub mod combine;
pub mod counting;
pub mod decide;
pub mod equations;
pub mod exchange;
pub mod families;
pub mod laws;
pub mod membership;
pub mod multiset;
pub mod posets;
pub mod schemas;
pub mod semilinear;
pub mod simplify;
pub mod textbook;
pub mod theory;
pub mod translate;
pub mod words;

use crate::base::methods::described;

/// Each kind of question, with the name and the purpose of each of its methods.
pub fn methods() -> Vec<(&'static str, Vec<(&'static str, &'static str)>)> {
    let [comparison, levels] = decide::methods();
    vec![
        ("membership", described(&membership::METHODS)),
        ("comparison", comparison),
        ("a level of a comparison", levels),
        (
            "the numbers of threads at a level",
            [described(&[multiset::orders::ORDERS]), described(&multiset::METHODS)].concat(),
        ),
        ("refinement", described(&exchange::METHODS)),
        ("refinement of one pomset", described(&exchange::DIRECT_METHODS)),
        ("intersection and difference", described(&combine::boolean::METHODS)),
        ("counting and sampling", described(&counting::METHODS)),
        ("a search through expressions", described(&[families::REPEATS])),
        ("a question about an intersection or a difference", described(&combine::formula::METHODS)),
        ("a claim in a theory", theory::methods()),
        ("a claim with schemas, operators or lemmas", schemas::methods()),
    ]
}
