//! Questions about nested intersections and differences agree with enumeration, built or not.

use super::EVENTS;
use crate::generate::expressions::{expression, multiset_expression, pomset_term};
use crate::generate::rational_value;
use crate::generate::rewriting::{mutations, rewritten, steps};
use crate::model::universe::UpTo;
use crate::model::{Pomset, Value, read};
use crate::runner::{BOTH, check_reaching};
use crate::shell::{ask_all, truth};
use proptest::prelude::*;
use std::collections::BTreeSet;

const NAMES: [&str; 3] = ["X", "Y", "Z"];

#[derive(Clone, Debug)]
enum Formula {
    Operand(usize),
    /// An intersection, or else a difference.
    Of(bool, Box<[Formula; 2]>),
}

impl Formula {
    fn text(&self) -> String {
        match self {
            Self::Operand(place) => NAMES[*place].into(),
            Self::Of(true, parts) => format!("intersect({}, {})", parts[0].text(), parts[1].text()),
            Self::Of(false, parts) => format!("difference({}, {})", parts[0].text(), parts[1].text()),
        }
    }

    fn holds(&self, of_operands: [bool; 3]) -> bool {
        match self {
            Self::Operand(place) => of_operands[*place],
            Self::Of(keeps, parts) => parts[0].holds(of_operands) && parts[1].holds(of_operands) == *keeps,
        }
    }
}

fn formula() -> impl Strategy<Value = Formula> {
    let of = |part: BoxedStrategy<Formula>| {
        (any::<bool>(), [part.clone(), part]).prop_map(|(keeps, parts)| Formula::Of(keeps, parts.into()))
    };
    of((0..3usize).prop_map(Formula::Operand).prop_recursive(2, 4, 2, of).boxed())
}

fn operands() -> impl Strategy<Value = [Value; 3]> {
    let near = (expression(), steps(1..3), steps(1..3)).prop_map(|(e, one, other)| {
        [rewritten(&e, mutations, &one), rewritten(&e, mutations, &other), e].map(Value::Expr)
    });
    let multisets = [(); 3].map(|()| multiset_expression().prop_map(Value::Expr));
    prop_oneof![3 => near, 2 => [(); 3].map(|()| rational_value()), 1 => multisets]
}

fn assert_answers(without: &str, cases: u32) {
    check_reaching(BOTH, cases, (operands(), formula(), formula(), pomset_term(2)), |(values, f, g, u)| {
        let members = values.each_ref().map(|value| value.members(&UpTo(EVENTS)));
        let small = BTreeSet::from_iter(members.iter().flatten());
        let of_operands = |u: &Pomset| values.each_ref().map(|value| value.contains(u));
        let [x, y, z] = &values;
        let answers = ask_all(&format!(
            ":set without {without}\nlet X = {x}\nlet Y = {y}\nlet Z = {z}\nlet F = {}
             empty(F)\nF <= {g}\nF == {g}\nY <= F\nnullable(F)\n({u}) in F",
            f.text(),
            g = g.text()
        ));
        let is_witness: [&dyn Fn([bool; 3]) -> bool; 4] = [
            &|has| f.holds(has),
            &|has| f.holds(has) && !g.holds(has),
            &|has| f.holds(has) != g.holds(has),
            &|has| has[1] && !f.holds(has),
        ];
        for (answer, is_witness) in answers.iter().zip(is_witness) {
            let smallest = small.iter().find(|u| is_witness(members.each_ref().map(|all| all.contains(u))));
            let witness = (!truth(answer)).then(|| read::pomset(answer.witness().expect("a witness")));
            assert!(witness.iter().all(|u| is_witness(of_operands(u))), "{}", answer.to_json());
            let size = witness.map(|u| u.size).filter(|&size| size <= EVENTS);
            assert_eq!(size, smallest.map(|u| u.size), "{}", answer.to_json());
        }
        for (answer, u) in answers[4..].iter().zip(["1".into(), u.to_string()]) {
            assert_eq!(truth(answer), f.holds(of_operands(&read::pomset(&u))), "{u}");
        }
        truth(&answers[0])
    });
}

#[test]
fn exploring_gives_the_right_answers_and_smallest_witnesses() {
    assert_answers("build", 250);
}

#[test]
fn building_gives_the_right_answers_and_smallest_witnesses() {
    assert_answers("explore", 40);
}
