//! Sizes, depths, and the classes of states.

use super::{Arguments, Function, InTheory};
use crate::eval::context::Context;
use crate::eval::posets;
use crate::eval::rationality::classify;
use crate::eval::report::failure::{Fallible, Wanted};
use crate::eval::report::reason::Reason;
use crate::eval::value::{Value, Verdict};
use crate::objects::automaton::State;
use crate::objects::nesting::{Class, LoopingFork, Nesting, NotRecursive};
use crate::objects::pomset::Pomsets;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "size",
        parameters: &["v"],
        definition: "The events of a pomset or a poset, an expression's letter occurrences with its powers written out, or the items of a list or a family.",
        example: "size((a + b)^3)",
        in_theory: InTheory::AsWritten,
        run: size,
        ..Function::FIXED
    },
    Function {
        name: "depth",
        parameters: &["U"],
        definition: "How deeply sequence and parallel alternate in a pomset: 0 for the empty one, 1 for a letter.",
        example: "depth(a . (b || c))",
        in_theory: InTheory::AsWritten,
        run: depth,
        ..Function::FIXED
    },
    Function {
        name: "series_parallel",
        parameters: &["P"],
        definition: "Whether a poset is a pomset that `.` and `||` can build; if not, four of its events that form an N.",
        example: "series_parallel(poset { a < c; b < c; b < d })",
        in_theory: InTheory::Question,
        run: |context, arguments| posets::series_parallel(context, &arguments[0]).map(Value::from),
        ..Function::PLAIN
    },
    Function {
        name: "par_depth",
        parameters: &["e"],
        definition: "The most `||` operators on one branch of e.",
        example: "par_depth(a || b || c)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| {
            Ok(Value::number(context.terms.facts(arguments[0].expression()?).par_depth))
        },
        ..Function::FIXED
    },
    Function {
        name: "dagger_depth",
        parameters: &["e"],
        definition: "The most parallel stars on one branch of e.",
        example: "dagger_depth((a! . b)!)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| {
            Ok(Value::number(context.terms.facts(arguments[0].expression()?).dagger_depth))
        },
        ..Function::FIXED
    },
    Function {
        name: "sequential",
        parameters: &["X"],
        definition: "Whether both threads of every fork of the start state are strictly below it.",
        example: "sequential(a!)",
        in_theory: InTheory::Question,
        run: |context, arguments| judge(context, arguments, looping),
        ..Function::FIXED
    },
    Function {
        name: "recursive",
        parameters: &["X"],
        definition: "Whether the start state q accepts, is not sequential, reads no letter, and has only forks `gamma(q, r, q) = top` with r strictly below q.",
        example: "recursive(a!)",
        in_theory: InTheory::Question,
        run: |context, arguments| {
            judge(context, arguments, |nesting, q| Some((q, None, Some(nesting.not_recursive(q)?))))
        },
        ..Function::FIXED
    },
    Function {
        name: "well_nested",
        parameters: &["X"],
        definition: "Whether every state in the support is sequential or recursive.",
        example: "well_nested(automaton { accept q; delta(r, a) = top; gamma(q, q, r) = top })",
        in_theory: InTheory::Question,
        run: |context, arguments| {
            judge(context, arguments, |nesting, _| match nesting.offender()? {
                (q, Class::Neither(fork, clause)) => Some((q, Some(fork), Some(clause))),
                _ => None,
            })
        },
        ..Function::FIXED
    },
    Function {
        name: "fork_acyclic",
        parameters: &["X"],
        definition: "Whether every state in the support is sequential.",
        example: "fork_acyclic((a || b)*)",
        in_theory: InTheory::Question,
        run: |context, arguments| {
            judge(context, arguments, |nesting, _| {
                looping(nesting, nesting.classes().find(|(_, class)| *class != Class::Sequential)?.0)
            })
        },
        ..Function::FIXED
    },
];

fn size(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    match &arguments[0].value {
        Value::Expression(e) => Ok(Value::number(context.terms.size(*e, context.budget)?)),
        Value::Poset(poset) => Ok(Value::number(poset.poset.size())),
        Value::List(list) => Ok(Value::number(list.len())),
        Value::Family(family) if let Some(bound) = family.bound => {
            Ok(Value::number(family.count(bound, context.budget)?))
        }
        _ => Err(arguments[0].mismatch(Wanted::Measurable)),
    }
}

fn depth(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let e = context.pomset(&arguments[0], Wanted::PomsetForDepth)?;
    let mut pomsets = Pomsets::default();
    let u = pomsets.of_term(context.terms, e, context.budget)?;
    Ok(Value::number(pomsets.depth(u)))
}

/// A state that lacks a property, why it is not sequential, and why it is not recursive.
type Objection = Option<(State, Option<LoopingFork>, Option<NotRecursive>)>;

fn looping(nesting: &Nesting<'_>, q: State) -> Objection {
    Some((q, Some(nesting.looping_fork(q)?), None))
}

fn judge(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    object: fn(&Nesting<'_>, State) -> Objection,
) -> Fallible<Value> {
    let of = context.automaton(&arguments[0])?;
    let (nesting, mut starts) = (classify(context, &of)?, of.starts());
    starts.extend(starts.is_empty().then_some(State::BOT));
    let objection = starts.into_iter().find_map(|q| object(&nesting, q));
    let reason =
        objection.map(|(state, fork, clause)| Reason::Unnested { of: of.clone(), state, fork, clause });
    Ok(Verdict::new(reason.is_none()).because(reason).into())
}
