//! Questions about a language, whatever its presentation.

use super::{Arguments, Function, InTheory, Modulus};
use crate::algorithms::equations::parts::{self, Property};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::families::members::Members;
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::eval::context::Context;
use crate::eval::deferred::{self, Question};
use crate::eval::operators::given;
use crate::eval::operators::refinement::compare_modulo_exchange;
use crate::eval::operators::relations::compare;
use crate::eval::rationality::{bounded_depth, rational};
use crate::eval::report::failure::{Fallible, Wanted};
use crate::eval::report::reason::Reason;
use crate::eval::report::reason::Specimen;
use crate::eval::report::trace::Trace;
use crate::eval::theories::complement;
use crate::eval::value::{List, Value, Verdict};
use crate::objects::pomset::Pomsets;
use crate::objects::term::Term;
use crate::syntax::relations::Relation;
use std::sync::Arc;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "nullable",
        parameters: &["X"],
        definition: "Whether the empty pomset is a member.",
        example: "nullable(a* || b!)",
        in_theory: InTheory::Relation(|x| (Relation::In, [Value::Expression(Term::ONE), x])),
        run: |context, arguments| ask(context, arguments, Question::Has(Term::ONE), nullable),
        is_lazy: true,
        ..Function::FIXED
    },
    Function {
        name: "empty",
        parameters: &["X"],
        definition: "Whether there is no member; if there is, a smallest one.",
        example: "empty(a . 0 + b . c)",
        in_theory: InTheory::Relation(|x| (Relation::AtMost, [x, Value::Expression(Term::ZERO)])),
        run: |context, arguments| ask(context, arguments, Question::Empty, empty),
        is_lazy: true,
        ..Function::PLAIN
    },
    Function {
        name: "pomsets",
        parameters: &["X", "n"],
        optional: 1,
        definition: "Every member of at most n events, smallest first. Without n, the family of all members, for a quantifier.",
        example: "pomsets((a || b)*, 4)",
        in_theory: InTheory::AsWritten,
        run: members,
        ..Function::FIXED
    },
    Function {
        name: "compare",
        parameters: &["X", "Y"],
        definition: "Whether X is equal to Y, smaller, larger or incomparable, with a smallest witness for each side that has one. With `modulo = exchange`, by `refines` and not by inclusion; with `modulo = T`, in the theory T.",
        options: &["modulo"],
        moduli: &[Modulus::Exchange],
        example: "compare(a*, a!)",
        in_theory: InTheory::Question,
        run: |context, arguments| {
            let sides = [&arguments[0], &arguments[1]];
            if let Some(theory) = arguments.option("modulo") {
                return given::compare(context, sides, theory).map(Value::from);
            }
            complement::warn_outside_theory(context, &sides)?;
            let compare = if arguments.modulus.is_some() { compare_modulo_exchange } else { compare };
            compare(context, &arguments[0], &arguments[1]).map(Value::from)
        },
        ..Function::PLAIN
    },
    Function {
        name: "bounded_depth",
        parameters: &["X"],
        definition: "Whether the members' depths have a bound: the greatest depth, or a family that outgrows every bound. Always decided.",
        example: "bounded_depth(grammar { S -> (S || a) . b | 1 })",
        in_theory: InTheory::Question,
        run: |context, arguments| bounded_depth(context, &arguments[0]),
        ..Function::PLAIN
    },
    Function {
        name: "rational",
        parameters: &["X"],
        definition: "Whether some expression has this language: true with the expression, false with a family of members that no expression can have, or unknown.",
        example: "rational(grammar { S -> a || S || b | 1 })",
        in_theory: InTheory::Question,
        run: |context, arguments| rational(context, &arguments[0]),
        ..Function::PLAIN
    },
];

/// Keeps the trace of how the parts of `whole` settle `property`, if the statement is traced.
fn trace_parts(
    context: &mut Context<'_>,
    whole: (&System, Node),
    smallest: &Smallest,
    property: Property,
) -> Limited<()> {
    let mut steps = context.recorder();
    if steps.is_on() {
        parts::judge(whole, smallest, property, context.terms, context.budget, &mut steps)?;
        context.record(|| Trace::Judgements(property, steps));
    }
    Ok(())
}

/// `of_built` answers the `question`, unless that is settled for an argument that is not built.
fn ask(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    question: Question<'_>,
    of_built: fn(&mut Context<'_>, &Arguments<'_>) -> Fallible<Value>,
) -> Fallible<Value> {
    let values = &mut [arguments[0].clone()];
    match deferred::answer(context, question, values)? {
        Some(verdict) => Ok(verdict.into()),
        None => of_built(context, &Arguments { values, ..*arguments }),
    }
}

fn nullable(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let holds = match arguments[0].language()? {
        Language::Expression(e) if context.trace.is_none() => context.terms.nullable(e),
        language => {
            let (system, root) = System::of(context.terms, language, context.budget)?;
            let smallest = Smallest::of(&system, context.budget)?;
            trace_parts(context, (&system, root), &smallest, Property::Nullable)?;
            smallest.nullable(root)
        }
    };
    Ok(Verdict::new(holds).into())
}

fn empty(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let budget = context.budget;
    let (system, root) = System::of(context.terms, arguments[0].language()?, budget)?;
    let smallest = Smallest::of(&system, budget)?;
    trace_parts(context, (&system, root), &smallest, Property::Inhabited)?;
    let verdict = match smallest.events(root) {
        None => Verdict::new(true),
        Some(events) if events > Specimen::most_events(budget) => {
            Verdict::new(false).because([Reason::LargeMembers { events }])
        }
        Some(_) => {
            let (member, mut pomsets) =
                (smallest.member(&system, context.terms, root, false, budget)?, Pomsets::default());
            let u = pomsets.of_term(context.terms, member, budget)?;
            Verdict::new(false)
                .because([Reason::SmallestMember(Specimen { pomsets: Arc::new(pomsets), pomset: u })])
        }
    };
    Ok(verdict.into())
}

fn members(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let language = arguments[0].language()?;
    let Some(bound) = arguments.values.get(1) else {
        return Ok(Value::Members(Arc::new(arguments[0].value.clone())));
    };
    let events =
        u64::try_from(context.number(bound, Wanted::NumberOfEvents)?).unwrap_or(u64::MAX).min(COUNT_CEILING);
    let members = Members::of(context.terms, language, context.budget)?;
    let mut steps = context.recorder();
    let (listed, _) = members.up_to(events, context.terms, context.budget, &mut steps)?;
    context.record(|| Trace::Listings { events, steps });
    Ok(Value::list(List::Terms(listed)))
}
