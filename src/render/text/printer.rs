//! Expressions, pomsets, automata, grammars and theories in the input syntax, so that they read back.

use super::markup::{ARROW, COMMA, EQUALS, Markup, Piece, Tone, call, markup, set};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::application::Application;
use crate::objects::automaton::{Automaton, SILENT, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Theory;
use crate::syntax::openings::infix_word;

/// Bytes of a term that is quoted in a trace, a remark or a picture.
pub const BRIEF: usize = 160;
/// Those of a term in a proof.
pub const AT_LENGTH: usize = 8 * BRIEF;
const MOST_IN_SET: usize = 64;
pub const SUM: (Tone, &str) = (Tone::Operator, " + ");
pub const PARALLEL: (Tone, &str) = (Tone::Operator, " ∥ ");
pub const SEQUENCE: (Tone, &str) = (Tone::Operator, " · ");
pub const COMPLEMENT: (Tone, &str) = (Tone::Punctuation, "~");
pub const EMPTY_WORD: (Tone, &str) = (Tone::Constant, "ε");
pub const OPEN: (Tone, &str) = (Tone::Punctuation, "(");
pub const CLOSE: (Tone, &str) = (Tone::Punctuation, ")");

/// What a state stands for, if it stands for a term.
pub type Meanings<'a> = &'a dyn Fn(&mut Terms, State) -> Limited<Option<Term>>;

/// Whether a block takes a line for each row, or is all on one line.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Rows,
    OneLine,
}

/// Writes until its room is used up, and then fails with [`Limit::Output`], keeping what it has.
pub struct Printer<'a> {
    pub out: Markup,
    room: usize,
    pub budget: &'a Budget,
}

/// A letter or a symbol, after a `~` if it is a complement; or an application.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    is_complement: bool,
    tone: Tone,
    name: &'a str,
    application: Option<(&'a Application, &'a Alphabet)>,
}

impl Leaf<'_> {
    pub fn is_number(self) -> bool {
        self.tone == Tone::Letter && self.name.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// For a place where only a letter can stand, so that digits need no quotes.
    pub fn alone(self) -> Self {
        Self { tone: if self.is_number() { Tone::BareLetter } else { self.tone }, ..self }
    }
}

impl Piece for Leaf<'_> {
    fn add_to(self, markup: &mut Markup) {
        if let Some((application, alphabet)) = self.application {
            // It was within the output limit when it was made.
            let mut budget = Budget::default().without_timeout();
            budget.limits.nesting = u64::MAX;
            let mut printer = Printer::new(usize::MAX, &budget);
            _ = printer.application(alphabet, application, 0, &|_| false);
            return markup.add(printer.out);
        }
        markup.add(self.is_complement.then_some(COMPLEMENT));
        markup.put(self.tone, self.name);
    }
}

pub fn letter(alphabet: &Alphabet, a: Letter) -> Leaf<'_> {
    let tone = if alphabet.symbol_name(a).is_some() { Tone::State } else { Tone::Letter };
    let application = alphabet.application(a).map(|application| (&**application, alphabet));
    Leaf { is_complement: alphabet.is_complement(a), tone, name: alphabet.name(a), application }
}

pub fn state(automaton: &Automaton, q: State) -> Markup {
    markup![(Tone::State, automaton.name(q))]
}

/// `{p, q}`, or the first of many.
pub fn states(automaton: &Automaton, states: &[State]) -> Markup {
    let more = (states.len() > MOST_IN_SET).then(|| markup![(Tone::Punctuation, "…")]);
    set(states.iter().take(MOST_IN_SET).map(|&q| state(automaton, q)).chain(more))
}

/// `δ(q, a) = r` or `γ(q, r, s) = t`.
pub fn transition(
    alphabet: &Alphabet,
    automaton: &Automaton,
    q: State,
    Transition { label, target }: Transition,
) -> Markup {
    markup![argument(alphabet, automaton, q, label), EQUALS, state(automaton, target)]
}

fn argument(alphabet: &Alphabet, automaton: &Automaton, q: State, label: Label<State>) -> Markup {
    let name = |q| state(automaton, q);
    match label {
        SILENT if automaton.is_nfa() => call("δ", [name(q), markup![EMPTY_WORD]]),
        Label::Letter(a) => call("δ", [name(q), markup![letter(alphabet, a)]]),
        Label::Fork(r, s) => call("γ", [q, r, s].map(name)),
    }
}

/// The beginning of what `print` writes, with `…` if that is not all.
pub fn briefly(print: impl FnOnce(&mut Printer<'_>) -> Limited<()>) -> Markup {
    cut_at(BRIEF, print)
}

fn cut_at(room: usize, print: impl FnOnce(&mut Printer<'_>) -> Limited<()>) -> Markup {
    let budget = Budget::default();
    let mut printer = Printer::new(room, &budget);
    if print(&mut printer).is_err() {
        printer.out.put(Tone::Punctuation, "…");
    }
    printer.out
}

pub fn brief(terms: &Terms, e: Term) -> Markup {
    briefly(|printer| printer.term(terms, e))
}

/// For a step of a proof, which cannot be checked if it is cut.
pub fn at_length(terms: &Terms, e: Term) -> Markup {
    cut_at(AT_LENGTH, |printer| printer.term(terms, e))
}

/// A sum of symbols, as the set of those states.
pub fn brief_set(terms: &Terms, sum: Term) -> Markup {
    let written = at_length(terms, sum);
    let members = written.pieces().filter(|&(tone, _)| matches!(tone, Tone::State | Tone::Punctuation));
    set(members.map(|member| markup![member]))
}

/// A term of `1`, letters, `·` and `∥`, in the canonical form of its pomset.
pub fn brief_pomset(terms: &Terms, e: Term) -> Markup {
    let (mut pomsets, budget) = (Pomsets::default(), Budget::default());
    match budget.attempt(100_000, || pomsets.of_term(terms, e, &budget)) {
        Ok(Some(u)) => briefly(|printer| printer.pomset(&terms.alphabet, &pomsets, u, Printer::READABLE_RUN)),
        _ => brief(terms, e),
    }
}

impl<'a> Printer<'a> {
    /// People read a power better than this many copies.
    pub const READABLE_RUN: u64 = 8;

    pub fn new(room: usize, budget: &'a Budget) -> Self {
        Self { out: Markup::default(), room, budget }
    }

    pub fn add(&mut self, piece: impl Piece) -> Limited<()> {
        self.budget.tick()?;
        if self.out.len() > self.room {
            return Err(Limit::Output(self.room as u64));
        }
        self.out.add(piece);
        Ok(())
    }

    pub fn term(&mut self, terms: &Terms, e: Term) -> Limited<()> {
        self.term_with(terms, e, 0, &|_| false)
    }

    /// `open` brackets are open already, and the letters that are `taken` get quotes.
    pub(super) fn term_with(
        &mut self,
        terms: &Terms,
        e: Term,
        open: u64,
        taken: &dyn Fn(&str) -> bool,
    ) -> Limited<()> {
        self.expression(&terms.alphabet, &|part| terms.form(part), e, open, taken)
    }

    fn application(
        &mut self,
        alphabet: &Alphabet,
        application: &Application,
        open: u64,
        taken: &dyn Fn(&str) -> bool,
    ) -> Limited<()> {
        if open >= self.budget.limits.nesting {
            return Err(Limit::Nesting(self.budget.limits.nesting));
        }
        self.add(markup![(Tone::Applied, &application.operator.name), OPEN])?;
        let budget = self.budget;
        for (index, &argument) in application.arguments.iter().enumerate() {
            if index > 0 {
                self.add(COMMA)?;
            }
            budget.descend(|| {
                self.expression(alphabet, &|place| application.forms[place], argument, open + 1, taken)
            })?;
        }
        self.add(CLOSE)
    }

    /// A term of a store, or an argument of an application.
    fn expression<Part: Copy>(
        &mut self,
        alphabet: &Alphabet,
        form_of: &dyn Fn(Part) -> Form<Part>,
        e: Part,
        mut open: u64,
        taken: &dyn Fn(&str) -> bool,
    ) -> Limited<()> {
        enum Task<Part> {
            /// A term, in brackets if its precedence is below this.
            Term(Part, u8),
            Text((Tone, &'static str)),
        }
        let mut tasks = vec![Task::Term(e, 0)];
        while let Some(task) = tasks.pop() {
            let (form, least) = match task {
                Task::Term(e, least) => (form_of(e), least),
                Task::Text(text) => {
                    open -= u64::from(text == CLOSE);
                    self.add(text)?;
                    continue;
                }
            };
            let own = form.precedence();
            if own < least {
                open += 1;
                if open > self.budget.limits.nesting {
                    return Err(Limit::Nesting(self.budget.limits.nesting));
                }
                self.add(OPEN)?;
                tasks.push(Task::Text(CLOSE));
            }
            let mut infix =
                |e, sign, f| tasks.extend([Task::Term(f, own), Task::Text(sign), Task::Term(e, own + 1)]);
            match form {
                Form::Zero => self.add((Tone::Unit, "0"))?,
                Form::One => self.add((Tone::Unit, "1"))?,
                Form::Letter(a) => match letter(alphabet, a) {
                    Leaf { application: Some((application, _)), .. } => {
                        self.application(alphabet, application, open, taken)?
                    }
                    leaf @ Leaf { tone: Tone::Letter, name, .. } if taken(name) => {
                        self.add(Leaf { tone: Tone::QuotedLetter, ..leaf })?
                    }
                    piece => self.add(piece)?,
                },
                Form::Sum(e, f) => infix(e, SUM, f),
                Form::Par(e, f) => infix(e, PARALLEL, f),
                Form::Seq(e, f) => infix(e, SEQUENCE, f),
                Form::Star(e) => tasks.extend([Task::Text((Tone::Operator, "*")), Task::Term(e, own)]),
                Form::Dagger(e) => tasks.extend([Task::Text((Tone::Operator, "†")), Task::Term(e, own)]),
            }
        }
        Ok(())
    }

    /// A run of `fold_from` or more equal parts is written as a power.
    pub fn pomset(
        &mut self,
        alphabet: &Alphabet,
        pomsets: &Pomsets,
        u: Pomset,
        fold_from: u64,
    ) -> Limited<()> {
        let (runs, sign): (Vec<(Pomset, u64)>, _) = match pomsets.parts(u) {
            Parts::Empty => return self.add((Tone::Unit, "1")),
            Parts::Letter(a) => return self.add(letter(alphabet, a)),
            Parts::Sequence(factors) => {
                (factors.chunk_by(Pomset::eq).map(|run| (run[0], run.len() as u64)).collect(), SEQUENCE)
            }
            Parts::Parallel(components) => (pomsets.in_order(components, alphabet, self.budget)?, PARALLEL),
        };
        let copies = runs.into_iter().flat_map(|(part, count)| {
            if count >= fold_from {
                std::iter::repeat_n((part, count), 1)
            } else {
                std::iter::repeat_n((part, 1), count as usize)
            }
        });
        for (index, (part, power)) in copies.enumerate() {
            let bracketed = pomsets.events(part) > 1 && (sign == SEQUENCE || power > 1);
            self.add((index > 0).then_some(sign))?;
            self.add(bracketed.then_some(OPEN))?;
            self.budget.descend(|| self.pomset(alphabet, pomsets, part, fold_from))?;
            self.add(bracketed.then_some(CLOSE))?;
            let exponent = || if sign == SEQUENCE { format!("^{power}") } else { format!("^({power})") };
            self.add((power > 1).then(|| (Tone::Operator, exponent())))?;
        }
        Ok(())
    }

    pub(super) fn begin_row(&mut self, layout: Layout, first: bool) -> Limited<()> {
        self.add(match (layout, first) {
            (Layout::Rows, _) => "\n  ",
            (Layout::OneLine, true) => " ",
            (Layout::OneLine, false) => "; ",
        })
    }

    pub(super) fn end_block(&mut self, layout: Layout) -> Limited<()> {
        self.add(if layout == Layout::Rows { "\n}" } else { " }" })
    }

    /// In [`Layout::Rows`], a comment says what each state means.
    pub fn automaton(
        &mut self,
        terms: &mut Terms,
        automaton: &Automaton,
        start: State,
        meanings: Meanings<'_>,
        layout: Layout,
    ) -> Limited<()> {
        let names = |states: &[State]| Markup::join(states.iter().map(|&q| state(automaton, q)), COMMA);
        let starts = if start == State::BOT { vec![start] } else { automaton.starts(start) };
        self.add(markup![(Tone::Keyword, if automaton.is_nfa() { "nfa" } else { "automaton" }), " {"])?;
        self.begin_row(layout, true)?;
        self.add(markup![(Tone::Keyword, "start"), " ", names(&starts)])?;
        let proper = || automaton.own_states();
        let mut mentioned = vec![false; automaton.state_count()];
        for q in proper().flat_map(|q| automaton.dependencies(q)).chain(starts) {
            mentioned[q.index()] = true;
        }
        let is_idle = |&q: &State| {
            !mentioned[q.index()] && !automaton.accepts(q) && automaton.transitions(q).is_empty()
        };
        let accepting: Vec<State> = proper().filter(|&q| automaton.accepts(q)).collect();
        for (keyword, states) in [("accept", accepting), ("states", proper().filter(is_idle).collect())] {
            for (index, q) in states.into_iter().enumerate() {
                if index == 0 {
                    self.begin_row(layout, false)?;
                }
                self.add(markup![
                    if index == 0 { markup![(Tone::Keyword, keyword), " "] } else { markup![COMMA] },
                    state(automaton, q)
                ])?;
            }
        }
        for q in proper() {
            if layout == Layout::Rows
                && let Some(meaning) = meanings(terms, q)?
            {
                self.add(markup![
                    (Tone::Comment, "\n  # "),
                    state(automaton, q),
                    (Tone::Comment, " is "),
                    brief(terms, meaning)
                ])?;
            }
            for row in automaton.transitions(q).chunk_by(|t, u| t.label == u.label) {
                self.begin_row(layout, false)?;
                let targets = names(&Vec::from_iter(row.iter().map(|t| t.target)));
                self.add(markup![argument(&terms.alphabet, automaton, q, row[0].label), EQUALS, targets])?;
            }
        }
        self.end_block(layout)
    }

    pub fn grammar(
        &mut self,
        terms: &mut Terms,
        grammar: &Grammar,
        start: NonTerminal,
        layout: Layout,
    ) -> Limited<()> {
        let bodies = grammar.body_terms(terms, self.budget)?;
        self.add(markup![(Tone::Keyword, "grammar"), " {"])?;
        for x in [start].into_iter().chain(grammar.non_terminals().filter(|&x| x != start)) {
            self.begin_row(layout, x == start)?;
            self.add(markup![
                (Tone::State, grammar.name(x)),
                ARROW,
                (grammar.rules(x).len() == 0).then_some((Tone::Unit, "0"))
            ])?;
            for (index, body) in grammar.rules(x).enumerate() {
                self.add((index > 0).then_some((Tone::Relation, " | ")))?;
                self.term_with(terms, bodies[body.index()], 1, &|name| grammar.find(name).is_some())?;
            }
        }
        self.end_block(layout)
    }

    pub fn theory(&mut self, terms: &Terms, theory: &Theory, lemmas: &[&str], layout: Layout) -> Limited<()> {
        self.add(markup![(Tone::Keyword, "theory"), " {"])?;
        let mut is_first = true;
        let mut begin_row = |printer: &mut Self| printer.begin_row(layout, std::mem::take(&mut is_first));
        for (index, name) in theory.tests.iter().map(|&p| terms.alphabet.name(p)).enumerate() {
            if index == 0 {
                begin_row(self)?;
            }
            self.add(if index == 0 {
                markup![(Tone::Keyword, "tests"), (Tone::Punctuation, " ")]
            } else {
                markup![COMMA]
            })?;
            // After `tests`, a word such as `and` would be an operator.
            self.add((if infix_word(name).is_some() { Tone::QuotedLetter } else { Tone::Letter }, name))?;
        }
        if theory.has_exchange {
            begin_row(self)?;
            self.add((Tone::Keyword, "exchange"))?;
        }
        for row in theory.formulas() {
            begin_row(self)?;
            self.formula(terms, &row)?;
        }
        for name in lemmas {
            begin_row(self)?;
            self.add((Tone::State, name))?;
        }
        if is_first { self.add("}") } else { self.end_block(layout) }
    }
}
