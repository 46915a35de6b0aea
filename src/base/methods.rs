//! Lists of named methods, which take turns at a question.
//!
//! Often each of two exact methods is quick where the other is hopeless, and nothing cheap tells which
//! case is at hand. So they take turns, with an allowance of steps that grows fourfold each round. The
//! whole costs a constant times what the better method would have cost alone. Predicting the winner
//! from the input was turned down: a wrong guess costs exponentially more.

use super::budget::Budget;
use super::limits::{Limit, Limited};

const GROWTH: u64 = 4;

/// One way to answer a kind of question.
pub struct Method<Run = ()> {
    /// Stable, and in lower case: what JSON shows and `--without` takes.
    pub name: &'static str,
    /// When it applies and what it does, in one line of help.
    pub purpose: &'static str,
    pub share: Share,
    /// Usually a function from the question to `Limited<Option<Answer>>`.
    pub run: Run,
}

/// How many steps a method gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Share {
    /// One try of so many steps, in the first round.
    Once(u64),
    /// So many hundredths of each round's allowance; all that it needs, once no other method is left.
    Percent(u64),
    /// All that it needs. It ends by itself, and the methods after it wait for that.
    Whole,
    /// All that it needs, once every method before it has dropped out.
    Fallback,
}

impl<Run> Method<Run> {
    pub fn is_on(&self, budget: &Budget) -> bool {
        !budget.limits.without.contains(&self.name)
    }
}

/// The name and the purpose of each of `methods`. One that is listed twice is described once.
pub fn described<Run>(methods: &[Method<Run>]) -> Vec<(&'static str, &'static str)> {
    let described = methods.iter().map(|method| (method.name, method.purpose));
    super::OrderedSet::from_iter(described).into_iter().collect()
}

/// Of the methods that answered the parts of a question, the last in the list; `None` if a part is open.
pub fn last_listed<Run, const N: usize>(
    methods: &[Method<Run>],
    names: [Option<&'static str>; N],
) -> Option<&'static str> {
    let place = |name: &Option<&str>| methods.iter().rposition(|method| Some(method.name) == *name);
    names.into_iter().max_by_key(|name| place(name).unwrap_or(usize::MAX)).flatten()
}

/// The first answer that one of `methods` gives, and that method's name; `None` once all have dropped out.
///
/// A method drops out if it is turned off, or if `play` gives `None` for it: it does not apply, or has no
/// more to say. So does one that needs a method that is turned off. One that runs out of steps plays again in
/// the next round, and so does one that gives [`Limit::Effort`] early, to ask for a longer turn. It finds the
/// length of its turn in [`Budget::steps_left`].
pub fn take_turns<Run, T>(
    methods: &[Method<Run>],
    first_allowance: u64,
    budget: &Budget,
    mut play: impl FnMut(&Run) -> Limited<Option<T>>,
) -> Limited<Option<(T, &'static str)>> {
    // One bit for each method that is still in, so that the millions of tiny questions allocate nothing.
    let mut playing = (methods.iter().enumerate())
        .fold(0u64, |playing, (place, method)| playing | u64::from(method.is_on(budget)) << place);
    in_rounds(first_allowance, |allowance| {
        for place in super::set_bits(playing) {
            let method = &methods[place];
            let is_rival = |other: usize| other != place && methods[other].share != Share::Fallback;
            let (steps, has_next_turn) = match method.share {
                Share::Once(steps) => (steps, false),
                Share::Percent(share) if super::set_bits(playing).any(is_rival) => {
                    (allowance.div_ceil(100).saturating_mul(share), true)
                }
                Share::Fallback if playing.trailing_zeros() < place as u32 => continue,
                Share::Percent(_) | Share::Whole | Share::Fallback => (u64::MAX, false),
            };
            let turn = || match play(&method.run) {
                Err(Limit::NoMethod) => Ok(Some(None)),
                Err(Limit::Effort) if budget.steps_left() > 0 => Ok(None),
                played => played.map(Some),
            };
            match budget.attempt(steps, turn)?.flatten() {
                Some(Some(answer)) => return Ok(Some(Some((answer, method.name)))),
                None if has_next_turn => {}
                Some(None) | None => playing &= !(1 << place),
            }
        }
        Ok((playing == 0).then_some(None))
    })
}

/// [`take_turns`] for a question that some method decides, unless it is turned off.
pub fn decide_in_turns<Run, T>(
    methods: &[Method<Run>],
    first_allowance: u64,
    budget: &Budget,
    play: impl FnMut(&Run) -> Limited<Option<T>>,
) -> Limited<T> {
    Ok(take_turns(methods, first_allowance, budget, play)?.ok_or(Limit::NoMethod)?.0)
}

/// Plays `round` with growing allowances, from `first` steps, until it has an answer.
pub fn in_rounds<T>(first: u64, mut round: impl FnMut(u64) -> Limited<Option<T>>) -> Limited<T> {
    let mut allowance = first.max(1);
    loop {
        if let Some(answer) = round(allowance)? {
            return Ok(answer);
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A method that needs so many steps, or that does not apply.
    const fn needing(name: &'static str, share: Share, run: Option<usize>) -> Method<Option<usize>> {
        Method { name, purpose: "", share, run }
    }

    const METHODS: [Method<Option<usize>>; 4] = [
        needing("never", Share::Whole, None),
        needing("brief", Share::Once(10), Some(20)),
        needing("slow", Share::Percent(100), Some(1_000_000)),
        needing("quick", Share::Percent(25), Some(1_000)),
    ];

    /// The method that answers, and the steps of all.
    fn winner(without: &'static [&'static str]) -> (Option<&'static str>, u64) {
        let mut budget = Budget::default();
        budget.limits.without = without;
        let play =
            |steps: &Option<usize>| steps.map(|steps| (0..steps).try_for_each(|_| budget.tick())).transpose();
        (take_turns(&METHODS, 100, &budget, play).unwrap().map(|((), name)| name), budget.steps())
    }

    #[test]
    fn the_quicker_method_answers_at_a_constant_times_its_cost() {
        let (name, steps) = winner(&[]);
        assert_eq!(name, Some("quick"));
        assert!(steps < 20_000, "{steps}");
    }

    #[test]
    fn the_last_method_left_is_never_begun_again() {
        assert_eq!(winner(&["quick"]), (Some("slow"), 1_000_010));
    }

    #[test]
    fn a_fallback_waits_for_those_before_it() {
        let methods = [
            needing("quick", Share::Percent(100), Some(1_000)),
            needing("slow", Share::Percent(100), Some(1_000_000)),
            needing("last", Share::Fallback, Some(1)),
        ];
        let winner = |without| {
            let mut budget = Budget::default();
            budget.limits.without = without;
            let play = |steps: &Option<usize>| steps.map(|steps| budget.spend(steps)).transpose();
            take_turns(&methods, 100, &budget, play).unwrap().unwrap().1
        };
        assert_eq!([winner(&[]), winner(&["quick"]), winner(&["quick", "slow"])], ["quick", "slow", "last"]);
    }

    #[test]
    fn there_is_no_answer_once_all_have_dropped_out() {
        assert_eq!(winner(&["quick", "slow"]), (None, 10));
    }
}
