//! Sizes, depths, and the classes of states.

use super::{Arguments, Function};
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, State};
use crate::objects::nesting::{Class, Nesting};
use crate::objects::pomset::Pomsets;
use crate::render::findings::{gloss, not_recursive, not_sequential, objections};
use crate::render::markup::Markup;
use crate::render::traces::translations::classification;
use crate::shell::context::Context;
use crate::shell::value::{Value, Verdict};
use crate::syntax::failure::Fallible;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "size",
        parameters: &["v"],
        takes_modulo: false,
        definition: "A pomset's events, an expression's letter occurrences with its powers written out, or a list's items.",
        example: "size((a + b)^3)",
        run: size,
    },
    Function {
        name: "depth",
        parameters: &["U"],
        takes_modulo: false,
        definition: "How deeply sequence and parallel alternate in a pomset: 0 for the empty one, 1 for a letter.",
        example: "depth(a . (b || c))",
        run: depth,
    },
    Function {
        name: "par_depth",
        parameters: &["e"],
        takes_modulo: false,
        definition: "The most `||` operators on one branch of e.",
        example: "par_depth(a || b || c)",
        run: |context, arguments| {
            Ok(Value::number(context.terms.facts(context.expression(&arguments[0])?).par_depth))
        },
    },
    Function {
        name: "dagger_depth",
        parameters: &["e"],
        takes_modulo: false,
        definition: "The most parallel stars on one branch of e.",
        example: "dagger_depth((a! . b)!)",
        run: |context, arguments| {
            Ok(Value::number(context.terms.facts(context.expression(&arguments[0])?).dagger_depth))
        },
    },
    Function {
        name: "sequential",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether both threads of every fork of the start state are strictly below it.",
        example: "sequential(a!)",
        run: |context, arguments| judge(context, arguments, |c| c.looping(c.start)),
    },
    Function {
        name: "recursive",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether the start state q accepts, is not sequential, reads no letter, and has only forks `gamma(q, r, q) = top` with r strictly below q.",
        example: "recursive(a!)",
        run: |context, arguments| {
            judge(context, arguments, |c| {
                let clause = c.nesting.not_recursive(c.start)?;
                Some((c.start, vec![not_recursive(c.alphabet, c.automaton, c.start, clause)]))
            })
        },
    },
    Function {
        name: "well_nested",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether every state in the support is sequential or recursive.",
        example: "well_nested(automaton { accept q; delta(r, a) = top; gamma(q, q, r) = top })",
        run: |context, arguments| {
            judge(context, arguments, |c| {
                c.nesting.offender().map(|(q, class)| (q, objections(c.alphabet, c.automaton, q, class)))
            })
        },
    },
    Function {
        name: "fork_acyclic",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether every state in the support is sequential.",
        example: "fork_acyclic((a || b)*)",
        run: |context, arguments| {
            judge(context, arguments, |c| {
                c.looping(c.nesting.classes().find(|(_, class)| *class != Class::Sequential)?.0)
            })
        },
    },
];

fn size(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    match &arguments[0].value {
        Value::Expression(e) => Ok(Value::number(context.terms.size(*e, context.budget)?)),
        Value::List(list) => Ok(Value::number(list.len())),
        _ => Err(context
            .mismatch(&arguments[0], "an expression or a list")
            .help("`size(support(A))` counts the states of an automaton")),
    }
}

fn depth(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let e = context.pomset(&arguments[0], "for a language, see `bounded_depth`")?;
    let mut pomsets = Pomsets::default();
    let u = pomsets.of_term(context.terms, e, context.budget)?;
    Ok(Value::number(pomsets.depth(u)))
}

/// A state that lacks a property, and why.
type Objection = Option<(State, Vec<Markup>)>;

struct Classified<'a> {
    alphabet: &'a Alphabet,
    automaton: &'a Automaton,
    start: State,
    nesting: Nesting<'a>,
}

impl Classified<'_> {
    fn looping(&self, q: State) -> Objection {
        Some((q, vec![not_sequential(self.alphabet, self.automaton, q, self.nesting.looping_fork(q)?)]))
    }
}

fn judge(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    object: fn(&Classified<'_>) -> Objection,
) -> Fallible<Value> {
    let (pointed, budget) = (context.automaton(&arguments[0])?, context.budget);
    let (automaton, start) = (pointed.automaton(), pointed.start);
    let nesting = Nesting::below(automaton, [start], budget)?;
    context.narrate(|terms, capacity| classification(terms, automaton, &nesting, capacity, budget))?;
    let Some((q, reasons)) =
        object(&Classified { alphabet: &context.terms.alphabet, automaton, start, nesting })
    else {
        return Ok(Verdict::new(true).into());
    };
    let meaning = pointed.meaning(context.terms, q, budget)?;
    let gloss = meaning.map(|e| gloss(context.terms, automaton, q, e));
    Ok(Verdict::new(false).with("state", automaton.name(q)).because(reasons).because(gloss).into())
}
