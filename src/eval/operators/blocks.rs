//! Builds automata, grammars, posets and saved values from their rows. Outer bindings do not reach in.

use crate::base::limits::{Limit, Limited};
use crate::eval::branching;
use crate::eval::context::Context;
use crate::eval::evaluate::evaluate_lazily;
use crate::eval::lint::stray_states;
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::posets;
use crate::eval::report::failure::{BlockFault, Fallible, Fault, known};
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::theories::applications;
use crate::eval::value::{Sort, Value};
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{AutomatonDraft, SILENT, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::{Form, Term};
use crate::syntax::lexer::is_capitalised;
use crate::syntax::span::Span;
use crate::syntax::tree::{self, Block, BranchingRow, Node, Operation, Rule, Transition, Tree, Word};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub fn evaluate(context: &mut Context<'_>, scope: &Scope<'_>, block: &Block, span: Span) -> Fallible<Value> {
    match block {
        Block::Automaton(rows) | Block::Nfa(rows) => {
            let pointed = automaton(context, rows, matches!(block, Block::Nfa(_)), span)?;
            if !matches!(scope, Scope::Saved(_)) {
                stray_states::check(context, rows, pointed.automaton(), pointed.start)?;
            }
            Ok(Value::Automaton(pointed))
        }
        Block::Branching(rows) => {
            check_quoted_states(context, rows.iter().flat_map(BranchingRow::states))?;
            branching::of_rows(context, rows, span)
        }
        Block::Grammar(rows) => grammar(context, scope, rows, span),
        Block::Poset(rows) => posets::block(context, rows),
        Block::Saved(rows) => {
            let (mut parts, mut whole) = (FxHashMap::default(), None);
            for (name, tree) in rows {
                let value = evaluate_lazily(context, &Scope::Saved(&parts), tree)?.value;
                whole = match name {
                    Some(name) => parts.insert(name.text.clone(), value).and(None),
                    None => Some(value),
                };
            }
            whole.ok_or_else(|| Fault::DamagedSave.at(span))
        }
    }
}

pub fn letter(
    context: &mut Context<'_>,
    tree::Letter { name, is_quoted, is_complement, application }: &tree::Letter,
) -> Fallible<Letter> {
    if let Some((call, span)) = application {
        return applications::in_block(context, &Scope::Block, call, *span);
    }
    if !is_quoted && is_capitalised(&name.text) {
        return Err(BlockFault::CapitalLetter.at(name.span));
    }
    let a = context.terms.alphabet.intern(&name.text);
    Ok(if *is_complement { context.terms.alphabet.complement(a) } else { a })
}

/// Fails if a quoted name has been made into that of another state.
fn check_quoted_states<'r>(
    context: &Context<'_>,
    states: impl Iterator<Item = &'r Word> + Clone,
) -> Fallible<()> {
    let written = |state: &Word| state.span.of(context.site.text()).trim_matches('"');
    let mut renamed = FxHashMap::default();
    for state in states.clone() {
        context.budget.tick()?;
        if state.span.of(context.site.text()).starts_with('"') && written(state) != &*state.text {
            renamed.entry(&state.text).or_insert(state);
        }
    }
    if renamed.is_empty() {
        return Ok(());
    }
    for state in states {
        if let Some(first) = renamed.get(&state.text)
            && written(first) != written(state)
        {
            return Err(
                BlockFault::SameStateName { other: state.span, name: state.text.clone() }.at(first.span)
            );
        }
    }
    Ok(())
}

fn automaton(context: &mut Context<'_>, rows: &[Transition], is_nfa: bool, block: Span) -> Fallible<Pointed> {
    check_quoted_states(context, rows.iter().flat_map(Transition::states))?;
    let mut draft = AutomatonDraft::default();
    let (mut starts, mut first_named) = (None, None);
    let mut targets = FxHashMap::default();
    for row in rows {
        context.budget.spend(4)?;
        let mut state = |draft: &mut AutomatonDraft, name: &Word| {
            let q = draft.state(&name.text);
            first_named.get_or_insert(q);
            q
        };
        let (from, q, label, to) = match row {
            Transition::Start(names) => {
                let starts: &mut Vec<State> = starts.get_or_insert_default();
                for name in names {
                    starts.push(state(&mut draft, name));
                    if !is_nfa && starts.first() != starts.last() {
                        return Err(BlockFault::SecondStart.at(name.span));
                    }
                }
                continue;
            }
            Transition::Accept(states) | Transition::States(states) => {
                for name in states {
                    context.budget.tick()?;
                    match (state(&mut draft, name), row) {
                        (_, Transition::States(_)) => {}
                        (State::BOT, _) => return Err(BlockFault::BotAccepts.at(name.span)),
                        (q, _) => draft.accept(q),
                    }
                }
                continue;
            }
            Transition::Delta { from, letter: None, to } => (from, state(&mut draft, from), SILENT, to),
            Transition::Delta { from, letter: Some(a), to } => {
                (from, state(&mut draft, from), Label::Letter(letter(context, a)?), to)
            }
            Transition::Gamma { from, threads: [r, s], to } => {
                (from, state(&mut draft, from), Label::Fork(state(&mut draft, r), state(&mut draft, s)), to)
            }
        };
        if !q.is_proper() {
            return Err(BlockFault::LeavesTopOrBot.at(from.span));
        }
        for to in to {
            context.budget.tick()?;
            let target = state(&mut draft, to);
            let (first, span) = *targets.entry((q, label)).or_insert((target, to.span));
            if first != target && !is_nfa {
                return Err(BlockFault::TwoTargets([span, to.span]).at(from.span.to(to.span)));
            }
            draft.connect(q, label, target);
        }
    }
    let starts = starts.or(first_named.map(|q| vec![q])).ok_or_else(|| BlockFault::NoStates.at(block))?;
    let (automaton, start) = match starts[..] {
        [start, ..] if !is_nfa => draft.finish(start, &context.terms.alphabet, context.budget)?,
        _ => draft.finish_nfa(&starts, &context.terms.alphabet, context.budget)?,
    };
    Ok(Pointed::new(automaton, Origin::Rows, start))
}

fn grammar(context: &mut Context<'_>, scope: &Scope<'_>, rules: &[Rule], block: Span) -> Fallible<Value> {
    let mut grammar = Grammar::default();
    let heads: Vec<NonTerminal> = rules.iter().map(|rule| grammar.declare(&rule.head.text)).collect();
    let start = *heads.first().ok_or_else(|| BlockFault::NoRules.at(block))?;
    let mut parts = Parts { scope, bodies: FxHashMap::default() };
    for (&x, rule) in heads.iter().zip(rules) {
        for alternative in &rule.alternatives {
            if let Some(body) = right_hand_side(context, &mut grammar, &mut parts, alternative)? {
                grammar.add_rule(x, body);
            }
        }
    }
    Ok(Value::Grammar(Arc::new(grammar), start))
}

/// The shared parts that the rules of a saved grammar can name.
struct Parts<'a> {
    scope: &'a Scope<'a>,
    bodies: FxHashMap<Term, Option<Body>>,
}

impl Parts<'_> {
    fn named(&self, name: &str) -> Option<Term> {
        let Scope::Saved(parts) = self.scope else { return None };
        if let Some(&Value::Expression(part)) = parts.get(name) { Some(part) } else { None }
    }

    /// In a rule, `a(b)` is more often a slip for `a . (b)`, so only a declared operator is applied.
    fn is_operator(&self, call: &tree::Call) -> bool {
        applications::unbound_operator(self.scope, call).is_some()
            || self.scope.get(&call.name.text).is_some_and(|(value, _)| value.sort() == Sort::Operator)
    }

    fn body(&mut self, context: &Context<'_>, grammar: &mut Grammar, e: Term) -> Limited<Option<Body>> {
        if let Some(&known) = self.bodies.get(&e) {
            return Ok(known);
        }
        let form = match context.terms.form(e) {
            Form::One => Some(BodyForm::Empty),
            Form::Letter(x) if let Some(name) = context.terms.alphabet.symbol_name(x) => {
                grammar.find(name).map(BodyForm::NonTerminal)
            }
            Form::Letter(a) => Some(BodyForm::Letter(a)),
            form @ (Form::Seq(f, g) | Form::Par(f, g)) => {
                let mut body = |e| context.budget.descend(|| self.body(context, grammar, e));
                form.composition()
                    .zip(body(f)?.zip(body(g)?))
                    .map(|(how, (s, t))| BodyForm::Product(how, s, t))
            }
            _ => None,
        };
        Ok(*self.bodies.entry(e).or_insert(form.map(|form| grammar.make(form))))
    }
}

/// The digits of an exponent that is no more than a number.
fn digits(exponent: &Tree) -> Option<&str> {
    match &exponent.nodes[..] {
        [Node { operation: Operation::Zero, .. }] => Some("0"),
        [Node { operation: Operation::One, .. }] => Some("1"),
        [Node { operation: Operation::Number(digits), .. }] => Some(digits),
        _ => None,
    }
}

/// `None` for one with a `0` in it, which is no rule.
fn right_hand_side(
    context: &mut Context<'_>,
    grammar: &mut Grammar,
    parts: &mut Parts<'_>,
    tree: &Tree,
) -> Fallible<Option<Body>> {
    let mut stack: Vec<Option<Body>> = Vec::new();
    for node in &tree.nodes {
        context.budget.tick()?;
        let form = match node.operation {
            Operation::Group => continue,
            Operation::Zero => None,
            Operation::One => Some(BodyForm::Empty),
            Operation::Name(ref name) if let Some(x) = grammar.find(name) => Some(BodyForm::NonTerminal(x)),
            Operation::Name(ref name) if let Some(part) = parts.named(name) => {
                stack.push(parts.body(context, grammar, part)?);
                continue;
            }
            Operation::Name(ref name) if is_capitalised(name) => {
                let known = known(grammar.non_terminals().map(|x| grammar.name(x)));
                return Err(BlockFault::NoRow { known }.at(node.span));
            }
            Operation::Name(ref name) | Operation::Quoted(ref name) => {
                Some(BodyForm::Letter(context.terms.alphabet.intern(name)))
            }
            Operation::Product(how) => {
                let (t, s) = (stack.pop().flatten(), stack.pop().flatten());
                s.zip(t).map(|(s, t)| BodyForm::Product(how, s, t))
            }
            Operation::Power(how, ref exponent) if let Some(digits) = digits(exponent) => {
                let most = context.budget.limits.power;
                let copies = digits.parse().ok().filter(|&n: &u64| n <= most).ok_or(Limit::Power(most))?;
                match (stack.pop().flatten(), copies) {
                    (_, 0) => Some(BodyForm::Empty),
                    (None, _) => None,
                    (Some(base), _) => Some((1..copies).try_fold(grammar.form(base), |rest, _| {
                        context.budget.tick().map(|()| BodyForm::Product(how, base, grammar.make(rest)))
                    })?),
                }
            }
            Operation::Complement => {
                let alphabet = &mut context.terms.alphabet;
                let test = match stack.pop().flatten().map(|body| grammar.form(body)) {
                    Some(BodyForm::Letter(p)) if alphabet.can_be_test(p) => p,
                    // A non-terminal has no complement, so this is the letter of its name.
                    Some(BodyForm::NonTerminal(x)) if !is_capitalised(grammar.name(x)) => {
                        alphabet.intern(grammar.name(x))
                    }
                    _ => return Err(BlockFault::OtherInRule.at(node.span)),
                };
                Some(BodyForm::Letter(alphabet.complement(test)))
            }
            Operation::Sum => return Err(BlockFault::SumInRule.at(node.span)),
            Operation::Closure(_) => return Err(BlockFault::StarInRule.at(node.span)),
            Operation::Call(ref call) if parts.is_operator(call) => {
                let is_non_terminal = |operation: &Operation| matches!(operation, Operation::Name(name) if grammar.find(name).is_some());
                if call.arguments.iter().any(|argument| argument.any(is_non_terminal)) {
                    return Err(TheoryFault::NotAnArgument.at(node.span));
                }
                Some(BodyForm::Letter(applications::in_block(context, parts.scope, call, node.span)?))
            }
            Operation::Call(_) => return Err(BlockFault::CallInRule.at(node.span)),
            _ => return Err(BlockFault::OtherInRule.at(node.span)),
        };
        stack.push(form.map(|form| grammar.make(form)));
    }
    Ok(stack.pop().flatten())
}
