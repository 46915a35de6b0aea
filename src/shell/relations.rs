//! `in`, `~`, `==`, `<=` and `>=`, and the comparison behind `compare` and `roundtrip`.

use super::context::{Argument, Context};
use super::value::{Evidence, Ruling, Value, Verdict};
use crate::algorithms::decide::{self, Outcome, Side};
use crate::algorithms::equations::system::System;
use crate::algorithms::membership::Matcher;
use crate::algorithms::membership::explain::explain;
use crate::objects::congruence::normal_form;
use crate::objects::pomset::Pomsets;
use crate::render::markup::{Markup, Tone, count, markup};
use crate::render::printer::brief;
use crate::render::traces::comparison::{self, side_name};
use crate::render::traces::{Row, Section, heading, membership};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible};
use crate::syntax::tree::Relation;
use std::rc::Rc;

/// Steps that finding a run may take, once the verdict is known.
const EXPLANATION_EFFORT: u64 = 20_000_000;

pub fn decide(
    context: &mut Context<'_>,
    relation: Relation,
    left: &Argument,
    right: &Argument,
    sign: Span,
) -> Fallible<Verdict> {
    let has_number = [left, right].iter().any(|side| matches!(side.value, Value::Number(_)));
    let both_numbers = left.value.as_number().zip(right.value.as_number());
    let sides: &[Side] = match relation {
        Relation::In => return member(context, left, right),
        Relation::Congruent => return congruent(context, left, right),
        _ if has_number => return order(context, relation, left, right),
        Relation::Equivalent => &Side::BOTH,
        Relation::AtMost => &[Side::Left],
        Relation::AtLeast => &[Side::Right],
        Relation::Less | Relation::Greater if both_numbers.is_some() => {
            return order(context, relation, left, right);
        }
        Relation::Less | Relation::Greater => {
            return Err(Failure::at(sign, "`<` and `>` compare numbers only")
                .help("write `<=` or `>=` for inclusion, or `compare(X, Y)`"));
        }
    };
    includes(context, left, right, sides)
}

fn order(context: &Context<'_>, relation: Relation, left: &Argument, right: &Argument) -> Fallible<Verdict> {
    let number = |side: &Argument| {
        side.value.as_number().ok_or_else(|| {
            context.mismatch(side, "a number").help("a number compares with a number, such as `size(e)`")
        })
    };
    let (m, n) = (number(left)?, number(right)?);
    let holds = match relation {
        Relation::AtMost => m <= n,
        Relation::AtLeast => m >= n,
        Relation::Less => m < n,
        Relation::Greater => m > n,
        _ => m == n,
    };
    let values = || {
        markup![
            "the left side is ",
            (Tone::Constant, m.to_string()),
            " and the right side is ",
            (Tone::Constant, n.to_string())
        ]
    };
    Ok(Verdict::new(holds).because((!holds).then(values)))
}

fn member(context: &mut Context<'_>, left: &Argument, right: &Argument) -> Fallible<Verdict> {
    let (e, language, budget) = (
        context.pomset(left, "for inclusion of languages, write `<=`")?,
        context.language(right)?,
        context.budget,
    );
    let mut pomsets = Pomsets::default();
    let u = pomsets.of_term(context.terms, e, budget)?;
    if context.trace.is_some() {
        let mut recorder = context.recorder();
        match budget.attempt(EXPLANATION_EFFORT, || {
            explain(context.terms, language, &mut pomsets, u, budget, &mut recorder)
        })? {
            Some(accepted) => {
                context.narrate(|terms, _| membership::section(terms, e, accepted, &recorder, budget))?;
                return Ok(Verdict::new(accepted));
            }
            None => {
                context.notes.push("the run is too large to trace; the verdict was found without it".into())
            }
        }
    }
    let (system, root) = System::of(context.terms, language, budget)?;
    Ok(Verdict::new(Matcher::new(system, root, budget)?.contains(&pomsets, u, budget)?))
}

fn congruent(context: &mut Context<'_>, left: &Argument, right: &Argument) -> Fallible<Verdict> {
    let written = [context.expression(left)?, context.expression(right)?];
    let normal = [
        normal_form(context.terms, written[0], context.budget)?,
        normal_form(context.terms, written[1], context.budget)?,
    ];
    context.narrate(|terms, _| {
        let row = |side: usize| {
            Row::new(
                0,
                markup![brief(terms, written[side]), (Tone::Relation, " ≃ "), brief(terms, normal[side])],
            )
        };
        Ok(Section::new(heading("Normal forms", Markup::default()), vec![row(0), row(1)], 0))
    })?;
    Ok(Verdict::new(normal[0] == normal[1]))
}

/// The outcome of each question, and the store of their witnesses.
fn ask<const N: usize>(
    context: &mut Context<'_>,
    left: &Argument,
    right: &Argument,
    questions: [&[Side]; N],
) -> Fallible<([Outcome; N], Rc<Pomsets>)> {
    let (languages, budget, mut recorder) =
        ([context.language(left)?, context.language(right)?], context.budget, context.recorder());
    let (outcomes, pomsets) = decide::compare(context.terms, languages, questions, budget, &mut recorder)?;
    context.narrate(|terms, _| comparison::section(terms, &recorder, budget))?;
    Ok((outcomes, Rc::new(pomsets)))
}

/// Adds what an outcome has to show. `question` names it, where there are two.
fn testify(
    verdict: Verdict,
    outcome: Outcome,
    pomsets: &Rc<Pomsets>,
    field: &'static str,
    question: &str,
) -> Verdict {
    match outcome {
        Outcome::Proved => verdict,
        Outcome::Refuted { side, witness } => {
            let caption = format!("witness, in the {} side only", side_name(side));
            verdict.showing(field, caption, Evidence::Pomset(pomsets.clone(), witness))
        }
        Outcome::Unknown { agree_up_to } => {
            let reach = agree_up_to.map_or("the search did not get under way".into(), |n| {
                format!("there is no witness of up to {}", count(n, "event"))
            });
            let why = "a side is not known to be rational, and then the question is undecidable in general";
            verdict.with("agree_up_to", agree_up_to).because([
                markup![format!("{question}{reach}; `:set search` sets how far to look")],
                markup![why],
            ])
        }
        Outcome::Unconfirmed => verdict
            .because([markup!["membership did not confirm the witness found; this is a fault in pomsh"]]),
    }
}

/// Whether each of `sides` is included in the other side.
pub fn includes(
    context: &mut Context<'_>,
    left: &Argument,
    right: &Argument,
    sides: &[Side],
) -> Fallible<Verdict> {
    let ([outcome], pomsets) = ask(context, left, right, [sides])?;
    let verdict = match outcome {
        Outcome::Proved => Verdict::new(true),
        Outcome::Refuted { side, .. } => Verdict::new(false).with("side", side_name(side)),
        _ => Verdict::new(Ruling::Unknown),
    };
    Ok(testify(verdict, outcome, &pomsets, "witness", ""))
}

pub fn compare(context: &mut Context<'_>, left: &Argument, right: &Argument) -> Fallible<Verdict> {
    let (outcomes, pomsets) = ask(context, left, right, [&[Side::Left], &[Side::Right]])?;
    let mut verdict = Verdict::new(match outcomes {
        [Outcome::Proved, Outcome::Proved] => Ruling::Equal,
        [Outcome::Proved, Outcome::Refuted { .. }] => Ruling::Smaller,
        [Outcome::Refuted { .. }, Outcome::Proved] => Ruling::Larger,
        [Outcome::Refuted { .. }, Outcome::Refuted { .. }] => Ruling::Incomparable,
        _ => Ruling::Unknown,
    });
    for (outcome, (field, question)) in
        outcomes.into_iter().zip([("left_witness", "left in right: "), ("right_witness", "right in left: ")])
    {
        verdict = testify(verdict, outcome, &pomsets, field, question);
        if verdict.ruling == Ruling::Unknown && outcome == Outcome::Proved {
            verdict.reasons.push(markup![format!("{question}proved")]);
        }
    }
    verdict.reasons.dedup();
    Ok(verdict)
}
