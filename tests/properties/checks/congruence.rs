//! `~` is the paper's congruence: no less, and no more.

use crate::generate::expressions::rich_in_zeros;
use crate::generate::rewriting::{Rules, congruence_laws, language_laws, mutations, rewritten, steps};
use crate::model::congruence::congruent;
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::assert_verdict;

#[test]
fn the_five_laws_keep_the_class() {
    check(600, (rich_in_zeros(), steps(1..20)), |(e, steps)| {
        let f = rewritten(&e, congruence_laws, &steps);
        assert!(congruent(&e, &f), "the model's normal form separates {e} and {f}");
        assert_verdict(&format!("{e} ~ {f}"), true);
    });
}

fn agrees_with_the_normal_form_after_one_step_of(rules: Rules) {
    check_reaching(BOTH, 600, (rich_in_zeros(), steps(1..2), steps(0..6)), |(e, change, disguise)| {
        let f = rewritten(&rewritten(&e, rules, &change), congruence_laws, &disguise);
        let expected = congruent(&e, &f);
        assert_verdict(&format!("{e} ~ {f}"), expected);
        expected
    });
}

#[test]
fn other_laws_of_languages_are_not_assumed() {
    agrees_with_the_normal_form_after_one_step_of(language_laws);
}

#[test]
fn small_changes_are_noticed() {
    agrees_with_the_normal_form_after_one_step_of(mutations);
}
