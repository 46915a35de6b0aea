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
use nom::character::complete::{anychar, one_of};
use nom::combinator::{map, recognize, value};
use nom::{IResult, Parser};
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

/// A token, its place, and its first character as it was written.
pub(super) type Placed<'a> = (Token<'a>, usize, char);

/// The expression that `text` spells. Spaces are for the eye, and no text at all is the empty word.
pub fn read(text: &str, terms: &mut Terms, budget: &Budget) -> Reading<(Term, Vec<Doubt>)> {
    if text.trim().is_empty() {
        return Ok((Term::ONE, Vec::new()));
    }
    let mut doubts = Doubts::default();
    let mut rest = text;
    let tokens = std::iter::from_fn(|| {
        let here = rest.trim_start();
        let (place, first) = (text.len() - here.len(), here.chars().next()?);
        let (after, token) = token(here).ok()?;
        rest = after;
        if matches!(token, Token::Letter(_)) && is_operator_elsewhere(first) {
            doubts.note(Oddity::Operator(first), place, &here[..first.len_utf8()]);
        }
        Some((token, place, first))
    });
    let e = parse(tokens, terms, budget)?;
    Ok((e, doubts.into()))
}

fn token(input: &str) -> IResult<&str, Token<'_>, ()> {
    alt((
        value(Token::Parallel, alt((tag("||"), recognize(one_of("∥‖"))))),
        value(Token::Choice, one_of("+|∣")),
        value(Token::Closure(Composition::Sequential), one_of("*∗")),
        value(Token::Closure(Composition::Parallel), one_of("†")),
        value(Token::Open, one_of("(")),
        value(Token::Close, one_of(")")),
        value(Token::Constant(Term::ZERO), one_of("∅")),
        value(Token::Constant(Term::ONE), one_of("εϵλ𝜀𝜖𝜆")),
        map(recognize((anychar, take_while(is_combining_mark))), Token::Letter),
    ))
    .parse(input)
}

/// Whether this means something in pomsh, in JFLAP, in a book or in `grep`.
pub(super) fn is_operator_elsewhere(c: char) -> bool {
    "!?.·⋅∘∪∩&|^[]{}\\Σøⁿ⁺¹²³".contains(c) || ('⁴'..='⁹').contains(&c)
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
    budget: &Budget,
) -> Reading<Term> {
    let malformed = |how, place| Problem::Expression(how).at(place);
    let (mut group, mut outer) = (Group::default(), Vec::new());
    // What is wrong if the group in hand ends without another operand.
    let mut unfinished = Problem::Expression(Malformed::Empty).into();
    for (token, place, written) in tokens {
        budget.tick()?;
        match (token, group.factors.last_mut()) {
            (Token::Letter(name), _) => {
                let a = letter(&upright(name), &mut terms.alphabet).map_err(|problem| problem.at(place))?;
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
    }
    match (outer.is_empty(), group.factors.is_empty()) {
        (false, _) => Err(malformed(Malformed::Unclosed, group.opened_at)),
        (true, true) => Err(unfinished),
        (true, false) => Ok(group.end(terms, budget)?),
    }
}

/// A letter that is pasted from a PDF is often one of Unicode's mathematical italics.
fn upright(name: &str) -> String {
    let is_styled = |c| matches!(c, '\u{1d400}'..='\u{1d7ff}' | 'ℎ');
    if name.starts_with(is_styled) { name.nfkc().collect() } else { name.into() }
}
