//! Values in the input syntax, and the items of lists.

use super::summary::ruling_word;
use super::text::branching;
use super::text::highlight::quotation;
use super::text::markup::{ARROW, COMMA, EQUALS, Markup, Tone, call, markup};
use super::text::printer::{Layout, Printer, brief, letter, state};
use crate::algorithms::families::family::{Family, Species};
use crate::algorithms::families::trees::Operators;
use crate::base::limits::{Limit, Limited};
use crate::eval::lemmas::{self, Lemma};
use crate::eval::value::{Definition, List, Move, Value};
use crate::objects::alphabet::Alphabet;
use crate::objects::derivative::Label;
use crate::objects::term::{Term, Terms};

const OPEN: (Tone, &str) = (Tone::Punctuation, "[");
const CLOSE: (Tone, &str) = (Tone::Punctuation, "]");

/// `a → e` or `fork(g, h) → e`, with `term` to write each term.
pub fn write_move(
    printer: &mut Printer<'_>,
    terms: &Terms,
    (label, target): Move,
    term: impl Fn(&mut Printer<'_>, Term) -> Limited<()>,
) -> Limited<()> {
    match label {
        Label::Letter(a) => printer.add(letter(&terms.alphabet, a))?,
        Label::Fork(g, h) => {
            printer.add(markup![(Tone::Keyword, "fork"), (Tone::Punctuation, "(")])?;
            term(printer, g)?;
            printer.add(COMMA)?;
            term(printer, h)?;
            printer.add((Tone::Punctuation, ")"))?;
        }
    }
    printer.add(ARROW)?;
    term(printer, target)
}

/// One line. A state that stands for a term is followed by `gloss` and that term, if there is a `gloss`.
pub fn write_item(
    printer: &mut Printer<'_>,
    terms: &mut Terms,
    list: &List,
    index: usize,
    gloss: Option<(Tone, &str)>,
) -> Limited<()> {
    if let List::Moves(_, moves) = list {
        return write_move(printer, terms, moves[index], |printer, e| printer.term(terms, e));
    }
    let item = list.item(index, terms, printer.budget)?;
    write_inline(printer, terms, &item)?;
    match (item, gloss) {
        (Value::Automaton(pointed), Some(gloss)) if pointed.is_state => {
            let meaning = pointed.meaning(terms, pointed.start, printer.budget)?;
            printer.add(meaning.map(|e| markup![gloss, brief(terms, e)]))
        }
        _ => Ok(()),
    }
}

/// A value as part of a line: a list in brackets, and a state by its name.
pub fn write_inline(printer: &mut Printer<'_>, terms: &mut Terms, value: &Value) -> Limited<()> {
    match value {
        Value::Automaton(pointed) if pointed.is_state => {
            printer.add(state(pointed.automaton(), pointed.start))
        }
        _ => write_whole(printer, terms, value, Layout::OneLine),
    }
}

/// A verdict is only its word.
pub fn write_whole(
    printer: &mut Printer<'_>,
    terms: &mut Terms,
    value: &Value,
    layout: Layout,
) -> Limited<()> {
    let budget = printer.budget;
    match value {
        Value::Expression(e) => printer.term(terms, *e),
        Value::Number(number) => printer.add((Tone::Constant, number.to_string())),
        Value::Automaton(pointed) => printer.automaton(
            terms,
            pointed.automaton(),
            pointed.start,
            &|terms, q| pointed.meaning(terms, q, budget),
            layout,
        ),
        Value::Grammar(grammar, start) => printer.grammar(terms, grammar, *start, layout),
        Value::Poset(poset) => printer.poset(&terms.alphabet, poset, layout),
        Value::Branching(value) => branching::write(printer, &terms.alphabet, &value.automaton, layout),
        Value::List(list) => {
            printer.add(OPEN)?;
            for index in 0..list.len() {
                printer.add((index > 0).then_some(COMMA))?;
                let item = list.item(index, terms, budget)?;
                budget.descend::<_, Limit>(|| write_inline(printer, terms, &item))?;
            }
            printer.add(CLOSE)
        }
        Value::Verdict(verdict) => printer.add(ruling_word(verdict.ruling)),
        Value::Family(members) => printer.add(family(&terms.alphabet, members)),
        Value::Deferred(deferred) => {
            printer.add(markup![(Tone::Keyword, deferred.operation.name()), (Tone::Punctuation, "(")])?;
            for (operand, after) in
                deferred.operands.iter().zip([markup![COMMA], markup![(Tone::Punctuation, ")")]])
            {
                budget.descend(|| write_whole(printer, terms, operand, Layout::OneLine))?;
                printer.add(after)?;
            }
            Ok(())
        }
        Value::Members(language) => {
            printer.add(markup![(Tone::Keyword, "pomsets"), (Tone::Punctuation, "(")])?;
            write_whole(printer, terms, language, Layout::OneLine)?;
            printer.add((Tone::Punctuation, ")"))
        }
        Value::Function(function) => printer.add(definition(function)),
        Value::Theory(theory, lemmas) => {
            printer.theory(terms, theory, &Vec::from_iter(lemmas.iter().map(|lemma| lemma.name())), layout)
        }
        Value::Lemma(lemma) => write_lemma(printer, terms, lemma, layout),
        Value::Law(text) => printer.add(law(text)),
    }
}

/// The statement that would prove it, but for its citations.
fn write_lemma(printer: &mut Printer<'_>, terms: &Terms, lemma: &Lemma, layout: Layout) -> Limited<()> {
    let space = (Tone::Punctuation, " ");
    printer.add(markup![
        (Tone::Keyword, "lemma"),
        space,
        (Tone::State, lemma.name()),
        (Tone::Punctuation, ": ")
    ])?;
    let theorem = match lemma {
        Lemma::Theorem(theorem) => theorem,
        Lemma::Decided { claim, .. } => return printer.add(law(claim)),
    };
    printer.formula(terms, &theorem.claim().conclusion)?;
    let Some(theory) = lemmas::theory_of(theorem) else { return Ok(()) };
    printer.add(markup![space, (Tone::Keyword, "given"), space])?;
    printer.theory(terms, &theory, &[], layout)
}

pub fn family(alphabet: &Alphabet, family: &Family) -> Markup {
    let Family { species, bound, letters, operators } = family;
    let name = match species {
        Species::Expressions => "expressions",
        Species::Automata => "automata",
        Species::Grammars => "grammars",
    };
    let is_usual = family.has_usual_letters(alphabet);
    let listed = Markup::join(letters.iter().map(|&a| letter(alphabet, a)), COMMA);
    let option = (!is_usual).then(|| markup!["letters", EQUALS, OPEN, listed, CLOSE]);
    // There is no empty text.
    let spelled = Some(Vec::from_iter(operators.spellings()).join(" ")).filter(|text| !text.is_empty());
    let using = (*operators != Operators::ALL)
        .then(|| markup!["using", EQUALS, (Tone::QuotedLetter, spelled.unwrap_or(" ".into()))]);
    call(
        name,
        bound
            .map(|bound| markup![(Tone::Constant, bound.to_string())])
            .into_iter()
            .chain(option)
            .chain(using),
    )
}

pub fn law(text: &str) -> Markup {
    quotation(text, &|_| false)
}

/// `f(x, y) = BODY`, on one line and without its comments.
pub fn definition(Definition { name, parameters, body, captured, site, is_operator }: &Definition) -> Markup {
    let is_bound = |word: &str| {
        word == &**name || captured.contains_key(word) || parameters.iter().any(|own| &**own == word)
    };
    let head = call(name, parameters.iter().map(|parameter| markup![(Tone::State, parameter)]));
    if *is_operator {
        return markup![(Tone::Keyword, "operator"), " ", head];
    }
    markup![head, EQUALS, quotation(body.span().of(site.text()), &is_bound)]
}
