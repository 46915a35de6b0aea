//! NFAs and the constructions of a first course, against runs that are followed one transition at a time.

use super::assert_same_members;
use crate::generate::expressions::small_expression;
use crate::generate::{any_value, letter};
use crate::model::{Expr, Value, read};
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, ask_all, assert_verdict, holds, number, session, value};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::fmt;

const STATES: usize = 4;

type Set = BTreeSet<usize>;

#[derive(Clone, Debug, PartialEq)]
enum Reads {
    Letter(&'static str),
    Nothing,
    Fork(usize, usize),
}

#[derive(Clone, Debug)]
struct Nfa {
    starts: Set,
    accepting: Set,
    rows: Vec<(usize, Reads, usize)>,
}

fn names(set: &Set) -> Vec<String> {
    set.iter().map(|q| format!("q{q}")).collect()
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [starts, accepting] = [&self.starts, &self.accepting].map(|set| names(set).join(", "));
        write!(f, "nfa {{ states q0, q1, q2, q3; start {{{starts}}}; accept {{{accepting}}}")?;
        for (from, reads, to) in &self.rows {
            match reads {
                Reads::Letter(a) => write!(f, "; delta(q{from}, {a}) = q{to}")?,
                Reads::Nothing => write!(f, "; delta(q{from}, eps) = q{to}")?,
                Reads::Fork(r, s) => write!(f, "; gamma(q{from}, q{r}, q{s}) = q{to}")?,
            }
        }
        write!(f, " }}")
    }
}

impl Nfa {
    fn targets(&self, set: &Set, reads: &Reads) -> Set {
        self.rows.iter().filter(|row| set.contains(&row.0) && row.1 == *reads).map(|row| row.2).collect()
    }

    fn closed(&self, set: Set) -> Set {
        (0..STATES).fold(set, |set, _| &set | &self.targets(&set, &Reads::Nothing))
    }

    fn after(&self, word: &[&'static str]) -> Set {
        let step = |set, &a| self.closed(self.targets(&set, &Reads::Letter(a)));
        word.iter().fold(self.closed(self.starts.clone()), step)
    }

    /// The sets that some word leads to, but for the empty one.
    fn subsets(&self) -> BTreeSet<Set> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![self.after(&[])]);
        while let Some(set) = pending.pop() {
            if !set.is_empty() && found.insert(set.clone()) {
                pending.extend(["a", "b", "c"].map(|a| self.closed(self.targets(&set, &Reads::Letter(a)))));
            }
        }
        found
    }

    /// The same language, by the definition of a run.
    fn grammar(&self) -> String {
        let rules = |q| {
            let own = self.rows.iter().filter(|row| row.0 == q).map(|(_, reads, to)| match reads {
                Reads::Letter(a) => format!(" | {a} . Q{to}"),
                Reads::Nothing => format!(" | Q{to}"),
                Reads::Fork(r, s) => format!(" | (Q{r} || Q{s}) . Q{to}"),
            });
            format!("; Q{q} -> {}{}", u8::from(self.accepting.contains(&q)), String::from_iter(own))
        };
        let starts = String::from_iter(self.starts.iter().map(|q| format!(" | Q{q}")));
        format!("grammar {{ S -> 0{starts}{} }}", String::from_iter((0..STATES).map(rules)))
    }
}

fn nfa(forks: u32) -> impl Strategy<Value = Nfa> {
    let reads = prop_oneof![
        6 => letter().prop_map(Reads::Letter),
        1 => Just(Reads::Nothing),
        forks => (0..STATES, 0..STATES).prop_map(|(r, s)| Reads::Fork(r, s)),
    ];
    (btree_set(0..STATES, 0..4), btree_set(0..STATES, 1..3), vec((0..STATES, reads, 0..STATES), 3..10))
        .prop_map(|(starts, accepting, rows)| Nfa { starts, accepting, rows })
}

fn on_words(e: &Expr) -> Expr {
    match e.map_children(on_words) {
        Expr::Par(f, g) => f.then(&g),
        Expr::Dagger(f) => f.star(),
        other => other,
    }
}

fn mirrored(e: &Expr) -> Expr {
    match e.map_children(mirrored) {
        Expr::Seq(f, g) => g.then(&f),
        other => other,
    }
}

fn product(word: &[&str]) -> String {
    word.iter().fold("1".into(), |done, a| format!("{done} . {a}"))
}

#[test]
fn an_nfa_has_the_language_of_its_runs_wherever_an_automaton_can_stand() {
    check(40, nfa(1), |n| {
        let expected = read::value(&n.grammar());
        for form in
            ["grammar(N)", "automaton(N)", "grammar(simplify(N))", "N + 0", "grammar(nfa(grammar(N)))"]
        {
            assert_same_members(&expected, &value(&format!("let N = {n}\n{form}")));
        }
        let printed = ask(&n.to_string());
        assert_eq!(ask(printed.text()).text(), printed.text());
        let listed = |language: String| ask(&format!("pomsets({language}, 3)")).items().join("\n");
        assert_eq!(listed(n.to_string()), listed(n.grammar()));
    });
}

#[test]
fn a_word_leads_to_the_states_of_its_runs() {
    check(100, (nfa(0), vec(letter(), 0..4)), |(n, word)| {
        let (w, set) = (product(&word), n.after(&word));
        assert_eq!(ask(&format!("reached({n}, {w})")).items(), names(&set));
        assert_eq!(holds(&format!("trace {w} in {n}")), !set.is_disjoint(&n.accepting));
        let restarted = Nfa { starts: set, ..n.clone() };
        assert_eq!(ask(&format!("delta({n}, {w})")).text(), ask(&restarted.to_string()).text());
    });
}

#[test]
fn the_subsets_are_those_that_are_reached_and_the_minimal_states_all_differ() {
    check(40, nfa(0), |n| {
        let expected = read::value(&n.grammar());
        assert_eq!(number(&format!("size(states(determinize({n})))")), n.subsets().len());
        for function in ["determinize", "minimize", "canonical", "expression"] {
            assert_same_members(&expected, &value(&format!("{function}({n})")));
        }
        let all_differ = "forall p, q in states(M): not empty(p) and (p == q implies [p] == [q])";
        assert_verdict(&format!("let M = minimize({n})\n{all_differ}"), true);
    });
}

#[test]
fn the_last_round_of_a_minimisation_has_a_class_for_each_state() {
    check(40, nfa(0), |n| {
        let answers = ask_all(&format!("let D = determinize({n})\ntrace minimize(D)\nsize(states(%))"));
        let json = crate::shell::json(&answers[0]);
        let classes = crate::shell::strings(&json["steps"])
            .into_iter()
            .filter(|line| line.contains('{') && !line.ends_with('.'));
        let is_first = |line: &&str| line.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let last_round = classes.rev().position(|line| is_first(&line)).map_or(0, |place| place + 1);
        let states: usize = answers[1].text().parse().unwrap();
        // One more class may hold the states that accept nothing.
        assert!((states..=states + 1).contains(&last_round), "{json}");
    });
}

#[test]
fn partial_derivatives_keep_the_language_and_are_few() {
    check(100, small_expression(), |e| {
        assert_same_members(&Value::Expr(e.clone()), &value(&format!("grammar(nfa({e}))")));
        assert_verdict(&format!("well_nested(nfa({e}))"), true);
        let words = on_words(&e);
        assert_verdict(&format!("size(states(nfa({words}))) <= size({words}) + 1"), true);
    });
}

#[test]
fn the_mirror_image_has_each_member_backwards() {
    check(100, small_expression(), |e| {
        for language in
            [e.to_string(), format!("automaton({e})"), format!("grammar({e})"), format!("nfa({e})")]
        {
            assert_same_members(&Value::Expr(mirrored(&e)), &value(&format!("grammar(reverse({language}))")));
        }
    });
    check(40, any_value(), |x| assert_same_members(&x, &value(&format!("grammar(reverse(reverse({x})))"))));
}

#[test]
fn a_bisimulation_is_closed_and_is_refused_only_of_different_languages() {
    let is_one = "forall [f, g] in R: (nullable(f) iff nullable(g)) and forall x in [a, b, c]: \
                  [delta(f, x), delta(g, x)] in R or (empty(delta(f, x)) and empty(delta(g, x)))";
    check_reaching(BOTH, 60, (small_expression(), nfa(0)), |(e, n)| {
        let e = on_words(&e);
        for [x, y] in
            [[format!("{e} + {e} . {e}*"), format!("{e}* . {e}")], [n.to_string(), format!("minimize({n})")]]
        {
            assert_verdict(&format!("let R = bisimulation({x}, {y})\n{is_one}"), true);
        }
        let is_found = session().run(&format!("bisimulation({e}, {n})")).is_ok();
        assert_eq!(is_found, holds(&format!("{e} == {n}")));
        is_found
    });
}
