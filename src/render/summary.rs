//! A value in a few words, and the rows of `:list`.

use super::text::markup::{Markup, Tone, count, markup};
use super::text::printer::{brief, briefly};
use super::values::write_inline;
use super::wording::excerpt;
use crate::algorithms::decide::Side;
use crate::eval::lemmas::Lemma;
use crate::eval::report::reason::Ruling;
use crate::eval::value::Sort;
use crate::eval::value::Value;
use crate::objects::term::Terms;
use unicode_width::UnicodeWidthStr;

pub fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Expression => "expression",
        Sort::Number => "number",
        Sort::Automaton => "automaton",
        Sort::Nfa => "nfa",
        Sort::Grammar => "grammar",
        Sort::Poset => "poset",
        Sort::Branching => "branching",
        Sort::List => "list",
        Sort::Verdict => "verdict",
        Sort::Family => "family",
        Sort::Function => "function",
        Sort::Operator => "operator",
        Sort::Theory => "theory",
        Sort::Lemma => "lemma",
        Sort::Law => "law",
    }
}

/// The sort, with its article.
pub fn a_sort(sort: Sort) -> String {
    if sort == Sort::Branching {
        return "a branching automaton".into();
    }
    let article = if matches!(sort, Sort::Expression | Sort::Automaton | Sort::Nfa | Sort::Operator) {
        "an"
    } else {
        "a"
    };
    format!("{article} {}", sort_name(sort))
}

pub fn ruling_word(ruling: Ruling) -> (Tone, &'static str) {
    match ruling {
        Ruling::True => (Tone::True, "true"),
        Ruling::False => (Tone::False, "false"),
        Ruling::Unknown => (Tone::Unknown, "unknown"),
        Ruling::Equal => (Tone::True, "equal"),
        Ruling::Smaller => (Tone::Keyword, "smaller"),
        Ruling::Larger => (Tone::Keyword, "larger"),
        Ruling::Incomparable => (Tone::False, "incomparable"),
    }
}

/// How big the value is.
pub fn extent(terms: &Terms, value: &Value) -> String {
    match value {
        Value::Expression(e) if terms.facts(*e).letters == u64::MAX => "2^64 letters or more".into(),
        Value::Expression(e) => count(terms.facts(*e).letters, "letter"),
        Value::Number(number) => count(number.bits(), "bit"),
        Value::Automaton(pointed) => {
            count(pointed.automaton().own_states().count(), "state") + " besides top and bot"
        }
        Value::Grammar(grammar, _) => count(grammar.non_terminals().len(), "non-terminal"),
        Value::Poset(poset) => count(poset.poset.size(), "event"),
        Value::Branching(branching) => count(branching.automaton.states().len(), "state"),
        Value::List(list) => count(list.len(), "item"),
        Value::Verdict(verdict) => count(verdict.reasons.len(), "reason"),
        Value::Family(_) | Value::Members(_) => "a family".into(),
        Value::Law(_) => "two sides".into(),
        Value::Deferred(_) => "two operands".into(),
        Value::Function(definition) => count(definition.parameters.len(), "parameter"),
        Value::Lemma(_) => "a long claim".into(),
        Value::Theory(theory, lemmas) => {
            let lemmas = (!lemmas.is_empty()).then(|| count(lemmas.len(), "lemma"));
            let tests = (!theory.tests.is_empty()).then(|| count(theory.tests.len(), "test"));
            let exchange = theory.has_exchange.then(|| "the exchange law".into());
            Vec::from_iter(
                [count(theory.rows.len() + theory.schemas.len(), "row")]
                    .into_iter()
                    .chain(tests)
                    .chain(exchange)
                    .chain(lemmas),
            )
            .join(", ")
        }
    }
}

pub fn cut_notice(extent: &str) -> Markup {
    markup![(Tone::Comment, format!("… cut here: it has {extent}; `:set display all` shows everything"))]
}

pub fn side_name(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

/// A row for each of the first `room` bindings.
pub fn bindings(terms: &mut Terms, bound: &[(&str, &Value)], room: usize) -> Markup {
    let width = bound.iter().map(|(name, _)| name.width()).filter(|&width| width <= 24).max().unwrap_or(0);
    let row = |&(name, value): &(&str, &Value)| {
        let summary = match value {
            Value::Expression(e) => brief(terms, *e),
            Value::Lemma(Lemma::Theorem(theorem)) => {
                briefly(|printer| printer.formula(terms, &theorem.claim().conclusion))
            }
            Value::Lemma(Lemma::Decided { claim, .. }) => markup![excerpt(claim)],
            Value::Number(number) => markup![(Tone::Constant, excerpt(&number.to_string()))],
            Value::Verdict(verdict) => markup![ruling_word(verdict.ruling)],
            Value::Family(_)
            | Value::Members(_)
            | Value::Function(_)
            | Value::Deferred(_)
            | Value::Law(_) => briefly(|printer| write_inline(printer, terms, value)),
            _ => markup![extent(terms, value)],
        };
        let padding = " ".repeat(width.saturating_sub(name.width()) + 2);
        markup![
            (Tone::State, name),
            padding,
            (Tone::Comment, format!("{:<12}", sort_name(value.sort()))),
            summary
        ]
    };
    let mut rows: Vec<Markup> = bound.iter().take(room).map(row).collect();
    rows.extend((bound.len() > room).then(|| cut_notice(&count(bound.len(), "binding"))));
    rows.extend(
        rows.is_empty().then(|| markup![(Tone::Comment, "nothing is bound; `let e = a . b` binds a name")]),
    );
    Markup::join(rows, "\n")
}
