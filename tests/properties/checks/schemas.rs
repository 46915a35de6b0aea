//! What is proved with schemas and operators holds in finite models of them, and a model that is shown is one.
//!
//! Each claim is a true one with a part changed. The models are relations on two and three points, in which each
//! operator is worked out from its definition.

use crate::model::algebra::{Algebra, Set};
use crate::model::{Expr, read};
use crate::runner::check_reaching;
use crate::shell::{ask, json};
use fastrand::Rng;
use pomsh::Verdict;
use proptest::prelude::*;
use serde_json::Value as Json;

/// `premises` imply `conclusion`; each is `lower <= upper` or an equation.
struct Rule {
    premises: Vec<String>,
    conclusion: String,
}

/// Its variables are `x`, `y` and `z`. In a rule, `;` comes after each premise.
struct Subject {
    operator: &'static str,
    schemas: &'static [&'static str],
    /// Its value on relations.
    meaning: fn(&Relations, &[Set]) -> Set,
    theorems: &'static [&'static str],
}

const MEET: Subject = Subject {
    operator: "o(x, y)",
    schemas: &["z <= x; z <= y; z <= o(x, y)", "o(x, y) <= x", "o(x, y) <= y"],
    meaning: |_, arguments| arguments[0] & arguments[1],
    theorems: &[
        "o(a, b) == o(b, a)",
        "o(a, b) . c <= o(a . c, b . c)",
        "o(a, b) || c <= o(a || c, b || c)",
        "a <= b; o(a, c)* <= o(b*, c*)",
        "o(a, a + b) == a",
    ],
};

const RESIDUAL: Subject = Subject {
    operator: "o(x, y)",
    schemas: &["x . z <= y; z <= o(x, y)", "x . o(x, y) <= y"],
    meaning: |relations, arguments| {
        let fits = |&pair: &Set| relations.then(arguments[0], pair) & !arguments[1] == 0;
        (0..relations.points * relations.points).map(|x| 1 << x).filter(fits).sum()
    },
    theorems: &[
        "o(a . b, c) == o(b, o(a, c))",
        "a <= b; o(b, c) <= o(a, c)",
        "o(a, b) . c <= o(a, b . c)",
        "o(1, a) == a",
    ],
};

const ANTIDOMAIN: Subject = Subject {
    operator: "o(x)",
    schemas: &["o(x) . x == 0", "o(x) + o(o(x)) == 1", "o(x . y) <= o(x . o(o(y)))"],
    meaning: |relations, arguments| {
        let loops = (0..relations.points).map(|i| 1 << (i * relations.points + i));
        loops.filter(|&point| relations.then(point, arguments[0]) == 0).sum()
    },
    theorems: &[
        "o(a) . o(b) == o(b) . o(a)",
        "o(a + b) == o(a) . o(b)",
        "a <= b; o(b . c) <= o(a . c)",
        "a . b == 0; a <= a . o(b)",
        "o(o(o(a))) == o(a)",
    ],
};

struct Relations {
    points: usize,
    algebra: Algebra,
}

type Meaning<'a> = &'a dyn Fn(&[Set]) -> Set;

impl Relations {
    fn on(points: usize) -> Self {
        Self { points, algebra: Algebra::relations(points) }
    }

    fn then(&self, left: Set, right: Set) -> Set {
        let product = Expr::letter("l").then(&Expr::letter("r"));
        self.algebra.value(&product, &|name| if name == "l" { left } else { right })
    }

    /// The last application has none inside it, and gives way to a letter that is named after its value.
    fn value(&self, text: &str, letter: &dyn Fn(&str) -> Set, operator: Meaning<'_>) -> Set {
        let Some(start) = text.rfind("o(") else {
            let read =
                |name: &str| name.strip_prefix('v').map_or_else(|| letter(name), |set| set.parse().unwrap());
            return self.algebra.value(&read::expression(text), &read);
        };
        let mut depth = 0;
        let is_end = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth < 0
        };
        let end = start + 2 + text[start + 2..].find(is_end).unwrap();
        let arguments =
            text[start + 2..end].split(',').map(|argument| self.value(argument, letter, operator));
        let value = operator(&Vec::from_iter(arguments));
        self.value(&format!("{}v{value}{}", &text[..start], &text[end + 1..]), letter, operator)
    }

    fn satisfies(&self, rule: &Rule, letter: &dyn Fn(&str) -> Set, operator: Meaning<'_>) -> bool {
        let holds = |relation: &String| {
            let (left, right) = relation.split_once("==").or_else(|| relation.split_once("<=")).unwrap();
            let [left, right] = [left, right].map(|side| self.value(side, letter, operator));
            if relation.contains("==") { left == right } else { left & !right == 0 }
        };
        !rule.premises.iter().all(holds) || holds(&rule.conclusion)
    }

    fn satisfies_always(&self, schema: &str, operator: Meaning<'_>) -> bool {
        let sets: Set = 1 << (self.points * self.points);
        let variables =
            Vec::from_iter(["x", "y", "z"].into_iter().filter(|variable| schema.contains(variable)));
        (0..sets.pow(variables.len() as u32)).all(|number| {
            let digit = |name: &str| variables.iter().position(|own| *own == name).unwrap() as u32;
            self.satisfies(&Rule::read(schema), &|name| number / sets.pow(digit(name)) % sets, operator)
        })
    }
}

impl Rule {
    fn read(text: &str) -> Self {
        let mut premises = Vec::from_iter(text.split("; ").map(String::from));
        let conclusion = premises.pop().unwrap();
        Self { premises, conclusion }
    }

    fn spelled(&self) -> String {
        let implies = if self.premises.is_empty() { "" } else { " implies " };
        format!("{}{implies}{}", self.premises.join(" and "), self.conclusion)
    }
}

fn with_one_change(theorem: &str, rng: &mut Rng) -> String {
    let letters = Vec::from_iter(theorem.match_indices(['a', 'b', 'c', '1']).map(|(place, _)| place));
    let place = *rng.choice(&letters).unwrap();
    let own = &theorem[place..=place];
    let other = rng.choice(["a", "b", "c", "0", "1"]).unwrap();
    let changes = [
        other.into(),
        format!("({own} + {other})"),
        format!("({own} . {other})"),
        format!("({other} . {own})"),
        format!("({own}*)"),
    ];
    match rng.u8(..8) {
        0 => theorem.replace("<=", "=="),
        1 => theorem.rsplit("; ").next().unwrap().into(),
        _ => format!("{}{}{}", &theorem[..place], rng.choice(&changes).unwrap(), &theorem[place + 1..]),
    }
}

impl Subject {
    fn question(&self, claim: &Rule) -> String {
        let rows =
            self.schemas.iter().map(|schema| format!("forall x, y, z: {}", Rule::read(schema).spelled()));
        let rows = Vec::from_iter(rows).join("; ");
        format!(
            ":set search 150000\noperator {}\n{} given theory {{ {rows} }}",
            self.operator,
            claim.spelled()
        )
    }

    fn has_countermodel(&self, claim: &Rule) -> bool {
        let mut rng = Rng::with_seed(1);
        [2, 3].map(Relations::on).iter().any(|relations| {
            (0..150).any(|_| {
                let all = 1 << (relations.points * relations.points);
                let values = [(); 3].map(|()| rng.u64(..all) & rng.u64(..all));
                let letter = |name: &str| values["abc".find(name).unwrap()];
                !relations.satisfies(claim, &letter, &|arguments| (self.meaning)(relations, arguments))
            })
        })
    }

    fn assert_is_refuted_by(&self, claim: &Rule, model: &Json) {
        let relations = Relations::on(model["points"].as_u64().unwrap() as usize);
        let set = |pairs: &Json| -> Set {
            let element =
                |pair: &Json| pair[0].as_u64().unwrap() * relations.points as u64 + pair[1].as_u64().unwrap();
            pairs.as_array().into_iter().flatten().map(|pair| 1 << element(pair)).sum()
        };
        let entry = |entry: &Json| {
            (Vec::from_iter(entry["arguments"].as_array().unwrap().iter().map(set)), set(&entry["value"]))
        };
        let table = std::collections::BTreeMap::from_iter(
            model["operators"]["o"].as_array().unwrap().iter().map(entry),
        );
        let operator = |arguments: &[Set]| table[arguments];
        assert!(self.schemas.iter().all(|schema| relations.satisfies_always(schema, &operator)), "{model}");
        assert!(!relations.satisfies(claim, &|name| set(&model["letters"][name]), &operator), "{model}");
    }

    fn is_judged_rightly(&self) {
        let relations = Relations::on(2);
        for schema in self.schemas {
            assert!(
                relations.satisfies_always(schema, &|arguments| (self.meaning)(&relations, arguments)),
                "{schema}"
            );
        }
        for theorem in self.theorems.iter().map(|theorem| Rule::read(theorem)) {
            assert_eq!(ask(&self.question(&theorem)).verdict(), Some(Verdict::True), "{}", theorem.spelled());
        }
        let changed = (0..self.theorems.len(), any::<u64>())
            .prop_map(|(place, seed)| with_one_change(self.theorems[place], &mut Rng::with_seed(seed)));
        check_reaching(&["proved", "refuted"], 20, changed.no_shrink(), |claim| {
            let claim = Rule::read(&claim);
            let answer = ask(&self.question(&claim));
            let record = json(&answer);
            match answer.verdict() {
                Some(Verdict::True) => {
                    assert!(!self.has_countermodel(&claim) && record["certified"] == true, "{record}");
                    "proved"
                }
                Some(Verdict::False) if record["model"]["kind"] == "relations" => {
                    self.assert_is_refuted_by(&claim, &record["model"]);
                    "refuted"
                }
                verdict => {
                    assert!(verdict != Some(Verdict::False) || record["model"].is_object(), "{record}");
                    "other"
                }
            }
        });
    }
}

#[test]
fn changed_theorems_of_meets() {
    MEET.is_judged_rightly();
}

#[test]
fn changed_theorems_of_residuals() {
    RESIDUAL.is_judged_rightly();
}

#[test]
fn changed_theorems_of_antidomains() {
    ANTIDOMAIN.is_judged_rightly();
}
