//! `bounded_depth` gives the greatest depth exactly, or members that outgrow every bound.

use super::EVENTS;
use crate::generate::{any_automaton, any_expression, any_grammar};
use crate::model::universe::{Depths, UpTo};
use crate::model::{Pomset, Value, read};
use crate::runner::{BOTH, check_reaching};
use crate::shell::{ask, json, strings, truth};
use pomsh::Answer;
use proptest::prelude::*;

/// Deeper than any bounded language that the generators are likely to make.
const VERY_DEEP: usize = 14;

fn greatest_depth(x: &Value, ceiling: usize) -> Option<usize> {
    x.members(&Depths { ceiling }).last().map(|&(depth, _)| depth)
}

pub fn assert_family_of_growing_depth(x: &Value, answer: &Answer) {
    let fields = json(answer);
    let family: Vec<_> = strings(&fields["family"]).into_iter().map(read::pomset).collect();
    let depths: Vec<_> = family.iter().map(Pomset::depth).collect();
    assert_eq!(fields["depths"], serde_json::json!(depths));
    assert!(depths.len() >= 3 && depths.is_sorted_by(|shallower, deeper| shallower < deeper), "{depths:?}");
    for u in &family {
        assert!(x.contains(u), "{u} is not a member");
    }
    assert_eq!(greatest_depth(x, VERY_DEEP), Some(VERY_DEEP));
}

fn is_judged_rightly(outcomes: &[bool], values: impl Strategy<Value = Value>) {
    check_reaching(outcomes, 200, values, |x| {
        let answer = ask(&format!("bounded_depth({x})"));
        if truth(&answer) {
            let claimed = json(&answer)["depth"].as_u64().map(|depth| depth as usize);
            assert_eq!(greatest_depth(&x, claimed.unwrap_or(0) + 2), claimed);
            assert!(x.members(&UpTo(EVENTS)).iter().map(Pomset::depth).max() <= claimed);
        } else {
            assert_family_of_growing_depth(&x, &answer);
        }
        truth(&answer)
    });
}

#[test]
fn the_depth_of_an_expression() {
    is_judged_rightly(&[true], any_expression());
}

#[test]
fn the_depth_of_an_automaton() {
    is_judged_rightly(BOTH, any_automaton());
}

#[test]
fn the_depth_of_a_grammar() {
    is_judged_rightly(BOTH, any_grammar());
}
