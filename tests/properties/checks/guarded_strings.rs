//! Claims with tests, against a listing of the atoms and of the guarded strings.

use crate::runner::{BOTH, check_reaching};
use crate::shell::{ask, assert_verdict, truth};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::fmt;

const TESTS: [&str; 4] = ["p", "q", "r", "s"];
const ACTIONS: [&str; 2] = ["a", "b"];

#[derive(Clone, Debug)]
enum Program {
    Constant(bool),
    Test(usize, bool),
    Action(usize),
    Sum(Box<[Program; 2]>),
    Seq(Box<[Program; 2]>),
    Star(Box<Program>),
}
use Program::{Action, Constant, Seq, Star, Sum, Test};

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant(holds) => write!(out, "{}", u8::from(*holds)),
            Test(test, holds) => write!(out, "{}{}", if *holds { "" } else { "~" }, TESTS[*test]),
            Action(action) => write!(out, "{}", ACTIONS[*action]),
            Sum(parts) => write!(out, "({} + {})", parts[0], parts[1]),
            Seq(parts) => write!(out, "({} . {})", parts[0], parts[1]),
            Star(body) => write!(out, "({body})*"),
        }
    }
}

/// Atoms, each a bit for every test, with actions between them.
type Strings = BTreeSet<Vec<usize>>;

#[derive(Clone, Copy)]
struct Listing {
    tests: usize,
    actions: usize,
}

impl Listing {
    fn of(self, program: &Program) -> Strings {
        let atoms = || 0..1 << self.tests;
        match program {
            Constant(holds) => atoms().filter(|_| *holds).map(|atom| vec![atom]).collect(),
            Test(test, holds) => {
                atoms().filter(|atom| (atom >> test & 1 == 1) == *holds).map(|atom| vec![atom]).collect()
            }
            Action(action) => {
                atoms().flat_map(|before| atoms().map(move |after| vec![before, *action, after])).collect()
            }
            Sum(parts) => &self.of(&parts[0]) | &self.of(&parts[1]),
            Seq(parts) => self.fused(&self.of(&parts[0]), &self.of(&parts[1])),
            Star(body) => {
                let (body, one) = (self.of(body), self.of(&Constant(true)));
                (0..self.actions).fold(one.clone(), |star, _| &one | &self.fused(&star, &body))
            }
        }
    }

    fn fused(self, left: &Strings, right: &Strings) -> Strings {
        let mut fused = Strings::new();
        for actions in 0..=self.actions {
            let short =
                Strings::from_iter(right.iter().filter(|v| v.len() / 2 + actions <= self.actions).cloned());
            for u in left.iter().filter(|u| u.len() / 2 == actions) {
                let joint = u[u.len() - 1];
                fused.extend(short.range(vec![joint]..vec![joint + 1]).map(|v| [u, &v[1..]].concat()));
            }
        }
        fused
    }
}

fn seq(parts: impl IntoIterator<Item = Program>) -> Program {
    parts.into_iter().reduce(|e, f| Seq(Box::new([e, f]))).unwrap_or(Constant(true))
}

fn program(tests: usize, depth: u32) -> impl Strategy<Value = Program> + Clone {
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Constant),
        6 => (0..tests, any::<bool>()).prop_map(|(test, holds)| Test(test, holds)),
        4 => (0..ACTIONS.len()).prop_map(Action),
    ];
    leaf.prop_recursive(depth, 12, 2, |inner| {
        prop_oneof![
            2 => [inner.clone(), inner.clone()].prop_map(|parts| Sum(Box::new(parts))),
            3 => [inner.clone(), inner.clone()].prop_map(|parts| Seq(Box::new(parts))),
            1 => inner.prop_map(|body| Star(Box::new(body))),
        ]
    })
}

/// A row in Hoare form, in one of its spellings, and what it says is `0`.
fn hoare_row(tests: usize) -> impl Strategy<Value = (String, Program)> {
    let literal = || (0..tests, any::<bool>());
    (literal(), program(tests, 2), literal(), 0..6).prop_map(|((i, x), e, (j, y), spelling)| {
        let (p, not_p, q, not_q) = (Test(i, x), Test(i, !x), Test(j, y), Test(j, !y));
        let zero = seq([p.clone(), e.clone(), not_q.clone()]);
        let row = match spelling {
            0 => format!("{zero} == 0"),
            1 => format!("{p} . {e} <= {e} . {q}"),
            2 => format!("{p} . {e} == {p} . {e} . {q}"),
            3 => format!("{e} . {not_q} <= {not_p} . {e}"),
            4 => format!("{e} . {not_q} + {not_p} . {e} == {not_p} . {e}"),
            _ => return (format!("{p} . {e} == {e} . {q}"), Sum(Box::new([zero, seq([not_p, e, q])]))),
        };
        (row, zero)
    })
}

fn read_witness(text: &str) -> Program {
    seq(text.split(" . ").filter(|factor| *factor != "1").map(|factor| {
        let name = factor.trim_start_matches('~');
        let test = TESTS.iter().position(|test| *test == name).map(|test| Test(test, name == factor));
        test.unwrap_or_else(|| Action(ACTIONS.iter().position(|action| *action == name).expect(text)))
    }))
}

fn agrees_with(listing: Listing, cases: u32) {
    let programs = [(); 3].map(|()| program(listing.tests, 3));
    let inputs = (programs, any::<bool>(), prop::collection::vec(hoare_row(listing.tests), 0..3));
    check_reaching(BOTH, cases, inputs, |([e, f, g], is_near, rows)| {
        // Two programs at random seldom have much in common.
        let (lower, upper) =
            if is_near { (seq([e.clone(), f]), Sum(Box::new([seq([g, e.clone()]), e]))) } else { (e, f) };
        let spelt = Vec::from_iter(rows.iter().map(|(row, _)| row.as_str())).join("; ");
        let theory = format!("theory {{ tests {}; {spelt} }}", TESTS.join(", "));
        let zeros = Strings::from_iter(rows.iter().flat_map(|(_, zero)| listing.of(zero)));
        let can_happen = |u: &&Vec<usize>| {
            (0..u.len())
                .step_by(2)
                .all(|start| (start..u.len()).step_by(2).all(|end| !zeros.contains(&u[start..=end])))
        };
        let (below, above) = (listing.of(&lower), listing.of(&upper));
        let shortest = below.difference(&above).filter(can_happen).map(|u| u.len() / 2).min();
        let claim = format!("{lower} <= {upper} given {theory}");
        let answer = ask(&claim);
        let actions = answer
            .witness()
            .map(|witness| witness.split(" . ").filter(|factor| ACTIONS.contains(factor)).count());
        assert_eq!(actions.is_none(), truth(&answer), "{claim}");
        assert_eq!(actions.filter(|&actions| actions <= listing.actions), shortest, "{claim}");
        if let Some(witness) = answer.witness().filter(|_| shortest.is_some()) {
            // A witness leaves out the tests that the rows imply.
            let meant =
                Strings::from_iter(listing.of(&read_witness(witness)).iter().filter(can_happen).cloned());
            assert!(meant.is_subset(&below) && meant.is_disjoint(&above), "{claim}: {witness}");
            assert!(!meant.is_empty(), "{claim}: {witness} cannot happen");
        }
        truth(&answer)
    });
}

#[test]
fn two_tests_and_three_actions_are_decided_as_listed() {
    agrees_with(Listing { tests: 2, actions: 3 }, 200);
}

#[test]
fn four_tests_and_two_actions_are_decided_as_listed() {
    agrees_with(Listing { tests: 4, actions: 2 }, 60);
}

#[test]
fn an_action_that_does_nothing_under_a_test_is_as_if_it_were_skipped() {
    fn skipped(e: &Program) -> Program {
        match e {
            Action(0) => Sum(Box::new([seq([Test(0, false), Action(0)]), Test(0, true)])),
            Sum(parts) => Sum(Box::new(parts.each_ref().map(skipped))),
            Seq(parts) => Seq(Box::new(parts.each_ref().map(skipped))),
            Star(body) => Star(Box::new(skipped(body))),
            _ => e.clone(),
        }
    }
    check_reaching(BOTH, 150, [program(2, 3), program(2, 3)], |[e, f]| {
        let expected =
            truth(&ask(&format!("{} <= {} given theory {{ tests p, q }}", skipped(&e), skipped(&f))));
        assert_verdict(&format!("{e} <= {f} given theory {{ tests p, q; p == p . a }}"), expected);
        expected
    });
}

#[test]
fn fifty_tests_are_never_listed() {
    let each = |separator, text: &dyn Fn(usize) -> String| Vec::from_iter((1..=50).map(text)).join(separator);
    let (tests, kept) = (each(", ", &|n| format!("p{n}")), each("; ", &|n| format!("p{n} . a == a . p{n}")));
    let given = format!("given theory {{ tests {tests}; {kept} }}");
    let (all, any) = (each(" . ", &|n| format!("p{n}")), each(" + ", &|n| format!("p{n}")));
    let branches = each(" . ", &|n| format!("(p{n} . a + ~p{n} . a . a)"));
    assert_verdict(&format!("{all} . {branches} == a^50 . {all} {given}"), true);
    assert_verdict(&format!("({any}) . a* == a* . ({any}) {given}"), true);
    let answer = ask(&format!("{all} . a . b <= a . b . p50 {given}"));
    assert_eq!(answer.witness(), Some(format!("{all} . a . b . ~p50").as_str()));
}
