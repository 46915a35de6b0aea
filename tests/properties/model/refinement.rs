//! Refinement by its definition: a bijection that keeps labels and order.

use super::poset::Poset;
use super::universe::UpTo;
use super::{Pomset, Value, read};
use std::collections::BTreeMap;

pub fn poset(u: &Pomset) -> Poset {
    Poset::of(&read::expression(&u.to_string()))
}

fn sorted_labels(poset: &Poset) -> Vec<String> {
    let mut labels = poset.labels.clone();
    labels.sort();
    labels
}

/// The members of a language up to a size, by their labels.
pub struct Specification(BTreeMap<Vec<String>, Vec<Poset>>);

impl Specification {
    pub fn up_to(events: usize, language: &Value) -> Self {
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for member in language.members(&UpTo(events)).iter().map(poset) {
            members.entry(sorted_labels(&member)).or_default().push(member);
        }
        Self(members)
    }

    pub fn is_refined_by(&self, u: &Pomset) -> bool {
        let u = poset(u);
        self.0.get(&sorted_labels(&u)).is_some_and(|members| members.iter().any(|v| u.refines(v)))
    }
}
