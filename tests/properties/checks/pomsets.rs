//! Pomsets are labelled posets up to isomorphism, and the series-parallel ones are those without an N.

use crate::generate::expressions::pomset_term;
use crate::generate::letter;
use crate::model::poset::{Poset, Presentation};
use crate::model::{Expr, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, assert_verdict, expression, number, session};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

/// With the operands of some compositions swapped, which keeps the pomset only in parallel ones.
fn with_swaps(term: &Expr, swaps: &[Index]) -> Expr {
    swaps.iter().fold(term.clone(), |term, swap| {
        let subterms = term.subterms();
        let position = swap.index(subterms.len());
        match subterms[position] {
            Expr::Seq(e, f) => term.replacing(position, &f.then(e)),
            Expr::Par(e, f) => term.replacing(position, &f.beside(e)),
            _ => term.clone(),
        }
    })
}

#[test]
fn pomsets_are_the_same_exactly_when_isomorphic() {
    check_reaching(BOTH, 400, (pomset_term(3), vec(any::<Index>(), 1..5)), |(u, swaps)| {
        let v = with_swaps(&u, &swaps);
        let isomorphic = Poset::of(&u).is_isomorphic_to(&Poset::of(&v));
        assert_eq!(u.to_pomset() == v.to_pomset(), isomorphic, "the model's own factorisation");
        assert_verdict(&format!("{u} in {v}"), isomorphic);
        assert_verdict(&format!("{u} == {v}"), isomorphic);
        let canonical = |term| ask(&format!("pomsets({term}, 8)")).items().concat();
        assert_eq!(canonical(&u) == canonical(&v), isomorphic);
        isomorphic
    });
}

#[test]
fn depth_and_size_follow_the_factorisation() {
    check(300, pomset_term(5), |u| {
        assert_eq!(number(&format!("depth({u})")), u.to_pomset().depth());
        assert_eq!(number(&format!("size({u})")), u.to_pomset().size);
    });
}

/// Mostly acyclic, with the events declared in an order that says nothing about theirs.
fn presentation() -> impl Strategy<Value = Presentation> {
    let pair = (any::<[Index; 2]>(), prop::bool::weighted(0.03));
    (vec((letter(), any::<u8>()), 1..9), vec(pair, 0..12)).prop_map(|(events, pairs)| {
        let oriented = |(ends, as_drawn): ([Index; 2], bool)| {
            let [x, y] = ends.map(|end| end.index(events.len()));
            let ascends = (events[x].1, x) < (events[y].1, y);
            if ascends || as_drawn { Some((x, y)) } else { (x != y).then_some((y, x)) }
        };
        let labels = events.iter().map(|(label, _)| label.to_string()).collect();
        Presentation { labels, pairs: pairs.into_iter().filter_map(oriented).collect() }
    })
}

fn events_named_in(message: &str) -> Vec<usize> {
    let words = message.split(|character: char| !character.is_alphanumeric());
    words.filter_map(|word| word.strip_prefix('e')?.parse().ok()).collect()
}

#[test]
fn a_poset_is_a_pomset_exactly_when_acyclic_and_free_of_n() {
    check_reaching(&["accepted", "cycle", "N"], 1000, presentation(), |rows| {
        let poset = Poset::generated_by(&rows.labels, &rows.pairs);
        let all: Vec<_> = (0..rows.labels.len()).collect();
        let result = session().eval(&format!("{rows} . 1"));
        if !poset.has_cycle() && !poset.has_n_among(&all) {
            let term = read::expression(result.expect("a series-parallel order").text());
            assert!(Poset::of(&term).is_isomorphic_to(&poset), "{rows} gave {term}");
            return "accepted";
        }
        let message = result.expect_err("not a series-parallel order").to_string();
        let named = events_named_in(&message);
        if poset.has_cycle() {
            assert!(named.len() > 1 && named.first() == named.last(), "{rows}: {message}");
            assert!(named.windows(2).all(|pair| poset.before[pair[0]][pair[1]]), "{rows}: {message}");
            "cycle"
        } else {
            assert!(poset.has_n_among(&named[..4]), "{rows}: {message}");
            assert!(named[4..].chunks(2).all(|pair| poset.before[pair[0]][pair[1]]), "{rows}: {message}");
            "N"
        }
    });
}

#[test]
fn the_poset_of_a_term_gives_its_pomset_back() {
    check(200, pomset_term(5), |u| {
        assert_eq!(expression(&Presentation::of(&u).to_string()).to_pomset(), u.to_pomset());
    });
}
