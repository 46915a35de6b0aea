//! Holds the parser to `grammar/pomsh.ebnf`, by generating and recognising sentences of that file.

use super::grammar::parse;
use super::statements::{Lines, Pending, statement_end};
use super::tree::{Command, Statement};
use crate::base::budget::Budget;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

const EBNF: &str = include_str!("../../grammar/pomsh.ebnf");
const RESERVED: [&str; 8] = ["let", "assert", "not", "trace", "in", "eps", "epsilon", "ε"];
const VALUE_COMMANDS: [&str; 3] = [":step", ":draw", ":export"];

/// The rules that spell relations, which are rare in a random script.
const RELATIONS: [&str; 4] = ["single", "level", "up", "down"];
const BINARY: [&str; 21] = [
    "⇔", "⟺", "⇒", "⟹", "∨", "∧", "..", "+", "-", "−", "–", "||", "∥", "‖", ".", "·", "⋅", "∪", "∙", "∘", "⨾",
];

type Word = &'static str;

enum Pattern {
    Literal(Word),
    /// A rule, or a class of tokens if it is in capitals.
    Named(Word),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Optional(Box<Pattern>),
    Repeated(Box<Pattern>),
}

/// Reads alternatives, up to and including the mark that closes them.
fn read_choice(words: &mut Peekable<impl Iterator<Item = Word>>) -> Pattern {
    let (mut alternatives, mut parts) = (Vec::new(), Vec::new());
    loop {
        match words.next().expect("a rule ends in `;`") {
            "(" => parts.push(read_choice(words)),
            "[" => parts.push(Pattern::Optional(Box::new(read_choice(words)))),
            "{" => parts.push(Pattern::Repeated(Box::new(read_choice(words)))),
            mark @ ("|" | ")" | "]" | "}" | ";") => {
                alternatives.push(Pattern::Sequence(std::mem::take(&mut parts)));
                if mark != "|" {
                    return Pattern::Choice(alternatives);
                }
            }
            word if word.starts_with('"') => parts.push(Pattern::Literal(word.trim_matches('"'))),
            word => parts.push(Pattern::Named(word)),
        }
    }
}

fn ebnf_words() -> impl Iterator<Item = Word> {
    EBNF.split("*)").flat_map(|part| part.split("(*").next()).flat_map(str::split_whitespace)
}

fn samples(class: &str) -> &'static [Word] {
    match class {
        "NAME" => &["a", "b", "X", "q1'", "é"],
        "QUOTED" => &["\"Send\"", "\"a #b\""],
        "NUMBER" => &["0", "1", "23"],
        "RAISED" => &["²", "¹⁰"],
        "WORD" => &["out.tex", "\"my file\""],
        "NEWLINE" => &["\n"],
        _ => panic!("`{class}` is neither a rule nor a class of tokens"),
    }
}

fn is_contextual(word: &str) -> bool {
    ["forall", "exists"].contains(&word)
        || (word.starts_with(char::is_alphabetic) && super::openings::infix_word(word).is_some())
}

fn is_of_class(word: Word, class: &str) -> bool {
    let is_name = word.starts_with(char::is_alphabetic) && !RESERVED.contains(&word) && word != "out.tex";
    if class == "NAME" { is_name } else { samples(class).contains(&word) }
}

fn pick<'a, T>(items: &'a [T], random: &mut TestRng) -> &'a T {
    &items[random.random_range(0..items.len())]
}

struct Ebnf {
    rules: BTreeMap<Word, Pattern>,
    /// Whether a contextual word may be read both ways, or is a keyword wherever it can be one.
    is_liberal: bool,
}

impl Ebnf {
    fn read() -> Self {
        let (mut words, mut rules) = (ebnf_words().peekable(), BTreeMap::new());
        while let Some(name) = words.next() {
            assert_eq!(words.next(), Some("="), "after `{name}`");
            rules.insert(name, read_choice(&mut words));
        }
        Self { rules, is_liberal: false }
    }

    fn sentence(&self, rule: Word, random: &mut TestRng) -> Vec<Word> {
        loop {
            let mut words = Vec::new();
            // What is generated after a form that reaches right may be taken into that form.
            let reaches_right =
                |word: &Word| ["else", "forall", "∀", "exists", "∃", "tests", "by"].contains(word);
            if self.generate(&Pattern::Named(rule), false, random, &mut words).is_some()
                // After `tests` an operator could be due, so no word is a keyword there.
                && !words.windows(2).any(|pair| pair[0] == "tests" && is_contextual(pair[1]))
                && (!words.iter().any(reaches_right) || self.accepts(&words))
            {
                return words;
            }
        }
    }

    /// Gives up on a long sentence, and on a block or a keyword in a rule, which the file's comments rule out.
    fn generate(
        &self,
        pattern: &Pattern,
        in_rule: bool,
        random: &mut TestRng,
        out: &mut Vec<Word>,
    ) -> Option<()> {
        match pattern {
            _ if out.len() > 40 => return None,
            Pattern::Named("block") if in_rule => return None,
            Pattern::Literal(word) if in_rule && is_contextual(word) => return None,
            Pattern::Literal(word) => out.push(word),
            Pattern::Named(name) => match self.rules.get(name) {
                Some(body) => self.generate(body, in_rule || *name == "rule", random, out)?,
                None => out.push(*pick(samples(name), random)),
            },
            Pattern::Sequence(parts) => {
                parts.iter().try_for_each(|part| self.generate(part, in_rule, random, out))?
            }
            Pattern::Choice(alternatives) => {
                self.generate(pick(alternatives, random), in_rule, random, out)?
            }
            Pattern::Optional(part) | Pattern::Repeated(part) => {
                // Rows are rare otherwise.
                let chance = if matches!(out.last(), Some(&("{" | ";" | "(" | "["))) { 0.5 } else { 0.07 };
                if random.random_bool(chance) {
                    self.generate(part, in_rule, random, out)?;
                    if let Pattern::Repeated(_) = pattern {
                        self.generate(pattern, in_rule, random, out)?;
                    }
                }
            }
        }
        Some(())
    }

    /// Where a match of `pattern` can end, if it starts at one of `starts`.
    fn ends(
        &self,
        pattern: &Pattern,
        in_rule: bool,
        words: &[Word],
        starts: BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        let after = |fits: &dyn Fn(Word) -> bool| {
            starts
                .iter()
                .filter(|&&at| words.get(at).is_some_and(|word| fits(word)))
                .map(|at| at + 1)
                .collect()
        };
        let ends = |pattern, starts| self.ends(pattern, in_rule, words, starts);
        match pattern {
            _ if starts.is_empty() => starts,
            Pattern::Named("block") if in_rule => BTreeSet::new(),
            Pattern::Literal(word) if in_rule && !self.is_liberal && is_contextual(word) => BTreeSet::new(),
            Pattern::Literal("tests") => {
                let starts_tests =
                    |next: &Word| *next == "[" || is_of_class(next, "NAME") || is_of_class(next, "QUOTED");
                let mut found: BTreeSet<usize> = after(&|word| word == "tests");
                found.retain(|&at| words.get(at).is_some_and(starts_tests));
                found
            }
            Pattern::Literal(literal) => after(&|word| word == *literal),
            Pattern::Named(name @ ("conditional" | "quantified")) => {
                let mut found = ends(&self.rules[name], starts);
                found.retain(|&at| {
                    !words.get(at).is_some_and(|next| *next != "given" && self.continues_value(next))
                });
                found
            }
            Pattern::Named("citations") => {
                let mut found = ends(&self.rules["citations"], starts);
                found.retain(|&at| {
                    !words
                        .get(at)
                        .is_some_and(|next| [",", "by"].contains(next) || self.continues_value(next))
                });
                found
            }
            Pattern::Named(name) => match self.rules.get(name) {
                Some(body) => self.ends(body, in_rule || *name == "rule", words, starts),
                None => after(&|word| is_of_class(word, name) && (self.is_liberal || !is_contextual(word))),
            },
            Pattern::Sequence(parts) => parts.iter().fold(starts, |starts, part| ends(part, starts)),
            Pattern::Choice(alternatives) => {
                alternatives.iter().flat_map(|part| ends(part, starts.clone())).collect()
            }
            Pattern::Optional(part) => &ends(part, starts.clone()) | &starts,
            Pattern::Repeated(part) => &ends(pattern, ends(part, starts.clone())) | &starts,
        }
    }

    fn accepts(&self, words: &[Word]) -> bool {
        let words = self.without_skipped_line_ends(words);
        self.ends(&Pattern::Named("script"), false, &words, [0].into()).contains(&words.len())
    }

    fn is_binary(&self, word: Word) -> bool {
        BINARY.contains(&word)
            || ["and", "or", "implies", "iff", "given"].contains(&word)
            || RELATIONS
                .iter()
                .any(|rule| !self.ends(&Pattern::Named(rule), false, &[word], [0].into()).is_empty())
    }

    fn continues_value(&self, word: Word) -> bool {
        self.is_binary(word)
            || ["*", "∗", "⋆", "!", "†", "^", "@", "["].contains(&word)
            || is_of_class(word, "RAISED")
    }

    /// The rule in the file's first comment, for sentences without contextual words.
    fn without_skipped_line_ends(&self, words: &[Word]) -> Vec<Word> {
        let (mut kept, mut is_block) = (Vec::<Word>::new(), Vec::new());
        for &word in words {
            let goes_on = |&last: &Word| {
                self.is_binary(last)
                    || ["=", "|", "->", "→"].contains(&last)
                    || (last == ":" && is_block.last().is_none_or(|&(_, is_saved)| is_saved))
            };
            match word {
                "\n" if matches!(is_block.last(), Some((false, _))) || kept.last().is_some_and(goes_on) => {
                    continue;
                }
                "(" | "[" | "{" => is_block.push((
                    word == "{" && !matches!(kept.last(), Some(&("^" | "~"))),
                    matches!(kept.last(), Some(&("saved" | "theory"))),
                )),
                ")" | "]" | "}" => drop(is_block.pop()),
                _ => {}
            }
            kept.push(word);
        }
        kept
    }
}

fn value_after(command: &str) -> Option<usize> {
    VALUE_COMMANDS.contains(&&*format!(":{command}")).then_some(usize::from(command == "export"))
}

fn spell(words: &[Word]) -> String {
    format!("\n {}", words.join(" ")).replace("\n : ", "\n :")
}

/// Includes the shell's check of which commands may have `trace`, and which must have a value.
fn parser_accepts(text: &str) -> bool {
    let budget = Budget::default();
    let mut from = 0;
    while from < text.len() {
        let lines = Lines::read(text, from, value_after, &budget).unwrap();
        from = lines.span.end() + 1;
        match (!lines.is_blank()).then(|| parse(text, &lines, &budget)) {
            Some(Err(_)) => return false,
            Some(Ok(Statement::Command(Command { name, value: None, .. }))) if &*name.text == "export" => {
                return false;
            }
            Some(Ok(Statement::Command(Command { name, traced: true, .. }))) if &*name.text != "export" => {
                return false;
            }
            _ => {}
        }
    }
    true
}

fn seeded() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

fn literals() -> BTreeSet<Word> {
    ebnf_words().filter(|word| word.starts_with('"')).map(|word| word.trim_matches('"')).collect()
}

/// Sentences with a token or two changed. A command keeps its name and its WORDs, which are not tokens.
fn mutants(ebnf: &Ebnf, count: usize) -> Vec<Vec<Word>> {
    let mut vocabulary: Vec<Word> =
        literals().into_iter().filter(|word| !VALUE_COMMANDS.contains(word)).collect();
    vocabulary.extend(["a", "X", "\"Send\"", "23", "\n", "\n", "\n", "\n", "(", ")", ",", "="]);
    let mut random = seeded();
    let mutant = || {
        let mut words = ebnf.sentence(["statement", "block", "call"][random.random_range(0..3)], &mut random);
        let fixed = usize::from(words[0].starts_with(':')) + usize::from(words[0] == ":export");
        for _ in 0..random.random_range(1..3) {
            let at = random.random_range(fixed..=words.len());
            let removed = at..(at + random.random_range(0..2)).min(words.len());
            words.splice(removed, random.random_bool(0.7).then(|| *pick(&vocabulary, &mut random)));
        }
        words
    };
    let has_plain_command =
        |words: &[Word]| words.split(|&word| word == "\n").any(|line| line.first() == Some(&":"));
    // Whether a line goes on after a contextual word depends on how that word is read.
    let breaks_near_keyword =
        |words: &[Word]| words.contains(&"\n") && words.iter().any(|word| is_contextual(word));
    std::iter::repeat_with(mutant)
        .filter(|words| !has_plain_command(words) && !breaks_near_keyword(words))
        .take(count)
        .collect()
}

#[test]
fn every_generated_sentence_parses() {
    let (ebnf, mut random, mut unused) = (Ebnf::read(), seeded(), literals());
    for rule in ["script", "script", "block"].into_iter().cycle().take(30_000).chain(RELATIONS.repeat(50)) {
        let mut words = ebnf.sentence(rule, &mut random);
        if RELATIONS.contains(&rule) {
            words = vec!["a", words[0], "a"];
        }
        assert!(parser_accepts(&spell(&words)), "{}", spell(&words));
        unused.retain(|literal| !words.contains(literal));
    }
    assert!(unused.is_empty(), "never generated: {unused:?}");
}

#[test]
fn the_parser_accepts_exactly_what_the_file_does() {
    let (ebnf, liberal, mut accepted) = (Ebnf::read(), Ebnf { is_liberal: true, ..Ebnf::read() }, 0);
    for words in mutants(&ebnf, 30_000) {
        let expected = ebnf.accepts(&words);
        // The productions leave open a sentence that needs a contextual word to be a name.
        let is_open = || words.iter().any(|word| is_contextual(word)) && liberal.accepts(&words);
        if expected || !is_open() {
            assert_eq!(parser_accepts(&spell(&words)), expected, "{}", spell(&words));
        }
        accepted += usize::from(expected);
    }
    assert!((3_000..27_000).contains(&accepted), "{accepted} accepted is too one-sided");
}

#[test]
fn statements_end_in_the_same_places_however_the_lines_arrive() {
    let text: String =
        mutants(&Ebnf::read(), 3_000).iter().map(|words| spell(words)).collect::<String>() + "\n:list\n";
    let (mut ends, mut from) = (BTreeSet::from([0]), 0);
    while from < text.len() {
        let end = Lines::read(&text, from, value_after, &Budget::default()).unwrap().span.end();
        assert_eq!(statement_end(&text, from, value_after), end);
        from = end + 1;
        ends.insert(from);
    }
    let (mut pending, mut arrived, mut released) = (Pending::default(), 0, 0);
    for line in text.split_inclusive('\n') {
        released += pending.add(line, value_after).len();
        arrived += line.len();
        assert!(ends.contains(&released), "a statement was cut at `{line}`");
        assert_eq!(
            ends.range(released + 1..).next().filter(|&&end| end < arrived),
            None,
            "one was held back"
        );
    }
    assert_eq!(released, text.len());
}
