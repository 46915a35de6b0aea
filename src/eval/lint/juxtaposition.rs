//! Tells a string of letters, such as `aab`, from a name such as `bake`.

use crate::eval::bindings::Bindings;
use crate::eval::names::Names;
use crate::objects::alphabet::Alphabet;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A longer name is only suspect if a textbook would write it.
const LONGEST: usize = 8;
/// A word ranges over the alphabet, and a string of letters keeps to a few neighbours.
const WIDEST_SPREAD: u32 = 3;

/// The bare letters of a statement that were probably meant as sequences.
pub fn suspects<'a>(
    names: &'a Names,
    alphabet: &Alphabet,
    bindings: &Bindings,
) -> impl Iterator<Item = &'a Arc<str>> {
    let is_variable = |c: char| names.variables.contains(&*c.encode_utf8(&mut [0; 4]));
    let is_in_use = move |c: char| {
        let name = c.to_string();
        is_variable(c)
            || alphabet.find(&name).is_some()
            || names.letters.contains_key(&*name)
            || bindings.visible(&name).is_some()
    };
    // Among names such as `rfe`, the pair `rf` and `fr` are names too.
    let has_long_names = names.letters.keys().any(|name| name.chars().count() > 2);
    names.letters.keys().chain(&names.letters_of_blocks).filter(move |name| {
        let (used, length) = (BTreeSet::from_iter(name.chars()), name.chars().count());
        let Some((&first, &last)) = used.first().zip(used.last()).filter(|_| length > 1) else {
            return false;
        };
        let spread = last as u32 - first as u32;
        let is_of_a_textbook = (first >= 'a' && last <= 'c')
            || (first >= 'x' && last <= 'z')
            || (first == 'a' && spread as usize + 1 == used.len());
        let is_of_known_parts = used.iter().all(|&c| c.is_alphabetic() && is_in_use(c))
            && (spread <= WIDEST_SPREAD || names.may_have_hypotheses || used.iter().any(|&c| is_variable(c)));
        // As in `rs == sr`, or in `pa` beside `tests p`.
        let is_of_a_hypothesis = names.may_have_hypotheses
            && length == 2
            && used.iter().all(|c| c.is_alphabetic())
            && (used.iter().any(|c| names.tests.contains(&*c.to_string()))
                || (first != last
                    && !has_long_names
                    && names.letters.contains_key(&*name.chars().rev().collect::<String>())));
        // As the `S` of `aSb`.
        let has_non_terminal = used.iter().any(|&c| c.is_uppercase() && is_variable(c));
        is_of_a_textbook
            || is_of_a_hypothesis
            || (length <= LONGEST && (is_of_known_parts || has_non_terminal))
    })
}
