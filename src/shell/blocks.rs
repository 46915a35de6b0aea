//! Builds automata, grammars and posets from their rows. Outer bindings do not reach in.

use super::context::Context;
use super::value::{Origin, Pointed, Value};
use crate::base::OrderedMap;
use crate::base::limits::Limit;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{AutomatonDraft, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::poset::{Poset, PosetError};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible, excerpt};
use crate::syntax::lexer::is_capitalised;
use crate::syntax::tree::{AutomatonRow, Block, Operation, PosetRow, Tree};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub fn evaluate(context: &mut Context<'_>, block: &Block, span: Span) -> Fallible<Value> {
    match block {
        Block::Automaton(rows) => automaton(context, rows, span),
        Block::Grammar(rows) => grammar(context, rows, span),
        Block::Poset(rows) => poset(context, rows),
    }
}

pub fn state_name(text: &str, span: Span) -> &str {
    match span.of(text) {
        "⊤" => "top",
        "⊥" => "bot",
        name => name,
    }
}

fn letter(context: &mut Context<'_>, span: Span) -> Fallible<Letter> {
    let written = span.of(context.text);
    if is_capitalised(written) {
        let shown = excerpt(written);
        let failure =
            Failure::at(span, format!("unknown name `{shown}`: outer names do not reach into a block"));
        return Err(failure.help(format!("write `\"{shown}\"` for a letter")));
    }
    Ok(context.terms.alphabet.intern(written.trim_matches('"')))
}

fn automaton(context: &mut Context<'_>, rows: &[AutomatonRow], block: Span) -> Fallible<Value> {
    let text = context.text;
    let mut draft = AutomatonDraft::default();
    let (mut start, mut first_named) = (None, None);
    let mut targets = FxHashMap::default();
    for row in rows {
        context.budget.spend(4)?;
        let mut state = |draft: &mut AutomatonDraft, span| {
            let q = draft.state(state_name(text, span));
            first_named.get_or_insert(q);
            q
        };
        let (from, q, label, to) = match *row {
            AutomatonRow::Start(span) => {
                let q = state(&mut draft, span);
                if start.replace(q).is_some_and(|earlier| earlier != q) {
                    return Err(Failure::at(span, "there is a start state already")
                        .help("keep one `start`; `A@q` starts elsewhere"));
                }
                continue;
            }
            AutomatonRow::Accept(ref states) | AutomatonRow::States(ref states) => {
                for &span in states {
                    context.budget.tick()?;
                    match (state(&mut draft, span), row) {
                        (_, AutomatonRow::States(_)) => {}
                        (State::BOT, _) => {
                            return Err(Failure::at(span, "`bot` cannot accept")
                                .help("use `top`, or a state of another name"));
                        }
                        (q, _) => draft.accept(q),
                    }
                }
                continue;
            }
            AutomatonRow::Delta { from, letter: a, to } => {
                (from, state(&mut draft, from), Label::Letter(letter(context, a)?), to)
            }
            AutomatonRow::Gamma { from, threads: [r, s], to } => {
                (from, state(&mut draft, from), Label::Fork(state(&mut draft, r), state(&mut draft, s)), to)
            }
        };
        if !q.is_proper() {
            let failure = Failure::at(from, format!("no transition can leave `{}`", from.of(text)));
            return Err(
                failure.help("from `top` and `bot` everything goes to `bot`; use a state of another name")
            );
        }
        let target = state(&mut draft, to);
        match *targets.entry((q, label)).or_insert((target, to)) {
            (earlier, _) if earlier == target => draft.connect(q, label, target),
            (_, earlier) => {
                let failure = Failure::at(
                    from.to(to),
                    format!(
                        "two targets for one argument: `{}` and `{}`",
                        context.quote(earlier),
                        context.quote(to)
                    ),
                );
                return Err(failure.help(
                    "delta and gamma are functions; a choice can be made by two forks with different threads",
                ));
            }
        }
    }
    let no_states = || {
        Failure::at(block, "this automaton has no states")
            .help("write `automaton { start bot }` for the empty language")
    };
    let (automaton, start) = draft.finish(
        start.or(first_named).ok_or_else(no_states)?,
        &context.terms.alphabet,
        context.budget,
    )?;
    Ok(Value::Automaton(Pointed::new(automaton, Origin::Rows, start)))
}

fn grammar(context: &mut Context<'_>, rows: &[(Span, Vec<Tree>)], block: Span) -> Fallible<Value> {
    if rows.is_empty() {
        return Err(Failure::at(block, "this grammar has no start symbol")
            .help("write `grammar { S -> 0 }` for the empty language"));
    }
    let mut grammar = Grammar::default();
    let heads: Vec<NonTerminal> =
        rows.iter().map(|(head, _)| grammar.declare(head.of(context.text))).collect();
    for (&x, (_, alternatives)) in heads.iter().zip(rows) {
        for alternative in alternatives {
            if let Some(body) = right_hand_side(context, &mut grammar, alternative)? {
                grammar.add_rule(x, body);
            }
        }
    }
    Ok(Value::Grammar(Rc::new(grammar), heads[0]))
}

/// `None` for one with a `0` in it, which is no rule.
fn right_hand_side(context: &mut Context<'_>, grammar: &mut Grammar, tree: &Tree) -> Fallible<Option<Body>> {
    let mut stack: Vec<Option<Body>> = Vec::new();
    for node in &tree.nodes {
        context.budget.tick()?;
        let written = node.span.of(context.text);
        let refuse = |message: &str, help: &str| Err(Failure::at(node.span, message).help(help));
        let form = match node.operation {
            Operation::Group => continue,
            Operation::Zero => None,
            Operation::One => Some(BodyForm::Empty),
            Operation::Name if let Some(x) = grammar.find(written) => Some(BodyForm::NonTerminal(x)),
            Operation::Name if is_capitalised(written) => {
                let shown = excerpt(written);
                let help = format!("add a row `{shown} -> ...`, or write `\"{shown}\"` for a letter");
                let heads = grammar.non_terminals().map(|x| grammar.name(x));
                return Err(Failure::at(node.span, format!("the non-terminal `{shown}` has no row"))
                    .suggest(written, heads, help));
            }
            Operation::Name | Operation::Quoted => {
                let is_head =
                    |c: char| c.is_uppercase() && grammar.find(c.encode_utf8(&mut [0; 4])).is_some();
                if context.notes.is_empty()
                    && !written.starts_with('"')
                    && written.len() <= 8
                    && written.chars().any(is_head)
                {
                    context.notes.push(format!(
                        "`{written}` is one letter; write `.` between the parts of a sequence"
                    ));
                }
                Some(BodyForm::Letter(letter(context, node.span)?))
            }
            Operation::Product(how) => {
                let (t, s) = (stack.pop().flatten(), stack.pop().flatten());
                s.zip(t).map(|(s, t)| BodyForm::Product(how, s, t))
            }
            Operation::Power(how, exponent)
                if exponent.of(context.text).starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let most = context.budget.limits.power;
                let copies = exponent
                    .of(context.text)
                    .parse()
                    .ok()
                    .filter(|&n: &u64| n <= most)
                    .ok_or(Limit::Power(most))?;
                match (stack.pop().flatten(), copies) {
                    (_, 0) => Some(BodyForm::Empty),
                    (None, _) => None,
                    (Some(base), _) => Some((1..copies).try_fold(grammar.form(base), |rest, _| {
                        context.budget.tick().map(|()| BodyForm::Product(how, base, grammar.make(rest)))
                    })?),
                }
            }
            Operation::Sum => {
                return refuse("a right-hand side has no `+`", "separate whole alternatives with `|`");
            }
            Operation::Closure(_) => {
                return refuse(
                    "a right-hand side has no star",
                    "use a non-terminal: `X -> a . X | 1` is `a*`, and `X -> a || X | 1` is `a!`",
                );
            }
            Operation::Call(_) => {
                return refuse(
                    "there is no juxtaposition, and no function, in a rule",
                    "write `a . (...)` or `a || (...)`",
                );
            }
            _ => {
                return refuse(
                    "this cannot stand in a rule",
                    "a right-hand side is made of `1`, letters, non-terminals, `.`, `||` and powers in digits",
                );
            }
        };
        stack.push(form.map(|form| grammar.make(form)));
    }
    Ok(stack.pop().flatten())
}

fn poset(context: &mut Context<'_>, rows: &[PosetRow]) -> Fallible<Value> {
    let text = context.text;
    let mut events = OrderedMap::<&str, Span>::default();
    let mut poset = Poset { labels: Vec::new(), order: Vec::new() };
    for row in rows {
        context.budget.tick()?;
        if let PosetRow::Event { name, letter: a } = *row {
            if events.insert(name.of(text), name).is_some() {
                let failure =
                    Failure::at(name, format!("there is an event `{}` already", context.quote(name)));
                return Err(failure.help("events need different names, though they may share a letter"));
            }
            poset.labels.push(letter(context, a)?);
        }
    }
    for row in rows {
        let PosetRow::Chain(chain) = row else { continue };
        let number = |span: Span| {
            events.get_index_of(span.of(text)).ok_or_else(|| {
                let shown = context.quote(span);
                Failure::at(span, format!("the event `{shown}` has no letter"))
                    .help(format!("add a row like `{shown}: a`"))
            })
        };
        for pair in chain.windows(2) {
            context.budget.tick()?;
            poset.order.push((number(pair[0])?, number(pair[1])?));
        }
    }
    let mut pomsets = Pomsets::default();
    let name = |event: usize| excerpt(events[event].of(text));
    let u = poset.to_pomset(&mut pomsets, context.budget).map_err(|error| match error {
        PosetError::Limit(limit) => limit.into(),
        PosetError::Cycle(cycle) => {
            let mut names: Vec<String> = cycle.iter().take(20).map(|&event| name(event)).collect();
            names.extend((cycle.len() > names.len()).then(|| "...".into()).into_iter().chain([name(cycle[0])]));
            Failure::at(events[cycle[0]], format!("the order has a cycle: {}", names.join(" < "))).help("remove one of these pairs")
        }
        PosetError::N(four) => {
            let [w, x, y, z] = four.map(name);
            let message = format!("the order is not series-parallel: {w}, {x}, {y} and {z} form an N ({w} < {y}, {x} < {y}, {x} < {z})");
            Failure::at(events[four[0]], message).help(format!("add `{w} < {z}`, or remove one of those pairs"))
        }
    })?;
    Ok(Value::Expression(PomsetWriter::new(&pomsets, context.budget).term(context.terms, u)?))
}
