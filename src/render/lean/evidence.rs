//! The steps of one proof as data for the checker in Lean: terms, derivations and tables.

use super::{Written, fault};
use crate::base::budget::Budget;
use crate::base::{OrderedMap, OrderedSet};
use crate::checker::{Arrival, Derivatives, Pair, Place, Rule, Step, Table, Target};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A term whose text is longer than this gets a name, so that none is deeply nested.
const LONGEST_UNNAMED: usize = 400;

/// Whether the checker in Lean has this rule.
pub fn is_computed(rule: &Rule) -> bool {
    matches!(
        rule,
        Rule::Chain(_)
            | Rule::Monotony(_)
            | Rule::Cases(_)
            | Rule::Powers
            | Rule::Induction { .. }
            | Rule::View(_)
            | Rule::Table(_)
    )
}

pub struct Evidence {
    /// The declarations so far.
    pub text: String,
    /// The letters and the tests, in the order of their numbers.
    pub letters: Vec<Term>,
    pub tests: OrderedSet<Letter>,
    pub has_threads: bool,
    /// How each term is written: by its name, if it is used more than once.
    spellings: FxHashMap<Term, String>,
    /// That of each step with one, [without `Among`](with_pairs_only).
    tables: FxHashMap<usize, Table>,
}

impl Evidence {
    /// Declares the terms of the `needed` steps.
    pub fn new(
        terms: &mut Terms,
        steps: &[Step],
        needed: &[usize],
        tests: &OrderedMap<Letter, String>,
        budget: &Budget,
    ) -> Written<Self> {
        let mut evidence = Self {
            text: String::new(),
            letters: Vec::new(),
            tests: OrderedSet::default(),
            has_threads: false,
            spellings: FxHashMap::default(),
            tables: FxHashMap::default(),
        };
        let mut mentions = Vec::new();
        for &place in needed {
            let step = &steps[place];
            // The sides have names, by which the theorem can speak of them.
            mentions.extend([step.sides, step.sides].concat());
            match &step.rule {
                Rule::Powers | Rule::Induction { .. } => mentions.extend(hints(terms, step)?.1),
                Rule::Table(table) => {
                    let table = with_pairs_only(terms, table, budget)?;
                    for pair in &table.pairs {
                        mentions.extend([pair.lower, pair.known].iter().chain(&pair.upper));
                        mentions.extend(pair.moves.iter().map(|&(action, _)| action));
                    }
                    evidence.tables.insert(place, table);
                }
                _ => {}
            }
        }
        // A term's id is larger than those of its subterms.
        let mut uses = BTreeMap::<Term, usize>::new();
        while let Some(e) = mentions.pop() {
            budget.tick()?;
            let count = uses.entry(e).or_default();
            *count += 1;
            if *count == 1 {
                mentions.extend(terms.form(e).operands());
            }
        }
        for (e, count) in uses {
            evidence.declare(terms, e, count > 1, tests);
        }
        evidence.text.push('\n');
        Ok(evidence)
    }

    fn declare(&mut self, terms: &mut Terms, e: Term, is_shared: bool, tests: &OrderedMap<Letter, String>) {
        let form = terms.form(e);
        self.has_threads |= form.composition() == Some(Composition::Parallel);
        let mut text = match form {
            Form::Zero => "zero".into(),
            Form::One => "one".into(),
            Form::Letter(letter) => {
                let holds = !terms.alphabet.is_complement(letter);
                let test = if holds { letter } else { terms.alphabet.complement(letter) };
                if tests.contains_key(&test) {
                    format!("test {} {holds}", self.tests.insert_full(test).0)
                } else {
                    self.letters.push(e);
                    format!("letter {}", self.letters.len() - 1)
                }
            }
            Form::Sum(..) => "add".into(),
            Form::Seq(..) => "seq".into(),
            Form::Par(..) => "par".into(),
            Form::Star(_) => "loop".into(),
            Form::Dagger(_) => "fork".into(),
        };
        for operand in form.operands() {
            text = format!("{text} {}", self.spellings[&operand]);
        }
        let spelling = if matches!(form, Form::Zero | Form::One) {
            text
        } else if is_shared || text.len() > LONGEST_UNNAMED {
            let name = format!("t{}", self.spellings.len());
            self.text += &format!("noncomputable def {name} : Term := {text}\n");
            name
        } else {
            format!("({text})")
        };
        self.spellings.insert(e, spelling);
    }

    /// A side of a step, as it is written outside the namespace `path`.
    pub fn outside(&self, side: Term, path: &str) -> String {
        let namespace = if side == Term::ZERO || side == Term::ONE { "Checker.Term" } else { path };
        format!("{namespace}.{}", self.spellings[&side])
    }

    fn fact(&self, step: &Step) -> String {
        format!("⟨{}, {}⟩", self.spellings[&step.sides[0]], self.spellings[&step.sides[1]])
    }

    /// Declares the derivation of the last of the steps at these `places`, and gives the others that it cites.
    pub fn derive(
        &mut self,
        terms: &Terms,
        name: &str,
        steps: &[Step],
        places: &[usize],
        budget: &Budget,
    ) -> Written<Vec<usize>> {
        let own = FxHashSet::from_iter(places.iter().copied());
        let cited = places.iter().flat_map(|&place| steps[place].rule.cited());
        let given = Vec::from_iter(OrderedSet::from_iter(cited.filter(|place| !own.contains(place))));
        let mut known = OrderedSet::from_iter(given.iter().rev().copied());
        let mut lines = String::new();
        for &place in places {
            let step = &steps[place];
            let mut cited = step.rule.cited();
            budget.spend(cited.len() + 1)?;
            let rule = match &step.rule {
                Rule::Chain(_) => "Rule.chain".into(),
                Rule::Monotony(_) => "Rule.monotony".into(),
                Rule::Cases(_) => "Rule.byCases".into(),
                &Rule::View(how) => format!("(Rule.view {})", how == Composition::Sequential),
                Rule::Powers | Rule::Induction { .. } => {
                    let rule = if matches!(step.rule, Rule::Powers) { "powers" } else { "induction" };
                    let (place, hints) = hints(terms, step)?;
                    let hints = Vec::from_iter(hints.iter().map(|hint| self.spellings[hint].as_str()));
                    format!("(Rule.{rule} {} {})", spelled(place), hints.join(" "))
                }
                _ => {
                    let facts = OrderedSet::from_iter(cited);
                    let rule = self.table(place, &facts, budget)?;
                    cited = facts.into_iter().collect();
                    rule
                }
            };
            let back =
                cited.iter().filter_map(|cited| known.get_index_of(cited)).map(|at| known.len() - 1 - at);
            lines += &format!("    .step {} {rule} {} <|\n", self.fact(step), list(back));
            known.insert(place);
        }
        let last = places.last().ok_or_else(fault)?;
        self.text += &format!(
            "noncomputable def {name} : Derivation.{{u}} commutes where\n  given := {}\n  result := {}\n  steps :=\n{lines}    .done\n\n",
            list(given.iter().map(|&place| self.fact(&steps[place]))),
            self.fact(&steps[*last]),
        );
        budget.allow_output(self.text.len() as u64)?;
        Ok(given)
    }

    /// Declares the pairs of the table of the step at `place`, and gives its rule.
    fn table(&mut self, place: usize, facts: &OrderedSet<usize>, budget: &Budget) -> Written<String> {
        let table = self.tables.remove(&place).ok_or_else(fault)?;
        let arrival = |action: &str, arrival: &Arrival| {
            let Target::Pair(pair) = arrival.target else { return String::new() };
            let facts = arrival.facts.iter().filter_map(|fact| facts.get_index_of(fact));
            format!(".mk {action} {} {pair}", list(facts))
        };
        let mut pairs = Vec::new();
        for Pair { lower, upper, known, moves } in &table.pairs {
            budget.spend(1 + upper.len() + moves.len())?;
            let upper = list(upper.iter().map(|e| &self.spellings[e]));
            let moves = list(moves.iter().map(|(action, to)| arrival(&self.spellings[action], to)));
            pairs
                .push(format!("\n  .mk {} {upper} {} {moves}", self.spellings[lower], self.spellings[known]));
        }
        let name = format!("pairs{}", place + 1);
        self.text += &format!("noncomputable def {name} : List Pair := [{}]\n\n", pairs.join(","));
        let tests = list(table.tests.iter().filter_map(|test| self.tests.get_index_of(test)));
        let start = list(table.start.iter().map(|to| arrival("one", to)));
        Ok(format!("(Rule.table {} {tests} {start} {name})", spelled(table.place)))
    }
}

fn list(items: impl Iterator<Item: ToString>) -> String {
    format!("[{}]", Vec::from_iter(items.map(|item| item.to_string())).join(", "))
}

fn spelled(place: Place) -> &'static str {
    match place {
        Place::Before => ".before",
        Place::After => ".after",
        Place::Beside => ".beside",
    }
}

/// The place of a step by powers or by induction, and its `x`, or its `x` and `z`.
fn hints(terms: &Terms, step: &Step) -> Written<(Place, Vec<Term>)> {
    let [lower, upper] = step.sides;
    if let Rule::Induction { place, .. } = step.rule {
        let [closure, z] = place.operands(terms.form(lower)).ok_or_else(fault)?;
        return Ok((place, vec![place.repeated(terms.form(closure)).ok_or_else(fault)?, z]));
    }
    match terms.form(upper) {
        Form::Star(x) => Ok((Place::Before, vec![x])),
        Form::Dagger(x) => Ok((Place::Beside, vec![x])),
        _ => Err(fault()),
    }
}

/// The same table, in which a term that is among the upper terms comes to a pair with itself on both sides.
/// The proof in Lean needs all derivatives of the lower side to be in pairs.
fn with_pairs_only(terms: &mut Terms, table: &Table, budget: &Budget) -> Written<Table> {
    let mut table = table.clone();
    let first = table.pairs.len();
    let mut among = OrderedSet::default();
    let moves = table.pairs.iter_mut().flat_map(|pair| &mut pair.moves).map(|(_, arrival)| arrival);
    for arrival in table.start.iter_mut().chain(moves) {
        if let Target::Among(e) = arrival.target {
            arrival.target = Target::Pair(first + among.insert_full(e).0);
        }
    }
    let mut derivatives = Derivatives::new(table.place, budget).with_tests(terms, &table.tests);
    while let Some(&e) = among.get_index(table.pairs.len() - first) {
        let mut moves = Vec::new();
        for next in derivatives.moves(terms, e)?.iter() {
            budget.tick()?;
            let target = Target::Pair(first + among.insert_full(next.target).0);
            moves.push((next.action, Arrival { facts: Vec::new(), target }));
        }
        table.pairs.push(Pair { lower: e, upper: vec![e], known: Term::ONE, moves });
    }
    Ok(table)
}
