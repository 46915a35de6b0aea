//! The `@NFA-explicit` section of the `.mata` format, as `AUTOMATAFORMAT.md` in VeriFIT/mata gives it.
//!
//! Such files have a line for each of some 10⁵ transitions, and reading them can cost more than the
//! question. So the text is cut by hand, in one pass and without a copy, and not by nom.

use super::names::letter;
use super::outcome::{Doubts, Oddity, Presentation, Problem, Reading};
use super::word_automaton::{Edge, WordAutomaton};
use crate::base::budget::Budget;
use crate::objects::alphabet::Alphabet;
use rustc_hash::{FxHashMap, FxHashSet};

/// `text` is normalised.
pub fn read(
    text: &str,
    alphabet: &mut Alphabet,
    doubts: &mut Doubts,
    budget: &Budget,
) -> Reading<Presentation> {
    let mut lines = Lines { text, at: 0, line: 0, words: Vec::new() };
    match lines.advance()?.then(|| &lines.words[..]) {
        None => return Err(Problem::Empty.into()),
        Some(["@NFA-explicit"]) => {}
        Some([section]) if section.starts_with('@') => {
            return Err(Problem::Section((*section).into()).at(lines.line));
        }
        Some(_) => return Err(Problem::UnknownFormat.into()),
    }
    let mut section = Section::default();
    while lines.advance()? {
        budget.spend(lines.words.len())?;
        let read = match (lines.words[0].as_bytes()[0], &lines.words[..]) {
            (b'@', _) => Err(Problem::SecondSection),
            (b'%', words) => section.key(words[0], &words[1..]).map(|known| {
                if !known {
                    doubts.note(Oddity::UnknownKey, lines.line, words[0]);
                }
            }),
            (_, &[from, label, to]) => section.transition(from, label, to, alphabet),
            (_, words) => Err(Problem::NotATransition(words.len())),
        };
        read.map_err(|problem| problem.at(lines.line))?;
    }
    section.automaton().finish(alphabet, budget)
}

/// The lines that are neither blank nor comments, each cut into words.
struct Lines<'a> {
    text: &'a str,
    at: usize,
    /// The number of the line in hand.
    line: usize,
    /// With their quotes, if they have any.
    words: Vec<&'a str>,
}

impl Lines<'_> {
    /// Whether there is another line.
    fn advance(&mut self) -> Reading<bool> {
        let bytes = self.text.as_bytes();
        let end_of = |from: usize, ends: fn(u8) -> bool| {
            bytes[from..].iter().position(|&b| ends(b)).map_or(bytes.len(), |length| from + length)
        };
        self.words.clear();
        self.line += 1;
        let mut at = self.at;
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            match byte {
                b' ' => at += 1,
                b'\n' if !self.words.is_empty() => break,
                b'\n' => (at, self.line) = (at + 1, self.line + 1),
                b'#' if self.words.is_empty() => at = end_of(at, |b| b == b'\n'),
                b'"' => {
                    at = closing_quote(bytes, at).ok_or(Problem::OpenQuote.at(self.line))? + 1;
                    self.words.push(&self.text[start..at]);
                }
                _ => {
                    at = end_of(at + 1, |b| b <= b' ' && matches!(b, b' ' | b'\n'));
                    let mut word = &self.text[start..at];
                    // A backslash at the end joins the next line to this one.
                    if bytes[at - 1] == b'\\'
                        && let next = end_of(at, |b| b != b' ')
                        && bytes.get(next) == Some(&b'\n')
                    {
                        (word, at, self.line) = (&word[..word.len() - 1], next + 1, self.line + 1);
                    }
                    if !word.is_empty() {
                        self.words.push(word);
                    }
                    at += usize::from(bytes.get(at) == Some(&b' '));
                }
            }
        }
        self.at = at + 1;
        Ok(!self.words.is_empty())
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        match bytes.get(at..)? {
            [b'"', ..] => return Some(at),
            [b'\\', b'"' | b'\\', ..] => at += 2,
            [] | [b'\n', ..] => return None,
            _ => at += 1,
        }
    }
}

fn unquoted(word: &str) -> &str {
    if word.as_bytes().first() == Some(&b'"') { &word[1..word.len() - 1] } else { word }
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

/// Names, numbered in the order in which they are met.
#[derive(Default)]
struct Numbering<'a> {
    names: Vec<&'a str>,
    /// A name that fits in a machine word is hashed and compared as one.
    short: FxHashMap<u64, u32>,
    long: FxHashMap<&'a str, u32>,
}

impl<'a> Numbering<'a> {
    #[inline]
    fn number(&mut self, word: &'a str) -> u32 {
        let name = unquoted(word);
        let new = || {
            self.names.push(name);
            self.names.len() as u32 - 1
        };
        match name.len() {
            ..8 => {
                *self.short.entry(name.bytes().fold(1, |key, b| key << 8 | u64::from(b))).or_insert_with(new)
            }
            _ => *self.long.entry(name).or_insert_with(new),
        }
    }
}

#[derive(Default)]
struct Section<'a> {
    states: Numbering<'a>,
    symbols: Numbering<'a>,
    epsilons: Vec<&'a str>,
    initial: StateSet,
    accepting: StateSet,
    automaton: WordAutomaton<'a>,
}

impl<'a> Section<'a> {
    fn transition(
        &mut self,
        from: &'a str,
        symbol: &'a str,
        to: &'a str,
        alphabet: &mut Alphabet,
    ) -> Result<(), Problem> {
        let label = self.symbols.number(symbol);
        if label as usize == self.automaton.labels.len() {
            let name = match symbol.starts_with('"') {
                true => &unquoted(symbol).replace("\\\\", "\\"),
                false if symbol.len() > 1 && is_formula(symbol) => {
                    return Err(Problem::Formula(symbol.into()));
                }
                false => symbol,
            };
            self.automaton.labels.push(vec![letter(name, alphabet)?]);
        }
        let edge = Edge { from: self.states.number(from), label, to: self.states.number(to) };
        self.automaton.edges.push(edge);
        Ok(())
    }

    /// Whether the key is known.
    fn key(&mut self, key: &str, values: &[&'a str]) -> Result<bool, Problem> {
        match key {
            "%Initial" | "%Final" => self.state_set(key, values)?,
            "%Epsilon" => self.epsilons.extend(values),
            "%States-enum" => values.iter().for_each(|name| _ = self.states.number(name)),
            "%Alias" => return Err(Problem::UnsupportedKey(key.into())),
            _ if key.starts_with("%Tracks") => return Err(Problem::UnsupportedKey(key.into())),
            // In this section a word's place says whether it is a state or a letter.
            _ => return Ok(["%Alphabet", "%States", "%Name"].iter().any(|known| key.starts_with(known))),
        }
        Ok(true)
    }

    /// Reads `q0 q1`, `q0 | q1`, `!q0 & !q1`, `\true` or `\false`.
    fn state_set(&mut self, key: &str, values: &[&'a str]) -> Result<(), Problem> {
        let parts: Vec<&str> = values.iter().flat_map(|&value| formula_parts(value)).collect();
        let is_name = |part: &str| !is_formula(part) || part.starts_with('"');
        let negated: Option<Vec<&str>> = match parts[..] {
            ["\\false"] => return Ok(()),
            ["\\true"] => Some(Vec::new()),
            _ => (parts.split(|&part| part == "&"))
                .map(|literal| if let &["!", name] = literal { is_name(name).then_some(name) } else { None })
                .collect(),
        };
        let names =
            negated.clone().unwrap_or_else(|| parts.into_iter().filter(|&part| part != "|").collect());
        if let Some(operator) = names.iter().find(|name| !is_name(name)) {
            return Err(Problem::Formula((*operator).into()));
        }
        let states: Vec<u32> = names.into_iter().map(|name| self.states.number(name)).collect();
        let set = if key == "%Initial" { &mut self.initial } else { &mut self.accepting };
        if negated.is_some() {
            let still_out = |q: &u32| set.all_but.as_ref().is_none_or(|earlier| earlier.contains(q));
            set.all_but = Some(states.into_iter().filter(still_out).collect());
        } else {
            set.listed.extend(states);
        }
        Ok(())
    }

    fn automaton(mut self) -> WordAutomaton<'a> {
        for symbol in self.epsilons {
            if let Some(word) = self.automaton.labels.get_mut(self.symbols.number(symbol) as usize) {
                word.clear();
            }
        }
        WordAutomaton {
            initial: self.initial.members(self.states.names.len()),
            accepting: self.accepting.members(self.states.names.len()),
            states: self.states.names,
            ..self.automaton
        }
    }
}

const OPERATORS: [char; 5] = ['&', '|', '!', '(', ')'];

fn is_formula(word: &str) -> bool {
    word.contains(OPERATORS) || matches!(word, "\\true" | "\\false")
}

/// A formula needs no spaces around its operators.
fn formula_parts(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let operator = rest.find(OPERATORS).filter(|_| !rest.starts_with('"'));
        let part;
        (part, rest) = rest.split_at(operator.map_or(rest.len(), |at| at.max(1)));
        (!part.is_empty()).then_some(part)
    })
}
