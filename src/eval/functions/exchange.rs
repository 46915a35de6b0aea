//! The exchange law: `closure` and `interleavings`.

use super::{Arguments, Function, InTheory, Modulus};
use crate::algorithms::equations::system::Built;
use crate::algorithms::exchange::{self, Refinements};
use crate::algorithms::posets;
use crate::eval::context::Context;
use crate::eval::operators::given;
use crate::eval::report::failure::{Fallible, Fault};
use crate::eval::report::note::Note;
use crate::eval::report::trace::Trace;
use crate::eval::value::Value;

/// Letters of an expression that no one would read.
const LONG_CLOSURE: u64 = 10_000;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "closure",
        parameters: &["X"],
        definition: "Every series-parallel pomset that refines a member of X, for a poset or a rational X of bounded width: an expression for an expression, and otherwise an automaton. With `modulo = T`, an expression for all that is below X in the theory T, if one is found.",
        options: &["modulo"],
        moduli: &[Modulus::Exchange],
        example: "closure(a || b)",
        in_theory: InTheory::OnBareLetters,
        run: |context, arguments| {
            let theory =
                arguments.option("modulo").map(|option| given::modulus(option, "closure")).transpose()?;
            let closed = theory.map(|theory| given::closure(context, &arguments[0], theory)).transpose()?;
            closed.flatten().map_or_else(|| close(context, arguments, Refinements::All), Ok)
        },
        ..Function::PLAIN
    },
    Function {
        name: "interleavings",
        parameters: &["X"],
        definition: "The words in `closure(X)`: an expression for an expression, and otherwise a deterministic automaton. For a poset whose letters repeat, it is an `nfa` if that would be too large.",
        example: "interleavings(a . b || c)",
        in_theory: InTheory::OnBareLetters,
        run: |context, arguments| close(context, arguments, Refinements::Words),
        ..Function::PLAIN
    },
];

fn close(context: &mut Context<'_>, arguments: &Arguments<'_>, wanted: Refinements) -> Fallible<Value> {
    if let Value::Poset(poset) = &arguments[0].value {
        let closed = posets::closure(&poset.poset, wanted, context.terms, context.budget)?;
        return Ok(Built::from(closed).into());
    }
    let language = arguments[0].language()?;
    let mut steps = context.recorder();
    let closed = exchange::closure(context.terms, language, wanted, context.budget, &mut steps)?
        .map_err(|obstacle| Fault::NoClosure { wanted, obstacle }.at(arguments[0].span))?;
    context.record(|| Trace::Closure { wanted, steps });
    if let Built::Expression(e) = closed
        && let letters @ LONG_CLOSURE.. = context.terms.facts(e).letters
    {
        context.notes.push(Note::LongClosure { wanted, letters });
    }
    Ok(closed.into())
}
