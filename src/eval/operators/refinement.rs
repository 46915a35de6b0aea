//! `refines`, and `compare` modulo the exchange law.

use super::pairs::{self, Question};
use super::relations::{for_want_of_a_method, if_any_method};
use crate::algorithms::decide::Side;
use crate::algorithms::exchange::{self, Refinement, RefinementStep};
use crate::algorithms::textbook::partial_derivatives::Threads;
use crate::base::methods::last_listed;
use crate::eval::context::{Context, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::report::trace::{Asked, Presented, Trace};
use crate::eval::value::Verdict;
use crate::objects::pomset::Pomsets;
use std::sync::Arc;

/// Whether the first side refines the second. `direction` says which side that is, where both are asked.
/// With the method that answered.
fn ask(
    context: &mut Context<'_>,
    [x, y]: [&Operand; 2],
    direction: Option<Side>,
) -> Fallible<((Ruling, Reason), Option<&'static str>)> {
    let (languages, mut pomsets, mut steps) =
        ([x.language()?, y.language()?], Pomsets::default(), context.recorder());
    let answer =
        exchange::refines_with_method(context.terms, languages, &mut pomsets, context.budget, &mut steps);
    let Some((outcome, method)) = if_any_method(answer)? else {
        return Ok(((Ruling::Unknown, for_want_of_a_method()), None));
    };
    let witness = if let Refinement::Refuted(u) = outcome { Some((&pomsets, u)) } else { None };
    let question = Question {
        sides: [&x.value, &y.value],
        included: &[Side::Left],
        threads: Threads::Interleaved,
        witness,
    };
    // A derivation by the law says more than a table.
    let is_derived = matches!(steps.steps.first(), Some(RefinementStep::From(_)));
    let is_decided = outcome == Refinement::Proved || witness.is_some();
    let table = if is_decided && !is_derived { pairs::table(context, &question)? } else { None };
    let (sides, asked) = (languages.map(Presented::of), Asked::Refinement(direction.unwrap_or(Side::Left)));
    context.record(|| {
        table.map_or(Trace::Refinement { direction, steps }, |table| Trace::Pairs { sides, asked, table })
    });
    let ruling = match outcome {
        Refinement::Proved => Ruling::True,
        Refinement::Refuted(_) => Ruling::False,
        Refinement::Unknown { .. } | Refinement::Unconfirmed => Ruling::Unknown,
    };
    Ok(((ruling, Reason::Refinement { outcome, pomsets: Arc::new(pomsets), direction }), method))
}

pub fn refines(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Verdict> {
    let ((ruling, reason), method) = ask(context, [left, right], None)?;
    Ok(Verdict::new(ruling).because((ruling != Ruling::True).then_some(reason)).by(method))
}

/// `compare(X, Y, modulo = exchange)`.
pub fn compare_modulo_exchange(
    context: &mut Context<'_>,
    left: &Operand,
    right: &Operand,
) -> Fallible<Verdict> {
    let (there, first) = ask(context, [left, right], Some(Side::Left))?;
    let (back, second) = ask(context, [right, left], Some(Side::Right))?;
    Ok(both_directions([there, back]).by(last_listed(&exchange::METHODS, [first, second])))
}

/// The word of `compare`, from whether the left side is below the right and the right below the left. A proof
/// goes without saying, unless the other direction is open.
pub fn both_directions(answers: [(Ruling, Reason); 2]) -> Verdict {
    let ruling = match [answers[0].0, answers[1].0] {
        [Ruling::True, Ruling::True] => Ruling::Equal,
        [Ruling::True, Ruling::False] => Ruling::Smaller,
        [Ruling::False, Ruling::True] => Ruling::Larger,
        [Ruling::False, Ruling::False] => Ruling::Incomparable,
        _ => Ruling::Unknown,
    };
    let told = answers.into_iter().filter(|&(own, _)| own != Ruling::True || ruling == Ruling::Unknown);
    Verdict::new(ruling).because(told.map(|(_, reason)| reason))
}
