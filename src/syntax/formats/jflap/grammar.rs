//! JFLAP's grammars, if they are context-free.
//!
//! In `.jff` the capitals are the non-terminals, and the first rule's is the start symbol. A `.jflap`
//! file names both.

use super::symbols::{Reader, items, part};
use crate::algorithms::equations::system::Built;
use crate::base::OrderedSet;
use crate::objects::grammar::{BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition::Sequential;
use crate::syntax::formats::names::{Role, distinct};
use crate::syntax::formats::outcome::{Oddity, Problem, Reading, Site};
use crate::syntax::formats::xml::Element;
use rustc_hash::FxHashSet;

struct Rule<'a> {
    head: &'a str,
    body: Vec<&'a str>,
    line: usize,
}

pub fn read(structure: &Element, reader: &mut Reader<'_>) -> Reading<Built> {
    let listed = |kind| items(structure, kind, "symbol").into_iter().map(|symbol| symbol.text.as_str());
    let (variables, terminals): (FxHashSet<&str>, FxHashSet<&str>) =
        (listed("variable_alph").collect(), listed("terminal_alph").collect());
    let is_variable = |symbol: &str| {
        variables.contains(symbol) || (!terminals.contains(symbol) && symbol.starts_with(char::is_uppercase))
    };
    let rules = rules(structure, &is_variable, reader)?;
    let start = match reader.is_version_8 {
        true => part(structure, "start_var").map(|start| start.text_of("value").trim()),
        false => rules.first().map(|rule| rule.head),
    };
    let start = start.filter(|start| !start.is_empty()).ok_or(Problem::NoStartSymbol)?;
    if !reader.is_version_8 && start != "S" && rules.iter().any(|rule| rule.head == "S") {
        reader.doubts.note(Oddity::StartIsNotS, rules[0].line, start);
    }

    // The start symbol is the first non-terminal.
    let mut met = OrderedSet::from_iter([start]);
    met.extend(rules.iter().map(|rule| rule.head));
    for rule in &rules {
        for &symbol in rule.body.iter().filter(|symbol| is_variable(symbol)) {
            if met.insert(symbol) {
                reader.doubts.note(Oddity::NoRule, rule.line, symbol);
            }
        }
    }
    let mut grammar = Grammar::default();
    for name in distinct(&Vec::from_iter(met.iter().copied()), Role::NonTerminal, reader.budget)? {
        grammar.declare(&name);
    }
    let non_terminal = |symbol: &str| met.get_index_of(symbol).map(NonTerminal::at);
    for rule in &rules {
        let mut body = None;
        for symbol in rule.body.iter().rev() {
            reader.budget.tick()?;
            let first = grammar.make(match non_terminal(symbol) {
                Some(x) => BodyForm::NonTerminal(x),
                None => BodyForm::Letter(reader.letter(symbol, rule.line)?),
            });
            body = Some(body.map_or(first, |rest| grammar.make(BodyForm::Product(Sequential, first, rest))));
        }
        let body = body.unwrap_or_else(|| grammar.make(BodyForm::Empty));
        if let Some(head) = non_terminal(rule.head) {
            grammar.add_rule(head, body);
        }
    }
    Ok(Built::Grammar(grammar, NonTerminal::at(0)))
}

fn rules<'a>(
    structure: &'a Element,
    is_variable: &dyn Fn(&str) -> bool,
    reader: &mut Reader<'_>,
) -> Reading<Vec<Rule<'a>>> {
    let (productions, left, right) = match reader.is_version_8 {
        true => (items(structure, "production_set", "production"), "lhs", "rhs"),
        false => (structure.all("production").collect(), "left", "right"),
    };
    let mut rules = Vec::new();
    for production in productions {
        let (head, text, line) =
            (production.text_of(left).trim(), production.text_of(right), production.line);
        match reader.symbols(head)?[..] {
            // A blank row of JFLAP's table.
            [] if text.is_empty() => {}
            [] => reader.doubts.note(Oddity::NoHead, line, text),
            [head] if is_variable(head) => {
                let body = reader.symbols(text)?;
                reader.question(text, &body, Site::Rule, line);
                rules.push(Rule { head, body, line });
            }
            _ => return Err(Problem::NotContextFree(head.into()).at(line)),
        }
    }
    Ok(rules)
}
