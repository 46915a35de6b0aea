//! Questions about a language, whatever its presentation.

use super::function::{Arguments, Function, Modulus};
use super::rationality::{bounded_depth, rational};
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::parts::{self, Property};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::eval::context::Context;
use crate::eval::failure::{Fallible, Wanted};
use crate::eval::reason::Reason;
use crate::eval::reason::Specimen;
use crate::eval::refinement::compare_modulo_exchange;
use crate::eval::relations::compare;
use crate::eval::trace::Trace;
use crate::eval::value::{List, Value, Verdict};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use std::sync::Arc;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "nullable",
        parameters: &["X"],
        definition: "Whether the empty pomset is a member.",
        example: "nullable(a* || b!)",
        run: nullable,
        ..Function::PLAIN
    },
    Function {
        name: "empty",
        parameters: &["X"],
        definition: "Whether there is no member; if there is, a smallest one.",
        example: "empty(a . 0 + b . c)",
        run: empty,
        ..Function::PLAIN
    },
    Function {
        name: "pomsets",
        parameters: &["X", "n"],
        definition: "Every member of at most n events, smallest first.",
        example: "pomsets((a || b)*, 4)",
        run: members,
        ..Function::PLAIN
    },
    Function {
        name: "compare",
        parameters: &["X", "Y"],
        definition: "Whether X is equal to Y, smaller, larger or incomparable, with a smallest witness for each side that has one. With `modulo = exchange`, by `refines` and not by inclusion.",
        moduli: &[Modulus::Exchange],
        example: "compare(a*, a!)",
        run: |context, arguments| {
            let compare = if arguments.modulus.is_some() { compare_modulo_exchange } else { compare };
            compare(context, &arguments[0], &arguments[1]).map(Value::from)
        },
    },
    Function {
        name: "bounded_depth",
        parameters: &["X"],
        definition: "Whether the members' depths have a bound: the greatest depth, or a family that outgrows every bound. Always decided.",
        example: "bounded_depth(grammar { S -> (S || a) . b | 1 })",
        run: bounded_depth,
        ..Function::PLAIN
    },
    Function {
        name: "rational",
        parameters: &["X"],
        definition: "Whether some expression has this language: true with the expression, false with a family of members that no expression can have, or unknown.",
        example: "rational(grammar { S -> a || S || b | 1 })",
        run: rational,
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
    let budget = context.budget;
    let not_a_number = || arguments[1].mismatch(Wanted::NumberOfEvents);
    let max_events = u64::try_from(arguments[1].value.as_number().ok_or_else(not_a_number)?)
        .unwrap_or(u64::MAX)
        .min(COUNT_CEILING);
    let (mut system, root) = System::of(context.terms, arguments[0].language()?, budget)?;
    let (smallest, mut pomsets) = (prune(&mut system, budget)?, Pomsets::default());
    let extent = Extent { events: max_events, members: budget.limits.members };
    let found = enumerate(&system, &smallest, root, extent, &mut pomsets, budget)?;
    let mut steps = context.recorder();
    if steps.is_on() {
        parts::list((&system, root), (&found.by_node, &pomsets), context.terms, budget, &mut steps)?;
        context.record(|| Trace::Listings { events: max_events, steps });
    }
    let mut writer = PomsetWriter::new(&pomsets, budget);
    let mut written =
        found.pomsets.into_iter().map(|u| writer.term(context.terms, u)).collect::<Limited<Vec<_>>>()?;
    context.terms.sort(&mut written, budget)?;
    Ok(Value::list(List::Terms(written)))
}
