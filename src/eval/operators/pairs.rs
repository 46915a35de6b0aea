//! A comparison of words, retold as a table of pairs of derivatives once its verdict is known.

use crate::algorithms::decide::Side;
use crate::algorithms::equations::system::Language;
use crate::algorithms::textbook::pairs::{Derivative, Pairs, Row};
use crate::algorithms::textbook::partial_derivatives::{Threads, partial_derivatives};
use crate::algorithms::textbook::right_linear::nfa_of_grammar;
use crate::base::limits::{Limit, Limited};
use crate::eval::context::Context;
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::trace::{PairRow, PairTable};
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Term, Terms};

/// So many pairs fit on a screen. Of more, only those are shown that the answer needs.
const FEW_PAIRS: usize = 7;
/// Steps for each pair that a trace has room for.
const STEPS_PER_PAIR: u64 = 20_000;

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub sides: [&'a Value; 2],
    /// The sides that have to lie within the other.
    pub included: &'a [Side],
    /// How the right side reads.
    pub threads: Threads,
    /// `None` if the answer is yes.
    pub witness: Option<(&'a Pomsets, Pomset)>,
}

/// `None` if the statement is not traced, a side forks, or the table is too long.
pub fn table(context: &mut Context<'_>, question: &Question<'_>) -> Limited<Option<PairTable>> {
    let (Some(capacity), budget) = (context.trace, context.budget) else { return Ok(None) };
    // Interleavings can be endless, also where a trace may have any length.
    let room = if question.threads == Threads::Forked { capacity.max(FEW_PAIRS) } else { FEW_PAIRS };
    match budget.attempt((room as u64).saturating_mul(STEPS_PER_PAIR), || build(context, question, capacity))
    {
        Err(Limit::States(_)) => Ok(None),
        table => table.map(Option::flatten),
    }
}

/// A value that has derivatives by letters, and whether its states are shown as their expressions.
fn derivable(context: &mut Context<'_>, value: &Value, threads: Threads) -> Limited<(Value, bool)> {
    let nfa = |nfa, origin, start| Value::Automaton(Pointed::new(nfa, origin, start));
    Ok(match *value {
        Value::Expression(e) if threads == Threads::Interleaved && context.terms.facts(e).has_forks() => {
            let (words, start, meanings) = partial_derivatives(context.terms, e, threads, context.budget)?;
            (nfa(words, Origin::Terms(meanings), start), true)
        }
        _ if let Some((grammar, start)) = value.grammar()
            && let Ok((states, start)) =
                nfa_of_grammar(&context.terms.alphabet, grammar, start, context.budget)? =>
        {
            (nfa(states, Origin::Rows, start), false)
        }
        _ => (value.clone(), false),
    })
}

fn build(context: &mut Context<'_>, question: &Question<'_>, capacity: usize) -> Limited<Option<PairTable>> {
    let (Question { sides: [left, right], included, threads, witness }, budget) = (*question, context.budget);
    let sides = [derivable(context, left, Threads::Forked)?, derivable(context, right, threads)?];
    let Some(languages): Option<[Language<'_>; 2]> =
        sides[0].0.language().zip(sides[1].0.language()).map(Into::into)
    else {
        return Ok(None);
    };
    let Some(mut pairs) = Pairs::of(context.terms, languages, included, budget)? else { return Ok(None) };
    let word = witness.and_then(|(pomsets, u)| pomsets.word(u));
    let Some(found) = rows(&mut pairs, word.as_deref(), capacity)? else { return Ok(None) };
    let written =
        |terms: &mut Terms, derivative, (value, is_interleaved): &(Value, bool)| match (derivative, value) {
            (Derivative::States(states), Value::Automaton(pointed)) if *is_interleaved => {
                let meanings =
                    states.iter().map(|&q| Ok(pointed.meaning(terms, q, budget)?.unwrap_or(Term::ZERO)));
                meanings.collect::<Limited<Vec<_>>>().and_then(|summands| terms.sum(&summands, budget))
            }
            (Derivative::States(states), Value::Automaton(pointed)) => {
                let is_bot = states.is_empty() && !pointed.automaton().is_nfa();
                pointed.symbols(terms, if is_bot { &[State::BOT] } else { &states }, budget)
            }
            (Derivative::Expression(e), _) => Ok(e),
            (Derivative::States(_), _) => Ok(Term::ZERO),
        };
    let mut both = |pair| {
        let [left, right] = pairs.derivatives(pair)?;
        Ok([written(pairs.terms, left, &sides[0])?, written(pairs.terms, right, &sides[1])?])
    };
    let mut rows = Vec::new();
    for Row { pair, nullable, moves } in found {
        let moves = moves
            .into_iter()
            .map(|(a, next, ground)| Ok((a, both(next)?, ground)))
            .collect::<Limited<_>>()?;
        rows.push(PairRow { pair: both(pair)?, nullable, moves });
    }
    let is_set = sides.each_ref().map(|(value, is_interleaved)| {
        !is_interleaved && matches!(value, Value::Automaton(pointed) if pointed.automaton().is_nfa())
    });
    Ok(Some(PairTable { rows, is_set, is_interleaved: sides[1].1, word }))
}

/// The rows that prove the answer, if they do: all pairs, or those up to the end of the witness.
fn rows(pairs: &mut Pairs<'_>, witness: Option<&[Letter]>, capacity: usize) -> Limited<Option<Vec<Row>>> {
    let Some(word) = witness else {
        return Ok(match pairs.breadth_first(FEW_PAIRS, |_, _| false)? {
            Some(rows) => rows.iter().all(|row| pairs.disagreement(row).is_none()).then_some(rows),
            None => pairs.up_to_congruence(capacity)?,
        });
    };
    let path = if word.len() < capacity { pairs.along(word)? } else { Vec::new() };
    let Some(last) = path.last().filter(|last| pairs.disagreement(last).is_some()) else { return Ok(None) };
    Ok(pairs.breadth_first(FEW_PAIRS, |_, row| row.pair == last.pair)?.or(Some(path)))
}
