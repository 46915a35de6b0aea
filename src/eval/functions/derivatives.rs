//! Derivatives, supports and the dependency order.

use super::{Arguments, Function, InTheory, Modulus};
use crate::algorithms::membership::Matcher;
use crate::algorithms::membership::reached::leading_to;
use crate::algorithms::textbook::subsets::{after, first_set};
use crate::algorithms::translate::raw_support::{RawSupport, raw_support};
use crate::base::limits::Limit;
use crate::eval::context::{Context, Operand};
use crate::eval::lint::operands::check_pair;
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::report::note::Note;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::report::trace::Trace;
use crate::eval::value::{List, Value, Verdict};
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::congruence::normal_form;
use crate::objects::cover::{cover, has_zero_product};
use crate::objects::derivative::{Label, Modulo, derivative};
use crate::objects::pomset::{Parts, Pomsets};
use crate::objects::term::Term;

const WITHOUT_CONGRUENCE: &[Modulus] = &[Modulus::Nothing, Modulus::Congruence];

/// Moves whose rules `trace derivatives(e)` shows.
const MOVES_TRACED: usize = 50;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "delta",
        parameters: &["e", "a"],
        moduli: WITHOUT_CONGRUENCE,
        definition: "What remains of e after the letter or the word a, modulo the congruence and nothing more. On `A@q`, the target state. An NFA is started in all the states that are reached.",
        example: "delta(a* . b, a)",
        in_theory: InTheory::OnBareLetters,
        run: delta,
        ..Function::FIXED
    },
    Function {
        name: "gamma",
        parameters: &["e", "g", "h"],
        moduli: WITHOUT_CONGRUENCE,
        definition: "What remains of e after a fork into the threads g and h. On `A@q`, with two states of A, the target state.",
        example: "gamma((a || b) . c, a, b)",
        in_theory: InTheory::OnBareLetters,
        run: gamma,
        ..Function::FIXED
    },
    Function {
        name: "derivatives",
        parameters: &["X"],
        definition: "Every letter and fork that does not lead to 0, with where it leads.",
        example: "derivatives(a . b + (a || c)*)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| moves(context, arguments).map(Value::list),
        ..Function::FIXED
    },
    Function {
        name: "support",
        parameters: &["X"],
        moduli: WITHOUT_CONGRUENCE,
        definition: "The states that X depends on, through targets and threads: 0 always, and 1 when it is reached.",
        example: "support(a!)",
        in_theory: InTheory::AsWritten,
        run: support,
        ..Function::FIXED
    },
    Function {
        name: "states",
        parameters: &["X"],
        definition: "The support without `top` and `bot`, which are 1 and 0 for an expression.",
        example: "states(a . b)",
        in_theory: InTheory::AsWritten,
        run: states,
        ..Function::FIXED
    },
    Function {
        name: "forks",
        parameters: &["X"],
        definition: "The pairs `[g, h]` for which `gamma(X, g, h)` is not 0.",
        example: "forks((a || b) . c + a!)",
        in_theory: InTheory::AsWritten,
        run: forks,
        ..Function::FIXED
    },
    Function {
        name: "reached",
        parameters: &["X", "U"],
        definition: "The states, other than `bot`, that a trace on the pomset U leads to from X.",
        example: "reached((a || b) . c + (b || a) . d, a || b)",
        in_theory: InTheory::AsWritten,
        run: reached,
        ..Function::FIXED
    },
    Function {
        name: "finite_support",
        parameters: &["X"],
        moduli: WITHOUT_CONGRUENCE,
        definition: "Whether the support is finite, with its size. Without the congruence it can be unknown.",
        example: "finite_support(a*, modulo = none)",
        in_theory: InTheory::Question,
        run: finite_support,
        ..Function::PLAIN
    },
    Function {
        name: "cover",
        parameters: &["e"],
        definition: "The paper's cover-closed set E(e). Every state of the support is a sum of its members, unless e has a product `0 . g`.",
        example: "cover(a*)",
        in_theory: InTheory::AsWritten,
        run: cover_set,
        ..Function::FIXED
    },
    Function {
        name: "depends",
        parameters: &["X", "Y"],
        definition: "Whether the state Y is below the state X in the dependency order: both expressions, or states of one automaton.",
        example: "depends((a || b) . c, b)",
        in_theory: InTheory::Question,
        run: depends,
        ..Function::FIXED
    },
];

pub fn derive(context: &mut Context<'_>, e: Term, label: Label<Term>, modulo: Modulo) -> Fallible<Term> {
    let (budget, mut recorder) = (context.budget, context.recorder());
    let result = derivative(context.terms, e, label, modulo, budget, &mut recorder)?;
    context.record(|| Trace::Derivative { of: e, label, steps: recorder });
    Ok(result)
}

fn modulo(arguments: &Arguments<'_>) -> Modulo {
    if arguments.modulus == Some(Modulus::Nothing) { Modulo::Nothing } else { Modulo::Congruence }
}

/// The letters of a pomset that is a word.
fn word(context: &Context<'_>, operand: &Operand) -> Fallible<Vec<Letter>> {
    let mut pomsets = Pomsets::default();
    let u = pomsets.of_term(context.terms, context.pomset(operand, Wanted::Word)?, context.budget)?;
    pomsets.word(u).ok_or_else(|| operand.mismatch(Wanted::Word))
}

fn delta(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let mut letters = word(context, &arguments[1])?.into_iter();
    check_pair(context, &arguments[0], &arguments[1])?;
    if let Value::Expression(e) = arguments[0].value {
        return letters
            .try_fold(e, |e, a| derive(context, e, Label::Letter(a), modulo(arguments)))
            .map(Value::Expression);
    }
    let pointed = automaton_to_step(context, &arguments[0])?;
    if pointed.automaton().is_nfa() {
        let states = reached_by(context, &pointed, &arguments[1])?;
        return Ok(Value::Automaton(pointed.started_in(&states, context.budget)?));
    }
    Ok(Value::Automaton(
        pointed.state(letters.fold(pointed.start, |q, a| pointed.automaton().target(q, Label::Letter(a)))),
    ))
}

/// Whoever typed an NFA as a grammar expects other steps than those of the paper's automaton.
fn automaton_to_step(context: &mut Context<'_>, operand: &Operand) -> Fallible<Pointed> {
    context.notes.extend(operand.value.grammar().is_some().then_some(Note::DeltaOfGrammar));
    context.automaton(operand)
}

fn gamma(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    if let Value::Expression(e) = arguments[0].value {
        let threads = Label::Fork(arguments[1].expression()?, arguments[2].expression()?);
        return derive(context, e, threads, modulo(arguments)).map(Value::Expression);
    }
    let pointed = context.automaton(&arguments[0])?;
    let threads = state_in(context, &pointed, &arguments[1], true)?.zip(state_in(
        context,
        &pointed,
        &arguments[2],
        true,
    )?);
    if let (automaton, budget) = (pointed.automaton(), context.budget)
        && automaton.is_nfa()
    {
        let targets = |(r, s)| {
            after(automaton, &first_set(automaton, pointed.start, budget)?, Label::Fork(r, s), budget)
        };
        return Ok(Value::Automaton(pointed.started_in(&threads.map_or(Ok(Vec::new()), targets)?, budget)?));
    }
    let target =
        threads.map_or(State::BOT, |(r, s)| pointed.automaton().target(pointed.start, Label::Fork(r, s)));
    Ok(Value::Automaton(pointed.state(target)))
}

/// The state of `pointed` that `operand` is: `A@q`, a bare name if `by_name`, or an expression. `None`
/// for a state of the syntactic automaton that lies outside this part of it.
fn state_in(
    context: &mut Context<'_>,
    pointed: &Pointed,
    operand: &Operand,
    by_name: bool,
) -> Fallible<Option<State>> {
    let is_syntactic = |pointed: &Pointed| matches!(pointed.origin(), Origin::Expression(..));
    // In the automaton of an expression, `0` and `1` are states already.
    let number = if is_syntactic(pointed) { None } else { context.as_number(&operand.value)? };
    let name = context
        .as_letter(operand)
        .map(|a| context.terms.alphabet.spelling(a).into_owned())
        .or(number.map(|n| n.to_string()));
    let named = name.and_then(|name| pointed.automaton().find(&name));
    let foreign = || Fault::ForeignState.at(operand.span);
    let e = match operand.value {
        _ if by_name && named.is_some() => return Ok(named),
        Value::Expression(e) if is_syntactic(pointed) => e,
        Value::Expression(_) => return Err(foreign()),
        _ => match context.automaton(operand)? {
            other if is_syntactic(&other) && is_syntactic(pointed) => {
                other.meaning(context.terms, other.start, context.budget)?.ok_or_else(foreign)?
            }
            other if other.has_automaton_of(pointed) && other.starts().len() <= 1 => {
                return Ok(Some(other.start));
            }
            _ => return Err(foreign()),
        },
    };
    let normal = normal_form(context.terms, e, context.budget)?;
    for q in pointed.automaton().states() {
        context.budget.tick()?;
        if pointed.meaning(context.terms, q, context.budget)? == Some(normal) {
            return Ok(Some(q));
        }
    }
    Ok(None)
}

fn moves(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<List> {
    Ok(match arguments[0].value {
        Value::Expression(e) => {
            let moves = context.moves_of_expression(e)?;
            for &(label, _) in moves.iter().take(context.trace.map_or(0, |steps| steps.min(MOVES_TRACED))) {
                derive(context, e, label, Modulo::Congruence)?;
            }
            List::Moves(None, moves)
        }
        _ => {
            let pointed = context.automaton(&arguments[0])?;
            let moves = context.moves_of_state(&pointed, pointed.start)?;
            List::Moves(Some(pointed), moves)
        }
    })
}

fn forks(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let (mut moves, mut forks) = (moves(context, arguments)?, Vec::new());
    if let List::Moves(_, moves) = &mut moves {
        moves.dedup_by_key(|&mut (label, _)| label);
    }
    for index in 0..moves.len() {
        if let Value::List(one) = moves.item(index, context.terms, context.budget)? {
            forks.extend(
                Some(one.item(0, context.terms, context.budget)?)
                    .filter(|label| matches!(label, Value::List(_))),
            );
        }
    }
    Ok(Value::items(forks))
}

/// States of the automaton of `operand`: expressions, if it is one.
fn listed(operand: &Operand, pointed: Pointed, states: Vec<State>) -> List {
    if let Value::Expression(_) = operand.value {
        List::Derivatives(pointed, states)
    } else {
        List::States(pointed, states)
    }
}

/// The states of the support that `keep` holds of.
fn some_states(context: &mut Context<'_>, operand: &Operand, keep: fn(State) -> bool) -> Fallible<List> {
    if let Value::Branching(_) = operand.value {
        context.notes.push(Note::StatesOfPaths);
    }
    let pointed = context.automaton(operand)?;
    let mut states = pointed.automaton().support(pointed.start, context.budget)?;
    states.retain(|&q| keep(q) && Some(q) != pointed.automaton().entry());
    Ok(listed(operand, pointed, states))
}

fn states(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    some_states(context, &arguments[0], State::is_proper).map(Value::list)
}

fn reached(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    check_pair(context, &arguments[0], &arguments[1])?;
    let pointed = automaton_to_step(context, &arguments[0])?;
    let states = reached_by(context, &pointed, &arguments[1])?;
    Ok(Value::list(listed(&arguments[0], pointed, states)))
}

/// The states that a pomset leads to.
fn reached_by(context: &mut Context<'_>, pointed: &Pointed, pomset: &Operand) -> Fallible<Vec<State>> {
    let (automaton, budget, mut pomsets) = (pointed.automaton(), context.budget, Pomsets::default());
    let u = pomsets.of_term(context.terms, context.pomset(pomset, Wanted::Pomset)?, budget)?;
    if automaton.reads_words(pointed.start, budget)? {
        let (mut set, mut steps) = (first_set(automaton, pointed.start, budget)?, context.recorder());
        steps.record(|| (None, set.clone()));
        for &factor in pomsets.factors(&u) {
            let Parts::Letter(a) = pomsets.parts(factor) else { return Ok(Vec::new()) };
            set = after(automaton, &set, Label::Letter(a), budget)?;
            steps.record(|| (Some(a), set.clone()));
        }
        context.record(|| Trace::Reading { of: pointed.clone(), steps });
        return Ok(set);
    }
    let mut states = Vec::new();
    for q in automaton.reached(pointed.start, budget)? {
        let (system, root) = leading_to(context.terms, automaton, pointed.start, q, budget)?;
        states.extend(Matcher::new(system, root, budget)?.contains(&pomsets, u, budget)?.then_some(q));
    }
    Ok(states)
}

/// The support; or, if it keeps growing, the number of states found and a chain of them.
fn find_support(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
) -> Fallible<Result<List, (usize, Vec<Term>)>> {
    if let (Value::Expression(e), Modulo::Nothing) = (&arguments[0].value, modulo(arguments)) {
        return Ok(match raw_support(context.terms, *e, context.budget)? {
            RawSupport::Finite(states) => Ok(List::Terms(states)),
            RawSupport::Growing { found, chain } => Err((found, chain)),
        });
    }
    some_states(context, &arguments[0], |_| true).map(Ok)
}

fn support(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    Ok(Value::list(find_support(context, arguments)?.map_err(|_| Limit::Effort)?))
}

fn finite_support(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let verdict = match find_support(context, arguments)? {
        Ok(states) => Verdict::new(true).because([Reason::FiniteSupport { states: states.len() }]),
        Err((found, chain)) => {
            Verdict::new(Ruling::Unknown).because([Reason::GrowingSupport { found, chain }])
        }
    };
    Ok(verdict.into())
}

fn cover_set(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let e = arguments[0].expression()?;
    if has_zero_product(context.terms, e, context.budget)? {
        context.notes.push(Note::ZeroProduct);
    }
    let (mut steps, budget) = (context.recorder(), context.budget);
    if steps.is_on() {
        let normal = normal_form(context.terms, e, budget)?;
        for part in context.terms.subterms(normal, budget)? {
            steps.try_record(|| cover(context.terms, part, budget).map(|members| (part, members)))?;
        }
        context.record(|| Trace::Cover(steps));
    }
    Ok(Value::list(List::Terms(cover(context.terms, e, context.budget)?)))
}

fn depends(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let pointed = context.automaton(&arguments[0])?;
    let below =
        state_in(context, &pointed, &arguments[1], !matches!(arguments[0].value, Value::Expression(_)))?;
    let support = pointed.automaton().support(pointed.start, context.budget)?;
    Ok(Verdict::new(below.is_some_and(|q| support.contains(&q))).into())
}
