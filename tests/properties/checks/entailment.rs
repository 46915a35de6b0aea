//! What is proved in a theory holds in finite models of it, and a model that is shown is one.
//!
//! Each claim is a true law with a part or two changed. A prover that makes an unsound step still finds its
//! way to the end of such a claim, as it seldom would in a random one.

use crate::model::algebra::{Algebra, Set, elements};
use crate::model::{Expr, read};
use crate::runner::check_reaching;
use crate::shell::{ask, json, session};
use fastrand::Rng;
use pomsh::{Kind, Verdict};
use proptest::prelude::*;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The rows and then the conclusion. `p`, `q` and `r` are tests, and `np` is `~p`.
const ON_WORDS: &[&str] = &[
    "a . c <= c . b; a* . c <= c . b*",
    "c . a == b . c; c . a* == b* . c",
    "c + a . b <= b; a* . c <= b",
    "c + b . a == b; c . a* <= b",
    "b . a <= a . b; (a + b)* == a* . b*",
    "b* . a* <= a* . b*; (a + b)* <= a* . b*",
    "b . a <= a + b; (a + b)* <= a* . b*",
    "a . b <= b* . a; a . b* <= b* . a",
    "b . a <= a* . (b + 1); b* . a* <= a* . b*",
    "1 + a + b . b <= b; a* <= b",
    "a . a == a; a* == 1 + a",
    "1 <= a; 1 <= b; (a . b)* == (a + b)*",
    "a . b == 0; a* . b == b",
    "a . a == 0; b . b == 0; (a + b)* <= (1 + b) . (a . b)* . (1 + a)",
    "a . d == 1; b . a == c . a; b == c",
    "a . b == a . b . a; a . b* == a . (b . a)*",
    "a . b == b . a; a . c == c; (a . b)* . c == b* . c",
    "c == a + b; a . b . a <= c* . a . c . a",
    "a <= b . c; 1 <= c; a . b* <= (b . c)*",
    "a . b == b . a; b . a . b . a <= a . a . b . b",
];
const WITH_THREADS: &[&str] = &[
    "a <= b; a! . a* <= b! . b*",
    "c + a || b <= b; a! || c <= b",
    "a . b == b . a; (a . b || c)! == (b . a || c)!",
    "b == 0; a . (c || a . b . d) <= 0",
    "a || b == 0; (a + b)! <= a! + b!",
    "b <= 1; c <= 1; a . (b || c) . d <= a . d",
    "a || a <= a; a! == 1 + a",
    "a || b <= a . b; (a || b)* <= (a + b)*",
    "a . c <= c . b; (a* . c) || d <= (c . b*) || d",
    "1 <= a; b . c <= (a || b) . (c || a!)",
    "exchange; a . b <= c; (a || d) . b <= c || d",
    "exchange; a . b == 0; a . c . b == 0",
    "exchange; c <= c . c; a . c . b <= a . c || c . b",
    "exchange; a . b <= a; c . d <= c; (a || c) . (b || d)* <= a || c",
    "exchange; a || b <= b; a* . b . a <= b",
];
const WITH_TESTS: &[&str] = &[
    "(p . a)* . np == (p . a . (p . a + np))* . np",
    "p . (q . a + nq . b) + np . b == p . q . a + (np + nq) . b",
    "p . a <= a . q; q . b <= b . r; p . a . b <= a . b . r",
    "p . q . a . nq == 0; q . (p . a)* . np <= (p . a)* . np . q",
    "p . a == a . p; np . a* == a* . np",
    "p . a == p . a . p; p . (q . a)* . nq . p == p . (q . a)* . nq",
    "p <= q; q . a <= a . r; p . a . nr <= 0",
    "a == a . p; p . b == b . p; a . (p . b)* . np == 0",
    "p . a == p; p . a* . b == p . b",
    "a == a . p; p . b == p; a . b . b == a",
    "a <= p . b; np . a* <= np",
    "a . b == b . a; p . a == a . p; a . (p . b)* == (p . b)* . a",
    "a == a . p; p . b == p . c; a . (b . a)* == a . (c . a)*",
    "(p . a + np . a) || b == a || b",
    "p . a <= a . q; (p . a . nq + b) || c <= b || c",
    "exchange; p . a . np <= 0",
];
const TESTS: [&str; 3] = ["p", "q", "r"];
const LETTERS: [&str; 7] = ["a", "b", "c", "d", "p", "q", "r"];

/// Without the exchange law, and with it.
static ALGEBRAS: LazyLock<[Vec<Algebra>; 2]> = LazyLock::new(|| {
    [false, true].map(|has_exchange| {
        let languages = [("a", 0), ("a + b", 2), ("a", 3), ("a + b", 3)];
        let languages = languages.map(|(letters, events)| Algebra::cut_off(letters, events, has_exchange));
        (2..=4).filter(|_| !has_exchange).map(Algebra::relations).chain(languages).collect()
    })
});

#[derive(Clone)]
struct Statement {
    sides: [Expr; 2],
    is_equation: bool,
}

impl Statement {
    fn inequalities(&self) -> impl Iterator<Item = [&Expr; 2]> {
        let [left, right] = &self.sides;
        [[left, right], [right, left]].into_iter().take(1 + usize::from(self.is_equation))
    }

    fn spelled(&self, inclusion: &str) -> String {
        let [left, right] = &self.sides;
        let sign = if self.is_equation { "==" } else { inclusion };
        format!("{left} {sign} {right}").replace("\"n", "~").replace('"', "")
    }
}

#[derive(Clone)]
struct Claim {
    rows: Vec<Statement>,
    goal: Statement,
    has_exchange: bool,
    has_tests: bool,
}

impl std::fmt::Debug for Claim {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.in_theory())
    }
}

type Reading = BTreeMap<&'static str, Set>;

impl Claim {
    fn read(law: &str) -> Self {
        let statement = |text: &str| {
            let (left, right) = text.split_once("==").or_else(|| text.split_once("<=")).unwrap();
            Statement { sides: [left, right].map(read::expression), is_equation: text.contains("==") }
        };
        let mut rows = Vec::from_iter(law.trim_start_matches("exchange;").split(';').map(statement));
        let goal = rows.pop().unwrap();
        Self { rows, goal, has_exchange: law.starts_with("exchange"), has_tests: law.contains(['p', 'q']) }
    }

    fn in_theory(&self) -> String {
        let words = [(self.has_tests, "tests p, q, r"), (self.has_exchange, "exchange")];
        let words = words.into_iter().filter(|word| word.0).map(|word| word.1.to_owned());
        let rows = Vec::from_iter(words.chain(self.rows.iter().map(|row| row.spelled("<="))));
        format!("{} given theory {{ {} }}", self.goal.spelled("<="), rows.join("; "))
    }

    /// Where it can be said with `forall`.
    fn as_law(&self) -> Option<String> {
        let premises = Vec::from_iter(self.rows.iter().map(|row| row.spelled("<="))).join(" and ");
        let goal = self.goal.spelled(if self.has_exchange { "refines" } else { "<=" });
        (!self.has_tests && !self.rows.is_empty())
            .then(|| format!("forall a, b, c, d: {premises} implies {goal}"))
    }

    fn change_one_part(&mut self, rng: &mut Rng) {
        let (place, rows) = (rng.usize(..=self.rows.len()), self.rows.len());
        let statement = self.rows.get_mut(place).unwrap_or(&mut self.goal);
        match rng.u8(..16) {
            0 => statement.sides.reverse(),
            1 => statement.is_equation ^= true,
            2 if place < rows => drop(self.rows.remove(place)),
            3 => self.has_exchange ^= true,
            _ => {
                let leaves = ["a", "b", "c", "0", "1", "p", "np", "q", "nq"];
                let leaf = read::expression(leaves[rng.usize(..if self.has_tests { 9 } else { 5 })]);
                let side = &mut statement.sides[rng.usize(..2)];
                let position = rng.usize(..side.subterms().len());
                let part = side.subterms()[position];
                let mut changes =
                    vec![leaf.clone(), part.star(), part.or(&leaf), part.then(&leaf), leaf.then(part)];
                changes.extend(part.children().into_iter().cloned());
                match part.children()[..] {
                    [e, f] => changes.extend([f.then(e), e.then(f), e.or(f), e.beside(f)]),
                    [e] => changes.extend([e.dagger(), e.then(part), e.or(&Expr::One)]),
                    _ => changes.push(leaf),
                }
                *side = side.replacing(position, &changes[rng.usize(..changes.len())]);
            }
        }
    }

    /// Tries random readings, and changes a letter of a row that fails until all hold.
    fn countermodel(&self, rng: &mut Rng) -> Option<Reading> {
        for algebra in ALGEBRAS[usize::from(self.has_exchange)].iter().cycle().take(200) {
            let some_element = |rng: &mut Rng| {
                let among = rng.usize(1..=algebra.below.len());
                algebra.below[rng.usize(..among)]
            };
            let mut reading = Reading::from(
                LETTERS.map(|a| (a, (0..rng.u8(..4)).fold(0, |set, _| set | some_element(rng)))),
            );
            TESTS.iter().for_each(|p| _ = reading.insert(p, rng.u64(..) & algebra.one));
            for _ in 0..12 {
                let Some((row, excess)) = self.rows.iter().find_map(|row| failure(row, algebra, &reading))
                else {
                    if failure(&self.goal, algebra, &reading).is_some() {
                        return Some(reading);
                    }
                    break;
                };
                let side = rng.usize(..2);
                let Expr::Letter(name) = rng.choice(row[side].subterms())? else { continue };
                let value = reading.get_mut(name.trim_start_matches('n'))?;
                *value = match side {
                    _ if TESTS.iter().any(|p| name.ends_with(p)) => rng.u64(..) & algebra.one,
                    0 => elements(*value).filter(|_| rng.bool()).fold(0, |set, x| set | algebra.below[x]),
                    _ if rng.bool() => elements(excess).fold(*value, |set, x| set | algebra.below[x]),
                    _ => *value | some_element(rng),
                };
            }
        }
        None
    }

    fn assert_is_refuted_by(&self, model: &serde_json::Value) {
        let number = |json: &serde_json::Value| json.as_u64().unwrap() as usize;
        let points = number(&model["points"]);
        let relation = |a: &str| {
            let pairs = model["letters"][a].as_array().into_iter().flatten();
            pairs.map(|pair| 1 << (number(&pair[0]) * points + number(&pair[1]))).sum()
        };
        let (algebra, reading) = (Algebra::relations(points), LETTERS.map(|a| (a, relation(a))).into());
        assert!(!self.has_exchange, "relations do not satisfy the exchange law");
        assert!(TESTS.iter().all(|p| relation(p) & !algebra.one == 0), "{model}");
        assert!(self.rows.iter().all(|row| failure(row, &algebra, &reading).is_none()), "{model}");
        assert!(failure(&self.goal, &algebra, &reading).is_some(), "{model}");
    }
}

/// The inequality that fails, and what its lower side has too much.
fn failure<'a>(
    statement: &'a Statement,
    algebra: &Algebra,
    reading: &Reading,
) -> Option<([&'a Expr; 2], Set)> {
    let letter =
        |name: &str| name.strip_prefix('n').map_or_else(|| reading[name], |p| algebra.one & !reading[p]);
    let excess = |[lower, upper]: [&Expr; 2]| algebra.value(lower, &letter) & !algebra.value(upper, &letter);
    statement.inequalities().map(|sides| (sides, excess(sides))).find(|(_, excess)| *excess != 0)
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Proved,
    /// By pomsh and by the models here, which shows that these can tell.
    Refuted,
    Other,
}

fn changes_are_judged_rightly(laws: &'static [&'static str]) {
    let changed = (0..laws.len(), any::<u64>()).prop_map(|(law, seed)| {
        let (mut claim, mut rng) = (Claim::read(laws[law]), Rng::with_seed(seed));
        (0..=rng.u8(..4) / 3).for_each(|_| claim.change_one_part(&mut rng));
        claim
    });
    check_reaching(&[Outcome::Proved, Outcome::Refuted], 100, changed.no_shrink(), |claim| {
        let (answer, countermodel) = (ask(&claim.in_theory()), claim.countermodel(&mut Rng::with_seed(1)));
        let model = &json(&answer)["model"];
        if model["kind"] == "relations" {
            claim.assert_is_refuted_by(model);
        }
        // With `==` as its conclusion, a law does not assume the exchange law, and says more.
        if let Some(law) =
            claim.as_law().filter(|_| countermodel.is_some() || answer.verdict() == Some(Verdict::False))
        {
            // The search for a counterexample, which follows a failed proof, is not what is tested.
            assert_ne!(ask(&format!(":set search 2000\n{law}")).verdict(), Some(Verdict::True), "{law}");
        }
        match (answer.verdict(), countermodel) {
            (Some(Verdict::True), Some(reading)) => panic!("it is proved, and fails with {reading:?}"),
            (Some(Verdict::True), None) => Outcome::Proved,
            (Some(Verdict::False), Some(_)) => Outcome::Refuted,
            _ => Outcome::Other,
        }
    });
}

#[test]
fn the_laws_themselves_are_never_refuted() {
    for claim in [ON_WORDS, WITH_THREADS, WITH_TESTS].concat().into_iter().map(Claim::read) {
        assert_eq!(claim.countermodel(&mut Rng::with_seed(1)), None, "{claim:?}");
        assert_ne!(ask(&claim.in_theory()).verdict(), Some(Verdict::False), "{claim:?}");
    }
}

#[test]
fn changed_laws_on_words() {
    changes_are_judged_rightly(ON_WORDS);
}

#[test]
fn changed_laws_with_threads() {
    changes_are_judged_rightly(WITH_THREADS);
}

#[test]
fn changed_laws_with_tests() {
    changes_are_judged_rightly(WITH_TESTS);
}

/// The law is proved as a lemma, and cited for the same law with a part or two changed. A citation that let a
/// row, a premise, a test or the exchange law through would prove just such a claim.
fn citations_assume_nothing(laws: &'static [&'static str]) {
    let cited = (0..laws.len(), any::<u64>()).prop_map(|(law, seed)| {
        let law = Claim::read(laws[law]);
        let mut rng = Rng::with_seed(seed);
        let mut claim = law.clone();
        (0..=rng.u8(..4) / 3).for_each(|_| claim.change_one_part(&mut rng));
        if rng.u8(..3) == 0 && !claim.rows.is_empty() {
            claim.rows.remove(rng.usize(..claim.rows.len()));
        }
        // A law that is not proved would start a long search for a counterexample, which is not what is tested.
        let is_provable = || {
            !(law.has_exchange && law.goal.is_equation)
                && ask(&law.in_theory()).verdict() == Some(Verdict::True)
        };
        let (lemma, citation) = match (law.as_law(), rng.u8(..3)) {
            (Some(general), 0) if is_provable() => (general, "law"),
            (Some(general), 1) if is_provable() => (general, "law(a, b, c, d)"),
            _ => (law.in_theory(), "law"),
        };
        let question = match rng.u8(..4) {
            0 => claim.in_theory().replace(" }", "; law }"),
            _ => format!("{} by {citation}", claim.in_theory()),
        };
        (format!("lemma law: {lemma}"), question, claim)
    });
    check_reaching(
        &[Outcome::Proved, Outcome::Refuted],
        40,
        cited.no_shrink(),
        |(lemma, question, claim)| {
            let mut session = session();
            if session.eval(&lemma).unwrap().kind() != Kind::Lemma {
                return Outcome::Other;
            }
            let answer = session.eval(&question).unwrap();
            assert!(!answer.reason().unwrap_or_default().contains("fault in pomsh"), "{}", answer.to_json());
            match (answer.verdict(), claim.countermodel(&mut Rng::with_seed(1))) {
                (Some(Verdict::True), Some(reading)) => panic!("it is proved, and fails with {reading:?}"),
                (Some(Verdict::True), None) => {
                    assert_ne!(ask(&claim.in_theory()).verdict(), Some(Verdict::False));
                    Outcome::Proved
                }
                (Some(Verdict::False), Some(_)) => Outcome::Refuted,
                _ => Outcome::Other,
            }
        },
    );
}

#[test]
fn citations_on_words_assume_nothing() {
    citations_assume_nothing(ON_WORDS);
}

#[test]
fn citations_with_threads_assume_nothing() {
    citations_assume_nothing(WITH_THREADS);
}

#[test]
fn citations_with_tests_assume_nothing() {
    citations_assume_nothing(WITH_TESTS);
}
