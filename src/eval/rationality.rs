//! Whether a language has an expression, and whether its depth is bounded.

use crate::algorithms::decide::{Methods, Powers, find_imbalance, rationalise};
use crate::algorithms::equations::pumping::Pumping;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Language;
use crate::algorithms::simplify::simplify_automaton;
use crate::algorithms::translate::to_expression::expression_of;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::failure::{Fallible, Fault};
use crate::eval::report::note::Note;
use crate::eval::report::reason::{Beyond, GrowingDepth, Obstacle, PumpedMember, Reason, Ruling, Specimen};
use crate::eval::report::trace::Trace;
use crate::eval::value::{Exhibit, Value, Verdict};
use crate::objects::automaton::State;
use crate::objects::nesting::Nesting;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term};

/// Members shown of a family of growing depth.
const FAMILY_SHOWN: usize = 4;

/// What came of looking for an expression.
pub enum Rationality {
    Rational { e: Term, beyond: Option<Beyond> },
    NotShown(Box<Analysis>),
}

/// The automaton trimmed, with its bisimilar states merged.
pub fn merge_states(context: &mut Context<'_>, of: &Pointed) -> Limited<Pointed> {
    let quotient = simplify_automaton(context.terms, of.automaton(), of.start, context.budget)?;
    context.record(|| Trace::Merges { of: of.clone(), merged: quotient.merged });
    Ok(Pointed::new(quotient.automaton, Origin::Rows, quotient.start))
}

pub fn find_expression(context: &mut Context<'_>, operand: &Operand) -> Fallible<Rationality> {
    let budget = context.budget;
    let (analysis, by_the_paper) = match &operand.value {
        &Value::Expression(e) => return Ok(Rationality::Rational { e, beyond: None }),
        Value::Automaton(pointed) => {
            let is_well_nested = pointed.automaton().reads_words(pointed.start, budget)?
                || classify(context, pointed)?.offender().is_none();
            let merged = merge_states(context, pointed)?;
            (context.analyse(Language::Automaton(merged.automaton(), merged.start))?, is_well_nested)
        }
        _ => (context.analyse(operand.language()?)?, false),
    };
    let (given, mut steps) = (analysis.recursions.clone(), context.recorder());
    // Where the depth is unbounded, nothing that could be solved matters.
    let (analysis, methods) = match given.contains(&Recursion::Alternating) {
        true => (analysis, Methods::default()),
        false => rationalise(context.terms, analysis, budget, &mut steps)?,
    };
    context.record(|| Trace::Recursion(steps));
    if !analysis.is_rational() {
        return Ok(Rationality::NotShown(Box::new(analysis)));
    }
    let (uses_arden, uses_parikh) = (methods == Methods::default(), given.contains(&Recursion::Parallel));
    let beyond =
        (!by_the_paper).then_some(Beyond { subject: operand.value.sort(), uses_arden, uses_parikh, methods });
    let (root, mut steps) = (analysis.roots[0], context.recorder());
    let stratified = Stratified::of(analysis, budget)?;
    let e = expression_of(context.terms, &stratified, root, budget, &mut steps)?;
    context.record(|| Trace::Solving(steps));
    Ok(Rationality::Rational { e, beyond })
}

/// The first state or non-terminal that recurs in this way.
fn recurring(analysis: &Analysis, recursion: Recursion) -> Option<String> {
    analysis.find(recursion).and_then(|node| analysis.system.name(node)).map(String::from)
}

/// Why a system that is not [`Analysis::is_rational`] has no expression, or why none was found.
fn obstacle(context: &mut Context<'_>, analysis: &Analysis) -> Limited<(Obstacle, Option<Powers>)> {
    if let Some(name) = recurring(analysis, Recursion::Alternating) {
        return Ok((Obstacle::Alternating(name), None));
    }
    let mut steps = context.recorder();
    let powers = find_imbalance(context.terms, analysis, context.budget, &mut steps)?;
    context.record(|| Trace::Pumps(steps));
    let name = match powers.map(|powers| context.terms.form(powers.name)) {
        Some(Form::Letter(symbol)) => context.terms.alphabet.symbol_name(symbol).map(String::from),
        _ => recurring(analysis, Recursion::TwoSided),
    };
    let obstacle = if powers.is_some() { Obstacle::Imbalanced } else { Obstacle::TwoSided };
    Ok((obstacle(name.unwrap_or_default()), powers))
}

/// The verdict `false`, with the pumping context and the first members of its family.
fn unbounded(context: &mut Context<'_>, operand: &Operand, analysis: &Analysis) -> Limited<Verdict> {
    if let Value::Branching(_) = operand.value {
        context.notes.push(Note::PathsAsGrammar);
    }
    let (terms, budget) = (&mut *context.terms, context.budget);
    let obstacle = recurring(analysis, Recursion::Alternating).map(Obstacle::Alternating);
    let verdict = Verdict::new(false).because(obstacle.map(Reason::Obstacle));
    let Some(pivot) = analysis.find(Recursion::Alternating) else { return Ok(verdict) };
    let pumping = Pumping::find(analysis, terms, analysis.roots[0], pivot, budget)?;
    let hole = terms.symbol("□");
    let (pump, outer) = (pumping.pump.fill(terms, hole, budget)?, pumping.outer.fill(terms, hole, budget)?);
    let (mut pomsets, mut members) = (Pomsets::default(), Vec::<PumpedMember>::new());
    for times in 0.. {
        let member = pumping.member(terms, times, budget)?;
        if members.len() == FAMILY_SHOWN || terms.facts(member).letters > Specimen::most_events(budget) {
            break;
        }
        let u = pomsets.of_term(terms, member, budget)?;
        // A deep outer context can hide the first rounds.
        if members.last().is_none_or(|last| pomsets.depth(u) > last.depth) {
            members.push(PumpedMember { times, member, depth: pomsets.depth(u) });
        }
    }
    let family = GrowingDepth { pump, outer: (outer != hole).then_some(outer), members };
    Ok(verdict.because([Reason::Pumping(Box::new(family))]))
}

pub fn bounded_depth(context: &mut Context<'_>, operand: &Operand) -> Fallible<Value> {
    let analysis = context.analyse(operand.language()?)?;
    let verdict = match analysis.greatest_depth(analysis.roots[0], context.budget)? {
        _ if analysis.smallest.events(analysis.roots[0]).is_none() => {
            Verdict::new(true).because([Reason::EmptyLanguage])
        }
        Some(depth) => Verdict::new(true).because([Reason::GreatestDepth(depth)]),
        None => unbounded(context, operand, &analysis)?,
    };
    Ok(verdict.into())
}

pub fn rational(context: &mut Context<'_>, operand: &Operand) -> Fallible<Value> {
    let verdict = match find_expression(context, operand)? {
        Rationality::Rational { e, beyond } => Verdict::new(true)
            .showing(Exhibit::Expression(Value::Expression(e)))
            .because(beyond.map(Reason::BeyondThePaper)),
        Rationality::NotShown(analysis) => match obstacle(context, &analysis)? {
            (_, Some(powers)) => Verdict::new(false).because([Reason::Imbalance(powers)]),
            (Obstacle::Alternating(_), _) => unbounded(context, operand, &analysis)?,
            (why, _) => {
                Verdict::new(Ruling::Unknown).because([Reason::Obstacle(why), Reason::RationalityOpen])
            }
        },
    };
    Ok(verdict.into())
}

pub fn expression(context: &mut Context<'_>, operand: &Operand) -> Fallible<Value> {
    match find_expression(context, operand)? {
        Rationality::Rational { e, beyond } => {
            context.notes.extend(beyond.map(Note::BeyondThePaper));
            Ok(Value::Expression(e))
        }
        Rationality::NotShown(analysis) => {
            let (obstacle, _) = obstacle(context, &analysis)?;
            let ruling = obstacle.ruling();
            Err(Fault::NoExpression { of: operand.value.sort(), ruling, obstacle }.at(operand.span))
        }
    }
}

/// An expression for an operand that `function` needs to be rational.
pub fn expression_for(
    context: &mut Context<'_>,
    operand: &Operand,
    function: &'static str,
) -> Fallible<Term> {
    context.is_computed |= !matches!(operand.value, Value::Expression(_));
    match find_expression(context, operand)? {
        Rationality::Rational { e, .. } => Ok(e),
        Rationality::NotShown(analysis) => {
            let (obstacle, _) = obstacle(context, &analysis)?;
            Err(Fault::NotRational { function, ruling: obstacle.ruling(), obstacle }.at(operand.span))
        }
    }
}

/// The dependency order below the start state, which a trace shows.
pub fn classify<'p>(context: &mut Context<'_>, pointed: &'p Pointed) -> Fallible<Nesting<'p>> {
    let nesting = Nesting::below(pointed.automaton(), [pointed.start], context.budget)?;
    context.record(|| {
        let classes = |states: Vec<State>| states.into_iter().map(|q| (q, nesting.class(q))).collect();
        Trace::Classification { of: pointed.clone(), components: nesting.components().map(classes).collect() }
    });
    Ok(nesting)
}
