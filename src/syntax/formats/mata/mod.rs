//! The finite automata of the `.mata` format, as `AUTOMATAFORMAT.md` and `parser.cc` in VeriFIT/mata give
//! them. The plain `@NFA` is that of its forerunner, the `.vtf` format of ondrik/automata-benchmarks.

mod formula;
mod labels;
mod lines;

use super::names::letter;
use super::outcome::{Doubts, Oddity, Problem, Reading};
use super::word_automaton::{Edge, WordAutomaton};
use crate::algorithms::equations::system::Built;
use crate::base::budget::Budget;
use crate::objects::alphabet::Alphabet;
use formula::{Literal, Place};
use labels::{Encoding, Label, Spelling};
use lines::{Lines, is_operator, unquoted};
use rustc_hash::{FxHashMap, FxHashSet};

/// Mata keeps the largest symbol for the empty word, and writes it as any other.
const LARGEST_SYMBOL: &str = "4294967295";

/// `text` is normalised.
pub fn read(text: &str, alphabet: &mut Alphabet, doubts: &mut Doubts, budget: &Budget) -> Reading<Built> {
    let mut lines = Lines::new(text);
    let encoding = match lines.advance()?.then(|| &lines.tokens[..]) {
        None => return Err(Problem::Empty.into()),
        Some(["@NFA-explicit"]) => Encoding::Explicit,
        Some(["@NFA-bits"]) => Encoding::Bits,
        Some(["@NFA"]) => Encoding::Unstated,
        Some(header) if header[0].starts_with('@') => {
            return Err(Problem::Section(header.join(" ")).at(lines.line));
        }
        Some(_) => return Err(Problem::UnknownFormat.into()),
    };
    let mut section = Section::default();
    while lines.advance()? {
        let (tokens, line) = (&lines.tokens[..], lines.line);
        budget.spend(tokens.len())?;
        match tokens[0].as_bytes()[0] {
            b'@' => return Err(Problem::SecondSection.at(line)),
            b'%' => section.key(tokens[0], &tokens[1..], line, doubts, budget)?,
            _ => section.transition(tokens, line, budget)?,
        }
    }
    section.automaton(encoding, alphabet, budget)?.finish(alphabet, budget)
}

/// The states that `%Initial` or `%Final` lines name. Several lines add up.
#[derive(Default)]
struct StateSet {
    listed: Vec<u32>,
    /// Every state but these, as in `!q0 & !q1`.
    all_but: Option<FxHashSet<u32>>,
}

impl StateSet {
    fn members(mut self, states: usize) -> Vec<u32> {
        if let Some(excluded) = self.all_but {
            self.listed.extend((0..states as u32).filter(|q| !excluded.contains(q)));
        }
        self.listed
    }
}

/// A number for each name.
#[derive(Default)]
struct Numbers<'a> {
    /// A name that fits in a machine word is hashed and compared as one.
    short: FxHashMap<u64, u32>,
    long: FxHashMap<&'a str, u32>,
}

impl<'a> Numbers<'a> {
    /// The place of `name` in `items`, at the end of which a new name gets its item.
    #[inline]
    fn place<T>(&mut self, name: &'a str, items: &mut Vec<T>, item: impl FnOnce() -> T) -> u32 {
        let new = || {
            items.push(item());
            items.len() as u32 - 1
        };
        match name.len() {
            ..8 => {
                *self.short.entry(name.bytes().fold(1, |key, b| key << 8 | u64::from(b))).or_insert_with(new)
            }
            _ => *self.long.entry(name).or_insert_with(new),
        }
    }
}

/// Keys may come after the transitions that they bear on, so labels get their meaning at the end.
#[derive(Default)]
struct Section<'a> {
    states: Vec<&'a str>,
    state_numbers: Numbers<'a>,
    /// `None` is `()`, which reads nothing.
    labels: Vec<Option<Label<'a>>>,
    name_numbers: Numbers<'a>,
    formula_numbers: FxHashMap<Vec<&'a str>, u32>,
    edges: Vec<Edge>,
    listed_symbols: Vec<&'a str>,
    lists_largest_symbol: bool,
    epsilons: Vec<Label<'a>>,
    initial: StateSet,
    accepting: StateSet,
}

impl<'a> Section<'a> {
    #[inline]
    fn state(&mut self, token: &'a str) -> u32 {
        self.state_numbers.place(unquoted(token), &mut self.states, || unquoted(token))
    }

    /// Reads `source label target`, or `source label & target`.
    fn transition(&mut self, tokens: &[&'a str], line: usize, budget: &Budget) -> Reading<()> {
        let (from, label, to) = match tokens {
            [from, label @ .., "&", to] if !label.is_empty() => (*from, label, *to),
            [from, label @ .., to] if label.len() == 1 || label.iter().any(|token| is_operator(token)) => {
                (*from, label, *to)
            }
            _ => return Err(Problem::NotATransition(tokens.len()).at(line)),
        };
        let is_constant = |token| matches!(token, "\\true" | "\\false");
        if is_operator(from) || is_operator(to) || is_constant(from) {
            return Err(Problem::NotAState.at(line));
        }
        // This is how a state with no transitions is written. Older files have no backslashes.
        if matches!((label, to), (["\\false"], "\\true") | (["false"], "true") | (_, "\\false")) {
            self.state(from);
            return Ok(());
        }
        if is_constant(to) {
            return Err(Problem::NotAState.at(line));
        }
        let label = match label {
            &[name] => {
                let new = || Some(Label { formula: formula::named(name, true), line });
                self.name_numbers.place(name, &mut self.labels, new)
            }
            _ => self.formula(label, line, budget)?,
        };
        let edge = Edge { from: self.state(from), label, to: self.state(to) };
        self.edges.push(edge);
        Ok(())
    }

    /// The number of a label of several tokens.
    fn formula(&mut self, tokens: &[&'a str], line: usize, budget: &Budget) -> Reading<u32> {
        if let Some(&known) = self.formula_numbers.get(tokens) {
            return Ok(known);
        }
        let number = self.labels.len() as u32;
        self.labels.push(match tokens {
            ["(", ")"] => None,
            _ => Some(Label { formula: formula::parse(tokens, Place::Transition, line, budget)?, line }),
        });
        self.formula_numbers.insert(tokens.to_vec(), number);
        Ok(number)
    }

    fn key(
        &mut self,
        key: &str,
        values: &[&'a str],
        line: usize,
        doubts: &mut Doubts,
        budget: &Budget,
    ) -> Reading<()> {
        if let Some(other) = values.iter().find(|value| matches!(**value, "%Initial" | "%Final" | "%Epsilon"))
        {
            return Err(Problem::SecondKey((*other).into()).at(line));
        }
        self.lists_largest_symbol |=
            key.starts_with("%Alphabet") && values.iter().any(|value| unquoted(value) == LARGEST_SYMBOL);
        match key {
            "%Initial" | "%Final" => {
                if values == ["true"] {
                    doubts.note(Oddity::StateNamedTrue, line, key);
                }
                self.state_set(key, values, line, budget)?;
            }
            "%Epsilon" => {
                self.epsilons
                    .push(Label { formula: formula::parse(values, Place::Key, line, budget)?, line });
            }
            "%States-enum" => values.iter().for_each(|name| _ = self.state(name)),
            "%Alphabet-enum" => self.listed_symbols.extend(values),
            _ if key == "%Alias" || key.starts_with("%Tracks") => {
                return Err(Problem::UnsupportedKey(key.into()).at(line));
            }
            // A name's place says whether it is a state or a letter, so these change nothing.
            _ if ["%Alphabet", "%States", "%Name", "%Transitions"]
                .iter()
                .any(|known| key.starts_with(known)) => {}
            _ => doubts.note(Oddity::UnknownKey, line, key),
        }
        Ok(())
    }

    /// Reads `q0 q1`, `q0 | q1`, `!q0 & !q1`, `\true` or `\false`.
    fn state_set(&mut self, key: &str, values: &[&'a str], line: usize, budget: &Budget) -> Reading<()> {
        let formula = formula::parse(values, Place::Key, line, budget)?;
        let is_negated = matches!(&formula[..], [only] if only.iter().all(|literal| !literal.is_positive));
        if !is_negated && !formula.iter().all(|part| matches!(part[..], [Literal { is_positive: true, .. }]))
        {
            return Err(Problem::NotASetOfStates.at(line));
        }
        let states: Vec<u32> = formula.iter().flatten().map(|literal| self.state(literal.name)).collect();
        let set = if key == "%Initial" { &mut self.initial } else { &mut self.accepting };
        if is_negated {
            let still_out = |q: &u32| set.all_but.as_ref().is_none_or(|earlier| earlier.contains(q));
            set.all_but = Some(states.into_iter().filter(still_out).collect());
        } else {
            set.listed.extend(states);
        }
        Ok(())
    }

    fn automaton(
        self,
        encoding: Encoding,
        alphabet: &mut Alphabet,
        budget: &Budget,
    ) -> Reading<WordAutomaton<'a>> {
        let spelling =
            Spelling::of(encoding, &self.listed_symbols, self.labels.iter().flatten().chain(&self.epsilons));
        let mut silent = FxHashSet::default();
        for label in &self.epsilons {
            silent.extend(spelling.letters(label, budget)?);
        }
        let (mut words, mut words_of_label) = (Vec::new(), Vec::new());
        for label in &self.labels {
            let first = words.len() as u32;
            match label {
                None => words.push(Vec::new()),
                Some(label) => {
                    spelling.check_bits(label)?;
                    let has_empty_word = !self.lists_largest_symbol && label.names(LARGEST_SYMBOL);
                    for name in spelling.letters(label, budget)? {
                        if silent.contains(&name) || (has_empty_word && name == LARGEST_SYMBOL) {
                            words.push(Vec::new());
                        } else {
                            words.push(vec![
                                letter(&name, alphabet).map_err(|problem| problem.at(label.line))?,
                            ]);
                        }
                    }
                }
            }
            words_of_label.push(first..words.len() as u32);
        }
        let count = self
            .edges
            .iter()
            .map(|edge| words_of_label[edge.label as usize].len())
            .fold(0, usize::saturating_add);
        budget.make_room(count.saturating_mul(size_of::<Edge>()))?;
        let mut edges = Vec::with_capacity(count);
        for edge in self.edges {
            let words = words_of_label[edge.label as usize].clone();
            budget.spend(words.len())?;
            edges.extend(words.map(|label| Edge { label, ..edge }));
        }
        Ok(WordAutomaton {
            initial: self.initial.members(self.states.len()),
            accepting: self.accepting.members(self.states.len()),
            states: self.states,
            labels: words,
            edges,
        })
    }
}
