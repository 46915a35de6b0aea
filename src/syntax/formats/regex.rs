//! Regular expressions as textbooks write them, such as `(0+1)*01`.
//!
//! nom gives the tokens. The open brackets are kept on a stack of their own, since a recursive parser
//! would overflow on deep input. Chains group to the right and brackets are kept, as in pomsh itself.

use super::names::letter;
use super::outcome::{Doubt, Doubts, Malformed, Oddity, Problem, Reading};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::term::{Composition, Form, Term, Terms};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{anychar, one_of, space0};
use nom::combinator::{map, recognize, value, verify};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    Letter(&'a str),
    Constant(Term),
    Choice,
    Parallel,
    Closure(Composition),
    Open,
    Close,
}

impl Token<'_> {
    fn starts_operand(self) -> bool {
        matches!(self, Self::Letter(_) | Self::Constant(_) | Self::Open)
    }

    fn ends_operand(self) -> bool {
        matches!(self, Self::Letter(_) | Self::Constant(_) | Self::Closure(_) | Self::Close)
    }
}

/// A token, its place, and its first character as it was written.
pub(super) type Placed<'a> = (Token<'a>, usize, char);

/// The expression that `text` spells. Spaces are for the eye, and no text at all is the empty word.
pub fn read(text: &str, terms: &mut Terms, budget: &Budget) -> Reading<(Term, Vec<Doubt>)> {
    if text.trim().is_empty() {
        return Ok((Term::ONE, Vec::new()));
    }
    let (mut rest, mut previous) = (text, Token::Open);
    let (mut plus, mut has_bar) = (None, false);
    let tokens = std::iter::from_fn(|| {
        let here = rest.trim_start();
        let (place, first) = (text.len() - here.len(), here.chars().next()?);
        let (after, token) = token(here, previous.ends_operand()).ok()?;
        match token {
            Token::Choice if !PLUSES.contains(first) => has_bar = true,
            // Nobody repeats the empty word.
            Token::Choice if !matches!(previous, Token::Constant(_)) => plus = plus.or(Some(place)),
            _ => {}
        }
        (rest, previous) = (after, token);
        Some((token, place, first))
    });
    let mut doubts = Doubts::default();
    for (place, name, oddity) in spelled_out_constants(text) {
        doubts.note(oddity, place, name);
    }
    let e = parse(tokens, terms, &mut doubts, budget)?;
    if let Some(place) = plus.filter(|_| has_bar) {
        doubts.note(Oddity::PlusBesideBar, place, "+");
    }
    Ok((e, doubts.into()))
}

const PLUSES: &str = "+＋";

fn token(input: &str, follows_operand: bool) -> IResult<&str, Token<'_>, ()> {
    let closure = || {
        alt((
            value(Token::Closure(Composition::Sequential), one_of("*∗⋆＊﹡⁎✱")),
            value(Token::Closure(Composition::Parallel), one_of("†")),
        ))
    };
    let raised = preceded((tag("^"), space0), alt((closure(), delimited(tag("{"), closure(), tag("}")))));
    alt((
        value(Token::Parallel, alt((tag("||"), recognize(one_of("∥‖"))))),
        value(Token::Choice, alt((one_of(PLUSES), one_of("|∣｜")))),
        closure(),
        verify(raised, |_| follows_operand),
        value(Token::Open, one_of("(（")),
        value(Token::Close, one_of(")）")),
        value(Token::Constant(Term::ZERO), one_of("∅")),
        value(Token::Constant(Term::ONE), one_of("εϵλ𝜀𝜖𝜆")),
        map(recognize((anychar, take_while(is_combining_mark))), Token::Letter),
    ))
    .parse(input)
}

/// Words such as `eps`, with their places. Inside a longer word, as in `steps`, they are plainly letters.
fn spelled_out_constants(text: &str) -> impl Iterator<Item = (usize, &str, Oddity)> {
    let mut place = 0;
    text.split_inclusive(|c: char| !c.is_ascii_alphabetic()).filter_map(move |piece| {
        let (start, word) = (place, piece.trim_end_matches(|c: char| !c.is_ascii_alphabetic()));
        place += piece.len();
        let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        match () {
            () if is_among(&["eps", "epsilon", "varepsilon", "lambda"]) => {
                Some((start, word, Oddity::LikeEmptyWord))
            }
            () if is_among(&["phi", "emptyset", "varnothing"]) => Some((start, word, Oddity::LikeEmptySet)),
            () => None,
        }
    })
}

/// What this letter means in pomsh, in JFLAP, in a book or in `grep`, if that is anything else.
fn meaning_elsewhere(name: &str, is_between_operands: bool) -> Option<Oddity> {
    let mut characters = name.chars();
    let c = characters.next().filter(|_| characters.next().is_none())?;
    match c {
        'U' | ',' if is_between_operands => Some(Oddity::LikeChoice),
        _ if c.is_ascii_alphanumeric() => None,
        'Λ' | 'ɛ' | 'Ɛ' | 'ℇ' | 'є' | '∈' | '∊' | 'ε' | 'λ' => Some(Oddity::LikeEmptyWord),
        'φ' | 'Φ' | 'ϕ' | 'ɸ' | 'Ø' | 'ø' | '⌀' => Some(Oddity::LikeEmptySet),
        '∨' | '∪' | '⋃' => Some(Oddity::LikeChoice),
        '⁴'..='⁹' => Some(Oddity::Operator(c)),
        _ => "$!?.·⋅∘∩&∧∖¬⧢|^[]{}\\Σⁿ⁺¹²³".contains(c).then_some(Oddity::Operator(c)),
    }
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Group {
    opened_at: usize,
    summands: Vec<Term>,
    threads: Vec<Term>,
    factors: Vec<Term>,
}

impl Group {
    fn end_thread(&mut self, terms: &mut Terms, budget: &Budget) -> Limited<()> {
        self.threads.push(terms.product(Composition::Sequential, &self.factors, budget)?);
        self.factors.clear();
        Ok(())
    }

    fn end_summand(&mut self, terms: &mut Terms, budget: &Budget) -> Limited<()> {
        self.end_thread(terms, budget)?;
        self.summands.push(terms.product(Composition::Parallel, &self.threads, budget)?);
        self.threads.clear();
        Ok(())
    }

    fn end(mut self, terms: &mut Terms, budget: &Budget) -> Limited<Term> {
        self.end_summand(terms, budget)?;
        terms.sum(&self.summands, budget)
    }
}

pub(super) fn parse<'a>(
    tokens: impl Iterator<Item = Placed<'a>>,
    terms: &mut Terms,
    doubts: &mut Doubts,
    budget: &Budget,
) -> Reading<Term> {
    let malformed = |how, place| Problem::Expression(how).at(place);
    let (mut group, mut outer) = (Group::default(), Vec::new());
    // What is wrong if the group in hand ends without another operand.
    let mut unfinished = Problem::Expression(Malformed::Empty).into();
    let (mut tokens, mut follows_plus) = (tokens.peekable(), false);
    while let Some((token, place, written)) = tokens.next() {
        budget.tick()?;
        match (token, group.factors.last_mut()) {
            (Token::Letter(name), last) => {
                let name = upright(name);
                let is_between = last.is_some() && tokens.peek().is_some_and(|next| next.0.starts_operand());
                if let Some(oddity) = meaning_elsewhere(&name, is_between) {
                    doubts.note(oddity, place, &name);
                }
                let a = letter(&name, &mut terms.alphabet).map_err(|problem| problem.at(place))?;
                group.factors.push(terms.make(Form::Letter(a)));
            }
            (Token::Constant(e), _) => group.factors.push(e),
            (Token::Open, _) if outer.len() as u64 >= budget.limits.nesting => {
                return Err(Limit::Nesting(budget.limits.nesting).into());
            }
            (Token::Open, _) => {
                outer.push(std::mem::replace(&mut group, Group { opened_at: place, ..Group::default() }));
            }
            (Token::Close, _) if outer.is_empty() => return Err(malformed(Malformed::Unopened, place)),
            (Token::Close, None) => return Err(unfinished),
            (_, None) if follows_plus => return Err(unfinished),
            (_, None) => return Err(malformed(Malformed::NothingBefore(written), place)),
            (Token::Close, _) => {
                let inner = std::mem::replace(&mut group, outer.pop().unwrap_or_default());
                group.factors.push(inner.end(terms, budget)?);
            }
            (Token::Closure(how), Some(last)) => *last = terms.make(how.closure(*last)),
            (Token::Parallel, _) => group.end_thread(terms, budget)?,
            (Token::Choice, _) => group.end_summand(terms, budget)?,
        }
        unfinished = malformed(Malformed::NothingAfter(written), place);
        follows_plus = written == '+';
    }
    match (outer.is_empty(), group.factors.is_empty()) {
        (false, _) => Err(malformed(Malformed::Unclosed, group.opened_at)),
        (true, true) => Err(unfinished),
        (true, false) => Ok(group.end(terms, budget)?),
    }
}

/// A letter that is pasted from a PDF is often one of Unicode's mathematical italics.
fn upright(name: &str) -> Cow<'_, str> {
    let is_styled = |c| matches!(c, '\u{1d400}'..='\u{1d7ff}' | 'ℎ');
    if name.starts_with(is_styled) { name.nfkc().collect() } else { name.into() }
}
