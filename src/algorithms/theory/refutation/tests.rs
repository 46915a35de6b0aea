//! Each way to refute, held to the definitions and to the other ways.

use super::algebra::{Algebra, Kind, Set};
use super::contexts::Contexts;
use super::models::KINDS;
use super::problem::{Sizes, members};
use super::*;
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::base::budget::Budget;
use crate::base::recorder::Recorder;
use crate::base::set_bits;
use crate::objects::pomset::{Pomset, PomsetWriter};
use crate::objects::term::Terms;
use crate::objects::term::{Composition, Form};
use crate::objects::theory::Statement;
use crate::objects::theory::Theory;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

const SEQ: Composition = Composition::Sequential;
const PAR: Composition = Composition::Parallel;

/// Reads postfix: `ab.c|*` is `(a · b ∥ c)*`.
fn term(terms: &mut Terms, postfix: &str) -> Term {
    let mut stack = Vec::new();
    for symbol in postfix.chars() {
        let mut pop = || stack.pop().unwrap();
        let e = match symbol {
            '0' => Term::ZERO,
            '1' => Term::ONE,
            '*' => terms.make(Form::Star(pop())),
            '!' => terms.make(Form::Dagger(pop())),
            '+' | '.' | '|' => {
                let (f, e) = (pop(), pop());
                terms.make([Form::Sum, Form::Seq, Form::Par]["+.|".find(symbol).unwrap()](e, f))
            }
            _ => terms.letter(&symbol.to_string()),
        };
        stack.push(e);
    }
    stack[0]
}

/// Rows are `l<r`, `l=r` or `exchange`, with spaces between.
fn theory(terms: &mut Terms, rows: &str) -> Theory {
    let mut theory = Theory::default();
    for row in rows.split_whitespace() {
        match row.split_once(['<', '=']) {
            Some((left, right)) => {
                let (left, right) = (term(terms, left), term(terms, right));
                theory.rows.push(Statement { left, right, is_equation: row.contains('=') });
            }
            None => theory.has_exchange = true,
        }
    }
    theory
}

fn includes(terms: &mut Terms, lower: Term, upper: Term) -> bool {
    let (languages, budget) = ([lower, upper].map(Language::Expression), Budget::default());
    compare(terms, languages, [&[Side::Left]], &budget, &mut Recorder::off()).unwrap().0 == [Outcome::Proved]
}

#[test]
fn every_algebra_has_the_laws_that_it_claims() {
    let (terms, budget) = (&mut Terms::default(), Budget::default());
    let letters = [terms.letter("u"), terms.letter("v")];
    for (kind, has_exchange) in KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)]) {
        let algebra = Algebra::new(terms, kind, &letters, has_exchange, &budget).unwrap();
        let (product, sets) = (|how, x, y| algebra.product(how, x, y), &algebra.below);
        let pairs = Vec::from_iter(sets.iter().flat_map(|&x| sets.iter().map(move |&y| (x, y))));
        for (how, &(x, y)) in [SEQ, PAR].into_iter().flat_map(|how| pairs.iter().map(move |pair| (how, pair)))
        {
            let whole = product(how, x, y);
            assert_eq!([product(how, x, algebra.one), product(how, algebra.one, x)], [x, x], "{kind:?}");
            assert_eq!(product(PAR, x, y), product(PAR, y, x), "{kind:?}");
            assert!(set_bits(whole).all(|element| sets[element] & !whole == 0), "{kind:?}");
            assert!(
                sets.iter().all(|&z| product(how, whole, z) == product(how, x, product(how, y, z))),
                "{kind:?}"
            );
        }
        if has_exchange && !matches!(kind, Kind::Relations { .. }) {
            let forks = Vec::from_iter(pairs.iter().copied().filter(|&(e, f)| product(PAR, e, f) != 0));
            for (&(e, f), &(g, h)) in forks.iter().flat_map(|x| forks.iter().map(move |y| (x, y))) {
                let looser: Set = product(PAR, product(SEQ, e, g), product(SEQ, f, h));
                assert_eq!(product(SEQ, product(PAR, e, f), product(PAR, g, h)) & !looser, 0, "{kind:?}");
            }
        }
    }
}

#[test]
fn the_occurrences_in_a_pomset_are_all_the_ways_to_fill_a_context() {
    const EVENTS: u64 = 4;
    let (terms, budget) = (&mut Terms::default(), Budget::default());
    let (hole, letters) = (terms.symbol("□"), term(terms, "ab+"));
    let mut contexts = Contexts::new(terms, &budget);
    let with_hole = terms.make(Form::Sum(letters, hole));
    let [parts, any] = [(letters, EVENTS), (with_hole, EVENTS + 1)].map(|(letters, events)| {
        let nested =
            [SEQ, PAR, SEQ, PAR, SEQ, PAR].into_iter().fold(letters, |e, how| terms.make(how.closure(e)));
        members(terms, nested, events, &mut contexts.pomsets, &budget).unwrap().pomsets
    });
    let mut expected = BTreeMap::<Pomset, BTreeSet<[Pomset; 2]>>::new();
    for context in any {
        let (events, emptied) =
            (contexts.pomsets.events(context), contexts.fill(context, Pomset::EMPTY).unwrap());
        if contexts.pomsets.events(emptied) + 1 != events {
            continue;
        }
        for &part in &parts {
            if events - 1 + contexts.pomsets.events(part) <= EVENTS {
                expected.entry(contexts.fill(context, part).unwrap()).or_default().insert([context, part]);
            }
        }
    }
    assert_eq!(expected.len(), parts.len());
    for (u, expected) in expected {
        let found = contexts.occurrences(u, Sizes::ANY, &mut |_, _| Ok(true)).unwrap();
        assert_eq!(BTreeSet::from_iter(found), expected);
    }
}

#[test]
fn the_decided_classes_have_smallest_witnesses() {
    let long = format!("a{}", "ab+.".repeat(24));
    for (rows, lower, upper, expected) in [
        ("", "ab+*", "a*b*.", Some("ba.")),
        ("exchange", "ab|", "ab.ba.+", Some("ab|")),
        ("bc.=0", "abc|.", "0", Some("abc|.")),
        ("bc.=0", "ad!bc.|.*", "1", None),
        ("bc|=0", "ab+c+!", "ab+!c!+", Some("ac|")),
        ("ab.=0 ba.=0", &long, "0", Some(&format!("a{}", "a.".repeat(24)))),
        ("1<x", "a*", "ax.*", None),
        ("1<xy. a<bb.", "a*b.", "bb.x.y.*", Some("b")),
        ("a<1 b<cc.", "ab+*d.", "cc.*", Some("d")),
        ("rs.=sr.", "sr.s.t.", "rs.s.t.", None),
        ("rs.=sr.", "st.r.", "rs.t.", Some("st.r.")),
        ("b<1", "abc|.d.", "ad.", Some("abc|.d.")),
        ("ab|<c", "ab|d|ad|+", "cd|", Some("ad|")),
        ("s=ab+", "ab.b.a.", "s*a.s.a.", Some("ab.b.a.")),
        ("s=ab+ t=ss.", "t*c.", "aa.*c.", Some("tc.")),
    ] {
        let (terms, budget) = (&mut Terms::default(), Budget::default());
        let (theory, goal) = (theory(terms, rows), [term(terms, lower), term(terms, upper)]);
        assert!(is_decided(terms, &theory, goal, &budget).unwrap(), "{rows}: {lower}");
        match (find_witness(terms, &theory, goal, &budget).unwrap(), expected) {
            (Some(Refutation { evidence: Evidence::Witness(witness), .. }), Some(expected)) => {
                let expected = term(terms, expected);
                assert!(includes(terms, witness, expected), "{rows}: {lower}");
            }
            (None, None) => {}
            _ => panic!("{rows}: {lower} <= {upper}"),
        }
    }
}

#[test]
fn closures_are_exact_or_refused() {
    for (rows, e, expected) in [
        ("", "a*b|", Some("a*b|")),
        ("exchange", "ab|", Some("ab|ab.+ba.+")),
        ("rs.=sr.", "rs.s.", Some("rs.s.sr.s.+ss.r.+")),
        ("rs.=sr.", "rs.t|", Some("rs.sr.+t|")),
        ("rs.=sr.", "rs.*", None),
        ("rs.=sr.", "a*b|", Some("a*b|")),
        ("ww.<w", "wa|", Some("ww*.a|")),
        ("ay|<y", "yb.", Some("a!y|b.")),
        ("ay.b.<y", "y", None),
        ("exchange ab|<y", "y*", Some("yab|+ab.+ba.+*")),
        ("s=ab+", "ab+*", Some("ab+s+*")),
        ("s=ab+", "a", Some("a")),
        ("a<bc.", "bc+*", Some("ab+c+*")),
        ("a<1", "b", None),
        ("a=0", "b", None),
    ] {
        let (terms, mut budget) = (&mut Terms::default(), Budget::default());
        budget.limits.search = 100_000;
        let (theory, closed) = (theory(terms, rows), term(terms, e));
        match (closure(terms, &theory, closed, &budget).unwrap(), expected) {
            (Some(found), Some(expected)) => {
                let expected = term(terms, expected);
                assert!(includes(terms, found, expected) && includes(terms, expected, found), "{rows}: {e}");
            }
            (None, None) => {}
            _ => panic!("{rows}: {e}"),
        }
    }
}

fn random_term(leaves: usize, operators: &str, rng: &mut Rng) -> String {
    let body = if leaves == 1 {
        rng.choice(Vec::from_iter("aaabbbcc1".chars())).unwrap().to_string()
    } else {
        let split = rng.usize(1..leaves);
        let operator = rng.choice(Vec::from_iter(operators.matches(['+', '.', '|']))).unwrap();
        random_term(split, operators, rng) + &random_term(leaves - split, operators, rng) + operator
    };
    body + rng
        .choice(Vec::from_iter(operators.matches(['*', '!'])))
        .filter(|_| rng.u8(..5) == 0)
        .unwrap_or("")
}

/// A pomset that the rows put below `upper` in a few steps, if they apply. Only rows with one pomset as
/// their upper side are used.
fn walk_down(terms: &mut Terms, theory: &Theory, upper: Term, rng: &mut Rng) -> Option<Term> {
    let budget = Budget::default();
    let mut contexts = Contexts::new(terms, &budget);
    let mut u = rng.choice(members(terms, upper, 3, &mut contexts.pomsets, &budget).unwrap().pomsets)?;
    for _ in 0..3 {
        let mut next = Vec::new();
        if theory.has_exchange {
            next.extend(contexts.exchanged(u, PAR).unwrap());
        }
        for [l, r] in
            theory.rows.iter().flat_map(|row| row.inequalities()).filter(|row| terms.facts(row[1]).is_pomset)
        {
            let r = contexts.pomsets.of_term(terms, r, &budget).unwrap();
            let parts = members(terms, l, 2, &mut contexts.pomsets, &budget).unwrap().pomsets;
            for [context, _] in contexts.occurrences(u, Sizes::ANY, &mut |_, part| Ok(part == r)).unwrap() {
                next.extend(parts.iter().map(|&part| contexts.fill(context, part).unwrap()));
            }
        }
        u = rng.choice(next).unwrap_or(u);
    }
    PomsetWriter::new(&contexts.pomsets, &budget).term(terms, u).ok()
}

#[test]
fn no_way_refutes_what_follows_and_all_agree_where_it_is_decided() {
    const ALONE: [&[&str]; 5] = [
        &[],
        &["zeros", "saturation", "rewriting", "mirrored-saturation"],
        &["rows-as-rules", "saturation", "rewriting", "mirrored-saturation"],
        &["rows-as-rules", "zeros", "rewriting", "mirrored-saturation"],
        &["rows-as-rules", "zeros", "saturation", "rewriting"],
    ];
    let (mut rng, mut counts) = (Rng::with_seed(20), [0; 3]);
    for _ in 0..std::env::var("PROPTEST_CASES").map_or(120, |cases| cases.parse().unwrap()) {
        let operators = rng.choice(["..+*", "..+*", "..|+*!"]).unwrap();
        let mut rows = String::from(if rng.u8(..6) == 0 { "exchange" } else { "" });
        for _ in 0..rng.usize(1..3) {
            let upper =
                if rng.u8(..6) == 0 { "0".into() } else { random_term(rng.usize(1..3), operators, &mut rng) };
            let lower = random_term(rng.usize(1..3), operators, &mut rng);
            rows += &format!(" {lower}{}{upper}", rng.choice(['<', '<', '=']).unwrap());
        }
        let sides = [0; 2].map(|_| random_term(rng.usize(1..5), operators, &mut rng));
        let (terms, case) = (&mut Terms::default(), format!("{rows}: {sides:?}"));
        let (theory, goal) = (theory(terms, &rows), sides.map(|side| term(terms, &side)));
        let tried =
            |find: fn(&mut Terms, &Theory, [Term; 2], &Budget) -> _, without, terms: &mut Terms, goal| {
                let mut budget = Budget::default();
                budget.limits.without = without;
                budget
                    .attempt(60_000, || find(terms, &theory, goal, &budget))
                    .unwrap()
                    .map(|found: Option<Refutation>| found.is_some())
            };
        let is_refuted = |terms: &mut Terms, goal| {
            ALONE.iter().any(|without| tried(find_witness, without, terms, goal) == Some(true))
                || tried(find_model, &[], terms, goal) == Some(true)
        };
        let below = walk_down(terms, &theory, goal[1], &mut rng);
        assert!(!below.is_some_and(|below| is_refuted(terms, [below, goal[1]])), "{case}");
        let mut budget = Budget::default();
        if is_decided(terms, &theory, goal, &budget).unwrap()
            && tried(find_witness, &[], terms, goal) == Some(false)
        {
            counts[0] += 1;
            assert!(!is_refuted(terms, goal), "{case}");
        }
        budget.limits.search = 15_000;
        if let Some(closed) = closure(terms, &theory, goal[1], &budget).unwrap() {
            counts[1] += 1;
            assert!(below.is_none_or(|below| includes(terms, below, closed)), "{case}");
            assert!(!is_refuted(terms, [closed, goal[1]]), "{case}");
        }
        counts[2] += usize::from(is_refuted(terms, goal));
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}
