//! Questions about a language, whatever its presentation.

use super::translations::{Rationality, find_expression};
use super::{Arguments, Function};
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::pumping::Pumping;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, System};
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::Term;
use crate::render::markup::{EQUALS, Markup, Tone, call, markup};
use crate::render::printer::brief_pomset;
use crate::shell::context::Context;
use crate::shell::relations::compare;
use crate::shell::value::{Evidence, List, Ruling, Value, Verdict};
use crate::syntax::failure::Fallible;
use std::rc::Rc;

/// Members shown of a family of growing depth.
const FAMILY_SHOWN: usize = 4;
/// A member that is only evidence is not written out if it has more events than this.
const LARGEST_EXAMPLE: u64 = 1_000_000;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "nullable",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether the empty pomset is a member.",
        example: "nullable(a* || b!)",
        run: nullable,
    },
    Function {
        name: "empty",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether there is no member; if there is, a smallest one.",
        example: "empty(a . 0 + b . c)",
        run: empty,
    },
    Function {
        name: "pomsets",
        parameters: &["X", "n"],
        takes_modulo: false,
        definition: "Every member of at most n events, smallest first.",
        example: "pomsets((a || b)*, 4)",
        run: members,
    },
    Function {
        name: "compare",
        parameters: &["X", "Y"],
        takes_modulo: false,
        definition: "Whether X is equal to Y, smaller, larger or incomparable, with a smallest witness for each side that has one.",
        example: "compare(a*, a!)",
        run: |context, arguments| compare(context, &arguments[0], &arguments[1]).map(Value::from),
    },
    Function {
        name: "bounded_depth",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether the members' depths have a bound: the greatest depth, or a family that outgrows every bound. Always decided.",
        example: "bounded_depth(grammar { S -> (S || a) . b | 1 })",
        run: bounded_depth,
    },
    Function {
        name: "rational",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Whether some expression has this language: true with the expression, false with a family of unbounded depth, or unknown.",
        example: "rational(grammar { S -> a || S || b | 1 })",
        run: rational,
    },
];

pub(super) fn analyse(context: &Context<'_>, language: Language<'_>) -> Limited<Analysis> {
    let (system, root) = System::of(context.terms, language, context.budget)?;
    Analysis::of(system, &[root], context.budget)
}

fn nullable(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let holds = match context.language(&arguments[0])? {
        Language::Expression(e) => context.terms.nullable(e),
        language => {
            let (system, root) = System::of(context.terms, language, context.budget)?;
            Smallest::of(&system, context.budget)?.nullable(root)
        }
    };
    Ok(Verdict::new(holds).into())
}

fn empty(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let budget = context.budget;
    let (system, root) = System::of(context.terms, context.language(&arguments[0])?, budget)?;
    let smallest = Smallest::of(&system, budget)?;
    let verdict = match smallest.events(root) {
        None => Verdict::new(true),
        Some(events) if events > LARGEST_EXAMPLE.min(budget.limits.events) => {
            Verdict::new(false).because([markup![format!("every member has at least {events} events")]])
        }
        Some(_) => {
            let (member, mut pomsets) =
                (smallest.member(&system, context.terms, root, false, budget)?, Pomsets::default());
            let u = pomsets.of_term(context.terms, member, budget)?;
            Verdict::new(false).showing("witness", "a smallest member", Evidence::Pomset(Rc::new(pomsets), u))
        }
    };
    Ok(verdict.into())
}

fn members(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let budget = context.budget;
    let not_a_number = || {
        context
            .mismatch(&arguments[1], "a number")
            .help("write `pomsets(X, 4)` for the members of up to 4 events")
    };
    let max_events = u64::try_from(arguments[1].value.as_number().ok_or_else(not_a_number)?)
        .unwrap_or(u64::MAX)
        .min(COUNT_CEILING);
    let (mut system, root) = System::of(context.terms, context.language(&arguments[0])?, budget)?;
    let (smallest, mut pomsets) = (prune(&mut system, budget)?, Pomsets::default());
    let extent = Extent { events: max_events, members: budget.limits.members };
    let found = enumerate(&system, &smallest, root, extent, &mut pomsets, budget)?.pomsets;
    let mut writer = PomsetWriter::new(&pomsets, budget);
    let mut written =
        found.into_iter().map(|u| writer.term(context.terms, u)).collect::<Limited<Vec<_>>>()?;
    context.terms.sort(&mut written, budget)?;
    Ok(Value::list(List::Terms(written)))
}

/// What can be said of a system that is not [`Analysis::is_rational`], and why.
pub(super) fn obstacle(analysis: &Analysis) -> (Ruling, Markup) {
    let name = |recursion| {
        analysis.find(recursion).and_then(|node| analysis.system.name(node)).map(|name| (Tone::State, name))
    };
    match name(Recursion::Alternating) {
        Some(name) => (
            Ruling::False,
            markup![name, " recurs both in a sequence and in parallel, so the depth is unbounded"],
        ),
        None => (
            Ruling::Unknown,
            markup![
                name(Recursion::TwoSided),
                " recurs in sequences, but neither always first nor always last"
            ],
        ),
    }
}

/// The verdict `false`, with the pumping context and the first members of its family.
fn unbounded(context: &mut Context<'_>, analysis: &Analysis) -> Limited<Verdict> {
    let (terms, budget) = (&mut *context.terms, context.budget);
    let verdict = Verdict::new(false).because([obstacle(analysis).1]);
    let Some(pivot) = analysis.find(Recursion::Alternating) else { return Ok(verdict) };
    let pumping = Pumping::find(analysis, terms, analysis.roots[0], pivot, budget)?;
    let hole = terms.symbol("□");
    let (pump, outer) = (pumping.pump.fill(terms, hole, budget)?, pumping.outer.fill(terms, hole, budget)?);
    let symbol = |name: &str| markup![(Tone::State, name)];
    let mut lines =
        vec![markup!["the pumping context is ", call("f", [symbol("□")]), EQUALS, brief_pomset(terms, pump)]];
    lines.extend(
        (outer != hole)
            .then(|| markup!["inside ", call("g", [symbol("□")]), EQUALS, brief_pomset(terms, outer)]),
    );
    let (mut pomsets, mut family) = (Pomsets::default(), Vec::<(Term, u64)>::new());
    for times in 0.. {
        let member = pumping.member(terms, times, budget)?;
        if family.len() == FAMILY_SHOWN
            || terms.facts(member).letters > LARGEST_EXAMPLE.min(budget.limits.events)
        {
            break;
        }
        let u = pomsets.of_term(terms, member, budget)?;
        // A deep outer context can hide the first rounds.
        if family.last().is_none_or(|&(_, depth)| pomsets.depth(u) > depth) {
            family.push((member, pomsets.depth(u)));
            let pumped = if times < FAMILY_SHOWN {
                (0..times).fold(symbol("U"), |inner, _| call("f", [inner]))
            } else {
                call(&format!("f^{times}"), [symbol("U")])
            };
            let name = if outer == hole { pumped } else { call("g", [pumped]) };
            lines.push(markup![
                format!("  depth {}: ", pomsets.depth(u)),
                name,
                EQUALS,
                brief_pomset(terms, member)
            ]);
        }
    }
    let (members, depths): (Vec<Term>, Vec<u64>) = family.into_iter().unzip();
    Ok(verdict.because(lines).with("depths", depths).filing("family", Value::list(List::Terms(members))))
}

fn bounded_depth(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let analysis = analyse(context, context.language(&arguments[0])?)?;
    let verdict = match analysis.greatest_depth(analysis.roots[0], context.budget)? {
        _ if analysis.smallest.events(analysis.roots[0]).is_none() => {
            Verdict::new(true).because([markup!["the language is empty"]])
        }
        Some(depth) => Verdict::new(true)
            .with("depth", depth)
            .because([markup![format!("the deepest members have depth {depth}")]]),
        None => unbounded(context, &analysis)?,
    };
    Ok(verdict.into())
}

fn rational(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let verdict = match find_expression(context, &arguments[0])? {
        Rationality::Rational { e, beyond } => Verdict::new(true)
            .showing("expression", "expression", Evidence::Value(Value::Expression(e)))
            .because(beyond.map(|how| markup![how])),
        Rationality::NotShown(analysis) => match obstacle(&analysis) {
            (Ruling::False, _) => unbounded(context, &analysis)?,
            (ruling, why) => Verdict::new(ruling).because([
                why,
                markup!["the depth is bounded, and then rationality is undecidable in general"],
            ]),
        },
    };
    Ok(verdict.into())
}
