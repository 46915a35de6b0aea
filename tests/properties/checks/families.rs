//! The families hold everything up to their bound, once each and smallest first.

use crate::model::automaton::TOP;
use crate::model::{Expr, Value, read};
use crate::shell::{ask, expressions};
use std::collections::BTreeSet;

/// Every tree of exactly so many nodes.
pub fn trees(nodes: usize, leaves: &[Expr]) -> Vec<Expr> {
    if nodes == 1 {
        return leaves.to_vec();
    }
    let mut found = Vec::from_iter(trees(nodes - 1, leaves).iter().flat_map(|e| [e.star(), e.dagger()]));
    for left in 1..nodes - 1 {
        for e in trees(left, leaves) {
            found.extend(
                trees(nodes - 1 - left, leaves).iter().flat_map(|f| [e.or(f), e.then(f), e.beside(f)]),
            );
        }
    }
    found
}

pub fn leaves(letters: &[&str]) -> Vec<Expr> {
    [Expr::Zero, Expr::One].into_iter().chain(letters.iter().map(|letter| Expr::letter(letter))).collect()
}

#[test]
fn expressions_are_all_the_trees() {
    for (family, most, letters) in [
        ("expressions(5)", 5, &["a", "b"][..]),
        ("expressions(4, letters = [c, a, b, a])", 4, &["a", "b", "c"]),
    ] {
        let mut listed = expressions(family);
        assert!(listed.is_sorted_by_key(|e| e.subterms().len()));
        let mut expected = Vec::from_iter((1..=most).flat_map(|nodes| trees(nodes, &leaves(letters))));
        listed.sort();
        expected.sort();
        assert!(listed == expected, "{family}");
    }
}

/// A transition or a rule in prefix order, after its head. A state or a non-terminal starts with `#`.
type Row = Vec<String>;

/// An automaton or a grammar without its names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    rows: Vec<Row>,
    accepting: BTreeSet<String>,
}

fn orders(rows: &[Row]) -> Vec<Vec<Row>> {
    let starting_with = |first: usize| {
        let others = [&rows[..first], &rows[first + 1..]].concat();
        orders(&others).into_iter().map(move |rest| [&rows[first..=first], &rest].concat())
    };
    if rows.is_empty() { vec![Vec::new()] } else { (0..rows.len()).flat_map(starting_with).collect() }
}

impl Shape {
    /// The least way to order the rows and number the names by their first mention, from `start` on.
    fn of(start: &str, rows: &[Row], accepting: &BTreeSet<String>) -> Self {
        let numbered = |rows: Vec<Row>| {
            let mut names = vec![start.to_owned()];
            let mut rename = |word: &String| {
                if !word.starts_with('#') {
                    return word.clone();
                }
                if !names.contains(word) {
                    names.push(word.clone());
                }
                format!("#{}", names.iter().position(|name| name == word).unwrap())
            };
            let rows = rows.iter().map(|row| row.iter().map(&mut rename).collect()).collect();
            Self { rows, accepting: accepting.iter().map(rename).collect() }
        };
        orders(rows).into_iter().map(numbered).min().unwrap()
    }

    fn names(&self) -> BTreeSet<String> {
        self.rows
            .iter()
            .flatten()
            .filter(|word| word.starts_with('#'))
            .cloned()
            .chain(["#0".into()])
            .collect()
    }

    /// With one more row of this `pattern`, in which `_` is any name or one of `constants`.
    fn extended(&self, pattern: &str, constants: &[&str]) -> Vec<Self> {
        let names = self.names();
        let mut rows = Vec::from_iter(names.iter().map(|head| vec![head.clone()]));
        for (place, word) in pattern.split(' ').enumerate() {
            let new_names = (0..=place).map(|number| format!("#new{number}"));
            let any = names.iter().cloned().chain(new_names).chain(constants.iter().map(|&word| word.into()));
            let choices = if word == "_" { any.collect() } else { vec![word.to_owned()] };
            rows = rows
                .iter()
                .flat_map(|row| choices.iter().map(|word| [&row[..], std::slice::from_ref(word)].concat()))
                .collect();
        }
        let with = |row| Self::of("#0", &[&self.rows[..], &[row]].concat(), &BTreeSet::new());
        rows.into_iter().filter(|row| !self.rows.contains(row)).map(with).collect()
    }
}

/// All that can be made by adding rows whose sizes add up to at most `most`.
fn grown(most: usize, patterns: &[(&str, usize)], constants: &[&str]) -> BTreeSet<Shape> {
    let mut by_size = vec![BTreeSet::from([Shape::of("#0", &[], &BTreeSet::new())])];
    for size in 1..=most {
        let longer = |&(pattern, own): &(&str, usize)| -> Vec<Shape> {
            by_size[size - own].iter().flat_map(|shape| shape.extended(pattern, constants)).collect()
        };
        by_size.push(patterns.iter().filter(|pattern| pattern.1 <= size).flat_map(longer).collect());
    }
    by_size.into_iter().flatten().collect()
}

/// The shape of a member, and its size.
fn shape_of(text: &str) -> (Shape, usize) {
    let name = |name: &str| if name == TOP { name.to_owned() } else { format!("#{name}") };
    match read::value(text) {
        Value::Automaton(automaton) => {
            let reads =
                automaton.delta.iter().map(|([q, letter], to)| vec![name(q), letter.clone(), name(to)]);
            let forks = automaton
                .gamma
                .iter()
                .map(|([q, r, s], to)| vec![name(q), "||".into(), name(r), name(s), name(to)]);
            let rows = Vec::from_iter(reads.chain(forks));
            let accepting = automaton.accepting.iter().filter(|&q| q != TOP).map(|q| name(q)).collect();
            (Shape::of(&name(&automaton.start), &rows, &accepting), rows.len())
        }
        Value::Grammar(grammar) => {
            let word = |e: &Expr| match e {
                Expr::Seq(..) => ".".into(),
                Expr::Par(..) => "||".into(),
                Expr::NonTerminal(x) => name(x),
                leaf => leaf.to_string(),
            };
            let rules = Vec::from_iter(grammar.rules().into_iter().filter(|rule| *rule.1 != Expr::Zero));
            let row = |&(head, body): &(&str, &Expr)| {
                [name(head)].into_iter().chain(body.subterms().into_iter().map(word)).collect()
            };
            let leaves = rules.iter().flat_map(|rule| rule.1.subterms()).filter(|e| e.children().is_empty());
            (
                Shape::of(
                    &name(&grammar.rows[0].0),
                    &Vec::from_iter(rules.iter().map(row)),
                    &BTreeSet::new(),
                ),
                leaves.count(),
            )
        }
        other => panic!("{other} is of no family with rows"),
    }
}

fn assert_holds_once_each(family: &str, expected: &BTreeSet<Shape>) {
    let (shapes, sizes): (Vec<_>, Vec<_>) = ask(family).items().into_iter().map(shape_of).unzip();
    assert!(sizes.is_sorted(), "{family}");
    assert_eq!(shapes.len(), expected.len(), "{family}");
    assert_eq!(BTreeSet::from_iter(shapes).symmetric_difference(expected).next(), None, "{family}");
}

#[test]
fn automata_are_all_there_up_to_renaming() {
    let is_function = |shape: &Shape| {
        BTreeSet::from_iter(shape.rows.iter().map(|row| &row[..row.len() - 1])).len() == shape.rows.len()
    };
    let with_accepting = |shape: Shape| {
        let names = Vec::from_iter(shape.names());
        (0..1 << names.len()).map(move |chosen| {
            let accepting = (0..names.len()).filter(|place| chosen >> place & 1 == 1);
            Shape::of("#0", &shape.rows, &accepting.map(|place| names[place].clone()).collect())
        })
    };
    let shapes = grown(2, &[("a _", 1), ("b _", 1), ("|| _ _ _", 1)], &[TOP]);
    assert_holds_once_each(
        "automata(2)",
        &shapes.into_iter().filter(is_function).flat_map(with_accepting).collect(),
    );
}

#[test]
fn grammars_are_all_there_up_to_renaming() {
    let mut patterns = vec![("_".to_owned(), 1)];
    for outer in [".", "||"] {
        patterns.push((format!("{outer} _ _"), 2));
        for inner in [".", "||"] {
            patterns.extend([(format!("{outer} {inner} _ _ _"), 3), (format!("{outer} _ {inner} _ _"), 3)]);
        }
    }
    let patterns = Vec::from_iter(patterns.iter().map(|(pattern, size)| (&**pattern, *size)));
    assert_holds_once_each("grammars(3)", &grown(3, &patterns, &["1", "a", "b"]));
}
