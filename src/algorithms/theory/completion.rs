//! Completing the automaton of the upper side, until it accepts the lower.
//!
//! Take a set `q` of its states, a row `l ≤ r` and a *tail* `p`. If `r · p` is within what `q` now accepts,
//! then `l · p ≤ q` is a *fact*, which acts as a silent transition. Tails are derivatives of the sides and of
//! the rows, so a fact often leads back to where it began, and that loop does the induction.
//!
//! [`complete`] looks only for the facts that a failing string asks for. [`saturate`] tries them all on single
//! states. That is slower, but for rows `a ≤ w` and `1 ≤ w` it ends with the whole closure (Book and Otto, 1993).

use super::guarded::{Assumptions, GuardedString, Inclusion, Run, State};
use super::methods::{MIRRORED_COMPLETION, is_on};
use super::proof::{Chain, Inequality, Link, Rule};
use super::prover::{Prover, Task};
use crate::base::limits::Limited;
use crate::base::thresholds::{
    MOST_ALTERNATIVES, MOST_OPEN_STRINGS, MOST_REWRITTEN_STRINGS, MOST_STRINGS_OF_INSTANCE,
};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Composition::Sequential, Term};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The line of each fact, by its lower side and its set of states.
type Facts = OrderedMap<(Term, Vec<State>), usize>;
/// What was found for a goal, its premises and a direction when a turn ended. The next turn goes on from there.
pub type Unfinished = FxHashMap<(Inequality, Vec<usize>, bool), (Assumptions, Facts)>;

struct Completion<'p, 'a> {
    prover: &'p mut Prover<'a>,
    task: &'p Task,
    is_mirrored: bool,
    /// The goal and each row, as they are read. The newest row, which is the most general, is first.
    goal: Inequality,
    rows: Vec<(usize, Inequality)>,
    upper: Vec<State>,
    tails: OrderedSet<State>,
    assumed: Assumptions,
    /// In the order of `assumed`.
    facts: Facts,
    /// The strings that are being mended, each for the sake of the one before.
    open: Vec<GuardedString>,
}

/// Between these positions, a string is in the lower side of this row.
#[derive(Clone, Copy, PartialEq)]
struct Occurrence {
    row: usize,
    start: usize,
    end: usize,
}

pub fn from_either_end(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let ends: &[bool] = if is_on(MIRRORED_COMPLETION, prover.budget) { &[false, true] } else { &[false] };
    prover.share_among(ends, |prover, &is_mirrored| complete(prover, task, is_mirrored))
}

pub fn complete(prover: &mut Prover<'_>, task: &Task, is_mirrored: bool) -> Limited<Option<Chain>> {
    if task.rows.is_empty() {
        return Ok(None);
    }
    let mut completion = Completion::new(prover, task, is_mirrored)?;
    let key = key_of(task, is_mirrored);
    if let Some(earlier) = completion.prover.unfinished.remove(&key) {
        (completion.assumed, completion.facts) = earlier;
    }
    let used = completion.include(completion.goal[0], usize::MAX);
    if let Ok(Some(used)) = used {
        return Ok(Some(vec![completion.link(task.goal, &used)]));
    }
    completion.prover.unfinished.insert(key, (completion.assumed, completion.facts));
    used.map(|_| None)
}

fn key_of(task: &Task, is_mirrored: bool) -> (Inequality, Vec<usize>, bool) {
    (task.goal, [&task.rows[..], &task.zeros].concat(), is_mirrored)
}

impl Prover<'_> {
    /// The zeros of a task and the facts that [`complete`] has found for it, if that has failed.
    pub fn completed(&self, task: &Task) -> Option<Assumptions> {
        self.unfinished.get(&key_of(task, false)).map(|(assumed, _)| assumed.clone())
    }
}

pub fn saturate(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let mut completion = Completion::new(prover, task, false)?;
    let tails = completion.tails.clone();
    let upper = completion.upper.clone();
    let places = Vec::from_iter([Vec::new()].into_iter().chain(tails.iter().map(|&state| vec![state])));
    loop {
        if let Inclusion::Holds(used) = completion.included(completion.goal[0], &upper)? {
            return Ok(Some(vec![completion.link(task.goal, &used)]));
        }
        let before = completion.facts.len();
        for row in 0..completion.rows.len() {
            for (place, &tail) in places.iter().flat_map(|place| tails.iter().map(move |tail| (place, tail)))
            {
                let parts = [Vec::new(), vec![completion.prover.derivatives.term(tail)]];
                let [lower, upper] = completion.instance(row, &parts)?;
                if let Inclusion::Holds(_) = completion.included(upper, place)?
                    && let Inclusion::Fails(_) = completion.included(lower, place)?
                {
                    completion.add_fact(row, parts, place.clone())?;
                }
            }
        }
        if completion.facts.len() == before {
            return Ok(None);
        }
    }
}

impl<'p, 'a> Completion<'p, 'a> {
    fn new(prover: &'p mut Prover<'a>, task: &'p Task, is_mirrored: bool) -> Limited<Self> {
        let mut read = |sides: Inequality| {
            let [lower, upper] =
                sides.map(|e| if is_mirrored { prover.derivatives.mirror(e) } else { Ok(e) });
            Ok([lower?, upper?])
        };
        let sides = |&line: &usize| (line, prover.lines[line].sides);
        let rows = task.rows.iter().rev().map(sides).map(|(line, sides)| Ok((line, read(sides)?)));
        let rows = rows.collect::<Limited<Vec<_>>>()?;
        let zeros = task.zeros.iter().map(sides).map(|(_, sides)| Ok(read(sides)?[0]));
        let zeros = zeros.collect::<Limited<Vec<_>>>()?;
        let goal = read(task.goal)?;
        let derivatives = &mut prover.derivatives;
        let assumed = derivatives.assume(&zeros, prover.anything)?;
        let mut roots = vec![goal[1], goal[0], Term::ONE, derivatives.sum(&assumed.watched)?];
        roots.extend(rows.iter().map(|(_, sides)| sides[0]).chain(zeros.first().map(|_| prover.anything)));
        let upper = derivatives.states(goal[1])?;
        let tails = derivatives.reachable(&roots)?;
        let facts = OrderedMap::default();
        let open = Vec::new();
        Ok(Self { prover, task, is_mirrored, goal, rows, upper, tails, assumed, facts, open })
    }

    fn included(&mut self, lower: Term, place: &[State]) -> Limited<Inclusion> {
        self.prover.derivatives.included(lower, place, &self.assumed)
    }

    fn link(&self, sides: Inequality, used: &[usize]) -> Link {
        let mut cited = Vec::from_iter(used.iter().map(|&fact| self.facts[fact]));
        cited.sort_unstable();
        let rule = Rule::Derivatives { is_mirrored: self.is_mirrored };
        Link { sides, rule, cited, zeros: self.task.zeros.clone() }
    }

    /// Adds facts until `lower` is within the upper side, for at most so many failing strings. Gives those used.
    fn include(&mut self, lower: Term, strings: usize) -> Limited<Option<Vec<usize>>> {
        for _ in 0..strings {
            match self.included(lower, &self.upper.clone())? {
                Inclusion::Holds(used) => return Ok(Some(used)),
                Inclusion::Fails(run) if self.prover.budget.descend(|| self.mend(&run))? => {}
                Inclusion::Fails(_) => break,
            }
        }
        Ok(None)
    }

    /// Adds facts by which the string of `run` is accepted, if it can.
    fn mend(&mut self, run: &Run) -> Limited<bool> {
        if self.add_general_facts(run)? {
            return Ok(true);
        }
        let string = &run.string;
        let mut tried = Vec::new();
        while tried.len() < MOST_ALTERNATIVES
            && self.open.len() < MOST_OPEN_STRINGS
            && let Some(occurrence @ Occurrence { row, start, .. }) = self.first_step(string, &tried)?
        {
            let parts = self.around(string, 0, occurrence);
            let instance = self.instance(row, &parts)?[1];
            self.open.push(string.clone());
            let is_included = self.include(instance, MOST_STRINGS_OF_INSTANCE)?.is_some();
            self.open.pop();
            if is_included {
                let place =
                    self.prover.derivatives.follow(&self.upper, string, &self.assumed)?.swap_remove(start);
                let parts = self.around(string, start, occurrence);
                return Ok(self.add_general_facts(run)? || self.add_fact(row, parts, place)?);
            }
            tried.push(occurrence);
        }
        Ok(false)
    }

    fn occurrences(&mut self, string: &GuardedString) -> Limited<Vec<Occurrence>> {
        let derivatives = &mut self.prover.derivatives;
        let mut found = Vec::new();
        for (row, (_, [lower, _])) in self.rows.iter().enumerate() {
            let states = derivatives.states(*lower)?;
            for start in 0..string.atoms.len() {
                let ends = derivatives.ends(&states, string, start)?;
                found.extend(ends.into_iter().rev().map(|end| Occurrence { row, start, end }));
            }
        }
        Ok(found)
    }

    /// The factors of `string` before an occurrence, from this position on, and those after it.
    fn around(&mut self, string: &GuardedString, from: usize, at: Occurrence) -> [Vec<Term>; 2] {
        [from..=at.start, at.end..=string.actions.len()]
            .map(|part| self.prover.derivatives.spelling(string, part))
    }

    /// The sides of a row, between these factors.
    fn instance(&mut self, row: usize, [head, tail]: &[Vec<Term>; 2]) -> Limited<Inequality> {
        let derivatives = &mut self.prover.derivatives;
        let [lower, upper] =
            self.rows[row].1.map(|side| derivatives.product(Sequential, &[head, &[side][..], tail].concat()));
        Ok([lower?, upper?])
    }

    /// Whether a fact with one of the `tails`, or with the rest of the lower side, takes the string at once.
    fn add_general_facts(&mut self, Run { string, states }: &Run) -> Limited<bool> {
        let sets = self.prover.derivatives.follow(&self.upper, string, &self.assumed)?;
        let last = string.actions.len();
        let mut fitting = OrderedMap::default();
        let mut is_added = false;
        for Occurrence { row, start, end } in self.occurrences(string)? {
            if !fitting.contains_key(&end) {
                let mut tails = OrderedSet::from_iter([states[end]]);
                for &tail in &self.tails {
                    if self.prover.derivatives.ends(&[tail], string, end)?.last() == Some(&last) {
                        tails.insert(tail);
                    }
                }
                fitting.insert(end, tails);
            }
            for &tail in &fitting[&end] {
                let mut parts = [start, end].map(|at| self.prover.derivatives.spelling(string, at..=at));
                parts[1].push(self.prover.derivatives.term(tail));
                is_added |= self.add_fact(row, parts, sets[start].clone())?;
            }
        }
        Ok(is_added)
    }

    /// Adds the fact for a row between these factors, if it holds and is new, with as few tests and as few
    /// states as will do.
    fn add_fact(&mut self, row: usize, mut parts: [Vec<Term>; 2], mut place: Vec<State>) -> Limited<bool> {
        let holds = |this: &mut Self, parts: &[Vec<Term>; 2], place: &[State]| {
            let upper = this.instance(row, parts)?[1];
            Ok(if let Inclusion::Holds(used) = this.included(upper, place)? { Some(used) } else { None })
        };
        let Some(mut used) = holds(self, &parts, &place)? else { return Ok(false) };
        // Most facts need no test at all, and one search shows that.
        let derivatives = &self.prover.derivatives;
        let bare = parts
            .clone()
            .map(|part| Vec::from_iter(part.into_iter().filter(|&e| !derivatives.is_literal(e))));
        if bare != parts
            && let Some(others) = holds(self, &bare, &place)?
        {
            parts = bare;
            used = others;
        }
        for (part, index) in Vec::from_iter(
            [1, 0].into_iter().flat_map(|part| (0..parts[part].len()).rev().map(move |index| (part, index))),
        ) {
            if self.prover.derivatives.literal(parts[part][index]).is_some() {
                let test = parts[part].remove(index);
                match holds(self, &parts, &place)? {
                    Some(others) => used = others,
                    None => parts[part].insert(index, test),
                }
            }
        }
        for index in (0..place.len()).rev() {
            let state = place.remove(index);
            match holds(self, &parts, &place)? {
                Some(others) => used = others,
                None => place.insert(index, state),
            }
        }
        let lower = self.instance(row, &parts)?[0];
        if self.facts.contains_key(&(lower, place.clone())) {
            return Ok(false);
        }
        let derivatives = &mut self.prover.derivatives;
        let head = derivatives.product(Sequential, &parts[0])?;
        let tail = derivatives.product(Sequential, &parts[1])?;
        let mut written = [head, tail, derivatives.sum(&place)?];
        let states = derivatives.states(lower)?;
        if self.is_mirrored {
            written = [derivatives.mirror(tail)?, derivatives.mirror(head)?, derivatives.mirror(written[2])?];
        }
        let context = self.prover.between(written[0], written[1]);
        let by_row = self.prover.line_within(context, self.rows[row].0)?;
        let rest = self.link([by_row.sides[1], written[2]], &used);
        let line = self.prover.state([by_row.sides[0], written[2]], vec![by_row, rest])?;
        self.assumed.add_fact(states, place.clone());
        self.facts.insert((lower, place), line);
        Ok(true)
    }

    /// Where to rewrite `string` first, so as to come to strings that are accepted. Of what a row makes of a
    /// string, only the shortest that fails is followed; [`Completion::mend`] sees to the others.
    fn first_step(&mut self, string: &GuardedString, tried: &[Occurrence]) -> Limited<Option<Occurrence>> {
        let mut seen =
            OrderedMap::from_iter(self.open.iter().chain([string]).map(|string| (string.clone(), None)));
        let mut pending =
            BinaryHeap::from_iter(seen.get_index_of(string).map(|index| Reverse((0, 0, index))));
        while let Some(Reverse((_, steps, index))) =
            pending.pop().filter(|_| seen.len() < MOST_REWRITTEN_STRINGS)
        {
            let Some((string, &first)) = seen.get_index(index).map(|(string, first)| (string.clone(), first))
            else {
                break;
            };
            let sets = self.prover.derivatives.follow(&self.upper, &string, &self.assumed)?;
            for at @ Occurrence { row, start, .. } in self.occurrences(&string)? {
                let first = first.unwrap_or(at);
                if tried.contains(&first) {
                    continue;
                }
                let parts = self.around(&string, start, at);
                let rest = self
                    .prover
                    .derivatives
                    .product(Sequential, &[&parts[0], &[self.rows[row].1[1]][..], &parts[1]].concat())?;
                let Inclusion::Fails(Run { string: mut next, .. }) = self.included(rest, &sets[start])?
                else {
                    return Ok(Some(first));
                };
                next.atoms.splice(..0, string.atoms[..start].iter().cloned());
                next.actions.splice(..0, string.actions[..start].iter().copied());
                if !seen.contains_key(&next) {
                    pending.push(Reverse((steps + next.actions.len(), steps + 1, seen.len())));
                    seen.insert(next, Some(first));
                }
            }
        }
        Ok(None)
    }
}
